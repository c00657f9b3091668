"""The exact meaning of the operators on transfer functions."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import reduce

from ..._algebra import linear, truth
from ..._algebra.functions import derivative, equal, substitute
from ..._algebra.matrix import Matrix, block_diagonal, combination
from ..._algebra.minors import minors
from ..._algebra.poly import Poly
from ..._algebra.rates import rates
from ..._algebra.scalar import ONE, ZERO, Scalar, symbol
from ..._base import limits
from ..._base.errors import MathError
from ..certificates import transfer as certificates
from ..certificates.evidence import certify
from ..values import Value, anything, entrywise, items, matrix, names, scalar, variable, whole
from .arithmetic import add
from .registry import certified, float_checked, primitive


@certified("transfer", matrix, matrix, matrix, anything, variable)
def _transfer(A: Matrix, B: Matrix, C: Matrix, D: Value, name: str) -> Value:
    """C(sI - A)^-1 B + D."""
    if name in A.symbols | B.symbols | C.symbols:
        raise MathError(f"the model holds the variable {name}")
    if not A.square():
        return add(C @ B, D)
    chi, adjugates = linear.resolvent(A)
    columns = [M @ B for M in adjugates]
    certificates.resolvent(A, B, chi, columns)
    above = combination([symbol(name) ** k for k in range(A.rows)], [C @ X for X in columns])
    return add(above * (ONE / Poly(chi).expression(name)), D)


def sides(x: Scalar, name: str) -> tuple[Poly, Poly]:
    """In lowest terms, with a monic denominator. Radicals can hide a common factor from the normal form."""
    above, below = Poly.of(x.numerator, name), Poly.of(x.denominator, name)
    if (
        any(atom.degree or atom.is_exponential for atom in x.atoms)
        and (common := above.gcd(below)).degree > 0
    ):
        above, below = above // common, below // common
    return above.scaled(linear.rationalized(ONE / below[below.degree])), below.monic()


def _lcm(polynomials: Iterable[Poly]) -> Poly:
    found = Poly([ONE])
    for p in polynomials:
        found = (found * (p // found.gcd(p))).monic()
    return found


@float_checked("lowest_terms", anything, variable)
def _lowest_terms(G: Value, name: str) -> Value:
    def reduced(x: Scalar) -> Scalar:
        above, below = sides(x, name)
        return above.expression(name) / below.expression(name)

    return entrywise(reduced, G)


@float_checked("denominators", matrix, variable)
def _denominators(G: Matrix, name: str) -> Matrix:
    return G.map(lambda x: sides(x, name)[1].expression(name))


@float_checked("column_multiples", matrix, variable)
def _column_multiples(M: Matrix, name: str) -> tuple[Scalar, ...]:
    """The monic least common multiple of each column of polynomials."""
    return tuple(_lcm(Poly.of(x, name) for x in column).expression(name) for column in M.columns())


@primitive("proper", matrix, variable)
def _proper(G: Matrix, name: str) -> truth.Truth:
    pairs = (sides(x, name) for x in G)
    return truth.all_of(truth.vanishes(c) for p, q in pairs for c in p.coefficients[q.degree + 1 :])


@float_checked("at_infinity", anything, variable)
def at_infinity(G: Value, name: str) -> Value:
    def limit(x: Scalar) -> Scalar:
        above, below = sides(x, name)
        if above.degree > below.degree:
            raise MathError("the transfer function is improper")
        return above[below.degree]

    return entrywise(limit, G)


@certified("gain_at", anything, variable, scalar)
def _gain_at(G: Value, name: str, point: Scalar) -> Value:
    """None at a pole. Parameters may put a pole there, and a zero that cancels it."""

    def branches(x: Scalar) -> Iterator[tuple[truth.Truth, Value]]:
        above, below = sides(substitute(x, {name: symbol(name) + point}), name)
        for i in range(below.degree + 1):
            if not equal(below[i], ZERO):
                yield truth.negation(truth.vanishes(below[i])), above[i] / below[i]
            yield truth.negation(truth.vanishes(above[i])), None

    def gathered(done: tuple[Scalar, ...], left: list[Value]) -> Value:
        if not left:
            found = iter(done)
            return entrywise(lambda _: next(found), G)
        if isinstance(left[0], truth.Cases):
            return truth.over_cases(lambda x: gathered(done, [x, *left[1:]]), left[0])
        return None if left[0] is None else gathered((*done, left[0]), left[1:])

    gains = [truth.piecewise(branches(x)) for x in matrix(G)]
    for x, gain in zip(matrix(G), gains):
        certify(certificates.value_at(*sides(x, name), point, truth.generic(gain)), "a gain at a point")
    return gathered((), gains)


@float_checked("minors", matrix, whole)
def _nonzero_minors(G: Matrix, size: int) -> tuple[Scalar, ...]:
    return tuple(filter(None, minors(G, size)))


@certified("pole_polynomial", matrix, variable)
def _pole_polynomial(G: Matrix, name: str) -> Scalar:
    """The least common denominator of all minors."""
    every = (x for size in range(1, min(G.shape) + 1) for x in minors(G, size))
    ratios = list(dict.fromkeys(sides(x, name) for x in every))
    found, what = _lcm(below for _, below in ratios), "a pole polynomial"
    cleared = [above * certificates.quotient(found, below, what) for above, below in ratios]
    certificates.no_common_factor([found, *cleared], what)
    return found.expression(name)


@certified("zero_polynomial", matrix, scalar, variable)
def _zero_polynomial(G: Matrix, poles: Scalar, name: str) -> Scalar:
    """The greatest common divisor of the largest minors that are not zero, each over the pole polynomial."""
    size = linear.rank(G)
    numerators = [sides(x * poles, name)[0] for x in (minors(G, size) if size else [ONE]) if x]
    found, what = reduce(Poly.gcd, numerators, Poly([])), "a zero polynomial"
    certificates.no_common_factor([certificates.quotient(p, found, what) for p in numerators], what)
    return found.expression(name)


@float_checked("companion", items, variable, whole)
def _companion(polynomials: tuple[Scalar, ...], name: str, top: int) -> Matrix:
    """A block for each monic polynomial, with its coefficients in the `top` row or else the bottom one."""

    def block(p: Poly) -> Matrix:
        order = range(p.degree)[:: -1 if top else 1]
        return p.companion().take(order, order)

    return block_diagonal([block(Poly.of(p, name)) for p in polynomials])


@float_checked("chain_ends", items, variable, whole)
def _chain_ends(polynomials: tuple[Scalar, ...], name: str, top: int) -> Matrix:
    """A column for each such block, with a 1 in its first row or else in its last."""
    sizes = [Poly.of(p, name).degree for p in polynomials]
    return block_diagonal(
        [Matrix(([ONE if i == (0 if top else n - 1) else ZERO] for i in range(n)), 1) for n in sizes]
    )


@float_checked("transformed", matrix, names, names, variable)
def _transformed(F: Matrix, own: tuple[str, ...], others: tuple[str, ...], name: str) -> Matrix:
    """The polynomials in s by which linear expressions act on their `own` variables."""
    orders = {x: list(rates(x, limits.STATES + 1)) for x in (*own, *others)}
    moving = F.symbols & {x for found in orders.values() for x in found}

    def acting(i: int, j: int) -> Scalar:
        return Poly(derivative(F[i, 0], x) for x in orders[own[j]]).expression(name)

    found = Matrix.build(F.rows, len(own), acting)
    if found.symbols & moving or not all(equal(substitute(x, dict.fromkeys(moving, ZERO)), ZERO) for x in F):
        raise MathError("this is not linear with constant coefficients; linearize it first")
    return found
