"""NumPy agrees with each right result, and there is a wrong one that it refutes."""

import corpus
import pytest
from spoiling import answered_parts, spoiled, wrong_answers

from exactctl._base.errors import Rejected
from exactctl._base.terms import call
from exactctl._catalog import TASKS
from exactctl._kernel.check import assumptions
from exactctl._kernel.evaluate import Evaluator
from exactctl._kernel.floats.answers import confirmed
from exactctl._kernel.floats.operations import CHECKS, cross_check
from exactctl._kernel.goals import goal_of
from exactctl._kernel.record import CONCLUSION
from exactctl._kernel.samples import samples
from exactctl._solving.run import solve_text
from exactctl._syntax import source

# The operands of each operator that has a check in floats.
M, COLUMN, ROW, CUBIC = "[[0, 1], [-2, -3]]", "[[0], [1]]", "[[3, 1]]", "s**3 + 2*s**2 - 3*s + 5"
G, TALL = "(s + 3)/(s**2 + s + 2)", "[[1, 2], [3, 4], [5, 7]]"
OF_A_NUMBER = """
    abs acos asin atan ceil cos cosh cot csc db deg floor log log10 log2 rad reciprocal sec sign sin sinh sqrt
    tan tanh""".split()
OF_A_MATRIX = "adj bars det dim exp frobenius inv norm poly svd total trace typed_diag".split()
OPERANDS = {
    **dict.fromkeys(OF_A_NUMBER, "2/3"),
    **dict.fromkeys(OF_A_MATRIX, M),
    **dict.fromkeys("arg conj im re".split(), "2 + 3*sqrt(-1)"),
    **dict.fromkeys("atan2 div least max min ones range".split(), "2, 5"),
    **dict.fromkeys("add kron mldivide mul right_quotient rowops times".split(), f"{M}, [[1, 2], [3, 5]]"),
    **dict.fromkeys("pow power rdivide".split(), f"{M}, 3"),
    **dict.fromkeys("rank rref span".split(), "[[1, 2, 3], [2, 4, 6], [1, 0, 1]]"),
    **dict.fromkeys("care dare dlqr lqr".split(), "2, 3, 1, 2"),
    **dict.fromkeys("boundary_roots half_plane monic stable unstable_roots".split(), f"2*({CUBIC}), s"),
    **dict.fromkeys("charpoly resolvent_adjugate".split(), f"{M}, s"),
    **dict.fromkeys("cleared denominators diff lowest_terms partial".split(), f"{G}, s"),
    **dict.fromkeys("imaginary_response real_response squared_gain".split(), f"{G}, s, x"),
    **dict.fromkeys("limit ratio_at subs".split(), f"{G}, s, 2"),
    **dict.fromkeys("chain_ends companion".split(), f"[{CUBIC}, s + 2], s, 0"),
    **dict.fromkeys("conv tf".split(), "[1, 2], [1, 3, 5]"),
    **dict.fromkeys("negatives sign_changes".split(), "[1, -2, -3, 4, -1]"),
    **dict.fromkeys("lcm quotient".split(), "s**2 + 3*s + 2, s**2 - 1, s"),
    **dict.fromkeys("eig pinv".split(), M),
    **dict.fromkeys("lyap dlyap".split(), "[[-1/2, 1], [0, -1/3]], 2"),
    **dict.fromkeys("ilaplace poles_of zeros_of".split(), G),
    "orth": TALL,
    "gcd": "s**2 + 3*s + 2, s**2 - 1",
    "iztrans": "z/(z - 2)**2",
    "null": "[[1, 2], [2, 4]]",
    "place": f"{M}, {COLUMN}, [-2, -4]",
    "roots_of": "[1, 3, 1]",
    "solutions": "[x**2 - 2, x + y], [x, y]",
    "sum": "k*2**k, k, 0, 5",
    "at_infinity": "(2*s + 1)/(3*s + 5), s",
    "attraction_radius": "1, [[1, 2]], [2, 1], [1, 3], s",
    "c2d": "2/(s + 1), 1/2",
    "column_multiples": "[[s + 1], [s**2 - 1]], s",
    "critical_gain": "1/(x - 5), x, 2",
    "ctrb": f"{M}, {COLUMN}",
    "dcgain": G,
    "evaluated": "x**2*y, [x, y], [2, 3]",
    "factorial": "4",
    "feedback": f"{G}, 2",
    "from_roots": "[1, 2], s",
    "hidden_polynomial": "[[1, 0], [0, 2]], [[1], [0]], s",
    "integral": "t*exp(-t), t, 0, 1",
    "interpolation": "s**2 + 3*s + 2, s, t",
    "jacobian": "[x*y, sin(x)], [x, y]",
    "laplace": "t*exp(-2*t)",
    "minors": f"{TALL}, 2",
    "obsv": f"{M}, {ROW}",
    "pick": f"{TALL}, [3], [2]",
    "polyval": f"s**2 + 1, s, {M}",
    "power_sum": f"[2, 3, 5], {M}, 2",
    "residue": "s + 3, s**2 + 3*s + 2, s, -1, 1",
    "roots": "s**2 - 2, s",
    "sampled": "t*exp(-t) + Heaviside(t - 3/4), 1/2",
    "sensitivity_integral": "3/(s - 1), 1, s",
    "singular_polynomial": "[[1/(s + 1), 1], [0, 2/(s + 2)]], s, x, p",
    "time_per_radian": "3, s",
    "decibels": "3",
    "bounded": "[[1/(2*z - 1)]], z",
    "touches_axis": "s**2 - 4, s",
    "transfer": f"{M}, {COLUMN}, {ROW}, 2, s",
    "transformed": "2*y + 3*u, [y], [u], s",
    "ztrans": "k*2**k",
}


