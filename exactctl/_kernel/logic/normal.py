"""A normal form for terms: a polynomial in letters, of which only the 1 by 1 products commute.

A letter is what cannot be multiplied out, such as a variable, an inverse or an integral. A block matrix is
a sum of its blocks between the letters that embed them. Sums and integrals are linear, and derivatives follow
the product rule.
"""

from __future__ import annotations

import itertools
from collections.abc import Hashable, Iterable
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import reduce

from ..._base.errors import MathError
from . import nodes
from .nodes import COMPLEX, NATURAL, ONE, SCALAR, Node, Size, make, number, use

Word = tuple[int, ...]
Monomial = tuple[tuple[Word, ...], Word]  # its 1 by 1 factors in order, and the rest
Poly = dict[Monomial, int | Fraction]  # never changed once made
UNIT: Monomial = ((), ())
_UNITY: Poly = {UNIT: 1}
_MOST_TERMS = 3000
_MOST_WORK = 3_000_000  # terms multiplied, reduced or matched for one step


@dataclass(frozen=True)
class Letter:
    """Letters with one `head` and equal `args` are equal. `height` counts the binders nested in it."""

    node: Node
    head: Hashable
    args: tuple[Poly, ...]
    height: int


def combined(terms: Iterable[tuple[int | Fraction, Poly]]) -> Poly:
    found: Poly = {}
    for factor, p in terms:
        for m, c in p.items():
            found[m] = found.get(m, 0) + factor * c
    return {m: c for m, c in found.items() if c}


def difference(p: Poly, q: Poly) -> Poly:
    return combined([(1, p), (-1, q)])


def frozen(p: Poly) -> Hashable:
    return frozenset(p.items())


def letters_in(p: Poly) -> list[int]:
    return [x for scalars, word in p for x in itertools.chain(word, *scalars)]


