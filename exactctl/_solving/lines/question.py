"""The question of a part whose working its author spells out."""

from __future__ import annotations

import re
from dataclasses import replace

from ..._algebra.facts import knowing
from ..._algebra.parametric import substituted
from ..._algebra.truth import FALSE, TRUE, Truth, all_of, facts_of, witness
from ..._base.errors import Faults, MathError, bad_input, no_such
from ..._base.terms import Term, const, literal, ref
from ..._catalog import TIME
from ..._kernel.lines import Instruction
from ..._kernel.record import Question, Style
from ..._kernel.values import Value, symbols_in
from ..._syntax.data import placed, read_term
from ..._syntax.problems import LISTS, WORDS
from ..._syntax.script import SCRIPTS, Row, rows, words_in
from ..inputs import BRACKETED, Inputs
from ..scope import Unavailable
from .names import Names, confirm_names_kept, plain
from .reading import Reader, at_row

_EARLIER = re.compile(r"(?<![\w.\\])([A-Za-z]\w*)\.([A-Za-z_]\w*)\b")
_LIBRARIES = "np numpy sp scipy sympy la linalg ct control math".split()
_ARITHMETIC = ("sym", "num", "add", "neg", "mul", "div", "pow", "paren")
_DISCRETE = re.compile(r"\b(?:dlyap|dlqr|dare)\(")


def _finds_roots_in_z(reader: Reader) -> bool:
    terms = (x for line in reader.lines for formula in line.terms for x in formula.walk())
    operands = [x.args[0] for x in terms if x.op in ("poles_of", "zeros_of", "roots_of")]
    return bool(operands) and all("z" in symbols_in(reader.names.evaluate(x)) for x in operands)


def _is_notation(line: Instruction) -> bool:
    """Whether it only names a function of its own letters, as f(x, y) = x y does, and computes nothing."""
    is_function = bool(line.head and any(x.op == "sym" for x in line.head.args))
    return is_function and all(x.op in _ARITHMETIC for x in line.terms[0].walk())


