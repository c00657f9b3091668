"""The search for instances of a step's universal reasons: their terms are matched with those at hand.

Nothing here is trusted. The kernel checks that each value fits its variable.
"""

from __future__ import annotations

import itertools
from collections.abc import Hashable, Iterator
from contextlib import suppress

from .._base.errors import MathError
from .._kernel.logic import nodes
from .._kernel.logic.ground import Ground
from .._kernel.logic.nodes import SCALAR, Node, Variable, make
from .._kernel.logic.normal import frozen

Match = dict[str, Node]
_ROUNDS = (2, 4, 6, 8)  # new instances of one universal in each
_MOST_INSTANCES = 70
_BEAM = 24
_CONNECTIVES = ("and", "or", "not", "implies", "iff", "all", "exists")


def _factors(x: Node) -> list[Node]:
    """Those of a product, but a 1 by 1 product within it stays whole."""
    if x.op != "mul":
        return [x]
    return [z for y in x.args for z in ([y] if y.shape == SCALAR != x.shape else _factors(y))]


class _Matcher:
    def __init__(self, ground: Ground, universal: Node) -> None:
        self.algebra = ground.algebra
        self.variables, self.body = nodes.prefix(universal)
        self.unknown = {v.name: v for v in self.variables}
        self.inner = {v.name for x in self.body.walk() if x.op in ("all", "exists") for v in x.data}
        self.sizes = [v.name for v in self.variables if v.is_size]

    def key(self, x: Node) -> Hashable:
        return x.shape, frozen(self.algebra.form(x))

    def bind(self, v: Variable, value: Node, match: Match) -> Iterator[Match]:
        self.algebra.spend(10)
        if v.name in match:
            if match[v.name] is value or self.key(match[v.name]) == self.key(value):
                yield match
            return
        if value.kind > max(v.kind, nodes.INTEGER):
            return
        match = nodes.size_values(nodes.shape_pairs(v, value), self.sizes) | match | {v.name: value}
        if nodes.resized(v.shape, match) != value.shape and v.sizes.intersection(self.sizes) <= match.keys():
            return
        try:
            if v.is_size or v.parameters or value.op in ("lambda", "infinity"):
                nodes.require_fit(nodes.resorted(v, match), value)
        except MathError:
            return
        yield match

    def each(self, patterns: list[Node], terms: list[Node], match: Match) -> Iterator[Match]:
        if not patterns:
            yield match
            return
        for found in self.match(patterns[0], terms[0], match):
            yield from self.each(patterns[1:], terms[1:], found)

    def product(self, patterns: list[Node], factors: list[Node], match: Match) -> Iterator[Match]:
        for cuts in itertools.combinations(range(1, len(factors)), len(patterns) - 1):
            with suppress(MathError):
                parts = [make("mul", *factors[a:b]) for a, b in itertools.pairwise((0, *cuts, len(factors)))]
                yield from self.each(patterns, parts, match)

    def match(self, pattern: Node, x: Node, match: Match) -> Iterator[Match]:
        if pattern.op == "var" and pattern.data.name in self.inner:
            yield match
        elif pattern.free.isdisjoint(self.unknown) and pattern.free.isdisjoint(self.inner):
            if (pattern.op == "lambda") == (x.op == "lambda") and self.key(pattern) == self.key(x):
                yield match
        elif pattern.op == "var" and pattern.data.name in self.unknown:
            if not pattern.args:
                yield from self.bind(pattern.data, x, match)
            elif x.op == "var" and len(x.args) == len(pattern.args):
                for found in self.bind(pattern.data, nodes.as_value(x.data), match):
                    yield from self.each(list(pattern.args), list(x.args), found)
        elif pattern.op == x.op == "lambda":
            yield from self.function(pattern, x, match)
        elif pattern.op == "mul":
            yield from self.product(_factors(pattern), _factors(x), match)
        elif pattern.op in ("zero", "identity"):
            if x.op == pattern.op or x.op == "num":
                yield nodes.size_values([(pattern.shape, x.shape)], self.sizes) | match
        elif (pattern.op, pattern.data, len(pattern.args)) == (x.op, x.data, len(x.args)):
            yield from self.each(list(pattern.args), list(x.args), match)
            if x.op == "eq":
                yield from self.each(list(pattern.args), list(x.args[::-1]), match)
        elif pattern.op == "transpose" and x.kind != nodes.TRUTH and x.op != "lambda":
            yield from self.match(pattern.args[0], make("transpose", x), match)

    def function(self, pattern: Node, x: Node, match: Match) -> Iterator[Match]:
        body, own = pattern.args[0], tuple(map(nodes.use, pattern.data))
        if [v.shape for v in pattern.data] != [v.shape for v in x.data] and not self.sizes:
            return
        if len(own) != len(x.data):
            return
        with suppress(MathError):
            if body.op == "var" and body.data.name in self.unknown and body.args == own:
                wide = [Variable("t", v.shape, max(v.kind, nodes.INTEGER)).fresh() for v in x.data]
                yield from self.bind(
                    body.data, nodes.function(wide, nodes.applied(x, *map(nodes.use, wide))), match
                )
                return
            for found in self.match(body, nodes.applied(x, *own), match):
                if not any(v.name in value.free for v in pattern.data for value in found.values()):
                    yield found

    def patterns(self) -> list[Node]:
        found = [
            x
            for x in _parts(self.body)
            if x.args and x.op not in _CONNECTIVES and not x.free.isdisjoint(self.unknown)
        ]
        return sorted(dict.fromkeys(found), key=lambda x: (x.op in ("mul", "add"), -_weight(x)))[:14]

    def completed(self, match: Match, terms: list[Node]) -> Iterator[Match]:
        """Variables that no pattern tells take the simplest terms of their sort."""
        missing = [v for v in self.variables if v.name not in match]
        if not missing:
            yield match
            return
        v = min(missing, key=lambda v: v.is_size)
        values = (
            [nodes.as_value(x.data) for x in terms if x.op == "var" and x.args] if v.parameters else terms
        )
        if v.sizes.intersection(self.sizes) <= match.keys() and not v.parameters:
            values = [*values, nodes.zero(nodes.resized(v.shape, match))]
        found = (new for x in values if x.kind != nodes.TRUTH for new in self.bind(v, x, match))
        for new in itertools.islice(found, 6):
            yield from self.completed(new, terms)

    def matches(self, terms: list[Node]) -> Iterator[Match]:
        """The best first: those under which the most of the body is at hand."""
        beam: list[tuple[int, Match]] = [(0, {})]
        for pattern in self.patterns():
            alike, weight = [x for x in terms if x.op == pattern.op], _weight(pattern)
            best: dict[Hashable, tuple[int, Match]] = {}
            grown = [
                (score + weight, new)
                for score, old in beam
                for x in alike
                for new in self.match(pattern, x, old)
            ]
            for score, match in sorted([*grown, *beam], key=lambda pair: -pair[0]):
                best.setdefault(self.signature(match), (score, match))
            beam = [*list(best.values())[:_BEAM], (0, {})]
        simple = sorted(terms, key=lambda x: (x.op != "var", _weight(x)))
        for _, match in beam:
            yield from itertools.islice(self.completed(match, simple), 8)

    def signature(self, match: Match) -> Hashable:
        return frozenset((name, self.key(x)) for name, x in match.items())


