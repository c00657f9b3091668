"""Plain data get the short route, and checks put their numbers in."""

import pytest
from pages import page

# A part, what its page must hold, and what it must not.
PAGES = [
    ("transition, A: -2t", "Φ = e^(-∫_τ^t 2σ dσ)", "A_1"),
    ("transition, A: [-1 0; 0 -2t]", "each state moves alone", "commute"),
    ("transition, A: [-1/(t + 1) 0; 1 0]", "(1 + τ)(ln(1 + t) - ln(1 + τ))", "τ/(σ + 1)"),
    ("transfer-function, A: [-1 0; 0 -2], B: [1; 3], C: [1 2]", "1·1/(s + 1) + 2·3/(s + 2)", "adj"),
    ("transfer-function, G: (2s + 4)/(s^2 + 5s + 6)", "2(s + 2)/((s + 2)(s + 3))", "(2s + 4)/((s"),
    ("""transfer-function, ode: "2y'' + 3y' + y = 4u", inputs: u, outputs: y""", "G(0) = │ 4 │", "2/(1/2)"),
    ("realize, G: (2s^2 + 3s + 1)/(s^2 + 5s + 6)", "(-7s - 11)/(s^2 + 5s + 6) + 2 = G(s)", "Multiplying out"),
    ("realize, G: 3/(s + 2), form: modal", "With one state", "partial fractions"),
    ("""realize, ode: "y'' + 3y' + 2y = u' + 4u", inputs: u, outputs: y""", "(s + 4)/(s^2 + 3s + 2)", "P(s)"),
    ("discretize, G: (s + 1)/(0.1s + 1), h: 0.25, method: tustin", "0.1·8(z - 1) + z + 1", "10(z + 1)"),
    ("discretize, G: 2/(s + 3), h: T, method: backward", "2T z/(z - 1 + 3T z)", "3h z"),
    ("discretize, G: a/(s + a), h: T", "Special case a = 0", "the pole 0"),
    ("""linearize, ode: "h' = (q - sqrt(h))/2", inputs: q, at: {h: 4}""", "= 1 - 1 = 0", "is zero. So"),
    ("""linearize, ode: "x' = y, y' = u", inputs: u, at: {y: 1}""", "y = 0 reads 1 = 0", "to vanish"),
    ("""linearize, ode: "x' = x^2 + u", inputs: u, time: discrete""", "A δ x(k) + B δ u(k)", "δ x +"),
    ("""equilibria, ode: "x' = x (3 - x - y), y' = -y" """, "x (3 - x - y)⎤", "det("),
    ("""equilibria, ode: "x' = x - x^3" """, "This slope is positive", "eigenvalue is"),
    ("response, A: -3, B: 2, x0: 1, u: step, method: laplace", "X(s) = ", "X_1"),
    ("response, A: [0 1; -2 -2], B: [0; 1], C: [1 0], u: step", "y_ss = 1/2", "A^-1"),
    ("steer, A: [-1 0; 0 -2], B: [1; 1], target: [1; 0], horizon: 1", "│ 15.62 e^t - 7.415 e^(2t) │", "c_1"),
    ("steer, A: 0, B: 1, target: 3, horizon: 2", "W η = 2·(3/2) = 3 = x_f", "therefore ends"),
    ("reconstruct, A: [0 1; 0 0], C: [1 0], y: 2 + 3t", "As W_o = I", "W_o^-1"),
    ("reconstruct, A: [1 1; 0 1], B: [0; 1], C: [1 0], y: [1 2], u: step, time: discrete", "CB = 0", "HU"),
    ("stability, G: (s - 1)/(s^2 + s - 2)", "(s - 1)/((s - 1)(s + 2)) = 1/(s + 2)", "det("),
    ("stability, G: 1/s^2", "rank(A) = 1", "is the denominator"),
    ("stability, G: 1/(s^3 + 2s^2 + 3s + 7)", "first column show that two lie", "2 of them"),
    ("discretize, G: (s + 3)/(2s^2 + 6s + 4), h: 0.1, method: backward", "(13z - 10)/(4(", "13z^2"),
    ("""linearize, ode: "q'' + sin(q) = u", inputs: u""", "each term of f vanishes", "every right side"),
    ("routh, polynomial: s^3 + 2s^2 + 4s + 8", "its roots are ±2j", "all of them"),
    ("routh, polynomial: s^3 + 3s^2 + 2s", "the one root s = 0", "symmetric"),
    ("routh, polynomial: s^3 + a s^2 + b s + c", "a > 0, b > 0, c > 0 and a b > c", "and b > 0 and"),
    ("routh, polynomial: s^3 - 2s^2 + s + K", "whatever the value of K", "exactly when"),
    ("routh, polynomial: s^2 + s", "The row of s^0 is zero", "repeats the constant term"),
    ("pid, G: 1/(s(s + 1)), kp: 2", "under P control", "PID"),
    ("kalman-gain, A: -1, C: 1, Qw: 2, Rv: 1, P0: 0", "│ 2 tanh(√3 t)/(√3 + tanh(√3 t)) │", "(2 - 2√3)"),
    ("jury, polynomial: z^2 - z + 1", "(1 + s)^2 - (1 + s)(1 - s) + (1 - s)^2 = 3s^2 + 1", "The number of"),
]


@pytest.mark.parametrize(("part", "present", "absent"), PAGES, ids=[part for part, *_ in PAGES])
def test_the_page_takes_the_route_of_a_course(part, present, absent):
    text = page(part)
    assert present in text
    assert absent not in text
