"""The signal of a Laplace or z transform, with its initial and final values."""

from __future__ import annotations

import math
from functools import partial

from ..._algebra.functions import has_steps, sqrt
from ..._algebra.matrix import Matrix
from ..._algebra.poly import Poly
from ..._algebra.scalar import ONE, ZERO, Scalar, symbol, total
from ..._algebra.spectrum import irreducible_factors, spectrum
from ..._algebra.transforms import delayed_parts, pole_polynomial, ratio, without_impulses
from ..._algebra.truth import FALSE, Cases
from ..._base.errors import Undecided
from ..._base.terms import Term, add, applied, call, const, literal, matrix, ref, term, word
from ..._kernel.goals.transforms import final_values
from ..._kernel.notation import entry, exp, same, stable, subs
from ..._kernel.record import Level, Look
from ..._kernel.values import scalar
from ..._values.minus_signs import scaled as times
from ..._values.names import has_named
from ..derivation import Answers, Derivation, Unanswerable
from ..shared.delayed_transforms import (
    delayed_inverse,
    has_delays,
    impulses_of,
    inverse_operator,
    is_direct,
    transformed_back,
)
from ..shared.partial_fractions import round_if_untidy
from ..shared.sample_delay import delay_steps, shift_back

INFINITY = const("oo")


def solve(d: Derivation) -> Answers:
    given: Matrix = d[ref("F")]
    if d.discrete and any(above.degree > below.degree for above, below in (ratio(x, "z") for x in given)):
        raise Unanswerable(
            "F", "F is improper, so its sequence would start before k = 0; it has no one-sided inverse"
        )
    proper = given if d.discrete else given.map(lambda x: without_impulses(x, "s"))
    if given.shape != (1, 1):
        answers = _entry_by_entry(d, proper)
    elif steps := _steps_to_shift(d, given[0, 0]):
        answers = _by_shifting(d, steps)
    else:
        answers = _single(d, proper[0, 0])
    d.figure("signal", {"f": answers["f"]})
    return answers


def _single(d: Derivation, proper: Scalar) -> Answers:
    F = d.let("F(s)", entry(ref("F"), 0, 0), name="transform", level=Level.HIDDEN)
    if _has_real_surds(d, d[F]):
        d.steps[-1].look |= Look.DECIMAL_PART
    round_if_untidy(d, d[F])
    is_delayed = not d.discrete and has_delays(d[F])
    if not is_delayed and _loses_a_factor(d, d[F]):
        d.aside("inverse-cancelled", same(F, literal(d[F])), look=Look.CLAIMS)
    elif d.discrete and _is_in_delays(d):
        d.aside("inverse-positive-powers", same(F, literal(d[F])), look=Look.CLAIMS)
    formula, slips = delayed_inverse(d, F, d.fresh("f_1", "g_1")[0])
    look = Look.NO_NUMBERS if is_delayed else Look.VALUE
    if signed := _with_signs_kept(d, formula):
        look |= Look.AS_AFTER | Look.KEEP_ZEROS
    f = d.let(
        applied("f", d.t),
        formula,
        "inverse-shifted" if is_delayed else "inverse-result",
        name="f",
        after=(signed,) if signed else (),
        about={"direct": is_direct(d)}
        | ({"sine": _as_sine(d, d[F]), "ramp": _as_ramp(d, d[F])} if is_direct(d) else {}),
        level=Level.ANSWER,
        look=Look.BOX | look | (Look.DECIMALS if has_named([d[formula]]) else Look.PLAIN),
        marks=2,
        slips=slips,
    )
    if proper != d[F]:
        _with_impulses(d, F, f, signed or literal(d[f]))
    return {"f": f, "initial_value": _initial(d, F, proper, f), "final_value": _final(d, F)}


def _steps_to_shift(d: Derivation, F: Scalar) -> int:
    """A polynomial in 1/z is read off as it stands."""
    steps = 0 if d.question.keeps_released_steps else delay_steps(d, F, for_table=True)
    return steps if steps and any(ratio(F, "z")[1].coefficients[:-1]) else 0


