"""A table of numbers as coloured tiles."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap, PowerNorm

from mubwidgets._checks import Array
from mubwidgets.plots.style import FAINT


class Tiles:
    """A table with row 0 at the top, each entry a tile between white for 0 and `color` for `top`.

    The table has the shape of `blank`, and no tile where that is NaN. With `gamma` below 1 small entries
    stand out more. Give `mesh` to ``figure.colorbar``.
    """

    def __init__(self, ax: Axes, blank: Array, color: str, top: float, gamma: float = 1) -> None:
        rows, columns = blank.shape
        self.mesh = ax.pcolormesh(
            np.arange(columns + 1) - 0.5,
            np.arange(rows + 1) - 0.5,
            blank,
            cmap=LinearSegmentedColormap.from_list("", ["white", color]),
            norm=PowerNorm(gamma, 0, top),
            edgecolor=["none" if absent else FAINT for absent in np.isnan(blank).ravel()],
            linewidth=0.5,
            animated=True,
        )
        ax.set(xlim=(-0.55, columns - 0.45), ylim=(rows - 0.45, -0.55))
        ax.tick_params(length=0)
        ax.spines[:].set_visible(False)

    def show(self, table: Array) -> None:
        """Colour the tiles."""
        self.mesh.set_array(table.clip(0))
