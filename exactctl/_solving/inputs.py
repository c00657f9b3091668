"""The inputs of one part, found, evaluated and fitted to their shapes."""

from __future__ import annotations

import re
from contextlib import suppress

from .. import _limits
from .._algebra.facts import POSITIVE, knowing
from .._algebra.functions import conjugate, equal
from .._algebra.matrix import Matrix, eye, zeros
from .._algebra.parametric import substituted
from .._algebra.poly import Poly
from .._algebra.scalar import Scalar
from .._algebra.truth import FALSE, all_of, compare, facts_of, realness
from .._catalog import CONVENTIONS, INPUT_NAMES, MODEL, NEEDED_BY_CHOICE, TASKS, TIME, Input
from .._errors import Fault, Faults, InputError, MathError, Place, bad_input, no_such
from .._kernel.record import Part, Question
from .._kernel.values import INFINITY, Identity, Value, items, matrix, same_bag, scalar, symbols_in
from .._syntax.data import placed, read_term
from .._syntax.document import Node
from .._syntax.maths import parse
from .._syntax.problems import WORDS, PartSpec, ProblemSpec, choice
from .._terms import Term, const, literal
from .scope import Scope, Unavailable

_MATRICES = {
    i.name: i for i in (*MODEL, *(i for t in TASKS.values() for i in t.inputs)) if i.kind == "matrix"
}
_SIZE_FROM = {"n": "A", "m": "B", "p": "C"}


