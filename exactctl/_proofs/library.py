"""The course's identities. Each is a script in the language of `check`, with its prose, in `theorems/`.

    let, assume, NAME = ...   as in a hand derivation     > ...      prose, with typed maths between dollars
    claim ...                 the two ends of a step      cite: ...  a fact that is not algebra
    proof                     ends the statement          show ...   a formula of the prose, displayed

Every other line is a step. The prose names a fact where it is used, and `cite:` lists it at the end.

A script is Jinja2 text. `minus`, `plus`, `neg` and `pos` are signs, as they stand for u = -Kx, and `into` and
`back` are the change of coordinates.
"""

from __future__ import annotations

from collections.abc import Mapping
from functools import cache
from itertools import product, takewhile
from pathlib import Path

import jinja2

from .._base.errors import Rejected
from .._base.terms import call, sym
from .._catalog import CONVENTIONS
from .._catalog.theorems import IDENTITIES
from .._kernel.general.context import Context
from .._kernel.general.proofs import Line, Proof, check_proof, enter, links
from . import statements
from .deciding import certify

_FOLDER = Path(__file__).parent / "theorems"
_UNCHECKED = {">": "text", "show": "show", "cite:": "cite"}


@cache
def _scripts() -> jinja2.Environment:
    return jinja2.Environment(loader=jinja2.FileSystemLoader(_FOLDER), undefined=jinja2.StrictUndefined)


def wording(conventions: Mapping[str, str]) -> dict[str, str | bool]:
    """The variables of a script in these conventions."""
    forward = conventions.get("coordinates", "x = Tz") == "x = Tz"
    signs = (
        {"minus": "-", "plus": "+", "neg": "-", "pos": ""}
        if conventions.get("feedback", "negative") == "negative"
        else {"minus": "+", "plus": "-", "neg": "", "pos": "-"}
    )
    return {
        **signs,
        "into": "T^-1" if forward else "T",
        "back": "T" if forward else "T^-1",
        "forward": forward,
    }


def all_conventions() -> list[dict[str, str]]:
    names = [convention.name for convention in CONVENTIONS]
    return [dict(zip(names, x)) for x in product(*(c.choices for c in CONVENTIONS))]


def _rows(name: str, conventions: Mapping[str, str]) -> list[str]:
    """The lines of a theorem's script in these conventions. An indented line continues the one above."""
    text = _scripts().get_template(f"{name}.txt").render(wording(conventions))
    rows: list[str] = []
    for row in filter(str.strip, text.splitlines()):
        if row[0] == " ":
            rows[-1] += f" {row.strip()}"
        else:
            rows.append(row)
    return rows


def _lines(context: Context, row: str) -> list[Line]:
    word, _, rest = row.partition(" ")
    if word in _UNCHECKED:
        return [Line(_UNCHECKED[word], text=rest)]
    if word == "let":
        return [Line("let", declaration) for declaration in statements.declarations(row)]
    if word == "assume":
        return [Line("assume", formula=claim) for claim in statements.hypotheses(context, row)]
    if word == "claim":
        return [Line("claim", formula=statements.formula(context, rest))]
    left, _, right = row.partition(" = ")
    if name := statements.new_name(context, left):
        return [Line("define", formula=call("eq", sym(name), statements.formula(context, right)))]
    return [Line("step", formula=statements.formula(context, row))]


def statements_of(name: str) -> list[list[Line]]:
    """What a theorem says, in each form that the conventions give it."""
    scripts = [_rows(name, conventions) for conventions in all_conventions()]
    forms = dict.fromkeys(tuple(takewhile(lambda row: row != "proof", rows)) for rows in scripts)
    return [_statement(rows) for rows in forms]


def _statement(rows: tuple[str, ...]) -> list[Line]:
    context, found = Context(), []
    for row in rows:
        for line in _lines(context, row):
            enter(context, line)
            found.append(line)
    return found


def prove(name: str, conventions: Mapping[str, str]) -> tuple[Proof, int]:
    """The proof with its certificates, after the kernel's check, and the number of links in it."""
    proof, context = Proof(name, IDENTITIES[name], [], []), Context()
    section = proof.statement
    for row in _rows(name, conventions):
        if row == "proof":
            section = proof.argument
            continue
        for line in _lines(context, row):
            enter(context, line)
            section.append(line)
            for link in links(line.formula) if line.formula and line.kind == "step" else ():
                if (certificate := certify(context, link)) is None:
                    raise Rejected(f"no certificate was found for link {len(line.certificates) + 1} of {row}")
                line.certificates.append(certificate)
    return proof, check_proof(proof)
