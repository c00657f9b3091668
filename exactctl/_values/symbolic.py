"""Between terms and SymPy's expressions, for the Python interface. No text is evaluated."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from decimal import Decimal
from fractions import Fraction
from numbers import Complex, Integral, Real
from typing import Any

import numpy as np
import sympy as sp

from .._algebra import atoms, flows
from .._algebra.atoms import Atom
from .._algebra.balls import sharp
from .._algebra.matrix import Matrix
from .._algebra.scalar import Scalar, rational, symbol
from .._algebra.truth import FALSE, TRUE, Truth
from .._base import limits
from .._base.errors import MathError, Place, Rejected
from .._base.terms import Term, add, call, const, literal, matrix, mul, sym, word
from .._kernel.values import INFINITY, WORDS, Value, scalars_in
from .._syntax.data import read_term
from .._syntax.document import Node
from .._syntax.files import plain_text
from .._syntax.maths import parse
from .names import Named, certified
from .present import Presenter

_TOO_LONG = 10**limits.DIGITS
_FUNCTIONS: dict[str, Any] = {
    name: getattr(sp, name) for name in "exp sin cos tan sinh cosh tanh log atan acos".split()
}
_FUNCTIONS |= {"abs": sp.Abs, "re": sp.re, "im": sp.im, "add": sp.Add, "mul": sp.Mul, "pow": sp.Pow}
_FUNCTIONS |= {"eq": sp.Eq, "ne": sp.Ne, "lt": sp.Lt, "le": sp.Le, "gt": sp.Gt, "ge": sp.Ge}
_KINDS = _FUNCTIONS | {"and": sp.And, "or": sp.Or, "list": sp.Tuple}
_BUILDERS: dict[str, Callable[..., Any]] = _FUNCTIONS | {
    "sqrt": sp.sqrt,
    "and": sp.And,
    "or": sp.Or,
    "neg": lambda x: -x,
    "paren": lambda x: x,
    "div": lambda x, y: x / y,
    "delta": lambda x: sp.KroneckerDelta(x, 0),
    "dirac": sp.DiracDelta,
    "heaviside": sp.Heaviside,
    "list": sp.Tuple,
    "row": lambda *entries: list(entries),
    "matrix": lambda *rows: sp.ImmutableMatrix(rows),
    "cases": lambda *flat: sp.Piecewise(*zip(flat[::2], flat[1::2])),
}
_CONSTANTS = {"pi": sp.pi, "e": sp.E, "j": sp.I, "oo": sp.oo, "true": sp.true, "false": sp.false}


class NamedNumber(sp.AtomicExpr):
    """An exact real number. It prints as its name and evaluates to any precision."""

    is_real = is_finite = is_number = is_commutative = True

    def __new__(cls, name: str, value: Scalar) -> NamedNumber:
        number: NamedNumber = super().__new__(cls)
        number.name, number._value, number._key = name, value, value.key
        return number

    def __getnewargs__(self) -> tuple[str, Scalar]:
        return self.name, self._value

    def _hashable_content(self) -> tuple[str, str]:
        return self.name, self._key

    def _eval_evalf(self, bits: int) -> Any:
        return sp.Float(str(certified(self._value, bits // 3 + 5)[0]), precision=bits)

    def _sympystr(self, printer: Any) -> str:
        return str(self.name)

    _sympyrepr = _sympystr

    def _latex(self, printer: Any) -> str:
        return str(printer._print(sp.Symbol(self.name)))


class _Definition(sp.Atom):
    """The name and the atom of a named function."""

    def __new__(cls, name: str, atom: Atom) -> _Definition:
        definition: _Definition = super().__new__(cls)
        definition.name, definition.atom = name, atom
        return definition

    def __getnewargs__(self) -> tuple[str, Atom]:
        return self.name, self.atom

    def _hashable_content(self) -> tuple[str, str]:
        return self.name, self.atom.key


class NamedFunction(sp.Expr):
    """An exact real function of time. It prints as its name, and at a time it evaluates to any precision."""

    is_commutative = True

    @property
    def is_number(self) -> bool:
        return bool(self.args[1].is_number)

    def _eval_evalf(self, bits: int) -> Any:
        label, time = self.args
        if not (time.is_number and time.is_real):
            return None
        at, atom = sp.Rational(time if time.is_Rational else time.evalf(bits)), label.atom
        value = flows.member(atom.name, (rational(at.p, at.q), *atom.args[1:]), atom.index)
        return NamedNumber(label.name, value)._eval_evalf(bits)

    def _sympystr(self, printer: Any) -> str:
        return f"{self.args[0].name}({printer._print(self.args[1])})"

    _sympyrepr = _sympystr

    def _latex(self, printer: Any) -> str:
        return rf"{printer._print(sp.Symbol(self.args[0].name))}\left({printer._print(self.args[1])}\right)"


def _number(named: Named, write: Callable[[Scalar], Any]) -> Any:
    atom = named.value.atom
    if atom and atom.kind == atoms.FLOW:
        return NamedFunction(_Definition(named.name, atom), write(atom.args[0]))
    if named.value.symbols:
        return sp.Symbol(named.name)
    if atom and atom.kind == atoms.ROOT and all(c.q is not None for c in atom.args):
        lower = [sp.Rational(int(c.q.p), int(c.q.q)) for c in reversed(atom.args)]
        return sp.CRootOf(sp.Poly([1, *lower], sp.Symbol("x")), atom.index)
    return NamedNumber(named.name, named.value)


def _confirmed_number(named: Named, write: Callable[[Scalar], Any]) -> Any:
    """Formulas are read back in names, so what a name evaluates to in SymPy is read back here."""
    number = _number(named, write)
    if not named.value.symbols:
        ball = sharp(named.value, accuracy=80)  # not by `certified`, on which SymPy's number rests
        real, imaginary = (sp.Float(x.mid().str(20, radius=False), 20) for x in (ball.real, ball.imag))
        true = real + sp.I * imaginary
        gap = abs(number.evalf(20) - true)
        if not gap.is_Number or gap > abs(true) / 10**15:
            raise Rejected(f"SymPy's {named.name} is not the number that was proved")
    return number


def to_sympy(value: Value, presenter: Presenter, symbols: Mapping[str, Any]) -> Any:
    """`symbols` holds the caller's own symbols, with their assumptions."""
    named: dict[str, Any] = {}

    def build(node: Term) -> Any:
        if node.op == "sym":
            known = named.get(node.data, symbols.get(node.data))
            return sp.Symbol(node.data) if known is None else known
        if node.op == "word" or node == const("none"):
            return sp.Symbol(node.data if node.op == "word" else "null")
        if node.op in ("num", "const"):
            return sp.Integer(int(Decimal(node.data))) if node.op == "num" else _CONSTANTS[node.data]
        return _BUILDERS[node.op](*map(build, node.args))

    def confirmed(x: Value) -> Any:
        form = presenter(x)
        for family in presenter.names.written_in(form, scalars_in(x)):
            new = [n for n in family.names if n.name not in named]
            named.update({n.name: _confirmed_number(n, lambda time: build(presenter(time))) for n in new})
        built = build(form)
        presenter.confirm(_read(built, _spellings({**symbols, **named})), x)
        return built

    if value is None:
        return None
    if isinstance(value, str):
        return {INFINITY: sp.oo}.get(value, value)
    if isinstance(value, Matrix):
        return sp.Matrix(*value.shape, [confirmed(x) for x in value])
    if isinstance(value, tuple):
        return [x if isinstance(x, str) else confirmed(x) for x in value]
    if isinstance(value, Truth) and value in (TRUE, FALSE):
        return bool(confirmed(value))
    return confirmed(value)


