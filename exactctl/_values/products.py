"""A rational function as one product of factors over another."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING, Any

from .._algebra import atoms, facts
from .._algebra.scalar import Scalar, from_atom, product, rational, symbol
from .._algebra.signs import is_complex, signs
from .._base.terms import Term, call, mul, term
from .factors import (
    by_roots,
    ending_in_one,
    is_first_order_ratio,
    is_in_whole_numbers,
    leads_with_minus,
    made_monic,
    main_variable,
    with_parameters_in_front,
)
from .minus_signs import scaled, starts_with_minus
from .typed_scale import clearing_time, divisors

if TYPE_CHECKING:
    from .present import Presenter

MAX_FACTORED_SIZE = 40
_ONE = term(1)


def factored(presenter: Presenter, x: Scalar, *, whole_numerator: bool = False) -> Term:
    """A product of factors over another."""
    roots: list[tuple[Scalar, int]] = []
    for root in (from_atom(a) for a in x.atoms if a.kind == atoms.RADICAL and a.degree == 2 and a.symbols):
        moved = x * root  # sqrt(r)/r is 1/sqrt(r)
        if x.denominator.symbols and (x.denominator / root**2).denominator == 1 and moved.size <= x.size:
            x, roots = moved, [*roots, (root, 1)]
    for place, (root, _) in enumerate(roots):  # r^(1/4)/sqrt(r) is 1/r^(1/4)
        inner = (from_atom(a) for a in x.atoms if a.kind == atoms.RADICAL and a.args[0] == root)
        if x.numerator.size == 1 and (half := next((y for y in inner if y * y == root), None)):
            x, roots[place] = x / half, (half, 1)
    above, below = _split(presenter, x.numerator, whole_numerator), _split(presenter, x.denominator, False)
    below[1].extend(roots)
    c = above[0] / below[0]
    if presenter.decimal and len(x.symbols) > 1:
        c *= made_monic(above[1], below[1])
    if presenter.rounds_fractions and x.symbols - {"s", "z"} and x.denominator.symbols:
        c *= ending_in_one(above[1]) / ending_in_one(below[1])
    for place, (f, e) in enumerate(below[1]):
        if f.size > 1 and _mixed(f) and starts_with_minus(presenter.polynomial(f)):
            c, below[1][place] = c * (-1) ** e, (-f, e)
    if c < 0 and (mixed := [i for i, (f, e) in enumerate(above[1]) if e == 1 and _mixed(f)]):
        c, above[1][mixed[0]] = -c, (-above[1][mixed[0]][0], 1)
    for place, (f, e) in enumerate(above[1] if {"s", "z"} & x.denominator.symbols else ()):
        form = presenter.polynomial(f) if _mixed(f) else _ONE
        if form.op == "neg" or starts_with_minus(form):  # -(3s - 5)/(s + 3)
            c, above[1][place] = c * (-1) ** e, (-f, e)
    in_time = [(f, e) for f, e in below[1] if "t" in f.symbols and _mixed(f)] if c < 0 else []
    if [e for _, e in in_time] == [1] and not starts_with_minus(presenter.polynomial(-in_time[0][0])):
        c, below[1][below[1].index(in_time[0])] = -c, (-in_time[0][0], 1)  # 1/(T - t)
    falling = [i for i, (f, e) in enumerate(below[1]) if e == 1 and leads_with_minus(f)]
    if c < 0 and falling:  # b/(z - a)
        c, below[1][falling[0]] = -c, (-below[1][falling[0]][0], 1)
    if presenter.decimal and presenter.integral_times and (s := symbol("s"), 1) in below[1]:
        T = clearing_time(rational(c), presenter.integral_times)
        if T != 1:  # (5.25s + 1.5)/(3.5s)
            c, below[1][:] = c * T.q, [(T * s, 1), *(pair for pair in below[1] if pair != (s, 1))]
    size = presenter.number(abs(c))
    if is_in_whole_numbers(above[1], below[1]):  # not (27.5z - 22.5)/(7z - 3)
        size = replace(presenter, decimal=False).number(abs(c))
    sums = [i for i, (f, _) in enumerate(above[1]) if f.size > 1]
    is_scaled = size.op == "num" and c.q != 1 and x.denominator.size == 1 and not main_variable(x)
    if is_scaled and len(sums) == 1 and above[1][sums[0]][1] == 1:  # x(1.5 - 0.5x), and not 0.5x(3 - x)
        size, above[1][sums[0]] = term(1), (above[1][sums[0]][0] * rational(abs(c)), 1)
    top, bottom = size.args if size.op == "div" else (size, term(1))
    if presenter.rounds_fractions and _is_over_a_decimal(presenter, c, below[1]):  # 1/(4.7K)
        size, top, bottom = _ONE, _ONE, presenter.number(1 / abs(c))
    if len(above[1]) == 1 and above[1][0][1] == 1 and below[1] and top != term(1) and whole_numerator:
        top, above[1][0] = (
            term(1),
            (above[1][0][0] * rational(abs(c.p) if size.op == "div" else abs(c)), 1),
        )
    if bottom != term(1) and is_first_order_ratio(above[1], below[1]):  # not (3s + 7)/(3(s + 9))
        bottom, below[1][0] = term(1), (below[1][0][0] * rational(c.q), 1)
    upper, lower = scaled(top, *_product(presenter, above[1])), scaled(bottom, *_product(presenter, below[1]))
    written = upper if lower == term(1) else upper / lower
    *front, last = upper.args if upper.op == "mul" and upper.args[-1].names("sym") else (upper,)
    if last.op == lower.op == "sqrt" and all(map(_is_root_of_positive, (f for f, _ in below[1]))):
        written = mul(*front, call("sqrt", last.args[0] / lower.args[0]))
    return -written if c < 0 else written


def _is_over_a_decimal(presenter: Presenter, c: Any, below: list[tuple[Scalar, int]]) -> bool:
    """Whether a fraction before letters is 1 over a decimal."""
    if not below or not all(f.atom and f.symbols - {"s", "z"} for f, _ in below):
        return False
    return (presenter.number(abs(c)).op, presenter.number(1 / abs(c)).op) == ("div", "num")


def _split(presenter: Presenter, x: Scalar, whole: bool) -> tuple[Any, list[tuple[Scalar, int]]]:
    plain = (x.content(), [(x / rational(x.content()), 1)] if x.q is None else [])
    if x.size > MAX_FACTORED_SIZE or x.q is not None:
        return plain
    if whole:
        return with_parameters_in_front(x) or plain
    unit, factors = x.factors()
    in_poles = x.symbols in ({"s"}, {"z"})  # a denominator shows its poles
    counted = [f for f, _ in factors if f.size > 1 or len(x.symbols) != 1]  # x(x + 1)(x + 9) is short too
    shorter = x.size == 1 or in_poles or sum(f.size for f in counted) <= x.size + 1
    if not shorter or unit.q is None:
        return plain
    if not (in_poles and presenter.decimal):
        return unit.q, list(factors)
    scales = divisors([f for f, _ in factors], min(x.symbols), presenter.typed_factors)
    leads = [(f, scale, power) for (f, power), scale in zip(factors, scales)]
    unit *= product(lead**power for _, lead, power in leads)
    return unit.q, [(f / lead, power) for f, lead, power in leads]


def _product(presenter: Presenter, factors: list[tuple[Scalar, int]]) -> list[Term]:
    monomial = {f.atom: e for f, e in factors if f.atom}
    rest = [presenter.polynomial(f) ** e for f, e in by_roots(factors) if not f.atom]
    return [*presenter.powers(monomial), *rest]


def _is_root_of_positive(x: Scalar) -> bool:
    """sqrt(a)/sqrt(b) is sqrt(a/b) only for b > 0: with a > 0 > b the two differ in sign."""
    radicands = [atom.args[0] for atom in x.atoms if atom.kind == atoms.RADICAL]
    return all(not is_complex(r) and signs(r) <= facts.NONNEGATIVE for r in radicands)


def _mixed(x: Scalar) -> bool:
    return any(c < 0 for c, _ in x.terms())
