"""Whether a system is stable: inside, and from input to output."""

from __future__ import annotations

from ..._algebra.cells import parameter_of
from ..._algebra.poly import Poly
from ..._algebra.stability import is_stable, real_factors
from ..._algebra.truth import TRUE, Cases, polynomials
from ..._base.errors import MathError
from ..._base.terms import Term, call, literal, ref, sym, term, word
from ..._kernel.goals.setting import transfer
from ..._kernel.notation import rank, roots, same, stable, subs
from ..._kernel.record import Level, Look
from ..._kernel.values import symbols_in
from ..._values.names import has_named
from ..derivation import Answers, Derivation
from ..shared.arithmetic import BY_HAND, in_factors
from ..shared.eigenvalues import characteristic, distinct, eigenvalues, shifted
from ..shared.stability import decide_stability, has_plain_roots, root_sizes
from ..shared.transfer_function import plain

A, B, C, D = map(ref, "ABCD")


def solve(d: Derivation) -> Answers:
    chi = d.call(characteristic, A) if d.n else term(1)
    if not d.n:
        decays = d.let(None, stable(chi, d.s), "stability-stateless", name="stable", look=Look.QUIET, marks=1)
    elif has_plain_roots(d, chi):
        d.call(eigenvalues, A)
        root_sizes(d, chi, sym("lambda"))
        decays = d.let(None, stable(chi, d.s), "stability-decays", name="stable", look=Look.QUIET, marks=1)
    else:
        decays = decide_stability(d, chi, "stability-decays")
    if not d.holds(decays):
        _boundary(d, chi)
    formula = call("verdict", A, d.s)
    found = d[formula]
    if isinstance(found, Cases):
        _edges(d, chi, found)
    cases = [(literal(where), x) for where, x in found.branches] if isinstance(found, Cases) else []
    answers = {
        "verdict": d.let(
            None,
            formula,
            "stability-verdict",
            name="verdict",
            about={"cases": cases, "outcome": "" if cases else found},
            level=Level.ANSWER,
            look=Look.VERDICT | Look.QUIET,
            marks=1,
        )
    }
    if d.has("B") and d.has("C"):
        answers["bibo_stable"] = _bibo(d, decays)
    d.figure("roots", {"polynomial": chi})
    return answers | {"stable": decays}


def _boundary(d: Derivation, chi: Term) -> None:
    """What tells a marginal system from an unstable one."""
    p = Poly.of(d[chi], d.s.data)
    if not p.symbols:
        beyond, on = (d.count(call(kind, chi, d.s)) for kind in ("unstable_roots", "boundary_roots"))
        claims = [same(call("unstable_roots", chi, d.s), beyond), same(call("boundary_roots", chi, d.s), on)]
        repeated = [f for f, k in real_factors(p) if k > 1 and is_stable(f, d.discrete) != TRUE]
        d.claim("stability-counts", *claims, about={"beyond": beyond, "on": on, "repeated": bool(repeated)})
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


def _edges(d: Derivation, chi: Term, found: Cases) -> None:
    """The eigenvalues at each value of a lone parameter where the verdict changes."""
    names = d[A].symbols
    if len(names) != 1:
        return
    name = min(names)
    borders = [x for where, _ in found.branches for x in polynomials(where) if parameter_of(x) == name]
    lines = [f for x in borders for f, _ in real_factors(Poly.of(x, name)) if f.degree == 1]
    for value in dict.fromkeys(-f[0] / f[1] for f in lines):
        try:
            there = subs(A, sym(name), literal(value))
            outcome = d[call("verdict", there, d.s)]
        except MathError:  # the model is not defined there
            continue
        p = subs(chi, sym(name), literal(value))
        if has_plain_roots(d, p):
            about = {"where": call("eq", sym(name), literal(value)), "outcome": outcome}
            about |= {"polynomial": (*in_factors(d, d[p]), literal(d[p]))[0], "roots": roots(p, d.s)}
            claims = same(p, about["polynomial"]), same(call("verdict", there, d.s), word(outcome))
            d.claim("stability-edge", *claims, about=about)


def _transfer(d: Derivation) -> Term:
    """G, by the adjugate where that is short."""
    direct = D if d.has("D") and any(d[D]) else term(0)
    formula, working = transfer(A, B, C, direct, d.s), list[Term]()
    if source := d.source("transfer function", A, B, C, plain(d, formula)):
        d.aside("stability-transfer", look=Look.PARAGRAPH)
        return d.let("G(s)", formula, recalled=source)
    if 1 < d.n <= BY_HAND:
        adjugate = literal(d[call("resolvent_adjugate", A, d.s)])
        over = term(1) / literal(d[call("charpoly", A, d.s)])
        products = [literal(d[C]) * adjugate * literal(d[B])]
        if direct == D or d[call("pole_polynomial", formula, d.s)] != d[over.args[1]]:
            products.append(call("paren", literal(d[products[0]])))
        working = [over * x if direct == term(0) else over * x + literal(d[D]) for x in products]
    look = Look.NO_NUMBERS | Look.PARAGRAPH | Look.ALWAYS_BEFORE
    return d.let("G(s)", formula, "stability-transfer", before=tuple(working), look=look, marks=1)


def _bibo(d: Derivation, decays: Term) -> Term:
    culprits: list[Term] = []
    if not d.holds(decays):
        poles = call("pole_polynomial", _transfer(d), d.s)
        if symbols_in(d[poles]) == {d.s.data} and has_plain_roots(d, poles):
            sizes = {
                x: call("abs", literal(x)) - 1 if d.discrete else call("re", literal(x))
                for x in d[roots(poles, d.s)]
            }
            culprits = [literal(x) for x, size in sizes.items() if d.holds(call("ge", size, 0))]
    formula = call("bibo_stable", A, B, C, d.s)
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
