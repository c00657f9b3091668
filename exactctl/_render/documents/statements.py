"""Formulas of the proof language in words and maths."""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterable, Mapping

from ..._base.terms import Term, call, const, sym, term, word
from ..._syntax.logic.formulas import Declared
from ..._syntax.logic.scripts import Row
from ..maths.layout import seq, sign
from ..templates import sentences

Words = list[str | Term]
_FIELDS = {"complex": "C", "integer": "Z", "natural": "N", "size": "N"}
_PROPERTIES = ("continuous", "differentiable", "symmetric", "invertible", "definite", "semidefinite")


def said(key: str, **slots: Words) -> Words:
    """A sentence of the templates with these words in its slots."""
    text = sentences().text(f"logic-{key}", **{name: f"«{name}«" for name in slots})
    return [
        x for i, piece in enumerate(text.split("«")) for x in (slots[piece] if i % 2 else [piece]) if x != ""
    ]


def series(items: Iterable[Words], key: str = "and") -> Words:
    *first, last = items
    return said(key, a=[x for item in first for x in (", ", *item)][1:], b=last) if first else last


def joined(words: Words) -> Words:
    runs = itertools.groupby((x for x in words if x != ""), lambda x: isinstance(x, str))
    return [x for is_text, run in runs for x in (["".join(map(str, run))] if is_text else run)]


def running(words: Words) -> Term:
    """Words and maths as one formula, with no spaces but those of the words."""
    return Term("seq", tuple(word(x) if isinstance(x, str) else x for x in joined(words)), "running")


def _denied(words: Words) -> Words | None:
    """A simple clause with its verb negated."""
    verbs = "|".join(sentences().text("logic-verbs").split())
    text = " ".join(x for x in words if isinstance(x, str))
    if len(re.findall(rf"\b(?:{verbs}|{sentences().text('logic-clauses')})\b", text)) != 1:
        return None
    found = [
        re.sub(rf"\b(?:{verbs})\b", lambda y: sentences().text(f"logic-not-{y[0]}"), x)
        if isinstance(x, str)
        else x
        for x in words
    ]
    return found if found != words else None


def _put_in(x: Term, values: Mapping[str, Term]) -> Term:
    """With A^0 B and A^1 B written as B and AB."""
    args = tuple(_put_in(y, values) for y in x.args)
    if x.op in ("sym", "apply") and x.data in values:
        value = values[x.data]
        if args and value.op == "lambda":
            return _put_in(value.args[0], {own.name: y for own, y in zip(value.data, args)})
        return Term("apply", args, value.data) if args else value
    if x.op == "pow" and args[1] in (term(0), term(1)):
        return args[0] if args[1] == term(1) else sym("I")
    if x.op == "mul" and args != x.args:
        args = tuple(y for y in args if y != sym("I")) or args[:1]
    return args[0] if x.op == "mul" and len(args) == 1 else Term(x.op, args, x.data)


def _between(text: str) -> Term:
    return Term("mark", data=text) if text == "!" else word(text)


def _is_simple(x: Term) -> bool:
    return all(map(_is_simple, x.args)) if x.op == "and" else x.op in ("chain", "apply", "function")


def _is_trailing(x: Term) -> bool:
    """Whether it is a `for all` that is said after its formula."""
    parts = x.args[0].args if x.op == "all" and x.args[0].op == "implies" else x.args
    return x.op == "all" and all(map(_is_simple, parts))


