"""Lyapunov's direct method for a given V, with LaSalle's invariance principle."""

from __future__ import annotations

import itertools
from dataclasses import replace

from ..._algebra.direct_method import (
    ASYMPTOTIC,
    GLOBAL,
    STABLE,
    Findings,
    Obstacle,
    System,
    invariant_set,
)
from ..._algebra.functions import derivative, equal, substitute
from ..._algebra.matrix import Matrix
from ..._algebra.rates import highest, rate
from ..._algebra.regions import EPSILON, Region, Solved, are_zero, leading_term
from ..._algebra.scalar import ZERO, Scalar, symbol, total
from ..._base.errors import Undecided
from ..._base.terms import Term, add, applied, call, literal, ref, sym
from ..._kernel.goals.ellipsoids import free_motion
from ..._kernel.goals.models import Motion, states, symbols
from ..._kernel.notation import block, entry, same
from ..._kernel.record import Level, Look
from ..._kernel.values import items, scalar
from ..._search.direct_method import findings
from ..derivation import Answers, Derivation, Unanswerable
from ..shared.arithmetic import dot
from ..shared.equations_of_motion import as_typed, first_order, introduce, is_explicit, state_letter
from ..shared.quantities import rounded
from ..shared.sums_of_squares import (
    Written,
    bounds,
    by_gains,
    in_given_angles,
    in_hyperbolic_functions,
    in_single_squares,
    meaning,
    term_by_term,
    with_decimal_coefficients,
    with_given_angles,
)

V = entry(ref("V"), 0, 0)
_FEW_TERMS = 3  # past these, the factors of a polynomial say more


def solve(d: Derivation) -> Answers:
    motion = introduce(d)
    is_explicit(d, motion)
    f = free_motion(d.question)
    system = System(items(d[f]), motion.states, d.discrete)
    _require_sense(d, motion, system)
    if motion.states != tuple(motion.positions):
        with d.unmarked():
            first_order(d)
    found = findings(system, scalar(d[V]))
    if not found.verdict and "verdict" in (d.question.ask or ("verdict",)):
        doubtful = "the change of V" if found.positive else "V"
        raise Undecided(
            f"the sign of {doubtful} near the origin is undecided; state the signs of any parameters under "
            "'assume', or write 'ask: Vdot' for the change of V alone"
        )
    if found.positive:
        _sign(d, Written(in_single_squares(found.positive)), sym("V"), d[V], is_falling=False)
    head = call("seq", sym("Delta"), sym("V")) if d.discrete else sym("Vdot")
    change = _difference(d, system, f, head) if d.discrete else _derivative(d, system, f, head)
    falling = _falling(system, d[V], found) if found.falling else None
    _end_plainly(d, system, falling, d[change])
    if falling:
        _sign(d, falling, head, d[change], is_falling=True)
        if not falling.squares.is_definite():
            _invariance(d, system, found, head)
    if found.verdict == GLOBAL:
        d.say("direct-unbounded", look=Look.PARAGRAPH, marks=1)
    elif rising := _rising(system, d[V], found):
        _repels(d, system, rising, head, d[change])
    elif found.obstacle:
        _obstacle(d, system, found.obstacle, head)
    else:
        d.say("direct-undecided", about={"said": found.verdict}, look=Look.PARAGRAPH)
    keys = {step.key for step in d.steps}
    verdict = d.let(
        None,
        call("direct_verdict", f, V, states, d.s),
        "direct-verdict",
        name="verdict",
        value=found.verdict,
        about={
            "said": found.verdict,
            "by_lasalle": "direct-lasalle" in keys,
            "repels": "direct-repels" in keys,
        },
        level=Level.ANSWER,
        look=Look.VERDICT | Look.QUIET,
        marks=2,
    )
    return {"verdict": verdict, "Vdot": change}  # the first is the main one, for the marks


