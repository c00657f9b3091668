"""The structure of a problem file: its keys, labels and tasks. The maths in it stays text here."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from .._base.errors import Faults, Place, bad_input, no_such
from .._base.limits import DIGITS_SHOWN
from .._base.terms import Term
from .._catalog import ALL_INPUTS, CONVENTIONS, INPUT_NAMES, NUMBERS, TASKS, Input, accepted
from .._catalog.theorems import THEOREMS
from . import choices
from .data import assignments, entries, placed, read_term
from .document import Node, read_document
from .styles import read_notation
from .subparts import default_label, flattened, read_points
from .typesetting import Typesetting

HEADINGS = ("title", "course", "author", "date", "duration", "instructions", "version")
DRAWING_KEYS = ("vary", "require", "random", "pool")  # of a problem of an exam
EXAM_KEYS = (*DRAWING_KEYS, "versions", "seed")
STYLE_KEYS = ("digits", "numbers")
_DOCUMENT_KEYS = ("notation", "figures", "prose", "paper", "pictures")
_FILE_KEYS = ("format", *HEADINGS, *STYLE_KEYS, "conventions", *_DOCUMENT_KEYS, "problems")
_PROBLEM_KEYS = ("id", "title", "text", "assume", "values", "conventions", "given", "parts", *STYLE_KEYS)
_POSING_KEYS = ("hint", "note", "bonus", "draw", "parts", "group", "stem")
_PART_KEYS = (*"task label text points values system fallback rubric space hide".split(), *_POSING_KEYS)
_ASKING_KEYS = ("ask", "units")
_OWN_PART_KEYS = ("task", "label", "text", "points", "space", "solution", "rubric", *_POSING_KEYS)
_PROOF_KEYS = ("task", "theorem", "label", "text", "points", "space", "rubric", *_POSING_KEYS)
_NOT_MATHS = "text title solution theorem task id label system conventions rubric fallback numbers".split()
_NOT_MATHS += _ASKING_KEYS
_NOT_MATHS += ("options", "answer", "shuffle")
_NOT_MATHS += ("hint", "note", "bonus", "draw", "group", "stem", "hide")
WORDS = {x.name for x in ALL_INPUTS if x.choices or x.kind == "lines"}  # inputs that are no formulas
_LISTED = ("equations", "definitions", "names", "expressions", "point")
LISTS = {i.name: i.kind for i in ALL_INPUTS if i.kind in _LISTED}
FORMAT = 1
PROSE = Input(
    "prose", "choice", "how text, solutions and instructions are read", choices=("plain", "markdown")
)
PAPER = Input("paper", "choice", "the size of a page; by default a4", choices=("a4", "letter"))


@dataclass
class PartSpec:
    label: str
    place: Place
    task: str | None = None  # None for the author's own part
    inputs: dict[str, Node] = field(default_factory=dict)
    values: dict[str, Node] = field(default_factory=dict)
    system: Node | None = None
    theorem: str = ""  # to prove, in place of a task
    text: str = ""
    solution: str = ""
    posing: dict[str, Node] = field(default_factory=dict)  # `hint`, `hide`, `draw` and the like
    points: Fraction | None = None
    fallback: bool | dict[str, Node] = False
    rubric: Node | None = None
    ask: list[Node] = field(default_factory=list)  # the names of the answers that are asked for
    units: dict[str, Node] = field(default_factory=dict)  # by answer
    space: Fraction | None = None  # to answer in, in centimetres
    style: dict[str, Any] = field(default_factory=dict)  # `digits` and `numbers`, where they are stated
    round: int = 0
    choice: choices.Choice | None = None
    words: set[str] = field(default_factory=set)  # that its lines may use as names
    broken: bool = False  # its fault has been reported


@dataclass
class ProblemSpec:
    id: str
    parts: list[PartSpec]
    given: dict[str, Node] = field(default_factory=dict)
    assume: list[Node] = field(default_factory=list)
    values: dict[str, Node] = field(default_factory=dict)
    conventions: dict[str, str] = field(default_factory=dict)
    title: str = ""
    text: str = ""
    style: dict[str, Any] = field(default_factory=dict)


@dataclass
class FileSpec:
    problems: list[ProblemSpec]
    headings: dict[str, str] = field(default_factory=dict)
    notation: dict[str, str] = field(default_factory=dict)
    figures: bool | None = None
    typesetting: Typesetting = field(default_factory=Typesetting)


def read_problems(text: str, source: str, faults: Faults) -> FileSpec:
    return problems_of(read_document(text, source, faults), faults)


def problems_of(root: Node, faults: Faults, extra: tuple[str, ...] = ()) -> FileSpec:
    """`extra` are keys of a problem that the caller has taken out, to be offered for a misspelt one."""
    keys = known_keys(root, "a problem file", _FILE_KEYS, faults, may_be_exam=True)
    if "format" in keys and keys["format"].text != str(FORMAT):
        faults.add(
            keys["format"].place, f"this release reads format {FORMAT}; a newer one may read this file"
        )
    conventions = read_conventions(keys.get("conventions"), faults)
    style = read_style(keys, faults)
    typesetting = _typesetting(root, keys, faults)
    problems: dict[str, ProblemSpec] = {}
    for number, node in enumerate(_entries(keys, "problems", root, faults), 1):
        with faults:
            problem = _problem(node, number, conventions, extra, faults)
            problem.style = style | problem.style
            if problem.id in problems:
                raise bad_input(node.place, f"two problems have the id '{problem.id}'")
            problems[problem.id] = problem
    spec = FileSpec(
        list(problems.values()), {key: prose(keys[key], faults) for key in HEADINGS if key in keys}
    )
    with faults:
        spec.notation = read_notation(as_map(keys.get("notation"), "'notation'"), faults)
    with faults:
        spec.figures = switch(keys["figures"]) if "figures" in keys else None
    spec.typesetting = typesetting
    return spec


def _typesetting(root: Node, keys: dict[str, Node], faults: Faults) -> Typesetting:
    found = Typesetting()
    with faults:
        found.paper = choice(keys["paper"], PAPER) if "paper" in keys else ""
    with faults:
        found.markdown = "prose" in keys and choice(keys["prose"], PROSE) == "markdown"
        if found.markdown:
            found.read_prose(root)
        found.read_embedded(as_map(keys.get("pictures"), "'pictures'"), faults)
    return found


def switch(node: Node) -> bool:
    """True or false, in any of YAML's spellings."""
    word = (node.text or "").lower()
    if word not in ("true", "yes", "on", "false", "no", "off"):
        raise bad_input(node.place, "this must be true or false")
    return word in ("true", "yes", "on")


