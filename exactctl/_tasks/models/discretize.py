"""The discrete-time model of a continuous one: behind a hold, by a rule for s, or by matching."""

from __future__ import annotations

from ..._algebra.poly import Poly
from ..._algebra.spectrum import irreducible_factors
from ..._algebra.transforms import ratio
from ..._algebra.truth import FALSE
from ..._base import limits
from ..._base.terms import Term, add, applied, call, const, literal, mul, ref, sym, term
from ..._kernel.goals.sampling import (
    DELAY,
    HOLDS,
    PREWARP,
    RULES,
    WARPED,
    by_rule,
    continuous_plant,
    delay_in_periods,
    held,
    held_transfer,
    is_held_formally,
    pivot,
    rule,
)
from ..._kernel.goals.setting import transfer
from ..._kernel.notation import (
    I,
    charpoly,
    entry,
    exp,
    integral,
    inv,
    invertible,
    lt,
    negation,
    provided,
    roots,
    same,
    subs,
    t,
)
from ..._kernel.record import Level, Look, Measure
from ..._values.names import has_named
from ..derivation import Answers, Derivation, Impossible, Unanswerable, in_unknowns
from ..shared.accumulation import integral_working
from ..shared.arithmetic import BY_HAND, inverse, is_triangular
from ..shared.hold_routes import by_block, by_inverse
from ..shared.matrix_exponential import exponential
from ..shared.sampled_forms import in_factors, is_awkward, is_long
from ..shared.sampled_poles import has_plain_roots, where_poles_go
from ..shared.sampled_transfer import check_gain, rule_in_numbers, sampled_transfer
from ..shared.transfer_function import from_model

A, B, C, D, h = map(ref, "ABCDh")


def solve(d: Derivation) -> Answers:
    method, count = d.option("method"), _periods_of_delay(d)
    _require_fit(d)
    step = _warped(d) if d.has("prewarp") else h
    if method in ("backward", "tustin") and d.n and d[invertible(pivot(method, step))] == FALSE:
        return _implicit(d, step)
    has_matrices = d.has("A") and not d.has("delay") and method != "matched"
    if has_matrices and not _suits_transfer(d):
        return _by_states(d, step)
    if (d.m, d.p) != (1, 1):
        return {"G": _entry_by_entry(d, step, count)}
    found = sampled_transfer(d, step, count)
    answers = {"G": found} | where_poles_go(d, step, is_shown=method == "matched" or not d[found])
    check_gain(d, found)
    if not has_matrices:
        return answers
    model = held(method, d.n) if method in HOLDS else by_rule(method, step, inv(pivot(method, step)))
    return {x: d.let(f"{x}_d", f, level=Level.HIDDEN) for x, f in model.items()} | answers


def _periods_of_delay(d: Derivation) -> int:
    count = delay_in_periods(d.question, d.evaluate)
    if count is None:
        raise Unanswerable(
            "h", "say under 'assume' between which two samples the dead time ends, as in T < h"
        )
    if count > limits.STATES:
        raise Unanswerable("h", f"the dead time is past the limit of {limits.STATES} periods")
    if count and d.option("method") not in HOLDS and d[count * h - DELAY]:
        raise Unanswerable(
            "h", "the dead time is no whole number of periods; use zoh or foh, or write pade(T, n)"
        )
    return count


def _require_fit(d: Derivation) -> None:
    method = d.option("method")
    if d.has("prewarp") and method != "tustin":
        raise Unanswerable("prewarp", "prewarp goes with the method tustin")
    if d.has("prewarp") and d[lt(PREWARP * h, const("pi"))] == FALSE:
        raise Unanswerable("prewarp", "this must lie below the Nyquist frequency pi/h")
    if d.option("route") != "auto" and (method != "zoh" or d.has("delay")):
        raise Unanswerable("route", "a route goes with the method zoh, for a model without dead time")
    if method == "matched" and (d.m, d.p) != (1, 1):
        raise Unanswerable("method", "matched needs a system with one input and one output")
    if d.has("delay") and is_held_formally(d.question):
        raise Unanswerable("G", "its poles have no closed form in the parameters; give these values")


def _warped(d: Derivation) -> Term:
    """What takes the place of h in Tustin's rule."""
    filled = literal(d[PREWARP]) / call("tan", literal(d[PREWARP * h / 2]))
    letter = d.fresh("c", "alpha", "beta")
    look = Look.VALUE | Look.ALWAYS_BEFORE | Look.DECIMALS
    return term(2) / d.let(
        letter,
        WARPED,
        "sampled-warped",
        spellings=letter,
        before=(WARPED, filled),
        look=look,
        measure=Measure.NUMBER,
        marks=1,
    )


def _suits_transfer(d: Derivation) -> bool:
    """Whether the data is one transfer function, and nothing calls for its states."""
    question = d.question
    if not question.by_transfer or (d.m, d.p) != (1, 1) or not d.n:
        return False
    if question.keeps_released_steps or set(question.ask) & set("ABCD") or d.option("route") != "auto":
        return False
    return d.option("method") in RULES or has_plain_roots(Poly.of(d[charpoly(A, d.s)], "s"))


