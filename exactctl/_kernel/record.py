"""The record of a derivation. Documents, checks, marks and rubrics are all readings of it."""

from __future__ import annotations

from dataclasses import dataclass, field
from enum import Enum, Flag, IntEnum, auto
from fractions import Fraction
from typing import TYPE_CHECKING, Any, TypeVar

from .._algebra.facts import knowing
from .._algebra.matrix import Matrix
from .._algebra.truth import TRUE, Truth, all_of
from .._base.terms import Term, call, ref
from .._catalog import TASKS
from .._syntax.typesetting import Typesetting
from .certificates.evidence import Shortfall
from .notation import is_near
from .values import Value, symbols_in

if TYPE_CHECKING:
    from .._syntax.choices import Choice
    from .general.proofs import Proof
    from .lines import Instruction
    from .logic.deduction import Deduction

FORMAT = 1  # of a saved record
WHERE_DIGITS = 60  # of the decimals that it holds
CONCLUSION = "conclusion"  # what a goal claims of no one answer, such as that a request is impossible
ASKED_ANSWER = "asked-answer"  # the key of a step that only states an answer
ANSWER_FOLLOWS = "answer-follows"  # and of one that has lost the sentence it shared with other answers
AXES = ("bode", "nyquist", "poles", "root-locus", "time")  # that any part may have blank
_Gain = TypeVar("_Gain", Term, Matrix)


class Level(IntEnum):
    """The least detail at which a step is printed."""

    ANSWER = 0
    BRIEF = 1
    FULL = 2
    HIDDEN = 3


class Look(Flag):
    """How a step is displayed. By default: its symbol, its formula, the numbers put in, and its value."""

    PLAIN = 0
    VALUE = auto()  # symbol and value only
    NUMBERS = auto()  # stop once the numbers are put in
    NO_NUMBERS = auto()  # leave that line out
    ONLY_IN_FULL = auto()  # formula and numbers at full detail only
    ALWAYS_BEFORE = auto()  # `before` at every detail
    KEEP_ZEROS = auto()  # write differences such as 2 - 0 as they are
    DECIMALS = auto()  # a long exact value may be given in decimals alone
    NONZERO = auto()  # end with "is not 0"
    CLAIMS = auto()  # display the claims instead
    QUIET = auto()  # the sentence says it all
    BOX = auto()  # the answer
    VERDICT = auto()  # a sentence that is the answer
    CHECK = auto()  # the closing check begins here
    PARAGRAPH = auto()  # its sentence starts a paragraph
    FILLED = auto()  # put the numbers into any formula, not only into sums and products
    AS_AFTER = auto()  # give the value in the last form of `after`
    STATELESS = auto()  # from here on the working is with G, so its realization is not shown
    FIGURE = auto()  # it asks for a figure
    FORMULA = auto()  # symbol and formula only, since the value would tell a reader less
    VANISHES = auto()  # its value, set equal to zero
    ROUNDED_PART = auto()  # with decimal data, its whole part has decimals in place of awkward fractions
    DECIMAL_PART = auto()  # its whole part is written as if the data had decimals
    BY_HAND = auto()  # `before` puts the numbers in, and is shown however large or rounded they are
    ROUNDED_ALIKE = auto()  # if the right side of one claim is rounded, all of them are in decimals
    NO_FRACTIONS = auto()  # if its part is in decimals, even the simplest fractions are rounded there
    IN_FRACTIONS = auto()  # it keeps its fractions, though its part is in decimals


class Measure(Enum):
    """What a number measures. The page gives it short, and with its unit."""

    NUMBER = auto()
    GAIN = auto()  # with decibels beside it
    DECIBELS = auto()
    DEGREES = auto()
    RADIANS = auto()  # with degrees beside it
    ANGLE = auto()  # held in radians, and shown in degrees
    PER_SECOND = auto()
    PER_SAMPLE = auto()
    SECONDS = auto()
    SAMPLES = auto()
    PERCENT = auto()


