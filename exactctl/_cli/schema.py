"""A JSON Schema of problem and exam files, made from the catalog, for editors to complete and check keys."""

from __future__ import annotations

import json
from collections.abc import Collection, Iterable
from typing import Any

from .._base.limits import DIGITS_SHOWN
from .._catalog import ALL_INPUTS, CONVENTIONS, NUMBERS, STYLES, TASKS, TIME, Input, Task, accepted
from .._catalog.describing import describe
from .._catalog.theorems import THEOREMS
from .._syntax.problems import FORMAT, PAPER, PROSE

Schema = dict[str, Any]

# The reader takes every value as text, so `id: 1` and `date: 2025` are text too.
_TEXT = ["string", "number", "boolean", "null"]
_MAP = ["object", "null"]
_CUT_OFF = {"[)]|^[-+0-9]": {"type": "null"}}  # in {Q: diag(1, 2)}, strict YAML takes "2)" for a key
_OWN_MATRIX = "^([^a-z].*|..?)$"  # a name under `given` that a formula may use


def _about(text: str, **more: Any) -> Schema:
    return {"description": text, **more}


def _texts(**meanings: str) -> dict[str, Schema]:
    return {key: _about(text, type=_TEXT) for key, text in meanings.items()}


def _closed(properties: dict[str, Schema], *required: str) -> Schema:
    schema = {"type": "object", "properties": properties, "additionalProperties": False}
    return schema | ({"required": list(required)} if required else {})


def _ref(name: str) -> Schema:
    return {"$ref": f"#/definitions/{name}"}


def _words(choices: Collection[str]) -> list[str | int]:
    return [*choices, *(int(x) for x in choices if x.isdigit())]


def _input(option: Input, text: str) -> Schema:
    """Typed maths may look like any YAML value, so only a choice is constrained."""
    return _about(text, enum=_words(option.choices)) if option.choices else _about(text)


def _options(options: Iterable[Input]) -> dict[str, Schema]:
    return {option.name: _input(option, option.about) for option in options}


def _given() -> Schema:
    """Tasks may give one name different meanings, and different choices."""
    properties = {}
    for name in dict.fromkeys(option.name for option in ALL_INPUTS if option.kind != "lines"):
        same = [option for option in ALL_INPUTS if option.name == name]
        properties[name] = _about("; or ".join(list(dict.fromkeys(x.about for x in same))[:3]))
        if all(x.choices for x in same):
            properties[name]["enum"] = _words(dict.fromkeys(word for x in same for word in x.choices))
    own = {_OWN_MATRIX: _about("a matrix that a formula uses")}
    return _closed(properties) | _about(
        "inputs that all parts share", type=_MAP, patternProperties=own | _CUT_OFF
    )


_ANY_PART = _texts(
    label="letters, digits and _; by default a, b, c, ...",
    text="printed with the question",
    points="what the part is worth",
    space="room to answer in an exam, in cm",
    hint="printed under the question",
    note="a remark under the solution",
    bonus="true: its points are outside the total",
    draw="a figure for the question: its kind, or blank KIND for axes to sketch on",
    group="the label of the part that this is a part of, as a version of an exam writes it",
    stem="the text of that part",
)
_OWN_RUBRIC = {"rubric": _about("rows in your own words, each with its points")}
_DIGITS = _words([str(count) for count in range(1, DIGITS_SHOWN + 1)])
_STYLE = {
    "digits": _about("significant digits shown; by default 4", enum=_DIGITS),
    "numbers": _about("whether the page shows exact values or decimals", enum=list(NUMBERS)),
}
_TASK_PART = {
    **_STYLE,
    "round": _about("later parts take this part's answers to so many significant digits", enum=_DIGITS),
    "values": _about("values for parameters, beyond the problem's", type=_MAP),
    "system": _about("the label of an earlier part whose new model this one works on", type=_TEXT),
    "fallback": _about("true, or substitutes for earlier answers, such as {b.K: [1 2]}"),
    "ask": _about("the answers that are asked for, such as [K]"),
    "units": _about("printed after the values of answers, such as {m: dB}", type=_MAP),
    "choices": _about("how many options to offer for the one answer that is asked", type=_TEXT),
    "hide": _about("data that the question does not print, such as [poles]"),
    "rubric": _about("points for the steps: a list, or a map by name"),
}


def _task_part(task: Task) -> Schema:
    inputs = {name: _input(option, describe(task, option)) for name, option in accepted(task).items()}
    shared = {name: _ref(name) for name in _ANY_PART | _TASK_PART}
    schema = _closed({"task": _about(task.summary), **shared, **inputs}) | {"patternProperties": _CUT_OFF}
    return schema | {"additionalProperties": task.has_lines}  # its lines may use names of their own


