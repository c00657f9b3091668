"""Known slips. Each is replayed on a formula, and is named only if it gives just what was written."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterator

from ..._algebra import functions, linear
from ..._algebra.matrix import Matrix
from ..._algebra.poly import Poly
from ..._algebra.scalar import ONE, ZERO, Scalar, symbol, total
from ..._algebra.truth import generic
from ..._base.errors import MathError
from ..._base.terms import Term, call, literal, mul
from ..._kernel.evaluate import Evaluator
from ..._kernel.values import Value, entrywise, scalars_in
from ..key import Key
from ..sheet import own_name
from ..symbols import VARIABLES

# The more telling slips come first, since two may give the same value. A step's own come before all.
KINDS = (
    "riccati-root", "entrywise-exponential", "entrywise-power", "entrywise-inverse", "entrywise-product",
    "feedback-sign", "adjugate-not-transposed", "adjugate-not-divided", "inverse-for-T", "missing-t",
    "reversed", "order", "transpose", "sign",
)  # fmt: skip
# Where a sign is lost. A key tells them apart, and to `check` they are all the kind "sign".
SIGNS = ("sign-pencil", "sign-roots", "sign-determinant", "sign-whole", "sign-term")
Slip = tuple[str, Term]
Sources = Callable[[str], list[Term]]
_DEPTH = 3
_MAX_REPLAYS = 160


class Replay:
    """`sources` gives the formulas behind a name, so that a slip can be made some steps back."""

    def __init__(self, evaluate: Evaluator, sources: Sources, key: Key | None) -> None:
        self.evaluate, self.sources, self.key = evaluate, sources, key

    def __call__(self, term: Term, wanted: Callable[[str], bool] = bool) -> Iterator[tuple[str, Value]]:
        """Each known slip with the value that it gives, in the order of KINDS."""
        try:
            slips = [*self.of_result(term), *itertools.islice(self.within(term, _DEPTH), _MAX_REPLAYS)]
            slips += self.throughout(self.expanded(term, _DEPTH))
        except MathError:
            return
        order = {kind: place for place, kind in enumerate(KINDS + SIGNS)}
        for kind, changed in sorted(dict.fromkeys(slips), key=lambda slip: order.get(slip[0], -1)):
            try:
                if wanted(kind):
                    yield kind, self.evaluate(changed)
            except MathError:
                continue

    def matrix(self, term: Term) -> Matrix | None:
        """The term's value, if that is a matrix of several entries."""
        value = self.evaluate(term)
        return value if isinstance(value, Matrix) and max(value.shape) > 1 else None

    def of_result(self, term: Term) -> Iterator[Slip]:
        """The slips that change the result as a whole."""
        value = generic(self.evaluate(term))
        name = term.data if term.op == "ref" else None
        answers = self.key.part.answers if self.key else {}
        M = value if isinstance(value, Matrix) else None
        if not isinstance(value, Scalar | Matrix | tuple):
            return
        is_gain = name is not None and (name == answers.get("K") or own_name(name) == "K")
        yield "feedback-sign" if is_gain else "sign-whole", -term
        if name and name == answers.get("T") and M:
            yield "inverse-for-T", call("inv", term)
        if name and name == answers.get("P") and self.key and M:
            yield from (("riccati-root", literal(other)) for other in self.key.other_solutions)
        if M and max(M.shape) > 1:
            yield "transpose", term.T
            yield from (("reversed", literal(other)) for other in _reversed_lines(M))
        variable = _polynomial_variable(value)
        if isinstance(value, Scalar) and variable:
            c = Poly.of(value.numerator, variable).coefficients
            yield from (
                ("reversed", literal(Poly(x).expression(variable))) for x in (c[::-1], c[-2::-1] + c[-1:])
            )
        if (M or name) and any(
            x.frame.exponential and symbol("t").atoms[0] in x.atoms for x in scalars_in(value)
        ):
            yield from (("missing-t", literal(entrywise(f, value))) for f in (_without_t, _t_as_one))

    def within(self, term: Term, depth: int) -> Iterator[Slip]:
        """The term with one slip made anywhere in it, or up to `depth` formulas behind its names."""
        yield from self.at(term)
        if self.key and term.op == "ref" and term.data in self.key.steps:
            yield from self.key.steps[term.data].slips.items()
        if term.op == "ref" and depth:
            for formula in self.sources(term.data):
                yield from self.within(formula, depth - 1)
        for i, arg in enumerate(term.args):
            if not arg.names("ref") and arg.op != "matrix":
                continue
            for kind, changed in self.within(arg, depth):
                yield kind, Term(term.op, (*term.args[:i], changed, *term.args[i + 1 :]), term.data)

    def at(self, term: Term) -> Iterator[Slip]:
        """The slips that can be made in one operation."""
        op, args = _plain_op(term), term.args
        M = self.matrix(args[0]) if args and op in ("pow", "exp", "inv", "adj", "transpose", "det") else None
        if op == "exp" and (M := self.matrix(args[-1])):
            yield "entrywise-exponential", literal(M.map(functions.exp))
            yield "entrywise-exponential", literal(M.map(lambda x: functions.exp(x) if x else ZERO))
        elif M and op == "pow" and (n := self.evaluate(args[1]).integer):
            yield "entrywise-power", literal(M.map(lambda x: x ** abs(n)))
        elif M and op in ("inv", "adj"):
            yield "adjugate-not-transposed", term.T
            if op == "inv":
                yield "adjugate-not-divided", call("adj", args[0])
                yield "entrywise-inverse", literal(M.map(lambda x: ONE / x if x else ZERO))
        elif M and op == "transpose":
            yield "transpose", args[0]
        elif M and op == "det" and M.shape == (2, 2):
            yield "sign-determinant", literal(M[0, 0] * M[1, 1] + M[0, 1] * M[1, 0])
        elif op == "mul":
            yield from self.in_product(args)
        elif op == "add":
            for i, x in enumerate(args):
                kind = "feedback-sign" if self.is_feedback(x) else "sign-term"
                yield kind, Term("add", (*args[:i], -x, *args[i + 1 :]))
        elif op == "charpoly":
            yield "sign-pencil", call("charpoly", -args[0], args[1])
        elif op == "from_roots":
            yield "sign-roots", call("from_roots", -args[0], args[1])
        elif op == "lyapunov":
            yield "transpose", call("lyapunov", args[0].T, *args[1:])

    def is_feedback(self, summand: Term) -> bool:
        gain = self.key.part.answers.get("K") if self.key else None
        return any(name == gain or own_name(name) == "K" for name in summand.names("ref"))

    def in_product(self, factors: tuple[Term, ...]) -> Iterator[Slip]:
        spots = [(i, M) for i, x in enumerate(factors) if (M := self.matrix(x))]

        def changed(new: dict[int, Term]) -> Term:
            return mul(*(new.get(i, x) for i, x in enumerate(factors)))

        for (i, a), (j, b) in itertools.combinations(spots, 2):
            yield "order", changed({i: factors[j], j: factors[i]})
            if a.shape == b.shape and len(spots) == 2:
                entries = Matrix([x * y for x, y in zip(*rows)] for rows in zip(a.entries, b.entries))
                kind = "entrywise-power" if a == b else "entrywise-product"
                yield kind, changed({i: literal(entries), j: literal(ONE)})
        if len(spots) < 2:
            return
        for i, M in spots:
            yield "transpose", changed({i: factors[i].T})
            if M.rows == 1:
                yield from (("reversed", changed({i: literal(other)})) for other in _reversed_lines(M))

    def expanded(self, term: Term, depth: int) -> Term:
        """With its names replaced by their formulas, but for T, whose own slip is tried on it."""

        def formula(node: Term) -> Term | None:
            found = self.sources(node.data) if node.op == "ref" and depth else []
            is_T = self.key is not None and node.data == self.key.part.answers.get("T")
            return (
                self.expanded(found[0], depth - 1) if found and not is_T and found[0].op != "matrix" else None
            )

        return term.rewrite(formula)

    def throughout(self, term: Term) -> Iterator[Slip]:
        """Slips that a writer makes at every chance in one formula."""

        def entrywise_power(node: Term) -> Term | None:
            found = (x for kind, x in self.at(node) if kind == "entrywise-power") if node.op == "pow" else ()
            return next(iter(found), None)

        yield "entrywise-power", term.rewrite(entrywise_power)
        inverted = {node.args[0] for node in term.walk() if _plain_op(node) == "inv"}
        for T in (x for x in inverted if x.op == "ref"):
            if (M := self.matrix(T)) and linear.rank(M) == M.rows:
                yield "inverse-for-T", term.rewrite({T: literal(linear.inverse(M))}.get)


