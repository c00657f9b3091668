"""NumPy on the core tasks."""

from __future__ import annotations

from functools import partial

import numpy as np
from numpy.linalg import inv, matrix_power, solve

from ...posed import varying
from ...values import symbols_in
from .. import methods
from ..judging import CannotTell, Unsure
from ..methods import hidden_part
from ..sample import Check, Comparisons, Sample
from ..values import Array
from . import varying as in_time
from .possible import can_place, can_stabilize, decays, ruled_out, seems
from .present_state import null_controllable_subspace, unreconstructible_subspace
from .shared import (
    change,
    hidden_modes,
    is_controllable,
    passes_pbh_where_it_matters,
    placed,
    plain_riccati,
    reach,
)

_WORDS = {
    "B": ("controllable", "stabilizable", "uncontrollable_modes"),
    "C": ("observable", "detectable", "unobservable_modes"),
}


def _charpoly(x: Sample) -> Comparisons:
    A = x["A"]
    yield "polynomial", x.answer("polynomial"), x.charpoly(A)
    yield "eigenvalues", x.from_roots(x.answer("eigenvalues")), x.charpoly(A)
    minimal, lower = x.coefficients(x.answers["minimal_polynomial"]), 0 * A
    for c in minimal[1:]:
        lower = lower @ A + c * np.eye(x.n)
    yield "minimal_polynomial", -lower, matrix_power(A, len(minimal) - 1)


def _expm(x: Sample) -> Comparisons:
    A = x["A"]
    Phi = methods.expm(A * x.symbol("t"))
    yield "Phi", x.answer("Phi"), Phi
    if "alpha" in x.answers:
        yield "alpha", sum(a * matrix_power(A, k) for k, a in enumerate(x.answer("alpha"))), Phi


def _pair(x: Sample, side: str) -> tuple[Array, Array]:
    return (x["A"], x["B"]) if side == "B" else (x["A"].T, x["C"].T)


def _modes(x: Sample, side: str) -> Comparisons:
    (A, B), (full, weak, modes) = _pair(x, side), _WORDS[side]
    controllable, hidden = is_controllable(A, B), hidden_part(A, B)
    yield full, x.answer(full), controllable
    is_sure = controllable is True or passes_pbh_where_it_matters(A, B, x.discrete)
    yield weak, x.answer(weak), True if is_sure else seems(x.is_stable(hidden))
    if "null_controllable" in x.answers:
        dies = methods.size(matrix_power(hidden, len(hidden))) <= methods.CLEAR
        yield (
            "null_controllable",
            x.answer("null_controllable"),
            True if controllable is True else Unsure(dies),
        )
    yield from hidden_modes(x, modes, A, B)


def _rank_test(x: Sample, side: str) -> Comparisons:
    if varying(x.question):
        yield from in_time.controllability(x)
        return
    (A, B), rank, basis = _pair(x, side), x.answer("rank"), x.answer("basis")
    W = methods.krylov(A, B)
    yield "matrix", x.answer("matrix"), W if side == "B" else W.T
    yield "rank", rank, reach(A, B, rank)
    yield from _modes(x, side)
    yield "basis", methods.least_rank(basis, methods.size(basis)), Unsure(rank if side == "B" else x.n - rank)
    inside = basis @ np.linalg.pinv(basis) @ W
    yield "basis", inside if side == "B" else W - inside, W
    if "null_basis" in x.answers:
        yield from null_controllable_subspace(x)
    if "unreconstructible_basis" in x.answers:
        yield from unreconstructible_subspace(x)


def _pbh(x: Sample) -> Comparisons:
    for side in filter(x.has, "BC"):
        yield from _modes(x, side)


def _similar(x: Sample) -> Comparisons:
    T = x.answer("T")
    V = T if x.option("coordinates") == "x = Tz" else inv(T)
    yield "T", V @ x.answer("A"), x["A"] @ V
    yield "A", x.answer("A"), solve(V, x["A"] @ V)
    if x.has("B"):
        yield "B", x.answer("B"), solve(V, x["B"])
    if x.has("C"):
        yield "C", x.answer("C"), x["C"] @ V
    if x.has("D"):
        yield "D", x.answer("D"), x["D"]


def _no_canonical_form(x: Sample) -> Comparisons:
    side = "B" if x.option("form") == "controllable" else "C"
    yield ruled_out(x.option("form") == "modal" or is_controllable(*_pair(x, side)))


