"""Equations of motion: their states, their first-order form and their Jacobians."""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from contextlib import suppress

from ..._algebra.functions import approximate, derivative, substitute
from ..._algebra.matrix import Matrix
from ..._algebra.rates import highest, rate
from ..._algebra.scalar import ZERO, Scalar, symbol, total
from ..._algebra.truth import FALSE
from ..._base.errors import MathError
from ..._base.terms import Term, add, applied, call, literal, matrix, sym
from ..._kernel.goals.models import F, Motion, inputs, states, symbols
from ..._kernel.notation import entry, invertible
from ..._kernel.record import Level, Look
from ..._search.solutions import NotIsolated, real_solutions
from ..derivation import Derivation, Unanswerable
from .arithmetic import BY_HAND


def column(names: Sequence[str]) -> Term:
    return matrix(zip(map(sym, names)))


def state_letter(d: Derivation) -> str:
    """x, unless that is the name of one state among several."""
    return "x" if d.n == 1 else d.fresh("x", "z", "w", "xi")


def introduce(d: Derivation) -> Motion:
    """Say what the states and the inputs are."""
    motion = Motion(d.question)
    if moved := next((x for x in motion.inputs if rate(x) in d[F].symbols), None):
        raise Unanswerable(
            "ode", f"the input {moved} has a derivative in it; for a linear equation use realize"
        )
    held = literal(Matrix(zip(d[inputs]))) if motion.inputs else None
    d.say(
        "motion-states",
        about={
            "state": literal(Matrix(zip(d[states]))),
            "named": motion.states == ("x",),
            "plain_input": motion.inputs == ("u",),
            "held": held,
            "x": sym(state_letter(d)),
        },
    )
    return motion


def is_explicit(d: Derivation, motion: Motion) -> bool:
    """Whether the highest derivatives have constant factors, so that solving for them keeps things short."""
    E = d[call("jacobian", F, symbols(highest(motion.states)))]
    if d[invertible(literal(E))] == FALSE:
        raise Unanswerable("ode", "the equations cannot be solved for their highest derivatives")
    return E.symbols.isdisjoint((*motion.states, *motion.inputs, *highest(motion.states)))


def function_of(d: Derivation, letter: str) -> Term:
    """The symbol f(x, u), or f(x) without inputs."""
    x = sym(state_letter(d))
    return applied(letter, x, sym("u")) if d[inputs] else applied(letter, x)


def rate_of_state(d: Derivation) -> Term:
    x = state_letter(d)
    return applied(x, d.t + 1) if d.discrete else sym(rate(x))


def first_order(d: Derivation, *, restated: bool = True) -> Term:
    """The step for f, the equations solved for the rate of each state.

    Unless `restated`, right sides that were typed in this form are only given their name.
    """
    f = function_of(d, d.fresh("f", "f_0"))
    formula = call("explicit", F, states)
    if not restated and as_typed(d, formula):
        about = {"function": f, "several": d.n > 1}
        return d.let(f, formula, "motion-right-sides", name="f", about=about, look=Look.QUIET, marks=1)
    after = as_typed(d, formula) or _term_by_term(d, formula, [None])
    return d.let(
        f,
        formula,
        "motion-first-order",
        name="f",
        about={"function": f, "rate": rate_of_state(d)},
        after=after,
        look=Look.AS_AFTER if after else Look.PLAIN,
        marks=1,
    )


def as_typed(d: Derivation, f: Term) -> tuple[Term, ...]:
    """The right sides as they were typed, if the equations are in first-order form already."""
    typed = d.question.typed.get("ode")
    with suppress(MathError):
        sides = {d[x.args[0]]: x.args[1] for x in (typed.args if typed else ())}
        rows = [sides.get(symbol(rate(x))) for x in Motion(d.question).states]
        if all(x is not None and d[x] == value for x, value in zip(rows, d[f])):
            found = [x for x in rows if x is not None]
            return (matrix(zip(found)) if d.n > 1 else found[0],)
    return ()


