"""The characteristic polynomial and the eigenvalues."""

from __future__ import annotations

from ..._algebra.functions import imaginary_part, real_part
from ..._algebra.poly import Poly
from ..._algebra.spectrum import Eigenvalue, spectrum
from ..._algebra.stability import real_factors
from ..._base.terms import Term, call, literal
from ..._kernel.notation import I, charpoly, det, roots, same
from ..._values.names import has_named
from ..derivation import Derivation
from .arithmetic import by_hand, expansion, in_factors, is_triangular
from .flow import Flow


def characteristic(
    d: Derivation, M: Term, symbol: str | None = "chi(s)", key: str = "characteristic"
) -> Term:
    """The step for det(sI - M), with its expansion and its factors."""
    pencil, chi = d[d.s * I - M], d[charpoly(M, d.s)]
    working = (det(literal(pencil)), *expansion(pencil)) if by_hand(pencil) and pencil.rows > 1 else ()
    if working and is_triangular(pencil):
        working = (working[0], *(in_factors(d, chi) or working[1:]))  # the diagonal is factored
    return d.let(
        symbol,
        charpoly(M, d.s),
        key,
        value=chi,
        before=working,
        after=in_factors(d, chi),
        about={"matrix": M},
        marks=1,
    )


def eigenvalues(d: Derivation, M: Term) -> Term:
    return d.let("lambda", roots(d.call(characteristic, M), d.s), "eigenvalues", name="eigenvalues", marks=1)


def distinct(d: Derivation, M: Term) -> list[Eigenvalue]:
    """The eigenvalues of M for a task to go through, after the steps that find them."""
    d.call(eigenvalues, M)
    return spectrum(Poly.of(d[d.call(characteristic, M)], d.s.data))


def shifted(M: Term, root: Eigenvalue) -> Term:
    """M - lambda I."""
    return M - literal(root.value) * I if root.value else M


def in_polar_form(d: Derivation, spectrum: list[Eigenvalue], flow: Flow) -> None:
    """The modulus and the angle of each complex pair, which its powers need."""
    for root in (root.value for root in spectrum if flow.stepped and root.side > 0):
        if root.symbols or has_named([root]):
            continue
        across, up = literal(real_part(root)), literal(imaginary_part(root))
        modulus, angle = call("sqrt", across**2 + up**2), call("arg", literal(root))
        about = {
            "root": literal(root),
            "formula": modulus,
            "modulus": literal(d[modulus]),
            "angle": literal(d[angle]),
            "tangent": literal(d[up / across]) if d.holds(call("gt", across, 0)) else None,
            "cosine": literal(d[across / modulus]),
        }
        d.aside("power-polar", same(modulus, about["modulus"]), same(angle, about["angle"]), about=about)


def has_plain_roots(d: Derivation, p: Term) -> bool:
    """Whether the roots can be read off: from linear factors, or quadratic ones without parameters."""
    factors = [f for f, _ in real_factors(Poly.of(d[p], d.s.data))]
    return all(f.degree <= (1 if f.symbols else 2) for f in factors)
