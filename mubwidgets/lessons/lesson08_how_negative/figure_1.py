"""The paper's Figure 1: the most negative eigenvalue of ULIN against the number of measured bases."""

from collections.abc import Callable

import numpy as np
from matplotlib.figure import Figure

from mubwidgets import plots
from mubwidgets._checks import Array
from mubwidgets._ui import controls
from mubwidgets._ui.widget import Frame, Widget
from mubwidgets.plots.axes import against_M

from . import surveys
from .panels import FIRST_BOUND, FLOOR, marked_curve
from .search import DIMENSIONS

SHIFT = 0.2  # between one curve and the next, as in the paper
BEYOND = {"16 (takes a moment)": 16, "17 (takes longer)": 17}


def negativity_curves(d: int = 7, M: int = 2) -> Widget:
    """Compute the paper's Figure 1, and show one curve closely. The first call takes a few seconds.

    Parameters
    ----------
    d
        The dimension of the curve on the right: a prime power from 3 to 17.
    M
        The number of measured bases, which picks a point on it.
    """
    dimension = controls.choice("dimension d", d, {str(size): size for size in DIMENSIONS} | BEYOND)
    presets = {
        "d = 7, M = 2: −0.1394": {"d": 7, "M": 2},
        "F1: lowest at M = d": {"d": 13, "M": 13},
        "F2: the closest case": {"d": 8, "M": 4},
        "F3: a rise for d = 5": {"d": 5, "M": 4},
        "F3: a rise for d = 9": {"d": 9, "M": 6},
    }
    chosen = {"d": dimension, "M": controls.measured(M, dimension)}
    return Widget("Figure 1", _scene, chosen, presets=presets, height=5.2)


def _curve(d: int, progress: Callable[[int, int], None]) -> tuple[Array, Array, Array]:
    """Every M, the ends of all restarts for each, and whether the best meets the bound −(M − 1)/d."""
    Ms, rows = np.arange(1, d + 2), []
    for M in range(1, d + 2):
        progress(M, d + 1)
        rows.append(surveys.restarts(d, M))
    ends, first = np.array(rows), np.array([surveys.bounds(d, M)[0] for M in Ms.tolist()])
    return Ms, ends, ends[:, 0] - first < surveys.EQUAL


def _scene(figure: Figure, d: int, progress: Callable[[int, int], None]) -> Callable[..., Frame]:
    left, right = figure.subplots(1, 2)
    left.set(title=f"Figure 1: each curve {SHIFT} lower", xlabel="measured bases M", xticks=range(2, 15, 2))
    left.set_yticks(-SHIFT * np.arange(len(DIMENSIONS)), [f"d = {size}" for size in DIMENSIONS])
    curves = {}
    for row, size in enumerate(DIMENSIONS):
        Ms, ends, equal = _curve(size, lambda *_: None)
        curves[size] = ends[:, 0]
        left.plot([1, size + 1], [-SHIFT * row] * 2, color=plots.FAINT, linewidth=1)
        if size == d:
            left.plot(Ms, curves[size] - SHIFT * row, color=plots.FAINT, linewidth=11)
        marked_curve(left, Ms, curves[size] - SHIFT * row, equal, size, 5.5)

    Ms, ends, equal = _curve(d, progress)
    lowest, first, floor = ends[:, 0], [surveys.bounds(d, M)[0] for M in Ms], surveys.bounds(d, d)[1]
    curves[d] = lowest
    against_M(right, d + 1, f"d = {d}, not shifted", -0.5, 0.03)
    right.set_ylabel("lowest eigenvalue found")
    others = right.plot(Ms.repeat(ends.shape[1]), ends.ravel(), "_", color=plots.GREY, label="restarts")
    lines = [*right.plot(Ms, first, **FIRST_BOUND), right.axhline(floor, **FLOOR)]
    plots.legend(figure, *marked_curve(right, Ms, lowest, equal, d), *others, *lines, columns=3)
    (ring,) = right.plot([], [], "o", color=plots.INK, mfc="none", markersize=17, mew=1.6, animated=True)

    def update(M: int) -> Frame:
        value = lowest[M - 1]
        ring.set_data([M], [value])
        gap, hits = value - first[M - 1], int((ends[M - 1] < value + 1e-4).sum())
        side = "which is on" if equal[M - 1] else f"which is {plots.small_number(gap)} above"
        caption = (
            f"The lowest eigenvalue found is {plots.number(value, 4)}, {side} the bound −(M − 1)/d"
            f"{', and equal to 1/d − 1/2' if value - floor < surveys.EQUAL else ''}. "
            f"Of {ends.shape[1]} restarts, {hits} came within 0.0001 of it."
        )
        description = (
            f"Eight curves fall from 0 at M = 1 to 1/d − 1/2 at M = d, and return to 0. That for d = {d} "
            f"is {', '.join(map(plots.number, lowest))}, with M = {M} marked."
        )
        return Frame(caption, description, {"curves": curves, "equal": equal, "restarts": ends[M - 1]})

    return update
