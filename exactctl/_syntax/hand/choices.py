"""The points at which a formula can be read in two ways."""

from __future__ import annotations

from dataclasses import dataclass, field
from enum import StrEnum, auto


class Ambiguity(StrEnum):
    """Each with an example. Which of its readings is the likelier may depend on what stands round it."""

    # In how the text is cut up:
    ARGUMENT = auto()  # G(s + 1): a function's argument, or a factor
    COMMA = auto()  # 0,5: a decimal, or two numbers
    DIVISOR = auto()  # 1/2s
    EXPONENT = auto()  # e^-2t
    GROUPING = auto()  # [a + b]: a sum, or a row
    MIXED = auto()  # 2\frac{1}{2}: a product, or a mixed number
    OPERAND = auto()  # sin 2t, or d/dt (x) y: how far the operator reaches
    RING = auto()  # 180^0: degrees, or a power
    SCRIPT = auto()  # a_12 in LaTeX
    # In what an operation means:
    BARS = auto()  # |v|: a length, or the moduli
    DAGGER = auto()  # the pseudoinverse, or the adjoint
    DOT = auto()  # two columns side by side: their dot product
    ENTRYWISE = auto()  # exp(A): the matrix exponential, or MATLAB's
    FROBENIUS = auto()  # ‖A‖
    INDEX = auto()  # an inverse z transform: in k, or in n
    LOG = auto()  # natural, or to base 10
    NUMPY = auto()  # * and ** between arrays
    PRIME = auto()  # a transpose, or a derivative
    SIGMA = auto()  # σ(A): eigenvalues, or singular values
    # In units:
    DECIBELS = auto()
    DEGREES = auto()
    PERCENT = auto()
    UNIT = auto()  # 2 s: seconds, or a product; also a defined j: its value, or the imaginary unit
    # In what a letter stands for:
    CURRENT = auto()  # i
    EARLIER = auto()  # a formula whose names have changed: its new value, or its old one
    EULER = auto()  # e
    IDENTITY = auto()  # I
    LETTERS = auto()  # a name for a formula in letters: that formula, or only itself
    ORDER = auto()  # n: the size of A, or only itself
    PARAMETER = auto()  # C: a matrix, or a capacitance
    RIVAL = auto()  # a name given two values in a row: the second, or the first
    SECTION = auto()  # a name from another section: its value there, or only itself
    STEP = auto()  # u(t): an unknown input, or the unit step
    VECTOR = auto()  # z after a matrix: a state, or the variable


@dataclass
class Choices:
    """One reading: the ambiguities in `taken` are read the less likely way."""

    taken: frozenset[Ambiguity] = frozenset()
    met: list[Ambiguity] = field(default_factory=list)

    def takes_other(self, kind: Ambiguity) -> bool:
        """Whether to take the other way at an ambiguity of this kind, which is noted as met."""
        if kind not in self.met:
            self.met.append(kind)
        return kind in self.taken
