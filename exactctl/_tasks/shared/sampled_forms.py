"""The forms in which a discrete transfer function is given."""

from __future__ import annotations

from ..._algebra.facts import NEGATIVE
from ..._algebra.poly import Poly
from ..._algebra.scalar import ONE, Scalar
from ..._algebra.signs import signs
from ..._algebra.spectrum import irreducible_factors
from ..._algebra.transforms import ratio
from ..._algebra.zero import is_zero
from ..._base.terms import Term, add, call, literal, matrix, mul, sym, term
from ..._kernel.record import Level, Look, Step, Style
from ..._values.decimals import has_irrational, in_rationals
from ..._values.poles import digits_of_polynomial, kept_apart
from ..derivation import Derivation
from .arithmetic import terminates

_LONG = 6  # terms, past which a transfer function gets named coefficients
_PLAIN = 30  # the largest denominator that is kept among decimals
_SMALL = 200  # the largest whole number in a factor that is shown


def short(x: Scalar) -> Term:
    """A number with no short decimal is rounded, as it is when the work is done by hand."""
    return literal(x) if x.symbols or terminates(x) else Term("in_short", (literal(x),), "decimals")


def by_powers(p: Poly, *, in_decimals: bool = False) -> Term:
    if not in_decimals or p.symbols or all(map(terminates, p.coefficients)):
        return literal(p.expression("z"))
    close, digits = in_rationals(p.expression("z")), Style().digits
    if kept_apart(close, digits) or digits_of_polynomial(close, digits) > digits:
        return Term("in_short", (literal(p.expression("z")),), "decimals")  # its roots need care
    pieces = []
    for i, c in reversed(list(enumerate(p.coefficients))):
        if not is_zero(c):
            is_negative = signs(c) == NEGATIVE
            size = short(-c if is_negative else c)
            piece = mul(*(x for x in (size, sym("z") ** i) if x != literal(ONE))) if i else size
            pieces.append(-piece if is_negative else piece)
    return add(*pieces)


def in_decimals(d: Derivation, x: Term) -> Term:
    """The same formula, with decimals for the coefficients of each polynomial in it."""

    def rounded(node: Term) -> Term | None:
        if node.op not in ("value", "ref"):
            return None
        return by_powers(Poly.of(d[node], "z"), in_decimals=True)

    return x.rewrite(rounded)


def end_in(d: Derivation, above: Poly, factors: list[Term], *, is_plain: bool) -> None:
    """End the last step over these factors: in decimals, or else with named coefficients if they are long."""
    step, z = d.steps.pop(), sym("z")
    powers = [i for i in range(above.degree, -1, -1) if above[i]]
    exact, named = by_powers(above) / mul(*factors), []
    step.after = (exact,)
    if step.value.symbols <= {"z"} and has_irrational(step.value) and d.question.style.numbers != "exact":
        step.before += (exact,) if is_plain and sum(c.size for c in above.coefficients) <= _LONG else ()
        step.after = (in_decimals(d, exact),)
    elif len(powers) > 1 and any(c.size > 1 for c in above.coefficients):
        letter = d.fresh("b_0", "beta_0").removesuffix("_0")
        named = [d.let(f"{letter}_{i}", literal(above[i]), level=Level.HIDDEN) for i in powers]
        step.after = (add(*(b * z**i if i else b for b, i in zip(named, powers))) / mul(*factors),)
    step.look |= Look.AS_AFTER
    d.steps.append(step)
    if named:
        d.say("discretize-coefficients", *named, level=Level.ANSWER)


def is_long(G: Scalar) -> bool:
    """Whether names would shorten it: some coefficient of its numerator is a sum."""
    above, _ = ratio(G, "z")
    return G.size > _LONG and any(above[i].size > 1 for i in range(above.degree + 1))


def is_awkward(x: Scalar) -> bool:
    """Whether it is a fraction that reads worse than its rounded decimal."""
    return x.q is not None and not terminates(x) and x.q.q > _PLAIN


def in_factors(d: Derivation, step: Step) -> None:
    """End with factors, which show the zeros that Tustin's rule puts at -1."""
    G: Scalar = step.value
    if [atom.key for atom in G.atoms] != ["z"]:
        return
    unit, factors = G.factors()
    poles = d[call("denominators", matrix([[literal(G)]]), sym("z"))][0, 0]
    is_rounded = Look.ROUNDED_PART in step.look
    is_decimal = all(terminates(c) for p in (G * poles, poles) for c in Poly.of(p, "z").coefficients)
    is_monic = is_rounded or (d.question.decimal and is_decimal)
    is_repeated = any(power > 1 for _, power in factors)
    # Left alone, this would print as (5z + 5)/(4(3z - 2)).
    is_half_factored = min(abs(unit.q.p), unit.q.q) > 1 and any(power > 0 for _, power in factors)
    is_half_factored |= all(sum(side * power > 0 for _, power in factors) > 1 for side in (1, -1))
    if not is_repeated and (is_monic or not is_half_factored):
        return
    numbers = [unit.q.p, unit.q.q, *(c for f, _ in factors for c, _ in f.terms())]
    if is_monic:
        above, below = (_monic_factors(p) for p in (G * poles, poles))
    elif max(map(abs, numbers)) <= _SMALL:
        above = mul(term(int(unit.q.p)), *(literal(f) ** power for f, power in factors if power > 0))
        below = mul(term(int(unit.q.q)), *(literal(f) ** -power for f, power in factors if power < 0))
    else:
        return
    step.before = step.before if is_rounded or not is_repeated else (*step.before, literal(G))
    step.after = (above / below,)
    step.look |= Look.AS_AFTER | (Look.NO_FRACTIONS if is_rounded else Look.PLAIN)


def _monic_factors(p: Scalar) -> Term:
    line = Poly.of(p, "z")
    found = sorted(irreducible_factors(line), key=lambda pair: bool(pair[0][0]))  # a power of z comes first
    factors = [literal(f.monic().expression("z")) ** power for f, power in found]
    lead = line[line.degree]
    return mul(*factors) if lead == 1 else mul(literal(lead), *factors)