def _entries(keys: dict[str, Node], name: str, parent: Node, faults: Faults) -> list[Node]:
    """The problems or the parts. Their absence is a fault, unless a misspelt key explains it."""
    entries = keys[name].as_list() if name in keys else []
    if not entries and len(keys) == len(parent.pairs or ()):
        faults.add(parent.place, f"'{name}' is missing or empty; list them under '{name}:'")
    return entries


def as_map(node: Node | None, what: str) -> dict[str, Node]:
    """The pairs of a node that must be a map. `what` names it in an error."""
    if node is None or node.text == "":
        return {}
    if node.text and node.text.startswith("{") and ":" in node.text:
        raise bad_input(node.place, f"the brackets in {what} do not match; is one never closed?")
    if node.pairs is None:
        raise bad_input(
            node.place, f"{what} must be a map of 'key: value' lines, with a space after each colon"
        )
    return node.pairs


def known_keys(
    node: Node | None, what: str, known: Iterable[str], faults: Faults, *, may_be_exam: bool = False
) -> dict[str, Node]:
    """The pairs of a map. A word may be written in capitals; the name of a matrix is exact."""
    known, found = list(known), {}
    for key, value in as_map(node, what).items():
        name = key.lower() if len(key) > 1 and key not in known and key.lower() in known else key
        if name in found:
            faults.add(value.key_place, f"'{name}' is given twice")
        elif name in known:
            found[name] = value
        elif name in EXAM_KEYS and may_be_exam:
            where = "on a problem" if name in DRAWING_KEYS else "at the top"
            faults.add(value.key_place, f"'{name}' stands {where} of a file for `exactctl exam`")
        else:
            faults.add(value.key_place, f"{what} has {no_such('key', key, known)}")
    return found


def prose(node: Node | None, faults: Faults) -> str:
    """The text of a node, without the indentation of its lines unless it is Markdown."""
    if node and node.markdown:
        return (node.text or "").strip("\n").rstrip()
    if node is not None and node.text is None:
        faults.add(node.place, "this must be text; put it in quotes")
    return re.sub(r"[ \t]*\n[ \t]*", "\n", node.text or "").strip() if node else ""


def choice(node: Node, option: Input) -> str:
    """Which of the option's words the node holds, whatever its case, spaces and dashes."""

    def squeezed(text: str) -> str:
        return re.sub(r"[-‐-—−_\s*]|[;,]\s*$", "", text).lower()

    for name in option.choices:
        if squeezed(node.text or "") == squeezed(name):
            return name
    raise bad_input(node.place, no_such(option.name, node.text or "", option.choices))


def task_name(node: Node) -> str:
    return choice(node, Input("task", "choice", "", choices=tuple(TASKS)))


