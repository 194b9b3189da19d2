"""The z coordinate as a centre of mass, and the two pictures of the proof that no linear rule works."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.patches import ConnectionPatch, Polygon

from mubwidgets.plots import (
    DATA,
    FAINT,
    FORBIDDEN,
    GREY,
    INK,
    NEGATIVE,
    REGION,
    STYLES,
    MatrixDiscs,
    Triangle,
    handle,
    marker,
    number,
    readout,
    tint,
    xy,
)
from mubwidgets.tools import CORNERS, Array

WEIGHT: dict[str, Any] = {"marker": "o", "linestyle": "none", "color": DATA, "markeredgecolor": GREY}

DIRECTIONS = np.exp(1j * np.radians([60, 0, -60]))
SIDES = np.exp(1j * np.radians([60, 180, -60]))  # towards the edges of the triangle
DOT: dict[str, Any] = {"marker": "o", "linestyle": "none", "markersize": 13, "markeredgecolor": INK}


def _along(way: complex, u: float) -> tuple[float, float]:
    return u * way.real, u * way.imag


class Tent:
    """The p₂ that states allow, against the entry u, and a straight line that should stay among them."""

    def __init__(self, ax: Axes, u: Array, roof: Array) -> None:
        self.ax = ax
        ax.set(title="Guessing p₂ along line A", xlabel="measured entry u", ylabel="guess for p₂")
        ax.set(xlim=(-0.56, 0.56), ylim=(-0.3, 1.08), facecolor=FORBIDDEN)
        ax.set_box_aspect(0.6)
        ax.set_xticks([-0.5, -0.25, 0, 0.25, 0.5], ["−0.5 (A−)", "−0.25", "0", "0.25", "0.5 (A+)"])
        ax.set_yticks([0, 1 / 3, 1], ["0", "1/3", "1"])
        ax.fill(u, roof, facecolor=REGION, edgecolor=GREY, linewidth=1)
        ax.text(0, 0.7, "states", ha="center", weight="bold")
        ax.text(0, -0.22, "no states", ha="center", color=NEGATIVE, weight="bold")
        (self.line,) = ax.plot([], [], color=INK, linewidth=3, animated=True, label="your rule")
        (self.failing,) = ax.plot([], [], "|", color=NEGATIVE, markersize=14, markeredgewidth=2.5)
        self.failing.set(animated=True, label="where it fails")
        handle(ax, lambda height: (0, height))
        handle(ax, lambda height, slope: (-0.5, height - slope / 2), moves=["slope"])
        handle(ax, lambda height, slope: (0.5, height + slope / 2), moves=["slope"])
        readout(ax, lambda u, p2: f"u = {number(u, 2)}, p₂ = {number(p2)}")

    def show(self, u: Array, guess: Array, fails: Array) -> None:
        """Draw the line, and cross it out where it `fails`."""
        self.line.set_data(u, guess)
        self.failing.set_data(u[fails], guess[fails])


class ThreeAnswers:
    """Arrows lead from each of three data sets to a matrix, and on to its z₄.

    `points` are the keywords with which ``ax.plot`` draws the three answers.
    """

    def __init__(self, figure: Figure, points: dict[str, Any]) -> None:
        self._data, column, self._plane = figure.subplots(1, 3, width_ratios=[1.15, 0.62, 1.3])
        column.set_axis_off()  # as one panel, the three matrices stay together on a narrow screen
        axes = {name: column.inset_axes((0, 0.7 - 0.35 * row, 1, 0.3)) for row, name in enumerate("ABC")}
        self._data.set(title="Three data sets", xlim=(-0.62, 0.62), ylim=(-0.74, 0.74), aspect="equal")
        self._data.set_anchor("N")
        self._data.set_axis_off()
        Triangle(self._plane, title="Their answers for z₄")
        column.set_title("Estimates", loc="center")
        self._matrices = [
            MatrixDiscs(axes[name], 3, tint(DATA, 0.75), tint(points["color"], 0.65)) for name in "ABC"
        ]
        self._arrows = []
        for name, way, side in zip("ABC", DIRECTIONS, SIDES, strict=True):
            self._data.plot(
                *xy([-way / 2, way / 2]).T, "-o", color=GREY, linewidth=1.5, markersize=6, label="_"
            )
            handle(self._data, partial(_along, way))
            for sign, end in [("+", way / 2), ("−", -way / 2)]:
                place = 1.2 * end if way.imag else end + 0.1j
                self._data.text(place.real, place.imag, name + sign, ha="center", va="center", weight="bold")
            axes[name].text(
                -0.06, 0.98, name, transform=axes[name].transAxes, ha="right", va="top", weight="bold"
            )
            label = 0.64 * side + 0.1j * (name == "B")
            self._plane.text(label.real, label.imag, name, ha="center", va="center", weight="bold")
            arrows = [
                ConnectionPatch((0, 0), (0, 0.5), self._data.transData, axes[name].transAxes),
                ConnectionPatch((1, 0.5), (0, 0), axes[name].transAxes, self._plane.transData, shrinkB=8),
            ]
            for arrow in arrows:
                arrow.set(arrowstyle="-|>", mutation_scale=15, animated=True, in_layout=False, zorder=4)
                figure.add_artist(arrow)
            self._arrows.append(arrows)
        self._regions = PolyCollection(
            [], facecolor=(REGION, 0.5), edgecolor=STYLES["entropy"].color, animated=True
        )
        self._plane.add_collection(self._regions, autolim=False)
        (self._dots,) = self._data.plot([], [], color=DATA, animated=True, zorder=5, label="data", **DOT)
        readout(self._data, lambda x, y: f"u = {number(np.copysign(np.hypot(x, y), x), 2)}")
        (self._answers,) = self._plane.plot([], [], animated=True, **points)

    def show(
        self, u: float, matrices: Sequence[Array], z4: Array, borders: Sequence[Array], alarm: str
    ) -> None:
        """Draw the data at u, the estimates and the permissible regions. An `alarm` turns the arrows red."""
        places = xy(u * DIRECTIONS)
        self._dots.set_data(places.T)
        self._answers.set_data(xy(z4).T)
        for panel, matrix in zip(self._matrices, matrices, strict=True):
            panel.show(matrix)
        for (first, second), start, end in zip(self._arrows, places, xy(z4), strict=True):
            first.xy1, second.xy2 = tuple(start), tuple(end)
            for arrow in (first, second):
                arrow.set(color=NEGATIVE if alarm else INK, linewidth=2.2 if alarm else 1.1)
        self._regions.set_verts([xy(border) for border in borders])
        if alarm:
            self._data.text(0, -0.71, alarm, color=NEGATIVE, weight="bold", ha="center", size=13)


class BalancedTriangle:
    """The triangle with a disc at each corner, whose area is that outcome's probability."""

    def __init__(self, ax: Axes, title: str) -> None:
        ax.set(title=title, xlim=(-0.98, 1.22), ylim=(-1.12, 1.12), aspect="equal")
        ax.set_axis_off()
        for name, corner, shift in zip(["1", "q", "q²"], CORNERS, [0.36j, -0.36, -0.38], strict=True):
            ax.text((corner + shift).real, (corner + shift).imag, name, ha="center", va="center")
            ax.plot(*xy([0, corner]).T, color=GREY, linewidth=0.8, linestyle=(0, (2, 3)), animated=True)
        readout(ax, lambda x, y: f"z = {number(complex(x, y))}")
        self._face = Polygon(xy(CORNERS), edgecolor=INK, linewidth=1.6, joinstyle="round", animated=True)
        ax.add_patch(self._face)
        self._weights = [ax.plot(x, y, animated=True, clip_on=False, **WEIGHT)[0] for x, y in xy(CORNERS)]
        self._markers = {key: marker(ax, key, scale) for key, scale in [("ulin", 1.5), ("true", 1)]}

    def show(self, p: Array, points: Mapping[str, complex], *, measured: bool) -> None:
        """Draw the three probabilities and the points "true" and "ulin". A measured triangle is shaded."""
        self._face.set_facecolor(FAINT if measured else "white")
        for disc, weight in zip(self._weights, p.round(9), strict=True):
            disc.set(markersize=27 * np.sqrt(weight), label=f"probability {number(weight)}")
        for key, line in self._markers.items():
            line.set_data(xy(points[key]).T)
