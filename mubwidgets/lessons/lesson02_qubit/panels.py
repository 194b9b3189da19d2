"""The Bloch ball, projected by hand onto flat axes, and a cut through its centre."""

from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Circle, Polygon
from numpy.typing import ArrayLike

from mubwidgets._checks import Array
from mubwidgets.plots.style import DATA, GREY, INK, REGION, STYLES, marker, tint

_TURN, _RISE = np.radians([52, 20])  # the eye's angles from the x axis and from the equator
EYE = np.array([np.cos(_TURN) * np.cos(_RISE), np.sin(_TURN) * np.cos(_RISE), np.sin(_RISE)])
RIGHT = np.array([-np.sin(_TURN), np.cos(_TURN), 0])
DOTTED = (0, (2, 3))


def project(vectors: ArrayLike) -> Array:
    """Return the horizontal and the vertical positions on the page of vectors, one a row."""
    return np.array([RIGHT, np.cross(EYE, RIGHT)]) @ np.atleast_2d(vectors).T


class BlochBall:
    """The ball with its axes, the permissible disc, chord or point, the true state and ULIN."""

    def __init__(self, ax: Axes) -> None:
        self.ax = ax
        ax.set(xlim=(-1.2, 1.2), ylim=(-1.05, 1.27), aspect="equal")
        ax.set_axis_off()
        for depth in np.linspace(0, 0.95, 40):  # ever smaller and paler discs make the highlight
            shade = tint(DATA, 0.42 * (1 - depth) ** 2)
            ax.add_patch(Circle((-0.3 * depth, 0.4 * depth), 1 - depth, color=shade, linewidth=0))
        ax.add_patch(Circle((0, 0), 1, fill=False, edgecolor=INK, linewidth=1.6))
        turn = np.linspace(0, 2 * np.pi, 241)
        self._rim(np.column_stack([np.cos(turn), np.sin(turn), 0 * turn]), GREY, 1)
        for name, axis, end in zip("xyz", np.eye(3), [1.34, 1.66, 1.2], strict=True):
            ax.plot(*project([-axis, end * axis]), color=GREY, linewidth=0.9)
            ax.plot(*project([-axis, axis]), "o", color=GREY, markersize=3.5)
            x, y = project((end + 0.11) * axis)[:, 0]
            ax.text(x, y, name, ha="center", va="center", size=14, style="italic")
        self._markers = {key: marker(ax, key, scale) for key, scale in [("ulin", 1.6), ("true", 1.1)]}

    def _rim(self, points: Array, color: str, width: float) -> None:
        """Draw a curve on the sphere: solid in front, dotted behind."""
        self.ax.plot(*project(points), color=color, linewidth=0.7 * width, linestyle=DOTTED)
        self.ax.plot(*np.where(points @ EYE >= 0, project(points), np.nan), color=color, linewidth=width)

    def show(self, vectors: Mapping[str, Array], outline: Array) -> None:
        """Draw the Bloch vectors "true" and "ulin", and the outline of the permissible ones."""
        blue = STYLES["entropy"].color
        if len(outline) > 2:
            self.ax.add_artist(Polygon(project(outline).T, color=REGION, alpha=0.75, linewidth=0))
            self._rim(outline, blue, 2)
        else:
            self.ax.plot(*project(outline), color=tint(blue, 0.4), linewidth=8, solid_capstyle="round")
            self.ax.plot(*project(outline), "o", color=blue, markersize=7)
        steps = np.tri(4, 3, -1)  # from the centre along x, then y, then z
        self.ax.plot(*project(steps * vectors["true"]), color=INK, linewidth=1.3, linestyle=(0, (2, 1.5)))
        self.ax.plot(*project(steps * vectors["ulin"]), color=STYLES["ulin"].color, linewidth=2.6)
        for key, line in self._markers.items():
            line.set_data(project(vectors[key]))


def cut(ax: Axes, title: str) -> Circle:
    """Draw the unit circle of a cut through the centre of the ball, and return it."""
    ax.set(title=title, xlim=(-1.1, 1.1), ylim=(-1.1, 1.1), aspect="equal")
    ax.set(xticks=[-1, 0, 1], yticks=[-1, 0, 1])
    circle = Circle((0, 0), 1, facecolor="white", edgecolor=INK, linewidth=1.6, zorder=0.5)
    ax.add_patch(circle)
    return circle
