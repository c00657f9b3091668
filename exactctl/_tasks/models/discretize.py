"""The discrete-time model of a continuous one: exact with a held input, or by Euler's or Tustin's rule."""

from __future__ import annotations

from ..._algebra.poly import Poly
from ..._algebra.scalar import Scalar
from ..._algebra.spectrum import irreducible_factors
from ..._algebra.transforms import ratio
from ..._algebra.truth import FALSE
from ..._base.terms import Term, add, applied, call, literal, matrix, mul, ref, sym, term
from ..._kernel.goals.models import is_held_formally, tustin_pivot
from ..._kernel.goals.setting import transfer
from ..._kernel.notation import (
    I,
    charpoly,
    entry,
    exp,
    integral,
    inv,
    invertible,
    listed,
    negation,
    provided,
    roots,
    same,
    subs,
    t,
)
from ..._kernel.record import Level, Look, Step
from ..._values.names import has_named
from ..derivation import Answers, Derivation, Impossible, in_unknowns
from ..shared.accumulation import integral_working
from ..shared.arithmetic import BY_HAND, inverse, terminates
from ..shared.matrix_exponential import exponential
from ..shared.transfer_function import from_model

A, B, C, D, h = map(ref, "ABCDh")
_LONG = 6  # terms, past which a transfer function gets named coefficients
_PLAIN = 30  # the largest denominator that is kept among decimals
_SMALL = 200  # the largest whole number in a factor that is shown


def solve(d: Derivation) -> Answers:
    if not d.n:
        d.say("discretize-constant")
        answers = {x: d.let(f"{x}_d", ref(x), level=Level.HIDDEN) for x in "ABCD"}
    else:
        answers = {"zoh": _held, "euler": _euler, "tustin": _tustin}[d.option("method")](d)
    kept = [x for x in "CD" if d.has(x) and x not in answers]
    answers |= {
        x: d.let(f"{x}_d", ref(x), "discretize-output" if x == "C" else "", level=Level.ANSWER) for x in kept
    }
    if d.has("D") and is_held_formally(d.question):
        d.say("discretize-no-transfer", level=Level.ANSWER, look=Look.PARAGRAPH)
    elif d.has("D"):
        answers["G"] = _transfer_function(d, *(answers[x] for x in "ABCD"))
        if d.option("method") != "zoh" and (d.m, d.p) == (1, 1) and 0 < d.n <= BY_HAND:
            _check_by_substitution(d, answers["G"])
        elif (d.m, d.p) == (1, 1) and 0 < d.n <= BY_HAND:
            _sampled_poles(d, answers["A"])
            _check_dc_gain(d, answers["G"])
    return answers


def _sampled_poles(d: Derivation, held: Term) -> None:
    """The denominator in factors, one for each eigenvalue of A, where those are rational."""
    z, found = sym("z"), d[roots(charpoly(A, d.s), d.s)]
    if d.n < 2 or d[h].symbols or not any(found) or any(x.q is None for x in found):
        return
    moved = {x: literal(d[exp(literal(x) * h)]) for x in found}
    claim = same(charpoly(held, z), mul(*((z - pole) ** found.count(x) for x, pole in moved.items())))
    d.aside("discretize-poles", claim, look=Look.PARAGRAPH)
    d.let("lambda_d", listed(*moved.values()), look=Look.VALUE | Look.DECIMALS)


def _check_dc_gain(d: Derivation, sampled: Term) -> None:
    """A hold passes a constant input unchanged, so sampling keeps the DC gain."""
    if d[A].symbols or d[h].symbols or not d.holds(invertible(A)) or has_named([d[sampled]]):
        return
    z, gain = sym("z"), entry(D - C * inv(A) * B, 0, 0)
    if d[subs(literal(d[sampled].denominator), z, 1)]:
        claim = same(subs(sampled, z, 1), gain)
        d.aside("discretize-dc-gain", claim, about={"gain": literal(d[gain])}, look=Look.CHECK)


def _check_by_substitution(d: Derivation, sampled: Term) -> None:
    """Euler's and Tustin's rules each replace s by a function of z."""
    z, G = sym("z"), d[transfer(A, B, C, D, d.s)][0, 0]
    if G.symbols != {d.s.data}:
        return
    if d.option("method") == "euler":
        rule = (z - 1) / literal(d[h])
    else:
        rule = literal(d[2 * h**-1]) * (z - 1) / (z + 1)
    above, below = (in_unknowns(p.expression(d.s.data), {d.s.data: rule}) for p in ratio(G, d.s.data))
    about = {"heads": (applied("G_d", z),), "rule": rule, "continuous": literal(G)}
    claims = same(above / below, literal(d[sampled])), same(subs(literal(G), d.s, rule), sampled)
    d.aside("discretize-substituted", *claims, about=about, look=Look.CHECK)


