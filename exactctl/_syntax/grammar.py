"""The parser of typed maths. It builds terms and never evaluates anything."""

from __future__ import annotations

import re
from collections.abc import Callable, Container, Iterator
from dataclasses import replace

from .._base import limits
from .._base.errors import MathError, no_such
from .._base.terms import RELATIONS, Term, call, sym, term
from .cursor import CLOSERS
from .functions import BRACKETED, ELEMENTARY, FUNCTIONS, LIBRARY, WRAPPERS, call_of
from .lexer import Token
from .rows import Rows

_RELATIONS = {sign: op for op, sign in RELATIONS.items() if op != "same"} | {"==": "eq"}
_PULSE = re.compile(r"[kN]( - tau)?( - [0-9]+)?( - tau)? \)")
_DERIVATIVE = re.compile(r"d([a-z]|tau)")
_ENTRYWISE = {".*": "times", "./": "rdivide", ".^": "power", "\\": "mldivide"}


class Called(str):
    """A name that a bracket touches: a parameter in a product, or a function that is not known."""


class Parser(Rows):
    """Recursive descent, from the loosest binding to the tightest: chain, sum, product, power, primary."""

    def __init__(
        self, found: list[Token], functions: Container[str], *, data: bool = False, signal: bool = False
    ) -> None:
        super().__init__(found)
        self.pulses = signal or not data  # in other data, delta(k) is a parameter times k
        self.functions = functions
        self.data = data  # a problem's data, where 0 beside a name is an entry and never a factor

    def formula(self) -> Term:
        """All the tokens as one expression or chain."""
        result = self.chain()
        while self.take(";") or self.take("\n"):
            pass
        self.finish()
        return result

    def entries(self) -> Term:
        """All the tokens as a matrix without its brackets."""
        result = self.rows("")
        self.finish()
        return result

    def chain(self) -> Term:
        sides, relations = [self.sum()], []
        while self.sees(*_RELATIONS):
            relations.append(_RELATIONS[self.next().text])
            sides.append(self.sum())
        return Term("chain", tuple(sides), tuple(relations), sides[0].at) if relations else sides[0]

    def sum(self) -> Term:
        at = self.peek().at
        items = [self.signed(self.product)]
        while self.sees("+", "-", "±", "∓"):
            if self.in_rows and self.peek().spaced and not self.peek(1).spaced and self.peek().text in "+-":
                if self.spaces_split:
                    break
                if not (self.peek(2).text in ("i", "j") or self.peek(1).text in ("i", "j")):
                    raise MathError(
                        "this sign may start an entry or subtract; put a comma before it or a space after it",
                        self.peek().at,
                    )
            items.append(self.signed(self.product))
        return items[0] if len(items) == 1 else Term("add", tuple(items), at=at)

    def signed(self, operand: Callable[[], Term]) -> Term:
        """An operand with any signs before it."""
        if not self.sees("+", "-", "±", "∓"):
            return operand()
        sign = self.next()
        self.descend()
        inner = self.signed(operand)
        self.depth -= 1
        if sign.text in "±∓":
            return Term("pm", (inner if sign.text == "±" else -inner,), at=sign.at)
        return inner if sign.text == "+" else Term("neg", (inner,), at=sign.at)

    def product(self) -> Term:
        at = self.peek().at
        factors = [self.power()]
        for _ in self.tokens:
            if self.take("*") or self.take("@"):
                factors.append(self.signed(self.power))
            elif self.sees("/", "./", ".*", "\\"):
                sign, left = self.next().text, joined(factors, at)
                right = self.divisor() if sign in ("/", "./") else self.signed(self.power)
                factors = [self.operation(sign, left, right)]
                if sum(1 for _ in _left_spine(factors[0])) > 2 * limits.NESTING:
                    raise MathError(f"nested deeper than the limit of {limits.NESTING}", at)
            elif self.juxtaposed():
                self.refuse_missing_separator(factors[-1])
                factors.append(self.power())
            else:
                break
        return joined(factors, at)

    def divisor(self) -> Term:
        below = self.signed(self.power)
        if self.may_go_on(below):
            raise MathError("1/2s is ambiguous: write 1/(2s) or (1/2)s, with brackets", self.peek().at)
        return below

    def may_go_on(self, below: Term) -> bool:
        """Whether the next factor may belong to this divisor."""
        apart = self.sees("[") or self.peek().kind == "begin" or (below.op == "num" and self.peek().spaced)
        return self.juxtaposed() and not apart

    def operation(self, sign: str, left: Term, right: Term) -> Term:
        """Between numbers, MATLAB's dotted operators are the plain ones."""
        if sign in _ENTRYWISE and (sign == "\\" or self.may_be_matrix(left) or self.may_be_matrix(right)):
            return Term(_ENTRYWISE[sign], (left, right), at=left.at)
        return Term({"*": "mul", "/": "div", "^": "pow"}[sign[-1]], (left, right), at=left.at)

    def may_be_matrix(self, x: Term) -> bool:
        plain = ("num", "add", "neg", "mul", "div", "pow")
        return not all(y.op in plain or (y.op == "sym" and self.data and y.data.islower()) for y in x.walk())

    def refuse_missing_separator(self, before: Term) -> None:
        token = self.peek()
        numbers = token.kind == self.tokens[self.i - 1].kind == before.op == "num"
        zero = token.text == "0" or (before == term(0) and token.text not in ("i", "j"))
        if numbers or (zero and token.spaced and self.data):
            what = "numbers" if numbers else "entries"
            raise MathError(f"two {what} with nothing between them; add a comma or a sign", token.at)

    def juxtaposed(self) -> bool:
        """Whether a factor comes next, with no sign before it."""
        token = self.peek()
        if self.spaces_split and token.spaced and not self.sees_shifted_identity():
            return False
        opens = self.sees("(", "{", "[", "√", r"\frac", r"\int") or (self.sees("|") and not self.in_bars)
        return opens or token.kind in ("num", "name", "ref", "begin")

    def sees_shifted_identity(self) -> bool:
        """In [(2 + j) I - A; C] the I belongs to the factor before it, in spite of the space."""
        before = self.tokens[self.i - 1]
        factor = before.text in (")", "s", "z", "lambda") or (before.kind == "num" and before.text != "0")
        return factor and [self.peek(k).text for k in range(3)] == ["I", "-", "A"] and self.peek(2).spaced

    def power(self) -> Term:
        base = self.primary()
        for _ in range(limits.NESTING):
            if self.take("'"):
                base = Term("transpose", (base,), at=base.at)
            elif self.take("^"):
                base = self.raised(base)
            elif self.take(".^"):
                base = self.operation(".^", base, self.signed(self.primary))
            else:
                return base
        raise MathError(f"nested deeper than the limit of {limits.NESTING}", base.at)

    def raised(self, base: Term) -> Term:
        """The base with the superscript that comes next: a power, or a transpose."""
        if self.take("'"):
            return Term("transpose", (base,), at=base.at)
        bracketed = self.sees("(", "{")
        self.descend()
        exponent = self.signed(self.primary)
        if self.take("^"):
            exponent = self.raised(exponent)
        self.depth -= 1
        if base == sym("e") and not bracketed and self.juxtaposed() and not self.peek().spaced:
            raise MathError("put the whole exponent in brackets, as in e^(-2t)", exponent.at)
        if base != sym("e") and base.op != "num" and exponent in (sym("T"), -sym("T")):
            turned = Term("transpose", (base,), at=base.at)
            return turned if exponent.op == "sym" else Term("inv", (turned,), at=base.at)
        return Term("pow", (base, exponent), at=base.at)

    def primary(self) -> Term:
        token = self.peek()
        is_operator = token.kind == "sign" and token.text not in (*CLOSERS, "√", r"\frac", r"\int")
        if is_operator or token.kind in ("stop", "end"):
            raise self.unexpected("a number, a name or a bracket")
        self.next()
        if token.kind in ("num", "ref"):
            return Term(token.kind, data=token.text, at=token.at)
        return replace(self.named(token) if token.kind == "name" else self.compound(token), at=token.at)

    def compound(self, token: Token) -> Term:
        """What this token opens: a matrix, a root, a fraction, an integral or a bracket."""
        if token.kind == "begin" or token.text in "[⦃":
            result = self.rows("end" if token.kind == "begin" else CLOSERS[token.text], token)
            return call("det", result) if token.text == "vmatrix" else result
        if token.text == "√":
            indexed = self.sees("[") and self.peek(1).kind in ("num", "name") and self.peek(2).text == "]"
            order = None
            if indexed:
                self.next()
                order = self.primary()
                self.next()
            inside = self.latex_argument(whole_number=True)
            return call("sqrt", inside) if order is None else call("pow", inside, term(1) / order)
        if token.text == r"\frac":
            return self.fraction()
        if token.text == r"\int":
            return self.integral()
        with self.inside(bars=token.text == "|"):
            inner = self.sum()
            self.close(token)
        return call("bars", inner) if token.text == "|" else inner

    def latex_argument(self, *, whole_number: bool = False) -> Term:
        r"""As in \frac12, that is one digit of a number, unless the `whole_number` is asked for."""
        token = self.peek()
        if token.kind == "num" and len(token.text) > 1 and token.text.isdigit() and not whole_number:
            self.tokens[self.i] = token._replace(text=token.text[1:])
            return Term("num", data=token.text[0], at=token.at)
        with self.inside():
            return self.primary()

    def fraction(self) -> Term:
        above, below = self.latex_argument(), self.latex_argument()
        if (variable := differential(below)) and (above == sym("d") or above.args[:1] == (sym("d"),)):
            operand = self.operand() if above.op == "sym" else joined(list(above.args[1:]), above.at)
            return call("diff", operand, variable)
        return above / below

    def operand(self) -> Term:
        """The product that a derivative or an integral acts on."""
        with self.inside(rows=self.in_rows):
            return self.product()

    def integral(self) -> Term:
        if not self.take("_"):
            raise self.unexpected("the limits of the integral")
        low = self.latex_argument(whole_number=True)
        if not self.take("^"):
            raise self.unexpected("the upper limit of the integral")
        high = self.latex_argument(whole_number=True)
        body = self.operand()
        factors = list(body.args) if body.op == "mul" else [body]
        for count in (2, 1):
            if variable := differential(joined(factors[-count:], body.at)):
                return call("integral", joined(factors[:-count] or [term(1)], body.at), variable, low, high)
        raise MathError("an integral must end in its differential, such as dt", body.at)

    def named(self, token: Token) -> Term:
        """What a name opens: a derivative, a call, or just its symbol."""
        name = token.text
        opens = self.sees("(") and not (self.spaces_split and self.peek().spaced)
        if name == "d" and self.sees("/") and (count := self.differential_ahead()):
            variable = sym(self.peek(count).text.removeprefix("d"))
            self.i += count + 1
            return call("diff", self.operand(), variable)
        if name in WRAPPERS and opens:
            return self.wrapped()
        if name == "log_10" or name == "log_2":
            return self.elementary(name.replace("_", ""))
        if name in ("zeros", "ones") and opens and self.peek(1).text == "(" and self.peek(3).text == ",":
            opener = self.next()  # NumPy gives the size as a tuple
            size = self.arguments()
            self.close(opener)
            return call(name, *size)
        if name in self.functions and opens:
            return Term("apply", tuple(self.arguments()), name)
        if name == "delta" and opens and not self.peek().spaced and self.pulses:
            ahead = " ".join(self.peek(i).text for i in range(1, 7))
            if _PULSE.match(ahead):
                return call("delta", *self.arguments())
            if self.data and ahead.startswith(("t )", "t - ")):
                return call("dirac", *self.arguments())
        if name in ELEMENTARY:
            return self.elementary(ELEMENTARY[name])
        if name in BRACKETED and (opens or self.sees("{")):
            return call_of(BRACKETED[name], self.arguments(listed=name == "diag"))
        if opens and self.is_library_call(name):
            return call_of(LIBRARY[name], self.arguments())
        if self.data and opens and len(name) > 2 and self.row_has_commas(1):
            raise MathError(no_such("function", name, FUNCTIONS | LIBRARY).split(";")[0], token.at)
        return sym(Called(name) if opens and not self.peek().spaced else name)

    def is_library_call(self, name: str) -> bool:
        """In tf(s + 1), the final time multiplies the bracket."""
        return name in LIBRARY and (name != "tf" or self.row_has_commas(1))

    def wrapped(self) -> Term:
        """The content of array(...), without the dtype that NumPy prints after it."""
        opener = self.next()
        with self.inside():
            content = self.sum()
            if self.take(",") and self.peek().text == "dtype" and self.peek(1).text == "=":
                for _ in range(3):
                    self.next()
            self.close(opener)
        return content

    def differential_ahead(self) -> int:
        """How many tokens the dt after the slash of d/dt has; 0 if there is none."""
        if _DERIVATIVE.fullmatch(self.peek(1).text):
            return 1
        is_pair = self.peek(1).text == "d" and self.peek(2).kind == "name" and not self.peek(2).spaced
        return 2 if is_pair else 0

    def arguments(self, *, listed: bool = False) -> list[Term]:
        """Where they are `listed` entries, 1 -2 is as ambiguous as it is in a row with commas."""
        opener = self.next()
        with self.inside(rows=listed):
            found: list[Term] = []
            while not found or self.take(","):
                while self.take("\n"):
                    pass
                found.append(self.argument())
            self.in_rows = False
            self.close(opener)
        return found

    def argument(self) -> Term:
        return self.sum()

    def elementary(self, op: str) -> Term:
        """A function such as sin, whose brackets are optional and whose power may come first."""
        self.descend()
        exponent = self.signed(self.primary) if self.take("^") else None
        if exponent is not None and exponent.op == "neg":
            raise MathError(f"write 1/{op}(x) or the inverse function by name", exponent.at)
        if self.sees("(", "{"):
            result = call(op, *self.arguments())
        else:
            factors = [self.power()]
            while (
                self.juxtaposed() and self.peek().kind == "name" and self.peek().text not in (*FUNCTIONS, "e")
            ):
                factors.append(self.power())
            result = call(op, joined(factors, factors[0].at))
        self.depth -= 1
        return result if exponent is None else call("pow", result, exponent)


def joined(factors: list[Term], at: int) -> Term:
    return factors[0] if len(factors) == 1 else Term("mul", tuple(factors), at=at)


def _left_spine(node: Term) -> Iterator[Term]:
    """The nested left operands of a/b/c, whose number is the depth of the term."""
    while node.op in ("div", "mul", *_ENTRYWISE.values()):
        yield node
        node = node.args[0]


def differential(node: Term) -> Term | None:
    """The t of dt, if the term is such a differential."""
    if node.op == "sym" and (match := _DERIVATIVE.fullmatch(node.data)):
        return sym(match[1])
    is_pair = node.op == "mul" and len(node.args) == 2 and node.args[0] == sym("d")
    return node.args[1] if is_pair and node.args[1].op == "sym" else None
