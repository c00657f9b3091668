"""Taking off the dress of LaTeX, Markdown and console sessions, line for line."""

from __future__ import annotations

import re

from .._syntax.pasted import COLUMNS, DRAWN, side_by_side
from .macros import expanded
from .relations import RELATION

_DISPLAY = re.compile(
    r"\\(begin|end)\s*\{(?:equation|align|aligned|alignat|flalign|eqnarray|gather|gathered|multline|split"
    r"|displaymath)\*?\}(?:\{\d\})?|(?<!\\)\\([\[\]])|\$\$"
)
_DRESS = re.compile(
    r"\\(?:label|tag|ref|eqref|cite|url|href|vspace|hspace|[hv]?phantom|color|textcolor)\*?\{[^{}]*\}"
    r"|\\(?:nonumber|notag|checkmark|noindent|newline|par|qed|qedhere|hfill)\b|\\item\b"
    r"|\\(?:includegraphics|usepackage|documentclass)(?:\[[^\[\]]*\])?\{[^{}]*\}"
    r"|[✓✔∎□]|(?<=\s\s)\(\d+\)\s*$|(?<=\\\\)\[[\d.]+\w\w\]|</?(?:br|p|b|em|div|span|img|center)\b[^<>]*>"
    r"|\\(?:begin|end)\s*\{(?:document|enumerate|itemize|center|proof|solution|verbatim|parts|lstlisting)\}"
    r"(?:\[[^\[\]]*\])?|(?<!=)(?<!= )\\begin\{cases\}|\\end\{cases\}|\\left\\\{(?=\s*\\begin\{aligned)"
    r"|\\right\.|https?://[^\s)]+"
    r"|(?<!\S)[:;]-?[()DP](?=\s*$|\s+[a-z]{2})|^\s*(?:={3,}|-{3,}|\*{3,}|_{3,})\s*$"
    r"|(?<![^\s(])\$(?=\d[\d.,]*(?:\s+[a-z]{2,}\b|[;!?)]?\s*$))|\b(?:e\.g|i\.e)\."
)
_EMPHASIS = re.compile(
    r"(?<![\w)\]])(?:\*\*|__)(?=\S)(.{1,400}?)(?<=\S)(?:\*\*|__)(?![\w(])"
    r"|\\(?:textbf|emph|textit)\{([^{}]*)\}"
    r"|(?<!\S)\*(?=[^\s*])([^*]+)(?<=\S)\*(?=[.,:]|\s*$|\s+[a-z]{2})"
)
_SPELLINGS = [
    (re.compile(r"\\(?:stackrel|overset)\{[^{}]*\}\{=\}|＝"), "="),
    (re.compile(r"\\not\s*=|=/="), "≠"),
]
_CAPITALIZED = re.compile(r"\b(?=[A-Z])(?i:det|rank|trace|adj|inv|eig|expm|sqrt|diag)(?=\()")
_DASHED = re.compile(r"\s*[–—]\s+(?=\S)")
_PROMPT = re.compile(r"\s*(?:>>>?|In \[\d+\]:|octave:\d+>)\s*")
_QUOTE = re.compile(r"(?:\s*>(?!=|\s*-?[\d.]+\s*$))+")
_BULLET = re.compile(
    r"\s*(?:[-*•](?=\s+\S)|(?:\d{1,2}[.)]|\([ivx]{2,4}\)|\(\d{1,2}\)(?=\s+[A-Za-z$]))(?=\s))\s*"
)
_COMMENT = re.compile(r"(?<!\\)(?:(?<!\d)%|%(?=[A-Za-z]))|(?<=\s)#\s")
_RULER = re.compile(r"\s*\|?(?:\s*:?-+:?\s*\|)+(?:\s*:?-+:?)?\s*")
_ECHO = re.compile(r"\s*([^=\s][^=]{0,80}?)\s*=\s*")
_PRINTED = re.compile(r"\s*-?\d[-+\d\s.eij/]*")
_DRAWN = re.compile(r"\[([^\[\];=]+)\]|\|([^|=]+)\||(-?\d[\d./]*(?:\s+-?\d[\d./]*)+)")
_SCALE = re.compile(r"\s*1\.0e[-+]\d+ \*\s*")


def undressed(text: str) -> tuple[list[str], list[bool]]:
    """Each line without comments and markup, and whether it stands in displayed maths."""
    raw = _with_plain_bullets(_without_tables(_body(text)))
    lines, displayed, depth, fenced = list[str](), [], 0, False
    commands: dict[int, str] = {}  # what was typed at a prompt, by line
    for line in raw:
        if line.lstrip().startswith(("```", "~~~")):
            fenced, depth, line = not fenced, int(not fenced and "math" in line), ""
        elif fenced and line.lstrip().startswith("#"):
            line = ""
        if prompt := _PROMPT.match(line):
            line = commands[len(lines)] = line[prompt.end() :]
        elif commands and line.startswith("... "):
            line = line[4:]
        line = _EMPHASIS.sub(lambda match: match[1] or match[2] or match[3] or "", _DRESS.sub(" ", line))
        line = _CAPITALIZED.sub(lambda match: match[0].lower(), line.translate(DRAWN))
        for pattern, sign in _SPELLINGS:
            line = pattern.sub(sign, line)
        inside, marks = depth > 0, list(_DISPLAY.finditer(line))
        for match in marks:
            opens = match[1] == "begin" or match[2] == "[" or (match[0] == "$$" and not depth)
            depth = max(0, depth + (1 if opens else -1))
        if not inside and (quote := _QUOTE.match(line)):
            line = line[quote.end() :]
        if not inside and (bullet := _BULLET.match(line)) and RELATION.search(line, bullet.end()):
            line = line[bullet.end() :]
        whole = inside or (bool(_DISPLAY.match(line.lstrip())) and (depth > 0 or len(marks) > 1))
        lines.append(_DISPLAY.sub(" " if whole else " ; ", line) if marks else line)
        displayed.append(whole)
    _bracket_printed_rows(lines, commands)
    _stack_drawn_rows(lines)
    return lines, displayed


