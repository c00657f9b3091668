"""Whole documents: each format has a printer for maths, a way to escape text, and a Jinja2 layout."""

from __future__ import annotations

import itertools
import re
import textwrap
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any

import jinja2

from .._forms import saving
from .._kernel.record import Homework
from .._terms import Term
from . import latex, prose, text
from .layout import Display
from .printer import Printer
from .solution import DETAIL, closing_line, problem_view
from .templates import Inline, Source, environment

_SCRIPTS = {"GREEK": "LGR", "CYRILLIC": "T2A"}


@dataclass(frozen=True)
class Format:
    ending: str
    printer: Callable[[], Printer]
    inline: Callable[[list[Inline]], str]
    display: Callable[[Display], str]
    code: Callable[[str], str] = str  # the user's own line, as typed


def _text_inline(items: list[Inline]) -> str:
    """Spaces inside a formula are made unbreakable, for `wrap`."""
    pieces = (text.Text()(x).replace(" ", "\xa0") if isinstance(x, Term) else x for x in items)
    return "".join(prose.unmarked(x.latex) if isinstance(x, Source) else x for x in pieces)


def _wrap(line: str, columns: int = text.COLUMNS) -> str:
    return textwrap.fill(line, columns, break_long_words=False, break_on_hyphens=False).replace("\xa0", " ")


def _formula(x: Inline) -> str:
    return latex.Latex()(x) if isinstance(x, Term) else x.latex if isinstance(x, Source) else x


def _latex_text(words: str) -> str:
    def typeset(c: str) -> str:
        if (
            c.isascii()
            or _script(c)
            or (unicodedata.name(c, "").startswith("LATIN") and ord(c) < 0x17F)
            or c in "–—‘’“”…«»§°€£¡¿"
        ):
            return c
        return f"${maths}$" if (maths := prose.safe_maths(c)) else f"[U+{ord(c):04X}]"

    escaped = "".join(map(typeset, latex.escape(words))).replace("--", "-{}-")
    for script, encoding in _SCRIPTS.items():
        letters = "".join(sorted({c for c in escaped if _script(c) == script}))
        escaped = (
            re.sub(f"[{letters}]+", rf"{{\\fontencoding{{{encoding}}}\\selectfont \g<0>}}", escaped)
            if letters
            else escaped
        )
    return escaped


def _script(c: str) -> str | None:
    script = unicodedata.name(c, " ").split(" ")[0]
    return script if script in _SCRIPTS and (0x386 <= ord(c) <= 0x3CE or 0x400 <= ord(c) <= 0x45F) else None


def _latex_inline(items: list[Inline]) -> str:
    return "".join(_latex_text(x) if isinstance(x, str) else f"${_formula(x)}$" for x in items)


def _aligned_rows(display: Display) -> str:
    printer = latex.Latex()
    return " \\\\\n".join(
        f"{printer(left) + ' ' if left else ''}&{printer(right)}" for left, right in display.lines
    )


def _latex_display(display: Display) -> str:
    """The formula alone, without the signs that open and close a display."""
    if len(display.lines) == 1:
        return "".join(map(latex.Latex(), filter(None, display.lines[0])))
    body = f"\\begin{{aligned}}\n{_aligned_rows(display)}\n\\end{{aligned}}"
    return f"\\boxed{{{body}}}" if display.framed else body


def _markdown_text(words: str) -> str:
    escaped = re.sub(r"([\\`*_\[\]<>#|~$&])", r"\\\1", words)
    return re.sub(r"^([-+=])|^([0-9]+)([.)])", lambda m: f"\\{m[1]}" if m[1] else f"{m[2]}\\{m[3]}", escaped)


def _markdown_inline(items: list[Inline]) -> str:
    runs = itertools.groupby(items, lambda x: isinstance(x, str))
    return "".join(
        _markdown_text("".join(map(str, run))) if is_text else "".join(f"${_formula(x)}$" for x in run)
        for is_text, run in runs
    )


def _markdown_code(line: str) -> str:
    fence = "`" * (1 + max(map(len, re.findall("`+", line)), default=0))
    return f"{fence} {line} {fence}" if "`" in line else f"`{line}`"


def _latex_code(line: str) -> str:
    pieces = (line[i : i + 12] for i in range(0, len(line), 12))
    return r"\texttt{" + r"\allowbreak{}".join(map(_latex_text, pieces)) + "}"


FORMATS = {
    "text": Format(
        "txt", lambda: text.Text(tall=True), _text_inline, lambda d: text.aligned(d.lines, d.framed)
    ),
    "markdown": Format("md", latex.Latex, _markdown_inline, _latex_display, _markdown_code),
    "latex": Format("tex", latex.Latex, _latex_inline, _latex_display, _latex_code),
}


@cache
def _environment(name: str) -> jinja2.Environment:
    found = environment(comment_start_string="{##", comment_end_string="##}")
    chosen = FORMATS[name]
    found.filters |= {
        "inline": lambda items: chosen.inline([items] if isinstance(items, str) else items),
        "display": chosen.display,
        "code": chosen.code,
        "rows": _aligned_rows,
        "wrap": _wrap,
        "encodings": lambda body: [
            encoding for encoding in _SCRIPTS.values() if f"fontencoding{{{encoding}}}" in body
        ],
    }
    return found


def render(layout: str, name: str, **context: Any) -> str:
    document = _environment(name).get_template(f"{layout}.{FORMATS[name].ending}.j2").render(context)
    return re.sub(r"\n{3,}", "\n\n", document).strip("\n") + "\n"


def solution(homework: Homework, name: str, detail: str, *, bare: bool = False) -> str:
    """`bare` leaves out the headings of problem and part, for a single task."""
    if name == "json":
        return saving.dumps(saving.save(homework, steps=detail != "answers")) + "\n"
    printer = FORMATS[name].printer()
    problems = [
        problem_view(p, number, printer, DETAIL[detail]) for number, p in enumerate(homework.problems, 1)
    ]
    headings = {key: prose.inlines(value) for key, value in homework.headings.items()}
    return render(
        "solution", name, headings=headings, problems=problems, closing=closing_line(homework), bare=bare
    )
