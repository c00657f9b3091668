"""A random G or M has the structure asked for, as plain SymPy finds it."""

import pytest
import sympy as sp
import yaml
from sympy.parsing.sympy_parser import (
    convert_xor,
    implicit_multiplication,
    parse_expr,
    standard_transformations,
)

import exactctl
from exactctl._exams.examfile import read_exam

s, z = sp.symbols("s z")


def file_with(recipe, task="charpoly", given=""):
    return f"problems:\n  - random: {recipe}\n    given: {{{given}}}\n    parts: [{{task: {task}}}]\n"


def drawn(recipe):
    problem = read_exam(file_with(recipe), "exam.yaml", 1, 0).problems[0]
    return [text for index in range(8) for text in problem.draw(index).given.values()]


def poles_and_zeros(text, x):
    rules = (*standard_transformations, implicit_multiplication, convert_xor)
    G = sp.nsimplify(parse_expr(text, {"s": s, "z": z}, rules), rational=True)
    above, below = sp.fraction(sp.cancel(G))
    return sp.roots(below, x, multiple=True), sp.roots(above, x, multiple=True)


def test_a_transfer_function_has_the_poles_and_zeros_asked_for():
    for text in drawn("{G: {poles: 5, zeros: 2, integrators: 1, pairs: 1, unstable: 1}}"):
        poles, zeros = poles_and_zeros(text, s)
        assert sorted(sp.sign(sp.re(p)) for p in poles) == [-1, -1, -1, 0, 1]
        assert sum(not p.is_real for p in poles) == len(zeros) == 2
        assert all(sp.re(x).is_integer and sp.im(x).is_integer for x in poles + zeros)


def test_in_discrete_time_its_poles_lie_by_the_unit_circle():
    for text in drawn("{G: {poles: 5, integrators: 1, pairs: 1, unstable: 1, time: discrete}}"):
        poles, _ = poles_and_zeros(text, z)
        assert sorted(sp.sign(abs(p) - 1) for p in poles) == [-1, -1, -1, 0, 1]


@pytest.mark.parametrize(
    ("keys", "shape", "rank"),
    [
        ("rows: 3, columns: 4, rank: 2", (3, 4), 2),
        ("rows: 3, columns: 2, singular_values: integer", (3, 2), 2),
        ("rows: 2, columns: 2, rank: 1, singular_values: integer", (2, 2), 1),
    ],
)
def test_a_matrix_has_its_shape_and_rank(keys, shape, rank):
    for text in drawn(f"{{M: {{{keys}}}}}"):
        M = sp.Matrix([list(map(int, row.split())) for row in text.strip("[]").split(";")])
        assert (M.shape, M.rank()) == (shape, rank)
        if "singular_values" in keys:
            assert all(x.is_integer for x in M.singular_values())


@pytest.mark.parametrize(
    ("recipe", "task"), [("G", "bode"), ("M", "subspaces"), ("{G: {size: 2, poles: 1}}", "rga")]
)
def test_versions_differ_and_are_solved(recipe, task):
    first, second = exactctl.exam(file_with(recipe, task), versions=2).versions
    assert len({str(yaml.safe_load(x)["problems"][0]["given"]) for x in (first, second)}) == 2
    assert "NumPy confirms" in " ".join(exactctl.solve_file(first).text().split())


@pytest.mark.parametrize(
    ("recipe", "given", "message"),
    [
        ("{G: {poles: 2, pairs: 1, integrators: 1}}", "", "are 3 poles, but G has 2"),
        ("{G: {zeros: 3}}", "", "from 0 to the limit of 2"),
        ("{M: {rank: 4}}", "", "from 1 to the limit of 3"),
        ("{G: {}, states: 2}", "", "its keys go inside G"),
        ("G", "G: 1/s", "cannot also be given"),
    ],
)
def test_what_cannot_be_drawn_is_refused(recipe, given, message):
    with pytest.raises(exactctl.InputError, match=message):
        exactctl.exam(file_with(recipe, given=given))
