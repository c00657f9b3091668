"""Bad input is told with its place, its cause and the likely fix, all at once."""

import pytest

from exactctl._cli import main

HEAD = "problems:\n  - id: p\n"


@pytest.fixture
def faults(tmp_path, capsys, monkeypatch):
    def run(text):
        (tmp_path / "f").write_bytes(text if isinstance(text, bytes) else text.encode())
        assert main(["solve", "f"]) == 2
        out, err = capsys.readouterr()
        assert not out
        return err.splitlines()

    monkeypatch.chdir(tmp_path)
    return run


def file(given="A: [0 1; 0 0], B: [0; 1]", part="task: charpoly", more=""):
    return f"{HEAD}    given: {{{given}}}\n    parts:\n      - {{{part}}}\n{more}"


@pytest.mark.parametrize(
    ("text", "place", "message"),
    [
        (file(part="task: plaec"), "5:16", "no task 'plaec', did you mean 'place'?"),
        (file(part="task: place, pols: -1"), "5:23", "did you mean 'poles'?"),
        (file(part="task: place"), "5:9", "place needs poles or polynomial"),
        (file(part="task: place, poles: [-1 -2 -3]"), "5:30", "only 2 states"),
        (file(part="task: place, poles: [-1+j, -2]"), "5:30", "conjugate is missing"),
        (file(part="task: place, poles: -a -b"), "5:30", "put commas"),
        (file(part="task: expm, method: laplas"), "5:30", "did you mean 'laplace'?"),
        (file(part="task: charpoly, A: b.K"), "5:29", "no earlier part 'b'"),
        (file("A: eye(2), B: [1; 2; 3]", "task: controllability"), "3:27", "B has 3 rows, but A is 2 by 2"),
        (file("A: eye(2), B: [1 2 3]"), "3:27", "B has 3 rows, but A is 2 by 2"),
        (file("A: 1, B: [1 +]"), "3:26", "in B: expected a number"),
        (file("A: 1, Q: 1/0"), "3:22", "division by zero"),
        (file("A: 1, method: guess"), "3:27", "no method 'guess'"),
        (HEAD + "    parts: [{text: x}]\n    given: {A: [1 2}\n", "4:12", "never closed"),
        (file("A: [1 2]"), "3:16", "must be square"),
        (file("A: [1,5 2; 3 4]"), "3:18", "decimal comma"),
        (file("A: [k], k: 2"), "3:21", "put it under 'values'"),
        (file("A: 1, A: 2"), "3:19", "'A' is given twice"),
        (file(more="    id: q\n"), "6:5", "the first is on line 2"),
        (file("A: k", more="    values: {kk: 1}\n"), "6:14", "no parameter 'kk', did you mean 'k'?"),
        (file("A: k", more="    values: {k: 1,5}\n"), "6:18", "decimal comma"),
        (file("A: k", more="    assume: [k > 0, k < 0]\n"), "6:21", "contradicts"),
        (file("A: k", more="    assume: [k = 1]\n"), "6:14", "use 'values'"),
        (file(more="conventions: {feedback: pos}\n"), "6:25", "no feedback 'pos'"),
        (file(more="      - charpoly\n"), "6:9", "write 'task: charpoly'"),
        (file(more="   title: x\n"), "6:4", "indentation"),
        (file(more="    values: *nothing\n"), "6:13", "no anchor"),
    ],
    ids=lambda x: x if "\n" not in x else "",
)
def test_place_cause_and_fix(faults, text, place, message):
    (found,) = faults(text)
    assert found.startswith(f"f:{place}: ") and message in found


def test_all_faults_at_once(faults):
    more = "      - {task: plaec}\n  - id: q\n    given: {A: [1 +]}\n    parst: []\n"
    found = faults(file("A: 1, B: 1, C: 1/0", "task: place, method: x, poles: 1 2, points: y", more))
    wanted = [
        "by zero",
        "no method",
        "2 poles",
        "points must",
        "plaec",
        "in A: expected",
        "did you mean 'parts'",
    ]
    assert len(found) == len(wanted)
    assert all(word in line for word, line in zip(wanted, found))


@pytest.mark.parametrize(
    "code",
    [
        "__import__('pathlib').Path('made').touch()",
        "open('made', 'w')",
        "!!python/object/apply:os.mkdir [made]",
        "lambda: 1",
    ],
)
def test_code_is_never_run(faults, tmp_path, code):
    assert faults(f"{HEAD}    parts: [{{task: charpoly}}]\n    given:\n      A: {code}\n")
    assert not (tmp_path / "made").exists()


@pytest.mark.parametrize(
    ("content", "message"),
    [(b"", "empty"), (b"%PDF-1.4", "not a text file"), (b"hello", "key: value"), (b"title: x", "'problems'")],
)
def test_not_a_problem_file(faults, content, message):
    assert message in faults(content)[0]
