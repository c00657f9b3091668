"""The logic of one step: whether some formulas and instances of them contradict each other."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass, field, replace

from . import nodes
from .nodes import SCALAR, TRUTH, Node, Values, make
from .normal import UNIT, Algebra, Poly, difference, frozen, letters_in
from .theory import Theory

_MOST_BRANCHES = 40


@dataclass(eq=False)
class Goal:
    """A conjunction, a disjunction, or a literal: that `poly` is (eq, gt, ge) zero, or that an atom holds."""

    op: str
    parts: list[Goal] = field(default_factory=list)
    poly: Poly = field(default_factory=dict)
    holds: bool = True
    atom: Hashable = None


def _joined(op: str, parts: list[Goal]) -> Goal:
    flat = [y for x in parts for y in (x.parts if x.op == op else [x])]
    return flat[0] if len(flat) == 1 else Goal(op, flat)


def key_of(algebra: Algebra, x: Node, depth: int = 0) -> Hashable:
    """The same for formulas that differ only in bound names and in how terms are multiplied out."""
    if x.op in ("all", "exists"):
        variable = replace(x.data[0], name=f"@{depth}")
        body = nodes.substitute(x.args[0], {x.data[0].name: nodes.as_value(variable)})
        return x.op, variable, key_of(algebra, body, depth + 1)
    if x.op in ("eq", "gt", "ge"):
        return x.op, x.args[0].shape, frozen(difference(*map(algebra.form, x.args)))
    if x.op in ("symbol", "invertible"):
        return frozen(algebra.form(x))
    return x.op, tuple(key_of(algebra, y, depth) for y in x.args)


class Ground:
    """A search may read `universals` and `atoms`, and call `instantiate` and `is_refuted`."""

    def __init__(self, algebra: Algebra) -> None:
        self.algebra = algebra
        self.universals: list[Node] = []
        self.atoms: list[Node] = []  # the formulas without connectives or quantifiers
        self.instances: list[tuple[int, Node]] = []  # with the number of the universal
        self._guards: list[Goal] = []  # the denial of each universal
        self._goals: list[Goal] = []
        self._witnessed: dict[Hashable, Goal] = {}
        self._registered: set[Hashable] = set()
        self._letters: set[int] = set()
        self._theory, self._truths = Theory(algebra), dict[Hashable, bool]()
        self._branches, self._refuted = 0, False
        self._is_exhausted = False  # the cases were tried, and nothing is new since

    def add(self, formula: Node) -> None:
        goal = self._goal(formula, True)  # which may add others
        self._goals.append(goal)
        self._is_exhausted = False

    def instantiate(self, number: int, values: Values) -> None:
        """Raises MathError unless the values fit the variables."""
        instance = nodes.instance(self.universals[number], values)
        goal = self._goal(instance, True)
        self.instances.append((number, instance))
        self._goals.append(_joined("or", [self._guards[number], goal]))
        self._is_exhausted = False

    def _goal(self, x: Node, holds: bool) -> Goal:
        both, either = ("and", "or") if holds else ("or", "and")
        if x.op == "not":
            return self._goal(x.args[0], not holds)
        if x.op in ("and", "or"):
            return _joined(both if x.op == "and" else either, [self._goal(y, holds) for y in x.args])
        if x.op == "implies":
            return _joined(either, [self._goal(x.args[0], not holds), self._goal(x.args[1], holds)])
        if x.op == "iff":
            return self._goal(make("and", make("implies", *x.args), make("implies", *x.args[::-1])), holds)
        if x.op in ("all", "exists"):
            return self._quantified(x, holds)
        self.atoms.append(x)
        self._name_powers(x)
        if x.op == "invertible" and x.args[0].shape == SCALAR:
            return self._goal(make("eq", x.args[0], nodes.number(0)), not holds)
        if x.op in ("symbol", "invertible"):  # a letter that is 1 or 0
            goal = Goal("eq", poly=difference(self.algebra.form(x), {UNIT: 1} if holds else {}), atom=TRUTH)
        else:
            goal = Goal(x.op, poly=difference(*map(self.algebra.form, x.args)), holds=holds)
        self._notice(goal.poly)
        return goal

    def _name_powers(self, x: Node) -> None:
        """A^(k + 1) is multiplied out. It gets a letter too, so that equal exponents give equal powers."""
        if x.op == "pow" and x.args[1].op == "add":
            self._theory.add_equation(difference(self.algebra.atom(x), self.algebra.form(x)))
        for y in x.args if x.op != "lambda" else ():
            self._name_powers(y)

    def _notice(self, p: Poly) -> None:
        """An inverse is one, if there is any."""
        self._theory.notice(p)
        for x in letters_in(p):
            if x in self._letters:
                continue
            self._letters.add(x)
            letter = self.algebra.letters[x]
            for arg in letter.args:
                self._notice(arg)
            # Cases on a bound variable would take what holds at one point for true at all.
            if letter.node.op == "inv" and not any(name.startswith("#") for name in letter.node.free):
                M, atoms = letter.node.args[0], len(self.atoms)
                products = make("mul", M, letter.node), make("mul", letter.node, M)
                laws = [make("eq", y, Node("identity", shape=y.shape)) for y in products]
                self.add(make("implies", make("invertible", M), make("and", *laws)))
                self.add(make("iff", make("invertible", M), make("invertible", make("transpose", M))))
                del self.atoms[atoms:]

    def _quantified(self, x: Node, holds: bool) -> Goal:
        key = key_of(self.algebra, x)
        own = Goal("atom", atom=key, holds=holds)
        variables, body = nodes.prefix(x)
        if (x.op == "all") == holds:
            if key not in self._registered:
                self._registered.add(key)
                self.universals.append(x if holds else nodes.quantified("all", variables, make("not", body)))
                self._guards.append(replace(own, holds=not holds))
            return own
        if key not in self._witnessed:
            _, witnesses = nodes.renamed(variables, {})
            self._witnessed[key] = self._goal(nodes.substitute(body, witnesses), holds)
        return _joined("and", [own, self._witnessed[key]])

    def is_refuted(self, *, with_cases: bool = True) -> bool:
        if not self._refuted and not self._is_exhausted:
            self._is_exhausted = with_cases
            rest = _propagated(self._theory, self._truths, self._goals)
            self._goals, self._branches = rest or [], _MOST_BRANCHES
            self._refuted = rest is None or (with_cases and self._by_cases(self._theory, self._truths, rest))
        return self._refuted

    def _by_cases(self, theory: Theory, truths: dict[Hashable, bool], goals: list[Goal]) -> bool:
        """Each disjunction in turn is tried alone, which may settle it, and then the first is split."""
        for goal in list(goals):
            others, open_parts = [x for x in goals if x is not goal], []
            for part in goal.parts:
                self._branches -= 1
                if self._branches < 0:
                    return False
                if _propagated(theory.branch(), dict(truths), [part, *others]) is not None:
                    open_parts.append(part)
                if len(open_parts) > 1:
                    break
            if len(open_parts) < 2:
                return all(self._closes(theory, truths, [part, *others]) for part in open_parts)
        return bool(goals) and all(self._closes(theory, truths, [x, *goals[1:]]) for x in goals[0].parts)

    def _closes(self, theory: Theory, truths: dict[Hashable, bool], goals: list[Goal]) -> bool:
        theory, truths = theory.branch(), dict(truths)
        rest = _propagated(theory, truths, goals)
        return rest is None or self._by_cases(theory, truths, rest)


def _value(theory: Theory, truths: dict[Hashable, bool], x: Goal) -> bool | None:
    """Whether it holds, or None if that is not known."""
    if x.op in ("and", "or"):
        decisive, known = x.op == "or", True
        for part in x.parts:
            value = _value(theory, truths, part)
            if value is decisive:
                return decisive
            known &= value is not None
        return not decisive if known else None
    if x.op == "atom":
        return truths[x.atom] == x.holds if x.atom in truths else None
    if x.atom == TRUTH:
        if theory.vanishes(x.poly):
            return True
        opposite = difference(x.poly, {UNIT: -1 if UNIT in x.poly else 1})
        return False if theory.vanishes(opposite) else None
    if x.op == "eq":
        if theory.implies_zero(x.poly):
            return x.holds
        return not x.holds if theory.implies_nonzero(x.poly) else None
    if theory.implies_bound(x.poly, strict=x.op == "gt"):
        return x.holds
    return not x.holds if theory.excludes((x.poly, x.op == "gt")) else None


def _propagated(theory: Theory, truths: dict[Hashable, bool], goals: list[Goal]) -> list[Goal] | None:
    """Assert all that needs no cases. The disjunctions that are left, or None on a contradiction."""
    waiting, left = list(goals), list[Goal]()
    while True:
        while waiting:
            x = waiting.pop(0)
            if x.op == "and":
                waiting += x.parts
            elif x.op == "or":
                left.append(x)
            elif x.op == "atom":
                if truths.setdefault(x.atom, x.holds) != x.holds:
                    return None
            elif x.op == "eq":
                (theory.add_equation if x.holds else theory.nonzero.append)(x.poly)
            elif x.holds:
                theory.add_bound(x.poly, strict=x.op == "gt")
            else:  # a complex number may fail an inequality without meeting the opposite one
                imaginary = difference(x.poly, theory.algebra.mirrored("conj", x.poly))
                opposite = Goal("ge" if x.op == "gt" else "gt", poly=difference({}, x.poly))
                is_complex = Goal("eq", poly=imaginary, holds=False)
                waiting.append(Goal("or", [is_complex, opposite]) if imaginary else opposite)
        theory.identify()
        if theory.is_contradictory():
            return None
        undecided = []
        for x in left:
            values = [(part, _value(theory, truths, part)) for part in x.parts]
            parts = [part for part, value in values if value is not False]
            if not parts:
                return None
            if len(parts) == 1:
                waiting.append(parts[0])
            elif not any(value for _, value in values):
                undecided.append(Goal("or", parts))
        left = undecided
        if not waiting:
            return left