class Calculation(Inputs):
    """Its givens are the names that its lines use: those of the problem, and earlier answers."""

    def question(self, faults: Faults) -> Question:
        self.taken_answers: dict[str, Value] = {}
        with knowing(facts_of(self.scope.assume), only=True):
            system = self._take_system()
            self._choose(faults)
            script = {key: self._rows(key) for key in SCRIPTS if key in self.spec.inputs}
        for missing in (x for x in self.task.inputs if x.required and not script.get(x.name)):
            faults.add(self.spec.place, f"{self.task.name} needs {missing.name}; give it in the part")
        faults.raise_any()
        if not self._stated(TIME.name) and any(_DISCRETE.search(x.maths) for x in script.get("lines", ())):
            self.options[TIME.name] = "discrete"
        reader, assume = self._read(script)
        with knowing(facts_of(assume), only=True):
            inherited = all_of(substituted(truth, self.scope.values) for truth in self.scope.inherited)
        if inherited == FALSE:
            raise Unavailable("an earlier answer that it needs does not hold for these values")
        names = reader.names
        if not self._stated(TIME.name) and _finds_roots_in_z(reader):
            self.options[TIME.name] = "discrete"
        givens = {name: value for name, value in names.values.items() if plain(name) not in names.defined}
        question = Question(
            self.task.name, givens, self.options, assume, self.scope.decimal, inherited, system
        )
        question.lines, question.put_in = tuple(reader.lines), self.scope.put_in
        question.sources = {name: source for name, source in self.sources.items() if name in givens}
        question.typed, question.warnings = self.typed, self._warnings(question)
        question.style, question.rounded = Style(**self.problem.style | self.spec.style), self.scope.rounded
        self._ask(question)
        return question

    def _rows(self, key: str) -> list[Row]:
        found = rows(self.spec.inputs[key])
        if key == "claim" and len(found) > 1:
            raise bad_input(found[1].node.place, "a claim is one line; put what leads up to it under 'lines'")
        return [self._with_answers(row) if row.kind != "text" or key == "claim" else row for row in found]

    def _with_answers(self, row: Row) -> Row:
        """Each earlier answer becomes a given, under its own name unless that means something else here."""

        def name_for(match: re.Match[str]) -> str:
            label, answer = match.groups()
            if label in _LIBRARIES and label not in self.earlier:
                return match[0]
            source = f"{label}.{answer}"
            used = {*words_in(self.spec.inputs), *self.given, *self.scope.declared}
            used |= {name for name, other in self.sources.items() if other != source}
            name = f"{answer}_{label}" if plain(answer) in map(plain, used) else answer
            self.sources[name], self.taken_answers[name] = source, self.scope.answer(ref(source))
            return name

        with at_row(row):
            return replace(row, maths=_EARLIER.sub(name_for, row.maths))

    def _read(self, script: dict[str, list[Row]]) -> tuple[Reader, Truth]:
        """What any line assumes holds for them all, so the lines are read again when one adds to it."""
        assume, lines = self.scope.assume, script.get("lines", [])
        while True:
            with knowing(facts_of(assume), only=True):
                reader = self._reader(lines)
                for row in lines:
                    reader.read(row, assume)
                    if all_of(reader.conditions) != TRUE:
                        break
                else:
                    for row in script.get("claim", ()):
                        reader.decide(row)
                    return reader, assume
            with knowing((), only=True):
                before, assume = assume, all_of([assume, *reader.conditions])
                if witness(assume) is None:
                    raise bad_input(row.node.place, "this is false, or contradicts the other assumptions")
            if assume == before:
                raise Unavailable(f"line {row.number}, {row.typed}: this cannot be used as an assumption")

    def _reader(self, lines: list[Row]) -> Reader:
        stated = [x for x in (*self.given, *self.spec.inputs) if x not in WORDS and x not in LISTS]
        names = Names(self.scope, [*stated, *self.taken_answers, *self.scope.values], self._given)
        unknowns = (x for row in lines for x in row.unknowns if x.isidentifier() and x.isascii())
        names.letters = {plain(x): x for x in unknowns} | names.letters
        for name in stated:  # their letters are known to every line
            if not any(x.op == "ref" for x in self._typed(name).walk()):
                letters = self._typed(name).names("sym") - {"I", "e", "i", "j", "pi", "inf", *stated}
                names.letters = {plain(x): str(x) for x in letters} | names.letters
        return Reader(names, [node.text or "" for node in self.spec.ask], lines)

    def _typed(self, name: str) -> Term:
        node = self.node(name) if self._stated(name) else None
        if node is None:
            raise MathError(f"{name} is made of itself")

        def split(word: str) -> list[str]:
            is_product = not self._stated(word) and all(x == "I" or self._stated(x) for x in word)
            return list(word) if is_product else [word]

        with placed(node, name):
            return read_term(node, split)

    def _given(self, name: str) -> Value:
        """A given may be made of others. Inside brackets its own name is a parameter."""
        if name in self.taken_answers:
            return self.taken_answers[name]
        if name in self.scope.values and not self._stated(name):
            return self.scope.values[name]
        formula, node = self._typed(name), self.node(name)
        assert node

        def other(x: Term) -> Term | None:
            if x.op in BRACKETED:
                return x
            if x.op != "sym" or x.data in self.scope.declared:
                return None
            if self._stated(x.data) and x.data not in WORDS:
                return literal(self._given(x.data))
            return const("I") if x.data == "I" else None

        self.open.append(node)
        try:
            with placed(node, name):
                filled = formula.rewrite(other)
                confirm_names_kept(formula, filled, map(plain, filter(self._stated, formula.names("sym"))))
                value = self.scope.evaluate(filled)
        finally:
            self.open.pop()
        if node.text and filled == formula and symbols_in(value) & {"s", "z"}:
            self.typed[name] = self.scope.as_typed(formula)
        return value

    def _ask(self, question: Question) -> None:
        """Without `ask`, the last line that defines names holds what is asked."""
        defined = {plain(name): name for line in question.lines for name in line.names}
        if not any(line.kind not in ("text", "plot") for line in question.lines):
            raise bad_input(self.spec.place, "the lines define nothing and claim nothing")

        named = [(x.text or "", x.place) for x in self.spec.ask]
        for name, place in (*named, *((key, x.key_place) for key, x in self.spec.units.items())):
            if plain(name) not in defined:
                raise bad_input(place, f"the lines define {no_such('name', name, defined.values())}")
        last = next((line.names for line in reversed(question.lines) if line.names), ())
        if question.lines[-1].kind == "claim" and all(
            map(_is_notation, (x for x in question.lines if x.names))
        ):
            last = ()
        question.ask = tuple(dict.fromkeys(defined[plain(name)] for name, _ in named)) or last
        question.is_narrowed = bool(named)
        question.units = {defined[plain(name)]: x.text or "" for name, x in self.spec.units.items()}

    def _warnings(self, question: Question) -> list[str]:
        """Of a free letter that may have been meant as an earlier answer, or as a product with s."""
        found, place = [], self.spec.place
        own = {name for line in question.lines for name in line.names} | self.scope.declared
        letters = {x for line in question.lines for x in line.letters} - own
        for letter in sorted(letters - frozenset().union(*map(symbols_in, question.givens.values()))):
            earlier = [x for x, part in self.earlier.items() if part and letter in part.answers]
            if earlier and letter not in ("s", "z", "t", "k"):
                label = earlier[-1]
                found.append(
                    f"{place}: {letter} is a free letter here; that of part ({label}) is {label}.{letter}"
                )
            elif re.fullmatch("[A-Za-z]s", letter):
                found.append(f"{place}: {letter} is read as one name; a product is written {letter[0]}*s")
        return found
