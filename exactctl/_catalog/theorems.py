"""The theorems that `prove` knows, with their titles, in the order of a course.

The chapter files say which there are. Only their headings, `include` and `used in` are read here.
"""

import re
from pathlib import Path
from typing import NamedTuple

FOLDER = Path(__file__).parents[1] / "_proofs" / "chapters"
CHAPTERS = (
    "basics",
    "motion",
    "stability",
    "controllability",
    "realization",
    "design",
    "optimal",
    "riccati",
    "riccati-discrete",
    "estimation",
    "robustness",
)

# Those that are scripts in the language of `check`. A chapter places one with `include`.
IDENTITIES = {
    "superposition": "Superposition",
    "variation-of-constants": "Variation of constants",
    "similarity": "What a change of coordinates keeps",
    "duality": "Duality of control and observation",
    "lyapunov": "The Lyapunov decrease",
    "lyapunov-discrete": "The Lyapunov decrease in discrete time",
    "least-energy": "The Gramian's input reaches its target with least energy",
    "observer-error": "The error of a full observer",
    "reduced-observer-error": "The error of a reduced observer",
    "current-observer-error": "The error of a current observer",
    "separation": "The separation principle",
    "separation-integral": "Separation with integral action",
    "tracking": "Reference tracking",
    "hjb-riccati": "The Riccati equation from Hamilton-Jacobi-Bellman",
    "lqr-optimality": "Optimality of the regulator, by completing the square",
    "riccati-recursion": "Three forms of the discrete Riccati recursion",
    "kalman-gain": "The Kalman gain minimizes the covariance",
    "joseph-form": "The Joseph form",
    "optimal-observer": "The optimal observer as the dual of the regulator",
    "lmi": "The change of variables behind the stabilizing LMI",
    "sensitivities": "S + T = I, and the maps of the loop",
    "inversion-lemma": "The matrix inversion lemma",
}


class Use(NamedTuple):
    """A task whose solution names a theorem. A condition is continuous, discrete or an option=choice."""

    theorem: str
    task: str
    conditions: tuple[str, ...]


def in_sentence(title: str) -> str:
    return title[0].lower() + title[1:] if title.startswith(("The ", "A ", "An ")) else title


def used_by(task: str, options: dict[str, str], steps: set[str]) -> list[str]:
    """At most two theorems that a solution rests on, given its options and the keys of its steps."""
    true = {options.get("time", "continuous"), *(f"{name}={choice}" for name, choice in options.items())}
    true |= {f"step={key}" for key in steps}

    def holds(condition: str) -> bool:
        return condition.replace("!=", "=") not in true if "!=" in condition else condition in true

    found = list(dict.fromkeys(x.theorem for x in USES if x.task == task and all(map(holds, x.conditions))))
    named = [x for x in found if found[2:] and re.search(r"\b(tests?|formula|theorem)\b", THEOREMS[x])]
    return (named or found)[:2]  # of many, the tests and formulas that it applies


def _contents() -> tuple[dict[str, str], dict[str, str], list[Use]]:
    titles, chapters, uses = dict[str, str](), dict[str, str](), list[Use]()
    for file in CHAPTERS:
        text, chapter, name = (FOLDER / f"{file}.proof").read_text("utf-8"), "", ""
        for word, rest in re.findall(r"\n(chapter|theorem|include|used in) (.*\S)", "\n" + text):
            if word == "chapter":
                chapter = rest
            elif word == "used in":
                task, *conditions = rest.split()
                uses.append(Use(name, task, tuple(conditions)))
            else:
                name, _, title = rest.partition(":")
                titles[name], chapters[name] = title.strip() or IDENTITIES[name], chapter
    return titles, chapters, uses


THEOREMS, CHAPTER_OF, USES = _contents()
