"""Whether a reader could use the exact form of a value, or would want decimals instead or beside it."""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache

from .._algebra import atoms
from .._algebra.atoms import Atom, Frame
from .._algebra.functions import has_steps
from .._algebra.matrix import Matrix
from .._algebra.scalar import J_ATOM, Scalar, from_monomial
from .._base.terms import Term, term
from .._kernel.values import Value, scalars_in, symbols_in
from .decimals import as_printed
from .names import atoms_within, has_named, is_named
from .present import Presenter, length
from .surds import is_decimal_times_surd, is_unfamiliar

_UNREADABLE = 900  # characters
_MOST_ENTRY_TERMS = 2
_VARIABLES = {"s", "z", "t"}
# What a reader would still copy, if the data are decimals and if they are not.
_MOST_BITS = {True: 64, False: 80}
_MOST_FIGURES = {True: 7, False: 10}
_MOST_FIGURES_BELOW = {True: 3, False: 10}
_LONGEST_ENTRY = {True: 40, False: 70}
_MOST_FIGURES_NESTED = 2  # beside a root of a root, in decimal data
_MOST_FIGURES_IN_SUM = 3  # of irrational numbers, in decimal data
_MOST_FIGURES_IN_DIVISOR = 4  # of a matrix, or before letters in decimal data
_MOST_FIGURES_IN_FRACTION = 6
_MOST_PLACES_CLEARED = 5
_LONGEST_UNTIDY = 110
_LONGEST_OVER_LOGARITHMS = 12


def needs_decimals(presenter: Presenter, value: Value) -> bool:
    """As far as can be told without writing the exact form."""
    entries, numbers = list(scalars_in(value)), presenter.style.numbers
    found = {atom for frame in {x.frame for x in entries} for atom in _all_atoms(frame)}
    if any(atom.abridged for atom in found):
        return True
    if numbers == "exact":
        return is_defined_by_equation(value) and any(x.size > _MOST_ENTRY_TERMS for x in entries)
    if any(is_named(atom) and atom.symbols for atom in found):
        return False
    if any(atom.kind == atoms.ISOLATED for atom in found):
        return True
    coefficients = [c for x in entries for c in x.coefficients()]
    if numbers == "decimal" and (constants_in(value) or any(c.q != 1 for c in coefficients)):
        return True
    if (bits := max([c.height_bits() for c in coefficients], default=0)) > _MOST_BITS[presenter.decimal]:
        return True
    most = _MOST_FIGURES[presenter.decimal]
    if isinstance(value, Matrix) and not found and bits > 3 * most and all(c.q == 1 for c in coefficients):
        return any(len(str(abs(c)).strip("0")) > most for c in coefficients)  # they stand as they are
    return (presenter.decimal and has_named(entries)) or is_unreadable(value)