def _entry_by_entry(d: Derivation, step: Term, count: int) -> Term:
    """A transfer matrix with dead time, or an improper one."""
    method, z = d.option("method"), sym("z")
    if method in HOLDS:
        ahead = count * h - DELAY
        G = held_transfer(method, d.n, ahead if d[ahead] else None)
    else:
        G = subs(continuous_plant(d.question), d.s, rule(method, step))
    about = {"count": count, "rule": rule(method, step) if method in RULES else None}
    look = Look.BOX | Look.VALUE | Look.DECIMALS | Look.STATELESS
    return d.let(
        applied("G_d", z),
        G / z**count,
        "sampled-entries",
        name="G_d",
        about=about,
        level=Level.ANSWER,
        look=look,
        marks=2,
    )


def _by_states(d: Derivation, step: Term) -> Answers:
    method = d.option("method")
    if not d.n:
        d.say("discretize-constant")
        answers = {x: d.let(f"{x}_d", ref(x), level=Level.HIDDEN) for x in "ABCD"}
    elif method in ("backward", "tustin"):
        answers = _implicit(d, step)
    else:
        answers = {"zoh": _held, "foh": _triangle, "euler": _euler}[method](d)
    kept = [x for x in "CD" if d.has(x) and x not in answers]
    answers |= {
        x: d.let(f"{x}_d", ref(x), "discretize-output" if x == "C" else "", level=Level.ANSWER) for x in kept
    }
    if d.has("D") and is_held_formally(d.question):
        d.say("discretize-no-transfer", level=Level.ANSWER, look=Look.PARAGRAPH)
    elif d.has("D"):
        answers["G"] = _transfer_function(d, *(answers[x] for x in "ABCD"))
    answers |= where_poles_go(d, step)
    if "G" in answers and (d.m, d.p) == (1, 1) and 0 < d.n <= BY_HAND:
        if method in RULES:
            _check_by_substitution(d, answers["G"], step)
        else:
            _denominator(d, answers)
            _check_dc_gain(d, answers["G"])
    return answers


def _denominator(d: Derivation, answers: Answers) -> None:
    """In factors, one for each pole, where the eigenvalues of A are rational."""
    z, found = sym("z"), d[roots(charpoly(A, d.s), d.s)]
    if d.n < 2 or d[h].symbols or not any(found) or any(x.q is None for x in found):
        return
    if is_triangular(d[answers["A"]]):  # its determinant was taken in these factors
        return
    moved = d[answers["poles"]]
    factors = ((z - literal(pole)) ** moved.count(pole) for pole in dict.fromkeys(moved))
    d.aside("discretize-poles", same(charpoly(answers["A"], z), mul(*factors)))


def _check_dc_gain(d: Derivation, sampled: Term) -> None:
    """A hold passes a constant input unchanged, so sampling keeps the DC gain."""
    if d[A].symbols or d[h].symbols or not d.holds(invertible(A)) or has_named([d[sampled]]):
        return
    z, gain = sym("z"), entry(D - C * inv(A) * B, 0, 0)
    if d[subs(literal(d[sampled].denominator), z, 1)]:
        claim = same(subs(sampled, z, 1), gain)
        d.aside("discretize-dc-gain", claim, about={"gain": literal(d[gain])}, look=Look.CHECK)


def _check_by_substitution(d: Derivation, sampled: Term, step: Term) -> None:
    """Euler's and Tustin's rules each replace s by a function of z."""
    z, G = sym("z"), d[transfer(A, B, C, D, d.s)][0, 0]
    if G.symbols != {d.s.data}:
        return
    put = rule_in_numbers(d, step)
    above, below = (in_unknowns(p.expression(d.s.data), {d.s.data: put}) for p in ratio(G, d.s.data))
    about = {"heads": (applied("G_d", z),), "rule": put, "continuous": literal(G)}
    claims = same(above / below, literal(d[sampled])), same(subs(literal(G), d.s, put), sampled)
    d.aside("discretize-substituted", *claims, about=about, look=Look.CHECK)


def _transfer_function(d: Derivation, A: Term, B: Term, C: Term, D: Term) -> Term:
    """A long numerator in parameters is written with named coefficients, as in a table of sampled plants."""
    z = sym("z")
    G = d[transfer(A, B, C, D, z)] if (d.m, d.p) == (1, 1) and 1 < d.n <= BY_HAND else None
    if G is None or G.symbols <= {"z"} or has_named(G) or not is_long(G[0, 0]):
        found = from_model(d, A, B, C, D, "G_d", z)
        d.box(found)
        if d.option("method") == "tustin" and (d.m, d.p) == (1, 1):
            step = d.step_of(found)
            step.look |= Look.DECIMALS
            if d.question.decimal and d.n > 1 and any(map(is_awkward, d[A])):
                step.look |= Look.ROUNDED_PART
            in_factors(d, step)
        return found
    above, below = ratio(G[0, 0], "z")
    letter, lead = d.fresh("b_0", "beta_0").removesuffix("_0"), below[below.degree]
    powers = [i for i in range(above.degree, -1, -1) if above[i]]
    named = [d.let(f"{letter}_{i}", literal(above[i] / lead), level=Level.HIDDEN) for i in powers]
    factors = [literal(f.expression("z")) ** power for f, power in irreducible_factors(below)]
    found = from_model(d, A, B, C, D, "G_d", z)
    d.box(found)
    step = d.step_of(found)
    step.after = (add(*(b * z**i if i else b for b, i in zip(named, powers))) / mul(*factors),)
    step.look |= Look.AS_AFTER
    d.say("discretize-coefficients", *named, level=Level.ANSWER)
    return found


