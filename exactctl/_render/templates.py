"""Finding the templates, the course's own before the defaults, and turning a sentence into text and maths."""

from __future__ import annotations

import re
import traceback
from collections import ChainMap
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cache, lru_cache
from pathlib import Path, PurePath
from typing import Any, ClassVar

import jinja2
import yaml
from jinja2.sandbox import ImmutableSandboxedEnvironment

from .._base.errors import Faults, InputError, MathError, Place, RenderError, bad_input, no_such
from .._base.lazy import LazyTable
from .._base.terms import Term, const
from .._syntax.files import read_text
from .._syntax.maths import parse
from .compiled import BesideBytecode, InMemory
from .defaults import TEMPLATES
from .maths.usermaths import Formula
from .released import is_as_released, was_released
from .theme import current


@dataclass(frozen=True)
class Markup:
    """Emphasis, a list, a table or the like in an author's Markdown. The filter `inline` writes it."""

    kind: str
    inlines: list[Inline] = field(default_factory=list)
    data: Any = None

    @property
    def is_block(self) -> bool:
        return self.kind in ("display", "figure", "heading", "items", "listing", "quote", "rule", "table")


Inline = str | Term | Formula | Markup
_SLOT = re.compile("\ue000([0-9]+)\ue001")
_FIELD = re.compile(r"\{\{ ([A-Za-z_]\w*(?:\.value)?) \}\}")
_MARKUP = re.compile(r"\{[{%#]")
_BEFORE_A_STOP = re.compile(r" (?=[.,;:])")
_LOADER: Any = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_FUNCTIONS = "p chi delta m N x u y z e v w xbar xhat f g h a b B G P Q Phi X U Y V sat".split()


class Phrase:
    """Something that a sentence may set in its text. `make` is called only if it does."""

    def __init__(self, make: Callable[[], Any]) -> None:
        self._make = make


class _Sandbox(ImmutableSandboxedEnvironment):
    _safe: ClassVar[dict[tuple[type, str], bool]] = {}  # Jinja's verdict rests on the type and the name alone

    def is_safe_attribute(self, obj: Any, attr: str, value: Any) -> bool:
        """The methods of a path, such as `options.templates`, would read and write files."""
        key = type(obj), attr
        if key not in self._safe:
            self._safe[key] = not isinstance(obj, PurePath) and super().is_safe_attribute(obj, attr, value)
        return self._safe[key]


def _environment(**options: Any) -> jinja2.Environment:
    return _Sandbox(
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
        optimized=False,  # folding constants takes longer than it saves
        **options,
    )


def _own_files() -> tuple[tuple[Path, int], ...]:
    """The course's template files with their times, so that an edit is seen by a program that runs on."""
    folder = current().templates
    if folder and not folder.is_dir():
        raise bad_input(Place(str(folder)), "there is no such folder; `exactctl templates FOLDER` makes one")
    found = (
        (x for pattern in ("*.j2", "*.yaml", "sentences/*.yaml") for x in sorted(folder.glob(pattern)))
        if folder
        else ()
    )
    return tuple((path, path.stat().st_mtime_ns) for path in found if path.is_file())


def layouts(kind: str) -> jinja2.Environment:
    """An environment for one document, whose filters its caller sets.

    Imported macros keep the filters that they first saw, so documents share only the compiled code.
    """
    loader, compiled = _layouts(kind, _own_files())
    return _environment(
        loader=loader, bytecode_cache=compiled, comment_start_string="{##", comment_end_string="##}"
    )


