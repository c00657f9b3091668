"""The verdicts on inequalities, and on the range of a parameter that several of them make up."""

from __future__ import annotations

import re
from collections.abc import Callable

from ..._algebra.matrix import Matrix
from ..._algebra.scalar import Scalar
from ..._algebra.truth import FALSE, TRUE, Truth, all_of, any_of, facts_of, negation, polynomials, witness
from ..._base.errors import MathError
from ..._base.terms import Term, call, literal, sym
from ..._kernel.record import Step
from ..._kernel.values import INFINITY, Value, items, same, symbols_in
from ..comparing.carrying import Reading
from ..comparing.chains import Chain, Links, carried, joint
from ..comparing.rounding import is_rounded
from ..findings import Evidence, Judgement, Remark, defined
from ..reading import cues
from ..reading.statements import Statement
from ..sheet import Sheet, is_own
from ..sides.side import Side
from ..symbols import is_capital
from .assumptions import may_be_specification
from .doubts import undecided

_SUFFICIENT = re.compile(
    r"\b(?:\w*(?:stable|able|definite)(?: \w+){0,3} (?:for|if|iff|when\w*|provided)|range|answer)\b"
)
_NECESSARY = re.compile(r"\b(?:need\w*|must|requir\w+|only if|necessary)\b(?<!and only if)")
_DENIED = re.compile(r"\b(?:un(?:stable|controllable|observable)|not|marginal\w*|lose\w*)\b")
_CASE = re.compile(r"\b(?:if|for|when|case|where|with)\b")


