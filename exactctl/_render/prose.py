"""The user's own words: text stays text, and only harmless LaTeX between dollars is set as maths."""

from __future__ import annotations

import re

from .._syntax.lexer import GREEK
from .templates import Inline, Source

_COMMANDS = frozenset(
    """
    frac dfrac tfrac sqrt cdot times div pm mp le leq ge geq ne neq approx sim simeq equiv propto to
    rightarrow leftarrow Rightarrow Leftarrow Leftrightarrow iff implies mapsto in notin subset subseteq
    supset cup cap forall exists infty partial nabla sum prod int lim max min sup inf arg det dim ker
    deg exp log ln sin cos tan cot sinh cosh tanh arctan arcsin arccos Re Im top perp dagger star ast
    circ prime ldots cdots vdots ddots dots quad qquad left right big Big bigl bigr Bigl Bigr langle
    rangle lvert rvert lVert rVert vert Vert mid hat bar tilde dot ddot vec widehat widetilde overline
    underline mathbb mathbf mathrm mathit mathcal mathsf boldsymbol text operatorname varepsilon varphi
    vartheta ell succ succeq prec preceq ll gg emptyset otimes oplus angle
    """.split()
) | set(GREEK.values())
_ENVIRONMENTS = r"\\(begin|end)\{([bpvV]?matrix|cases)\}"
_ARGUMENTS = dict.fromkeys(("frac", "dfrac", "tfrac"), 2) | dict.fromkeys(
    (
        "sqrt",
        "hat",
        "bar",
        "tilde",
        "dot",
        "ddot",
        "vec",
        "overline",
        "text",
        "mathbf",
        "mathrm",
        "mathcal",
        "^",
        "_",
    ),
    1,
)
_SYMBOLS = {"−": "-", "–": "-", "·": r"\cdot", "×": r"\times", "±": r"\pm", "≠": r"\neq",
            "≤": r"\leq", "≥": r"\geq",
            "≈": r"\approx", "∞": r"\infty", "→": r"\to", "′": "'", "’": "'", "²": "^2", "³": "^3",
            "°": r"^\circ",
            "∈": r"\in", "√": r"\surd"} | {letter: "\\" + name for letter, name in GREEK.items()}  # fmt: skip
_MATHS = re.compile(r"(?<!\\)\$\$(.+?)\$\$|(?<!\\)\$(?=\S)((?:\\.|[^$\\])+?)(?<=\S)\$(?![0-9])", re.S)


def paragraphs(text: str) -> list[list[Inline]]:
    return [inlines(block) for block in re.split(r"\n{2,}", text) if block.strip()]


def inlines(text: str) -> list[Inline]:
    text, found, done = " ".join(text.split()), list[Inline](), 0
    for match in _MATHS.finditer(text):
        if maths := safe_maths(match[1] or match[2]):
            found += [text[done : match.start()].replace(r"\$", "$"), Source(maths)]
            done = match.end()
    found.append(text[done:].replace(r"\$", "$"))
    return [piece for piece in found if piece]


def unmarked(latex: str) -> str:
    """A formula for a terminal, with the commands that have a character replaced by it."""
    characters = {command: c for c, command in _SYMBOLS.items()}
    plain = re.sub(r"\\[A-Za-z]+", lambda match: characters.get(match[0], match[0]), latex)
    return re.sub(r"\\(?=det|sin|cos|exp|log|ln|max|min)", "", plain)


def safe_maths(latex: str) -> str | None:
    """The formula, if it is well formed and all its commands only typeset."""
    latex = "".join(f"{_SYMBOLS[c]} " if c in _SYMBOLS else c for c in latex).strip()
    if not latex.isascii() or "^^" in latex:
        return None
    if re.search(r"([\^_])\s*(\w|\\\w+|\{[^{}]*\})\s*\1", latex):
        return None
    tokens = [match[0] for match in re.finditer(rf"{_ENVIRONMENTS}|\\[A-Za-z]+|\\?\S|\\ ", latex)]
    opened: list[str] = []
    for i, token in enumerate(tokens):
        name = token.lstrip("\\")
        needed = _ARGUMENTS.get(name, 0) if token != name or not name.isalpha() else 0
        if needed and (len(tokens) <= i + needed or tokens[i + 1] in "}^_&"):
            return None
        if token in ("{", r"\left") or token.startswith(r"\begin{"):
            opened.append({"{": "}", r"\left": r"\right"}.get(token, token.replace("begin", "end")))
        elif token in ("}", r"\right") or token.startswith(r"\end{"):
            if not opened or opened.pop() != token:
                return None
        elif token in ("&", "\\\\"):
            if not (opened and opened[-1].startswith(r"\end")):
                return None
        elif token in "#%$`\\" or (
            token[0] == "\\" and name not in _COMMANDS and name not in [*",;:! {}|%_&#", "surd"]
        ):
            return None
    return None if opened else latex
