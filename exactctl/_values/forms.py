"""The ways to write a value in a document: factors outside a matrix, sums over roots, decimals beside."""

from __future__ import annotations

import itertools
import math
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any

from .._algebra import atoms, facts, functions
from .._algebra.atoms import Atom
from .._algebra.matrix import Matrix
from .._algebra.scalar import (
    J_ATOM,
    ONE,
    ZERO,
    Scalar,
    flipped,
    from_atom,
    from_monomial,
    rational,
    replace_atoms,
    symbol,
    total,
)
from .._algebra.structure import is_diagonal
from .._algebra.truth import Cases, Truth
from .._base.errors import MathError
from .._base.terms import Term, add, call, const, matrix, sym, term
from .._kernel.values import Value, entrywise, scalars_in, symbols_in
from .by_powers import narrower
from .decimals import in_rationals, is_rounded
from .factors import as_ratio
from .legibility import constants_in, has_fraction, is_too_long, needs_decimals
from .minus_signs import negated, scaled
from .names import Family, atoms_within
from .poles import digits_of_roots
from .present import Presenter, length
from .waves import Envelope, Wave, in_waves

_PLAIN_BELOW = 25  # a fraction with no more below the line reads as well as its decimal
_LARGEST_SHARED = 100  # denominator that stands before a matrix of decimal data
_MOST_MODES_IN_A_ROW = 14
_LONGEST_ROW = 40
Cuts = tuple[tuple[int, ...], tuple[int, ...]] | None


def written(presenter: Presenter, value: Value, cuts: Cuts = None) -> list[Term]:
    """The usual form, and after it any that breaks better over lines. Each has been read back."""
    return drafted(presenter, value, cuts).confirmed


@dataclass(frozen=True)
class Draft:
    """Forms that are not yet read back. Of many a value the page asks only whether it would be rounded."""

    presenter: Presenter
    value: Value
    forms: list[Term]

    @cached_property
    def is_rounded(self) -> bool:
        return is_rounded(self.forms[0])

    @cached_property
    def confirmed(self) -> list[Term]:
        return [self.presenter.confirm(form, self.value) for form in self.forms]


@facts.remembered
def drafted(presenter: Presenter, value: Value, cuts: Cuts = None) -> Draft:
    if isinstance(value, Matrix) and value.shape == (1, 1):
        value = value[0, 0]
    if needs_decimals(presenter, value) and (short := _decimal_draft(presenter, value, cuts)):
        return short
    forms = _forms(presenter, value, cuts)
    if is_too_long(presenter, value, forms[0]) and (short := _decimal_draft(presenter, value, cuts)):
        return _with_exact_branches(presenter, short)
    return Draft(presenter, value, forms)


def _with_exact_branches(presenter: Presenter, draft: Draft) -> Draft:
    """Where only the bounds of cases are too long, the values in them stay exact."""
    if not isinstance(draft.value, Cases):
        return draft
    branches = [x for _, x in draft.value.branches]
    if any(isinstance(x, Scalar | Matrix | tuple) and drafted(presenter, x).is_rounded for x in branches):
        return draft
    pairs = zip(map(presenter, branches), draft.forms[0].args[1::2])
    return replace(draft, forms=[call("cases", *itertools.chain(*pairs))])


def _forms(presenter: Presenter, value: Value, cuts: Cuts = None) -> list[Term]:
    if isinstance(value, Matrix) and value.shape == (1, 1):
        value = value[0, 0]
    families = [f for f in presenter.names.used_in(scalars_in(value)) if f.members[0].kind == atoms.ROOT]
    if presenter.digits and any(map(functions.has_steps, scalars_in(value))):
        families = []  # its roots are rounded term by term
    if families and isinstance(value, Scalar | Matrix) and (form := _over_roots(presenter, value, families)):
        return [form]
    if families:
        presenter = replace(presenter, real=all(_has_partners(x, families) for x in scalars_in(value)))
    if isinstance(value, tuple):
        return [_listed(presenter, value)]
    if isinstance(value, Scalar | Matrix) and _would_mix(presenter, value):
        presenter = replace(presenter, in_fractions=True)
    if not isinstance(value, Matrix) or 0 in value.shape:
        return [const("empty") if isinstance(value, Matrix) else presenter(value)]
    by_mode = _by_mode(presenter, value) if any(x.frame.exponential for x in value) else None
    if by_mode and _is_too_wide_in_entries(presenter, value):
        return [by_mode]
    usual = _factored(presenter, value, cuts)
    is_in_powers = (presenter.decimal or presenter.digits) and value.symbols in ({"s"}, {"z"})
    if is_in_powers and not cuts and not by_mode and length(usual) > _LONGEST_ROW * value.rows:
        shared = _common_denominator(presenter, [x for x in value if x])
        return [usual, *filter(None, [narrower(presenter, value, shared)])]
    return [usual, *([by_mode] if by_mode else [])]


