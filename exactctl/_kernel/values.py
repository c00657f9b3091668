"""The kinds of value that a term can have, and when two are the same."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

from .._algebra import atoms
from .._algebra.facts import NULL
from .._algebra.functions import equal
from .._algebra.matrix import Matrix, eye
from .._algebra.scalar import Scalar
from .._algebra.signs import signs
from .._algebra.truth import FALSE, TRUE, Cases, Truth, all_of, assuming, equivalent, exclusive, polynomials
from .._base.errors import MathError, Undecided

# A Scalar, Matrix, tuple of scalars, Truth, Cases, Identity, word (str) or None.
Value = Any
INFINITY = "oo"
_KINDS = ("node", "focus", "saddle", "centre", "degenerate")  # of an equilibrium in the plane
_PHRASES = ("asymptotically stable", "globally asymptotically stable")
WORDS = frozenset("stable marginal unstable inconclusive zero step impulse ramp".split()) | {
    *_KINDS,
    *_PHRASES,
}


@dataclass(frozen=True)
class Identity:
    """A multiple of the identity matrix of whatever size fits."""

    factor: Scalar


def described(value: Value) -> str:
    if isinstance(value, Matrix):
        return f"a {value.size} matrix"
    kinds: dict[type, str] = {
        Scalar: "a number",
        tuple: "a list",
        Identity: "an identity matrix of no known size",
        str: "a word",
    }
    kinds |= {type(None): "a value that does not exist"}
    return "infinity" if value == INFINITY else kinds.get(type(value), "a condition")


def scalar(value: Value) -> Scalar:
    if isinstance(value, Matrix) and value.shape == (1, 1):
        return value[0, 0]
    if not isinstance(value, Scalar):
        raise MathError(f"a number is needed here, not {described(value)}")
    return value


def listed(value: Value) -> Scalar | str:
    """What may stand in a list: a number or a word."""
    return value if isinstance(value, str) and value in WORDS else scalar(value)


def matrix(value: Value) -> Matrix:
    if isinstance(value, Scalar | tuple):
        return Matrix([[value] if isinstance(value, Scalar) else map(scalar, value)])
    if not isinstance(value, Matrix):
        fault = Undecided if isinstance(value, Identity) else MathError
        raise fault(f"a matrix is needed here, not {described(value)}")
    return value


def items(value: Value) -> tuple[Scalar, ...]:
    if isinstance(value, tuple):
        return tuple(map(scalar, value))
    if min((found := matrix(value)).shape) > 1:
        raise MathError(f"a list is needed here, not {described(value)}")
    return tuple(found)


def whole(value: Value) -> int:
    if (n := scalar(value).integer) is None or n < 0:
        raise MathError("a whole number is needed here")
    return n


def variable(value: Value) -> str:
    atom = scalar(value).atom
    if not atom or atom.kind != atoms.SYMBOL:
        raise MathError("the name of a variable is needed here")
    return atom.name


def names(value: Value) -> tuple[str, ...]:
    return tuple(map(variable, items(value)))


def condition(value: Value) -> Truth:
    if not isinstance(value, Truth):
        raise MathError(f"a condition is needed here, not {described(value)}")
    return value


def anything(value: Value) -> Value:
    return value


def entrywise(function: Callable[[Scalar], Scalar], value: Value) -> Value:
    if isinstance(value, Identity):
        return Identity(function(value.factor))
    if isinstance(value, tuple):
        return tuple(function(scalar(x)) for x in value)
    return value.map(function) if isinstance(value, Matrix) else function(scalar(value))


def scalars_in(value: Value) -> Iterator[Scalar]:
    if isinstance(value, Matrix):
        return iter(value)
    if isinstance(value, Scalar):
        return iter((value,))
    if isinstance(value, Identity):
        return iter((value.factor,))
    if isinstance(value, tuple):
        return (x for x in value if not isinstance(x, str))
    if isinstance(value, Truth):
        return iter(polynomials(value))
    branches = value.branches if isinstance(value, Cases) else ()
    return (x for branch in branches for side in branch for x in scalars_in(side))


def symbols_in(value: Value) -> frozenset[str]:
    if isinstance(value, Matrix | Scalar):
        return value.symbols
    return frozenset().union(*(x.symbols for x in scalars_in(value)))


def fitted(a: Value, b: Value) -> tuple[Value, Value]:
    """Two values of one kind and size, where I and 0 take the size that fits and a number is 1 by 1."""
    if isinstance(a, Matrix | tuple) == isinstance(b, Matrix | tuple) and type(a) is type(b):
        return a, b
    if not isinstance(a, Matrix) and (isinstance(b, Matrix) or not isinstance(a, tuple | Identity)):
        return fitted(b, a)[::-1] if isinstance(b, Matrix | tuple | Identity) else (a, b)
    if isinstance(a, Identity):
        return (a, Identity(b)) if b == 0 else (a.factor, b)
    if isinstance(a, tuple):
        return a, items(b)
    if isinstance(b, Identity):
        return a, eye(a.square()) * b.factor
    if isinstance(b, tuple):
        return items(a), b
    if isinstance(b, Scalar) and (not b or a.shape == (1, 1)):
        return a, Matrix([[b] * a.cols] * a.rows, a.cols)
    return a, b


def paired(a: Value, b: Value) -> list[tuple[Scalar, Scalar]] | None:
    """The entries that must agree, or None for values of different kinds or sizes."""
    a, b = fitted(a, b)
    if type(a) is not type(b) or not isinstance(a, Scalar | Matrix | tuple | Identity):
        return None
    if (isinstance(a, Matrix) and a.shape != b.shape) or (isinstance(a, tuple) and len(a) != len(b)):
        return None
    if isinstance(a, tuple) and any(isinstance(x, str) for x in (*a, *b)):
        return None
    return list(zip(scalars_in(a), scalars_in(b)))


def same(a: Value, b: Value) -> bool:
    """Whether two values are proved to agree for all values of the parameters."""
    if type(a) is type(b) and a == b:
        return True
    if isinstance(a, Cases) or isinstance(b, Cases):
        return all(_same_where(all_of([p, q]), x, y) for p, x in exclusive(a) for q, y in exclusive(b))
    if isinstance(a, Truth) and isinstance(b, Truth):
        return equivalent(a, b)
    a, b = fitted(a, b)
    if isinstance(a, Matrix) and isinstance(b, Matrix) and a.domain is not None and b.domain is not None:
        return a == b
    pairs = paired(a, b)
    return pairs is not None and all(equal(x, y) for x, y in pairs)


def _same_where(where: Truth, a: Value, b: Value) -> bool:
    if where == FALSE or same(a, b) or equivalent(where, FALSE):
        return True
    with assuming(where):
        pairs = paired(a, b)
        return where != TRUE and pairs is not None and all(signs(x - y) == NULL for x, y in pairs)


def same_bag(a: tuple[Scalar, ...], b: tuple[Scalar, ...]) -> bool:
    left = list(b)
    for x in a:
        match = x if x in left else next((y for y in left if equal(x, y)), None)
        if match is None:
            return False
        left.remove(match)
    return not left
