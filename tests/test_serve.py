"""`serve` over plain HTTP: what a class is told, and what is refused."""

import base64
import io
import json
import re
import shutil
import zipfile
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from types import SimpleNamespace

import docx
import pytest
from PIL import Image
from sites import EXAMPLES, Visitor, listening, serving

from exactctl._cli import main
from exactctl._web import guards

# Each answer holds a number or a word that no question has.
HOMEWORK = """\
title: Secrets <b>&
problems:
  - id: plant
    given: {A: [0 1; -377 -42], B: [0; 1]}
    parts:
      - {task: place, poles: [-100, -77], points: 6, note: Remember the otter.}
      - {task: charpoly, A: A - B*a.K, points: 2}
      - {task: eigen, points: 3}
      - {text: Why?, solution: Because of the walrus., rubric: {names the walrus: 1}}
      - {task: margins, G: 1/(s(s + 1))}
  - id: a
    parts:
      - {task: choice, text: Which?, options: [one, two, three], answer: two}
      - {task: true-false, text: Is it?, answer: false}
"""
SECRETS = ("7323", "135", "7700", "-13", "-29", "otter", "walrus")
WRONG = [
    "K = [1 2]\nK(1) < 0\nA^2 = A",
    "det(sI - A) = s^2",
    "the eigenvalues are 1 and 2",
    "No idea.",
    "gain_margin = [1 2]",
]
ENDLESS = "(a + b + c + d + f + g)^22 (a + 2b + c + d + f + g)^22 = 1\n" * 60


@pytest.fixture(scope="module")
def sites(tmp_path_factory):
    file = tmp_path_factory.mktemp("class") / "homework.yaml"
    file.write_text(HOMEWORK, "utf-8")
    kinds = {
        "open": {"names": ("control.example",)},
        "closed": {"file": file},
        "revealing": {"file": file, "solutions": True},
    }
    with ExitStack() as stack:
        yield SimpleNamespace(**{name: stack.enter_context(serving(**x)) for name, x in kinds.items()})


def message(answer):
    return answer["errors"][0]["message"]


def verdicts(part):
    return [(line["line"], line["verdict"]) for line in part["lines"]]


def test_answers_reach_a_class_only_with_solutions(sites):
    def told(address):
        visitor = Visitor(address)
        page = re.sub(r'data-course="\w+"', "", visitor.get("/")[1])
        status, marked = visitor.post("check", parts=WRONG)
        assert status == 200 and "Secrets &lt;b&gt;&amp;" in page
        assert [verdicts(part)[0] for part in marked["parts"][:3:2]] == [(1, "wrong")] * 2
        picked = visitor.post("check", problem=2, parts=["(a)", "true"])[1]
        return page, json.dumps([marked, picked])

    page, feedback = told(sites.revealing)
    assert all(x in page for x in SECRETS) and all(
        x in feedback for x in ("7323", "walrus", "right option", "infinity")
    )
    page, feedback = told(sites.closed)
    assert [
        x for x in (*SECRETS, "right option", "statement is false", "infinity") if x in page + feedback
    ] == []
    assert "Look at entry" in feedback

    visitor = Visitor(sites.closed)
    assert visitor.get("/solve")[0] == visitor.post("solve", problem=HOMEWORK)[0] == 404
    assert visitor.post("check", parts=WRONG, hints=False)[0] == 400
    assert visitor.post("check", problem=HOMEWORK)[0] == 400


def test_each_box_is_its_part_whatever_is_typed_in_it(sites):
    visitor = Visitor(sites.closed)
    boxes = ["## Problem 2 (b)\n\nK = [7323 136]", "det(sI - A) = s^2 + 178s + 7700", "", "", ""]
    first, second, third, *_ = visitor.post("check", parts=boxes)[1]["parts"]
    assert (verdicts(first), verdicts(second), verdicts(third)) == ([(3, "wrong")], [(1, "follows")], [])
    assert second["lines"][0]["message"] == [{"text": "Right, given line 3 of (a)."}]
    for letter in "abc":
        parts = visitor.post("check", problem=2, parts=[f"Answer: ({letter})", "Answer: false"])[1]["parts"]
        assert [part["marks"][0]["score"] for part in parts] == [letter == "b", 1]
    assert visitor.post("check", problem=3)[0] == visitor.post("check", version=2)[0] == 404
    assert visitor.post("check", parts=["K = 1"])[0] == 400
    assert {visitor.get(f"/?version={x}")[0] for x in ("0", "2", "x", "9" * 5000)} == {404}


