"""Everyday LaTeX maths, respelled in the few commands that the parser knows. Line ends stay in place."""

from __future__ import annotations

import re
from collections.abc import Callable

from ..functions import FUNCTIONS, LIBRARY
from ..lexer import APART
from .draft import Argument, Draft
from .spellings import SCALED_UNIT, UNIT, unit_sign

_COMMAND = re.compile(r"\\(?:[A-Za-z]+|[\s\S])")
_NAME = re.compile(r"\s*(\\?[A-Za-z]+|\w)((?:_(?:\w|\{[^{}]*\}))?)\s*")
_MATRIX = (r"\begin{bmatrix}", r"\end{bmatrix}")
_DELIMITER = re.compile(r"\s*(\\[A-Za-z]+|\\.|\S)")
_NUMBER_BEFORE = re.compile(rf"[\d)}}{APART}](?:\s|~|\\[,;:! ]|\\space)*$")
_MARKS = {"dot": "\u0307", "ddot": "\u0308", "hat": "\u0302", "bar": "\u0304", "tilde": "\u0303"}


def _each(names: str, value: object) -> dict:
    """A table that gives each of these names the same value."""
    return dict.fromkeys(names.split(), value)


# Commands that show nothing, by the number of arguments that go with them.
UNSEEN: dict[str, int] = (
    _each("tiny scriptsize footnotesize small normalsize large Large LARGE huge Huge bf rm it sf tt em", 0)
    | _each("displaystyle textstyle scriptstyle limits nolimits nonumber notag hline toprule midrule", 0)
    | _each("bottomrule centering checkmark hfill qed qedhere strut mathstrut noindent allowbreak middle", 0)
    | _each("big Big bigg Bigg bigl Bigl biggl Biggl bigr Bigr biggr Biggr boldmath hdashline blacksquare", 0)
    | _each("label tag ref eqref cite url vspace phantom hphantom vphantom color cline includegraphics", 1)
    | _each("setstretch footnote noalign require", 1)
    | _each("setlength rule", 2)
)
# Commands that only format their last argument, by the number of arguments before it.
FORMATTING: dict[str, int] = (
    _each("mathbf mathit mathsf mathtt mathnormal boldsymbol bm pmb bold vec Vec vb mathbb mathop num", 0)
    | _each("boxed Aboxed fbox framebox underline ensuremath smash mathclap lefteqn shoveleft hl", 0)
    | _each("textcolor colorbox scalebox raisebox href stackrel overset underset", 1)
    | _each("resizebox fcolorbox multicolumn", 2)
)
_SIGNS = (
    _each("ldots cdots dots dotsb dotsc hdots vdots ddots", "…")
    | _each("| lVert rVert Vert", "‖")
    | _each("vert lvert rvert", "|")
    | _each("space enspace thinspace medspace thickspace >", r"\;")
    | _each("tab enskip", r"\quad ")
    | _each("newline cr tabularnewline", r"\\")
    | _each("degree textdegree", "°")
    | _each("cfrac nicefrac sfrac dfrac tfrac", r"\frac ")
    | _each("mathscr cal", r"\mathcal ")
    | _each("ast bullet cdotp", "*")
    | {"%": "%", "partial": "∂", "dd": " d", "lbrack": "[", "rbrack": "]", "lbrace": r"\{", "rbrace": r"\}"}
    | {"lg": " log10 ", "Tr": " tr ", "colon": ":", "arctg": " atan ", "tg": " tan ", "minus": "-", "_": "_"}
    | _each("T tp trans transpose Tra", "^{T}")
    | {"inv": "^{-1}", "eps": r"\epsilon ", "lam": r"\lambda ", "w": r"\omega "}
    | {"widehat": r"\hat ", "widetilde": r"\tilde ", "overline": r"\bar ", "slash": "/", "!": ""}
    | {"lfloor": " floor(", "rfloor": ")", "lceil": " ceil(", "rceil": ")", "to": "→", "rightarrow": "→"}
)
_SIGNS |= {f"var{x}": f"\\{x} " for x in "Gamma Delta Theta Lambda Pi Sigma Phi Psi Omega".split()}
# What authors commonly define in a preamble that does not come with the file.
_SIGNS |= {"e": " e", "j": " j", "i": " i", "celsius": UNIT, "ohm": UNIT}
_SIGNS |= {"textless": "<", "textgreater": ">", "phase": r"\angle ", "measuredangle": r"\angle "}
_SIGNS |= _each("Lap Laplace", r"\mathcal L") | _each("Lapinv iLap invLap", r"\mathcal L^{-1}")
_SIGNS |= {"\n": " ", " ": r"\;"}
_ENCLOSED = {
    "abs": (r"\bars{", "}"), "pqty": ("(", ")"), "bqty": ("(", ")"), "vqty": (r"\bars{", "}"),
    "norm": ("‖", "‖"), "ang": ("", "°"), "imat": (" eye(", ")"), "dmat": (" diag(", ")"),
    "brak": ("(", ")"), "sbrak": ("(", ")"), "cbrak": ("(", ")"), "paren": ("(", ")"),
    "qq": (r"\text{ ", " }"), "bmqty": _MATRIX, "pmqty": _MATRIX, "pmatrix": _MATRIX,
    "myvec": _MATRIX, "mydet": (r"\begin{vmatrix}", r"\end{vmatrix}"),
    "vmqty": (r"\begin{vmatrix}", r"\end{vmatrix}"), "mdet": (r"\begin{vmatrix}", r"\end{vmatrix}"),
}  # fmt: skip
_CONNECTIVES = frozenset("and or so if for at as is of to in on with when then thus hence where but".split())


