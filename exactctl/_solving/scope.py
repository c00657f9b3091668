"""What the names in a problem's typed maths stand for."""

from __future__ import annotations

import keyword
import re
from functools import lru_cache

from .._algebra import atoms
from .._algebra.abridging import abridged
from .._algebra.facts import remembered
from .._algebra.functions import substitute
from .._algebra.matrix import Matrix
from .._algebra.parametric import substituted
from .._algebra.scalar import J_ATOM, Scalar
from .._algebra.signs import is_complex
from .._algebra.truth import FALSE, TRUE, Truth, all_of, witness
from .._base.errors import Faults, MathError, Place, bad_input, no_such
from .._base.terms import Term, literal
from .._kernel.record import Part
from .._kernel.typed import Typed, confirm_substitution
from .._kernel.values import Value, condition, entrywise, scalar, scalars_in, symbols_in
from .._syntax.data import placed, read_term
from .._syntax.document import Node
from .._syntax.functions import FUNCTIONS, LIBRARY
from .._syntax.grammar import Called
from .._syntax.lexer import GREEK
from .._syntax.maths import parse
from .._values.decimals import rounded

# On a sampled model with two states, these tasks stay short in closed form, and so are proved in full.
_ANALYSES = frozenset(
    """charpoly eigen power stability controllability observability pbh transfer-function
    canonical-form""".split()
)
CONSTANTS = {"e": "e", "i": "j", "j": "j", "pi": "pi", "inf": "oo", "oo": "oo", "Inf": "oo", "infinity": "oo"}
_RESERVED = {"True", "False", "None", "Piecewise", "Eq", "Ne", "KroneckerDelta", "nan", "NaN", "null"}


class Unavailable(Exception):
    """An earlier part that this one draws on has no answer to give."""


def with_constants(term: Term, declared: set[str]) -> Term:
    return term.rewrite(lambda node: _constant(node, declared))


def _constant(node: Term, declared: set[str]) -> Term | None:
    known = node.op == "sym" and node.data in CONSTANTS and (node.data not in declared or node.data == "pi")
    return Term("const", data=CONSTANTS[node.data], at=node.at) if known else None


def as_conditions(chain: Term) -> list[Term]:
    return [Term(op, pair, at=pair[0].at) for op, pair in zip(chain.data, zip(chain.args, chain.args[1:]))]