@pytest.mark.parametrize(
    "first",
    [
        "\\documentclass{article}\n\\begin{document}\n$K = [7323, 135]$\n\\end{document}",
        "```matlab\nK = [7323 135];",
    ],
)
def test_what_is_typed_in_a_box_ends_with_it(sites, first):
    boxes = [first, "", "So the eigenvalues are -13 and -29.", "", ""]
    gain, _, eigenvalues, *_ = Visitor(sites.closed).post("check", parts=boxes)[1]["parts"]
    assert gain["marks"][0]["score"] == 6 and verdicts(eigenvalues) == [(1, "correct")]


def test_other_sites_are_refused(sites):
    visitor, port = Visitor(sites.open), sites.open.split(":")[1]
    for headers, status in [
        ({"origin": f"http://{sites.open}", "sec_fetch_site": "same-origin"}, 200),
        ({"host": f"localhost:{port}"}, 200),
        ({"origin": "https://control.example"}, 200),
        ({"origin": "http://other.example"}, 403),
        ({"origin": "http://127.0.0.1:1"}, 403),
        ({"origin": "null"}, 403),
        ({"sec_fetch_site": "cross-site"}, 403),
        ({"host": f"other.example:{port}", "origin": f"http://other.example:{port}"}, 421),
        ({"host": "["}, 421),
        ({"content_type": "text/plain"}, 415),
    ]:
        assert visitor.post("check", headers, work="1 = 1")[0] == status, headers
    assert visitor.get("/", sec_fetch_site="cross-site", sec_fetch_dest="document")[0] == 200
    assert visitor.get("/", sec_fetch_site="cross-site", sec_fetch_dest="iframe")[0] == 403
    headers = visitor.request("GET", "/", cookie="")[2]
    assert "default-src 'self'" in headers["content-security-policy"] and "HttpOnly" in headers["set-cookie"]


def test_no_file_is_read_for_a_visitor(sites, tmp_path, monkeypatch):
    shutil.copy(EXAMPLES / "servo.svg", tmp_path)
    (tmp_path / "work.txt").write_text("x = 4242", "utf-8")
    monkeypatch.chdir(tmp_path)
    visitor = Visitor(sites.open)
    asking = "prose: markdown\nproblems:\n  - parts:\n      - text: '![a]({})'\n"
    for problem, why in [
        (asking.format("servo.svg"), "is in no file"),
        (asking.format(tmp_path / "servo.svg"), "must be in this file's folder"),
        (f"templates: {tmp_path}\nproblems: []", "no key 'templates'"),
        (f"include: {tmp_path}/work.txt\nproblems: []", "no key 'include'"),
    ]:
        for route in ("solve", "check"):
            status, answer = visitor.post(route, problem=problem)
            assert status == 422 and why in message(answer) and answer["errors"][0]["line"]
    assert visitor.post("solve", templates=str(tmp_path))[0] == 400
    assert visitor.post("check", work="work.txt\n\\input{work.txt}")[1]["lines"] == []
    sent = visitor.request(
        "POST", "/api/read?name=work.txt", b"y = 1", content_type="application/octet-stream"
    )
    assert json.loads(sent[1]) == {"text": "y = 1"}
    assert visitor.get("/static/../routes.py")[0] == visitor.get("/static/katex/../theme.py")[0] == 404


def test_latex_comes_with_the_pictures_that_its_file_holds(sites):
    picture = io.BytesIO()
    Image.new("L", (8, 8)).save(picture, "PNG")
    url = f"data:image/png;base64,{base64.b64encode(picture.getvalue()).decode()}"
    problem = (
        f"prose: markdown\nproblems:\n  - parts:\n      - text: '![a](a.png)'\npictures:\n  a.png: {url}"
    )
    asked = json.dumps({"problem": problem, "format": "latex"})
    _, content, headers = Visitor(sites.open).request("POST", "/api/solve", asked)
    archive = zipfile.ZipFile(io.BytesIO(content.encode("utf-8", "surrogateescape")))
    source, beside = archive.namelist()
    assert "solution.zip" in headers["content-disposition"] and beside in archive.read(source).decode()
    assert archive.read(beside) == picture.getvalue()


