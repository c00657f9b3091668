"""Where a dominant pair of poles must lie to meet limits on the step response."""

from __future__ import annotations

from ..._algebra.truth import FALSE
from ..._base.terms import Term, call, equalities, literal, ref, sym, term
from ..._kernel.goals.design import LIMITS, NONE, PI, RISE, J, edges_meet, time_constants
from ..._kernel.notation import eq, exp, is_near, listed, lt, same
from ..._kernel.record import Level, Look, Measure
from ..derivation import Answers, Derivation, Unanswerable
from ..shared.factor_by_factor import briefly
from ..shared.quantities import quantity, require_band, rounded, with_decimals, with_numbers

OVERSHOOT, SETTLING, PEAK, RISING = map(ref, LIMITS)


def solve(d: Derivation) -> Answers:
    if not any(map(d.has, LIMITS)):
        raise Unanswerable("overshoot", "pole-region needs overshoot, settling_time, peak_time or rise_time")
    if d.has("band"):
        require_band(d)
    d.say("region-pair", look=Look.NO_FRACTIONS)
    answers = Answers()
    if d.has("overshoot"):
        answers["zeta"] = _damping(d)
    if d.has("settling_time"):
        answers["sigma"] = _decay(d)
    for name, symbol, formula, given in (
        ("damped_frequency", "omega_d", PI / PEAK, "peak_time"),
        ("natural_frequency", "omega_n", RISE / RISING, "rise_time"),
    ):
        if d.has(given):
            key = f"region-{name.partition('_')[0]}"
            answers[name] = quantity(d, symbol, formula, key, answer=name, measure=Measure.PER_SECOND)
    edges = dict(answers)
    about = {"edges": list(edges), "real": _is_real(d)}
    d.say("region-summary", about=about | {x: _in_decimals(d, y) for x, y in edges.items()})
    corner = _corner(d, edges) if len(edges) == 2 else None
    if corner:
        across, up = corner
        answers["poles"] = _pair(d, "s", "corner", "region-poles", -across + up * J, -across - up * J)
    elif len(edges) == 2:
        look = Look.QUIET | Look.VERDICT
        answers["poles"] = d.let(
            None, NONE, "region-apart", name="corner", about=about, level=Level.ANSWER, look=look, marks=1
        )
    drawn = edges | ({"poles": answers["poles"]} if corner else {})
    d.sketch("pole-region", drawn)
    if d.has("h"):
        answers |= _sampled(d, edges, corner)
        d.figure("sampled-pole-region", drawn | {"h": ref("h")})
    _check(d, edges)
    return answers


def _is_real(d: Derivation) -> bool:
    """Whether no overshoot is allowed."""
    return d.has("overshoot") and not d[OVERSHOOT]


def _in_decimals(d: Derivation, formula: Term) -> Term:
    """With the numbers put in, and no fraction or π among them."""
    return with_numbers(d, formula).rewrite(
        lambda x: rounded(d[x]) if x.op == "in_short" and d[x].q is None and not d[x].symbols else None
    )


def _count(d: Derivation) -> Term:
    """Of time constants, as a number."""
    count = time_constants(d.question)
    return count if count.op == "num" else rounded(d[count])


def _decay(d: Derivation) -> Term:
    count = time_constants(d.question)
    percent = literal(d[100 * ref("band")]) if d.has("band") else term(2)
    slips = {"other-band": term(3) / SETTLING} if d[count] == 4 else {"usual-band": term(4) / SETTLING}
    about = {"percent": call("in_short", percent), "time": _count(d) / sym("sigma")}
    about |= {} if count.op == "num" else {"count": eq(count, _count(d))}
    numbers = with_numbers(d, _count(d) / SETTLING)
    return quantity(
        d,
        "sigma",
        count / SETTLING,
        "region-sigma",
        answer="sigma",
        about=about,
        slips=slips,
        numbers=numbers,
    )


def _damping(d: Derivation) -> Term:
    if d[lt(OVERSHOOT, 100)] == FALSE:
        raise Unanswerable(
            "overshoot", "a stable pair overshoots by less than 100 percent; give a lower limit"
        )
    if not d[OVERSHOOT]:
        return quantity(d, "zeta", term(1), "region-no-overshoot", answer="zeta")

    def damping(ratio: Term) -> Term:
        return call("log", ratio) / call("sqrt", PI**2 + call("log", ratio) ** 2)

    slips = {"percent-as-fraction": damping(OVERSHOOT)} if d[OVERSHOOT] != 1 else {}
    ratio = term(100) / OVERSHOOT
    numbers = None if d[ratio].symbols else damping(briefly(d[ratio]))
    zeta = quantity(d, "zeta", damping(ratio), "region-zeta", answer="zeta", slips=slips, numbers=numbers)
    quantity(d, "theta", call("acos", zeta), "region-angle", measure=Measure.ANGLE, marks=0)
    return zeta


