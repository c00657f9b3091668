"""The indeterminates that scalars are rational functions of, and the rings that they generate."""

from __future__ import annotations

import hashlib
from collections.abc import Callable, Iterable
from functools import cached_property, lru_cache, partial
from itertools import compress
from operator import itemgetter
from typing import TYPE_CHECKING, Any

from sympy import QQ
from sympy.polys.rings import PolyElement, PolyRing

if TYPE_CHECKING:
    from .riccati import Solution
    from .scalar import Scalar

Polynomial = Any  # SymPy's PolyElement over QQ

SYMBOL = "symbol"  # a real parameter or variable, by name
PI = "pi"
EXP = "exp"  # exp(args[0]); its exponents in a polynomial may be negative or fractions
POWER = "power"  # args[0] ** args[1] for a whole-number variable; exponents as for EXP
FUNCTION = "function"  # name(args[0]), with no relation known
RADICAL = "radical"  # the principal index-th root of args[0]
ROOT = "root"  # root number `index` of the monic polynomial whose lower coefficients are args
# Coefficient `index` of the monic stable d(s) with d(0) = args[0] and
# |d(jw)|^2 = args[0]^2 + args[1] w^2 + args[2] w^4 + ...
STABLE = "stable"
ENTRY = "entry"  # of the Riccati solution `source`, or of its gain; args are the data of the equation
DEFINED = "defined"  # a part of the long constant `definition`, which is never expanded again
REAL_PART, IMAGINARY_PART = 0, 1  # its index
FLOW = "flow"  # function `index` of the time args[0], in the family `name` that flows.py defines
COEFFICIENT, RICCATI = "coefficient", "riccati"  # its name
ISOLATED = "isolated"  # the one root of `definition`, in the variable `name`, between the rationals args
_MILESTONE = 16  # generations
_TIDY_BITS = 10  # of the numbers that define a stable factor


class Atom:
    """One indeterminate. An algebraic one has a degree, at which its power is rewritten."""

    __slots__ = (
        *("args", "degree", "depth", "index", "key", "kind", "name", "order", "source", "symbols"),
        *("abridged", "balls", "bits", "definition", "generation", "milestones"),
    )

    def __init__(
        self,
        kind: str,
        *args: Scalar,
        name: str = "",
        index: int = 0,
        source: Solution | None = None,
        definition: Scalar | None = None,
        bits: int = 0,
    ) -> None:
        self.source, self.definition = source, definition
        self.kind, self.args, self.name, self.index = kind, args, name, index
        self.degree = {RADICAL: index, ROOT: len(args), STABLE: 2}.get(kind, 0)
        self.depth: int = max((a.depth + 1 for x in args for a in x.atoms), default=int(bool(args)))
        inside = ",".join(x.key for x in args)
        if definition is not None:  # the keys of a long chain of definitions would grow without bound
            inside += hashlib.sha256(definition.key.encode()).hexdigest()[:40]
            self.balls: dict[int, Any] = {}  # by precision
        parents = [a for x in (args if definition is None else [definition]) for a in x.atoms]
        self._descend_from(parents)
        self.bits: int = max([bits, *(a.bits for a in parents)])  # the least precision that it is worked in
        self.key = name if kind == SYMBOL else f"{kind}:{name}({inside}){index:03}"
        self.order = (self.depth, kind != SYMBOL, self.key)
        own = [name] if kind == SYMBOL else []
        self.symbols: frozenset[str] = frozenset(own).union(*(x.symbols for x in args))
        is_tower = kind == ROOT and not self.symbols and any(_is_past_exact_roots(x.frame) for x in args)
        held = args if definition is None else (*args, definition)
        self.abridged: bool = kind == DEFINED or is_tower or any(x.frame.abridged for x in held)

    def _descend_from(self, parents: list[Atom]) -> None:
        """Note every few atoms of the longest chain below this one, for `__reduce__`."""
        self.generation: int = 0
        self.milestones: tuple[Atom, ...] = ()
        if parents:
            parent = max(parents, key=lambda atom: atom.generation)
            self.generation, self.milestones = parent.generation + 1, parent.milestones
            if self.generation % _MILESTONE == 0:
                self.milestones += (parent,)

    def sibling(self, index: int) -> Atom:
        """Another root, or another coefficient, of the same polynomial."""
        return _sibling(self, index)

    @property
    def is_exponential(self) -> bool:
        return self.kind in (EXP, POWER)

    def __eq__(self, other: object) -> bool:
        return self is other or (isinstance(other, Atom) and self.key == other.key)

    def __hash__(self) -> int:
        return hash(self.key)

    def __repr__(self) -> str:
        return self.key

    def __reduce__(self) -> tuple[Any, ...]:
        """The milestones are pickled first, so that a long chain never makes a deep recursion."""
        details = {
            "name": self.name,
            "index": self.index,
            "source": self.source,
            "definition": self.definition,
            "bits": self.bits,
        }
        return _unpickled, (self.milestones, self.kind, self.args, details)


