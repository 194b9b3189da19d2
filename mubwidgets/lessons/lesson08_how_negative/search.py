"""How negative ULIN can get: the search, step by step, and the floor that stops it."""

from collections.abc import Callable

import numpy as np
from matplotlib.figure import Figure

import mubwidgets as mw
from mubwidgets import plots
from mubwidgets._ui import controls
from mubwidgets._ui.widget import Frame, Widget

from . import surveys
from .panels import FIRST_BOUND, FLOOR

DIMENSIONS = (3, 4, 5, 7, 8, 9, 11, 13)  # those of Figure 1
ULIN = plots.STYLES["ulin"].color


def negativity_search(d: int = 7, M: int = 2, *, start: int = 1, step: int = 1) -> Widget:
    """Follow the search S1–S3 for the most negative eigenvalue of ULIN (Sec. III D).

    Parameters
    ----------
    d, M
        The dimension (2 to 16) and the number of measured bases.
    start
        Which of 30 random starting states to follow.
    step
        From 1 to 40. An odd step replaces σ, and an even step ρ.
    """
    dimension = controls.dimension(d, DIMENSIONS, 16)
    chosen = {
        "d": dimension,
        "M": controls.measured(M, dimension),
        "start": controls.integer("start", start, 1, surveys.STARTS),
        "step": controls.integer("step", step, 1, surveys.STEPS),
    }
    presets = {
        label: {"d": d, "M": M, "start": 1, "step": surveys.STEPS}
        for label, d, M in [
            ("d = 7, M = 2: −0.1394", 7, 2),
            ("d = 4, M = 2: −1/4", 4, 2),
            ("Traps: d = 8, M = 4", 8, 4),
        ]
    }
    return Widget("The search", _search, chosen, presets=presets)


def _search(figure: Figure, d: int) -> Callable[..., Frame]:
    left, right = figure.subplots(1, 2, width_ratios=[1, 1.25])
    steps, count = np.arange(1, surveys.STEPS + 1), len(mw.mub(d))
    ready = range(1, count + 1) if d <= 7 else (1, 2)  # larger d wait until their M is chosen
    top = max(surveys.paths(d, M).values.max() for M in ready) + 0.03
    left.set(title="Lowest eigenvalue", xlabel="step", xlim=(0, steps[-1] + 1.5), ylim=(1 / d - 0.54, top))
    left.axhline(0, color=plots.INK, linewidth=1.2)
    (others,) = left.plot([], [], color=plots.DATA, linewidth=0.8, animated=True, label="other starts")
    (path,) = left.plot([], [], color=ULIN, animated=True, label="this start", zorder=4)
    bound, here = left.axhline(0, animated=True, zorder=3, **FIRST_BOUND), plots.marker(left, "ulin")
    right.set(title="Measured probabilities", xlim=(0, 1), ylim=(-1, 1), xticks=[])
    right.set_yticks([-1, -0.5, 0, 0.5, 1], ["1", "0.5", "0", "0.5", "1"])
    right.spines["bottom"].set_visible(False)
    right.axhline(0, color=plots.INK, linewidth=1, animated=True, zorder=3)
    shade = plots.Bars(right, facecolor=plots.FAINT, alpha=0.6, zorder=1)
    up, down = (plots.Bars(right, facecolor=color) for color in (plots.INK, plots.GREY))
    right.set_xlabel("one group of outcomes for each basis", color=plots.GREY)
    plots.legend(
        figure, path, others, bound, plots.patch("ρ (up)", plots.INK), plots.patch("σ (down)", plots.GREY)
    )

    def update(M: int, start: int, step: int) -> Frame:
        found, limit = surveys.paths(d, M), surveys.bounds(d, M)[0]
        values, value = found.values[:, start - 1], found.values[step - 1, start - 1]
        rho, sigma = (mw.probabilities(kets[step - 1, start - 1])[:M] for kets in (found.rho, found.sigma))
        apart = np.pad(found.values.T, [(0, 0), (0, 1)], constant_values=np.nan)  # many paths as one line
        others.set_data(np.tile([*steps, np.nan], len(apart)), apart.ravel())
        path.set_data(steps[:step], values[:step])
        here.set_data([step], [value])
        bound.set_ydata([limit] * 2)
        shade.width, up.width, down.width = 1 / M, 0.8 / (M * d), 0.8 / (M * d)
        shade.show((np.arange(0, M, 2) + 0.5) / M, 1, -1)
        x = (np.arange(M * d) + 0.5) / (M * d)
        up.show(x, rho.ravel())
        down.show(x, -sigma.ravel())
        shared, best = float((rho * sigma).sum()), found.values.min()
        caption = (
            f"Step {step} has replaced {'σ (S1)' if step % 2 else 'ρ (S2)'}. The eigenvalue is "
            f"{plots.number(value, 4)}: the bound {plots.number(limit, 4)} plus the shared probability "
            f"{plots.number(shared, 4)}. The best of all starts reaches {plots.number(best, 4)}."
        )
        description = f"Search number {start} for d = {d}, with {M} of {count} bases measured. {caption}"
        return Frame(caption, description, {"values": values, "best": best, "rho": rho, "sigma": sigma})

    return update


