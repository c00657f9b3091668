"""An author's own calculation: its values, its claims, its page, its JSON and its marks."""

import json

import pytest
import sympy as sp
from pages import flattened

import exactctl
from exactctl._base.errors import InputError
from exactctl._kernel.verify import verify
from exactctl._render.documents.writing import solution
from exactctl._solving.run import solve_text

s, z, t, k = sp.symbols("s z t k")


def file(lines, given="{}", more="", later=""):
    rows = "".join(f"          {line}\n" for line in lines.split(" // "))
    part = f"      - task: calculate\n        lines: |\n{rows}" + (f"        {more}\n" if more else "")
    return f"problems:\n  - given: {given}\n    parts:\n{part}{later}"


def solved(*args, **keys):
    return solve_text(file(*args, **keys), "own.yaml")


def saved(*args, **keys):
    return json.loads(solution(solved(*args, **keys), "json", "full"))


def first(data):
    return data["problems"][0]["parts"][0]


def verdicts(data):
    return [x.verdict for x in verify(json.dumps(data), "own.json")]


def page(*args, **keys):
    return flattened(solved(*args, **keys))


def score_of(work, problem):
    return exactctl.check(work, problem=problem).submissions[0]["parts"][0]["score"]


def numbers(answer):
    flat = sp.flatten([answer])
    return [complex(sp.sympify(x).subs({s: 3, z: 3, t: 1, k: 2})) for x in flat]


@pytest.mark.parametrize(
    ("lines", "wanted"),
    [
        ("y = (1 - sin(30°))/(1 + sin(30°))", ["1/3"]),
        ("y = 40 dB + 50%", ["100.5"]),
        ("G(s) = 8/(s(s + 1)(s + 2)) // y = db(G(2j))", ["10*log(0.4, 10)"]),
        ("X = [1 2; 3 4] // y = X(:, 2).*X(end, 1)", [6, 12]),
        (r"X = [1 2; 3 4] // y = X\[1; 1]", [-1, 1]),
        (r"y = \begin{bmatrix} 1 & 2 \\ 0 & 1 \end{bmatrix}^{-1}", [1, -2, 0, 1]),
        ("y = np.linalg.det([1 2; 3 4])", [-2]),
        ("y = svd([4 0; 3 -5])", ["2*sqrt(10)", "sqrt(10)"]),
        ("y = pinv([1 2; 2 4])", ["1/25", "2/25", "2/25", "4/25"]),
        ("A = [0 1; -2 -3] // y = [1 0] (sI - A)^-1 [0; 1]", ["1/((s + 1)*(s + 2))"]),
        (
            "y = ilaplace((s + 3)/((s + 1)^2 (s^2 + 4)))",
            ["(9/25 + 2*t/5)*exp(-t) - 9*cos(2*t)/25 - sin(2*t)/50"],
        ),
        ("y = laplace(t exp(-2t) + 3 sin(2t))", ["1/(s + 2)**2 + 6/(s**2 + 4)"]),
        ("y = iztrans(z/((z - 1)(z - 0.5)))", ["2 - 2/2**k"]),
        ("y = c2d(1/(s + 1), 1)", ["(1 - exp(-1))/(z - exp(-1))"]),
        ("y = int(t exp(-2t), t, 0, inf)", ["1/4"]),
        ("y = place([0 1; 0 0], [0; 1], [-1, -2])", [2, 3]),
        ("y = lqr([0 1; 0 0], [0; 1], eye(2), 1)", [1, "sqrt(3)"]),
        ("y = dlyap([0.5 0; 0 0], eye(2))", ["4/3", 0, 0, 1]),
        ("solve y^4 - y^2 = 12 for y", [-2, 2]),
        ("solve y^2 = 4 for y // assume y < 0", [-2]),
        ("solve 2x + y = 1, x - y = 5 for x, y", [-3]),
        ("solve s^2 + (1 + y)s + c = (s + 2)^2 for y, c", [3]),
        ("assume w > 0 // solve 1 + y/(jw (jw + 1)(jw + 2)) = 0 for y, w", [6]),
        ("assume y > 0 // solve atan(y) + atan(y/2) = 90° for y", ["sqrt(2)"]),
        ("solve 20 log10(y) = 6 for y", ["10**0.3"]),
        ("I = 2 // x(0) = 3 // y = I x(0) + x0", [9]),
        ("solve 0.8^y = 0.02 for y", ["log(0.02)/log(0.8)"]),
        (
            "assume 0 < y < 1 // solve exp(-pi y/sqrt(1 - y^2)) = 10% for y",
            ["log(10)/sqrt(pi**2 + log(10)**2)"],
        ),
        ("p = s^2 + g // solve p(1) = 5 for g // y = p(2)", [8]),
    ],
)
def test_a_value_is_right_and_verifies(lines, wanted):
    data = saved(lines)
    part = first(data)
    assert part["status"] == "solved", part["message"]
    named = {sp.Symbol(name): sp.Float(digits) for name, digits in part.get("where", {}).items()}
    found = [sp.sympify(x).subs(named) for x in sp.flatten([part["answers"]["y"]])]
    assert numbers(found) == pytest.approx(numbers(wanted))
    assert "y" in part["checks"]["numpy"]
    assert verdicts(data) == ["verified"]


