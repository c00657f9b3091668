"""From text, Markdown or LaTeX to statements: which lines belong together, and which are headings."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate

from .markup import undressed
from .prose import IsName, has_words, starts_with_word, statements
from .relations import RELATION, balance
from .relations import depths as depths
from .relations import sides as sides

_HEADING = re.compile(
    r"\s*(?:#+\s*(?P<marked>.*)|\\(?:(?:sub)*section|paragraph)\*?\{(?P<latex>.*)\}"
    r"|(?P<plain>(?i:problem|question|exercise|part|task)\s+(?:\(\w+\)|[\w.-]+)(?:[,:\s]*(?:part\s+)?\(\w+\))?[.:]?)"
    r"|\[?(?P<label>(?:[\w-]+\s+)?\([a-z]{1,2}\)|[a-z]\))\]?[.:]?(?=\s*$|\s+[^-+=*/^\s]))"
)
_BULLET = re.compile(r"\s*-\s")
_UNFINISHED = ("-", "−", "+", "*", "/", "=", "·", r"\cdot", r"\times", " ...", "+...", "-...", "*...")


@dataclass
class Line:
    """A line, with those that complete it. `heading` is set where it may name a problem or a part."""

    number: int
    text: str
    statements: list[str]
    prose: str
    heading: str = ""
    dashed: bool = False  # a dash before it was taken for a bullet, though no list stands round it


def read(text: str, is_name: IsName) -> Iterator[Line]:
    """`is_name` tells the names known so far, so that they are not taken for words."""
    raw = text.split("\n")
    lines, displayed = undressed(text)
    joiner, i = _Joiner(lines, displayed, is_name), 0
    while i < len(lines):
        if not lines[i].strip():
            i += 1
            continue
        end = joiner.end(i)
        content, shown = "\n".join(lines[i : end + 1]), " ".join(x.strip() for x in raw[i : end + 1])
        heading = None if displayed[i] else _HEADING.match(content)
        title = next(filter(None, heading.groups()), "") if heading else ""
        if heading and (heading["marked"] is not None or heading["latex"]):
            bare = content.lstrip().startswith("##") and not has_words(title, is_name)
            rest = re.sub(r"^\(?[a-z]\)\s", "", title)
            yield Line(i + 1, shown, statements(rest, False, is_name)[0] if bare else [], "", title)
        else:
            found, prose = statements(content[heading.end() :] if heading else content, displayed[i], is_name)
            opens = bool(found) and content.lstrip().startswith(found[0])
            yield Line(i + 1, shown, found, prose, title, opens and _lone_bullet(raw, lines[i], i, end))
        i = end + 1


def _lone_bullet(raw: list[str], undressed_line: str, start: int, end: int) -> bool:
    if not _BULLET.match(raw[start]) or _BULLET.match(undressed_line):
        return False
    before, after = (
        next(filter(str.strip, near), "")
        for near in (raw[max(start - 3, 0) : start][::-1], raw[end + 1 : end + 4])
    )
    return not (_BULLET.match(before) or _BULLET.match(after) or before.rstrip().endswith(":"))


class _Joiner:
    """Finds where a statement ends, in a time that does not grow with what is left open."""

    def __init__(self, lines: list[str], displayed: list[bool], is_name: IsName) -> None:
        self.lines, self.displayed, self.is_name = lines, displayed, is_name
        self.closes = self._bracket_ends()
        self.odd = [(line.count("$") - line.count(r"\$")) % 2 == 1 for line in lines]

    def _bracket_ends(self) -> dict[int, int]:
        """For each line that leaves a bracket open, the line that closes it within the same statement."""
        levels = [0, *accumulate(map(balance, self.lines))]
        found, waiting = {}, list[int]()
        for i, line in enumerate(self.lines):
            if waiting and (self.is_break(i) or _starts_anew(line)):
                waiting.clear()
            while waiting and levels[i + 1] <= levels[waiting[-1]]:
                found[waiting.pop()] = i
            if levels[i + 1] > levels[i]:
                waiting.append(i)
        return found

    def is_break(self, i: int) -> bool:
        return not (self.lines[i].strip() or self.displayed[i])

    def closed(self, start: int) -> int:
        """The line by which the dollars and brackets of this one are closed."""
        if self.odd[start]:
            for i in range(start + 1, len(self.lines)):
                if self.is_break(i):
                    break
                if self.odd[i]:
                    return i
        return self.closes.get(start, start)

    def end(self, start: int) -> int:
        """The last line of what begins at `start`."""
        lines, end = self.lines, self.closed(start)
        related = any(map(RELATION.search, lines[start : end + 1]))
        while end + 1 < len(lines):
            following = end + 1
            if not lines[following].strip() and _bare(lines[end]).endswith("=") and end + 2 < len(lines):
                following += 1
            displayed = self.displayed[start] and self.displayed[following]
            if not self.continues(lines[end], _bare(lines[following]), displayed, related):
                break
            end = self.closed(following)
            related = related or any(map(RELATION.search, lines[following : end + 1]))
        return end

    def continues(self, previous: str, line: str, displayed: bool, related: bool) -> bool:
        before = _bare(previous)
        if not before or not line or before.startswith("#"):
            return False
        if RELATION.match(line) and not line.startswith((">", "=>", "==")):
            return not related and not re.search(r"[^\W\d_]{2}[\s:.]+[^\W\d_]{2}|[:.]$", before)
        if related and before.endswith(_UNFINISHED) and not before.endswith("**"):
            if not displayed and starts_with_word(line, self.is_name):
                return False
            return before[-1] != "=" or not sides(line)[1] or line[0] in "[\\("
        if related and re.match(r"[+·]|\\cdot|\\times|[-−]" + r"\s" * (not displayed), line):
            return not sides(line)[1] and (displayed or not has_words(line, self.is_name))
        ended = previous.rstrip().endswith(("\\\\", ",", "."))
        return displayed and not ended and not (related and sides(line)[1])


def _starts_anew(line: str) -> bool:
    """Whether the line has an equation of its own, rather than the end of a bracket opened above."""
    equals = line.find("=")
    return equals >= 0 and min(depths(line[:equals])) >= 0


def _bare(line: str) -> str:
    return re.sub(r"\\q?quad|\\\\\s*$|&|\{\}", " ", line).strip()
