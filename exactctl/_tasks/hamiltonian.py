"""The Riccati solution from the stable factor of the Hamiltonian's characteristic polynomial."""

from __future__ import annotations

from .._algebra import atoms, linear
from .._algebra.atoms import Atom
from .._algebra.functions import radical, sqrt
from .._algebra.matrix import Matrix, hstack
from .._algebra.poly import Poly
from .._algebra.scalar import ONE, ZERO, from_atom
from .._algebra.spectrum import irreducible_factors
from .._algebra.stability import is_stable
from .._algebra.truth import FALSE, TRUE
from .._errors import MathError, Undecided
from .._kernel.goals.riccati import Riccati
from .._kernel.notation import (
    block,
    charpoly,
    ctrb,
    eye,
    inv,
    invertible,
    negation,
    polyval,
    provided,
    same,
    stable,
    subs,
)
from .._kernel.record import Level
from .._terms import Term, applied, call, literal, matrix, mul, sym
from .derivation import Answers, Derivation, Impossible
from .placement import Look, last_row
from .sides import OUTPUT, Pair, krylov

s = sym("s")


def pair_of(equation: Riccati) -> Pair:
    """An estimator's is written as A and C."""
    return Pair(equation.A.T, equation.B.T, OUTPUT) if equation.dual else Pair(equation.A, equation.B)


def rule_out(d: Derivation, equation: Riccati, answers: Answers) -> tuple[Term, Term]:
    """The Hamiltonian matrix and its polynomial, unless an eigenvalue on the axis rules out a solution."""
    n = d[equation.A].rows
    if d.discrete:
        left, right = equation.pencil(n)
        cuts = ((n, 2 * n), (n, 2 * n))
        M, N = (
            d.let("M", left, "pencil", cuts=cuts, look="no-numbers"),
            d.let("N", right, cuts=cuts, look="no-numbers"),
        )
        if d[invertible(M + N)] == FALSE:
            d.claim(
                "pencil-singular", negation(invertible(M + N)), level=Level.ANSWER, look="verdict", marks=2
            )
            raise Impossible(**answers)
        formula = block(inv(M + N) * (M - N), 0, 2 * n, 0, 2 * n)
        H = d.let("H", formula, "cayley-transform", cuts=((n,), (n,)), look="value", size=2 * n, marks=1)
    else:
        H = d.let("H", equation.hamiltonian(), "hamiltonian", cuts=((n,), (n,)), marks=1)
    factors = irreducible_factors(Poly.of(d[charpoly(H, s)], "s"))
    written = (mul(*(literal(f.expression("s")) ** k for f, k in factors)),) * (
        len(factors) > 1 or factors[0][1] > 1
    )
    chi = d.let(None, charpoly(H, s), "hamiltonian-polynomial", name="chi_H", after=written, marks=1)
    try:
        touches = d[call("touches_axis", chi, s)]
    except MathError:  # with parameters the roots may be out of reach; the goal then states the condition
        touches = FALSE
    if touches == TRUE:
        d.claim("on-the-axis", call("touches_axis", chi, s), level=Level.ANSWER, look="verdict", marks=2)
        raise Impossible(**answers)
    return H, chi


def stable_factor(chi: Poly) -> Poly:
    """The monic stable p with p(s) p(-s) = ±chi, in radicals up to degree two and by name beyond."""
    result, paired = Poly([ONE]), set()
    for f, power in irreducible_factors(chi):
        mirror = f.mirrored().monic()
        if f in paired:
            continue
        paired.add(mirror)
        half = next((g for g in (f, mirror) if f != mirror and is_stable(g, False) == TRUE), None)
        result *= (half or _half(f if f == mirror else f * mirror)) ** power
    return result


def _half(even: Poly) -> Poly:
    k = even.degree // 2
    square = [even[2 * i] * (-1) ** (i + k) for i in range(k)]  # |p(jw)|^2 in powers of w^2
    constant = sqrt(square[0])
    if k <= 2:
        return Poly([constant, *([sqrt(square[1] + constant * 2)] if k == 2 else []), ONE])
    if constant != 1 and not any(square[1:]):  # Butterworth's pattern, scaled
        radius, unit = (
            radical(constant, k),
            stable_factor(Poly([ONE * (-1) ** k, *[ZERO] * (2 * k - 1), ONE])),
        )
        return Poly(c * radius ** (k - i) for i, c in enumerate(unit.coefficients))
    named = (from_atom(Atom(atoms.STABLE, constant, *square[1:], index=i)) for i in range(1, k))
    return Poly([constant, *named, ONE])


def by_stable_factor(d: Derivation, equation: Riccati, found: tuple[Term, Term], look: Look) -> Term:
    (H, chi), A, B = found, equation.A, equation.B
    n = d[A].rows
    p = d.choose(
        applied("p", s),
        stable_factor(Poly.of(d[chi], "s")).expression("s"),
        lambda p: [same(p * subs(p, s, -s), -chi if n % 2 else chi), provided(stable(p, s))],
        "stable-factor",
        name="p",
        marks=2,
    )
    if not d.discrete and d[B].cols == 1 and d[invertible(ctrb(A, B))] != FALSE:
        return _through_the_gain(d, equation, p, look)
    D = d.let(applied("p", H), polyval(p, s, H), level=Level.HIDDEN)
    first, second = (d[block(D, 0, 2 * n, j, j + n)] for j in (0, n))
    rows = range(n) if linear.rank(second.take(range(n))) == n else linear.pivots(second.T)
    if len(rows) < n:
        raise Undecided("the stable subspace of the Hamiltonian is not the graph of a matrix")
    P = -linear.inverse(second.take(rows)) @ first.take(rows)
    return d.choose("P", P, lambda P: [same(D * matrix([[eye(n)], [P]]), 0)], "stable-subspace", **look)


def _through_the_gain(d: Derivation, equation: Riccati, p: Term, look: Look) -> Term:
    """With one input the gain follows from p by Ackermann's formula, and P from equations that are linear."""
    A, B, Q, R, pair = equation.A, equation.B, equation.Q, equation.R, pair_of(equation)
    W = pair.side.turned(d.call(krylov, pair.side, pair.A, pair.B))
    formula, meaning = last_row(d[A].rows) * inv(W) * polyval(p, s, A), equation.gain(sym("P"))
    F = d.let("F", formula, "riccati-gain", look="no-numbers", meaning=meaning, dual=equation.dual, marks=1)
    PB = F.T * R - equation.cross if equation.cross else F.T * R
    source: Matrix = d[F.T * R * F - Q]
    columns = [d[PB]]
    for reached in d[W].columns()[:-1]:
        columns.append(source @ reached - d[A].T @ columns[-1])
    return d.choose(
        "P",
        hstack(columns) @ d[inv(W)],
        lambda P: [same(P * B, PB), same(A.T * P + P * A, F.T * R * F - Q)],
        "riccati-from-gain",
        **look,
    )
