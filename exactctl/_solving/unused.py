"""Faults in what a problem states but none of its parts uses."""

from __future__ import annotations

import re
from contextlib import suppress
from functools import lru_cache

from .._algebra.facts import knowing
from .._algebra.truth import facts_of
from .._base.errors import Fault, Faults, InputError, MathError, Place, no_such
from .._base.terms import Term
from .._catalog import ALL_INPUTS, INPUT_NAMES, TASKS, TIME, Input
from .._kernel.values import symbols_in
from .._syntax.data import placed, read_term
from .._syntax.document import Node
from .._syntax.problems import LISTS, WORDS, PartSpec, ProblemSpec, choice, formulas
from .inputs import MATRICES, Inputs
from .scope import Unavailable, parameter_name
from .transfers import written_out


def unused_faults(problem: ProblemSpec, last: PartSpec) -> set[Fault]:
    """A given is at fault only if no part's `values` make sense of it."""
    found = []
    for values in [{}, *(part.values for part in problem.parts if part.values)]:
        faults, spec = Faults(), PartSpec("", last.place, last.task, values=values)
        with suppress(InputError, Unavailable):
            _check_given(Inputs(problem, spec, {}), faults)
            found.append(faults.found)
            if not faults.found:
                break
    return set(unused_values(problem).values()) | (found[0].intersection(*found) if found else set())


def _check_given(inputs: Inputs, faults: Faults) -> None:
    """Shapes are judged only for the model, and only where no part brings a model of its own."""
    parts, given = inputs.problem.parts, inputs.problem.given
    one_model = not any(part.system or part.inputs.keys() & {*"ABCDG", "ode"} for part in parts)
    refers = any(x.names("ref") for name, node in given.items() for x in _readable(name, node))
    for name, node in given.items():
        choices = _choices(name)
        taken = any(_takes(part, name) for part in parts)
        with (
            faults,
            placed(node, name),
            suppress(Unavailable),
            knowing(facts_of(inputs.scope.assume), only=True),
        ):
            if choices:
                if not taken:
                    choice(node, Input(name, "choice", "", choices=choices))
            elif taken or refers or name in LISTS:
                continue
            elif one_model and name in ("A", "B", "C", "D") and "A" in given:
                inputs.value(MATRICES[name])
            elif one_model or not read_term(node).names("sym"):
                inputs.open = [node]
                inputs.scope.evaluate(
                    written_out(
                        inputs.term(node, name in MATRICES or name not in INPUT_NAMES),
                        inputs.scope.evaluate,
                        "s",
                    )
                )
        inputs.open = []


@lru_cache(256)
def _choices(name: str) -> tuple[str, ...]:
    """The words that an input of this name may be, in any task."""
    return tuple(dict.fromkeys(x for i in ALL_INPUTS if i.name == name for x in i.choices))


def _readable(name: str, node: Node) -> list[Term]:
    with suppress(MathError, InputError):
        return formulas(name, node)
    return []


def _takes(part: PartSpec, name: str) -> bool:
    """Whether the part surely takes this input from `given`, and so reports any fault in it."""
    if not part.task or part.broken or part.system or name in part.inputs:
        return False
    task = TASKS[part.task]
    if task.has_lines:
        return name in part.words
    return name in (TIME.name, *task.needs, *(i.name for i in task.inputs if i.required or i.choices))


def unused_values(problem: ProblemSpec) -> dict[str, Fault]:
    """A value for a name that stands nowhere in the problem is a misspelt one."""
    values = [*problem.values.items(), *(pair for part in problem.parts for pair in part.values.items())]
    if not values or any(part.broken for part in problem.parts):
        return {}
    maps = [problem.given, *(part.inputs for part in problem.parts)]
    inputs = [(name, node) for pairs in maps for name, node in pairs.items() if name not in WORDS]
    names = {word for part in problem.parts for word in part.words}
    for name, node in (*inputs, *(("", node) for node in (*problem.assume, *(x for _, x in values)))):
        try:
            for leaf in (leaf for formula in formulas(name, node) for leaf in formula.walk()):
                if leaf.op in ("sym", "value"):
                    names |= {leaf.data} if leaf.op == "sym" else symbols_in(leaf.data)
        except (MathError, InputError):
            return {}
    texts = " ".join([problem.text, *(part.text + " " + part.solution for part in problem.parts)])
    texts += " ".join(option for part in problem.parts if part.choice for option in part.choice.texts)
    texts += " ".join(node.text or "" for part in problem.parts for node in part.posing.values())
    texts += " ".join(row for part in problem.parts if part.rubric for row in part.rubric.pairs or ())
    juxtaposed = {x for name in names if len(name) > 1 and name.isupper() for x in name}
    in_prose = " ".join(re.findall(r"\$[^$]*\$|\{\{[^{}]*\}\}", texts))
    known = names | juxtaposed | set(re.findall(r"[^\W\d]\w*", in_prose))
    unused = {}
    for key, node in values:
        if (name := parameter_name(key)) and name not in known:
            place = node.key_place if node.key_place != Place() else node.place
            unused[key] = Fault(place, f"the problem has {no_such('parameter', key, sorted(names))}")
    return unused