def _by_shifting(d: Derivation, steps: int) -> Answers:
    F = d.let("F(s)", entry(ref("F"), 0, 0), name="transform", level=Level.HIDDEN)
    early = d.let("F_0(s)", d.s**steps * F, "inverse-late", about={"steps": steps}, look=Look.VALUE)
    round_if_untidy(d, d[early])
    formula = transformed_back(d, early)
    look = Look.BOX | Look.VALUE | (Look.DECIMALS if has_named([d[formula]]) else Look.PLAIN)
    about = {"direct": is_direct(d)}
    first = d.let(
        applied("f_0", d.t), formula, "inverse-result", about=about, level=Level.ANSWER, look=look, marks=2
    )
    f = d.let(applied("f", d.t), call("iztrans", F, d.s, d.t), name="f", level=Level.HIDDEN)
    shift_back(d, f, first, steps, level=Level.ANSWER, look=Look.VERDICT, letter="f")
    return {"f": f, "initial_value": _initial(d, F, d[F], f), "final_value": _final(d, F)}


def _with_impulses(d: Derivation, F: Term, f: Term, signal: Term) -> None:
    """The answer f leaves the impulses out, so the whole signal is written after it."""
    impulses = impulses_of(d, d[F])
    whole = add(impulses, signal) if impulses and d[signal] else impulses
    d.aside("inverse-with-impulses", about={"whole": whole, "f": f}, level=Level.ANSWER, look=Look.VERDICT)


def _with_signs_kept(d: Derivation, formula: Term) -> Term | None:
    """The sum of delayed signals, with the minus of each that is subtracted still in front of it."""
    pieces = formula.args if formula.op == "add" else (formula,)
    late = [x for x in pieces if x.op == "neg" and has_steps(d[x])]
    if not late or has_named([d[formula]]):
        return None
    return add(*(-literal(-d[x]) if x in late else literal(d[x]) for x in pieces))


def _has_real_surds(d: Derivation, F: Scalar) -> bool:
    """Whether a real pole is a surd, such as (√5 - 3)/2, for which a course takes decimals."""
    if F.symbols != {"s"} or d.question.style.numbers == "exact":
        return False
    factors = (f for f, _ in irreducible_factors(pole_polynomial(F, "s")) if f.degree == 2 and f[1])
    return any(not spectrum(f)[0].side for f in factors)


def _loses_a_factor(d: Derivation, F: Scalar) -> bool:
    """Whether it was typed as a ratio of polynomials that share one."""
    typed = d.question.typed.get("F")
    if not F or not typed or typed.op != "div":
        return False
    above, below = (scalar(d[x]) for x in typed.args)
    if d.s.data in above.denominator.symbols | below.denominator.symbols or any(
        map(has_delays, (above, below))
    ):
        return False
    return ratio(below, d.s.data)[0].degree > ratio(F, d.s.data)[1].degree


def _is_in_delays(d: Derivation) -> bool:
    """Whether it was typed as a fraction with powers of 1/z below the line."""
    typed = d.question.typed.get("F")
    if not typed or typed.op != "div":
        return False
    return any(x.op == "pow" and x.args[0] == d.s and x.args[1].op == "neg" for x in typed.args[1].walk())


def _as_ramp(d: Derivation, F: Scalar) -> tuple[Term, Term] | None:
    """The pole a, and the factor before the table's a z/(z - a)^2."""
    if not d.discrete or F.symbols != {"z"}:
        return None
    below = ratio(F, "z")[1].monic()
    pole, z = -below[1] / 2, symbol("z")
    if below.degree != 2 or not pole or (factor := F * (z - pole) ** 2 / (pole * z)).symbols or factor == 1:
        return None
    return literal(pole), literal(factor)


