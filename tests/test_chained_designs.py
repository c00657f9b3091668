"""Tasks that take an optimal gain, or a loop with many poles, finish with the values that SciPy finds."""

import numpy as np
import pytest
import scipy.linalg
import scipy.signal
from pages import flattened, solved

import exactctl
from exactctl._algebra import enclosing
from exactctl._algebra.poly import Poly
from exactctl._algebra.scalar import rational, symbol, total
from exactctl._algebra.spectrum import spectrum
from exactctl._algebra.transforms import laplace, z_transform
from exactctl._search.transforms import inverse_laplace, inverse_z_transform
from exactctl._values.saving import names_for

A = np.array(
    [[0, 0, 1, 0], [0.0487, -0.0829, 0, -1], [0, -4.546, -1.699, 0.1717], [0, 3.382, -0.0654, -0.0893]]
)
B = np.array([[0, 0], [0, 0.0116], [27.276, 0.5758], [0.3952, -1.362]])
C = np.eye(4)[:2]


def typed(**matrices):
    rows = {name: "; ".join(" ".join(f"{x:g}" for x in row) for row in M) for name, M in matrices.items()}
    return ", ".join(f"{name}: [{text}]" for name, text in rows.items())


def answers(given, *parts):
    listed = ", ".join(f"{{task: {part}}}" for part in parts)
    found = exactctl.solve_file(f"problems: [{{given: {{{given}}}, parts: [{listed}]}}]\n")
    return [part.answers for part in found.values()]


def optimal_gain(A, B, Q, r=1.0):
    return B.T @ scipy.linalg.solve_continuous_are(A, B, Q, r * np.eye(B.shape[1])) / r


def at(expression, name, value):
    points = {x: value for x in expression.free_symbols if x.name == name}
    return np.array(expression.subs(points).evalf(20), dtype=complex)


def test_the_reference_loop_of_an_optimal_integral_action():
    *_, loop = answers(typed(A=A, B=B, C=C), "integral-action, Q: eye(6), R: eye(2)", "reference-loop")
    plant, inputs = np.block([[A, np.zeros((4, 2))], [C, np.zeros((2, 2))]]), np.vstack([B, np.zeros((2, 2))])
    closed = plant - inputs @ optimal_gain(plant, inputs, np.eye(6))
    assert at(loop["polynomial"], "s", 2) == pytest.approx(np.polyval(np.poly(closed), 2))
    assert at(loop["G"], "s", 0) == pytest.approx(np.eye(2), abs=1e-12)


def test_a_closed_loop_with_two_inputs_has_its_polynomial_poles_and_lyapunov_matrix():
    parts = ("charpoly", "transfer-function", "lyapunov, Q: eye(4)")
    _, chi, G, P = answers(
        typed(A=A, B=B, C=C), "lqr, Q: eye(4), R: eye(2)", *(f"{x}, A: A-B*a.K" for x in parts)
    )
    closed = A - B @ optimal_gain(A, B, np.eye(4))
    assert at(chi["polynomial"], "s", 2) == pytest.approx(np.polyval(np.poly(closed), 2))
    assert at(G["G"], "s", 2) == pytest.approx(C @ np.linalg.solve(2 * np.eye(4) - closed, B))
    assert len(G["poles"]) == 4
    assert at(P["P"], "s", 0) == pytest.approx(scipy.linalg.solve_continuous_lyapunov(closed.T, -np.eye(4)))


def test_the_peak_gain_of_an_optimal_loop_with_two_inputs():
    _, norm = answers(typed(A=A, B=B, C=C), "lqr, Q: eye(4), R: eye(2)", "norm, A: A-B*a.K")
    closed, band = A - B @ optimal_gain(A, B, np.eye(4)), [0, *np.logspace(-2, 2, 400)]
    gains = [np.linalg.norm(C @ np.linalg.solve(1j * w * np.eye(4) - closed, B), 2) for w in band]
    assert float(norm["hinf"]) == pytest.approx(max(gains), rel=1e-3)


def test_the_margins_of_an_lqg_loop_with_four_states():
    b, c = B[:, 1:], np.eye(4)[3:]
    design = "lqg, Q: eye(4), R: 0.1, Bw: B, Qw: 1, Rv: 0.01"
    _, margins = answers(typed(A=A, B=b, C=c), design, "margins")
    K, L = optimal_gain(A, b, np.eye(4), 0.1), optimal_gain(A.T, c.T, b @ b.T, 0.01).T
    s = 1j * float(margins["crossover"]) * np.eye(4)
    loop = (c @ np.linalg.solve(s - A, b) @ K @ np.linalg.solve(s - A + b @ K + L @ c, L)).item()
    assert abs(loop) == pytest.approx(1)
    assert abs(np.angle(-loop, deg=True)) == pytest.approx(float(margins["phase_margin"]))


