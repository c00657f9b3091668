"""Functions of time: matrix exponentials and powers, integrals and sums, Lyapunov equations."""

from __future__ import annotations

import math
from functools import cache

from .._algebra.facts import remembered
from .._algebra.functions import delta, exp, power, pulses, substitute
from .._algebra.linear import characteristic, inverse, rationalized
from .._algebra.matrix import Matrix, combination, eye, zeros
from .._algebra.poly import Poly, taylor
from .._algebra.scalar import ONE, ZERO, Scalar, product, rational, symbol, total
from .._algebra.signals import pulse_position, waves
from .._algebra.spectrum import Eigenvalue, spectrum
from .._algebra.stability import lyapunov_pivot
from .._algebra.structure import from_blocks, is_triangular_and_distinct, reached, uncoupled_groups
from .._algebra.zero import is_zero
from .._base.errors import MathError, Undecided


def principal_part(denominator: Poly, root: Eigenvalue) -> list[Scalar]:
    """The c[k] with 1/denominator = sum of c[k]/(s - root)^(k + 1), plus a part that is regular there."""
    m = root.multiplicity
    rest = taylor(denominator, root.value, 2 * m)[m:]
    series = [rationalized(ONE / rest[0])]
    for k in range(1, m):
        series.append(-series[0] * total(rest[i] * series[k - i] for i in range(1, k + 1)))
    return series[::-1]


def residues(numerator: Poly, denominator: Poly, root: Eigenvalue) -> list[Scalar]:
    """As `principal_part`, for a quotient of two polynomials."""
    part, top = principal_part(denominator, root), taylor(numerator, root.value, root.multiplicity)
    return [total(a * b for a, b in zip(top, part[k:])) for k in range(len(part))]


def time_function(root: Scalar, order: int, variable: Scalar, discrete: bool) -> Scalar:
    """The derivative of that order of e^(root t), or of root^k, by the root, over order factorial."""
    if not discrete:
        return variable**order * exp(root * variable) / math.factorial(order)
    if is_zero(root):
        return delta(variable - order)
    falling = product(variable - i for i in range(order))
    return falling * power(root, variable) * rationalized(root**-order) / math.factorial(order)


def interpolation(chi: Poly, variable: Scalar, discrete: bool = False) -> list[Scalar]:
    """The coefficients of I, A, ..., A^(n-1) in e^(At), or in A^k."""
    pieces: list[list[Scalar]] = [[] for _ in range(chi.degree)]
    for root in spectrum(chi):
        part = principal_part(chi, root)
        motions = [time_function(root.value, k, variable, discrete) for k in range(root.multiplicity)]
        for j, piece in enumerate(pieces):
            top = taylor(Poly(chi.coefficients[j + 1 :]), root.value, root.multiplicity)
            piece += [total(a * b for a, b in zip(top, part[k:])) * wave for k, wave in enumerate(motions)]
    return [total(piece) for piece in pieces]


def matrix_function(A: Matrix, variable: Scalar, discrete: bool = False) -> Matrix:
    """e^(A variable), or A^variable."""
    A.square()
    if len(groups := uncoupled_groups(A)) > 1:
        return from_blocks(groups, [matrix_function(A.take(g, g), variable, discrete) for g in groups])
    if A.rows > 2 and is_triangular_and_distinct(A):
        return triangular_function(A, variable, discrete)
    powers = [eye(A.rows)]
    for _ in range(A.rows - 1):
        powers.append(A @ powers[-1])
    return combination(interpolation(Poly(characteristic(A)), variable, discrete), powers)


def triangular_function(A: Matrix, variable: Scalar, discrete: bool) -> Matrix:
    """From the diagonal outwards, by AF = FA (Parlett's recurrence)."""
    ends = reached(A)

    @cache
    def F(i: int, j: int) -> Scalar:
        if j not in ends[i]:
            return ZERO
        if i == j:
            return time_function(A[i, i], 0, variable, discrete)
        on_the_way = [k for k in sorted(ends[i]) if j in ends[k]]
        left = total(A[i, k] * F(k, j) for k in on_the_way if k != i)
        right = total(F(i, k) * A[k, j] for k in on_the_way if k != j)
        return (left - right) / (A[j, j] - A[i, i])

    return Matrix.build(A.rows, A.cols, F)


def antiderivative(x: Scalar, name: str) -> Scalar:
    """Of a sum of polynomials times exponentials, by parts."""
    pieces = []
    for wave, rate, base, p in waves(x, name):
        if base != 1:
            raise Undecided(f"write a power with {name} in its exponent as an exponential")
        if is_zero(rate):
            pieces.append(
                wave * Poly([ZERO, *(c / (i + 1) for i, c in enumerate(p.coefficients))]).expression(name)
            )
            continue
        step = rationalized(ONE / rate)
        result = Poly([])
        while p.coefficients:
            p = p.scaled(step)
            result, p = result + p, p.derivative().scaled(-ONE)
        pieces.append(wave * result.expression(name))
    return total(pieces)


def antidifference(x: Scalar, name: str) -> Scalar:
    """An F with F(k + 1) - F(k) = x for whole k from 0 up."""
    k = symbol(name)
    x, heights = pulses(x)
    pieces = []
    for pulse, height in heights:
        pieces += [-height * delta(k - i) for i in range(pulse_position(pulse, name) + 1)]
    for wave, rate, base, p in waves(x, name):
        ratio = base * exp(rate)
        flat = is_zero(ratio - 1)
        result = ZERO
        while p.coefficients:
            scale = rational(1, p.degree + 1) * k if flat else rationalized(ONE / (ratio - 1))
            term = p[p.degree] * scale * k**p.degree
            gained = Poly.of(substitute(term, {name: k + 1}) * ratio - term, name)
            result, p = result + term, Poly(p[i] - gained[i] for i in range(p.degree))
        pieces.append(wave * result)
    return total(pieces)


@remembered
def lyapunov(A: Matrix, Q: Matrix, discrete: bool) -> Matrix:
    """X of AX + XA' + Q = 0, or of AXA' - X + Q = 0, by the Cayley-Hamilton theorem."""
    chi, n = characteristic(A), A.rows
    partial = result = zeros(n, n)
    moved = Q
    for c in chi[1:]:
        if discrete:
            partial, moved = partial + moved, A @ moved @ A.T
            result = result @ A.T + partial * c
        else:
            partial, moved = A @ partial + moved, -moved @ A.T
            result += partial * c
    try:
        return result @ inverse(lyapunov_pivot(A, discrete))
    except MathError:
        raise MathError("the Lyapunov equation has no unique solution") from None
