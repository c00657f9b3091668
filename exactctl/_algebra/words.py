"""Polynomials in letters that do not commute. The empty word is the identity."""

from __future__ import annotations

from collections.abc import Iterable

from .scalar import ONE, ZERO, Scalar

Word = tuple[str, ...]
Words = dict[Word, Scalar]  # never changed once made, and with no zero coefficient


def gathered(terms: Iterable[tuple[Word, Scalar]]) -> Words:
    found: Words = {}
    for word, c in terms:
        found[word] = found.get(word, ZERO) + c
    return {word: c for word, c in found.items() if c}


def plus(*items: Words) -> Words:
    return gathered(term for x in items for term in x.items())


def times(a: Words, b: Words) -> Words:
    return gathered((u + v, c * d) for u, c in a.items() for v, d in b.items())


def between(left: Word, x: Words, right: Word, factor: Scalar = ONE) -> Words:
    return {left + word + right: c * factor for word, c in x.items()} if factor else {}


def scaled(x: Words, factor: Scalar) -> Words:
    return between((), x, (), factor)


def spelled(x: Words) -> str:
    """A text that identifies the polynomial."""
    return "+".join(
        f"{'' if c == 1 else c.key + '*'}{'.'.join(word) or 'I'}" for word, c in sorted(x.items())
    )
