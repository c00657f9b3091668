"""From the terms of a record to the few display operators that every printer knows."""

from __future__ import annotations

import copy
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from decimal import Context, Decimal
from functools import lru_cache

from ..._algebra.matrix import Matrix
from ..._algebra.scalar import Scalar
from ..._algebra.truth import Truth
from ..._base.terms import RELATIONS, Term, add, applied, call, const, sym, term
from ..._kernel.evaluate import Evaluator
from ..._kernel.operators.registry import OPERATORS
from ..._kernel.record import Measure, Step, Style
from ..._kernel.values import Value, scalars_in, symbols_in
from ..._values.decimals import is_rounded, most_rounded_digits
from ..._values.forms import Cuts, Draft, drafted, rough_bounds, written
from ..._values.legibility import is_unreadable
from ..._values.minus_signs import negated
from ..._values.names import Family
from ..._values.present import Presenter
from . import library, measures
from .text import Text
from .tidying import tidy, with_operands

I = const("I")
_FURTHER_DIGITS = 3
_FUNCTIONS = {
    "log": "ln",
    "atan": "arctan",
    "acos": "arccos",
    "re": "Re",
    "im": "Im",
    "trace": "tr",
    "degree": "deg",
}
_FUNCTIONS |= {
    name: name for name in "sin cos tan cot sinh cosh tanh det rank adj ctrb obsv diag eig lcm".split()
}
_AS_THEY_ARE = frozenset(("add", "mul", "neg", "div", "row", "matrix"))
_IN_NUMBERS = _AS_THEY_ARE | {"num", "pow"}
_RUN_OF_ZEROS = re.compile(r"0\.0{5,}[1-9][0-9]*|[1-9][0-9]{2,}0{5,}")
_AS_VALUES = ("coefficient", "entry", "degree", "from_roots", "monic", "block")
_NAMED_IN_WORDS = ("distinct_roots", "stable", "divides", "list", "or", "and")
_UNSEEN = ("generic", "provided", "numerator", "lowest_terms")
_SPELLED = (
    "inv exp eye zeros bars delta dirac heaviside charpoly resolvent_adjugate quotient polyval subs".split()
)
_SPELLED += ["invertible", "transfer", "right_quotient", "riccati_flow", "power_sum"]


def function(name: str, *args: Term) -> Term:
    return Term("function", args, name)


