"""From stretches of maths to statements: which belong together across lines, columns and dollars."""

from __future__ import annotations

import re
from collections.abc import Container
from dataclasses import dataclass, field, replace

from ..._syntax.functions import FUNCTIONS, LIBRARY
from ..._syntax.hand.relations import RELATION, balance, depths, sides
from ..._syntax.hand.spellings import DECIBELS
from ..._syntax.hand.words import is_word
from ..._syntax.lexer import APART
from .prose import Piece
from .statements import Kind, Statement

_OPERATOR = r"[-+−*/·×]|\\cdot|\\times|\\pm"
_OPENS_WITH_OPERATOR = re.compile(_OPERATOR)
_ENDS_WITH_OPERATOR = re.compile(rf"(?<![\^*])(?:{_OPERATOR})$")
_ENDS_WITH_RELATION = re.compile(rf"(?:{RELATION.pattern})$")
_TRAILING = re.compile(rf"(?:[\s!?~{APART}]|\\[,;: ]|\{{\}}|\\$)+$")
_VALUE = re.compile(r"[-+−±\s]*(?:[\d.(]|\\(?:frac|sqrt|pm)|[ij]\b|j\W?\d|√|sqrt)[^A-Z…]*")
_INDEXED = re.compile(r"(\\?[^\W\d_]+)_?\{?\d\}?")
_ROOT_LETTER = r"\\?(?:[a-zα-ω]|lambda|sigma|omega|mu)"
_SEVERAL_SUBSCRIPTS = r"_\{(\d(?:,\s*\d)+)\}|_?(\d(?:,\d)+)"
_ROOTS = re.compile(rf"^({_ROOT_LETTER})(?:{_SEVERAL_SUBSCRIPTS})(?=\s*[=≈\\])")
_OF_A_MATRIX = " of(?: the)?(?: matrix)? §"
_ARE_AT = "(?: (?:are|lie|is))?(?: (?:located|both))?(?: at| equal to| given by)?(?: :)?"
_LISTED = re.compile(rf"\b(eigenvalues|poles|zeros|roots)(?:{_OF_A_MATRIX})?{_ARE_AT}$", re.I)
_SPOKEN_FUNCTIONS = {
    "determinant": "det", "rank": "rank", "trace": "trace", "inverse": "inv", "adjugate": "adj",
    "transpose": "transpose", "eigenvalues": "eig", "det": "det",
}  # fmt: skip
_FUNCTION_OF = re.compile(rf"\b({'|'.join(_SPOKEN_FUNCTIONS)})(?: §)? of(?: the)?(?: matrix)?$", re.I)
_SCRIPT, _OPENER = r"(?:_\w|_\{\w+\})?", rf"[\s{APART}]*=[\s{APART}]*(?:\[|\\begin)"
_TWO_MATRICES = re.compile(
    rf"(?P<first>[A-Za-z]){_SCRIPT}{_OPENER}[^=]*?(?:\]|matrix\}})(?:[\s~{APART}]|\\[,;: ]){{1,40}}"
    rf"(?P<second>[A-Za-z]){_SCRIPT}{_OPENER}"
)
_OTHERS = frozenset("open-loop loop plant original old remaining other observer dominant unstable".split())
_LINKS = frozenset("so and then thus hence since because but gives get have that".split())
_PREFIXES = ("ker", "dim", "null", "span", r"\angle", r"\Re", r"\Im")
_UNIT_SIGNS = {"dB": DECIBELS, "%": "%", "°": "°"}
_FROM_A_STEP = re.compile(r"\s*k\s*(>=|≥|\\geq?|>)\s*(\d{1,3})\s*")
_UNIT_IN_WORDS = re.compile(r"(?:dB|decibels?|deg(?:rees?)?|per ?cent|[kM]?Hz|ms|milli\w+|kilo\w+|rpm)\b")
_NO_FORMULA = re.compile(r"\(?\w{1,3}[.)]|\(\d+\.\d+\)|[^\w|%°]*")  # a label, or mere punctuation
_LONGEST_LEAD = 40  # words
_LONGEST_TAIL = 200  # characters


@dataclass
class _Stretch:
    text: str
    line: int
    last_line: int
    is_tex: bool
    between: list[Piece]  # what stands between it and the stretch before
    lead: list[str]  # the words of its sentence before it
    is_related: bool  # it holds a relation sign outside brackets
    depth: int  # of the brackets that it leaves open
    trail: list[str] = field(default_factory=list)  # the first words after it

    def extend(self, other: _Stretch, joint: str = " ") -> None:
        self.text += joint + other.text
        self.last_line, self.depth = other.last_line, self.depth + other.depth
        self.is_tex, self.is_related = self.is_tex or other.is_tex, self.is_related or other.is_related

    @property
    def separators(self) -> set[str]:
        return {piece.kind for piece in self.between}

    @property
    def words(self) -> list[str]:
        return [piece.text.strip().lower() for piece in self.between if piece.kind == "words"]


