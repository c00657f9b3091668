"""A platform's ZIP goes in, and its gradebook and a ZIP of feedback come out."""

import csv
import io
import json
import stat
import zipfile
from pathlib import Path

import pytest

from exactctl._base import limits
from exactctl._cli import main
from exactctl._jobs.check import works_in

QUIZ = str(Path(__file__).resolve().parents[1] / "examples/quiz.yaml")
RIGHT, WRONG = "K = [5 11/3]", "K = [1 1]"
CANVAS = """\
Student,ID,SIS User ID,Section,Quiz 1 (81),Quiz 2 (82),Final Score (2027)
,,,,,Manual Posting,
    Points Possible,,,,10.00,12.00,(read only)
"Één, Student",11,007,=A,3.50,,35
"Two, Student",12,008,B,,4,
"Three, Student",13,009,B,,7,
"Four, Student",14,010,B,,EX,
"Five, Student",15,011,B,,,
"""
MOODLE = """\
\ufeffID,"Vollständiger Name",Status,Bewertung,Bestwertung,"Zuletzt geändert (Bewertung)",Feedback
Teilnehmer/in21,"S. Één",Abgegeben,,"5,00",-,"zwei\xa0
Zeilen"
Teilnehmer/in22,"Student Two",Abgegeben,,"5,00",-,
"""