def is_too_long(presenter: Presenter, value: Value, form: Term) -> bool:
    """Whether an exact form has a run of digits, or of irrational numbers, that nobody would copy."""
    if presenter.style.numbers == "exact":
        return False
    decimal, nodes, symbols = presenter.decimal, form.nodes(), symbols_in(value)
    fractions = [x.args for x in nodes if x.op == "div"]
    figures = [len(x.replace(".", "").strip("0")) for x in {x.data for x in nodes if x.op == "num"}]
    figures += [len(above.data) for above, _ in fractions if above.op == "num" and above.data.isdigit()]
    figures_below = [len(below.data) for _, below in fractions if below.op == "num"]
    is_polynomial = symbols in ({"s"}, {"z"}) and all(x.denominator == 1 for x in scalars_in(value))
    most = _MOST_FIGURES[decimal] + (1 if is_polynomial and decimal else 0)
    if max(figures, default=0) > most:
        return True
    most_figures = (
        int(not presenter.rounds_all) if presenter.rounds_fractions else _MOST_FIGURES_BELOW[decimal]
    )
    if max(figures_below, default=0) > most_figures:
        return True
    if presenter.rounds_fractions and any(below == term(7) for _, below in fractions):
        return True  # thirds and ninths are known by sight, but not 55/7
    most_in_divisor = 1 if presenter.rounds_fractions else _MOST_FIGURES_IN_DIVISOR
    has_letters = decimal and not symbols <= _VARIABLES
    if (has_letters or presenter.rounds_fractions) and _longest_divisor(fractions) > most_in_divisor:
        return True  # such as 5343√218/(310358√h)
    if decimal and figures_below and any(len(x) > most for x in _whole_numbers(nodes)):
        return True  # such as 3600000000c/239
    if decimal and symbols in ({"s"}, {"z"}) and _has_cleared_fractions(form):
        return True  # such as (3926000s + 7443438000)/(151(1503s + 241000))
    if not symbols & presenter.names.taken and _has_long_constants(presenter, value, form):
        return True
    if symbols - _VARIABLES - {"k", "tau"}:
        return False
    if figures_below and max(figures) > _MOST_FIGURES_IN_FRACTION:
        return True  # such as 110313320/8775
    if isinstance(value, Matrix) and max(figures_below, default=0) > _MOST_FIGURES_IN_DIVISOR:
        return True
    constants = constants_in(value)
    if not (constants or decimal or presenter.rounds_all):
        return False
    held = (atom for x in scalars_in(value) for atom in x.atoms)
    if "k" in symbols and any(a.kind == atoms.RADICAL and a.symbols == {"k"} for a in held):
        return False  # under a root, k is a parameter and no count of steps
    is_mixed = decimal and symbols <= {"s", "z"} and (constants or max(figures_below, default=0) > 2)
    if (is_mixed or any(map(is_named, constants))) and length(form) > _LONGEST_UNTIDY:
        return True
    has_surd = any(x.op == "sqrt" for x in nodes)
    if presenter.rounds_all and (has_surd or (not symbols and constants and isinstance(value, tuple))):
        return True  # such as cos(√3 t), or a list of poles, where all else is rounded
    if decimal and (symbols == {"k"} or (has_surd and not symbols)) and any(x.op == "atan" for x in nodes):
        return True  # such as cos(k arctan(√71/7)), and that angle
    if not constants:
        return False
    if decimal and (any(map(has_untidy_surd, scalars_in(value))) or any(map(is_decimal_times_surd, nodes))):
        return True
    is_compound = any(x.size > 1 for x in scalars_in(value))
    if decimal and is_compound and not symbols and max(figures, default=0) > _MOST_FIGURES_IN_SUM:
        return True  # such as 253.324 e^-0.1 - 229.2216
    if presenter.rounds_fractions and not symbols and (is_compound or any(map(is_unfamiliar, constants))):
        return True  # such as √65/2 - 3.5, among rounded numbers
    is_nested = any(a.kind == atoms.RADICAL and a.depth > 1 for a in constants)
    if decimal and is_nested and max(figures, default=0) > _MOST_FIGURES_NESTED:
        return True
    is_untidy = decimal or is_nested or any(map(is_named, constants))
    cells = [cell for x in nodes if x.op in ("row", "list") for cell in x.args] or [form]
    return is_untidy and max(map(length, cells)) > _LONGEST_ENTRY[decimal]


def _has_cleared_fractions(form: Term) -> bool:
    """Whether a quotient has been scaled up to long whole numbers, so that its denominator is not monic."""
    nodes = form.nodes()
    if not any(len(x) > _MOST_PLACES_CLEARED and len(x.strip("0")) > 2 for x in _whole_numbers(nodes)):
        return False
    below = (y for x in nodes if x.op == "div" for y in x.args[1].nodes() if y is x.args[1] or y.op == "add")
    first = (y.args[0] if y.op == "add" else y for y in below)
    return any(len(x.strip("0")) > 2 for x in _whole_numbers(y.args[0] for y in first if y.op == "mul"))