def _spellings(objects: Mapping[str, Any]) -> dict[Any, Term]:
    """The term for each named object. SymPy may write a root as a multiple of another CRootOf."""
    found = {}
    for name, x in objects.items():
        scale, rest = x.as_coeff_Mul(rational=True)
        found[rest] = sym(name) if scale == 1 else mul(literal(rational(scale.q, scale.p)), sym(name))
    return found


def _read(x: Any, names: Mapping[Any, Term]) -> Term:
    """What SymPy made of a value, as a term again: it may have simplified it on the way."""
    if isinstance(x, sp.MatrixBase):
        return matrix([_read(y, names) for y in row] for row in x.tolist())
    if x in names:
        return names[x]
    if x.is_Symbol:
        if x.name == "null":
            return const("none")
        return word(x.name) if x.name in WORDS else sym(x.name)
    if isinstance(x, sp.Rational):
        return literal(rational(x.p, x.q))
    for spelling, constant in _CONSTANTS.items():
        if x is constant:
            return const(spelling)
    if isinstance(x, sp.Piecewise):
        return call("cases", *(_read(side, names) for branch in x.args for side in branch.args))
    if isinstance(x, sp.KroneckerDelta):
        return call("delta", _read(x.args[0], names) - _read(x.args[1], names))
    if isinstance(x, sp.DiracDelta) and len(x.args) == 1:
        return call("dirac", _read(x.args[0], names))
    if isinstance(x, sp.Heaviside):
        return call("heaviside", _read(x.args[0], names))
    for op, kind in _KINDS.items():
        if isinstance(x, kind):
            return call(op, *(_read(arg, names) for arg in x.args))
    raise Rejected(f"SymPy's {type(x).__name__} could not be read back")