class Scope:
    """The parameters of one part: their values, what is assumed of them, and the earlier answers."""

    def __init__(
        self,
        assume: list[Node],
        values: dict[str, Node],
        earlier: dict[str, Part | None],
        task: str | None = None,
    ) -> None:
        self.earlier, self.task = earlier, task
        self.inherited: list[Truth] = []
        self.decimal = False
        self.rounded: dict[str, int] = {}  # the parts whose answers were taken to so many digits
        self.put_in: dict[str, Value] = {}  # values of letters in the earlier answers taken
        faults, stated, named = Faults(), [], {}
        for node in assume:
            with faults:
                stated.append((node, self._assumption(node)))
        for key, node in values.items():
            with faults:
                if (name := self._name(key, node)) in named:
                    raise bad_input(node.place, f"{name} is given a value twice")
                named[name] = node
        lone = (side for _, chain in stated for side in chain.args if side.op == "sym")
        self.declared = {*named, *(side.data for side in lone)} - {"pi", "inf", "oo"}
        self.declared |= {name for _, chain in stated for name in chain.names("sym") if name not in CONSTANTS}
        self.values: dict[str, Scalar] = {}
        for name, node in named.items():
            with faults, placed(node, name):
                value = scalar(self.evaluate(read_term(node)))
                if name in value.symbols:
                    raise MathError(f"the value of {name} depends on {name} itself")
                self.values = {key: _put_in({name: value}, x) for key, x in self.values.items()}
                self.values[name] = value
        self.assume: Truth = TRUE
        for node, chain in stated:
            with faults, placed(node, "assume"):
                own = all_of([condition(self.evaluate(x)) for x in as_conditions(chain)])
                if witness(together := all_of([self.assume, own])) is None:
                    reason = (
                        "is false for the given values"
                        if own == FALSE
                        else "contradicts the other assumptions"
                    )
                    raise MathError(f"'{node.text or 'this'}' {reason}")
                self.confirm(chain, own)
                self.assume = together
        faults.raise_any()
        if len(stated) > 1:
            self.confirm(Term("and", tuple(chain for _, chain in stated)), self.assume)

    @staticmethod
    def _assumption(node: Node) -> Term:
        with placed(node, "assume"):
            chain = read_term(node)
            chain = (
                Term("chain", chain.args, (chain.op,))
                if chain.op in ("lt", "le", "gt", "ge", "ne")
                else chain
            )
            if chain.op != "chain" or {"eq", "approx"} & set(chain.data):
                raise MathError("write an inequality such as k > 0; to fix a parameter, use 'values'")
            return chain

    @staticmethod
    def _name(key: str, node: Node) -> str:
        if name := parameter_name(key):
            return name
        raise bad_input(
            node.key_place if node.key_place != Place() else node.place,
            f"'{key}' is not the name of a parameter",
        )

    def evaluate(self, term: Term) -> Value:
        """Its exact value, read back against the term. Raises Rejected if they differ."""
        resolved = self._resolved(term)
        return resolved.data if resolved.op == "value" else _confirmed(resolved, *self.values.items())

    def unconfirmed(self, term: Term) -> Value:
        """The value of a term, or of a piece of one, that is read back elsewhere."""
        return Typed(self.values)(self._resolved(term))

    def confirm(self, term: Term, value: Value, variable: str = "s") -> None:
        """Reads back a value that was made of the term, which may be an equation or inequalities."""
        Typed(self.values).confirm(self._resolved(term, relations=True), value, variable)

    def confirm_denominators(self, term: Term, denominators: Matrix, variable: str) -> None:
        Typed(self.values).confirm_denominators(self._resolved(term), denominators, variable)

    def _resolved(self, term: Term, *, relations: bool = False) -> Term:
        """With its constants, and the earlier answers that it names."""

        def leaf(node: Term) -> Term | None:
            if node.op == "chain" and not relations:
                raise MathError("a value is needed here, not an equation", node.at)
            if (
                node.op == "sym"
                and node.data != "lambda"
                and (keyword.iskeyword(node.data) or node.data in _RESERVED)
            ):
                raise MathError(f"'{node.data}' cannot be the name of a parameter", node.at)
            if (
                node.op == "sym"
                and node.data in FUNCTIONS
                and node.data not in self.declared | {"re", "im", "tr"}
            ):
                raise MathError(f"{node.data} is a function; put its argument in brackets", node.at)
            if node.op == "sym" and _is_unknown_function(node.data) and node.data not in self.declared:
                advice = no_such("function", node.data, FUNCTIONS | LIBRARY).split(";")[0]
                raise MathError(f"{advice} (a product is written {node.data}*(...))", node.at)
            self.decimal |= node.op == "num" and not node.data.isdigit()
            if node.op == "value":
                return literal(self.substituted(node.data))
            return literal(self.answer(node)) if node.op == "ref" else _constant(node, self.declared)

        return term.rewrite(leaf)

    def as_typed(self, formula: Term) -> Term:
        """For display: in the writer's arrangement, with the `values` and the earlier answers worked in."""

        def is_filled(x: Term) -> bool:
            return bool(x.names("ref") or x.names("sym") & self.values.keys())

        def is_constant(x: Term) -> bool:
            return x.op not in ("eq", "matrix", "row") and x.names("sym") <= self.values.keys()

        def filled(x: Term) -> Term | None:
            if not is_filled(x):
                return x
            if is_constant(x):
                return literal(self.evaluate(x))
            constants = [y for y in x.args if is_constant(y)] if x.op in ("add", "mul") else []
            if len(constants) < 2:
                return None
            rest = [y.rewrite(filled) for y in x.args if not is_constant(y)]
            gathered = literal(self.evaluate(Term(x.op, tuple(constants))))
            return Term(x.op, (gathered, *rest) if x.op == "mul" else (*rest, gathered))

        return with_constants(formula, self.declared).rewrite(filled)

    def substituted(self, value: Value) -> Value:
        if isinstance(value, Truth):
            return substituted(value, self.values)
        return _put_in(self.values, value) if self.values else value

    def part(self, label: str, at: int = -1) -> Part:
        if label not in self.earlier:
            raise MathError(no_such("earlier part", label, self.earlier), at)
        part = self.earlier[label]
        if part is None or part.status == "failed":
            raise Unavailable(f"it needs part ({label}), which has no answer")
        if not part.question:
            raise MathError(f"part ({label}) is the author's own and has no answers", at)
        self.inherited.append(part.unassumed_conditions)
        self.decimal |= part.question.decimal
        return part

    def answer(self, reference: Term) -> Value:
        label, _, name = reference.data.partition(".")
        part = self.part(label, reference.at)
        answers = part.answer_values()
        if name not in answers and part.status == "impossible":
            raise Unavailable(f"it needs {name} of part ({label}), which is impossible")
        if name not in answers:
            raise MathError(f"part ({label}) has {no_such('answer', name, answers)}", reference.at)
        return self.substituted(self.taken_from(part, answers[name]))

    def taken_from(self, part: Part, answer: Value) -> Value:
        """One of the part's answers as this part takes it."""
        self.put_in |= {name: x for name, x in self.values.items() if name in symbols_in(answer)}
        if part.round:
            self.rounded[part.label], self.decimal = part.round, True
            return rounded(answer, part.round)
        if self.task in _ANALYSES and isinstance(answer, Matrix) and max(answer.shape) <= 2:
            return answer
        return carried(answer)


