"""The equation of a step: its symbol, its formula, the numbers put in, and its value, as its `Look` asks."""

from __future__ import annotations

from dataclasses import replace

from ..._algebra.matrix import Matrix
from ..._algebra.scalar import ONE, Scalar
from ..._base.terms import RELATIONS, Term, add, call, const, mul, ref, term
from ..._kernel.record import Level, Look, Measure, Step
from ..._kernel.values import Identity, Value, scalars_in, symbols_in
from ..._values.decimals import has_irrational, is_approximate, is_rounded, over_monic
from ..._values.forms import in_decimals
from ..._values.legibility import has_fraction, is_awkward, is_unreadable
from ..._values.names import has_named, has_nested_roots
from ..._values.present import length
from .filling import filled, is_opaque
from .layout import Link
from .measures import with_places_to_add_up
from .notation import Notation, has_notation
from .printer import name_parts
from .tidying import tidy

_WRAPPERS = ("paren", "measured")  # brackets or a unit make no new form
_LONG = 60
_LONG_NESTED = 24  # with roots under roots
_LARGEST_ROUNDED = 2  # rows or columns, of a matrix in arithmetic with rounded numbers
_LONGEST_NUMBER = 11  # characters
_MOST_FIGURES_MIXED = 6  # of an exact decimal among rounded ones
_MOST_FIGURES_BELOW = 4  # of a whole number in the denominator of a boxed quotient
_LARGEST_CLEARED = 10**4  # coefficient of an equation from measured data
_MOST_TERMS = 120  # in operands that are written out again


def entry_letter(head: Term) -> str:
    """What the entries of this matrix are called when it is too wide."""
    if head.op == "pow" and head.args[0] == const("e"):
        return "phi"
    name = name_parts(head.data) if head.op == "sym" else None
    return name.base.lower() + name.accent if name and len(name.base) == 1 and not name.subscript else ""


def _is_long(value: Value, form: Term) -> bool:
    return length(form) > (_LONG_NESTED if has_nested_roots(scalars_in(value)) else _LONG)


def result(write: Notation, step: Step, *, boxed: bool = False) -> list[Link]:
    """The links that give the value of a step, in the form and with the unit that it asks for."""
    form = (
        write(step.after[-1], tidied=Look.KEEP_ZEROS not in step.look) if Look.AS_AFTER in step.look else None
    )
    if form and not _is_scaled_up(write, step.value, form):
        if is_rounded(form) and any(map(_is_long_decimal, form.nodes())):  # to the same digits throughout
            form = write.with_numbers("decimal")(step.after[-1], tidied=Look.KEEP_ZEROS not in step.look)
        links = [Link("eq", [form], boxed=boxed)]
        in_whole_numbers = Look.DECIMALS in step.look and _lacks_decimals(write, step.value, form)
        is_exact = write.presenter.style.numbers == "exact"
        if boxed and (step.measure or in_whole_numbers) and not is_exact and not is_rounded(form):
            links += [
                Link("approx", [write.lowered(x)]) for x in in_decimals(write.presenter, step.value)[:1]
            ]
        return links
    links = _value(write, step, boxed=boxed)
    if Look.FILLED in step.look and is_opaque(write, step.value):
        links = [replace(x, boxed=boxed) for x in links if x.relation == "approx"] or links
    if not step.unit:
        return links
    return [replace(link, forms=[with_unit(x, step.unit) for x in link.forms]) for link in links]


def _is_scaled_up(write: Notation, value: Value, form: Term) -> bool:
    """Whether a quotient in s or z has long whole numbers below the line, where its own form is rounded."""
    quotient = form.args[0] if form.op == "neg" else form
    if quotient.op != "div" or symbols_in(value) not in ({"s"}, {"z"}):
        return False
    whole = (x.data for x in quotient.args[1].nodes() if x.op == "num" and not is_rounded(x))
    return any(x.isdigit() and len(x.strip("0")) > _MOST_FIGURES_BELOW for x in whole) and write.rounds(value)


def _is_long_decimal(x: Term) -> bool:
    return x.op == "num" and "." in x.data and len(x.data.replace(".", "").strip("0")) > _MOST_FIGURES_MIXED


