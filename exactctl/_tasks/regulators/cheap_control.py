"""The poles of the regulator of y^2 + rho u^2 as rho tends to zero, from the symmetric root locus."""

from __future__ import annotations

from ..._algebra.truth import FALSE
from ..._base.errors import Undecided
from ..._base.terms import Term, call, literal, sym, term
from ..._kernel.notation import (
    block,
    coefficient,
    ctrb,
    degree,
    entry,
    from_roots,
    gt,
    hidden_polynomial,
    invertible,
    listed,
    provided,
    roots,
    same,
    stable,
)
from ..._kernel.record import Level, Look, Measure
from ..derivation import Answers, Derivation, Unanswerable
from ..shared.arithmetic import at_matrix, inverse
from ..shared.compensator import A, B, C, D, is_direct
from ..shared.duality import INPUT, krylov
from ..shared.eigenvalues import characteristic
from ..shared.working import excess, is_short, numbers


def solve(d: Derivation) -> Answers:
    s = d.s
    b = _plant(d)
    count = d.n - d.count(degree(b, s))
    d.say("cheap-locus", look=Look.PARAGRAPH)
    mirrored = _mirrored(d, b)
    origin = [term(0)] * (count if d.discrete else 0)
    about = {"count": len(mirrored), "origin": len(origin)}
    look = Look.BOX | Look.VALUE | Look.DECIMALS if mirrored or origin else Look.QUIET
    poles = d.let(
        "lambda",
        listed(*mirrored, *origin),
        "cheap-poles",
        name="poles",
        about=about,
        level=Level.ANSWER,
        look=look,
        marks=2,
    )
    formula = from_roots(poles, s)
    p = d.let(
        "p(s)",
        formula,
        "cheap-polynomial",
        level=Level.ANSWER if d[poles] else Level.HIDDEN,
        look=look,
        marks=int(bool(d[poles])),
    )
    answers = {"poles": poles, "polynomial": p}
    if not d.discrete:
        answers["angles"] = _escaping(d, count, numbers(d, coefficient(b, s, d.n - count)))
    elif d.holds(invertible(ctrb(A, B))) and d.holds(stable(p, s)):
        answers["K"] = _limit_gain(d, p)
    if d.holds(stable(b, s)):
        d.claim("cheap-minimum-phase", stable(b, s), about={"count": count}, look=Look.PARAGRAPH)
    elif d.holds(same(hidden_polynomial(A, B, s), 1)) and not d.holds(
        same(p, call("monic", b, s) * s ** len(origin))
    ):
        d.say("cheap-floor", look=Look.PARAGRAPH)
    return answers


def _plant(d: Derivation) -> Term:
    """The numerator of G, with nothing cancelled."""
    s = d.s
    if d.m > 1 or d.p > 1:
        raise Unanswerable(
            "B" if d.m > 1 else "C", "cheap-control takes a plant with one input and one output"
        )
    hidden = hidden_polynomial(A, B, s), hidden_polynomial(A.T, C.T, s)
    for chi, given, word in zip(hidden, "BC", ("stabilizable", "detectable")):
        if d[stable(call("generic", chi), s)] == FALSE:
            raise Unanswerable(given, f"the plant is not {word}, so the regulator does not stabilize it")
    start, origin = len(d.steps), d.question.origin
    a = characteristic(d, A, "a(s)", "cheap-denominator")
    formula = C * d.let(None, call("resolvent_adjugate", A, s), "cheap-adjugate", level=Level.FULL) * B
    formula = formula + D * a if is_direct(d) else formula
    if not (value := d[formula][0, 0]):
        raise Unanswerable("C", "the input does not reach the output, so no weight on it changes the loop")
    b = d.let("b(s)", formula, "cheap-numerator", value=value, marks=1)
    if origin and origin.question and origin.question.task == "realize":
        for step in d.steps[start:]:  # G was given, and its realization has named both
            step.level, step.marks = Level.HIDDEN, 0
        if "G" in origin.question.givens and not d.discrete:  # only the limit of the gain needs a state
            d.say("cheap-transfer", a, b, look=Look.STATELESS)
    about = {"minimal": all(d.holds(same(chi, 1)) for chi in hidden), "general": bool(d.question.symbols)}
    d.claim("cheap-hypotheses", *(provided(stable(chi, s)) for chi in hidden), about=about)
    return b


def _mirrored(d: Derivation, b: Term) -> list[Term]:
    """The zeros, with each unstable one replaced by its mirror image."""
    if not d.count(degree(b, d.s)):
        return []
    zeros = d.let(
        "zeta",
        roots(b, d.s),
        "cheap-zeros",
        name="zeros",
        spellings="zeta",
        look=Look.QUIET | Look.DECIMALS,
        marks=1,
    )
    found, is_stable = [], d.holds(stable(b, d.s))
    for i, zero in enumerate(d[zeros]):
        x, beyond = entry(zeros, 0, i), excess(d, zero)
        if is_stable or d.holds(call("le", beyond, 0)):
            found.append(x)
        elif d.holds(gt(beyond, 0)):
            found.append(term(1) / x if d.discrete else -x)
            about = {"zero": literal(zero), "image": numbers(d, found[-1])}
            d.aside("cheap-mirrored", gt(beyond, 0), about=about)
        else:
            raise Undecided(
                "whether a zero is stable depends on the parameters; state their signs under assume"
            )
    return found


def _escaping(d: Derivation, count: int, lead: Term) -> Term:
    angles = listed(*(term(90) + term(90 * (2 * k + 1)) / count for k in range(count)))
    square = numbers(d, lead**2)
    radius = (square / sym("rho")) ** (term(1) / (2 * count)) if count else None
    about = {"count": count, "sign": (-1) ** (count + 1), "square": square, "radius": radius}
    look = Look.PARAGRAPH | (Look.BOX | Look.VALUE if count else Look.QUIET)
    return d.let(
        "theta",
        angles,
        "cheap-escaping",
        name="angles",
        spellings="theta",
        about=about,
        level=Level.ANSWER,
        look=look,
        measure=Measure.DEGREES,
        marks=2 * bool(count),
    )


def _limit_gain(d: Derivation, p: Term) -> Term:
    d.say("cheap-gain", look=Look.PARAGRAPH)
    with d.unmarked():
        undone = inverse(d, krylov(d, INPUT, A, B))
    at_A = d.let("p(A)", at_matrix(d, p, A), look=Look.DECIMALS, marks=1)
    last = numbers(d, block(call("eye", d.n), d.n - 1, d.n, 0, d.n))
    look = Look.BOX | Look.DECIMALS | (Look.PLAIN if is_short(d, p) else Look.NO_NUMBERS)
    return d.let(
        "K",
        d.question.signed(last * undone * at_A),
        "cheap-ackermann",
        level=Level.ANSWER,
        look=look,
        marks=1,
    )
