"""A qutrit's z coordinate as the centre of mass of three probabilities."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Polygon

from .._checks import Array
from .style import DATA, FAINT, GREY, INK, marker
from .triangle import CORNERS, xy

WEIGHT: dict[str, Any] = {"marker": "o", "linestyle": "none", "color": DATA, "markeredgecolor": GREY}


class BalancedTriangle:
    """The triangle with a disc at each corner, whose area is that outcome's probability."""

    def __init__(self, ax: Axes, title: str) -> None:
        ax.set(title=title, xlim=(-0.98, 1.22), ylim=(-1.12, 1.12), aspect="equal")
        ax.set_axis_off()
        for name, corner, shift in zip(["1", "q", "q²"], CORNERS, [0.36j, -0.36, -0.38], strict=True):
            ax.text((corner + shift).real, (corner + shift).imag, name, ha="center", va="center")
            ax.plot(*xy([0, corner]).T, color=GREY, linewidth=0.8, linestyle=(0, (2, 3)), animated=True)
        self._face = Polygon(xy(CORNERS), edgecolor=INK, linewidth=1.6, joinstyle="round", animated=True)
        ax.add_patch(self._face)
        self._weights = [ax.plot(x, y, animated=True, clip_on=False, **WEIGHT)[0] for x, y in xy(CORNERS)]
        self._markers = {key: marker(ax, key, scale) for key, scale in [("ulin", 1.5), ("true", 1)]}

    def show(self, p: Array, points: Mapping[str, complex], *, measured: bool) -> None:
        """Draw the three probabilities and the points "true" and "ulin". A measured triangle is shaded."""
        self._face.set_facecolor(FAINT if measured else "white")
        for disc, size in zip(self._weights, 27 * np.sqrt(p.round(9)), strict=True):
            disc.set_markersize(size)
        for key, line in self._markers.items():
            line.set_data(xy(points[key]).T)
