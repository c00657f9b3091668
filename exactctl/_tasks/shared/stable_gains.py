"""The gains K > 0 at which a closed loop is stable."""

from __future__ import annotations

import itertools

from ..._algebra.poly import Poly
from ..._algebra.scalar import ONE, ZERO, Scalar, rational
from ..._algebra.signs import is_positive
from ..._algebra.truth import Junction, Truth
from ..._base.terms import Term, call, literal, sym, term
from ..._kernel.goals.sketches import K, open_polynomial
from ..._kernel.notation import both, distinct_roots, either, gt, lt, quotient, same, stable, subs
from ..._kernel.record import Level, Look
from ..derivation import Cell, Derivation
from .factor_by_factor import briefly
from .jury_table import jury_table
from .pole_zero_map import rising, side_of, sign
from .routh_table import routh_table
from .stability_tables import decided

_MOST_ROUTH_DEGREE = 4  # past this, and past 2 in Jury's table, the entries in K fill the page


def stable_gains(d: Derivation, p: Term, D: Term, crossing_gains: Term, edges: list[Scalar]) -> Term:
    """For p = D + K N. Stability can change at the crossing gains, and at the further `edges`."""
    polynomial = Poly.of(d[p], d.s.data)
    is_short = polynomial.degree == 2 if d.discrete else polynomial.degree <= _MOST_ROUTH_DEGREE
    if d.question.decimal and any(x.q is None for x in d[crossing_gains]) and not d.discrete:
        is_short = False  # the table would end in a surd of long decimals
    has_parameters = polynomial.symbols != {K.data}
    is_tabled = has_parameters or (is_short and is_positive(polynomial[polynomial.degree]))
    d.say("locus-stability", about={"tabled": is_tabled}, look=Look.PARAGRAPH)
    formula, in_decimals = stable(p, d.s), None
    if is_tabled:
        d.reserved.add("stable")
        with d.unmarked():
            table = (jury_table if d.discrete else routh_table)(d, p)
            formula = decided(d, p, table, "", level=Level.HIDDEN, look=Look.QUIET)
        d.reserved.remove("stable")
    else:
        spans = _by_intervals(d, p, rising([*d[crossing_gains], *edges]))
        if d.question.decimal and spans and polynomial[polynomial.degree] == 1:
            in_decimals = either(*spans) if len(spans) > 1 else spans[0]
    cancelled = quotient(open_polynomial(d.question), D, d.s)
    if d.s.data in d[cancelled].symbols:
        settles = stable(cancelled, d.s)
        d.say("locus-cancelled", about={"factor": literal(d[cancelled]), "settles": settles})
        formula = both(formula, settles)
        if in_decimals and not d.holds(settles):
            in_decimals = both(in_decimals, literal(d[settles]))
    return d.let(
        None,
        formula,
        "locus-stable",
        name="stable",
        about={
            "range": in_decimals or _with_lower_end(d, d[formula]),
            "edges": None if is_tabled else crossing_gains,
        },
        level=Level.ANSWER,
        look=Look.VERDICT | Look.QUIET | Look.ROUNDED_PART,
        marks=2,
    )


def _with_lower_end(d: Derivation, condition: Truth) -> Term:
    """The interval that the smallest gains lie in is written with its 0 < K."""
    if isinstance(condition, Junction) and not condition.every:
        return either(*(_with_lower_end(d, part) for part in condition.parts))
    is_met = d.holds(either(gt(K, term(1) / 10**30), literal(condition)))
    return both(gt(K, 0), literal(condition)) if is_met else literal(condition)


def _round_between(d: Derivation, low: Scalar, high: Scalar | None) -> Scalar:
    """The first multiple above `low` of the largest power of ten that has one in the interval."""
    step = rational(10) ** d[call("floor", call("log10", literal(high or low or ONE)))].integer
    while True:
        gain: Scalar = (d[call("floor", literal(low / step))] + 1) * step
        if high is None or sign(high - gain) > 0:
            return gain
        step /= 10


def _by_intervals(d: Derivation, p: Term, edges: list[Scalar]) -> list[Term]:
    """At one gain from each interval, the largest real part of a root, or in z the largest modulus.

    Returns the stable intervals.
    """
    size = sym("rho" if d.discrete else "sigma")
    rows: list[list[Cell]] = [[None, K, size]]
    claims, found = [], []
    for low, high in itertools.pairwise([ZERO, *edges, None]):
        assert low is not None
        gain = _round_between(d, low, high)
        there = subs(p, K, literal(gain))
        roots = (x for x in d[distinct_roots(there, d.s)] if side_of(x) >= 0)
        worst = rising(d[call("abs" if d.discrete else "re", literal(x))] for x in roots)[-1]
        claims.append(same(stable(there, d.s), lt(literal(worst), int(d.discrete))))
        span = (
            gt(K, briefly(low))
            if high is None
            else Term("chain", (briefly(low), K, briefly(high)), ("lt",) * 2)
        )
        rows.append([span, briefly(gain), briefly(worst)])
        found += [span] if d.holds(stable(there, d.s)) else []
    d.table("locus-intervals", rows, ((1,), (1,)), claims=tuple(claims), about={"size": size})
    return found
