"""A block diagram as branches between its signals, with their paths and loops."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from ..._algebra import linear
from ..._algebra.functions import derivative, substitute
from ..._algebra.matrix import Matrix, eye
from ..._algebra.scalar import ONE, ZERO, Scalar, symbol
from ..._base.terms import Term, add, literal, mul, ref, sym, term
from ..._kernel.notation import entry
from ..._kernel.posed import defined
from ..._kernel.record import Level
from ..._kernel.values import names
from ..._syntax.wiring import branches, wiring
from ..derivation import Derivation, Unanswerable


@dataclass(frozen=True)
class Branch:
    source: str
    target: str
    sign: int
    gains: tuple[Term, ...]


Route = tuple[Branch, ...]


@dataclass(frozen=True)
class Transfer:
    """What a method has found from one input to one output."""

    source: str
    target: str
    in_names: Scalar  # of the blocks
    rule: Term | None = None  # Mason's formula
    short: Term | None = None  # with a long determinant left by its name


def passed(route: Route) -> set[str]:
    """The signals that a path or a loop touches."""
    return {branch.target for branch in route}


def gain_of(route: Route) -> Term:
    """The product of its blocks, with the signs gathered in front."""
    gains = [x for branch in route for x in branch.gains]
    negatives = sum(branch.sign < 0 for branch in route) + sum(x.op == "neg" for x in gains)
    product = mul(*(y for x in gains if (y := x.args[0] if x.op == "neg" else x) != term(1)))
    return -product if negatives % 2 else product


class SignalFlow:
    """Each block and each signal is a hidden step. So a line in their names is checked with their values."""

    def __init__(self, d: Derivation) -> None:
        self.d, question = d, d.question
        self.signals, self.blocks = defined(question, "signals"), defined(question, "blocks")
        self.inputs, self.outputs = (names(d[ref(name)]) for name in ("inputs", "outputs"))
        every = (*self.signals, *self.inputs)
        sides = dict(zip(self.signals, d[ref("signals")].column(1)))
        # The gain from each signal to another, in the names of the blocks.
        self.gains = {x: {y: g for y in every if (g := derivative(sides[x], y))} for x in self.signals}
        if typed := question.typed.get("signals"):
            self.sides = {x.args[0].data: x.args[1] for x in typed.args}
            wires = {x: branches(wiring(side, set(every))) for x, side in self.sides.items()}
            self.branches = [Branch(y, x, sign, gains) for x in wires for y, sign, gains in wires[x]]
        else:
            self.sides = {x: add(*(literal(g) * sym(y) for y, g in self.gains[x].items())) for x in sides}
            self.branches = [Branch(y, x, 1, (literal(g),)) for x in sides for y, g in self.gains[x].items()]
        self.steps = {
            name: d.let(
                sym(name),
                entry(ref("blocks"), i, 1),
                name=f"block_{name}",
                level=Level.HIDDEN,
                spellings=name,
            )
            for i, name in enumerate(self.blocks)
        }
        self.worked: set[Term] = set()  # the sums whose values have been shown
        self.values = {name: d[step] for name, step in self.steps.items()}
        is_dynamic = question.variable in d[ref("signals")].symbols
        # Plain numbers among transfer functions are put in at the start.
        self.is_filled = is_dynamic and bool(self.blocks) and not any(x.symbols for x in self.values.values())
        self.in_letters = not is_dynamic or (bool(self.blocks) and not self.is_filled)
        if self.is_filled:
            rows = {x: {y: self.put_in(g) for y, g in row.items()} for x, row in self.gains.items()}
            self.gains = {x: {y: g for y, g in row.items() if g} for x, row in rows.items()}
            self.branches = [replace(x, gains=tuple(map(self.filled, x.gains))) for x in self.branches]
        self.determinant = self._solve()

    def filled(self, x: Term) -> Term:
        """A formula with the values of the blocks in the place of their names."""

        def value(y: Term) -> Term | None:
            if y.op == "value":
                return literal(self.put_in(y.data))
            return literal(self.values[y.data]) if y.op == "sym" and y.data in self.values else None

        return x.rewrite(value)

    def _solve(self) -> Scalar:
        """Records each signal in terms of the inputs, and returns the determinant of the equations."""

        def gains_from(sources: Sequence[str]) -> Matrix:
            rows = ([self.gains[x].get(y, ZERO) for y in sources] for x in self.signals)
            return Matrix(rows).map(self.put_in)

        left = eye(len(self.signals)) - gains_from(self.signals)
        determinant = linear.determinant(left)
        if not determinant:
            raise Unanswerable(
                "signals", "these equations do not fix the signals: the gain round a loop is exactly 1"
            )
        inputs = Matrix([symbol(x)] for x in self.inputs)
        solved = linear.inverse(left) @ gains_from(self.inputs) @ inputs
        for name, value in zip((*self.signals, *self.inputs), (*solved, *inputs)):
            # With several inputs, a writer may have set some of them to zero without saying so.
            spellings = self.spellings(name) if len(self.inputs) == 1 else []
            self.steps[name] = self.d.let(
                None,
                literal(value),
                name=f"signal_{name}",
                level=Level.HIDDEN,
                written=sym(name),
                spellings=" ".join(spellings),
            )
        return determinant

    def spellings(self, signal: str) -> list[str]:
        """Its transform is often written with a capital."""
        other = signal.capitalize() if signal.islower() else signal.lower()
        return [signal] if other in self.d.question.symbols | {"s", "z"} else [signal, other]

    def put_in(self, x: Scalar) -> Scalar:
        return substitute(x, self.values) if self.values else x

    def named(self, x: Term) -> Term:
        """A formula with steps in the place of the names of blocks and signals."""

        def step(y: Term) -> Term | None:
            if y.op == "value" and y.data.symbols & self.steps.keys():
                return self.written(y.data)
            return self.steps.get(y.data) if y.op == "sym" else None

        return x.rewrite(step)

    def written(self, x: Scalar) -> Term:
        """A gain as a course writes it: in letters the shortest products come first, as in 1 + GH."""
        if not self.in_letters or not x.symbols - {self.d.s.data}:
            return literal(x)
        above, below = self.sides_of(x)
        if below == term(1):
            return above
        return -(above.args[0] / below) if above.op == "neg" else above / below

    def sides_of(self, x: Scalar) -> tuple[Term, Term]:
        """Its numerator and denominator in letters, each in factors."""
        letters = frozenset(self.blocks) if self.d.s.data in x.symbols else x.symbols
        rest, factors = x.factors()
        above, below = list[Term](), list[Term]()
        uneven: dict[int, Scalar] = {}  # the sums above the line that hold fractions once they start with 1
        for factor, power in sorted(factors, key=lambda pair: (pair[0].size, sorted(pair[0].symbols))):
            if factor.symbols & letters:
                first, written = self._polynomial(factor, letters)
                if power == 1 and abs((factor / first).content()) < 1:
                    uneven[len(above)] = factor / first
                (above if power > 0 else below).append(written ** abs(power))
                rest *= first**power
            else:
                rest *= factor**power
        is_negative, size = _sign_and_size(rest)
        if len(uneven) == 1 and not size.symbols:  # the number is no common factor, so it goes back in
            ((place, p),) = uneven.items()
            above[place], size = self._polynomial(p, letters, size)[1], ONE
        if size.denominator.symbols:
            size, below = size.numerator, [literal(size.denominator), *below]
        product = mul(*([] if size == 1 else [literal(size)]), *above)
        return -product if is_negative else product, mul(*below)

    def _polynomial(self, p: Scalar, letters: frozenset[str], scale: Scalar = ONE) -> tuple[Scalar, Term]:
        """The number or sign that is taken out so that it starts with 1, and what is left, times `scale`."""
        pairs = p.collect(lambda atom: atom.key in letters)
        terms = [(sorted((atom.key, power) for atom, power in m.items()), c) for m, c in pairs]
        terms.sort(key=lambda pair: (sum(power for _, power in pair[0]), pair[0]))
        first = terms[0][1]
        if first.symbols:
            first = -ONE if _sign_and_size(first)[0] else ONE
        products = []
        for powers, c in terms:
            factors = [self.steps.get(name, sym(name)) ** power for name, power in powers]
            is_negative, size = _sign_and_size(scale * c / first)
            product = mul(*([] if size == 1 else [literal(size)]), *factors)
            products.append(-product if is_negative else product)
        return first, add(*products)

    def expanded(self, x: Scalar) -> Term:
        """A determinant, which a course leaves multiplied out."""
        if x.denominator != 1 or not x.symbols:
            return self.written(x)
        first, written = self._polynomial(x, x.symbols - {self.d.s.data})
        return written if first == 1 else self.written(x)

    def routes(self, start: str, end: str, barred: Sequence[str] = ()) -> Iterator[Route]:
        """The ways from one signal to another that pass no signal twice."""
        for branch in (x for x in self.branches if x.source == start and x.target not in barred):
            if branch.target == end:
                yield (branch,)
            elif branch.target != start:
                yield from ((branch, *rest) for rest in self.routes(branch.target, end, (*barred, start)))

    def loops(self) -> Iterator[Route]:
        """Each starts at the first of its signals."""
        for i, name in enumerate(self.signals):
            for branch in (x for x in self.branches if x.source == name and x.target in self.signals[i:]):
                if branch.target == name:
                    yield (branch,)
                else:
                    yield from ((branch, *x) for x in self.routes(branch.target, name, self.signals[:i]))


def _sign_and_size(x: Scalar) -> tuple[bool, Scalar]:
    """Whether all the terms of its numerator are negative, and it without that sign."""
    is_negative = all(c < 0 for c, _ in x.numerator.terms())
    return is_negative, -x if is_negative else x


def signed(gain: Term) -> Term:
    """With the sign of a negative value in front."""
    return -literal(-gain.data) if gain.op == "value" and gain.data and _sign_and_size(gain.data)[0] else gain


def times(gain: Term, signal: Term) -> Term:
    """A term of an equation."""
    gain = signed(gain)
    if gain.op == "neg":
        return -times(gain.args[0], signal)
    return signal if gain in (term(1), literal(ONE)) else gain * signal
