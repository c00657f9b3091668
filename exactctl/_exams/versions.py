"""One version of an exam as a plain problem file."""

from __future__ import annotations

import re
from dataclasses import replace
from typing import Any

import yaml

from .._base.errors import Faults, MathError
from .._solving.run import derive_problem
from .._solving.scope import Unavailable
from .._solving.unused import unused_values
from .._syntax.data import placed
from .._syntax.document import Node
from .._syntax.pictures import Picture
from .._syntax.problems import ProblemSpec
from .._syntax.subparts import flattened
from .examfile import Draw, Exam, ExamProblem, Fallbacks
from .fallbacks import typed_substitutes
from .papers import Setting, keep_parts, option_prose, shuffle_options
from .placeholders import ANSWERING_KEYS, FILLED_KEYS, PLACEHOLDER, Latex, Names, filled, may_be_latex


class _Dumper(yaml.SafeDumper):
    def increase_indent(self, flow: bool = False, indentless: bool = False) -> None:
        super().increase_indent(flow, False)

    def analyze_scalar(self, scalar: str) -> Any:
        """Spaces at the end of a line, which are Markdown's line break, may stand in a block too."""
        analysis = super().analyze_scalar(scalar)
        if " \n" in scalar:
            analysis.allow_block = super().analyze_scalar(re.sub(" +\n", "\n", scalar)).allow_block
        return analysis

    def check_simple_key(self) -> bool:
        """However long a rubric's row is."""
        return True

    def choose_scalar_style(self) -> str:
        """The words of a rubric's row may hold what the reader takes for the end of a key."""
        is_odd_key = self.simple_key_context and re.search(r"[][{}:,$#]", getattr(self.event, "value", ""))
        return "'" if is_odd_key else super().choose_scalar_style()

    def ignore_aliases(self, data: Any) -> bool:
        return True


def _text(dumper: yaml.SafeDumper, text: str) -> Any:
    """A number is written without quotes, and several lines as a block."""
    if re.fullmatch(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?", text):
        return dumper.represent_scalar(f"tag:yaml.org,2002:{'float' if '.' in text else 'int'}", text)
    return dumper.represent_scalar("tag:yaml.org,2002:str", text, "|" if "\n" in text else None)


_Dumper.add_representer(str, _text)


def _plain(node: Node) -> Any:
    """A node as dictionaries, lists and strings."""
    if node.pairs is not None:
        return {key: _plain(value) for key, value in node.pairs.items()}
    if node.text and node.markdown:
        return node.text.strip("\n").rstrip()
    if node.text is not None:
        return re.sub(r"[ \t]*\n[ \t]*", "\n", node.text.strip())
    return list(map(_plain, node.items or []))


def embedded(pictures: dict[str, Picture]) -> str:
    """The lines by which a file holds its own pictures."""
    urls = {name: picture.url for name, picture in pictures.items()}
    return yaml.dump({"pictures": urls}, Dumper=_Dumper, allow_unicode=True, width=10**9) if urls else ""


def version_file(exam: Exam, settings: list[Setting], number: int, latex: Latex) -> str:
    """Strict YAML, which any reader takes. `latex` writes a value for a placeholder in prose."""
    data = _plain(exam.root) | {"version": str(number)}
    data.pop("pictures", None)  # `embedded` writes them all
    data["problems"] = []
    for problem, setting in zip(exam.problems, settings):
        own = _problem(problem, setting.draw, latex)
        shuffle_options(problem, own, number)
        if setting.kept:
            keep_parts(problem, setting.draw, own, setting.kept)
        data["problems"].append(own)
    return yaml.dump(data, Dumper=_Dumper, sort_keys=False, allow_unicode=True, width=10**9)


def _problem(problem: ExamProblem, draw: Draw, latex: Latex) -> dict[str, Any]:
    """The data of one problem, with its draw, its placeholders and its fallbacks filled in."""
    spec, nodes = problem.with_draw(draw), problem.node.pairs or {}
    data = {key: _plain(node) for key, node in nodes.items() if key != "parts"}
    for key, drawn in (("values", draw.values), ("given", draw.given)):
        if drawn:
            data[key] = drawn | (data.get(key) or {})
    parts = [node.pairs or {} for node in flattened(nodes["parts"].as_list(), Faults())]
    data["parts"] = [{key: _plain(node) for key, node in part.items()} for part in parts]
    prose = [
        (data, nodes, spec.values),
        *((x, part, spec.values | own.values) for x, part, own in zip(data["parts"], parts, spec.parts)),
        *option_prose(spec, parts, data["parts"]),
    ]
    holes = [
        (x, key, node, values)
        for x, found, values in prose
        for key, node in found.items()
        if key.lower() in FILLED_KEYS and PLACEHOLDER.search(node.text or "")
    ]
    has_fallback = any(part.fallback is True for part in spec.parts)
    if not holes and not has_fallback:
        return data
    faults = Faults()
    _drop_spent_values(spec, data)
    asked = {name for _, _, node, _ in holes for name in PLACEHOLDER.findall(node.text or "")}
    only_values = all(name.strip() in spec.values for name in asked)
    needs_solving = not only_values or (has_fallback and not draw.fallbacks)
    solved = derive_problem(spec if needs_solving else replace(spec, parts=[]), faults)
    for owner, key, node, values in holes:
        with faults:
            owner[key] = _filled(
                owner[key], node, Names(solved, values, key.lower() in ANSWERING_KEYS), latex
            )
    faults.raise_any()
    _fill_fallbacks(spec, draw.fallbacks or typed_substitutes(spec, solved), data["parts"])
    return data


def _drop_spent_values(spec: ProblemSpec, data: dict[str, Any]) -> None:
    """A value that only the prose used would look misspelt once the prose is filled in."""
    parts = [replace(part, text="", solution="", choice=None, posing={}) for part in spec.parts]
    bare = replace(spec, text="", parts=parts)
    for name in unused_values(bare).keys() - unused_values(spec).keys():
        for owner in (data, *data["parts"]):
            (owner.get("values") or {}).pop(name, None)


def _fill_fallbacks(spec: ProblemSpec, found: Fallbacks, parts: list[dict[str, Any]]) -> None:
    """Puts substitutes in the place of each `fallback: true`."""
    for own, part in zip(spec.parts, parts):
        if own.fallback is True:
            for key in [key for key in part if key.lower() == "fallback"]:
                del part[key]
        if own.label in found:
            part["fallback"] = found[own.label]


def _filled(text: str, node: Node, names: Names, latex: Latex) -> str:
    """Prose with each {{...}} replaced by its value."""

    def written(hole: re.Match[str]) -> str | None:
        try:
            return latex(names(hole[1]))
        except (MathError, Unavailable) as error:
            if may_be_latex(hole):
                return None
            raise MathError(str(error), (node.text or "").find(hole[0])) from None

    with placed(node):
        return filled(text, written)
