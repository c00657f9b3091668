"""The forms in which a discrete transfer function is given."""

from __future__ import annotations

from ..._algebra.poly import Poly
from ..._algebra.scalar import Scalar
from ..._algebra.spectrum import irreducible_factors
from ..._algebra.transforms import ratio
from ..._base.terms import Term, add, call, literal, matrix, mul, sym, term
from ..._kernel.record import Level, Look, Step
from ..derivation import Derivation
from .arithmetic import terminates

_LONG = 6  # terms, past which a transfer function gets named coefficients
_PLAIN = 30  # the largest denominator that is kept among decimals
_SMALL = 200  # the largest whole number in a factor that is shown


def with_named_coefficients(d: Derivation, above: Poly, factors: list[Term]) -> None:
    """End the last step as a table of sampled plants does, with its coefficients given after it."""
    step, z = d.steps.pop(), sym("z")
    powers = [i for i in range(above.degree, -1, -1) if above[i]]
    if len(powers) < 2 or all(c.size == 1 for c in above.coefficients):
        step.after = (literal(above.expression("z")) / mul(*factors),)
        named = []
    else:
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
