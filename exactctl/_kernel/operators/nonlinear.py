"""The exact meaning of the operators on nonlinear equations."""

from __future__ import annotations

from ..._algebra import functions
from ..._algebra.facts import POSITIVE
from ..._algebra.matrix import Matrix
from ..._algebra.poly import Poly
from ..._algebra.rates import highest, rate
from ..._algebra.scalar import ZERO, Scalar, symbol
from ..._algebra.spectrum import spectrum
from ..._algebra.stability import is_stable, real_factors
from ..._algebra.truth import FALSE, TRUE, any_of, compare, piecewise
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


def _growths(f: Poly, discrete: bool) -> list[Scalar]:
    """Numbers of which one is positive exactly when a root of f lies beyond the boundary.

    Parameters may decide whether the roots of a quadratic are real, so its coefficients are used.
    """
    if f.degree == 2 and f.symbols:
        last, middle, _ = f.monic().coefficients
        return [last - 1, middle - last - 1, -middle - last - 1] if discrete else [-middle, -last]
    roots = [root.value for root in spectrum(f)]
    return [functions.absolute(x) - 1 if discrete else functions.real_part(x) for x in roots]


@certified("linear_verdict", scalar, variable)
def _linear_verdict(chi: Scalar, name: str) -> Value:
    """What a linearization with this characteristic polynomial says of its equilibrium."""
    p, discrete = Poly.of(chi, name), name == "z"
    settles, beyond = is_stable(p, discrete), FALSE
    if settles != TRUE:
        beyond = any_of(compare(x, POSITIVE) for f, _ in real_factors(p) for x in _growths(f, discrete))
    word = piecewise([(settles, "stable"), (beyond, "unstable"), (TRUE, "inconclusive")])
    linear_verdict(p, discrete, word)
    return word
