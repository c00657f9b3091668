"""A solved part as an answer key: what its steps are called, and whether another value would do."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from .._algebra.functions import substitute
from .._algebra.matrix import Matrix, eye
from .._algebra.rates import rate
from .._algebra.scalar import Scalar, symbol
from .._algebra.truth import TRUE, Truth, generic, holds_at, witness
from .._base.errors import MathError, Rejected
from .._base.terms import Term, call, ref
from .._catalog import TASKS
from .._kernel.check import holds, meets_goal
from .._kernel.evaluate import Evaluator
from .._kernel.goals import Setting, goal_of
from .._kernel.goals.ellipsoids import free_motion
from .._kernel.goals.motion import is_delayed
from .._kernel.posed import defined, option_of
from .._kernel.record import Part, Step
from .._kernel.values import Value, matrix, names, same, symbols_in
from .symbols import FREE, normalized

# The usual spellings of what the solutions print. Those in _LOOSELY are as often used for other things.
_SPELLINGS = {
    "Wc": "Co Mc Pc Qc Cm Ctrb Ccal Wr",
    "Wo": "Ob Mo Po Qo Om Obsv Ocal",
    "Phi": "Phit",
    "closedloop": "Acl",
    "eigenvalues": "eigs",
    **{f"{M}bar": f"{M}d {M}tilde {M}hat {M}new {M}z" for M in "ABCD"},
}
_LOOSELY = {
    "Wc": "W",
    "Wo": "W O",
    "W": "Wc Wo",
    "chi": "p chiA Delta",
    "p": "pd chid alpha",
    "m": "mu",
    **{f"{M}bar": f"{M}c {M}o {M}m" for M in "ABC"},
}
_SETS = ("roots", "distinct_roots", "real_roots", "eig")


def head_name(symbol: Term) -> str:
    """What the resolver calls a symbol such as G(0) or ∂f/∂x; for any other, nothing."""
    if not symbol.args or any(x.op not in ("sym", "num") for x in symbol.args):
        return ""
    words = [normalized(x.data) for x in symbol.args]
    if symbol.op == "partial":
        return f"D{words[0]}By{words[1]}"
    if symbol.op == "apply" and (len(words) > 1 or symbol.args[0].op == "num"):
        return f"{normalized(symbol.data)}({','.join(words)})"
    return ""


@dataclass(frozen=True)
class Meaning:
    """A step that a name may stand for. A `firm` name can stand for nothing else."""

    step: Step
    firm: bool
    variable: str = ""  # of a function, such as p(s)


@dataclass(frozen=True)
class Shift:
    """The sequence `late` is the sequence `early`, some steps later. Both are names of steps."""

    late: str
    early: str
    formula: Scalar  # of the late one, from its start on


class Key:
    def __init__(self, part: Part, notation: Mapping[str, str] | None = None) -> None:
        assert part.question
        self.part, self.question = part, part.question
        self.notation = notation or {}
        self.steps = {step.name: step for step in part.steps if step.name}
        origin = self.question.origin.question if self.question.origin else None
        self.givens = {k: v for k, v in origin.givens.items() if k == "G"} if origin else {}
        self.givens |= self.question.givens
        self.values = self.givens | part.values()
        self.moving = {
            x for asked in (self.question, origin) if asked for x in names(asked.givens.get("states", ()))
        }
        for step in _steps_for_inverted_letters(part):
            self.steps[step.name], self.values[step.name] = step, step.value
        symbols = frozenset[str]().union(*map(symbols_in, self.question.givens.values()))
        self.parameters = symbols.union(TASKS[self.question.task].positive) - {"s", self.question.variable}
        self.blocks = defined(self.question, "blocks")  # of a diagram, whose names keep that meaning
        self.parameters -= {*self.blocks, *defined(self.question, "signals"), *self.rates}
        letters = {name for line in self.question.lines for name in line.letters}
        self.unknowns = {normalized(x) for x in letters & part.answers.keys()}  # until the writer finds them
        if self.question.lines:
            self.parameters = (self.parameters | letters) - FREE - part.answers.keys()
        self.answers = set(part.answers.values())
        self.sources: dict[str, set[str]] = {}  # all the steps that each one rests on
        for step in self.steps.values():
            used = set().union(*(claim.names("ref") for claim in step.all_claims())) - {step.name}
            self.sources[step.name] = used.union(*(self.sources.get(name, ()) for name in used))
        self.step_names: dict[int, list[Any]] = {}  # as the reports word them, by the identity of the step

    @cached_property
    def by_value(self) -> dict[Value, list[Step]]:
        found: dict[Value, list[Step]] = {}
        for step in self.steps.values():
            found.setdefault(lookup_form(step.value), []).append(step)
        return found

    @cached_property
    def meanings(self) -> dict[str, list[Meaning]]:
        """By each name that a writer may use, the steps that it may stand for, the likeliest first."""
        found: dict[str, list[Meaning]] = {}

        def add(name: str, step: Step, firm: bool) -> None:
            spellings = [(name, firm), *((x, True) for x in _SPELLINGS.get(name, "").split())]
            if name in self.notation:
                spellings.append((normalized(self.notation[name]), firm))
            spellings += [(x, False) for x in _LOOSELY.get(name, "").split()]
            for spelling, sure in spellings:
                is_given = spelling in self.question.givens and isinstance(self.values[spelling], Matrix)
                is_given &= spelling not in self.question.ask
                if not is_given or (spelling == "G" and same(self.values["G"], step.value)):
                    found.setdefault(spelling, []).append(Meaning(step, sure, _variable_of(step)))

        for name, source in self.part.answers.items():
            if name not in self.blocks:
                add(normalized(name), self.steps[source], True)
        for step in reversed(self.steps.values()):
            for spelling in filter(None, (*step.spellings.split(), head_name(step.symbol or ref("")))):
                add(normalized(spelling), step, True)
            if name := _printed_name(step):
                own = (
                    step.name in self.answers
                    and (name in self.part.answers or len(name) > 1)
                    and name != "lambda"
                )
                numbered = isinstance(step.value, Scalar) and name[-1].isdigit()
                add(name, step, own or numbered or name in ("Wc", "Wo", "Phi") or name.startswith("chi"))
        return found

    @cached_property
    def rates(self) -> dict[str, Scalar]:
        """Where V is differentiated along the motion: what the equations give for the rate of each state."""
        if self.question.task != "lyapunov-function" or self.question.discrete:
            return {}
        f = Evaluator(self.givens)(free_motion(self.question))
        return {normalized(rate(x)): y for x, y in zip(names(self.givens["states"]), f)}

    def ratio(self, x: Term) -> str:
        """The name of the step that a ratio of two signals stands for, as Y(s)/R(s) does; or nothing."""
        if x.op != "div" or any(y.op not in ("sym", "apply") for y in x.args):
            return ""
        name = "/".join(normalized(y.data) for y in x.args)
        return name if name in self.meanings else ""

    @property
    def functions(self) -> dict[str, str]:
        """The givens that are functions, each with its variable."""
        kinds = {name: getattr(option_of(self.question, name), "kind", "transfer") for name in self.givens}
        letters = dict.fromkeys(("transfer", "transform"), self.question.variable)
        letters["signal"] = self.question.time
        return {name: letters[kind] for name, kind in kinds.items() if kind in letters}

    @cached_property
    def shift(self) -> Shift | None:
        """The delay of whole samples that the solution takes out and puts back, if there is one."""
        step = next((step for step in self.part.steps if step.key == "delay-shift"), None)
        if not step:
            return None
        (late,), (early,) = (side.names("ref") for side in step.claims[0].args)
        k = self.question.time
        return Shift(late, early, substitute(self.values[early], {k: symbol(k) - step.about["steps"]}))

    @property
    def unit_steps(self) -> set[str]:
        """The names of the unit step, as in H(t - 1), where the question is about transforms or delays."""
        task = self.question.task
        has_delay = self.shift or (task == "response" and is_delayed(self.question))
        if has_delay or task in ("laplace", "inverse-laplace"):
            return {"H", "u", "us", "step", "theta"} - self.parameters - self.givens.keys()
        return set()

    @property
    def is_recursion(self) -> bool:
        """Whether the solution works out one letter again and again."""
        return self.question.discrete and (
            not {"horizon", "steps"}.isdisjoint(self.givens)
            or self.question.task in ("kalman-filter", "run-observer")
        )

    @property
    def is_about_spectrum(self) -> bool:
        """Whether a λ can only be an eigenvalue of A, or one of the solution's lists of roots."""
        is_of_modes = self.question.task in ("controllability", "observability")
        return is_of_modes or any(map(self.is_set, self.values))

    def formulas(self, name: str) -> list[Term]:
        """The ways in which a step follows from others: as it is written, and as it is worked."""
        step = self.steps[name]
        found = [step.formula] if step.formula else []
        if step.symbol and step.symbol.op in ("pow", "exp", "inv", "mul") and step.symbol.names("ref"):
            found.insert(0, step.symbol)
        return found

    def is_set(self, name: str) -> bool:
        """Whether the step is a list of roots, whose order does not matter."""
        formula = self.steps[name].formula if name in self.steps else None
        if self.question.lines and isinstance(self.values.get(name), tuple):
            return True
        return name == "poles" or (formula is not None and formula.op in _SETS)

    def is_chosen(self, name: str) -> bool:
        """Whether another valid solution may have another value here."""
        return any(self.steps[x].formula is None for x in (name, *self.sources[name]) if x in self.steps)

    @property
    def free_answers(self) -> set[str | None]:
        """The steps of the answers that the goal leaves a choice in."""
        bases = (line.names[0] for line in self.question.lines if line.is_basis)
        return {self.part.answers.get(x) for x in (*TASKS[self.question.task].not_unique, *bases)}

    def is_unique(self, name: str) -> bool:
        """Whether every valid solution has the key's value for this step."""
        free = self.free_answers
        return not self.is_chosen(name) or (name in self.answers and name not in free)

    @property
    def other_solutions(self) -> list[Matrix]:
        """The roots of a scalar equation that are not its answer."""
        roots = self.values.get(self.part.answers.get("roots", ""), ())
        solutions = [Matrix([[root]]) for root in roots]
        return [M for M in solutions if M not in self.part.answer_values().values()]

    def solves_without_stabilizing(self, name: str, value: Value) -> bool:
        """Whether a P meets the equations of its goal, so that only the condition on it fails."""
        if name != self.part.answers.get("P"):
            return False
        try:
            evaluate = Evaluator(self.values | {name: matrix(value)})
            goal = goal_of(self.question.task, self.part.status)
            claims = list(goal(Setting(self.question, self.part.answers, evaluate))) if goal else []
            conditions = [claim for claim in claims if claim.op == "provided"]
            stabilizes = any(node.op in ("stable", "ge") for claim in conditions for node in claim.walk())
            return stabilizes and all(evaluate(claim) == TRUE for claim in claims if claim not in conditions)
        except (MathError, Rejected):
            return False

    def replayed(self, values: dict[str, Value], name: str, value: Value) -> dict[str, Value]:
        """The values of all steps, with one replaced and those that follow from it worked out again."""
        values = values | {name: value}
        evaluate = Evaluator(values)
        for step in self.steps.values():
            if name in self.sources[step.name] and step.formula:
                try:
                    values[step.name] = evaluate(step.formula)
                except MathError:
                    continue  # it keeps a value that no longer fits, which the claims or the goal will show
        return values

    def accepts(self, values: dict[str, Value], step: Step, value: Value) -> dict[str, Value] | None:
        """The steps' values under another choice for this one, if that choice is valid too."""
        if isinstance(step.value, Matrix) and not (
            isinstance(value, Matrix) and value.shape == step.value.shape
        ):
            return None
        if not self.is_chosen(step.name) or isinstance(step.value, Truth):
            return None
        if symbols_in(value) - self.parameters - symbols_in(step.value):
            return None
        try:
            changed = self.replayed(values, step.name, value)
            if step.name in self.answers:
                where = meets_goal(self.question, self.part.status, self.part.answers, Evaluator(changed))
                return changed if self._holds_in_general(where) else None
            claims = step.claims if step.formula is None else ()
            valid = claims and all(
                self._holds_in_general(holds(claim, Evaluator(changed), "")) for claim in claims
            )
            return changed if valid else None
        except (MathError, Rejected):
            return None

    def accepts_together(self, written: dict[str, Value]) -> dict[str, Value] | None:
        """The steps' values under other choices for several answers, which may be valid only as a whole."""
        free = self.free_answers
        try:
            own = {
                name: matrix(value)
                for name, value in written.items()
                if name in free and not symbols_in(value) - self.parameters
            }
            values = self.values
            for name in (name for name in self.steps if name in own):
                values = self.replayed(values, name, own[name]) | own
            where = meets_goal(self.question, self.part.status, self.part.answers, Evaluator(values))
        except (MathError, Rejected):
            return None
        return values if values != self.values and self._holds_in_general(where) else None

    def _holds_in_general(self, where: Truth) -> bool:
        """Whether a condition holds always, or at a point that meets the part's own conditions."""
        point = witness(self.part.conditions)
        return where == TRUE or (point is not None and bool(holds_at(where, point)))

    def steps_with(self, term: Term, value: Value, evaluate: Evaluator) -> list[Step]:
        """The steps that an expression comes to. A plain value counts only under the step's own operator."""
        form = lookup_form(value)
        found, spelled = self.by_value.get(form, []), []
        if term.names("ref"):
            spelled = [step for step in found if self._spelling(term) == self._spelling(ref(step.name))]
        if spelled or not found or not self._is_plain(form):
            return spelled or found
        operand = evaluate(term.args[0]) if term.op in ("det", "bars", "rank") else None
        return [
            step
            for step in found
            if step.formula
            and step.formula.op == term.op.replace("bars", "det")
            and (term.op == "mul" or (operand is not None and evaluate(step.formula.args[0]) == operand))
        ]

    def _spelling(self, x: Term | None) -> object:
        """An expression as the solution would print it, to tell steps of equal value apart."""
        if x is None:
            return None
        if x.op == "ref":
            step = self.steps.get(x.data)
            return self._spelling(step.symbol or step.formula) if step else ("sym", x.data, ())
        if x.op == "pow" and x.args[1] == -Term("num", data="1"):
            x = call("inv", x.args[0])
        if x.op == "paren":
            return self._spelling(x.args[0])
        return x.op, None if x.args else x.data, tuple(map(self._spelling, x.args))

    def _is_plain(self, value: Value) -> bool:
        """Whether a value is met by chance, as a rational number, a zero or an identity is."""
        if isinstance(value, Matrix):
            return not any(value) or value == eye(value.rows) or value in self.question.givens.values()
        return not isinstance(value, tuple) and (not isinstance(value, Scalar) or value.q is not None)


