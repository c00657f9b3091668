"""What a signature is made of, and the inputs that all tasks share."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple


@dataclass(frozen=True)
class Input:
    """The `kind` says what value the task is handed:

    matrix      a Matrix of that shape             scalar      a Scalar, of that `sign`
    roots       a tuple, closed under conjugation  polynomial  a Scalar in s or z
    bounds      a column of positive numbers       horizon     a positive Scalar, or "oo"
    signal      a Matrix, or one of the `words`    choice      one of the options; the first by default
    names       a tuple of symbols                 expressions a column, which may hold those symbols
    equations   a column of left less right sides  point       rows of a symbol and its value
    transfer    a Matrix in s or z, and as NAME_denominator the monic denominators as they were written
    definitions rows of a symbol and the formula in s or z that it stands for
    transform   a Matrix in s or z, whose terms may have delays e^(-Ts)
    lines       the author's own, which become the `lines` of the question

    A shape is written in n (states), m (inputs), p (outputs), a (n + p), w (noise inputs), 1, and * for
    any size. That of roots or of a polynomial is one letter: how many roots there may be.
    """

    name: str
    kind: str
    about: str
    shape: str = ""
    choices: tuple[str, ...] = ()
    required: bool = False
    default: str = ""  # typed maths, or a word
    symbol: str = ""  # as documents write it, if not by its name
    sign: str = ""  # positive or nonnegative
    is_complex: bool = False  # a scalar or a matrix that need not be real
    words: tuple[str, ...] = ()
    varies: bool = False  # it may depend on t, or in discrete time on k
    inherited: bool = False  # if not given, it is the answer of the latest part that found one
    shape_if: Mapping[str, str] = field(default_factory=dict)  # its shape under some choice, or in some time
    needs_if: Mapping[str, str] = field(default_factory=dict)  # what a choice needs besides, such as "B C"
    goes_with: str = ""  # it is read only where the part itself states that input
    time: str = ""  # the only kind of time in which it is read
    in_degrees: bool = False  # an angle, which the question writes with its sign

    @property
    def default_choice(self) -> str:
        return self.choices[0]

    @property
    def is_transformed(self) -> bool:
        """Whether it is the signal or the transform that a task turns into the other."""
        return self.kind == "transform" or (self.kind == "signal" and self.shape == "**")

    def shape_under(self, options: Mapping[str, str]) -> str:
        return next((x for word, x in self.shape_if.items() if word in options.values()), self.shape)


class Task(NamedTuple):
    """`needs` lists what it cannot do without, `uses` the matrices of the model that it takes if given.

    In `needs`, "poles|Q+R+cross?" asks for `poles`, or else for Q and R, with `cross` if it is given.
    Its solver is `solve` in `_tasks/TOPIC/NAME.py`, and its goal is in `_kernel/goals/TOPIC.py`.
    """

    name: str
    summary: str
    needs: tuple[str, ...]
    uses: str
    inputs: tuple[Input, ...]
    answers: dict[str, str]
    example: dict[str, str]
    topic: str = ""
    not_unique: tuple[str, ...] = ()  # the answers that its goal leaves a choice in
    time: str = ""  # the only kind of time that it has a meaning in
    reserves: tuple[str, ...] = ()  # variables of its answers, beyond s, z and t; k only in discrete time
    positive: tuple[str, ...] = ()  # those of them that are above zero
    sketches: bool = False  # letters whose signs its sketch depends on are positive, unless they are assumed
    rounds_samples: bool = False  # a sampled plant with numbers such as e^-0.2 is worked in decimals
    stateless: bool = False  # it takes a constant G, as matrices with no states
    takes_delay: bool = False  # its G may have dead time, which becomes the given `delay`
    realizes: bool = False  # it takes G itself only where that is improper, and so has no realization
    estimate: str = "prediction"  # the kind of observer that its L belongs to in discrete time

    @property
    def has_lines(self) -> bool:
        """Whether the author spells out its working, and names its givens and answers."""
        return any(i.kind == "lines" for i in self.inputs)

    @property
    def all_inputs(self) -> dict[str, Input]:
        """Those that are maths, in the order in which they are read."""
        own = {i.name: i for i in self.inputs if not i.choices}
        return {i.name: i for i in MODEL} | own

    def groups(self, options: Mapping[str, str]) -> list[list[list[str]]]:
        """For each need its alternatives, and for each of those its names."""
        needs = [*self.needs, *(i.name for i in self.inputs if i.required)]
        needs += [x for i in self.inputs for x in i.needs_if.get(options.get(i.name, ""), "").split()]
        return [[group.split("+") for group in need.split("|")] for need in needs]

    def wanted(
        self, options: Mapping[str, str], distance: Callable[[str], float | None]
    ) -> tuple[list[Input], list[str], list[list[str]]]:
        """The inputs to read, the needs that are not met, and the names that exclude each other.

        `distance` tells how near to the part an input is given. Of two alternatives the nearer counts.
        """
        known, missing, clashes = self.all_inputs, [], []
        needs = self.groups(options)
        needed = {x.rstrip("?") for need in needs for group in need for x in group}
        own = (i.name for i in self.inputs if not i.choices and i.name not in "ABCD")
        by_choice = re.findall(r"\w+", " ".join(x for i in self.inputs for x in i.needs_if.values()))
        optional = {*self.uses, *(x for x in own if x not in by_choice)} - needed
        optional -= {i.name for i in self.inputs if i.goes_with and distance(i.goes_with) != 0}
        names = {x for x in optional if known[x].default or distance(x) is not None}
        for need in needs:
            near = [
                [(d, x) for y in group if (d := distance(x := y.rstrip("?"))) is not None] for group in need
            ]
            started = sorted((min(found)[0], i) for i, found in enumerate(near) if found)
            if not started and all(known[x.rstrip("?")].default and "?" not in x for x in need[0]):
                started = [(0, 0)]
            if not started:
                missing.append(
                    " or ".join(" and ".join(x for x in g if "?" not in x) or g[0][:-1] for g in need)
                )
            chosen = [i for d, i in started if d == started[0][0]]
            if all(len(group) == 1 and group[0] in "ABCD" for group in need):
                chosen = [i for _, i in started]
            elif len(chosen) > 1:
                rivals = [min(near[i])[1] for i in chosen]
                if set(rivals).isdisjoint(("A", "B", "C", "ode")):
                    clashes.append(rivals)
                del chosen[1:]
            for name in (x for i in chosen for x in need[i]):
                if distance(bare := name.rstrip("?")) is not None or known[bare].default:
                    names.add(bare)
                elif name == bare:
                    missing.append(name)
        names -= {i.name for i in self.inputs if i.time not in ("", options.get("time"))}
        if not {"B", "C"} <= names:
            names.discard("D")
        return [option for name, option in known.items() if name in names], missing, clashes


def choice(name: str, about: str, choices: str, **needs_if: str) -> Input:
    """An input that is one of some words. Each keyword says what that word needs besides."""
    return Input(name, "choice", about, choices=tuple(choices.split()), needs_if=needs_if)


MODEL = (
    Input("A", "matrix", "state matrix", "nn"),
    Input("B", "matrix", "input matrix", "nm"),
    Input("C", "matrix", "output matrix", "pn"),
    Input("D", "matrix", "feedthrough matrix; zero if left out", "pm"),
)
VARYING = tuple(replace(matrix, varies=True) for matrix in MODEL)
G = Input("G", "transfer", "transfer function, or a matrix of them", "pm")
DELAY = Input("delay", "scalar", "the dead time that was taken off G", sign="nonnegative", symbol="T_d")
PERIOD = Input("h", "scalar", "for a G in z, the sampling period; else 1", sign="positive", time="discrete")
ODE = Input("ode", "equations", "equations of motion; primes are derivatives, or in discrete time shifts")
INPUTS = Input("inputs", "names", "the inputs in `ode`")
STATES = Input("states", "names", "the states in order; by default each variable and its lower derivatives")
OUTPUTS = Input("outputs", "expressions", "in the states and inputs; by default the states", symbol="y")
AT = Input("at", "point", "values at the equilibrium, such as {q: pi}; the others are solved for")
OTHER_MODELS = (G, ODE, INPUTS, STATES, OUTPUTS, AT)

TIME = choice("time", "kind of time", "continuous discrete")
CONVENTIONS = (
    choice("feedback", "u = -Kx or u = Kx", "negative positive"),
    choice("companion", "row that holds the coefficients", "bottom top"),
    Input("coordinates", "choice", "direction of T", choices=("x = Tz", "z = Tx")),
)
STYLES = (
    choice("imaginary", "the imaginary unit", "j i"),
    choice("brackets", "round a matrix", "square round"),
    choice("transpose", "its sign", "top T prime"),
)
NEW_MODEL = {name: f"the new {name}" for name in "ABCD"}


def wanted_poles(most: str = "n") -> tuple[Input, Input]:
    return (
        Input("poles", "roots", "the wanted poles", most),
        Input("polynomial", "polynomial", "the wanted characteristic polynomial, in place of poles", most),
    )


K = Input("K", "matrix", "state feedback gain", "mn", inherited=True)
KI = Input("Ki", "matrix", "integral gain", "mp", inherited=True, symbol="K_i")
L = Input("L", "matrix", "observer gain", "np", inherited=True)
KIND = choice("kind", "of observer in discrete time; an earlier L keeps its own", "prediction current")
X0 = Input("x0", "matrix", "initial state", "n1", symbol="x_0")
LOOP = (
    G,
    Input(
        "controller", "transfer", "in series with G, under negative feedback", "mp", default="1", symbol="G_c"
    ),
    replace(K, about="in place of a controller: the gain of the loop K(sI - A)^-1 B"),
    choice(
        "loop",
        "through a controller, or through K; unless stated, it follows what is given or was found last",
        "output state",
        output="G|A+B+C controller",
        state="A B K",
    ),
)
