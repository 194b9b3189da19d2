"""Shot noise: runs on a cut through the Bloch ball, their likelihood, error bars, and error against shots."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from contourpy import contour_generator
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from mubwidgets._checks import Array
from mubwidgets._ui.shots import shots_axis
from mubwidgets.plots.style import FAINT, FORBIDDEN, GREY, INK, NEGATIVE, STYLES, marker

CIRCLE = np.exp(1j * np.linspace(0, 2 * np.pi, 721))
SQUARE = np.array([-1 - 1j, 1 - 1j, 1 + 1j, -1 + 1j, -1 - 1j])


class Runs:
    """The plane of the Bloch components, as x + iz, with one dot for each run."""

    def __init__(self, ax: Axes, title: str) -> None:
        ax.set(title=title, xlim=(-1.08, 1.08), ylim=(-1.08, 1.08), aspect="equal", xlabel="x")
        ax.set(xticks=[-1, 0, 1], yticks=[-1, 0, 1])
        ax.set_ylabel("z", rotation=0)
        ax.fill(SQUARE.real, SQUARE.imag, color=FORBIDDEN, linewidth=0)
        ax.fill(CIRCLE.real, CIRCLE.imag, facecolor="white", edgecolor=INK, linewidth=1.5)
        ax.text(0, -0.45, "states", color=GREY, ha="center")
        self.inside, self.outside = (
            ax.plot([], [], shape, color=color, markersize=size, label=label, animated=True)[0]
            for shape, color, size, label in [(".", GREY, 5, "a state fits"), ("+", NEGATIVE, 6, "none fits")]
        )
        self._window = ax.plot([], [], color=INK, linewidth=1, animated=True)[0]
        self._true = marker(ax, "true", 0.9)

    def show(self, runs: Array, outside: Array, true: complex, window: Array) -> None:
        """Draw the runs, marking those `outside` the disc, and the outline of the magnified view."""
        for line, points in [
            (self.inside, runs[~outside]),
            (self.outside, runs[outside]),
            (self._window, window),
            (self._true, np.array([true])),
        ]:
            line.set_data(points.real, points.imag)


class Likelihood:
    """A magnified view of that plane, with the lines of equal likelihood of one run."""

    KEYS = ("true", "ulin", "entropy")

    def __init__(self, ax: Axes, title: str) -> None:
        self.ax = ax
        ax.set(title=title, xlim=(-1, 1), ylim=(-1, 1), aspect="equal", xticks=[], yticks=[])
        ax.spines[:].set(visible=True, color=INK, animated=True, zorder=4)
        self._square = ax.fill([], [], color=FORBIDDEN, linewidth=0, animated=True)[0]
        self._disc = ax.fill([], [], facecolor="white", edgecolor=INK, linewidth=1.5, animated=True)[0]
        self.rings = ax.plot([], [], color=GREY, linewidth=1, label="equal likelihood", animated=True)[0]
        self._touching = ax.plot([], [], color=STYLES["entropy"].color, linewidth=1.8, animated=True)[0]
        self._markers = {key: marker(ax, key, 1.15 if key == "entropy" else 0.95) for key in self.KEYS}

    def show(
        self, window: Array, grid: Array, drop: Array, touching: float, points: dict[str, complex]
    ) -> None:
        """Draw the square `window`, given the drop of the log-likelihood on a grid, and at the estimate."""
        centre, half = (window[0] + window[2]) / 2, (window[2] - window[0]).real / 2

        def seen(places: Array) -> Array:
            return np.array([(places - centre).real, (places - centre).imag]) / half

        self._square.set_xy(seen(SQUARE).T)
        self._disc.set_xy(seen(CIRCLE).T)
        x, z = seen(grid)
        contours = contour_generator(x, z, drop, line_type="Separate")
        for line, levels in [(self.rings, [0.5, 2, 4.5]), (self._touching, [touching] * (touching > 1e-6))]:
            pieces: list[Any] = [piece for level in levels for piece in contours.lines(level)]
            parted = [np.vstack([piece, [np.nan, np.nan]]) for piece in pieces]
            line.set_data(*np.vstack([np.empty((0, 2)), *parted]).T)
        for key, line in self._markers.items():
            line.set_data(*seen(np.array([points[key]])))


class ErrorCurves:
    """One estimator's error against the number of shots, with its shot noise and its floor."""

    def __init__(self, ax: Axes, key: str, shots: Sequence[int]) -> None:
        self._shots, style = shots, STYLES[key]
        shots_axis(ax, shots)
        ax.set(title=style.label, yscale="log", ylim=(1e-3, 1))
        ax.set_yticks([0.001, 0.01, 0.1, 1], ["0.001", "0.01", "0.1", "1"])
        ax.minorticks_off()
        self.floor = ax.axhspan(1e-3, 1, color=FAINT, linewidth=0, animated=True)
        self.floor.set_label("floor: only more bases cure it")
        self.noise: Line2D = ax.plot([], [], "--", color=INK, linewidth=1.6, animated=True, zorder=3)[0]
        self.noise.set_label("shot noise: more shots cure it")
        self._total = ax.plot([], [], color=style.color, linewidth=3.2, animated=True)[0]
        self._marker = marker(ax, key)

    def show(self, total: Array, noise: Array, floor: float, chosen: int) -> None:
        """Draw the curves, with the marker at the index `chosen`."""
        self.floor.set_height(max(floor - 1e-3, 0))
        self.noise.set_data(self._shots, noise)
        self._total.set_data(self._shots, total)
        self._marker.set_data([self._shots[chosen]], [total[chosen]])
