"""The exact meaning of the operators on polynomials and on functions of time.

Roots are put back into their polynomial, and exponentials, integrals and sums are differentiated.
"""

from __future__ import annotations

import itertools
import math

from ..._algebra import atoms, functions, linear, parametric, stability, truth
from ..._algebra.abridging import abridged
from ..._algebra.atoms import Atom
from ..._algebra.balls import enclose
from ..._algebra.facts import NEGATIVE, POSITIVE, remembered
from ..._algebra.matrix import Matrix, combination, eye
from ..._algebra.poly import Poly, taylor
from ..._algebra.scalar import ONE, ZERO, Scalar, from_atom, symbol, total
from ..._algebra.signs import signs
from ..._algebra.spectrum import Eigenvalue, spectrum
from ..._algebra.structure import triangular_blocks
from ..._algebra.truth import Truth
from ..._algebra.zero import is_zero, modes
from ..._base.errors import MathError, Undecided
from ..._search import motion
from ..certificates import stability as stability_certificates
from ..certificates.evidence import certify
from ..values import (
    INFINITY,
    Identity,
    Value,
    anything,
    entrywise,
    items,
    matrix,
    same,
    scalar,
    variable,
    whole,
)
from .arithmetic import bounded_power, inverse
from .registry import certified, float_checked, primitive

EULER = functions.exp(ONE)
_TIME = "?t"


@certified("pow", anything)
def _power(base: Value, exponent: Value) -> Value:
    if isinstance(base, Scalar) and base == EULER:
        return _exponential(exponent)
    exponent = scalar(exponent)
    bounded_power(base, exponent)
    if (n := exponent.integer) is not None:
        base = inverse(base) if n < 0 else base
        return base ** abs(n) if isinstance(base, Matrix) else entrywise(lambda x: x ** abs(n), base)
    if not isinstance(base, Matrix) or base.shape == (1, 1):
        return entrywise(lambda x: functions.power(x, exponent), base)
    if exponent.q is not None:
        raise MathError("a matrix has no fractional power")
    step = motion.matrix_function(base, symbol(_TIME), discrete=True)
    certify(same(_at(step, _TIME, ZERO), Identity(ONE)), "a matrix power")
    certify(same(_at(step, _TIME, symbol(_TIME) + 1), base @ step), "a matrix power")
    return _at(step, _TIME, exponent)


@certified("exp", anything)
@remembered
def _exponential(x: Value) -> Value:
    if not isinstance(x, Matrix) or not any(x):
        return Identity(ONE) if isinstance(x, Matrix) else entrywise(functions.exp, x)
    first = next(y for y in x if y)
    times = [f for f, power in first.factors()[1] if power > 0 and f.symbols]
    time = next((f for f in times if f.symbols.isdisjoint((x * (ONE / f)).symbols)), ONE)
    A = x * (ONE / time)
    flow = motion.matrix_function(A, symbol(_TIME))
    certify(same(_at(flow, _TIME, ZERO), Identity(ONE)), "a matrix exponential")
    certify(same(_derivative(flow, _TIME), A @ flow), "a matrix exponential")
    return _at(flow, _TIME, time)


@float_checked("interpolation", scalar, variable, scalar, whole)
@remembered
def _interpolation(chi: Scalar, name: str, time: Scalar, stepped: int = 0) -> tuple[Scalar, ...]:
    """The coefficients of I, A, ..., A^(n-1) in e^(At) or A^k, given the characteristic polynomial."""
    return tuple(motion.interpolation(_nonzero(chi, name).monic(), time, bool(stepped)))


@certified("lyapunov", matrix, matrix, variable)
def _lyapunov(A: Matrix, Q: Matrix, name: str) -> Matrix:
    """X of AX + XA' + Q = 0; for the variable z, of AXA' - X + Q = 0."""
    X = motion.lyapunov(A, Q, name == "z")
    certify(same(A @ X @ A.T - X + Q if name == "z" else A @ X + X @ A.T + Q, ZERO), "a Lyapunov solution")
    return X


@float_checked("subs", anything, variable, scalar)
def _at(x: Value, name: str, value: Scalar) -> Value:
    return entrywise(lambda y: functions.substitute(y, {name: value}), x)


@float_checked("diff", anything, variable)
def _derivative(x: Value, name: str) -> Value:
    return entrywise(lambda y: functions.derivative(y, name), x)


