"""What a set of equations and inequalities implies, by bounded means that only ever add true consequences.

An equation follows if it is a sum of known ones, each between two products. An inequality follows if it is a
positive combination of known ones and of their products in pairs.
"""

from __future__ import annotations

import copy
import itertools
from collections.abc import Hashable, Iterator
from fractions import Fraction

from . import nodes
from .nodes import COMPLEX, NATURAL, SCALAR
from .normal import UNIT, Algebra, Monomial, Poly, Word, combined, difference, frozen, letters_in

Bound = tuple[Poly, bool]  # positive if strict, and otherwise not negative
_DEPTH = 4  # uses of equations, one after another
_MOST_ROWS = 250  # new multiples for one question
_MOST_BOUNDS = 200


def _without(scalars: tuple[Word, ...], part: tuple[Word, ...]) -> tuple[Word, ...] | None:
    rest = list(scalars)
    for word in part:
        if word not in rest:
            return None
        rest.remove(word)
    return tuple(rest)


def is_scalar(p: Poly) -> bool:
    return not any(word for _, word in p)


class Theory:
    def __init__(self, algebra: Algebra) -> None:
        self.algebra = algebra
        self.equations: list[Poly] = []
        self.bounds: list[Bound] = []
        self.nonzero: list[Poly] = []
        self._uses: dict[int, tuple[tuple[Monomial, int], ...]] = {}  # the equations' terms, by a letter
        self._rows: dict[Monomial, Poly] = {}  # a triangular basis of what is known to vanish
        self._neighbours: dict[Monomial, tuple[int, frozenset[Monomial]]] = {}
        self._known: set[Hashable] = set()
        self._letters: dict[int, None] = {}

    def branch(self) -> Theory:
        other = copy.copy(self)
        for name, value in vars(self).items():
            if name != "algebra":
                setattr(other, name, copy.copy(value))
        return other

    def _remainder(self, p: Poly) -> Poly:
        while pivots := [m for m in p if m in self._rows]:
            m = max(pivots)
            self.algebra.spend(len(p))
            p = combined([(1, p), (-p[m], self._rows[m])])
        return p

    def _add_row(self, p: Poly) -> None:
        if p := self._remainder(p):
            pivot = max(p)
            scale = p[pivot] if abs(p[pivot]) == 1 else 1 / Fraction(p[pivot])
            self._rows[pivot] = combined([(scale, p)])

    def add_equation(self, p: Poly) -> None:
        """With its transpose, its conjugate and its blocks."""
        if not p or frozen(p) in self._known:
            return
        algebra = self.algebra
        self._known |= {frozen(p), frozen(difference({}, p))}
        self.equations.append(p)
        self._add_row(p)
        for scalars, word in p:
            if word and algebra.letters[word[0]].node.op == "identity":
                continue
            for x in (word or (scalars[-1] if scalars else ()))[:1]:
                self._uses[x] = (*self._uses.get(x, ()), ((scalars, word), len(self.equations) - 1))
        self.notice(p)
        for op in ("transpose", "conj"):
            self.add_equation(algebra.mirrored(op, p))
        if all(word and algebra.letters[word[0]].node.op in ("embed", "identity") for _, word in p):
            starts = [algebra.letters[word[0]].node for _, word in p]
            partitions = {x.data[0] for x in starts if x.op == "embed"}
            for sizes in partitions if len(partitions) == 1 else ():
                for i in range(len(sizes)):
                    self.add_equation(algebra.times(algebra.embedding(sizes, i, back=True), p))

    def add_bound(self, p: Poly, *, strict: bool) -> None:
        self.add_equation(difference(p, self.algebra.mirrored("conj", p)))
        self.bounds.append(self._tight(p, strict))
        self.notice(p)

    def _tight(self, p: Poly, strict: bool) -> Bound:
        return (difference(p, {UNIT: 1}), False) if strict and self.algebra.is_whole(p) else (p, strict)

    def notice(self, p: Poly) -> None:
        """Learn what holds of its letters by their nature."""
        algebra = self.algebra
        for x in letters_in(p):
            if x in self._letters:
                continue
            self._letters[x] = None
            letter, own = algebra.letters[x], algebra.word((x,))
            node = letter.node
            for arg in letter.args:
                self.notice(arg)
            if node.op in ("embed", "project"):
                sizes = node.data[0]
                parts = [
                    (1, algebra.times(algebra.embedding(sizes, i), algebra.embedding(sizes, i, back=True)))
                    for i in range(len(sizes))
                ]
                self.add_equation(difference(combined(parts), algebra.identity(nodes.size_sum(sizes))))
            elif node.op == "pow" and node.args[1].kind == NATURAL:
                powers = [y for y in self._letters if algebra.letters[y].node.op == "pow"]
                alike = [
                    algebra.word((y,))
                    for y in powers
                    if algebra.letters[y].head == letter.head and algebra.letters[y].args[0] == letter.args[0]
                ]
                for other in (letter.args[0], *alike):
                    self.add_equation(difference(algebra.times(own, other), algebra.times(other, own)))

    def _multiples(self, m: Monomial, since: int) -> Iterator[Poly]:
        """The multiples of the equations in which this monomial occurs."""
        algebra, (scalars, word) = self.algebra, m
        for place, chain in enumerate((word, *scalars)):
            for i, x in enumerate(chain):
                for (factors, part), number in self._uses.get(x, ()):
                    if number < since or chain[i : i + len(part)] != part:
                        continue
                    equation = self.equations[number]
                    if not part:
                        if not i and (rest := _without(scalars, factors)) is not None:
                            yield algebra.times(equation, {(rest, word): 1})
                    elif (rest := _without(scalars, (*factors, chain) if place else factors)) is not None:
                        left, right = algebra.word(chain[:i]), algebra.word(chain[i + len(part) :])
                        yield algebra.product([left, equation, right, {(rest, word if place else ()): 1}])

    def _explore(self, p: Poly, *, until_zero: bool = False) -> None:
        seen, front, budget = set(p), list(p), _MOST_ROWS
        for _ in range(_DEPTH):
            if until_zero and not self._remainder(p):
                return
            reached = set[Monomial]()
            for m in front:
                since, near = self._neighbours.get(m, (0, frozenset()))
                if since < len(self.equations) and budget > 0:
                    for row in self._multiples(m, since):
                        self._add_row(row)
                        near, budget = near.union(row), budget - 1
                    self._neighbours[m] = len(self.equations), near
                reached |= near
            if reached <= seen:
                return
            front = sorted(reached - seen, key=lambda m: (len(m[1]) + sum(map(len, m[0])), m))
            seen |= reached

    def vanishes(self, p: Poly) -> bool:
        self._explore(p, until_zero=True)
        return not self._remainder(p)

    def identify(self) -> None:
        """Letters with equal arguments are equal, and a letter whose arguments simplify is simplified."""
        for _ in range(3):
            before, groups = len(self.equations), dict[Hashable, list[int]]()
            for x in self._letters:
                letter = self.algebra.letters[x]
                if letter.args and letter.node.op not in ("transpose", "conj"):
                    groups.setdefault(letter.head, []).append(x)
            for x in [x for group in groups.values() for x in group]:
                letter = self.algebra.letters[x]
                if letter.node.op in ("exp", "pow") and self.vanishes(letter.args[-1]):
                    self._equate(x, self.algebra.identity(letter.node.shape[0]))
                elif letter.node.op in ("norm", "abs") and self.vanishes(letter.args[0]):
                    self._equate(x, {})
            for group in (group for group in groups.values() if group[1:]):
                for x in group:
                    for arg in self.algebra.letters[x].args:
                        self._explore(arg)
                first: dict[Hashable, int] = {}
                for x in group:
                    key = tuple(frozen(self._remainder(arg)) for arg in self.algebra.letters[x].args)
                    self._equate(x, self.algebra.word((first.setdefault(key, x),)))
            if len(self.equations) == before:
                return

    def _equate(self, x: int, p: Poly) -> None:
        self.add_equation(difference(self.algebra.word((x,)), p))

    def is_real(self, p: Poly) -> bool:
        return self.vanishes(difference(p, self.algebra.mirrored("conj", p)))

    def _natural_bounds(self, polys: list[Poly]) -> Iterator[Bound]:
        """Norms, natural numbers, real exponentials and squares are not negative."""
        algebra = self.algebra
        for x in dict.fromkeys(x for p in polys for x in letters_in(p)):
            node = algebra.letters[x].node
            if node.shape == SCALAR and (node.kind == NATURAL or node.op in ("norm", "abs")):
                yield algebra.word((x,)), False
            elif node.shape == SCALAR and node.op in ("exp", "pi") and node.kind != COMPLEX:
                yield algebra.word((x,)), True
        for scalars, _ in dict.fromkeys(m for p in polys for m in p):
            if len(scalars) in (1, 2) and self._is_square(scalars):
                yield {(scalars, ()): 1}, False

    def _is_square(self, scalars: tuple[Word, ...]) -> bool:
        algebra, first = self.algebra, scalars[0]
        if len(scalars) == 1 and len(first) % 2:
            return False
        half = algebra.word(first if scalars[1:] else first[len(first) // 2 :])
        adjoint = algebra.mirrored("conj", algebra.mirrored("transpose", half))
        return algebra.times(adjoint, half) == {(scalars, ()): 1}

    def excludes(self, *more: Bound) -> bool:
        """Whether these inequalities, of real numbers, contradict what is known."""
        bounds = [*self.bounds, *(self._tight(*x) for x in more)]
        polys = [p for p, _ in bounds] + [p for p in self.equations if is_scalar(p)]
        bounds += self._natural_bounds(polys)
        present = {m for p in polys for m in p if len(m[0]) > 1}
        for (p, a), (q, b) in itertools.combinations_with_replacement(list(bounds), 2) if present else ():
            product = self.algebra.times(p, q)
            long = [m for m in product if len(m[0]) > 1]
            if long and present.issuperset(long):
                bounds.append((product, a and b))
        for p, _ in bounds:
            self._explore(p)
        return _is_infeasible([(self._remainder(p), strict) for p, strict in bounds])

    def implies_bound(self, p: Poly, *, strict: bool) -> bool:
        return self.is_real(p) and self.excludes((difference({}, p), not strict))

    def implies_zero(self, p: Poly) -> bool:
        if self.vanishes(p):
            return True
        if not self.bounds or not is_scalar(p):
            return False
        return self.implies_bound(p, strict=False) and self.implies_bound(difference({}, p), strict=False)

    def implies_nonzero(self, p: Poly) -> bool:
        self._explore(p)
        rest = self._remainder(p)
        if not rest:
            return False
        pivot = max(rest)
        for q in self.nonzero:
            other = self._remainder(q)
            if pivot in other and not combined([(other[pivot], rest), (-rest[pivot], other)]):
                return True
        if rest.keys() == {UNIT}:
            return True
        return bool(self.bounds) and is_scalar(p) and self.excludes((p, False), (difference({}, p), False))

    def is_contradictory(self) -> bool:
        if any(map(self.implies_zero, self.nonzero)):
            return True
        return UNIT in self._rows or self.excludes()


def _is_infeasible(bounds: list[Bound]) -> bool:
    """Fourier-Motzkin elimination, with each monomial as an unknown."""
    while True:
        for p, strict in bounds:
            if p.keys() <= {UNIT} and (p.get(UNIT, 0) < 0 or (strict and not p)):
                return True
        signs: dict[Monomial, list[int]] = {}
        for p, _ in bounds:
            for m in p.keys() - {UNIT}:
                signs.setdefault(m, [0, 0])[p[m] > 0] += 1
        if not signs or len(bounds) > _MOST_BOUNDS:
            return False
        m = min(signs, key=lambda m: (signs[m][0] * signs[m][1], m))
        above, below = ([x for x in bounds if sign * x[0].get(m, 0) > 0] for sign in (1, -1))
        scaled = [(p if p[m] == 1 else combined([(1 / Fraction(p[m]), p)]), a) for p, a in above]
        bounds = [x for x in bounds if m not in x[0]]
        bounds += [(combined([(-q[m], p), (1, q)]), a or b) for p, a in scaled for q, b in below]
