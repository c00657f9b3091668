"""Work as people write it: the verdicts on its lines, and the marks that it earns."""

import re
import textwrap
from pathlib import Path

import pytest
from handwork import check, check_alone

from exactctl._marking.comparing.carrying import Readings


def cases(name):
    _, *pieces = re.split(
        r"^=== (.*)\n", (Path(__file__).parent / "data" / name).read_text("utf-8"), flags=re.M
    )
    for title, body in zip(pieces[::2], pieces[1::2]):
        problem, _, work = body.rpartition("\n---\n")
        yield pytest.param(title, problem, work, id=title.split()[0])


@pytest.mark.parametrize(
    ("title", "problem", "work"), [*cases("lines.txt"), *cases("derived.txt"), *cases("classical.txt")]
)
def test_verdicts(title, problem, work):
    lines = [line.partition("  #> ") for line in work.split("\n")]
    text = "\n".join(line for line, _, _ in lines)
    found = {x.line: x.verdict for x in (check(text, problem) if problem else check_alone(text)).findings}
    for number, (line, _, allowed) in enumerate(lines, 1):
        assert found.get(number, "") in allowed.split("|"), line


@pytest.mark.parametrize(("title", "problem", "work"), list(cases("solutions.txt")))
def test_marks(title, problem, work):
    fair = float(title.split()[1])
    found = check(work, "problems:\n  - " + textwrap.indent(problem, "    ").lstrip())
    assert abs(sum(mark.score for mark in found.marks) - fair) <= 2
    assert fair < 10 or found.first_error is None


def test_the_work_on_a_carried_slip_grows_with_the_lines(monkeypatch):
    searched, search = [], Readings._search
    monkeypatch.setattr(Readings, "_search", lambda self, term: searched.append(term) or search(self, term))

    def effort(count):
        searched.clear()
        lines = ["a0 = 2 + 2 = 5", *(f"a{i} = a{i - 1} + 1 = {5 + i}" for i in range(1, count))]
        assert [x.verdict for x in check_alone("\n".join(lines)).findings] == ["wrong"] + ["follows"] * (
            count - 1
        )
        return len(searched)

    assert effort(500) < 6 * effort(100)
