"""The goals where the matrices of a model depend on time. None of them forms a transition matrix."""

from __future__ import annotations

import itertools

from ..._algebra import atoms, linear
from ..._algebra.functions import derivative, substitute
from ..._algebra.matrix import Matrix
from ..._algebra.scalar import ZERO, Scalar
from ..._algebra.signals import equation_order
from ..._algebra.truth import TRUE
from ..._base.errors import Rejected, Undecided
from ..._base.terms import Term, add, call, const, literal, matrix, ref, sym
from ..evaluate import Evaluator
from ..notation import diff, either, eq, eye, gt, ne, provided, rank, same, subs, t
from ..posed import varying
from ..record import Question
from ..values import whole
from .setting import A, B, Claims, Setting, sized

k, X0, HORIZON, TARGET = sym("k"), ref("x0"), ref("horizon"), ref("target")


def from_zero(M: Term, time: Term) -> Term:
    """A square for the time, so that a claim for all real values is one for all times from 0 on."""
    return subs(M, time, time**2)


def without_poles(question: Question, value: Evaluator) -> Claims:
    """The varying data is finite at all times from 0 on."""
    time = sym(question.time)
    for name in varying(question):
        factors = (f for x in question.givens[name] for f, _ in x.denominator.factors()[1])
        for factor in (f for f in factors if time.data in f.symbols):
            claim = ne(from_zero(literal(factor), time), 0)
            if value(claim) != TRUE:
                raise Undecided(
                    f"{name} may have a pole at some {time.data} >= 0; shift the time so that it has none, "
                    "and state the signs of its parameters under 'assume'"
                )
            yield claim


def at_all_times(value: Evaluator, relation: str, M: Term, name: str) -> Term:
    """The claim that M is definite (gt) or semidefinite (ge) from t = 0 on."""
    claim = call(relation, from_zero(M, t), 0)
    if value(claim) != TRUE:
        kind = "definite" if relation == "gt" else "semidefinite"
        raise Undecided(
            f"{name} was not shown to be positive {kind} for all t >= 0; "
            "if it has parameters, state their signs under 'assume'"
        )
    return claim


def _effects(g: Setting) -> tuple[list[Term], Term]:
    """What the input of each step adds to the final state, and the product of A over all steps."""
    later, effects = eye(g.n), []
    for i in reversed(range(whole(g.value(HORIZON)))):
        effects.append(literal(g.value(later * subs(B, k, i))))
        later = literal(g.value(later * subs(A, k, i)))
    return effects[::-1], later


def steer(g: Setting) -> Claims:
    """An input that reaches the target is the least if it is B'p, where p solves the adjoint equation."""
    yield from without_poles(g.question, g.value)
    if g.question.discrete:
        yield from _steer_in_steps(g)
        return
    u, x, p = g["u"], g["x"], g["costate"]
    yield from (sized(x, g.n, 1), same(subs(x, t, 0), X0), same(diff(x, t), A * x + B * u))
    yield from (same(subs(x, t, HORIZON), TARGET), *_adjoint(g, p), same(u, B.T * p))
    yield same(g["energy"], _supplied(p))  # since u'u is the derivative of p'x


def _adjoint(g: Setting, p: Term) -> Claims:
    yield from (sized(p, g.n, 1), same(diff(p, t), -(A.T * p)))


def _supplied(p: Term) -> Term:
    """By how much p'x must change on the way to the target."""
    return subs(p, t, HORIZON).T * TARGET - subs(p, t, 0).T * X0


def _steer_in_steps(g: Setting) -> Claims:
    effects, flow = _effects(g)
    W, gap, reach = add(*(x * x.T for x in effects)), TARGET - flow * X0, matrix([effects])
    if (found := linear.solve(g.value(W), g.value(gap))) is None:
        raise Rejected("the target is out of reach")
    eta = literal(found)
    yield from (same(W * eta, gap), same(g["u"], matrix([[x.T * eta for x in effects]])))
    yield from (same(g["energy"], gap.T * eta), provided(eq(rank(reach), g.count(rank(reach)))))


def no_steering(g: Setting) -> Claims:
    """No input changes p'x, though it would have to change."""
    yield from without_poles(g.question, g.value)
    if g.question.discrete:
        effects, flow = _effects(g)
        yield provided(gt(rank(matrix([[*effects, TARGET - flow * X0]])), rank(matrix([effects]))))
        return
    p = g["costate"]
    yield from (*_adjoint(g, p), same(B.T * p, 0), provided(ne(_supplied(p), 0)))


def _numbers_behind(x: Scalar) -> list[Scalar]:
    """Constants that are all zero just when x is zero at all times."""
    top = x.numerator
    if all(atom.symbols == {"t"} for atom in top.atoms if "t" in atom.symbols):
        return [c for _, c in top.collect(lambda atom: "t" in atom.symbols)]
    found = []  # modes with parameters may coincide, so its derivatives at 0 decide
    for _ in range(equation_order(top, "t")):
        found.append(substitute(top, {"t": ZERO}))
        top = derivative(top, "t")
    return found


def nonzero_in_time(value: Evaluator, M: Matrix, size: int) -> Term:
    """The condition that some minor of this order is not zero at all times."""
    tests = [const("false")]
    choices = (itertools.combinations(range(count), size) for count in M.shape)
    for rows, cols in itertools.product(*choices):
        minor = linear.determinant(M.take(rows, cols))
        tests += [ne(literal(c), 0) for c in _numbers_behind(minor)] if minor else []
        if value(either(*tests)) == TRUE:
            break
    return either(*tests)


def rank_in_time(value: Evaluator, M: Matrix) -> Term:
    """The rank at all but isolated times, by cases in the parameters."""
    cases: list[Term | int] = []
    for size in range(linear.rank(M), 0, -1):
        test = nonzero_in_time(value, M, size)
        if value(test) == TRUE:
            return call("cases", *cases, size, test)
        cases += [size, test]
    return call("cases", *cases, 0, const("true"))


def require_analytic(question: Question) -> None:
    """The rank test in time is exact only for such data."""
    for name in varying(question):
        held = (atom for x in question.givens[name] for atom in x.atoms if "t" in atom.symbols)
        if any(atom.kind not in (atoms.SYMBOL, atoms.EXP) for atom in held):
            raise Undecided(
                f"the rank test needs a smooth {name}, made of powers of t, exponentials, sines and cosines"
            )


def controllability(g: Setting) -> Claims:
    """Over a number of steps, or by the test of Silverman and Meadows."""
    if g.question.discrete:
        yield from without_poles(g.question, g.value)
        W = matrix([_effects(g)[0][::-1]])
        count = rank(W)
    else:
        require_analytic(g.question)
        blocks = [B]
        while len(blocks) < g.n:
            blocks.append(literal(g.value(A * blocks[-1] - diff(blocks[-1], t))))
        W = matrix([blocks])
        count = rank_in_time(g.value, g.value(W))
    yield from (same(g["matrix"], W), same(g["rank"], count), same(g["controllable"], eq(count, g.n)))