@pytest.mark.parametrize(
    ("lines", "reason"),
    [
        ("x = 2 // x^2 = 5", "line 2, x^2 = 5: this is false: the left side is 4, and the right side 5"),
        ("sqrt(a^2) = a", "false at a = -1"),
        ("a^2 - 20a + 100 > 0", "false at a = 10"),
        ("1 < 2 < 1", "the left side is 2"),
        ("pi ≈ 3.15", "false"),
        ("eig([0 1; -2 -3]) = [-1, -3]", "false"),
        ("span([1; 1]) = null([1 1])", "false"),
        ("let X, Y: n x n // XY = YX", "line 2, XY = YX: this is false for X = ["),
        ("solve x^2 = -1 for x", "no real solution"),
        ("assume x > 3 // solve x^2 = 1 for x", "none of the real solutions meets what is assumed"),
        ("solve atan(w) + atan(w/2) = 270° for w", "line 1"),
        ("solve x^2 + b x + 1 = 0 for x", "depends on the parameters"),
        ("y = a t // plot y", "only a function of one variable"),
    ],
)
def test_a_false_line_fails_its_part(lines, reason):
    (part,) = solved(lines).parts()
    assert part.status == "failed" and reason in part.message


@pytest.mark.parametrize(
    "lines",
    [
        "assume a > 0 // sqrt(a^2) = a",
        "pi ≈ 3.14",
        "eig([0 1; -2 -3]) = [-2, -1]",
        "span([2; -2]) = null([1 1])",
        "[2 1; 1 2] > 0",
        "let X, Y: n x n // assume XY = YX // (X + Y)^2 = X^2 + 2XY + Y^2",
    ],
)
def test_a_true_claim_is_proved(lines):
    assert verdicts(saved(lines)) == ["verified"]


@pytest.mark.parametrize(
    ("lines", "more", "message"),
    [
        ("x = 1 // y = [1 2] [3 4]", "", "own.yaml:7:11: in 'y = [1 2] [3 4]'"),
        ("y = sqr(2)", "", "sqrt"),
        ("So we get y = 2", "", "mixes words and a relation"),
        ("y = f(2)", "", "no function"),
        ("2 + 2", "", "give this a name"),
        ("y = y + 1", "", "stands on both sides"),
        ("solve x = 1", "", "name the unknowns"),
        ("solve x = 1 for w", "", "do not hold w"),
        ("assume a > 0 // a = -1", "", "contradicts"),
        ("y = b.K", "", "earlier part"),
        ("Only words.", "", "define nothing and claim nothing"),
        ("gain = 1", "ask: [gian]", "gain"),
        ("gain = 1", "units: {m: dB}", "no name 'm'"),
    ],
)
def test_bad_lines_are_bad_input(lines, more, message):
    with pytest.raises(InputError) as error:
        solved(lines, more=more)
    assert message in str(error.value)


def test_a_given_that_no_line_uses_is_an_error():
    with pytest.raises(InputError, match="unused"):
        solved("y = 2 used", given="{used: 1, unused: 2}")


def test_the_page_shows_formula_numbers_and_result():
    text = page("Start at $w = 2$. // v = G(2j) // m = db(v)", "{G: 4/(s + 2)}", "units: {m: dB}")
    assert "Start at w = 2." in text
    assert "v = G(2j) = 4/(2j + 2) = 1 - j" in text
    assert "3.01 dB" in text


def test_functions_are_worked_as_their_tasks_work_them():
    assert "By Ackermann's formula" in page("K = place(A, B, [-1, -2])", "{A: [0 1; 0 0], B: [0; 1]}")
    assert "= 1/s - 1/(s + 2)" in page("y = ilaplace(2/(s(s + 2)))")
    assert "x_1 = -2x_2, with x_2 free" in page("N = null([1 2; 2 4])")
    assert "(s + 1)(s + 2)" in page("p = factor(s^2 + 3s + 2)")