def _lacks_decimals(write: Notation, value: Value, form: Term) -> bool:
    """Whether decimal data gave an exact function of z whose monic form has to be rounded."""
    if not write.presenter.decimal or symbols_in(value) != {"z"} or is_rounded(form):
        return False
    return any(map(is_rounded, in_decimals(write.presenter, value)))


def with_unit(x: Term, unit: str) -> Term:
    x = call("paren", x) if x.op == "add" else x
    if unit in ("°", "deg", "degrees") and (x.args[0] if x.op == "neg" else x).op == "num":
        return call("degrees", x)
    return call("seq", x, Term("sign", data="space"), Term("word", data="deg" if unit == "°" else unit))


def _is_short_fraction(write: Notation, value: Value) -> bool:
    if write.presenter.style.numbers != "auto" or write.presenter.rounds_fractions:
        return False
    return isinstance(value, Scalar) and value.q is not None and len(str(value.q)) <= _LONGEST_NUMBER


def _value(write: Notation, step: Step, *, boxed: bool) -> list[Link]:
    """The value, the other ways to write it, and its decimals if it is an awkward answer."""

    def decimals(boxed: bool) -> list[Link]:
        found = [write.lowered(form) for form in in_decimals(write.presenter, step.value, step.cuts)]
        return [Link("approx", found, boxed=boxed)] if found else []

    if measured := write.measured(step):
        return [
            Link("approx" if is_rounded(form) else "eq", [form], boxed=boxed and not i)
            for i, form in enumerate(measured)
        ]
    exact = write.presenter.style.numbers == "exact"
    if not exact and is_unreadable(step.value) and not write.rounds(step.value) and symbols_in(step.value):
        write.abridged = True
        return [Link("eq", [write(step.formula or ref(step.name))], boxed=boxed)]
    is_list = isinstance(step.value, tuple) and not symbols_in(step.value)
    if boxed and not exact and is_list and has_named(scalars_in(step.value)) and (short := decimals(True)):
        return short  # the names of roots are no answer
    forms = write.forms(step.value, step.cuts)
    if is_rounded(forms[0]):
        links = [Link("approx" if is_approximate(forms[0]) else "eq", forms, boxed=boxed)]
        if step.formula and step.formula.op == "det" and _is_short_fraction(write, step.value):
            links.insert(0, Link("eq", [write.unrounded().value(step.value)], optional=True))
        return links
    if (
        not exact
        and Look.DECIMALS in step.look
        and _is_long(step.value, forms[0])
        and (short := decimals(boxed))
        and (is_rounded(short[0].forms[0]) or not symbols_in(step.value))
    ):
        return short
    links = [Link("eq", forms, boxed=boxed), *(Link("eq", [write(x)], optional=True) for x in step.after)]
    wanted = not exact and (boxed or Look.DECIMALS in step.look)
    is_law = boxed and Look.DECIMALS in step.look and symbols_in(step.value) in ({"s"}, {"z"})
    has_surds = is_law and any(map(has_irrational, scalars_in(step.value)))
    is_fraction = write.presenter.decimal and not symbols_in(step.value) and has_fraction(forms[0])
    if is_law and write.presenter.decimal and not is_fraction:  # such as 1/(3z - 1)
        is_fraction = any(is_rounded(link.forms[0]) for link in decimals(False))
    if wanted and (has_surds or is_fraction or is_awkward(step.value, forms[0])):
        links += decimals(False)
    return links


def _in_scale(write: Notation, side: Value) -> Value:
    """The side of an equation with zero. A polynomial with rounded or very large numbers starts with 1."""
    if not isinstance(side, Scalar) or len(side.symbols) != 1 or side.denominator.symbols:
        return side
    is_cleared = write.presenter.rounds_fractions and max(map(abs, side.coefficients())) > _LARGEST_CLEARED
    return over_monic(ONE / side)[1] if is_cleared or write.rounds(side) else side


