"""The scale in which decimal data were typed, as 4.2s + 1, and which the working keeps."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from itertools import combinations

from .._algebra.poly import Poly
from .._algebra.scalar import ONE, Scalar, product, rational
from .._base.terms import Term, sym
from .._kernel.evaluate import Evaluator
from .._kernel.record import Question
from .._kernel.values import scalars_in
from .factors import MAX_DECIMAL_DIGITS, decimal_lead, is_in_one_symbol

_IN_A_POLYNOMIAL = {"add", "neg", "mul", "div", "pow", "paren", "num", "sym"}
_MOST_TYPED = 8  # factors whose products are tried as a scale
_TIDY = 3**2 * 10**MAX_DECIMAL_DIGITS  # the figures of 0.25, 1.5 and 0.9 divide it


def _typed_nodes(question: Question) -> list[Term]:
    """Every piece of decimal data as typed, with the G of a model that was realized from one."""
    if not question.decimal:
        return []
    origin = question.origin and question.origin.question
    sources = [question, origin] if origin else [question]
    return [x for source in sources for typed in source.typed.values() for x in typed.walk()]


def typed_factors(question: Question) -> tuple[Scalar, ...]:
    """The polynomials in s typed as 4.2s + 1 or 3s + 2.5, or implied by t/4.2. Those below a line lead."""
    nodes = _typed_nodes(question)
    quotients = [x.args for x in nodes if x.op == "div"]
    lags = (T * sym("s") + 1 for t, T in quotients if t.names("sym") == {"t"} and T.op == "num")
    below = (x for _, bottom in quotients for x in bottom.walk())
    sums = (x for x in (*below, *nodes, *lags) if x.op == "add" and _is_plain_in_s(x))
    values = (Evaluator({})(x) for x in sums)
    return tuple(dict.fromkeys(x for x in values if isinstance(x, Scalar) and _has_own_scale(x)))


def has_measured_data(question: Question) -> bool:
    """Whether dividing by its decimals leaves fractions that nobody would keep, as 0.35 and 1.2s + 1 do."""
    if not question.decimal:
        return False
    typed = (Fraction(x.data) for x in _typed_nodes(question) if x.op == "num" and "." in x.data)
    entries = [x for value in question.givens.values() for x in scalars_in(value)]
    figures = [int(q.numerator) for q in typed if q.denominator > 1]
    figures += [int(x.q.p * x.q.q) for x in entries if x.q is not None and x.integer is None]
    figures += [int(x.denominator.coefficients()[0].p) for x in entries if x.denominator.symbols == {"s"}]
    return any(_TIDY % n for n in figures) or any(map(_has_awkward_lead, typed_factors(question)))


def _has_awkward_lead(factor: Scalar) -> bool:
    """Whether its lead is a decimal that leaves fractions when divided by, as 3.4 leaves 5/17."""
    lead = _lead(factor, "s")
    return lead.integer is None and _ends(lead) and not _ends(ONE / lead)


def integral_times(question: Question) -> tuple[Scalar, ...]:
    """Each T of a denominator whose lowest term is T s, as in the controller 1 + 1/(3.5s)."""
    nodes = _typed_nodes(question)
    bottoms = (Evaluator({})(x.args[1]) for x in nodes if x.op == "div" and _is_plain_in_s(x.args[1]))
    sides = (Poly.of(x, "s") for x in bottoms if isinstance(x, Scalar) and is_in_one_symbol(x))
    return tuple(p[1] for p in sides if not p[0] and _ends(p[1]) and p[1].q > 0)


def clearing_time(gain: Scalar, times: tuple[Scalar, ...]) -> Scalar:
    """The integral time that turns this gain into a decimal, if it needs one; or else 1."""
    return next((T for T in (ONE, *times) if _ends(gain * T)), ONE)


def divisors(factors: list[Scalar], name: str, typed: tuple[Scalar, ...]) -> list[Scalar]:
    """What to divide each whole factor by, so that all are monic, or else in the scale of the typed ones."""
    leads = [decimal_lead(f, name) for f in factors]
    if all(_lead(f, name) == lead for f, lead in zip(factors, leads)):
        return leads
    found = [next(_to_typed(f, typed), None) if name == "s" else None for f in factors]
    return [x or lead for x, lead in zip(found, leads)] if any(found) else [ONE] * len(factors)


def written_lead(below: Scalar, typed: tuple[Scalar, ...]) -> Scalar:
    """The size of the number that leads a denominator in s, as a page with decimal data writes it."""
    factors = below.factors()[1]
    scales = divisors([f for f, _ in factors], "s", typed)
    lead = product(_lead(f / scale, "s") ** power for (f, power), scale in zip(factors, scales))
    return -lead if lead.q is not None and lead.q < 0 else lead


def _to_typed(f: Scalar, typed: tuple[Scalar, ...]) -> Iterator[Scalar]:
    """The divisors that make f a typed factor, and then those that give it the lead of a product of them."""
    yield from (f / x for x in typed if (f / x).q is not None)
    lead = _lead(f, "s")
    if lead == decimal_lead(f, "s") or lead.q is None:
        return
    leads = [abs(_lead(x, "s").q) for x in typed[:_MOST_TYPED]]
    for count in range(1, Poly.of(f, "s").degree + 1):
        for some in combinations(leads, count):
            scale = lead / product(map(rational, some))
            if _ends(scale) and _ends(ONE / scale):
                yield scale


def _lead(x: Scalar, name: str) -> Scalar:
    return Poly.of(x, name).coefficients[-1]


def _ends(x: Scalar) -> bool:
    return x.q is not None and bool(10**MAX_DECIMAL_DIGITS % x.q.q == 0)


def _is_plain_in_s(x: Term) -> bool:
    return x.names("sym") == {"s"} and {y.op for y in x.walk()} <= _IN_A_POLYNOMIAL


def _has_own_scale(x: Scalar) -> bool:
    if not is_in_one_symbol(x):
        return False
    numbers = Poly.of(x, "s").coefficients
    return numbers[0] == 1 or (all(map(_ends, numbers)) and any(c.integer is None for c in numbers))
