"""The unknowns of a controller, by matching the coefficients of its closed loop with the wanted ones."""

from __future__ import annotations

from ..._algebra.functions import substitute
from ..._algebra.parametric import substituted
from ..._algebra.poly import Poly
from ..._algebra.scalar import ONE, ZERO, Scalar, symbol
from ..._algebra.truth import FALSE
from ..._base.terms import Term, add, call, literal, sym
from ..._kernel.goals.design import Matching
from ..._kernel.notation import eq, listed, same
from ..._kernel.record import Level, Look
from ..._search.solutions import NotIsolated, real_solutions
from ..derivation import Derivation

Point = dict[str, Scalar]
_DOMINANCE = 5


def polynomial_in(p: Poly, s: Term) -> Term:
    """By falling powers, with each coefficient gathered."""
    pieces = [
        literal(c) * s**i if i and c.size > 1 else literal(c * symbol(s.data) ** i)
        for i, c in enumerate(p.coefficients)
        if c
    ]
    return add(*reversed(pieces))


def matched(d: Derivation, loop: Matching, wanted: Term) -> list[Term] | None:
    """The steps of the unknowns; None if no values do. Poles that are not given fall where they must."""
    n, spare = loop.closed.degree, loop.closed.degree - loop.wanted.degree
    if spare < 0:
        return None
    others = [d.fresh(f"r_{i}", f"q_{i}") for i in range(spare)]
    lead = loop.closed[n]
    rest = Poly([*map(symbol, others), lead])
    target = loop.wanted * rest
    if spare or lead != 1:
        product = eq(polynomial_in(rest, d.s) * wanted, polynomial_in(target, d.s))
        d.say("unknowns-multiple", about={"spare": spare, "displayed": [product]})
    pairs = {i: (loop.closed[i], target[i]) for i in reversed(range(n)) if loop.closed[i] != target[i]}
    equations = {i: left - right for i, (left, right) in pairs.items()}
    if pairs:
        displayed = [eq(literal(left), literal(right)) for left, right in pairs.values()]
        d.say("unknowns-equations", about={"displayed": displayed, "outcome": displayed}, marks=1)
    names = {*loop.names, *others}
    if not (found := _solutions(d, loop, list(map(loop.reduced, equations.values())), others, {})):
        if all(x.symbols & names for x in equations.values()):
            _in_turn(d, equations, names, {})
        else:
            left, right = next(pairs[i] for i, x in equations.items() if not x.symbols & names)
            d.aside("unknowns-missing", about={"left": literal(left), "right": literal(right)})
        return None
    point, chosen = found[0]
    if chosen:
        choices = [eq(sym(x), literal(y)) for x, y in chosen.items()]
        far = len(others) if chosen.keys() >= set(others) else 0
        d.say("unknowns-free", about={"choices": choices, "far": far})
    if divided := dict.fromkeys(x / loop.reduced(x) for x in equations.values() if x != loop.reduced(x)):
        d.aside("unknowns-divided", about={"factors": list(map(literal, divided))})
        equations = {i: loop.reduced(x) for i, x in equations.items()}
    read_off = {i for i, (left, right) in pairs.items() if left in map(symbol, names) and not right.symbols}
    alone = {i for i in read_off if sum(pairs[i][0].symbols <= x.symbols for x in equations.values()) == 1}
    _in_turn(d, {i: substitute(x, chosen) for i, x in equations.items() if i not in alone}, names, point)

    def claims(*values: Term) -> list[Term]:
        closed = call(
            "evaluated",
            literal(loop.closed.expression(d.s.data)),
            listed(*map(sym, loop.names)),
            listed(*values),
        )
        return [call("divides", wanted, closed, d.s)]

    *values, _ = d.unknowns(loop.names, [point[x] for x in loop.names], claims, "values")
    for step, name in zip(d.steps[-len(values) :], loop.names):
        step.spellings = name
    about = {"count": len(found)}
    d.say("unknowns-solved", *values, about=about, level=Level.ANSWER, look=Look.BOX, marks=2)
    return values


def _far_poles(d: Derivation, loop: Matching, others: list[str]) -> Point:
    """The further factor that leaves the given poles dominant: five times as far left, or in z at 0."""
    n = loop.wanted.degree
    place = ZERO if d.discrete else loop.wanted[n - 1] * _DOMINANCE / n
    return dict(zip(others, (Poly([place, ONE]) ** len(others)).coefficients))


def _solutions(
    d: Derivation, loop: Matching, equations: list[Scalar], others: list[str], chosen: Point
) -> list[tuple[Point, Point]]:
    """The sound ones, each with the values chosen for unknowns that are free. Those as assumed come first."""
    free = [x for x in (*loop.names, *others) if x not in chosen]
    try:
        points = [x | chosen for x in real_solutions([substitute(x, chosen) for x in equations], free)]
    except NotIsolated:
        is_monic = loop.closed[loop.closed.degree] == 1
        far = list(_far_poles(d, loop, others).items()) if is_monic else []
        plain = [(x, value) for x in reversed(loop.names) for value in (ZERO, ONE)]
        choices = (chosen | {x: value} for x, value in (*far, *plain) if x in free)
        return next(filter(None, (_solutions(d, loop, equations, others, x) for x in choices)), [])
    sound = [x for x in points if d[loop.is_sound(literal(tuple(x[name] for name in loop.names)))] != FALSE]
    sound.sort(key=lambda x: substituted(d.question.assume, x) == FALSE)
    return [(x, chosen) for x in sound]


def _simplest(equations: dict[int, Scalar], names: set[str], point: Point) -> tuple[int, str] | None:
    """An equation, by its power of s, and an unknown that it gives. Nothing is divided by zero."""
    moves = []
    for power, x in equations.items():
        for name in sorted(x.symbols & names):
            if any(atom.args for atom in x.atoms if name in atom.symbols):
                continue
            p = Poly.of(x.numerator, name)
            slope = substitute(p[1], point)
            if p.degree == 1 and slope and slope.symbols.isdisjoint(names):
                ease = bool(p[1].symbols), p[1].size, p[1] not in (1, -1)  # of dividing by its factor
                cost = len(x.symbols & names), ease, x.size, -power
                moves.append((cost, power, name))
    return min(moves)[1:] if moves else None


def _in_turn(d: Derivation, equations: dict[int, Scalar], names: set[str], point: Point) -> None:
    """Elimination by hand, towards the solution `point`; if that is empty, towards a contradiction."""
    changed: set[int] = set()
    pending = []
    while move := _simplest(equations, names, point):
        power, name = move
        p = Poly.of(equations.pop(power).numerator, name)
        p = p.scaled(-ONE) if p[1].content() < 0 else p
        value = -p[0] / p[1]
        about = {
            "power": d.s**power if power else None,
            "changed": power in changed,
            "reduced": eq(literal(p[1] * symbol(name)), literal(-p[0])) if p[1] != 1 else None,
            "result": eq(sym(name), literal(value)),
        }
        claims = [same(literal(point[name]), literal(substitute(value, point)))] if point else []
        d.aside("unknowns-move", *claims, about=about)
        if not value.symbols.isdisjoint(names):
            pending.append(sym(name))
        changed |= {i for i, y in equations.items() if name in y.symbols}
        equations = {i: substitute(y, {name: value}) for i, y in equations.items()}
    if left := [eq(literal(x.numerator), 0) for i, x in equations.items() if x and (point or i in changed)]:
        d.say("unknowns-rest", about={"displayed": left})
    if pending and point:
        d.say("unknowns-back", about={"names": pending[::-1]})
