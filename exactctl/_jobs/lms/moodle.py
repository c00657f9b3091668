"""A quiz as Moodle XML: a category for each pool, with a cloze question or an essay for each version."""

from __future__ import annotations

import base64
import html
import math
import re
from dataclasses import replace
from xml.etree.ElementTree import Element

from ..._render.documents.quizzes import Gap, Question, Text
from .packing import add, xml_of
from .pools import Pool, spelled

_FILES = "@@PLUGINFILE@@"
_LIKE_A_GAP = re.compile(r"\{(?=[0-9]*:|#)")
_LINES_OF_AN_ESSAY, _ATTACHMENTS = "20", "3"


def moodle_xml(title: str, pools: list[Pool]) -> bytes:
    root = Element("quiz")
    for pool in pools:
        levels = (_category(title), _category(pool.name))
        add(add(root, "question", type="category"), "category/text", "/".join(("$course$/top", *levels)))
        for number, question in pool.versions.items():
            node = add(root, "question", type="cloze" if question.gaps else "essay")
            add(node, "name/text", f"{_plain(pool.name)}, version {number}")
            _question(node, question)
            add(node, "tags/tag/text", f"version {number}")
    return xml_of(root)


def _plain(name: str) -> str:
    """Moodle strips what looks like a tag from a name."""
    return name.replace("<", "‹").replace(">", "›")


def _category(name: str) -> str:
    return _plain(name).replace("/", "∕")  # a slash would start a new level


def _question(node: Element, question: Question) -> None:
    scale = math.lcm(*(gap.points.denominator for gap in question.gaps))  # a weight is a whole number
    gaps = [_gap(gap, int(gap.points * scale)) for gap in question.gaps]
    _field(node, "questiontext", question.text, gaps)
    _field(node, "generalfeedback", question.solution, [])
    if not gaps:
        add(node, "defaultgrade", f"{float(question.points):g}")
        add(node, "responseformat", "editor")
        add(node, "responserequired", "0")
        add(node, "responsefieldlines", _LINES_OF_AN_ESSAY)
        add(node, "attachments", _ATTACHMENTS)
        add(node, "attachmentsrequired", "0")
        _field(node, "graderinfo", question.rubric, [])


def _gap(gap: Gap, weight: int) -> str:
    if not gap.options:
        return f"{{{weight}:NUMERICAL:={spelled(gap.value)}:{spelled(gap.tolerance)}}}"
    words = (
        re.sub("[}#~=%]", lambda match: f"&#{ord(match[0])};", html.escape(x, False)) for x in gap.options
    )
    return f"{{{weight}:MULTICHOICE:{'~'.join('=' * (i == gap.right) + x for i, x in enumerate(words))}}}"


def _field(parent: Element, tag: str, text: Text, gaps: list[str]) -> None:
    node = add(parent, tag, format="html")
    add(node, "text", replace(text, html=_LIKE_A_GAP.sub("&#123;", text.html)).filled(_FILES, gaps))
    for name, data in text.pictures.items():
        add(node, "file", base64.b64encode(data).decode(), name=name, path="/", encoding="base64")
