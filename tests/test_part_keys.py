"""The keys that shape a question: ask, text, hide, units, hint, note, bonus, parts, rubric and draw."""

import json

import jsonschema
import pytest
import yaml
from matplotlib.figure import Figure
from pages import flattened

import exactctl
from exactctl._base.errors import Faults, InputError
from exactctl._catalog import TASKS
from exactctl._cli import main
from exactctl._cli.schema import schema_text
from exactctl._kernel.record import Homework, Level, Look
from exactctl._render.documents.problems import problem_view
from exactctl._render.documents.solution import View
from exactctl._render.documents.writing import solution
from exactctl._render.maths.latex import Latex
from exactctl._solving.run import derive_problem, solve_text
from exactctl._syntax.problems import read_problems

PLANT = "{A: [0 1; -2 -3], B: [0; 1], C: [1 0]}"
LOOP = '{G: "(s + 2)/(s(s + 3)(s + 5))"}'
QUIZ = """
versions: 1
problems:
  - vary: {g: [6]}
    given: {G: "(s + 2)/(s(s + 3)(s + 5))"}
    parts:
      - task: feedback
        controller: g
        text: The gain is {{ g }}.
        points: 5
        parts:
          - {ask: [polynomial], hint: Close the loop., points: 3}
          - {ask: [ramp_error], units: {ramp_error: rad}, note: Many forget stability.}
      - {task: routh, polynomial: ai.polynomial, ask: [stable], points: 2}
      - text: Why not more gain?
        bonus: true
        rubric: {names the noise: 2, "names $S$, and its peak": 1}
"""
HOMEWORK = QUIZ.replace("versions: 1", "").replace("vary: {g: [6]}", "values: {g: 6}")


def file_of(given, *parts):
    return f"problems:\n  - given: {given}\n    parts:\n" + "".join(f"      - {part}\n" for part in parts)


def page(text, detail="full"):
    return flattened(solve_text(text, "test"), detail=detail)


def marks(problem, work):
    parts = exactctl.check(work + "\n", problem=problem).submissions[0]["parts"]
    return [(part["score"], part["points"]) for part in parts]


def example(task, **more):
    keys = "".join(f"        {key}: {value}\n" for key, value in (TASKS[task].example | more).items())
    spec = read_problems(f"problems:\n  - parts:\n      - task: {task}\n{keys}", "test", Faults())
    return derive_problem(spec.problems[0], Faults())


@pytest.mark.parametrize("task", [name for name, task in TASKS.items() if not task.has_lines])
def test_each_answer_can_be_asked_alone(task):
    for name, source in example(task).parts[0].answers.items():
        problem = example(task, ask=f"[{name}]")
        shown = [step for step in problem.parts[0].steps if step.level < Level.HIDDEN]
        set_off = [step for step in shown if step.look & (Look.BOX | Look.VERDICT)]
        assert set_off and any(step.marks for step in shown), name
        assert all(step.name in ("", source) for step in set_off), name
        assert solution(Homework([problem]), "text", "answers").count("(a)") == 1


def test_the_working_stops_at_what_is_asked():
    text = file_of(LOOP, "{task: feedback, controller: 6, ask: [polynomial]}")
    shown = page(text)
    assert "Find the closed-loop characteristic polynomial for" in shown and "s^3 + 8s^2 + 21s + 12" in shown
    assert not any(word in shown for word in ("Routh", "stab", "sensitivit", "ramp"))
    assert solve_text(text, "test").parts()[0].answer_values()["ramp_error"] * 4 == 5


def test_a_later_part_does_not_refer_to_working_that_was_left_out():
    first, second = (f"{{task: feedback, controller: 6, ask: [{x}]}}" for x in ("polynomial", "step_error"))
    assert "Routh's table" in page(file_of(LOOP, first, second)).partition("(b)")[2]


@pytest.mark.parametrize(
    ("given", "part", "right", "wrong"),
    [
        (
            LOOP,
            "feedback, controller: 6, ask: [polynomial]",
            "p(s) = s^3 + 8s^2 + 21s + 12",
            "p(s) = s^3 + 1",
        ),
        (LOOP, "transfer-function, ask: [zeros]", "zeros = -2", "poles = 0, -3, -5"),
        (PLANT, "controllability, ask: [matrix]", "Wc = [0 1; 1 -3]", "Wc = [0 1; 1 3]"),
        (
            PLANT,
            "controllability, ask: [controllable]",
            "det Wc = -1\nIt is controllable.",
            "It is not controllable.",
        ),
        (PLANT, "charpoly, ask: [eigenvalues]", "eigenvalues = -1, -2", "eigenvalues = 1, 2"),
    ],
)
def test_the_asked_answer_earns_all_the_marks(given, part, right, wrong):
    problem = file_of(given, f"{{task: {part}, points: 4}}")
    assert marks(problem, right) == [(4, 4)]
    assert marks(problem, wrong)[0][0] <= 2


@pytest.mark.parametrize(
    ("part", "said"),
    [
        ("place, poles: [-4, -5]", "The wanted poles are -4, -5."),
        ("observer, polynomial: s^2 + 9s + 20", "polynomial is s^2 + 9s + 20."),
        ("response, u: ramp", "starts from rest. The input is a unit ramp."),
        ("gramian, horizon: 3, of: observability", "The horizon is 3. The Gramian is that of observability."),
        ("canonical-form, form: modal", "Use the modal form."),
        ("stability, time: discrete", "Time is discrete."),
        ("discretize, h: 1, method: tustin", "Tustin"),
        ("lyapunov", "Take Q = I."),
    ],
)
def test_own_words_keep_the_data(part, said):
    assert said in page(file_of(PLANT, f"{{task: {part}, text: Work it out.}}"), "questions")