def _require_sense(d: Derivation, motion: Motion, system: System) -> None:
    near = Region(system.states, False)
    if d[V].symbols & {*motion.inputs, *highest(system.states)} or not near.moves(d[V]):
        raise Unanswerable("V", f"V must be a function of the states, which are {', '.join(system.states)}")
    for given, functions in (("V", [d[V]]), ("ode", system.f)):
        if not all(map(near.is_continuous, functions)):
            raise Unanswerable(given, "this is not known to be continuous at the origin; 'assume' may help")
    if not all(equal(near.at_origin(x), ZERO) for x in system.f):
        raise Unanswerable("ode", "the origin is no equilibrium; shift the states so that it is one")


def _hyperbolic(d: Derivation, x: Scalar, variables: tuple[str, ...]) -> Term | None:
    """x in sinh, cosh and tanh, if the question has such functions."""
    typed = (y.op for given in d.question.typed.values() for y in given.walk())
    return None if {"sinh", "cosh", "tanh"}.isdisjoint(typed) else in_hyperbolic_functions(x, variables)


def _plainly(d: Derivation, x: Scalar, system: System) -> Term:
    return _hyperbolic(d, x, system.states) or term_by_term(x, system.states)


def _right_sides(d: Derivation, system: System, f: Term) -> list[Term]:
    """As they were typed, if that was in first-order form."""
    for typed in as_typed(d, f):
        return [row.args[0] for row in typed.args] if d.n > 1 else [typed]
    return [_plainly(d, x, system) for x in system.f]


def _derivative(d: Derivation, system: System, f: Term, head: Term) -> Term:
    slopes = [derivative(d[V], name) for name in system.states]
    pairs = zip(slopes, system.f, _right_sides(d, system, f))
    products = [dot(_plainly(d, x, system), written) for x, y, written in pairs if x and y]
    chain = add(*(call("partial", sym("V"), sym(x)) * sym(rate(x)) for x in system.states))
    gradient = call("jacobian", V, states)
    slips = {"no-chain-rule": literal(total(slopes))}
    if d.n > 1:
        slips["first-state-only"] = block(gradient, 0, 1, 0, 1) * block(f, 0, 1, 0, 1)
    return _change(d, head, entry(gradient * f, 0, 0), chain, (add(*products),), slips)


def _difference(d: Derivation, system: System, f: Term, head: Term) -> Term:
    later = call("evaluated", V, symbols(system.states), f)
    typed = d.question.typed.get("V")
    written = typed.args[0] if typed else literal(d[V])
    rates = dict(zip(map(sym, system.states), _right_sides(d, system, f)))
    put_in = written.rewrite(rates.get) if typed and not typed.names("ref") else literal(d[later])
    if not equal(d[put_in], d[later]):  # V holds an earlier answer, inside which nothing is rewritten
        put_in = literal(d[later])
    x = state_letter(d)
    rule = applied("V", applied(x, d.t + 1)) - applied("V", applied(x, d.t))
    slips = {
        "no-difference": later,
        "derivative-for-difference": entry(call("jacobian", V, states) * f, 0, 0),
    }
    return _change(d, head, later - V, rule, (put_in - literal(d[V]),), slips)


def _change(
    d: Derivation, head: Term, formula: Term, rule: Term, before: tuple[Term, ...], slips: dict[str, Term]
) -> Term:
    return d.let(
        "DeltaV" if d.discrete else head,
        formula,
        "direct-change",
        name="Vdot",
        before=before,
        about={"head": head, "rule": rule, "held": list(map(literal, d[ref("inputs")]))},
        level=Level.ANSWER,
        look=Look.BOX | Look.VALUE | Look.ALWAYS_BEFORE | Look.PARAGRAPH,
        marks=3,
        written=head if d.discrete else None,
        spellings="Vdot V' dV DeltaV DV",
        slips=slips,
    )


