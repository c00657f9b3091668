"""The goals of the tasks that minimize a cost."""

from __future__ import annotations

from dataclasses import dataclass

from ..._algebra.costs import degree_in
from ..._algebra.functions import derivative, substitute
from ..._algebra.scalar import ZERO, symbol
from ..._base.terms import Term, call, const, literal, matrix, ref, sym, term
from ..evaluate import Evaluator
from ..notation import (
    both,
    coefficient,
    degree,
    entry,
    eq,
    gt,
    lt,
    negation,
    provided,
    rank,
    real,
    same,
    subs,
    t,
)
from ..record import Question
from ..values import INFINITY, names
from .models import F, Motion, inputs, states, symbols
from .quadratic_value import found_value
from .setting import Claims, Goal, Setting, sized

COST, VARIABLES = entry(ref("cost"), 0, 0), ref("variables")


def jacobian(f: Term, by: Term) -> Term:
    return call("jacobian", f, by)


def at(x: Term, where: Term, values: Term) -> Term:
    return call("evaluated", x, where, values)


@dataclass(frozen=True)
class Program:
    """A cost with its constraints."""

    question: Question
    value: Evaluator

    @property
    def names(self) -> tuple[str, ...]:
        return names(self.question.givens["variables"])

    @property
    def constraints(self) -> Term:
        return ref("constraints") if "constraints" in self.question.givens else literal(())

    @property
    def plane(self) -> Term:
        return call("feasible_plane", self.constraints, VARIABLES)

    @property
    def is_flat(self) -> bool:
        return all(degree_in(g, self.names) <= 1 for g in self.value(self.constraints))

    @property
    def is_quadratic(self) -> bool:
        return degree_in(self.value(COST), self.names) <= 2 and self.is_flat

    @property
    def reduced(self) -> Term:
        """The cost in the variables that linear constraints leave free."""
        return at(COST, VARIABLES, self.plane)

    @property
    def is_bounded(self) -> Term:
        """A quadratic must curve upwards, and be level wherever it does not curve."""
        slope = jacobian(self.reduced, VARIABLES)
        H = jacobian(slope, VARIABLES)
        level = at(slope, VARIABLES, literal((ZERO,) * len(self.names))).T
        return both(call("ge", H, 0), eq(rank(matrix([[H, level]])), rank(H)))


def _minimize(g: Setting) -> Claims:
    program, x = Program(g.question, g.value), g["minimizer"]
    yield from (provided(real(x)), same(at(COST, VARIABLES, x), g["minimum"]))
    if g.has("constraints"):
        yield same(at(program.constraints, VARIABLES, x), 0)
    if program.is_quadratic:
        yield from (
            provided(program.is_bounded),
            same(at(jacobian(program.reduced, VARIABLES), VARIABLES, x), 0),
        )
    elif g.option("method") == "elimination":
        yield same(g["minimum"], call("least_value", *_on_graphs(program)))
    else:
        yield same(g["minimum"], call("least_value", COST, program.constraints, VARIABLES))


def _on_graphs(program: Program) -> tuple[Term, Term, Term]:
    """The cost, constraints and variables, less each variable that a constraint gives as a polynomial."""
    cost, left, free = program.value(COST), list(program.value(program.constraints)), list(program.names)
    while pairs := [(c, x) for c in left for x in free if derivative(c, x).q]:
        constraint, x = pairs[0]
        graph = {x: symbol(x) - constraint / derivative(constraint, x)}
        cost, left = substitute(cost, graph), [substitute(c, graph) for c in left]
        free.remove(x)
    if not free:
        return COST, program.constraints, VARIABLES
    return literal(cost), literal(tuple(filter(None, left))), symbols(free)


def falls_along(program: Program, ray: Term) -> Claims:
    along = at(COST, VARIABLES, ray)
    top = program.value(degree(along, t)).integer
    yield from (real(ray), gt(top, 0), lt(coefficient(along, t, top), 0))
    if "constraints" in program.question.givens:
        yield same(at(program.constraints, VARIABLES, ray), 0)


def _no_minimum(g: Setting) -> Claims:
    program = Program(g.question, g.value)
    if "ray" in g.answers:
        yield from falls_along(program, g["ray"])
    elif program.is_quadratic and g.value(program.plane) is not None:
        yield provided(negation(program.is_bounded))
    else:
        yield same(call("least_value", COST, program.constraints, VARIABLES), const("none"))
        if g.has("constraints") and program.is_flat and g.value(program.plane) is None:
            slopes = jacobian(program.constraints, VARIABLES)
            levels = at(program.constraints, VARIABLES, literal((ZERO,) * len(program.names)))
            yield provided(call("gt", rank(matrix([[slopes, levels]])), rank(slopes)))


def hamiltonian(question: Question, f: Term, V: Term, slope: Term | None = None) -> Term:
    """What the input is to minimize: the running cost, plus the change of V or its next value."""
    if question.discrete:
        return COST + at(subs(V, sym("k"), sym("k") + 1), states, f)
    return COST + entry((slope or jacobian(V, states)) * f, 0, 0)


def everywhere(question: Question, x: Term) -> Term:
    return call("vanishes_everywhere", x, symbols([*Motion(question).states, question.time]))


def _hjb(g: Setting) -> Claims:
    V, u, question = entry(ref("value"), 0, 0) if g.has("value") else g["V"], g["u"], g.question
    if not g.has("value"):
        yield from found_value(g)
    H = hamiltonian(question, call("explicit", F, states), V)
    curvature = jacobian(jacobian(H, inputs), inputs)
    yield from (sized(u, len(Motion(question).inputs), 1), same(jacobian(u, inputs), 0))
    yield from (same(at(curvature, inputs, u), curvature), provided(gt(curvature, 0)))
    yield same(at(jacobian(H, inputs), inputs, u), 0)
    yield same(g["residual"], at(H, inputs, u) + (-V if question.discrete else call("diff", V, t)))
    gaps = [g["residual"]]
    if question.givens["horizon"] != INFINITY:
        terminal = entry(ref("terminal"), 0, 0) if g.has("terminal") else term(0)
        gaps.append(terminal - subs(V, sym(question.time), ref("horizon")))
    yield same(g["solves"], both(*(everywhere(question, gap) for gap in gaps)))


GOALS: dict[tuple[str, str], Goal] = {
    ("minimize", "solved"): _minimize,
    ("minimize", "impossible"): _no_minimum,
    ("hjb", "solved"): _hjb,
}
