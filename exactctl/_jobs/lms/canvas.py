"""A quiz as a QTI 1.2 package for Canvas, with a group for each pool."""

from __future__ import annotations

import hashlib
import itertools
from collections.abc import Iterator
from decimal import ROUND_CEILING, ROUND_DOWN, ROUND_HALF_UP, Context, Decimal
from xml.etree.ElementTree import Element

from ..._render.documents.quizzes import Gap, Question
from .packing import add, xml_of, zipped
from .pools import Pool, spelled

_IMAGES = "%24IMS-CC-FILEBASE%24/images"
_META_TYPE = "associatedcontent/imscc_xmlv1p1/learning-application-resource"
_FINEST = Decimal("0.0001")  # Canvas keeps four decimals of a numerical answer
_MORE_DIGITS = 4  # than are asked for, to which a blank may be rounded


def canvas_package(title: str, pools: list[Pool]) -> bytes:
    """Identifiers come from the content, since Canvas replaces a quiz that has the same."""
    questions = [x for pool in pools for x in pool.versions.values()]
    ident = "q" + _digest([title, [(x.text.html, x.gaps) for x in questions]])
    root = Element("questestinterop", xmlns="http://www.imsglobal.org/xsd/ims_qtiasiv1p2")
    section = add(add(root, "assessment", ident=ident, title=title), "section", ident="root_section")
    labels = map(str, itertools.count(1000))
    for position, pool in enumerate(pools, 1):
        group = add(section, "section", ident=f"{ident}g{position}", title=pool.name)
        selection = add(group, "selection_ordering/selection")
        add(selection, "selection_number", "1")
        add(selection, "selection_extension/points_per_item", pool.points)
        for number, question in pool.versions.items():
            item = add(
                group, "item", ident=f"{ident}g{position}v{number}", title=f"{pool.name}, version {number}"
            )
            _item(item, question, pool.points, labels)
    texts = (text for x in questions for text in (x.text, x.solution, x.rubric))
    images = {f"images/{name}": data for text in texts for name, data in text.pictures.items()}
    quiz, meta = f"{ident}/{ident}.xml", f"{ident}/assessment_meta.xml"
    manifest = _manifest(ident, quiz, meta, list(images))
    return zipped(
        {"imsmanifest.xml": manifest, quiz: xml_of(root), meta: _meta(ident, title, pools)} | images
    )


def _digest(content: object) -> str:
    return hashlib.sha256(ascii(content).encode()).hexdigest()[:12]


def _manifest(ident: str, quiz: str, meta: str, images: list[str]) -> bytes:
    root = Element(
        "manifest", identifier=f"{ident}m", xmlns="http://www.imsglobal.org/xsd/imsccv1p1/imscp_v1p1"
    )
    about = add(root, "metadata")
    add(about, "schema", "IMS Content")
    add(about, "schemaversion", "1.1.3")
    add(root, "organizations")
    resources = add(root, "resources")
    own = add(resources, "resource", identifier=ident, type="imsqti_xmlv1p2")
    add(own, "file", href=quiz)
    add(own, "dependency", identifierref=f"{ident}r0")
    for i, path in enumerate([meta, *images]):
        kind = "webcontent" if i else _META_TYPE
        add(add(resources, "resource", identifier=f"{ident}r{i}", type=kind, href=path), "file", href=path)
    return xml_of(root)


def _meta(ident: str, title: str, pools: list[Pool]) -> bytes:
    root = Element("quiz", identifier=ident, xmlns="http://canvas.instructure.com/xsd/cccv1p0")
    add(root, "title", title)
    add(root, "quiz_type", "assignment")
    add(root, "points_possible", f"{float(sum(x.first.points for x in pools)):g}")
    add(root, "shuffle_answers", "false")
    add(root, "allowed_attempts", "1")
    return xml_of(root)


def _kind(gaps: list[Gap]) -> str:
    if not gaps:
        return "essay"
    if len(gaps) == 1 and gaps[0].options:
        return "multiple_choice"
    if len(gaps) == 1 and (gaps[0].unit >= 10 * _FINEST or not gaps[0].value):
        return "numerical"
    return "fill_in_multiple_blanks"