def jacobian(d: Derivation, f: Term, letter: str, by: Sequence[str], name: str, key: str = "") -> Term:
    """The matrix of partial derivatives, written out entry by entry where it is small."""
    head, rows = call("partial", sym(letter), sym(state_letter(d) if name == "x" else name)), d[f].rows
    if rows * len(by) == 1 or max(rows, len(by)) > BY_HAND - 1:
        formula = call("jacobian", f, symbols(list(by)))
    else:
        parts = d.call(_components, f, letter)
        formula = matrix([call("partial", y, sym(x)) for x in by] for y in parts)
    after = _term_by_term(d, f, by)
    return d.let(
        head,
        formula,
        key,
        name=f"{letter}_by_{name}",
        after=after,
        about={"function": function_of(d, letter)},
        look=Look.AS_AFTER if after else Look.PLAIN,
        marks=1,
    )


def _summands(x: Term) -> list[Term]:
    if x.op == "add":
        return [y for part in x.args for y in _summands(part)]
    return [-y for y in _summands(x.args[0])] if x.op == "neg" else [x]


def typed_terms(d: Derivation, value: Scalar) -> list[Scalar]:
    """The rate of a state, in the terms of the equation that was typed for it; or else in one piece."""
    tops, typed = highest(Motion(d.question).states), d.question.typed.get("ode")
    for equation in typed.args if typed else ():
        with suppress(MathError):
            pieces = [d[x] for x in _summands(equation.args[1] - equation.args[0])]
            rest = [x for x in pieces if x.symbols.isdisjoint(tops)]
            for top in tops:
                lead = -derivative(total(pieces), top)
                if lead and total(rest) / lead == value:
                    return [x / lead for x in rest if x]
    return [value]


def is_fraction(d: Derivation, x: Scalar) -> bool:
    """Whether a state or an input stands in the denominator."""
    motion = Motion(d.question)
    return not x.denominator.symbols.isdisjoint((*motion.states, *motion.inputs))


def _term_by_term(d: Derivation, f: Term, by: Sequence[str | None]) -> tuple[Term, ...]:
    """The derivatives of f, or for None f itself, where a common denominator would hide their terms."""

    def slope(x: Scalar, name: str | None) -> Scalar:
        return derivative(x, name) if name else x

    def written(x: Scalar, name: str | None) -> Term:
        if not is_fraction(d, slope(x, name)):
            return literal(slope(x, name))
        return add(*(literal(y) for piece in typed_terms(d, x) if (y := slope(piece, name))))

    if not any(is_fraction(d, slope(x, name)) for x in d[f] for name in by):
        return ()
    rows = [[written(x, name) for name in by] for x in d[f]]
    return (matrix(rows) if len(rows) * len(by) > 1 else rows[0][0],)


def _components(d: Derivation, f: Term, letter: str) -> list[Term]:
    rows = d[f].rows
    names = [f"{letter.removesuffix('_0')}_{i + 1}" if rows > 1 else letter for i in range(rows)]
    return [d.let(sym(x), entry(f, i, 0), level=Level.HIDDEN) for i, x in enumerate(names)]


def nearest_rest(
    conditions: list[Scalar], missing: list[str], most: int
) -> tuple[dict[str, Scalar], bool] | None:
    """Values for the fewest unknowns, up to `most`, with the rest zero; and whether there were others."""
    for count in range(most + 1):
        for unknowns in itertools.combinations(missing, count):
            zeros = dict.fromkeys((x for x in missing if x not in unknowns), ZERO)
            with suppress(NotIsolated, _NoValue):
                if found := real_solutions(_with(conditions, zeros), unknowns):
                    best = min(
                        reversed(found), key=lambda x: round(sum(abs(approximate(y)) for y in x.values()), 9)
                    )
                    return zeros | best, len(found) > 1
    return None


class _NoValue(Exception):
    """The equations are not defined where the unknowns are zero."""


def _with(conditions: list[Scalar], values: dict[str, Scalar]) -> list[Scalar]:
    try:
        return [substitute(x, values) for x in conditions]
    except MathError:
        raise _NoValue from None