def test_a_later_part_takes_an_answer_and_the_values():
    later = "      - {task: calculate, values: {c: 3}, lines: y = c a.x}\n      - {task: charpoly, A: b.y}\n"
    parts = saved("x = [1 0; 0 2] // w = 5", later=later)["problems"][0]["parts"]
    assert parts[1]["given"].keys() == {"c", "x"}
    assert sorted(parts[2]["answers"]["eigenvalues"]) == ["3", "6"]


@pytest.mark.parametrize(
    ("claim", "truth", "why"),
    [
        ("det(A) = 0", True, "is true: det(A) = 0"),
        ("trace(A) > 5", False, "The left side is 5, and the right side is 5"),
        ("det(A + c I) > 0", False, "At c = -1 the left side is -4"),
    ],
)
def test_true_or_false(claim, truth, why):
    result = exactctl.solve("true-false", A="[1 2; 2 4]", claim=claim)
    assert bool(result.answers["truth"]) is truth
    assert why in " ".join(result.text().split())


def test_python_names_its_own_givens():
    result = exactctl.solve("calculate", lines="y = X v", X=[[1, 2], [3, 4]], v="[1; 1]")
    assert result.answers["y"] == sp.Matrix([3, 7])


@pytest.mark.parametrize(
    ("lines", "index", "formulas"),
    [
        ("x = 2 // y = x + 1", 1, ["@x + 2"]),
        ("x = 2 // x > 1", 1, ["@x > 2"]),
        ("assume x > 0 // solve x^2 = 4 for x", 0, ["Eq(x**2, 4)"]),
        ("x = 2 // y = x + 1", 0, ["@y - 1"]),
    ],
)
def test_verify_holds_the_answers_to_the_saved_lines(lines, index, formulas):
    data = saved(lines)
    first(data)["lines"][index]["formulas"] = formulas
    assert verdicts(data) == ["rejected"]


def test_verify_needs_the_hypotheses_of_a_general_step():
    data = saved("let X, Y: n x n // assume XY = YX // X^2 Y = Y X^2")
    first(data)["lines"] = [x for x in first(data)["lines"] if x.get("step") != "assume"]
    assert verdicts(data) == ["rejected"]


def test_what_is_asked_has_half_of_the_marks():
    (part,) = solved("M = A^-1 // x = M [1; 1] // unasked = 2 x", "{A: [1 2; 3 4]}", "ask: [x]").parts()
    marks = {step.name: step.marks for step in part.steps}
    assert 2 * marks["x"] >= sum(step.marks for step in part.steps) and marks["unasked"] == 0


@pytest.mark.parametrize(
    ("lines", "work", "full"),
    [
        ("M = A^2 // x = M [1; 1]", "N = A^2 = [7 10; 15 22]\nv = N [1; 1] = [17; 37]", True),
        ("M = A^2 // x = M [1; 1]", "M = [1 4; 9 16]\nx = M [1; 1] = [5; 25]", False),
        ("p = s^2 + g // solve p(1) = 5 for g", "p = s^2 + g\n1 + g = 5\ng = 4", True),
        ("p = s^2 + g // solve p(1) = 5 for g", "gain = 4", True),
        ("p = s^2 + g // solve p(1) = 5 for g", "g = 6", False),
        ("solve x^2 = 9 for x", "x = 3, -3", True),
        ("Z = null([1 2; 2 4])", "Z = [-4; 2]", True),
        ("Z = null([1 2; 2 4])", "Z = [1; 2]", False),
        ("A^2 - 5A = 2I", "A^2 - 5A = [2 0; 0 2] = 2I", True),
    ],
)
def test_check_marks_by_value(lines, work, full):
    assert (score_of(work, file(lines, "{A: [1 2; 3 4]}", "points: 4")) == 4) is full


@pytest.mark.parametrize(("work", "score"), [("False.\n", 1), ("The claim is true.\n", 0)])
def test_check_marks_a_typed_verdict(work, score):
    problem = (
        "problems:\n  - given: {A: [1 2; 3 4]}\n    parts:\n      - {task: true-false, claim: det(A) = 0}\n"
    )
    assert score_of(work, problem) == score


def test_python_takes_a_list_of_the_names_asked():
    assert exactctl.solve("calculate", lines="a = 2\nb = 3a", ask=["a", "b"]).answers == {"a": 2, "b": 6}
