"""Constants as decimals: certified ones for the page, and rounded ones for the parts that follow."""

from __future__ import annotations

from collections.abc import Callable
from decimal import MAX_EMAX, MIN_EMIN, ROUND_HALF_UP, Context
from fractions import Fraction
from functools import lru_cache, partial
from typing import Any

from .._algebra import atoms, functions
from .._algebra.atoms import Atom
from .._algebra.matrix import Matrix
from .._algebra.scalar import J_ATOM, J, Scalar, from_monomial, rational, replace_atoms, total
from .._algebra.truth import Cases
from .._base.terms import Term, term
from .._kernel.values import Value, entrywise
from .names import certified

_WORKING_DIGITS = 60
_WHOLE_DIGITS = 6  # a whole number of so many digits is written out


class Rounded(str):
    """The digits of a number that is not exactly what they say."""

    __slots__ = ()


def is_rounded(form: Term) -> bool:
    return Rounded in {type(node.data) for node in form.nodes()}


def most_rounded_digits(form: Term) -> int:
    rounded = (node.data for node in form.nodes() if isinstance(node.data, Rounded))
    return max([len(x.replace(".", "").strip("0")) for x in rounded], default=0)


def is_approximate(form: Term) -> bool:
    """Whether ≈ has to stand before it. The bounds of its cases do not count."""
    return any(map(is_rounded, form.args[::2])) if form.op == "cases" else is_rounded(form)


def decimal_term(q: Any, digits: int) -> Term:
    """A positive rational to so many significant digits."""
    exact = int(q.p), int(q.q)
    if exact[1] == 1 and exact[0] < 10**_WHOLE_DIGITS:
        return term(exact[0])
    x = _rounding(digits).divide(*exact)
    mark, exponent = str if x.as_integer_ratio() == exact else Rounded, x.adjusted()
    if x == 1:  # a bare 1 would be dropped from a product
        return Term("num", data=mark(f"{x:.{max(digits - 1, 1)}f}"))
    mantissa = f"{x:.{digits}e}".partition("e")[0].rstrip("0")
    if -4 <= exponent < max(_WHOLE_DIGITS, digits):
        places = len(mantissa.partition(".")[2]) - exponent
        return Term("num", data=mark(f"{x:.{max(places, 0)}f}"))
    return Term("mul", (Term("num", data=mark(mantissa.rstrip("."))), _power_of_ten(exponent)), "dot")


@lru_cache(256)
def _power_of_ten(exponent: int) -> Term:
    return term(10) ** exponent


@lru_cache(64)
def _rounding(digits: int) -> Context:
    return Context(prec=digits, rounding=ROUND_HALF_UP, Emax=MAX_EMAX, Emin=MIN_EMIN)


@lru_cache(4096)
def _close_to(x: Scalar) -> Scalar:
    if x.q is not None:
        return x
    across, up = certified(x, _WORKING_DIGITS)
    return rational(Fraction(across)) + J * rational(Fraction(up))


def mapped(x: Scalar, image: Callable[[Scalar], Scalar]) -> Scalar:
    """x with the image of each exponent and base of its exponentials."""
    images = {a: functions.rebuilt(a, list(map(image, a.args))) for a in x.atoms if a.is_exponential}
    return replace_atoms(x, images)


def _with_constants(x: Scalar, change: Callable[[Scalar], Scalar]) -> Scalar:
    """x with each constant coefficient changed, also in its exponents."""
    if not x.symbols:
        return change(x)

    def side(y: Scalar) -> Scalar:
        pairs = y.collect(lambda atom: bool(atom.symbols))
        changed = total(from_monomial(m) * change(c / y.denominator) for m, c in pairs)
        return mapped(changed, partial(_with_constants, change=change))

    if not x.denominator.symbols:
        return side(x)
    lead = _leading(x.denominator)
    return side(x.numerator / lead) / side(x.denominator / lead)


def _leading(x: Scalar) -> Scalar:
    """The constant coefficient of the highest power, that of s or z first."""

    def order(monomial: dict[Atom, Any]) -> tuple[int, int]:
        powers = {a.name: e for a, e in monomial.items() if a.kind == atoms.SYMBOL}
        return powers.get("s", 0) + powers.get("z", 0), sum(powers.values())

    return max(x.collect(lambda atom: bool(atom.symbols)), key=lambda pair: order(pair[0]))[1]


def over_monic(x: Scalar) -> tuple[Scalar, Scalar]:
    """The numerator and the denominator, which starts with 1."""
    lead = _leading(x.denominator)
    return x.numerator / lead, x.denominator / lead


def as_printed(x: Scalar) -> list[Scalar]:
    """The pieces that a page writes of x: itself, or each delay and each term in the time since then."""
    if not functions.has_steps(x) or functions.has_steps(x.denominator):
        return [x]
    return [y for pair in functions.switched(x).items() for y in pair]


def has_irrational(x: Scalar) -> bool:
    """Whether a coefficient or an exponent holds a constant other than rationals and j."""
    if (pieces := as_printed(x)) != [x]:
        return any(map(has_irrational, pieces))
    return any(
        any(map(has_irrational, atom.args)) if atom.symbols else atom != J_ATOM
        for atom in x.atoms
        if atom.is_exponential or not atom.symbols
    )


def in_rationals(x: Scalar) -> Scalar:
    """x with rationals that agree with its constants far past the digits that a page shows.

    A signal with unit steps stays, since each of its terms is rounded in the time since its step.
    """
    if x.q is not None or functions.has_steps(x):
        return x
    return _with_constants(x, _close_to) if has_irrational(x) else x


def rounded(value: Value, digits: int) -> Value:
    """Each number to so many significant digits, as work by hand carries it on. Conditions stay."""

    def constant(x: Scalar) -> Scalar:
        terms = ((_rounding(digits).divide(int(c.p), int(c.q)), m) for c, m in _close_to(x).terms())
        return total(from_monomial(m) * rational(Fraction(c)) for c, m in terms)

    if isinstance(value, Cases):
        return Cases(tuple((where, rounded(x, digits)) for where, x in value.branches))
    is_list = isinstance(value, tuple) and not any(isinstance(x, str) for x in value)
    if is_list or isinstance(value, Scalar | Matrix):
        return entrywise(partial(_with_constants, change=constant), value)
    return value
