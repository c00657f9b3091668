"""Where Z = 0 and the loop is not stable, the page says why."""

import pytest
from pages import page


@pytest.mark.parametrize(
    ("G", "boundary", "where", "verdict"),
    [
        ("K/(s(s + 2)(s + 5))", "imaginary axis", "K = 0", "stable exactly when 0 < K < 70."),
        ("K/((z - 1)(z - 0.5))", "unit circle", "K = 0", "stable exactly when 0 < K < 0.5."),
        ("(K - 1)/(s(s + 1))", "imaginary axis", "K = 1", "stable exactly when K > 1."),
        ("K s/(s(s + 1))", "imaginary axis", "K > -1", "No value of the parameters makes the closed loop"),
    ],
)
def test_a_pole_that_stays_on_the_boundary(G, boundary, where, verdict):
    text = page(f"nyquist, G: {G}")
    assert f"leaves out poles on the {boundary}. For {where} such a pole of the open loop stays" in text
    assert verdict in text
    assert "since Z is not 0" not in text


@pytest.mark.parametrize(("G", "assume"), [("K/(s + 1)^3", ""), ("K/(s(s + 1)(s + 2))", "K > 0")])
def test_nothing_is_said_where_the_count_decides(G, assume):
    text = page(f"nyquist, G: {G}", assume=assume)
    assert "stable exactly when" in text
    assert "leaves out poles" not in text


@pytest.mark.parametrize("G", ["s/(s(s + 1))", "(z - 1)/((z - 1)(z + 0.5)(z - 0.5))/4", "K/(s^2(s + 1))"])
def test_a_pole_that_cancels_on_the_boundary(G):
    text = page(f"nyquist, G: {G}")
    assert "Although Z = 0, a pole on the boundary cancels in L and stays in the closed loop" in text
    assert "since Z is not 0" not in text


def test_an_asked_list_that_is_empty_is_still_answered():
    assert "The crossings of the real axis: none." in page("nyquist, G: 1/(s + 1), ask: [crossings]")
