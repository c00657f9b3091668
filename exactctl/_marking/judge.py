"""The verdict on each statement: what its left side names, and which kind of equation it is."""

from __future__ import annotations

from .._algebra.truth import Truth
from .._errors import MathError, Undecided
from .._kernel.record import Step
from .._kernel.values import same
from .._parallel import begin
from .._syntax.maths import refuse_decimal_comma
from .._terms import Term, call, literal, ref, sym
from . import reading
from .chains import Chain, Links, Side, carried, side_of
from .comparing import VARIABLES, agree, shaped_like
from .equations import (
    bare_unknowns,
)
from .findings import Evidence, Judgement, Remark, defined
from .heads import in_words
from .naming import Naming
from .sheet import Reading, Sheet
from .solving import Equations

_UNWORKED = ("eig", "ctrb", "obsv", "rank", "det", "integral")


class Judge:
    """Judges the statements under one heading, in order."""

    def __init__(self, sheet: Sheet) -> None:
        self.sheet, self.key, self.links = sheet, sheet.key, Links(sheet)
        self.chain: Chain | None = None
        self.naming, self.equations = Naming(sheet), Equations(sheet, self.links)
        self.in_general = False  # the last statement was about matrices without entries
        self.recognized: dict[str, Step] = {}

    def __call__(self, statement: str, line: int) -> Judgement:
        begin(f"line {line}")
        self.sheet.line = line
        self.in_general = self.sheet.general.takes(statement, continues=self.in_general)
        if self.in_general:
            self.chain = None
            return self.sheet.general(statement, line)
        if self.key:
            statement = in_words(statement, self.key.meanings, self.key.moving)
        texts, relations = reading.sides(statement)
        name = self.naming.name_of(texts[0]) if relations[:1] in (["eq"], ["approx"]) else None
        try:
            if not relations:
                raise MathError("a bracket is never closed")
            return self.statement(texts, relations, name)
        except MathError as error:
            self.chain = None
            if name and self.sheet.reference(name[0]) is None and name[0] not in (*VARIABLES, "t"):
                self.sheet.unreadable[name[0]] = line
            key = "undecided" if isinstance(error, Undecided) else "unreadable"
            return Judgement("unchecked", [Remark(key, {"reason": str(error)})])

    def statement(self, texts: list[str], relations: list[str], name: tuple[str, str] | None) -> Judgement:
        sheet = self.sheet
        if not all(texts[1:]) or not (texts[0] or self.chain):
            raise MathError("a side of the statement is missing")
        if texts[0] and self.naming.is_model_equation(texts, name):
            self.chain = None
            return defined("model-equation")
        rest = [side_of(sheet, text, sheet.read(text)) for text in texts[1:]]
        links, verdict = list(zip(relations, rest)), defined()
        if name:
            verdict, links = self.assignment(texts[0], *name, links)
        elif texts[0]:
            left = sheet.read(texts[0])
            if relations[0] == "eq":
                self.naming.choose_by_inverse(left, rest[-1])
            self.start(side_of(sheet, texts[0], left))
        for relation, side in links:
            verdict += self.link(relation, side)
        assert self.chain
        last = self.chain.run[-1]
        worked_out = self.is_worked_out(last.term)
        if worked_out and self.chain.run[0].term.op == "ref":
            self.sheet.worked_out.add(self.chain.run[0].term.data)
        self.sheet.worked_out |= {self.chain.named} if worked_out else set()
        named = {name for side in self.chain.run for name in side.term.names("ref")}
        sheet.has_maths |= bool(
            self.chain.steps or (named and verdict.verdict == "correct" and texts[0] != texts[-1])
        )
        in_unknowns = verdict.verdict == "correct" and named & sheet.fixed.keys() and len(texts) > 1
        sheet.progress += bool(in_unknowns and texts[0] != texts[-1] and not self.chain.steps)
        self.sheet.evidence += [
            Evidence(step, self.sheet.line, verdict.verdict, worked_out, last.true)
            for step in self.chain.steps
        ]
        self.sheet.symbols |= {x for side in self.chain.run for x in side.term.names("sym")}
        if verdict.verdict == "follows" and self.key and self.key.answers.intersection(self.chain.steps):
            first = self.chain.run[0]
            about = {"head": first.text, "value": literal(first.true), "named": True}
            verdict.remarks += [Remark("right-value", about, telling=True)] * (not first.fault)
        return verdict

    def is_worked_out(self, term: Term) -> bool:
        own = term.names("ref") <= self.sheet.worked_out
        return (
            own
            and not any(x.op in _UNWORKED for x in term.walk())
            and not (term.op in ("exp", "pow") and term.names("ref"))
        )

    def start(self, first: Side) -> Chain:
        self.chain = Chain([first])
        if self.key and first.term.op == "ref" and first.term.data in self.key.steps:
            self.chain.steps = [first.term.data]
        elif self.key and not first.fault:
            self.chain.steps = [
                step.name for step in self.key.steps_with(first.term, first.true, self.sheet.evaluate)
            ]
        if self.key:
            for name in self.chain.steps:
                self.naming.carry_to(self.key.steps[name])
        return self.chain

    def along_the_record(self, chain: Chain, side: Side) -> tuple[Judgement, Reading] | None:
        """The search among readings is bounded, so the one that the record leads to is always tried."""
        steps = [self.key.steps[name] for name in chain.steps] if self.key and not side.fault else []
        for found in filter(None, map(self.naming.carry_to, steps)):
            if agree(found.value, side.true):
                return carried(found), found
        return None

    def carried_condition(self, chain: Chain, relation: str, side: Side) -> Judgement | None:
        """The verdict on a condition on the parameters, if it is the one that earlier slips lead to."""
        if not self.key:
            return None
        found = self.sheet.evaluate(call(relation, literal(chain.run[0].true), literal(side.true)))
        for step in (x for x in self.key.steps.values() if isinstance(x.value, Truth)):
            if (reading := self.naming.carry_to(step)) and same(reading.value, found):
                chain.steps.append(step.name)
                return carried(reading)
        return None

    def assignment(
        self, text: str, name: str, variable: str, links: list[tuple[str, Side]]
    ) -> tuple[Judgement, list[tuple[str, Side]]]:
        """Start the chain of `name = ...`. Returns its verdict so far and the links left to judge."""
        sheet, first = self.sheet, links[0][1]
        known = sheet.names.get(name) if name not in sheet.inherited else None
        if not variable and not known and (verdict := self.equations.value_of_variable(name, first)):
            self.start(first)
            return verdict, links[1:]
        if self.key and not first.fault and (meaning := self.naming.meaning(name, variable, links)):
            self.recognized[text], known = meaning.step, meaning.step.name
            sheet.names[name] = known
            sheet.inherited.discard(name)
            sheet.variables |= {known: meaning.variable} if meaning.variable else {}
            if unknowns := bare_unknowns(
                first.term, {*sheet.parameters.values(), *VARIABLES, "t"}
            ) or self.naming.named_unknowns(first):
                verdict = self.equations.in_unknowns(name, known, first, unknowns)
                self.chain = Chain([side_of(sheet, text, ref(sheet.names[name]))])
                return verdict, links[1:]
        elif (
            known
            and known[0] != "~"
            and self.key
            and not any(m.firm for m in self.key.meanings.get(name, ()))
        ):
            known = None
        known = known or (name if name in sheet.givens else None)
        if known and not self.naming.is_redefinition(known, first):
            head = sheet.at(known, sym(variable)) if variable and known in sheet.variables else ref(known)
            self.start(side_of(sheet, text, head)).steps += [known] * (head.op != "ref" and known[0] != "~")
            return defined(), links
        refuse_decimal_comma(first.text)
        if first.fault:
            sheet.unreadable[name] = self.sheet.line
            self.start(first)
            return Judgement("wrong", [Remark("no-value", {"reason": str(first.fault)})]), []
        self.sheet.unknowns |= bare_unknowns(first.term, {*sheet.parameters.values(), *VARIABLES, "t"})
        self.start(first).named = sheet.define(name, first.true, first.term, variable)
        return defined("redefined" * bool(known), name=text), links[1:]

    def link(self, relation: str, side: Side) -> Judgement:
        chain, sheet = self.chain, self.sheet
        assert chain
        if relation not in ("eq", "approx"):
            verdict = self.links.compared(chain, relation, side)
            if verdict.verdict == "unchecked":
                verdict = self.carried_condition(chain, relation, side) or verdict
            conditions = [x for x in chain.steps if isinstance(sheet.true[x], Truth)]
            sheet.evidence += [Evidence(x, sheet.line, verdict.verdict, True) for x in conditions]
            sheet.has_maths |= bool(conditions) and verdict.verdict == "correct"
            if len(chain.run) > 1:  # the equalities before it keep their evidence
                return verdict
            self.chain = Chain([side])
            return verdict
        found = self.links.equal(chain, side, self.sheet.line, roughly=relation == "approx")
        found = found or self.along_the_record(chain, side)
        if found is None and (solved := self.equations.equation(chain, side)):
            self.chain = Chain([side]) if len(chain.run) == 1 else chain
            return solved
        if found is None:
            verdict = self.links.diagnosis(chain, side)
            earlier = chain.strayed.wrong if chain.strayed else frozenset()
            strayed: Reading | None = Reading(side.true, earlier | {self.sheet.line})
            self.equations.wrong_equation(chain, side)
        else:
            verdict, strayed = found
        if strayed and not side.fault:
            for earlier_side in (x for x in chain.run if not x.fault):
                value = shaped_like(earlier_side.true, strayed.value)
                sheet.note(
                    earlier_side.term, earlier_side.true, Reading(value, strayed.wrong, strayed.rounded)
                )
            sheet.written |= {chain.named: strayed} if chain.named else {}
        chain.run.append(side)
        chain.strayed = strayed
        return verdict