def _body(text: str) -> list[str]:
    """The lines, with comments, the preamble and what follows the document left blank."""
    text = re.sub(r"<!--(?:(?!<!--).)*?-->", lambda match: "\n" * match[0].count("\n"), text, flags=re.S)
    lines = expanded("\n".join(map(_uncommented, text.split("\n")))).split("\n")
    first = next((i for i, line in enumerate(lines) if line.lstrip().startswith(r"\begin{document}")), 0)
    last = next((i for i, line in enumerate(lines) if r"\end{document}" in line), len(lines))
    return [line if first <= i <= last else "" for i, line in enumerate(lines)]


def _uncommented(line: str) -> str:
    for match in _COMMENT.finditer(line):
        at = match.start()
        percentage = match[0] == "%" and line[at - 2 : at - 1].isdigit() and line.find("=") > at
        if not percentage and (match[0] == "%" or line[:at].strip()):
            return line[:at].rstrip()
    return line.rstrip()


def _with_plain_bullets(lines: list[str]) -> list[str]:
    """Long dashes before several statements in a row are a word processor's list, and not minus signs."""
    dashes = [RELATION.search(line) and _DASHED.match(line) for line in lines]
    return [
        "- " + line[dash.end() :] if dash and any(dashes[max(i - 1, 0) : i] + dashes[i + 1 : i + 2]) else line
        for i, (line, dash) in enumerate(zip(lines, dashes))
    ]


def _without_tables(lines: list[str]) -> list[str]:
    """The cells of a Markdown table are statements or prose, each on its own."""
    for ruler in [i for i, line in enumerate(lines) if "|" in line and _RULER.fullmatch(line)]:
        i = max(ruler - 1, 0)
        while i < len(lines) and "|" in lines[i]:
            lines[i] = "" if i == ruler else re.sub(r"(?<!\\)\|", " ; ", lines[i])
            i += 1
    return lines


def _bracket_printed_rows(lines: list[str], commands: dict[int, str]) -> None:
    """What MATLAB prints under `K =` is a matrix, and `ans` is the expression typed before it."""
    command = ""
    for i, line in enumerate(lines):
        command = commands.get(i, command)
        if not (echo := _ECHO.fullmatch(line)):
            continue
        first = _next_filled(lines, i)
        scale = lines[first] if first < len(lines) and _SCALE.fullmatch(lines[first]) else ""
        start = end = _next_filled(lines, first) if scale else first
        blocks = []
        while end < len(lines) and COLUMNS.fullmatch(lines[end]):
            start = _next_filled(lines, end)
            last = _printed_end(lines, start)
            blocks.append("\n".join(lines[start:last]))
            end = _next_filled(lines, last - 1)
        end = end if blocks else _printed_end(lines, start)
        found = side_by_side(blocks) or lines[start:end]
        is_table = len(found) > 1 and all(re.fullmatch(r"\s*\S*\d(\s+-?\d\S*)+\s*", row) for row in found)
        if not found or not (is_table or re.fullmatch(r"\w+", echo[1])):
            continue
        rows = "; ".join(found)
        name = command if echo[1] == "ans" and command and "=" not in command else echo[1]
        value = rows if len(rows.split()) == 1 else f"[{rows}]"
        lines[i:end] = [f"{name} = {scale} {value}", *[""] * (end - i - 1)]
        command = ""


def _printed_end(lines: list[str], start: int) -> int:
    return next((i for i in range(start, len(lines)) if not _PRINTED.fullmatch(lines[i])), len(lines))


def _stack_drawn_rows(lines: list[str]) -> None:
    """A matrix drawn with brackets or bars on every row, or with none, as one in a single pair."""
    for i, line in enumerate(lines):
        left, equals, right = line.rpartition("=")
        if not equals or not (first := _DRAWN.fullmatch(right.strip())):
            continue
        rows, kind = [first], first.lastindex or 0
        while i + len(rows) < len(lines):
            row = _DRAWN.fullmatch(lines[i + len(rows)].strip().rstrip(".,"))
            if not row or row.lastindex != kind:
                break
            rows.append(row)
        if len(rows) > 1:
            is_determinant = right.lstrip()[0] == "|" and left.lstrip().startswith(("det", "|"))
            entries = "; ".join(row[kind] for row in rows)
            value = f"det([{entries}])" if is_determinant else f"[{entries}]"
            lines[i : i + len(rows)] = [f"{left}= {value}", *[""] * (len(rows) - 1)]


def _next_filled(lines: list[str], after: int) -> int:
    return next((i for i in range(after + 1, len(lines)) if lines[i].strip()), len(lines))
