"""The two bounds, and the marks of Figure 1."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from mubwidgets._checks import Array
from mubwidgets.plots.style import INK, NEGATIVE, STYLES

FIRST_BOUND: dict[str, Any] = {"label": "−(M − 1)/d", "color": INK, "linewidth": 1.4, "linestyle": "--"}
FLOOR: dict[str, Any] = {"label": "1/d − 1/2", "color": NEGATIVE, "linewidth": 1.4}
_MARKS = {"on the dashed bound": ("o", None), "above that bound": ("o", "white"), "M = d": ("s", None)}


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
