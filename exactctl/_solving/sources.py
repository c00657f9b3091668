"""Where the inputs of one part come from: the part, its problem, earlier parts or defaults."""

from __future__ import annotations

import re
from abc import ABC, abstractmethod

from .._base.errors import Faults, MathError, Place, Rejected, bad_input
from .._base.terms import literal, ref
from .._catalog import CONVENTIONS, MODEL, OTHER_MODELS, TASKS, TIME, Input
from .._kernel.goals.sampling import HOLDS
from .._kernel.record import Part
from .._kernel.values import Value, symbols_in
from .._syntax.data import placed, read_term
from .._syntax.document import Node
from .._syntax.problems import PartSpec, ProblemSpec, choice
from . import gains
from .sampled import goes_on_from_G, hands_on_G
from .scope import Scope, Unavailable
from .shifts import is_recursion
from .signals import split_time
from .transfers import is_improper, written_out

_FORMS = ("A", "G", "ode")
_OF_THE_MODEL = {i.name for i in (*MODEL, *OTHER_MODELS)}


class Sources(ABC):
    def __init__(self, problem: ProblemSpec, spec: PartSpec, earlier: dict[str, Part | None]) -> None:
        assert spec.task
        self.problem, self.spec, self.task, self.earlier = problem, spec, TASKS[spec.task], earlier
        self.scope = Scope(problem.assume, problem.values | spec.values, earlier, spec.task)
        self.given = self._problem_layer()
        self.options = {TIME.name: TIME.default_choice}
        self.open: list[Node] = []  # the inputs being evaluated, so that one is never made of itself
        self.taken: dict[str, Node] = {}  # defaults, earlier gains, and the matrices of the origin
        self.sources: dict[str, str] = {}
        self.is_negated = False  # an observer-based controller holds the sign of the feedback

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
    def discrete(self) -> bool:
        return self.options[TIME.name] == "discrete"

    @property
    def variable(self) -> str:
        return "z" if self.discrete else "s"

    @abstractmethod
    def _take_origin(self) -> None:
        """Put the matrices of a model that is given in another form among those `taken`."""

    def _choose(self, faults: Faults) -> None:
        """Sets the options, and the time that the task or a given G implies."""
        self.options = {o.name: self.problem.conventions.get(o.name, o.default_choice) for o in CONVENTIONS}
        for option in (o for o in (TIME, *self.task.inputs) if o.choices):
            self.options[option.name] = ""
            with faults:
                node = self._stated(option.name)
                if node and self._is_for_other_tasks(option, node):
                    node = None
                self.options[option.name] = choice(node, option) if node else option.default_choice
        stated = self._stated(TIME.name)
        implied = {self.task.time: (self.spec.place, f"{self.task.name} is a task in {self.task.time} time")}
        of_signals = self._time_of_signals(faults, is_stated=bool(stated))
        node = self._stated("G")
        takes_model = any(option.name in ("A", "G") for option in self.task.inputs)
        if node and self._other_form() == "G" and (takes_model or not of_signals):
            with faults, placed(node, "G"):
                is_discrete = self.options[TIME.name] == "discrete" and stated
                formula = written_out(read_term(node), self.scope.evaluate, "z" if is_discrete else "s")
                found = symbols_in(self.scope.unconfirmed(formula)) | formula.names("sym")
                if "s" in found:
                    implied["continuous"] = (node.place, "G is written in s")
                elif "z" in found:
                    implied["discrete"] = (node.place, "G is written in z")
        implied |= of_signals
        implied.pop("", None)
        for time, (place, reason) in implied.items():
            if (stated and self.options[TIME.name] not in (time, "")) or len(implied) > 1:
                other = "discrete" if time == "continuous" else "continuous"
                raise bad_input(place, f"{reason}, but the model is in {other} time")
            self.options[TIME.name] = time
        self._confirm_choices()

    def _confirm_choices(self) -> None:
        """Reads the options back against the words that were typed for them."""
        typed = {**self.given, **self.spec.inputs}
        for option in (TIME, *self.task.inputs):
            word = typed[option.name].text if typed.get(option.name) else None
            if word in option.choices and self.options[option.name] != word:
                raise Rejected(f"the {option.name} that was taken is not the one that was given")
        has_primes = self._other_form() == "ode" and "'" in (typed["ode"].text or "")
        if has_primes and TIME.name not in typed and self.discrete and self.task.time != "discrete":
            raise Rejected("the time that was taken is not that of the equations")

    def _is_for_other_tasks(self, option: Input, node: Node) -> bool:
        """A problem's `method`, such as jordan, need not be one of a task that chooses its own."""
        is_inherited = option.name not in self.spec.inputs
        return option.default_choice == "auto" and is_inherited and node.text not in option.choices

    def _time_of_signals(self, faults: Faults, *, is_stated: bool) -> dict[str, tuple[Place, str]]:
        """The time that a signal, its transform or a difference equation implies, with the reason."""
        implied = {}
        ode = self._stated("ode") if self._other_form() == "ode" else None
        if ode and not is_stated and is_recursion(ode):
            implied["discrete"] = (ode.place, "ode is a difference equation")
        for option in (x for x in self.task.inputs if x.is_transformed):
            if not (node := self._stated(option.name)):
                continue
            with faults, placed(node, option.name):
                formula = read_term(node, split_time, signal=option.kind == "signal")
                formula = written_out(formula, self.scope.evaluate, self.variable)
                found = symbols_in(self.scope.evaluate(formula)) | formula.names("sym")
                continuous, discrete = "tk" if option.kind == "signal" else "sz"
                if continuous in found:
                    implied["continuous"] = (node.place, f"{option.name} is written in {continuous}")
                elif discrete in found and discrete not in self.scope.values:
                    implied["discrete"] = (node.place, f"{option.name} is written in {discrete}")
        return implied

    def _close_loop(self) -> None:
        """Without a controller, the loop is that of a given K, or else of the latest design."""
        stated, own_model = self._stated("loop"), self.spec.inputs.keys() & set(_FORMS)
        label = None if self._stated("K") or own_model else gains.latest_design(self.earlier)
        designed = self.scope.part(label).answers if label else {}
        if "controller" in designed and (not stated or self.options["loop"] == "output"):
            self.sources["controller"] = f"{label}.controller"
            source, found = self.scope.part(label or "").question, ref(self.sources["controller"])
            self.is_negated = not source or source.task != "compensator"
            self.taken["controller"] = Node(self.spec.place, term=-found if self.is_negated else found)
        elif not stated and label and (self.scope.part(label).values().keys() | designed.keys()) & {"Ki"}:
            raise bad_input(
                self.spec.place, f"part ({label}) has integral action; give the loop's controller"
            )
        elif not stated and (label or self._stated("K")):
            self.options["loop"] = "state"

    def _take_system(self) -> str:
        """Takes the model of the part that `system` names, and returns that part's label."""
        node = self.spec.system
        if not node:
            return ""
        label = (node.text or "").strip("()")
        with placed(node, "system"):
            part = self.scope.part(label)
            answers = part.answer_values()
            by_G = hands_on_G(part) and goes_on_from_G(self.spec, self.problem)
            model = {
                x: self.scope.taken_from(part, answers[x])
                for x in ("ABCD" if "A" in answers and not by_G else "G")
                if x in answers
            }
            if not model and part.status == "impossible":
                raise Unavailable(f"it needs the model of part ({label}), which is impossible")
            if not model:
                raise MathError(
                    f"part ({label}) produces no model; to use one of its answers, write A: {label}.NAME"
                )
        assert part.question
        self.given = {name: x for name, x in self.problem.given.items() if name not in _OF_THE_MODEL}
        self.given |= {name: Node(node.place, term=literal(value)) for name, value in model.items()}
        if "D" in model and not any(model["D"]) and self.spec.inputs.keys() & {"B", "C"}:
            self.given["D"] = Node(node.place, "0")  # which takes the size of the part's own B and C
        sampled = part.question.task == "discretize"
        self.given["time"] = Node(node.place, "discrete" if sampled else part.question.options["time"])
        return label

    def _takes_G(self) -> bool:
        """Whether the task works on the transfer function itself, and not on a realization."""
        if "G" not in self.task.all_inputs or self._other_form() != "G":
            return False
        if self.task.realizes:
            node = self._stated("G")
            assert node
            with placed(node, "G"):
                return self.options["method"] not in HOLDS and is_improper(
                    read_term(node), self.scope.evaluate
                )
        return self.options.get("loop") != "state"

    def _distance(self, name: str) -> float | None:
        """How far off an input is: 0 in the part, 1 in the problem, 2 in an earlier part; or None."""
        if name in ("G", "ode") and self._other_form() != name and "A" in self.given:
            return None
        if self.task.realizes and name in ("G", *"ABCD") and (name == "G") != self._takes_G():
            return None
        if self._stated(name):
            return 0.0 if name in self.spec.inputs else 1.0
        option, form = self.task.all_inputs.get(name), self._other_form()
        if name in ("A", "B", "C", "D") and form:
            native = self._takes_G() or (form == "ode" and form in self.task.all_inputs)
            if not native and not self.node(name):
                return None
            return 0.5 if form in self.spec.inputs else 1.5
        return 2.0 if option and option.inherited and self._inherit(name) else None

    def _inherit(self, name: str) -> bool:
        """Takes a gain from the latest part that found it. Returns whether there is one."""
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
                designed = self.scope.part(label).question
                assert designed
                self.options["kind"] = designed.observer_kind
        if self.options.get("kind") == "current" and not self.discrete:
            raise bad_input(self.place_of("kind"), "a current observer exists only in discrete time")

    def _wanted(self, faults: Faults) -> list[Input]:
        """The inputs that the task is to get. Those that are missing or clash are faults."""
        wanted, missing, clashes = self.task.wanted(self.options, self._distance)
        for need in dict.fromkeys(missing):
            where = "in the part or under 'given'" if self.spec.place.line else "as an input"
            if need in ("K", "Ki", "L") and self.spec.place.line:
                where += ", or find it in an earlier part"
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
