"""The straight-line Bode plot, from the time-constant form."""

from __future__ import annotations

from ..._algebra.scalar import ONE, PI_VALUE, ZERO, Scalar, rational, total
from ..._algebra.signs import signs
from ..._base.terms import Term, add, applied, call, const, literal, matrix, ref, sym, term
from ..._kernel.notation import entry, eq, listed, same, subs
from ..._kernel.record import Level, Look, Measure
from ..derivation import Answers, Cell, Derivation
from ..shared import w_plane
from ..shared.arithmetic import dot
from ..shared.factor_by_factor import briefly, omega
from ..shared.pole_zero_map import PoleZeroMap, in_degrees, list_answer, map_of, rising, sign, single_plant
from ..shared.quantities import split_off_gain
from ..shared.sample_values import with_sample_values
from ..shared.time_constants import Factor, factor_of, time_constant_form

_MOST_PHASE_POINTS = 8  # that fit across the page


def solve(d: Derivation) -> Answers:
    G, s, written = single_plant(d), d.s, d.question.typed.get("G")
    if d.discrete:
        w_plane.introduce(d, "bode")
        (G, written), s = w_plane.transformed(d, G), w_plane.letters(d)[0]
    plant = map_of(d, G, s)
    factors = [factor_of(x, s) for x in plant.roots if x.side >= 0 and x.value]
    corners = rising(x.corner for x in factors)
    at_corner = [[x for x in factors if not sign(x.corner - w)] for w in corners]
    factors = [x for group in at_corner for x in group]
    answers = time_constant_form(d, plant, written, factors)
    gain, integrators = answers["gain"], answers["integrators"]
    _table(d, factors, s)
    answers["corners"] = list_answer(
        d,
        _corner(d).data,
        map(literal, corners),
        "bode-corners",
        name="corners",
        measure=Measure.PER_SAMPLE if d.discrete and not d.has("h") else Measure.PER_SECOND,
        spellings="omega_c w_b w_c",
        slips={"time-constants": listed(*(literal(ONE / w) for w in corners))},
        marks=2,
    )
    answers["slopes"] = _slopes(d, integrators, at_corner)
    _levels(d, gain, d[integrators].integer, corners, answers["slopes"])
    for factor in (x for x in factors if x.order == 2):
        _resonance(d, factor, s)
    _phase(d, d[gain], d[integrators].integer, factors)
    if d.has("delay"):
        _dead_time(d)
    excess = plant.D.degree - plant.N.degree
    last = same(entry(answers["slopes"], 0, len(corners)), -20 * excess)
    d.claim("bode-check", last, about={"n": plant.D.degree, "m": plant.N.degree}, look=Look.CHECK)
    _figure(d, plant, gain)
    return answers


def _frequency(d: Derivation) -> Term:
    return w_plane.letters(d)[1] if d.discrete else omega(d)


def _corner(d: Derivation) -> Term:
    return sym("nu_b" if d.discrete else "omega_b")


def _signed(x: Term, number: int) -> Term:
    return Term("seq", (Term("word", data="+"), x), "running") if number > 0 else x


def _table(d: Derivation, factors: list[Factor], s: Term) -> None:
    if not factors:
        return
    names = {"corner": _corner(d), "slope": sym("Delta") * sym("S"), "phase": sym("Delta") * sym("phi")}
    header: list[Cell] = [applied("F", s), *names.values()]
    rows: list[list[Cell]] = [
        [
            x.form**x.power,
            briefly(x.corner),
            _signed(term(x.slope), x.slope),
            _signed(in_degrees(x.phase), x.phase),
        ]
        for x in factors
    ]
    about = {"pairs": any(x.order == 2 for x in factors), "right": any(sign(x.damping) < 0 for x in factors)}
    d.table("bode-factors", [header, *rows], ((1,), (1,)), about=about | names)