def _as_sine(d: Derivation, F: Scalar) -> tuple[Term, ...] | None:
    """For a number over (s + a)^2 + ω^2: ω, the factor before the table's fraction, and a unless it is 0."""
    if d.discrete or F.symbols != {"s"} or has_delays(F):
        return None
    above, below = ratio(F, "s")
    if above.degree or below.degree != 2:
        return None
    height, p = above[0] / below[2], below.monic()
    square = p[0] - p[1] ** 2 / 4
    if square.q is None or square.q <= 0 or height == sqrt(square):
        return None
    omega = literal(sqrt(square))
    factor = literal(height) / omega if square != 1 else literal(height)
    return (omega, factor, literal(p[1] / 2)) if p[1] else (omega, factor)


def _initial(d: Derivation, F: Term, proper: Scalar, f: Term) -> Term:
    """A delayed term has not yet started, and the theorem does not see past an impulse."""
    early = delayed_parts(proper, d.s.data).get(ZERO, ZERO)
    counted = F if early == d[F] else literal(early)
    formula = call("limit", counted if d.discrete else d.s * counted, d.s, INFINITY)
    product = early * d[d.s]
    is_worked = not d.discrete and "s" in product.symbols
    before = (call("limit", literal(product), d.s, INFINITY),) if is_worked else ()
    return d.let(
        applied("f", 0),
        formula,
        "inverse-initial",
        name="initial_value",
        before=before,
        written=None if d.discrete else applied("f", call("pow", 0, word("+"))),
        claims=lambda start: [same(start, subs(f, d.t, 0))],
        about={"struck": proper != d[F], "delayed": early != proper, "idle": not early and bool(d[F])},
        level=Level.ANSWER,
        look=Look.BOX | Look.PARAGRAPH | (Look.NO_NUMBERS | Look.ALWAYS_BEFORE if early else Look.VALUE),
        marks=1,
        spellings="f0",
    )


def _final(d: Derivation, F: Term) -> Term:
    """The hypothesis of the theorem is tested on the poles that are left once one at rest is taken out."""
    s, point = d.s, ONE if d.discrete else ZERO
    poles = pole_polynomial(d[F], s.data)
    is_cancelled = poles.degree < Poly.of(d[F].denominator, s.data).degree
    if poles.degree and not poles(point):
        poles //= Poly.from_roots([point])
    formula, scaled = call("final_value", F, s), (s - 1 if d.discrete else s) * F
    value, limit = d[formula], call("limit", scaled, s, literal(point))
    about = {"scaled": scaled, "cancelled": is_cancelled, "poles": None, "cases": isinstance(value, Cases)}
    if poles.degree:
        below = literal(poles.expression(s.data))
        about |= {"below": below, "condition": stable(below, s)}
        if not poles.symbols or all(f.degree <= 2 for f, _ in irreducible_factors(poles)):
            about["poles"] = d.let(None, call("distinct_roots", below, s), name="poles", level=Level.HIDDEN)
    about |= {"free": not poles.degree, "fails": value is None}
    d.say("inverse-hypothesis", about=about, look=Look.PARAGRAPH, marks=1)
    if value is None:
        grows = not poles(point) or (not poles.symbols and d.count(call("unstable_roots", below, s)) > 0)
        about = {"grows": grows, "general": bool(poles.symbols), "resonant": _is_resonant(d, poles)}
        final = d.let(None, formula, name="final_value", level=Level.HIDDEN)
        d.say(
            "inverse-no-final", about=about | {"final": final}, level=Level.ANSWER, look=Look.VERDICT, marks=1
        )
        return final
    forms = [] if isinstance(value, Cases) else [_by_delays(d, d[scaled]), *_by_series(d, d[scaled])]
    if forms and d.discrete and d[F] and _is_regular(d, F, point):
        forms = [(s - 1) * literal(d[F])]  # multiplied out, it would hide the factor that vanishes
    return d.let(
        applied("f", INFINITY),
        formula if isinstance(value, Cases) else limit,
        "inverse-final",
        name="final_value",
        before=tuple(call("limit", x, s, literal(point)) for x in forms),
        about={"cases": isinstance(value, Cases), "series": len(forms) > 1},
        level=Level.ANSWER,
        look=Look.BOX | (Look.VALUE if isinstance(value, Cases) else Look.NO_NUMBERS | Look.ALWAYS_BEFORE),
        marks=1,
        spellings="fss finf",
        slips={"final-at-pole": subs(F, s, literal(point))} if _is_regular(d, F, point) else {},
    )