def _weight(x: Node) -> int:
    own = 3 if x.op == "symbol" else 1
    return own + sum(map(_weight, x.args))


def _parts(x: Node) -> Iterator[Node]:
    """Its subterms, and those under a binder that do not hold the bound variable."""
    if x.op == "lambda":
        yield from (y for y in _parts(x.args[0]) if not any(v.name in y.free for v in x.data))
        return
    yield x
    for y in x.args:
        yield from _parts(y)


def search(ground: Ground, limit: int = _MOST_INSTANCES) -> None:
    """Add instances in rounds, until the kernel finds the contradiction."""
    tried, matchers = set[Hashable](), list[_Matcher]()
    for most in _ROUNDS if limit else ():
        before = len(tried)
        terms = list(dict.fromkeys(x for atom in ground.atoms for x in _parts(atom) if x.op != "infinity"))[
            :150
        ]
        number = 0
        while number < len(ground.universals) and len(tried) < limit:
            if number == len(matchers):
                matchers.append(_Matcher(ground, ground.universals[number]))
            count = 0
            for match in matchers[number].matches(terms):
                key = number, matchers[number].signature(match)
                if key not in tried:
                    with suppress(MathError):
                        ground.instantiate(number, match)
                        tried.add(key)
                        count += 1
                if count == most or len(tried) == limit:
                    break
            if count and ground.is_refuted(with_cases=False):
                return
            number += 1
        if len(tried) == before or ground.is_refuted():
            return
