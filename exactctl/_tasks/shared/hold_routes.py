"""Two more ways to the input matrix behind a hold: one exponential of a block matrix, or the inverse of A."""

from __future__ import annotations

from ..._base.terms import Term, call, matrix, ref
from ..._kernel.notation import I, block, exp, subs, t
from ..._kernel.record import Level, Look
from ..derivation import Answers, Derivation
from .arithmetic import inverse
from .flow import EXPONENTIAL
from .matrix_exponential import exponential, speak_of

A, B, h = map(ref, "ABh")


def by_block(d: Derivation) -> Answers:
    """The held input is one more state, which does not move."""
    n, m = d.n, d.m
    whole = matrix([[A, B], [call("zeros", m, n), call("zeros", m, m)]])
    M = d.let(d.fresh("M", "F"), whole, "hold-block", look=Look.VALUE, cuts=((n,), (n,)), marks=1)
    first = len(d.steps)
    Phi = exponential(d, M)
    speak_of(d.steps[first:], M, EXPONENTIAL)
    E = d.let(exp(M * h), subs(Phi, t, h), "discretize-flow", look=Look.VALUE, cuts=((n,), (n,)), marks=1)
    answers = {
        "A": d.let("A_d", block(E, 0, n, 0, n), "hold-blocks", look=Look.VALUE, marks=2, spellings="F Phi"),
        "B": d.let("B_d", block(E, 0, n, n, n + m), look=Look.VALUE, marks=2, spellings="Gamma"),
    }
    d.box(*answers.values())
    return answers


def by_inverse(d: Derivation, flow: Term) -> Term:
    """B_d from A_d, for an invertible A."""
    d.say("hold-inverse")
    return d.let(
        "B_d",
        inverse(d, A) * (flow - (I if d.n > 1 else 1)) * B,
        "hold-product",
        level=Level.ANSWER,
        look=Look.BOX,
        marks=2,
        spellings="Gamma",
        slips={"not-integrated": flow * B, "euler": h * B},
    )
