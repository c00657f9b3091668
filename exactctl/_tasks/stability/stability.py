"""Whether a system is stable: inside, and from input to output."""

from __future__ import annotations

import itertools
from contextlib import suppress
from typing import Any

from ..._algebra.cells import parameter_of
from ..._algebra.poly import Poly
from ..._algebra.scalar import Scalar
from ..._algebra.stability import is_stable, real_factors
from ..._algebra.truth import FALSE, TRUE, Cases, all_of, equivalent, polynomials
from ..._base.errors import MathError
from ..._base.terms import Term, call, literal, ref, sym, term, word
from ..._kernel.goals.setting import transfer
from ..._kernel.notation import charpoly, rank, roots, same, stable, subs
from ..._kernel.record import Level, Look
from ..._kernel.values import Value, symbols_in
from ..._values.names import has_named
from ..derivation import Answers, Derivation
from ..shared.arithmetic import BY_HAND, in_factors
from ..shared.cancelling import show_cancelling
from ..shared.eigenvalues import characteristic, distinct, eigenvalues, has_plain_roots, shifted
from ..shared.stability import decide_stability, root_sizes
from ..shared.transfer_function import plain, typed_lead, uncancelled

A, B, C, D = map(ref, "ABCD")


def solve(d: Derivation) -> Answers:
    is_read_off = _denominator_decides(d)
    chi = _denominator(d) if is_read_off else d.call(characteristic, A) if d.n else term(1)
    if not d.n:
        decays = d.let(None, stable(chi, d.s), "stability-stateless", name="stable", look=Look.QUIET, marks=1)
    elif has_plain_roots(d, chi):
        if is_read_off:
            d.let("lambda", roots(chi, d.s), "eigenvalues", name="eigenvalues", marks=1)
        else:
            d.call(eigenvalues, A)
        root_sizes(d, chi, sym("lambda"))
        decays = d.let(None, stable(chi, d.s), "stability-decays", name="stable", look=Look.QUIET, marks=1)
    else:
        decays = decide_stability(d, chi, "stability-decays")
    formula = call("verdict", A, d.s)
    found = d[formula]
    borders = _borders(d, found)
    edges = _edges(d, chi, borders)
    if d[decays] != FALSE and _edges_decide(d, chi, borders, edges):
        d.say("stability-beyond", about={"borders": len(edges)})
    elif not d.holds(decays):
        _boundary(d, chi)
    for value, outcome in edges.items():
        _show_edge(d, chi, value, outcome)
    cases = [(literal(where), x) for where, x in found.branches] if isinstance(found, Cases) else []
    answers = {
        "verdict": d.let(
            None,
            formula,
            "stability-verdict",
            name="verdict",
            about={"cases": cases, "outcome": "" if cases else found, "overlap": _overlap(found)},
            level=Level.ANSWER,
            look=Look.VERDICT | Look.QUIET,
            marks=1,
        )
    }
    if d.has("B") and d.has("C"):
        answers["bibo_stable"] = _bibo(d, decays)
    d.figure("roots", {"polynomial": chi})
    return answers | {"stable": decays}


def _is_from_G(d: Derivation) -> bool:
    return "G" in d.question.as_posed.givens


def _denominator_decides(d: Derivation) -> bool:
    """Whether one G was given whose poles settle the verdict, so that Jordan blocks and A play no part."""
    if not (_is_from_G(d) and d.n and (d.m, d.p) == (1, 1)) or d.question.keeps_released_steps:
        return False
    chi = Poly.of(d[charpoly(A, d.s)], d.s.data)
    return not chi.symbols and all(k == 1 or is_stable(f, d.discrete) == TRUE for f, k in real_factors(chi))


def _denominator(d: Derivation) -> Term:
    chi = charpoly(A, d.s)
    return d.let(
        "chi(s)",
        chi,
        "stability-denominator",
        after=in_factors(d, d[chi]),
        about={"scaled": typed_lead(d.question.as_posed, d[chi], d.s) != 1},
        look=Look.VALUE | Look.STATELESS,
        marks=1,
    )


def _overlap(found: Value) -> bool:
    """Whether two of the conditions may hold at once, so that their order matters."""
    conditions = [where for where, _ in found.branches[:-1]] if isinstance(found, Cases) else []
    return any(not equivalent(all_of(pair), FALSE) for pair in itertools.combinations(conditions, 2))


def _boundary(d: Derivation, chi: Term) -> None:
    """What tells a marginal system from an unstable one."""
    p = Poly.of(d[chi], d.s.data)
    if not p.symbols:
        beyond, on = (d.count(call(kind, chi, d.s)) for kind in ("unstable_roots", "boundary_roots"))
        claims = [same(call("unstable_roots", chi, d.s), beyond), same(call("boundary_roots", chi, d.s), on)]
        repeated = [f for f, k in real_factors(p) if k > 1 and is_stable(f, d.discrete) != TRUE]
        tabled = any(step.key == "routh-table" for step in d.steps)
        about = {"beyond": beyond, "on": on, "repeated": bool(repeated), "tabled": tabled}
        d.claim("stability-counts", *claims, about=about)
        if beyond or not repeated:
            return
        if not d[A].symbols and not has_named(d[roots(chi, d.s)]):
            for root in distinct(d, A):
                if root.side >= 0 and any(not f(root.value) for f in repeated):
                    found = d.let(
                        None,
                        rank(shifted(A, root)),
                        "stability-rank",
                        name="rank",
                        about={"root": literal(root.value), "times": root.multiplicity},
                        look=Look.VALUE,
                        marks=1,
                    )
                    d.say(
                        "stability-blocks",
                        about={"vectors": d.n - d.count(found), "times": root.multiplicity},
                    )
            return
    formula = call("minimal_polynomial", A, d.s)
    factored = () if isinstance(d[formula], Cases) else in_factors(d, d[formula])
    d.let("m(s)", formula, "stability-minimal", after=factored, look=Look.VALUE, marks=1)


