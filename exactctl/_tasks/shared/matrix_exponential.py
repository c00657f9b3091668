"""The choice of a route to e^(At) or A^k: an earlier part, the structure of A, or the method asked for."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from ..._algebra.matrix import Matrix
from ..._algebra.poly import Poly
from ..._algebra.spectrum import irreducible_factors
from ..._algebra.structure import from_blocks, has_one_eigenvalue, has_structure, uncoupled_groups
from ..._base.terms import Term, applied, call, literal, matrix, ref, sym
from ..._kernel.goals.core import interpolates
from ..._kernel.notation import charpoly, entry, same
from ..._kernel.record import Level, Look, Step
from ..._search.motion import matrix_function
from ..derivation import Answers, Derivation
from .eigenvalues import characteristic, distinct
from .flow import EXPONENTIAL, Flow
from .flow_check import check_flow
from .flow_methods import box_flow, by_jordan_form, by_series, by_transform, cayley_hamilton
from .triangular_flow import show_entries

A = ref("A")
_MOST_NUMBERED_ROOTS = 13  # with which e^(At) is written out as a sum of modes
_MOST_PARAMETERS = 6  # with which alpha is given beside a working that does not need it


def by_method(d: Derivation, flow: Flow) -> Answers:
    structured = "structure" in d.question.options and has_structure(d[A])
    if not (structured or flow.stepped) and d.option("method") == "cayley-hamilton" and _has_many_roots(d):
        return _in_named_functions(d)
    answers = d.call(_by_structure if structured else _METHODS[d.option("method")], A, flow)
    Phi = answers if isinstance(answers, Term) else answers["Phi"]
    check_flow(d, A, Phi, flow)
    d.figure("steps" if flow.stepped else "time", {"function": Phi})
    if structured and not flow.stepped:
        return {"Phi": Phi} | _coefficients_aside(d)
    return answers if isinstance(answers, dict) else {"Phi": Phi}


def _has_many_roots(d: Derivation) -> bool:
    """Whether A is rational, with too many eigenvalues that have no closed form to give each its matrix."""
    if d.n <= _MOST_NUMBERED_ROOTS or any(x.q is None for x in d[A]):
        return False
    factors = irreducible_factors(Poly.of(d[charpoly(A, d.s)], d.s.data))
    return sum(f.degree for f, _ in factors if f.degree > 2) > _MOST_NUMBERED_ROOTS


def _in_named_functions(d: Derivation) -> Answers:
    """By Cayley-Hamilton, with coefficients that are not multiplied out."""
    repeated = any(root.multiplicity > 1 for root in distinct(d, A))
    chi, last = d.call(characteristic, A), d.n - 1
    lower = Poly.of(d[chi], d.s.data).coefficients[:-1]
    alpha = d.choose(
        "alpha",
        d[call("flow_coefficients", literal(tuple(lower)), EXPONENTIAL.t)],
        lambda alpha: interpolates(alpha, chi, d.s, d.n),
        "interpolation-named",
        about={"repeated": repeated, "lagrange": _lagrange(d.n)},
        look=Look.QUIET,
        marks=2,
    )
    Phi = box_flow(d, A, EXPONENTIAL, call("power_sum", alpha, A, last), "expm-sum", look=Look.FORMULA)
    d.claim("expm-check-named", same(call("polyval", chi, d.s, A), 0), look=Look.CHECK)
    return {"Phi": Phi, "alpha": alpha}


def _lagrange(n: int) -> Term:
    """The formula for alpha_k(t) at distinct eigenvalues, as it is printed."""
    root, t = sym("lambda_i"), EXPONENTIAL.t
    mode = applied("q_k", root) / applied("p", root) * call("exp", root * t)
    return call("eq", applied("alpha_k", t), call("sum", mode, sym("i"), 1, n))


def _coefficients_aside(d: Derivation) -> Answers:
    """alpha, which a working from the structure does not show. Each parameter multiplies its length."""
    chi = charpoly(A, d.s)
    if len(d[chi].symbols - {d.s.data}) > _MOST_PARAMETERS:
        return {}
    return {"alpha": d.let("alpha", call("interpolation", chi, d.s, EXPONENTIAL.t), level=Level.HIDDEN)}


def exponential(d: Derivation, M: Term, flow: Flow = EXPONENTIAL) -> Term:
    """e^(Mt) or M^k for another task, which is told the result alone if an earlier part found it."""
    return d.call(_for_another_task, M, flow)


def _for_another_task(d: Derivation, M: Term, flow: Flow) -> Term:
    whole = flow.of(M) if any(d[M]) else flow.of(M) * call("eye", d[M].rows)
    earlier = [
        label
        for (f, _, *args), label in d.earlier.items()
        if f in (*_METHODS.values(), _by_structure) and (args[0][0], args[-1]) == (d[M], flow)
    ]
    if earlier:
        return d.let(flow.of(M), whole, name="Phi", recalled=earlier[0])
    if d[M].rows == 1:
        return d.let(flow.of(M), whole, "scalar-flow", name="Phi", look=Look.VALUE, marks=1)
    if not d.question.keeps_released_steps and has_structure(d[M]):
        Phi = _by_structure(d, M, flow)
    else:
        Phi = cayley_hamilton(d, M, flow)["Phi"]
    d.steps[-1].look &= ~Look.BOX
    d.steps[-1].level = Level.BRIEF
    return Phi


def _by_structure(d: Derivation, M: Term, flow: Flow) -> Term:
    """For a matrix that `has_structure`."""
    groups = uncoupled_groups(d[M])
    about = {"matrix": M, "flow": flow.of(M), "stepped": flow.stepped}
    if len(groups) == d[M].rows:
        key, value = "flow-diagonal", matrix_function(d[M], flow.time, flow.stepped)
    elif len(groups) > 1:
        about["groups"] = [[i + 1 for i in group] for group in groups]
        d.say("flow-blocks", about=about)
        key, value = "flow-assembled", from_blocks(groups, list(_block_flows(d, M, groups, flow)))
    elif not any(d[M * M]) and not flow.stepped:
        d.claim("flow-nilpotent", same(M**2, 0), about=about, marks=1)
        return box_flow(d, M, flow, call("eye", d[M].rows) + M * flow.t, "")
    elif has_one_eigenvalue(d[M]):
        return by_series(d, M, flow)
    else:
        value = matrix_function(d[M], flow.time, flow.stepped)
        key = "flow-gathered" if show_entries(d, d[M], value, about) else "flow-triangular"
    return d.choose(
        flow.of(M),
        value,
        lambda Phi: flow.defines(Phi, M),
        key,
        name="Phi",
        about=about,
        level=Level.ANSWER,
        look=Look.BOX,
        marks=2,
    )


def _block_flows(d: Derivation, M: Term, groups: list[list[int]], flow: Flow) -> Iterator[Matrix]:
    """Blocks that are equal are worked once."""
    known: dict[Matrix, Matrix] = {}
    for number, group in enumerate(groups, 1):
        value = d[M].take(group, group)
        if value not in known:
            formula = matrix([entry(M, i, j) for j in group] for i in group)
            about = {"states": [i + 1 for i in group]}
            part = d.let(f"M_{number}", formula, "flow-block", about=about, look=Look.VALUE | Look.PARAGRAPH)
            first = len(d.steps)
            known[value] = d[exponential(d, part, flow)]
            speak_of(d.steps[first:], part, flow)
        yield known[value]


def speak_of(steps: list[Step], M: Term, flow: Flow) -> None:
    """Give these steps the sentences that name M, in place of those about A."""
    for step in steps:
        if step.key in (flow.key("interpolation"), flow.key("series"), flow.key("series-shift")):
            step.key = "flow-block-" + step.key.removeprefix("power-")
            step.about |= {"flow": flow.of(M), "stepped": flow.stepped}


_METHODS: dict[str, Any] = {
    "cayley-hamilton": cayley_hamilton,
    "laplace": by_transform,
    "jordan": by_jordan_form,
    "series": by_series,
}
