"""Moving lines and points in the z triangle, and logarithmic axes for watching an error fall."""

from typing import Any

from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from numpy.typing import ArrayLike

from .style import INK, STYLES
from .triangle import Triangle, xy

DOT: dict[str, Any] = {  # a matrix that is no estimator's: the reader's own, or a step of an iteration
    "color": INK,
    "linestyle": "none",
    "marker": "o",
    "markersize": 9,
    "markeredgecolor": "white",
    "zorder": 8,
}
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def moving(ax: Axes, **style: Any) -> Line2D:  # noqa: ANN401
    """Add a moving line, to be placed with ``set_data``."""
    return ax.plot([], [], animated=True, **style)[0]


def shrink_markers(ax: Axes) -> None:
    """Make the markers smaller, in a triangle whose magnified view shows them at full size."""
    for line in ax.lines:
        scale = 1 if line.get_label() == STYLES["true"].label else 0.65  # a star is small already
        line.set(markersize=scale * line.get_markersize(), markeredgewidth=scale * line.get_markeredgewidth())


class Trace:
    """A moving line through complex points, in a triangle and in its magnified view.

    Attributes
    ----------
    line
        The artist in the triangle, for a legend.
    """

    def __init__(self, triangle: Triangle, **style: Any) -> None:  # noqa: ANN401
        views = [view for view in (triangle.ax, triangle.zoom) if view is not None]
        self._lines = [moving(view, **{"zorder": 3, **style}) for view in views]
        self.line = self._lines[0]

    def show(self, z: ArrayLike) -> None:
        """Draw the line through these points. NaN leaves a gap."""
        for line in self._lines:
            line.set_data(xy(z).T)


def two_digits(value: float) -> str:
    """Write a positive number with two significant digits, and a power of ten if it is below 0.001."""
    digits, power = f"{value:.1e}".split("e")
    if int(power) >= -3:
        return f"{float(f'{value:.1e}'):,g}"
    return f"{digits} × 10{str(int(power)).translate(_RAISED)}".removeprefix("1.0 × ")


def decades(ax: Axes, x: range, y: range) -> None:
    """Make both axes logarithmic, with ticks and a grid at these powers of ten."""
    ax.set(xscale="log", yscale="log")
    ax.minorticks_off()
    ax.grid()
    for axis, powers in (ax.xaxis, x), (ax.yaxis, y):
        labels = [f"10{str(n).translate(_RAISED)}" if n not in (0, 1) else f"{10**n}" for n in powers]
        axis.set_ticks([10.0**n for n in powers], labels)