@dataclass
class Step:
    """A named value, some claims, or both.

    A value with a `formula` follows from earlier steps. One without is a choice, and its claims say
    what makes it valid. `before` and `after` are other ways to write the value, checked like the formula.
    """

    key: str = ""  # names its sentence in the templates
    name: str = ""
    value: Value = None
    formula: Term | None = None
    claims: tuple[Term, ...] = ()
    before: tuple[Term, ...] = ()
    after: tuple[Term, ...] = ()
    symbol: Term | None = None  # how it is written; without one, it is written as its formula
    about: dict[str, Any] = field(default_factory=dict)  # what its sentence speaks of
    level: Level = Level.BRIEF
    look: Look = Look.PLAIN
    cuts: tuple[tuple[int, ...], tuple[int, ...]] | None = None  # partition lines
    marks: int = 0  # its share of the part's points
    spellings: str = ""  # other names that a writer may give its value, such as "Ad Abar"
    slips: dict[str, Term] = field(default_factory=dict)  # what each known slip would compute instead
    unit: str = ""  # printed after its value
    stands_for: Term | None = None  # printed between its symbol and its formula
    recalled: str = ""  # the label of the earlier part that did this
    written: Term | None = None  # what the solution writes for its symbol, such as |G(jω)|² for F
    measure: Measure | None = None
    near: tuple[Term, ...] = ()  # shown like `before`, but proved only to 30 places, as sums of angles are
    readings: dict[str, Term] = field(default_factory=dict)  # how the page writes variables, such as x as ω²
    own_readings: dict[str, Term] = field(default_factory=dict)  # the same for this step alone

    def all_claims(self) -> list[Term]:
        forms = [form for form in (self.formula, *self.before, *self.after) if form is not None]
        close = [is_near(ref(self.name), form) for form in self.near]
        return [*(call("same", ref(self.name), form) for form in forms), *close, *self.claims]


@dataclass(frozen=True)
class Style:
    """How a page shows numbers: `numbers` is auto, exact or decimal, and decimals have `digits`."""

    digits: int = 4
    numbers: str = "auto"


@dataclass
class Question:
    """What a part asks, with all of its data worked out."""

    task: str
    givens: dict[str, Value]
    options: dict[str, str]  # time, the conventions and the task's own choices
    assume: Truth = TRUE
    decimal: bool = False  # the data was typed with decimal points
    inherited: Truth = TRUE  # the conditions of earlier answers that the data is made of
    system: str = ""  # the label of the part that produced the model
    derived: dict[str, Term] = field(default_factory=dict)  # givens made of earlier answers, as typed
    put_in: dict[str, Value] = field(default_factory=dict)  # the values of letters in those answers
    sources: dict[str, str] = field(default_factory=dict)  # gains taken from earlier parts, such as K: b.K
    is_negated: bool = False  # its controller is the negative of an earlier one, which held the sign
    implied: frozenset[str] = frozenset()  # givens that were left to their defaults
    typed: dict[str, Term] = field(default_factory=dict)  # equations and transfer functions, as written
    origin: Part | None = None  # the realization or linearization that the model comes from
    is_undelayed: bool = False  # of an origin: its G is what is left without the dead time
    supplied: tuple[str, ...] = ()  # the givens that are answers of the origin
    lines: tuple[Instruction, ...] = ()  # of a calculation that its author spells out
    ask: tuple[str, ...] = ()  # the answers that are asked for
    is_narrowed: bool = False  # whether the author of a calculation stated its `ask`
    units: dict[str, str] = field(default_factory=dict)  # by answer
    warnings: list[str] = field(default_factory=list)  # on typed data that has another reading
    style: Style = field(default_factory=Style)
    rounded: dict[str, int] = field(default_factory=dict)  # parts whose answers it takes to so many digits
    fixed: frozenset[str] = frozenset()  # "method" and "rubric", if stated: either keeps the usual steps
    by_transfer: bool = False  # its matrices only realize a given G, and no later part needs them
    presumed: Truth = TRUE  # what a sketch has added to `assume`

    @property
    def keeps_released_steps(self) -> bool:
        """A `rubric` of the author's own counts or names the marked steps of format 1."""
        return "rubric" in self.fixed

    @property
    def as_posed(self) -> Question:
        """The question before its G or its equations were made into a model."""
        return (self.origin and self.origin.question) or self

    @property
    def sizes(self) -> tuple[int, int, int]:
        """The numbers of states, inputs and outputs; 0 where the givens do not tell."""
        if self.lines:  # its names mean what its author likes
            return 0, 0, 0
        A, B, C, G = (self.givens.get(name) for name in "ABCG")
        outputs, inputs = G.shape if G else (C.rows if C else 0, B.cols if B else 0)
        return A.rows if A else len(self.givens.get("states", ())), inputs, outputs

    @property
    def symbols(self) -> frozenset[str]:
        """Those of its givens and of its lines."""
        return frozenset[str]().union(
            *map(symbols_in, self.givens.values()), *(x.letters for x in self.lines)
        )

    @property
    def is_general_proof(self) -> bool:
        """Whether all that it asks is about matrices of any size."""
        return not self.ask and any(line.general for line in self.lines)

    @property
    def time(self) -> str:
        return "k" if self.discrete else "t"

    @property
    def discrete(self) -> bool:
        return self.options["time"] == "discrete"

    @property
    def negative(self) -> bool:
        """Whether the feedback is u = -Kx."""
        return self.options["feedback"] == "negative"

    def signed(self, gain: _Gain) -> _Gain:
        """A gain in this question's convention as one for u = -Kx, or the other way round."""
        return gain if self.negative else -gain

    @property
    def observer_kind(self) -> str:
        return self.options.get("kind", TASKS[self.task].estimate if self.discrete else "prediction")

    @property
    def variable(self) -> str:
        return "z" if self.discrete else "s"