def negativity_floor(d: int = 5, M: int = 2) -> Widget:
    """Show the two inequalities that together keep every eigenvalue of ULIN above 1/d − 1/2 (Eq. 3.25).

    Parameters
    ----------
    d, M
        The dimension (2 to 16) and the number of measured bases.
    """
    dimension = controls.dimension(d, (2, 6, *DIMENSIONS), 16)
    chosen = {"d": dimension, "M": controls.measured(M, dimension)}
    presets = {"Eq. 3.17: at the tip": {"d": 5, "M": 5}, "d = 8, M = 4: both bounds": {"d": 8, "M": 4}}
    return Widget("The floor", _floor, chosen, presets=presets, height=4.4)


def _floor(figure: Figure, d: int) -> Callable[..., Frame]:
    ax, floor = figure.add_subplot(), surveys.bounds(d, d)[1]
    ax.set(xlim=(-0.55, 1 / d + 0.03), ylim=(-0.22, 0.62), facecolor=plots.FORBIDDEN)
    ax.set(xlabel="x: the eigenvalue tr(ULIN σ)", ylabel="y: the unmeasured part")
    ax.fill([floor, floor + 1, floor + 1], [-floor, 1 - floor, -1 - floor], color="white")
    edges = [
        ax.axline((floor, -floor), slope=slope, color=plots.GREY, linestyle=style, label=label)
        for slope, style, label in [(-1, "-", "x + y = 0"), (1, ":", "x − y = 2/d − 1")]
    ]
    tip, bound = ax.axvline(floor, **FLOOR), ax.axvline(0, animated=True, **FIRST_BOUND)
    (pairs,) = ax.plot([], [], ".", color=plots.INK, markersize=5, animated=True, label="pairs on the way")
    here = plots.marker(ax, "ulin", 1.2)
    here.set_label("the lowest pair")
    plots.legend(figure, pairs, here, *edges, bound, tip, columns=3)

    def update(M: int) -> Frame:
        found = surveys.paths(d, M)
        x, y = found.values.ravel(), (found.overlaps - found.values).ravel()
        best = x.argmin()
        pairs.set_data(x, y)
        here.set_data([x[best]], [y[best]])
        bound.set_xdata([surveys.bounds(d, M)[0]] * 2)
        where = "at" if x[best] - floor < 5e-4 else f"{plots.number(x[best] - floor)} to the right of"
        caption = (
            f"The lowest pair has x = {plots.number(x[best])} and y = {plots.number(y[best])}. "
            f"It lies {where} the tip of the wedge, x = 1/{d} − 1/2 = {plots.number(floor)}."
        )
        description = (
            f"Pairs of states for d = {d} and M = {M}, in a wedge that opens to the right. {caption}"
        )
        return Frame(caption, description, {"x": x, "y": y, "floor": floor})

    return update