def test_saved_margins_of_an_optimal_loop_verify():
    given = "A: [-0.056 -0.997 0.08; 0.598 -0.115 -0.032; -3.05 0.388 -0.465], B: [0.007; -0.475; 0.153]"
    design = "lqg, Q: eye(3), R: 0.1, Bw: B, Qw: 1, Rv: 0.01"
    assert exactctl.verify(flattened(solved(design, "margins", given=f"{given}, C: [0 1 0]"), "json")).passed


def test_the_unknowns_of_a_later_part_keep_clear_of_the_named_entries():
    given = "A: [-1.33 0 0 1.44; -0.625 -0.92 1.43 0.245; 0 -0.54 0 1.253; 0.154 -1.89 0.2 0]"
    parts = "lqr, Q: eye(4), R: 0.3", "lyapunov, A: A-B*a.K, Q: eye(4)"
    (problem,) = solved(*parts, given=f"{given}, B: [0; 0; 0; 1.37]").problems
    later = problem.parts[1]
    families = names_for(problem).used_in(later.question.givens["A"])
    names = {name for family in families for name in family.whole.values()}
    unknowns = {step.name for step in later.steps}
    assert len(names) == 10
    assert "p_11" in unknowns
    assert names.isdisjoint(unknowns)


def test_what_follows_from_a_tidy_optimal_gain_is_proved_exactly():
    given = "A: [1 1 0; 0 1 1; -1 0 2], B: [0; 0; 1], C: [1 0 0], time: discrete"
    parts = "lqr, Q: eye(3), R: 1", "kalman-gain, Qw: eye(3), Rv: 1", "separation", "stability, A: A-B*a.K"
    for part in solved(*parts, given=given).problems[0].parts:
        assert part.status == "solved"
        assert not part.verification.short_steps


def test_a_common_factor_that_roots_hide_does_not_stop_a_transfer_matrix():
    tanks = "h1' = sqrt(3h3) - sqrt(3h1) + v1, h2' = sqrt(3h4) - sqrt(3h2) + v2"
    tanks += ", h3' = 2v2 - sqrt(3h3), h4' = 2v1 - sqrt(3h4)"
    given = f"ode: [{tanks}], inputs: [v1, v2], outputs: [h1, h2], at: {{h1: 14, h2: 13}}"
    model, found = answers(given, "linearize", "transfer-function, system: a")
    a, b, c = (at(model[name], "s", 0) for name in "ABC")
    assert at(found["G"], "s", 1) == pytest.approx(c @ np.linalg.solve(np.eye(4) - a, b))


def test_nor_does_it_stop_a_controller():
    given = "A: [1 1; -1 2], B: [0; 1], C: [1 0], time: discrete"
    regulator, observer, loop = answers(
        given, "lqr, Q: eye(2), R: 1", "kalman-gain, Qw: eye(2), Rv: 1", "separation"
    )
    K, L = at(regulator["K"], "z", 0), at(observer["L"], "z", 0)
    a, b, c = np.array([[1, 1], [-1, 2]]), np.eye(2)[:, 1:], np.eye(2)[:1]
    expected = np.polyval(np.poly(a - b @ K), 2) * np.polyval(np.poly(a - a @ L @ c), 2)
    assert at(loop["polynomial"], "z", 2) == pytest.approx(expected)


def test_the_step_response_of_a_loop_with_seven_samples_of_delay():
    parts = "feedback, controller: 3 + 0.3/(z-1)", "response, G: a.complementary, u: step"
    _, response = answers("G: 0.01z^-7/(z - 0.9)", *parts)
    above = [0.03, -0.027]
    below = np.polyadd(np.poly([1, 0.9, *[0] * 7]), above)
    _, (samples,) = scipy.signal.dstep((above, below, 1), n=26)
    assert at(response["y"], "k", 25).item() == pytest.approx(samples[25].item())


@pytest.mark.parametrize(
    ("there", "back", "name", "time"),
    [(inverse_laplace, laplace, "s", "t"), (inverse_z_transform, z_transform, "z", "k")],
)
def test_a_transform_with_many_numbered_poles_comes_back_exactly(there, back, name, time):
    v, before = symbol(name), enclosing.tally()
    F = (v + 3) / (v**9 + v + rational(1, 7)) / (v - 2)
    assert back(there(F, name, time), time, name) == F
    assert enclosing.tally() == before


def test_a_long_sum_over_all_roots_is_found_from_the_coefficients():
    v, before = symbol("s"), enclosing.tally()
    roots = [x.value for x in spectrum(Poly.of(v**9 - v**2 * 2 - 5, "s"))]
    assert total(root**k for root in roots for k in range(1, 9)) == 14
    assert enclosing.tally() == before