class Notation:
    """Writes the terms of one part. It notes which named numbers it has shown."""

    def __init__(self, presenter: Presenter, values: Mapping[str, Value], steps: list[Step]) -> None:
        self.presenter, self.evaluate = presenter, Evaluator(values)
        self.steps = {step.name: step for step in steps if step.name}
        self.families: list[Family] = []
        self.instead: dict[str, Term] = {}  # formulas to write in place of the values of givens
        self.as_typed: dict[str, Term] = {}  # the givens whose values keep the form that they were typed in
        self.spells_all = False  # an author's formula is written out, even where a task would give its value
        self.shifted: dict[str, Term] = {}  # in discrete time, the later values of variables
        self.readings: dict[str, Term] = {}  # what is written for a variable, such as ω² for x
        self.typed: list[Value] = []  # givens, which are restated exactly
        self.answers: list[Value] = []
        self.abridged = False  # an exact answer was too long to print
        self.rounds_answer = False  # an answer was given in decimals
        self.adds_digits = False  # a value needed more of them to keep its roots
        self.rough_conditions: dict[Term, Term] = {}  # those with irrational bounds, and their decimals
        self._drafts: dict[tuple[Value, Cuts], Draft] = {}
        self._forms: dict[tuple[Value, Cuts], list[Term]] = {}

    def forms(self, value: Value, cuts: Cuts = None) -> list[Term]:
        if isinstance(value, tuple) and any(isinstance(x, str) for x in value):
            return [self.presenter.confirmed(value)]
        found, rounded = self._written(value, cuts), self._draft(value, cuts).is_rounded
        is_exact_condition = isinstance(value, Truth) and not rounded
        if is_exact_condition and (rough := rough_bounds(self.presenter, value)):
            self.rough_conditions[found[0]] = self.lowered(rough)
        families = self.presenter.names.used_in(scalars_in(value))
        if rounded and not self.adds_digits and (isinstance(value, tuple) or symbols_in(value) & {"s", "z"}):
            self.adds_digits = most_rounded_digits(found[0]) > self.presenter.style.digits
        if rounded and value in self.answers and self.presenter.style.numbers != "decimal":
            self.rounds_answer = True
            self.abridged |= is_unreadable(value)
        if families and (rounded or any(f.members[0].abridged for f in families)):
            shown = found[0].names("sym")
            families = [f for f in families if f.members[0].symbols or shown & set(f.whole.values())]
        self.families += [f for f in families if f not in self.families]
        return found

    def _draft(self, value: Value, cuts: Cuts = None) -> Draft:
        if (draft := self._drafts.get((value, cuts))) is None:
            presenter = self.presenter
            if any(type(x) is type(value) and x == value for x in self.typed):
                presenter = replace(presenter, style=Style(presenter.style.digits, "exact"))
            draft = self._drafts[value, cuts] = drafted(presenter, value, cuts)
        return draft

    def _written(self, value: Value, cuts: Cuts = None) -> list[Term]:
        if (forms := self._forms.get((value, cuts))) is None:
            forms = self._forms[value, cuts] = list(map(self.lowered, self._draft(value, cuts).confirmed))
        return forms

    def unrounded(self) -> Notation:
        """The same notation, with every value exact."""
        return self.with_numbers("exact")

    def with_numbers(self, numbers: str) -> Notation:
        """The same notation, with another style of numbers."""
        other = copy.copy(self)
        other.presenter = replace(self.presenter, style=Style(self.presenter.style.digits, numbers))
        other._drafts, other._forms = {}, {}
        return other

    @contextmanager
    def with_readings(self, readings: Mapping[str, Term]) -> Iterator[None]:
        """For a while, write these variables in other ways too."""
        usual = self.readings, self._forms
        if readings:
            self.readings, self._forms = {**self.readings, **readings}, {}
        yield
        self.readings, self._forms = usual

    @contextmanager
    def in_fractions(self, wanted: bool) -> Iterator[None]:
        """For a while, write as in a part without decimals."""
        usual = self.presenter, self._drafts, self._forms
        if wanted:
            self.presenter = replace(self.presenter, decimal=False, rounds_fractions=False, rounds_all=False)
            self._drafts, self._forms = {}, {}
        yield
        self.presenter, self._drafts, self._forms = usual

    @contextmanager
    def to_digits(self, digits: int | None) -> Iterator[None]:
        """For a while, round to so many."""
        usual = self.presenter, self._drafts, self._forms
        if digits:
            self.presenter = replace(self.presenter, style=Style(digits, self.presenter.style.numbers))
            self._drafts, self._forms = {}, {}
        yield
        if digits:
            self.presenter, self._drafts, self._forms = usual

    def rounds(self, value: Value) -> bool:
        """Whether the page gives this value in rounded decimals."""
        return isinstance(value, Scalar | Matrix) and self._draft(value).is_rounded

    def value(self, value: Value, cuts: Cuts = None) -> Term:
        return self.forms(value, cuts)[0]

    def __call__(self, x: Term, *, tidied: bool = True) -> Term:
        """A formula in symbols."""
        return tidy(self.lowered(x)) if tidied else self.lowered(x)

    def lowered(self, x: Term, done: dict[int, Term] | None = None) -> Term:
        """`done` holds parts of x by identity, since the entries of a matrix share their exponentials."""
        if x.op == "num":
            return self._number(x)
        if x.op == "sym" and x.data not in self.readings:
            return self.shifted.get(x.data, x)
        done = {} if done is None else done
        if x.op in _AS_THEY_ARE and not self.spells_all:
            if x.op == "matrix" and _is_in_plain_numbers(x):
                return x
            return with_operands(x, [self.lowered(arg, done) for arg in x.args])
        if id(x) not in done:
            done[id(x)] = self._lowered(x)
        return done[id(x)]

    def _number(self, x: Term) -> Term:
        """With a power of ten, if it was typed with one or is decimal data with a run of zeros."""
        if "e" in x.data or "E" in x.data:
            return _with_power_of_ten(x.data)
        if self.presenter.decimal and _RUN_OF_ZEROS.fullmatch(x.data) and not is_rounded(x):
            return _with_power_of_ten(f"{Decimal(x.data).normalize(Context(prec=len(x.data))):e}")
        return x

    def _lowered(self, x: Term) -> Term:
        op, low = x.op, self.lowered
        if op in ("sym", "pow", "diff", "phase", "in_short", "in_degrees") and (own := self._in_frequency(x)):
            return own
        if op == "subs" and x.args[0].op == "value" and x.args[2].op == "in_short":
            return self._put_in(*x.args)
        if op == "ref":
            step = self.steps.get(x.data)
            if x.data in self.instead:
                return low(self.instead[x.data])
            if step is None:
                return sym(x.data)
            if step.symbol is None and step.formula and step.formula.op == "rowops":
                return self.value(step.value)
            op = step.formula.op if step.formula else "ref"
            is_written = has_notation(op) or (self.spells_all and op in ("evaluated", "jacobian"))
            if step.symbol is None and (op in _NAMED_IN_WORDS or not is_written):
                return Term("word", data=step.name.replace("_", " "))
            return low(step.symbol or step.formula or sym(step.name))
        if self.spells_all and (own := library.in_full(self, x)):
            return own
        if op == "value" or op in _AS_VALUES:
            return self.value(self.evaluate(x))
        if op == "paren" and (inside := low(x.args[0])).op != "mul":
            return inside
        if op in _UNSEEN:
            return low(x.args[0])
        if op == "det" and x.args[0].op == "value" and isinstance(M := x.args[0].data, Matrix):
            digits = self.presenter.style.digits if is_rounded(self.value(M)) else 0
            return Term("determinant", low(replace(self.presenter, digits=digits).confirmed(M)).args)
        if not has_notation(op) and op in OPERATORS:
            return self.value(self.evaluate(x))
        operands = [low(arg) for arg in x.args]
        whole = self.operation(x, operands)
        if op in ("and", "or") and any(y in self.rough_conditions for y in operands):
            rough = [self.rough_conditions.get(y, y) for y in operands]
            self.rough_conditions[whole] = self.operation(x, rough)
        return whole

    def operation(self, x: Term, args: list[Term]) -> Term:
        """Its operator, on operands that are written already."""
        if x.op in library.OPERATORS and x.args:
            return library.spelled(x.op, args)
        if not has_notation(x.op) and x.op in OPERATORS:
            return self.value(self.evaluate(x))
        if x.op == "cases" and args[-4::2] == [const("none")] * 2:  # the case before says where there is none
            args = args[:-2]
        if x.op == "cases" and any(map(_is_count, args[::2])):  # "none" would be read as 0
            args = [Term("word", data="undefined") if y == const("none") else y for y in args]
        return _spelled(x.op, args) or Term(x.op, tuple(args), x.data)

    def _put_in(self, body: Term, variable: Term, number: Term) -> Term:
        """A value in the form that the page gives it, with a number in the place of its variable."""
        return self.lowered(written(self.presenter, body.data)[0].rewrite({variable: number}.get))

    def _in_frequency(self, x: Term) -> Term | None:
        """The notation of frequency responses: ω for the variables that stand for it, and short numbers."""

        def reading(y: Term) -> Term | None:
            return self.lowered(self.readings[y.data]) if y.op == "sym" and y.data in self.readings else None

        if x.op == "pow":
            base, power = reading(x.args[0]), x.args[1]
            if base and base.op == "pow" and power.op == "num" and power.data.isdigit():
                return base.args[0] ** (int(base.args[1].data) * int(power.data))
            return None
        if x.op == "diff":
            variable = reading(x.args[1])
            return variable and Term("diff", (self.lowered(x.args[0]), call("paren", variable)), 1)
        if x.op == "phase" and x.args[0].op == "value":
            at = call("subs", x.args[0], x.args[1], const("j") * x.args[2])
            return function("atan2", *(self.value(self.evaluate(call(part, at))) for part in ("im", "re")))
        if x.op not in ("in_short", "in_degrees"):
            return reading(x)
        value = self.evaluate(call(x.op, *x.args))
        if self.presenter.style.numbers == "exact":
            return self.value(value)
        if not measures.is_constant(value):
            is_in_z = x.data == "decimals" and symbols_in(value) == {"z"}
            return (self.with_numbers("decimal") if is_in_z else self).value(value)
        if x.op == "in_short" and x.data == "closely":
            with self.to_digits(self.presenter.style.digits + _FURTHER_DIGITS):
                return self.lowered(measures.operand(self.presenter, value, is_rounded=True))
        if x.op == "in_short":
            return self.lowered(measures.operand(self.presenter, value, is_rounded=x.data == "decimals"))
        return self.lowered(measures.in_degrees(self.presenter, value, x.data or 0))

    def measured(self, step: Step) -> list[Term]:
        """The forms of a constant, or of a list of them, that has a measure; for any other value, none."""
        if step.measure and isinstance(step.value, tuple):
            each = [self.measured(replace(step, value=x)) for x in step.value]
            if not each or not all(each):
                return []
            first, last = (call("list", *(forms[i] for forms in each)) for i in (0, -1))
            return [first] if is_rounded(first) or first == last else [first, last]
        if step.measure == Measure.DEGREES and (angle := measures.in_letters(self.presenter, step.value)):
            return [self.lowered(angle)]
        is_magnitude = step.measure == Measure.GAIN and step.written and step.written.op == "abs"
        if is_magnitude and symbols_in(step.value) and self.rounds(step.value):
            root = isinstance(step.value, Scalar) and measures.from_its_square(self.presenter, step.value)
            return [self.lowered(root)] if root else []
        if step.measure is None or not measures.is_constant(step.value):
            return []
        if self.presenter.style.numbers == "exact":
            self.forms(step.value)  # notes the numbers that it names
        measure = Measure.NUMBER if step.unit else step.measure  # the author has a unit of their own
        return list(map(self.lowered, measures.measured(self.presenter, step.value, measure)))


