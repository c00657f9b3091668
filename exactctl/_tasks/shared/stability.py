"""Whether a polynomial is stable: by its roots, or by the table of Routh or Jury."""

from __future__ import annotations

from typing import Any

from ..._algebra.crossings import affine_in_gain
from ..._algebra.functions import imaginary_part, real_part
from ..._algebra.poly import Poly
from ..._algebra.scalar import Scalar
from ..._algebra.stability import real_factors, suits_crossings
from ..._base.terms import Term, call, literal, sym, term
from ..._kernel.notation import gt, roots, same, stable, subs
from ..._kernel.record import Level, Look
from ..derivation import Derivation
from .eigenvalues import has_plain_roots
from .factor_by_factor import briefly
from .jury_table import jury_table
from .routh_table import routh_table
from .stability_tables import decided

_MOST_JURY_ROWS = 4  # of a table with a gain in it


def _has_long_table(d: Derivation, p: Poly) -> bool:
    """In Jury's table a gain doubles its degree with each row."""
    is_long = suits_crossings(p) or (d.discrete and p.degree > _MOST_JURY_ROWS and bool(affine_in_gain(p)))
    return is_long and not d.question.keeps_released_steps


def decide_stability(
    d: Derivation,
    p: Term,
    key: str = "polynomial-stable",
    *,
    level: Level = Level.BRIEF,
    look: Look = Look.QUIET,
    in_decimals: bool = False,
) -> Term:
    """The step, named `stable`, that holds the condition for every root of p to be stable.

    The working is by the roots where they are plain, else by the table of Routh or Jury. `key`, `level`
    and `look` are those of the last step, whose sentence states the condition. `in_decimals` says that
    the part writes decimals whatever its data.
    """
    if _has_long_table(d, Poly.of(d[p], d.s.data)):
        d.aside("polynomial-crossings", about={"gain": sym(min(d[p].symbols - {d.s.data}))})
        return d.let(None, stable(p, d.s), key, name="stable", level=level, look=look, marks=1)
    if not has_plain_roots(d, p):
        return decided(d, p, (jury_table if d.discrete else routh_table)(d, p), key, level=level, look=look)
    found, about = d[roots(p, d.s)], {}
    if found:
        is_mixed = (in_decimals or d.question.decimal) and _would_mix(d, found)
        d.say("polynomial-roots", about={"roots": roots(p, d.s), "mixed": is_mixed})
        root_sizes(d, p, d.s)
    if isinstance(found, tuple) and len(found) == 1:
        root = literal(found[0])
        about["bound"] = call("lt", call("bars", root), 1) if d.discrete else call("lt", root, 0)
    return d.let(None, stable(p, d.s), key, name="stable", about=about, level=level, look=look, marks=1)


def _would_mix(d: Derivation, found: tuple[Scalar, ...]) -> bool:
    """Whether a root would have a decimal beside a surd, as in -0.5 ± j√3/2."""
    if d.discrete or not isinstance(found, tuple):
        return False
    parts = [(real_part(x), imaginary_part(x)) for x in found if not x.symbols]
    return any(a.q is not None and a.integer is None and b.q is None for a, b in parts)


def stability_verdict(d: Derivation, p: Term, key: str) -> Term:
    """The answer `stable`, which alone is marked, after the roots or the table that it rests on."""
    with d.unmarked():
        verdict = decide_stability(d, p, key, level=Level.ANSWER, look=Look.VERDICT | Look.QUIET)
    d.step_of(verdict).marks = 1
    return verdict


def root_sizes(d: Derivation, p: Term, root: Term) -> None:
    """In discrete time, the sizes of the roots of each quadratic factor, which its surds do not show."""
    if not d.discrete or d[p].symbols != {d.s.data}:
        return
    found = [f.monic() for f, _ in real_factors(Poly.of(d[p], d.s.data))]
    for f in found:
        if f.degree != 2 or not f[1]:
            continue
        factor, modulus = literal(f.expression(d.s.data)), call("abs", root)
        about: dict[str, Any] = {"factor": factor, "alone": len(found) == 1}
        if d.holds(gt(literal(f[1] ** 2 - f[0] * 4), 0)):
            pair = [briefly(x) for x in d[roots(factor, d.s)]]
            about["roots"] = roots(p, d.s)
            about["pair"] = [call("eq", root, x) for x in pair]
            d.aside("root-decimals", *(same(subs(factor, d.s, x), 0) for x in pair), about=about)
        else:
            size = briefly(d[call("sqrt", literal(f[0]))])
            about |= {"square": call("eq", modulus**2, literal(f[0])), "size": call("eq", modulus, size)}
            d.aside("root-size", same(size**2, subs(factor, d.s, term(0))), about=about)