def _borders(d: Derivation, found: Value) -> list[Poly]:
    """The factors, in a lone parameter, at whose roots the verdict may change."""
    if len(d[A].symbols) != 1 or not isinstance(found, Cases):
        return []
    name = min(d[A].symbols)
    borders = [x for where, _ in found.branches for x in polynomials(where) if parameter_of(x) == name]
    return [f for x in borders for f, _ in real_factors(Poly.of(x, name))]


def _at(d: Derivation, x: Term, value: Scalar) -> Term:
    return subs(x, sym(min(d[A].symbols)), literal(value))


def _edges(d: Derivation, chi: Term, borders: list[Poly]) -> dict[Scalar, str]:
    """The verdict at each rational border where the eigenvalues are plain to see."""
    found = {}
    for value in (-f[0] / f[1] for f in borders if f.degree == 1):
        with suppress(MathError):  # the model is not defined there
            if has_plain_roots(d, _at(d, chi, value)):
                found[value] = d[call("verdict", _at(d, A, value), d.s)]
    return found


def _edges_decide(d: Derivation, chi: Term, borders: list[Poly], edges: dict[Scalar, str]) -> bool:
    """Whether every border is worked and has simple eigenvalues, so that Jordan blocks play no part."""
    is_rational = not any(atom.args for x in d[A] for atom in x.atoms if atom.symbols)
    if d.question.keeps_released_steps or not borders or not is_rational:
        return False
    if any(f.degree != 1 or -f[0] / f[1] not in edges for f in borders):
        return False
    there = (Poly.of(d[_at(d, chi, value)], d.s.data) for value in edges)
    return all(power == 1 for p in there for _, power in real_factors(p))


def _minimal_at(d: Derivation, value: Scalar) -> Term:
    p = d[call("minimal_polynomial", _at(d, A, value), d.s)]
    return (*in_factors(d, p), literal(p))[0]


def _show_edge(d: Derivation, chi: Term, value: Scalar, outcome: str) -> None:
    p, where = _at(d, chi, value), call("eq", sym(min(d[A].symbols)), literal(value))
    written = (*in_factors(d, d[p]), literal(d[p]))[0]
    about: dict[str, Any] = {
        "where": where,
        "outcome": outcome,
        "polynomial": written,
        "roots": roots(p, d.s),
    }
    verdict = same(call("verdict", _at(d, A, value), d.s), word(outcome))
    is_repeated = any(power > 1 for _, power in real_factors(Poly.of(d[p], d.s.data)))
    about["minimal"] = _minimal_at(d, value) if is_repeated else None
    d.claim("stability-edge", same(p, written), verdict, about=about)


def _transfer(d: Derivation) -> Term:
    """G, by the adjugate where that is short."""
    direct = D if d.has("D") and any(d[D]) else term(0)
    formula, working = transfer(A, B, C, direct, d.s), list[Term]()
    cancelling: list[Term] = []
    if source := d.source("transfer function", A, B, C, plain(d, formula)):
        d.aside("stability-transfer", look=Look.PARAGRAPH)
        return d.let("G(s)", formula, recalled=source)
    is_given = _is_from_G(d)
    if d[formula].shape == (1, 1) and d.n <= BY_HAND and any(d[formula]):
        chi = d[call("charpoly", A, d.s)]
        if d[call("pole_polynomial", formula, d.s)] != chi:
            cancelling = [uncancelled(d, d[formula][0, 0] * chi, chi)]
    if 1 < d.n <= BY_HAND and not is_given:
        adjugate = literal(d[call("resolvent_adjugate", A, d.s)])
        over = term(1) / literal(d[call("charpoly", A, d.s)])
        products = [literal(d[C]) * adjugate * literal(d[B])]
        if direct == D or (not cancelling and d[call("pole_polynomial", formula, d.s)] != d[over.args[1]]):
            products.append(call("paren", literal(d[products[0]])))
        working = [over * x if direct == term(0) else over * x + literal(d[D]) for x in products]
    look = (Look.VALUE if is_given else Look.NO_NUMBERS) | Look.PARAGRAPH | Look.ALWAYS_BEFORE
    return d.let("G(s)", formula, "stability-transfer", before=(*working, *cancelling), look=look, marks=1)


def _bibo(d: Derivation, decays: Term) -> Term:
    culprits: list[Term] = []
    formula = call("bibo_stable", A, B, C, d.s)
    if not d.holds(decays):
        G = _transfer(d)
        poles = call("pole_polynomial", G, d.s)
        if d[formula] not in (TRUE, FALSE) and not d.question.keeps_released_steps:
            show_cancelling(d, G)
        if symbols_in(d[poles]) == {d.s.data} and has_plain_roots(d, poles):
            sizes = {
                x: call("abs", literal(x)) - 1 if d.discrete else call("re", literal(x))
                for x in d[roots(poles, d.s)]
            }
            culprits = [literal(x) for x, size in sizes.items() if d.holds(call("ge", size, 0))]
    return d.let(
        None,
        formula,
        "stability-bibo",
        name="bibo_stable",
        about={"decays": decays, "culprits": culprits},
        level=Level.ANSWER,
        look=Look.VERDICT | Look.QUIET,
        marks=1,
    )
