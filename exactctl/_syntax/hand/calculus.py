"""The notation of calculus: Leibniz derivatives, integrals, limits, sums and evaluation bars."""

from __future__ import annotations

from ..._base.errors import MathError
from ..._base.terms import Term, add, call, sym, term
from ..cursor import depth_change
from ..functions import WRAPPERS
from ..grammar import Parser, joined
from ..lexer import Token
from .choices import Ambiguity, Choices

_D = (sym("d"), sym("∂"))
_HIGHEST_ORDER = 12


class Foreign(MathError):
    """Maths of a kind that gets no value here, such as a sum with dots or a command that is not known."""


class CalculusParser(Parser):
    def __init__(self, found: list[Token], choices: Choices) -> None:
        super().__init__(found, ())
        self.choices = choices
        self.in_limit = False

    def is_wrapper(self, name: str) -> bool:
        return name in WRAPPERS and self.sees("(")

    def script(self) -> Term:
        """A name here is never a function of the bracket after it."""
        if self.peek().kind == "name":
            return sym(self.next().text)
        with self.inside():
            return self.primary()

    def latex_argument(self, *, whole_number: bool = False) -> Term:
        if self.peek().kind == "name":
            return self.script()
        return super().latex_argument(whole_number=whole_number)

    def sum(self) -> Term:
        found = super().sum()
        while self.sees("|", r"\mid") and self.peek(1).text in ("_", "^") and not self.in_bars:
            self.next()
            found = self.evaluated(found)
            if self.sees("+", "-"):
                found = add(found, super().sum())
        return found

    def evaluated(self, formula: Term) -> Term:
        """The scripts of an evaluation bar: values for names, or two limits. A label is passed over."""
        scripts = self.scripts()
        low, high = scripts.get("_", []), scripts.get("^", [])
        if len(low) == len(high) == 1:
            (name, start), (_, end) = low[0], high[0]
            return Term("between", (formula, start, end, *([name] if name else [])))
        if not low or high:
            raise Foreign("this evaluation bar is not known")
        if not all(name for name, _ in low):
            return Term("marked", (formula, *(value for _, value in low)), "|")
        return Term("evaluated", (formula, *(x for pair in low for x in pair if x)))

    def scripts(self) -> dict[str, list[tuple[Term | None, Term]]]:
        """A subscript and a superscript, in either order. Each holds values, or names with their values."""
        found: dict[str, list[tuple[Term | None, Term]]] = {}
        while self.sees("_", "^") and self.peek().text not in found:
            place = self.next().text
            if not self.sees("{", "("):
                found[place] = [(None, self.signed(self.script))]
                continue
            opener, found[place] = self.next(), []
            with self.inside():
                while not found[place] or self.take(",") or self.take(";"):
                    first = self.sum()
                    found[place].append((first, self.sum()) if self.take("=") else (None, first))
                self.close(opener)
        return found

    def differential(self) -> Term | None:
        """dt or ∂x, with its power, if it comes next."""
        is_d = self.peek().text == "∂" or (self.peek().text == "d" and not self.peek(1).spaced)
        if not is_d or self.peek(1).kind != "name":
            return None
        d, variable = sym(self.next().text), sym(self.next().text)
        return d * (call("pow", variable, self.script()) if self.take("^") else variable)

    def operation(self, sign: str, left: Term, right: Term) -> Term:
        return (sign == "/" and self.leibniz(left, right)) or super().operation(sign, left, right)

    def fraction(self) -> Term:
        above, below = self.latex_argument(), self.latex_argument()
        return self.leibniz(above, below) or above / below

    def leibniz(self, above: Term, below: Term) -> Term | None:
        """The derivative that a quotient of differentials stands for, with the factors before it."""
        factors = list(above.args) if above.op == "mul" else [above]
        places = [i for i, x in enumerate(factors) if x in _D or (x.op == "pow" and x.args[0] in _D)]
        variables = _variables_of(below)
        if not places or not variables:
            return None
        before, rest = factors[: places[0]], factors[places[0] + 1 :]
        found = joined(rest, above.at) if rest else self.differentiated()
        for variable in variables:
            found = Term("diff", (found, variable), "partial" if below.args[0] == sym("∂") else None)
        return joined([*before, found], above.at)

    def differentiated(self) -> Term:
        """What follows d/dt: the whole product, or only a bracket that opens it."""
        return (
            self.power()
            if self.sees("(", "[") and self.choices.takes_other(Ambiguity.OPERAND)
            else self.operand()
        )

    def integral(self) -> Term:
        scripts = self.scripts()
        end = self.differential_ahead()
        if scripts.keys() != {"_", "^"} or not end:
            raise Foreign("an integral needs both limits and its differential")
        variable, rest = sym(self.tokens[end + 1].text), self.tokens[end + 2 :]
        self.tokens[end:] = [Token("sign", "}", self.tokens[end].at, False), *rest]
        with self.inside():
            body = term(1) if self.sees("}") else self.sum()
            self.take("*")
            self.close(Token("sign", "{", body.at, False))
        return call("integral", body, variable, scripts["_"][0][1], scripts["^"][0][1])

    def differential_ahead(self) -> int:
        """Where the d stands that ends this integral."""
        depth, inner = 0, 0
        for i in range(self.i, len(self.tokens) - 1):
            depth += depth_change(self.tokens[i])
            if self.tokens[i].text == r"\int" and not depth:
                inner += 1
            if depth < 0:
                break
            if not depth and self.tokens[i].text == "d" and self.tokens[i + 1].kind == "name":
                if not inner:
                    return i
                inner -= 1
        return 0

    def limit(self) -> Term:
        if not self.sees("{"):
            raise Foreign("this limit does not say what tends to what")
        variable, point = self.latex_argument(), self.latex_argument()
        outer, self.in_limit = self.in_limit, True
        body = self.scope_of_operator()
        self.in_limit = outer
        return call("limit", body, variable, point)

    def series(self) -> Term:
        scripts = self.scripts()
        variable = scripts["_"][0][0] if scripts.keys() == {"_", "^"} else None
        if not variable:
            raise Foreign("a sum needs its variable and both limits")
        return call("sum", self.scope_of_operator(), variable, scripts["_"][0][1], scripts["^"][0][1])

    def scope_of_operator(self) -> Term:
        """A limit or a sum takes the product after it, or on another reading the next terms too."""
        first = self.signed(self.operand)
        if self.sees("+", "-") and self.choices.takes_other(Ambiguity.OPERAND):
            return add(first, self.sum())
        return first


def _variables_of(below: Term) -> list[Term]:
    """t and t of dt^2, or x and y of ∂x ∂y; nothing if this is no differential."""
    factors = below.args if below.op == "mul" else ()
    if not factors or len(factors) % 2 or any(x not in _D for x in factors[::2]):
        return []
    found = []
    for x in factors[1::2]:
        variable, order = x.args if x.op == "pow" else (x, term(1))
        if variable.op not in ("sym", "apply") or order.op != "num" or not order.data.isdigit():
            return []
        if int(order.data) > _HIGHEST_ORDER:
            raise MathError(f"derivatives go up to order {_HIGHEST_ORDER}")
        found += [variable] * int(order.data)
    return found
