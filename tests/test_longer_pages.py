"""Problems with three states or several parts show each step once, and as it is done by hand."""

import pytest
from pages import flattened, solved

CHAIN = "A: [0 1 0; 0 0 1; 0 0 0], B: [0; 0; 1]"
DESIGN = "A: [0 1; 2 -1], B: [0; 1], C: [1 0]"


def proved_page(*parts, given=""):
    homework = solved(*parts, given=given)
    assert all(not part.verification.short_steps for part in homework.parts())
    return flattened(homework)


@pytest.mark.parametrize(
    ("part", "lines"),
    [
        (
            "kalman-filter, A: 0.5, C: 1, Qw: 1, Rv: 2, x0: 0, P0: 2, y: [1 2]",
            ["S_0 = C Pbar_0 C' + R_v", "L_0 (y_0 - C xbar_0) = 0 + 0.5(1 - 0) = 0.5"],
        ),
        (
            "lqg, A: 1, B: 1, C: 1, Q: 3, R: 1, Qw: 8, Rv: 1",
            ["(P_c - 3)(P_c + 1) = 0", "For P_e = 4", "(s - 1)(s + 6) + 12 = s^2 + 5s + 6"],
        ),
        ("lmi, A: [0 1; 1 0], B: [0; 1], decay: 0.5, x0: [1; 0], u_max: 4", ["2q_12 + q_22 - 2y_2"]),
        ("lmi, A: [1.2 0.5; 0 0.8], B: [0; 1], time: discrete", ["X = I + F F'"]),
        (f"riccati, {CHAIN}, Q: [1 0 0; 0 0 0; 0 0 0], R: 1", ["-(-s^6 + 1)", "p(A) =", "p_13 + p_22"]),
        ("response, A: [0 1 0; 0 -2 1; 0 0 -1], x0: [1; 0; 2]", ["f_23 = f_33 - f_22", "f_13 = f_12 - f_23"]),
        ("transfer-function, A: [0.5 0; 1 0.2], B: eye(2), C: [1 0; 1 1], time: discrete", ["1/(z - 0.2)"]),
        ("transfer-function, G: 1/(s^3 + 6s^2 + 11s + 5)", ["about -0.6753"]),
        ("discretize, G: 5/((s + 1)(s + 4)), h: 0.5, method: tustin", ["0.125(z + 1)^2/(z(z - 0.6))"]),
        ("discretize, G: 1/(s + 2), h: 0.1", ["at z = 1 this G_d is 0.5"]),
        ("gramian, A: [0 1; -2 -3], B: [0; 1]", ["Check. This W solves"]),
        ("jury, polynomial: z^3 - 1.2z^2 + 0.2z + K", ["-0.6 ± √1.16"]),
        ("pid, G: 0.2/(z - 0.8), terms: pi, poles: [0.5, 0.6]", ["2.5 + z/(z - 1)"]),
        ("""equilibria, ode: ["x' = y", "y' = w", "w' = -x - 2y - w"]""", ["Routh's table"]),
    ],
)
def test_the_page_has_its_working(part, lines):
    text = proved_page(part)
    assert [line for line in lines if line not in text] == []


def test_separation_cites_the_two_designs():
    text = proved_page("place, poles: [-1, -2]", "observer, poles: [-4, -4]", "separation", given=DESIGN)
    assert "the matrix found in part (a)" in text and "From part (b), χ_L(s) = s^2 + 8s + 16" in text


def test_separation_works_out_a_loop_that_no_part_has_shown():
    text = proved_page("place, poles: [-1, -2]", "separation, K: [5 5], L: [7; 11]", given=DESIGN)
    assert "found in part" not in text and "χ_K(s) = det(sI - A + BK)" in text


def test_stability_cites_the_transfer_function():
    assert "cancel. From part (a), G(s) =" in proved_page("transfer-function", "stability", given=DESIGN)


def test_the_circle_test_stops_at_a_plant_that_is_not_stable():
    text = proved_page("anti-windup, A: 1, B: 1, C: 1, K: 4, Ki: 6, L: 9, poles: [-5, -6]")
    assert "no guarantee" in text and "G_s" not in text
