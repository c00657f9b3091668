"""Random systems with a planted structure, judged by that structure or by plain SymPy."""

from collections import Counter

import numpy as np
import pytest
import sympy as sp
from hypothesis import HealthCheck, assume, given, settings
from hypothesis import strategies as st

import exactctl

quick = settings(
    max_examples=8, derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
s, t = sp.symbols("s t")
small = st.integers(-2, 2)


def solved(task, **inputs):
    """The answers, in symbols without assumptions."""
    found = exactctl.solve(task, **inputs)
    assert found.status == "solved", found.message
    return {
        name: x.xreplace({y: sp.Symbol(y.name) for y in x.free_symbols}) if hasattr(x, "xreplace") else x
        for name, x in found.answers.items()
    }


def matrices(rows, cols):
    return st.lists(small, min_size=rows * cols, max_size=rows * cols).map(lambda x: sp.Matrix(rows, cols, x))


@st.composite
def unimodular(draw, n):
    M = draw(matrices(n, n))
    return (sp.eye(n) + M.lower_triangular(-1)) * (sp.eye(n) + M.upper_triangular(1))


@st.composite
def jordan_systems(draw):
    blocks = draw(st.lists(st.tuples(st.integers(-2, 1), st.integers(1, 3)), min_size=2, max_size=3))
    assume(sum(size for _, size in blocks) <= 5)
    J = sp.diag(*(sp.Matrix.jordan_block(size, value) for value, size in blocks))
    return blocks, J, draw(unimodular(J.rows))


def krylov(A, B):
    return sp.Matrix.hstack(*(A**k * B for k in range(A.rows)))


@quick
@given(jordan_systems())
def test_planted_jordan_blocks_are_found(system):
    blocks, J, T = system
    A = T * J * T.inv()
    found = solved("charpoly", A=A)
    longest = {value: max(size for v, size in blocks if v == value) for value, _ in blocks}
    assert sorted(found["eigenvalues"]) == sorted(J.diagonal())
    assert sp.expand(found["minimal_polynomial"] - sp.prod((s - v) ** k for v, k in longest.items())) == 0
    modal = solved("canonical-form", A=A, form="modal")
    assert modal["T"].det() != 0 and A * modal["T"] == modal["T"] * modal["A"]
    assert Counter((x[0, 0], x.rows) for x in modal["A"].get_diag_blocks()) == Counter(blocks)


@pytest.mark.parametrize("method", ["cayley-hamilton", "laplace", "jordan", "series"])
@settings(quick, max_examples=5)
@given(jordan_systems())
def test_the_exponential_of_planted_blocks(method, system):
    blocks, J, T = system

    def flow(value, size):
        powers = sp.Matrix(size, size, lambda i, j: t ** (j - i) / sp.factorial(j - i) if j >= i else 0)
        return sp.exp(value * t) * powers

    Phi = solved("expm", A=T * J * T.inv(), method=method)["Phi"]
    assert (Phi - T * sp.diag(*(flow(*block) for block in blocks)) * T.inv()).expand().is_zero_matrix


@quick
@given(st.data(), st.lists(st.integers(0, 2), min_size=4, max_size=4).filter(lambda x: 2 <= sum(x) <= 6))
def test_planted_kalman_sizes_are_found(data, sizes):
    """Distinct modes, each reached or not and seen or not."""
    kinds, n = [kind for kind, size in enumerate(sizes) for _ in range(size)], sum(sizes)
    modes, T = data.draw(st.permutations(range(-3, 3)))[:n], data.draw(unimodular(n))
    A = T * sp.diag(*modes) * T.inv()
    B = T * sp.Matrix([int(kind < 2) for kind in kinds])
    C = sp.Matrix([[int(kind % 2 == 0) for kind in kinds]]) * T.inv()
    found = solved("kalman-decomposition", A=A, B=B, C=C)
    assert list(found["sizes"]) == sizes
    S = found["T"]
    assert (S.inv() * A * S, S.inv() * B, C * S) == (found["A"], found["B"], found["C"])
    stuck = sorted(mode for mode, kind in zip(modes, kinds) if kind >= 2)
    tested = solved("pbh", A=A, B=B, C=C)
    assert sorted(tested["uncontrollable_modes"]) == stuck
    assert sorted(tested["unobservable_modes"]) == sorted(x for x, kind in zip(modes, kinds) if kind % 2)
    assert tested["stabilizable"] == all(mode < 0 for mode in stuck)
    assert solved("controllability", A=A, B=B)["rank"] == sizes[0] + sizes[1]
    assert solved("observability", A=A, C=C)["rank"] == sizes[0] + sizes[2]


@pytest.mark.parametrize("method", ["ackermann", "ccf", "matching"])
@quick
@given(matrices(3, 3), matrices(3, 2), st.integers(-3, -1), st.integers(0, 2))
def test_placement_with_two_inputs(method, A, B, real, imaginary):
    assume(krylov(A, B).rank() == 3)
    poles = [real + imaginary * sp.I, real - imaginary * sp.I, -1]
    K = solved("place", A=A, B=B, poles=poles, method=method)["K"]
    assert sp.expand((A - B * K).charpoly(s).as_expr() - sp.prod(s - p for p in poles)) == 0


@quick
@given(matrices(3, 3), matrices(3, 2), unimodular(3), st.booleans())
def test_gramians_solve_their_lyapunov_equation(M, B, T, discrete):
    diagonal = [x / 3 if discrete else -1 - abs(x) for x in M.diagonal()]
    A = T * (M.upper_triangular(1) + sp.diag(*diagonal)) * T.inv()
    found = solved("gramian", A=A, B=B, time="discrete" if discrete else "continuous")
    W = found["W"]
    assert (A * W * A.T - W if discrete else A * W + W * A.T) == -B * B.T
    assert found["positive_definite"] == (W.det() != 0)


@quick
@given(matrices(2, 2), matrices(2, 1), matrices(2, 2), st.integers(1, 3))
def test_a_planted_riccati_solution_is_found(M, B, L, r):
    """The closed loop and P come first, and A and Q follow from them."""
    loop, P = M.upper_triangular(1) - sp.diag(*(1 + abs(x) for x in M.diagonal())), L * L.T + sp.eye(2)
    A = loop + B * B.T * P / r
    Q = P * B * B.T * P / r - A.T * P - P * A
    assert solved("riccati", A=A, B=B, Q=Q, R=r)["P"] == P


@quick
@given(matrices(2, 2), matrices(2, 1), st.booleans())
def test_riccati_solutions_stabilize(A, B, discrete):
    assume(krylov(A, B).rank() == 2)
    found = solved("riccati", A=A, B=B, Q=sp.eye(2), R=1, time="discrete" if discrete else "continuous")
    A, B, P = (np.array(sp.N(x, 30), dtype=complex).real for x in (A, B, found["P"]))
    K = B.T @ P @ A / (1 + B.T @ P @ B) if discrete else B.T @ P
    loop = A - B @ K
    residual = (A.T @ P @ loop - P if discrete else A.T @ P + P @ loop) + np.eye(2)
    assert np.abs(residual).max() < 1e-9 * (1 + np.abs(P).max()) ** 2
    poles = np.linalg.eigvals(loop)
    assert np.all(np.abs(poles) < 1 if discrete else poles.real < 0)
