"""tf, zpk and pade, once written out, compared with what defines them."""

from __future__ import annotations

from math import factorial

from .._algebra.functions import equal
from .._algebra.scalar import ONE, ZERO, Scalar, product, symbol, total
from .._algebra.transforms import ratio
from .._base.errors import Rejected
from .values import Value, items, scalar, whole


def confirm_model(form: str, operands: list[Value], G: Scalar, variable: str) -> None:
    """Raises Rejected unless G is the model of these operands."""
    if form == "pade":
        is_right = _is_pade(G, scalar(operands[0]), whole(operands[1]))
    else:
        period = operands[{"tf": 2, "zpk": 3}[form] :]
        x = symbol("z" if any(map(scalar, period)) else variable)
        if form == "tf":
            above, below = (total(c * x**i for i, c in enumerate(items(p)[::-1])) for p in operands[:2])
        else:
            above, below = (product(x - root for root in items(roots)) for roots in operands[:2])
            above *= scalar(operands[2])
        is_right = equal(G * below, above)
    if not is_right:
        raise Rejected(f"the {form} as it was worked out is not what was typed")


def _is_pade(G: Scalar, delay: Scalar, n: int) -> bool:
    """Of degree n over n, and with the series of e^(-Ts) up to the power 2n."""
    if not n or not delay:
        return G == ONE
    above, below = ratio(G, "s")
    series = [(-delay) ** k / factorial(k) for k in range(2 * n + 1)]
    gaps = (above[k] - total(below[i] * series[k - i] for i in range(k + 1)) for k in range(2 * n + 1))
    return above.degree == below.degree == n and all(equal(gap, ZERO) for gap in gaps)
