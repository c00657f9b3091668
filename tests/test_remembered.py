"""What is remembered from one problem must not answer for another that only looks like it."""

import exactctl


def polynomial(**inputs):
    return str(exactctl.solve("charpoly", A="[sqrt(k^2)]", **inputs).answers["polynomial"])


def test_one_text_under_other_values_and_assumptions():
    assert [polynomial(values=f"k = {k}") for k in (2, 3, 2)] == ["s - 2", "s - 3", "s - 2"]
    assert [polynomial(assume=x) for x in ("k > 0", "k < 0", "k > 0")] == ["-k + s", "k + s", "-k + s"]


def test_one_polynomial_under_other_assumptions():
    found = [exactctl.solve("stability", A="[k]", assume=x).answers["stable"] for x in ("k < 0", "k > 0")]
    assert list(map(bool, found)) == [True, False]