def _between(total: Scalar, name: str, low: Scalar, high: Value) -> Scalar:
    """The change of an antiderivative or antidifference. At infinity each of its modes must die out."""
    if high != INFINITY:
        return _at(total, name, scalar(high)) - _at(total, name, low)
    for mode in modes(functions.pulses(total)[0]):
        base = mode.bases.get(symbol(name), ONE)
        rate = functions.real_part(functions.derivative(mode.rate, name))
        shrinks = (
            signs(rate) == NEGATIVE
            if base == 1
            else not rate and signs(1 - base * functions.conjugate(base)) == POSITIVE
        )
        if not shrinks:
            raise Undecided("the integral or sum is not known to converge")
    return -_at(total, name, low)


@certified("integral", anything, variable, scalar, anything)
def _integral(x: Value, name: str, low: Scalar, high: Value) -> Value:
    return entrywise(lambda y: _scalar_integral(y, name, low, high), x)


@remembered
def _scalar_integral(x: Scalar, name: str, low: Scalar, high: Value) -> Scalar:
    primitive = motion.antiderivative(x, name)
    certify(same(_derivative(primitive, name), x), "an integral")
    return _between(primitive, name, low, high)


@certified("sum", anything, variable, scalar, anything)
def _sum(x: Value, name: str, first: Scalar, last: Value) -> Value:
    def one(y: Scalar) -> Scalar:
        primitive = motion.antidifference(y, name)
        certify(same(_at(primitive, name, symbol(name) + 1) - primitive, y), "a sum")
        return _between(primitive, name, first, last if last == INFINITY else scalar(last) + 1)

    return entrywise(one, x)


@float_checked("charpoly", matrix, variable)
def _charpoly(A: Matrix, name: str) -> Scalar:
    if name in A.symbols:
        raise MathError(f"the matrix holds the variable {name}")
    if any(x.frame.sources or x.frame.abridged for x in A) and (blocks := triangular_blocks(A)):
        return _charpoly(blocks[0], name) * _charpoly(blocks[1], name)
    return Poly(linear.characteristic(A)).expression(name)


@float_checked("resolvent_adjugate", matrix, variable)
def _resolvent_adjugate(A: Matrix, name: str) -> Matrix:
    """adj(sI - A)."""
    return combination([symbol(name) ** k for k in range(A.square())], linear.resolvent(A)[1])


@primitive("coefficient", scalar, variable, whole)
def _coefficient(p: Scalar, name: str, power: int) -> Scalar:
    return Poly.of(p, name)[power]


@float_checked("polyval", scalar, variable, matrix)
def _polyval(p: Scalar, name: str, A: Matrix) -> Matrix:
    return Poly.of(p, name).at_matrix(A)


@float_checked("power_sum", items, matrix, whole)
def _power_sum(weights: tuple[Scalar, ...], A: Matrix, last: int) -> Matrix:
    """The sum of weight k times A^k, for k from 0 to the last."""
    if len(weights) != last + 1:
        raise MathError("each power needs one weight")
    powers = [eye(A.square())]
    for _ in range(last):
        powers.append(powers[-1] @ A)
    return combination(weights, powers)


@float_checked("from_roots", items, variable)
def _from_roots(roots: tuple[Scalar, ...], name: str) -> Scalar:
    """Roots that make up all those of a numbered family give that family's polynomial."""
    result, left = Poly([ONE]), list(roots)
    for atom in [a for x in roots if (a := x.atom) and a.kind == atoms.ROOT and not a.index]:
        family = [from_atom(atom.sibling(i)) for i in range(atom.degree)]
        if all(root in left for root in family):
            result *= Poly([*atom.args, ONE])
            for root in family:
                left.remove(root)
    return (result * Poly.from_roots(left)).expression(name)


def _nonzero(p: Scalar, name: str) -> Poly:
    if (found := Poly.of(p, name)).degree < 0:
        raise MathError("the polynomial is zero")
    return found


@float_checked("monic", scalar, variable)
def _monic(p: Scalar, name: str) -> Scalar:
    return _nonzero(p, name).monic().expression(name)