@lru_cache(256)
def parameter_name(key: str) -> str:
    """What a key under `values` names; empty if it is no name."""
    try:
        parsed = parse(key)
    except MathError:
        return ""
    return str(parsed.data) if parsed.op == "sym" else ""


@remembered  # each part reads its problem's data again
def _confirmed(term: Term, *values: tuple[str, Scalar]) -> Value:
    exact = Typed(dict(values))
    value = exact(term)
    exact.confirm(term, value)
    return value


def _put_in(values: dict[str, Scalar], value: Value) -> Value:
    if symbols_in(value).isdisjoint(values):
        return value
    found = entrywise(lambda x: substitute(x, values), value)
    confirm_substitution(value, values, found)
    return found


def carried(answer: Value) -> Value:
    """An answer as a later part takes it. A sampled spiral, or worse, is taken in named numbers."""

    def is_untidy(x: Scalar) -> bool:
        rates = [atom.args[0] for atom in x.atoms if atom.kind == atoms.EXP and not atom.symbols]
        is_spiral = len(rates) > 1 and any(map(is_complex, rates))
        return is_spiral or any(rate.atoms not in ((), (J_ATOM,)) for rate in rates)

    if isinstance(answer, Scalar | Matrix) and any(map(is_untidy, scalars_in(answer))):
        return entrywise(abridged, answer)
    return answer


def _is_unknown_function(name: str) -> bool:
    """`sqr(2)` and `log3(9)` are functions, while `Kp(s + 1)` and `tau1(s + 1)` are products."""
    letters = re.sub(r"_?[0-9]+$", "", name)
    is_word = letters.isalpha() and (len(letters) > 2 or letters in ("lg", "tg", "sh", "ch"))
    is_word &= letters == name or letters in FUNCTIONS | LIBRARY
    return isinstance(name, Called) and is_word and letters not in GREEK.values()
