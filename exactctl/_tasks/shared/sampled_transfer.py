"""A transfer function discretized as a transfer function, with no state on the page."""

from __future__ import annotations

from ..._algebra.functions import equal, exp, real_part
from ..._algebra.poly import Poly
from ..._algebra.scalar import ONE, Scalar, symbol
from ..._algebra.spectrum import Eigenvalue, spectrum
from ..._algebra.transforms import ratio
from ..._base.terms import Term, add, applied, call, literal, mul, sym, term
from ..._kernel.goals.sampling import (
    DELAY,
    HOLDS,
    continuous_plant,
    h,
    held_transfer,
    moved_roots,
    order_at_origin,
    rule,
    s,
    z,
)
from ..._kernel.notation import same, subs, t
from ..._kernel.record import Level, Look
from ..._kernel.values import scalar
from ..derivation import Derivation, Unanswerable, in_unknowns
from .sampled_forms import in_factors, with_named_coefficients
from .sampled_poles import has_plain_roots
from .transforms import partial_fractions

k = sym("k")
_ANSWER = Look.BOX | Look.VALUE | Look.ALWAYS_BEFORE


def plant(d: Derivation) -> Scalar:
    return scalar(d[continuous_plant(d.question)])


def sampled_transfer(d: Derivation, step: Term, count: int) -> Term:
    """The step for G_d(z). The dead time is at most `count` periods."""
    method, has_delay = d.option("method"), d.has("delay")
    G = d.let("G_0(s)" if has_delay else "G(s)", literal(plant(d)), name="plant", level=Level.HIDDEN)
    d.say("", look=Look.STATELESS if d.question.origin and _is_from_G(d) else Look.PLAIN, level=Level.HIDDEN)
    ahead = _split_delay(d, count) if has_delay else None
    if method in HOLDS:
        return _held(d, G, count, ahead)
    return _matched(d, G, count) if method == "matched" else _substituted(d, step, count)


def _is_from_G(d: Derivation) -> bool:
    origin = d.question.origin and d.question.origin.question
    return bool(origin and "G" in origin.givens)


def _delayed(x: Term, count: int) -> Term:
    return z**-count * x if count else x


def _answer(d: Derivation, formula: Term, key: str, before: tuple[Term, ...], slips: dict[str, Term]) -> Term:
    return d.let(
        applied("G_d", z),
        formula,
        key,
        name="G_d",
        before=before,
        level=Level.ANSWER,
        look=_ANSWER,
        marks=3,
        spellings="G_d G H H_d D_d Gz",
        slips={kind: x for kind, x in slips.items() if d[x] != d[formula]},
    )


def _split_delay(d: Derivation, count: int) -> Term | None:
    """The time by which these whole periods pass the dead time, unless it is none."""
    ahead, about = count * h - DELAY if count > 1 else h - DELAY, {"count": count}
    if not d[ahead]:
        d.claim("sampled-whole-delay", same(DELAY, count * h), about=about, marks=1)
        return None
    letter = d.fresh("theta", "m", "mu")
    return d.let(letter, ahead, "sampled-split-delay", about=about | {"letter": sym(letter)}, marks=1)


def _held(d: Derivation, G: Term, count: int, ahead: Term | None) -> Term:
    """From the samples of the response to a step, or for the triangle hold to a ramp."""
    method, below = d.option("method"), ratio(d[G], "s")[1]
    if not d[G] or not has_plain_roots(below):
        formula = _delayed(literal(scalar(d[held_transfer(method, d.n, ahead)])), count)
        found = _answer(d, formula, "sampled-by-machine", (), {})
        d.steps[-1].look |= Look.DECIMALS
        return found
    hold, power = (term(1) - z**-1, 1) if method == "zoh" else ((z - 1) ** 2 / (h * z), 2)
    letter = d.fresh("Y", "F", "W")
    about = {"hold": _delayed(hold, count), "sampled": applied(letter, z), "ahead": ahead}
    Y = d.let(
        applied(letter, s), G / s**power, "sampled-hold", name="Y", about=about, look=Look.NO_NUMBERS, marks=1
    )
    pieces = partial_fractions(d, Y, "s").pieces
    if len(pieces) > 1:
        d.claim(
            "fractions-found",
            same(Y, add(*pieces)),
            about={"squared": False, "stepped": False},
            look=Look.CLAIMS,
        )
    terms = _by_the_table(d, pieces, ahead)
    Z = d.let(
        applied(letter, z),
        add(*terms),
        "sampled-sum",
        name="Y_z",
        look=Look.FORMULA if len(terms) > 1 else Look.VALUE,
        marks=1,
    )
    slips = {"no-hold": _delayed(Z, count), "no-dead-time": hold * Z}
    poles = _factors(d, below)
    shifted = [z**count] if count else []
    top = d[hold * Z * mul(*poles)]
    multiplied = add(*(_cancelled(d, hold, x) for x in terms))
    before = (_delayed(hold, count) * Z, _delayed(multiplied, count))
    found = _answer(d, before[0], "sampled-held", before, slips)
    if not top.denominator.symbols & {"z"} and (poles or shifted):
        with_named_coefficients(d, Poly.of(top, "z"), [*shifted, *poles])
    return found


