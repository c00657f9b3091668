"""The angle condition of a root locus: at its complex poles and zeros, and at a given point."""

from __future__ import annotations

from collections.abc import Sequence

from ..._algebra.scalar import PI_VALUE, Scalar
from ..._algebra.zero import is_zero
from ..._base.terms import Term, add, call, const, equalities, literal, ref, sym, term
from ..._kernel.goals.sketches import PI, K, direction
from ..._kernel.notation import diff, gt, listed, lt, subs
from ..._kernel.record import Level, Look, Measure
from ..._search.angles import nearest
from ..._values.decimals import has_irrational
from ..derivation import Cell, Derivation
from .arithmetic import dot
from .factor_by_factor import briefly
from .pole_zero_map import PoleZeroMap, Root, list_answer, sign
from .quantities import rounded


def _degrees(radians: Scalar) -> Term:
    return call("in_degrees", literal(radians))


def _place(x: Scalar) -> Term:
    """In decimals if irrational, so that a column has one form."""
    return Term("in_short", (literal(x),), "decimals") if has_irrational(x) else briefly(x)


def _vectors(d: Derivation, key: str, point: Scalar, plant: PoleZeroMap, *, lengths: bool) -> None:
    """The table of the vectors to a point from the other poles and zeros, which keep their numbers."""
    v = sym(d.fresh("v", "u"))
    header: list[Cell] = [None, v, call("angle_of", v), *([call("abs", v)] if lengths else [])]
    rows, counts = [header], {"p": 0, "z": 0}
    for root in plant.roots:
        letter = "z" if root.power > 0 else "p"
        numbers = range(counts[letter] + 1, counts[letter] + abs(root.power) + 1)
        counts[letter] = numbers[-1]
        if root.value == point:
            continue
        vector, names = literal(point - root.value), (sym(d.fresh(f"{letter}_{i}")) for i in numbers)
        row: list[Cell] = [equalities(*names, _place(root.value)), _place(d[vector])]
        row.append(_degrees(d[call("arg", vector)]))
        rows.append([*row, *([briefly(d[call("abs", vector)])] if lengths else [])])
    others = [x.power for x in plant.roots if x.value != point]
    about = {"poles": sum(-k for k in others if k < 0), "zeros": sum(k for k in others if k > 0)}
    d.say(key, about={"place": briefly(point), "v": v, **about}, look=Look.PARAGRAPH)
    d.table("", rows, ((1,), (1,)))


def _angle_sum(
    d: Derivation, point: Scalar, roots: Sequence[Root], way: int, start: int, total: Term
) -> tuple[Term, ...]:
    """`start` half turns, `way` times the angles of the factors, and the whole turns that give the total.

    There is no such form where the angles depend on parameters.
    """
    pieces = [_degrees(PI_VALUE * start)] if start else []
    for root in sorted(roots, key=lambda x: x.power * way < 0):
        angle = _degrees(d[call("arg", literal(point - root.value))])
        angle = angle if abs(root.power) == 1 else dot(term(abs(root.power)), angle)
        pieces.append(angle if root.power * way > 0 else -angle)
    so_far = d[add(*pieces)]
    if so_far.symbols or d[total].symbols:
        return ()
    if turns := ((nearest(so_far, d[total]) - so_far) / PI_VALUE / 2).integer:
        whole = _degrees(PI_VALUE * 2 * abs(turns))
        pieces.append(whole if turns > 0 else -whole)
    return (add(*pieces),)


def _at_root(
    d: Derivation, plant: PoleZeroMap, root: Root, symbol: str, sides: tuple[Term, Term]
) -> list[Term]:
    """The angles of the branches there, in radians."""
    times, others = abs(root.power), [x for x in plant.roots if x != root]
    is_pole, is_reversed = root.power < 0, sign(plant.lead) < 0
    _vectors(
        d,
        "locus-departure-vectors" if is_pole else "locus-arrival-vectors",
        root.value,
        plant,
        lengths=False,
    )
    formula = direction(*sides, d.s, literal(root.value), times)
    total = _angle_sum(d, root.value, others, 1 if is_pole else -1, 0 if is_reversed else 1, formula)
    whole = d.let(
        symbol,
        formula,
        "locus-angle-sum",
        about={"pole": is_pole, "times": times, "reversed": is_reversed},
        written=None if times == 1 else times * sym(symbol),
        near=total,
        look=Look.VALUE,
        measure=Measure.ANGLE,
    )
    options = ((whole + 2 * k * PI) / times for k in range(-times, times + 1))
    return [x for x in options if sign(d[x + PI]) > 0 >= sign(d[x - PI])] if times > 1 else [whole]


def _at_repeated_real_root(d: Derivation, plant: PoleZeroMap, root: Root, N: Term, D: Term) -> None:
    """The branches there are evenly spaced, and one lies along the axis to its right if G < 0 there."""
    times, slope = abs(root.power), N * D
    for _ in range(times):
        slope = diff(slope, d.s)
    to_the_right = sum(x.power for x in plant.roots if not x.side and sign(x.value - root.value) > 0)
    is_covered = to_the_right % 2 == (sign(plant.lead) > 0)
    angles = [_degrees(PI_VALUE * k / times) for k in range(times + 1) if k % 2 != is_covered]
    about = {"place": briefly(root.value), "pole": root.power < 0, "times": times, "covered": is_covered}
    d.aside(
        "locus-repeated-real",
        (lt if is_covered else gt)(subs(slope, d.s, literal(root.value)), 0),
        about=about | {"angles": [call("pm", x) if 0 != d[x] != PI_VALUE else x for x in angles]},
        look=Look.PARAGRAPH,
    )


