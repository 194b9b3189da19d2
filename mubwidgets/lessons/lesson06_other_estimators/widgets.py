"""Lesson 6: the paper's Figures 2, 3 and 4."""

from collections.abc import Callable
from functools import lru_cache

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

import mubwidgets as mw
from mubwidgets import plots
from mubwidgets._checks import Array
from mubwidgets._ui import controls
from mubwidgets._ui.widget import Frame, Widget
from mubwidgets.estimators.catalogue import ESTIMATORS
from mubwidgets.measures import PREDICTABILITIES
from mubwidgets.plots import level_lines, number
from mubwidgets.plots.traces import DOT, Trace, shrink_markers

DASHES = {"entropy": "-", "purity": (0, (4, 1.5)), "betting": (0, (1, 1))}
TABLE_II = {
    "Table II: w = 1/4": {"state": "rho_w", "w": 0.25},
    "Table II: state 1": {"state": "state 1", "w": 0.0},
    "Table II: state 2": {"state": "state 2", "w": 0.0},
}


def _level_lines(triangle: plots.Triangle, width: float) -> dict[str, Trace]:
    return {
        kind: Trace(triangle, color=plots.STYLES[kind].color, linestyle=dashes, linewidth=width, label=kind)
        for kind, dashes in DASHES.items()
    }


def predictability_contours(reach: float = 0.6, angle: float = 20.0) -> Widget:
    """Show the lines of equal predictability for the three measures (Fig. 3), and those through one point.

    Parameters
    ----------
    reach
        How far the point lies from the centre of the triangle towards its edge, from 0 to 1.
    angle
        Its direction in degrees, from 0 to 360.
    """
    chosen = {
        "reach": controls.slider("way to the edge", reach, 0, 1),
        "angle": controls.slider("angle in degrees", angle, 0, 360, 1),
    }
    presets = {
        "Nearly even": {"reach": 0.2, "angle": 20.0},
        "One outcome excluded": {"reach": 1.0, "angle": 60.0},
        "One outcome certain": {"reach": 1.0, "angle": 0.0},
    }
    return Widget("Three measures of predictability", _contours, chosen, presets=presets, height=3.9)


def _contours(figure: Figure) -> Callable[..., Frame]:
    left, middle, right = figure.subplots(1, 3, width_ratios=[1, 1, 0.55])
    plots.Triangle(left, title="P = 0.2, 0.4, 0.6, 0.8").show({})
    for kind, dashes in DASHES.items():
        for level in 0.2, 0.4, 0.6, 0.8:
            points = plots.xy(level_lines.level_line(kind, level))
            left.plot(*points.T, color=plots.STYLES[kind].color, linestyle=dashes, linewidth=1.6)
    triangle = plots.Triangle(middle, title="Through your point")
    triangle.show({})
    lines, dot = _level_lines(triangle, 2), Trace(triangle, **DOT, label="your point")
    right.set(title="Its P", xlim=(-0.6, 2.6), ylim=(0, 1.02))
    right.set_yticks([0, 0.5, 1], ["0", "0.5", "1"])
    right.set_xticks(range(3), ["ent", "pur", "bet"])
    bars = [plots.Bars(right, facecolor=plots.STYLES[kind].color) for kind in DASHES]
    plots.legend(figure, *(trace.line for trace in lines.values()), dot.line)

    def update(reach: float, angle: float) -> Frame:
        z = complex(reach * level_lines.edge(np.exp(1j * np.radians(angle))))
        p = level_lines.outcomes(z)
        levels = {kind: float(mw.predictability(p, kind)) for kind in DASHES}
        dot.show(z)
        for x, (kind, level) in enumerate(levels.items()):
            lines[kind].show(level_lines.level_line(kind, level))
            bars[x].show(x, level)
        values = ", ".join(f"{number(level)} by {kind}" for kind, level in levels.items())
        caption = f"The probabilities ({', '.join(map(number, p))}) have the predictability {values}."
        description = (
            f"Through z = {number(z)} pass a rounded triangle for the entropy, a circle for the purity and a "
            "hexagon for betting. A second triangle has such lines at four fixed levels."
        )
        return Frame(caption, description, {"z": z, "probabilities": p, "predictability": levels})

    return update


def least_bias_kinds(state: str = "state 1", w: float = 0.0) -> Widget:
    """Show the three least-bias estimates of a qutrit with three measured bases, magnified (Fig. 2).

    Parameters
    ----------
    state, w
        The true state and its noise, as in `explorer`.
    """
    chosen = {"state": controls.state(state), "w": controls.noise(w)}
    return Widget("Three kinds of least bias", _kinds, chosen, presets=TABLE_II, height=4.2)


def _places(z4: dict[str, complex]) -> str:
    return "; ".join(f"{plots.STYLES[key].label} at {number(z)}" for key, z in z4.items())


@lru_cache(256)
def _solved(state: str, w: float, *keys: str) -> tuple[dict[str, mw.Estimate], Array]:
    """Return the estimates and the region's border. They are kept, as a slider goes to and fro."""
    data = mw.measure(controls.true_state(state, 3, w), 3)
    return {key: ESTIMATORS[key](data) for key in keys}, mw.z4_border(data, 540)