class Algebra:
    def __init__(self) -> None:
        self.letters: list[Letter] = []
        self._numbers: dict[Hashable, int] = {}
        self._forms: dict[int, tuple[Node, Poly]] = {}
        self._mirrors: dict[tuple[str, int | Monomial], Poly] = {}
        self._monomials: dict[Word, Monomial | None] = {}
        self._work = 0
        self.j = self.letter(Node("j", kind=COMPLEX), "j")

    def spend(self, terms: int) -> None:
        """Every search counts its work here, so that each ends, and at the same point on every machine."""
        self._work += terms
        if self._work > _MOST_WORK:
            raise MathError("this step is too long to check; split it, or give its reasons values")

    def letter(self, node: Node, head: Hashable, args: Iterable[Poly] = (), height: int = 0) -> Poly:
        args, head = tuple(args), (head, node.shape)
        key = (head, tuple(map(frozen, args)))
        if key not in self._numbers:
            self._numbers[key] = len(self.letters)
            self.letters.append(Letter(node, head, args, max([height, *map(self._height, args)])))
        return self.word((self._numbers[key],))

    def _height(self, p: Poly) -> int:
        return max((self.letters[x].height for x in letters_in(p)), default=0)

    def word(self, word: Word) -> Poly:
        if word not in self._monomials:
            self._monomials[word] = self._monomial(word)
        m = self._monomials[word]
        return {m: 1} if m else {}

    def _monomial(self, word: Word) -> Monomial | None:
        """Identities drop out, embeddings cancel, and each 1 by 1 stretch is set apart."""
        kept: list[int] = []
        for x in word:
            node = self.letters[x].node
            last = self.letters[kept[-1]].node if kept else node
            if node.op == "embed" and last.op == "project" and last.data[0] == node.data[0]:
                if last.data != node.data:
                    return None
                kept.pop()
            elif node.op != "identity":
                kept.append(x)
        if word and not kept:
            return next(iter(self.identity(self.letters[word[0]].node.shape[0], word)))
        scalars, rest, start = [], list[int](), None
        for x in kept:
            rows, cols = self.letters[x].node.shape
            start = len(rest) if rows == ONE else start
            rest.append(x)
            if cols == ONE and start is not None:
                scalars.append(self._upright(tuple(rest[start:])))
                del rest[start:]
                start = None
        return tuple(sorted(scalars)), tuple(rest)

    def identity(self, size: Size, known: Word = ()) -> Poly:
        if size == ONE:
            return {UNIT: 1}
        if len(known) == 1:
            return {((), known): 1}
        return self.letter(Node("identity", shape=(size, size), kind=NATURAL), "identity")

    def _upright(self, word: Word) -> Word:
        """A 1 by 1 product is its own transpose."""
        if len(word) == 1:
            return word
        mirrored: list[int] = []
        for x in reversed(word):
            terms = list(self._mirror("transpose", x).items())
            if len(terms) != 1 or terms[0][1] != 1 or terms[0][0][0] or len(terms[0][0][1]) != 1:
                return word
            mirrored += terms[0][0][1]
        return min(word, tuple(mirrored))

    def times(self, p: Poly, q: Poly) -> Poly:
        if len(p) * len(q) > _MOST_TERMS:
            raise MathError("this is too long to multiply out")
        self.spend(len(p) * len(q))
        if _UNITY in (p, q):
            return q if p == _UNITY else p
        found: Poly = {}
        for ((a, u), c), ((b, v), d) in itertools.product(p.items(), q.items()):
            for inner, word in self.word(u + v) if u and v else [((), u + v)]:
                scalars, sign = tuple(sorted(a + b + inner)), 1
                if scalars[:2] == ((0,), (0,)):  # j squared
                    scalars, sign = scalars[2:], -1
                found[scalars, word] = found.get((scalars, word), 0) + sign * c * d
        return {m: c for m, c in found.items() if c}

    def product(self, factors: Iterable[Poly]) -> Poly:
        return reduce(self.times, factors, _UNITY)

    def mirrored(self, op: str, p: Poly) -> Poly:
        """The transpose or the conjugate."""
        return combined((c, self._mirrored_monomial(op, m)) for m, c in p.items())

    def _mirrored_monomial(self, op: str, m: Monomial) -> Poly:
        if (op, m) not in self._mirrors:
            scalars, word = m
            factors: list[Poly]
            if op == "transpose":
                factors = [{(scalars, ()): 1}, *(self._mirror(op, x) for x in reversed(word))]
            elif any(self.letters[x].node.kind == COMPLEX for x in itertools.chain(word, *scalars)):
                factors = [self.product(self._mirror(op, x) for x in w) for w in (*scalars, word)]
            else:
                factors = [{m: 1}]
            self._mirrors[op, m] = self.product(factors)
        return self._mirrors[op, m]

    def _mirror(self, op: str, x: int) -> Poly:
        if (op, x) not in self._mirrors:
            self._mirrors[op, x] = self._mirror_image(op, x)
        return self._mirrors[op, x]

    def _mirror_image(self, op: str, x: int) -> Poly:
        node = self.letters[x].node
        is_fixed = node.kind != COMPLEX if op == "conj" else node.shape == SCALAR or node.op == "identity"
        if is_fixed:
            return self.word((x,))
        if node.op == "j":
            return difference({}, self.j)
        if node.op in ("embed", "project"):
            return self.embedding(*node.data, back=node.op == "embed")
        if node.op in ("exp", "inv", "pow"):
            return self.form(make(node.op, make(op, node.args[0]), *node.args[1:]))
        if node.op in ("sum", "integral", "diff"):
            f = node.args[0]
            return self.form(make(node.op, nodes.function(f.data, make(op, f.args[0])), *node.args[1:]))
        if node.op == op:
            return self.letters[x].args[0]
        if node.op == "conj":  # the conjugate stays outermost
            return self.mirrored("conj", self.mirrored(op, self.letters[x].args[0]))
        return self.letter(make(op, node), op, [self.word((x,))])

    def embedding(self, sizes: tuple[Size, ...], i: int, *, back: bool = False) -> Poly:
        """The i-th block column of the identity, or its transpose."""
        if len(sizes) == 1:
            return self.identity(sizes[0])
        whole = nodes.size_sum(sizes)
        op, shape = ("project", (sizes[i], whole)) if back else ("embed", (whole, sizes[i]))
        return self.letter(Node(op, (), (sizes, i), shape, NATURAL), (op, sizes, i))

    def form(self, x: Node) -> Poly:
        if id(x) not in self._forms:
            self._forms[id(x)] = x, self._form(x)
        return self._forms[id(x)][1]

    def _form(self, x: Node) -> Poly:
        if x.op in ("num", "zero"):
            return {UNIT: x.data} if x.data else {}
        if x.op == "identity":
            return self.identity(x.shape[0])
        if x.op in ("embed", "project"):
            return self.embedding(*x.data, back=x.op == "project")
        if x.op == "j":
            return self.j
        if x.op == "lambda":
            return self._function(x)
        if x.op in ("sum", "integral"):
            return self._linear(x)
        if x.op == "diff":
            return self._derivative(x)
        args = list(map(self.form, x.args))
        if x.op == "add":
            return combined((1, p) for p in args)
        if x.op == "mul":
            return self.product(args)
        if x.op in ("transpose", "conj"):
            return self.mirrored(x.op, args[0])
        if x.op in ("Re", "Im"):
            p = args[0] if x.op == "Re" else difference({}, self.times(self.j, args[0]))
            return combined([(Fraction(1, 2), p), (Fraction(1, 2), self.mirrored("conj", p))])
        if x.op == "block":
            heights, widths = nodes.partitions(x)
            spots = itertools.product(range(len(heights)), range(len(widths)))
            return combined(
                (1, self.product([self.embedding(heights, i), p, self.embedding(widths, k, back=True)]))
                for (i, k), p in zip(spots, args)
            )
        if x.op == "pow" and all(c > 0 and self.is_whole({m: c}, NATURAL) for m, c in args[1].items()):
            return self._power(x, *args)
        if x.op == "exp" and not args[0]:
            return self.identity(x.shape[0])
        if x.op in ("norm", "abs", "rank") and not args[0]:
            return {}
        if x.op == "inv" and args[0].keys() == {UNIT}:
            return {UNIT: 1 / Fraction(args[0][UNIT])}
        return self.atom(x)

    def atom(self, x: Node) -> Poly:
        name = x.data
        if x.op == "var":  # a name that stands for a bound variable is used with many sorts
            name = (x.data.name, x.data.kind, x.data.smoothness, x.data.parameters)
        return self.letter(x, (x.op, name, tuple(y.shape for y in x.args)), map(self.form, x.args))

    def is_whole(self, p: Poly, kind: int = nodes.INTEGER) -> bool:
        whole = all(c.denominator == 1 for c in p.values())
        return whole and all(self.letters[x].node.kind <= kind for x in letters_in(p))

    def node_of(self, words: Iterable[Word]) -> Node:
        return make("mul", *(make("mul", *(self.letters[x].node for x in word)) for word in words if word))

    def _power(self, x: Node, base: Poly, exponent: Poly) -> Poly:
        factors = [self.identity(x.shape[0])]
        if sum(exponent.values()) > _MOST_TERMS:
            raise MathError("this is too long to multiply out")
        for m, c in sorted(exponent.items(), reverse=True):
            factor = base if m == UNIT else self.atom(make("pow", x.args[0], self.node_of(m[0])))
            factors += [factor] * int(c)
        return self.product(factors)

    def _function(self, f: Node) -> Poly:
        """Its variables are named after its height, so that their written names do not matter."""
        height = 1 + max(self._height(self.form(f.args[0])), _binders_in(f.args[0]))
        while any(name.startswith(f"#{height}.") for name in f.free):
            height += 1
        own = [replace(v, name=f"#{height}.{i}") for i, v in enumerate(f.data)]
        body = self.form(nodes.applied(f, *map(use, own)))
        return self.letter(f, ("lambda", tuple(own)), [body], height)

    def _depends(self, word: Word, name: str) -> bool:
        return any(name in self.letters[x].node.free for x in word)

    def _linear(self, x: Node) -> Poly:
        """A sum or an integral, with the constant factors taken out of each term."""
        f, low, high = x.args
        if "infinity" not in (low.op, high.op):
            length = difference(self.form(high), self.form(low))
            if not length:
                return self.form(nodes.applied(f, low)) if x.op == "sum" else {}
            if x.op == "sum" and length.keys() == {UNIT} and length[UNIT] < 0:
                return {}
        name, terms = f.data[0].name, []
        for (scalars, word), c in self.form(f.args[0]).items():
            moving = [w for w in scalars if self._depends(w, name)]
            fixed = [w for w in scalars if w not in moving]
            long = [w for w in moving if len(w) > 1]
            chain, outside = (word, ()) if self._depends(word, name) else ((), word)
            if not chain and len(long) == 1:
                chain = long[0]
                moving.remove(chain)
            spots = [i for i in range(len(chain)) if self._depends(chain[i : i + 1], name)]
            start, end = (spots[0], spots[-1] + 1) if spots else (0, 0)
            core = nodes.function(f.data, self.node_of([*moving, chain[start:end]]))
            inner = [self.word(chain[:start]), self.atom(make(x.op, core, low, high)), self.word(chain[end:])]
            terms.append((c, self.times(self.product(inner), {(tuple(fixed), outside): 1})))
        return combined(terms)

    def _derivative(self, x: Node) -> Poly:
        f, point = x.args
        name, body = f.data[0].name, self.form(f.args[0])
        if any(nodes.smoothness(self.letters[y].node, name) < nodes.DIFFERENTIABLE for y in letters_in(body)):
            return self.atom(x)
        terms = []
        for (scalars, word), c in body.items():
            factors = [self.letters[y].node for y in itertools.chain(*scalars, word)]
            values = [self.form(nodes.substitute(y, {name: point})) for y in factors]
            for i, y in enumerate(factors):
                if name in y.free:
                    rate = self._rate(nodes.function(f.data, y), point)
                    terms.append((c, self.product([*values[:i], rate, *values[i + 1 :]])))
        return combined(terms)

    def _rate(self, f: Node, point: Node) -> Poly:
        """The derivative of one letter."""
        (t,), (y,) = f.data, f.args

        def chained(outer: Node, inner: Node) -> Poly:
            own = nodes.function([t], inner)
            return self.form(
                make("mul", make("diff", own, point), nodes.applied(outer, nodes.applied(own, point)))
            )

        if y.op == "var" and not y.args:
            return self.form(number(1))
        if y.op == "integral" and t.name not in y.args[0].free:
            return difference(chained(y.args[0], y.args[2]), chained(y.args[0], y.args[1]))
        if y.op == "var" and y.data.parameters == ((SCALAR, nodes.REAL),) and y.args[0] != use(t):
            s = t.fresh()
            return chained(nodes.function([s], make("diff", nodes.as_value(y.data), use(s))), y.args[0])
        return self.atom(make("diff", f, point))


def _binders_in(x: Node) -> int:
    return max(map(_binders_in, x.args), default=0) + (x.op == "lambda")