@lru_cache(256)
def has_notation(op: str) -> bool:
    """An operator without one is written as its value."""
    known = (*_FUNCTIONS, *_AS_VALUES, *_UNSEEN, *_SPELLED, *RELATIONS, "ref", "value")
    return op in known or op in library.OPERATORS or hasattr(Text, f"op_{op}")


def _is_in_plain_numbers(x: Term) -> bool:
    """Whether it has nothing to lower: no letter, and no number that may need a power of ten."""
    nodes = x.nodes()
    if not {node.op for node in nodes} <= _IN_NUMBERS:
        return False
    digits = " ".join([node.data for node in nodes if node.op == "num"]).lower()
    return "e" not in digits and "00000" not in digits


def _with_power_of_ten(typed: str) -> Term:
    """2.5e-3, as print has it."""
    mantissa, _, exponent = typed.lower().partition("e")
    power = call("pow", 10, int(exponent))
    return power if mantissa == "1" else Term("mul", (Term("num", data=mantissa), power), "dot")


def _is_count(x: Term) -> bool:
    size = x.args[0] if x.op == "neg" else x
    return size.op == "num" and size.data.isdigit()


def _spelled(op: str, args: list[Term]) -> Term | None:
    if op in _FUNCTIONS:
        return function(_FUNCTIONS[op], *args)
    match op, args:
        case "inv", [M]:
            return M**-1
        case "transpose", [M] if M.op == "conj":
            return M.args[0] ** sym("H")
        case "transpose", [M] if M.op == "transpose" and M.args[0].op == "sym":
            return M.args[0]
        case "right_quotient", [Y, X]:
            return Y * X**-1
        case "riccati_flow", _:
            return applied("Y", sym("t")) * applied("X", sym("t")) ** -1
        case "power_sum", [_, M, last]:
            k = sym("k")
            return call("sum", applied("alpha_k", sym("t")) * M**k, k, 0, last)
        case "sign", [x]:
            return function("sign", x)
        case "exp", [x]:
            return call("pow", const("e"), x)
        case "eye" | "zeros", _:
            return I if op == "eye" else term(0)
        case "bars", [x]:
            return call("abs", x)
        case "delta" | "dirac", [x]:
            return applied("delta", x)
        case "heaviside", [x]:
            return applied("H", x)
        case "charpoly" | "resolvent_adjugate", [M, s]:
            pieces = M.args if M.op == "add" else (M,)
            return function("det" if op == "charpoly" else "adj", add(s * I, *map(negated, pieces)))
        case "transfer", [A, B, C, D, s]:
            pieces = A.args if A.op == "add" else (A,)
            through = C * add(s * I, *map(negated, pieces)) ** -1 * B
            return through if term(0) == D else through + D
        case "quotient", [a, b, _]:
            return a / b
        case "polyval" | "subs", [p, s, at]:
            return _at(p, s, at)
        case "diff", [x, s]:
            again = x.op == "diff" and x.args[1] == s
            return Term("diff", x.args if again else (x, s), x.data + 1 if again else 1)
        case "and", [a, b] if (
            {a.op[0], b.op[0]} == {"l", "g"} and {a.op, b.op} <= RELATIONS.keys() and a.args[0] == b.args[0]
        ):
            low, high = (a, b) if a.op[0] == "g" else (b, a)
            return Term("chain", (low.args[1], *high.args), (f"l{low.op[1]}", high.op))
        case "invertible", [M]:
            return call("ne", function("det", M), 0)
    return None


def _at(x: Term, variable: Term, at: Term) -> Term:
    if x.op == "apply":
        return applied(x.data, at)
    if x.op == "diff" and x.data == 1 and x.args[0].op == "apply":
        return call("prime", sym(x.args[0].data), at)
    if x.op == "sym" or (x.op == "pow" and at != term(0)):
        return (
            x.rewrite(lambda node: at if node == variable else None) if x.op == "pow" else applied(x.data, at)
        )
    return call("at", x, call("eq", variable, at))