def _kinds(figure: Figure, state: str) -> Callable[..., Frame]:
    plane, zoom = figure.subplots(1, 2)
    keys = ["true", "ulin", *PREDICTABILITIES]
    triangle = plots.Triangle(plane, keys, zoom=zoom)
    shrink_markers(plane)
    lines = _level_lines(triangle, 1.8)
    plots.legend(figure, *keys)

    def update(w: float) -> Frame:
        rho = controls.true_state(state, 3, w)
        found, border = _solved(state, w, *PREDICTABILITIES)
        z4 = {kind: mw.z_coordinates(estimate)[3] for kind, estimate in found.items()}
        points = {"true": mw.z_coordinates(rho)[3], "ulin": 0, **z4}
        triangle.show(points, border, focus=z4)
        for kind, z in z4.items():
            lines[kind].show(level_lines.line_through(kind, z))
        spread = max(abs(a - b) for a in z4.values() for b in z4.values())
        if mw.ulin(found["entropy"].data).physical:
            caption = (
                "ULIN is a state, so all three measures choose it: the centre, where nothing is predictable."
            )
        elif spread < 5e-4:
            caption = f"All three measures choose the same point of the border, z₄ = {number(z4['entropy'])}."
        else:
            chosen = ", ".join(f"{kind} {number(z)}" for kind, z in z4.items())
            caption = f"Each measure chooses its own z₄ on the border: {chosen}. They span {spread:.3f}."
        description = f"The z₄ triangle for w = {w:g}, with a magnified view: {_places(points)}."
        return Frame(caption, description, {"z4": points, "spread": spread})

    return update


def six_estimators(state: str = "state 2", w: float = 0.0) -> Widget:
    """Show all six physical estimates of a qutrit with three measured bases (Fig. 4 and Table II).

    Parameters
    ----------
    state, w
        The true state and its noise, as in `explorer`.
    """
    chosen = {"state": controls.state(state), "w": controls.noise(w)}
    return Widget("Six estimators", _six, chosen, presets=TABLE_II, height=4.0)


def _ranking(ax: Axes, title: str, keys: list[str], ticks: dict[float, str]) -> Callable[[list[float]], None]:
    """Draw one bar and marker for each estimator, and return the function that sets their heights."""
    ax.set(title=title, xlim=(-0.6, len(keys) - 0.4), ylim=(-0.18 * max(ticks), 1.22 * max(ticks)), xticks=[])
    ax.set_yticks(list(ticks), list(ticks.values()))
    ax.spines["bottom"].set_position("zero")
    bars = plots.Bars(ax, 0.7, facecolor=[plots.tint(plots.STYLES[key].color) for key in keys])
    markers = [plots.marker(ax, key, 0.7) for key in keys]

    def show(heights: list[float]) -> None:
        bars.show(range(len(keys)), heights)
        for x, (marker, height) in enumerate(zip(markers, heights, strict=True)):
            marker.set_data([x], [height])

    return show


def _six(figure: Figure, state: str) -> Callable[..., Frame]:
    axes = figure.subplot_mosaic("PZE;PZD", width_ratios=[1, 1, 0.85])
    keys = [key for key in ESTIMATORS if key != "ulin"]
    triangle = plots.Triangle(axes["P"], ["true", "ulin", *keys], zoom=axes["Z"])
    shrink_markers(axes["P"])
    for line in axes["Z"].lines:
        if line.get_label() == plots.STYLES["min_eigenvalue"].label:
            line.set_markersize(24)  # or the Bayesian mean and the true state can hide it
    roots = {0: "0", 0.05**0.5: "0.05", 3**-0.5: "1/3"}  # a square-root scale tells 0.002 from 0
    show_lowest = _ranking(axes["E"], "Smallest eigenvalue", keys, roots)
    show_errors = _ranking(axes["D"], "Distance from truth", keys, {0: "0", 0.15: "0.15", 0.3: "0.3"})
    plots.legend(figure, "true", "ulin", *keys, columns=3)

    def update(w: float) -> Frame:
        rho = controls.true_state(state, 3, w)
        found, border = _solved(state, w, *keys)
        z4 = {"true": mw.z_coordinates(rho)[3], "ulin": 0}
        z4 |= {key: mw.z_coordinates(e)[3] for key, e in found.items()}
        lowest = {key: e.eigenvalues[0] for key, e in found.items()}
        errors = {key: mw.trace_distance(e, rho) for key, e in found.items()}
        triangle.show(z4, border, focus=keys)
        show_lowest([max(value, 0) ** 0.5 for value in lowest.values()])
        show_errors(list(errors.values()))
        if max(errors.values()) < 5e-4:
            caption = "Here all six estimators give the true state."
        else:
            where = "equals ULIN" if mw.ulin(found["entropy"].data).physical else "lies on the border"
            caption = (
                f"Least bias {where}, with the smallest eigenvalue {number(lowest['entropy'])}. Others "
                f"have {number(lowest['von_neumann'])} (von Neumann), {number(lowest['bayesian'])} "
                f"(Bayesian mean) and {number(lowest['min_eigenvalue'])}, the most that these data allow. "
                f"The distances from the true state range from {number(min(errors.values()))} to "
                f"{number(max(errors.values()))}."
            )
        description = f"The z₄ triangle for w = {w:g}, a magnified view and two bar charts: {_places(z4)}."
        return Frame(caption, description, {"z4": z4, "smallest eigenvalue": lowest, "distance": errors})

    return update
