"""For each output format: its printer of maths, and how text, displays and figures are written in it."""

from __future__ import annotations

import base64
import html
import itertools
import re
import unicodedata
from functools import cache
from pathlib import Path

from ..._base.terms import Term
from .. import fonts
from ..figures.canvas import Figure
from ..maths import latex, text, typst
from ..maths.layout import Display
from ..maths.printer import Printer
from ..maths.usermaths import Formula, formula, typst_string
from ..templates import Inline, Markup
from . import markup

_SCRIPTS = {"GREEK": "LGR", "CYRILLIC": "T2A"}
_FOREIGN = r"""% pdflatex has no font for some characters here, and prints their code points.
% To print the characters, use xelatex or lualatex, and end the preamble thus, with a font that has them:
%   \usepackage{fontspec}\newfontfamily\foreignfont{Noto Serif CJK SC}
%   \def\foreign#1#2{{\foreignfont #1}\allowbreak}
\providecommand{\foreign}[2]{#2\allowbreak}
"""
_KATEX = Path(__file__).parents[1] / "katex"


class Format:
    """Its public methods are the filters of its layouts. `files` gathers what must be written beside."""

    ending = ""
    figures = False  # whether it has them unless told otherwise
    folds = False  # whether the arithmetic under a step unfolds on demand
    may_refuse = True  # a character that no font has; otherwise its code point is printed
    writes_markup: type[markup.Writer] = markup.Writer

    def __init__(self, stem: str | None = None) -> None:
        self.stem = stem  # of the output file; None when there is none
        self.files: dict[str, bytes] = {}
        self.pictures: dict[str, bytes] = {}  # the author's own, likewise
        self.characters: set[str] = set()  # of the text, where the format must find fonts for them
        self.markup = self.writes_markup(self)

    def printer(self) -> Printer:
        return latex.Latex()

    def words(self, words: str) -> str:
        return words

    def maths(self, x: Term | Formula) -> str:
        return x.latex if isinstance(x, Formula) else self.printer()(x)

    def inline(self, items: list[Inline] | str) -> str:
        runs = itertools.groupby([items] if isinstance(items, str) else items, lambda x: isinstance(x, str))
        return "".join(
            self.words("".join(map(str, run)))
            if is_text
            else "".join(self._piece(x) for x in run if not isinstance(x, str))
            for is_text, run in runs
        )

    def _piece(self, x: Term | Formula | Markup) -> str:
        return self.markup(x) if isinstance(x, Markup) else self.maths(x)

    def displayed(self, body: str) -> str:
        """LaTeX maths between the signs that open and close a display, where no layout writes those."""
        return body

    def code(self, line: str) -> str:
        """The user's own line, as typed."""
        return self.words(line)

    def rows(self, display: Display) -> str:
        printer = self.printer()
        return " \\\\\n".join(
            f"{printer(left) + ' ' if left else ''}&{printer(right)}"
            for left, right in display.marked_lines()
        )

    def display(self, display: Display) -> str:
        """The formula alone, without the signs that open and close a display."""
        if len(display.lines) == 1:
            return "".join(map(self.printer(), filter(None, display.marked_lines()[0])))
        body = f"\\begin{{aligned}}\n{self.rows(display)}\n\\end{{aligned}}"
        return f"\\boxed{{{body}}}" if display.framed else body

    def image(self, figure: Figure) -> str:
        """Where the layout finds the picture: a file beside the document, or else the picture itself."""
        if self.stem is None:
            return "data:image/svg+xml;base64," + base64.b64encode(figure.image("svg")).decode()
        return self.beside(figure, "svg")

    def beside(self, figure: Figure, ending: str) -> str:
        name = (
            f"{re.sub('[^A-Za-z0-9-]+', '-', self.stem or 'exactctl')}-figure-{len(self.files) + 1}.{ending}"
        )
        self.files[name] = figure.image(ending)
        return name

    def finished(self, source: str) -> str | bytes:
        return re.sub(r"\n{3,}", "\n\n", source).strip("\n") + "\n"


