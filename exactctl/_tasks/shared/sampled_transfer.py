"""A transfer function discretized as a transfer function, with no state on the page."""

from __future__ import annotations

from ..._algebra.facts import NEGATIVE
from ..._algebra.functions import absolute, equal, exp, imaginary_part, real_part
from ..._algebra.poly import Poly
from ..._algebra.scalar import ONE, Scalar, symbol
from ..._algebra.signs import signs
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
from ..._kernel.record import Level, Look, Measure
from ..._kernel.values import scalar
from ..derivation import Derivation, Unanswerable
from .arithmetic import with_powers
from .partial_fractions import partial_fractions
from .sampled_forms import by_powers, end_in, in_decimals, in_factors, short
from .sampled_poles import has_plain_roots
from .transfer_function import typed_lead

_HEAD = applied("G_d", z)
_ANSWER = Look.BOX | Look.VALUE | Look.ALWAYS_BEFORE


def plant(d: Derivation) -> Scalar:
    return scalar(d[continuous_plant(d.question)])


def sampled_transfer(d: Derivation, step: Term, count: int) -> Term:
    """The step for G_d(z). The dead time is at most `count` periods."""
    method, has_delay = d.option("method"), d.has("delay")
    is_special = d.question.by_transfer and not d.question.origin  # its G is not the one that was given
    G = d.let(
        "G_0(s)" if has_delay else "G(s)",
        literal(plant(d)),
        "sampled-plant",
        name="plant",
        level=Level.BRIEF if is_special or d.has("A") and not _is_from_G(d) else Level.HIDDEN,
        look=Look.VALUE | (Look.STATELESS if is_special or _is_from_G(d) else Look.PLAIN),
    )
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
        _HEAD,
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
    return d.let(letter, ahead, "sampled-split-delay", about=about, spellings=letter, marks=1)


def _held(d: Derivation, G: Term, count: int, ahead: Term | None) -> Term:
    """From the samples of the response to a step, or for the triangle hold to a ramp."""
    method, below = d.option("method"), ratio(d[G], "s")[1]
    if not d[G] or not has_plain_roots(below):
        formula = _delayed(literal(scalar(d[held_transfer(method, d.n, ahead)])), count)
        found = _answer(d, formula, "sampled-by-machine" if d[G] else "sampled-matched", (), {})
        d.steps[-1].look |= Look.DECIMALS
        return found
    hold, power = (term(1) - z**-1, 1) if method == "zoh" else ((z - 1) ** 2 / (h * z), 2)
    letter = d.fresh("Y", "F", "W")
    about = {
        "head": _HEAD,
        "whole": _delayed(hold, count) * applied(letter, z),
        "sampled": applied(letter, z),
        "ahead": ahead,
    }
    Y = d.let(
        applied(letter, s),
        G / s**power,
        "sampled-hold",
        name="Y",
        spellings=letter,
        about=about,
        look=Look.NO_NUMBERS,
        marks=1,
    )
    pieces = [_signed(x) for x in partial_fractions(d, Y, "s").pieces]
    is_plain = not any(root.side for root in spectrum(below)) and not _has_irrational_roots(below)
    if d.question.decimal and not d[Y].symbols - {"s"} and any(map(_has_awkward_size, pieces)):
        pieces, is_plain = list(map(_rounded, pieces)), False
    if len(pieces) > 1:
        plain = {"squared": False, "stepped": False}
        d.claim("fractions-found", same(Y, add(*pieces)), about=plain, look=Look.CLAIMS, marks=1)
    terms = _by_the_table(d, pieces, ahead, is_plain=is_plain)
    Z = d.let(
        applied(letter, z),
        add(*terms),
        "sampled-sum" if len(terms) > 1 else "sampled-matched",
        name="Y_z",
        spellings=letter,
        look=Look.FORMULA,
        marks=1,
    )
    slips = {"no-hold": _delayed(Z, count), "no-dead-time": hold * Z}
    multiplied = [_in_z(d[hold * x], is_plain=is_plain) for x in terms]
    before = (_delayed(hold, count) * Z, _delayed(add(*multiplied), count))
    found = _answer(d, before[0], "sampled-held", before, slips)
    poles = _factors(d, below)
    top = d[hold * Z * mul(*poles)]
    if "z" not in top.denominator.symbols and (poles or count):
        end_in(d, Poly.of(top, "z"), [z**count, *poles] if count else poles, is_plain=is_plain)
    return found


def _has_irrational_roots(p: Poly) -> bool:
    return any(not root.value.symbols and root.value.q is None for root in spectrum(p))


