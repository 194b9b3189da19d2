"""The number of shots, as a slider and as an axis."""

from collections.abc import Sequence

import ipywidgets
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from ..plots.pointer import handle
from ..plots.style import GREY
from .controls import assign


def shots_slider(shots: int, options: Sequence[int], on_release: bool = False) -> ipywidgets.SelectionSlider:
    """Return a slider that steps through round numbers of shots."""
    control = ipywidgets.SelectionSlider(
        options=options, description="shots", continuous_update=not on_release
    )
    return assign(control, shots)


def shots_axis(ax: Axes, shots: Sequence[int]) -> Line2D:
    """Lay out the horizontal axis for these shots, and return the upright line that drags them."""
    ax.set(xscale="log", xlim=(shots[0] / 1.3, shots[-1] * 1.3), xlabel="shots per basis")
    ax.set_xticks([10**n for n in range(7) if shots[0] <= 10**n <= shots[-1]])
    ax.minorticks_off()
    handle(ax, lambda shots: (shots, None))
    return ax.axvline(shots[0], color=GREY, linewidth=1, linestyle=":", animated=True)
