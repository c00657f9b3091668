"""The Python interface."""

from .report import Report, check
from .solution import Solution
from .solving import solve

__all__ = ["Report", "Solution", "check", "solve"]
