"""The arithmetic under other steps, as it is done by hand: determinants, inverses, ranks, powers."""

from __future__ import annotations

from collections.abc import Callable

from ..._algebra import linear
from ..._algebra.matrix import Matrix
from ..._algebra.poly import Poly
from ..._algebra.scalar import Scalar
from ..._algebra.spectrum import irreducible_factors
from ..._algebra.truth import Cases
from ..._base.terms import Term, add, call, literal, matrix, mul, ref, term
from ..._kernel.notation import I, coefficient, det, entry, eye, inv, ne, polyval, rank, same
from ..._kernel.record import Level, Look
from ..._values.names import has_named
from ..derivation import About, Claims, Derivation

BY_HAND = 4  # the largest matrix whose arithmetic is shown
_MOST_PLACES = 6


def terminates(x: Scalar) -> bool:
    """Whether it is a rational that has a short decimal."""
    return x.q is not None and bool(10**_MOST_PLACES % x.q.q == 0)


def dot(*factors: Term) -> Term:
    """A product that is written with dots, as between numbers."""
    return Term("mul", factors, "dot") if len(factors) > 1 else mul(*factors)


def by_hand(M: Matrix) -> bool:
    """Whether a matrix is small and plain enough for its arithmetic to be shown."""
    return (
        min(M.shape) <= BY_HAND
        and max(M.shape) <= 2 * BY_HAND
        and not has_named(M)
        and all(x.size < 8 for x in M)
    )


def is_triangular(M: Matrix) -> bool:
    return any(all(not N[i, j] for i in range(M.rows) for j in range(i)) for N in (M, M.T))


def expansion(M: Matrix) -> tuple[Term, ...]:
    """The lines between a determinant and its value: cofactors along the line with most zeros."""
    n = M.rows
    if n < 2 or not by_hand(M):
        return ()
    if n == 2:
        return (_product(M[0, 0], M[1, 1]) - _product(M[0, 1], M[1, 0]),)
    if is_triangular(M):
        return (_product(*(M[i, i] for i in range(n))),)
    lines = [[(i, j) for j in range(n)] for i in range(n)] + [[(i, j) for i in range(n)] for j in range(n)]
    line = [spot for spot in min(lines, key=lambda spots: sum(bool(M[spot]) for spot in spots)) if M[spot]]
    minors = [M.take([r for r in range(n) if r != i], [c for c in range(n) if c != j]) for i, j in line]

    def signed(values: list[Term]) -> Term:
        pieces = [Term("mul", (literal(M[spot]), value), "dot") for spot, value in zip(line, values)]
        return add(*(-piece if sum(spot) % 2 else piece for spot, piece in zip(line, pieces)))

    unworked, worked = [det(literal(m)) for m in minors], [literal(linear.determinant(m)) for m in minors]
    return (signed(unworked), signed(worked)) if line else ()


def _product(*factors: Scalar) -> Term:
    return Term("mul", tuple(map(literal, factors)), "dot")


def determinant(
    d: Derivation,
    M: Term,
    key: str = "",
    *,
    claims: Claims | None = None,
    level: Level = Level.BRIEF,
    look: Look = Look.PLAIN,
    marks: int = 0,
) -> Term:
    """A step for det M, with its expansion."""
    return d.let(
        None, det(M), key, claims=claims, before=expansion(d[M]), level=level, look=look, marks=marks
    )


def row_reduce(d: Derivation, M: Term, *, reduced: bool = True) -> Term:
    """Elimination, one column a step. For a rank the echelon form need not be `reduced`."""
    key = "row-operations"
    for _, E, result in linear.elimination(d[M], reduced=reduced):
        if result != d[M]:
            M = d.let(
                None,
                call("rowops", M, literal(E)),
                key,
                value=result,
                about={"reduced": reduced},
                level=Level.FULL,
            )
            key = ""
    return M


def one_cofactor(M: Matrix) -> tuple[About, list[Term]]:
    """How one entry of a 3 by 3 adjugate arises, with its claim. It is one that shows the transposing."""
    if M.rows != 3 or not by_hand(M):
        return {}, []

    def minor(spot: tuple[int, int]) -> Matrix:
        return M.take([r for r in range(3) if r != spot[1]], [c for c in range(3) if c != spot[0]])

    spots = ((0, 1), (1, 0), (1, 2), (2, 1), (0, 2), (2, 0))
    i, j = spot = next((x for x in spots if linear.determinant(minor(x))), (0, 0))
    sign, (worked,) = (-1) ** (i + j), expansion(minor(spot))
    line = same(worked if sign > 0 else -worked, literal(linear.determinant(minor(spot)) * sign))
    about = {"cofactor": line, "row": i + 1, "column": j + 1}
    return about, [same(line.args[0], entry(call("adj", literal(M)), i, j))]