class Conditions:
    def __init__(self, sheet: Sheet, links: Links, carry_to: Callable[[Step], Reading | None]) -> None:
        self.sheet, self.links, self.carry_to = sheet, links, carry_to
        self.on_line: list[tuple[Truth, Statement]] = []  # those in the problem's parameters, not yet judged
        self.is_rounded = False
        self.pieces: list[Truth] = []  # of the part's condition, from earlier lines
        self.partial: list[int] = []  # the lines that gave only such a piece as the whole answer
        self.completed: list[int] = []  # those of them that a later line has made whole
        self.previous: Truth | None = None
        self.previous_sides: tuple[Term, ...] = ()

    @property
    def truths(self) -> dict[str, Truth]:
        """The steps of the key that are conditions on its parameters."""
        steps = self.sheet.key.steps.values() if self.sheet.key else ()
        return {x.name: x.value for x in steps if isinstance(x.value, Truth) and x.value not in (TRUE, FALSE)}

    def outcome(self, relation: str, a: Value, b: Value) -> Truth:
        """A list is compared entry by entry, and infinity exceeds every number."""
        if INFINITY in (a, b) and relation != "ne":
            return TRUE if (b == INFINITY) == (relation in ("lt", "le")) else FALSE
        is_list = isinstance(a, tuple) or (isinstance(a, Matrix) and min(a.shape) == 1)
        if is_list and isinstance(b, Scalar) and relation != "ne":
            return all_of(self.outcome(relation, x, b) for x in items(a))
        return self.sheet.evaluate(call(relation, literal(a), literal(b)))

    def link(self, chain: Chain, relation: str, side: Side, statement: Statement) -> Judgement:
        """The verdict on one inequality sign. One in the problem's parameters waits for `verdict_on_line`."""
        left = chain.run[0] if chain.run[0].has_value else chain.run[-1]
        if not left.has_value or not side.has_value:
            is_closed = all(x.has_value and not x.symbols for x in (left, side) if not x.fault)
            fault = left.fault or side.fault
            return undecided(fault) if fault and is_closed and left.has_names else defined("condition")
        symbols = left.symbols | side.symbols
        try:
            found = self.outcome(relation, left.true, side.true)
        except MathError as fault:
            return defined("condition") if symbols else undecided(fault)
        is_general = INFINITY in (left.true, side.true) or any(
            map(is_capital, symbols - {*self.sheet.parameters.values()})
        )
        if cues.is_assumption(statement) and symbols and found != FALSE:
            self.sheet.facts += facts_of(found)
            return defined("assumed")
        if symbols and is_general and found in (TRUE, FALSE):
            return defined("condition")
        if found == TRUE or (self.links.supposed and self.links.at_supposed(found) == TRUE):
            return Judgement("correct")
        if verdict := self.after_slips(chain, relation, side):
            return verdict
        if found == FALSE and not symbols:
            return self.false_inequality(left, relation, side, statement)
        if symbols <= set(self.sheet.parameters.values()):
            self.on_line.append((self.with_exact_bound(relation, left, side) or found, statement))
            return defined()
        is_same = self.previous is not None and found != FALSE and same(self.previous, found)
        is_step = statement.is_implied or self.previous_sides != (left.term, side.term)  # and no copy
        self.previous, self.previous_sides = found, (left.term, side.term)
        return Judgement("correct") if is_same and is_step else defined("condition")

    def after_slips(self, chain: Chain, relation: str, side: Side) -> Judgement | None:
        """The verdict if the inequality holds with the writer's own earlier values."""
        for left in self.links.readings(chain.run[-1], chain.strayed):
            for right in self.links.readings(side, None):
                both = joint(left, right)
                if (both.wrong or both.rounded) and self.outcome(relation, left.value, right.value) == TRUE:
                    return carried(both)
        return None

    def false_inequality(self, left: Side, relation: str, right: Side, statement: Statement) -> Judgement:
        """The verdict on one between numbers that is false on its likeliest reading."""
        for a, b in self.links.pairs(left, right):
            try:
                if a.has_value and b.has_value and self.outcome(relation, a.true, b.true) == TRUE:
                    return Judgement("correct")
            except MathError:
                continue
        is_own_name = any(x.term.op == "ref" and is_own(x.term.data) for x in (left, right))
        is_range = left.chosen or right.chosen or is_own_name
        is_of_a_number = is_range and isinstance(left.true, Scalar)
        if cues.is_hypothetical(statement) or cues.is_choice(statement) or is_of_a_number or left.chosen:
            return defined("condition")
        guess = left.guess or right.guess
        if may_be_specification(self.sheet, left, right) and not cues.is_conclusion(statement):
            guess = guess or Remark("guess-wanted")
        if guess:
            return Judgement("unchecked", [Remark("only-on-a-guess"), guess])
        value = Remark("left-is", {"head": left.text, "value": literal(left.true)}, telling=True)
        return Judgement("wrong", [Remark("false-relation"), *([value] if left.has_names else [])])

    def with_exact_bound(self, relation: str, left: Side, right: Side) -> Truth | None:
        """k < 6.67 as k < 20/3, if that is a bound of the part's condition."""
        name, bound = (left, right) if left.term.op == "sym" else (right, left)
        if name.term.op != "sym" or bound.symbols:
            return None
        boundaries = (p for truth in self.truths.values() for p in polynomials(truth))
        for p in (p for p in boundaries if p.symbols == name.symbols):
            try:
                ends = self.sheet.evaluate(call("real_roots", literal(p), sym(name.term.data)))
            except MathError:
                continue
            for end in ends:
                if end != bound.true and is_rounded(end, bound.term, self.sheet.evaluate):
                    self.is_rounded = True
                    a, b = (name.true, end) if name is left else (end, name.true)
                    return self.outcome(relation, a, b)
        return None

    def verdict_on_line(self) -> Judgement | None:
        """The conditions of one line are judged together, as 0 < k < 6 is."""
        key = self.sheet.key
        if not self.on_line or not key:
            return None
        stated, self.on_line = self.on_line, []
        right = "rounded" if self.is_rounded else "correct"
        self.is_rounded = False
        join = any_of if any(statement.is_alternative for _, statement in stated) else all_of
        whole, lead = join([truth for truth, _ in stated]), stated[0][1].lead.lower()
        targets = self.truths | ({"": key.part.conditions} if key.part.conditions != TRUE else {})
        if _DENIED.search(lead):
            if verdict := self.matching(negation(whole), targets, right):
                return verdict
            is_apart = any(same(all_of([whole, target]), FALSE) for target in targets.values())
            return Judgement(right) if is_apart else defined("condition")
        matched = self.matching(whole, targets, right)
        is_piece = any(same(all_of([target, whole]), target) for target in targets.values())
        if is_piece:
            self.pieces.append(whole)
            together = self.matching(all_of(self.pieces), targets, right) if len(self.pieces) > 1 else None
            if together:
                self.completed += self.partial
                return together
        is_claimed = bool(_SUFFICIENT.search(lead)) and not _NECESSARY.search(lead)
        if matched and (matched.remarks or not is_claimed or not is_piece):
            return matched
        if matched and (follows := self.matching(whole, {}, right)):
            return follows
        if is_piece:
            self.sheet.shown.add(whole)
            if not is_claimed and len(stated) < 2:
                return Judgement(right)
            self.partial.append(self.sheet.line)
        is_range = len(stated) > 1 and stated[0][1] is stated[1][1] and not _CASE.search(lead)
        wrong = self.wrong_range(whole) if is_claimed or is_range else None
        if wrong or (len(stated) > 1 and self.sheet.line in self.partial):
            return wrong or Judgement(right)
        if _CASE.search(lead) or not targets:
            return defined("condition")
        return Judgement(
            "unchecked", [Remark("conditional"), Remark("holds-if", {"condition": literal(whole)}, True)]
        )

    def matching(self, said: Truth, targets: dict[str, Truth], right: str) -> Judgement | None:
        """The verdict if this is a condition of the key, or the one that earlier slips lead to."""
        sheet = self.sheet
        assert sheet.key
        names = [name for name, target in targets.items() if same(target, said)]
        is_whole = "" in names or not sheet.key.answers.isdisjoint(names)
        verdict = Judgement(right, [Remark("the-condition")] if is_whole else [])
        if not names:
            readings = {
                x.name: sheet.written.get(x.name) or self.carry_to(x)
                for x in sheet.key.steps.values()
                if isinstance(x.value, Truth)
            }
            names = [name for name, reading in readings.items() if reading and same(reading.value, said)]
            reading = readings[names[0]] if names else None
            if not reading:
                return None
            verdict = carried(reading)
        sheet.evidence += [Evidence(name, sheet.line, verdict.verdict, True) for name in names if name]
        sheet.has_maths = True
        return verdict

    def wrong_range(self, said: Truth) -> Judgement | None:
        """If there is a value of the parameters at which it differs from each answer that is a condition."""
        sheet = self.sheet
        assert sheet.key
        answers = {name: x for name, x in self.truths.items() if name in sheet.key.answers}
        answers = {name: x for name, x in answers.items() if symbols_in(x) == symbols_in(said)}
        gaps = [(all_of([said, negation(x)]), all_of([x, negation(said)])) for x in answers.values()]
        if not answers or not all(witness(extra) or witness(lacking) for extra, lacking in gaps):
            return None
        name, true = next(iter(answers.items()))
        sheet.evidence.append(Evidence(name, sheet.line, "wrong", True, said))
        kind = Remark("range-too-wide" if witness(gaps[0][0]) else "range-too-narrow")
        return Judgement("wrong", [kind, Remark("right-range", {"condition": literal(true)}, telling=True)])
