"""A loop under unit negative feedback: its sensitivities, its internal stability and its steady errors."""

from __future__ import annotations

from ..._algebra.poly import Poly
from ..._algebra.scalar import ONE, Scalar, rational
from ..._algebra.truth import FALSE, generic
from ..._base.terms import Term, call, const, literal, term
from ..._kernel.goals.loops import steady_errors
from ..._kernel.notation import I, inv
from ..._kernel.operators.frequency import sides
from ..._kernel.record import Level, Look
from ..derivation import Answers, Derivation
from ..shared.arithmetic import terminates
from ..shared.factor_by_factor import briefly, whole_sides
from ..shared.unity_feedback import closed_loop, is_single, loop_of, sensitivity

_LARGEST_BELOW = 100  # denominator of a fraction among decimal data


def _sides(d: Derivation, L: Term) -> tuple[Scalar, Scalar]:
    """Its numerator and denominator. Decimal data leave no letters below the line in either."""
    above, below = (p.expression(d.s.data) for p in whole_sides(d, L))
    if not d.question.decimal or not above.denominator.symbols | below.denominator.symbols:
        return above, below
    lowest = next(c for c in Poly.of(d[L].denominator, d.s.data).coefficients if c)
    return d[L].numerator / rational(lowest.content()), d[L].denominator / rational(lowest.content())


def _cleared(d: Derivation, L: Term) -> tuple[tuple[Term, ...], tuple[Term, ...]]:
    """S and T of one channel, multiplied above and below by the denominator of L."""
    if not is_single(d, L) or not d[L] or d[L].denominator == 1:
        return (), ()
    above, below = map(literal, _sides(d, L))
    whole = below + above
    return (below / whole,), (above / whole,)


def _quotient(above: Scalar, below: Scalar) -> Term:
    """With the sign of a negative number in front."""
    if above.q is not None and above.q < 0:
        return -(literal(-above) / literal(below))
    return literal(above) / literal(below)


def _is_untidy(x: Scalar) -> bool:
    return not x.symbols and (x.q is None or (x.q.q > _LARGEST_BELOW and not terminates(x)))


def _lead_of_sensitivity(d: Derivation, L: Term) -> Scalar:
    """The term that leads the denominator of S in the working, for decimal data in s; or else 1."""
    if d.discrete or not d.question.decimal or not _cleared(d, L)[0]:
        return ONE
    above, below = _sides(d, L)
    whole = Poly.of(above + below, d.s.data)
    return lead if above + below and (lead := whole[whole.degree]).size == 1 else ONE


def _final_value(d: Derivation, L: Term, S: Term, kind: str, error: Term) -> tuple[Term, ...]:
    """A steady error as a limit, and with the numbers put in."""
    s, point = d.s, int(d.discrete)
    if not is_single(d, S) or (kind == "step" and generic(d[error]) is None):
        return ()
    transform = S if kind == "step" else S / (s - point if point else s)
    pair, written, lead = whole_sides(d, transform), literal(d[transform]), _lead_of_sensitivity(d, L)
    if d.question.decimal and (len(d[transform].symbols) > 1 or lead != 1):
        top, bottom = (p.scaled(lead) for p in sides(d[transform], s.data))
        pair = (top, bottom) if lead != 1 else pair
        written = literal(top.expression(s.data)) / literal(bottom.expression(s.data))
    above, below = (p(d[term(point)]) for p in pair)
    limits = call("limit", transform, s, point), call("limit", written, s, point)
    numbers = (_quotient(above, below),) if below and below != 1 else ()
    if numbers and d.question.decimal and any(map(_is_untidy, (above, below))):
        numbers = (briefly(above) / briefly(below),)
    return (*(limits[:1] if kind == "step" else limits), *numbers)


def solve(d: Derivation) -> Answers:
    L, s, point = d.call(loop_of), d.s, int(d.discrete)
    single = is_single(d, L)
    inverse = sensitivity(d, L)
    positive = term(1) / (term(1) - L) if single else inv(I - L)
    cleared_S, cleared_T = _cleared(d, L)
    # Decimal data would otherwise leave the scale of the working.
    as_cleared = (
        bool(cleared_S) and d.question.decimal and (len(d[L].symbols) > 1 or _lead_of_sensitivity(d, L) != 1)
    )
    look = Look.BOX | Look.NO_NUMBERS | Look.ALWAYS_BEFORE | (Look.AS_AFTER if as_cleared else Look.PLAIN)
    summed_S, summed_T = (
        tuple(_quotient(d[x.args[0]], d[x.args[1]]) for x in forms if as_cleared)
        for forms in (cleared_S, cleared_T)
    )
    S = d.let(
        "S(s)",
        call("lowest_terms", inverse, s),
        "loop-sensitivities",
        level=Level.ANSWER,
        look=look,
        before=cleared_S,
        after=summed_S,
        marks=1,
        spellings="S",
        slips={"feedback-sign": positive},
    )
    T = d.let(
        "T(s)",
        call("lowest_terms", L * S, s),
        level=Level.ANSWER,
        look=look,
        before=cleared_T,
        after=summed_T,
        marks=1,
        spellings="T",
    )
    polynomial, settles = d.call(closed_loop)
    d.box(L, polynomial)
    order = d.let(None, call("order_of_zero", S, s, point), name="system_type", level=Level.HIDDEN)
    d.say(
        "loop-verdict",
        about={
            "stable": settles,
            "order": order,
            "single": single,
            "integrators": str(generic(d[order]).integer),
        },
        level=Level.ANSWER,
        look=Look.VERDICT,
        marks=1,
    )
    answers = {"loop": L, "sensitivity": S, "complementary": T, "polynomial": polynomial}
    answers |= {"internally_stable": settles, "system_type": order}
    never = d[settles] == FALSE
    d.say(
        "loop-no-errors" if never else "loop-errors",
        level=Level.ANSWER if never else Level.BRIEF,
        look=Look.PARAGRAPH,
    )
    for kind, error in zip(("step", "ramp"), steady_errors(S, s, point)):
        name, symbol = f"{kind}_error", f"e_{kind}"
        if never:
            answers[name] = d.let(symbol, const("none"), name=name, level=Level.HIDDEN)
        else:
            formula, working = call("when", settles, error), _final_value(d, L, S, kind, error)
            if working and d[formula] != d[working[0]]:  # it holds only where the loop is stable
                d.let(
                    None, working[0], name="limit", before=working[1:], look=Look.VALUE | Look.ALWAYS_BEFORE
                )
                working = ()
            answers[name] = d.let(
                symbol,
                formula,
                before=working,
                name=name,
                level=Level.ANSWER,
                look=Look.BOX | Look.VALUE | Look.ALWAYS_BEFORE,
                marks=1,
            )
    d.figure("sensitivities", {"S": S, "T": T})
    return answers