@float_checked("quotient", scalar, scalar, variable)
def _quotient(a: Scalar, b: Scalar, name: str) -> Scalar:
    return (Poly.of(a, name) // _nonzero(b, name)).expression(name)


@float_checked("lcm", scalar, scalar, variable)
def _lcm(a: Scalar, b: Scalar, name: str) -> Scalar:
    p, q = _nonzero(a, name), _nonzero(b, name)
    return (p * (q // p.gcd(q))).monic().expression(name)


@primitive("divides", scalar, scalar, variable)
def _divides(a: Scalar, b: Scalar, name: str) -> Truth:
    return truth.all_of(map(truth.vanishes, (Poly.of(b, name) % _nonzero(a, name)).coefficients))


@primitive("degree", scalar, variable)
def _degree(p: Scalar, name: str) -> Scalar:
    return ONE * _nonzero(p, name).degree


@remembered
def _certified_spectrum(p: Poly) -> list[Eigenvalue]:
    found = spectrum(p)
    certify(sum(root.multiplicity for root in found) == p.degree, "a list of roots")
    certify(all(is_zero(c) for root in found for c in taylor(p, root.value, root.multiplicity)), "a root")
    certify(
        not any(is_zero(a.value - b.value) for a, b in itertools.combinations(found, 2)), "a list of roots"
    )
    return found


@certified("roots", scalar, variable)
def _roots(p: Scalar, name: str) -> tuple[Scalar, ...]:
    return tuple(
        root.value for root in _certified_spectrum(_nonzero(p, name)) for _ in range(root.multiplicity)
    )


@certified("distinct_roots", scalar, variable)
def _distinct_roots(p: Scalar, name: str) -> tuple[Scalar, ...]:
    return tuple(dict.fromkeys(_roots(p, name)))


@certified("real_roots", scalar, variable)
def _real_roots(p: Scalar, name: str) -> tuple[Scalar, ...]:
    return tuple(x for x in _distinct_roots(p, name) if truth.realness(x) != truth.FALSE)


@certified("eig", matrix)
def _eigenvalues(A: Matrix) -> tuple[Scalar, ...]:
    return _roots(_charpoly(A, _TIME), _TIME)


@float_checked("residue", anything, scalar, variable, scalar, whole)
def _residue(numerator: Value, denominator: Scalar, name: str, root: Scalar, order: int) -> Value:
    """The coefficient of 1/(s - root)^order in the partial fractions of numerator/denominator."""
    below = _nonzero(denominator, name)
    series = taylor(below, root, below.degree + 1)
    pole = Eigenvalue(root, next(k for k, c in enumerate(series) if not is_zero(c)))
    if not 0 < order <= pole.multiplicity:
        raise MathError("there is no pole of that order")
    part = motion.principal_part(below, pole)[order - 1 :]

    def one(x: Scalar) -> Scalar:
        return total(a * b for a, b in zip(taylor(Poly.of(x, name), root, len(part)), part))

    return entrywise(one, numerator)


@float_checked("stable", scalar, variable)
def _stable(p: Scalar, name: str) -> Truth:
    """Every root lies in the open left half-plane; for the variable z, inside the unit circle."""
    return _certified_stability(Poly.of(p, name), name == "z")


@remembered
def _certified_stability(p: Poly, discrete: bool) -> Truth:
    outcome = stability.is_stable(p, discrete)
    stability_certificates.stable(p, discrete, outcome)
    return outcome


@float_checked("touches_axis", scalar, variable)
def _touches_axis(p: Scalar, name: str) -> Truth:
    return stability.touches_axis(_nonzero(p, name))


@float_checked("hidden_polynomial", matrix, matrix, variable)
def _hidden_polynomial(A: Matrix, B: Matrix, name: str) -> Value:
    return parametric.hidden_polynomial(A, B, name)


@certified("minimal_polynomial", matrix, variable)
def _minimal_polynomial(A: Matrix, name: str) -> Value:
    chi, divisor = _charpoly(A, name), parametric.adjugate_divisor(A, name)
    result = truth.piecewise((where, _quotient(chi, g, name)) for where, g in truth.branches_of(divisor))
    stability_certificates.minimal_polynomial(A, Poly.of(truth.generic(result), name))
    return result


@primitive("root", items, whole)
def _root(lower: tuple[Scalar, ...], index: int) -> Scalar:
    """The numbered root of the monic polynomial with these lower coefficients."""
    p = Poly([*lower, ONE])
    if index >= p.degree or p.degree < 2 or p.gcd(p.derivative()).degree:
        raise MathError("a numbered root needs a polynomial with that many roots, none repeated")
    return from_atom(Atom(atoms.ROOT, *lower, index=index))


@primitive("named", anything)
def _named(x: Value) -> Value:
    """The same number, under a name that keeps later arithmetic short."""
    return entrywise(abridged, x)


@primitive("stable_coefficient", items, whole)
def _stable_coefficient(args: tuple[Scalar, ...], index: int) -> Scalar:
    if not 0 < index < len(args):
        raise MathError("the stable factor has no such coefficient")
    result = from_atom(Atom(atoms.STABLE, *args, index=index))
    if not result.symbols and not math.isfinite(abs(complex(enclose(result)))):
        raise MathError("the polynomial has no stable factor")
    return result
