"""The examples of the README and of docs/ run, and their links lead somewhere.

The fenced blocks of a page run in order, in a scratch folder that holds a copy of examples/:

sh       each exactctl command must end with status 0, or with N if a comment says `# status N`
console  the same for `$ exactctl ...`, and the lines below it must be what it prints
yaml     a problem file; one that starts with `# NAME.yaml` is saved for later commands, any other is solved
text     one that starts with `# NAME.txt` or `# NAME.proof` is saved for later commands
python   is executed, in one namespace for the page
pycon    is a doctest, in that same namespace
"""

import doctest
import re
import shlex
import shutil
from pathlib import Path

import pytest

from exactctl._base import limits
from exactctl._cli import main

ROOT = Path(__file__).resolve().parents[1]
README = ROOT / "README.md"
PAGES = [README, *sorted(ROOT.glob("docs/*.md"))]
FENCE = re.compile(r"^```(\w*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
every_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def blocks(page):
    return FENCE.findall(page.read_text("utf-8"))


def prose(page):
    return FENCE.sub("", page.read_text("utf-8"))


def links(page):
    return re.findall(r"\]\((?!\w+:)([^)\s]+)\)", re.sub(r"`[^`\n]*`", "", prose(page)))


def run(line, capsys):
    """Runs the exactctl commands of a shell line, and returns what they print."""
    status = re.search(r"# status (\d)", line)
    printed = ""
    for command in line.split("&&"):
        words = shlex.split(command, comments=True)
        if words and Path(words[0]).name == "exactctl":
            found = main(words[1:])
            printed += "".join(capsys.readouterr())
            assert found == (int(status[1]) if status else 0), f"{line}\n{printed}"
    return printed


@every_page
def test_examples_run(page, tmp_path, monkeypatch, capsys):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    names = {}
    for language, body in blocks(page):
        if language == "sh":
            for line in body.replace("\\\n", " ").splitlines():
                run(line, capsys)
        elif language == "console":
            for session in re.split(r"^\$ ", body, flags=re.MULTILINE)[1:]:
                line, *shown = session.splitlines()
                assert shown == run(line, capsys).splitlines(), f"{page.name} shows stale output of {line}"
        elif language == "yaml":
            named = re.match(r"# (\S+\.yaml)\n", body)
            Path(named[1] if named else "unnamed.yaml").write_text(body, "utf-8")
            if not named:
                is_exam = "vary:" in body or "random:" in body
                run(f"exactctl {'exam -o papers' if is_exam else 'solve'} unnamed.yaml", capsys)
        elif language == "text" and (named := re.match(r"# (\S+\.(?:txt|proof))\n", body)):
            Path(named[1]).write_text(body, "utf-8")
        elif language == "python":
            exec(compile(body, page.name, "exec"), names)
        elif language == "pycon":
            test, report = doctest.DocTestParser().get_doctest(body, names, page.name, page.name, 0), []
            doctest.DocTestRunner(verbose=False).run(test, out=report.append, clear_globs=False)
            assert not report, "".join(report)
            names = test.globs
        else:
            assert language in ("text", "json"), f"a block in '{language}' would go untested"


@every_page
def test_relative_links_resolve(page):
    for link in links(page):
        path, _, anchor = link.partition("#")
        target = page.parent / path if path else page
        assert target.exists(), link
        if anchor:
            headings = re.findall(r"^#+ (.*)", prose(target), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", x).lower().replace(" ", "-") for x in headings], link


def test_readme_shows_a_result_and_lists_every_page():
    assert "console" in dict(blocks(README))
    assert {f"docs/{page.name}" for page in PAGES[1:]} <= set(links(README))


def test_ci_ends_with_the_test_command_of_the_readme():
    last = (ROOT / ".ci" / "run").read_text("utf-8").splitlines()[-1]
    assert "pytest" in last
    assert last in README.read_text("utf-8").splitlines()


def test_documented_input_limits_are_those_of_the_code():
    rows = re.findall(r"\| ([\d,]+) \| `([A-Z_]+)` \|", prose(ROOT / "docs" / "limits.md"))
    documented = {name: int(figure.replace(",", "")) for figure, name in rows}
    assert documented == {name: value for name, value in vars(limits).items() if name.isupper()}