def _has_long_constants(presenter: Presenter, value: Value, form: Term) -> bool:
    """Whether it has π among many logarithms, or letters among the exponentials of decimal data."""
    constants = constants_in(value)
    if any(atom.kind == atoms.PI for atom in constants) and any(atom.name == "log" for atom in constants):
        divides = any(atom.name == "log" for x in scalars_in(value) for atom in x.denominator.atoms)
        return length(form) > (_LONGEST_OVER_LOGARITHMS if divides else _LONGEST_UNTIDY)
    in_frequency = symbols_in(value) - _VARIABLES - {"k", "tau"}
    return bool(presenter.decimal and in_frequency) and any(atom.is_exponential for atom in constants)


def _whole_numbers(nodes: Iterable[Term]) -> list[str]:
    return [x.data for x in nodes if x.op == "num" and x.data.isdigit()]


def _longest_divisor(fractions: list[tuple[Term, ...]]) -> int:
    """The figures of the longest whole number that multiplies a denominator. A run of zeros counts."""
    factors = _whole_numbers(below.args[0] for _, below in fractions if below.op == "mul")
    return max([len(x if len(x) > _MOST_FIGURES[True] else x.strip("0")) for x in factors], default=0)


def has_untidy_surd(x: Scalar) -> bool:
    """Whether it has a root of a root, or a root among fractions other than halves, as 0.94 + 0.18√89."""
    surds = [a for a in x.atoms if a.kind == atoms.RADICAL and not a.symbols and a != J_ATOM]
    return bool(surds) and (any(a.depth > 1 for a in surds) or any(c.q > 2 for c, _ in x.terms()))


@lru_cache(1024)
def _all_atoms(frame: Frame) -> frozenset[Atom]:
    inner = (_all_atoms(y.frame) for atom in frame.atoms for y in atom.args)
    return frozenset(frame.atoms).union(*inner)


def constants_in(value: Value) -> set[Atom]:
    """Its irrational numbers."""
    by_frame = {x.frame: x for x in scalars_in(value) if x.q is None}
    if any(map(has_steps, by_frame.values())):
        by_frame = {y.frame: y for x in scalars_in(value) for y in as_printed(x)}
    return {a for x in by_frame.values() for a in atoms_within(x) if not a.symbols and a != J_ATOM}


def is_defined_by_equation(value: Value) -> bool:
    """Whether it holds named entries of a Riccati solution, which tell a reader less than decimals do."""
    found = {atom for x in scalars_in(value) for atom in x.atoms}
    return any(atom.source or atom.abridged or is_defined_by_equation(atom.args) for atom in found)


def is_unreadable(value: Value) -> bool:
    """Whether a value in named numbers would fill pages. A sum over roots is written only once."""
    entries = list(scalars_in(value))
    if not has_named(entries):
        return False
    if is_defined_by_equation(value):
        return True
    sample = max(entries, key=lambda x: x.size)
    roots = {a for a in atoms_within(sample) if a.kind == atoms.ROOT}
    apart = all(len(atoms_within(from_monomial(m)) & roots) < 2 for _, m in sample.terms())
    summed = len(roots) if roots and apart else 1
    digits = sum(4 + c.height_bits() // 3 for x in set(entries) for c, _ in x.terms())
    dense = sample.size > 6 * summed and max(c.height_bits() for c, _ in sample.terms()) > 24
    return bool(digits > _UNREADABLE * summed or dense)


def is_awkward(value: Value, form: Term) -> bool:
    """Whether a reader would want a decimal beside it."""
    entries = list(scalars_in(value)) if isinstance(value, Scalar | Matrix | tuple) else []
    if not entries or symbols_in(value) - _VARIABLES:
        return False
    constants = constants_in(value)
    nested = any(a.kind != atoms.RADICAL or a.depth > 1 for a in constants)
    if symbols_in(value):  # the decimals of a tanh would be a quotient of exponentials
        return nested and not any("tanh" in (node.op, node.data) for node in form.nodes())
    if nested or (constants and length(form) > 3):
        return True
    return any(x.op == "div" and x.args[1].op == "num" and len(x.args[1].data) > 2 for x in form.nodes())


def has_fraction(form: Term) -> bool:
    return any(node.op == "div" and node.args[1].op == "num" for node in form.nodes())