def _signed(fraction: Term) -> Term:
    """With its minus sign in front, also where its numerator holds parameters."""
    top = fraction.args[0] if fraction.op == "div" else fraction
    if top.op == "value" and top is not fraction and top.data.size == 1 and top.data.content() < 0:
        return -(literal(-top.data) / fraction.args[1])
    return fraction


def _has_awkward_size(fraction: Term) -> bool:
    """Whether a whole number stands before the factor in its denominator."""
    if fraction.op == "neg":
        return _has_awkward_size(fraction.args[0])
    below = fraction.args[1] if fraction.op == "div" else fraction
    return below.op == "mul" and below.args[0].op == "value" and below.args[0].data.q is not None


def _rounded(fraction: Term) -> Term:
    """With one decimal for that number and the one above it."""
    if fraction.op == "neg" or not _has_awkward_size(fraction):
        return -_rounded(fraction.args[0]) if fraction.op == "neg" else fraction
    above, (divisor, *below) = fraction.args[0], fraction.args[1].args
    size, *factors = above.args if above.op == "mul" else (above,)
    return mul(short(size.data / divisor.data), *factors) / mul(*below)


def _in_z(x: Scalar, *, is_plain: bool) -> Term:
    """A term of the table, over the monic power of one factor, with its sign in front."""
    above, below = ratio(x, "z")
    top = above.scaled(ONE / below[below.degree])
    lead, rounds = top[top.degree], not is_plain
    if signs(lead) == NEGATIVE or (lead.symbols and lead.numerator.size == 1 and lead.content() < 0):
        return -_in_z(-x, is_plain=is_plain)
    once = (below // below.gcd(below.derivative())).monic()
    power = below.degree // max(once.degree, 1)
    if once**power != below.monic():
        return literal(x)
    written = by_powers(top, in_decimals=rounds)
    if top.degree > 0 and top == (Poly([-ONE, ONE]) ** top.degree).scaled(lead):
        size = short(lead) if rounds else literal(lead)
        written = (z - 1) ** top.degree if lead == ONE else size * (z - 1) ** top.degree
    return written / by_powers(once, in_decimals=rounds) ** power if power else written


def _signal(d: Derivation, fraction: Term, *, is_plain: bool) -> Term:
    """The function of time that a fraction stands for, with decimals unless its numbers are plain."""
    signal = d[call("ilaplace", fraction, s, t)]
    below = ratio(d[fraction], "s")[1]
    if is_plain or signal.symbols - {"t"}:
        return literal(signal)
    root = spectrum(below)[0]
    rate, turn = real_part(root.value), absolute(imaginary_part(root.value))
    factors = [t ** (root.multiplicity - 1)] if root.multiplicity > 1 else []
    factors += (
        [call("exp", -(short(-rate) * t) if signs(rate) == NEGATIVE else short(rate) * t)] if rate else []
    )
    for wave in ([call(name, short(turn) * t)] for name in ("cos", "sin")) if turn else ([],):
        if not (size := signal / d[mul(*factors, *wave)]).symbols:
            return mul(*([] if size == ONE else [short(size)]), *factors, *wave)
    return literal(signal)


def _by_the_table(d: Derivation, pieces: list[Term], ahead: Term | None, *, is_plain: bool) -> list[Term]:
    """The z-transform of the samples of each fraction, with its sign."""
    k = sym(d.fresh("k", "n", "m"))
    time = k * h + ahead if ahead else k * h
    inverted, sampled, found = [], [], []
    for piece in pieces:
        size = piece.args[0] if piece.op == "neg" else piece
        signal = _signal(d, size, is_plain=is_plain)
        is_written = signal.op != "value"
        samples = signal.rewrite({t: time}.get) if is_written else literal(d[subs(signal, t, time)])
        transformed = _in_z(d[call("ztrans", samples, k, z)], is_plain=is_plain)
        inverted.append(same(call("ilaplace", size, s, t), signal))
        sampled.append(same(call("ztrans", samples, k, z), transformed))
        if piece.op == "neg":
            transformed = transformed.args[0] if transformed.op == "neg" else -transformed
        found.append(transformed)
    has_pair = any(root.side for x in pieces for root in spectrum(ratio(d[x], "s")[1]))
    d.claim("table-pairs", *inverted, about={"count": len(pieces)}, look=Look.CLAIMS, marks=1)
    about = {"time": time, "has_pair": has_pair, "ahead": ahead}
    d.claim("sampled-table", *sampled, about=about, look=Look.CLAIMS, marks=2)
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
    if d.has("prewarp"):
        return (step.args[1] if d[step].symbols else short(d[step.args[1]])) * (z - 1) / (z + 1)
    if d[step].q is None:
        step = literal(d[step]) if d[step].atom else step
        return 2 * (z - 1) / (step * (z + 1)) if method == "tustin" else rule(method, step)
    if method == "tustin":
        return literal(2 * ONE / d[step]) * (z - 1) / (z + 1)
    return rule(method, literal(d[step]))


def _substituted(d: Derivation, step: Term, count: int) -> Term:
    """Euler's and Tustin's rules each replace s by a function of z."""
    method, G = d.option("method"), plant(d)
    put = rule_in_numbers(d, step)
    about = {"rule": rule(method, step), "put": put, "is_filled": d[step].q is not None}
    d.claim("sampled-rule", same(rule(method, step), put), about=about, marks=1)
    above, below = (with_powers(p, lambda i: [put**i] if i else []) for p in _as_typed(d, G))
    filled = above if G.denominator == ONE else above / below
    slips, other = {}, {"euler": "backward", "backward": "euler"}.get(method)
    if other and _is_finite(d, other, h):
        slips["other-difference"] = _delayed(subs(literal(G), s, rule(other, h)), count)
    if method == "tustin" and _is_finite(d, method, 2 * step):
        slips["no-factor-two"] = _delayed(subs(literal(G), s, rule(method, 2 * step)), count)
    if d.has("prewarp"):
        slips["not-prewarped"] = _delayed(subs(literal(G), s, rule(method, h)), count)
    before = (_delayed(filled, count), *_cleared(d, G, put, count))
    found = _answer(d, _delayed(subs(literal(G), s, put), count), "sampled-substituted", before, slips)
    d.steps[-1].look |= Look.DECIMALS
    in_factors(d, d.steps[-1])
    if not d.holds(call("proper", found, z)):
        d.say("sampled-not-causal")
    return found


def _as_typed(d: Derivation, G: Scalar) -> list[Poly]:
    """The numerator and the denominator, scaled as in the question."""
    above, below = ratio(G, "s")
    lead = typed_lead(d.question.as_posed, below.expression("s"), s) if below.degree else ONE
    return [above.scaled(lead), below.scaled(lead)]


def _is_finite(d: Derivation, method: str, step: Term) -> bool:
    return bool(d[subs(literal(plant(d).denominator), s, rule(method, step))])


def _cleared(d: Derivation, G: Scalar, put: Term, count: int) -> tuple[Term, ...]:
    """With the fractions inside cleared, and nothing multiplied out."""
    top, bottom = put.args
    sides = _as_typed(d, G)
    n = max(p.degree for p in sides)

    def powers(i: int) -> list[Term]:
        return [x**e for x, e in ((top, i), (bottom, n - i)) if e]

    above, below = (with_powers(p, powers) for p in sides)
    return (_delayed(above / below, count),) if n and G else ()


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
        "head": _HEAD,
        "excess": excess,
        "low": literal(d[low * s**-excess]),
        "plant": G,
    }
    values = [mul(*(x.rewrite(lambda y: _at_one(d, y)) for x in _factors(d, p))) for p in rests]
    scaled = Term("mul", (low, h**excess), "dot") if excess else low
    formula = scaled * values[1] / values[0] if rests[0].degree else scaled * values[1]
    gain = d.let(
        letter,
        formula,
        "sampled-gain",
        spellings=f"{letter} K",
        about=about,
        look=Look.DECIMALS | Look.NO_NUMBERS,
        measure=Measure.NUMBER,
        marks=2,
    )
    whole = _delayed(gain * top / bottom if sides[0] else gain / bottom, count)
    slips = {
        "gain-not-matched": _delayed(literal(above[above.degree] / below[below.degree]) * top / bottom, count)
    }
    found = _answer(d, whole, "sampled-matched", (), slips)
    last = d.steps[-1]
    last.after, last.look = (whole,), last.look | Look.AS_AFTER
    if last.value.symbols <= {"z"} and d.question.style.numbers != "exact":
        last.before, last.after = (whole,), (in_decimals(d, whole),)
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
        letter = d.fresh(f"{name[0]}_d")
        images = call("list", *(call("exp", literal(x) * h) for x in d[roots]))
        d.let(
            letter,
            images,
            "sampled-moved",
            spellings=letter,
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
        and d[G]
        and not d[sampled].symbols - {"z"}
        and has_plain_roots(below)
        and d[subs(literal(sampled_below), z, 1)]
    ):
        gain = literal(d[subs(G, s, 0)])
        shown = short(gain.data) if d.question.decimal else gain
        d.aside("sampled-dc-gain", same(subs(sampled, z, 1), gain), about={"gain": shown}, look=Look.CHECK)