def _polynomial_variable(value: Value) -> str:
    """The s or z of a number that holds one, and no exponential."""
    if not isinstance(value, Scalar) or value.frame.exponential:
        return ""
    return next((name for name in VARIABLES if name in value.symbols), "")


def _plain_op(term: Term) -> str:
    """e^X is exp and X^-1 is inv, however they were typed."""
    if term.op == "pow" and (term.args[0].op, term.args[0].data) == ("const", "e"):
        return "exp"
    if term.op == "pow" and term.args[1] == -Term("num", data="1"):
        return "inv"
    return "det" if term.op == "bars" else term.op


def _reversed_lines(M: Matrix) -> Iterator[Matrix]:
    """A vector back to front, or a companion matrix with its coefficients so."""
    for turned in (False, True):
        rows = list((M.T if turned else M).entries)
        if len(rows) not in (1, len(rows[0])):
            continue
        for i in {0, len(rows) - 1}:
            if all(x in (ZERO, ONE) for k, row in enumerate(rows) if k != i for x in row):
                other = Matrix([*rows[:i], rows[i][::-1], *rows[i + 1 :]])
                yield other.T if turned else other


def _without_t(x: Scalar) -> Scalar:
    return total(c for monomial, c in x.collect(symbol("t").atoms[0].__eq__) if not monomial) / x.denominator


def _t_as_one(x: Scalar) -> Scalar:
    return total(c for _, c in x.collect(symbol("t").atoms[0].__eq__)) / x.denominator
