"""A general proof as JSON, and back. Its text is left out, since nothing checks it."""

from __future__ import annotations

from typing import Any

from .._algebra.scalar import Scalar
from .._errors import Rejected
from .._kernel.evaluate import Evaluator
from .._kernel.general.context import PROPERTIES, Declaration
from .._kernel.general.proofs import Line, Proof, Use, links
from .._kernel.values import scalar
from .._syntax import source
from .._terms import Term, call
from .present import Presenter

_FORMULAS = ("assume", "define", "claim", "step")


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


def save_proof(proof: Proof, *, steps: bool) -> dict[str, Any]:
    def checked(lines: list[Line]) -> list[dict[str, Any]]:
        return [_saved(line) for line in lines if not line.text]

    cited = [line.text for line in proof.argument if line.kind == "cite"]
    head = {"theorem": proof.theorem, "answers": {}, "conditions": [], "cited": cited}
    return (
        head | {"statement": checked(proof.statement)} | ({"steps": checked(proof.argument)} if steps else {})
    )


def _number(text: str) -> Scalar:
    return scalar(Evaluator()(source.read(text)))


def _line(data: dict[str, Any]) -> Line:
    if "let" in data:
        rows, cols = map(_number, data["size"])
        if not {*data["properties"]} <= {*PROPERTIES} or not str(data["let"]).replace("_", "").isalnum():
            raise Rejected("a declaration cannot be read")
        return Line("let", Declaration(data["let"], rows, cols, frozenset(data["properties"])))
    kind, claims = data["step"], [source.read(text) for text in data["claims"]]
    if kind not in _FORMULAS or (kind in _FORMULAS[:2] and len(claims) != 1):
        raise Rejected("a line of the proof is of no known kind")
    if kind in _FORMULAS[:2]:
        return Line(kind, formula=claims[0])
    if any(a.args[1] != b.args[0] for a, b in zip(claims, claims[1:])):
        raise Rejected("the links of a chain do not meet")
    chain = Term(
        "chain",
        call("list", claims[0].args[0], *(x.args[1] for x in claims)).args,
        tuple(x.op for x in claims),
    )
    uses = [
        [Use((i, j), _number(c), tuple(left), label, tuple(right)) for i, j, c, left, label, right in found]
        for found in data.get("certificates", [])
    ]
    return Line(kind, formula=chain, certificates=uses)


def read_proof(data: dict[str, Any]) -> Proof:
    return Proof(
        str(data["theorem"]), "", list(map(_line, data["statement"])), list(map(_line, data["steps"]))
    )
