"""From text, Markdown or LaTeX to lines of statements, with the dress and the prose taken off."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from .._syntax.lexer import GREEK
from .._syntax.maths import FUNCTIONS

RELATIONS = {
    "==": "eq", ":=": "eq", "!=": "ne", "~=": "ne", "<=": "le", ">=": "ge", "=": "eq", "≡": "eq", "≠": "ne",
    "≤": "le", "≥": "ge", "≈": "approx", "≃": "approx", "<": "lt", ">": "gt", r"\neq": "ne", r"\ne": "ne",
    r"\leq": "le", r"\le": "le", r"\geq": "ge", r"\ge": "ge", r"\lt": "lt", r"\gt": "gt",
    r"\approx": "approx",
    r"\simeq": "approx", r"\equiv": "eq", r"\succ": "gt", r"\succeq": "ge", r"\prec": "lt", "≻": "gt",
}  # fmt: skip
_RELATION = re.compile("|".join(re.escape(x) + "(?![A-Za-z])" * x[-1].isalpha() for x in RELATIONS))
_MATRIX = r"\{(?:[bpBv]?matrix|smallmatrix|array)\*?\}"
_BRACKET = re.compile(rf"(?P<open>\\begin\s*{_MATRIX}|[(\[{{])|\\end\s*{_MATRIX}|[)\]}}]")
_DISPLAY = re.compile(
    r"\\(begin|end)\s*\{(?:equation|align|aligned|alignat|flalign|eqnarray|gather|gathered|multline|split"
    r"|displaymath)\*?\}(?:\{\d\})?|(?<!\\)\\([\[\]])|\$\$"
)
_INLINE = re.compile(r"(?<!\\)\$([^$]+)\$|\\\((.+?)\\\)|`([^`]+)`", re.S)
_DRESS = re.compile(
    r"\\(?:label|tag|ref|eqref|vspace|hspace)\*?\{[^{}]*\}|\\(?:nonumber|notag|checkmark|noindent|item|newline"
    r"|par|qed|hfill)\b|[✓✔∎□]|\s{2,}\(\d+\)\s*$|(?<=\\\\)\[[\d.]+\w\w\]|<br\s*/?>"
    r"|\\(?:begin|end)\s*\{(?:document|enumerate|itemize|center|proof|solution|verbatim|parts)\}"
)
_BOLD = re.compile(
    r"(?<![\w)\]])(?:\*\*|__)(?=\S)(.+?)(?<=\S)(?:\*\*|__)(?![\w(])|\\(?:textbf|emph|textit)\{([^{}]*)\}"
)
_BULLET = re.compile(r"\s*(?:>>>?|>(?!=)|[-*•](?=\s+\S)|\d{1,2}[.)](?=\s))\s*")
_HEADING = re.compile(
    r"\s*(?:#+\s*(?P<marked>.*)|\\(?:(?:sub)*section|paragraph)\*?\{(?P<latex>.*)\}"
    r"|(?P<plain>(?i:problem|question|exercise|part|task)\s+(?:\(\w+\)|[\w.-]+)(?:[,:\s]*(?:part\s+)?\(\w+\))?[.:]?)"
    r"|\[?(?P<label>(?:[\w-]+\s+)?\([a-z]{1,2}\)|[a-z]\))\]?[.:]?(?=\s*$|\s+[^-+=*/^\s]))"
)
_SEPARATOR = re.compile(
    r"⇒|⟹|⇔|⟺|→|∴|<=>|==>|=>|->|\\\\|[;,]|:(?!=)|\.(?=\s|$)|\\(?:Rightarrow|Longrightarrow|implies|iff|Leftrightarrow"
    r"|rightarrow|to|therefore|q?quad)(?![A-Za-z])|(?<![_{])\\(?:text|mbox|intertext)\{(?P<text>[^{}]*)\}"
    r"|(?<!\S)\((?P<aside>[^\W\d_]{2,}[\s,][^()=]*)\)|(?<![^\s\"“])(?P<word>[*_]?[^\W\d_]{2,}(?:[-–'’][^\W\d_]+)*[*_]?)(?![^\s.,;:!?\"”])"
)
_SHORT_WORDS = frozenset("so is it we to of in if as be by or on an at no do my up us he me go ok".split())
_MATHS_WORDS = frozenset({*FUNCTIONS, *GREEK.values(), "array", "lamda", "inf", "dtau"})
_LONGEST_STATEMENT = 120  # lines


@dataclass
class Line:
    """A line, with those that complete it. `heading` is set where it may name a problem or a part."""

    number: int
    text: str
    statements: list[str]
    prose: str
    heading: str = ""


def depths(text: str) -> list[int]:
    """How many brackets are open before each character, and at the end."""
    found, depth = list[int](), 0
    for match in _BRACKET.finditer(text):
        found += [depth] * (match.start() + 1 - len(found))
        depth += 1 if match["open"] else -1
        found += [depth + (not match["open"])] * (match.end() - len(found))
    return found + [depth] * (len(text) + 1 - len(found))


def sides(statement: str) -> tuple[list[str], list[str]]:
    """The texts between the relations of a statement, and the relations."""
    depth = depths(statement)
    cuts = [match for match in _RELATION.finditer(statement) if depth[match.start()] <= 0]
    edges = [0, *(edge for match in cuts for edge in match.span()), len(statement)]
    return [statement[a:b].strip() for a, b in zip(edges[::2], edges[1::2])], [RELATIONS[m[0]] for m in cuts]


def read(text: str, is_name: Callable[[str], bool]) -> Iterator[Line]:
    """`is_name` tells the names known so far, so that they are not taken for words."""
    raw = text.split("\n")
    body = next((i for i, line in enumerate(raw) if line.lstrip().startswith(r"\begin{document}")), 0)
    lines, displayed = _undressed([""] * body + raw[body:])
    i = 0
    while i < len(lines):
        end = _statement_end(lines, displayed, i)
        content, shown = "\n".join(lines[i : end + 1]), " ".join(x.strip() for x in raw[i : end + 1])
        heading = None if displayed[i] else _HEADING.match(content)
        title = next(filter(None, heading.groups()), "") if heading else ""
        if heading and (heading["marked"] is not None or heading["latex"]):
            yield Line(i + 1, shown, [], "", title)
        elif content.strip():
            statements, prose = _statements(
                content[heading.end() :] if heading else content, displayed[i], is_name
            )
            yield Line(i + 1, shown, statements, prose, title)
        i = end + 1


def _undressed(raw: list[str]) -> tuple[list[str], list[bool]]:
    """Each line without comments and markup, and whether it stands in displayed maths."""
    lines, displayed, depth, fenced = [], [], 0, False
    for line in raw:
        if line.lstrip().startswith(("```", "~~~")):
            fenced, depth, line = not fenced, int(not fenced and "math" in line), ""
        line = re.sub(r"(?<![\\0-9])%.*|(?<=\S)\s+#\s.*" + r"|^\s*#.*" * fenced, "", line)
        line = _BOLD.sub(lambda match: match[1] or match[2] or "", _DRESS.sub(" ", line))
        inside = depth > 0
        for match in _DISPLAY.finditer(line):
            depth = max(
                0,
                depth
                + (1 if match[1] == "begin" or match[2] == "[" or (match[0] == "$$" and not depth) else -1),
            )
        if not inside and (bullet := _BULLET.match(line)) and _RELATION.search(line, bullet.end()):
            line = line[bullet.end() :]
        whole = inside or (
            bool(_DISPLAY.match(line.lstrip())) and (depth > 0 or len(_DISPLAY.findall(line)) > 1)
        )
        lines.append(_DISPLAY.sub(" " if whole else " ; ", line))
        displayed.append(whole)
    return lines, displayed


def _statement_end(lines: list[str], displayed: list[bool], start: int) -> int:
    """The last line of what begins at `start`."""
    end = complete = start
    text = lines[start]
    for following in range(start + 1, min(start + _LONGEST_STATEMENT, len(lines))):
        line, before = lines[following], _bare(text)
        has_relation = bool(_RELATION.search(text))
        if depths(text)[-1] > 0 or len(re.findall(r"(?<!\\)\$", text)) % 2:
            equals = line.find("=")
            starts_anew = equals >= 0 and min(depths(line)[:equals] or [0]) >= 0 and text.count("$") % 2 == 0
            if starts_anew or not (line.strip() or displayed[following]):
                return complete
        else:
            complete = end
            if not line.strip() and before.endswith("=") and following < end + 2:
                continue
            if not _continues(
                text, before, _bare(line), displayed[following] and displayed[start], has_relation
            ):
                return complete
        text, end = text + "\n" + line, following
    return end if depths(text)[-1] <= 0 else complete


def _bare(line: str) -> str:
    return re.sub(r"\\q?quad|\\\\\s*$|&|\{\}", " ", line).strip()


def _continues(text: str, before: str, line: str, displayed: bool, has_relation: bool) -> bool:
    if not before or not line:
        return False
    if _RELATION.match(line) and not line.startswith((">", "=>", "==")):
        return not has_relation and not re.search(r"[^\W\d_]{2,}[\s:.]+[^\W\d_]{2,}|[:.]$", before)
    if has_relation and re.search(r"([-+*/=·]|\\cdot|\\times|\.\.\.)$", before) and not before.endswith("**"):
        return before[-1] != "=" or not sides(line)[1] or line[0] in "[\\("
    if has_relation and re.match(r"\+|\\cdot|\\times" + "|-" * displayed, line):
        return not sides(line)[1]
    return (
        displayed and not text.rstrip().endswith(("\\\\", ",", ".")) and not (has_relation and sides(line)[1])
    )


def _statements(content: str, displayed: bool, is_name: Callable[[str], bool]) -> tuple[list[str], str]:
    pieces, done = [], 0
    for match in () if displayed else _INLINE.finditer(content):
        pieces += [(content[done : match.start()], True), (next(filter(None, match.groups())), False)]
        done = match.end()
    pieces.append((content[done:].replace("$", " "), not displayed))
    if re.match(r"\s*(let\s+\w+\s*:|assume\s)", content):
        return [content.strip()], ""
    statements, prose = [], []
    for piece, wordy in pieces:
        found, words = _separated(_unboxed(piece), wordy, is_name)
        statements += found
        prose += words
    return _as_lists(statements), " ".join(prose)


def _unboxed(text: str) -> str:
    """Without \\boxed round an equation, alignment marks, and the line breaks inside a long side."""
    while box := re.search(r"\\boxed\s*\{", text):
        depth = depths(text)
        end = next((i for i in range(box.end(), len(text)) if depth[i + 1] < depth[box.end()]), len(text))
        text = f"{text[: box.start()]}{text[box.end() : end]} {text[end + 1 :]}"
    depth = depths(text)
    text = "".join(" " if c in "&\n" and level <= 0 else c for c, level in zip(text, depth))
    broken = r"\\\\(?=(?:\s|\\q?quad|\{\})*(?:[-+]|\\cdot|\\times))(?:\s|\\q?quad|\{\})*"
    return re.sub(broken, lambda match: " " if depth[match.start()] <= 0 else match[0], text)


def _separated(text: str, wordy: bool, is_name: Callable[[str], bool]) -> tuple[list[str], list[str]]:
    """The stretches of maths that hold a relation, and the words between."""
    depth, found, words, start = depths(text), [], [], 0
    for match in _SEPARATOR.finditer(text):
        before, after = text[start : match.start()].rstrip(), text[match.end() :].lstrip()
        joined = before[-1:] in tuple("=+-*/^≈≠") or bool(_RELATION.match(after))
        if depth[match.start()] > 0 or (match[0] == "." and text[match.start() - 1 : match.start()] == "."):
            continue
        if word := match["word"] or (match["aside"] or "").split(" ")[0].rstrip(","):
            joined |= bool(re.match(r"[-+*/^]\s", after)) and word.lower() not in _SHORT_WORDS
            if not wordy or not _is_word(word.strip("*_"), is_name) or (joined and not match["aside"]):
                continue
        elif (
            match["text"] is not None
            and (match["text"].strip() in _MATHS_WORDS or (joined and " " not in match["text"]))
            or match[0] == ","
            and _RELATION.search(before)
            and _is_list_item(after, wordy, is_name)
            or "quad" in match[0]
            and (not before or joined or before.endswith(","))
        ):
            continue
        found.append(text[start : match.start()])
        words.append(match["word"] or match["text"] or match["aside"] or match[0])
        start = match.end()
    found.append(text[start:])
    return [
        x.strip().rstrip("!?").strip() for x in found if _RELATION.search(x) and re.search(r"\w", x)
    ], words


def _is_word(word: str, is_name: Callable[[str], bool]) -> bool:
    if word in _MATHS_WORDS or is_name(word) or not word[1:].replace("-", "").lower() or word.isupper():
        return False
    if len(word) == 2:
        return word.lower() in _SHORT_WORDS and word[1].islower()
    return word[1:3].islower() and not any(c in GREEK for c in word[:1] if word[1:].isascii())


def _is_list_item(rest: str, wordy: bool, is_name: Callable[[str], bool]) -> bool:
    """Whether a comma goes on with a list of values, rather than with words or another statement."""
    depth = depths(rest)
    ends = (m for m in _SEPARATOR.finditer(rest) if depth[m.start()] <= 0 and "quad" not in m[0])
    end = next((m for m in ends if not m["word"] or (wordy and _is_word(m["word"], is_name))), None)
    item = re.sub(r"\\q?quad|\\[,; ]", "", rest[: end.start() if end else None]).strip()
    return bool(item) and not _RELATION.search(item) and item not in ("I", "a")


def _as_lists(statements: list[str]) -> list[str]:
    """`P = 3 or P = -1` as one statement with a list."""
    merged: list[str] = []
    for statement in statements:
        texts, relations = sides(statement)
        last = sides(merged[-1]) if merged else ([""], [])
        if (
            relations == last[1] == ["eq"]
            and texts[0] == last[0][0]
            and re.fullmatch(r"\\?\w+", texts[0])
            and "[" not in statement
        ):
            merged[-1] += f", {texts[1]}"
        else:
            merged.append(statement)
    return merged