@lru_cache(32)
def _layouts(kind: str, own: tuple[tuple[Path, int], ...]) -> tuple[jinja2.BaseLoader, InMemory]:
    """A loader that finds the course's edited layouts before the defaults, and a cache for their code."""
    defaults, faults = {path.name: path for path in TEMPLATES.glob("*.j2")}, Faults()
    paths = {path.name: path for path, _ in own if path.suffix == ".j2"}
    paths = {name: path for name, path in paths.items() if not is_as_released(name, read_text(path))}
    used = "".join(read_text(path) for path in paths.values())
    for name in sorted(paths.keys() - defaults.keys()):
        if name not in used:
            faults.add(Place(str(paths[name]), 1, 1), no_such("layout", name, sorted(defaults)))
    faults.raise_any()
    paths = defaults | paths | {f"default/{name}": path for name, path in defaults.items()}

    def load(name: str) -> tuple[str, str, None] | None:
        if (path := paths.get(name)) is None:
            return None
        return _default_layout(path) if path.parent == TEMPLATES else read_text(path), str(path), None

    return jinja2.FunctionLoader(load), InMemory() if own else BesideBytecode(kind)


@cache
def _default_layout(path: Path) -> str:
    return path.read_text("utf-8")


@contextmanager
def blamed() -> Iterator[None]:
    """A fault in one of the course's own templates is bad input, with its file and line."""
    try:
        yield
    except InputError:
        raise
    except Exception as error:
        folder = current().templates
        frames = [
            (x.filename, x.lineno)
            for x in traceback.extract_tb(error.__traceback__)
            if x.filename.endswith(".j2")
        ]
        own = [(name, line) for name, line in frames if folder and Path(name).parent == folder]
        # A default layout fails when a macro that it imports from the course's own is missing or unlike it.
        misfit = frames and isinstance(error, jinja2.TemplateError | TypeError)
        if not own and not (folder and (misfit or isinstance(error, RenderError))):
            raise
        reason = getattr(error, "message", None) or error
        if isinstance(error, jinja2.TemplateNotFound):
            names = {path.name for x in (TEMPLATES, folder) if x for path in x.glob("*.j2")}
            known = sorted(names | {f"default/{path.name}" for path in TEMPLATES.glob("*.j2")})
            reason = no_such("layout", str(error.name), known).split(";")[0]
        place = Place(own[-1][0], own[-1][1] or 1, 1) if own else Place(str(folder))
        raise bad_input(place, f"this template does not work: {reason}") from None


@cache
def default_sentences() -> LazyTable[str]:
    folder = TEMPLATES / "sentences"

    def load(name: str) -> None:
        root: Any = yaml.compose((folder / f"{name}.yaml").read_bytes(), _LOADER)
        texts.update((key.value, text.value) for key, text in root.value)

    names = (file.stem for file in folder.glob("*.yaml"))
    texts: LazyTable[str] = LazyTable(names, load, first=("document", "core", "posing", "proofs"))
    return texts


def _own_sentences(path: Path, faults: Faults) -> Iterator[tuple[str, str, Place]]:
    """The key, text and place of each sentence in one of the course's files."""
    try:
        root = yaml.compose(read_text(path), _LOADER)
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        place = Place(str(path), mark.line + 1, mark.column + 1) if mark else Place(str(path))
        raise bad_input(
            place, "this is not YAML; put a sentence with a colon or a brace under `>-`"
        ) from None
    if root is not None and not isinstance(root, yaml.MappingNode):
        faults.add(Place(str(path), root.start_mark.line + 1, 1), "write each sentence as `key: text`")
    for key, value in root.value if isinstance(root, yaml.MappingNode) else ():
        place = Place(str(path), key.start_mark.line + 1, key.start_mark.column + 1)
        if str(key.value) not in default_sentences() and not was_released(str(key.value)):
            faults.add(place, no_such("sentence", str(key.value), default_sentences()).split(";")[0])
        elif not isinstance(value.value, str):
            faults.add(place, "a sentence must be text; put it under `>-`")
        else:
            yield key.value, value.value, place


