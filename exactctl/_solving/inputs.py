"""The inputs of one part, evaluated and made into its question."""

from __future__ import annotations

import re
from contextlib import suppress
from dataclasses import replace
from operator import attrgetter

from .._algebra.facts import NONNEGATIVE, POSITIVE, knowing
from .._algebra.functions import exp
from .._algebra.matrix import Matrix, zeros
from .._algebra.parametric import substituted
from .._algebra.scalar import ZERO, Scalar, symbol
from .._algebra.structure import has_structure
from .._algebra.truth import FALSE, Truth, all_of, compare, facts_of
from .._base.errors import Faults, MathError, Rejected, bad_input
from .._base.terms import Term, call, const, literal
from .._catalog import ALL_INPUTS, OTHER_MODELS, TIME, Input
from .._catalog.signature import DELAY
from .._kernel.check import defined_where
from .._kernel.posed import counts_steps, forbidden, varying
from .._kernel.record import Part, Question, Style
from .._kernel.typed import confirm_joined
from .._kernel.values import Value, same, scalars_in, symbols_in
from .._syntax.data import placed, read_term, refuse_split_product
from .._syntax.document import Node
from .._syntax.lexer import is_latex, long_scripts
from .._syntax.pasted import entry_by_entry
from .._syntax.problems import LISTS, PartSpec, ProblemSpec
from .answering import solve_question
from .equations import Equations
from .fractions import written_denominators
from .kinds import SIGNS, Fitting, Size
from .sampled import are_matrices_needed, is_sampled_in_numbers
from .scope import Unavailable
from .signals import delays_in, refuse_impulses, refuse_unknown_signals
from .sources import Sources
from .transfers import in_steady_state, without_dead_time, without_gain, written_out

MATRICES = {i.name: i for i in reversed(ALL_INPUTS) if i.kind == "matrix" or i.is_transformed}
BRACKETED = ("matrix", "diag", "typed_diag")  # inside these, every letter is a parameter
_MODEL = ("A", "B", "C", "D")
_AS_MATRICES = (
    "* and ** were taken as the product and the power of matrices, not entry by entry as NumPy takes them; "
    "write @ and ^ for the first, or .* and .^ for the second"
)
_CONSTANT_K = (
    "k was taken as a constant parameter; it counts the steps in the matrices of response and transition, "
    "and else only in B of controllability with a horizon, in B of steer with 'k_is: step', "
    "or in Qw and Rv of kalman-filter, where no other input holds it"
)
_ONE_DIGIT = "as in TeX, a script or a root without braces took one character; write ^{12} or _{max} for more"