def _falling(system: System, function: Scalar, found: Findings) -> Written:
    """The drop of V, in the form in which a person would show its sign."""
    assert found.falling
    squares = with_given_angles(-system.change(function), found.falling, (function, *system.f))
    form = by_gains(system, function, squares) or Written(in_single_squares(squares))
    if found.verdict == ASYMPTOTIC and (form.has_squared_waves or not squares.region.stand_ins):
        near = replace(form.squares, region=replace(squares.region, is_global=False))
        if not squares.is_definite() and near.is_definite():  # its other zeros are too far away to count
            return replace(form, squares=near)
    return form


def _end_plainly(d: Derivation, system: System, falling: Written | None, value: Scalar) -> None:
    """The last step, which is the change of V, ends in the form that shows its sign, or else term by term."""
    form: Term | None
    if hyperbolic := _hyperbolic(d, value, system.states):
        form = hyperbolic
    elif falling and falling.is_evident:
        form = falling.term(is_falling=True)
    elif value.frame.exponential:
        form = in_given_angles(value, system.states, (d[V], *system.f))
    else:
        form = term_by_term(value, system.states) if 1 < value.size <= _FEW_TERMS else None
    if form:
        d.steps[-1].after = (form,)
        d.steps[-1].look |= Look.AS_AFTER


def _rising(system: System, function: Scalar, found: Findings) -> Written | None:
    """The derivative of V as a sum of squares, if both are positive definite."""
    if system.discrete or not found.positive or not found.obstacle or found.obstacle.kind != "growing":
        return None
    backwards = findings(replace(system, f=tuple(-x for x in system.f)), function).falling
    is_definite = backwards and not backwards.region.stand_ins and backwards.is_definite()
    return Written(in_single_squares(backwards)) if backwards and is_definite else None


def _in_kind_of_data(d: Derivation, form: Written, written: Term) -> tuple[Term, Look]:
    """The squares all in decimals or all in fractions, and the look of their step."""
    if not form.needs_fractions:
        return written, Look.PARAGRAPH
    is_plain = not any(x.weight.symbols for x in form.squares.terms)
    if d.question.decimal and d.question.style.numbers != "exact" and is_plain and form.has_long_fractions:
        return written.rewrite(with_decimal_coefficients), Look.PARAGRAPH
    return written, Look.PARAGRAPH | Look.IN_FRACTIONS


def _repels(d: Derivation, system: System, rising: Written, head: Term, value: Scalar) -> None:
    """The origin is unstable, since it is asymptotically stable with time reversed."""
    written, is_leading = rising.term(is_falling=False), bool(rising.squares.orders)
    if rising.is_evident:
        change = next(step for step in d.steps if step.key == "direct-change")
        change.after, change.look = (written,), change.look | Look.AS_AFTER
    backwards = call("direct_verdict", literal(-Matrix(zip(system.f))), V, states, d.s)
    verdict = GLOBAL if d[backwards] == GLOBAL else ASYMPTOTIC
    d.let(None, backwards, name="backwards", value=verdict, level=Level.HIDDEN)
    claims = [] if is_leading else [same(literal(value), written)]
    about = {"head": head, "written": written, "is_leading": is_leading, "is_evident": rising.is_evident}
    about["written"], look = _in_kind_of_data(d, rising, written)
    d.claim("direct-repels", *claims, about=about, look=look, marks=2)


def _sign(d: Derivation, form: Written, head: Term, value: Scalar, *, is_falling: bool) -> None:
    """The function as a sum of squares, and what that shows."""
    squares, written = form.squares, form.term(is_falling=is_falling)
    region = squares.region
    is_exact = not squares.orders and not region.stand_ins
    is_bare = is_falling and form.has_squared_waves
    weights = [x for x in dict.fromkeys(y.weight for y in squares.terms) if x.symbols]
    about = {
        "head": head,
        "written": written,
        "is_zero": not squares.terms,
        "is_falling": is_falling,
        "is_global": region.is_global,
        "is_leading": bool(squares.orders),
        "is_definite": squares.is_definite(),
        "is_plain": is_bare or (is_exact and all(x.value.size == 1 for x in squares.terms)),
        "is_evident": form.is_evident,
        "is_square": len(squares.terms) == 1 and squares.terms[0].weight == 1,
        "is_single": len(squares.terms) == 1,
        "where": form.where_positive(weights),
        "is_completed": any(x.root.size > 1 for x in squares.terms),
        "weights": list(map(form.weighted, weights)),
        "is_varying": not region.is_global and any(map(region.moves, weights)),
        "are_positive": all(map(region.is_positive, weights)),
        "letters": [[sym(x.name), meaning(x), bounds(x)] for x in region.stand_ins if not is_bare],
    }
    claims = [same(literal(value), written)] if is_exact else []
    key = "direct-falling" if is_falling else "direct-positive"
    about["written"], look = _in_kind_of_data(d, form, written)
    d.claim(key, *claims, about=about, look=look, marks=1)


