"""A page takes short cuts for whole numbers, and writes a value once. Neither may change what it says."""

import pytest

from exactctl._base.errors import Rejected
from exactctl._base.terms import term
from exactctl._kernel.evaluate import Evaluator
from exactctl._render.maths.notation import Notation
from exactctl._render.maths.text import Text
from exactctl._syntax.maths import parse
from exactctl._values.present import Presenter


def value(typed):
    return Evaluator()(parse(typed))


@pytest.mark.parametrize(
    ("typed", "decimal", "is_rounded"),
    [
        ("[9999999999 1; 2 3]", False, False),
        ("[-12345678901 1; 2 3]", False, True),
        ("[123000000000000 1; 2 3]", False, False),
        ("[9999999 1; 2 3]", True, False),
        ("[12345678 1; 2 3]", True, True),
    ],
)
def test_whole_numbers_are_rounded_by_their_significant_figures(typed, decimal, is_rounded):
    assert Notation(Presenter(decimal=decimal), {}, []).rounds(value(typed)) is is_rounded


def test_a_typed_exponent_in_a_matrix_of_numbers_is_a_power_of_ten():
    assert Text()(Notation(Presenter(), {}, [])(parse("[1 2E3; -1e6 4]"))) == "[1 2·10^3; -10^6 4]"


def test_a_draft_that_one_part_only_asked_about_is_read_back_before_another_prints_it(monkeypatch):
    monkeypatch.setattr(Presenter, "number", lambda self, q: term(3))
    presenter, M = Presenter(), value("[1 2; 3 4]")
    assert not Notation(presenter, {}, []).rounds(M)
    for _ in range(2):
        with pytest.raises(Rejected):
            Notation(presenter, {}, []).value(M)
