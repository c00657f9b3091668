"""Names for the numbers that have no tidy closed form, with their definitions and decimals."""

from __future__ import annotations

import itertools
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal
from functools import lru_cache
from typing import Any, NamedTuple

from .._algebra import atoms, flows
from .._algebra.atoms import Atom, Frame
from .._algebra.balls import sharp
from .._algebra.functions import conjugate, imaginary_part, real_part
from .._algebra.matrix import Matrix
from .._algebra.riccati import PARTS, Solution
from .._algebra.scalar import J, Scalar, from_atom, replace_atoms, symbol
from .._algebra.signs import is_complex
from .._base import limits
from .._base.errors import Undecided
from .._base.terms import Term, add, call, literal, mul, sym, term

_ROOT_LETTERS = (("lambda", "sigma", "omega"), ("mu", "rho", "nu"), ("root", "real", "imag"))
_ENTRY_LETTERS = {"P": "pm", "K": "kgl", "W": "wv", "F": "flg"}


class Named(NamedTuple):
    name: str
    value: Scalar
    definition: Term


@dataclass
class Family:
    """The roots of one polynomial, the coefficients of one stable factor, or the entries of one matrix."""

    members: list[Atom]
    whole: dict[Atom, str]  # a name for each member, be it real or complex
    real_form: dict[Atom, Scalar]  # each member in the real names
    names: list[Named]  # the real names
    introduced: bool = False  # whether a page has said what these entries are