def read_conventions(node: Node | None, faults: Faults) -> dict[str, str]:
    options, found = {option.name: option for option in CONVENTIONS}, {}
    with faults:
        for name, value in known_keys(node, "'conventions'", options, faults).items():
            with faults:
                found[name] = choice(value, options[name])
    return found


def _problem(
    node: Node, number: int, conventions: dict[str, str], extra: tuple[str, ...], faults: Faults
) -> ProblemSpec:
    keys = known_keys(node, "a problem", (*_PROBLEM_KEYS, *extra), faults, may_be_exam=True)
    parts: list[PartSpec] = []
    for index, item in enumerate(flattened(_entries(keys, "parts", node, faults), faults)):
        part = PartSpec(default_label(index), item.place, broken=True)
        with faults:
            read_part(part, item, faults)
        if any(other.label == part.label for other in parts):
            faults.add(item.place, f"two parts have the label '{part.label}'")
        parts.append(part)
    values: dict[str, Node] = {}
    with faults:
        values = as_map(keys.get("values"), "'values'")
    problem = ProblemSpec(
        id=prose(keys.get("id"), faults) or str(number),
        parts=parts,
        given=_given(keys.get("given"), node, parts, faults),
        assume=keys["assume"].as_list() if "assume" in keys else [],
        values=values,
        conventions=conventions | read_conventions(keys.get("conventions"), faults),
        title=prose(keys.get("title"), faults),
        text=prose(keys.get("text"), faults),
        style=read_style(keys, faults),
    )
    check_syntax(problem, faults)
    return problem


def check_syntax(problem: ProblemSpec, faults: Faults) -> None:
    """Reads all the maths, so that a fault is told even where no part gets as far as using it."""
    inputs, others = [*problem.given.items()], [*problem.values.items()]
    for part in problem.parts:
        inputs += part.inputs.items()
        others += part.values.items()
    others += [("assume", node) for node in problem.assume]
    for name, node in inputs:
        with faults, placed(node, name):
            formulas(name, node)
    for name, node in others:
        with faults, placed(node, name):
            read_term(node)


def formulas(name: str, node: Node) -> list[Term]:
    """The maths of an input, unevaluated."""
    if LISTS.get(name) == "point":
        return [read_term(item) for item in assignments(node).values()]
    if name == "terminal" and "[" in (node.text or "["):  # a weight, not an expression
        return [read_term(node)]
    if name in WORDS:
        return []
    return [x for _, x in entries(node)] if name in LISTS else [read_term(node)]


def _given(node: Node | None, problem: Node, parts: list[PartSpec], faults: Faults) -> dict[str, Node]:
    """Besides inputs of tasks, `given` may name matrices or blocks that a formula uses."""
    pairs = as_map(node, "'given'")
    taken = {name for part in parts if part.task for name in accepted(TASKS[part.task])}
    free = {option.name for option in ALL_INPUTS if option.is_transformed} - taken  # F may name a matrix
    others = ({option.name for option in ALL_INPUTS if option.kind != "matrix"} - free) | {"assume", "values"}
    outside = " ".join(_texts(problem, others))
    for _ in range(2):
        outside = re.sub(r"\[[^][]*\]|diag\([^()]*\)", " ", outside)
    words = set(re.findall(r"[^\W\d]\w*", outside))
    words |= {letter for word in words if set(word) <= {"I", *INPUT_NAMES, *pairs} for letter in word}
    words |= _in_diagrams(pairs, parts)
    in_lines = {word for part in parts for word in part.words}
    in_lines |= {key for key in pairs if key.replace("_", "") in in_lines}
    known = dict.fromkeys([*INPUT_NAMES, *(key for key in pairs if key in words or key in in_lines)])
    named = set(re.findall(r"[^\W\d]\w*", " ".join(_texts(problem, set()))))
    if any(part.broken for part in parts):  # its task might have taken any input
        taken.update(INPUT_NAMES)
    else:
        taken |= {*words, "Q", "R", "horizon"}
    parameters = [key for key in pairs if key in named and (key not in known or key not in taken)]
    for key in parameters:
        faults.add(pairs[key].key_place, f"{key} is a parameter; to give it a number, put it under 'values'")
    rest = {key: value for key, value in pairs.items() if key not in parameters}
    return known_keys(Node(problem.place, pairs=rest), "'given'", known, faults)


def _in_diagrams(given: dict[str, Node], parts: list[PartSpec]) -> set[str]:
    """The entries of `given` that are blocks of a diagram, also where they are run together, as in G1G2."""
    layers = (given, *(part.inputs for part in parts))
    nodes = [node for layer in layers for name, node in layer.items() if LISTS.get(name) == "definitions"]
    words = {x for node in nodes for text in _texts(node, set()) for x in re.findall(r"[^\W\d]\w*", text)}
    pattern = "|".join(map(re.escape, sorted(given, key=len, reverse=True)))
    return {x for word in words if "".join(pieces := re.findall(pattern, word)) == word for x in pieces}