class Text(Format):
    ending, writes_markup = "txt", markup.Text

    def printer(self) -> Printer:
        return text.Text(tall=True)

    def maths(self, x: Term | Formula) -> str:
        """Spaces inside a formula are made unbreakable, for `wrap`."""
        return x.plain if isinstance(x, Formula) else text.Text()(x).replace(" ", "\xa0")

    def display(self, display: Display) -> str:
        """No mark stands beside a drawn box, or past the last column."""
        if display.framed or display.ending.op == "box":
            return text.aligned(display.lines, display.framed)
        marked = text.aligned(display.marked_lines())
        fits = max(map(len, marked.split("\n"))) <= text.COLUMNS - 4
        return marked if fits else text.aligned(display.lines)

    def wrap(self, line: str, columns: int = text.COLUMNS) -> str:
        return markup.wrapped(line, columns)


class GitHub(Format):
    """Math fences, and inline maths in backticks, where GitHub's Markdown leaves backslashes alone."""

    ending, writes_markup = "md", markup.Markdown

    def words(self, words: str) -> str:
        escaped = re.sub(r"([\\`*_\[\]<>#|~$&^@])", r"\\\1", words)
        return re.sub(
            r"^([-+=])|^([0-9]+)([.)])(?![0-9])",
            lambda m: f"\\{m[1]}" if m[1] else f"{m[2]}\\{m[3]}",
            escaped,
        )

    def maths(self, x: Term | Formula) -> str:
        return f"$`{super().maths(x)}`$"

    def code(self, line: str) -> str:
        fence = "`" * (1 + max(map(len, re.findall("`+", line)), default=0))
        return f"{fence} {line} {fence}" if "`" in line else f"`{line}`"

    def display(self, display: Display) -> str:
        return self.displayed(super().display(display))

    def displayed(self, body: str) -> str:
        return f"```math\n{body}\n```"


class Jupyter(GitHub):
    """Dollars, as Jupyter and pandoc read them."""

    def maths(self, x: Term | Formula) -> str:
        body = Format.maths(self, x).strip()
        if body.endswith("\\"):  # it would escape the closing dollar
            body += " {}"
        return f"${body}$"

    def displayed(self, body: str) -> str:
        body = re.sub(r"(?m)^(?=[-+=>#*]|[0-9]+[.)] )", "{}", body)
        return f"$$\n{body}\n$$"


class Latex(Format):
    ending, writes_markup = "tex", markup.Latex

    def words(self, words: str) -> str:
        escaped = r"\allowbreak{}".join(map(latex.escape, _breakable(words)))
        escaped = escaped if escaped.isascii() else "".join(map(_typeset, escaped))
        escaped = re.sub(r"([-,'])(?=\1)", r"\1{}", escaped)  # TeX would join these pairs into one sign
        if escaped.isascii():
            return escaped
        for script, encoding in _SCRIPTS.items():
            if letters := "".join(sorted({c for c in set(escaped) if _script(c) == script})):
                escaped = re.sub(
                    f"[{letters}]+", rf"{{\\fontencoding{{{encoding}}}\\selectfont \g<0>}}", escaped
                )
        return escaped

    def maths(self, x: Term | Formula) -> str:
        maths = f"${super().maths(x)}$"
        if isinstance(x, Formula) and len(x.plain) > 30:  # the user's own, which no layout has broken
            return f"\\fitted{{{maths}}}"
        return maths

    def code(self, line: str) -> str:
        pieces = (line[i : i + 12] for i in range(0, len(line), 12))
        return r"\texttt{" + r"\allowbreak{}".join(map(self.words, pieces)) + "}"

    def image(self, figure: Figure) -> str:
        return self.beside(figure, "pdf")

    def fitted(self, message: list[Inline]) -> str:
        """Long words and numbers may break anywhere; a formula that cannot is shrunk to the line."""
        found = []
        for item in message:
            if isinstance(item, str):
                pieces = re.split(r"(\S{30,})", item)
                found += [self.code(x) if i % 2 else self.inline([x]) for i, x in enumerate(pieces)]
            else:
                maths = self.inline([item])
                rigid = (
                    maths[0] == "$" and len(maths) > 30 and re.search(r"\\begin|\\left|\\frac|\\sqrt", maths)
                )
                found.append(
                    f"\\fitted{{{maths}}}" if rigid else re.sub(r"([0-9]{20})", r"\1\\allowbreak ", maths)
                )
        return "".join(found)

    def finished(self, source: str) -> str | bytes:
        return super().finished(_FOREIGN + source if "\\foreign{" in source else source)

    def encodings(self, body: str) -> list[str]:
        return [encoding for encoding in _SCRIPTS.values() if f"fontencoding{{{encoding}}}" in body]


