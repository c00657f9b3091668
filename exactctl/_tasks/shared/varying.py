"""What the derivations for time-varying models share: values at a time, transitions and integrals."""

from __future__ import annotations

from typing import NamedTuple

from ..._base.errors import MathError, Undecided
from ..._base.terms import Term, applied, literal, ref, sym, term
from ..._kernel.goals.varying import without_poles
from ..._kernel.notation import diff, same, subs, tau
from ..._kernel.posed import option_of, varying
from ..._kernel.record import Level, Look
from ..._search.primitives import primitive
from ..derivation import Derivation, Unanswerable
from .flow import Flow
from .matrix_exponential import exponential
from .transition_matrix import scalar_transition, transition_matrix

A = ref("A")


def require_finite(d: Derivation) -> None:
    if claims := list(without_poles(d.question, d.evaluate)):
        d.aside("", *claims, level=Level.HIDDEN)


def given_at(d: Derivation, name: str, time: Term | int) -> Term:
    """A given at another time, written as B(tau) is. A constant one keeps its name."""
    if name not in varying(d.question) or time == d.t:
        return ref(name)
    option = option_of(d.question, name)
    assert option
    return d.let(applied(option.symbol or name, time), subs(ref(name), d.t, time), level=Level.HIDDEN)


class Transition(NamedTuple):
    """Phi(t, tau), or for a constant A the flow in the time that has passed."""

    d: Derivation
    Phi: Term
    is_constant: bool

    def __call__(self, later: Term, earlier: Term | int = 0) -> Term:
        d, flow = self.d, Flow(self.d.discrete)
        if not self.is_constant:
            spare = sym(d.fresh("zeta"))
            formula = subs(subs(subs(self.Phi, tau, spare), d.t, later), spare, earlier)
            return d.let(applied("Phi", later, earlier), formula, level=Level.HIDDEN)
        age = later - earlier if earlier else later
        if age == d.t:
            return self.Phi
        written = flow.of(A, age) if d[age].symbols or d.discrete else Term("exp", (age * A,))
        return d.let(written, subs(self.Phi, d.t, age), level=Level.HIDDEN)


def transition(d: Derivation) -> Transition:
    """With its working, unless an earlier part has that."""
    if "A" not in varying(d.question):
        return Transition(d, exponential(d, A, Flow(d.discrete)), True)
    first, source = len(d.steps), d.source("transition", A)
    Phi = transition_within(d, A)
    d.steps[-1].symbol = applied("Phi", d.t, tau)
    for step in d.steps[first:] if source else ():
        step.recalled, step.marks, step.level = source, 0, Level.HIDDEN
    d.steps[-1].level = Level.BRIEF
    d.share("transition", A)
    return Transition(d, Phi, False)


def transition_within(d: Derivation, M: Term) -> Term:
    """The transition matrix of M as a step on the way, and no answer."""
    for name, value in d.question.givens.items():
        if tau.data in getattr(value, "symbols", ()):
            raise Unanswerable(name, f"{name} holds tau, the start of the transition matrix; rename it")
    Phi = scalar_transition(d, M) if d[M].rows == 1 and not d.discrete else transition_matrix(d, M)
    d.steps[-1].level, d.steps[-1].look = Level.BRIEF, d.steps[-1].look & ~Look.BOX
    return Phi


def antiderivative(
    d: Derivation, integrand: Term, variable: Term, level: Level = Level.BRIEF, letter: str = "F"
) -> Term:
    """The step for one, which may hold logarithms and arctangents."""
    try:
        found = d[integrand].map(lambda x: primitive(x, variable.data))
    except MathError:
        raise Undecided("this needs an integral with no elementary form that is known") from None
    return d.choose(
        applied(d.fresh(letter), variable),
        found,
        lambda F: [same(diff(F, variable), integrand)],
        "accumulate-antiderivative",
        name="antiderivative",
        about={"dummy": variable, "several": found.shape != (1, 1)},
        level=level,
    )


def between_limits(d: Derivation, F: Term, variable: Term, end: Term, letter: str = "F") -> Term:
    """The formula F(end) - F(0)."""
    letter = d.fresh(letter)
    high, low = (d.let(applied(letter, x), subs(F, variable, x), level=Level.HIDDEN) for x in (end, term(0)))
    return high - low


def final_time(d: Derivation) -> Term:
    return literal(d[ref("horizon")])
