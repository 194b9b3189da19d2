"""Axes and marks for the lowest eigenvalue of ULIN."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from .._checks import Array
from .style import FORBIDDEN, INK, NEGATIVE, STYLES

FIRST_BOUND: dict[str, Any] = {"label": "−(M − 1)/d", "color": INK, "linewidth": 1.4, "linestyle": "--"}
FLOOR: dict[str, Any] = {"label": "1/d − 1/2", "color": NEGATIVE, "linewidth": 1.4}
_MARKS = {"on the dashed bound": ("o", None), "above that bound": ("o", "white"), "M = d": ("s", None)}


def against_M(ax: Axes, count: int, title: str, bottom: float, top: float) -> None:
    """Prepare axes for an eigenvalue against M = 1 … count, with the ground below zero shaded."""
    ax.set(title=title, xlabel="measured bases M", xlim=(0.5, count + 0.5), ylim=(bottom, top))
    ax.xaxis.set_major_locator(MaxNLocator(7, integer=True))
    ax.axhspan(bottom, 0, color=FORBIDDEN, linewidth=0)
    ax.axhline(0, color=INK, linewidth=1.2)


def marked_curve(ax: Axes, M: Array, values: Array, equal: Array, d: int, size: float = 8) -> list[Line2D]:
    """Draw a curve of Figure 1, filled where `equal` holds, and return its three kinds of mark."""
    color, square = STYLES["ulin"].color, np.equal(M, d)
    ax.plot(M, values, color=color, linewidth=size / 5)
    return [
        ax.plot(M[chosen], values[chosen], shape, color=color, mfc=face or color, ms=size, label=label)[0]
        for chosen, (label, (shape, face)) in zip(
            [equal & ~square, ~equal & ~square, square], _MARKS.items(), strict=True
        )
    ]