def chain(write: Notation, step: Step, detail: Level) -> tuple[Term, list[Link]]:
    """The head of a step, and the links from it to its value, with none that repeats another."""
    look, head = step.look, write(ref(step.name))
    if Look.VANISHES in look:
        left = write(step.after[-1]) if Look.AS_AFTER in look else write.value(_in_scale(write, step.value))
        return left, [Link("eq", [term(0)])]
    if step.formula and Look.FORMULA in look:
        last = write(step.formula)
        earlier = [write(x) for x in step.before] if Look.ALWAYS_BEFORE in look and detail else []
        links = [Link("eq", [form], optional=True) for form in earlier if form != last]
        return head, [*links, Link("eq", [last], boxed=Look.BOX in look)]
    working, symbolic = list[Term](), 0
    brief = (
        Look.VALUE in look or detail == Level.ANSWER or (Look.ONLY_IN_FULL in look and detail < Level.FULL)
    )
    put_in: list[Link] = []
    if step.stands_for:
        working.append(write(step.stands_for))
    if step.formula and not brief and Look.FILLED in look:
        working.append(write(step.formula, tidied=False))
        symbolic = len(working)
        put_in = filled(write, step.formula)
    elif step.formula and not brief and has_notation(step.formula.op):
        working.append(write(step.formula, tidied=Look.KEEP_ZEROS not in look))
        symbolic = len(working)
    arithmetic = _arithmetic(write, step, detail, with_numbers=symbolic > 0 and _takes_numbers(step, brief))
    working += arithmetic
    if detail > Level.ANSWER:
        near = (with_places_to_add_up(write.presenter, form, write.evaluate) for form in step.near)
        working += [write(form, tidied=False) for form in near]
    if Look.NUMBERS in look and len(working) > 1:
        links = [Link("eq", [form]) for form in working]
    else:
        links = [
            Link("eq", [form], optional=True, arithmetic=i >= symbolic) for i, form in enumerate(working)
        ]
        ending = result(write, step, boxed=Look.BOX in look)
        source = step.about.get("found_from")
        if any(map(is_rounded, arithmetic)) or (source and write.rounds(write.evaluate(source))):
            ending = _after_rounding(write, step, ending)
        if step.measure and working and is_rounded(working[-1]) and ending[-1].relation == "approx":
            ending = _measured_after_rounding(step, ending)
        links += put_in + ending
    is_number = not isinstance(step.value, Matrix) or step.value.shape == (1, 1)
    kept = _without_repeats(head, links, commutes=is_number)
    if Look.NONZERO in look:
        kept.append(Link("ne", [term(0)]))
    return head, kept


def _without_repeats(head: Term, links: list[Link], *, commutes: bool) -> list[Link]:
    """An optional link goes if another has the same form, or only has its terms in another order."""
    seen = [link.forms[0] for link in links if not link.optional]
    kept = []
    for link in links:
        form = link.forms[0]
        if not link.optional or (form != head and not any(_is_alike(form, x, commutes) for x in seen)):
            kept.append(link)
            seen.append(form)
    return kept


def _is_alike(x: Term, y: Term, commutes: bool) -> bool:
    if y.op in ("measured", "aside"):  # the same number, with its unit or its decibels
        return x == y or _is_alike(x, y.args[0], commutes)
    return x == y or _is_same(x, y, commutes)


def _is_same(x: Term, y: Term, commutes: bool) -> bool:
    if x.op in _WRAPPERS or y.op in _WRAPPERS:
        return _is_same(_unwrapped(x), _unwrapped(y), commutes)
    if x.op != y.op or (x.op not in ("add", "mul") and x.data != y.data):
        return False
    left, right = _operands(x), _operands(y)
    if len(left) != len(right):
        return False
    if x.op != "add" and (x.op != "mul" or not commutes or holds_matrix(x)):
        return all(_is_same(a, b, commutes) for a, b in zip(left, right))
    for piece in left:
        if (place := next((i for i, z in enumerate(right) if _is_same(piece, z, commutes)), None)) is None:
            return False
        del right[place]
    return True


def _unwrapped(x: Term) -> Term:
    return x.args[0] if x.op in _WRAPPERS else x


def _operands(x: Term) -> list[Term]:
    """With the factors of a product within a product."""
    return [z for y in x.args for z in (y.args if y.op == x.op == "mul" else (y,))]


def holds_matrix(x: Term) -> bool:
    return any(node.op == "matrix" for node in x.walk())


def _takes_numbers(step: Step, brief: bool) -> bool:
    return not brief and not step.look & (Look.FILLED | Look.NO_NUMBERS)


