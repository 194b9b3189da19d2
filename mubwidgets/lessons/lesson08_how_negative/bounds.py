"""The two lower bounds on the eigenvalues of ULIN, and how they are drawn."""

from typing import Any

from mubwidgets.plots import INK, NEGATIVE

FIRST_BOUND: dict[str, Any] = {"label": "−(M − 1)/d", "color": INK, "linewidth": 1.4, "linestyle": "--"}
FLOOR: dict[str, Any] = {"label": "1/d − 1/2", "color": NEGATIVE, "linewidth": 1.4}


def first_bound(d: int, M: int) -> float:
    return -(M - 1) / d  # Eq. 3.23


def floor(d: int) -> float:
    return 1 / d - 1 / 2  # Eq. 3.25
