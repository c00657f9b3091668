"""Writing a record, step by step."""

from __future__ import annotations

import itertools
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import lru_cache
from typing import Any, TypeVar

from .._algebra.facts import remembered
from .._algebra.scalar import Scalar
from .._algebra.truth import TRUE, generic
from .._base.clock import at_step
from .._base.terms import Term, add, literal, mul, ref, sym
from .._kernel.evaluate import Evaluator
from .._kernel.notation import entry
from .._kernel.record import Level, Look, Measure, Question, Step
from .._kernel.values import Value
from .._syntax.maths import parse

Answers = dict[str, Term]
About = Mapping[str, Any]  # the variables of a sentence
Claims = Callable[..., Iterable[Term]]
Memory = dict[tuple[Any, ...], str]  # for each derivation done so far, the label of the part that shows it
Cell = Term | str | None
Cuts = tuple[tuple[int, ...], tuple[int, ...]] | None
Result = TypeVar("Result")

_SKETCH_MARKS = 2
_OFTEN_REPEATED = frozenset(
    """rank inv adj charpoly minimal_polynomial hidden_polynomial from_roots roots stable
    interpolation""".split()
)
_MODEL = (*"ABCDGK", "G_denominator", "delay", "controller", "controller_denominator")


class Impossible(Exception):
    """The request is ruled out; the steps so far prove it."""

    def __init__(self, **answers: Term) -> None:
        self.answers = answers


class Unanswerable(Exception):
    """The data makes no sense, which only showed in the working. It names the input at fault."""

    def __init__(self, given: str, message: str) -> None:
        super().__init__(message)
        self.given = given


class _Recalling(Evaluator):
    """A solver asks for the same few things many times. The kernel never takes a value from here."""

    def apply(self, op: str, args: list[Value]) -> Value:
        return _applied(op, *args) if op in _OFTEN_REPEATED else super().apply(op, args)


@remembered
def _applied(op: str, *args: Value) -> Value:
    return Evaluator().apply(op, list(args))


