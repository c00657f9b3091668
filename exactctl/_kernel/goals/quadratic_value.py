"""The quadratic part of a problem of optimal control, which fixes a quadratic value function."""

from __future__ import annotations

from ..._algebra.scalar import ZERO
from ..._base.terms import Term, call, literal, matrix, ref, sym
from ..notation import entry, provided, same
from ..record import Question
from ..values import INFINITY
from .models import F, Motion, inputs, states, symbols
from .regulators import HORIZON, flows_back
from .riccati import Riccati
from .setting import Claims, Setting, sized


def at_origin(question: Question, x: Term) -> Term:
    names = [*Motion(question).states, *Motion(question).inputs]
    return call("evaluated", x, symbols(names), literal((ZERO,) * len(names)))


def weight(question: Question, given: str, rows: Term, columns: Term) -> Term:
    """Half the second derivatives of a cost at the origin."""
    return at_origin(question, call("jacobian", call("jacobian", ref(given), rows), columns)) / 2


def quadratic_part(question: Question) -> Riccati:
    A, B = (at_origin(question, call("jacobian", call("explicit", F, states), by)) for by in (states, inputs))
    Q, R, N = (weight(question, "cost", *by) for by in ((states, states), (inputs, inputs), (states, inputs)))
    return Riccati(A, B, Q, R, question.discrete, N)


def final_weight(question: Question) -> Term:
    n = question.sizes[0]
    return (
        weight(question, "terminal", states, states) if "terminal" in question.givens else call("zeros", n, n)
    )


def quadratic_form(question: Question, P: Term) -> Term:
    x = matrix(zip(map(sym, Motion(question).states)))
    return entry(x.T * P * x, 0, 0)


def found_value(g: Setting) -> Claims:
    """V = x'Px meets the terms of second order, with a stable loop or with the terminal cost."""
    equation, P = quadratic_part(g.question), g["P"]
    yield from (sized(P, g.n, g.n), same(g["V"], quadratic_form(g.question, P)))
    if g.value(HORIZON) == INFINITY:
        yield from equation.solved_by(g.value, P)
    else:
        yield provided(call("eq", int(g.question.discrete), 0))
        yield from flows_back(g, equation, P, final_weight(g.question))
