"""Values of a step response: at the times that measure it, and as a table of samples."""

from __future__ import annotations

import math

from ..._algebra.scalar import Scalar, rational
from ..._base.terms import Term, applied, call, literal, ref, term
from ..._kernel.notation import both, gt, is_near, lt, same, subs
from ..._kernel.operators.transients import transient
from ..._values.decimals import rounded
from ..derivation import Derivation

BAND = ref("band")
_COLUMNS = 7  # of a table of samples


def transient_times(G: Term, s: Term) -> tuple[Term, Term, Term, Term]:
    """Of 10%, of 90%, of the peak and of settling."""
    start, end = (call("reaching_time", G, s, term(tenths) / 10) for tenths in (1, 9))
    return start, end, call("peak_time", G, s), call("settling_time", G, s, BAND)


def response_at(d: Derivation, G: Term, final: Term, time: Scalar) -> Scalar:
    """The response at a time."""
    e, rate = transient(d[G], d.s.data)
    level: Scalar = (e.at(time * rate) + 1) * d[final]
    return level


def _rounded(x: Scalar, digits: int) -> Term:
    return literal(x if x.symbols or not x else rounded(x, digits))


def _agrees(sample: Term, value: Term, digits: int) -> Term:
    if value.data.symbols:
        return same(sample, value)
    if not value.data:
        return is_near(sample, value)
    share, slack = sample / value, term(1) / 10**digits
    return both(gt(share, term(1) - slack), lt(share, term(1) + slack))


def show_samples(d: Derivation, G: Term, y: Term, final: Term) -> None:
    """All of them until the response has settled, or if that takes long, those that decide."""
    times = [d[x].integer for x in transient_times(G, d.s) if d[x] is not None]
    steps, digits = list(range(max(times) + 2)), d.question.style.digits
    if len(steps) > 2 * _COLUMNS:
        steps = sorted({k + i for k in times for i in (-1, 0, 1) if k + i >= 0})
    width = math.ceil(len(steps) / math.ceil(len(steps) / _COLUMNS))
    for i in range(0, len(steps), width):
        chosen = steps[i : i + width]
        exact = [response_at(d, G, final, rational(k)) for k in chosen]
        values = [_rounded(x, digits + 1) for x in exact]
        claims = tuple(_agrees(subs(y, d.t, k), x, digits) for k, x in zip(chosen, values))
        rows = [[d.t, *map(term, chosen)], [applied("y", d.t), *values]]
        d.table("" if i else "transient-samples", rows, ((1,), (1,)), claims=claims)