def respelled(text: str) -> str:
    """The text in the commands that the parser knows."""
    if "\\" not in text:
        return text
    return _with_plain_accents(_Respelling(text).run())


def is_maths_command(name: str) -> bool:
    return any(name in table for table in (_SIGNS, _ENCLOSED, _HANDLERS, FORMATTING, UNSEEN))


class _Respelling(Draft):
    def __init__(self, text: str) -> None:
        super().__init__(text)
        self.lefts: list[tuple[int, int, str]] = []  # the open \left commands, with their delimiters

    def run(self) -> str:
        for match in _COMMAND.finditer(self.text):
            if match.start() >= self.removed and self.letters[match.start()] == "\\":
                self.command(match[0][1:], *match.span())
        return str(self)

    def command(self, name: str, start: int, end: int) -> None:
        """Respells the command that stands between these positions."""
        if name in _HANDLERS:
            _HANDLERS[name](self, name, start, end)
        elif name in UNSEEN:
            self.remove(start, self.past_arguments(end, UNSEEN[name]), APART)
        elif name in _SIGNS and not (_SIGNS[name][:1] == "^" and self.text[end : end + 1] in ("(", "{")):
            self.put(start, end, _SIGNS[name])
        elif name in FORMATTING:
            self.strip_markup(start, end, FORMATTING[name])
        elif name in _ENCLOSED and (argument := self.argument(end, single=False)):
            self.enclose(start, argument, *_ENCLOSED[name])
        elif (name in FUNCTIONS or name in LIBRARY) and name not in ("sum", "angle", "int", "sqrt"):
            self.function(name, start, end)

    def strip_markup(self, start: int, end: int, skipped: int) -> None:
        """Leaves only the argument that comes after `skipped` others."""
        end = self.past_arguments(end, skipped)
        if argument := self.argument(end):
            self.removed = end
            if self.text[start - 1 : start] in ("_", "^"):
                self.enclose(start, argument, "{", "}")
            else:
                self.enclose(start, argument, APART, APART)

    def function(self, name: str, start: int, end: int) -> None:
        r"""The physics package writes the square of a sine as \sin[2](x)."""
        power = re.match(r"\[(-?\d)\](?=\()", self.text[end : end + 6])
        if power:
            self.put(start, end + power.end(), f"{APART}{name}^{{{power[1]}}}")
        else:
            self.put(start, end, APART + name + APART)

    def words(self, name: str, start: int, end: int) -> None:
        """Upright letters are a unit, a name or a function if they can be, and otherwise prose."""
        argument = self.argument(end)
        if not argument:
            return
        content = re.sub(r"\\[,;: ]|~", " ", argument.content).strip()
        before = self.text[max(start - 20, 0) : start]
        after = self.text[argument.end : argument.end + 20].lstrip()
        unit = unit_sign(content) if _NUMBER_BEFORE.search(before) else None
        if unit and after[:1] not in ("(", "_") and (len(content) > 1 or name.startswith("text")):
            self.remove(start, argument.end, f" {unit} ")
        elif (name.startswith(("math", "operator")) and " " not in content) or _is_name(
            content, before, after
        ):
            self.strip_markup(start, end, 0)
        elif content in ("-", "+", "=", "(", ")", ",", "."):
            self.remove(start, argument.end, content)
        elif "$" in content:
            self.enclose(start, argument, r"\text{ }", r"\text{ }")
        else:
            self.remove(start, argument.end, rf"\text{{{re.sub(r'[{}]', '', ' '.join(content.split()))}}}")

    def binomial(self, name: str, start: int, end: int) -> None:
        if (n := self.argument(end)) and (k := self.argument(n.end)):
            self.remove(start, k.end, f"(({n.content})!/(({k.content})!({n.content}-({k.content}))!))")

    def over(self, name: str, start: int, end: int) -> None:
        r"""TeX's own fraction, {a \over b}."""
        opener = self.enclosing(start)
        if opener is not None and self.letters[opener] == "{":
            self.put(opener, opener + 1, r"\frac{")
            self.put(start, end, "}{")

    def enclosing(self, position: int) -> int | None:
        """Where the brace opens that this position is inside."""
        depth = 0
        for i in range(position - 1, max(position - 2000, -1), -1):
            depth += {"}": 1, "{": -1}.get(self.text[i], 0)
            if depth < 0:
                return i
        return None

    def space(self, name: str, start: int, end: int) -> None:
        self.remove(start, self.past_arguments(end, 1), r"\quad ")

    def arrow(self, name: str, start: int, end: int) -> None:
        self.remove(start, self.past_arguments(end, 1), "⇒")

    def row_end(self, name: str, start: int, end: int) -> None:
        r"""Drops the height in \\[2mm]."""
        if height := re.match(r"\*?\[-?[\d.]+ ?[a-z]{2}\]|\*", self.text[end : end + 13]):
            self.remove(end, end + height.end())

    def braced(self, name: str, start: int, end: int) -> None:
        r"""\underbrace and \cancel leave their content, without its label."""
        if argument := self.argument(end):
            self.enclose(start, argument, "{", "}")
            is_labelled = self.text[argument.end : argument.end + 1] in ("_", "^")
            if is_labelled and "brace" in name and (label := self.argument(argument.end + 1)):
                self.put(argument.end, label.end)

    def cancelled_to(self, name: str, start: int, end: int) -> None:
        if (value := self.argument(end)) and (old := self.argument(value.end)):
            self.enclose(start, value, "{", "}")
            self.put(value.end, old.end)

    def set_under(self, name: str, start: int, end: int) -> None:
        r"""\underset gives a limit its subscript, and is otherwise only a label."""
        below = self.argument(end)
        above = below and self.argument(below.end)
        if below and above and "lim" in above.content:
            self.enclose(start, below, r"\lim_{", "}")
            self.put(below.end, above.end)
        else:
            self.strip_markup(start, end, 1)

    def quantity(self, name: str, start: int, end: int) -> None:
        r"""\qty(x) of the physics package, or \qty{3}{m} and \si{m} of siunitx."""
        is_loose = name in ("si", "SI")  # these are often written without braces
        first = self.argument(end, "{([", single=is_loose)
        unit = first and first.bracket not in ("(", "[") and self.argument(first.end, single=is_loose)
        if first and name == "si":
            self.remove(start, first.end, f" {_unit_of(first.content)} ")
        elif first and unit:
            self.remove(start, unit.end, f"{first.content} {_unit_of(unit.content)} ")
        elif first:
            self.enclose(start, first, "(", ")")

    def matrix(self, name: str, start: int, end: int) -> None:
        if argument := self.argument(end, "{([", single=False):
            self.enclose(start, argument, *_MATRIX)
        elif bars := re.match(r"\s*\|[^|]*\|", self.text[end : end + 2000]):
            opener = self.text.index("|", end)
            self.enclose(start, Argument(opener, end + bars.end(), "", "|"), *_ENCLOSED["vmqty"])

    def derivative(self, name: str, start: int, end: int) -> None:
        r"""\dv{t}, \dv{f}{t} and \dv[2]{f}{t}, and the same of \pdv."""
        order = self.option(end)
        first = self.argument(order.end if order else end, single=False)
        if not first:
            return
        d, power = "∂" if name == "pdv" else "d", f"^{{{order.content}}}" if order else ""
        if second := self.argument(first.end, single=False):
            self.enclose(start, first, rf"\frac{{{d}{power} ", "}")
            self.enclose(first.end, second, f"{{{d} ", f"{power}}}")
        else:
            self.enclose(start, first, rf"\frac{{{d}{power}}}{{{d} ", f"{power}}}")

    def evaluated(self, name: str, start: int, end: int) -> None:
        if argument := self.argument(end, single=False):
            self.enclose(start, argument, "{", r"}\at ")

    def left(self, name: str, start: int, end: int) -> None:
        if delimiter := _DELIMITER.match(self.text, end):
            self.lefts.append((start, delimiter.end(), delimiter[1]))
            self.put(start, delimiter.end() if delimiter[1] == "." else end, APART)

    def right(self, name: str, start: int, end: int) -> None:
        """Bars are paired here, where it is known which opens. A brace before cases has no partner."""
        delimiter = _DELIMITER.match(self.text, end)
        self.put(start, end, APART)
        if not delimiter or not self.lefts:
            return
        left, inside, opener = self.lefts.pop()
        holds_environment = self.text[inside : inside + 40].lstrip().startswith(r"\begin")
        if delimiter[1] in ("|", r"\vert", r"\rvert"):
            self.put(left, inside, "{" if opener == "." else r"\bars{")
            self.remove(end, delimiter.end(), r"}\at " if opener == "." else "}")
        elif delimiter[1] == ".":
            self.remove(end, delimiter.end())
            if holds_environment:
                self.put(left, inside)
        elif opener == "." and holds_environment:
            self.remove(end, delimiter.end())


