"""A controller in series with the plant: from wanted poles, or a lead or a lag."""

from __future__ import annotations

import copy

from ..._algebra.poly import Poly
from ..._algebra.scalar import ONE, Scalar
from ..._algebra.signs import signs
from ..._base.terms import Term, add, applied, call, literal, ref
from ..._kernel.goals.core import wanted_polynomial
from ..._kernel.goals.design import CONTROLLER, Matching
from ..._kernel.notation import listed, provided, same, stable
from ..._kernel.operators.transfer import sides as lowest_sides
from ..._kernel.record import Level, Look
from ..._kernel.values import symbols_in
from ..derivation import Answers, Derivation, Impossible, Unanswerable
from ..shared.coefficient_matching import matched, polynomial_in
from ..shared.lead_lag import lag, lead
from ..shared.pole_placement import wanted_step
from ..shared.quantities import short_polynomial
from ..shared.series_loop import (
    cleared_loop,
    closed_loop,
    controller_step,
    is_in_decimals,
    loop_stability,
    plant_sides,
)
from ..shared.stability_tables import shown
from ..shared.transfer_function import factored


def solve(d: Derivation) -> Answers:
    source = next(name for name in ("G", "B" if d.m > 1 else "C") if d.has(name))
    if (d.m, d.p) != (1, 1):
        raise Unanswerable(source, "a compensator needs a plant with one input and one output")
    if d.option("kind") == "poles":
        return _by_poles(d)
    return lead(d) if d.option("kind") == "lead" else lag(d)


def _common_factor(d: Derivation, of_plant: Scalar, of_controller: Scalar) -> Scalar:
    """The monic one."""
    left = lowest_sides(of_controller / of_plant, d.s.data)[1] if of_plant else None
    return Poly.of(of_plant, d.s.data).monic()(d[d.s]) / left(d[d.s]) if left else ONE


def _loop_polynomial(d: Derivation, loop: Matching, sides: tuple[Term, Term]) -> Matching:
    """The step for it. Returns the loop without a factor that the form of the controller cancels."""
    (N, D), s = (d[x] for x in sides), d.s.data
    poles, zeros = _common_factor(d, D, loop.above), _common_factor(d, N, loop.below)
    if _common_factor(d, poles * zeros, loop.wanted(d[d.s])) != 1:  # it is among the wanted ones
        poles = zeros = ONE
    rest, fixed = copy.copy(loop), poles * zeros
    rest.open, rest.closed = (Poly.of(p(d[d.s]) / fixed, s) for p in (loop.open, loop.closed))
    above, below = loop.above / poles, loop.below / zeros
    cleared = cleared_loop(d, (literal(N / zeros), literal(D / poles)), literal(above), literal(below))
    is_plain = below == N == fixed == 1  # nothing is multiplied out
    equation = call("eq", applied("chi", d.s) if is_plain else cleared, polynomial_in(rest.closed, d.s))
    about = {"displayed": [equation], "outcome": equation.args[1:]}
    claim = same(cleared * literal(fixed), literal(loop.closed.expression(s)))
    d.claim(
        "compensator-loop",
        claim,
        about=about | {"cancelled": None if fixed == 1 else factored(d, fixed)},
        marks=1,
    )
    return rest


def _by_poles(d: Derivation) -> Answers:
    loop = Matching(d.question, d.evaluate)
    for name in loop.names:
        if name in ("s", "t", d.s.data, "controller", "polynomial", "stable"):
            raise Unanswerable("unknowns", f"{name} has another meaning here; rename this unknown")
        if name not in d[CONTROLLER].symbols:
            raise Unanswerable("unknowns", f"the controller does not hold the unknown {name}")
    for given in ("G", "A", "B", "C", "D", "poles", "polynomial"):
        if d.has(given) and (shared := symbols_in(d[ref(given)]).intersection(loop.names)):
            raise Unanswerable(given, f"only the controller may hold the unknown {min(shared)}")
    if loop.wanted.degree < 1:
        raise Unanswerable("poles" if d.has("poles") else "polynomial", "give at least one wanted pole")
    sides = plant_sides(d)
    rest = _loop_polynomial(d, loop, sides)
    wanted = wanted_step(d, wanted_polynomial(d.question), d.question.givens.get("poles", ()))
    d.steps[-1].symbol = applied(d.fresh("p", "chi_d"), d.s)
    values = matched(d, rest, wanted)
    if values is None:
        order = rest.closed.degree
        about = {"order": order, "wanted": loop.wanted.degree, "cancelled": order < loop.closed.degree}
        claim = provided(loop.out_of_reach(d.evaluate))
        d.claim("compensator-impossible", claim, about=about, level=Level.ANSWER, look=Look.VERDICT, marks=1)
        raise Impossible
    point = (ref("unknowns"), listed(*values))
    above, below = (call("evaluated", literal(x), *point) for x in (loop.above, loop.below))
    formula = call("evaluated", CONTROLLER, *point)
    form = _term_by_term(d, point) or _with_gain_outside(d, formula)
    if not form and d.question.decimal and d[formula].symbols == {d.s.data}:
        form = _in_short(d, d[formula])
    controller = controller_step(d, formula, form)
    polynomial = closed_loop(d, sides, above, below, checks=True)
    if d.holds(same(polynomial, wanted)):
        settles = d.let(
            None, stable(polynomial, d.s), "compensator-as-wanted", name="stable", look=Look.QUIET
        )
    else:
        settles = loop_stability(d, polynomial)
    d.figure("roots", {"polynomial": polynomial})
    return dict(zip(loop.names, values)) | {
        "controller": controller,
        "polynomial": polynomial,
        "stable": settles,
    }


def _term_by_term(d: Derivation, point: tuple[Term, Term]) -> Term | None:
    """The controller as a sum, if it was given as one."""
    typed = d.question.typed.get("controller")
    if not typed or typed.op != "add" or any(x.names("ref") for x in typed.args):
        return None
    values = (d[call("evaluated", x, *point)] for x in typed.args)
    return add(*(_in_short(d, x) if is_in_decimals(d) else literal(x) for x in values if x))


def _in_short(d: Derivation, x: Scalar) -> Term:
    """A ratio with its long coefficients in decimals, and its sign in front."""
    above, below = lowest_sides(x, d.s.data)
    if signs(above[above.degree]) == {-1}:
        return -_in_short(d, -x)
    top, bottom = (short_polynomial(d, literal(p.expression(d.s.data))) for p in (above, below))
    return top / bottom if below.degree else top


def _with_gain_outside(d: Derivation, controller: Term) -> Term | None:
    """As a gain times a ratio of monic polynomials, if it was given with a factor in front."""
    typed, (above, below) = d.question.typed.get("controller"), lowest_sides(d[controller], d.s.data)
    product = typed.args[0] if typed and typed.op == "div" else typed
    is_ratio = product is not typed
    if not product or product.op != "mul" or above.degree < 1 or (below.degree > 0) != is_ratio:
        return None
    write, gain = short_polynomial if is_in_decimals(d) else shown, above[above.degree]
    top, bottom = (write(d, literal(p.monic().expression(d.s.data))) for p in (above, below))
    top = top if gain == 1 else write(d, literal(gain)) * top
    return top / bottom if is_ratio else top
