"""The Riccati solution from the stable factor of the Hamiltonian's characteristic polynomial."""

from __future__ import annotations

from ..._algebra import atoms, linear
from ..._algebra.atoms import Atom
from ..._algebra.functions import radical, sqrt
from ..._algebra.hamiltonian import Equation
from ..._algebra.matrix import Matrix, hstack, zeros
from ..._algebra.poly import Poly
from ..._algebra.riccati import solution
from ..._algebra.scalar import ONE, ZERO, from_atom
from ..._algebra.spectrum import irreducible_factors
from ..._algebra.stability import is_stable
from ..._algebra.truth import FALSE, TRUE
from ..._base.errors import MathError, Undecided
from ..._base.terms import Term, add, applied, call, literal, matrix, mul, sym
from ..._kernel.goals.models import symbols
from ..._kernel.goals.riccati import Riccati
from ..._kernel.notation import (
    block,
    charpoly,
    ctrb,
    entry,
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
from ..._kernel.record import Level, Look
from ..derivation import Answers, Derivation, Impossible
from .arithmetic import BY_HAND
from .duality import OUTPUT, Pair, krylov
from .lyapunov_equation import SymmetricUnknown
from .pole_placement import last_row
from .working import is_short, is_wide, numbers, worked

s = sym("s")
_MOST_STATES_BY_GAIN = 4  # beyond this the entries of P in the stable factor's coefficients grow too long
_HAND_STATES = 4  # up to which the determinant of the pencil is worked out
_HAND_BITS = 20  # of the numbers in a value that is worth printing exactly


def pair_of(equation: Riccati) -> Pair:
    """An estimator's is written as A and C."""
    return Pair(equation.A.T, equation.B.T, OUTPUT) if equation.dual else Pair(equation.A, equation.B)


def _shortened(look: Look, value: Matrix) -> Look:
    """Decimals alone, where the exact value has long numbers."""
    return look | Look.DECIMALS if _is_long(value) else look


def _is_long(value: Matrix) -> bool:
    return any(c.height_bits() > _HAND_BITS for x in value for c, _ in x.terms())


def by_named_entries(d: Derivation, equation: Riccati, look: Look) -> Term | None:
    """P with its entries as named numbers, where the data are numbers and no formula would be short."""
    A, B, Q, R = (d[x] for x in (equation.A, equation.B, equation.Q, equation.R))
    data = Equation(A, B, Q, R, d[equation.cross] if equation.cross else zeros(*B.shape), d.discrete)
    rational = all(M.domain is not None for M in data.data)
    try:
        P = solution(data).parts["P"]
    except Undecided:
        return None
    if _has_short_formula(d, equation, data):
        return None
    if d.discrete:
        d.say("riccati-pencil-route", about={"cross": bool(equation.cross), "dual": equation.dual})
        if rational and A.rows <= _HAND_STATES:
            M, N = equation.pencil(A.rows)
            d.let(
                "Delta(s)",
                call("det", M - d.s * N),
                "riccati-pencil-polynomial",
                look=Look.VALUE | Look.DECIMALS,
                marks=1,
            )
    else:
        H = d.let(
            "H",
            equation.hamiltonian(),
            "riccati-hamiltonian-route",
            about={"formula_of": equation.hamiltonian()},
            look=Look.QUIET,
        )
        if rational:
            d.let(None, charpoly(H, s), "hamiltonian-polynomial", name="chi_H", look=Look.DECIMALS, marks=1)
    about = {"degree": 2**A.rows, "rational": rational}
    return d.choose(
        "P",
        P,
        lambda P: [same(equation.residual(P), 0)],
        "riccati-by-subspace",
        about=about,
        look=look,
        marks=2,
    )


def _has_short_formula(d: Derivation, equation: Riccati, data: Equation) -> bool:
    """Whether the stable factor is rational, or has small numbers and gives P or the gain in few terms."""
    n = data.A.rows
    if any(atom.kind != atoms.RADICAL for M in data.data for x in M for atom in x.atoms):
        return False
    chi = d[charpoly(equation.cayley(n) if d.discrete else equation.hamiltonian(), s)]
    p = stable_factor(Poly.of(chi, "s")).expression("s")
    kinds = {atom.kind for atom in p.atoms if atom.degree}
    if not kinds or _is_long(Matrix([[chi]])):
        return not kinds
    by_gain = n <= _MOST_STATES_BY_GAIN and _gain_comes_first(d, equation)
    return by_gain or (kinds == {atoms.RADICAL} and p.size <= 2 * n + 2)


def _gain_comes_first(d: Derivation, equation: Riccati) -> bool:
    """Whether Ackermann's formula gives the gain without P."""
    A, B = equation.A, equation.B
    return not d.discrete and d[B].cols == 1 and d[invertible(ctrb(A, B))] != FALSE


def rule_out(d: Derivation, equation: Riccati, answers: Answers) -> tuple[Term, Term]:
    """The Hamiltonian matrix and its polynomial, unless an eigenvalue on the axis rules out a solution."""
    n = d[equation.A].rows
    if d.discrete:
        left, right = equation.pencil(n)
        cuts = ((n, 2 * n), (n, 2 * n))
        M, N = (
            d.let("M", left, "pencil", look=Look.NO_NUMBERS, cuts=cuts),
            d.let("N", right, look=Look.NO_NUMBERS, cuts=cuts),
        )
        if d[invertible(M + N)] == FALSE:
            d.claim(
                "pencil-singular", negation(invertible(M + N)), level=Level.ANSWER, look=Look.VERDICT, marks=2
            )
            raise Impossible(**answers)
        formula = block(inv(M + N) * (M - N), 0, 2 * n, 0, 2 * n)
        look = _shortened(Look.VALUE, d[formula])
        H = d.let(
            "H", formula, "cayley-transform", about={"size": 2 * n}, look=look, cuts=((n,), (n,)), marks=1
        )
    else:
        H = d.let("H", equation.hamiltonian(), "hamiltonian", cuts=((n,), (n,)), marks=1)
    factors = irreducible_factors(Poly.of(d[charpoly(H, s)], "s"))
    written: tuple[Term, ...] = ()
    if len(factors) > 1 or factors[0][1] > 1:
        written = (mul(*(literal(f.expression("s")) ** k for f, k in factors)),)
    before = _by_root_locus(d, equation)
    chi = d.let(
        None, charpoly(H, s), "hamiltonian-polynomial", name="chi_H", before=before, after=written, marks=1
    )
    try:
        touches = d[call("touches_axis", chi, s)]
    except MathError:  # with parameters the roots may be out of reach; the goal then states the condition
        touches = FALSE
    if touches == TRUE:
        d.claim("on-the-axis", call("touches_axis", chi, s), level=Level.ANSWER, look=Look.VERDICT, marks=2)
        raise Impossible(**answers)
    return H, chi


def _by_root_locus(d: Derivation, equation: Riccati) -> tuple[Term, ...]:
    """With one input, the Hamiltonian's polynomial from that of A, as for the symmetric root locus."""
    A, B, Q, R = equation.A, equation.B, equation.Q, equation.R
    n, inputs = d[B].shape
    if d.discrete or equation.cross or inputs > 1 or n > BY_HAND or not is_short(d, A, B, Q, R):
        return ()
    a, v = charpoly(A, s), call("resolvent_adjugate", A, s) * B
    weighted = entry(subs(v, s, -s).T * Q * v * inv(R), 0, 0)
    lines = (applied("a", s), a), (applied("v", s), v)
    worked(d, "hamiltonian-by-root-locus", *lines, about={"odd": bool(n % 2), "Q": Q, "R": R})
    total = add(numbers(d, a * subs(a, s, -s)), numbers(d, weighted))
    return (-total if n % 2 else total,)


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
    """The stable p with p(s) p(-s) = ±even."""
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
    """P from the stable subspace of H, which is the null space of p(H) for the stable factor p."""
    (H, chi), n = found, d[equation.A].rows
    p = d.choose(
        applied("p", s),
        stable_factor(Poly.of(d[chi], "s")).expression("s"),
        lambda p: [same(p * subs(p, s, -s), -chi if n % 2 else chi), provided(stable(p, s))],
        "stable-factor",
        name="p",
        about={"order": n, "even": [literal(Poly.of(d[chi], "s")[k]) for k in (0, 2)]},
        marks=2,
    )
    if _gain_comes_first(d, equation):
        return _through_the_gain(d, equation, p, look)
    D = d.let(applied("p", H), polyval(p, s, H), level=Level.HIDDEN)
    if n == 2 and is_short(d, D) and not d[D].symbols and not _is_long(d[D]):
        worked(d, "stable-factor-at", (applied("p", H), D), look=Look.VALUE)
    first, second = (d[block(D, 0, 2 * n, j, j + n)] for j in (0, n))
    rows = range(n) if linear.rank(second.take(range(n))) == n else linear.pivots(second.T)
    if len(rows) < n:
        raise Undecided("the stable subspace of the Hamiltonian is not the graph of a matrix")
    P = -linear.inverse(second.take(rows)) @ first.take(rows)
    return d.choose(
        "P",
        P,
        lambda P: [same(D * matrix([[eye(n)], [P]]), 0)],
        "stable-subspace",
        look=_shortened(look, P),
        marks=2,
    )


def _through_the_gain(d: Derivation, equation: Riccati, p: Term, look: Look) -> Term:
    """With one input the gain follows from p by Ackermann's formula, and P from equations that are linear."""
    A, B, Q, R, pair = equation.A, equation.B, equation.Q, equation.R, pair_of(equation)
    if _is_long(d[ctrb(A, B)]):
        symbol = "W_o" if equation.dual else "W_c"
        reach = pair.side.turned(ctrb(A, B))
        shown = d.let(
            symbol, reach, "riccati-krylov", about={"dual": equation.dual}, look=Look.VALUE | Look.DECIMALS
        )
    else:
        shown = d.call(krylov, pair.side, pair.A, pair.B)
    W = pair.side.turned(shown)
    formula, meaning = last_row(d[A].rows) * inv(W) * polyval(p, s, A), equation.gain(sym("P"))
    brief = _shortened(Look.NO_NUMBERS, d[formula])
    by_hand = d[A].rows <= BY_HAND and is_short(d, A, W) and not _is_long(d[formula])
    if d[A].rows > 2 and any(step.key == "riccati-linear" for step in d.steps):
        by_hand = False  # the first equation of this part has shown how
    if by_hand:
        factors = (inv(W), inv(W)), (applied("p", A), polyval(p, s, A))
        worked(d, "riccati-ackermann-factors", *factors, look=Look.VALUE)
    F = d.let(
        "F", formula, "riccati-gain", about={"meaning": meaning, "dual": equation.dual}, look=brief, marks=1
    )
    if d.question.task in ("riccati", "lqr") and d.question.negative and d.fresh("F") + d.fresh("K") == "FK":
        d.steps[-1].readings = {"F": sym("K")}  # it is the gain of the answer
    start = len(d.steps) - 1
    PB = F.T * R - equation.cross if equation.cross else F.T * R
    source: Matrix = d[F.T * R * F - Q]
    columns = [d[PB]]
    for reached in d[W].columns()[:-1]:
        columns.append(source @ reached - d[A].T @ columns[-1])
    solved = hstack(columns) @ d[inv(W)]
    if by_hand:
        _linear_equations(d, equation, F, PB, solved)
    P = d.choose(
        "P",
        solved,
        lambda P: [same(P * B, PB), same(A.T * P + P * A, F.T * R * F - Q)],
        "riccati-from-entries" if by_hand else "riccati-from-gain",
        look=_shortened(look, solved),
        marks=2,
    )
    for step in d.steps[start:]:
        step.own_readings = _gain_of_the_answer(d, equation)
    return P


def _gain_of_the_answer(d: Derivation, equation: Riccati) -> dict[str, Term]:
    """What the page writes for F, where the task goes on to give it as K or as L."""
    if d.question.task not in ("lqg", "kalman-gain") or {"F", "K", "L"} & d.question.symbols:
        return {}
    if equation.dual:
        return {"F": sym("L").T}
    return {"F": sym("K")} if d.question.negative else {}


def _linear_equations(d: Derivation, equation: Riccati, F: Term, PB: Term, solved: Matrix) -> None:
    """The two equations that are linear in P once the gain F is known, in the entries of P."""
    A, B, unknown = equation.A, equation.B, SymmetricUnknown(d, "p", solved.rows)
    X, P, right = literal(unknown.matrix), sym("P"), F.T * equation.R * F - equation.Q
    pairs = (X * B, PB), (A.T * X + X * A, right)
    entries, solution = symbols(unknown.names), literal(tuple(unknown.entries(solved)))
    claims = (same(call("evaluated", left, entries, solution), side) for left, side in pairs)
    displayed = [call("eq", numbers(d, left), numbers(d, side)) for left, side in pairs]
    if is_listed := solved.rows > 2 and is_wide(d[pairs[1][0]]):
        sides = zip(*(unknown.entries(d[x]) for x in pairs[1]))
        displayed[1:] = [call("eq", literal(left), literal(side)) for left, side in sides]
    about = {
        "unknown": X,
        "is_large": is_listed,
        "equations": [call("eq", P * B, PB), call("eq", A.T * P + P * A, right)],
        "displayed": displayed,
    }
    d.aside("riccati-linear", *claims, about=about)