def _unit_of(text: str) -> str:
    """One that is not known may scale its number."""
    plain = {r"\percent": "%", r"\second": UNIT, r"\volt": UNIT, r"\meter": UNIT, r"\radian": UNIT}
    return plain.get(text.strip()) or unit_sign(text) or SCALED_UNIT


def _is_name(word: str, before: str, after: str) -> bool:
    """Whether upright letters belong to the formula round them."""
    if before.endswith(("_", "^", "_{", "^{")) or re.fullmatch(r"-?[\d.]+", word):
        return True
    if not re.fullmatch(r"[A-Za-z][A-Za-z0-9]*", word) or word.lower() in _CONNECTIVES:
        return False
    is_function = word.lower() in FUNCTIONS or word.lower() in LIBRARY
    return is_function or len(word) == 1 or bool(re.match(r"&?\s*(?:[=(_^<>]|\\approx|\\left\()", after))


def _with_plain_accents(text: str) -> str:
    r"""\dot{x_1} as \dot{x}_1, \dot{\hat{x}} with a combining dot, and a dot over a formula as d/dt."""
    draft = Draft(text)
    for match in re.finditer(r"\\(d?dot|hat|bar|tilde|mathcal)(?![A-Za-z])", text):
        if match.start() < draft.removed or not (argument := draft.argument(match.end(), single=False)):
            continue
        content = argument.content.replace(APART, "")
        if name := _NAME.fullmatch(content):
            draft.remove(match.start(), argument.end, f"{match[0]}{{{name[1]}}}{name[2]}")
        elif match[1] in _MARKS and (inner := re.fullmatch(r"\s*(\\\w+\s*\{?\\?\w+\}?)(_.*)?\s*", content)):
            draft.remove(match.start(), argument.end, inner[1] + _MARKS[match[1]] + (inner[2] or ""))
        elif match[1] == "dot":
            draft.enclose(match.start(), argument, r"{\frac{d}{dt}(", ")}")
    return str(draft)


_HANDLERS: dict[str, Callable[[_Respelling, str, int, int], None]] = (
    _each("text textrm textnormal textbf textit texttt textsf textup emph mbox hbox", _Respelling.words)
    | _each("mathrm operatorname intertext shortintertext", _Respelling.words)
    | _each("underbrace overbrace cancel bcancel xcancel", _Respelling.braced)
    | _each("binom dbinom", _Respelling.binomial)
    | _each("over", _Respelling.over)
    | _each("qty SI si", _Respelling.quantity)
    | _each("mqty smqty", _Respelling.matrix)
    | _each("dv pdv odv", _Respelling.derivative)
    | _each("xrightarrow xRightarrow xleftrightarrow xLeftrightarrow", _Respelling.arrow)
    | {"cancelto": _Respelling.cancelled_to, "underset": _Respelling.set_under, "hspace": _Respelling.space}
    | {"eval": _Respelling.evaluated, "left": _Respelling.left, "right": _Respelling.right}
    | {"\\": _Respelling.row_end}
)