class Wording:
    """`definitions` has the rows of each symbol."""

    def __init__(self, definitions: Mapping[str, list[Row]]) -> None:
        self.definitions = definitions

    def template(self, x: Term, kind: str) -> Words | None:
        rows = self.definitions.get(x.data, []) if x.op == "apply" else []
        names = [y.name for row in rows if row.kind == "let" for y in row.declared]
        row = next((row for row in rows if row.kind == kind), None)
        return self.prose(row, dict(zip(names, x.args))) if row else None

    def prose(self, row: Row, values: Mapping[str, Term] | None = None) -> Words:
        texts = row.text.split("$")[::2]
        formulas = (self.formula(_put_in(x, values) if values else x) for x in row.maths)
        found: Words = []
        for text, words in zip(texts, [*formulas, []]):
            found += [text, *words] if text else words
        return found

    def is_indexed(self, name: str) -> bool:
        """Whether a symbol is written with one argument, which is an integer: e(k) prints as e sub k."""
        rows = self.definitions[name]
        whole = [(sym(y.name),) for row in rows for y in row.declared if y.words == ("integer",)]
        return any(
            y.op == "apply" and y.args in whole for row in rows if row.kind == "written" for y in row.maths
        )

    def maths(self, x: Term) -> Term:
        if shown := self.template(x, "written"):
            if len(shown) == 1 and isinstance(only := shown[0], Term):
                return call("indexed", sym(only.data), *only.args) if self.is_indexed(x.data) else only
            parts = [_between(y) if isinstance(y, str) else call("paren", y) if y.args else y for y in shown]
            return seq(*parts)
        args = tuple(map(self.maths, x.args))
        if x.op == "adjoint":
            return call("pow", args[0], sym("H"))
        if x.op == "lambda":
            return seq(call("list", *(sym(y.name) for y in x.data)), sign("maps"), args[0])
        if x.op == "diff" and args[2:]:
            return call("at", call("diff", *args[:2]), call("eq", *args[1:]))
        if x.op == "function" and x.data in ("norm", "abs", "conj", "sqrt"):
            return call(x.data, *args)
        if x.op == "function" or (x.op == "apply" and x.data in self.definitions):
            return Term("function", args, "tr" if x.data == "trace" else x.data)
        return const(x.data) if x.op == "sym" and x.data in ("e", "j", "pi") else Term(x.op, args, x.data)

    def head(self, x: Declared) -> Term:
        return (
            Term("apply", tuple(sym(y.name) for y in x.parameters), x.name) if x.parameters else sym(x.name)
        )

    def declared(self, declared: Iterable[Declared]) -> Words:
        def sort(x: Declared) -> tuple[tuple[Term, ...], str, tuple[str, ...]]:
            field = next((_FIELDS[y] for y in x.words if y in _FIELDS), "R")
            shape = x.shape[:1] if x.shape[1:] == (term(1),) else x.shape
            return shape, field, tuple(y for y in x.words if y in _PROPERTIES)

        groups: list[Words] = []
        for (shape, field, properties), alike in itertools.groupby(declared, sort):
            member = Term("member", (call("list", *map(self.head, alike)), *map(self.maths, shape)), field)
            words = ", ".join(sentences().text(f"logic-{y}") for y in properties)
            groups.append([member, f" ({words})"] if words else [member])
        return series(groups)

    def operand(self, x: Term) -> Words:
        """In brackets, if it would swallow what follows."""
        is_closed = _is_simple(x) or _is_trailing(x) or x.op in ("const", "and")
        return self.formula(x) if is_closed else ["(", *self.formula(x), ")"]

    def negation(self, x: Term) -> Words:
        if x.op == "chain" and x.data == ("in",):
            return said("not-in", a=[self.maths(x.args[0])], b=[self.maths(x.args[1])])
        if x.op == "chain" and x.data == ("eq",):
            return [self.maths(Term("chain", x.args, ("ne",)))]
        if x.op in ("apply", "function") and (denied := _denied(self.formula(x))):
            return denied
        return said("not", a=["(", *self.formula(x), ")"] if x.op == "and" else self.operand(x))

    def formula(self, x: Term) -> Words:
        if x.op in ("all", "exists"):
            names, body = self.declared(x.data), x.args[0]
            if not _is_trailing(x):
                key = "there-are" if x.op == "exists" and x.data[1:] else x.op
                return said(key, names=names, a=self.formula(body))
            if body.op != "implies":
                return said("all-after", a=self.formula(body), names=names)
            return said("all-with", a=self.formula(body.args[1]), names=names, b=self.formula(body.args[0]))
        if x.op in ("implies", "iff"):
            first, second = x.args
            return said(
                x.op, a=self.operand(first), b=(self.operand if second.op == "iff" else self.formula)(second)
            )
        if x.op in ("and", "or"):
            last = self.formula if x.args[-1].op in ("all", "exists") else self.operand
            return series([*map(self.operand, x.args[:-1]), last(x.args[-1])], x.op)
        if x.op == "not":
            return self.negation(x.args[0])
        if x == const("false"):
            return said("false")
        if x.op == "function" and x.data in ("invertible", "symmetric"):
            return said("is", a=[self.maths(x.args[0])], b=said(x.data))
        return self.template(x, "reads") or [self.maths(x)]