@dataclass
class Joiner:
    """Takes the pieces of a document in order. `names` are those that the writer has given values."""

    names: Container[str]
    labels: Container[str]  # the names of the answers that are words, without their spaces
    stretches: list[_Stretch] = field(default_factory=list)
    between: list[Piece] = field(default_factory=list)
    sentence: list[str] = field(default_factory=list)

    def add(self, piece: Piece, *, is_tex: bool = False) -> None:
        """Takes the next piece. Maths goes on with the last stretch, or starts a new one."""
        if piece.kind != "maths":
            self.separate(piece)
            return
        if (cut := _next_definition(piece.text)) is not None:
            line = piece.line + piece.text.count("\n", 0, cut)
            for part in (replace(piece, text=piece.text[:cut]), Piece("stop", ";", line)):
                self.add(part, is_tex=is_tex)
            self.add(Piece("maths", piece.text[cut:], line), is_tex=is_tex)
            return
        for text, line in _continuations(piece) if is_tex else [(piece.text, piece.line)]:
            if line > piece.line and not self.between:
                self.between = [Piece("row", "", line)]
            last_line = line + text.rstrip().count("\n")
            text = _without_trailing_space(text.replace("\n", " ") if is_tex else text)
            if not text:
                continue
            related = bool(RELATION.search(text) and sides(text)[1])
            lead = self.sentence[-_LONGEST_LEAD:]
            new = _Stretch(text, line, last_line, is_tex, self.between, lead, related, balance(text))
            self.between = []
            if not (self.stretches and _joined(self.stretches[-1], new)):
                self.stretches.append(new)
                self.sentence.append(text if text in _SPOKEN_FUNCTIONS else "§")
            if len(self.stretches) > 2 and _is_difference(*self.stretches[-3:]):
                subtracted, _ = self.stretches.pop(), self.stretches.pop()
                self.stretches[-1].extend(subtracted, " - ")

    def separate(self, piece: Piece) -> None:
        """Takes a piece that is no maths."""
        before = [x for x in self.between if x.kind != "edge"]
        is_trailing = len(before) < 4 and all(x.kind == "words" for x in (*before, piece))
        if is_trailing and self.stretches:
            self.stretches[-1].trail += piece.text.split()
        is_assumed = piece.kind == "row" and self.sentence[:1] + self.sentence[-1:] == ["assume", "§"]
        if piece.kind == "break" or is_assumed or piece.text in (".", "。"):
            self.sentence = []
        elif piece.kind == "words" or piece.text == ":":
            self.sentence += piece.text.split()
        elif piece.text in ("∴", r"\therefore"):
            self.sentence = ["therefore"]
        if len(self.between) < 50:
            self.between.append(piece)

    def statements(self) -> list[tuple[Statement, int]]:
        """Each with the last line that it stands on. Lines are counted from 1."""
        found, is_cut_off = [], False
        words: list[str] = []
        for i, stretch in enumerate(self.stretches):
            words = [*words, *stretch.words][-_LONGEST_LEAD:]
            if statement := self.statement(stretch):
                self.note_neighbours(statement, i)
                statement.after_words, statement.preamble = bool(words), " ".join(words)
                statement.is_cut_off = is_cut_off
                found.append((statement, stretch.last_line + 1))
                words = []
            is_cut_off = statement is None and bool(re.search(r"\w", stretch.text))
        return found

    def note_neighbours(self, statement: Statement, i: int) -> None:
        """Note what touches the statement of the stretch with this index, and may belong to it."""
        stretch = self.stretches[i]
        statement.may_end_later = bool(_UNIT_IN_WORDS.match(statement.trail))
        if stretch.words and stretch.text.startswith("- ") and not stretch.is_tex:  # likely a dash in prose
            statement.text, statement.may_start_earlier = statement.text.removeprefix("- "), True
        if i > 0:
            before = self.stretches[i - 1]
            statement.is_alternative |= before.text == "or"
            statement.may_start_earlier |= not before.is_related and _abut(before, stretch)
        if i + 1 < len(self.stretches):
            after = self.stretches[i + 1]
            statement.may_end_later |= not after.is_related and _abut(stretch, after)
            if after.line == stretch.last_line and (steps := _FROM_A_STEP.fullmatch(after.text)):
                statement.first_step = int(steps[2]) + (steps[1] == ">")

    def statement(self, stretch: _Stretch) -> Statement | None:
        """What a stretch says together with the words before it, if anything."""
        lead, text = " ".join(stretch.lead), _ROOTS.sub(_each_root, stretch.text)
        found = Statement(
            text, stretch.line + 1, tex=stretch.is_tex, lead=lead, trail=" ".join(stretch.trail)
        )
        if labelled := self.labelled(stretch):
            found.text, found.kind = labelled, Kind.LABELLED
            return found
        found.is_implied, found.is_alternative = "arrow" in stretch.separators, stretch.words == ["or"]
        if not stretch.is_related and not (stretch.depth > 0 and re.match(r"[^{(]*\([^{]*=", text)):
            label = _LISTED.search(lead)
            if not label or not _VALUE.fullmatch(text.strip("[]{}\\")):
                return None
            qualifier = lead[: label.start()].lower().split()[-1:]
            is_other = bool(_OTHERS.intersection(qualifier))
            found.text, found.kind = f"{'roots' if is_other else label[1].lower()} = {text}", Kind.LIST
            return found
        texts = sides(text)[0]
        if self.is_prose(stretch, texts):
            return None
        spoken = _FUNCTION_OF.search(lead)
        # "Find the rank of A = [1 2; 3 4]" states A, not its rank.
        is_matrix = len(texts) > 1 and re.search(r";|\\\\", texts[1])
        if spoken and texts[0] and not (is_matrix and spoken[1].lower() != "inverse"):
            found.text = f"{_SPOKEN_FUNCTIONS[spoken[1].lower()]}({texts[0]}){text[len(texts[0]) :]}"
        return found

    def labelled(self, stretch: _Stretch) -> str:
        """An answer that is called by its name in words, as an equation: the gain margin is 4."""
        words, text = [x.lower() for x in stretch.lead[-5:]], stretch.text
        if own := re.match(r"([a-z]{4,})\s*[=≈]\s*", text):
            words, text = [*words, own[1], "is"], text[own.end() :]
        if not own and stretch.is_related:
            return ""
        if words[-1:] not in ([":"], ["is"], ["of"]) or not _VALUE.fullmatch(text.replace("dB", "")):
            return ""
        names = ("".join(words[-n:-1]).replace("§", "dc") for n in ((4, 3) if own else (4, 3, 2)))
        name = next((x for x in names if x in self.labels), None)
        return f"{name} = {text}" if name else ""

    def is_prose(self, stretch: _Stretch, texts: list[str]) -> bool:
        """A relation with words on one side says nothing that could be checked, as in Row 2 = Row 1."""
        near = [piece for piece in stretch.between if piece.kind != "edge"]
        follows_word = bool(near) and near[-1].kind == "words"
        is_in_sentence = follows_word or (stretch.lead and "row" not in stretch.separators)
        if not re.search(r"\w", stretch.text) or (is_in_sentence and not texts[0]):
            return True
        if not texts[-1] and len(texts) == 2:
            return bool(stretch.trail) or not (stretch.is_tex or "\n" in stretch.text)
        if stretch.is_tex:
            return False
        if follows_word and re.match(r"\d+\s*=", stretch.text) and stretch.words[-1] not in _LINKS:
            return True
        last = re.match(r"([A-Za-z]{3,})(?:\s+\w|$)", texts[-1]) if len(texts) == 2 else None
        if not last or last[1].lower() in (*LIBRARY, "true", "false", "yes", "none", "infinity"):
            return False
        return is_word(last[1], self.names) and (bool(stretch.trail) or " " in texts[-1])