def _steps_for_inverted_letters(part: Part) -> Iterator[Step]:
    """A step for T where the solution prints only T^-1, so that the letter has a meaning."""
    values = part.values()
    for step in part.steps:
        letter = step.symbol.args[0] if step.symbol and step.symbol.op == "inv" else None
        if letter and letter.op == "sym" and letter.data not in values:
            formula = call("inv", ref(step.name))
            yield Step(name=letter.data, value=Evaluator(values)(formula), formula=formula, symbol=letter)


def lookup_form(value: Value) -> Value:
    """The value as a dictionary key: generic, with a list sorted and a 1 by 1 matrix as its entry."""
    value = generic(value)
    if isinstance(value, tuple):
        return tuple(sorted(value, key=lambda x: x if isinstance(x, str) else x.key))
    return value[0, 0] if isinstance(value, Matrix) and value.shape == (1, 1) else value


def _variable_of(step: Step) -> str:
    """The s of a step that is printed as p(s); empty if it is no function."""
    symbol = step.symbol
    if symbol and symbol.op == "apply" and not head_name(symbol) and symbol.args[0].op == "sym":
        return str(symbol.args[0].data)
    return "t" if step.name == "Phi" else ""


def _printed_name(step: Step) -> str:
    symbol = step.symbol
    if step.name == "Phi":
        return "Phi"
    if symbol is None:
        return ""
    is_function = symbol.op == "apply" and symbol.args[0].op == "sym"
    return normalized(symbol.data) if symbol.op == "sym" or is_function else ""
