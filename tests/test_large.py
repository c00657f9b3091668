"""The shorter ways that large and rational matrices take give what the long way gives."""

import pytest

from exactctl._algebra import linear
from exactctl._kernel.evaluate import Evaluator
from exactctl._syntax.maths import parse

A = "[1 2 0 -1 3; 0 1 4 2 -2; 3 -1 1 0 1; 2 2 -3 1 0; 1 0 1 -2 2]"
PRIME = linear._PRIME


def value(text):
    return Evaluator()(parse(text))


@pytest.mark.parametrize(
    "change",
    [
        "[1; 2; 0; -1; 3] * [a b 0 a 1]",
        "[a; b; 0; a; 1] * [1 2 0 -1 3]",
        "diag(a, b, 0, 0, 0)",
        "diag(a*b, 0, 0, 0, 0)",
        "diag(1/a, 0, 0, 0, 0)",
    ],
)
def test_characteristic_polynomial_with_gains(change):
    M = value(f"{A} + {change}")
    assert linear.characteristic(M) == linear.resolvent(M)[0]


def test_rank_that_the_prime_hides():
    M = value(f"[{PRIME} 0 1; 0 1/{PRIME} 0]")
    assert (linear.rank(M), linear.pivots(M)) == (2, (0, 1))
