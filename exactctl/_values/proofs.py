"""A general proof as JSON, and back. Its text is left out, since nothing checks it."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from .._algebra.scalar import Scalar
from .._base.terms import Term
from .._kernel.general.proofs import Line, Proof, links
from .._syntax import source
from .present import Presenter

if TYPE_CHECKING:
    from .._kernel.logic.deduction import Deduction


def _text(x: Scalar | Term) -> str:
    return source.write(Presenter()(x) if isinstance(x, Scalar) else x)


def _saved(line: Line) -> dict[str, Any]:
    if x := line.declaration:
        return {"let": x.name, "size": [_text(x.rows), _text(x.cols)], "properties": sorted(x.properties)}
    assert line.formula
    claims = list(links(line.formula)) if line.formula.op == "chain" else [line.formula]
    uses = [
        [[*u.spot, _text(u.factor), u.left, u.hypothesis, u.right] for u in found]
        for found in line.certificates
    ]
    return {"step": line.kind, "claims": list(map(_text, claims))} | ({"certificates": uses} if uses else {})


def save_lines(lines: list[Line]) -> list[dict[str, Any]]:
    return [_saved(line) for line in lines if not line.text]


def _save_deduction(proof: Deduction, steps: bool) -> dict[str, Any]:
    """Its lines as they were typed, since the kernel reads them again."""
    statement, argument = proof.entry.sections()
    facts = [x.title for x in proof.used.values() if x.kind == "fact"]
    saved = {
        "theorem": proof.entry.name,
        "answers": {},
        "conditions": [],
        "cited": [*facts, *(row.text for row in proof.marked("cited"))],
        "language": "logic",
        "conventions": proof.conventions,
        "before": [line for x in proof.own for line in x.script()],
        "statement": statement,
    }
    return saved | {"steps": argument} if steps else saved


def save_proof(proof: Proof | Deduction, *, steps: bool) -> dict[str, Any]:
    if not isinstance(proof, Proof):
        return _save_deduction(proof, steps)
    cited = [line.text for line in proof.argument if line.kind == "cite"]
    head = {"theorem": proof.theorem, "answers": {}, "conditions": [], "cited": cited}
    saved = head | {"statement": save_lines(proof.statement)}
    return saved | {"steps": save_lines(proof.argument)} if steps else saved
