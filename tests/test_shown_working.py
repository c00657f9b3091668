"""Checks with their numbers, products that are written out, and the wrong verdicts that a key expects."""

import pytest
from pages import page

from exactctl._cli import main

STEER = "steer, A: [1 1; 0 1], B: [0; 1], target: [2; 0], horizon: 3, time: discrete"
PAGES = {
    "response, G: 1/(z - 1/3), u: step": ("(3/2)·(z/(z - 1/3))", "3z/(2("),
    "response, A: -2, C: 1, x0: 3": ("= -6 e^(-2t) = A x", "derivative is A x"),
    "norm, G: 1/(z - 1/3)": ("The only pole of G(z) is 1/3", "A_c"),
    "lqr, A: 1, B: 1, Q: 3, R: 1": ("PA + Q = 6 + 3 = 9 = K' RK", "│ s + 2 │"),
    "lqr, A: 1, B: 1, Q: 1, R: 2, time: discrete": ("P + Q = 1 = K'", "= 1 = 1"),
    """linearize, ode: "x' = -2x + u", inputs: u""": ("= 0 + 0 = 0", "-0"),
    """linearize, ode: "x' = u - sin(x)", inputs: u""": ("= 0 - sin(0) = 0", "on its own."),
    """equilibria, ode: "x' = x(2 - y), y' = y(x - 1)" """: ("x (2 - y) = 0 and y (x - 1) = 0", "y - x y"),
    "transition, A: (k + 1)/(k + 2), time: discrete": ("and so on up to k/(k + 1)", "φ_11"),
    STEER: ("A^2 B = A(AB)", "N = 3. AB ="),
    "discretize, A: [0 1; 0 0], B: [0; 1], h: 1, route: block": ("some power of it is zero", "only one"),
    "discretize, A: [0 1; -2 -3], B: [0; 1], h: 0.1, method: euler": ("= s^2 + 3s + 2. The rule", "So det"),
    "realize, G: 4/((s + 1)^2 (s + 3)), form: modal": (
        "(-4/(s + 3)^2 at s = -1) = -1",
        "(4/(s + 3)) at s = -1) = -1",
    ),
    "routh, polynomial: s^3 + k s^2 + (k - 0.5) s + 1.2": ("(k^2 - 0.5k - 1.2)/k > 0", "10k^2"),
}
SLIPS = {
    "routh, polynomial: s^3 + 2s^2 + 3s + k": "| stable when $`k > 0`$ | only the signs",
    "routh, polynomial: s^3 + 2s^2 + 3s + 1": "| not stable | cross products",
    "jury, polynomial: z^2 + k z + k/2": "| stable when $`-2 < k < 2`$ | only the first",
    "eigen, A: [0 1; -2 -3]": r"| $`\lambda = 1,\ 2`$ | the factor",
    "power, A: [0 1; -2 -3]": r"(-2)^k & (-3)^k \end{bmatrix}`$ | power taken entry by entry",
}


@pytest.mark.parametrize("part", PAGES)
def test_page(part):
    wanted, unwanted = PAGES[part]
    text = page(part)
    assert wanted in text
    assert unwanted not in text


def test_a_key_expects_wrong_verdicts_eigenvalues_and_powers(tmp_path):
    parts = "".join(f"      - {{task: {part}, points: 3}}\n" for part in SLIPS)
    exam = tmp_path / "exam.yaml"
    exam.write_text(f"title: Quiz\nversions: 1\nproblems:\n  - parts:\n{parts}")
    assert main(["exam", str(exam), "-o", str(tmp_path / "out"), "--format", "markdown"]) == 0
    key = next((tmp_path / "out").glob("key*.md")).read_text(encoding="utf-8")
    assert [row for row in SLIPS.values() if row not in key] == []
