"""What is worked on whole, or remembered, agrees with the same work done entry by entry."""

import pickle
from random import Random

import numpy as np
import pytest

import exactctl
from exactctl._algebra import linear
from exactctl._algebra.balls import Point, enclose
from exactctl._algebra.counting import root_counts
from exactctl._algebra.facts import NEGATIVE, POSITIVE, knowing
from exactctl._algebra.functions import exp, radical, sqrt, substitute
from exactctl._algebra.matrix import Matrix, sum_of
from exactctl._algebra.poly import Poly
from exactctl._algebra.scalar import ONE, ZERO, J, rational, symbol, total
from exactctl._kernel.floats import methods
from exactctl._kernel.floats.judging import Unsure, verdicts
from exactctl._kernel.floats.operations import _gauss
from exactctl._kernel.floats.values import Floats
from exactctl._kernel.values import Identity, same

a, s, t = map(symbol, "ast")
NUMBERS = [ZERO, ONE, -ONE, rational(2, 3), rational(10**30)]
SIGNALS = [ZERO, ONE, a * t - 1, exp(-t / 2), t * exp(J * t) + sqrt(rational(2))]


def drawn(dice, rows, cols, entries):
    return Matrix.build(rows, cols, lambda i, j: dice.choice(entries))


@pytest.mark.parametrize("entries", [SIGNALS, [ZERO, ZERO, ZERO, a], [*SIGNALS, ONE / (a + 1)]])
def test_a_product_with_a_rational_matrix(entries):
    dice = Random(1)
    for _ in range(20):
        n, m = dice.randint(1, 3), dice.randint(1, 3)
        A, X = drawn(dice, n, m, NUMBERS), drawn(dice, m, n, entries)
        for left, right in ((A, X), (X, A)):
            sums = [[total(x * y for x, y in zip(p, q)) for q in right.T.entries] for p in left.entries]
            assert left @ right == Matrix(sums)


def test_a_small_determinant_in_letters():
    dice = Random(2)
    for n in (3, 3, 4, 4):
        M = drawn(dice, n, n, [*NUMBERS, a, s - a, ONE / s])
        assert linear.determinant(M) == linear.resolvent(M)[0][0] * (-1) ** n


def test_rational_polynomials():
    dice = Random(3)
    for _ in range(30):
        p, q = (Poly(dice.choices(NUMBERS, k=dice.randint(0, 4))) for _ in range(2))
        assert p.expression("s") == total(c * s**k for k, c in enumerate(p.coefficients))
        assert (p * q).expression("s") == p.expression("s") * q.expression("s")
        assert p(rational(-5, 7)) == substitute(p.expression("s"), {"s": rational(-5, 7)})


def test_roots_are_counted_over_all_factors():
    p = s * (s - 1) ** 2 * (s + 2) * (s * s + 4) * (s**3 + s + 3)
    assert root_counts(Poly.of(p, "s"), False) == (4, 3)


def test_equal_matrices_hash_alike_however_they_were_made():
    A = drawn(Random(4), 3, 2, NUMBERS)
    assert len({A, A.T.T, Matrix(A.entries), (A * a) * (ONE / a), A * 2}) == 2


def test_matrices_that_differ_only_inside_are_not_taken_for_each_other():
    first, second = (Matrix([[a], [middle], [a]]) for middle in (s, t))
    assert [sum_of([M, M, M])[1, 0] for M in (first, second)] == [s * 3, t * 3]


def test_a_rational_matrix_beside_an_identity_or_zero():
    twice = Matrix([[ONE * 2, ZERO], [ZERO, ONE * 2]])
    assert same(twice, Identity(ONE * 2)) and same(ZERO, twice - twice)
    assert not any(same(twice, x) for x in (Identity(ONE), ZERO, ONE * 2, twice.column(0)))


def test_a_substitution_is_made_under_the_facts_of_the_moment():
    root = sqrt(s)
    for signs, expected in ((POSITIVE, a), (NEGATIVE, -a)):
        with knowing([(a, signs)]):
            assert substitute(root, {"s": a * a}) == expected


def test_the_reachable_subspace_goes_by_the_entries():
    A, B = np.array([[0.0, 1.0], [0.0, 0.0]]), np.array([[0.0], [1.0]])
    assert [methods.reachable(M, B)[1] for M in (A, A.T, A + 0j)] == [2, 1, 2]


@pytest.mark.parametrize("order", [24, 48])
def test_the_nodes_and_weights_of_gauss(order):
    assert np.allclose(_gauss(order), np.polynomial.legendre.leggauss(order), rtol=0, atol=1e-13)


def test_an_unsure_result_confirms_but_does_not_refute():
    comparisons = [("met", 2, Unsure(2)), ("missed", 2, Unsure(1)), ("wrong", 2, 1)]
    found = verdicts(lambda floats: comparisons, Floats(Point()))
    assert found == [("met", True), ("missed", None), ("wrong", False)]


def test_powers_of_surds_and_of_j():
    dice, surds = Random(4), [J, sqrt(rational(2)), sqrt(rational(3, 5)), radical(rational(7), 3), ONE, a]
    for _ in range(20):
        x = total(dice.choice(surds) * dice.choice(surds) * dice.randint(-3, 3) for _ in range(3))
        assert complex(enclose(x**5)) == pytest.approx(complex(enclose(x)) ** 5)
        assert all(e < atom.degree for _, m in (x**5).terms() for atom, e in m.items() if atom.degree)


def test_a_rational_matrix_passes_between_processes():
    M = drawn(Random(5), 2, 3, NUMBERS)
    assert pickle.loads(pickle.dumps(M)).entries == M.entries


def test_the_exponential_of_nine_states_is_a_sum_over_their_powers():
    T = np.eye(9, dtype=int) + np.eye(9, k=1, dtype=int)
    A = (T.T @ T) @ np.diag(range(-1, -10, -1)) @ np.linalg.inv(T.T @ T).round().astype(int)
    solution = exactctl.solve("expm", A=A)
    assert "e^(A t) = Σ(k = 0..8) α_k(t) A^k" in solution.text()
    Phi = solution.answers["Phi"]
    assert np.array(Phi.subs(*Phi.free_symbols, 1), dtype=float) == pytest.approx(methods.expm(1.0 * A))
