"""The loop of a plant and a controller in series: its polynomial, and whether it is stable."""

from __future__ import annotations

from ..._algebra.poly import Poly
from ..._base.terms import Term, add, applied, call, literal
from ..._kernel.goals.stability import plant
from ..._kernel.notation import degree, lt, roots, same, stable
from ..._kernel.record import Level, Look, Measure
from ..derivation import Derivation, Unanswerable
from .arithmetic import dot, in_factors
from .eigenvalues import has_plain_roots
from .pole_zero_map import rising, side_of
from .quantities import rounded, short_polynomial
from .stability import decide_stability
from .stability_tables import shown
from .transfer_function import plant as plant_step


def plant_sides(d: Derivation) -> tuple[Term, Term]:
    """Its numerator and its denominator, with nothing cancelled."""
    G, denominator = plant(d.question)
    top, bottom = (applied(d.fresh(*letters), d.s) for letters in ("NbM", "DaE"))
    if not d.has("G"):
        d.call(plant_step)
    about = {"plant": top / bottom}
    look = Look.VALUE | Look.PARAGRAPH | Look.ROUNDED_PART
    above = d.let(
        top,
        G * denominator,
        "compensator-plant",
        name="numerator",
        about=about,
        look=look,
        spellings=top.data,
    )
    return above, d.let(bottom, denominator, name="denominator", look=Look.VALUE, spellings=bottom.data)


def is_in_decimals(d: Derivation) -> bool:
    return d.question.decimal or d.option("kind") != "poles"


def cleared_loop(d: Derivation, plant: tuple[Term, Term], above: Term, below: Term) -> Term:
    """D D_c + N N_c with the polynomials put in."""
    pairs = ((plant[1], below), (plant[0], above))
    write = short_polynomial if is_in_decimals(d) else shown
    return add(*(write(d, x * y) if 1 in (d[x], d[y]) else dot(write(d, x), write(d, y)) for x, y in pairs))


def controller_step(d: Derivation, formula: Term, form: Term | None = None) -> Term:
    look = (
        Look.BOX | Look.NO_NUMBERS | Look.DECIMALS | (Look.DECIMAL_PART if is_in_decimals(d) else Look.PLAIN)
    )
    look |= (
        Look.PLAIN if d.option("kind") == "poles" or d.question.symbols - {d.s.data} else Look.NO_FRACTIONS
    )
    return d.let(
        applied("G_c", d.s),
        formula,
        "compensator-controller",
        name="compensator",
        after=(form,) if form else (),
        level=Level.ANSWER,
        look=look | Look.AS_AFTER if form else look,
        marks=1,
        spellings="Gc G_c C controller",
    )


def closed_loop(d: Derivation, plant: tuple[Term, Term], above: Term, below: Term, *, checks: bool) -> Term:
    whole, worked = plant[1] * below + plant[0] * above, cleared_loop(d, plant, above, below)
    if not d[whole] or d.count(degree(whole, d.s)) < d.count(degree(plant[1] * below, d.s)):
        raise Unanswerable("kind", "with this controller the loop is not well posed: 1 + G Gc tends to zero")
    formula, lead = call("monic", whole, d.s), Poly.of(d[whole], d.s.data).coefficients[-1]
    is_plain = all(not atom.abridged and not atom.degree for atom in d[formula].atoms)
    other = plant[1] * below - plant[0] * above
    look = Look.VALUE | Look.ALWAYS_BEFORE | (Look.CHECK if checks else Look.BOX)
    return d.let(
        "chi(s)",
        formula,
        "compensator-check" if checks else "compensator-closed",
        name="closed_polynomial",
        about={"scaled": lead != 1},
        before=(worked / literal(lead) if lead != 1 else worked,),
        after=in_factors(d, d[formula]) if is_plain else (short_polynomial(d, formula),),
        measure=Measure.NUMBER,  # which keeps the line with rounded numbers
        level=Level.BRIEF if checks else Level.ANSWER,
        look=look if is_plain or checks else look | Look.AS_AFTER,
        marks=int(not checks),
        slips={"feedback-sign": call("monic", other, d.s)} if d[other] else {},
    )


def _by_moduli(d: Derivation, polynomial: Term) -> Term:
    """With roots near 1, Jury's table could not be followed from rounded coefficients."""
    coefficients = (d[call("named", literal(c))] for c in Poly.of(d[polynomial], d.s.data).coefficients)
    found = d[roots(literal(Poly(coefficients).expression(d.s.data)), d.s)]
    largest = rising(d[call("abs", literal(x))] for x in found if side_of(x) >= 0)[-1]
    about = {"roots": list(map(rounded, found)), "largest": rounded(largest)}
    d.aside("compensator-moduli", same(stable(polynomial, d.s), lt(literal(largest), 1)), about=about)
    return d.let(None, stable(polynomial, d.s), "compensator-stable", name="stable", look=Look.QUIET)


def loop_stability(d: Derivation, polynomial: Term) -> Term:
    if d[polynomial].symbols != {d.s.data} and any(x.args and x.symbols for x in d[polynomial].atoms):
        return d.let(None, stable(polynomial, d.s), name="stable", level=Level.HIDDEN)  # too long to read
    if d.discrete and d.option("kind") != "poles" and d[polynomial].symbols == {d.s.data}:
        return _by_moduli(d, polynomial)
    if not has_plain_roots(d, polynomial):  # a table follows, which needs its reason
        d.aside("compensator-test")
    with d.unmarked():
        return decide_stability(d, polynomial, "compensator-stable")
