"""The theorems of the library, or those of an author's file, as one document."""

from __future__ import annotations

from .._base.errors import Place
from .._catalog.signature import Input
from .._catalog.theorems import CHAPTER_OF, THEOREMS
from .._kernel.logic.deduction import Deduction
from .._kernel.record import Homework, Problem
from .._proofs.deductions import bind, deduce_file
from .._syntax.document import Node
from .._syntax.problems import choice
from .run import deduced, proved
from .single import settings_of


def prove_some(theorem: str, chosen: dict[str, Node]) -> Homework:
    """One theorem of the library, or all."""
    name = choice(Node(Place(), theorem), Input("theorem", "choice", "", choices=(*THEOREMS, "all")))
    conventions, notation = settings_of(chosen)
    names = list(THEOREMS) if name == "all" else [name]
    problems = [Problem(x, [proved(x, "", conventions)], THEOREMS[x]) for x in names]
    if name == "all":
        for before, problem in zip(["", *names], problems):
            if CHAPTER_OF.get(before) != CHAPTER_OF[problem.id]:
                problem.chapter = CHAPTER_OF[problem.id]
        bind((proof for x in problems if isinstance(proof := x.parts[0].proof, Deduction)), names)
    return Homework(problems, notation=notation)


def prove_own(text: str, source: str, chosen: dict[str, Node]) -> Homework:
    conventions, notation = settings_of(chosen)
    proofs = deduce_file(text, source, conventions)
    bind(proofs, (x.entry.name for x in proofs))
    return Homework([Problem(x.entry.name, [deduced(x)], x.entry.title) for x in proofs], notation=notation)
