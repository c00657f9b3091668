"""The exact meaning of the operators on nonlinear equations."""

from __future__ import annotations

from ..._algebra import functions
from ..._algebra.facts import POSITIVE
from ..._algebra.matrix import Matrix
from ..._algebra.poly import Poly
from ..._algebra.rates import highest, rate
from ..._algebra.scalar import ZERO, Scalar, symbol
from ..._algebra.spectrum import spectrum
from ..._algebra.stability import is_stable
from ..._algebra.truth import FALSE, TRUE, all_of, any_of, compare, piecewise, witness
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


def _may_spiral_out(p: Poly, discrete: bool) -> bool:
    """Whether parameters can give a quadratic an unstable complex pair, which its real formula would miss."""
    if p.degree != 2 or not p.symbols:
        return False
    a0, a1 = p[0] / p[2], p[1] / p[2]
    needs = a0 * 4 - a1 * a1, a0 - 1 if discrete else -a1
    return witness(all_of(compare(x, POSITIVE) for x in needs)) is not None


@certified("linear_verdict", scalar, variable)
def _linear_verdict(chi: Scalar, name: str) -> Value:
    """What a linearization with this characteristic polynomial says of its equilibrium."""
    p, discrete = Poly.of(chi, name), name == "z"
    settles, beyond = is_stable(p, discrete), FALSE
    if settles != TRUE and _may_spiral_out(p, discrete):
        a0, a1 = p[0] / p[2], p[1] / p[2]
        excesses = (a0 - 1, -a0 - a1 - 1, a1 - a0 - 1) if discrete else (-a0, -a1)
        beyond = any_of(compare(x, POSITIVE) for x in excesses)
    elif settles != TRUE:
        roots = [root.value for root in spectrum(p)]
        growths = (functions.absolute(x) - 1 if discrete else functions.real_part(x) for x in roots)
        beyond = any_of(compare(x, POSITIVE) for x in growths)
    word = piecewise([(settles, "stable"), (beyond, "unstable"), (TRUE, "inconclusive")])
    linear_verdict(p, discrete, word)
    return word
