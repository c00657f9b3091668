"""The plans, the intermediate lines and the closing checks that a reader needs to redo a page."""

import pytest
from pages import page, solved

HJB = """hjb, ode: "x' = x + u", inputs: u, cost: 3x^2 + u^2"""


@pytest.mark.parametrize(
    ("part", "lines"),
    [
        ("pbh, A: [1 1 0; 0 -2 0; 0 1 -3], B: [1; 0; 1], C: [1 0 0]", ["r_4 ← r_4 + 4r_1"]),
        (
            "kalman-decomposition, A: [-2 1 0; 0 -1 0; 1 1 -3], B: [1; 0; 0], C: [1 1 0]",
            ["so find these first", "(neither reachable nor observable) is empty", "[1 │ 0 │ 1]"],
        ),
        (
            "transfer-function, A: [-1 2; 0 -4], B: [1; 2], C: [1 3], D: 1",
            ["12^2 - 4·18 = 72", "Nothing cancels", "-1.757", "C x + D = 9/2"],
        ),
        ("transfer-function, A: 1/2, B: 1, C: 3, time: discrete", ["A x + B = x", "C x = 6"]),
        ("eigen, A: [3 1 0; -1 1 0; 1 1 -1]", ["the factor 3", "a + b - 3c = 0", "gives AT = TJ"]),
        ("power, method: series, A: [2 1 0; 0 2 1; 0 0 2]", ["(k (k - 1)/2)·2^(k - 2) N^2"]),
        ("power, method: series, A: [-1/2 1; 0 -1/2]", ["(-1/2)^(k - 1) N"]),
        ("power, method: jordan, A: [1 -1; 1 1]", ["│ (√2)^k ⎡cos(π k/4)", "that is J^k"]),
        ("power, method: laplace, A: [0 1; -1/4 1]", ["F_11(z) = (z - 1)/(z - 1/2)^2"]),
        (
            "steer, A: [1 1; 0 0.5], B: [0; 1], target: [2; 0], horizon: 3, time: discrete",
            ["First test controllability", "with N = 3"],
        ),
        ("steer, A: -1, B: 2, x0: 1, target: 3, horizon: 1", ["(3 - e^-1)^2/(2 - 2 e^-2)"]),
        (f"{HJB}, value: 3x^2", ["H_min = (-3x)^2 + (6x)(-3x) + 9x^2", "f = -2x", "V tend to 0"]),
        (f"{HJB}, value: -x^2", ["does not show that u_opt is optimal"]),
    ],
)
def test_the_page_has_its_working(part, lines):
    text = page(part)
    assert [line for line in lines if line not in text] == []
    assert not any(x.verification.short_steps for x in solved(part).parts())
