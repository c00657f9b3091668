"""Moodle XML and Canvas's QTI, read and marked by the platforms' rules. Nothing here comes from exactctl."""

import base64
import html
import re
import zipfile
from dataclasses import dataclass, field
from fractions import Fraction
from urllib.parse import unquote
from xml.etree import ElementTree

GAP = re.compile(r"\{(\d*):(NUMERICAL|NM|MULTICHOICE|MC|SHORTANSWER|SA):(.*?)(?<!\\)\}", re.S)
DECIMAL = r"-?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"


@dataclass
class Question:
    """Each box is its weight, and a test of what is typed into it."""

    kind: str
    text: str
    feedback: str
    points: Fraction
    boxes: list = field(default_factory=list)
    rubric: str = ""
    pictures: list = field(default_factory=list)

    def share(self, typed):
        earned = sum(weight for (weight, is_right), x in zip(self.boxes, typed, strict=True) if is_right(x))
        return Fraction(earned) / sum(weight for weight, _ in self.boxes)


def between(low, high):
    return lambda typed: bool(number := re.match(DECIMAL, typed)) and low <= Fraction(number[0]) <= high


def sources(*pages):
    return [unquote(x) for page in pages for x in re.findall(r'<img [^>]*src="([^"]*)"', page)]


def moodle(path):
    """The questions by category."""
    root, found = ElementTree.parse(path).getroot(), {}
    assert root.tag == "quiz"
    for node in root:
        if node.get("type") == "category":
            context, top, _, name = node.findtext("category/text").split("/")
            assert (context, top) == ("$course$", "top") and name not in found
            found[name] = []
            continue
        assert node.findtext("name/text")
        text, feedback = (node.findtext(f"{x}/text") for x in ("questiontext", "generalfeedback"))
        boxes = [cloze_box(*gap) for gap in GAP.findall(text)]
        assert (node.get("type"), bool(boxes)) in (("cloze", True), ("essay", False))
        assert not re.search(r"\{#\d+\}", text)  # how Moodle stores a gap
        points = sum(x for x, _ in boxes) or Fraction(node.findtext("defaultgrade"))
        question = Question(node.get("type"), text, feedback, points, boxes, node.findtext("graderinfo/text"))
        for own in node.findall("*[@format='html']"):
            files = {f"@@PLUGINFILE@@{x.get('path')}{x.get('name')}": x.text for x in own.findall("file")}
            question.pictures += [base64.b64decode(files[x]) for x in sources(own.findtext("text"))]
        found[name].append(question)
    return found


def cloze_box(weight, kind, body):
    (right,) = [x[1:] for x in body.split("~") if x.startswith("=")]
    if kind == "NUMERICAL":
        value, margin = map(Fraction, re.fullmatch(f"({DECIMAL}):({DECIMAL})", right).groups())
        return int(weight or 1), between(value - margin, value + margin)
    assert "~" in body
    return int(weight or 1), html.unescape(right).__eq__


def without_namespace(data, namespace):
    root = ElementTree.fromstring(data)
    for node in root.iter():
        assert node.tag.startswith(f"{{{namespace}}}")
        node.tag = node.tag.partition("}")[2]
    return root


def canvas(path):
    """The questions by group."""
    with zipfile.ZipFile(path) as archive:
        files = {name: archive.read(name) for name in archive.namelist()}
    manifest = without_namespace(
        files["imsmanifest.xml"], "http://www.imsglobal.org/xsd/imsccv1p1/imscp_v1p1"
    )
    assert {x.get("href") for x in manifest.iter("file")} == files.keys() - {"imsmanifest.xml"}
    own = manifest.find(".//resource[@type='imsqti_xmlv1p2']")
    beside = manifest.find(f".//resource[@identifier='{own.find('dependency').get('identifierref')}']")
    meta = without_namespace(files[beside.get("href")], "http://canvas.instructure.com/xsd/cccv1p0")
    quiz = without_namespace(
        files[own.find("file").get("href")], "http://www.imsglobal.org/xsd/ims_qtiasiv1p2"
    )
    assert meta.get("identifier") == quiz.find("assessment").get("ident")
    idents = [x.get("ident") for tag in ("section", "item") for x in quiz.iter(tag)]
    assert len(set(idents)) == len(idents)
    found = {}
    for group in quiz.findall("assessment/section/section"):
        assert group.findtext(".//selection_number") == "1"
        points = Fraction(group.findtext(".//points_per_item"))
        found[group.get("title")] = [item(x, points, files) for x in group.findall("item")]
    assert sum(x[0].points for x in found.values()) == Fraction(meta.findtext("points_possible"))
    return found


def item(node, points, files):
    kind = node.findtext(".//qtimetadatafield[fieldlabel='question_type']/fieldentry").removesuffix(
        "_question"
    )
    text = node.findtext("presentation/material/mattext")
    shown = node.find(".//displayfeedback").get("linkrefid")
    feedback = node.findtext(f"itemfeedback[@ident='{shown}']//mattext")
    question = Question(kind, text, feedback, points, rubric=feedback)
    question.pictures = [files[x.removeprefix("$IMS-CC-FILEBASE$/")] for x in sources(text, feedback)]
    right = node.find(".//respcondition[setvar='100']")
    if kind == "numerical":
        low, value, high = (Fraction(right.findtext(f".//var{x}")) for x in ("gte", "equal", "lte"))
        assert value - low == high - value and (value * 10**4).denominator == 1
        question.boxes = [(1, between(low, high))]
    elif kind == "multiple_choice":
        label = node.find(f".//response_label[@ident='{right.findtext('.//varequal')}']")
        question.boxes = [(1, label.findtext(".//mattext").__eq__)]
    elif kind == "fill_in_multiple_blanks":
        blanks = {f"[{x.get('ident').removeprefix('response_')}]": x for x in node.iter("response_lid")}
        assert all(text.count(x) == 1 for x in blanks)
        for blank in sorted(blanks, key=text.index):
            spellings = {x.text.lower() for x in blanks[blank].findall("render_choice//mattext")}
            question.boxes.append((1, spellings.__contains__))
    else:
        assert kind == "essay" and right is None
    return question