class Inputs(Sources):
    def __init__(self, problem: ProblemSpec, spec: PartSpec, earlier: dict[str, Part | None]) -> None:
        super().__init__(problem, spec, earlier)
        self.asked = self.task  # for an origin, the task that it finds the model for
        self.found: dict[int, Value] = {}
        self.typed: dict[str, Term] = {}
        self.extra: dict[str, Value] = {}  # givens that come with another: denominators, states
        self.whole_G: Term | None = None  # as it was typed, with any dead time
        self.origin: Part | None = None
        self.warnings: list[str] = []
        self._equations: Equations | None = None

    def question(self, faults: Faults) -> Question:
        with knowing(facts_of(self.scope.assume), only=True):
            system = self._take_system()
            self._choose(faults)
            if "loop" in self.options and not self._stated("controller"):
                self._close_loop()
            givens = {}
            for option in self._wanted(faults):
                with faults:
                    givens[option.name] = self.value(option)
            faults.raise_any()
            givens |= {
                name: x for name, x in self.extra.items() if name != DELAY.name or self.task.takes_delay
            }
            if "D" in self.task.uses and {"B", "C"} <= givens.keys() and "D" not in givens:
                givens["D"] = zeros(givens["C"].rows, givens["B"].cols)
            self._same_model(givens)
            inherited = all_of(substituted(truth, self.scope.values) for truth in self.scope.inherited)
        if inherited == FALSE:
            raise Unavailable("an earlier answer that it needs does not hold for these values")
        question = Question(
            self.task.name, givens, self.options, self.scope.assume, self.scope.decimal, inherited, system
        )
        with knowing(facts_of(question.assume), only=True):  # a leading coefficient was divided by
            monic = [x for name, x in givens.items() if name.endswith("_denominator")]
            question.inherited = all_of([inherited, defined_where(question, monic)])
        question.sources, question.typed, question.warnings = self.sources, self.typed, self.warnings
        question.is_negated = self.is_negated
        question.is_undelayed = DELAY.name in self.extra and not self.task.takes_delay
        question.implied = frozenset(x for x in givens if x in self.taken and self.taken[x].text is not None)
        question.supplied = tuple(
            x for x in "ABCD" if x in givens and x in self.taken and not self._stated(x)
        )
        if question.supplied and self.origin and self.origin.round:  # not the very model that was derived
            question.system, question.supplied = self.origin.label, ()
        stated = {"method": "method" in self.options and self._stated("method"), "rubric": self.spec.rubric}
        question.fixed = frozenset(name for name, node in stated.items() if node)
        if self.task.realizes and self._other_form() == "G" and len(question.supplied) == 4:
            question.by_transfer = not are_matrices_needed(self.spec.label, self.problem)
        if self.task.name in ("expm", "power") and not question.fixed and has_structure(givens["A"]):
            question.options = self.options | {"structure": "used"}
        if counts_steps(question):
            question.options = self.options | {"k": "step"}
        question.origin = self.origin if question.supplied else None
        question.style, question.rounded = Style(**self.problem.style | self.spec.style), self.scope.rounded
        if self.task.rounds_samples and question.style.numbers == "auto" and is_sampled_in_numbers(question):
            question.style = replace(question.style, numbers="decimal")
        question.put_in = self.scope.put_in
        for name in givens:
            if clash := forbidden(question, name):
                raise bad_input(self.place_of(name), self._on_clash(name, *clash))
        if self.asked is self.task:  # an origin is the model of G without its delay
            self._confirm_dead_time(givens)
        self._warn_of_constant_k(question)
        with knowing((), only=True):
            assumed, implied = question.assume, self._implied_signs(question)
            question.assume = all_of([assumed, *implied])
            if implied:
                confirm_joined([assumed, *implied], question.assume)
        return question

    def _warn_of_constant_k(self, question: Question) -> None:
        """In a task that can take time-varying matrices, a writer may well have meant the step."""
        can_vary = any(i.varies and i.kind == "matrix" for i in self.task.inputs)
        if not self.discrete or not can_vary or varying(question) or "k" in self.scope.declared:
            return
        matrices = (name for name in question.givens if name in MATRICES and self._stated(name))
        if name := next((x for x in matrices if "k" in symbols_in(question.givens[x])), None):
            self.warnings.append(f"{self.place_of(name)}: in {name}: {_CONSTANT_K}")

    def _on_clash(self, name: str, letter: str, meaning: str) -> str:
        fault = f"{name} holds {letter}, which stands for {meaning}"
        if letter != "t":
            return f"{fault}; rename it"
        if self.discrete:
            return f"{fault}, but in discrete time that is counted by k; if it is a parameter, rename it"
        return f"{fault}, but {self.asked.name} needs a constant {name}; if it is a parameter, rename it"

    def _implied_signs(self, question: Question) -> list[Truth]:
        """A symbol for a horizon, a period, a delay or a limit is positive without saying."""
        found = [compare(symbol(name), POSITIVE) for name in self.task.positive]
        for name, option in (self.task.all_inputs | {DELAY.name: DELAY}).items():
            sign = POSITIVE if option.kind in ("horizon", "bounds") else SIGNS.get(option.sign)
            steps = option.kind == "horizon" and question.discrete
            for x in scalars_in(question.givens.get(name)):
                if sign and x.symbols:
                    found.append(compare(x - 1, NONNEGATIVE) if steps else compare(x, sign))
                if option.kind in ("signal", "transform"):
                    found += [compare(delay, POSITIVE) for delay in delays_in(x) if delay.symbols]
        return found

    def _take_origin(self) -> None:
        """Realize G or linearize the equations, as a part of its own that opens the solution."""
        if self.origin or not (form := self._other_form()) or not (node := self._stated(form)):
            return
        stated = {x.name: found for x in OTHER_MODELS if (found := self._stated(x.name))}
        task = "linearize" if form == "ode" and not self.equations.moves_inputs else "realize"
        stated |= {TIME.name: Node(node.place, self.options[TIME.name])}
        spec = PartSpec(self.spec.label, self.spec.place, task, stated, self.spec.values)
        inputs = Inputs(replace(self.problem, given={}), spec, self.earlier)
        inputs.asked = self.task
        inputs.scope.decimal |= bool(self.spec.system) and self.scope.decimal
        question = inputs.question(Faults())
        if DELAY.name in inputs.extra:
            self.extra[DELAY.name] = inputs.extra[DELAY.name]
        known = (
            x
            for part in self.earlier.values()
            if part and part.question
            for x in (part, part.question.origin if part.shows_origin else None)
        )
        origin = next((x for x in known if x and x.question and _alike(x.question, question)), None)
        origin = origin or solve_question(question, self.spec.label, {})
        if origin.status == "failed":
            raise Unavailable(f"{task} failed on its model: {origin.message}")
        if origin.status == "impossible":
            spot = next((step.about["spot"] for step in origin.steps if "spot" in step.about), "")
            which = f"entry ({spot})" if spot else "this transfer function"
            reason = f"{which} is improper" if task == "realize" else "this point is no equilibrium"
            raise bad_input(
                self.place_of("at" if "at" in stated else form), f"{reason}, so it has no state-space model"
            )
        model = origin.answer_values()
        if not model["A"].rows and not self.task.stateless:
            raise bad_input(node.place, "this system is a constant gain, which has no states")
        if origin.round:
            model = {x: self.scope.taken_from(origin, model[x]) for x in "ABCD" if x in model}
        self.origin = origin
        self.warnings += question.warnings
        self.scope.inherited.append(origin.conditions)
        self.scope.decimal |= question.decimal
        own = any(map(self._stated, "BC"))
        names = "ABC" if own else "ABCD"
        self.taken |= {x: Node(node.place, term=literal(model[x])) for x in names if x in model}

    @property
    def equations(self) -> Equations:
        if self._equations is None:
            self._equations = Equations(self._stated, self.scope, self.variable == "z")
        return self._equations

    def value(self, option: Input) -> Value:
        node = self.node(option.name)
        assert node
        if option.kind in LISTS.values():
            value = self.equations.value(option, node)
            self.typed |= self.equations.typed
            self.extra |= self.equations.variables
            return value
        if (word := (node.text or "").lower()) in option.words:
            return word
        if id(node) not in self.found:
            with placed(node, option.name):
                outer, self.open = self.open, [*self.open, *self._made_together_with(node)]
                try:
                    formula = self.term(node, option.kind == "matrix", signal=option.kind == "signal")
                    if option.is_transformed and formula.op == "matrix":
                        refuse_split_product(node)
                    if option.kind == "transform":
                        formula = written_out(formula, self.scope.evaluate, self.variable)
                    if option.is_transformed:
                        refuse_unknown_signals(formula, self.scope.declared)
                    else:
                        refuse_impulses(formula)
                    shown = formula
                    if option.kind == "transfer":
                        formula, shown = self._rational_part(option.name, formula)
                    value = self.scope.evaluate(formula)
                    self._warn_of_other_readings(option, node, value)
                    if option.kind == "transfer" and option.name != "G" and isinstance(value, Scalar):
                        channels = (self._size("m", option.name) or (1, ""))[0]  # it acts on each of them
                        formula = formula * call("eye", channels) if channels > 1 else formula
                        shown, value = formula, self.scope.evaluate(formula)
                finally:
                    self.open = outer
                shape = option.shape_under(self.options)
                fitting = Fitting(option, shape, lambda x: self._size(x, option.name), self.variable, node)
                self.found[id(node)] = fitted = getattr(fitting, option.kind)(value)
                if fitted is not value:
                    self.scope.confirm(formula, fitted, self.variable)
                if option.kind == "transfer":
                    below = written_denominators(formula, self.scope.unconfirmed, self.variable)
                    self.scope.confirm_denominators(formula, below, self.variable)
                    self.extra[f"{option.name}_denominator"] = below
                is_worked = option.kind in ("matrix", "scalar") and self._has_arithmetic(node, formula)
                if (option.kind == "transfer" or option.is_transformed or is_worked) and node.text:
                    self.typed[option.name] = self.scope.as_typed(shown)
        return self.found[id(node)]

    def _made_together_with(self, node: Node) -> list[Node]:
        """A part that remakes several matrices of the model makes each from the given ones."""
        replaced = (x for x in _MODEL if x in self.given or self._other_form())
        own = [self.spec.inputs[x] for x in replaced if x in self.spec.inputs]
        if len(own) < 2 or not any(x is node for x in own):
            return [node]
        return [x for x in own if x is node or self._is_made_of_the_model(x)]

    def _is_made_of_the_model(self, node: Node) -> bool:
        with suppress(MathError):  # its own reading tells the fault
            outside = read_term(node).rewrite(lambda x: const("I") if x.op in BRACKETED else None)
            words = (x for x in outside.names("sym") - self.scope.declared if x.isupper() and x.isalpha())
            return not set("".join(words)).isdisjoint(_MODEL)
        return False

    def _has_arithmetic(self, node: Node, formula: Term) -> bool:
        """Whether its entries may be sums, products or quotients of the writer's own numbers."""
        if set("*/^(+").isdisjoint(node.text or ""):
            return False
        return not formula.names("ref") and formula.names("sym").isdisjoint(self.scope.values)

    def _is_steady(self) -> bool:
        """Whether only G(0) counts, which dead times do not change."""
        if self.task.name != "rga" or self.discrete:
            return False
        return not self._stated("w") or same(self.value(self.task.all_inputs["w"]), ZERO)

    def _confirm_dead_time(self, givens: dict[str, Value]) -> None:
        """G and its delay together are what was typed, where the assumptions hold."""
        if self.whole_G and self.task.takes_delay and "G" in givens:
            delay = givens.get(DELAY.name, ZERO)
            with knowing(facts_of(self.scope.assume), only=True):
                self.scope.confirm(self.whole_G, givens["G"] * exp(-delay * symbol("s")))

    def _rational_part(self, name: str, formula: Term) -> tuple[Term, Term]:
        """The formula to work with, and that which the question shows.

        Dead time is dropped in steady state, and else becomes a given of its own if the task takes one.
        """
        whole = written_out(formula, self.scope.evaluate, self.variable)
        if name == "G":
            self.whole_G = whole
        if self._is_steady() and (steady := in_steady_state(whole, self.scope.evaluate)) != whole:
            return steady, whole
        formula, delay = without_dead_time(whole, self.scope.evaluate)
        if delay and not self.asked.takes_delay:
            raise MathError(
                f"{self.asked.name} cannot work with the dead time e^(-Ts); "
                "write pade(T, n) in its place, for an approximation of degree n"
            )
        if delay and name != "G":
            raise MathError("put the dead time into G; in one loop its place makes no difference")
        if delay:
            self.extra[DELAY.name] = delay
        if self.asked.name == "root-locus":
            formula = without_gain(formula, self.scope.evaluate)
        return formula, formula

    def _warn_of_other_readings(self, option: Input, node: Node, value: Value) -> None:
        text = node.text or ""
        if is_latex(text) and any(text[i - 1].isdigit() == text[i].isdigit() for i in long_scripts(text)):
            self.warnings.append(f"{node.place}: in {option.name}: {_ONE_DIGIT}")
        as_numpy = entry_by_entry(text, arrays="array(" in text)
        if as_numpy == text or not isinstance(value, Matrix):
            return
        with suppress(MathError):
            other = self.scope.evaluate(self.term(replace(node, text=as_numpy), option.kind == "matrix"))
            if not same(other, value):
                self.warnings.append(f"{node.place}: in {option.name}: {_AS_MATRICES}")

    def term(self, node: Node, whole_matrix: bool, *, signal: bool = False) -> Term:
        """Outside brackets, a formula for a whole matrix may name the other matrices and I."""
        factors: set[str] = set()  # of words such as BK

        def is_matrix(name: str) -> bool:
            named = name in self.given and all(i.kind == "matrix" for i in ALL_INPUTS if i.name == name)
            is_input = name in MATRICES or named or (name == "G" and "A" in self.given)
            in_reach = name in _MODEL or bool(self._stated(name))
            return (
                whole_matrix
                and name not in self.scope.declared
                and (name == "I" or (is_input and in_reach and bool(self.node(name))))
            )

        def split(name: str) -> list[str]:
            bracketed = "[" in (node.text or "") or "\\begin" in (node.text or "")
            if name == "te" and re.search(r"te\^", node.text or ""):
                return ["t", "e"]
            if len(name) == 1 or bracketed or not all(map(is_matrix, name)):
                return [name]
            factors.update(name)
            return list(name)

        def named(part: Term) -> Term | None:
            if part.op in BRACKETED:
                return part
            if part.op != "sym" or not is_matrix(part.data):
                return None
            if part.data == "I" and not self.node("I"):
                return const("I")
            other = self.task.all_inputs.get(part.data) or MATRICES.get(part.data)
            return literal(
                self.value(other if other and other.kind == "matrix" else Input(part.data, "matrix", ""))
            )

        formula = read_term(node, split, signal=signal).rewrite(named)
        if not whole_matrix or not any(x.op in BRACKETED for x in formula.walk()):
            self._confirm_no_parameters(formula, factors | {"I"} if whole_matrix else factors)
        return formula

    def _confirm_no_parameters(self, formula: Term, matrices: set[str]) -> None:
        """Raises Rejected if a letter that names a matrix was left in the formula as a parameter."""
        if misread := matrices & (formula.names("sym") - self.scope.declared):
            raise Rejected(f"{min(misread)} was taken both for a matrix and for a parameter")

    def _size(self, letter: str, own: str) -> Size:
        """The size that a letter of a shape stands for."""
        if letter in "1*":
            return (1, "it must be a column") if letter == "1" else None
        if letter == "a":
            n, p = self._size("n", own), self._size("p", own)
            return n and p and (n[0] + p[0], f"there are {n[0] + p[0]} states with the integrators")
        name = {"n": "A", "m": "B", "p": "C", "w": "Bw" if self._stated("Bw") else "A"}[letter]
        if own == "G" or (letter in "mp" and self._takes_G()):
            G = None if own == "G" else self.value(self.task.all_inputs["G"])
            return G and (G.cols if letter == "m" else G.rows, f"G is {G.size}")
        if name == own or not self.node(name):
            return None
        M = self.value(self.task.all_inputs.get(name) or MATRICES[name])
        return M.cols if letter in "mw" else M.rows, f"{name} is {M.size}"


def _alike(a: Question, b: Question) -> bool:
    fields = attrgetter("task", "givens", "options", "assume", "is_undelayed")
    return bool(fields(a) == fields(b))
