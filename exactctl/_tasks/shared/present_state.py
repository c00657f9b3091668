"""The null-controllable and the unreconstructible subspace, in which a mode at zero is gone by itself."""

from __future__ import annotations

from ..._base.terms import Term, call, matrix
from ..._kernel.notation import eq, generic, rank, same
from ..._kernel.record import Level, Look
from ..derivation import Answers, Derivation
from .arithmetic import powers
from .compensator import A
from .subspaces import null_space


def null_controllable_subspace(d: Derivation, found: Answers) -> Answers:
    """`found` has the answers of the rank test."""
    V = found["basis"]
    if not d.discrete or d[V].cols == d.n:
        return {"null_basis": _basis(d, "V_0", V, "null-as-reachable", "null_basis")}
    power = _last_power(d, "null-idea")
    dying = null_space(d, power)
    spanning = [M for M in (V, dying) if d[M].cols]
    formula = call("span", matrix([spanning])) if spanning else V
    basis = _basis(d, "V_0", formula, "null-sum", "null_basis")
    if d[basis].cols:
        moved = d.let(None, power * basis, "null-check", look=Look.CHECK)
        inside = same(generic(rank(matrix([[V, moved]]))), d[V].cols)
        d.claim("null-inside", inside, about={"vanishes": not any(d[moved])})
    return {"null_basis": basis}


def unreconstructible_subspace(d: Derivation, found: Answers) -> Answers:
    N, W, name = found["basis"], found["matrix"], "unreconstructible_basis"
    if not d.discrete or not d[N].cols:
        basis = _basis(d, "N_r", N, "unreconstructible-as-unobservable", name)
    else:
        moved = d.let(None, _last_power(d, "unreconstructible-idea") * N, "unreconstructible-moved", marks=1)
        basis = _basis(d, "N_r", call("span", moved), "unreconstructible-span", name)
    is_fixed = eq(rank(matrix([[W], [A**d.n]])), rank(W)) if d.discrete else found["observable"]
    look = Look.VERDICT | Look.QUIET
    verdict = d.let(
        None, is_fixed, "reconstructible", name="reconstructible", level=Level.ANSWER, look=look, marks=1
    )
    return {name: basis, "reconstructible": verdict}


def _last_power(d: Derivation, key: str) -> Term:
    d.say(key, about={"n": d.n}, look=Look.PARAGRAPH)
    return powers(d, A, d.n)[-1]


def _basis(d: Derivation, symbol: str, formula: Term, key: str, name: str) -> Term:
    size = d[formula].cols
    look = Look.PARAGRAPH | (Look.BOX | Look.VALUE if 0 < size < d.n else Look.QUIET)
    about = {"size": size, "n": d.n, "general": bool(d.question.symbols)}
    return d.let(symbol, formula, key, name=name, about=about, level=Level.ANSWER, look=look, marks=2)