def _is_too_wide_in_entries(presenter: Presenter, M: Matrix) -> bool:
    """Whether a row has more modes than a line holds. Untidy entries are needed to decide on decimals."""
    if presenter.decimal or presenter.digits or constants_in(M):
        return False
    return any(
        sum(len(waves) for x in row for waves in presenter.waves(x).values()) > _MOST_MODES_IN_A_ROW
        for row in M.entries
    )


def _is_whole(M: Matrix) -> bool:
    """Whether it has entries, and all are whole numbers. Nothing is taken out of such a matrix."""
    return 0 not in M.shape and all(x.q is not None and x.q.q == 1 for x in M)


def _in_entries(presenter: Presenter, M: Matrix, cuts: Cuts = None) -> Term:
    return matrix([map(presenter.scalar, row) for row in M.entries], cuts)


def _would_mix(presenter: Presenter, value: Scalar | Matrix) -> bool:
    """Whether its coefficients would be short decimals among fractions, as in 25/18 - 2.5(-0.2)^k."""
    if not presenter.decimal or presenter.digits or presenter.style.numbers == "exact":
        return False
    entries = list(scalars_in(value))
    if symbols_in(value) & {"s", "z"} or any(x.denominator != 1 for x in entries):
        return False
    below = {int(c.q) for x in entries for c in x.coefficients()} - {1}
    ending = {q for q in below if presenter.number(rational(1, q).q).op == "num"}
    return bool(ending) and ending != below and max(ending) <= max(_PLAIN_BELOW, *(below - ending))


def _has_partners(x: Scalar, families: list[Family]) -> bool:
    held = {a for a in atoms_within(x) if a.kind == atoms.ROOT}
    forms = {family.real_form[a] for family in families for a in family.members if a in held}
    return all(functions.conjugate(form) in forms for form in forms)


def _partner(x: Scalar) -> Scalar | None:
    """x with the other sign of j, or else of its outermost square root."""
    if J_ATOM in x.atoms:
        return functions.conjugate(x)
    root = next((a for a in reversed(x.atoms) if a.kind == atoms.RADICAL and a.degree == 2), None)
    return flipped(x, root) if root else None


def _listed(presenter: Presenter, items: tuple[Scalar, ...]) -> Term:
    """Roots, with two that differ in one sign written once."""
    left, found = list(items), []
    while left:
        x = left.pop(0)
        partner = _partner(x)
        if partner is not None and partner != x and partner in left:
            left.remove(partner)
            found.append(_pair(presenter, x, partner))
        else:
            found.append(presenter(x))
    return call("list", *found) if found else const("empty")


def _pair(presenter: Presenter, x: Scalar, partner: Scalar) -> Term:
    """Real surds share their denominator, as each does alone: (1 ± √5)/2."""
    middle, half = (x + partner) / 2, (x - partner) / 2
    is_shared = middle and middle.q is not None and not x.symbols and J_ATOM not in x.atoms
    below = rational(x.content().q) if is_shared and not presenter.decimal else ONE
    offset = presenter(half * below)
    either = call("pm", negated(offset) if offset.op == "neg" else offset)
    above = add(presenter(middle * below), either) if middle else either
    return above if below == 1 else above / presenter(below)