def _cancelled(d: Derivation, hold: Term, x: Term) -> Term:
    return -_cancelled(d, hold, x.args[0]) if x.op == "neg" else _in_z(d, d[hold * x])


def _in_z(d: Derivation, x: Scalar) -> Term:
    """A term of the table, over the monic power of one factor."""
    above, below = ratio(x, "z")
    if not below.degree:
        return literal(x)
    once = (below // below.gcd(below.derivative())).monic()
    power = below.degree // once.degree
    top = above.scaled(ONE / below[below.degree])
    lead = top[top.degree]
    if once**power != below.monic():
        return literal(x)
    if top.degree == 1 and equal(top[0], -lead):
        return (z - 1 if lead == ONE else literal(lead) * (z - 1)) / _by_powers(once) ** power
    return _by_powers(top) / _by_powers(once) ** power


def _by_powers(p: Poly) -> Term:
    return literal(p.expression("z"))


def _by_the_table(d: Derivation, pieces: tuple[Term, ...], ahead: Term | None) -> list[Term]:
    """The z-transform of the samples of each fraction, with its sign."""
    time = k * h + ahead if ahead else k * h
    rows: list[list[Term]] = []
    claims, found = [], []
    for piece in pieces:
        size = piece.args[0] if piece.op == "neg" else piece
        signal = literal(d[call("ilaplace", size, s, t)])
        transformed = _in_z(d, d[call("ztrans", subs(signal, t, time), k, z)])
        claims += [
            same(call("laplace", signal, t, s), size),
            same(call("ztrans", subs(signal, t, time), k, z), transformed),
        ]
        rows.append([size, signal, transformed])
        found.append(-transformed if piece.op == "neg" else transformed)
    d.table("sampled-table", rows, ((), (1, 2)), claims=tuple(claims), about={"time": time}, marks=2)
    return found


def _factor(d: Derivation, root: Eigenvalue) -> Scalar:
    """In z, for a real root or for a pair."""
    moved, x = exp(root.value * d[h]), symbol("z")
    if not root.side:
        return x - moved
    return x * x - x * real_part(moved) * 2 + exp(real_part(root.value) * d[h] * 2)


def _factors(d: Derivation, p: Poly) -> list[Term]:
    """With the root e^(rh) for each root r."""
    if not has_plain_roots(p):
        return [literal(d[moved_roots(p)])]
    roots = [root for root in spectrum(p) if root.side >= 0] if p.degree else []
    return [
        literal(_factor(d, root)) ** root.multiplicity for root in sorted(roots, key=lambda x: bool(x.value))
    ]


def rule_in_numbers(d: Derivation, step: Term) -> Term:
    """What stands for s, as one fraction."""
    method = d.option("method")
    if d[step].q is None:
        return 2 * (z - 1) / (step * (z + 1)) if method == "tustin" else rule(method, step)
    if method == "tustin":
        return literal(2 * ONE / d[step]) * (z - 1) / (z + 1)
    return rule(method, literal(d[step]))


def _substituted(d: Derivation, step: Term, count: int) -> Term:
    """Euler's and Tustin's rules each replace s by a function of z."""
    method, G = d.option("method"), plant(d)
    put = rule_in_numbers(d, step)
    d.claim(
        "sampled-rule",
        same(rule(method, step), put),
        about={"rule": rule(method, step), "put": put, "is_filled": d[step].q is not None},
        marks=1,
    )
    above, below = (in_unknowns(p.expression("s"), {"s": put}) for p in ratio(G, "s"))
    filled = above / below if "s" in G.denominator.symbols else in_unknowns(G, {"s": put})
    slips, other = {}, {"euler": "backward", "backward": "euler"}.get(method)
    if other and _is_finite(d, other, h):
        slips["other-difference"] = _delayed(subs(literal(G), s, rule(other, h)), count)
    if method == "tustin" and _is_finite(d, method, 2 * step):
        slips["no-factor-two"] = _delayed(subs(literal(G), s, rule(method, 2 * step)), count)
    if d.has("prewarp"):
        slips["not-prewarped"] = _delayed(subs(literal(G), s, rule(method, h)), count)
    before = (_delayed(filled, count), *_cleared(d, G, put, count))
    found = _answer(d, _delayed(subs(literal(G), s, put), count), "sampled-substituted", before, slips)
    in_factors(d, d.steps[-1])
    if not d.holds(call("proper", found, z)):
        d.say("sampled-not-causal")
    return found


def _is_finite(d: Derivation, method: str, step: Term) -> bool:
    return bool(d[subs(literal(plant(d).denominator), s, rule(method, step))])


def _cleared(d: Derivation, G: Scalar, put: Term, count: int) -> tuple[Term, ...]:
    """With the fractions inside cleared, and nothing multiplied out."""
    top, bottom = put.args
    sides = ratio(G, "s")
    n = max(p.degree for p in sides)

    def cleared(p: Poly) -> Term:
        factors = ([x**e for x, e in ((top, i), (bottom, n - i)) if e] for i in range(p.degree + 1))
        pieces = [mul(*([] if c == ONE else [literal(c)]), *x) for c, x in zip(p.coefficients, factors) if c]
        return add(*reversed(pieces))

    return (_delayed(cleared(sides[0]) / cleared(sides[1]), count),) if n and G else ()


def _matched(d: Derivation, G: Term, count: int) -> Term:
    if not d[G]:
        return _answer(d, term(0), "discretize-constant", (), {})
    above, below = ratio(d[G], "s")
    sides = [_factors(d, p) for p in (above, below)]
    for name, p in (("poles", below), ("zeros", above)):
        _moved(d, name, p)
    letter = d.fresh("K_d", "k_d", "c_d")
    top, bottom = (mul(*x) for x in sides)
    excess = order_at_origin(below) - order_at_origin(above)
    rests = [Poly(p.coefficients[order_at_origin(p) :]) for p in (above, below)]
    at_one = [d[subs(mul(*_factors(d, p)), z, 1)] for p in rests]
    if any(equal(x, 0 * ONE) for x in at_one):
        raise Unanswerable(
            "h", "this period takes a pole or a zero to z = 1, so the DC gains cannot be matched"
        )
    low = literal(rests[0][0] / rests[1][0])
    about = {
        "shape": sym(letter) * top / bottom if sides[0] else sym(letter) / bottom,
        "excess": excess,
        "low": literal(d[low * s**-excess]),
        "plant": G,
    }
    values = [mul(*(x.rewrite(lambda y: _at_one(d, y)) for x in _factors(d, p))) for p in rests]
    scaled = Term("mul", (low, h**excess), "dot") if excess else low
    formula = scaled * values[1] / values[0] if rests[0].degree else scaled * values[1]
    gain = d.let(letter, formula, "sampled-gain", about=about, look=Look.DECIMALS | Look.NO_NUMBERS, marks=2)
    whole = _delayed(gain * top / bottom if sides[0] else gain / bottom, count)
    slips = {
        "gain-not-matched": _delayed(literal(above[above.degree] / below[below.degree]) * top / bottom, count)
    }
    found = _answer(d, whole, "sampled-matched", (), slips)
    d.steps[-1].after, d.steps[-1].look = (whole,), Look.BOX | Look.VALUE | Look.AS_AFTER
    return found


def _at_one(d: Derivation, x: Term) -> Term | None:
    return literal(d[subs(x, z, 1)]) if x.op == "value" else None


def _moved(d: Derivation, name: str, p: Poly) -> None:
    if not p.degree:
        return
    roots = d.let(
        None, call("roots", literal(p.expression("s")), s), name=f"continuous_{name}", level=Level.HIDDEN
    )
    about = {"kind": name, "roots": roots}
    if has_plain_roots(p):
        images = call("list", *(call("exp", literal(x) * h) for x in d[roots]))
        d.let(
            "z",
            images,
            "sampled-moved",
            name=f"moved_{name}",
            about=about,
            look=Look.VALUE | Look.DECIMALS,
            marks=1,
        )
    else:
        d.let(
            None,
            literal(d[moved_roots(p)]),
            "sampled-moved-together",
            about=about,
            look=Look.VALUE | Look.DECIMALS,
            marks=1,
        )


def check_gain(d: Derivation, sampled: Term) -> None:
    """Every method keeps the DC gain."""
    G = literal(plant(d))
    below, sampled_below = ratio(d[G], "s")[1], d[sampled].denominator
    if (
        below[0]
        and not d[sampled].symbols - {"z"}
        and has_plain_roots(below)
        and d[subs(literal(sampled_below), z, 1)]
    ):
        gain = literal(d[subs(G, s, 0)])
        d.aside("sampled-dc-gain", same(subs(sampled, z, 1), gain), about={"gain": gain}, look=Look.CHECK)
