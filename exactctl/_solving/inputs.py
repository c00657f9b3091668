"""The inputs of one part: found in the part, in the problem or in earlier parts, and evaluated."""

from __future__ import annotations

import re
from dataclasses import replace

from .._algebra.facts import NONNEGATIVE, POSITIVE, knowing
from .._algebra.matrix import zeros
from .._algebra.parametric import substituted
from .._algebra.scalar import Scalar
from .._algebra.truth import FALSE, Truth, all_of, compare, facts_of
from .._catalog import ALL_INPUTS, CONVENTIONS, MODEL, OTHER_MODELS, TASKS, TIME, Input
from .._errors import Faults, MathError, Place, bad_input
from .._kernel.check import defined_where
from .._kernel.posed import forbidden
from .._kernel.record import Part, Question
from .._kernel.values import Value, scalars_in, symbols_in
from .._syntax.data import placed, read_term
from .._syntax.document import Node
from .._syntax.problems import LISTS, PartSpec, ProblemSpec, choice
from .._terms import Term, call, const, literal, ref
from . import gains
from .answering import solve_question
from .equations import Equations
from .fractions import written_denominators
from .kinds import SIGNS, Fitting, Size
from .scope import Scope, Unavailable

MATRICES = {i.name: i for i in reversed(ALL_INPUTS) if i.kind == "matrix"}
_FORMS = ("A", "G", "ode")
_OF_THE_MODEL = {i.name for i in (*MODEL, *OTHER_MODELS)}


