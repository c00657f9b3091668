"""A coefficient stands where a person would write it."""

import pytest
from pages import flattened, page, solved


@pytest.mark.parametrize(
    ("inner", "line"),
    [
        ("G1*e - 2y", "(1 + G2 (2 + G1 H)) y"),
        ("G1*e - 0.4y", "(1 + G2 (0.4 + G1 H)) y"),
        ("0.5G1*e - y", "(1 + G2 (1 + 0.5G1 H)) y"),
        ("4G1*e - 2y", "(1 + 2G2 (1 + 2G1 H)) y"),
    ],
)
def test_only_a_common_factor_is_taken_out_of_a_sum_of_blocks(inner, line):
    assert line in page(f"blocks, signals: 'e = r - H*y, v = {inner}, y = G2*v', inputs: r, outputs: y")


@pytest.mark.parametrize(
    ("M", "label"), [("[1 2; 3 a]", r"\frac{1}{a - 6} r_2"), ("[101 2; 303 1]", r"r_1 - \frac{2}{101} r_2")]
)
def test_a_row_does_not_seem_to_be_in_the_denominator_of_its_multiplier(M, label):
    assert label in flattened(solved(f"subspaces, M: {M}"), "latex")