def _arithmetic(write: Notation, step: Step, detail: Level, *, with_numbers: bool) -> list[Term]:
    """The lines between a formula and its value. An exact value comes from exact numbers, if short."""
    if Look.BY_HAND in step.look:
        return list(map(write, step.before)) if detail > Level.ANSWER else []
    with_before = detail == Level.FULL or (detail == Level.BRIEF and Look.ALWAYS_BEFORE in step.look)
    before = step.before if with_before else ()
    if not with_numbers and not before:
        return []

    def lines(write: Notation, formula: Term | None = step.formula) -> list[Term]:
        numbers = _numbers(write, formula) if formula and with_numbers else None
        others = [write(form, tidied=form.op == "mul" and not form.data) for form in before]
        return [numbers, *others] if numbers else others

    def by_adjugate(x: Term) -> Term | None:
        inner = write.steps.get(x.data) if x.op == "ref" else None
        is_inverse = inner and inner.symbol and inner.symbol.op == "inv"
        return inner.formula if inner and is_inverse and write.rounds(inner.value) else None

    operands = [write.evaluate(ref(name)) for name in (step.formula.names("ref") if step.formula else ())]
    values = (step.value, *operands)
    if step.measure or not any(map(write.rounds, values)):
        return lines(write)
    is_large = any(isinstance(x, Matrix) and max(x.shape) > _LARGEST_ROUNDED for x in values)
    if is_large or has_named([y for x in values for y in scalars_in(x)]):
        return []  # such arithmetic fills the page
    is_rational = all(not y.atoms or y.symbols for x in values for y in scalars_in(x))
    is_rounded_value = write.rounds(step.value) or (Look.ROUNDED_PART | Look.AS_AFTER) in step.look
    keeps_fractions = write.presenter.style.numbers == "auto" and not write.presenter.rounds_fractions
    if is_rational and keeps_fractions and not is_rounded_value:
        exact = lines(write.unrounded(), step.formula and step.formula.rewrite(by_adjugate))
        nodes = [x for line in exact for x in line.walk()]
        is_short = all(len(x.data) <= _LONGEST_NUMBER for x in nodes if x.op == "num")
        if is_short and not (write.presenter.decimal and const("e") in nodes and not symbols_in(step.value)):
            return exact
    return lines(write)


def _after_rounding(write: Notation, step: Step, links: list[Link]) -> list[Link]:
    """Rounded numbers lead to decimals, and not back to a surd."""
    is_surd = any(x.op == "sqrt" and not x.names("sym") for x in links[0].forms[0].walk())
    if not is_surd or step.measure or step.unit:
        return links
    forms = [write.lowered(form) for form in in_decimals(write.presenter, step.value, step.cuts)]
    return [Link("approx", forms, boxed=links[0].boxed)] if forms else links


def _measured_after_rounding(step: Step, links: list[Link]) -> list[Link]:
    """No surd comes of rounded numbers, but an angle in whole degrees is still a plain part of π."""
    if step.measure == Measure.RADIANS and len(links) == 2 and links[-1].forms[0].op == "aside":
        exact, degrees = links[0].forms[0], links[-1].forms[0].args[1]
        if not is_rounded(exact) and not is_rounded(degrees):
            return [replace(links[0], forms=[call("aside", exact, degrees)])]
    return [replace(links[-1], boxed=Look.BOX in step.look)]


def worked_line(write: Notation, step: Step, head: Term, claim: Term) -> tuple[Term, list[Link]]:
    """A claim that a formula has a value, as "head = formula = value". A value may come written out."""
    formula, value = claim.args
    if value.op != "value":
        return write(head), [Link("eq", [write(value)])]
    links = result(write, replace(step, value=write.evaluate(value)), boxed=Look.BOX in step.look)
    is_surd = any(x.op in ("sqrt", "atan") for x in links[0].forms[0].walk())
    if is_surd and links[-1].relation == "approx" and is_rounded(write(formula)):
        links = links[-1:]  # rounded numbers do not lead back to it
    if Look.VALUE not in step.look and write(formula) != links[0].forms[0]:
        links.insert(0, Link("eq", [write(formula)], optional=True, arithmetic=True))
    return write(head), links


