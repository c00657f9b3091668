"""The short cuts in trying an exam's draws lead to the versions that the long way gives."""

from dataclasses import replace

from exactctl._exams.choosing import SURVEY, Aim, Chosen, Needed, choose, tried
from exactctl._exams.examfile import ExamProblem, read_exam
from exactctl._exams.papers import Setting
from exactctl._exams.versions import version_file
from exactctl._render.documents.exams import latex_of

EXAM = read_exam(
    """
problems:
  - random: {states: 2}
    vary: {p: 1..4}
    text: One pole is to be at $-{{ p }}$.
    parts:
      - {task: place, poles: [-p, -5]}
      - {task: charpoly, A: A - B*a.K, fallback: true}
""",
    "exam.yaml",
    None,
    None,
)
(PROBLEM,) = EXAM.problems


def test_fallbacks_found_with_a_try_are_those_of_its_version():
    aim = Aim([tried(PROBLEM, index) for index in range(SURVEY)])
    draws = [x.draw for index in range(8) if (x := tried(PROBLEM, index, aim)).draw.fallbacks]
    assert draws
    for draw in draws:
        bare = replace(draw, fallbacks={}, matrices={})
        quick, slow = (version_file(EXAM, [Setting(x, ())], 1, latex_of) for x in (draw, bare))
        assert quick == slow and "a.K:" in quick


def test_a_drawn_matrix_is_tried_like_its_text(monkeypatch):
    direct = [tried(PROBLEM, index) for index in range(4)]
    draw = ExamProblem.draw
    monkeypatch.setattr(ExamProblem, "draw", lambda *args: replace(draw(*args), matrices={}))
    assert [tried(PROBLEM, index) for index in range(4)] == direct


def test_no_draw_is_asked_for_after_the_last_version():
    candidates = []
    while isinstance(outcome := choose(PROBLEM, candidates, 12), Needed):
        candidates += [tried(PROBLEM, len(candidates) + i) for i in range(outcome.count)]
    assert isinstance(outcome, Chosen) and outcome.draws[-1] == candidates[-1].draw
