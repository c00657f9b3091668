"""Linearization about an equilibrium."""

from __future__ import annotations

from contextlib import suppress

from ..._algebra.angles import is_angle
from ..._algebra.atoms import EXP, SYMBOL
from ..._algebra.rates import highest, rate
from ..._algebra.scalar import ZERO, Scalar, from_monomial, rational
from ..._algebra.truth import FALSE
from ..._base.errors import MathError
from ..._base.terms import Term, add, applied, call, equalities, literal, matrix, sym, term
from ..._kernel.goals.models import F, Motion, no_rest, rest_conditions, states, symbols
from ..._kernel.notation import eq, invertible, provided, same
from ..._kernel.record import Level, Look
from ..._search.solutions import Solution
from ..derivation import Answers, Derivation, Impossible, Unanswerable
from ..shared.arithmetic import inverse
from ..shared.equations_of_motion import (
    column,
    first_order,
    introduce,
    is_explicit,
    is_fraction,
    jacobian,
    nearest_rest,
    rate_of_state,
    state_letter,
    typed_terms,
)
from ..shared.factor_by_factor import put_in
from ..shared.other_equilibria import all_solutions, nearest_to, nearly_met
from ..shared.rest_points import vanishing

_MOST_TERMS = 5


def solve(d: Derivation) -> Answers:
    motion = introduce(d)
    f = first_order(d) if is_explicit(d, motion) else None
    x, u = _equilibrium(d, motion, f)
    answers = _explicit(d, motion, f, x, u) if f else _implicit(d, motion, x, u)
    if d.has("outputs"):
        letter = _output_letter(d, motion)
        slopes = [jacobian(d, motion.outputs, letter, motion.states, "x", "linearize-outputs")]
        slopes += [jacobian(d, motion.outputs, letter, motion.inputs, "u")] if u else []
    else:
        slopes = [
            call("jacobian", motion.outputs, symbols(by)) for by in (motion.states, motion.inputs) if by
        ]
    key = "linearize-at-outputs" if d.has("outputs") else "linearize-all-states"
    for name, slope in zip("CD", slopes):
        answers[name] = d.let(
            name,
            motion.near(slope, x, u),
            key if name == "C" else "",
            level=Level.ANSWER,
            look=Look.BOX | Look.VALUE,
            marks=1,
        )
    about = {"driven": bool(u), "x": sym(state_letter(d)), "rest": x, "rate": rate_of_state(d)}
    about["now"] = applied(state_letter(d), d.t) if d.discrete else about["x"]
    about["output"] = literal(d[motion.near(motion.outputs, x, u)]) if d.has("outputs") else x
    d.say("linearize-meaning", about=about, look=Look.PARAGRAPH)
    _check(d, motion, f, x, u)
    return answers | {"x_eq": x} | ({"u_eq": u} if u else {})


def _check(d: Derivation, motion: Motion, f: Term | None, x: Term, u: Term | None) -> None:
    """The point is put back into the equations, term by term where some terms have to cancel."""
    claims, sums, termwise = [], [], True
    for state, value in zip(motion.states, d[f] if f else ()):
        typed = list(map(literal, _terms(d, value)))
        pieces = [y for y in (d[motion.near(p, x, u)] for p in typed) if y]
        termwise &= not pieces
        is_variable = value.atom and value.atom.kind == SYMBOL
        if len(pieces) > 1:
            kept = literal(d[motion.near(sym(state), x, u)]) if d.discrete else term(0)
            numbers = add(*map(literal, pieces))
            claims.append(same(numbers, kept))
            sums.append(equalities(add(*typed), numbers, kept))
        elif (not d.discrete or not d[motion.near(sym(state), x, u)]) and value and not is_variable:
            filled = [_filled_in(d, motion, piece, x, u) for piece in typed]
            if filled[0] == -sym("0"):
                filled[0] = sym("0")
            sides = (add(*typed), *([] if filled == [sym("0")] else [add(*filled)]), term(0))
            sums.append(equalities(*sides))
    about = {"sums": sums, "rest": x, "explicit": f is not None, "termwise": termwise}
    d.aside("linearize-check", *claims, *motion.is_equilibrium(x, u), about=about, look=Look.CHECK)