@pytest.mark.parametrize("words", ["", ", text: Design it."])
def test_hidden_data_is_in_the_solution_alone(words):
    text = file_of(PLANT, f"{{task: place, poles: [-41, -5], hide: [poles, A]{words}}}")
    sheet = page(text, "questions")
    assert "B =" in sheet and "41" not in sheet and "A =" not in sheet
    assert "The question leaves out" in page(text)


def test_a_calculation_takes_the_keys():
    part = '{task: calculate, lines: "d = det(A)", hide: [A], text: Find d., hint: Expand., units: {d: kg}}'
    text = file_of("{A: [0 1; -2 -3]}", part)
    assert page(text, "questions").endswith("Find d. Hint. Expand.")
    assert "The question leaves out" in page(text) and "2 kg" in page(text)


def test_a_unit_follows_an_answer_that_has_no_display():
    assert "The zeros: -2 rad/s." in page(file_of(LOOP, "{task: transfer-function, units: {zeros: rad/s}}"))


def test_paper_and_key(tmp_path):
    (tmp_path / "quiz.yaml").write_text(QUIZ)
    assert main(["exam", str(tmp_path / "quiz.yaml"), "-o", str(tmp_path), "--format", "markdown"]) == 0
    paper, key = ((tmp_path / f"{name}-1.md").read_text("utf-8") for name in ("paper", "key"))
    assert paper.index("The gain is 6.") < paper.index("**(i)** *(3 points)*") < paper.index("**(ii)** *(2")
    assert "**Hint.** Close the loop." in paper and "Many forget" not in paper and "noise" not in paper
    assert "(7 points)" in paper and "| Bonus |  | 3 |" in paper
    assert "**Note.** Many forget" in key and r"\text{rad}" in key and "| names the noise | 2 |" in key


@pytest.mark.parametrize("heads", [("(a)(i)", "(a)(ii) "), ("(a)", "(ii) "), ("## 1(a)(i)", "a) ii)\n")])
def test_inner_parts_are_marked_under_their_headings(heads):
    work = f"{heads[0]} \np(s) = s^3 + 8s^2 + 21s + 12\n{heads[1]}e_ramp = 5/4"
    assert marks(HOMEWORK, work) == [(3, 3), (2, 2), (0, 2), (0, 3)]


def test_a_bonus_is_outside_the_total():
    problem = file_of(
        PLANT, *(f"{{task: charpoly, ask: [polynomial], points: 2, bonus: {x}}}" for x in ("no", "yes"))
    )
    work = "(a)\nchi = s^2 + 3s + 2\n(b)\nchi = s^2 + 3s + 2\n"
    assert "Score 4 of 2." in exactctl.check(work, problem=problem).text()


def test_the_json_and_the_schema_have_the_keys():
    first, second, _, own = json.loads(exactctl.solve_file(HOMEWORK).json())["problems"][0]["parts"]
    assert (first["label"], first["stem"], first["ask"]) == ("ai", "The gain is 6.", ["polynomial"])
    assert second["units"] == {"ramp_error": "rad"} and own["bonus"] and own["points"] == 3
    schema = json.loads(schema_text())
    jsonschema.validate(yaml.safe_load(QUIZ), schema)
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(yaml.safe_load(QUIZ.replace("hint:", "hnit:")), schema)


@pytest.mark.parametrize(("draw", "curves"), [("poles", (True, [])), ("blank poles", (False, [True]))])
def test_a_figure_goes_in_the_question(draw, curves):
    def has_curves(blocks):
        for figure in (x for x in blocks if x.kind == "figure"):
            figure.draw(axes := Figure().add_subplot())
            yield bool(axes.lines)

    problem = solve_text(file_of(PLANT, f"{{task: place, poles: [-4, -5], draw: {draw}}}"), "test").problems[
        0
    ]
    part = problem_view(problem, 1, View(Latex(), Level.FULL, figures=True, can_draw=True)).parts[0]
    assert (*has_curves(part.question), list(has_curves(part.solution))) == curves


@pytest.mark.parametrize(
    ("part", "said"),
    [
        ("{task: charpoly, ask: [K]}", "no answer 'K'; it has polynomial"),
        ("{task: charpoly, units: {K: m}}", "no answer 'K'"),
        ("{task: lqr, Q: I, R: 1, ask: [cost]}", "these data give no 'cost'"),
        ("{task: charpoly, hide: [poles]}", "no data 'poles'"),
        ("{task: place, poles: [-1, -2], draw: bode}", "it can draw poles"),
        ("{task: place, poles: [-1, -p], draw: poles}", "give p one"),
        ("{text: Why?, points: 3, rubric: {noise: 2}}", "adds up to 2"),
        ("{text: Why?, rubric: [1, 2]}", "words and points"),
        ("{points: 3, parts: [{task: charpoly, points: 4}]}", "4 points in all, not 3"),
        ("{parts: [{parts: [{task: charpoly}]}]}", "two levels"),
    ],
)
def test_faults(part, said):
    with pytest.raises(InputError, match=said):
        solve_text(file_of(PLANT, part), "test")


def test_a_sheet_cites_an_answer_without_a_symbol_by_its_formula():
    parts = "[{task: place, poles: [-1, -2]}, {task: expm, A: a.closed_loop}]"
    solved = exactctl.solve_file(f"problems:\n  - given: {{A: [1 2; 3 0], B: [1; 0]}}\n    parts: {parts}\n")
    sheet = " ".join(solved.text(detail="questions").split())
    assert "A - BK in place of A" in sheet and "closed_loop" not in sheet
