"""The exact meaning of the operators on nonlinear equations."""

from __future__ import annotations

from collections.abc import Callable

from ..._algebra import functions
from ..._algebra.facts import POSITIVE
from ..._algebra.matrix import Matrix
from ..._algebra.poly import Poly
from ..._algebra.rates import highest, rate
from ..._algebra.scalar import ZERO, Scalar, symbol
from ..._algebra.spectrum import spectrum
from ..._algebra.stability import is_stable, real_factors
from ..._algebra.truth import FALSE, TRUE, all_of, any_of, compare, equivalent, negation, piecewise
from ..._base.errors import MathError
from ..._search.solutions import real_solutions
from ..certificates.evidence import certify
from ..certificates.solutions import all_solutions
from ..certificates.stability import linear_verdict
from ..values import Value, anything, entrywise, items, matrix, names, same, scalar, variable
from .arithmetic import inverse
from .registry import certified, float_checked

float_checked("partial", scalar, variable)(functions.derivative)


@float_checked("jacobian", items, names)
def _jacobian(F: tuple[Scalar, ...], by: tuple[str, ...]) -> Matrix:
    return Matrix.build(len(F), len(by), lambda i, j: functions.derivative(F[i], by[j]))


@float_checked("evaluated", anything, names, items)
def _evaluated(x: Value, where: tuple[str, ...], values: tuple[Scalar, ...]) -> Value:
    """With all the values put in at once."""
    if len(where) != len(values):
        raise MathError("each variable needs one value")
    return entrywise(lambda y: functions.substitute(y, dict(zip(where, values))), x)


@certified("explicit", matrix, names)
def _explicit(F: Matrix, states: tuple[str, ...]) -> Matrix:
    """The f of x' = f(x, u), from equations F = 0 that are linear in the highest derivatives."""
    tops = tuple(highest(states))
    E = _jacobian(items(F), tops)
    if not E.symbols.isdisjoint(tops):
        raise MathError("the equations are not linear in their highest derivatives")
    solved = dict(zip(tops, inverse(E) @ -_evaluated(F, tops, (ZERO,) * len(tops))))
    certify(same(_evaluated(F, tops, tuple(solved.values())), ZERO), "a first-order form")
    return Matrix([solved.get(rate(x), symbol(rate(x)))] for x in states)


@certified("solutions", items, names)
def solutions(F: tuple[Scalar, ...], unknowns: tuple[str, ...]) -> Matrix:
    """The real solutions of F = 0, in ascending rows."""
    found = Matrix(([point[x] for x in unknowns] for point in real_solutions(F, unknowns)), len(unknowns))
    all_solutions(F, unknowns, found)
    return found


def _by_roots(f: Poly, discrete: bool) -> list[Scalar]:
    """Numbers of which one is positive exactly when a root of f lies beyond the boundary."""
    roots = [root.value for root in spectrum(f)]
    return [functions.absolute(x) - 1 if discrete else functions.real_part(x) for x in roots]


def _by_coefficients(f: Poly, discrete: bool) -> list[Scalar]:
    """The same, also where parameters decide whether the roots of a quadratic are real."""
    if f.degree != 2 or not f.symbols:
        return _by_roots(f, discrete)
    last, middle, _ = f.monic().coefficients
    return [last - 1, middle - last - 1, -middle - last - 1] if discrete else [-middle, -last]


def _verdict(p: Poly, name: str, growths: Callable[[Poly, bool], list[Scalar]]) -> Value:
    discrete = name == "z"
    settles, beyond = is_stable(p, discrete), FALSE
    if settles != TRUE:
        beyond = any_of(compare(x, POSITIVE) for f, _ in real_factors(p) for x in growths(f, discrete))
    word = piecewise([(settles, "stable"), (beyond, "unstable"), (TRUE, "inconclusive")])
    linear_verdict(p, name, word)
    return word


@certified("equilibrium_verdict", scalar, variable)
def _equilibrium_verdict(chi: Scalar, name: str) -> Value:
    """What a linearization with this characteristic polynomial says of its equilibrium."""
    return _verdict(Poly.of(chi, name), name, _by_coefficients)


@certified("linear_verdict", scalar, variable)
def _linear_verdict(chi: Scalar, name: str) -> Value:
    """The same as format 1 may hold it, in the roots.

    Their formula takes a square root to be real, so it serves only if a complex pair is certain or stable.
    """
    p = Poly.of(chi, name)

    def growths(f: Poly, discrete: bool) -> list[Scalar]:
        if f.degree == 2:
            is_pair = compare(f[0] * f[2] * 4 - f[1] ** 2, POSITIVE)
            misjudged = all_of([is_pair, negation(is_stable(p, discrete))])
            if is_pair != TRUE and not equivalent(misjudged, FALSE):
                return _by_coefficients(f, discrete)
        return _by_roots(f, discrete)

    return _verdict(p, name, growths)