def _abut(old: _Stretch, new: _Stretch) -> bool:
    """Whether only a dollar stands between them, and neither is a label or a mere sign."""
    is_touching = new.separators == {"edge"} and old.last_line == new.line
    return is_touching and not any(_NO_FORMULA.fullmatch(x.text) for x in (old, new))


def _next_definition(text: str) -> int | None:
    """Where B starts in A = [...] B = [...], which has nothing but space between its two equations."""
    found = _TWO_MATRICES.match(text) if text.count("=") < 9 else None
    is_alike = found and (found["first"] == found["second"] or (found["first"] + found["second"]).isupper())
    return found.start("second") if found and is_alike else None


def _continuations(piece: Piece) -> list[tuple[str, int]]:
    """LaTeX maths, cut before each line of its source that opens with a relation."""
    text, depth = piece.text, depths(piece.text)
    starts = [x.end() for x in re.finditer(rf"\n[^\S\n]*(?={RELATION.pattern})", text) if depth[x.end()] <= 0]
    return [
        (text[start:end], piece.line + text.count("\n", 0, start))
        for start, end in zip([0, *starts], [*starts, len(text)])
    ]


def _each_root(match: re.Match[str]) -> str:
    """s_{1,2} as s_1, s_2."""
    return ", ".join(f"{match[1]}_{i.strip()}" for i in (match[2] or match[3]).split(","))