def _terms(d: Derivation, value: Scalar) -> list[Scalar]:
    """The terms as they were typed; or if the rate was typed in one piece, as it is multiplied out."""
    typed = typed_terms(d, value)
    if len(typed) > 1 or value.size > _MOST_TERMS or any(atom.kind == EXP for atom in value.atoms):
        return typed
    return [rational(c) * from_monomial(monomial) / value.denominator for c, monomial in value.terms()]


def _broken(d: Derivation, motion: Motion, equations: list[Term]) -> tuple[Term, ...]:
    """An equation that the given values alone make false, and what it reads with them."""
    values = dict.fromkeys((*motion.states, *motion.inputs), ZERO) if motion.is_at_origin else motion.fixed
    for equation in equations:
        with suppress(MathError):
            left, right = (d[motion.at_rest(side, values)] for side in equation.args)
            if not (left - right).symbols and d[eq(literal(left), literal(right))] == FALSE:
                return equation, eq(literal(left), literal(right))
    return ()


def _output_letter(d: Derivation, motion: Motion) -> str:
    """Not that of states h1 and h2, which would read as its components. A rubric names steps by it."""
    stems = {name.rstrip("_0123456789") for name in (*motion.states, *motion.inputs)}
    letters = [x for x in ("h", "g", "eta") if x not in stems or d.question.keeps_released_steps]
    return d.fresh(*letters or ["gamma"])


def _filled_in(d: Derivation, motion: Motion, piece: Term, x: Term, u: Term | None) -> Term:
    """A term that vanishes: as a zero with its sign, or with the number put in where that shows why."""
    point = dict(zip((*motion.states, *motion.inputs), (*d[x], *(d[u] if u else ()))))
    names, value = sorted(d[piece].symbols & set(point)), d[piece]
    if len(names) == 1 and (point[names[0]] or any(atom.kind != SYMBOL for atom in value.atoms)):
        return put_in(value, sym(names[0]), point[names[0]])
    return -sym("0") if value.size == 1 and value.content() < 0 else sym("0")


def _at_rest(d: Derivation, motion: Motion, f: Term | None) -> list[Term]:
    """The equations of an equilibrium. They keep their typed terms, unless parameters would clutter them."""
    has_parameters = bool(d[F].symbols - {*motion.states, *highest(motion.states), *motion.inputs})
    if not f or (has_parameters and not any(is_fraction(d, x) for x in d[f])):
        return [vanishing(x) for x in d[motion.at_rest(F, {})] if x]
    found = []
    for state, value in zip(motion.states, d[f]):
        if rate(state) not in motion.states:
            pieces = (d[motion.at_rest(literal(x), {})] for x in typed_terms(d, value))
            kept = literal(d[motion.at_rest(sym(state), {})]) if d.discrete else term(0)
            found.append(call("eq", add(*(literal(x) for x in pieces if x)), kept))
    return [x for x in found if d[x.args[0]] != d[x.args[1]]]


def _listed(points: list[Solution], names: list[str]) -> list[Term]:
    """As x = 1, or as [x y] = [1 2]."""

    def together(items: list[Term]) -> Term:
        return matrix([items]) if len(items) > 1 else items[0]

    rows = (together([literal(point[name]) for name in names]) for point in points)
    return [call("eq", together(list(map(sym, names))), row) for row in rows]


def _closely(x: Scalar) -> Term:
    """With more digits than a rounded value would have been typed with."""
    return Term("in_short", (literal(x),), "closely")