def _is_resonant(d: Derivation, poles: Poly) -> bool:
    """Whether a pole that is not stable is repeated."""
    repeated = (f.expression(d.s.data) for f, count in irreducible_factors(poles) if count > 1)
    return any(d[stable(literal(f), d.s)] == FALSE for f in repeated)


def _by_delays(d: Derivation, F: Scalar) -> Term:
    """With the delays outside the ratios of polynomials, and a ratio that they all share taken out."""
    if d.discrete or not has_delays(F):
        return literal(F)
    parts = delayed_parts(F, "s")
    first = next(iter(parts.values()))
    is_shared = len(parts) > 1 and all("s" not in (x / first).symbols for x in parts.values())
    common = first if is_shared else ONE
    pieces = [
        times(_signed(x / common), *([exp(literal(-delay * symbol("s")))] if delay else []))
        for delay, x in parts.items()
    ]
    return times(_signed(common), add(*pieces))


def _by_series(d: Derivation, F: Scalar) -> list[Term]:
    """Where the limit at 0 has the form 0/0: F with the first terms of its series for each delay."""
    if d.discrete or not has_delays(F):
        return []
    parts, s = delayed_parts(F, "s"), symbol("s")
    order = max(next(i for i, c in enumerate(ratio(x, "s")[1].coefficients) if c) for x in parts.values())
    if not order:
        return []

    def up_to(n: int) -> Scalar:
        return total(x * (-T * s) ** i / math.factorial(i) for T, x in parts.items() for i in range(n + 1))

    return [literal(up_to(order) or up_to(order + 1))]


def _signed(x: Scalar) -> Term:
    if x.content() < 0:
        return -_signed(-x)
    return term(1) if x == 1 else literal(x)


def _is_regular(d: Derivation, F: Term, point: Scalar) -> bool:
    return bool(Poly.of(d[F].denominator, d.s.data)(point))


def _entry_by_entry(d: Derivation, proper: Matrix) -> Answers:
    given: Matrix = d[ref("F")]
    d.say("entry-by-entry")
    for i in range(given.rows):
        for j in (j for j in range(given.cols) if given[i, j]):
            spot = f"{i + 1}{j + 1}"
            F = d.let(
                f"F_{spot}(s)", entry(ref("F"), i, j), "inverse-entry", look=Look.VALUE | Look.PARAGRAPH
            )
            formula, slips = delayed_inverse(d, F, d.fresh("g_1", "w_1")[0])
            d.let(
                applied(f"f_{spot}", d.t),
                formula,
                "inverse-result",
                about={"direct": is_direct(d)},
                look=Look.VALUE,
                marks=1,
                slips=slips,
            )
    boxed = partial(d.let, level=Level.ANSWER, look=Look.BOX | Look.VALUE, marks=1)
    f = boxed(
        applied("f", d.t), call(inverse_operator(d), literal(proper), d.s, d.t), "inverse-together", name="f"
    )
    start = boxed(applied("f", 0), subs(f, d.t, 0), "inverse-starts", name="initial_value")
    limits = final_values(ref("F"), given.shape, d.s)
    if any(d[x] is None for row in limits for x in row):
        final = d.let(None, const("none"), name="final_value", level=Level.HIDDEN)
        d.say("inverse-unsettled", about={"final": final}, level=Level.ANSWER, look=Look.VERDICT, marks=1)
    elif any(isinstance(d[x], Cases) for row in limits for x in row):
        raise Undecided("whether every entry settles depends on the parameters; say more under 'assume'")
    else:
        final = boxed(applied("f", INFINITY), matrix(limits), "inverse-settled", name="final_value")
    return {"f": f, "initial_value": start, "final_value": final}
