"""Which earlier answers a part draws on, and the earlier parts with other answers put in their place."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace

from .._algebra.matrix import Matrix
from .._base.errors import InputError, MathError, bad_input, no_such
from .._base.terms import Term, call, ref
from .._kernel.record import Part
from .._kernel.values import Value, items, paired
from .._syntax.data import placed, read_term
from .._syntax.document import Node
from .._syntax.problems import WORDS, PartSpec, ProblemSpec, formulas
from .scope import Scope


def references(problem: ProblemSpec, spec: PartSpec, parts: Mapping[str, Part | None]) -> dict[str, set[str]]:
    """For each of the part's givens that is made of earlier answers, their names, such as b.K."""
    part = parts.get(spec.label)
    if not part or not part.question:
        return {}
    label = part.question.system
    givens, source = part.question.givens, parts.get(label)
    made = source.answers.keys() & ("ABCD" if "A" in source.answers else "G") if source else ()
    model = {name: {f"{label}.{name}"} for name in made if name in givens}
    model |= {name: {f"{label}.G"} for name in part.question.supplied if "G" in made}  # its realization
    model |= {name: {source} for name, source in part.question.sources.items()}
    terms = [_readable(layer) for layer in (problem.given, spec.inputs)]
    from_values = {k: read_term(node).names("ref") for k, node in (problem.values | spec.values).items()}
    found: dict[str, set[str]] = {}
    for layer, fixed in zip(terms, (model, {})):
        for name, term in [*layer.items(), *layer.items()]:  # twice, since a given may use a later one
            # A word such as BK may be a product of matrices.
            words = {x for word in term.names("sym") for x in (word, *word)}
            found[name] = term.names("ref").union(
                *(found.get(x, ()) for x in words), *(from_values.get(x, ()) for x in words)
            )
        found |= fixed
    return {name: names for name, names in found.items() if names and name in part.question.givens}


def _readable(inputs: dict[str, Node]) -> dict[str, Term]:
    """A given that cannot be read has been reported, and no part that was solved uses it."""
    found = {}
    for name in (x for x in inputs if x not in WORDS):
        with suppress(MathError, InputError):
            found[name] = call("list", *formulas(name, inputs[name]))
    return found


def derived_givens(problem: ProblemSpec, spec: PartSpec, parts: Mapping[str, Part | None]) -> dict[str, Term]:
    """The givens that are made of earlier answers, as they were typed, with the `values` put in."""
    values, found = problem.values | spec.values, {}
    for name, sources in references(problem, spec, parts).items():
        node = spec.inputs.get(name) or (None if spec.system and name in "ABCDG" else problem.given.get(name))
        typed = formulas(name, node) if node else [ref(min(sources))]
        found[name] = _filled(typed[0] if len(typed) == 1 else call("list", *typed), values)
    return found


def _filled(term: Term, values: dict[str, Node]) -> Term:
    """No value is put into itself."""

    def value_of(x: Term) -> Term | None:
        if x.op != "sym" or x.data not in values:
            return None
        return _filled(read_term(values[x.data]), {k: node for k, node in values.items() if k != x.data})

    return term.rewrite(value_of)


def read_substitutes(
    problem: ProblemSpec, spec: PartSpec, parts: Mapping[str, Part | None], nodes: dict[str, Node]
) -> dict[str, Value]:
    """The values under a part's `fallback`, each in the form of the answer that it replaces."""
    used = sorted(set().union(*references(problem, spec, parts).values()))
    scope, found = Scope([], problem.values | spec.values, dict(parts)), {}
    for name, node in nodes.items():
        if name not in used:
            raise bad_input(node.key_place, f"this part uses {no_such('earlier answer', name, used)}")
        with placed(node, name):
            true, value = scope.evaluate(ref(name)), scope.evaluate(read_term(node))
            if isinstance(true, tuple):
                value = items(value)
            elif isinstance(true, Matrix) and not isinstance(value, Matrix):
                value = Matrix([items(value)])
            if paired(true, value) is None:
                raise MathError("the substitute must have the size of the real answer")
        found[name] = value
    return found


def with_answers(parts: Mapping[str, Part | None], answers: Mapping[str, Value]) -> dict[str, Part | None]:
    """The parts with these answers, named as in b.K, in place of their own."""
    changed = dict(parts)
    for name, value in answers.items():
        label, _, answer = name.partition(".")
        if part := changed[label]:
            steps = [replace(x, value=value) if x.name == part.answers[answer] else x for x in part.steps]
            changed[label] = replace(part, steps=steps)
        for other in filter(None, list(changed.values())):  # a gain for that model serves its substitute
            question = other.question
            if question and question.system == label and question.derived.get(answer) == ref(name):
                givens = question.givens | {answer: value}
                changed[other.label] = replace(other, question=replace(question, givens=givens))
    return changed
