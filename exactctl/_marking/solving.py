"""The verdicts on equations that are being solved, and on the values found for their unknowns."""

from __future__ import annotations

from .._algebra.functions import equal
from .._algebra.linear import characteristic
from .._algebra.matrix import Matrix
from .._algebra.poly import Poly
from .._algebra.scalar import ZERO, Scalar
from .._algebra.truth import generic
from .._kernel.values import Value, items, scalars_in, symbols_in
from .._terms import call, literal, ref, sym
from .chains import Chain, Links, Side, carried
from .comparing import VARIABLES, agree, differences, is_rounded
from .equations import (
    Condition,
    distinct_roots_of,
    fixed_unknowns,
    same_solutions,
    unknown_of,
)
from .findings import Evidence, Judgement, Remark, defined
from .sheet import Reading, Sheet


class Equations:
    def __init__(self, sheet: Sheet, links: Links) -> None:
        self.sheet, self.key, self.links = sheet, sheet.key, links
        self.condition: Condition | None = None
        self.wrong_numbers: dict[tuple[Value, Value], int] = {}  # a right coefficient and a wrong one
        self.roots_seen: tuple[Scalar, ...] = ()
        self.wrong_pieces: dict[Scalar, int] = {}  # coefficients of wrong sides, in their unknowns, by line

    def in_unknowns(self, name: str, step: str, side: Side, unknowns: set[str]) -> Judgement:
        """An answer written in unknowns. If it is unique they take its entries as their true values."""
        assert self.key
        sheet, names = self.sheet, {x: sym(x) for x in unknowns}
        general = Sheet().read(side.text).rewrite(lambda x: names.get(x.data) if x.op == "sym" else None)
        values = (
            fixed_unknowns(sheet.evaluate(general), sheet.true[step], unknowns)
            if self.key.is_unique(step)
            else None
        )
        if values is None:
            self.sheet.unknowns |= unknowns
            sheet.define(name, sheet.evaluate(general), general)
        else:
            references = {x: ref(sheet.define(x, value)) for x, value in values.items()}
            self.sheet.fixed |= {found.data: x for x, found in references.items()}
            sheet.formulas[step] = general.rewrite(
                lambda x: references.get(x.data) if x.op == "sym" else None
            )
        return defined("in-unknowns")

    def value_of_variable(self, name: str, side: Side) -> Judgement | None:
        """s = -1, λ1 = 2 or k = 0: a solution of the open equation, an eigenvalue, or a value to suppose."""
        sheet, base = self.sheet, name.rstrip("0123456789")
        condition = self.condition if self.condition and self.condition.unknown in (name, base) else None
        if side.fault or not (
            condition or name in (*VARIABLES[:3], "t", *sheet.parameters) or base == "lambda"
        ):
            return None
        if isinstance(side.true, Matrix) and min(side.true.shape) > 1 or name in sheet.givens:
            return None
        values, verdict = items(generic(side.true)), defined("supposed")
        if condition is None and base == "lambda":
            matrices = [M for r in ("A", *sheet.names.values()) if isinstance(M := sheet.true.get(r), Matrix)]
            polys = [Poly(characteristic(M)) for M in matrices if M.rows == M.cols]
            polys += [Poly.from_roots(sheet.true["poles"])] if "poles" in sheet.true else []
            fitting = next((p for p in polys if all(equal(p(x), ZERO) for x in values)), None)
            condition = Condition(base, 0, fitting or polys[0]) if polys and self.key else None
            if condition and self.key and "A" in sheet.true:
                readings = sheet.readings(call("charpoly", ref("A"), sym(self.key.question.variable)))
                condition.written = [(Poly.of(r.value, self.key.question.variable), r) for r in readings]
        if condition:
            verdict = self.solutions(condition, side, values)
        if len(values) == 1 and name != base and name not in sheet.parameters:
            sheet.define(name, values[0])
        elif len(values) == 1:
            self.links.supposed[sheet.parameters.get(name, name)] = values[0]
        return verdict

    def solutions(self, condition: Condition, side: Side, values: tuple[Scalar, ...]) -> Judgement:
        def judged(p: Poly) -> str | None:
            if all(equal(p(x), ZERO) for x in values):
                return "correct"
            roots = self.sheet.evaluate(call("distinct_roots", literal(p.expression("?x")), sym("?x")))
            entries = (
                [x for row in side.term.args for x in row.args] if side.term.op == "matrix" else [side.term]
            )
            near = (
                any(agree(r, v) or is_rounded(r, x, self.sheet.evaluate, as_sets=False) for r in roots)
                for x, v in zip(entries, values)
            )
            return "rounded" if all(near) else None

        found = judged(condition.true)
        verdict = (
            Judgement(found) if found else next((carried(r) for p, r in condition.written if judged(p)), None)
        )
        roots = call("roots", literal(condition.true.expression("?x")), sym("?x"))
        if verdict is None:
            about = {"line": condition.line, "roots": literal(self.sheet.evaluate(roots))}
            verdict = Judgement(
                "wrong", [Remark("not-a-solution", about), Remark("solutions-are", about, telling=True)]
            )
        true = self.sheet.evaluate(roots)
        seen = self.roots_seen = (*(x for x in self.roots_seen if x not in values), *values)
        for step in self.key.steps.values() if self.key else ():
            if (
                self.key
                and self.key.is_set(step.name)
                and agree(tuple(dict.fromkeys(step.value)), tuple(dict.fromkeys(true)), as_sets=True)
            ):
                complete = len(set(seen)) >= len(set(true))
                self.sheet.evidence.append(
                    Evidence(step.name, self.sheet.line, verdict.verdict, complete, seen)
                )
                if verdict.verdict != "correct" and len(seen) >= len(true):
                    wrong = frozenset({self.sheet.line} if verdict.verdict != "rounded" else ())
                    self.sheet.note(
                        ref(step.name),
                        step.value,
                        Reading(seen[-len(true) :], wrong, frozenset({self.sheet.line}) - wrong),
                    )
        return verdict

    def in_symbols(self, side: Side) -> Value:
        """The side with its unknowns left open."""
        return self.sheet.evaluate(
            side.term.rewrite(
                lambda x: (
                    sym(self.sheet.fixed[x.data]) if x.op == "ref" and x.data in self.sheet.fixed else None
                )
            )
        )

    def wrong_equation(self, chain: Chain, side: Side) -> None:
        """A wrong equation in unknowns gives them wrong values, and its pieces may be used again."""
        sides = [x for x in (chain.run[-1], side) if not x.fault]
        for gap in differences(sides[0].true, side.true) if len(sides) == 2 else ():
            self.wrong_numbers |= (
                {(gap.true, gap.written): self.sheet.line} if gap.kind == "coefficient" else {}
            )
        if len(sides) < 2 or not any(x.term.names("ref") & self.sheet.fixed.keys() for x in sides):
            return
        left, right = map(self.in_symbols, sides)
        self.take_unknowns(left, right, frozenset({self.sheet.line}))
        for x in scalars_in(right):
            for _, piece in x.collect(lambda atom: atom.name in VARIABLES):
                self.wrong_pieces |= (
                    {piece: self.sheet.line} if piece.symbols & set(self.sheet.fixed.values()) else {}
                )

    def take_unknowns(self, left: Value, right: Value, lines: frozenset[int]) -> None:
        references = {name: reference for reference, name in self.sheet.fixed.items()}
        held = (symbols_in(left) | symbols_in(right)) & references.keys()
        for name, value in (fixed_unknowns(left, right, set(held)) or {}).items() if len(held) == 1 else ():
            self.sheet.written[references[name]] = Reading(value, lines)

    def equation(self, chain: Chain, side: Side) -> Judgement | None:
        """The verdict on a link that is no identity, if it is an equation to be solved."""
        last = chain.run[-1]
        if (
            last.fault
            or side.fault
            or (len(chain.run) == 1 and last.term.op == "ref" and last.term.data[0] != "~")
        ):
            return None
        if self.sheet.fixed and isinstance(piece := self.in_symbols(last), Scalar) and piece.symbols:
            line = self.wrong_pieces.get(piece) or self.wrong_numbers.get((last.true, side.true))
            if line:
                self.take_unknowns(piece, self.in_symbols(side), frozenset({line}))
                return carried(Reading(None, frozenset({line})))
        return self.fixing(last, side) or self.being_solved(chain, side)

    def fixing(self, left: Side, right: Side) -> Judgement | None:
        """An equation with unknowns on one side only gives them their values."""
        a, b = symbols_in(left.true), symbols_in(right.true)
        fresh = (a ^ b) - self.sheet.symbols - {*self.sheet.parameters.values(), *VARIABLES, "t"}
        several = (
            len(fresh) > 1
            and (fresh <= a or fresh <= b)
            and not any(x.op == "ref" and x.data[0] == "~" for x in (left.term,))
        )
        unknowns = self.sheet.unknowns & (a | b) | (fresh if several else set())
        found = (
            fixed_unknowns(left.true, right.true, unknowns)
            if unknowns and (unknowns.isdisjoint(a) or unknowns.isdisjoint(b))
            else None
        )
        if not found or (several and not fresh <= found.keys()):
            return None
        for name, value in found.items():
            self.sheet.substitute(name, value)
            self.sheet.fixed[self.sheet.names[name]] = name
        self.sheet.unknowns -= found.keys()
        return defined("fixes", names=[sym(name) for name in sorted(found)])

    def being_solved(self, chain: Chain, side: Side) -> Judgement | None:
        first, last, condition = chain.run[0], chain.run[-1], self.condition
        if not all(
            isinstance(x.true, Scalar) or (isinstance(x.true, Matrix) and x.true.shape == (1, 1))
            for x in (first, last, side)
        ):
            return None

        def gap(value: Value) -> Scalar:
            return next(scalars_in(value)) - next(scalars_in(side.true))

        is_zero = side.term.op == "num" and not side.true
        unknown = unknown_of(gap(first.true), set(self.sheet.parameters.values()))
        own = distinct_roots_of(gap(first.true), unknown) if unknown else None
        if unknown is None or own is None:
            return None
        if condition and condition.unknown == unknown:
            some = own.degree == 1 and not all(unknown in symbols_in(x.true) for x in (last, side))
            if same_solutions(condition.true, own, some=some):
                return Judgement("correct")
            if earlier := next((r for p, r in condition.written if same_solutions(p, own, some=some)), None):
                return carried(earlier)
            if not (is_zero and first.term.names("ref")):
                if not is_zero and all(unknown in symbols_in(x.true) for x in (last, side)):
                    return None
                condition.written.append((own, Reading(None, frozenset({self.sheet.line}))))
                return Judgement("wrong", [Remark("other-solutions", {"line": condition.line})])
        if not is_zero:
            return None
        readings = [r for r in self.links.readings(last, chain.strayed) if r.wrong or r.rounded]
        written = [(p, r) for r in readings if (p := distinct_roots_of(r.value, unknown))]
        self.condition = Condition(unknown, self.sheet.line, own, written)
        return defined("being-solved", unknown=sym(unknown))
