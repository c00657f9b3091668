"""Equations in matrices without entries, and what follows by putting one into another."""

from __future__ import annotations

from collections.abc import Iterator

from ..._algebra import words
from ..._algebra.scalar import ONE, symbol
from ..._algebra.words import Word, Words
from ..._base.terms import Term, term
from ..comparing.undeclared import Expansion, blocks
from ..sheet import Sheet
from ..symbols import is_usual_signal
from .signals import is_transform, transform_of

_MOST_EQUATIONS = 8  # that are remembered
_MOST_MULTIPLES = 120  # of them that one proof may use
_ROUNDS = 3  # of substitution


class MatrixEquations:
    def __init__(self, sheet: Sheet) -> None:
        self.sheet = sheet
        self.known: dict[Term, list[Words]] = {}  # by left side, so that a new value replaces the old

    def add(self, left: Term, right: Term) -> None:
        self.known.pop(left, None)
        self.known[left] = self.gaps(left, right)
        self.known = dict(list(self.known.items())[-_MOST_EQUATIONS:])

    def gaps(self, left: Term, right: Term) -> list[Words]:
        return [x for row in blocks(Expansion(self.sheet), left - right) for x in row if x]

    def imply(self, left: Term, right: Term) -> bool:
        claims, known = self.gaps(left, right), [x for gaps in self.known.values() for x in gaps]
        inverses = [*self.inverses(left), *self.inverses(right)]
        transforms = [x for x in map(self.laplace, known) if x]

        def follows(claim: Words) -> bool:
            if _is_combination(claim, known + inverses):
                return True
            transformed = self.laplace(claim)
            return bool(transformed and _is_combination(transformed, transforms + inverses))

        return bool(claims) and all(map(follows, claims))

    def inverses(self, side: Term) -> Iterator[Words]:
        """That each inverted sum times its inverse is I."""
        expand = Expansion(self.sheet)
        for x in side.walk():
            if (x.op == "inv" or (x.op == "pow" and x.args[1] == term(-1))) and len(expand(x.args[0])) > 1:
                for pair in ((x, x.args[0]), (x.args[0], x)):
                    yield words.plus(words.times(*map(expand, pair)), {(): -ONE})

    def laplace(self, gap: Words) -> Words | None:
        """From rest, if each term is a constant matrix times one signal."""
        terms = []
        for word, coefficient in gap.items():
            if not word or "t" in coefficient.symbols or not word[-1].isalnum():
                return None
            is_signal = is_usual_signal(word[-1]) or is_transform(self.sheet, word[-1])
            if not is_signal or any(
                is_usual_signal(x.rstrip("'!")) or x in self.sheet.signals for x in word[:-1]
            ):
                return None
            name, order = transform_of(word[-1])
            terms.append(((*word[:-1], name), coefficient * symbol("s") ** order))
        return words.gathered(terms)


def _is_combination(claim: Words, known: list[Words]) -> bool:
    """Whether it is a sum of the known gaps, each multiplied from the left and from the right."""
    basis: dict[Word, Words] = {}  # by its leading word, which has the coefficient 1
    seen, fresh = set(claim), list(claim)
    tried: set[tuple[int, Word, Word]] = set()
    for _ in range(_ROUNDS):
        places = dict.fromkeys(x for word in fresh for x in _places(word, known) if x not in tried)
        tried |= places.keys()
        if len(tried) > _MOST_MULTIPLES:
            return False
        fresh = []
        for i, before, after in places:
            multiple: Words = {before + word + after: c for word, c in known[i].items()}
            fresh += [word for word in multiple if word not in seen]
            seen.update(multiple)
            if rest := _reduced(multiple, basis):
                lead = max(rest, key=lambda word: (len(word), word))
                basis[lead] = words.scaled(rest, ONE / rest[lead])
        if not _reduced(claim, basis):
            return len(claim) == 1 or all(_reduced({word: ONE}, basis) for word in claim)  # else all is zero
    return False


def _places(word: Word, known: list[Words]) -> Iterator[tuple[int, Word, Word]]:
    """Where a term of a known gap stands in a word: which gap, and the letters before and after it."""
    for i, gap in enumerate(known):
        for part in filter(None, gap):
            for start in range(len(word) - len(part) + 1):
                if word[start : start + len(part)] == part:
                    yield i, word[:start], word[start + len(part) :]


def _reduced(x: Words, basis: dict[Word, Words]) -> Words:
    for lead, row in basis.items():
        if lead in x:
            x = words.plus(x, words.scaled(row, -x[lead]))
    return x