def application(op, operands):
    applied = []
    Evaluator(observer=applied.append)(call(op, *source.read(f"list({operands})").args))
    return applied[-1]


@pytest.mark.parametrize("op", CHECKS)
def test_each_operator_s_check_tells_right_from_wrong(op):
    right = application(op, OPERANDS[op])
    assert right.op == op and cross_check([right], None) == (1, 0)
    # Floats can show only that a rank is too low.
    wrong = right.result - 1 if op == "rank" else spoiled(right.result)
    with pytest.raises(Rejected, match="NumPy"):
        cross_check([right._replace(result=wrong)], None)


@pytest.mark.parametrize("task", TASKS)
def test_each_answer_is_confirmed_when_right_and_never_when_wrong(task):
    """Floats cannot see that a rank is too high, so one wrong value of each answer must be refuted."""
    tried, refuted, passed = set(), set(), []
    for problem, part in answered_parts(task):
        question, right = part.question, part.answer_values()
        with assumptions(question):
            points = samples(question, part.conditions, right.values(), right.values())
            for name, answers in wrong_answers(part):
                tried.add((part.status, name))
                try:
                    if name in confirmed(question, part.status, answers, points):
                        passed.append((problem, name))
                except Rejected:
                    refuted.add((part.status, name))
    assert tried and (tried - refuted, passed) == (set(), [])


# Floats are sure that these tasks can be done only for data that the corpus lacks.
POSSIBLE = {
    "reconstruct": "A: [0 1; -2 -3], C: [1 0], y: [1 2], time: discrete",
    "linearize": "ode: x' = u - x^3, inputs: u, at: {u: 8}",
}


@pytest.mark.parametrize("task", [name for name in TASKS if goal_of(name, "impossible")])
def test_an_impossible_outcome_is_confirmed_when_right_and_refuted_when_wrong(task):
    parts = [x for name in corpus.NAMES if f"task: {task}" in corpus.text(name) for x in corpus.parts(name)]
    if task in POSSIBLE:
        parts += solve_text(f"problems: [{{parts: [{{task: {task}, {POSSIBLE[task]}}}]}}]", "test").parts()
    parts = [part for part in parts if part.question.task == task]
    impossible = [part for part in parts if part.status == "impossible"]
    assert impossible and all(CONCLUSION in part.verification.confirmed for part in impossible)

    def verdict(part):
        """On calling a solved part impossible, with no mode to blame."""
        question, modes = part.question, dict.fromkeys(["uncontrollable_modes", "unobservable_modes"], ())
        with assumptions(question):
            try:
                found = confirmed(question, "impossible", modes, samples(question, part.conditions, [], []))
            except Rejected as error:
                return "refuted" if CONCLUSION in str(error) or "not impossible" in str(error) else None
        return "confirmed" if CONCLUSION in found else None

    solved = [part for part in parts if part.status == "solved"]
    if task == "pid":
        solved = [part for part in solved if part.question.givens.keys() & {"poles", "polynomial"}]
    assert set(map(verdict, solved)) - {None} == {"refuted"}
