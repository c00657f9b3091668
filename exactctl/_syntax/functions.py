"""The functions that typed maths knows, each with the operator that it names."""

from __future__ import annotations

from .._base.errors import MathError
from .._base.terms import Term, call


def _same_names(names: str) -> dict[str, str]:
    return {name: name for name in names.split()}


# These may be written without brackets, as in sin 2t.
ELEMENTARY = _same_names("sin cos tan cot sinh cosh tanh exp log atan acos det rank trace adj")
ELEMENTARY |= {"ln": "log", "arctan": "atan", "arccos": "acos"}
BRACKETED = _same_names("sqrt abs inv eig ctrb obsv diag eye zeros diff transpose re im conj")
BRACKETED |= {"expm": "exp", "int": "integral", "tr": "trace", "Re": "re", "Im": "im", "Abs": "abs"}
FUNCTIONS = ELEMENTARY | BRACKETED

# Without a bracket after them, these are free to be the names of parameters.
LIBRARY = _same_names(
    "log10 log2 asin atan2 sec csc arg sign min max floor ceil factorial db deg rad norm null span dim rref "
    "frobenius orth gcd "
    "pinv svd kron ones size length poly conv subs limit sum jacobian laplace ilaplace ztrans iztrans "
    "place lqr dlqr care dare lyap dlyap c2d tf zpk pade feedback dcgain heaviside"
)
LIBRARY |= {
    "arcsin": "asin", "arctan2": "atan2", "angle": "arg", "sgn": "sign", "real": "re", "imag": "im",
    "conjugate": "conj", "mag2db": "db", "rad2deg": "deg", "degrees": "deg", "deg2rad": "rad",
    "radians": "rad", "ker": "null", "nullspace": "null", "null_space": "null", "range": "span",
    "matrix_rank": "rank", "matrix_power": "pow", "matmul": "mul", "identity": "eye", "eigvals": "eig",
    "blkdiag": "blocks", "block_diag": "blocks", "svdvals": "svd", "roots": "roots_of",
    "convolve": "conv", "polymul": "conv", "acker": "place", "pole": "poles_of", "zero": "zeros_of",
    "symsum": "sum", "integrate": "integral", "Heaviside": "heaviside",
}  # fmt: skip
# These change only the form in which a value is shown.
LIBRARY |= dict.fromkeys("factor expand apart partfrac simplify collect minreal double sym".split(), "paren")
WRAPPERS = ("array", "Matrix", "matrix", "float64", "float32", "int64", "int32", "complex128")


def call_of(op: str, args: list[Term]) -> Term:
    """The term of a typed call, whose operator may depend on its arguments."""
    first, count = args[0], len(args)
    if op == "paren":
        if any(x.op != "sym" for x in args[1:]):
            raise MathError("only a variable may follow the expression here", args[1].at)
        return first
    if op == "blocks":
        return call("diag", *args)
    if op == "sum" and count == 1:
        return call("total", first)
    if op == "diag" and ((count == 1 and first.op != "matrix") or _is_shifted_diagonal(args)):
        return call("typed_diag", *args)
    return call(op, *args)


def _is_shifted_diagonal(args: list[Term]) -> bool:
    """Whether this may be MATLAB's diag(v, 1) or diag(A), rather than a list of entries or blocks."""
    if len(args) == 1:
        return len(args[0].args) > 1 and len(args[0].args[0].args) > 1
    shift = args[1].args[0] if args[1].op == "neg" else args[1]
    return len(args) == 2 and shift.op == "num" and args[0].op not in ("num", "neg", "div")
