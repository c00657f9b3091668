"""What the names in a calculation stand for. Unlike a student's work, it is read in one way only."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable

from ..._algebra.matrix import Matrix
from ..._base.errors import MathError, Rejected, no_such
from ..._base.terms import Term, call, const, literal, matrix, ref, sym, term
from ..._kernel.bounded import Bounded
from ..._kernel.operators.arithmetic import number
from ..._kernel.values import Value, symbols_in
from ..._syntax.cursor import depth_change
from ..._syntax.functions import FUNCTIONS, LIBRARY, WRAPPERS
from ..._syntax.hand.choices import Choices
from ..._syntax.hand.parser import parse_side
from ..._syntax.hand.spellings import DECIBELS, SCALED_UNIT
from ..._syntax.lexer import GREEK, Token
from ..._syntax.pasted import as_numpy_means
from ..scope import CONSTANTS, Scope

_VARIABLES = ("s", "z", "t", "k", "omega", "w", "lambda", "tau")  # of a function that names none
_ALWAYS_KNOWN = frozenset({"s", "z", "t", "k", "j", "I", "e", "pi", *GREEK.values()})
_TRANSFORMS = {"laplace": ("t", "s"), "ilaplace": ("s", "t"), "ztrans": ("k", "z"), "iztrans": ("z", "k")}
_TRUTHS = {"true": "true", "false": "false", "True": "true", "False": "false"}
_TASKS_FOR = {
    "jordan": "eigen", "minpoly": "charpoly", "charpoly": "charpoly", "margin": "margins", "gram": "gramian",
    "bode": "frequency-response", "nyquist": "nyquist",
    "canon": "canonical-form", "lsim": "response",
}  # fmt: skip
_LONGEST_PRODUCT = 12  # letters


def plain(name: str) -> str:
    """x_0 and x0 are one name."""
    return name.replace("_", "")


def confirm_names_kept(typed: Term, read: Term, aside: Iterable[str]) -> None:
    """Raises Rejected if a name got lost in the reading. Those `aside` may, and so may the identity."""
    kept = {*map(plain, read.names("sym") | read.names("ref")), *aside}
    for name in sorted(typed.names("sym")):
        if plain(name) not in kept and not re.fullmatch("I_?[0-9]*", name):
            raise Rejected(f"the {name} that was typed is missing from what was read")


class Names:
    """`given` yields the value of a `stated` name, and is asked only for those that a line uses."""

    def __init__(self, scope: Scope, stated: Iterable[str], given: Callable[[str], Value]) -> None:
        self.scope, self.given = scope, given
        self.stated = {plain(name): name for name in stated}
        self.defined: dict[str, str] = {}  # by the lines so far
        self.letters = {plain(name): name for name in scope.declared}  # the free ones
        self.variables: dict[str, tuple[str, ...]] = {}  # of the functions that name them
        self.values: dict[str, Value] = {}
        self.evaluate = Bounded(self.values)
        self.bound: frozenset[str] = frozenset()

    def take(self, name: str, value: Value) -> None:
        self.values[name] = value
        self.letters |= {plain(x): x for x in symbols_in(value) if plain(x) not in self.letters}

    def lookup(self, word: str) -> str | None:
        """The name under which a word has a value."""
        name = self.defined.get(plain(word)) or self.stated.get(plain(word))
        if name and name not in self.values:
            self.take(name, self.given(name))
        return name

    def has_value(self, name: str) -> bool:
        return plain(name) in self.defined or plain(name) in self.stated

    def is_known(self, word: str) -> bool:
        return self.has_value(word) or plain(word) in self.letters or word in _ALWAYS_KNOWN

    def split(self, word: str) -> list[str]:
        """A word is one name, unless it is made of known ones, as sI and BK are."""
        is_function = word in FUNCTIONS or word in LIBRARY or word in WRAPPERS or word in CONSTANTS
        if is_function or self.is_known(word) or len(word) > _LONGEST_PRODUCT:
            return [word]
        if word in ("jw", "dt", "dtau"):
            return [word[0], word[1:]]
        return self.factors(word) or [word]

    def factors(self, word: str) -> list[str]:
        for n in range(len(word), 0, -1):
            start, rest = word[:n], word[n:]
            if self.is_known(start) and not start.endswith("_") and (not rest or rest[0].isalpha()):
                others = self.factors(rest)
                if others or not rest:
                    return [start, *others]
        return []

    def is_matrix(self, word: str) -> bool:
        return isinstance(self.values.get(self.lookup(word) or ""), Matrix | tuple)

    def variables_of(self, word: str) -> tuple[str, ...]:
        name = self.lookup(word) or ""
        held = symbols_in(self.values.get(name))
        return self.variables.get(name) or tuple(x for x in _VARIABLES if x in held)[:1]

    def is_applied(self, name: str, bracket: str, argument: list[Token], choices: Choices) -> bool:
        """G(2j), y(t - 1) and A(1, 2) are applied, while k(s + 1) and G(1 + G) are products."""
        depth, outer = 0, []
        for token in argument:
            depth += depth_change(token)
            outer += [token.text] if depth == 0 else []
        if bracket != "(":
            return False
        if not self.has_value(name):
            is_word = len(name) > 2 and name[:3].isalpha() and name.islower() and not self.is_known(name)
            is_at_a_time = len(outer) == 1 and outer[0].isdigit() and name not in _ALWAYS_KNOWN - {"e"}
            return (
                "," in outer
                or is_word
                or is_at_a_time
                or (outer in (["t"], ["s"], ["z"]) and not self.is_known(name))
            )
        if "," in outer or (self.is_matrix(name) and all(x.isdigit() or x in (":", "end") for x in outer)):
            return True
        if len(outer) == 1 and outer[0] in ("s", "z", "t", "k"):
            return bool(self.variables_of(name)) or not self.is_matrix(name) or outer[0] in "tk"
        is_sum = "+" in outer[1:] or "-" in outer[1:]
        is_factor = any(x in ("s", "z", "I") or self.is_matrix(x) or self.variables_of(x) for x in outer)
        return bool(self.variables_of(name)) and not (is_sum and is_factor)

    def parsed(self, text: str) -> Term:
        if not text:
            raise MathError("a formula is missing")
        return parse_side(as_numpy_means(text), self, Choices(), tex=False)

    def formula(self, text: str, bound: Iterable[str] = ()) -> Term:
        """As a term of the kernel. The `bound` names stand for themselves, whatever value they have."""
        typed = self.parsed(text)
        found = self.binding(bound, typed)
        arguments = {plain(x) for names in self.variables.values() for x in names}  # f(x) is read as f
        confirm_names_kept(typed, found, {"end", "T", *arguments, *_VARIABLES, *CONSTANTS, *_TRUTHS})
        return found

    def binding(self, names: Iterable[str], x: Term) -> Term:
        outer, self.bound = self.bound, self.bound | set(map(plain, names))
        try:
            return self.resolved(x)
        finally:
            self.bound = outer

    def resolved(self, x: Term) -> Term:
        if x.op == "num":
            self.scope.decimal |= not x.data.isdigit()
            return x if re.fullmatch(r"[0-9]+(\.[0-9]+)?", x.data) else literal(number(x.data))
        if x.op in ("const", "value"):
            return x
        if x.op in ("word", "marked", "all"):
            raise MathError("this notation has no single meaning; write the function out")
        if method := _METHODS.get(x.op):
            return method(self, x)
        return Term(x.op, tuple(map(self.resolved, x.args)))

    def letter(self, x: Term) -> Term:
        if x.op != "sym":
            raise MathError("the name of a variable is needed here")
        if x.data in self.scope.values:
            raise MathError(f"{x.data} has a number under 'values', so it is no variable")
        return sym(self.letters.setdefault(plain(x.data), x.data))

    def symbol(self, x: Term) -> Term:
        word = x.data
        if plain(word) in self.bound:
            return self.letter(x)
        if name := self.lookup(word):
            return self.up_to_date(name)
        if self.has_value(word):
            raise Rejected(f"the {word} that was taken is not the one that was given")
        letter = self.letters.get(plain(word))
        if letter is None and (constant := CONSTANTS.get(word) or _TRUTHS.get(word)):
            return const(constant)
        if letter is None and re.fullmatch("I_?[0-9]*", word):
            return const("I") if word == "I" else call("eye", int(word.strip("I_")))
        self.scope.evaluate(sym(str(word)))  # which refuses what cannot be a name
        return self.letter(x)

    def up_to_date(self, name: str) -> Term:
        """A name whose value holds letters that have since been given values, with those put in."""
        found = ref(name)
        for letter in sorted(symbols_in(self.values[name]) - set(self.variables.get(name, ()))):
            later = self.defined.get(plain(letter))
            if later and later != name and plain(letter) not in self.bound:
                if isinstance(self.values[later], tuple):
                    raise MathError(f"{name} holds {letter}, which has several values; choose with 'assume'")
                found = call("subs", found, sym(letter), self.binding([name], sym(later)))
        return found

    def application(self, x: Term) -> Term:
        """Entries of a matrix, or a function at a point."""
        name = self.lookup(x.data)
        if name is None and x.args[0].op == "num" and self.has_value(x.data + x.args[0].data):
            return self.symbol(sym(x.data + x.args[0].data))  # x(0) is x0
        if name is None and x.data in ("step", "impulse"):
            return self.response(x)
        if name is None and x.data in _TASKS_FOR:
            raise MathError(f"no function '{x.data}'; give the task {_TASKS_FOR[x.data]} a part of its own")
        if name is None:
            known = [*FUNCTIONS, *LIBRARY, *self.defined.values(), *self.stated.values()]
            advice = no_such("function", x.data, known).split(";")[0]
            raise MathError(f"{advice} (a product is written {x.data}*(...))")
        variables = self.variables_of(name)
        is_index = self.is_matrix(name) and (not variables or len(x.args) != len(variables))
        if len(x.args) == 1 and x.args[0] in map(sym, variables or ("s", "z", "t", "k")):
            return self.binding(variables, sym(name))
        if is_index:
            return self.entries(self.up_to_date(name), x.args)
        if len(x.args) != len(variables):
            raise MathError(f"{name} is not a function of {len(x.args)} variables")
        function, points = self.binding(variables, sym(name)), list(map(self.resolved, x.args))
        if len(points) > 1:
            return call("evaluated", function, call("list", *map(sym, variables)), call("list", *points))
        return self.at(function, sym(variables[0]), points[0])

    def response(self, x: Term) -> Term:
        """step(G) and impulse(G), as the inverse transforms that they are."""
        G = self.resolved(x.args[0])
        variables = symbols_in(self.evaluate(G)) & {"s", "z"}
        if len(x.args) != 1 or len(variables) != 1:
            raise MathError(f"{x.data} takes one transfer function, in s or in z")
        s, z = sym("s"), sym("z")
        if "s" in variables:
            return call("ilaplace", G / s if x.data == "step" else G, s, sym("t"))
        return call("iztrans", G * (z / (z - 1)) if x.data == "step" else G, z, sym("k"))

    def at(self, function: Term, variable: Term, point: Term) -> Term:
        value = self.evaluate(point)
        if isinstance(value, Matrix) and value.shape != (1, 1):
            return call("polyval", function, variable, point)
        return call("limit" if value == "oo" else "subs", function, variable, point)

    def entries(self, M: Term, indices: tuple[Term, ...]) -> Term:
        value = self.evaluate(M)
        rows, cols = value.shape if isinstance(value, Matrix) else (len(value), 1)

        def index(x: Term, size: int) -> Term:
            whole = call("range", 1, size) if x.op == "all" else x
            return self.resolved(whole.rewrite(lambda y: term(size) if y == sym("end") else None))

        if len(indices) > 2:
            raise MathError("a matrix has two indices")
        return call("pick", M, *map(index, indices, (rows, cols) if len(indices) > 1 else (rows * cols,)))

    def applied(self, x: Term) -> Term:
        """y'(0)."""
        function = self.resolved(x.args[0])
        return self.at(function, self.variable_in(function), self.resolved(x.args[1]))

    def variable_in(self, x: Term) -> Term:
        held = symbols_in(self.evaluate(x))
        own = self.variables.get(x.data, ()) if x.op == "ref" else ()
        found = [*own, *(name for name in _VARIABLES if name in held), *(held if len(held) == 1 else ())]
        if not found:
            raise MathError("say which variable is meant, as in diff(f, x)")
        return sym(found[0])

    def prime(self, x: Term) -> Term:
        """It transposes a matrix, and differentiates a function."""
        inner = self.resolved(x.args[0])
        value = self.evaluate(inner)
        if isinstance(value, Matrix | tuple) or not symbols_in(value):
            return call("transpose", inner)
        if inner.op == "sym":
            raise MathError(f"{inner.data} has no value, so it has no derivative or transpose")
        return call("diff", inner, self.variable_in(inner))

    def derivative(self, x: Term) -> Term:
        if len(x.args) == 1:
            body = self.resolved(x.args[0])
            return call("diff", body, self.variable_in(body))
        variable = self.letter(x.args[1])
        order = self.evaluate(x.args[2]).integer if len(x.args) > 2 and x.args[2].op == "num" else 1
        if len(x.args) > 3 or (len(x.args) == 3 and x.args[2].data not in tuple("123456789")):
            raise MathError("write diff(f, x), or diff(f, x, n) with n from 1 to 9")
        body = self.binding([variable.data], x.args[0])
        for _ in range(order):
            body = call("diff", body, variable)
        return body

    def jacobian(self, x: Term) -> Term:
        if len(x.args) != 2:
            raise MathError("write jacobian(f, [x1; x2])")
        variables = self.binding(x.args[1].names("sym") if x.args[1].op == "matrix" else (), x.args[1])
        return call("jacobian", self.binding(symbols_in(self.evaluate(variables)), x.args[0]), variables)

    def over_a_variable(self, x: Term) -> Term:
        """An integral, a sum, a limit or a substitution."""
        if len(x.args) != (3 if x.op in ("subs", "limit") else 4):
            rest = "value" if x.op in ("subs", "limit") else "from, to"
            raise MathError(f"write {x.op}(f, x, {rest})")
        if x.op == "subs" and x.args[1].op == "matrix":
            letters = [self.letter(y) for row in x.args[1].args for y in row.args]
            body = self.binding([y.data for y in letters], x.args[0])
            return call("evaluated", body, call("list", *letters), self.resolved(x.args[2]))
        variable = self.letter(x.args[1])
        body, ends = self.binding([variable.data], x.args[0]), list(map(self.resolved, x.args[2:]))
        return self.at(body, variable, ends[0]) if x.op == "subs" else call(x.op, body, variable, *ends)

    def evaluated(self, x: Term) -> Term:
        """F|_{x = 0, u = 1}."""
        names, values = (matrix([x.args[i::2]]) for i in (1, 2))
        pair = x.args[1:] if len(x.args) == 3 else (names, values)
        return self.over_a_variable(call("subs", x.args[0], *pair))

    def between(self, x: Term) -> Term:
        """F|_a^b."""
        body, low, high = map(self.resolved, x.args[:3])
        variable = self.letter(x.args[3]) if len(x.args) > 3 else self.variable_in(body)
        return self.at(body, variable, high) - self.at(body, variable, low)

    def transform(self, x: Term) -> Term:
        if len(x.args) not in (1, 3):
            raise MathError(f"write {x.op}(f), or {x.op}(f, {', '.join(_TRANSFORMS[x.op])})")
        source, target = map(self.letter, x.args[1:] or map(sym, _TRANSFORMS[x.op]))
        body = self.binding([source.data], x.args[0])
        held = symbols_in(self.evaluate(body))
        if x.op == "ztrans" and len(x.args) == 1 and "n" in held and "k" not in held:
            source = sym("n")
        if target.data in held or (x.op == "ztrans" and held & {"s", "t"} - {source.data}):
            raise MathError(f"{x.op} takes a function of {source.data}")
        return call(x.op, body, source, target)

    def with_unit(self, x: Term) -> Term:
        value = self.resolved(x.args[0])
        if x.data == "°":
            return call("rad", value)
        if x.data == "%":
            return value / 100
        if x.data == SCALED_UNIT:
            raise MathError("a unit with a prefix is not converted; write the power of ten out")
        return call("pow", 10, value / 20) if x.data == DECIBELS else value

    def bars(self, x: Term) -> Term:
        """Round a square matrix they are its determinant, and round a vector its length."""
        inside = self.resolved(x.args[0])
        value = self.evaluate(inside)
        if not isinstance(value, Matrix) or value.shape == (1, 1):
            return call("abs", inside)
        return call("det" if value.rows == value.cols else "norm", inside)

    def power(self, x: Term) -> Term:
        """e to a power is an exponential, even where e is also the name of an error."""
        if x.args[0] == sym("e") and not (self.has_value("e") and x.args[1].op == "num"):
            return call("exp", self.resolved(x.args[1]))
        base, exponent = map(self.resolved, x.args)
        is_inverse = exponent == term(-1) and isinstance(self.evaluate(base), Matrix)
        return call("inv", base) if is_inverse else call("pow", base, exponent)

    def transposed(self, x: Term) -> Term:
        """A number that is raised to T is not transposed."""
        inner = self.resolved(x.args[0])
        if isinstance(self.evaluate(inner), Matrix | tuple) or not self.is_known("T"):
            return call("transpose", inner)
        return call("pow", inner, self.symbol(sym("T")))


_METHODS: dict[str, Callable[[Names, Term], Term]] = {
    "sym": Names.symbol,
    "matrix": lambda names, x: matrix([map(names.resolved, row.args) for row in x.args]),
    "apply": Names.application,
    "applied": Names.applied,
    "prime": Names.prime,
    "diff": Names.derivative,
    "jacobian": Names.jacobian,
    "evaluated": Names.evaluated,
    "between": Names.between,
    "unit": Names.with_unit,
    "bars": Names.bars,
    "pow": Names.power,
    "transpose": Names.transposed,
    **dict.fromkeys(("integral", "sum", "limit", "subs"), Names.over_a_variable),
    **dict.fromkeys(_TRANSFORMS, Names.transform),
}