def _group() -> Schema:
    """The parts of a part take its keys, so neither level is complete by itself."""
    names = ["task", "theorem", "solution", "options", "answer", "shuffle", *(x.name for x in ALL_INPUTS)]
    keys: dict[str, Schema] = {name: {} for name in names}
    keys |= {name: _ref(name) for name in _ANY_PART | _TASK_PART}
    inner: Schema = _closed(keys) | {"patternProperties": {_OWN_MATRIX: {}} | _CUT_OFF}
    listed = _about("one more level: (i), (ii)", type="array", minItems=1, items=inner)
    return inner | {"properties": keys | {"parts": listed}}


def _part() -> Schema:
    theorem = _about("from the library", enum=list(THEOREMS))
    prove = _closed(
        {"task": _about("a proof for any size"), "theorem": theorem, **_ANY_PART, **_OWN_RUBRIC}, "theorem"
    )
    kinds = {name: _task_part(task) for name, task in TASKS.items()} | {"prove": prove}
    own = _closed(
        {"task": {}, **_ANY_PART, **_OWN_RUBRIC, **_texts(solution="printed as written, unchecked")}, "text"
    )
    decided = {"task": _about("a question whose answer you decide"), **own["properties"]}
    true_false = _closed(decided | _texts(answer="true or false"), "text", "answer")
    by_claim = kinds.get("true-false", False)
    kinds["true-false"] = {"if": {"required": ["claim"]}, "then": by_claim, "else": true_false}
    offered = _texts(answer="the right option, or its letter", shuffle="false keeps the order in an exam")
    offered["options"] = _about("the texts to choose from")
    kinds["choice"] = _closed(decided | offered, "text", "options", "answer")
    cases = [
        {
            "if": {"properties": {"task": {"const": name}, "parts": False}, "required": ["task"]},
            "then": schema,
        }
        for name, schema in kinds.items()
    ]
    return {
        "type": "object",
        "properties": {"task": _about("what to do; leave it out for a part of your own", enum=list(kinds))},
        "allOf": [
            *cases,
            {"if": {"required": ["parts"]}, "then": _group()},
            {"if": {"anyOf": [{"required": ["task"]}, {"required": ["parts"]}]}, "else": own},
        ],
    }


def _random() -> Schema:
    counts = _texts(
        states="by default 2",
        inputs="by default 1",
        outputs="by default 1",
        controllable_rank="by default the number of states",
        observable_rank="by default the number of states",
        stable="true or false; by default either",
    )
    others = {
        "eigenvalues": _about("a kind, or a list", examples=["integer", "complex", "repeated", "defective"]),
        "sizes": _about("of the four Kalman blocks"),
        "weights": _about("also draw Q and R for which the Riccati solution is rational", enum=["rational"]),
        "G": _about("a transfer function instead, such as {poles: 3, integrators: 1}", type=_MAP),
        "M": _about("a matrix instead, such as {rows: 3, columns: 4, rank: 2}", type=_MAP),
    }
    return _closed(counts | others | _options([TIME])) | _about("exam: draws A, B and C, or a G or an M")


def _problem() -> Schema:
    properties = {
        **_texts(id="its name in messages; by default its number", title="its heading", text="prose"),
        "assume": _about("inequalities on parameters, such as [k > 0]"),
        "values": _about("values for parameters", type=_MAP),
        "conventions": _ref("conventions"),
        **_STYLE,
        "given": _given(),
        "parts": _about("the questions", type="array", minItems=1, items=_part()),
        "vary": _about("exam: for each name a range such as 1..5, or a list", type=_MAP),
        "require": _about("exam: conditions that every version meets"),
        "random": _random(),
        "pool": _about("exam: how many of its parts each version has", type=_TEXT),
    }
    own_lines = {"enum": [task.name for task in TASKS.values() if task.has_lines]}
    has_lines = {
        "properties": {"parts": {"contains": {"properties": {"task": own_lines}, "required": ["task"]}}}
    }
    only_inputs = {"properties": {"given": properties["given"]}}
    properties["given"] = properties["given"] | {"additionalProperties": True}
    return _closed(properties, "parts") | {"if": has_lines, "else": only_inputs}


def schema_text() -> str:
    properties = {
        "format": _about("the version of this layout", enum=_words([str(FORMAT)])),
        **_texts(**dict.fromkeys(("title", "course", "author", "date"), "for the heading")),
        **_texts(**dict.fromkeys(("duration", "instructions", "version"), "for the cover of an exam")),
        **_texts(
            figures="true or false: whether to draw figures",
            versions="exam: how many; by default 2",
            seed="exam: fixes the draws; by default 0",
        ),
        "conventions": _ref("conventions"),
        **_STYLE,
        "notation": _about("styles, and new names for symbols", type=_MAP, properties=_options(STYLES)),
        **_options([PROSE, PAPER]),
        "pictures": _about("data URLs by path, as a version of an exam holds its pictures", type=_MAP),
        "problems": _about("the problems", type="array", minItems=1, items=_problem()),
    }
    conventions = _closed(_options(CONVENTIONS)) | _about("signs and forms", type=_MAP)
    schema = {
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": "An exactctl problem or exam file",
        **_closed(properties, "problems"),
        "definitions": {"conventions": conventions, **_ANY_PART, **_TASK_PART},
    }
    return json.dumps(schema, indent=1) + "\n"