def _factored(presenter: Presenter, M: Matrix, cuts: Cuts = None) -> Term:
    """A common exponential or denominator goes outside, where most entries have it."""
    if _is_whole(M):
        return _in_entries(presenter, M, cuts)
    entries = [x for x in M if x]
    outside: list[Term] = []
    if len(entries) > 1 and all(x.frame.exponential and not x.denominator.frame.exponential for x in entries):
        envelopes = {envelope for x in entries for envelope in in_waves(x, presenter.names, real=True)}
        (rate, bases), *others = envelopes
        if not others and rate and not bases and not presenter.names.used_in(entries):
            outside, M = [*presenter.envelope((rate, bases))], M * functions.exp(-rate)
        elif not others and not rate and len(bases) == 1 and _is_a_power(presenter, M, bases[0][1]):
            variable, base = bases[0]
            outside, M = [*presenter.envelope((rate, bases))], M * (ONE / functions.power(base, variable))
    shares = (min(M.shape) > 1 or len(entries) > 2) and not (cuts and _is_bidiagonal(M))
    shares = shares and not _is_companion(M) and not is_diagonal(M) and not _has_pivot(M)
    den = _common_denominator(presenter, [x for x in M if x]) if shares else ONE
    if den != 1:
        outside.insert(0, term(1) / presenter(den))
    return scaled(term(1), *outside, _in_entries(presenter, M if den == 1 else M * den, cuts))


def _is_a_power(presenter: Presenter, M: Matrix, base: Scalar) -> bool:
    """Whether it looks like A^k, with a plain number for the base that its entries share."""
    is_plain = not base.symbols and not presenter.names.used_in(M) and not presenter.digits
    has_pulses = any(functions.pulses(x)[1] for x in M)
    return is_plain and M.rows == M.cols and not is_diagonal(M) and not has_pulses


def _is_bidiagonal(M: Matrix) -> bool:
    """A Jordan form has to show its eigenvalues and its ones."""
    return all(not M[i, j] or j - i in (0, 1) for i in range(M.rows) for j in range(M.cols))


def _has_pivot(M: Matrix) -> bool:
    """Numbers with a leading 1 over zeros, as in elimination, have to show that 1."""
    first = next((column for column in zip(*M.entries) if any(column)), None)
    if first is None or any(x.q is None for x in M):
        return False
    return first[0] == 1 and sum(map(bool, first)) == 1


def _is_companion(M: Matrix) -> bool:
    """Whether it is a shifted identity but for an outer row or column, which has to show its coefficients."""
    n = M.rows
    if M.cols != n:
        return False
    return any(
        all(X[i][j] == int(j == i + shift) for i in range(n) if 0 <= i + shift < n for j in range(n))
        for X in (M.entries, tuple(zip(*M.entries)))
        for shift in (1, -1)
    )


def _common_denominator(presenter: Presenter, entries: list[Scalar]) -> Scalar:
    if presenter.digits or not entries or any(x.frame.exponential and J_ATOM in x.atoms for x in entries):
        return ONE
    if all(x.integer is not None for x in entries) or any(x.denominator.frame.exponential for x in entries):
        return ONE
    found = ONE
    for x in entries:
        if x.denominator is not ONE:
            found *= (x * found).denominator
    if found.size == 1 and found != 1 and any(x.denominator != found for x in entries):
        return ONE  # it would put letters into entries that had none above the line
    if presenter.decimal and found.symbols in ({"s"}, {"z"}) and (ratio := as_ratio(ONE / found)):
        monic = ratio[2].expression(ratio[0])  # as the characteristic polynomial is written
        is_shared = len(entries) > 2 and all(x.denominator != 1 for x in entries)
        return monic if is_shared and found.size <= max(x.denominator.size for x in entries) else ONE
    scales = [int((x * found).content().q) for x in entries]
    whole = rational(math.lcm(*scales))
    if presenter.decimal and found == 1:
        terminate = all(presenter.number(rational(1, q).q).op == "num" for q in scales)
        if terminate or max(scales) > _LARGEST_SHARED:
            return ONE
    sharing = sum(q > 1 if found == 1 else x.denominator != 1 for x, q in zip(entries, scales))
    enough = (
        3 * sharing >= 2 * len(entries) if all(x.q is not None for x in entries) else sharing == len(entries)
    )
    reached = found.size <= max(x.denominator.size for x in entries) and (found != 1 or whole == max(scales))
    return found * whole if enough and reached and len(entries) > 2 else ONE