class Inputs:
    def __init__(self, problem: ProblemSpec, spec: PartSpec, earlier: dict[str, Part | None]) -> None:
        assert spec.task
        self.problem, self.spec, self.task, self.earlier = problem, spec, TASKS[spec.task], earlier
        self.scope = Scope(problem.assume, problem.values | spec.values, earlier)
        self.given = self._problem_layer()
        self.options = {TIME.name: TIME.choices[0]}
        self.found: dict[int, Value] = {}
        self.open: list[Node] = []  # the inputs being evaluated, so that one is never made of itself
        self.taken: dict[str, Node] = {}  # defaults, earlier gains, and the matrices of the origin
        self.sources: dict[str, str] = {}
        self.typed: dict[str, Term] = {}
        self.extra: dict[str, Value] = {}  # givens that come with another: denominators, states
        self.origin: Part | None = None
        self._equations: Equations | None = None

    def _problem_layer(self) -> dict[str, Node]:
        """What the problem gives, less its model where the part has one of another form."""
        given, own = dict(self.problem.given), self.spec.inputs
        form = next((x for x in _FORMS if x in own), None)
        dropped = {"G": {*"ABCD", "ode"}, "ode": set("ABCDG")}.get(form or "", set())
        if form == "A" and "A" not in given and not re.search(r"\bA\b", own["A"].text or ""):
            dropped = {"G", "ode"}
        return {name: node for name, node in given.items() if name not in dropped}

    def node(self, name: str) -> Node | None:
        """The part's own input, or else the problem's, or else a matrix of the model in another form."""
        options = (layer.get(name) for layer in (self.spec.inputs, self.given))
        found = next((node for node in options if node and not any(node is x for x in self.open)), None)
        if found is None and name in ("A", "B", "C", "D") and self._other_form():
            self._take_origin()
        return found or self.taken.get(name)

    def _stated(self, name: str) -> Node | None:
        return self.spec.inputs.get(name) or self.given.get(name)

    def _other_form(self) -> str | None:
        """G or ode, where that is how the model is given. Beside an A, G is a matrix like any other."""
        return next((x for x in _FORMS[1:] if self._stated(x)), None) if "A" not in self.given else None

    def place_of(self, name: str) -> Place:
        node = self._stated(name) or self.taken.get(name)
        return node.place if node else self.spec.place

    @property
    def variable(self) -> str:
        return "z" if self.options[TIME.name] == "discrete" else "s"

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
            givens |= self.extra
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
        question.sources, question.typed = self.sources, self.typed
        question.implied = frozenset(x for x in givens if x in self.taken and self.taken[x].text is not None)
        question.supplied = tuple(
            x for x in "ABCD" if x in givens and x in self.taken and not self._stated(x)
        )
        question.origin = self.origin if question.supplied else None
        for name in givens:
            if clash := forbidden(question, name):
                raise bad_input(
                    self.place_of(name), f"{name} holds {clash[0]}, which stands for {clash[1]}; rename it"
                )
        with knowing((), only=True):
            question.assume = all_of([question.assume, *self._implied_signs(question)])
        return question

    def _implied_signs(self, question: Question) -> list[Truth]:
        """A symbol for a horizon, a period or a limit is positive without saying."""
        found = []
        for name, option in self.task.all_inputs.items():
            sign = POSITIVE if option.kind in ("horizon", "bounds") else SIGNS.get(option.sign)
            steps = option.kind == "horizon" and question.discrete
            for x in scalars_in(question.givens.get(name)):
                if sign and x.symbols:
                    found.append(compare(x - 1, NONNEGATIVE) if steps else compare(x, sign))
        return found

    def _choose(self, faults: Faults) -> None:
        self.options = {o.name: self.problem.conventions.get(o.name, o.choices[0]) for o in CONVENTIONS}
        for option in (o for o in (TIME, *self.task.inputs) if o.choices):
            self.options[option.name] = ""
            with faults:
                node = self._stated(option.name)
                self.options[option.name] = choice(node, option) if node else option.choices[0]
        stated = self._stated(TIME.name)
        implied = {self.task.time: (self.spec.place, f"{self.task.name} is a task in {self.task.time} time")}
        if (node := self._stated("G")) and self._other_form() == "G":
            with faults, placed(node, "G"):
                found = symbols_in(self.scope.evaluate(formula := read_term(node))) | formula.names("sym")
                time = "continuous" if "s" in found else "discrete" if "z" in found else ""
                implied[time] = (node.place, f"G is written in {'s' if 's' in found else 'z'}")
        implied.pop("", None)
        for time, (place, reason) in implied.items():
            if (stated and self.options[TIME.name] not in (time, "")) or len(implied) > 1:
                other = "discrete" if time == "continuous" else "continuous"
                raise bad_input(place, f"{reason}, but the model is in {other} time")
            self.options[TIME.name] = time

    def _close_loop(self) -> None:
        """Without a controller, the loop is that of a given K, or else of the latest design."""
        stated, own_model = self._stated("loop"), self.spec.inputs.keys() & set(_FORMS)
        label = None if self._stated("K") or own_model else gains.latest_design(self.earlier)
        designed = self.scope.part(label).answers if label else {}
        if "controller" in designed and (not stated or self.options["loop"] == "output"):
            self.sources["controller"] = f"{label}.controller"
            self.taken["controller"] = Node(self.spec.place, term=-ref(self.sources["controller"]))
        elif not stated and label and (self.scope.part(label).values().keys() | designed.keys()) & {"Ki"}:
            raise bad_input(
                self.spec.place, f"part ({label}) has integral action; give the loop's controller"
            )
        elif not stated and (label or self._stated("K")):
            self.options["loop"] = "state"

    def _take_system(self) -> str:
        if not (node := self.spec.system):
            return ""
        with placed(node, "system"):
            part = self.scope.part(label := (node.text or "").strip("()"))
            answers = part.answer_values()
            model = {x: answers[x] for x in ("ABCD" if "A" in answers else "G") if x in answers}
            if not model and part.status == "impossible":
                raise Unavailable(f"it needs the model of part ({label}), which is impossible")
            if not model:
                raise MathError(
                    f"part ({label}) produces no model; to use one of its answers, write A: {label}.NAME"
                )
        assert part.question
        self.given = {name: x for name, x in self.problem.given.items() if name not in _OF_THE_MODEL}
        self.given |= {name: Node(node.place, term=literal(value)) for name, value in model.items()}
        sampled = part.question.task == "discretize"
        self.given["time"] = Node(node.place, "discrete" if sampled else part.question.options["time"])
        return label

    def _take_origin(self) -> None:
        """Realize G or linearize the equations, as a part of its own that opens the solution."""
        if self.origin or not (form := self._other_form()) or not (node := self._stated(form)):
            return
        stated = {x.name: found for x in OTHER_MODELS if (found := self._stated(x.name))}
        task = "linearize" if form == "ode" and not self.equations.moves_inputs else "realize"
        stated |= {TIME.name: Node(node.place, self.options[TIME.name])}
        spec = PartSpec(self.spec.label, self.spec.place, task, stated, self.spec.values)
        question = Inputs(replace(self.problem, given={}), spec, self.earlier).question(Faults())
        known = (
            x
            for part in self.earlier.values()
            if part and part.question
            for x in (part, part.question.origin)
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
        self.origin = origin
        self.scope.inherited.append(origin.conditions)
        self.scope.decimal |= question.decimal
        own = any(map(self._stated, "BC"))
        self.taken |= {x: Node(node.place, term=literal(model[x])) for x in "ABCD"[: 4 - own] if x in model}

    def _takes_G(self) -> bool:
        """Whether the task works on the transfer function itself, and not on a realization."""
        return (
            "G" in self.task.all_inputs and self._other_form() == "G" and self.options.get("loop") != "state"
        )

    def _distance(self, name: str) -> float | None:
        if name in ("G", "ode") and self._other_form() != name and "A" in self.given:
            return None
        if self._stated(name):
            return float(name not in self.spec.inputs)
        option, form = self.task.all_inputs.get(name), self._other_form()
        if name in ("A", "B", "C", "D") and form:
            native = self._takes_G() or (form == "ode" and form in self.task.all_inputs)
            return 0.5 + (form not in self.spec.inputs) if native or self.node(name) else None
        return 2.0 if option and option.inherited and self._inherit(name) else None

    def _inherit(self, name: str) -> bool:
        if name not in self.taken and (label := gains.source_of(name, self.earlier)):
            if name == "Ki" and not self._stated("K") and gains.source_of("K", self.earlier) != label:
                return False
            self.sources[name] = f"{label}.{name}"
            self.taken[name] = Node(self.spec.place, term=ref(self.sources[name]))
        return name in self.taken

    def _same_model(self, givens: dict[str, Value]) -> None:
        """An earlier gain must be for this model, and an earlier L keeps its kind."""
        self.sources = {name: source for name, source in self.sources.items() if name in givens}
        for name, source in self.sources.items():
            part = self.scope.part(source.partition(".")[0])
            if other := gains.other_matrix(name, part, givens, self.scope.substituted):
                raise bad_input(
                    self.spec.place,
                    f"the {name} of part ({part.label}) was found for a model with another {other}; "
                    f"name that model with 'system', or to use the gain anyway write {name}: {source}",
                )
        if "L" in givens and "kind" in self.options and not self._stated("kind") and (node := self.node("L")):
            label, _, answer = str(read_term(node).data).partition(".")
            if answer == "L":
                self.options["kind"] = gains.kind_of(self.scope.part(label))
        if self.options.get("kind") == "current" and self.variable == "s":
            raise bad_input(self.place_of("kind"), "a current observer exists only in discrete time")

    def _wanted(self, faults: Faults) -> list[Input]:
        wanted, missing, clashes = self.task.wanted(self.options, self._distance)
        for need in dict.fromkeys(missing):
            where = "in the part or under 'given'" if self.spec.place.line else "as an input"
            where += ", or find it in an earlier part" * (
                need in ("K", "Ki", "L") and bool(self.spec.place.line)
            )
            faults.add(self.spec.place, f"{self.task.name} needs {need}; give it {where}")
        for names in clashes:
            faults.add(self.place_of(names[1]), f"give {' or '.join(names)}, not both")
        for option in wanted:
            if option.default and not self._stated(option.name) and option.name not in self.taken:
                self.taken[option.name] = Node(self.spec.place, option.default)
        driven = any(x.name == "B" for x in wanted) or "B" not in self.task.uses
        for option in (x for x in wanted if x.shape[:1] == "m" and not driven):
            if (node := self._stated(option.name)) and node.text not in ("zero", "0"):
                faults.add(node.place, f"{option.name} needs B, through which it acts")
        return [x for x in wanted if driven or x.shape[:1] != "m"]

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
                self.open.append(node)
                try:
                    formula = self.term(node, option.kind == "matrix", signal=option.kind == "signal")
                    value = self.scope.evaluate(formula)
                    if option.kind == "transfer" and option.name != "G" and isinstance(value, Scalar):
                        channels = (self._size("m", option.name) or (1, ""))[0]  # it acts on each of them
                        formula = formula * call("eye", channels) if channels > 1 else formula
                        value = self.scope.evaluate(formula)
                finally:
                    self.open.pop()
                shape = option.shape_under(self.options)
                fitting = Fitting(option, shape, lambda x: self._size(x, option.name), self.variable, node)
                self.found[id(node)] = getattr(fitting, option.kind)(value)
                if option.kind == "transfer":
                    below = written_denominators(formula, self.scope.evaluate, self.variable)
                    self.extra[f"{option.name}_denominator"] = below
                if option.kind == "transfer" and node.text:
                    self.typed[option.name] = self.scope.as_typed(formula)
        return self.found[id(node)]

    def term(self, node: Node, whole_matrix: bool, *, signal: bool = False) -> Term:
        """Outside brackets, a formula for a whole matrix may name the other matrices and I."""

        def is_matrix(name: str) -> bool:
            named = name in self.given and all(i.kind == "matrix" for i in ALL_INPUTS if i.name == name)
            is_input = name in MATRICES or named or (name == "G" and "A" in self.given)
            in_reach = name in ("A", "B", "C", "D") or bool(self._stated(name))
            return (
                whole_matrix
                and name not in self.scope.declared
                and (name == "I" or (is_input and in_reach and bool(self.node(name))))
            )

        def split(name: str) -> list[str]:
            bracketed = "[" in (node.text or "") or "\\begin" in (node.text or "")
            if name == "te" and re.search(r"te\^", node.text or ""):
                return ["t", "e"]
            return list(name) if len(name) > 1 and not bracketed and all(map(is_matrix, name)) else [name]

        def named(part: Term) -> Term | None:
            if part.op in ("matrix", "diag"):
                return part
            if part.op != "sym" or not is_matrix(part.data):
                return None
            if part.data == "I" and not self.node("I"):
                return const("I")
            other = self.task.all_inputs.get(part.data) or MATRICES.get(part.data)
            return literal(
                self.value(other if other and other.kind == "matrix" else Input(part.data, "matrix", ""))
            )

        return read_term(node, split, signal=signal).rewrite(named)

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
    return (a.task, a.givens, a.options, a.assume) == (b.task, b.givens, b.options, b.assume)
