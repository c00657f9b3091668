"""A page states each reason that its conclusion rests on."""

from pages import page


def test_svd_says_why_it_takes_this_product():
    reason = "(the other order of the factors would give a larger matrix), and its unit"
    assert f"of M' M {reason}" in page("svd, M: [1 0; 1 1; 0 1]")
    assert f"of M M' {reason}" in page("svd, M: [1 1 0; 0 1 1]")
    assert "of M' M, and its unit" in page("svd, M: [2 2; -1 1]")


def test_positive_factors_lead_to_the_sign_of_the_terms():
    ode = "x1' = 0.5x2, x2' = x1/(2 + x2^2)"
    text = page(f'lyapunov-function, ode: "{ode}", V: x1^2 + x2^2, time: discrete')
    assert "is positive, so no term is positive. The terms vanish together" in text
