"""No line of a page lacks its words, changes its form unsaid, or cites a theorem that does not apply."""

from collections import Counter

import pytest
import yaml
from pages import page

from exactctl._render.templates import TEMPLATES

SAMPLED = "A: [0.8 0.1; 0 0.5], B: [0; 1], C: [1 0], time: discrete"
# For each part, what its page has once and what it has not.
PAGES = {
    "expm, A: [1 1; 0 1], method: jordan": (["free-motion"], ["diagonalizable matrix"]),
    "expm, A: [1 1; 0 2], method: jordan": (["exp-diagonal"], []),
    "place, A: [1 0; 0 2], B: [1; 1], poles: [-1, -2]": ([], ["hidden-modes"]),
    "place, A: [1 0; 0 2], B: [1; 0], poles: [-1, -2]": (["hidden-modes"], []),
    "gramian, A: -1, B: 1, horizon: 1": ([], ["infinite"]),
    "gramian, A: -1, B: 1": (["gramian-infinite"], []),
    "riccati, A: [0 1; 0 -1], B: [0; 1], Q: 4I, R: 1": (
        ["P = [p_11 p_12; p_12 p_22]", "(1,2) and (2,2)"],
        [],
    ),
    "lqr, A: 0, B: 1, Q: 4, R: 1": (["riccati-exists"], []),
    "lqr, A: 1, B: 0.5, Q: 1, R: 1, terminal: 2, horizon: 2, time: discrete": (["1 + 7/12"], ["stabilizing"]),
    "reconstruct, A: [0 1; 0 0], C: [1 0], y: 2 + 3t, method: gramian, horizon: 1": (
        ["This state gives"],
        [],
    ),
    "response, G: -3/(s - 1/2), u: step": (["= -3/(s(s - 1/2))."], ["1/2 - s"]),
    "response, G: 1/(z - 1/3), u: step": (["= z/((z - 1)(z - 1/3))"], ["3z - 1"]),
    """linearize, ode: ["h' = q - 0.5 sqrt(h)"], inputs: [q], at: {h: 4}""": ([], ["√h/2", "√(h)/2"]),
    'equilibria, ode: ["x(k+1) = 2.5 x(k) (1 - x(k))"]': (["x = 0 or 2.5x - 1.5 = 0"], []),
    "transfer-function, G: (z^2 - 1.1z + 0.5)/(z^2 - 0.25)": (["zeros are about", "poles are 0.5"], []),
    "stability, A: [0.5 0.3; 0.2 0.1], time: discrete": (["0.6162"], []),
    "routh, polynomial: s^5 + 2s^4 + 3s^3 + 6s^2 + 2s + 4": (["goes on, c_1 ="], []),
    "jury, polynomial: z^2 + 0.4K": (["A bound on a size"], []),
    "jury, polynomial: z^2 + K z + 0.5": ([], ["A bound"]),
    "observer, A: [0 1; 0 0], C: [1 0], poles: [-1, -2]": (["W_o is the identity"], []),
    f"tracking, {SAMPLED}, K: [2 0.4]": (["roots are about 0.45 ± 0.2784j", "|z| ≈ 0.5292"], []),
    """hjb, ode: ["x' = u"], inputs: [u], cost: x^2 + u^2, value: x^2""": (["H_uu = 2"], ["R = 2"]),
    "feedback, G: 0.5/(z - 0.9), controller: K": (["|0.9 - 0.5K| < 1"], []),
    "feedback, G: 1/(s - 2), controller: 3(s - 2)/(s + 1)": (["(1/(s - 2))·(3(s - 2)/(s + 1))"], []),
    "margins, G: 0.5/(z(z - 1))": (["(cos(ω)^2 - 0.5 cos(ω) - 0.5)/(2 - 2 cos(ω))"], []),
    "norm, G: 0.5/(z + 0.6)": (["The pole lies inside"], ["All roots"]),
    """equilibria, ode: ["q'' + 0.5 q' + 4 q = 0"]""": (["eigenvalues are about -0.25 ± 1.984j"], []),
    "riccati, A: 1.5, B: 1, Q: 2, R: 1, time: discrete": (["the pole is about 0.3139"], []),
    "discretize, G: 5/(s + 2), h: 0.2, method: tustin": (["5(z + 1)/(4(3z - 2))"], ["5z + 5"]),
    "riccati, A: 1, B: 1, Q: 3, R: 1": (["the pole is -2"], []),
    "expm, A: [0 1; -1 0]": (["So α_0 = cos(t), α_1 = sin(t)."], ["Solving these"]),
    "expm, A: [0 2; -2 0]": (["sin(2t) = 2α_1", "Solving these"], []),
    "lyapunov, A: [0.5 1; 0 -0.5], time: discrete": (["Check. This P gives back"], []),
    "lqr, A: 0, B: 1, Q: 1, R: 1, horizon: 2": (["(P - 1)/(P + 1) = -e^(-2(2 - t))"], ["tanh(β"]),
    "minimal, A: [-1 0; 1 -3], B: [2; 1], C: [1 1]": (["unless C_1 is zero"], ["W_o"]),
    "reconstruct, A: [-1 1; 0 -2], C: [1 0], y: exp(-t)": (["3 ydot(t) + 2 y(t) = 0"], []),
    "transfer-function, G: 0.1/((z - 0.8)(z - 0.7))": (["NumPy confirms each answer"], []),
}


@pytest.mark.parametrize("asked", PAGES)
def test_the_page_explains_its_lines(asked):
    text = page(asked)
    once, absent = PAGES[asked]
    assert "proved exactly" in text
    assert [line for line in once if text.count(line) != 1] == []
    assert [line for line in absent if line in text] == []


def test_no_sentence_hides_another_of_the_same_key():
    files = (yaml.compose(x.read_text("utf-8")) for x in (TEMPLATES / "sentences").glob("*.yaml"))
    keys = Counter(key.value for file in files for key, _ in file.value)
    assert [key for key, count in keys.items() if count > 1] == []
