"""A least value under constraints, by solving each of them for one variable."""

from __future__ import annotations

from ..._algebra import costs, linear
from ..._algebra.functions import derivative, equal, substitute
from ..._algebra.scalar import ZERO, Scalar, symbol
from ..._algebra.truth import FALSE
from ..._base.errors import Undecided
from ..._base.terms import Term, add, call, literal, matrix, mul, sym
from ..._kernel.goals.models import symbols
from ..._kernel.goals.optimization import COST, VARIABLES, Program, at, jacobian
from ..._kernel.notation import gt, negation, provided, same
from ..._kernel.record import Level, Look
from ..._search import extrema
from ..derivation import Derivation, Impossible, Unanswerable, in_unknowns
from .working import solved_in_turn

_REDUCED = sym("J_r")
Solved = dict[str, Scalar]  # each variable in those that are left free


def by_elimination(d: Derivation, program: Program) -> list[Term]:
    """The points at which the cost is least."""
    solved = _eliminated(d, program)
    free = [x for x in program.names if solved[x] == symbol(x)]
    surface = literal(tuple(solved.values()))
    if not free:
        d.say("minimize-one-point")
        return [surface]
    letters = {x: sym(x) for x in solved}
    formulas = {x: _put_in(y, letters) for x, y in solved.items()}
    J = d.let(
        _REDUCED,
        at(COST, VARIABLES, surface),
        "eliminate-cost",
        name="reduced",
        spellings="J_r",
        before=(_put_in(d[COST], formulas),),
        about={"free": list(map(sym, free))},
        look=Look.VALUE | Look.ALWAYS_BEFORE,
        marks=2,
    )
    slopes = [
        d.let(
            call("partial", _REDUCED, sym(x)),
            call("partial", J, sym(x)),
            "eliminate-slopes" if x == free[0] else "",
            name=f"by_{x}",
            about={"several": len(free) > 1},
            look=Look.VALUE,
            marks=1,
        )
        for x in free
    ]
    is_quadratic = costs.degree_in(d[J], free) <= 2
    lowest = [_vertex(d, program, slopes, free)] if is_quadratic else _compared(d, J, free)
    points = [literal(tuple(substitute(y, x) for y in solved.values())) for x in lowest]
    back = [call("eq", sym(x), literal(y)) for x, y in zip(program.names, d[points[0]]) if x not in free]
    about = {"values": back, "tied": len(points) > 1}
    d.claim("eliminate-back", same(at(program.constraints, VARIABLES, points[0]), 0), about=about, marks=1)
    return points


def _put_in(cost: Scalar, formulas: dict[str, Term]) -> Term:
    """A polynomial term by term, with the formulas in place of their variables."""
    pairs = sorted(cost.collect(lambda atom: atom.key in formulas), key=lambda pair: -sum(pair[0].values()))
    terms = []
    for powers, c in pairs:
        weight = c / cost.denominator
        is_negative = weight.q is not None and weight.q < 0
        size = -weight if is_negative else weight
        factors = [formulas[atom.key] ** e for atom, e in powers.items()]
        product = mul(*factors) if size == 1 else mul(literal(size), *factors)
        terms.append(-product if is_negative else product)
    return add(*terms)


def _eliminated(d: Derivation, program: Program) -> Solved:
    """Each constraint is solved for the variable with the simplest constant coefficient."""
    solved = {x: symbol(x) for x in program.names}
    shown = {x: sym(x) for x in program.names}
    d.say("eliminate-plan")
    constraints = list(d[program.constraints])
    for number, given in sorted(enumerate(constraints, 1), key=lambda pair: pair[1].size):
        if not (left := substitute(given, solved)):
            d.aside("eliminate-redundant", about={"number": number})
            continue
        slopes = {x: derivative(left, x) for x in program.names}
        usable = [x for x, c in slopes.items() if c and c.symbols.isdisjoint(program.names)]
        if not usable:
            raise Unanswerable(
                "method",
                f"constraint {number} gives no variable as a polynomial in the others; "
                "leave the method out to use multipliers",
            )
        name = min(usable, key=lambda x: (bool(slopes[x].symbols), slopes[x] ** 2 != 1))
        value = symbol(name) - left / slopes[name]
        solved = {x: substitute(y, {name: value}) for x, y in solved.items()}
        about = {
            "number": number if len(constraints) > 1 else 0,
            "reduced": call("eq", in_unknowns(left, shown), 0) if left != given else None,
            "result": call("eq", sym(name), in_unknowns(value, shown)),
        }
        claim = same(at(literal(given), VARIABLES, literal(tuple(solved.values()))), 0)
        d.claim("eliminate-solved", claim, about=about, marks=1)
    return solved


def _vertex(d: Derivation, program: Program, slopes: list[Term], free: list[str]) -> Solved:
    """Where the slopes of a quadratic vanish, with the test of its curvature."""
    sides, unknowns = matrix(zip(slopes)), symbols(free)
    H = jacobian(sides, unknowns)
    found = linear.solve(d[H], -d[at(sides, unknowns, literal((ZERO,) * len(free)))])
    if found is not None:
        point = literal(tuple(found))
        labels = [call("eq", call("partial", _REDUCED, sym(x)), 0) for x in free]
        is_unique = linear.rank(d[H]) == len(free)
        in_turn = is_unique and len(free) > 1 and solved_in_turn(d, list(d[sides]), free, point, labels)
        values = [call("eq", sym(x), literal(y)) for x, y in zip(free, found)]
        about = {"values": values, "in_turn": in_turn, "several": not is_unique}
        d.claim("eliminate-stationary", same(at(sides, unknowns, point), 0), about=about, marks=1)
        H = d.let("H", H, "eliminate-hessian", about={"scalar": len(free) == 1}, look=Look.VALUE, marks=1)
    if found is None or d[call("ge", H, 0)] == FALSE:
        key = "minimize-no-stationary" if found is None else "minimize-saddle"
        if not program.is_quadratic:
            raise Undecided("the cost seems to fall without bound along the curved constraints")
        d.claim(key, provided(negation(program.is_bounded)), level=Level.ANSWER, look=Look.VERDICT, marks=2)
        raise Impossible
    definite = d.let(None, gt(H, 0), name="definite", level=Level.HIDDEN)
    d.say("minimize-curvature", about={"definite": definite, "quadratic": True, "scalar": len(free) == 1})
    return dict(zip(free, found))


def _compared(d: Derivation, J: Term, free: list[str]) -> list[Solved]:
    """The lowest of the stationary points, after a table of them all."""
    least = d[call("least_value", J, literal(()), symbols(free))]
    found = extrema.candidates(d[J], (), free)
    points = [literal(tuple(x[name] for name in free)) for x in found]
    heights = [d.let(None, at(J, symbols(free), x), name="cost_at", level=Level.HIDDEN) for x in points]
    rows = [[*map(literal, d[x]), cost] for x, cost in zip(points, heights)]
    d.table("minimize-candidates", [[*map(sym, free), _REDUCED], *rows], ((1,), (len(free),)), marks=2)
    d.aside("eliminate-attained", same(call("least_value", J, literal(()), symbols(free)), literal(least)))
    return [x for x, cost in zip(found, heights) if equal(d[cost], least)]
