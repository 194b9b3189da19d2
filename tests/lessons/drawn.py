"""Read bars and markers back from a widget's figure, and hold them against its `numbers`."""

import re
from collections.abc import Mapping

import numpy as np

import mubwidgets as mw
from mubwidgets import plots

KEYS = {style.label: key for key, style in plots.STYLES.items()}
IS_A_PLANE = re.compile(r"z[₁-₄]|Magnified")


def leaves(value, path=()):
    if not isinstance(value, Mapping):
        return [(path, value)]
    return [leaf for name, part in value.items() for leaf in leaves(part, (*path, name))]


def facts(numbers, key):
    """What the numbers say of one estimator: lists of its "eigenvalues", "tables" and points "z"."""
    found = {"eigenvalues": [], "tables": [], "z": []}
    for path, value in leaves(numbers):
        is_its_own = key in path or (key == "entropy" and path in [("estimate",), ("best",)])
        if not is_its_own or isinstance(value, tuple):
            continue
        array = np.asarray(value.rho if isinstance(value, mw.Estimate) else value)
        if array.ndim == 2 and array.dtype == complex:
            bases = value.data.bases if isinstance(value, mw.Estimate) else mw.mub(len(array))
            found["eigenvalues"].append(np.linalg.eigvalsh(array))
            found["tables"].append(np.einsum("ajk,jl,alk->ak", bases.conj(), array, bases).real)
        elif "tables" in path:
            found["tables"].append(array)
        elif array.dtype == complex or "z4" in path:
            found["z"].append(array)
    return found


def bars_of(ax):
    """By label, the middle and the height of each bar."""
    found = {}
    for bars in ax.collections:
        corners = np.array(
            [path.vertices for path in bars.get_paths()] if isinstance(bars, plots.Bars) else []
        )
        if corners.size and np.isfinite(corners).all():
            found[bars.get_label()] = corners[:, 1:3, 0].mean(axis=1), corners[:, 1, 1]
    return found


def markers_of(ax):
    """By label, the x and the y of each marker."""
    return {line.get_label(): np.array(line.get_data(), float) for line in ax.lines if len(line.get_xdata())}


def ties(widget):
    """Yield a name, what is drawn and what should be, wherever a shared panel shows one of the numbers."""
    for ax in widget.figure.axes:
        title, bars, markers = ax.get_title("left"), bars_of(ax), markers_of(ax)
        for label, key in KEYS.items():
            name, known = f"{label} in “{title}”", facts(widget.numbers, key)
            if title == "Eigenvalues" and label in bars:
                x, heights = bars[label]
                yield f"the sum of {name}", heights.sum(), 1
                yield f"the markers of {name}", markers[label], np.array([x, heights])[:, heights >= -1e-10]
                yield from ((name, heights, values) for values in known["eigenvalues"])
            elif IS_A_PLANE.search(title) and label in markers:
                basis = "₁₂₃₄".index(title[-1]) if title[-1] in "₁₂₃₄" else 3
                yield from (
                    (name, complex(*markers[label][:, 0]), z[basis] if z.ndim else z) for z in known["z"]
                )
            elif title.startswith(("Probabilities", "Predictions")):
                for x, y in (drawn[label] for drawn in (bars, markers) if label in drawn):
                    yield from ((name, y, entries(table, ax, x)) for table in known["tables"])
            if title.startswith("Probabilities") and key == "true" and "measured" in bars:
                x, y = bars["measured"]
                yield from ((f"the data in “{title}”", y, entries(table, ax, x)) for table in known["tables"])


def entries(table, ax, x):
    """The entries of a table that belong at these places. Each basis has a group of the width 0.84."""
    d, basis = table.shape[1], np.round(x).astype(int)
    first = re.match(r"B(\d+)", ax.get_xticklabels()[0].get_text())
    return table[
        basis + (int(first[1]) - 1 if first else 0),
        np.round((x - basis) * d / 0.84 + (d - 1) / 2).astype(int),
    ]


def check_panels(widget):
    for name, drawn, right in ties(widget):
        np.testing.assert_allclose(drawn, right, atol=1e-6, err_msg=f"{name}, at {widget.settings}")
