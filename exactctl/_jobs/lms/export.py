"""A problem file as a quiz for Moodle or Canvas, or as an autograder for Gradescope."""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial
from pathlib import Path

from ..._base.errors import Faults, Place, Unfinished, bad_input
from ..._render.documents import prose
from ..._render.documents.markup import plain
from ..._render.documents.quizzes import Grain, Question, questions
from ..._render.options import Options
from ..._render.theme import Theme, with_theme
from ..._syntax.document import read_document
from ..._syntax.problems import DRAWING_KEYS
from ..classes import ExamFolder
from ..exam import draw, seed_of
from ..requests import ExamRequest, FileRequest, Text
from ..solve import Solved, solve
from ..workers import Lost, run, run_all
from ..writing import failures_in, write_whole
from .canvas import canvas_package
from .gradescope import autograder_zip
from .moodle import moodle_xml
from .pools import Pool

VERSIONS, DIGITS = 10, 3
_TITLE_CHARACTERS = 120
_UNEVEN = {
    Grain.PART: "the answers of problem {} differ in kind between versions, so none of its parts is divided",
    Grain.PROBLEM: "the parts of problem {} differ between versions, so it is one essay",
}


@dataclass(frozen=True)
class Settings:
    platform: str  # moodle or canvas
    digits: int
    seconds: float  # for a part
    options: Options


@dataclass(frozen=True)
class _Version:
    title: str
    problems: list[list[Question]]


def quiz(path: Path, versions: int | None, seed: int | None, settings: Settings) -> tuple[bytes, list[str]]:
    """The file to import, and a line on each pool. Raises Unfinished if any part of any version fails."""
    solved = [_whole(x, settings.seconds) for x in _drawn(Text.read(path), versions, seed, settings.seconds)]
    grains: dict[int, Grain] = {}
    found = _set(solved, settings, grains)
    # A student's total must not depend on the draws, so where pools do not line up, more goes into essays.
    for grain in (Grain.PART, Grain.PROBLEM):
        shapes = [
            {tuple(x.points for x in own) for own in each} for each in zip(*(x.problems for x in found))
        ]
        if uneven := {i: grain for i, own in enumerate(shapes) if len(own) > 1}:
            grains |= uneven
            found = _set(solved, settings, grains)
    pools, title = _pools(found), found[0].title or path.stem
    notes = [f"warning: {x}" for x in dict.fromkeys(x for own in solved for x in own.warnings)]
    notes += [f"warning: {_UNEVEN[grain].format(i + 1)}" for i, grain in sorted(grains.items())]
    content = (moodle_xml if settings.platform == "moodle" else canvas_package)(title, pools)
    return content, [*notes, *map(_described, pools)]


def _drawn(file: Text, versions: int | None, seed: int | None, seconds: float) -> list[Text]:
    if run(seed_of, file) is None:
        return [file]
    usual = None if "versions" in run(_keys_of, file) else VERSIONS
    drawn = draw(ExamRequest(file, versions or usual, seed, seconds), or_fewer=True)
    return [Text(text, file.name) for text in drawn.versions]


def _whole(file: Text, seconds: float | None = None) -> Solved:
    solved = solve(FileRequest(file, seconds) if seconds else FileRequest(file))
    if failures := failures_in(solved.homework()):
        raise Unfinished(*failures)
    return solved


def _set(solved: list[Solved], settings: Settings, grains: dict[int, Grain]) -> list[_Version]:
    found = []
    for number, version in enumerate(run_all(partial(_version, settings, grains), solved, "versions"), 1):
        if isinstance(version, Lost):
            raise Unfinished(f"version {number} ran out of time or memory")
        found.append(version)
    return found


def _pools(versions: list[_Version]) -> list[Pool]:
    pools = []
    for number, each in enumerate(zip(*(x.problems for x in versions)), 1):
        for own in zip(*each):
            firsts = {x.text.html: (n, x) for n, x in reversed(list(enumerate(own, 1)))}
            labels = " ".join(f"({x})" for x in own[0].labels) if len(each[0]) > 1 else ""
            name = f"Problem {number} {labels}".strip() + ", the rest" * own[0].is_rest
            pools.append(Pool(name, dict(sorted(firsts.values()))))
    return pools


def _described(pool: Pool) -> str:
    count, essays = len(pool.versions), sum(not x.gaps for x in pool.versions.values())
    most = max(x.points for x in pool.versions.values())
    points = f"{pool.points} point{'s' * (pool.first.points != 1)}"
    if any(x.points != most for x in pool.versions.values()):
        points += " (give the parts of its pool equal points)"
    kind = "an essay" if essays == count else f"{essays} of them essays" if essays else "marked by comparison"
    return f"{pool.name}: {points}, {count} version{'s' * (count != 1)}, {kind}"


def autograder(path: Path, *, solutions: bool) -> tuple[bytes, list[str]]:
    """Of a problem file, or of the folder of an exam. All is solved first, so that nothing fails later."""
    files: dict[str, str | bytes] = {}
    if path.is_dir():
        folder = ExamFolder.read(path)
        solved = [_whole(x) for x in folder.versions.values()]
        files = {f"exam/{x.name}": Text.read(x).content for x in folder.files if x.is_file()}
    else:
        file = Text.read(path)
        if not run(_keys_of, file).isdisjoint(DRAWING_KEYS):
            why = "draws its numbers; write the papers with `exactctl exam`, and export that folder"
            raise bad_input(Place(file.name), why)
        solved, files = [_whole(file)], {"problems.yaml": file.content}
        for name, picture in solved[0].homework().typesetting.pictures.items():
            is_below = not Path(name).is_absolute() and ".." not in Path(name).parts
            if is_below:  # the file holds any other itself
                files[Path(name).as_posix()] = picture.data
    by_hand = (f"{x.problem} ({x.label})" for own in solved for x in own.outcomes if _is_by_hand(own, x.spot))
    notes = [f"{name} earns no points until it is marked by hand" for name in dict.fromkeys(by_hand)]
    return autograder_zip(files, solutions=solutions), notes


def _is_by_hand(solved: Solved, spot: tuple[int, int]) -> bool:
    part = solved.homework().problems[spot[0]].parts[spot[1]]
    return not part.question and not part.choice


# The rest runs in workers.


def _keys_of(file: Text) -> set[str]:
    """Those at the top of the file, and those of its problems."""
    top = {
        key.lower(): x for key, x in (read_document(file.content, file.name, Faults()).pairs or {}).items()
    }
    problems = top["problems"].as_list() if "problems" in top else []
    return {*top, *(key.lower() for problem in problems for key in problem.pairs or ())}


def _version(settings: Settings, grains: dict[int, Grain], solved: Solved) -> _Version:
    homework, by_part = solved.homework(), settings.platform == "canvas"
    write = partial(questions, homework, settings.options, settings.digits, by_part=by_part, grains=grains)
    problems = write_whole(write, "the quiz", settings.seconds * len(homework.parts()))
    with with_theme(Theme(None, homework.notation, homework.typesetting)):
        title = plain(prose.inlines(homework.headings.get("title", "")))
    return _Version(" ".join(title.split())[:_TITLE_CHARACTERS], problems)