class Sentences:
    def __init__(self, own: tuple[tuple[Path, int], ...] = ()) -> None:
        self.slots: list[Any] = []
        self.environment = _environment(
            finalize=jinja2.pass_context(lambda _, value: self._slot(value)),
            bytecode_cache=BesideBytecode("sentence"),
        )
        self.environment.filters["series"] = self._series
        self.environment.globals["once"] = lambda *topic: True  # a page that keeps count has its own
        self.compiled: dict[str, jinja2.Template] = {}
        faults = Faults()
        found = [x for path, _ in own if path.suffix == ".yaml" for x in _own_sentences(path, faults)]
        faults.raise_any()
        changed = [
            (key, text, place)
            for key, text, place in found
            if text != default_sentences().get(key, text) and not is_as_released(key, text)
        ]
        self.texts = ChainMap({key: text for key, text, _ in changed}, default_sentences())
        self.places = {key: place for key, _, place in changed}
        for key in self.places:  # a slip shows at once, not when some problem first needs the sentence
            with faults, self._blamed(key):
                self.compiled[key] = self.environment.from_string(self.texts[key])
        faults.raise_any()

    def _slot(self, value: Any) -> Any:
        if not isinstance(value, Phrase):
            return value
        self.slots.append(value._make())
        return f"\ue000{len(self.slots) - 1}\ue001"

    def _series(self, items: list[Any], word: str = "and") -> str:
        texts = [str(self._slot(item)) for item in items]
        return f" {word} ".join(filter(None, [", ".join(texts[:-1]), *texts[-1:]]))

    @contextmanager
    def _blamed(self, key: str) -> Iterator[None]:
        try:
            yield
        except Exception as error:
            if key not in self.places or isinstance(error, InputError):
                raise
            kind = "the typed maths between its dollars" if isinstance(error, MathError) else "this sentence"
            raise bad_input(self.places[key], f"{kind} does not work: {error}") from None

    def text(self, key: str, **context: Any) -> str:
        with self._blamed(key):
            self.slots = []
            return _BEFORE_A_STOP.sub("", " ".join(self._rendered(key, context).split()))

    def _rendered(self, key: str, context: dict[str, Any]) -> str:
        """A default sentence that only has names to fill in is not compiled, which would take far longer."""
        if key not in self.compiled:
            text = self.texts[key]
            if _has_fields_alone(text):
                return _FIELD.sub(lambda found: self._field(found[1], context), text)
            self.compiled[key] = jinja2.DictLoader({key: text}).load(
                self.environment, key, self.environment.globals
            )
        return self.compiled[key].render(context)

    def _field(self, path: str, context: dict[str, Any]) -> str:
        name, _, attribute = path.partition(".")
        return str(self._slot(getattr(context[name], attribute) if attribute else context[name]))

    def __call__(self, key: str, lower: Callable[[Term], Term], **context: Any) -> list[Any]:
        """The words of a sentence, its typed maths as terms, and whatever its phrases make."""
        found: list[Any] = []
        with self._blamed(key):
            for i, piece in enumerate(self.text(key, **context).split("$")):
                if i % 2:
                    found.append(lower(typed_maths(piece).rewrite(self._filled)))
                else:
                    found += [
                        self.slots[int(x)] if k % 2 else x for k, x in enumerate(_SLOT.split(piece)) if x
                    ]
        return found

    def _filled(self, node: Term) -> Term | None:
        if node.op == "sym" and node.data in ("dots", "e", "j"):
            return const(node.data)
        return self.slots[int(node.data)] if node.op == "ref" else None


@lru_cache(1024)
def _has_fields_alone(text: str) -> bool:
    return not _MARKUP.search(_FIELD.sub("", text))


@lru_cache(1024)
def typed_maths(piece: str) -> Term:
    return parse(_SLOT.sub(r" @\1", piece), _letters, _FUNCTIONS)


def _letters(name: str) -> list[str]:
    return list(name) if re.fullmatch("[sz]?[A-Z]+[txzu]?", name) else [name]


_sentences = lru_cache(8)(Sentences)


def sentences() -> Sentences:
    return _sentences(_own_files())
