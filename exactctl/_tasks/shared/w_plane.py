"""A transfer function in z taken to the w-plane, factor by factor."""

from __future__ import annotations

from ..._algebra.scalar import Scalar
from ..._base.terms import Term, applied, call, literal, mul, sym, term
from ..._kernel.goals.w_plane import Z, in_w, period
from ..._kernel.notation import eq, subs
from ..._kernel.operators.frequency import sides
from ..._kernel.record import Level, Look
from ..derivation import Derivation
from .factor_by_factor import briefly, tidy_factors
from .quantities import short_polynomial


def letters(d: Derivation) -> tuple[Term, Term]:
    """The variable of the plane, and the frequency along its imaginary axis."""
    return sym(d.fresh("w", "v")), sym(d.fresh("nu", "Omega"))


def introduce(d: Derivation, purpose: str) -> None:
    """The sentence that defines the plane, for a `purpose` of bode, lead or lag."""
    w, nu = letters(d)
    d.say("w-plane", about={"purpose": purpose, "w": w, "nu": nu}, look=Look.PARAGRAPH)


def name_in_w(d: Derivation, G: Term, *names: str) -> None:
    """A step that the page leaves out, so that `check` knows a writer's G(w) from G(z) with w for z."""
    w = letters(d)[0]
    spellings = " ".join(f"{name}({w.data})" for name in names)
    d.let(
        applied(f"{names[0]}_w", w),
        in_w(d.question, G, w),
        name="in_w",
        level=Level.HIDDEN,
        spellings=spellings,
    )


def _product(gain: Scalar, pieces: list[tuple[Term, int]]) -> Term:
    top, bottom = ([call("paren", x) ** abs(k) for x, k in pieces if k * way > 0] for way in (1, -1))
    top = top if gain == 1 else [briefly(gain), *top]
    return mul(*top) / mul(*bottom) if bottom else mul(*top)


def transformed(d: Derivation, G: Term) -> tuple[Term, Term]:
    """The step for G in w, and the product of factors that the page gives it as."""
    w = letters(d)[0]
    half = briefly(d[period(d.question) / 2]) * w
    ahead, behind = term(1) + half, term(1) - half
    gain, found = tidy_factors(d, G)
    above, below = sides(d[G], Z.data)
    pieces = []
    for f, times in found:
        factor = literal(f.expression(Z.data))
        image = short_polynomial(d, subs(factor, Z, ahead / behind) * behind**f.degree, w)
        pieces.append((image, times))
    form = _product(gain, [*pieces, (behind, below.degree - above.degree)])
    in_z = _product(gain, [(short_polynomial(d, literal(f.expression(Z.data))), k) for f, k in found])
    about = {"rule": eq(Z, ahead / behind), "behind": behind, "factored": eq(applied("G", Z), in_z)}
    step = d.let(
        applied("G_w", w),
        in_w(d.question, G, w),
        "w-plane-plant",
        name="in_w",
        about=about,
        after=(form,),
        look=Look.VALUE | Look.AS_AFTER,
        marks=1,
        spellings=f"G_w G({w.data})",
    )
    return step, form