def inverse(d: Derivation, M: Term, symbol: Term | str | None = None, *, undivided: bool = False) -> Term:
    """The step for the inverse: by the adjugate up to 3 by 3, and by Gauss-Jordan for 4 by 4.

    If it is `undivided`, the determinant is left standing before the adjugate.
    """
    value: Matrix = d[M]
    n, written = value.rows, symbol or inv(M)
    worked = by_hand(value) and not d.holds(same(M, I))
    if n in (2, 3) and worked:
        earlier = next((step for step in d.steps if step.formula == det(M)), None)
        unseen = same(det(M), literal(earlier.value)) if earlier and earlier.recalled else None
        about, claims = one_cofactor(value)
        d.claim("inverse", *claims, about={"matrix": M, "known": unseen, **about}, level=Level.FULL)
        below = ref(earlier.name) if earlier else determinant(d, M, level=Level.FULL)
        above = d.let(None, call("adj", M), level=Level.FULL)
        return d.let(
            written,
            term(1) / below * above,
            claims=lambda X: [same(M * X, I)],
            after=(term(1) / literal(d[below]) * literal(d[above]),) if undivided else (),
            look=Look.ONLY_IN_FULL | Look.NO_NUMBERS | (Look.AS_AFTER if undivided else Look.PLAIN),
            marks=1,
        )
    if n == BY_HAND and worked:
        both = d.let(
            None,
            matrix([[M, eye(n)]]),
            "gauss-jordan",
            about={"matrix": M},
            level=Level.FULL,
            cuts=((), (n,)),
        )
        row_reduce(d, both)
    elif n > 1:
        d.aside("inverse-stated", about={"matrix": M, "identity": d.holds(same(M, I))}, level=Level.FULL)
    return d.let(written, inv(M), look=Look.VALUE, marks=1)


def rank_of(d: Derivation, M: Term) -> Term:
    """By the determinant where that decides, else by row reduction."""
    value: Matrix = d[M]
    full = value.rows == value.cols == d.count(rank(M))
    is_number = full and value.rows == 1 and not d.question.keeps_released_steps
    if full and not is_number and (by_hand(value) or value.symbols):
        if not d[det(M)].symbols or d.holds(ne(det(M), 0)):
            determinant(d, M, claims=lambda x: [ne(x, 0)], look=Look.NONZERO, marks=1)
        else:
            determinant(d, M, marks=1)
    elif by_hand(value) and min(value.shape) > 1:
        row_reduce(d, M, reduced=False)
    varies = isinstance(d[rank(M)], Cases)
    by_determinant = full and (by_hand(value) or bool(value.symbols))
    return d.let(
        None,
        rank(M),
        "rank",
        name="rank",
        about={"varies": varies, "by_determinant": by_determinant, "number": is_number},
        marks=int(is_number or not full),
    )


def powers(d: Derivation, A: Term, highest: int) -> list[Term]:
    """I, A, A^2 and so on."""
    return [I, A, *(d.call(_power, A, k) for k in range(2, highest + 1))][: highest + 1]


def _power(d: Derivation, A: Term, k: int) -> Term:
    lower = A if k == 2 else d.call(_power, A, k - 1)
    level = Level.FULL if d[A].rows <= 2 * BY_HAND else Level.HIDDEN
    return d.let(A**k, lower * A, "powers" if k == 2 else "", about={"matrix": A}, level=level)


def at_matrix(d: Derivation, p: Term, A: Term) -> Term:
    """The formula for a polynomial at a matrix, after the steps for the powers that it needs."""
    degree = Poly.of(d[p], d.s.data).degree
    if degree > 2 * BY_HAND:
        return polyval(p, d.s, A)
    terms = [coefficient(p, d.s, k) * power for k, power in enumerate(powers(d, A, degree))]
    return add(*reversed(terms))


def with_powers(p: Poly, powers: Callable[[int], list[Term]]) -> Term:
    """A polynomial with some factors in place of each power of its variable."""

    def piece(c: Scalar, factors: list[Term]) -> Term:
        if c.q is not None and c.q < 0:
            return -piece(-c, factors)
        return mul(*([] if c == 1 else [literal(c)]), *factors)

    return add(*reversed([piece(c, powers(i)) for i, c in enumerate(p.coefficients) if c]))


def in_factors(d: Derivation, p: Scalar) -> tuple[Term, ...]:
    """The factored form of a monic polynomial, if it has one. The variable itself comes first."""
    factors = sorted(irreducible_factors(Poly.of(p, d.s.data)), key=lambda pair: bool(pair[0][0]))
    if sum(power for _, power in factors) < 2:
        return ()
    factors = sorted(factors, key=lambda pair: bool(pair[0][0]))  # the bare variable leads, as in s(s - 1)
    return (mul(*(literal(f.expression(d.s.data)) ** power for f, power in factors)),)