def _kalman_decomposition(x: Sample) -> Comparisons:
    yield from _similar(x)
    sizes, of = x.answer("sizes"), x.option("of")
    if of != "observability":
        reachable = sizes[0] + sizes[1] if of == "both" else sizes[0]
        yield "sizes", reachable, reach(*_pair(x, "B"), reachable)
    if of != "controllability":
        observable = sizes[0] + sizes[2] if of == "both" else sizes[0]
        yield "sizes", observable, reach(*_pair(x, "C"), observable)


def _place(x: Sample) -> Comparisons:
    closed = x["A"] - x["B"] @ x.gain(x.answer("K"))
    yield "closed_loop", x.answer("closed_loop"), closed
    yield "polynomial", x.answer("polynomial"), x.charpoly(closed)
    yield from placed(x, "K", closed)


def _no_placement(x: Sample) -> Comparisons:
    yield ruled_out(can_place(x, x["A"], x["B"], x.n))
    yield from hidden_modes(x, "uncontrollable_modes", x["A"], x["B"])


def _gramian(x: Sample) -> Comparisons:
    side = "B" if x.option("of") == "controllability" else "C"
    (F, G), W, T, time = _pair(x, side), x.answer("W"), x["horizon"], x.question.time
    varies = time in symbols_in(x.question.givens[side]) - symbols_in(x.question.givens["A"])
    varies &= time not in symbols_in(x.question.assume)
    yield "positive_definite", x.answer("positive_definite"), methods.is_definite(W)

    def effects(times: Array) -> Array:
        """What the input at each time adds to the final state, or the initial state to the output."""
        now = x.given_on(side, time, times) if varies else x[side][None]
        now = now if side == "B" else now.swapaxes(1, 2)
        last = T - 1 if x.discrete else T
        ages = last - times if varies and side == "B" else times
        if x.discrete:
            return np.array([matrix_power(F, round(age)) for age in ages]) @ now
        return methods.flows(F, ages) @ now

    def squares(times: Array) -> Array:
        found = effects(times)
        return found @ found.swapaxes(1, 2)

    if np.inf == T and not varies:
        yield "W", -change(x, F.T, W), G @ G.T
    elif np.inf == T:
        raise CannotTell
    elif x.discrete:
        yield "W", W, squares(np.arange(round(float(T)), dtype=float)).sum(axis=0)
    else:
        yield "W", W, methods.integral(squares, 0.0, float(T))


def _no_gramian(x: Sample) -> Comparisons:
    """It exists if the modes that are reached decay."""
    F, G = _pair(x, "B" if x.option("of") == "controllability" else "C")
    if x["horizon"] != np.inf or decays(x, F) is True:
        yield ruled_out(True)
    else:
        basis = methods.reachable(F, G)[0]
        yield ruled_out(seems(decays(x, basis.T @ F @ basis, methods.size(F))))


def _scalar_roots(x: Sample) -> Comparisons:
    equation = plain_riccati(x, x["A"], x["B"], x["Q"], x["R"])
    for root in x.answer("roots") if "roots" in x.answers else ():
        if np.isreal(root):
            yield next(equation.solved_by("roots", np.array([[root]])))


def _riccati(x: Sample) -> Comparisons:
    yield from plain_riccati(x, x["A"], x["B"], x["Q"], x["R"]).solved_by("P", x.answer("P"))
    yield from _scalar_roots(x)
    if "roots" in x.answers:
        P = x.answer("P").item()
        yield "roots", min(x.answer("roots"), key=lambda root: abs(root - P), default=None), P


def _no_riccati(x: Sample) -> Comparisons:
    yield from _scalar_roots(x)
    yield ruled_out(can_stabilize(x, plain_riccati(x, x["A"], x["B"], x["Q"], x["R"])))


CHECKS: dict[tuple[str, str], Check] = {
    ("charpoly", "solved"): _charpoly,
    ("expm", "solved"): _expm,
    ("controllability", "solved"): partial(_rank_test, side="B"),
    ("observability", "solved"): partial(_rank_test, side="C"),
    ("pbh", "solved"): _pbh,
    ("canonical-form", "solved"): _similar,
    ("canonical-form", "impossible"): _no_canonical_form,
    ("place", "solved"): _place,
    ("place", "impossible"): _no_placement,
    ("gramian", "solved"): _gramian,
    ("gramian", "impossible"): _no_gramian,
    ("kalman-decomposition", "solved"): _kalman_decomposition,
    ("riccati", "solved"): _riccati,
    ("riccati", "impossible"): _no_riccati,
}