def test_bad_requests_are_told_why(sites):
    visitor = Visitor(sites.open)
    for body, status, why in [
        ("{", 400, "not JSON"),
        ("[" * 50_000, 400, "not JSON"),
        ("[]", 400, "a JSON object"),
        ('{"tsak": ""}', 400, "did you mean 'task'"),
        ('{"task": 1}', 400, "must be text"),
        ('{"inputs": {"A": 1}}', 400, "only text"),
        ('{"format": "json"}', 400, "no format 'json'"),
        ('{"task": "\\ud800"}', 422, "no task"),
        (json.dumps({"problem": "x" * guards.JSON_BYTES}), 413, "limit of 200 kB"),
    ]:
        found = visitor.request("POST", "/api/solve", body)
        assert found[0] == status and why in message(json.loads(found[1])), body[:40]

    def read(name, data):
        found = visitor.request(
            "POST", f"/api/read?name={name}", data, content_type="application/octet-stream"
        )
        return json.loads(found[1])

    word, saved = docx.Document(), io.BytesIO()
    word.add_paragraph("x = 1")
    word.save(saved)
    assert read("a.docx", saved.getvalue())["text"].strip() == "x = 1"
    assert "not a text file" in message(read("a.pdf", b"%PDF-1.7"))
    assert "limit of 5 MB" in message(read("a.txt", b"x" * (guards.FILE_BYTES + 1)))


def test_typesetting_evaluates_nothing(sites):
    expected = {
        "Wc = 9^9^9 + 1/0": r"W_c = 9^{9^9} + \tfrac{1}{0}",
        "y'' + 2y' = u(t)": "y'' + 2y' = u(t)",
        "Phi = 30°": r"\Phi = 30{}^\circ",
        "s = -1 ± 2j": r"s = -1 + 2j,\ -1 - 2j",
        r"$x \le \frac{1}{s}$": r"x \leq \frac{1}{s}",
        "x = (1 +": None,
    }
    lines = Visitor(sites.open).post("typeset", work="\n\n".join(expected))[1]["lines"]
    assert [next(iter(x["maths"]), None) for x in lines] == list(expected.values())


def test_the_rate_is_that_of_each_visitor_not_of_their_address(sites):
    hasty = Visitor(sites.open)
    refusal = next(x for _ in range(100 * guards.BURST) if (x := hasty.post("check", work=1))[0] != 400)
    assert refusal[0] == 429 and "too many requests" in message(refusal[1])
    with ThreadPoolExecutor(30) as threads:
        answers = threads.map(lambda n: Visitor(sites.open).post("check", work=f"{n} + 1 = 1"), range(30))
        assert [verdicts(x) for _, x in answers] == [[(1, "correct")]] + [[(1, "wrong")]] * 29


def test_the_door_counts_jobs_and_addresses():
    def request(cookie, host="class"):
        return SimpleNamespace(client=SimpleNamespace(host=host), cookies={"exactctl": f"{cookie:032x}"})

    door = guards.Door()
    with ExitStack() as inside:
        for n in range(guards.ALL_AT_ONCE):
            inside.enter_context(door.admitted(request(n // guards.AT_ONCE)))
        for cookie, why in ((0, "earlier requests"), (999, "busy")):
            with pytest.raises(guards.Refusal, match=why):
                inside.enter_context(door.admitted(request(cookie)))
    door.addresses = guards.Buckets(1, 0)
    with ExitStack() as inside:
        inside.enter_context(door.admitted(request(0)))
        inside.enter_context(door.admitted(request(1, "elsewhere")))
        with pytest.raises(guards.Refusal, match="too many"):
            inside.enter_context(door.admitted(request(2)))
    buckets = guards.Buckets(2, 1)
    assert [buckets.take("x", now) for now in (0, 0, 0, 1, 1, 9, 9, 9)] == [1, 1, 0, 1, 0, 1, 1, 0]


def test_an_endless_submission_is_stopped_and_holds_up_nobody():
    with serving(seconds=2) as address, ThreadPoolExecutor(1) as threads:
        endless, served = threads.submit(Visitor(address).post, "check", work=ENDLESS), 0
        while served < 5 and not endless.done():
            served += Visitor(address).post("check", work="1 = 1")[0] == 200
        assert served == 5 and not endless.done()
        status, answer = endless.result()
        assert status == 422 and "time limit of 2 s, and was stopped" in message(answer)


def test_the_command_tells_what_keeps_it_from_starting(capsys, tmp_path):
    (tmp_path / "bad.yaml").write_text("problems:\n  - parts: [{task: plase}]\n", "utf-8")
    with listening("127.0.0.1", 0) as taken:
        for words, why in [
            (["--port", str(taken.getsockname()[1])], "choose another with --host or --port"),
            (["--port", "65536"], "from 0 to 65535"),
            (["--solutions"], "needs the problem file"),
            ([str(tmp_path / "bad.yaml"), "--port", "0"], "bad.yaml:2:"),
        ]:
            assert main(["serve", *words]) == 2 and why in capsys.readouterr().err