def _equations(solved: Solved) -> list[Term]:
    return [call("eq", sym(name), literal(x)) for name, x in sorted(solved.items())]


def _vanishing(d: Derivation, x: Scalar, system: System) -> Term:
    return call("eq", _hyperbolic(d, x, system.states) or literal(x), 0)


def _invariance(d: Derivation, system: System, found: Findings, head: Term) -> None:
    """LaSalle's argument, where the change of V is only semidefinite."""
    assert found.falling
    if not found.falling.zeros():
        return
    region = Region(system.states, found.verdict == GLOBAL)
    first, *stages = invariant_set(system, found.falling.zeros(), region)
    zeros = _equations(first.solved) if len(first.branches) == 1 else []
    zeros += [
        _vanishing(d, y, system) for x in first.moved if (y := substitute(x, first.solved if zeros else {}))
    ]
    d.say("direct-lasalle", about={"head": head, "zeros": zeros, "is_global": region.is_global}, marks=1)
    for before, stage in itertools.pairwise([first, *stages]):
        new = {name: x for name, x in stage.solved.items() if before.solved.get(name) != x}
        about = {
            "kept": list(map(literal, stage.kept)),
            "moved": [_vanishing(d, x, system) for x in stage.moved],
            "solved": [] if list(map(symbol, new)) == stage.moved else _equations(new),
            "is_global": region.is_global
            or all(x.size == 1 and not x.frame.exponential for x in stage.moved),
        }
        if new or found.verdict != STABLE:
            d.say("direct-stage", about=about)
    if are_zero(system.states, [first, *stages][-1].branches):
        d.say("direct-only-origin", about={"head": head}, marks=1)


def _obstacle(d: Derivation, system: System, obstacle: Obstacle, head: Term) -> None:
    """Why this V proves no more."""
    letter = d.fresh("r", "R", "eta") if obstacle.kind == "flat" else d.fresh("epsilon", "r", "eta")
    small, place = {EPSILON: symbol(letter)}, obstacle.place
    function = substitute(d[V], obstacle.values)
    if obstacle.kind in ("growing", "rising"):
        function = system.at(obstacle.values).change(function)
    about = {
        "kind": obstacle.kind,
        "head": head,
        "values": _equations(obstacle.values),
        "small": literal(small[EPSILON]),
    }
    if obstacle.kind == "invariant":
        d.say("direct-invariant", about=about | {"surface": _equations(place)}, marks=1)
        return
    point = {name: place.get(name, ZERO) for name in system.states}
    value = lead = substitute(function, point)
    if obstacle.kind in ("indefinite", "growing"):
        order, coefficient = leading_term(function, point) or (0, ZERO)
        lead = coefficient * symbol(EPSILON) ** order
    size = substitute(lead, small)
    is_number = not size.symbols and size.frame.exponential
    shown = {
        "place": [call("eq", sym(name), literal(substitute(x, small))) for name, x in point.items()],
        "size": rounded(size) if is_number else _hyperbolic(d, size, (letter,)) or literal(size),
        "is_exact": lead == value,
        "is_zero": not lead,
    }
    is_decisive = obstacle.kind in ("offset", "indefinite", "growing")
    d.say("direct-obstacle", about=about | shown, look=Look.PARAGRAPH, marks=2 if is_decisive else 1)
