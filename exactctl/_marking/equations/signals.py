"""Equations between signals, as they were written and under the Laplace transform, and what follows."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import accumulate

from ..._algebra.atoms import Atom
from ..._algebra.functions import derivative, equal, substitute
from ..._algebra.scalar import ZERO, Scalar, from_monomial, symbol, total
from ..._algebra.signs import solved_for
from ..._base.errors import MathError
from ..sheet import Sheet
from ..symbols import FREE, is_usual_signal, rate_of, undotted

_MOST_EQUATIONS = 16  # that are remembered
_MOST_TERMS = 60  # of one that is worked with
_IN_S = ("(s)", "(S)")
_OUTPUTS, _INPUTS = ("y", "c", "x", "theta"), ("u", "r", "f")


@dataclass
class _Equation:
    gap: Scalar  # it is zero
    signals: frozenset[str]
    line: int


def is_signal(sheet: Sheet, name: str) -> bool:
    """Whether a name stands for a function of time or for its transform, rather than for a constant."""
    if "(" in name or name in sheet.signals:
        return "(" not in name or name.endswith(_IN_S)
    if is_transform(sheet, name):
        return True
    return name not in FREE and bool(undotted(name)[1] or is_usual_signal(name))


def is_transform(sheet: Sheet, name: str) -> bool:
    is_capital_of_a_signal = name[0].isupper() and "s" in sheet.signals.get(name, ())
    if re.fullmatch(r"X\d", name) and "s" in sheet.signals.get("X", ()):  # an entry of X(s)
        return True
    return is_capital_of_a_signal or name.endswith(_IN_S) or sheet.signals.get(name) == {"s"}


def transform_of(name: str) -> tuple[str, int]:
    """One name for y, Y(s) and the rates of y, with the power of s that multiplies it."""
    base, order = undotted(name.partition("(")[0])
    return f"~{base.lower()}", order


def rate(x: Scalar) -> Scalar:
    """The derivative by time, where each name is a signal."""
    through_signals = total(derivative(x, name) * symbol(rate_of(name)) for name in x.symbols - {"t"})
    return through_signals + derivative(x, "t")


class SignalEquations:
    def __init__(self, sheet: Sheet) -> None:
        self.sheet = sheet
        self.fresh: set[str] = set()  # the names whose values are in question
        self.written: list[_Equation] = []
        self.transformed: list[_Equation] = []

    def add(self, gaps: list[Scalar]) -> None:
        for equation in self.equations(gaps):
            self.written += [*self.differentiated(equation), equation]
            self.transformed += filter(None, [self.laplace(equation)])
        del self.written[:-_MOST_EQUATIONS], self.transformed[:-_MOST_EQUATIONS]

    def imply(self, gaps: list[Scalar]) -> bool:
        equations = self.equations(gaps)
        if not equations or len(equations) < sum(map(bool, gaps)):
            return False
        return all(map(self.holds, equations)) or self.holds_in_phase_variables(equations)

    def phase_variables(self) -> list[_Equation]:
        """x1 = y, x2 = y' and so on, for the latest differential equation of a higher order."""
        for equation in reversed(self.written):
            base, order = max(map(undotted, sorted(equation.signals)), key=lambda x: x[1], default=("", 0))
            if order > 1 and not base[-1].isdigit():
                rates = list(accumulate(range(order - 1), lambda x, _: rate_of(x), initial=base))
                own = self.equations([symbol(f"x{i + 1}") - symbol(x) for i, x in enumerate(rates)])
                return [x for equation in own for x in (*self.differentiated(equation), equation)]
        return []

    def holds_in_phase_variables(self, claims: list[_Equation]) -> bool:
        """State equations often leave their states unsaid. Some claim must say more than what those are."""
        is_of_states = any(re.fullmatch(r"xdot\d", x) for claim in claims for x in claim.signals)
        phases = self.phase_variables() if is_of_states else []
        beyond = [x for x in claims if not self.follows(x, phases)] if phases else []
        return bool(beyond) and all(self.follows(x, self.written + phases) for x in beyond)

    def holds(self, equation: _Equation) -> bool:
        if self.follows(equation, self.written):
            return True
        transformed = self.laplace(equation)
        return transformed is not None and self.follows(transformed, self.transformed)

    def equations(self, gaps: list[Scalar]) -> list[_Equation]:
        numerators = (gap.numerator for gap in gaps)
        return [
            _Equation(x, frozenset(name for name in x.symbols if self.is_signal(name)), self.sheet.line)
            for x in numerators
            if x.symbols - FREE and x.size <= _MOST_TERMS
        ]

    def is_signal(self, name: str) -> bool:
        return name not in ("s", "t") and is_signal(self.sheet, name)

    def differentiated(self, equation: _Equation) -> list[_Equation]:
        """x2 = θ' says that x2' = θ'' as well."""
        gap, signals = equation.gap, equation.signals
        is_renaming = len(signals) == gap.size == 2 and gap.symbols == signals
        if not is_renaming or any(is_transform(self.sheet, x) for x in signals):
            return []
        return self.equations([rate(gap)])

    def laplace(self, equation: _Equation) -> _Equation | None:
        """From rest. One in time has a transform only if it is linear, with constant coefficients."""
        gap, signals = equation.gap, equation.signals
        if not signals or "t" in gap.symbols or any("(" in x for x in gap.symbols - signals):
            return None
        names = {x: transform_of(x) for x in signals}
        if len(set(names.values())) < len(names):
            return None
        if not all(is_transform(self.sheet, x) for x in signals):
            is_linear = all(derivative(gap, x).symbols.isdisjoint(signals) for x in signals)
            if not is_linear or substitute(gap, dict.fromkeys(signals, ZERO)):
                return None
        values = {x: symbol(name) * symbol("s") ** order for x, (name, order) in names.items()}
        if any(x.endswith("(S)") for x in signals):
            values["S"] = symbol("s")
        return _Equation(
            substitute(gap, values), frozenset(name for name, _ in names.values()), equation.line
        )

    def follows(self, claim: _Equation, known: list[_Equation]) -> bool:
        if not claim.gap.symbols - FREE or not claim.signals <= {x for y in known for x in y.signals}:
            return False
        for solved in self.solutions(known, claim.signals or claim.gap.symbols - FREE):
            is_at_rest = claim.signals and not any(solved.get(x, symbol(x)) for x in claim.signals)
            if not is_at_rest and equal(substitute(claim.gap, solved), ZERO):
                terms = (from_monomial(monomial) for _, monomial in claim.gap.terms())
                return claim.gap.size == 1 or any(substitute(x, solved) for x in terms)  # else all is zero
        return False

    def solutions(
        self, known: list[_Equation], wanted: frozenset[str], kept: Collection[str] = ()
    ) -> Iterator[dict[str, Scalar]]:
        """Eliminates all but the `kept` names by more and more equations, the latest first.

        One that contradicts the later ones, or with them leaves a signal only zero, is of another model.
        """
        solved: dict[str, Scalar] = {}
        signals = {x for equation in known for x in equation.signals}
        for equation in reversed(_linked(known, wanted)):
            try:
                gap = substitute(self.with_data(equation), solved).numerator
                unknowns = signals - {*kept} if equation.signals else gap.symbols - FREE
                lines = (
                    [x for x in solved_for(gap) if x[0].name in unknowns] if gap.size <= _MOST_TERMS else []
                )
                if not lines:
                    continue
                atom, value, _ = min(lines, key=partial(_preference, inputs_last=bool(kept)))
                if not value and (equation.gap.size > 1 or len(gap.symbols) > 1):
                    continue
                further = {name: substitute(x, {atom.name: value}) for name, x in solved.items()}
            except MathError:
                continue
            if any(x.size > _MOST_TERMS or x.denominator.size > _MOST_TERMS for x in further.values()):
                return
            solved = further | {atom.name: value}
            yield solved

    def with_data(self, equation: _Equation) -> Scalar:
        """With the values that its constants have had since."""
        values = {x: self.sheet.value_of(x) for x in equation.gap.symbols - equation.signals - self.fresh}
        return substitute(equation.gap, {name: x for name, x in values.items() if isinstance(x, Scalar)})

    def in_states(self, names: list[str], states: list[str]) -> list[Scalar] | None:
        """These signals as functions of the states and the inputs."""
        is_unsaid = states[:1] == ["x1"] and not any("x1" in x.signals for x in self.written)
        known = self.written + self.phase_variables() if is_unsaid else self.written
        for solved in self.solutions(known, frozenset(names), states):
            rows = [solved.get(x, symbol(x)) for x in names]
            others = {x for row in rows for x in row.symbols} - {*states}
            if not any(x in names or undotted(x)[1] for x in others):
                return rows
        return None

    def latest_output(self) -> Scalar | None:
        """The transfer function to y, if the latest equation is on this line and is the one that gives y."""
        latest = self.transformed[-1] if self.transformed else None
        if not latest or latest.line != self.sheet.line or "~y" not in latest.signals:
            return None
        known = [x for x in self.transformed if "~y" not in x.signals]
        return next(self.ratios([*known, latest], ("y",)), None)

    def transfer_functions(self) -> Iterator[Scalar]:
        """Those that the equations above this line fix."""
        return self.ratios([x for x in self.transformed if x.line != self.sheet.line], _OUTPUTS)

    def ratios(self, known: list[_Equation], outputs: tuple[str, ...]) -> Iterator[Scalar]:
        """Of an output to an input."""
        for solved in self.solutions(known, frozenset(f"~{x}" for x in _INPUTS)):
            for u in filter(None, (substitute(symbol(f"~{x}"), solved) for x in _INPUTS)):
                ratios = (substitute(symbol(f"~{y}"), solved) / u for y in outputs)
                yield from (x for x in ratios if "s" in x.symbols and "~" not in "".join(x.symbols))


def _preference(line: tuple[Atom, Scalar, Scalar], *, inputs_last: bool) -> tuple:
    """Which unknown to solve for: one with a plain slope."""
    atom, _, slope = line
    is_input = atom.name[0] in "urfvFTVe" and not undotted(atom.name)[1]
    return inputs_last and is_input, len(slope.symbols), slope.size, atom.name


def _linked(known: list[_Equation], wanted: frozenset[str]) -> list[_Equation]:
    """Those that share an unknown with the wanted ones, directly or through others."""
    unknowns = [x.signals or x.gap.symbols - FREE for x in known]
    while (wider := wanted.union(*(x for x in unknowns if x & wanted))) != wanted:
        wanted = wider
    return [x for x in known if x.gap.symbols & wanted]
