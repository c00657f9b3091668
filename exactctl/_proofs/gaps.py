"""What an author is told of a step that does not follow."""

from __future__ import annotations

from collections.abc import Iterator

from .._base.errors import MathError
from .._kernel.logic import nodes
from .._kernel.logic.book import Book
from .._kernel.logic.deduction import Step, refutation
from .._kernel.logic.nodes import Node, plain
from .instances import search
from .trials import Trials

_BETWEEN = {"add": " + ", "mul": " ", "eq": " = ", "gt": " > ", "ge": " >= "}
_BETWEEN |= {word: f" {word} " for word in ("and", "or", "implies", "iff")}
_LEVELS = {"all": 0, "exists": 0, "iff": 1, "implies": 1, "or": 2, "and": 3, "not": 4}
_LEVELS |= {"eq": 4, "gt": 4, "ge": 4, "add": 5, "mul": 6}


def written(x: Node, level: int = 0) -> str:
    """Much as it would be typed."""
    if _LEVELS.get(x.op, 9) < level:
        return f"({written(x)})"
    if x.op in _BETWEEN:
        text = _BETWEEN[x.op].join(written(y, _LEVELS[x.op] + (x.op != "mul")) for y in x.args)
        return (
            text.replace("-1 ", "-", x.op == "mul" and x.args[0].data == -1).replace("+ -", "- ") or "false"
        )
    if x.op in nodes.BINDING:
        names = ", ".join(plain(v.name) for v in x.data)
        return {"all": f"for all {names}. ", "exists": f"exists {names}. "}.get(
            x.op, f"{names} -> "
        ) + written(x.args[0])
    if x.op == "not":
        return f"not {written(x.args[0], 4)}"
    if x.op in ("transpose", "inv", "pow"):
        return written(x.args[0], 7) + {"transpose": "'", "inv": "^-1"}.get(
            x.op, f"^{written(x.args[-1], 7)}"
        )
    name = plain(x.data.name) if x.op == "var" else str(x.data) if x.op in ("num", "symbol") else x.op
    name = {"zero": "0", "identity": "I", "infinity": "oo"}.get(name, name)
    return f"{name}({', '.join(map(written, x.args))})" if x.args else name


def _follows(premises: list[Node], goal: Node) -> bool:
    try:
        return refutation(premises, goal, search).is_refuted()
    except MathError:
        return False


def own_premises(step: Step) -> list[Node]:
    """Without what the library says, which holds in every instance."""
    return [x for x in step.premises if x.free]


def _unmet(step: Step) -> Iterator[str]:
    for reason, formula in step.reasons:
        variables, body = nodes.prefix(formula)
        if formula.op == "all" and (open_functions := [plain(v.name) for v in variables if v.parameters]):
            yield f"'{reason}' may need a value for {' and '.join(open_functions)}"
        elif not variables and body.op == "implies":
            others, pending = [x for x in step.premises if x is not formula], [body]
            while pending[-1].op == "implies":
                *pending, last = pending
                pending += [*(last.args[0].args if last.args[0].op == "and" else last.args[:1]), last.args[1]]
            for condition in pending[:-1]:
                if not _follows(others, condition):
                    yield f"'{reason}' needs that {written(condition)}, which was not shown"


def explained(book: Book, step: Step) -> str:
    what = f"link {step.link} of this chain, {written(step.goal)}," if step.link else f"this {step.row.kind}"
    if step.row.kind == "claim":
        return "the proof does not show this claim; state it as a step outside all blocks"
    sources = [*(f"'{name}'" for name, _ in step.reasons), *(["its block"] if step.row.block else [])]
    listed = ", ".join([*sources, "the row before"])
    head = f"{what} was not shown to follow from {listed} and the unlabelled hypotheses"
    for label, formula in list(step.labels.items())[:-13:-1]:
        if formula not in step.premises and _follows([*step.premises, formula], step.goal):
            return f"{head}; it follows if you add '{label}' to its reasons"
    if hint := next(_unmet(step), ""):
        return f"{head}; {hint}"
    if example := Trials(book).outcome([*own_premises(step), *step.labels.values()], step.goal, 40)[1]:
        return f"{head}; it is false for {values_text(example)}"
    return f"{head}; name more reasons, give their variables values, or add a step"


def values_text(example: dict[str, str]) -> str:
    return ", ".join(f"{name} = {value}" for name, value in example.items())
