"""The goals of the tasks in `_catalog.regulators`."""

from __future__ import annotations

from .setting import Goal

GOALS: dict[tuple[str, str], Goal] = {}