def _by_mode(presenter: Presenter, M: Matrix) -> Term | None:
    """A sum of constant matrices, one for each exponential, sine and cosine."""
    if any(x.denominator.frame.exponential or functions.has_steps(x) for x in M):
        return None
    apart = [[functions.pulses(x) for x in row] for row in M.entries]
    heights = [[dict(pulses) for _, pulses in row] for row in apart]
    parts: dict[tuple[Envelope, Wave], list[list[Scalar]]] = defaultdict(
        lambda: [[ZERO] * M.cols for _ in range(M.rows)]
    )
    for i, j in itertools.product(range(M.rows), range(M.cols)):
        for envelope, waves in presenter.waves(apart[i][j][0]).items():
            for wave, c in waves.items():
                parts[envelope, wave][i][j] = c
    pieces = []
    for (envelope, wave), rows in parts.items():
        form = _factored(presenter, Matrix(rows))
        *scale, body = form.args if form.op == "mul" else (form,)
        pieces.append(scaled(term(1), *scale, *presenter.envelope(envelope), body, *presenter.wave(wave)))
    for pulse in dict.fromkeys(p for row in heights for found in row for p, h in found.items() if h):
        part = Matrix([found.get(pulse, ZERO) for found in row] for row in heights)
        pieces.append(scaled(term(1), _factored(presenter, part), presenter(pulse)))
    return add(*pieces) if len(pieces) > 1 else None


def _mapped(x: Scalar, image: Callable[[Atom], Scalar | None]) -> Scalar:
    """x with atoms replaced, also inside its exponentials."""
    images: dict[Atom, Callable[[Any], Scalar]] = {}
    for atom in x.atoms:
        if (new := image(atom)) is not None:
            images[atom] = new.__pow__
        elif atom.is_exponential:
            images[atom] = functions.rebuilt(atom, [_mapped(y, image) for y in atom.args])
    return replace_atoms(x, images)


def _over_roots(presenter: Presenter, value: Scalar | Matrix, families: list[Family]) -> Term | None:
    """A value that treats all roots of a polynomial alike, as a sum over them."""
    sums = []
    for family in families:
        letter, first = family.whole[family.members[0]].split("_")
        each = symbol(f"{letter}_i")
        shares = {
            root: entrywise(partial(_share, root, set(family.members)), value) for root in family.members
        }
        alike = {entrywise(partial(_mapped, image={r: each}.get), part) for r, part in shares.items()}
        for part in shares.values():
            value -= part
        if len(alike) > 1 or any(not atoms_within(x).isdisjoint(family.members) for x in scalars_in(value)):
            return None
        if not any(scalars_in(share := alike.pop())):  # the roots stand only inside other numbers
            return None
        body = _forms(presenter, share)[0]
        sums.append(call("sum", body, sym("i"), int(first), int(first) + len(family.members) - 1))
    return add(*(_forms(presenter, value)[-1:] if any(scalars_in(value)) else []), *sums)


def _share(root: Atom, family: set[Atom], x: Scalar) -> Scalar:
    """The terms of x that hold this root and no other of its family."""
    held = {atom: atoms_within(from_atom(atom)) & family for atom in x.atoms}
    pairs = x.collect(lambda atom: bool(held[atom]))
    return (
        total(from_monomial(m) * c for m, c in pairs if m and all(held[a] == {root} for a in m))
        / x.denominator
    )


def rough_bounds(presenter: Presenter, condition: Truth) -> Term | None:
    """A condition on one parameter in decimals, if a bound is irrational, or a fraction amid decimals."""
    if presenter.style.numbers == "exact" or len(symbols_in(condition)) != 1:
        return None
    if not constants_in(condition) and not (presenter.decimal and has_fraction(presenter(condition))):
        return None
    return next(filter(is_rounded, in_decimals(presenter, condition)), None)


def in_decimals(presenter: Presenter, value: Value, cuts: Cuts = None) -> list[Term]:
    """The forms with each constant rounded, or none if one is past what decimals can show."""
    draft = _decimal_draft(presenter, value, cuts)
    return draft.confirmed if draft else []


def _decimal_draft(presenter: Presenter, value: Value, cuts: Cuts) -> Draft | None:
    digits = presenter.style.digits
    try:
        close = entrywise(in_rationals, value) if isinstance(value, Scalar | Matrix | tuple) else value
        digits = digits_of_roots(close, digits) if isinstance(close, tuple) else digits
        presenter = replace(presenter, digits=digits)
        return Draft(presenter, value, _forms(presenter, close, cuts))
    except (MathError, ValueError, OverflowError):
        return None
