"""The goals of the tasks in `_catalog.transforms`."""

from __future__ import annotations

from ..._algebra.transforms import without_impulses
from ..._base.terms import Term, call, const, literal, matrix, ref, sym
from ..notation import entry, same, subs, t
from ..values import matrix as as_matrix
from .setting import Claims, Goal, Setting

k, z = sym("k"), sym("z")


def _laplace(g: Setting) -> Claims:
    f = call("sampled", ref("f"), ref("h")) if g.has("h") else ref("f")
    is_sequence = g.has("h") or g.question.discrete
    yield same(g["F"], call("ztrans", f, k, z) if is_sequence else call("laplace", f, t, g.s))


def final_values(F: Term, shape: tuple[int, int], s: Term) -> list[list[Term]]:
    return [[call("final_value", entry(F, i, j), s) for j in range(shape[1])] for i in range(shape[0])]


def _inverse_laplace(g: Setting) -> Claims:
    """A signal is fixed by its transform. A matrix has a final value only if every entry has one."""
    F, f, time = as_matrix(g.question.givens["F"]), g["f"], sym(g.question.time)
    if g.question.discrete:
        yield same(call("ztrans", f, k, z), ref("F"))
    else:
        yield same(call("laplace", f, t, g.s), literal(F.map(lambda x: without_impulses(x, "s"))))
    yield same(g["initial_value"], subs(f, time, 0))
    limits = final_values(ref("F"), F.shape, g.s)
    if F.shape == (1, 1):
        yield same(g["final_value"], limits[0][0])
    elif any(g.value(x) is None for row in limits for x in row):
        yield same(g["final_value"], const("none"))
    else:
        yield same(g["final_value"], matrix(limits))


GOALS: dict[tuple[str, str], Goal] = {
    ("laplace", "solved"): _laplace,
    ("inverse-laplace", "solved"): _inverse_laplace,
}