class Derivation:
    """The steps so far. A step's keywords are the fields of `Step`, where each is explained."""

    def __init__(self, question: Question, memory: Memory) -> None:
        self.question, self.earlier = question, memory
        self.steps: list[Step] = []
        self.values: dict[str, Value] = dict(question.givens)
        self.evaluate: Evaluator = _Recalling(self.values)
        self.done: dict[tuple[Any, ...], Any] = {}
        self.spans: dict[tuple[Any, ...], range] = {}  # the positions of the steps of each of those
        self.reserved: set[str] = set()  # names that are kept for later steps
        self.asides = 0
        self.s = sym(question.variable)
        self.n, self.m, self.p = question.sizes
        self.t = sym(question.time)
        self.discrete = question.discrete
        self._reach("")

    def __getitem__(self, term: Term) -> Value:
        return self.evaluate(term)

    def holds(self, claim: Term) -> bool:
        """Whether a claim is proved for all values of the parameters."""
        return bool(self[claim] == TRUE)

    def count(self, term: Term) -> int:
        """A rank or a degree, for generic parameters."""
        return int(generic(self[term]).integer)

    def step_of(self, result: Term) -> Step:
        """The step that gave this result."""
        return next(step for step in self.steps if ref(step.name) == result)

    def option(self, name: str) -> str:
        return self.question.options[name]

    def has(self, given: str) -> bool:
        return given in self.question.givens

    def let(
        self,
        symbol: str | Term | None,
        formula: Term,
        key: str = "",
        *,
        name: str = "",
        value: Value = None,
        claims: Claims | None = None,
        before: tuple[Term, ...] = (),
        after: tuple[Term, ...] = (),
        about: About | None = None,
        level: Level = Level.BRIEF,
        look: Look = Look.PLAIN,
        cuts: Cuts = None,
        marks: int = 0,
        spellings: str = "",
        slips: dict[str, Term] | None = None,
        recalled: str = "",
        written: Term | None = None,
        measure: Measure | None = None,
        near: tuple[Term, ...] = (),
        readings: dict[str, Term] | None = None,
    ) -> Term:
        """A value that follows from a formula. A proposed `value` is checked like any other."""
        self._reach(symbol if isinstance(symbol, str) else name or key)
        step = Step(
            key,
            name,
            self[formula] if value is None else value,
            formula,
            before=before,
            after=after,
            about=dict(about or {}),
            level=level,
            look=look,
            cuts=cuts,
            marks=marks,
            spellings=spellings,
            slips=slips or {},
            recalled=recalled,
            written=written,
            measure=measure,
            near=near,
            readings=readings or {},
        )
        return self._define(step, symbol, claims)

    def choose(
        self,
        symbol: str | Term,
        value: Value,
        claims: Claims,
        key: str = "",
        *,
        name: str = "",
        about: About | None = None,
        level: Level = Level.BRIEF,
        look: Look = Look.PLAIN,
        cuts: Cuts = None,
        marks: int = 0,
        spellings: str = "",
    ) -> Term:
        """A value that is found by search or is not unique, with the claims that make it valid."""
        step = Step(
            key,
            name,
            value,
            about=dict(about or {}),
            level=level,
            look=look,
            cuts=cuts,
            marks=marks,
            spellings=spellings,
        )
        return self._define(step, symbol, claims)

    def claim(
        self,
        key: str,
        *claims: Term,
        shown: tuple[Term, ...] = (),
        about: About | None = None,
        level: Level = Level.BRIEF,
        look: Look = Look.PLAIN,
        marks: int = 0,
    ) -> None:
        """Statements to prove. Their sentence is followed by the values of the steps `shown`."""
        about = {**(about or {}), "shown": shown} if shown else dict(about or {})
        self._add(Step(key, claims=claims, about=about, level=level, look=look, marks=marks))

    def aside(
        self,
        key: str,
        *claims: Term,
        about: About | None = None,
        level: Level = Level.BRIEF,
        look: Look = Look.PLAIN,
    ) -> None:
        """Unmarked working. The numbers in the names of later steps, which rubrics use, do not count it."""
        self.asides += 1
        self.claim(key, *claims, about=about, level=level, look=look)

    def say(
        self,
        key: str,
        *shown: Term,
        about: About | None = None,
        level: Level = Level.BRIEF,
        look: Look = Look.PLAIN,
        marks: int = 0,
    ) -> None:
        """A sentence, followed by the values of some earlier steps."""
        self.claim(key, shown=shown, about=about, level=level, look=look, marks=marks)

    def figure(self, kind: str, about: Mapping[str, Term]) -> None:
        """Ask for one of the drawings of `_render.figures`, with the values it draws. It claims nothing."""
        self._add(Step(f"figure-{kind}", about=dict(about), look=Look.FIGURE))

    def sketch(self, kind: str, about: Mapping[str, Term]) -> None:
        """A figure that the question asks for. It earns marks, unless only some answers are asked."""
        self.figure(kind, about)
        self.steps[-1].marks = 0 if self.question.ask else _SKETCH_MARKS

    def table(
        self,
        key: str,
        rows: Sequence[Sequence[Cell]],
        cuts: Cuts = None,
        *,
        claims: tuple[Term, ...] = (),
        about: About | None = None,
        marks: int = 0,
    ) -> None:
        """A sentence and a table. A step in a cell shows its value, text is typed maths, and None a gap."""
        cells = tuple(tuple(self._symbol(x) if isinstance(x, str) else x for x in row) for row in rows)
        self._add(Step(key, claims=claims, about={"cells": cells, **(about or {})}, cuts=cuts, marks=marks))

    def box(self, *answers: Term) -> None:
        """Set earlier steps off as answers."""
        for step in (step for step in self.steps if ref(step.name) in answers):
            step.level, step.look = Level.ANSWER, step.look | Look.BOX

    @contextmanager
    def unmarked(self) -> Iterator[None]:
        """The steps written inside explain, and earn no points."""
        start = len(self.steps)
        yield
        for step in self.steps[start:]:
            step.marks = 0

    def unknowns(
        self, symbols: Sequence[str], values: Term | Sequence[Scalar], equations: Claims, name: str
    ) -> list[Term]:
        """Named numbers that solve equations, and last the list of them all.

        `values` is best a formula, since the numbers then follow from a slip in an earlier step.
        """
        entries = range(len(symbols))

        def claims(x: Term) -> Iterable[Term]:
            return equations(*(entry(x, 0, i) for i in entries))

        if isinstance(values, Term):
            whole = self.let(name, values, claims=claims, level=Level.HIDDEN)
        else:
            whole = self.choose(name, tuple(values), claims, level=Level.HIDDEN)
        return [*(self.let(symbols[i], entry(whole, 0, i), level=Level.HIDDEN) for i in entries), whole]

    def call(self, function: Callable[..., Result], *args: Any, of: tuple[Term, ...] = ()) -> Result:
        """Run a derivation once. If an earlier part showed it, its result is only referred to.

        That part must also have had the same values `of` these terms.
        """
        key = (function, self.s, *((self[x], self._written(x)) if isinstance(x, Term) else x for x in args))
        if not any(isinstance(x, Term) for x in args):  # it reads the model by itself
            key += tuple((name, self.values[name]) for name in _MODEL if self.has(name))
        key += tuple(self[x] for x in of)
        if key not in self.done:
            start = len(self.steps)
            result = self.done[key] = function(self, *args)
            self.spans[key] = range(start, len(self.steps))
            for step in self.steps[start:] if key in self.earlier else ():
                step.recalled, step.marks = step.recalled or self.earlier[key], 0
                shown = ref(step.name) == result or (
                    isinstance(result, tuple) and ref(step.name) == result[0]
                )
                is_given = step.level == Level.HIDDEN and step.formula and step.formula.names("ref") == {"G"}
                step.level = Level.BRIEF if shown and not is_given else Level.HIDDEN
        return self.done[key]

    def share(self, topic: str, *terms: Term) -> None:
        """Let later parts cite the last step, where they meet this topic with the same values."""
        key = (topic, self.s, *(self[x] for x in terms))
        self.spans[key] = range(len(self.steps) - 1, len(self.steps))

    def source(self, topic: str, *terms: Term) -> str:
        """The label of the part that shared this; empty if there is none, or a rubric counts the steps."""
        if self.question.keeps_released_steps:
            return ""
        return self.earlier.get((topic, self.s, *(self[x] for x in terms)), "")

    def fresh(self, *options: str) -> str:
        """The first of the names that is not a parameter's."""
        own = (name for line in self.question.lines for name in (*line.names, *self.question.givens))
        taken = {name.replace("_", "") for name in (*self.question.symbols, *own)}
        letter, bar, subscript = options[0].partition("_")
        longer = (letter + "u" * count + bar + subscript for count in range(1, 9))
        return next(name for name in itertools.chain(options, longer) if name.replace("_", "") not in taken)

    def fresh_or_numbered(self, name: str) -> str:
        """The name, or if that is a parameter's, the name with a 0 in its subscript."""
        return self.fresh(name, f"{name}0" if "_" in name else f"{name}_0")

    def _written(self, term: Term) -> Term:
        """A term with each step replaced by how it is written, so that a recalled result reads the same."""
        steps = {step.name: step for step in self.steps}

        def symbol(node: Term) -> Term | None:
            step = steps.get(node.data) if node.op == "ref" else None
            return self._written(step.symbol or step.formula or sym(step.name)) if step else None

        return term.rewrite(symbol)

    def _symbol(self, text: str) -> Term:
        """Typed maths as a term, with s standing for the question's own variable."""
        return _parsed_symbol(text, self.s)

    def _define(self, step: Step, symbol: str | Term | None, claims: Claims | None) -> Term:
        """Add a step that has a value, under a name that no other value has."""
        stem = step.name or (re.sub(r"\(.*|\W", "", symbol) if isinstance(symbol, str) else "step")
        step.name = stem
        if stem == "step" or stem in self.values or stem in self.reserved:
            numbered = (f"{stem}_{i}" for i in itertools.count(len(self.steps) - self.asides + 1))
            step.name = next(name for name in numbered if name not in self.values)
        step.symbol = self._symbol(symbol) if isinstance(symbol, str) else symbol
        self.values[step.name] = step.value
        if claims:
            step.claims = tuple(claims(ref(step.name)))
        self._add(step)
        return ref(step.name)

    def _add(self, step: Step) -> None:
        self.steps.append(step)
        last = step.name or step.key
        self._reach(f"after {last}" if last else "")

    def _reach(self, what: str) -> None:
        """Tell the time limit which step is being worked on."""
        step = f"step {len(self.steps) + 1} of {self.question.task}"
        at_step(f"{step} ({what})" if what else step)


@lru_cache(1024)
def _parsed_symbol(text: str, variable: Term) -> Term:
    written = parse(text, functions=re.findall(r"(\w+)\(", text))
    return written.rewrite(lambda node: variable if node == sym("s") else None)


def in_unknowns(x: Scalar, unknowns: dict[str, Term]) -> Term:
    """A polynomial with each of the named symbols replaced by a term."""
    pairs = x.collect(lambda atom: atom.key in unknowns)
    pairs.sort(key=lambda pair: -sum(pair[0].values()))
    return add(
        *(mul(literal(c / x.denominator), *(unknowns[a.key] ** e for a, e in m.items())) for m, c in pairs)
    )