def _joined(old: _Stretch, new: _Stretch) -> bool:
    """Adds the new stretch to the old one if it goes on with it."""
    kinds = new.separators
    if kinds <= {"row", "gap", "edge", "break"} and _goes_on(old, new):
        repeated = _repeated_sign(old.text, new.text)
        old.text = old.text[: len(old.text) - repeated]
        old.extend(replace(new, text=_UNIT_SIGNS.get(new.text, new.text)))
        return True
    if _is_factor(old, new):
        old.extend(new, " * ")
        return True
    is_listing = kinds - {"gap", "edge", "words"} <= {"comma"} and new.words in ([], ["and"], ["or"])
    if is_listing and ("comma" in kinds or new.words):
        return _listed(old, new)
    return False


def _is_difference(old: _Stretch, sign: _Stretch, new: _Stretch) -> bool:
    """Y = $a$ - $b$, with the minus outside the dollars."""
    is_touching = sign.separators == new.separators == {"edge"} and old.last_line == new.line
    return sign.text == "-" and is_touching and old.is_related and not new.is_related


def _is_factor(old: _Stretch, new: _Stretch) -> bool:
    """Y = $a$ . $b$, where b is a fraction."""
    is_dotted = [x.text for x in new.between if x.kind != "edge"] == ["."] and old.last_line == new.line
    return is_dotted and old.is_related and not new.is_related and new.text.startswith(r"\frac")


def _repeated_sign(old: str, new: str) -> int:
    """The length of a sign that ends one row and is written again to open the next."""
    end = _ENDS_WITH_RELATION.search(old[-12:]) or _ENDS_WITH_OPERATOR.search(old[-8:])
    return len(end[0]) if end and new.startswith(end[0]) else 0


def _goes_on(old: _Stretch, new: _Stretch) -> bool:
    """Whether the new stretch is the rest of the old one's formula."""
    tail, is_new_row = old.text[-12:], bool(new.separators & {"row", "break"})
    is_same_row = not is_new_row and old.last_line == new.line
    if _ENDS_WITH_RELATION.search(tail):
        return not new.is_related or not is_new_row or new.is_tex or new.text[0] in "[\\(="
    if "break" in new.separators:
        return False
    if RELATION.match(new.text):
        is_quote = new.text.startswith(">") and not new.is_tex and is_new_row
        return not is_quote and (
            is_same_row or not (old.is_related or (old.lead[-1:] != ["§"] and old.lead and not old.is_tex))
        )
    if old.depth > 0 and (old.is_tex or new.is_tex):
        return not (new.is_related and is_new_row)
    if _ENDS_WITH_OPERATOR.search(tail):
        return (old.is_related or old.is_tex) and (old.is_tex or not new.is_related or is_same_row)
    if old.text in FUNCTIONS or old.text.strip(APART) in _PREFIXES:
        return is_same_row
    if new.text in _UNIT_SIGNS and old.text[-1].isdigit():
        return is_same_row
    if not _OPENS_WITH_OPERATOR.match(new.text) or not (old.is_related or old.is_tex):
        return False
    if new.text[0] in "-−":
        is_minus = new.is_tex or new.text[1:2] == " "
        return is_minus and not new.is_related and old.is_tex == new.is_tex
    return new.is_tex or not new.is_related


def _listed(old: _Stretch, new: _Stretch) -> bool:
    """Lists without brackets: s = -1, -2, or s = -1 or s = -2, or several names before one sign."""
    if len(old.text) > 2000:
        return False
    (ours, our_relations), (theirs, their_relations) = sides(old.text), sides(new.text)
    if not old.is_related and new.is_related:
        first, second = _INDEXED.fullmatch(ours[0].split(", ")[-1]), _INDEXED.fullmatch(theirs[0])
        is_list = first and second and first[1] == second[1]
    elif new.is_related:
        is_name = re.fullmatch(r"\\?\w+", ours[0]) and ours[0] == theirs[0]
        is_list = is_name and our_relations == their_relations == ["eq"] and "[" not in old.text + new.text
        if is_list:
            new.text = theirs[1]
    else:
        is_scalar = not re.search(r"\[|\\begin", ours[-1]) and our_relations[-1:] in ([], ["eq"], ["approx"])
        is_value = _VALUE.fullmatch(new.text) or (new.text[0] in "-−" and not new.words)
        is_list = is_scalar and is_value and (old.is_related or _VALUE.fullmatch(old.text))
        is_list = is_list and not (re.fullmatch(r"\(\d+\)", new.text) or re.search("[A-Z]", ours[-1]))
    if is_list:
        old.extend(new, ", ")
    return bool(is_list)


def _without_trailing_space(text: str) -> str:
    text = text.rstrip()
    return text[:-_LONGEST_TAIL] + _TRAILING.sub("", text[-_LONGEST_TAIL:])