class Names:
    """The names used in one problem. They keep clear of its parameters."""

    def __init__(self, parameters: Iterable[str] = (), unknowns: Iterable[str] = ()) -> None:
        self.taken = set(parameters)
        self.unknown_letters = {x.partition("_")[0] for x in unknowns if x.partition("_")[2].isdigit()}
        self.families: dict[Atom, Family] = {}
        self.roots = 0
        self.defined: dict[str, Family] = {}  # writing a value may define further numbers

    def family(self, atom: Atom) -> Family:
        if atom.definition is not None:
            if atom not in self.families:
                name = self._name_defined if atom.kind == atoms.DEFINED else self._name_isolated
                self.families[atom] = name(atom)
            return self.families[atom]
        if atom.kind == atoms.FLOW:
            if atom not in self.families:
                family = self._name_functions(atom)
                self.families |= dict.fromkeys(family.members, family)
            return self.families[atom]
        if atom.source:
            if atom not in self.families:
                family = self._name_entries(atom.source, atom.source.entries[atom][0])
                self.families |= dict.fromkeys(family.members, family)
            return self.families[atom]
        first = atom.sibling(0 if atom.kind == atoms.ROOT else 1)
        if first not in self.families:
            self.families[first] = (
                self._name_roots(first) if atom.kind == atoms.ROOT else self._name_factor(first)
            )
        return self.families[first]

    def _free(self, letter: str) -> bool:
        return not any(
            name.startswith(letter) and name[len(letter) :].replace("_", "").isdigit() for name in self.taken
        )

    def _name_defined(self, atom: Atom) -> Family:
        assert atom.definition is not None
        stem = next(filter(self._free, ("num" + "m" * count for count in itertools.count())))
        name, lone = f"{stem}_{len(self.defined) + 1}", atom.definition.atom
        formula = _flow_term(lone) if lone and lone.kind == atoms.FLOW else _term_by_term(atom.definition)
        if is_complex(atom.definition):
            formula = call("re" if atom.index == atoms.REAL_PART else "im", formula)
        named = Named(name, from_atom(atom), call("named", formula))
        family = self.defined[name] = Family([atom], {atom: name}, {atom: symbol(name)}, [named])
        return family

    def _name_isolated(self, atom: Atom) -> Family:
        """Times are t_1, t_2, ..., frequencies w_1, w_2, ..., and others r_1, r_2, ..."""
        f, letter = atom.definition, {"t": "t", "w": "w", "omega": "w"}.get(atom.name, "r")
        assert f is not None
        name = next(x for count in itertools.count(1) if (x := f"{letter}_{count}") not in self.taken)
        self.taken.add(name)
        formula = _term_by_term(f) if f.frame.abridged else literal(f)
        definition = call("root_between", formula, sym(atom.name), *map(literal, atom.args))
        return Family([atom], {atom: name}, {atom: symbol(name)}, [Named(name, from_atom(atom), definition)])

    def _name_roots(self, first: Atom) -> Family:
        whole, across, up = next((x for x in _ROOT_LETTERS if all(map(self._free, x))), _ROOT_LETTERS[-1])
        family = Family([first.sibling(i) for i in range(first.degree)], {}, {}, [])
        in_parts = not first.symbols and not any(map(is_complex, first.args))
        for atom in family.members:
            self.roots += 1
            x, name = from_atom(atom), f"{whole}_{self.roots}"
            definition = call("root", literal(atom.args), atom.index)
            family.whole[atom] = name
            if not (in_parts and is_complex(x)):
                family.real_form[atom] = symbol(name)
                family.names.append(Named(name, x, definition))
            elif atom not in family.real_form:
                sigma, omega = f"{across}_{self.roots}", f"{up}_{self.roots}"
                family.real_form[atom] = symbol(sigma) + J * symbol(omega)
                family.real_form[conjugate(x).atoms[0]] = symbol(sigma) - J * symbol(omega)
                family.names.append(Named(sigma, real_part(x), call("re", definition)))
                family.names.append(Named(omega, imaginary_part(x), call("im", definition)))
        return family

    def _name_factor(self, first: Atom) -> Family:
        letters = itertools.chain("dfgh", ("d" * count for count in itertools.count(2)))
        letter = next(filter(self._free, letters))
        members = [first.sibling(i) for i in range(1, len(first.args))]
        whole = {atom: f"{letter}_{atom.index}" for atom in members}
        self.taken.update(whole.values())
        names = [
            Named(whole[a], from_atom(a), call("stable_coefficient", literal(a.args), a.index))
            for a in members
        ]
        return Family(members, whole, {atom: symbol(name) for atom, name in whole.items()}, names)

    def _name_functions(self, one: Atom) -> Family:
        if one.name == atoms.COEFFICIENT:
            usual, suffixes = "a", {one.sibling(k): str(k) for k in range(len(one.args) - 1)}
        else:
            n, usual, suffixes = len(flows.riccati_data(one.args)[1]), "p", {}
            gap = "_" if n > 9 else ""
            for i, j in itertools.product(range(n), repeat=2):
                entry = flows.member(one.name, one.args, i * n + j)
                suffixes.setdefault(entry.atoms[0], f"{i + 1}{gap}{j + 1}")
        letter = next(filter(self._free, (usual * count for count in itertools.count(1))))
        whole = {atom: f"{letter}_{suffix}" for atom, suffix in suffixes.items()}
        self.taken.update(whole.values())
        names = [Named(name, from_atom(atom), _flow_term(atom)) for atom, name in whole.items()]
        return Family(list(whole), whole, {atom: symbol(name) for atom, name in whole.items()}, names)

    def _name_entries(self, source: Solution, part: str) -> Family:
        usual = _ENTRY_LETTERS[part]
        letters = itertools.chain(usual, (usual[0] * k for k in itertools.count(2)))
        letter = next(x for x in letters if self._free(x) and x not in self.unknown_letters)
        spots = {atom: (i, j) for atom, (own, i, j) in source.entries.items() if own == part}
        one_row, gap = source.parts[part].rows == 1, "_" if source.n > 9 else ""
        whole = {
            a: f"{letter}_{j + 1}" if one_row else f"{letter}_{i + 1}{gap}{j + 1}"
            for a, (i, j) in spots.items()
        }
        self.taken.update(whole.values())
        (first, *others), equation = spots, source.equation
        data = [*map(literal, equation.data), term(int(equation.discrete)), term(PARTS.index(part))]
        names = [Named(whole[first], from_atom(first), call("riccati_entry", *data, *spots[first]))]
        names += [
            Named(whole[a], from_atom(a), call("fellow_entry", sym(whole[first]), *spots[a])) for a in others
        ]
        return Family(list(spots), whole, {atom: symbol(name) for atom, name in whole.items()}, names)

    def renamed(self, x: Scalar, *, real: bool = True) -> Scalar:
        """x with symbols in place of its named numbers. For writing only: the symbols know no relations."""
        if not _named(x.frame):
            return x
        found = {atom: self.family(atom) for atom in x.atoms if is_named(atom)}
        images = {a: family.real_form[a] if real else symbol(family.whole[a]) for a, family in found.items()}
        return replace_atoms(x, {atom: image.__pow__ for atom, image in images.items()})

    def used_in(self, scalars: Iterable[Scalar]) -> list[Family]:
        """The families that the scalars draw on, each after those that its definition needs."""
        frames = {x.frame: None for x in scalars}
        families = [self.family(atom) for frame in frames for atom in _named(frame)]
        return families and list({id(family): family for family in families}.values())

    def written_in(self, form: Term, scalars: Iterable[Scalar]) -> list[Family]:
        """The families that a form of these scalars draws on."""
        defined = sorted(form.names("sym") & self.defined.keys()) if self.defined else []
        return [*self.used_in(scalars), *(self.defined[name] for name in defined)]

    def meanings(self, form: Term, scalars: Iterable[Scalar]) -> dict[str, Scalar]:
        """What each name in such a form stands for."""
        found: dict[str, Scalar] = {}
        for family in self.written_in(form, scalars):
            found |= {name: from_atom(atom) for atom, name in family.whole.items()}
            found |= {named.name: named.value for named in family.names}
        return found


