"""Problem files as people write and save them."""

import json
import textwrap

import pytest

from exactctl._cli import main
from exactctl._solving.run import solve_text

PLANT = "given: {A: [0 1; -2 -3], B: [0; 1], C: [1 0]}\n"
FILE = """\
title: Café
problems:
  - id: p
    given:
      A: [0 1; -2 -3]
      B: "[0; 1]"
    parts:
      - task: place
        poles: [-2, -3]
"""


def problem(body, head=""):
    return head + "problems:\n  - id: p\n" + textwrap.indent(body, "    ") + "\n"


@pytest.fixture
def answers(tmp_path, capsys):
    def run(content):
        path = tmp_path / "hw.yaml"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        status = main(["solve", str(path), "--format", "json"])
        out, err = capsys.readouterr()
        assert (status, err) == (0, "")
        return [part.get("answers") for x in json.loads(out)["problems"] for part in x["parts"]]

    return run


@pytest.mark.parametrize(
    "content",
    [
        FILE,
        *(FILE.encode(x) for x in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252")),
        FILE.replace("\n", "\r\n"),
        FILE.replace("\n", "\r"),
        FILE.replace("  ", "\t"),
        FILE.replace("    ", "\t"),
        FILE.replace(" " * 8, "\t"),
        FILE.replace(": ", ":\t"),
        FILE.replace(" ", "\u00a0"),
        FILE.replace('"[0; 1]"', "“[0; 1]”"),
        FILE.replace("-", "–").encode("cp1252"),
        FILE.replace("task: place", "Task: PLACE"),
        FILE.replace("\n", "  # note\n"),
        f"---\n{FILE}...\n",
        f"```yaml\n{FILE}```\n",
        FILE.replace("[-2, -3]", "\n          - -2\n          - -3"),
        FILE.replace("poles: [-2, -3]", "polynomial: (s+2)(s+3)"),
        FILE.replace("poles: [-2, -3]", "polynomial: [1 5 6]"),
        *(
            json.dumps(
                {
                    "problems": [
                        {
                            "given": {"A": [[0, 1], ["-2", -3]], "B": [0, 1]},
                            "parts": [{"task": "place", "poles": [-2, -3]}],
                        }
                    ]
                },
                indent=indent,
            )
            for indent in (None, 2, "\t")
        ),
    ],
    ids=lambda _: "",
)
def test_as_saved(answers, content):
    assert answers(content)[0]["K"] == [["4", "2"]]


@pytest.mark.parametrize(
    "A",
    [
        "[0 1; -2 -3];",
        "[0 -2; 1 -3]'",
        "[0 2; -4 -6]/2",
        "[0 e^{0}; -2 -3]",
        "[0 1  # first row\n    -2 -3]",
        "[\n    [0, 1],\n    [-2, -3]\n  ]",
        "\n    0 1\n    -2 -3",
        "|\n    0 1\n    -2 -3",
        ">\n    [0 1\n    -2 -3]",
        "\n    - [0, 1]\n    - [-2, -3]",
        "\n    - 0 1\n    - -2 -3",
        "\n    - - 0\n      - 1\n    - - -2\n      - -3",
        r'"[0 \frac{2}{2}; -2 -3]"',
        r'"\begin{bmatrix} 0 & 1 \\ -2 & -3 \end{bmatrix}"',
        "'[0 -2; 1 -3]'''",
    ],
)
def test_forms_of_a_value(answers, A):
    found = answers(problem(f"given:\n  A: {A}\n  B: 0 1\nparts:\n  - {{task: place, poles: [-2, -3]}}"))
    assert found[0]["closed_loop"] == [["0", "1"], ["-6", "-5"]]
    assert found[0]["K"] == [["4", "2"]]


def test_prose_needs_no_quotes():
    parts = "parts:\n  - text: Find K: the gain\n  - text: Problem #3 # hidden\n  - text: >\n      a\n      b"
    found = solve_text(problem(parts), "f").problems[0].parts
    assert [part.text for part in found] == ["Find K: the gain", "Problem #3", "a b"]


def test_anchors_and_merges(answers):
    parts = "    parts: [{task: charpoly}]\n"
    text = f"problems:\n  - given: &plant\n      A: &a 2\n{parts}  - given:\n      <<: *plant\n{parts}"
    text += f"  - given:\n      A: *a\n{parts}"
    assert [x["eigenvalues"] for x in answers(text)] == [["2"]] * 3


def test_a_pair_of_poles_in_a_yaml_list(answers):
    body = "given: {A: [0 1 0; 0 0 1; 0 0 0], B: [0 0 1]}\nparts:\n  - task: place\n    poles:\n"
    assert answers(problem(body + "      - -1 ± j\n      - -1"))[0]["K"] == [["2", "4", "3"]]


def test_a_problem_overrides_the_conventions_of_the_file(answers):
    body, head = PLANT + "parts: [{task: place, poles: [-2, -3]}]", "conventions: {feedback: positive}\n"
    assert answers(problem(body, head))[0]["K"] == [["-4", "-2"]]
    assert answers(problem("conventions: {feedback: negative}\n" + body, head))[0]["K"] == [["4", "2"]]


def test_values_of_a_part_add_to_those_of_the_problem(answers):
    body = "values: {a: 2}\ngiven: {A: a*b}\nparts: [{task: charpoly}, {task: charpoly, values: {b: 1/4}}]"
    assert [x["eigenvalues"] for x in answers(problem(body))] == [["2*b"], ["1/2"]]


@pytest.mark.parametrize(("assume", "expected"), [("", "Ne(k, 0)"), ("assume: [k > m, m >= 0]\n", True)])
def test_assume_settles_a_condition(answers, assume, expected):
    body = assume + "given: {A: 1, B: k}\nparts: [{task: controllability}]"
    assert answers(problem(body))[0]["controllable"] == expected


def test_values_that_suit_only_the_givens_a_part_uses(answers):
    body = "assume: [k >= 0]\ngiven: {A: k, C: [1/k]}\nparts: [{task: charpoly, values: {k: 0}}]"
    assert answers(problem(body))[0]["eigenvalues"] == ["0"]


def test_references_and_system(answers):
    parts = [
        "{task: canonical-form, form: observable}",
        "{task: place, poles: [-4, -5]}",
        "{task: charpoly, A: A - B*b.K}",
        "{task: controllability, system: a}",
    ]
    found = answers(problem(PLANT + f"parts: [{', '.join(parts)}]"))
    assert sorted(found[2]["eigenvalues"]) == ["-4", "-5"]
    assert found[3]["matrix"] == [["1", "0"], ["0", "1"]]


@pytest.mark.parametrize(
    ("formula", "Q"), [("C'*C", "diag(1, 0)"), ("C'C", "diag(1, 0)"), ("2I", "[2 0; 0 2]")]
)
def test_whole_matrix_formulas(answers, formula, Q):
    parts = ", ".join(f"{{task: riccati, Q: {x}, R: 1}}" for x in (formula, Q))
    first, second = answers(problem(f"given: {{A: [0 1; 0 0], B: [0; 1], C: [1 0]}}\nparts: [{parts}]"))
    assert first["P"] == second["P"]


def test_a_part_remakes_each_matrix_of_the_model_from_the_given_ones(answers):
    parts = [
        "{task: place, poles: [-4, -5]}",
        "{task: tracking}",
        "{task: transfer-function, A: A - B*a.K, B: B*b.N}",
        "{task: transfer-function, A: A', B: C', C: B'}",
        "{task: transfer-function, A: A - B*a.K, B: [0; 2]}",
    ]
    closed, dual, doubled = answers(problem(PLANT + f"parts: [{', '.join(parts)}]"))[2:]
    assert (sorted(closed["poles"]), closed["dc_gain"]) == (["-4", "-5"], "1")
    assert (sorted(dual["poles"]), dual["zeros"], dual["dc_gain"]) == (["-1", "-2"], [], "1/2")
    assert doubled["dc_gain"] == "1/19"


def test_a_part_may_give_an_earlier_model_fewer_outputs(answers):
    given = "given: {A: [0 1; 0 0], B: [0; 1], C: eye(2)}\n"
    parts = "[{task: discretize, h: 1}, {task: transfer-function, system: a, C: [1 0]}]"
    assert answers(problem(f"{given}parts: {parts}"))[1]["zeros"] == ["-1"]


def test_given_may_name_a_matrix_for_a_formula(answers):
    assert answers(problem("given: {A: 2M, M: [3]}\nparts: [{task: charpoly}]"))[0]["eigenvalues"] == ["6"]


@pytest.mark.parametrize("name", ["C", "R", "I", "E", "lambda", "e", "i"])
def test_any_name_can_be_a_parameter(answers, name):
    body = f"values: {{{name}: 4}}\ngiven: {{A: [1/{name}], C: 7, R: 9}}\nparts: [{{task: charpoly}}]"
    assert answers(problem(body))[0]["eigenvalues"] == ["1/4"]


def test_a_key_is_a_parameter_inside_brackets(answers):
    assert answers(problem("given: {A: [C], C: 7}\nparts: [{task: charpoly}]"))[0]["eigenvalues"] == ["C"]