def _transfer_function(d: Derivation, A: Term, B: Term, C: Term, D: Term) -> Term:
    """A long numerator in parameters is written with named coefficients, as in a table of sampled plants."""
    z = sym("z")
    G = d[transfer(A, B, C, D, z)] if (d.m, d.p) == (1, 1) and 1 < d.n <= BY_HAND else None
    if G is None or G.symbols <= {"z"} or has_named(G) or not _is_long(G[0, 0]):
        found = from_model(d, A, B, C, D, "G_d", z)
        d.box(found)
        if d.option("method") == "tustin" and (d.m, d.p) == (1, 1):
            step = next(step for step in d.steps if ref(step.name) == found)
            step.look |= Look.DECIMALS
            if d.question.decimal and d.n > 1 and any(map(_is_awkward, d[A])):
                step.look |= Look.ROUNDED_PART
            _in_factors(d, step)
        return found
    above, below = ratio(G[0, 0], "z")
    letter, lead = d.fresh("b_0", "beta_0").removesuffix("_0"), below[below.degree]
    powers = [i for i in range(above.degree, -1, -1) if above[i]]
    named = [d.let(f"{letter}_{i}", literal(above[i] / lead), level=Level.HIDDEN) for i in powers]
    factors = [literal(f.expression("z")) ** power for f, power in irreducible_factors(below)]
    found = from_model(d, A, B, C, D, "G_d", z)
    d.box(found)
    step = next(step for step in d.steps if step.name == found.data)
    step.after = (add(*(b * z**i if i else b for b, i in zip(named, powers))) / mul(*factors),)
    step.look |= Look.AS_AFTER
    d.say("discretize-coefficients", *named, level=Level.ANSWER)
    return found


def _is_long(G: Scalar) -> bool:
    """Whether names would shorten it: some coefficient of its numerator is a sum."""
    above, _ = ratio(G, "z")
    return G.size > _LONG and any(above[i].size > 1 for i in range(above.degree + 1))


def _is_awkward(x: Scalar) -> bool:
    """Whether it is a fraction that reads worse than its rounded decimal."""
    return x.q is not None and not terminates(x) and x.q.q > _PLAIN


def _in_factors(d: Derivation, step: Step) -> None:
    """End with factors, which show the zeros that Tustin's rule puts at -1."""
    G: Scalar = step.value
    if [atom.key for atom in G.atoms] != ["z"]:
        return
    unit, factors = G.factors()
    if not any(power > 1 for _, power in factors):
        return
    poles = d[call("denominators", matrix([[literal(G)]]), sym("z"))][0, 0]
    is_rounded = Look.ROUNDED_PART in step.look
    is_decimal = all(terminates(c) for p in (G * poles, poles) for c in Poly.of(p, "z").coefficients)
    numbers = [unit.q.p, unit.q.q, *(c for f, _ in factors for c, _ in f.terms())]
    if is_rounded or (d.question.decimal and is_decimal):
        above, below = (_monic_factors(p) for p in (G * poles, poles))
    elif max(map(abs, numbers)) <= _SMALL:
        above = mul(term(int(unit.q.p)), *(literal(f) ** power for f, power in factors if power > 0))
        below = mul(term(int(unit.q.q)), *(literal(f) ** -power for f, power in factors if power < 0))
    else:
        return
    step.before = step.before if is_rounded else (*step.before, literal(G))
    step.after = (above / below,)
    step.look |= Look.AS_AFTER


def _monic_factors(p: Scalar) -> Term:
    line = Poly.of(p, "z")
    found = sorted(irreducible_factors(line), key=lambda pair: bool(pair[0][0]))  # a power of z comes first
    factors = [literal(f.monic().expression("z")) ** power for f, power in found]
    lead = line[line.degree]
    return mul(*factors) if lead == 1 else mul(literal(lead), *factors)


def _held(d: Derivation) -> Answers:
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


def _tustin(d: Derivation) -> Answers:
    pivot = d.let(None, tustin_pivot(), "discretize-tustin", look=Look.NO_NUMBERS, marks=1)
    if d[invertible(pivot)] == FALSE:
        d.claim(
            "discretize-singular", negation(invertible(pivot)), level=Level.ANSWER, look=Look.VERDICT, marks=2
        )
        raise Impossible
    d.claim("", provided(invertible(pivot)), level=Level.HIDDEN)
    M = inverse(d, pivot, "M")
    formulas: dict[str, Term] = {
        "A": M * (I + h / 2 * A),
        "B": h * M * B,
        "C": C * M,
        "D": D + h / 2 * C * M * B,
    }
    return {
        x: d.let(
            f"{x}_d",
            f,
            "discretize-tustin-model" if x == "A" else "",
            level=Level.ANSWER,
            look=Look.BOX,
            marks=2,
        )
        for x, f in formulas.items()
        if d.has(x)
    }