class Inputs:
    def __init__(self, problem: ProblemSpec, spec: PartSpec, earlier: dict[str, Part | None]) -> None:
        assert spec.task
        self.problem, self.spec, self.task = problem, spec, TASKS[spec.task]
        self.scope = Scope(problem.assume, problem.values | spec.values, earlier)
        self.given = dict(problem.given)
        self.found: dict[int, Value] = {}
        self.open: list[Node] = []  # the inputs being evaluated, so that one is never made of itself

    def node(self, name: str) -> Node | None:
        """The part's own input, or else the problem's."""
        options = (layer.get(name) for layer in (self.spec.inputs, self.given))
        return next(
            (node for node in options if node and not any(node is other for other in self.open)), None
        )

    def place_of(self, name: str) -> Place:
        return node.place if (node := self.node(name)) else self.spec.place

    def question(self) -> Question:
        """With its last part, what the problem states but no part uses is checked too."""
        faults = Faults()
        if self.spec is [part for part in self.problem.parts if part.task and not part.broken][-1]:
            _check_values(self.problem, faults)
            faults.found |= self._unused_faults()
        try:
            with faults:
                question = self._question(faults)
        finally:
            faults.raise_any()
        return question

    def _unused_faults(self) -> set[Fault]:
        """A given is at fault only if no part's `values` make sense of it."""
        found = []
        for values in [{}, *(part.values for part in self.problem.parts if part.values)]:
            faults, spec = Faults(), PartSpec("", self.spec.place, self.spec.task, values=values)
            with suppress(InputError, Unavailable):
                Inputs(self.problem, spec, {})._check_given(faults)
                if not faults.found:
                    return set()
                found.append(faults.found)
        return found[0].intersection(*found) if found else set()

    def _check_given(self, faults: Faults) -> None:
        """Shapes are judged only for the model, and only where no part brings a model of its own."""
        parts = self.problem.parts
        one_model = not any(part.system or part.inputs.keys() & set("ABCD") for part in parts)
        for name, node in self.given.items():
            choices = tuple(
                x
                for task in TASKS.values()
                for i in (TIME, *task.inputs)
                if i.name == name
                for x in i.choices
            )
            with (
                faults,
                placed(node, name),
                suppress(Unavailable),
                knowing(facts_of(self.scope.assume), only=True),
            ):
                if choices:
                    if not any(_takes(part, name) for part in parts):
                        choice(node, Input(name, "choice", "", choices=tuple(dict.fromkeys(choices))))
                elif any(_takes(part, name) for part in parts) or self._refers():
                    continue
                elif one_model and name in ("A", "B", "C", "D"):
                    self._value(_MATRICES[name])
                elif one_model or not read_term(node).names("sym"):
                    self.open = [node]
                    self.scope.evaluate(self._term(node, name in _MATRICES or name not in INPUT_NAMES))
            self.open = []

    def _refers(self) -> bool:
        """Whether some given needs an answer of a part, and so has no value on its own."""
        for node in self.given.values():
            with suppress(MathError, InputError):
                if read_term(node).names("ref"):
                    return True
        return False

    def _question(self, faults: Faults) -> Question:
        with knowing(facts_of(self.scope.assume), only=True):
            system = self._take_system()
            options = {o.name: self.problem.conventions.get(o.name, o.choices[0]) for o in CONVENTIONS}
            for option in (o for o in (TIME, *self.task.inputs) if o.choices):
                options[option.name] = ""
                with faults:
                    options[option.name] = (
                        choice(node, option) if (node := self.node(option.name)) else option.choices[0]
                    )
            self.variable = "z" if options["time"] == "discrete" else "s"
            givens = {}
            for option in self._wanted(options, faults):
                with faults:
                    givens[option.name] = self._value(option)
            faults.raise_any()
            if "D" in self.task.uses and {"B", "C"} <= givens.keys() and "D" not in givens:
                givens["D"] = zeros(givens["C"].rows, givens["B"].cols)
            inherited = all_of(substituted(truth, self.scope.values) for truth in self.scope.inherited)
        if inherited == FALSE:
            raise Unavailable("an earlier answer that it needs does not hold for these values")
        question = Question(
            self.task.name, givens, options, self.scope.assume, self.scope.decimal, inherited, system
        )
        self._refuse_variables(question)
        if "horizon" in givens and symbols_in(givens["horizon"]):
            with knowing((), only=True):
                least = compare(givens["horizon"] - 1, POSITIVE | {0}) if question.discrete else None
                question.assume = all_of([question.assume, least or compare(givens["horizon"], POSITIVE)])
        return question

    def _take_system(self) -> str:
        if not (node := self.spec.system):
            return ""
        with placed(node, "system"):
            part = self.scope.part(label := (node.text or "").strip("()"))
            model = {name: value for name, value in part.answer_values().items() if name in "ABCD"}
            if "A" not in model and part.status == "impossible":
                raise Unavailable(f"it needs the model of part ({label}), which is impossible")
            if "A" not in model:
                raise MathError(
                    f"part ({label}) produces no model; to use one of its answers, write A: {label}.NAME"
                )
        assert part.question
        self.given = {name: x for name, x in self.given.items() if name not in ("A", "B", "C", "D")}
        self.given |= {name: Node(node.place, term=literal(value)) for name, value in model.items()}
        self.given["time"] = Node(node.place, part.question.options["time"])
        return label

    def _wanted(self, options: dict[str, str], faults: Faults) -> list[Input]:
        task, own = self.task, [i for i in self.task.inputs if not i.choices]
        needs = [*task.needs, *(i.name for i in own if i.required)]
        needs += [
            name for i in task.inputs if i.choices for name in NEEDED_BY_CHOICE.get(options[i.name], "")
        ]
        names = {name for name in (*task.uses, *(i.name for i in own)) if self.node(name)}
        for need in needs:
            either = need.split("|")
            present = [name for name in either if self.node(name)]
            if not present:
                where = "in the part or under 'given'" if self.spec.place.line else "as an input"
                faults.add(self.spec.place, f"{task.name} needs {' or '.join(either)}; give it {where}")
            elif len(present) > 1 and present[0] not in _MATRICES:
                present = [name for name in present if name in self.spec.inputs] or present
                if len(present) > 1:
                    faults.add(self.place_of(present[1]), f"give {' or '.join(present)}, not both")
            names = names - set(either) | set(present)
        names -= {"D"} if not {"B", "C"} <= names else set()
        return [i for i in (*MODEL, *own) if i.name in names or i.kind == "horizon"]

    def _value(self, option: Input) -> Value:
        node = self.node(option.name)
        if node is None:
            return INFINITY  # only a horizon is wanted when it is not given
        if id(node) not in self.found:
            with placed(node, option.name):
                self.open.append(node)
                try:
                    value = self.scope.evaluate(self._term(node, option.kind == "matrix"))
                finally:
                    self.open.pop()
                self.found[id(node)] = getattr(self, f"_as_{option.kind}")(value, option, node)
        return self.found[id(node)]

    def _term(self, node: Node, whole_matrix: bool) -> Term:
        """Outside brackets, a formula for a whole matrix may name the other matrices and I."""

        def is_matrix(name: str) -> bool:
            is_input = name in _MATRICES or (name in self.given and name not in (TIME.name, "horizon"))
            return (
                whole_matrix
                and name not in self.scope.declared
                and (name == "I" or (is_input and bool(self.node(name))))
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
            other = _MATRICES.get(part.data, Input(part.data, "matrix", ""))
            return const("I") if part.data == "I" and not self.node("I") else literal(self._value(other))

        return read_term(node, split).rewrite(named)

    def _size(self, letter: str, own: str) -> tuple[int, str] | None:
        """n, m or p, with the reason for it."""
        name = _SIZE_FROM[letter]
        if name == own or not self.node(name):
            return None
        M = self._value(_MATRICES[name])
        return M.cols if letter == "m" else M.rows, f"{name} is {M.size}"

    def _as_matrix(self, value: Value, option: Input, node: Node) -> Matrix:
        name = option.name
        rows, cols = (self._size(letter, name) for letter in option.shape) if option.shape else (None, None)
        if isinstance(value, Identity) and (size := rows or cols):
            value = eye(size[0]) * value.factor
        if isinstance(value, Scalar) and not value and rows and cols:
            value = zeros(rows[0], cols[0])
        M = matrix(value)
        if 0 in M.shape or max(M.shape) > _limits.STATES:
            raise MathError(
                "the matrix is empty" if 0 in M.shape else f"this size is past the limit of {_limits.STATES}"
            )
        if any(realness(x) == FALSE for x in M if x.q is None):
            raise MathError(
                "the entries must be real; if i or j is a parameter, name it under 'assume' or 'values'"
            )

        def misfit(M: Matrix) -> str | None:
            if option.shape == "nn" and M.rows != M.cols and not rows:
                return f"{name} must be square, but it is {M.size}"
            for size, count, word in ((rows, M.rows, "row"), (cols, M.cols, "column")):
                if size and size[0] != count:
                    return f"{name} has {count} {word}{'s' * (count != 1)}, but {size[1]}"
            return None

        if not misfit(M):
            return M
        if 1 in M.shape and not misfit(M.T):
            return M.T
        if message := misfit(M.T if M.rows == 1 and option.shape == "nm" else M):
            square = option.shape[0] == option.shape[1] and 1 in M.shape and rows
            raise bad_input(
                node.place, message + "; for a diagonal matrix write diag(1, 2) or 2I" * bool(square)
            )
        return M

    def _states(self) -> int:
        return (self._size("n", "") or (_limits.STATES, ""))[0]

    def _only_states(self) -> str:
        return "there is only 1 state" if self._states() == 1 else f"there are only {self._states()} states"

    def _as_roots(self, value: Value, option: Input, node: Node) -> tuple[Scalar, ...]:
        if isinstance(value, Scalar) and re.fullmatch(r"[^()]*\w +-[^\s()][^()]*", node.text or ""):
            raise MathError("this may be one pole or several; put commas between them")
        roots = items(value)
        if len(roots) > self._states():
            raise MathError(f"{len(roots)} poles are given, but {self._only_states()}")
        if not same_bag(roots, tuple(map(conjugate, roots))):
            lone = next(
                i for i, x in enumerate(roots) if sum(equal(x, y) - equal(conjugate(x), y) for y in roots) > 0
            )
            raise MathError(
                f"pole {lone + 1} is complex and its conjugate is missing; a pair is written -1 ± 2j"
            )
        return roots

    def _as_polynomial(self, value: Value, option: Input, node: Node) -> Scalar:
        if isinstance(value, Matrix) and value.shape != (1, 1):
            if self.variable in symbols_in(value):
                raise MathError("write the polynomial on one line, or give its coefficients alone")
            value = Poly(reversed(items(value))).expression(self.variable)
        p = Poly.of(scalar(value), self.variable)
        if p.degree < 1:
            raise MathError(f"this must be a polynomial in {self.variable}")
        if p.degree > self._states():
            raise MathError(f"its degree is {p.degree}, but {self._only_states()}")
        if any(realness(c) == FALSE for c in p.coefficients):
            raise MathError("the coefficients must be real")
        return scalar(value)

    def _as_horizon(self, value: Value, option: Input, node: Node) -> Value:
        if value == INFINITY:
            return value
        value = scalar(value)
        if compare(value, POSITIVE) == FALSE:
            raise MathError("the horizon must be positive")
        if self.variable == "z" and not value.symbols and not 0 < (value.integer or 0) <= _limits.EXPONENT:
            raise MathError(
                f"a discrete horizon is a whole number of steps, up to the limit of {_limits.EXPONENT}"
            )
        return value

    def _refuse_variables(self, question: Question) -> None:
        for name, value in question.givens.items():
            banned = {"s", self.variable} - ({self.variable} if name == "polynomial" else set())
            may_vary = (
                self.task.name == "gramian" and name != "A" and not (question.discrete and name != "horizon")
            )
            timed = name == "horizon" and any("t" in symbols_in(question.givens.get(x)) for x in "BC")
            if clash := sorted((banned | ({"t"} if timed or not may_vary else set())) & symbols_in(value)):
                what = "time" if clash[0] == "t" else "the variable of the polynomials"
                raise bad_input(
                    self.place_of(name), f"{name} holds {clash[0]}, which stands for {what}; rename it"
                )


def _takes(part: PartSpec, name: str) -> bool:
    """Whether the part surely takes this input from `given`, and so reports any fault in it."""
    if not part.task or part.broken or part.system or name in part.inputs:
        return False
    task = TASKS[part.task]
    return name in (TIME.name, *task.needs, *(i.name for i in task.inputs if i.required or i.choices))


def _check_values(problem: ProblemSpec, faults: Faults) -> None:
    """A value for a name that stands nowhere in the problem is a misspelt one."""
    values = [*problem.values.items(), *(pair for part in problem.parts for pair in part.values.items())]
    if not values or any(part.broken for part in problem.parts):
        return
    maps = [problem.given, *(part.inputs for part in problem.parts)]
    inputs = [node for pairs in maps for name, node in pairs.items() if name not in WORDS]
    names: set[str] = set()
    for node in (*inputs, *problem.assume, *(node for _, node in values)):
        try:
            for leaf in read_term(node).walk():
                if leaf.op in ("sym", "value"):
                    names |= {leaf.data} if leaf.op == "sym" else symbols_in(leaf.data)
        except (MathError, InputError):
            return
    texts = " ".join([problem.text, *(part.text + " " + part.solution for part in problem.parts)])
    juxtaposed = {x for name in names if len(name) > 1 and name.isupper() for x in name}
    known = names | juxtaposed | set(re.findall(r"\w+", " ".join(re.findall(r"\$[^$]*\$", texts))))
    for key, node in values:
        with suppress(MathError):
            if (name := parse(key)).op == "sym" and name.data not in known:
                place = node.key_place if node.key_place != Place() else node.place
                faults.add(place, f"the problem has {no_such('parameter', key, sorted(names))}")
