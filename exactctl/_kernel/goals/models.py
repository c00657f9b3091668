"""The goals of the tasks that make one form of a model from another."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ..._algebra.angles import is_angle
from ..._algebra.rates import highest, rate
from ..._algebra.scalar import ZERO, Scalar, symbol
from ..._algebra.truth import TRUE
from ..._base.terms import Term, add, call, const, literal, matrix, mul, ref, sym, term, word
from ..notation import (
    block,
    both,
    charpoly,
    coefficient,
    ctrb,
    det,
    entry,
    eq,
    inv,
    invertible,
    listed,
    lt,
    ne,
    negation,
    provided,
    rank,
    real,
    roots,
    same,
    same_bag,
)
from ..record import Question
from ..values import names, variable
from ..values import same as same_value
from . import sampling
from .setting import A, B, C, Claims, D, Goal, Setting, sized, transfer

F, states, inputs = map(ref, ("ode", "states", "inputs"))


def symbols(found: Sequence[str]) -> Term:
    return literal(tuple(map(symbol, found)))


class Motion(NamedTuple):
    """The variables of equations of motion."""

    question: Question

    @property
    def states(self) -> tuple[str, ...]:
        return names(self.question.givens["states"])

    @property
    def inputs(self) -> tuple[str, ...]:
        return names(self.question.givens["inputs"])

    @property
    def positions(self) -> list[str]:
        """The states that are no derivatives of others."""
        return [x for x in self.states if x not in map(rate, self.states)]

    @property
    def fixed(self) -> dict[str, Scalar]:
        at = self.question.givens.get("at")
        return {variable(name): value for name, value in at.entries} if at else {}

    @property
    def guess(self) -> dict[str, Scalar]:
        near = self.question.givens.get("near")
        return {variable(name): value for name, value in near.entries} if near else {}

    @property
    def is_at_origin(self) -> bool:
        return self.question.givens.keys().isdisjoint(("at", "near"))

    @property
    def outputs(self) -> Term:
        return ref("outputs") if "outputs" in self.question.givens else matrix(zip(map(sym, self.states)))

    def at_rest(self, x: Term, values: Mapping[str, Scalar]) -> Term:
        """With these values, and every derivative zero; in discrete time, with every later value the same."""
        point = {name: values.get(name, symbol(name)) for name in (*self.positions, *self.inputs)}
        for name in self.positions:
            later = name
            while later in self.states:
                point[later := rate(later)] = point[name] if self.question.discrete else ZERO
        return call("evaluated", x, symbols(list(point)), literal(tuple(point.values())))

    def near(self, x: Term, state: Term, held: Term | None) -> Term:
        """At an equilibrium that is given as a column of states and one of inputs."""
        tops = highest(self.states)
        later = [
            entry(state, i, 0) if self.question.discrete else term(0)
            for i, x in enumerate(self.states)
            if rate(x) in tops
        ]
        parts = [state, held, *later] if held else [state, *later]
        values = matrix([part] for part in parts)
        return call("evaluated", x, symbols([*self.states, *self.inputs, *tops]), values)

    def slopes(self, state: Term, held: Term | None) -> tuple[Term, Term, Term]:
        """The Jacobian in the highest derivatives, and A and B by the implicit function theorem."""
        tops, moved = symbols(highest(self.states)), symbols(list(map(rate, self.states)))
        E, by_x, by_u = (self.near(call("jacobian", F, by), state, held) for by in (tops, states, inputs))
        lift = call("jacobian", moved, tops) * inv(E)
        return E, call("jacobian", moved, states) - lift * by_x, -(lift * by_u)

    def is_equilibrium(self, state: Term, held: Term | None) -> Claims:
        moved = self.near(matrix(zip(sym(rate(x)) for x in self.states)), state, held)
        yield from (same(moved, state if self.question.discrete else 0), same(self.near(F, state, held), 0))


def _linearize(g: Setting) -> Claims:
    motion = Motion(g.question)
    x, u = g["x_eq"], g["u_eq"] if motion.inputs else None
    yield from (sized(x, g.n, 1), *motion.is_equilibrium(x, u), provided(real(x)))
    for column, group in ((x, motion.states), (u, motion.inputs)):
        for i, name in enumerate(group):
            if column and (name in motion.fixed or motion.is_at_origin):
                yield same(entry(column, i, 0), literal(motion.fixed.get(name, ZERO)))
    if motion.guess:
        yield from _is_nearest(g, motion, x, u)
    E, new_A, new_B = motion.slopes(x, u)
    yield from (provided(invertible(E)), same(g["A"], new_A))
    yield same(g["C"], motion.near(call("jacobian", motion.outputs, states), x, u))
    if u:
        yield from (sized(u, len(motion.inputs), 1), provided(real(u)), same(g["B"], new_B))
        yield same(g["D"], motion.near(call("jacobian", motion.outputs, inputs), x, u))


def _is_nearest(g: Setting, motion: Motion, x: Term, u: Term | None) -> Claims:
    """No other equilibrium lies nearer to the rough values. An angle is listed once for all its turns."""
    conditions = rest_conditions(motion)
    unknowns = [name for name in (*motion.inputs, *motion.positions) if name in g.value(conditions).symbols]
    found = call("solutions", conditions, symbols(unknowns))
    gaps = {name: sym(name) - literal(y) for name, y in motion.guess.items()}
    own, turn = motion.near(add(*(gap**2 for gap in gaps.values())), x, u), 2 * const("pi")

    def least_gap(name: str, row: Term) -> Term:
        gap = call("evaluated", gaps[name], symbols(unknowns), row)
        if not is_angle(name, g.value(conditions)):
            return gap
        return gap - turn * literal(g.value(call("floor", (gap + const("pi")) / turn)))

    for i in range(g.value(found).rows):
        row = block(found, i, i + 1, 0, len(unknowns))
        yield call("le", own, add(*(least_gap(name, row) ** 2 for name in gaps)))


def rest_conditions(motion: Motion) -> Term:
    """What must vanish at an equilibrium with the values that are fixed; with no `at`, at the origin."""
    fixed = dict.fromkeys((*motion.states, *motion.inputs), ZERO) if motion.is_at_origin else motion.fixed
    gaps = [
        sym(name) - literal(x)
        for name, x in fixed.items()
        if name in motion.states and name not in motion.positions
    ]
    return motion.at_rest(matrix([[F], *zip(gaps)]), fixed)


def no_rest(motion: Motion, conditions: Term, left: frozenset[str]) -> Term:
    unknowns = [x for x in (*motion.positions, *motion.inputs) if x in left]
    if not unknowns:
        return provided(ne(conditions, 0))
    return same(call("solutions", conditions, symbols(unknowns)), call("zeros", 0, len(unknowns)))


def _no_equilibrium(g: Setting) -> Claims:
    conditions = rest_conditions(motion := Motion(g.question))
    yield no_rest(motion, conditions, g.value(conditions).symbols)
    unknowns = (*motion.positions, *motion.inputs)
    settled = [x for x in g.value(conditions) if x and x.symbols.isdisjoint(unknowns)]
    if settled and all(x.symbols for x in settled):  # at some values of the parameters they vanish
        yield provided(ne(matrix(zip(map(literal, settled))), 0))


def held_values(motion: Motion) -> dict[str, Scalar]:
    return dict.fromkeys(motion.inputs, ZERO) | motion.fixed


def kind_of(trace: Term, product: Term, discrete: bool) -> Term:
    """By the sum and the product of two eigenvalues. Real ones lie on opposite sides where `sides` < 0."""
    sides = (product + 1) ** 2 - trace**2 if discrete else product
    conditions = {
        "saddle": lt(sides, 0),
        "degenerate": eq(sides, 0),
        "node": call("ge", trace**2, 4 * product),
        "centre": eq(product, 1) if discrete else eq(trace, 0),
        "focus": const("true"),
    }
    return call("cases", *(x for kind, where in conditions.items() for x in (word(kind), where)))


def _equilibria(g: Setting) -> Claims:
    motion = Motion(g.question)
    values = held_values(motion)
    free = [x for x in motion.positions if x not in values]
    found = call("solutions", motion.at_rest(F, values), symbols(free))
    held = matrix([literal(values[x])] for x in motion.inputs) if motion.inputs else None
    count, whole = g.value(found).rows, motion.at_rest(matrix(zip(map(sym, motion.states))), values)
    # Both answers are only as sure as the list of solutions, so a claim about each speaks of that list.
    complete = sized(found, count, len(free))
    yield from (both(complete, sized(g["equilibria"], count, g.n)), provided(real(g["equilibria"])))
    polynomials, kinds = [], []
    for i in range(count):
        x = block(g["equilibria"], i, i + 1, 0, g.n).T
        yield same(x, call("evaluated", whole, symbols(free), block(found, i, i + 1, 0, len(free))))
        chi = charpoly(motion.slopes(x, held)[1], g.s)
        polynomials.append(chi)
        kinds.append(kind_of(-coefficient(chi, g.s, 1), coefficient(chi, g.s, 0), g.question.discrete))
    for op in ("equilibrium_verdict", "linear_verdict"):  # the second is as format 1 may hold them
        verdicts = listed(*(call(op, chi, g.s) for chi in polynomials)) if count else literal(())
        if same_value(g.value(g["verdicts"]), g.value(verdicts)):
            break
    yield both(complete, same(g["verdicts"], verdicts))
    if "kinds" in g.answers and g.n == 2:
        yield both(complete, same(g["kinds"], listed(*kinds) if kinds else literal(())))


def _shift_is_harmless(g: Setting, motion: Motion, name: str) -> bool:
    """Whether any shift of this state leaves the motion as it is, and the slopes of the outputs.

    A derivative that is not zero shows that it does not. One that is zero proves nothing across a jump.
    """
    f, own = call("explicit", F, states), symbols([name])
    change = f - matrix([sym(x)] for x in motion.states) if g.question.discrete else f
    kept = change, call("jacobian", motion.outputs, symbols(motion.states + motion.inputs))
    entries = [literal(x) for value in kept for x in g.value(value) if name in x.symbols]
    if any(g.value(same(call("jacobian", x, own), 0)) != TRUE for x in entries):
        return False
    shifted = literal((symbol(name) + symbol("shift of a state"),))
    return all(g.value(same(call("evaluated", x, own, shifted), x)) == TRUE for x in entries)


def _trackable_states(g: Setting) -> Claims:
    motion = Motion(g.question)
    found = [i + 1 for i, name in enumerate(motion.states) if _shift_is_harmless(g, motion, name)]
    yield same(g["indices"], listed(*found) if found else literal(()))


def plant(question: Question) -> Term:
    """The transfer matrix of a model that is given as G or by its matrices."""
    return ref("G") if "G" in question.givens else transfer(A, B, C, D, sym(question.variable))


def _transfer_function(g: Setting) -> Claims:
    G, s = plant(g.question), g.s
    poles = call("pole_polynomial", G, s)
    yield from (same(g["G"], G), same_bag(g["poles"], roots(poles, s)))
    yield same_bag(g["zeros"], roots(call("zero_polynomial", G, poles, s), s))
    yield same(g["dc_gain"], call("gain_at", g["G"], s, int(g.question.discrete)))


def transformed(question: Question) -> tuple[Term, Term, Term, Term]:
    """P, Q, R and S of P(s) v = Q(s) u and y = R(s) v + S(s) u, for linear equations in the variables v."""
    motion, s = Motion(question), sym(question.variable)
    own = symbols(motion.positions)
    y = ref("outputs") if "outputs" in question.givens else matrix(zip(map(sym, motion.positions)))
    P, Q, R, S = (call("transformed", x, *pair, s) for x in (F, y) for pair in ((own, inputs), (inputs, own)))
    return P, -Q, R, S


def _as_written(g: Setting) -> tuple[Term, Term]:
    """The transfer matrix, and the denominator of each entry with nothing cancelled."""
    if not g.has("ode"):
        G = plant(g.question)
        return G, ref("G_denominator") if g.has("G") else call("denominators", G, g.s)
    P, Q, R, S = transformed(g.question)
    rows, cols = g.value(S).shape
    return R * inv(P) * Q + S, matrix([[call("monic", det(P), g.s)] * cols] * rows)


def _realize(g: Setting) -> Claims:
    (G, below), form, top = _as_written(g), g.option("form"), int(g.option("companion") == "top")
    blocks = call("column_multiples", below.T if form in ("observable", "markov") else below, g.s)
    chains, ends = (call(op, blocks, g.s, top) for op in ("companion", "chain_ends"))
    yield from (same(transfer(*(g[x] for x in "ABCD"), g.s), G), same(g["D"], call("at_infinity", G, g.s)))
    if form == "modal":
        yield from (
            call("real_jordan_form", g["A"]),
            provided(real(matrix([[g["A"], g["B"]], [g["C"], g["D"]]]))),
        )
        yield same(charpoly(g["A"], g.s), mul(*map(literal, g.value(blocks))))
    elif form == "controllable":
        yield from (same(g["A"], chains), same(g["B"], ends))
    elif form == "observable":
        yield from (same(g["A"], chains.T), same(g["C"], ends.T))
    else:
        yield from (same(g["A"], chains), same(g["C"], call("chain_ends", blocks, g.s, 1 - top).T))


def _improper(g: Setting) -> Claims:
    yield provided(negation(call("proper", _as_written(g)[0], g.s)))


def mcmillan_degree(n: int) -> Term:
    """The rank of the Hankel matrix."""
    return rank(call("obsv", A, C) * ctrb(A, B)) if n else term(0)


def _minimal(g: Setting) -> Claims:
    size = g.count(mcmillan_degree(g.n))
    yield from (same(g["degree"], mcmillan_degree(g.n)), same(g["is_minimal"], eq(mcmillan_degree(g.n), g.n)))
    yield from (
        sized(g["A"], size, size),
        sized(g["B"], size, g.m),
        sized(g["C"], g.p, size),
        same(g["D"], D),
    )
    yield same(transfer(*(g[x] for x in "ABCD"), g.s), transfer(A, B, C, D, g.s))


def _transform(g: Setting) -> Claims:
    T = ref("T")
    into, back = (inv(T), T) if g.option("coordinates") == "x = Tz" else (T, inv(T))
    yield provided(invertible(T))
    new = {"A": into * A * back, "B": into * B, "C": C * back, "D": D}
    yield from (same(g[name], formula) for name, formula in new.items() if g.has(name))


GOALS: dict[tuple[str, str], Goal] = {
    ("linearize", "solved"): _linearize,
    ("linearize", "impossible"): _no_equilibrium,
    ("equilibria", "solved"): _equilibria,
    ("transfer-function", "solved"): _transfer_function,
    ("realize", "solved"): _realize,
    ("realize", "impossible"): _improper,
    ("minimal", "solved"): _minimal,
    ("transform", "solved"): _transform,
    ("discretize", "solved"): sampling.discretize,
    ("discretize", "impossible"): sampling.no_discrete_model,
    ("trackable-states", "solved"): _trackable_states,
}
