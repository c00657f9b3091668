"""Nyquist's criterion, Z = N + P: the unstable poles of the open loop, and what the turns make of them."""

from __future__ import annotations

import math

from ..._algebra.band import Band
from ..._algebra.functions import approximate
from ..._algebra.poly import Poly
from ..._algebra.scalar import ZERO, Scalar, symbol
from ..._algebra.signs import linear_in, signs
from ..._algebra.truth import FALSE, TRUE, Cases, Junction, Truth, all_of, any_of, exclusive, negation
from ..._base.terms import Term, call, literal, term
from ..._kernel.goals.readings import Plot
from ..._kernel.notation import both, roots, same, stable
from ..._kernel.record import Level, Look
from ..._kernel.values import symbols_in
from ..._search.contour import places
from ..._values.names import has_named
from ..derivation import About, Answers, Derivation
from .arithmetic import in_factors
from .eigenvalues import has_plain_roots
from .factor_by_factor import briefly


def _lower_end(where: Truth) -> float:
    """Where a condition on one gain begins to hold, near enough to put cases in order."""
    if isinstance(where, Junction):
        return (max if where.every else min)(map(_lower_end, where.parts), default=-math.inf)
    line = linear_in(where.poly, symbol(min(where.poly.symbols)).atoms[0])
    if not line or line[0].symbols or line[1].symbols or -min(signs(line[1])) in where.allowed:
        return -math.inf
    return float(approximate(-line[0] / line[1]).real)


def _along_the_gain(value: Cases) -> tuple[Term, ...]:
    """The cases of a count by rising gain, and last the gains at which it has no value."""
    if len(symbols_in(value)) != 1:
        return ()
    cases = sorted(exclusive(value), key=lambda case: (case[1] is None, _lower_end(case[0])))
    cases.append((TRUE, None) if cases[-1][1] is None else (TRUE, cases.pop()[1]))
    return (call("cases", *(literal(x) for where, number in cases for x in (number, where))),)


def count(
    d: Derivation, name: str, formula: Term, key: str, about: About, slips: dict[str, Term], marks: int = 1
) -> Term:
    """One of P, N and Z. They are answers of `nyquist`, and working elsewhere."""
    is_asked, value = d.question.task == "nyquist", d[formula]
    look = Look.PLAIN if isinstance(value, Scalar) else Look.VALUE
    if value is None:
        look = Look.QUIET
    elif is_asked:
        look |= Look.BOX
    after = _along_the_gain(value) if isinstance(value, Cases) else ()
    return d.let(
        d.fresh(name, f"{name}_0"),
        formula,
        key,
        about={"exists": value is not None, "varies": isinstance(value, Cases), **about},
        level=Level.ANSWER if is_asked else Level.BRIEF,
        look=look | (Look.AS_AFTER if after else Look.PLAIN),
        after=after,
        marks=0 if value is None else marks,
        spellings=name,
        slips={kind: x for kind, x in slips.items() if d[x] != value},
    )


def poles_of(d: Derivation, p: Term) -> About:
    """For a sentence: the roots of p, and their decimals if they have no closed form."""
    found = roots(p, d.s)
    return {"poles": found, "rough": [briefly(x) for x in d[found]] if has_named(d[found]) else []}


def unstable_poles(d: Derivation) -> Term:
    """P, with the contour that it is counted in."""
    formula, s = Plot(d.question).loop.open_polynomial, d.s
    is_matrix = d.question.task == "nyquist" and d.has("G") and min(d.m, d.p) > 1
    key = "nyquist-pole-polynomial" if is_matrix else "loop-open-polynomial"
    a = d.let("a(s)", formula, key, after=in_factors(d, d[formula]), look=Look.VALUE)
    band, p = Band(d.discrete), Poly.of(d[a], s.data)
    is_indented = not p(band.start) or bool(places(band, band.power(p)))
    is_listed = p.degree > 0 and (not p.symbols or has_plain_roots(d, a))
    found, slips = call("unstable_poles", a, s), {}
    if is_indented and not p.symbols:
        slips["boundary-poles-counted"] = found + call("boundary_roots", a, s)
    d.say("nyquist-contour", about={"indented": is_indented})
    about = {"poles": None, **(poles_of(d, a) if is_listed else {}), "number": d.count(found)}
    return count(d, "P", found, "nyquist-unstable-poles", about, slips)


def verdict(d: Derivation, formula: Term, about: About) -> Term:
    """The step for whether the loop is stable, which a cancelled pole on the boundary can also deny."""
    plot, is_asked = Plot(d.question), d.question.task == "nyquist"
    return d.let(
        None,
        formula,
        "nyquist-verdict",
        name="stable" if is_asked else "internally_stable",
        about={"hidden": d[stable(plot.hidden, d.s)] != TRUE, **about},
        level=Level.ANSWER if is_asked else Level.BRIEF,
        look=Look.QUIET | (Look.VERDICT if is_asked else Look.PLAIN),
        marks=1,
    )


def _left_on_the_boundary(d: Derivation, Z: Term, is_stable: Term) -> None:
    """Name the gains at which Z = 0 and yet the loop is not stable."""
    none_beyond = any_of(where for where, number in exclusive(d[Z]) if number == ZERO)
    if (where := all_of([none_beyond, negation(d[is_stable])])) != FALSE:
        d.aside("nyquist-pole-stays", about={"where": literal(where)})


def conclusion(d: Derivation, P: Term, N: Term) -> Answers:
    plot = Plot(d.question)
    if isinstance(d[N], Scalar):
        Z = count(d, "Z", N + P, "nyquist-sum", {}, {"turns-subtracted": P - N})
        formula = call("eq", Z, 0)
        if not d.holds(settles := stable(literal(d[plot.hidden]), d.s)):
            formula = both(formula, settles)
    else:
        Z = count(d, "Z", call("count_plus", N, P), "nyquist-sum", {}, {})
        formula = plot.verdict(d.evaluate)
    if varies := isinstance(d[Z], Cases):
        _left_on_the_boundary(d, Z, formula)
    about = {"Z": Z, "counted": d[Z] is not None, "vanishes": d.holds(same(Z, term(0))), "varies": varies}
    return {"P": P, "N": N, "Z": Z, "stable": verdict(d, formula, about)}