def _slopes(d: Derivation, integrators: Term, at_corner: list[list[Factor]]) -> Term:
    def row(first: Term, changes: list[int]) -> Term:
        return matrix([[first + sum(changes[:i]) for i in range(len(changes) + 1)]])

    changes = [sum(x.slope for x in group) for group in at_corner]
    singly = [sum(x.slope // x.order // abs(x.power) for x in group) for group in at_corner]
    return d.let(
        d.fresh("S", "S_0"),
        row(-20 * integrators, changes),
        "bode-slopes",
        name="slopes",
        about={"count": integrators, "first": literal(d[-20 * integrators]), "bends": bool(at_corner)},
        level=Level.ANSWER,
        look=Look.VALUE | Look.BOX | Look.PARAGRAPH,
        marks=2,
        spellings="S",
        slips={"flat-start": row(term(0), changes), "double-corner": row(-20 * integrators, singly)},
    )


def _levels(d: Derivation, gain: Term, count: int, corners: list[Scalar], slopes: Term) -> None:
    """The heights of the straight line in decibels: at 1 rad/s on its first piece, and at each corner."""
    is_numeric = not any(x.symbols for x in (d[gain], *corners))
    size = d[gain] * sign(d[gain]) if len(signs(d[gain])) == 1 else d[call("abs", gain)]
    line = 20 * call("log10", call("abs", gain))
    about: dict[str, object] = {"number": count, "line": line, "w": _frequency(d)}
    if count:
        sloping = 20 * abs(count) * call("log10", _frequency(d))
        about["line"] = line - sloping if count > 0 else line + sloping
        unit = d[literal(size) ** (term(1) / count)]
        has_root = any(atom.args and atom.symbols for atom in unit.atoms)
        about["unit"] = eq(_frequency(d), _root(size, count) if has_root else briefly(unit))
        about["past"] = is_numeric and bool(corners) and sign(corners[0] - unit) < 0
        about["unsure"] = bool(corners) and not is_numeric
        about["extended"] = is_numeric and bool(corners) and sign(corners[0] - 1) < 0
    level = d.let(
        d.fresh("M_0", "L_0"),
        _decibels(size),
        "bode-anchor",
        about=about,
        after=(_decibels(size),) if size.symbols else (),
        look=Look.VALUE | Look.AS_AFTER if size.symbols else Look.NO_NUMBERS,
        measure=Measure.NUMBER,
        marks=1,
    )
    if is_numeric:
        _heights(d, level, corners, slopes)
    else:
        _heights_in_letters(d, size, corners, slopes)


def _root(size: Scalar, count: int) -> Term:
    """size^(1/count), which keeps the bars of a size such as |K|."""
    if count < 0:
        return term(1) / _root(size, -count)
    if count == 1:
        return briefly(size)
    return call("sqrt", briefly(size)) if count == 2 else briefly(size) ** (term(1) / count)


def _decibels(size: Scalar) -> Term:
    return 20 * call("log10", briefly(size))


def _heights(d: Derivation, level: Term, corners: list[Scalar], slopes: Term) -> None:
    """At each corner, from the `level` at 1 rad/s."""
    for i, (lower, w) in enumerate(zip([ONE, *corners], corners)):
        slope = d[slopes][0, i].integer
        decades = call("log10", briefly(w) if lower == 1 else briefly(w) / briefly(lower))
        rise = abs(slope) * decades
        pieces = [rise if slope > 0 else -rise] if slope and w != lower else []
        level = d.let(
            d.fresh(f"M_{i + 1}", f"L_{i + 1}"),
            add(level, *pieces),
            "" if i else "bode-levels",
            about={"single": len(corners) == 1},
            written=applied("M", briefly(w)),
            before=(add(briefly(d[level]), *pieces),) if pieces else (),
            look=Look.VALUE | Look.ALWAYS_BEFORE,
            measure=Measure.NUMBER,
        )


def _heights_in_letters(d: Derivation, size: Scalar, corners: list[Scalar], slopes: Term) -> None:
    """Each as one logarithm, from the `size` at 1 rad/s."""
    for i, (lower, w) in enumerate(zip([ONE, *corners], corners)):
        power = d[slopes][0, i].integer // 20 if w != lower else 0
        growth = literal(w / lower) ** abs(power)
        working = dot(briefly(size), growth) if power > 0 else briefly(size) / growth
        size *= (w / lower) ** power
        d.let(
            d.fresh(f"M_{i + 1}", f"L_{i + 1}"),
            _decibels(size),
            "" if i else "bode-levels-in-letters",
            about={"single": len(corners) == 1},
            written=applied("M", briefly(w)),
            before=(20 * call("log10", working),) if power else (),
            after=(_decibels(size),) if size.symbols else (),
            look=Look.VALUE | Look.ALWAYS_BEFORE | (Look.AS_AFTER if size.symbols else Look.PLAIN),
            measure=Measure.NUMBER,
        )


def _resonance(d: Derivation, x: Factor, s: Term) -> None:
    """At its corner a complex pair has the size 2|ζ|, where its straight line has 1."""
    about: dict[str, object] = {
        "corner": briefly(x.corner),
        "pole": x.power < 0,
        "damped": bool(sign(x.damping)),
    }
    if about["damped"]:
        size = literal(x.damping * 2 * sign(x.damping))
        gap = 20 * x.power * call("log10", size)
        about["way"] = None if x.damping.symbols else sign(d[size] - 1) * x.power
        if not x.damping.symbols:
            about["numbers"] = dot(briefly(x.damping * 2 / x.corner), briefly(x.corner)) / 2
        about |= {"damping": briefly(x.damping), "size": briefly(d[size]), "times": abs(x.power)}
        about |= {"x": s, "w": _corner(d)}
        about["gap"] = (
            gap if x.damping.symbols else briefly(d[gap] * sign(d[size] - 1) * sign(rational(x.power)))
        )
    d.say("bode-resonance", about=about)


def _phase(d: Derivation, gain: Scalar, count: int, factors: list[Factor]) -> None:
    is_negative = signs(gain) == {-1}
    start = -90 * count - (180 if is_negative else 0)
    about = {
        "start": in_degrees(start),
        "end": in_degrees(start + sum(x.phase for x in factors)),
        "returns": not sum(x.phase for x in factors),
        "negative": is_negative,
        "open": {-1, 1} <= signs(gain),
        "number": count,
        "bends": bool(factors),
        "ramps": any(sign(x.damping) for x in factors),
        "jumps": not all(sign(x.damping) for x in factors),
    }
    d.say("bode-phase-start", about=about, look=Look.PARAGRAPH)
    d.say("bode-phase", about=about, marks=1)
    d.say("bode-ramps", about=about)
    if all(sign(x.damping) and not x.corner.symbols for x in factors):
        _phase_table(d, start, factors)


def _phase_table(d: Derivation, start: int, factors: list[Factor]) -> None:
    """The points where the straight phase bends, and its slope in degrees a decade after each."""
    points, slopes = list[Scalar](), list[int]()
    for w in rising(w for x in factors for w in (x.corner / 10, x.corner * 10)):
        slope = sum(x.phase // 2 for x in factors if sign(w * 10 - x.corner) >= 0 > sign(w - x.corner * 10))
        if slope != (slopes[-1] if slopes else 0):
            points.append(w)
            slopes.append(slope)
    if not 0 < len(points) <= _MOST_PHASE_POINTS:
        return
    phases = [total(_share(d, w, x) * x.phase for x in factors) + start for w in points]
    rows = [
        [_frequency(d), *map(briefly, points)],
        [sym("phi"), *(call("in_degrees", literal(x * PI_VALUE / 180)) for x in phases)],
        [sym("S_phi"), *(_signed(in_degrees(x), x) for x in slopes)],
    ]
    d.table("bode-phase-table", rows, ((1,), (1,)))


def _dead_time(d: Derivation) -> None:
    T = d[ref("delay")]
    rate = T * 180 / PI_VALUE
    about = {"lag": (split_off_gain(rate) or briefly(rate)) * omega(d), "radian": briefly(ONE / T)}
    d.say("bode-delay", about=about)


def _share(d: Derivation, w: Scalar, x: Factor) -> Scalar:
    """How much of its phase a factor has given by this frequency, on the straight line."""
    if sign(w * 10 - x.corner) <= 0:
        return ZERO
    if sign(w - x.corner * 10) >= 0:
        return ONE
    share: Scalar = d[(call("log10", literal(w)) - call("log10", literal(x.corner)) + 1) / 2]
    return share


def _figure(d: Derivation, plant: PoleZeroMap, gain: Term) -> None:
    """A gain in letters only moves the magnitude, which is then drawn for a gain of size 1."""
    G, is_scaled = plant.G, bool(d[gain].symbols) and d[plant.G / gain].symbols <= {plant.s.data}
    if is_scaled:
        G = -G / gain if signs(d[gain]) == {-1} else G / gain
    drawn = {"G": subs(G, plant.s, sym("s")) if d.discrete else G}
    drawn["delay"] = ref("delay") if d.has("delay") else term(0)
    d.sketch("straight-bode", with_sample_values(d, drawn) | {"scaled": const(str(is_scaled).lower())})
