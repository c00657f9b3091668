"""What is wrong with a link that nothing explains: where, and by which known slip."""

from __future__ import annotations

from fractions import Fraction

from ..._algebra.atoms import SYMBOL
from ..._algebra.matrix import Matrix
from ..._algebra.scalar import J, Scalar, from_monomial, rational, total
from ..._base.terms import Term, literal, ref, sym
from ..._kernel.values import Identity, described, entrywise
from ..._syntax.lexer import APART
from ..._values.names import certified
from ..comparing.chains import Chain, Links
from ..comparing.rounding import is_rounded
from ..comparing.values import Difference, agree, differences, shaped_like
from ..findings import Judgement, Remark, with_hint
from ..sheet import Sheet
from ..sides.side import Side, side_of
from .slips import SIGNS, Replay


def diagnosis(links: Links, chain: Chain, side: Side) -> Judgement:
    """The verdict "wrong" on the link from a chain to this side, with remarks that explain it."""
    sheet, key = links.sheet, links.sheet.key
    first, last = chain.run[0], chain.run[-1]
    if fault := side.fault or last.fault:
        return Judgement("wrong", with_hint("no-value", reason=str(fault)))
    if sheet.fixed:
        first, last, side = _with_open_unknowns(sheet, first, last, side)
    sets = links.as_sets(*chain.run, side)
    expected = [reading.value for reading in links.readings(last, None)]
    true = min(expected, key=lambda value: len(differences(value, side.true, as_sets=sets)))
    found = _beyond_rounding(sheet, differences(true, side.true, as_sets=sets), side)
    slip = _slip(sheet, last, side, sets)
    if not slip and first.term != last.term:
        slip = _slip(sheet, first, side, sets)
    if not slip and side.has_names:
        slip = _slip(sheet, side, first, sets)
    if not slip and found and all(map(_is_of_sign, found)):
        slip = "sign"
    remarks = [Remark(f"slip-{slip}")] if slip else []
    name = first.term.data if first.term.op == "ref" else ""
    if key and name in key.answers and not key.is_unique(name):
        remarks.append(Remark("misses-goal", {"task": key.question.task, "head": first.text}))
        return Judgement("wrong", [*remarks, Remark("one-valid", {"value": literal(first.true)}, True)], slip)
    if found:
        remarks += _places(found)
    if first.has_value and not isinstance(first.true, Identity):
        remarks.append(right_value(first))
    if "." in side.text:
        for remark in remarks:
            remark.in_decimals = True
            remark.about = {name: _shortened(x) for name, x in remark.about.items()}
    return Judgement("wrong", remarks, slip)


def _is_of_sign(difference: Difference) -> bool:
    return difference.kind in ("entry", "coefficient") and agree(difference.true, -difference.written)


def _shortened(x: object) -> object:
    """A value with its numbers rounded to six digits, if its only symbols are variables above the line."""
    if not isinstance(x, Term) or x.op != "value" or not isinstance(x.data, Scalar | Matrix | tuple):
        return x
    return literal(entrywise(_to_six_digits, x.data))


def _to_six_digits(x: Scalar) -> Scalar:
    def rounded(c: Scalar) -> Scalar:
        real, imaginary = (rational(Fraction(part)) for part in certified(c, 6))
        return real + J * imaginary

    if x.denominator.symbols or any(atom.symbols and atom.kind != SYMBOL for atom in x.atoms):
        return x
    terms = x.collect(lambda atom: bool(atom.symbols))
    return total(rounded(c / x.denominator) * from_monomial(monomial) for monomial, c in terms)


def right_value(side: Side) -> Remark:
    """The remark that tells a side's true value. The side is quoted only if it is short and plain."""
    head = side.text.replace(APART, "")
    is_quoted = side.has_names and "\\" not in head and len(head) < 60
    return Remark(
        "right-value", {"head": head, "value": literal(side.true), "named": is_quoted}, telling=True
    )


def _beyond_rounding(sheet: Sheet, found: list[Difference], side: Side) -> list[Difference]:
    """Without the entries that were only rounded."""
    if side.term.op != "matrix" or not found or found[0].kind != "entry":
        return found
    cells = {sheet.evaluate(x): x for row in side.term.args for x in row.args}
    far = [
        x for x in found if x.written not in cells or not is_rounded(x.true, cells[x.written], sheet.evaluate)
    ]
    return far or found


def _with_open_unknowns(sheet: Sheet, *sides: Side) -> tuple[Side, ...]:
    """An identity in unknowns is explained in them, not at their true values."""
    found = [side_of(sheet, x.text, in_unknowns(sheet, x.term)) for x in sides]
    everywhere = all(x.has_value and x.symbols & set(sheet.fixed.values()) for x in found)
    return tuple(found) if everywhere else sides


def in_unknowns(sheet: Sheet, x: Term, depth: int = 8) -> Term:
    """With the unknowns of an answer as symbols, though they have true values."""

    def opened(node: Term) -> Term | None:
        if node.op != "ref":
            return None
        if node.data in sheet.fixed:
            return sym(sheet.fixed[node.data])
        if depth and node.data in sheet.formulas:
            return in_unknowns(sheet, sheet.formulas[node.data], depth - 1)
        return None

    return x.rewrite(opened)


def _slip(sheet: Sheet, source: Side, written: Side, sets: bool) -> str:
    """The kind of known slip that turns the source into what was written, if there is one."""
    if not source.has_value or not written.has_value or agree(source.true, written.true, as_sets=sets):
        return ""
    key, terms = sheet.key, [source.term]
    if key and source.term.op != "ref":
        terms += [ref(step.name) for step in key.steps_with(source.term, source.true, sheet.evaluate)[:1]]
    value = shaped_like(source.true, written.true)
    if key and any(x.op == "ref" and key.solves_without_stabilizing(x.data, value) for x in terms):
        return "riccati-root"
    replay = Replay(sheet.evaluate, sheet.sources, key)
    kinds = (kind for x in terms for kind, value in replay(x) if agree(value, written.true, as_sets=sets))
    found = next(kinds, "")
    return "sign" if found in SIGNS else found


def _places(found: list[Difference]) -> list[Remark]:
    """The remarks that say where the first difference is."""
    first = found[0]
    if first.kind == "size":
        return with_hint("wrong-size", wanted=described(first.true), found=described(first.written))
    if first.kind == "item":
        return with_hint("wrong-items", missing=literal(first.true), extra=literal(first.written))
    if first.kind == "value":
        return []
    place = f"({', '.join(map(str, first.place))})" if len(first.place) > 1 else str(first.place[0])
    power = sym(first.variable) ** first.place[0] if first.variable and first.place[0] else None
    about: dict[str, object] = {"kind": first.kind, "place": place, "power": power, "others": len(found) - 1}
    values = {"true_value": literal(first.true), "written": literal(first.written)}
    return [
        Remark("wrong-place-hint", about, is_hint=True),
        Remark("wrong-place", about | values, telling=True),
    ]