def _item(item: Element, question: Question, points: str, labels: Iterator[str]) -> None:
    """`labels` gives the identifiers of answers."""
    kind, gaps = _kind(question.gaps), question.gaps
    about = add(item, "itemmetadata/qtimetadata")
    for label, entry in (("question_type", f"{kind}_question"), ("points_possible", points)):
        field = add(about, "qtimetadatafield")
        add(field, "fieldlabel", label)
        add(field, "fieldentry", entry)
    presentation, marking = add(item, "presentation"), add(item, "resprocessing")
    blanks = [f"b{_digest(question.text.html)}n{i}" for i in range(len(gaps))]  # in no author's words
    marks = [f"[{x}]" if kind == "fill_in_multiple_blanks" else "" for x in blanks]
    add(presentation, "material/mattext", question.text.filled(_IMAGES, marks), texttype="text/html")
    add(marking, "outcomes/decvar", maxvalue="100", minvalue="0", varname="SCORE", vartype="Decimal")
    always = _condition(marking, "Yes")
    add(always, "conditionvar/other")
    add(always, "displayfeedback", feedbacktype="Response", linkrefid="general_fb")
    if kind == "fill_in_multiple_blanks":
        for blank, gap in zip(blanks, gaps):
            response = add(presentation, "response_lid", ident=f"response_{blank}")
            add(response, "material/mattext", blank)
            right = _options(response, _spellings(gap), labels)[0]
            condition = add(marking, "respcondition")
            add(condition, "conditionvar/varequal", right, respident=f"response_{blank}")
            add(condition, "setvar", f"{100 / len(gaps):.2f}", varname="SCORE", action="Add")
    else:
        _single(presentation, _condition(marking, "No"), gaps[0] if gaps else None, labels)
    feedback = question.solution.linked(_IMAGES) + ("" if gaps else question.rubric.linked(_IMAGES))
    add(
        add(item, "itemfeedback", ident="general_fb"),
        "flow_mat/material/mattext",
        feedback,
        texttype="text/html",
    )


def _condition(marking: Element, goes_on: str) -> Element:
    condition = add(marking, "respcondition")
    condition.set("continue", goes_on)
    return condition


def _single(presentation: Element, condition: Element, gap: Gap | None, labels: Iterator[str]) -> None:
    """An essay, a pick or a number."""
    tag = "response_lid" if gap and gap.options else "response_str"
    response = add(presentation, tag, ident="response1", rcardinality="Single")
    if gap is None:
        add(response, "render_fib/response_label", ident="answer1", rshuffle="No")
        add(condition, "conditionvar/other")
        return
    if gap.options:
        right = _options(response, list(gap.options), labels)[gap.right]
        add(condition, "conditionvar/varequal", right, respident="response1")
    else:
        add(add(response, "render_fib", fibtype="Decimal"), "response_label", ident="answer1")
        value, margin = gap.value.quantize(_FINEST), gap.tolerance.quantize(_FINEST, ROUND_DOWN)
        either = add(condition, "conditionvar/or")
        add(either, "varequal", spelled(value), respident="response1")
        between = add(either, "and")
        add(between, "vargte", spelled(value - margin), respident="response1")
        add(between, "varlte", spelled(value + margin), respident="response1")
    add(condition, "setvar", "100", action="Set", varname="SCORE")


def _options(response: Element, texts: list[str], labels: Iterator[str]) -> list[str]:
    choice, idents = add(response, "render_choice"), [next(labels) for _ in texts]
    for ident, text in zip(idents, texts):
        add(add(choice, "response_label", ident=ident), "material/mattext", text, texttype="text/plain")
    return idents


def _spellings(gap: Gap) -> list[str]:
    """Blanks are compared as text, so all are listed that are within the tolerance at the digits asked for.

    So is the number with a few more digits, rounded or cut off.
    """
    if gap.options:
        return [gap.options[gap.right]]
    if not gap.value:
        return ["0", *(f"0.{'0' * n}" for n in range(1, 5))]
    above = gap.value.quantize(gap.unit, ROUND_CEILING)
    near = sorted((above, above - gap.unit), key=lambda x: abs(x - gap.value))
    numbers = [x for x in near if abs(x - gap.value) <= gap.tolerance]
    for more, rounding in itertools.product(range(1, _MORE_DIGITS + 1), (ROUND_HALF_UP, ROUND_DOWN)):
        numbers.append(gap.value.quantize(gap.unit.scaleb(-more), rounding, Context(prec=40)))
    found = []
    for x in numbers:
        least, most = len(spelled(x).partition(".")[2]), len(f"{x:f}".partition(".")[2])
        found += [f"{x:.{places}f}" for places in range(least, most + 1)]
    found += [x.replace("0.", ".", 1) for x in found if x.lstrip("-").startswith("0.")]
    return list(dict.fromkeys(found))
