"""Each job of the page in Chromium, at the width of a desktop and of a phone."""

import re
import shutil
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright
from sites import serving

MARKUP = "<img src=x onerror=alert(1)> <b>bold</b>"
PRACTICE = """\
title: Practice
problems:
  - vary: {p: [2, 3]}
    given: {A: [0 1; 0 -p], B: [0; 1]}
    parts:
      - {task: place, poles: [-4, -5], points: 4, hint: Match the coefficients.}
      - {task: choice, text: Which?, options: [one, two], answer: two}
"""
DROP = """([name, text]) => {
    const carried = new DataTransfer();
    carried.items.add(new File([text], name));
    return carried;
}"""
expect.set_options(timeout=60_000)


@pytest.mark.skipif(not shutil.which("chromium"), reason="Chromium is not installed")
def test_every_job_of_the_page(tmp_path):
    """It is one test, so that its servers and its browser start once."""
    (tmp_path / "practice.yaml").write_text(PRACTICE, "utf-8")
    with (
        serving(seconds=120) as own,
        serving(seconds=120, file=tmp_path / "practice.yaml", solutions=True) as course,
        sync_playwright() as driver,
    ):
        browser = driver.chromium.launch(executable_path=shutil.which("chromium"))
        for width in (1280, 360):
            page = browser.new_page(viewport={"width": width, "height": 800}, has_touch=width < 600)
            page.set_default_timeout(60_000)
            faults, hosts = [], set()
            page.on("pageerror", lambda error, faults=faults: faults.append(error))
            page.on("request", lambda request, hosts=hosts: hosts.add(request.url.split("/")[2]))
            page.on("dialog", lambda dialog: dialog.accept())
            for job, address in ((check, own), (solve_task, own), (solve_file, own), (practise, course)):
                job(page, f"http://{address}/")
                assert page.evaluate("document.documentElement.scrollWidth") == width, job
                expect(page.locator(".katex-error")).to_have_count(0)
            assert not faults and hosts == {own, course}
            page.close()


def check(page, site):
    page.goto(site)
    work, rows = page.get_by_label("Your work"), page.locator(".lines li")
    text = f"A = [1 2; 3 0]\nA^2 = [1 4; 9 0]\ndet(A) = -6\n% {MARKUP}"
    work.fill(text)
    expect(rows.nth(1).locator(".katex annotation")).to_contain_text(r"A^2 = \begin{bmatrix}")
    page.reload()
    expect(work).to_have_value(text)
    work.press("Control+Enter")
    expect(rows.locator(".badge")).to_have_text(["defined", "wrong", "correct"])
    expect(rows.nth(1)).to_contain_text("entry by entry")
    formula, badge = (rows.nth(1).locator(x).bounding_box() for x in (".formula", ".badge"))
    assert formula["x"] < badge["x"] and formula["y"] <= badge["y"] <= formula["y"] + formula["height"]
    expect(page.locator("main img, main b")).to_have_count(0)

    rows.nth(1).get_by_role("button").press("Enter")  # to the line, by keyboard
    page.keyboard.type("2")
    expect(rows.locator(".badge")).to_have_text(["defined"])  # verdicts from there on no longer hold

    work.dispatch_event("drop", {"dataTransfer": page.evaluate_handle(DROP, ["a.html", "<p>2 + 2 = 4</p>"])})
    expect(work).to_have_value(re.compile(r"^\s*2 \+ 2 = 4\s*$"))
    page.locator("[type=file]").set_input_files({"name": "a.pdf", "mimeType": "", "buffer": b"%PDF-1.7"})
    expect(page.get_by_role("alert")).to_contain_text("a.pdf: is not a text file")
    page.get_by_role("button", name="Try an example").click()
    expect(page.get_by_role("status")).to_have_text("One slip, on line 3. Score 5 of 6.")
    page.get_by_label("Hints only").check()
    page.get_by_role("button", name="Check").press("Enter")
    expect(rows.nth(2)).to_contain_text("Look at entry (1, 1)")


def downloaded(page, name):
    with page.expect_download() as download:
        page.get_by_role("button", name=f"Download {name}").click()
    return download.value.suggested_filename, Path(download.value.path()).read_bytes()


def solve_task(page, site):
    page.add_init_script("localStorage['exactctl:solve:task'] ??= '\"charpoly\"'")  # it has no figure to draw
    page.goto(site)
    page.get_by_role("link", name="Solve").click()
    expect(page.get_by_label("A", exact=True)).not_to_be_empty()
    page.get_by_label("Task", exact=True).select_option("controllability")
    field = page.get_by_label("B", exact=True)
    field.fill("[1; 0 +]")
    expect(field).to_have_accessible_description(re.compile("At character 8: .*expected a number"))
    page.get_by_label("A", exact=True).fill("[1 2; 37 0]")
    field.fill("[1; 0]")
    expect(page.locator("#pages")).to_contain_text(r"1 & 1 \\ 0 & 37")
    expect(page.locator("#pages footer")).to_contain_text("steps proved exactly")
    for name, file, start in (
        ("PDF", "pdf", b"%PDF"),
        ("LaTeX", "tex", b"\\documentclass"),
        ("Markdown", "md", b"37"),
    ):
        found, content = downloaded(page, name)
        assert found == f"solution.{file}" and start in content


def solve_file(page, site):
    page.get_by_label("Detail").select_option("questions")
    page.get_by_label("Examples").select_option("quiz")
    expect(page.locator("#pages h1")).to_have_text("Quiz on pole placement")
    editor = page.get_by_role("textbox", name="Problem file")
    text = f"title: {MARKUP}\nproblems:\n  - parts:\n      - {{task: charpoly, A: [1 2; 3]}}\n"
    editor.fill(text)
    page.get_by_role("alert").get_by_role("button", name="Line 4").click()
    assert text[: editor.evaluate("x => x.selectionStart")].count("\n") == 3
    editor.fill(text.replace("3]", "3 4]"))
    page.reload()
    expect(page.locator("#pages h1")).to_have_text(MARKUP)
    expect(page.locator("#pages")).to_contain_text("s^2 - 5s - 2")


def practise(page, site):
    def friction():
        return int(re.search(r"0 & -(\d)", page.locator(".paper").all_text_contents()[1])[1])

    page.goto(site)
    box, choice = page.locator(".box").all()
    expect(box).to_contain_text("Match the coefficients.")
    expect(page.get_by_role("link", name="Solve")).to_have_count(0)
    first, work = friction(), box.get_by_role("textbox")
    work.fill("K = [20 1]")
    work.press("Control+Enter")
    expect(box.locator(".lines .badge")).to_have_text("wrong")
    work.fill(f"K = [20 {9 - first}]")
    choice.get_by_label(re.search(r"(\(\w\)) two", choice.text_content())[1]).check()
    page.reload()
    box.get_by_role("button", name="Check").click()
    expect(box.locator(".score")).to_have_text("4 of 4")
    expect(page.locator("#total")).to_have_text("5 of 5")
    box.get_by_text("Solution", exact=True).click()
    expect(box.locator(".worked .paper > .display .katex").first).to_be_visible()
    assert page.evaluate("document.documentElement.scrollWidth") == page.viewport_size["width"]

    page.get_by_role("link", name="Another one").click()
    page.wait_for_url("**/?version=2")
    expect(work).to_have_value("")
    assert {first, friction()} == {2, 3}