def _breakable(words: str) -> list[str]:
    """Cut inside words that might be too long for a line."""
    cuts = [i for word in re.finditer(r"\S{30,}", words) for i in range(word.start() + 5, word.end(), 5)]
    return [words[a:b] for a, b in itertools.pairwise([0, *cuts, len(words)])]


@cache
def _typeset(c: str) -> str:
    latin = unicodedata.name(c, "").startswith("LATIN") and ord(c) < 0x17F and c not in "ĦħĸĿŀŉŦŧ"
    if c.isascii() or _script(c) or latin or c in "–—‘’“”„…«»§°€£¡¿ȘșȚț²³¹":
        return c
    if maths := formula(c):
        return f"${maths.latex}$"
    code = f"{{[}}U+{ord(c):04X}{{]}}"
    return rf"\foreign{{{c}}}{{{code}}}" if c.isprintable() else code


@cache
def _script(c: str) -> str | None:
    script = unicodedata.name(c, " ").split(" ")[0]
    covered = 0x386 <= ord(c) <= 0x3CE or 0x400 <= ord(c) <= 0x45F or c in "Ґґ"
    return script if script in _SCRIPTS and covered else None


class Html(Format):
    """Maths is LaTeX in a span, which the page's own copy of KaTeX sets when it opens."""

    ending, figures, folds = "html", True, True
    writes_markup = markup.Html

    def words(self, words: str) -> str:
        return html.escape(words)

    def maths(self, x: Term | Formula) -> str:
        return f'<span class="maths">{html.escape(super().maths(x))}</span>'

    def display(self, display: Display) -> str:
        return html.escape(super().display(display))

    def image(self, figure: Figure) -> str:
        return Format().image(figure)

    def plain(self, items: list[Inline] | str) -> str:
        """For a title or an attribute, which can hold no markup."""
        return html.escape(Text().inline(items))

    def katex(self, name: str) -> str:
        return _katex(name == "css")


@cache
def _katex(style: bool) -> str:
    if not style:
        return (_KATEX / "katex.min.js").read_text("utf-8")

    def embedded(match: re.Match[str]) -> str:
        data = base64.b64encode((_KATEX / match[1]).read_bytes()).decode()
        return f'src:url(data:font/woff2;base64,{data}) format("woff2")'

    return re.sub(
        r"src:url\((fonts/[\w-]+\.woff2)\)[^;}]*", embedded, (_KATEX / "katex.min.css").read_text("utf-8")
    )


class Pdf(Format):
    """Typst source, in which all text stands in string literals, compiled to PDF."""

    ending, figures = "typ", True
    writes_markup = markup.Typst

    def printer(self) -> Printer:
        return typst.Typst()

    def words(self, words: str) -> str:
        words = self._with_fonts(words)
        joiner = "#sym.wj;" if words.startswith("%") else ""  # it stays with the number before it
        return joiner + "#sym.zws;".join(f"#{typst_string(x)};" for x in _breakable(words) if x)

    def maths(self, x: Term | Formula) -> str:
        return f"#fitted(${(x.typst if isinstance(x, Formula) else self.printer()(x)).strip()}$);"

    def code(self, line: str) -> str:
        line = self._with_fonts(line)
        return f"#raw({typst_string(re.sub(r'([^ ]{24})', lambda m: m[0] + chr(0x200B), line))});"

    def _with_fonts(self, words: str) -> str:
        for c in () if self.may_refuse else fonts.lacking(words):
            words = words.replace(c, f"[U+{ord(c):04X}]")
        self.characters.update(words)
        return words

    def plain(self, items: list[Inline] | str) -> str:
        return typst_string(Text().inline(items))

    def display(self, display: Display) -> str:
        printer, mark = self.printer(), " & " if len(display.lines) > 1 else " "
        return " \\\n".join(
            f"{printer(left) if left else ''}{mark}{printer(right)}" for left, right in display.marked_lines()
        )

    def image(self, figure: Figure) -> str:
        return self.beside(figure, "svg")

    def finished(self, source: str) -> str | bytes:
        files, self.files, self.pictures = self.files | self.pictures, {}, {}
        return typst.pdf(source, files, self.characters)


FORMATS: dict[str, type[Format]] = {
    "text": Text,
    "markdown": GitHub,
    "latex": Latex,
    "html": Html,
    "pdf": Pdf,
}
FILTERS = ("inline", "code", "rows", "display", "image", "wrap", "encodings", "fitted", "plain", "katex")
