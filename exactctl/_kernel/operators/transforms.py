"""The exact meaning of limits and transforms. An inverse transform is transformed back."""

from __future__ import annotations

from ..._algebra import transforms
from ..._algebra.functions import equal, substitute
from ..._algebra.scalar import Scalar, symbol
from ..._search.transforms import final_value, inverse_laplace, inverse_z_transform
from ..certificates.evidence import certify
from ..certificates.limits import certify_limit
from ..values import INFINITY, Value, anything, entrywise, scalar, symbols_in, variable
from .registry import certified, float_checked


@float_checked("limit", anything, variable, anything)
def _limit(x: Value, name: str, point: Value) -> Value:
    """Infinity stands for any limit of infinite modulus."""
    try:
        if point == INFINITY:
            return entrywise(lambda y: transforms.limit_at_infinity(y, name), x)
        return entrywise(lambda y: transforms.limit_at(y, name, scalar(point)), x)
    except transforms.Unbounded:
        if isinstance(x, Scalar):
            return INFINITY
        raise


def _time_of(f: Value, usual: str, other: str) -> str:
    return other if other in symbols_in(f) and usual not in symbols_in(f) else usual


@float_checked("laplace", anything, variable)
def _laplace(f: Value, t: str = "", s: str = "s") -> Value:
    t = t or _time_of(f, "t", "x")
    return entrywise(lambda x: transforms.laplace(x, t, s), f)


@certified("ilaplace", anything, variable)
def _inverse_laplace(F: Value, s: str = "s", t: str = "t") -> Value:
    def one(x: Scalar) -> Scalar:
        f = inverse_laplace(x, s, t)
        certify(equal(transforms.laplace(f, t, s), x), "an inverse Laplace transform")
        return f

    return entrywise(one, F)


@float_checked("sampled", anything, scalar)
def _sampled(f: Value, period: Scalar) -> Value:
    """f(kh), for an f in t."""
    return entrywise(lambda x: substitute(x, {"t": period * symbol("k")}), f)


@certified("final_value", scalar, variable)
def _final_value(F: Scalar, name: str) -> Value:
    """The limit of the signal that has this transform; None if it has no finite one."""
    found = final_value(F, name)
    if name == "z":
        certify_limit(_inverse_z_transform(F), "k", found)
    else:
        certify_limit(_inverse_laplace(transforms.without_impulses(F, name), name), "t", found)
    return found


@float_checked("ztrans", anything, variable)
def _z_transform(f: Value, k: str = "", z: str = "z") -> Value:
    k = k or _time_of(f, "k", "n")
    return entrywise(lambda x: transforms.z_transform(x, k, z), f)


@certified("iztrans", anything, variable)
def _inverse_z_transform(F: Value, z: str = "z", k: str = "k") -> Value:
    def one(x: Scalar) -> Scalar:
        f = inverse_z_transform(x, z, k)
        certify(equal(transforms.z_transform(f, k, z), x), "an inverse z transform")
        return f

    return entrywise(one, F)