def _corner(d: Derivation, edges: Answers) -> tuple[Term, Term] | None:
    """σ and ω_d of the poles that meet both limits with nothing to spare, if there are any."""
    if d[edges_meet(d.question, d.evaluate)] == FALSE:
        return None
    zeta, across, up, size = map(edges.get, ("zeta", "sigma", "damped_frequency", "natural_frequency"))
    about = {"damping": bool(zeta), "real": _is_real(d), "circle": bool(size), "known": bool(across and up)}
    d.say("region-corner", about=about, look=Look.PARAGRAPH)
    root = call("sqrt", term(1) - zeta**2) if zeta else term(0)

    def part(symbol: str, formula: Term, measure: Measure = Measure.NUMBER) -> Term:
        numbers = formula if zeta and d[zeta].symbols else _in_decimals(d, formula)
        return quantity(d, symbol, formula, measure=measure, numbers=numbers)

    if not across:
        if size:
            formula = zeta * size if zeta else call("sqrt", size**2 - edges["damped_frequency"] ** 2)
        else:
            formula = edges["zeta"] * edges["damped_frequency"] / root
        across = part("sigma", formula)
    if not up:
        if _is_real(d):
            formula = term(0)
        elif zeta:
            formula = size * root if size else across * root / zeta
        else:
            formula = call("sqrt", edges["natural_frequency"] ** 2 - across**2)
        up = part("omega_d", formula, Measure.PER_SECOND)
    return across, up


def _pair(d: Derivation, letter: str, name: str, key: str, upper: Term, lower: Term) -> Term:
    is_scaled = d[upper].symbols and any(atom.name == "log" and not atom.symbols for atom in d[upper].atoms)
    return d.let(
        d.fresh(f"{letter}_12", "p_12"),
        listed(upper, lower),
        key,
        name=name,
        level=Level.ANSWER,
        after=(listed(*(with_decimals(d, x) for x in (upper, lower))),) if is_scaled else (),
        look=Look.VALUE | Look.BOX | (Look.AS_AFTER if is_scaled else Look.DECIMALS),
        marks=1,
        written=sym(letter),
        spellings=letter,
    )


def _edges_in_z(d: Derivation, edges: Answers) -> dict[str, Term]:
    """The numbers from which the spirals, the rays and the curve are drawn."""

    def worked(written: Term, formula: Term) -> Term:
        if d[formula].symbols:
            return eq(written, rounded(d[formula]))
        return equalities(written, _in_decimals(d, formula), rounded(d[formula]))

    def slope(zeta: Term) -> Term:
        return zeta / call("sqrt", term(1) - zeta**2)

    found = {}
    if "zeta" in edges and d[OVERSHOOT].symbols:
        found["spiral"] = eq(slope(sym("zeta")), call("log", term(100) / literal(d[OVERSHOOT])) / PI)
    elif "zeta" in edges and not _is_real(d):
        found["spiral"] = worked(slope(sym("zeta")), slope(edges["zeta"]))
    for key, name, symbol in (
        ("ray", "damped_frequency", "omega_d"),
        ("arc", "natural_frequency", "omega_n"),
    ):
        if name in edges:
            found[key] = worked(sym(symbol) * sym("h"), edges[name] * ref("h"))
    return found


def _sampled(d: Derivation, edges: Answers, corner: tuple[Term, Term] | None) -> Answers:
    h, answers = ref("h"), Answers()
    mapped = {"edges": list(edges), "real": _is_real(d)} | _edges_in_z(d, edges)
    d.say("region-sampled", about=mapped, look=Look.PARAGRAPH | Look.NO_FRACTIONS)
    if "sigma" in edges:
        answers["radius"] = quantity(d, "r", exp(-(edges["sigma"] * h)), "region-radius", answer="radius")
    if corner:
        across, up = corner
        if "sigma" not in edges:
            quantity(d, "r", exp(-(across * h)), "region-z-radius", marks=0)
        about, numbers = {"on_circle": "sigma" in edges}, _in_decimals(d, up * h)
        quantity(d, "phi", up * h, "region-z-angle", about=about, marks=0, numbers=numbers)
        upper, lower = (exp(literal(d[x]) * h) for x in (-across + up * J, -across - up * J))
        answers["z_poles"] = _pair(d, "z", "z_poles", "region-z-poles", upper, lower)
    frequency = corner[1] if corner else edges.get("damped_frequency")
    if frequency and not _is_real(d) and not d[frequency * h].symbols:
        is_aliased = call("gt", frequency * h, PI)
        if d.holds(is_aliased):
            d.claim("region-aliased", is_aliased, about={"longest": rounded(d[PI / frequency])})
    return answers


def _check(d: Derivation, edges: Answers) -> None:
    """The limits come back from the edges."""
    formulas = {
        "zeta": (OVERSHOOT, lambda x: 100 * exp(-(PI * x / call("sqrt", term(1) - x**2)))),
        "sigma": (SETTLING, lambda x: _count(d) / x),
        "damped_frequency": (PEAK, lambda x: PI / x),
        "natural_frequency": (RISING, lambda x: RISE / x),
    }
    claims, lines = [], []
    for name, edge in edges.items():
        limit, formula = formulas[name]
        if name != "zeta" or (d[limit] and not d[limit].symbols):
            claims.append((is_near if name == "zeta" else same)(formula(edge), limit))
            # A bare 1 would be dropped from below the line.
            filled = formula(call("seq", 1)) if d[edge] == 1 else _in_decimals(d, formula(edge))
            is_echo = d[edge] != 1 and d[edge].q is not None and d[limit].q is None  # π/4 = π/4
            lines.append(equalities(limit, formula(edge) if is_echo else filled, literal(d[limit])))
    if claims:
        d.claim("region-check", *claims, about={"lines": lines}, look=Look.CHECK)
