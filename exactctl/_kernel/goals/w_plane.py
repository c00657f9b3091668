"""The w-plane, w = (2/h)(z - 1)/(z + 1), in which the unit circle is the imaginary axis."""

from __future__ import annotations

from ..._base.terms import Term, call, ref, sym, term
from ..notation import subs
from ..record import Question

Z = sym("z")


def period(question: Question) -> Term:
    """Without a given period, time is counted in samples."""
    return ref("h") if "h" in question.givens else term(1)


def in_w(question: Question, G: Term, w: Term) -> Term:
    """A transfer function in z, as one in w."""
    half = period(question) * w / 2
    return call("lowest_terms", subs(G, Z, (half + 1) / (-half + 1)), w)


def warped(question: Question, frequency: Term) -> Term:
    """The frequency in the w-plane that stands for this one. In continuous time they are the same."""
    if not question.discrete:
        return frequency
    h = period(question)
    return (
        2 * call("tan", frequency * h / 2) / h if "h" in question.givens else 2 * call("tan", frequency / 2)
    )