def claim_lines(write: Notation, step: Step) -> list[tuple[Term, list[Link]]]:
    """Each claim as its left side and the link to its right side."""
    claims = list(map(write, step.claims))
    if Look.ROUNDED_ALIKE in step.look and any(is_rounded(x.args[1]) for x in claims):
        rounded = write.with_numbers("decimal")
        claims = [Term(x.op, (x.args[0], rounded(own.args[1]))) for x, own in zip(claims, step.claims)]
    return [(x.args[0], [Link(x.op, [x.args[1]])]) if x.op in RELATIONS else (x, []) for x in claims]


def _uninverted(x: Term) -> Term:
    return x.args[0] if x.op == "inv" else x


def _is_number(value: Value) -> bool:
    """Whether it is a matrix of one entry that has no letters."""
    return isinstance(value, Matrix) and value.shape == (1, 1) and not value.symbols


def _scale_first(x: Term) -> Term:
    """In a product of matrices, the one factor that was taken out of them stands before them all."""
    pieces = _operands(x)
    scales = [y for y in pieces if y.op != "matrix"]
    if x.op != "mul" or len(scales) != 1 or scales[0].op != "div" or pieces[0] is scales[0]:
        return x
    return mul(scales[0], *(y for y in pieces if y.op == "matrix"))


def _numbers(write: Notation, formula: Term) -> Term | None:
    """The formula with the value of each operand put in."""
    steps = [write.evaluate(ref(name)) for name in formula.names("ref")]
    if any(
        has_named(scalars_in(value)) or (isinstance(value, Matrix) and max(value.shape) > 8)
        for value in steps
    ):
        return None

    if sum(x.size for value in steps for x in scalars_in(value) if x.q is None) > _MOST_TERMS:
        return None
    if formula.op == "add":
        whole = write.evaluate(formula)
        size = whole.rows if isinstance(whole, Matrix) else None
        return tidy(add(*(_summand(write, x, size) for x in formula.args)))
    if formula.op in ("mul", "neg"):
        return tidy(_factors(write, formula))
    if formula.op == "quotient":
        return _factors(write, formula.args[0]) / _factors(write, formula.args[1])
    if formula.op in ("integral", "sum"):
        return Term(formula.op, (_factors(write, formula.args[0]), *map(write, formula.args[1:])))
    return None


def _factors(write: Notation, x: Term) -> Term:
    """A product with the value of each factor put in."""
    if x.op == "neg":
        return -_factors(write, x.args[0])
    if x.op == "div" and x.args[0] == term(1):
        return term(1) / write.value(write.evaluate(x.args[1]))
    if x.op == "mul" and all(_is_number(write.evaluate(y)) for y in x.args):
        below = [_factors(write, y.args[0]) for y in x.args if y.op == "inv"]
        if below and not any(z.op == "div" for y in x.args for z in _factors(write, _uninverted(y)).walk()):
            return mul(*(_factors(write, y) for y in x.args if y.op != "inv")) / mul(*below)
    if x.op == "inv" and _is_number(value := write.evaluate(x)) and write.rounds(value):
        return term(1) / write.value(write.evaluate(x.args[0]))
    if x.op == "add" and isinstance(value := write.evaluate(x), Matrix) and value.shape == (1, 1):
        return Term("add", tuple(term(1) if y == const("I") else _factors(write, y) for y in x.args))
    if x.op == "mul" or (x.op == "add" and isinstance(write.evaluate(x), Matrix)):
        return _scale_first(Term(x.op, tuple(_factors(write, y) for y in x.args)))
    return write.value(write.evaluate(x))


def _summand(write: Notation, x: Term, size: int | None) -> Term:
    if x.op == "neg":
        return -_summand(write, x.args[0], size)
    values = [write.evaluate(y) for y in (x.args if x.op == "mul" else (x,))]
    if any(isinstance(v, Scalar) and not v for v in values):
        return term(0)
    if sum(not (isinstance(v, Scalar) and v.q is not None) for v in values) > 1 or size is None:
        return _factors(write, x)
    value = write.evaluate(x)
    return write.value(write.evaluate(mul(x, call("eye", size))) if isinstance(value, Identity) else value)
