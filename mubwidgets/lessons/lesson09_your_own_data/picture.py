"""The three panels of the widget for your own data: probabilities, eigenvalues and the fidelity."""

from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from mubwidgets import Data, Estimate, plots
from mubwidgets.names import pauli_names
from mubwidgets.plots import Whiskers
from mubwidgets.tools import Array, Bootstrap

from .analysis import QUICK
from .claims import Claims, fidelity

ASIDE = 0.35  # of the two markers in the panel of the fidelity
BLUE = plots.STYLES["entropy"].color
INTERVAL = {"facecolor": plots.REGION, "edgecolor": BLUE, "linewidth": 0.9, "zorder": 3}


class Panels:
    """The estimates that are `shown`, of which `key` is the chosen one, with intervals and error bars."""

    def __init__(self, figure: Figure, shown: Mapping[str, Estimate], key: str) -> None:
        self._shown, self._key = shown, key
        data = shown[key].data
        left, middle, right = figure.subplots(1, 3, width_ratios=[2.5, 1.05, 0.45])
        if data.d > QUICK:
            _colour_map(left, shown[key].probabilities, data, key)
            self._x = None
        else:
            self._x = _probabilities(left, shown, key)
        self._intervals = plots.Bars(left, 0.55 / data.d, label="upper end of the interval", **INTERVAL)
        self._error_bars = Whiskers(left, 0.3 / data.d)
        _eigenvalues(middle, shown)

        right.set(title="Fidelity", xlim=(-1, 1), xticks=[], ylim=(0, 1.04), yticks=[0, 0.5, 1])
        self._fidelity_interval = plots.Bars(right, 1.5, label="interval", **INTERVAL)
        self._fidelity_error = Whiskers(right, 0.4, "error bar")
        plots.readout(right, lambda _, y: f"fidelity {y:.3f}")
        self._fidelities = {name: plots.marker(right, name, 0.8) for name in shown}
        frequencies = [] if self._x is None else [plots.patch("frequencies", plots.DATA)]
        spans = [self._fidelity_interval, self._fidelity_error.line]
        long_names = sum(len(plots.STYLES[name].label) for name in shown) > 32
        plots.legend(figure, *frequencies, *shown, *spans, columns=3 if long_names else None)

    def show(self, claims: Claims, resampled: Bootstrap | None) -> None:
        """Draw the intervals that there are, and error bars of two standard deviations."""
        self._intervals.show([], [])
        if self._x is not None and claims.probabilities is not None:
            self._intervals.show(self._x, claims.probabilities[..., 1], claims.probabilities[..., 0])
        if self._x is not None and resampled is not None:
            self._error_bars.show(self._x, resampled.estimate.probabilities, 2 * resampled.probability_error)
        self._show_fidelity(claims, resampled)

    def _show_fidelity(self, claims: Claims, resampled: Bootstrap | None) -> None:
        low, high = claims.fidelity or ([], [])
        self._fidelity_interval.show(0, high, low)
        for name, marker in self._fidelities.items():
            place = ASIDE if name == self._key else -ASIDE
            marker.set_data([place], [fidelity(self._shown[name], claims.target)])
        if resampled is not None:
            error = resampled.error(lambda estimate: fidelity(estimate, claims.target))
            value = fidelity(resampled.estimate, claims.target)
            self._fidelity_error.show(np.array(ASIDE), np.array(value), 2 * error)


def _probabilities(ax: Axes, shown: Mapping[str, Estimate], key: str) -> Array:
    """Draw the bars, and return their places."""
    data = shown[key].data
    pauli = {index: f"\n{name}" for name, index in pauli_names(data.bases).items()}
    labels = [f"B{a + 1}{pauli.get(a, '')}" for a in range(len(data.bases))]
    others = {name: estimate.probabilities for name, estimate in shown.items() if name != key}
    bars = plots.ProbabilityBars(ax, data.d, labels, bars=key, markers=others)
    table = np.full(bars.x.shape, np.nan)  # in place of bars, the unmeasured bases get intervals
    table[list(data.measured)] = data.frequencies
    bars.show(table, data.measured, others)
    fitted = plots.marker(ax, key, min(0.6, 2.2 / data.d))
    fitted.set_data(bars.x.ravel(), shown[key].probabilities.ravel())
    return bars.x


def _colour_map(ax: Axes, table: Array, data: Data, key: str) -> None:
    """Too many probabilities for bars: one tile for each, and an arrow at each measured basis."""
    image = ax.imshow(table, "Greys", vmin=0, aspect="auto", interpolation="nearest")
    ax.figure.colorbar(image, ax=ax)
    ticks = np.arange(0, len(table), 1 + len(table) // 9)
    ax.set_yticks(ticks, [f"B{a + 1}" for a in ticks])
    ax.locator_params(axis="x", integer=True)
    ax.set(title="Probabilities (◀ measured)", xlabel=f"outcome, for {plots.STYLES[key].label}")
    edge = np.full(len(data.measured), 1.02)
    ax.plot(edge, data.measured, "<", color=plots.INK, transform=ax.get_yaxis_transform(), clip_on=False)


def _eigenvalues(ax: Axes, shown: Mapping[str, Estimate]) -> None:
    values = {name: estimate.eigenvalues for name, estimate in shown.items()}
    rows = np.array(list(values.values()))
    top = max(0.55, 1.08 * rows.max())
    bottom = min(rows.min(), 0) - 0.2 * top
    plots.EigenvalueBars(ax, rows.shape[1], list(shown), bottom=bottom, top=top).show(values)