def _held(d: Derivation) -> Answers:
    route = d.option("route") if d.has("B") else "auto"
    if route == "block":
        return by_block(d)
    d.say("discretize-held", about={"driven": d.has("B"), "held": integral(exp(A * t) * B, t, 0, h)})
    Phi = exponential(d, A)
    flow = d.let(exp(A * h), subs(Phi, t, h), level=Level.HIDDEN)
    answers = {
        "A": d.let(
            "A_d",
            flow,
            "discretize-flow",
            level=Level.ANSWER,
            look=Look.BOX,
            marks=2,
            spellings="F Phi",
            slips={"euler": I + h * A},
        )
    }
    if route == "inverse" and d[invertible(A)] != FALSE:
        return answers | {"B": by_inverse(d, answers["A"])}
    if route == "inverse":
        d.aside("hold-singular", negation(invertible(A)))
    if d.has("B"):
        moved = d.let(None, Phi * B, "discretize-integrand", marks=1)
        slips = {"not-integrated": flow * B, "euler": h * B}
        working = integral_working(d, moved, t, h)
        answers["B"] = d.let(
            "B_d",
            integral(moved, t, 0, h),
            "accumulate-limits" if working else "",
            before=working,
            level=Level.ANSWER,
            look=Look.BOX | Look.NO_NUMBERS if working else Look.BOX,
            marks=2,
            spellings="Gamma",
            slips=slips,
        )
    return answers


def _triangle(d: Derivation) -> Answers:
    """The input runs straight from each sample to the next."""
    d.say("sampled-triangle")
    Phi = exponential(d, A)
    box = Look.BOX | Look.NO_NUMBERS
    flow = d.let(
        "A_d", subs(Phi, t, h), "discretize-flow", level=Level.ANSWER, look=Look.BOX | Look.VALUE, marks=2
    )
    if not d.has("B"):
        return {"A": flow}
    moved = d.let(None, Phi * B, "discretize-integrand", marks=1)
    level = d.let("Gamma_1", integral(moved, t, 0, h), "sampled-effects", look=Look.NO_NUMBERS, marks=1)
    rise = d.let("Gamma_2", integral(moved * (h - t), t, 0, h) / h, look=Look.NO_NUMBERS, marks=1)
    formulas = {"B": level + (flow - I) * rise, "C": C, "D": D + C * rise}
    return {"A": flow} | {
        x: d.let(
            f"{x}_d",
            f,
            "sampled-triangle-model" if x == "B" else "",
            level=Level.ANSWER,
            look=box,
            marks=0 if x == "C" else 2,
        )
        for x, f in formulas.items()
        if d.has(x)
    }


def _euler(d: Derivation) -> Answers:
    answers = {
        "A": d.let(
            "A_d",
            I + h * A,
            "discretize-euler",
            level=Level.ANSWER,
            look=Look.BOX,
            marks=2,
            slips={"no-identity": h * A},
        )
    }
    return answers | (
        {"B": d.let("B_d", h * B, level=Level.ANSWER, look=Look.BOX, marks=2)} if d.has("B") else {}
    )


def _implicit(d: Derivation, step: Term) -> Answers:
    """Tustin's rule and the backward difference."""
    method = d.option("method")
    key = "sampled-tustin" if d.has("prewarp") else f"discretize-{method}"
    if d.has("prewarp"):
        step = d.let(d.fresh("h_w", "h_p"), step, "sampled-period", look=Look.DECIMALS)
    M = d.let(None, pivot(method, step), key, about={"step": step}, look=Look.NO_NUMBERS, marks=1)
    if d[invertible(M)] == FALSE:
        key = "discretize-singular" if key == "discretize-tustin" else "sampled-singular"
        d.claim(key, negation(invertible(M)), level=Level.ANSWER, look=Look.VERDICT, marks=2)
        raise Impossible
    d.claim("", provided(invertible(M)), level=Level.HIDDEN)
    return {
        x: d.let(
            f"{x}_d",
            f,
            f"{key}-model" if x == "A" else "",
            about={"step": step},
            level=Level.ANSWER,
            look=Look.BOX,
            marks=2,
        )
        for x, f in by_rule(method, step, inverse(d, M, "M")).items()
        if d.has(x)
    }
