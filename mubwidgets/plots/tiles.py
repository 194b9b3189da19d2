"""A table of numbers as coloured tiles."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap, PowerNorm
from numpy.typing import ArrayLike

from .style import FAINT


class Tiles:
    """A table with row 0 at the top, each entry a tile between white for 0 and `color` for `top`.

    With `gamma` below 1 small entries stand out more. Give `mesh` to ``figure.colorbar``.
    """

    def __init__(self, ax: Axes, shape: tuple[int, ...], color: str, top: float, gamma: float = 1) -> None:
        rows, columns = shape
        self.mesh = ax.pcolormesh(
            np.arange(columns + 1) - 0.5,
            np.arange(rows + 1) - 0.5,
            np.zeros(shape),
            cmap=LinearSegmentedColormap.from_list("", ["white", color]),
            norm=PowerNorm(gamma, 0, top),
            edgecolor=FAINT,
            linewidth=0.5,
            animated=True,
        )
        ax.set(xlim=(-0.55, columns - 0.45), ylim=(rows - 0.45, -0.55))
        ax.tick_params(length=0)
        ax.spines[:].set_visible(False)

    def show(self, table: ArrayLike) -> None:
        """Colour the tiles. An entry that is NaN gets no tile."""
        values = np.ma.masked_invalid(table)
        self.mesh.set_array(values.clip(0))
        self.mesh.set_edgecolor([FAINT if there else "none" for there in ~np.ma.getmaskarray(values).ravel()])
