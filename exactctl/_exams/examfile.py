"""An exam file: a problem file whose problems may also have `vary`, `require`, `random` and `pool`."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass, field, replace
from functools import cached_property

from .._algebra.facts import remembered
from .._algebra.matrix import Matrix
from .._base import limits
from .._base.errors import Faults, bad_input
from .._base.terms import literal
from .._kernel.values import Value
from .._syntax import source
from .._syntax.data import placed, read_term
from .._syntax.document import Node, read_document
from .._syntax.maths import refuse_decimal_comma
from .._syntax.problems import DRAWING_KEYS, FileSpec, ProblemSpec, as_map, problems_of
from .._values.present import Presenter
from .dice import Dice
from .friendly import MatrixRecipe, TransferRecipe, read_friendly
from .recipe import Recipe, read_recipe, whole_number
from .requirements import Requirement, read_requirement
from .systems import constructed

DEFAULT_VERSIONS = 2
_BOUND, _DOTS, _STEP = r"([-−–]?\d{1,18})", r"(?:\.\.\.?|…)", r"\s+step\s+([1-9]\d{0,5})"
_RANGE = re.compile(rf"\[?\s*{_BOUND}\s*{_DOTS}\s*{_BOUND}(?:{_STEP})?\s*\]?")
_LISTED_DRAWS = 5000  # so few combinations are gone through one by one
_DRAWS_A_REACH = 300  # later draws may have larger eigenvalues
Fallbacks = dict[str, dict[str, str]]  # by part, the substitute for each earlier answer


@dataclass(frozen=True)
class Draw:
    """What one version of a problem adds to the file, as typed maths."""

    values: dict[str, str]
    given: dict[str, str]
    # The values of those givens that are matrices, which then need no parsing.
    matrices: dict[str, Matrix] = field(default_factory=dict, compare=False, repr=False)
    fallbacks: Fallbacks = field(default_factory=dict, compare=False, repr=False)  # if its try found them


@dataclass
class ExamProblem:
    node: Node  # without the keys that draw
    spec: ProblemSpec
    seed: int
    vary: dict[str, list[str]]
    require: list[Requirement]
    recipe: Recipe | TransferRecipe | MatrixRecipe | None
    recipe_node: Node | None
    pool: int = 0  # how many of its parts a version has; 0 for all

    @property
    def combinations(self) -> int | None:
        """How many draws there are, if they are few enough to run out."""
        count = math.prod(map(len, self.vary.values()))
        return None if self.recipe or count > _LISTED_DRAWS else count

    @cached_property
    def order(self) -> list[int]:
        """The listed draws, shuffled."""
        return Dice(self.seed, self.spec.id).shuffled(range(self.combinations or 0))

    def draw(self, index: int) -> Draw | None:
        """Draw number `index`, which depends on nothing but the seed and this problem."""
        dice = Dice(self.seed, self.spec.id, index)
        code = self.order[index] if self.combinations else dice.below(math.prod(map(len, self.vary.values())))
        values = {}
        for name, options in self.vary.items():
            code, position = divmod(code, len(options))
            values[name] = options[position]
        if not self.recipe:
            return Draw(values, {})
        if isinstance(self.recipe, TransferRecipe):
            return Draw(values, {"G": self.recipe.typed(dice)})
        if isinstance(self.recipe, MatrixRecipe):
            M = self.recipe.drawn(dice)
            return None if M is None else Draw(values, {"M": typed(M)}, {"M": M})
        model = constructed(self.recipe, dice, 4 + math.isqrt(index // _DRAWS_A_REACH))
        time = {"time": "discrete"} if self.recipe.discrete else {}
        return Draw(values, {name: typed(M) for name, M in model.items()} | time, model) if model else None

    def with_draw(self, draw: Draw) -> ProblemSpec:
        place = (self.recipe_node or self.node).place
        terms = {name: literal(M) for name, M in draw.matrices.items()}
        values = {name: Node(place, text) for name, text in draw.values.items()}
        given = {name: Node(place, text, term=terms.get(name)) for name, text in draw.given.items()}
        return replace(self.spec, values=values | self.spec.values, given=self.spec.given | given)


@dataclass
class Exam:
    root: Node  # without its problems, `versions` and `seed`
    spec: FileSpec
    problems: list[ExamProblem]
    versions: int


def typed(value: Value) -> str:
    """A value as it would stand in a problem file."""
    if isinstance(value, Matrix | tuple):
        rows = [list(map(typed, row)) for row in (value.entries if isinstance(value, Matrix) else [value])]
        if all(" " not in x for row in rows for x in row):
            lines = [" ".join(row) for row in rows]
        else:
            lines = [", ".join(f"({x})" for x in row) for row in rows]
        return f"[{'; '.join(lines)}]"
    return _typed_entry(value)


@remembered  # draws are made of the same few numbers
def _typed_entry(value: Value) -> str:
    return source.write(Presenter()(value), "j").replace("**", "^")


def read_exam(
    text: str, name: str, versions: int | None, seed: int | None, usual: int = DEFAULT_VERSIONS
) -> Exam:
    """`versions` and `seed` override those of the file. If neither says how many, there are `usual`."""
    faults = Faults()
    with faults:
        root = read_document(text, name, faults)
        pairs = _lowered(as_map(root, "an exam file"))
        own = {key: pairs.pop(key) for key in ("versions", "seed") if key in pairs}
        listed = pairs["problems"].as_list() if "problems" in pairs else []
        drawing = [
            {k: v for k, v in _lowered(node.pairs or {}).items() if k in DRAWING_KEYS} for node in listed
        ]
        plain = [
            replace(node, pairs={k: v for k, v in _lowered(node.pairs).items() if k not in DRAWING_KEYS})
            if node.pairs
            else node
            for node in listed
        ]
        spec = problems_of(
            replace(root, pairs=pairs | {"problems": Node(root.place, items=plain)}), faults, DRAWING_KEYS
        )
        versions = versions or (
            whole_number(own["versions"], 1, limits.VERSIONS) if "versions" in own else usual
        )
        if seed is None:
            seed = whole_number(own["seed"], 0, 10**17) if "seed" in own else 0
        problems = [_problem(*x, seed, faults) for x in zip(plain, spec.problems, drawing)]
    faults.raise_any()
    assert versions
    return Exam(
        replace(root, pairs={k: v for k, v in pairs.items() if k != "problems"}), spec, problems, versions
    )


def _lowered(pairs: dict[str, Node]) -> dict[str, Node]:
    """With the keys that are words in small letters."""
    found: dict[str, Node] = {}
    for key, value in pairs.items():
        name = key.lower() if len(key) > 1 else key
        if name in found:
            raise bad_input(value.key_place, f"'{name}' is given twice")
        found[name] = value
    return found


def _problem(node: Node, spec: ProblemSpec, keys: dict[str, Node], seed: int, faults: Faults) -> ExamProblem:
    problem = ExamProblem(node, spec, seed, {}, [], None, keys.get("random"))
    with faults:
        for name, options in as_map(keys.get("vary"), "'vary'").items():
            with faults:
                if name in spec.values:
                    raise bad_input(options.key_place, f"{name} is both varied and given a value")
                problem.vary[name] = _options(options)
    for item in keys["require"].as_list() if "require" in keys else []:
        with faults:
            problem.require.append(read_requirement(item))
    with faults:
        if random := keys.get("random"):
            problem.recipe = read_friendly(random, spec.given, faults) or read_recipe(
                random, spec.given, faults
            )
    with faults:
        problem.pool = whole_number(keys["pool"], 1, len(outer_parts(spec))) if "pool" in keys else 0
    return problem


def outer_parts(spec: ProblemSpec) -> dict[str, list[str]]:
    """By the label of each outer part, those of its own parts, or its own label if it has none."""
    found: dict[str, list[str]] = {}
    for part in spec.parts:
        group = part.posing["group"].text if "group" in part.posing else ""
        found.setdefault(group or part.label, []).append(part.label)
    return found


def _options(node: Node) -> list[str]:
    """The values that `vary` lists for one name, with its ranges written out."""
    found: list[str] = []
    with placed(node, "vary"):
        refuse_decimal_comma(node.text or "")
    for item in node.as_list():
        if re.fullmatch(r"\d+ ?[-–—:] ?\d+", item.text or ""):
            raise bad_input(item.place, "write a range with two dots, as in 1..5")
        if span := _RANGE.fullmatch(item.text or ""):
            low, high = (int(re.sub("[−–]", "-", x)) for x in span.groups()[:2])
            steps = range(low, high + 1, int(span[3] or 1))
            if len(found) + len(steps) > limits.CHOICES:
                raise bad_input(item.place, f"this is past the limit of {limits.CHOICES} values")
            found += map(str, steps)
        else:
            with placed(item, "vary"):
                read_term(item)
            found.append(item.text or "")
    if not found:
        raise bad_input(
            node.place, "this holds no values; write a range such as 1..5 or a list such as [2, 4]"
        )
    return list(dict.fromkeys(found))
