"""The verdict on each link of a chain of equalities and inequalities."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

from .._algebra.functions import substitute
from .._algebra.matrix import Matrix
from .._algebra.parametric import substituted
from .._algebra.scalar import Scalar
from .._algebra.truth import FALSE, TRUE, Cases, Junction, Truth, all_of, generic
from .._errors import MathError, Undecided
from .._kernel.values import Identity, Value, described, entrywise, same, symbols_in
from .._syntax.cursor import DECIMAL_COMMA
from .._terms import Term, call, literal, sym
from .comparing import Difference, agree, differences, is_rounded, shaped_like
from .findings import Judgement, Remark
from .sheet import Reading, Sheet
from .slips import Replay

# Faults of typing or of size, which say nothing of whether the mathematics is right.
_NOT_THE_WRITERS = ("limit", "argument", "±", "entries, but row")


@dataclass
class Side:
    text: str
    term: Term
    true: Value = None
    fault: MathError | None = None  # why it has no true value


@dataclass
class Chain:
    """`run` holds the sides that are claimed equal so far, and `strayed` how the last of them differs."""

    run: list[Side]
    strayed: Reading | None = None
    named: str = ""  # the writer's new name that the chain defines
    steps: list[str] = field(default_factory=list)  # those of the key that it gives


def side_of(sheet: Sheet, text: str, term: Term) -> Side:
    try:
        return Side(text, term, sheet.evaluate(term))
    except MathError as fault:
        if isinstance(fault, Undecided) or any(sign in str(fault) for sign in _NOT_THE_WRITERS):
            raise Undecided(str(fault)) from None
        return Side(text, term, fault=fault)


def carried(reading: Reading) -> Judgement:
    if reading.wrong:
        return Judgement("follows", [Remark("follows", {"lines": sorted(reading.wrong)})])
    return Judgement("rounded", [Remark("from-rounded", {"lines": sorted(reading.rounded)})])


class Links:
    """`supposed` holds values that the writer has set for a variable or a parameter, as in λ = 2."""

    def __init__(self, sheet: Sheet) -> None:
        self.sheet = sheet
        self.supposed: dict[str, Scalar] = {}
        self.conditions: list[Truth] = []  # the pieces of the part's condition stated so far

    def as_sets(self, *sides: Side) -> bool:
        key = self.sheet.key
        terms = (
            self.sheet.formulas.get(x.term.data, x.term) if x.term.op == "ref" else x.term for x in sides
        )
        return any(t.op == "eig" or (t.op == "ref" and key is not None and key.is_set(t.data)) for t in terms)

    def equal(
        self, chain: Chain, side: Side, line: int, *, roughly: bool
    ) -> tuple[Judgement, Reading | None] | None:
        """The verdict if the link is true or carries something forward, and how the side then strays."""
        first, last = chain.run[0], chain.run[-1]
        sets, evaluate = self.as_sets(*chain.run, side), self.sheet.evaluate
        if not first.fault and not side.fault:
            if agree(first.true, side.true, as_sets=sets):
                general = isinstance(first.true, Cases) and not isinstance(side.true, Cases)
                return Judgement("correct", [Remark("in-general")] * general), None
            if self.supposed and agree(*map(self.at_supposed, (first.true, side.true)), as_sets=sets):
                return Judgement("correct"), None
            if is_rounded(first.true, side.term, evaluate, as_sets=sets, whole_numbers=roughly):
                return Judgement("rounded"), Reading(side.true, rounded=frozenset({line}))
            if not first.term.names("ref") and is_rounded(side.true, first.term, evaluate, as_sets=sets):
                return Judgement("rounded"), None
        lefts = self.readings(last, chain.strayed) + (self.readings(first, None) if last is not first else [])
        for left in lefts:
            for right in self.readings(side, None):
                both = Reading(right.value, left.wrong | right.wrong, left.rounded | right.rounded)
                if (both.wrong or both.rounded) and (
                    agree(left.value, right.value, as_sets=sets)
                    or (not side.fault and is_rounded(left.value, side.term, evaluate, as_sets=sets))
                ):
                    return carried(both), both
        return None

    def readings(self, side: Side, strayed: Reading | None) -> list[Reading]:
        own = [] if side.fault else [Reading(side.true)]
        found = own + self.sheet.readings(side.term)
        if strayed:
            found = [Reading(r.value, r.wrong | strayed.wrong, r.rounded | strayed.rounded) for r in found]
        return sorted(found, key=lambda reading: bool(reading.wrong))

    def at_supposed(self, value: Value) -> Value:
        if isinstance(value, Cases):
            fixed = [(self.at_supposed(where), branch) for where, branch in value.branches]
            return self.at_supposed(next((x for where, x in fixed if where != FALSE), generic(value)))
        if isinstance(value, Truth):
            return substituted(value, self.supposed)
        usable = isinstance(value, Scalar | Matrix | tuple | Identity)
        return entrywise(lambda x: substitute(x, self.supposed), value) if usable else value

    def compared(self, chain: Chain, relation: str, side: Side) -> Judgement:
        """The verdict on an inequality."""
        first, last = chain.run[0], chain.run[-1]
        if first.fault or side.fault:
            return Judgement("wrong", [Remark("no-value", {"reason": str(first.fault or side.fault)})])

        def outcome(a: Value, b: Value) -> Truth:
            return self.sheet.evaluate(call(relation, literal(a), literal(b)))

        found = outcome(first.true, side.true)
        if found == TRUE or (self.supposed and self.at_supposed(found) == TRUE):
            return Judgement("correct")
        for left in self.readings(last, chain.strayed):
            for right in self.readings(side, None):
                both = Reading(None, left.wrong | right.wrong, left.rounded | right.rounded)
                if (both.wrong or both.rounded) and outcome(left.value, right.value) == TRUE:
                    return carried(both)
        if found == FALSE:
            value = Remark("left-is", {"head": first.text, "value": literal(first.true)}, telling=True)
            return Judgement("wrong", [Remark("false-relation"), *[value] * bool(first.term.names("ref"))])
        return self.conditional(found, chain)

    def conditional(self, found: Truth, chain: Chain) -> Judgement:
        """A statement that holds for some values of the parameters is right if it is the part's condition."""
        key = self.sheet.key
        truths = {s.name: s.value for s in key.steps.values() if isinstance(s.value, Truth)} if key else {}
        wholes = [*truths.values(), key.part.conditions] if key else []
        is_piece = any(same(x, found) for whole in wholes if isinstance(whole, Junction) for x in whole.parts)
        self.conditions += [found] * is_piece
        said = [found, all_of(self.conditions)] if is_piece else [found]
        matching = [name for name, truth in truths.items() if any(same(truth, x) for x in said)]
        if key and (matching or is_piece or same(key.part.conditions, found)):
            chain.steps += matching
            is_whole = (
                not is_piece or same(key.part.conditions, found) or not key.answers.isdisjoint(matching)
            )
            return Judgement("correct", [Remark("the-condition")] * is_whole)
        return Judgement(
            "unchecked", [Remark("conditional"), Remark("holds-if", {"condition": literal(found)}, True)]
        )

    def diagnosis(self, chain: Chain, side: Side) -> Judgement:
        """What is wrong with a link that nothing explains: where, and by which known slip."""
        first, last = chain.run[0], chain.run[-1]
        if fault := side.fault or last.fault:
            return Judgement("wrong", [Remark("no-value", {"reason": str(fault)})])
        if self.sheet.fixed:
            first, last, side = self.with_open_unknowns(first, last, side)
        sets = self.as_sets(*chain.run, side)
        expected = [r.value for r in self.readings(last, None)]
        true = min(expected, key=lambda value: len(differences(value, side.true, as_sets=sets)))
        found = differences(true, side.true, as_sets=sets)
        loose = (symbols_in(true) | symbols_in(side.true)) - set(self.sheet.parameters.values())
        if found[0].kind == "size" and (names := sorted(x for x in loose if x[0].isupper())):
            raise Undecided(f"{names[0]} has not been defined")
        if (
            found[0].kind == "size"
            and isinstance(true, Scalar)
            and re.fullmatch(r"[^][,;]*\d,\d[^][,;]*", side.text)
        ):
            raise MathError(DECIMAL_COMMA)
        slip = next(filter(None, (self.slip(x, side, sets) for x in (last, first) if not x.fault)), "")
        slip = slip or self.slip(side, first, sets) * bool(side.term.names("ref"))
        if not slip and all(x.kind in ("entry", "coefficient") and agree(x.true, -x.written) for x in found):
            slip = "sign"
        remarks = [Remark(f"slip-{slip}")] * bool(slip)
        key = self.sheet.key
        if (
            key
            and first.term.op == "ref"
            and first.term.data in key.answers
            and not key.is_unique(first.term.data)
        ):
            remarks.append(Remark("misses-goal", {"task": key.question.task, "head": first.text}))
            example = Remark("one-valid", {"value": literal(first.true)}, telling=True)
            return Judgement("wrong", [*remarks, example], slip)
        remarks += _places(found)
        if found[0].kind != "size" or not isinstance(first.true, Identity):
            about = {"head": first.text, "value": literal(first.true), "named": bool(first.term.names("ref"))}
            remarks.append(Remark("right-value", about, telling=True))
        return Judgement("wrong", remarks, slip)

    def with_open_unknowns(self, *sides: Side) -> tuple[Side, ...]:
        """An identity in unknowns is explained in them, not at their true values."""
        sheet = self.sheet

        def opened(node: Term) -> Term | None:
            if node.op != "ref" or node.data in sheet.fixed:
                return sym(sheet.fixed[node.data]) if node.op == "ref" else None
            return sheet.formulas[node.data].rewrite(opened) if node.data in sheet.formulas else None

        found = [side_of(sheet, x.text, x.term.rewrite(opened)) for x in sides]
        everywhere = all(not x.fault and symbols_in(x.true) & set(sheet.fixed.values()) for x in found)
        return tuple(found) if everywhere else sides

    def slip(self, source: Side, written: Side, sets: bool) -> str:
        if source.fault or written.fault or agree(source.true, written.true, as_sets=sets):
            return ""
        replay = Replay(self.sheet.evaluate, self.sheet.sources, self.sheet.key)
        key, term = self.sheet.key, source.term
        terms = [
            term,
            *(
                Term("ref", data=s.name)
                for s in (
                    key.steps_with(term, source.true, self.sheet.evaluate) if key and term.op != "ref" else []
                )[:1]
            ),
        ]
        if key and any(
            t.op == "ref" and key.solves_without_stabilizing(t.data, shaped_like(source.true, written.true))
            for t in terms
        ):
            return "riccati-root"
        return next(
            (kind for t in terms for kind, value in replay(t) if agree(value, written.true, as_sets=sets)), ""
        )


def _places(found: list[Difference]) -> list[Remark]:
    first = found[0]
    if first.kind == "size":
        return [Remark("wrong-size", {"wanted": described(first.true), "found": described(first.written)})]
    if first.kind == "item":
        lists = {"missing": literal(first.true), "extra": literal(first.written)}
        return [Remark("wrong-items-hint"), Remark("wrong-items", lists, telling=True)]
    if first.kind == "value":
        return []
    places = [f"({', '.join(map(str, x.place))})" if len(x.place) > 1 else str(x.place[0]) for x in found]
    power = sym(first.variable) ** first.place[0] if first.variable and first.place[0] else None
    about: dict[str, object] = {
        "kind": first.kind,
        "place": places[0],
        "power": power,
        "others": len(found) - 1,
    }
    values = {"true_value": literal(first.true), "written": literal(first.written)}
    return [Remark("wrong-place-hint", about), Remark("wrong-place", about | values, telling=True)]