def _texts(node: Node, skipped: set[str]) -> list[str]:
    """The maths under a node, but for that of some keys."""
    words = {*_NOT_MATHS, *WORDS, *skipped}
    inner = node.items or [value for key, value in (node.pairs or {}).items() if key.lower() not in words]
    return [node.text] if node.text is not None else [x for item in inner for x in _texts(item, skipped)]


def read_part(part: PartSpec, node: Node, faults: Faults) -> None:
    """Fills in the part, which stays `broken` if this raises."""
    if node.text and re.fullmatch(r"[\w-]+", node.text):
        raise bad_input(node.place, f"a part names its task with a key; write 'task: {node.text}'")
    pairs = as_map(node, "a part")
    lowered = {key.lower(): value for key, value in pairs.items()}
    part.label = prose(lowered.get("label"), faults) or part.label
    if not re.fullmatch(r"\w+", part.label, re.ASCII):
        faults.add(lowered["label"].place, "a label may hold only letters, digits and _")
    named = lowered.get("task")
    if named and (named.text or "").strip().lower() == "prove":
        keys = known_keys(node, "prove", _PROOF_KEYS, faults)
        if "theorem" not in keys:
            raise bad_input(node.place, "prove needs a 'theorem'; `exactctl prove` lists them")
        part.theorem = choice(keys["theorem"], Input("theorem", "choice", "", choices=tuple(THEOREMS)))
    elif kind := choices.own_kind(lowered):
        keys = known_keys(node, kind, (*_OWN_PART_KEYS, *choices.OWN_KEYS[kind]), faults)
        if len(keys) == len(pairs):
            part.choice = choices.read_own(kind, keys, node.place, switch)
    elif named:
        part.task = task_name(named)
        inputs = list(accepted(TASKS[part.task]))
        own = [*_PART_KEYS, *_ASKING_KEYS, *STYLE_KEYS, "round", "choices"]
        if TASKS[part.task].has_lines:
            from .script import words_in  # it loads the notation of homework

            part.words = words_in(lowered)
            inputs += [key for key in pairs if key in part.words and key not in own]
        keys = known_keys(node, part.task, [*own, *inputs], faults)
        part.choice = choices.read_count(keys) if "choices" in keys else None
        part.inputs = {name: value for name, value in keys.items() if name in inputs}
    else:
        keys = known_keys(node, "a part without a task", _OWN_PART_KEYS, faults)
        if len(keys) == len(pairs) and "text" not in keys:
            raise bad_input(node.place, "a part needs a 'task', or a 'text' of the author's own")
    part.text, part.solution = prose(keys.get("text"), faults), prose(keys.get("solution"), faults)
    part.posing = {key: keys[key] for key in (*_POSING_KEYS, "hide") if key in keys}
    part.values, part.system = as_map(keys.get("values"), "'values'"), keys.get("system")
    with faults:
        part.points = read_points(keys["points"]) if "points" in keys else None
    with faults:
        part.space = _space(keys["space"]) if "space" in keys else None
    with faults:
        if "fallback" in keys:
            part.fallback = keys["fallback"].pairs or switch(keys["fallback"])
    part.style = read_style(keys, faults)
    with faults:
        part.round = _digits(keys["round"]) if "round" in keys else 0
    part.rubric = keys.get("rubric")
    part.ask = keys["ask"].as_list() if "ask" in keys else []
    part.units = as_map(keys.get("units"), "'units'")
    part.broken = len(keys) < len(pairs)


def read_style(keys: dict[str, Node], faults: Faults) -> dict[str, Any]:
    """Those of `digits` and `numbers` that are among the keys."""
    found: dict[str, Any] = {}
    with faults:
        if "digits" in keys:
            found["digits"] = _digits(keys["digits"])
    with faults:
        if "numbers" in keys:
            found["numbers"] = choice(keys["numbers"], Input("numbers", "choice", "", choices=NUMBERS))
    return found


def _digits(node: Node) -> int:
    text = node.text or ""
    if not re.fullmatch("[0-9]{1,2}", text) or not 1 <= int(text) <= DIGITS_SHOWN:
        raise bad_input(node.place, f"give a whole number of significant digits from 1 to {DIGITS_SHOWN}")
    return int(text)


def _space(node: Node) -> Fraction:
    if not (found := re.fullmatch(r"([0-9]{1,2}(?:\.[0-9])?) ?(?:cm)?", node.text or "")):
        raise bad_input(node.place, "give the room to answer in centimetres, below 100, such as 8")
    return Fraction(found[1])