@pytest.fixture(autouse=True)
def in_scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def bulk(files):
    with zipfile.ZipFile("all.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)


def rows(text, separator=","):
    return list(csv.reader(io.StringIO(text.lstrip("\ufeff"), newline=""), delimiter=separator))


def saved(path):
    return Path(path).read_bytes().decode()


def check(*words):
    return main(["check", "--problem", QUIZ, *words])


def submissions(capsys):
    check("all.zip", "--format", "json")
    return json.loads(capsys.readouterr().out)["submissions"]


def test_canvas(capsys):
    bulk(
        {
            "éénstudent_LATE_11_902_hw_10.txt": RIGHT,
            "éénstudent_LATE_11_901_hw_2.txt": "AB = [1; 3]",
            "twostudent_12_text.html": f"<html><h1>Quiz: Student Two</h1><div><p>{WRONG}</p></div></html>",
            "threestudent_13_903_scan.pdf": "%PDF-",
            "threestudent_13_904_note.txt": "See the scan.",
            "fourstudent_14_905_hw.txt": RIGHT,
            "gone_99_906_hw.txt": RIGHT,
            "__MACOSX/._gone_99_906_hw.txt": "\0",
        }
    )
    Path("grades.csv").write_text(CANVAS, "utf-8")
    assert check("all.zip", "--gradebook", "grades.csv", "--column", "quiz 2", "-o", "out") == 1
    expected = rows(CANVAS)
    expected[3][5], expected[4][5] = "12", "0"
    assert rows(saved("out/gradebook.csv")) == expected
    told = capsys.readouterr().err
    for words in ("gone_99: has no row", "0 replaces the grade 4", "from 6 points", "13: may have", "2 of 5"):
        assert words in told
    assert "twostudent_12: is not in the ZIP" in told
    with zipfile.ZipFile("out/feedback.zip") as archive:
        by_ids = {
            tuple(filter(str.isdigit, x.split("_"))): archive.read(x).decode() for x in archive.namelist()
        }
    assert by_ids.keys() == {("11", "902"), ("13", "903"), ("14", "905"), ("99", "906")}
    assert "2:1  ok" in by_ids["11", "902"] and "1 is hw_2.txt, 2 is hw_10.txt" in by_ids["11", "902"]
    marks = saved("out/marks.csv")
    assert marks.startswith("\ufefffile,") and "éénstudent_11,6" in marks and "Not read: scan.pdf" in marks


@pytest.mark.parametrize("layout", ["_file/", "_file_/", "_file_"])
def test_moodle(layout, capsys):
    bulk(
        {
            f"S. Één_21_assignsubmission{layout}my_1_2_hw.txt": "AB = [1; 3]",
            "S. Één_21_assignsubmission_onlinetext/onlinetext.html": f"<p>{RIGHT}</p>",
            f"Group B_22_assignsubmission{layout}hw.txt": RIGHT,
        }
    )
    Path("sheet.csv").write_text(MOODLE, "utf-8")
    assert check("all.zip", "--gradebook", "sheet.csv", "-o", "filled.csv") == 0
    expected = rows(MOODLE)
    expected[1][3] = "5"
    assert rows(saved("filled.csv")) == expected
    assert "Group B_22: has no row" in capsys.readouterr().err
    assert check("all.zip", "-o", "back.zip", "--format", "markdown") == 0
    with zipfile.ZipFile("back.zip") as archive:
        assert [x.split("_", 4)[1:] for x in archive.namelist()] == [
            [n, "assignsubmission", "file", "/feedback.md"] for n in ("22", "21")
        ]


@pytest.mark.parametrize(("separator", "encoding"), [(";", "cp1252"), ("\t", "utf-16")])
def test_a_gradebook_that_a_spreadsheet_saved_and_an_unpacked_zip(separator, encoding):
    table = [
        ["Student", "ID", "Section", "Übung (5)"],
        ["Points Possible", "", "", "2,50"],
        ["Één", "11", "", ""],
    ]
    Path("all").mkdir()
    Path("all/een_11_1_hw.txt").write_text(RIGHT)
    Path("all/g.csv").write_bytes("\r\n".join(map(separator.join, table)).encode(encoding))
    assert check("all", "--gradebook", "all/g.csv", "-o", "filled.csv") == 0
    assert rows(saved("filled.csv"), separator) == [*table[:2], ["Één", "11", "", "2,5"]]


@pytest.mark.parametrize(
    ("table", "flags", "message"),
    [
        (CANVAS, "", "which of these to fill: 'Quiz 1 (81)', 'Quiz 2 (82)'\n"),
        (CANVAS, "--column Quiz2", "did you mean 'Quiz 2 (82)'"),
        (CANVAS, "--column 82 -o g.csv", "would be overwritten"),
        (CANVAS, "--column 82 -o report.pdf", "is written as CSV"),
        (MOODLE, "", "is from Moodle, but the work is not"),
        (MOODLE.replace("5,00", "gut"), "", "graded in points"),
        ("Student,ID,Section,Quiz (1)\n", "", "no student's number"),
        ("name,grade\nA,1\n", "", "is neither"),
    ],
)
def test_a_gradebook_that_cannot_be_filled(table, flags, message, capsys):
    bulk({"one_11_1_hw.txt": RIGHT})
    Path("g.csv").write_text(table, "utf-8")
    assert check("all.zip", "--gradebook", "g.csv", *flags.split()) == 2
    assert message in capsys.readouterr().err and saved("g.csv") == table


def test_a_bad_file_costs_only_itself(capsys):
    link, packed = zipfile.ZipInfo("c_3_13_hw.txt"), zipfile.ZipInfo("d_4_14_hw.txt")
    link.external_attr, packed.compress_type = (stat.S_IFLNK | 0o777) << 16, zipfile.ZIP_BZIP2
    many = {f"g_7_{100 + n}_hw.txt": RIGHT for n in range(limits.STUDENT_FILES + 1)}
    bulk(
        {"../a_1_11_hw.txt": RIGHT, "b_2_12_hw.txt": " " * (limits.FILE_BYTES + 1), link: QUIZ, packed: RIGHT}
        | {zipfile.ZipInfo("e_5_15_hw.txt"): "K = [9 9]", "f_6_16_hw.txt": RIGHT}
        | many
    )
    Path("all.zip").write_bytes(Path("all.zip").read_bytes().replace(b"[9 9]", b"[8 8]"))
    causes = ["out of the ZIP", "larger than", "is a link", "unusual method", "damaged", "", "limit of 50"]
    for found, cause in zip(submissions(capsys), causes, strict=True):
        assert cause in found["error"] if cause else found["parts"][0]["score"] == 6
    assert [x.name for x in Path().iterdir()] == ["all.zip"] and not list(Path("..").glob("a_1*"))


@pytest.mark.parametrize(
    ("limit", "message"), [("ZIP_FILES", "more than"), ("ZIP_BYTES", "once it is unpacked")]
)
def test_a_zip_past_a_limit(limit, message, monkeypatch, capsys):
    bulk({"a.txt": RIGHT, "b.txt": RIGHT})
    monkeypatch.setattr(limits, limit, 1)
    assert check("all.zip") == 2
    assert message in capsys.readouterr().err


def test_a_zip_that_was_cut_short(capsys):
    bulk({"a.txt": RIGHT})
    Path("all.zip").write_bytes(Path("all.zip").read_bytes()[:-30])
    assert check("all.zip") == 2
    assert "all.zip: is not a ZIP that can be read" in capsys.readouterr().err


def test_other_names_are_not_joined():
    names = ["hw_1_2_ada.txt", "hw_1_2_ben.txt", "quiz7_question_5_61_hw.txt", "quiz8_question_5_62_hw.txt"]
    bulk(dict.fromkeys(names, RIGHT))
    assert [Path(x.name).name for x in works_in([Path("all.zip")])] == names


def test_a_latex_document_does_not_hide_the_files_round_it(capsys):
    latex = "\\documentclass{article}\n\\newcommand{\\g}{K}\n"
    latex += "\\begin{document}\n$\\g = [5, 11/3]$\n\\end{document}"
    bulk({"a_1_1_a.txt": "AB = [1; 3]", "a_1_2_b.tex": latex, "a_1_3_c.txt": "A^2 = [7 2; 3 6]"})
    (found,) = submissions(capsys)
    lines = [(x["file"], x["file_line"], x["verdict"]) for x in found["lines"]]
    assert lines == [("a.txt", 1, "correct"), ("b.tex", 4, "correct"), ("c.txt", 1, "correct")]


def test_code_that_is_left_open_ends_with_its_file(capsys):
    bulk({"a_1_1_a.md": "```matlab\nclc", "a_1_2_b.txt": "So the gain is $K = [5, 11/3]$."})
    (found,) = submissions(capsys)
    assert found["parts"][0]["score"] == 6


def test_the_first_error_of_several_files_names_its_file(capsys):
    bulk({"a_1_1_a.txt": "AB = [1; 3]", "a_1_2_b.txt": f"\n{WRONG}"})
    check("all.zip", "--format", "csv")
    assert dict(zip(*rows(capsys.readouterr().out)))["first_error"] == "b.txt:2"


def test_a_file_may_be_named_after_its_problem(capsys):
    parts = (f"{{parts: [{{task: calculate, lines: 'T = {n}/7', ask: [T], points: 2}}]}}" for n in (1, 2))
    Path("hw.yaml").write_text(f"problems: [{', '.join(parts)}]")
    bulk({"a_1_1_Q2.txt": "T = 2/7", "a_1_2_problem_1.txt": "T = 1/7"})
    assert main(["check", "all.zip", "--problem", "hw.yaml"]) == 0
    assert "Score 4 of 4" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("name", "heading", "encoding"),
    [
        ("marks.csv", "file,score,first_error,wrong,unchecked,note", "utf-8-sig"),
        ("week 1.csv", 'sep=;\r\n"who";"file";"first_error";"wrong";"unchecked";"note"', "cp1252"),
        ("marks.txt", "file\tfirst_error\twrong\tunchecked\tnote", "utf-16"),
        ("marks.xlsx", "PK", "ascii"),
        ("~$marks.xlsx", "", "ascii"),
    ],
)
def test_marks_that_excel_saved_are_no_student(name, heading, encoding):
    Path(name).write_bytes(f"{heading}\r\n".encode(encoding))
    Path("student.csv").write_text(RIGHT)
    assert [x.name for x in works_in([Path()])] == ["student.csv"]


def test_each_student_of_a_zip_is_marked_by_their_own_version(capsys):
    """Participant 101 is not the student whose number is 101."""
    Path("exam").mkdir()
    for n in (1, 2):
        part = f"{{task: calculate, lines: 'T = {n}/7', ask: [T], points: 2}}"
        Path(f"exam/version-{n}.yaml").write_text(f"problems: [{{parts: [{part}]}}]")
    Path("exam/versions.csv").write_text("name,id,version\nStudent One,101,1\nStudent Two,102,2\n")
    names = [f"{x}_assignsubmission_file/hw.txt" for x in ("Participant_101", "Student Two_7")]
    bulk(dict.fromkeys([*names, "onestudent_5_9_hw.txt"], "T = 2/7"))
    main(["check", "all.zip", "--problem", "exam", "--format", "csv"])
    found = [row[1:4] for row in rows(capsys.readouterr().out)[1:]]
    assert found == [["Student One", "1", "0"], ["", "", ""], ["Student Two", "2", "2"]]