def end_angles(d: Derivation, plant: PoleZeroMap, N: Term, D: Term, *, of_poles: bool) -> Term:
    """The angles of departure from the poles above the real axis, or of arrival at the zeros there."""
    letter, word = ("dep", "departure") if of_poles else ("arr", "arrival")
    ends = [x for x in plant.roots if x.side > 0 and (x.power < 0) == of_poles]
    repeated = [x for x in plant.roots if not x.side and abs(x.power) > 1 and (x.power < 0) == of_poles]
    for root in repeated:
        _at_repeated_real_root(d, plant, root, N, D)
    angles = []
    for i, root in enumerate(ends, 1):
        symbol = d.fresh(f"{'phi' if of_poles else 'psi'}_{i}", f"phi_{letter}{i}")
        angles += _at_root(d, plant, root, symbol, (D, N) if of_poles else (N, D))
    opposite = (call("deg", x - PI if d.holds(gt(x, 0)) else x + PI) for x in angles)
    answer = list_answer(
        d,
        f"theta_{letter}",
        (call("deg", x) for x in angles),
        f"locus-{word}",
        name=f"{word}_angles",
        measure=Measure.DEGREES,
        about={"repeated": bool(repeated)},
        spellings=f"phi_{letter} theta_d phi_d" if of_poles else f"phi_{letter} psi_{letter}",
        slips={"half-turn-left-out": listed(*opposite)},
        marks=2,
    )
    if not angles and not of_poles:
        d.steps[-1].level = Level.HIDDEN
    return answer


def gain_at_point(d: Derivation, plant: PoleZeroMap, N: Term, D: Term) -> Term:
    """By the angle condition and then the magnitude condition. None for a point off the locus."""
    point = ref("point")
    above, below = subs(N, d.s, point), subs(D, d.s, point)

    def no_gain(key: str, about: dict[str, object]) -> Term:
        look = Look.QUIET | Look.VERDICT
        return d.let(
            "K_0", const("none"), key, name="gain", about=about, level=Level.ANSWER, look=look, marks=1
        )

    if is_zero(d[above * below]):
        return no_gain("locus-point-end", {"pole": is_zero(d[below])})
    is_reversed = sign(plant.lead) < 0
    _vectors(d, "locus-point-vectors", d[point], plant, lengths=True)
    formula = call("arg", above * call("conj", below))
    if d.holds(gt(formula, 0)):
        formula -= 2 * PI
    angle = d.let(
        d.fresh("phi_0", "phi_00"),
        formula,
        "locus-point-angle",
        about={"reversed": is_reversed},
        written=call("angle_of", Term("apply", (point,), "G")),
        near=_angle_sum(d, d[point], plant.roots, 1, -int(is_reversed), formula),
        look=Look.VALUE,
        measure=Measure.ANGLE,
        marks=1,
    )
    gain = -below / above
    if sign(d[call("im", gain)]) or sign(d[call("re", gain)]) < 0:
        size = rounded(d[call("abs", gain)])
        sizes: dict[str, object] = {
            "lengths": call("eq", K, _ratio_of_lengths(d, plant)),
            "size": call("eq", K, size),
        }
        lack = d[-PI - angle]
        sizes["scaled"] = plant.lead * sign(plant.lead) != 1
        if lack.symbols:
            return no_gain("locus-point-off", {"lack": _degrees(lack), "way": 0, **sizes})
        about = {"lack": _degrees(lack * sign(lack)), "way": sign(lack), **sizes}
        is_near = d.question.decimal and sign(lack * sign(lack) - PI_VALUE / 180) < 0
        return no_gain("locus-point-near" if is_near else "locus-point-off", about)
    return _by_magnitudes(d, plant, gain)


def _ratio_of_lengths(d: Derivation, plant: PoleZeroMap) -> Term:
    """The distances of the point from the poles, over those from the zeros."""
    point = ref("point")

    def lengths(way: int) -> list[Term]:
        own = (x for x in plant.roots if x.power * way > 0)
        return [briefly(d[call("abs", point - literal(x.value))]) ** abs(x.power) for x in own]

    scale = plant.lead * sign(plant.lead)
    divisors = lengths(1) if scale == 1 else [briefly(scale), *lengths(1)]
    return dot(*lengths(-1)) / dot(*divisors) if divisors else dot(*lengths(-1))


def _by_magnitudes(d: Derivation, plant: PoleZeroMap, gain: Term) -> Term:
    """The step for the gain at the point, as a ratio of lengths."""
    ratio = _ratio_of_lengths(d, plant)
    return d.let(
        d.fresh("K_0", "K_00"),
        gain,
        "locus-point-gain",
        name="gain",
        about={"scaled": plant.lead * sign(plant.lead) != 1},
        near=() if d[gain].symbols or d[ratio].symbols else (ratio,),
        level=Level.ANSWER,
        look=Look.VALUE | Look.BOX,
        measure=Measure.NUMBER,
        marks=1,
        spellings="K_0",
        slips={"gain-is-magnitude": term(1) / gain},
    )
