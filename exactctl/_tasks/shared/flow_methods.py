"""e^(At) and A^k, by Cayley-Hamilton, Laplace or z-transform, Jordan form and series."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any

from ..._algebra import functions
from ..._algebra.matrix import Matrix, block_diagonal, eye
from ..._algebra.poly import Poly
from ..._algebra.scalar import ONE, symbol
from ..._algebra.signs import is_complex, signs
from ..._algebra.spectrum import Eigenvalue
from ..._base.terms import Term, add, call, literal, matrix, mul, sym, term
from ..._kernel.notation import I, diff, from_roots, inv, invertible, provided, quotient, same, subs
from ..._kernel.record import Level, Look
from ..._values.names import has_named
from ..derivation import About, Answers, Derivation
from .arithmetic import BY_HAND, inverse, one_cofactor, powers
from .eigenvalues import characteristic, distinct, eigenvalues, in_polar_form, shifted
from .flow import EXPONENTIAL, Flow
from .jordan_blocks import block_flow, derive_blocks
from .jordan_form import jordan_basis
from .resolvent_entries import Residue, expand_entries, suits_a_table

TIME = symbol("t")


def box_flow(
    d: Derivation,
    M: Term,
    flow: Flow,
    formula: Term,
    key: str,
    about: About | None = None,
    look: Look = Look.PLAIN,
) -> Term:
    return d.let(
        flow.of(M), formula, key, name="Phi", about=about, level=Level.ANSWER, look=Look.BOX | look, marks=2
    )


def _kinds(spectrum: list[Eigenvalue]) -> dict[str, Any]:
    """What the sentences say of the eigenvalues."""
    return {
        "repeated": any(root.multiplicity > 1 for root in spectrum),
        "paired": any(root.side for root in spectrum),
        "singular": any(not root.value for root in spectrum),
    }


def cayley_hamilton(d: Derivation, M: Term, flow: Flow = EXPONENTIAL) -> Answers:
    """The flow as a polynomial in M, whose coefficients interpolate it at the eigenvalues."""
    spectrum, n = distinct(d, M), d[M].rows
    in_polar_form(d, spectrum, flow)
    chi = Poly.of(d[d.call(characteristic, M)], d.s.data)
    named = has_named(root.value for root in spectrum)
    companion = Matrix([*eye(n).entries[1:], [-chi[j] for j in range(n)]])

    def equations(*alpha: Term) -> Iterator[Term]:
        if named:  # the same conditions, with no product of two roots
            row = matrix([alpha])
            yield from (
                same(subs(row, flow.t, 0), literal(eye(n).take([0]))),
                same(flow.advanced(row), row * literal(companion)),
            )
            return
        for root in spectrum:
            if root.side >= 0:
                yield from _interpolation(root, alpha, flow)

    of_power = [1] if flow.stepped else []
    *alpha, whole = d.unknowns(
        [f"alpha_{k}" for k in range(n)],
        call("interpolation", from_roots(d.call(eigenvalues, M), d.s), d.s, flow.t, *of_power),
        equations,
        "alpha",
    )

    series = add(*(a * (M**k if k else I) for k, a in enumerate(alpha)))
    at_root = add(*(a * sym("lambda") ** k if k else a for k, a in enumerate(alpha)))
    about = _kinds(spectrum) | {"named": named, "series": series, "at_root": at_root}
    slope = add(*(k * a * sym("lambda") ** (k - 1) for k, a in enumerate(alpha) if k))
    about |= {"slope": slope, "twice": max(root.multiplicity for root in spectrum) > 2}
    shown = () if named else tuple(equations(*alpha))
    direct = [d[x.args[0]] for x in shown] == [d[a] for a in alpha]  # the equations are their own solution
    look, outcome = (Look.PLAIN, {"outcome": shown}) if direct else (Look.CLAIMS, {})
    d.claim(flow.key("interpolation"), *shown, about={**about, **outcome}, look=look, marks=1)
    d.say("interpolation-solved", *alpha, about={"direct": direct}, marks=1)
    terms = [a * power for a, power in zip(alpha, [call("eye", n), *powers(d, M, n - 1)[1:]])]
    is_long = n > 2 * BY_HAND and not flow.stepped
    formula = call("power_sum", whole, M, n - 1) if is_long else add(*terms)
    return {"Phi": box_flow(d, M, flow, formula, "expm-sum"), "alpha": whole}


def _interpolation(root: Eigenvalue, alpha: tuple[Term, ...], flow: Flow) -> Iterator[Term]:
    """The equations for the coefficients at one eigenvalue, split into real and imaginary parts."""
    for order in range(root.multiplicity):
        left = flow.wave(root.value, order) * math.factorial(order)
        weights = [
            (root.value ** (k - order) * math.perm(k, order), alpha[k]) for k in range(order, len(alpha))
        ]
        for part in (functions.real_part, functions.imaginary_part) if root.side else (lambda x: x,):
            yield same(literal(part(left)), add(*(literal(part(weight)) * a for weight, a in weights)))


def _binomial_term(root: Eigenvalue, order: int, R: Term, flow: Flow) -> Term:
    """R with its coefficient as the binomial theorem writes it, such as (k (k - 1)/2) root^(k - 2)."""
    k, base = flow.t, literal(root.value)
    power = [] if root.value == 1 else [base ** (k - order) if order else base**k]
    if not order:
        return mul(*power, R)
    falling = mul(k, *(k - i for i in range(1, order)))
    return mul(falling / math.factorial(order) if order > 1 else falling, *power, R)


def _mode(root: Eigenvalue, order: int, R: Term, flow: Flow) -> Term:
    """R times the wave of that order, plus its conjugate if it has one."""
    if flow.stepped:
        wave = flow.wave(root.value, order)
        if not root.side:
            return literal(wave) * R
        across, up = (literal(part(wave) * 2) for part in (functions.real_part, functions.imaginary_part))
        return across * call("re", R) - up * call("im", R)
    growth = functions.real_part(root.value) if root.side else root.value
    envelope = literal(
        TIME**order * functions.exp(growth * TIME) * (2 if root.side else 1) / math.factorial(order)
    )
    if not root.side:
        return envelope * R
    angle = literal(functions.imaginary_part(root.value) * TIME)
    return envelope * (call("re", R) * call("cos", angle) - call("im", R) * call("sin", angle))


def by_transform(d: Derivation, M: Term, flow: Flow) -> Term:
    """By the partial fractions of the resolvent."""
    s = d.s
    pencil = d.let(None, s * I - M, flow.key("laplace"), look=Look.VALUE)
    chi, spectrum = d.call(characteristic, M), distinct(d, M)
    in_polar_form(d, spectrum, flow)
    example, checked = one_cofactor(d[pencil])
    adjugate = d.let(
        "N(s)",
        call("resolvent_adjugate", M, s),
        "resolvent-adjugate",
        claims=lambda N: [same(pencil * N, chi * I), *checked],
        about=example,
    )
    resolvent = d.let(
        inv(pencil), term(1) / chi * adjugate, "resolvent", name="resolvent", look=Look.NUMBERS, marks=1
    )
    fractions, pieces, key = [], list[Term](), "residues"
    about, residues = _kinds(spectrum), list[Residue]()
    by_entries = not d.question.keeps_released_steps and suits_a_table(spectrum)
    for root in (root for root in spectrum if root.side >= 0):
        for order in range(1, root.multiplicity + 1):
            value = d[call("residue", adjugate, chi, s, literal(root.value), order)]
            R = d.let(
                f"R_{len(pieces) + 1}",
                _cover_up(d, adjugate, chi, root, order),
                key,
                value=value,
                about=about,
                level=Level.HIDDEN if by_entries else Level.BRIEF,
                marks=int(not by_entries),
            )
            residues.append((root, order, value))
            poles = (
                [(R, root.value), (call("conj", R), functions.conjugate(root.value))]
                if root.side
                else [(R, root.value)]
            )
            fractions += [x / literal(d[s] - pole) ** order for x, pole in poles]
            pieces.append(_mode(root, order - 1, R, flow))
            key = ""
    if by_entries:
        expand_entries(d, resolvent, residues)
        about |= {"real": any(not root.side for root in spectrum)}
        return box_flow(d, M, flow, add(*pieces), flow.key("inverse-entries"), about, Look.VALUE)
    if not has_named(root.value for root in spectrum):
        d.claim("partial-fractions", same(resolvent, add(*fractions)), look=Look.CLAIMS)
    return box_flow(d, M, flow, add(*pieces), flow.key("inverse-laplace"), about=about)


def _cover_up(d: Derivation, N: Term, chi: Term, root: Eigenvalue, order: int) -> Term:
    """The formula for the coefficient of 1/(s - root)^order in N/chi."""
    s, at, times = d.s, literal(root.value), root.multiplicity - order
    if root.multiplicity == 1:
        return term(1) / subs(diff(chi, s), s, at) * subs(N, s, at)
    rest = d[quotient(chi, literal(d[s] - root.value) ** root.multiplicity, s)]
    covered = N if rest == 1 else N / literal(rest)
    for _ in range(times):
        covered = diff(covered, s)
    return literal(ONE / math.factorial(times)) * subs(covered, s, at)


def by_jordan_form(d: Derivation, M: Term, flow: Flow) -> Term:
    in_polar_form(d, distinct(d, M), flow)
    basis = jordan_basis(d, M)
    paired = any(root.side for root, _ in basis.blocks)
    if d[M] == basis.J and d[basis.columns] == eye(d[M].rows) and not d.question.keeps_released_steps:
        d.say("jordan-already", about={"paired": paired})
        derive_blocks(d, basis.blocks, flow)
        blocks = block_diagonal([block_flow(root, length, flow) for root, length in basis.blocks])
        return box_flow(d, M, flow, literal(blocks), "expm-sum", look=Look.VALUE)
    V = d.let(
        "V",
        basis.columns,
        "jordan-basis",
        claims=lambda V: [provided(invertible(V))],
        about={"paired": paired},
    )
    J = d.choose("J", basis.J, lambda J: [same(M * V, V * J)], "jordan-form", cuts=basis.cuts, marks=1)
    V_inverse = (
        d.let(inv(V), inv(V), value=basis.inverse, look=Look.VALUE) if basis.inverse else inverse(d, V)
    )
    derive_blocks(d, basis.blocks, flow)
    last_line = "jordan-pair-flow" if d[J].rows == 2 and paired else "jordan-chain"
    is_worked = len(basis.blocks) == 1 and d.steps[-1].key == last_line
    is_worked = is_worked and not d.question.keeps_released_steps
    E = d.choose(
        flow.of(J),
        block_diagonal([block_flow(root, length, flow) for root, length in basis.blocks]),
        lambda E: flow.defines(E, J),
        flow.key("jordan-one-block" if is_worked else "jordan-exponential"),
        look=Look.QUIET if is_worked else Look.PLAIN,
        about={
            "singular": any(not root.value for root, _ in basis.blocks),
            "paired": paired,
            "chained": any(length > 1 for _, length in basis.blocks),
        },
        cuts=basis.cuts,
        marks=1,
    )
    return box_flow(d, M, flow, V * E * V_inverse, "jordan-back")


def by_series(d: Derivation, M: Term, flow: Flow) -> Term:
    """By summing the series, which ends, or splits into an even and an odd part, once M is centred."""
    n = d[M].rows
    centre = Eigenvalue(d[M].trace() / n, n)
    N, growth = d[shifted(M, centre)], literal(functions.exp(centre.value * TIME))
    square, nilpotent = (N @ N)[0, 0], d.holds(same(literal(N) ** n, 0))
    d.say(flow.key("series"), about={"root": literal(centre.value), "shifted": bool(centre.value)})
    if not nilpotent and (flow.stepped or not d.holds(same(literal(N @ N), literal(square) * I))):
        return _series_by_projections(d, M, flow)
    rest = (
        d.let(
            "N", shifted(M, centre), flow.key("series-shift"), about={"shift": literal(centre.value)}, marks=1
        )
        if centre.value
        else M
    )
    if nilpotent:
        index, eye_n = next(k for k in range(1, n + 1) if d.holds(same(rest**k, 0))), call("eye", n)
        found = powers(d, rest, index)
        d.claim(flow.key("series-ends"), same(found[index], 0), about={"singular": not centre.value}, marks=1)
        if flow.stepped:
            piece = (
                _binomial_term
                if centre.value and (centre.value.q is not None or centre.value.atom)
                else _mode
            )
            pieces = [piece(centre, k, x, flow) for k, x in enumerate([eye_n, *found[1:index]])]
            return box_flow(d, M, flow, add(*pieces), "")
        pieces = [literal(TIME**k / math.factorial(k)) * power for k, power in enumerate(found[:index])]
        return box_flow(d, M, flow, growth * add(eye_n, *pieces[1:]), "")
    turns = not is_complex(square) and 1 not in signs(square)
    rate = functions.radical(-square if turns else square, 2, either_sign=True)
    squared = d.let(rest**2, rest * rest, "series-square", after=(literal(square) * I,), marks=1)
    d.say(
        "series-even-odd",
        about={
            "turns": turns,
            "rate": literal(rate),
            "square": literal(square),
            "matrix": rest,
            "squared": squared,
        },
    )
    names = ("cos", "sin") if turns else ("cosh", "sinh")
    even, odd = (call(name, literal(rate * TIME)) for name in names)
    return box_flow(d, M, flow, growth * (even * I + literal(ONE / rate) * odd * rest), "")


def _series_by_projections(d: Derivation, M: Term, flow: Flow) -> Term:
    """The series summed on each generalized eigenspace, where it ends."""
    spectrum, chi = distinct(d, M), d.call(characteristic, M)
    in_polar_form(d, spectrum, flow)
    adjugate, key = call("resolvent_adjugate", M, d.s), "projections"
    pieces, parts, patterns = [], list[Term](), []
    roots = [root for root in spectrum if root.side >= 0]
    by_products = (
        not d.question.keeps_released_steps
        and suits_a_table(spectrum)
        and sum(root.multiplicity > 1 for root in roots) < 2
    )
    if by_products:
        roots.sort(key=lambda root: root.multiplicity)
        d.say("projections-by-products", about=_kinds(spectrum))
    for root in roots:
        N, value = shifted(M, root), d[call("residue", adjugate, chi, d.s, literal(root.value), 1)]
        index = next(k for k in range(1, d.n + 1) if d.holds(same(N**k * literal(value), 0)))
        name = f"P_{len(parts) + 1}"
        if by_products:
            is_rest = root.multiplicity > 1
            formula = add(I, *(-P for P in parts)) if is_rest else _projection(M, root, spectrum)
            about = {"root": literal(root.value), "rest": is_rest}
            P = d.let(name, formula, "projection", value=value, about=about, marks=1)
        else:
            P = d.choose(name, value, lambda P: [same(P * P, P)], key, marks=1)
        parts += [P, call("conj", P)] if root.side else [P]
        patterns.append(same(N**index * P, 0))
        pieces += [_mode(root, k, mul(N**k, P) if k else P, flow) for k in range(index)]
        key = ""
    d.claim("projections-split", same(add(*parts), I), *patterns, look=Look.CLAIMS, marks=1)
    about = _kinds(spectrum) | {"repeated": len(pieces) > len(patterns)}
    return box_flow(d, M, flow, add(*pieces), flow.key("series-summed"), about=about)


def _projection(M: Term, root: Eigenvalue, spectrum: list[Eigenvalue]) -> Term:
    """Lagrange's polynomial of a simple eigenvalue, at M."""
    others = [other for other in spectrum if other != root]
    gap = math.prod(((root.value - other.value) ** other.multiplicity for other in others), start=ONE)
    return mul(term(1) / literal(gap), *(shifted(M, other) ** other.multiplicity for other in others))