def _equilibrium(d: Derivation, motion: Motion, f: Term | None) -> tuple[Term, Term | None]:
    conditions = rest_conditions(motion)
    missing = [x for x in (*motion.inputs, *motion.positions) if x in d[conditions].symbols]
    if motion.guess:
        nearest = nearest_to(motion.guess, list(d[conditions]), missing)
        found = (nearest[0], False) if nearest else None
    else:
        found = nearest_rest(list(d[conditions]), missing, len(missing))
    at_rest = _at_rest(d, motion, f)
    if found is None:
        proof = no_rest(motion, conditions, d[conditions].symbols)
        left = [literal(x) for x in d[conditions] if x]
        d.claim(
            "linearize-no-equilibrium",
            proof,
            about={
                "at_rest": at_rest,
                "left": left,
                "needs": [vanishing(x) for x in d[conditions] if x],
                "unknowns": list(map(sym, missing)),
                "broken": _broken(d, motion, at_rest),
                "nearby": [eq(sym(name), _closely(x)) for name, x in nearly_met(d, motion).items()],
            },
            level=Level.ANSWER,
            look=Look.VERDICT,
            marks=2,
        )
        raise Impossible
    point = dict.fromkeys((*motion.positions, *motion.inputs), ZERO) | motion.fixed | found[0]
    solved = [call("eq", sym(name), literal(x)) for name, x in found[0].items()]
    others = [] if motion.is_at_origin else all_solutions(list(d[conditions]), missing)
    d.say(
        "linearize-rest",
        about={
            "at_rest": at_rest,
            "solved": solved,
            "several": found[1] or others is None,
            "solutions": _listed(others, missing) if others and len(others) > 1 else [],
            "turns": any(is_angle(x, list(d[conditions])) for x in missing),
            "origin": motion.is_at_origin,
        },
    )
    x, u = (
        d.let(
            f"{letter}_eq",
            motion.at_rest(column(group), point),
            name=name,
            look=Look.VALUE,
            marks=1,
            spellings=spellings,
        )
        if group
        else None
        for name, letter, group, spellings in (
            ("x_eq", state_letter(d), motion.states, "xe xbar"),
            ("u_eq", "u", motion.inputs, "ue ubar"),
        )
    )
    assert x
    d.claim("", *motion.is_equilibrium(x, u), level=Level.HIDDEN)
    return x, u


def _explicit(d: Derivation, motion: Motion, f: Term, x: Term, u: Term | None) -> Answers:
    letter = d.fresh("f", "f_0")
    slopes = [jacobian(d, f, letter, motion.states, "x", "linearize-jacobians")]
    slopes += [jacobian(d, f, letter, motion.inputs, "u")] if u else []
    used = {name for slope in slopes for name in d[slope].symbols}
    values = zip((*motion.states, *motion.inputs), (*d[x], *(d[u] if u else ())))
    where = [call("eq", sym(name), literal(value)) for name, value in values if name in used]
    return {
        name: d.let(
            name,
            _smooth(d, motion.near(slope, x, u)),
            "linearize-at" if name == "A" else "",
            about={"where": where},
            level=Level.ANSWER,
            look=Look.BOX | Look.VALUE,
            marks=1,
        )
        for name, slope in zip("AB", slopes)
    }


def _smooth(d: Derivation, slope: Term) -> Term:
    """The slope itself, once it is known to exist at the equilibrium."""
    try:
        d[slope]
    except MathError:
        raise Unanswerable("at", "the equations have no derivative at this equilibrium") from None
    return slope


def _implicit(d: Derivation, motion: Motion, x: Term, u: Term | None) -> Answers:
    """A and B for a mass matrix that varies: F(x, x', u) = 0 is linearized first and solved after."""
    tops = highest(motion.states)
    d.let("F", F, "linearize-implicit", about={"tops": column(tops)}, look=Look.VALUE)
    groups = [("E", tops, "v"), ("F_x", motion.states, state_letter(d))]
    if u:
        groups.append(("F_u", motion.inputs, "u"))
    slopes = []
    for name, by, letter in groups:
        head = call("partial", sym("F"), sym(letter))
        slope = d.let(head, call("jacobian", F, symbols(by)), name=f"F_by_{letter}", level=Level.FULL)
        slopes.append((name, slope))
    E, *others = (
        d.let(
            name,
            _smooth(d, motion.near(slope, x, u)),
            "linearize-implicit-at" if name == "E" else "",
            marks=1,
        )
        for name, slope in slopes
    )
    if d[invertible(E)] == FALSE:
        raise Unanswerable("at", "at this equilibrium the equations do not fix their highest derivatives")
    d.claim("", provided(invertible(E)), level=Level.HIDDEN)
    undone = inverse(d, E)
    rows = [
        d.let(
            None,
            -(undone * M),
            "linearize-implicit-solved" if M is others[0] else "",
            about={"driven": bool(u)},
            marks=1,
        )
        for M in others
    ]
    moved = symbols(list(map(rate, motion.states)))
    lift = call("jacobian", moved, symbols(tops))
    formulas = [call("jacobian", moved, states) + lift * rows[0], *(lift * row for row in rows[1:])]
    return {
        name: d.let(
            name,
            formula,
            "linearize-implicit-rows" if name == "A" else "",
            level=Level.ANSWER,
            look=Look.BOX | Look.VALUE,
            marks=1,
        )
        for name, formula in zip("AB", formulas)
    }
