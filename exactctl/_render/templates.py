"""Finding the templates, and turning a sentence into text and maths."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import jinja2
import yaml
from jinja2.sandbox import ImmutableSandboxedEnvironment

from .._syntax.maths import parse
from .._terms import Term, const

_PACKAGE = Path(__file__).resolve().parents[1]
# The wheel carries the templates inside the package; a checkout has them beside it.
FOLDER = _PACKAGE / "templates" if (_PACKAGE / "templates").is_dir() else _PACKAGE.parent / "templates"
_SLOT = re.compile("\ue000([0-9]+)\ue001")


@dataclass(frozen=True)
class Source:
    """Maths that the user wrote in LaTeX between dollars."""

    latex: str


Inline = str | Term | Source


class Phrase:
    """Something that a sentence may set in its text. `make` is called only if it does."""

    def __init__(self, make: Callable[[], Any], **facts: Any) -> None:
        self._make = make
        self.__dict__.update(facts)


def environment(**options: Any) -> jinja2.Environment:
    return ImmutableSandboxedEnvironment(
        loader=jinja2.FileSystemLoader(FOLDER),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
        **options,
    )


@cache
def sentence_texts() -> dict[str, str]:
    loader = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
    files = sorted((FOLDER / "sentences").glob("*.yaml"))
    return {key: text for file in files for key, text in yaml.load(file.read_text("utf-8"), loader).items()}


class Sentences:
    def __init__(self) -> None:
        self.slots: list[Any] = []
        self.environment = environment(finalize=jinja2.pass_context(lambda _, value: self._slot(value)))
        self.environment.filters["series"] = self._series
        self.compiled: dict[str, jinja2.Template] = {}

    def _slot(self, value: Any) -> Any:
        if not isinstance(value, Phrase):
            return value
        self.slots.append(value._make())
        return f"\ue000{len(self.slots) - 1}\ue001"

    def _series(self, items: list[Any], word: str = "and") -> str:
        texts = [str(self._slot(item)) for item in items]
        return f" {word} ".join(filter(None, [", ".join(texts[:-1]), *texts[-1:]]))

    def text(self, key: str, **context: Any) -> str:
        if key not in self.compiled:
            self.compiled[key] = self.environment.from_string(sentence_texts()[key])
        self.slots = []
        return re.sub(r" +([.,;:])", r"\1", " ".join(self.compiled[key].render(context).split()))

    def __call__(self, key: str, lower: Callable[[Term], Term], **context: Any) -> list[Any]:
        """The words of a sentence, its typed maths as terms, and whatever its phrases make."""
        found: list[Any] = []
        for i, piece in enumerate(self.text(key, **context).split("$")):
            if i % 2:
                maths = parse(
                    _SLOT.sub(r" @\1", piece), _letters, ("p", "chi", "delta", "m", "N", "x", "u", "y")
                )
                found.append(lower(maths.rewrite(self._filled)))
            else:
                found += [self.slots[int(x)] if k % 2 else x for k, x in enumerate(_SLOT.split(piece)) if x]
        return found

    def _filled(self, node: Term) -> Term | None:
        if node.op == "sym" and node.data in ("dots", "e", "j"):
            return const(node.data)
        return self.slots[int(node.data)] if node.op == "ref" else None


def _letters(name: str) -> list[str]:
    return list(name) if re.fullmatch("[sz]?[A-Z]+[txzu]?", name) else [name]


@cache
def sentences() -> Sentences:
    return Sentences()