def from_python(value: Any, symbols: dict[str, Any]) -> Term:
    """A number, list, NumPy array or SymPy object as a term. SymPy's symbols are noted in `symbols`."""
    if isinstance(value, sp.Rational):
        return _fraction(int(value.p), int(value.q))
    if isinstance(value, str):
        return read_term(Node(Place(), plain_text(value)))
    if isinstance(value, np.ndarray):
        if value.ndim > 2:
            raise MathError(f"an array of {value.ndim} dimensions is not a matrix")
        value = list(np.asarray(value)) if value.ndim else value[()]
    if isinstance(value, sp.MatrixBase | sp.MatrixExpr):
        _refuse_large(max(value.shape))
        value = (value if isinstance(value, sp.MatrixBase) else sp.Matrix(value)).tolist()
    if isinstance(value, list | tuple | range):
        _refuse_large(len(value))
        nested = bool(value) and all(isinstance(row, list | tuple | np.ndarray) for row in value)
        rows: Any = value if nested else [value]
        return _matrix_of([[from_python(x, symbols) for x in row] for row in rows])
    if isinstance(value, sp.Basic):
        return _from_sympy(value.as_expr() if isinstance(value, sp.Poly) else value, symbols)
    if isinstance(value, bool | np.bool_) or not isinstance(value, Complex | Decimal):
        raise MathError(f"a {type(value).__name__} is not maths; give text, numbers, lists or matrices")
    if isinstance(value, Integral | Fraction):
        return _fraction(int(value.numerator), int(value.denominator))
    if not isinstance(value, Real | Decimal):
        return add(from_python(value.real, symbols), mul(from_python(value.imag, symbols), const("j")))
    if math.isnan(value):
        raise MathError("nan is not a number")
    return parse(str(value).removesuffix(".0"))


def _matrix_of(cells: list[list[Term]]) -> Term:
    """A table of exact rationals is a value already, with nothing left to work out."""
    is_table = len(cells) > 1 and len(cells[0]) > 1 and len(set(map(len, cells))) == 1
    if is_table and all(isinstance(x.data, Scalar) and x.data.q is not None for row in cells for x in row):
        return literal(Matrix([x.data for x in row] for row in cells))
    return matrix(cells)


def _fraction(p: int, q: int) -> Term:
    if max(abs(p), q) >= _TOO_LONG:
        raise MathError(f"this number is past the limit of {limits.DIGITS} digits")
    return literal(rational(p, q))


def _refuse_large(size: int) -> None:
    if size > limits.STATES + 1:  # a polynomial has one coefficient more
        raise MathError(f"this size is past the limit of {limits.STATES}")


def _from_sympy(x: Any, symbols: dict[str, Any]) -> Term:
    if isinstance(x, NamedNumber):
        return literal(x._value)
    if x.is_Symbol:
        name = parse(x.name)
        if name.op != "sym":
            raise MathError(f"the symbol '{x.name}' needs a name of letters, digits and _")
        if x.is_real is False:
            raise MathError(f"the symbol '{x.name}' is not real, as a parameter must be")
        if symbols.setdefault(name.data, x) != x:
            raise MathError(
                f"two different symbols are named '{x.name}'; use one, with one set of assumptions"
            )
        return literal(symbol(name.data))
    if x.is_Float and x._prec > 53:
        return parse(str(x))
    if x.is_Rational or x.is_Float:
        return _fraction(int(x.p), int(x.q)) if x.is_Rational else from_python(float(x), symbols)
    if isinstance(x, sp.CRootOf) and x.is_real:
        lower = [from_python(c, symbols) for c in x.poly.monic().all_coeffs()[:0:-1]]
        return call("root", call("list", *lower), x.index)
    for spelling, constant in _CONSTANTS.items():
        if x is constant:
            return const(spelling)
    if isinstance(x, sp.Heaviside):
        return call("heaviside", _from_sympy(x.args[0], symbols))
    for op, function in _FUNCTIONS.items():
        if isinstance(x, function):
            return call(op, *(_from_sympy(arg, symbols) for arg in x.args))
    raise MathError(f"SymPy's {type(x).__name__} is not supported")
