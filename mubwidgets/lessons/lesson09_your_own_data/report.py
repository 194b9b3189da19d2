"""What the widget for your own data shows of an analysis: the picture, the caption and the tables."""

import html
from collections.abc import Callable, Iterable, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from mubwidgets import plots
from mubwidgets._checks import Array
from mubwidgets._ui import page
from mubwidgets._ui.widget import Frame
from mubwidgets.data import Data
from mubwidgets.estimators.catalogue import ESTIMATORS
from mubwidgets.names import basis_labels, pauli_names
from mubwidgets.plots.bars import Whiskers

from .analysis import QUICK, Analysis

LISTED = 16  # up to this d the probabilities are also listed


def drawn(analysis: Analysis, estimator: str) -> str:
    """Return the estimator to draw. In place of one that refuses the data comes one that never does."""
    return "purity" if estimator in analysis.refusals else estimator


def scene(figure: Figure, analysis: Analysis, estimator: str, against: str) -> Callable[[], Frame]:
    """Draw one estimate as bars and another as markers. Both must have been computed or refused."""
    data, key = analysis.data, drawn(analysis, estimator)
    others = [against] if against in analysis.estimates and against != key else []
    shown = {name: analysis.estimates[name] for name in [*others, key]}
    left, right = figure.subplots(1, 2, width_ratios=[2.3, 1])
    if data.d > QUICK:
        _colour_map(left, shown[key].probabilities, data, key)
        plots.legend(figure, key, *others)
    else:
        highest = max(data.frequencies.max(), *(e.probabilities.max() for e in shown.values()))
        top = min(1, round(highest + 0.15, 1))
        bars = plots.ProbabilityBars(left, data.d, _tick_labels(data), bars=key, markers=others, top=top)
        table = shown[key].probabilities.copy()
        table[list(data.measured)] = data.frequencies
        bars.show(table, data.measured, {name: shown[name].probabilities for name in others})
        fitted, whiskers = plots.marker(left, key, min(0.7, 2.6 / data.d)), Whiskers(left, 0.3 / data.d)
        fitted.set_data(bars.x.ravel(), shown[key].probabilities.ravel())
        plots.legend(figure, plots.patch("your frequencies", plots.DATA), key, *others)
    values = {name: estimate.eigenvalues for name, estimate in shown.items()}
    low, high = min(v[0] for v in values.values()), max(v[-1] for v in values.values())
    top = max(0.55, 1.08 * high)
    plots.EigenvalueBars(right, data.d, list(shown), bottom=min(low, 0) - 0.2 * top, top=top).show(values)

    def update() -> Frame:
        if data.d <= QUICK and key in analysis.errors:
            whiskers.show(bars.x, shown[key].probabilities, 2 * analysis.errors[key])
        description = f"Probabilities and eigenvalues from {analysis.name}. " + " ".join(
            f"{plots.STYLES[name].label}: eigenvalues from {plots.number(v[0])} to {plots.number(v[-1])}."
            for name, v in values.items()
        )
        numbers = {"data": data, **analysis.estimates}
        return Frame(_caption(analysis, estimator, against), description, numbers)

    return update


def _tick_labels(data: Data) -> list[str]:
    pauli = {index: f"\n{name}" for name, index in pauli_names(data.bases).items()}
    return [f"B{a + 1}{pauli.get(a, '')}" for a in range(len(data.bases))]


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


def _caption(analysis: Analysis, estimator: str, against: str) -> str:
    data, key = analysis.data, drawn(analysis, estimator)
    ulin, M = analysis.estimates["ulin"], len(data.measured)
    judged = next((e for e in analysis.estimates.values() if e.fits is not None), None)
    parts = [f"{analysis.name}: d = {data.d}, {M} of {len(data.bases)} bases measured."]
    if ulin.physical:
        parts.append("ULIN is a state, and fits the data.")
    else:
        parts.append(f"ULIN has the eigenvalue {plots.small_number(ulin.eigenvalues[0])}.")
        if judged is not None:
            miss = f"No state fits: the most likely has the misfit {plots.small_number(judged.misfit)}."
            parts.append("Some states fit the data." if judged.fits else miss)
    if analysis.refusals.keys() & {estimator, against}:
        parts.append("A chosen estimator cannot take these data: see below.")
    elif key in analysis.errors and data.d <= QUICK:
        parts.append("Error bars: ± 2 standard deviations of shot noise.")
    elif not data.unmeasured:
        parts.append("No basis is left to predict.")
    return " ".join(parts)


def tables(analysis: Analysis, estimator: str) -> str:
    """Return HTML with the notes, all estimators side by side, and the probabilities of one of them."""
    data, key = analysis.data, drawn(analysis, estimator)
    label, notes = plots.STYLES[key].label, list(analysis.notes)
    if len(data.bases) <= data.d:
        notes.append(
            f"only {len(data.bases)} unbiased bases are at hand for d = {data.d}, "
            f"and it takes {data.d + 1} to fix every state"
        )
    rows = []
    for name in ESTIMATORS:
        cells = [analysis.refusals.get(name, "press “Compare all” to compute it")]
        if name in analysis.estimates:
            cells = ["none" if x is None else plots.number(x, 4) for x in analysis.summary(name, key)]
        rows.append([plots.STYLES[name].label, *cells])
    head = ["estimator", "smallest eigenvalue", "purity", "entropy", "misfit", f"trace distance to {label}"]
    text = "".join(page.paragraph(f"Note: {note}.", "mub-note") for note in notes) + _table(head, rows)
    if data.d > LISTED:
        return text + page.paragraph(
            "The probabilities are too many to list here. The saved result has them."
        )
    errors, rows = analysis.errors.get(key), []
    for a, (name, p) in enumerate(
        zip(basis_labels(data.bases), analysis.estimates[key].probabilities, strict=True)
    ):
        cells = [
            plots.number(x) + ("" if errors is None else f" ± {2 * errors[a, k]:.3f}")
            for k, x in enumerate(p)
        ]
        rows.append([f"{name}, {'measured' if a in data.measured else 'predicted'}", *cells])
    listing = _table(["outcome", *map(str, range(data.d))], rows)
    return f"{text}<details><summary>The probabilities of {label}, as numbers</summary>{listing}</details>"


def _table(head: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """A row with one cell after its name has a remark there, which spans the columns."""
    body = ""
    for name, *cells in rows:
        span = f' colspan="{len(head) - 1}"' if len(cells) == 1 else ""
        entries = "".join(f"<td{span}>{html.escape(cell)}</td>" for cell in cells)
        body += f"<tr><th>{html.escape(name)}</th>{entries}</tr>"
    top = "".join(f"<th>{html.escape(word)}</th>" for word in head)
    return f"<table><thead><tr>{top}</tr></thead><tbody>{body}</tbody></table>"