def _is_past_exact_roots(frame: Frame) -> bool:
    """A root over a Riccati solution, or over the stable factor of untidy data, is named from the start."""
    data = (x for atom in frame.atoms if atom.kind == STABLE for x in atom.args)
    return bool(frame.sources) or any(c.height_bits() > _TIDY_BITS for x in data for c in x.coefficients())


def _unpickled(_: tuple[Atom, ...], kind: str, args: tuple[Scalar, ...], details: dict[str, Any]) -> Atom:
    return Atom(kind, *args, **details)


@lru_cache(1024)
def _sibling(atom: Atom, index: int) -> Atom:
    return Atom(atom.kind, *atom.args, name=atom.name, index=index)


class Frame:
    """Atoms in a fixed order, with the SymPy ring of polynomials in them."""

    def __init__(self, atoms: tuple[Atom, ...]) -> None:
        self.atoms = atoms
        self.key = hash(atoms)  # the same for equal frames
        self.ring = _ring(len(atoms))
        self.one = self.ring.one
        self.polynomial: Callable[[dict[Any, Any]], Polynomial] = partial(PolyElement, self.ring)
        self.position = {atom: i for i, atom in enumerate(atoms)}
        self.abridged = any(atom.abridged for atom in atoms)
        self.has_constants = not all(atom.symbols for atom in atoms)
        # No rule shortens a product of sums of exponentials, or of the entries of a Riccati solution.
        self.grows = self.abridged or any(a.source or (a.kind == EXP and not a.symbols) for a in atoms)
        rewritten = [(i, a) for i, a in enumerate(atoms) if a.degree and (a.symbols or not a.abridged)]
        self.algebraic = [(i, atom.degree) for i, atom in reversed(rewritten)]
        self.sources = list(dict.fromkeys(atom.source for atom in atoms if atom.source))
        self.exponential = [i for i, atom in enumerate(atoms) if atom.is_exponential]
        self.symbols: frozenset[str] = frozenset().union(*(atom.symbols for atom in atoms))

    @cached_property
    def closed(self) -> Frame:
        """This frame with every atom that rewriting its algebraic atoms can bring in."""
        found = set(self.atoms)
        for atom in self.atoms:
            if atom.degree:
                found.update(a for x in atom.args for a in x.frame.closed.atoms)
            if atom.kind == STABLE:
                found.update(atom.sibling(i) for i in range(1, len(atom.args)))
        return frame_of(found)

    @cached_property
    def surds(self) -> list[tuple[int, int, Any]] | None:
        """The place, degree and radicand of each algebraic atom, if all are roots of rationals."""
        found = [(i, degree, self.atoms[i].args[0].q) for i, degree in self.algebraic]
        are_surds = all(self.atoms[i].kind == RADICAL and q is not None for i, _, q in found)
        return found if are_surds else None

    def lift(self, poly: Polynomial, source: Frame) -> Polynomial:
        """A polynomial of another frame, rewritten in this one."""
        if source is self:
            return poly
        pick = _picker(source, self)
        return self.polynomial({pick((*m, 0)): c for m, c in poly.items()})

    def __reduce__(self) -> tuple[Any, ...]:
        return ordered_frame, (self.atoms,)


def frame_of(atoms: Iterable[Atom]) -> Frame:
    return ordered_frame(tuple(sorted(set(atoms), key=lambda atom: atom.order)))


@lru_cache(8192)
def ordered_frame(atoms: tuple[Atom, ...]) -> Frame:
    return Frame(atoms)


@lru_cache(8192)
def union(a: Frame, b: Frame) -> Frame:
    return frame_of(a.atoms + b.atoms)


@lru_cache(8192)
def narrowed(frame: Frame, kept: tuple[bool, ...]) -> Frame:
    return ordered_frame(tuple(compress(frame.atoms, kept)))


@lru_cache(8192)
def _picker(source: Frame, target: Frame) -> Callable[[tuple[Any, ...]], tuple[Any, ...]]:
    """The exponents in the target, from those in the source followed by a zero."""
    places = [source.position.get(atom, -1) for atom in target.atoms]
    return itemgetter(*places) if len(places) > 1 else lambda m: tuple([m[i] for i in places])


@lru_cache(None)
def _ring(size: int) -> Any:
    return PolyRing([f"x{i}" for i in range(size)], QQ)