@dataclass
class Verification:
    """What the kernel has shown. All is proved exactly, but for the shortfalls."""

    steps: int  # how many have claims
    agreed: int = 0  # operations that NumPy confirmed
    inconclusive: int = 0  # and those where floats could not tell
    short_steps: list[Shortfall] = field(default_factory=list)  # the worst of each step that has one
    shortfalls: dict[str, Shortfall] = field(default_factory=dict)  # by answer, or for the CONCLUSION
    confirmed: frozenset[str] = frozenset()  # what NumPy confirmed from the givens: answers, the CONCLUSION
    provided: Truth = TRUE  # what the goal needs of the parameters, besides that the answers are defined


@dataclass
class Part:
    """`status` is solved, impossible, failed, or unchecked for a part of the author's own."""

    label: str
    question: Question | None
    status: str
    steps: list[Step] = field(default_factory=list)
    answers: dict[str, str] = field(default_factory=dict)  # the step that holds each answer
    conditions: Truth = TRUE
    asked_conditions: Truth | None = None  # where some answers are not asked, those that the rest need
    message: str = ""
    verification: Verification | None = None
    text: str = ""
    solution: str = ""
    hint: str = ""
    note: str = ""  # under the solution
    group: str = ""  # the label of the part that this is a part of
    stem: str = ""  # and the text of that
    hide: frozenset[str] = frozenset()  # givens that the question does not print
    draw: str = ""  # the kind of figure in the question
    blank: bool = False  # whether that has its axes alone
    bonus: bool = False  # its points are outside the total
    criteria: list[tuple[str, Fraction]] = field(default_factory=list)  # a rubric in the author's words
    points: Fraction | None = None
    rubric: list[Fraction] = field(default_factory=list)  # the author's own points for the marked steps
    cases: list[tuple[dict[str, Value], Part]] = field(default_factory=list)  # special values, each worked
    cases_cut: str = ""  # "size" or "time", if that limit left some special values unworked
    choice: Choice | None = None  # the options, if it is answered by picking one
    proof: Proof | Deduction | None = None  # of a theorem, in place of a question and its steps
    fallback: tuple[dict[str, Value], Part] | None = None  # substitutes for earlier answers, worked
    round: int = 0  # if not 0, later parts take its answers to so many significant digits

    @property
    def unassumed_conditions(self) -> Truth:
        """All that its answers need beyond what the author assumed."""
        presumed = self.question.presumed if self.question else TRUE
        with knowing((), only=True):
            return self.conditions if presumed == TRUE else all_of([presumed, self.conditions])

    @property
    def stated_conditions(self) -> Truth:
        """Those that its page states."""
        return self.conditions if self.asked_conditions is None else self.asked_conditions

    def values(self) -> dict[str, Value]:
        givens = self.question.givens if self.question else {}
        return givens | {step.name: step.value for step in self.steps if step.name}

    @property
    def cited(self) -> str:
        """The label as it goes between brackets: "b" for (b), and "b)(ii" for (b)(ii)."""
        inner = self.label.removeprefix(self.group)
        return f"{self.group})({inner}" if self.group and inner else self.label

    @property
    def asked(self) -> dict[str, str]:
        """Those of the `answers` that the question asks for."""
        ask = self.question.ask if self.question and self.status == "solved" else ()
        return {name: step for name, step in self.answers.items() if not ask or name in ask}

    def figures(self) -> dict[str, Step]:
        """The steps that ask for a figure, by its kind."""
        return {step.key.removeprefix("figure-"): step for step in self.steps if Look.FIGURE in step.look}

    @property
    def shows_origin(self) -> bool:
        """Whether the working opens with the model that was made of G or of equations."""
        has_origin = bool(self.question and self.question.origin)
        return has_origin and not any(Look.STATELESS in step.look for step in self.steps)

    def answer_values(self) -> dict[str, Value]:
        known = self.values()
        return {name: known[step] for name, step in self.answers.items()}


@dataclass
class Problem:
    id: str
    parts: list[Part]
    title: str = ""
    text: str = ""
    chapter: str = ""  # the title of the one that it opens


@dataclass
class Homework:
    problems: list[Problem]
    headings: dict[str, str] = field(default_factory=dict)
    notation: dict[str, str] = field(default_factory=dict)
    figures: bool | None = None
    typesetting: Typesetting = field(default_factory=Typesetting)
    remarks: list[str] = field(default_factory=list)  # warnings on its prose

    def parts(self) -> list[Part]:
        return [part for problem in self.problems for part in problem.parts]

    def warnings(self) -> list[str]:
        on_data = [x for part in self.parts() if part.question for x in part.question.warnings]
        return list(dict.fromkeys(on_data + self.remarks))
