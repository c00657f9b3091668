"""One kind of number in a value, decimals beside fractions, and the course's working for a parameter."""

import pytest
from pages import page, solved

from exactctl._kernel.verify import verify
from exactctl._render.documents import writing

STEP = "response, A: [0 1; -0.16 -1], B: [1; 1], C: [1 0], x0: [1; -1], u: step, time: discrete"
GRAMIAN = "gramian, of: observability, A: [0.5 1; 0 -0.2], C: [1 0], time: discrete"
CUBIC = "jury, polynomial: z^3 + 0.5z^2 + (K - 0.3)z + 0.2"
REDUCIBLE = "minimal, G: (z - 0.5)/(z^3 - 0.7z^2 + 0.02z + 0.04)"


@pytest.mark.parametrize(
    ("part", "present", "absent"),
    [
        (STEP, ["(5/2)(-0.2)^k", "25/18 ≈ 1.389"], "2.5(-0.2)^k"),
        (GRAMIAN, ["0.6061", "= 1250/1089 ≈ 1.148"], "too long"),
        ("response, G: (s + 1.5)/(s^2 + 1.2s + 1), u: step", ["Y(s) = 1.5/s - 1.5(s + 0.6)/"], "3/(2s)"),
        ("power, A: [0 1; -0.5 1]", ["θ = π/4", "cos(π k/4)"], "0.25π"),
        ("power, method: series, A: [a 1; 0 a]", ["⎡a^k k a^(k - 1)⎤"], "k/a"),
        (
            "jury, polynomial: z^2 + (0.368K - 1.368)z + 0.368 + 0.264K",
            ["+ 0.368 = 0.632K", "+ 0.368 = 2.736 - 0.104K", "|0.264K + 0.368| < 1", "0 < K < 2.394"],
            "0.000192",
        ),
        (
            CUBIC,
            ["-p(-1) = 1 - 0.5 + K - 0.3 - 0.2 = K", "|K - 0.4| < 0.96", "exactly when 0 < K < 1.36"],
            "α_2",
        ),
        (REDUCIBLE, ["⎣0.08 0.2⎦", "C_c = [1 0]"], "W_c"),
        (
            "discretize, A: [0 1; -2 -3], B: [0; 1], C: [1 0], h: 0.1",
            ["z^2 - (e^-0.1 + e^-0.2) z", "(z - e^-0.1)(z - e^-0.2)"],
            "+ (-e",
        ),
        (
            "discretize, method: tustin, A: [0 1; -2 -3], B: [0; 1], C: [1 0], h: 0.1",
            ["0.002165(z + 1)^2/((z - 0.9048)(z - 0.8182))"],
            "/231",
        ),
        ("transfer-function, G: (2s + 1)/(3s^2 + 1.5s + 0.7)", ["1.5^2 - 4·3·0.7", "G(0) = 1/0.7"], "7/30"),
        ("canonical-form, form: modal, A: [0 1 0; 0 0 1; -10 -9 -4]", ["⎡1 0 3/25 - (4/25) j⎤"], "c_1"),
        ("reconstruct, A: [0 1 0; 0 -1 1; 0 0 -2], C: [1 0 0], y: 2 - e^(-t)", ["ydddot(t) ="], "d/dt"),
        ("pid, G: 0.2/(z - 0.8), terms: pi, poles: [0.5, 0.6]", ["0.5. The closed loop is"], "Answer."),
        ("equilibria, ode: [x' = x*(1.5 - 0.5x - y), y' = y*(x - 1)]", ["0.5x + y - 1.5 = 0"], "2y - 3"),
    ],
)
def test_the_page_reads_as_work_by_hand(part, present, absent):
    text = page(part)
    assert [line for line in present if line not in text] == []
    assert absent not in text


@pytest.mark.parametrize("part", [CUBIC, REDUCIBLE])
def test_the_saved_working_verifies(part):
    saved = writing.solution(solved(part), "json", "full")
    assert [x.verdict for x in verify(saved, "a.json", 60)] == ["verified"]
