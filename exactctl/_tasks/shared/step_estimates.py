"""The rules of thumb for the rise and settling times, beside the true ones."""

from __future__ import annotations

from ..._algebra.scalar import Scalar
from ..._base.terms import Term, call, equalities
from ..._kernel.goals.design import RISE, time_constants
from ..._kernel.notation import gt
from ..._kernel.record import Look
from ..derivation import About, Answers, Derivation
from .arithmetic import dot
from .factor_by_factor import briefly
from .quantities import rounded, split_off_gain

_LAG_RISE = Term("num", data="2.2")  # time constants


def _time(x: Scalar) -> Term:
    """In short, and in seconds unless it has letters."""
    short = split_off_gain(x) or briefly(x)
    return short if x.symbols else Term("measured", (short,), "s")


def _compare(d: Derivation, found: Answers, about: About) -> None:
    true = {f"true_{name}": _time(d[found[f"{name}_time"]]) for name in ("rise", "settling")}
    d.say("transient-estimates", about={**about, **true}, look=Look.PARAGRAPH)


def estimate_for_lag(d: Derivation, found: Answers, time_constant: Scalar) -> None:
    """For one pole and no zero, or the slower of two."""
    settling = time_constants(d.question)
    if settling.op != "num":  # no textbook rounds it for this band
        if "zeta" not in found:  # the estimate would only repeat the true time
            return
        settling = rounded(d[settling])
    about: dict[str, object] = {"slow": "zeta" in found, "constant": _time(time_constant)}
    for name, count in (("rise", _LAG_RISE), ("settling", settling)):
        rule = dot(count, briefly(time_constant))
        is_bare = time_constant.symbols or time_constant == 1
        about[name] = _time(d[rule]) if is_bare else equalities(rule, _time(d[rule]))
    _compare(d, found, about)


def estimate_for_pair(d: Derivation, found: Answers) -> None:
    """For two poles and no zero. Without oscillation the slower pole sets the pace."""
    zeta, w = found["zeta"], found["natural_frequency"]
    if d.holds(gt(zeta, 1)):
        estimate_for_lag(d, found, d[(zeta + call("sqrt", zeta**2 - 1)) / w])
        return
    about: dict[str, object] = {}
    for name, rule in (("rise", RISE / w), ("settling", time_constants(d.question) / (zeta * w))):
        is_bare = d[rule].symbols or d[rule.args[1]] == 1
        numbers = [] if is_bare else [rule.args[0] / briefly(d[rule.args[1]])]
        about[name] = equalities(rule, *numbers, _time(d[rule]))
    _compare(d, found, about)