def is_named(atom: Atom) -> bool:
    return atom.kind in (atoms.ROOT, atoms.STABLE, atoms.ENTRY, atoms.DEFINED, atoms.FLOW, atoms.ISOLATED)


def _flow_term(atom: Atom) -> Term:
    """The definition of a named function."""
    time = literal(atom.args[0])
    if atom.name == atoms.COEFFICIENT:
        return call("entry", call("flow_coefficients", literal(atom.args[1:]), time), 0, atom.index)
    H, start = map(Matrix, flows.riccati_data(atom.args))
    whole = call("riccati_flow", literal(H), literal(start), time)
    return call("entry", whole, *divmod(atom.index, start.rows))


def _term_by_term(x: Scalar) -> Term:
    """A definition as it stands. Any arithmetic on it would name it again."""

    def power(atom: Atom, e: Any) -> Term:
        return literal(from_atom(atom, e)) if atom.is_exponential else literal(from_atom(atom)) ** e

    def product(c: Any, monomial: dict[Atom, Any]) -> Term:
        factors = [power(atom, e) for atom, e in monomial.items()]
        size = mul(*factors) if abs(c) == 1 else mul(literal(Scalar(abs(c))), *factors)
        return -size if c < 0 else size

    above, below = (add(*itertools.starmap(product, side.terms())) for side in (x, x.denominator))
    return above if x.denominator == 1 else above / below


@lru_cache(1024)
def _named(frame: Frame) -> tuple[Atom, ...]:
    """Its named atoms, each after those within it."""
    found: list[Atom] = []
    for atom in frame.atoms:
        found += [inner for x in atom.args for inner in _named(x.frame)]
        if is_named(atom):
            found.append(atom)
    return tuple(dict.fromkeys(found))


def has_named(scalars: Iterable[Scalar]) -> bool:
    return any(map(_named, {x.frame for x in scalars}))


def certified(x: Scalar, digits: int) -> tuple[Decimal, Decimal]:
    """The real and imaginary part of a constant, right to within a unit of the last digit shown."""
    accuracy = 4 * digits + 40
    ball = sharp(x, None, accuracy)
    if not ball.is_finite() or (ball.rel_accuracy_bits() < accuracy and not ball.contains(0)):
        raise Undecided("a number could not be evaluated to enough digits")
    parts = []
    for side in (ball.real, ball.imag):
        middle, _, exponent = side.mid_rad_10exp(digits + 10)
        if abs(exponent) > limits.BITS and not side.contains(0):
            raise Undecided("a number is past the limit of what decimals can show")
        exact = Decimal(0) if side.contains(0) else Decimal(f"{middle}e{exponent}")
        parts.append(Context(prec=digits, Emax=MAX_EMAX, Emin=MIN_EMIN).plus(exact))
    return parts[0], parts[1]


def has_nested_roots(numbers: Iterable[Scalar]) -> bool:
    """Whether a root stands under a root."""
    radicands = (atom.args[0] for x in numbers for atom in x.atoms if atom.kind == atoms.RADICAL)
    return any(inner.kind == atoms.RADICAL for x in radicands for inner in x.atoms)


def atoms_within(x: Scalar) -> set[Atom]:
    """Its atoms, and those in the exponents of its exponentials."""
    exponents = (y for atom in x.atoms if atom.is_exponential for y in atom.args)
    return {*x.atoms, *(atom for y in exponents for atom in y.atoms)}
