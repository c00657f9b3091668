"""Pages of optimal control take a course's route, restate nothing, and use each letter once."""

import pytest
from pages import page

import exactctl

HJB = "hjb, inputs: u, cost: x^2 + u^2"
# For each part, what its page has and what it has not.
PAGES = {
    "lqr, A: 1, B: 1, Q: 3, R: 1, horizon: 2": (["(P - 3)/(P + 1) = -3 e^(-4(2 - t))"], ["Hamiltonian"]),
    "lqr, A: 0, B: 1, Q: 0, R: 1, horizon: T, terminal: 1": (["Pdot/P^2 = 1"], ["partial fractions"]),
    "lqr, A: 0, B: 1, Q: 1, R: 1, horizon: 1, terminal: 1": (["the solution stays there"], []),
    "kalman-gain, A: 1, C: 1, Qw: 0, Rv: 1, P0: 3": (["Pdot/(P(P - 2)) = -1", "P(0) = P_0"], ["P0"]),
    "kalman-gain, A: 0.5, C: 1, Qw: 1, Rv: 1, time: discrete": (["0.4689xbar + 0.5311y"], ["√65"]),
    f'{HJB}, ode: "x\' = u", horizon: 1': (["Write f(x, u) for"], ["cosh", "first-order form"]),
    f'{HJB}, ode: "x\' = -x + u", value: p x^2': (["Special case p = √2 - 1. ┌"], ["∂V/∂x = (2√2"]),
    "minimize, cost: x^3 - 3x, variables: x": (["6x is positive at x = 1,"], []),
    "minimize, cost: x^3 + y^2, variables: [x, y]": (["no global minimum"], ["∂J"]),
    "minimize, cost: x^2 + u^2, variables: [x, u], constraints: x = 1 + u": (["λ (x - u - 1)"], ["-u + x"]),
    "lqg, A: 1, B: 1, C: 1, Q: 1, R: 2, Qw: 1, Rv: 2, time: discrete": (["- D_k y", "AL - B D_k"], [" J ="]),
    "saturation, A: [0 1; 0 0], B: [0; 1], K: [1 2], u_max: 1": (["With the double pole -1 the"], []),
    "lmi, A: [0 1; -2 1], B: [0; 1], decay: 1": (["Choose the poles -2, -3", "diagonal matrix M"], ["μ_2"]),
    "lmi, A: 2, B: 1, x0: 1, u_max: 1": (["needs |K| > 2, so at the start |u| > 2"], ["x0"]),
    "kalman-filter, A: 1, C: 1, Qw: 1, Rv: 2, x0: 0, P0: 1, y: 3": (["(2/3)^2·1 + (1/3)^2·2"], ["y(k)"]),
}


@pytest.mark.parametrize("asked", PAGES)
def test_the_page_reads_as_a_course_writes_it(asked):
    text = page(asked)
    present, absent = PAGES[asked]
    assert "proved exactly" in text
    assert [line for line in present if line not in text] == []
    assert [line for line in absent if line in text] == []


def test_a_theorem_on_its_own_has_no_number():
    assert "Theorem: The Lyapunov decrease" in exactctl.prove("lyapunov").text()
