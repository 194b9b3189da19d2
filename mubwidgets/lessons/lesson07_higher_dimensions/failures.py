"""Higher dimensions: where ULIN fails, and how often."""

from collections.abc import Callable

import numpy as np
from matplotlib.figure import Figure

import mubwidgets as mw
from mubwidgets import plots
from mubwidgets._ui import controls
from mubwidgets._ui.widget import Frame, Widget
from mubwidgets.plots.axes import against_M

from . import surveys
from .panels import Tiles

DIMENSIONS = (2, 3, 4, 5, 6, 7, 8, 9, 11, 13)
FAMILIES = {"1: two kets of the last basis": 1, "2: two kets of the first basis": 2}
ULIN = plots.STYLES["ulin"].color


def counterexamples(d: int = 5, M: int | None = None, w: float = 0, *, family: int = 1) -> Widget:
    """Show ULIN's matrix and eigenvalues for the paper's two families of states (Sec. III C).

    Parameters
    ----------
    d, M, w
        The dimension (2 to 16), the number of measured bases (by default all but the last), and the noise.
    family
        1 for a superposition of two kets of the last basis (Eq. 3.17), 2 for the first basis (Eq. 3.18).
    """
    dimension = controls.dimension(d, DIMENSIONS, 16)
    chosen = {
        "d": dimension,
        "family": controls.choice("family", family, FAMILIES),
        "M": controls.measured(len(mw.mub(d)) - 1 if M is None else M, dimension),
        "w": controls.noise(w),
    }
    presets = {
        label: {"d": d, "family": family, "M": M, "w": 0.0}
        for label, d, family, M in [
            ("Eq. 3.17 for d = 5", 5, 1, 5),
            ("Eq. 3.22, M = 2", 3, 2, 2),
            ("Eq. 3.22, M = 3", 3, 2, 3),
            ("d = 7, M = 2: −0.125", 7, 2, 2),
            ("An exception: d = 8", 8, 2, 5),
            ("d = 6: three bases", 6, 1, 3),
        ]
    }
    return Widget("Two counterexamples", _counterexamples, chosen, presets=presets, height=3.5)


def _counterexamples(figure: Figure, d: int, family: int) -> Callable[..., Frame]:
    left, middle, right = figure.subplots(1, 3, width_ratios=[1, 1, 1.05])
    ket, basis = surveys.example(d, family)
    count = len(mw.mub(d))
    name = f"B{1 if family == 2 else count}"
    tiles = Tiles(left, np.zeros((d, d)), ULIN, 0.5, gamma=0.6)
    left.set(title=f"ULIN in the basis {name}", aspect="equal", anchor="N", xticks=[], yticks=[])
    scale = left.inset_axes((0, -0.1, 1, 0.06))
    figure.colorbar(tiles.mesh, scale, orientation="horizontal", ticks=[0, 0.1, 0.3, 0.5], label="modulus")
    spectrum = plots.EigenvalueBars(middle, d, ["ulin"], bottom=1 / d - 0.7)
    against_M(right, count, "Lowest eigenvalue", -0.48, max(0.22, 1 / d + 0.04))
    (curve,) = right.plot([], [], "o-", color=plots.GREY, linewidth=1.4, markersize=5, animated=True)
    here = plots.marker(right, "ulin", 1.2)
    pure = surveys.threshold(surveys.lowest_for_each_M(mw.with_noise(ket, 0)), d)

    def update(M: int, w: float) -> Frame:
        rho = mw.with_noise(ket, w)
        ulin, lowest = mw.ulin(mw.measure(rho, M)), surveys.lowest_for_each_M(rho)
        matrix = basis.conj().T @ ulin.rho @ basis
        tiles.show(abs(matrix))
        spectrum.show({"ulin": ulin.eigenvalues})
        curve.set_data(range(1, count + 1), lowest)
        here.set_data([M], [lowest[M - 1]])
        needed = plots.number(pure[M - 1])
        if not ulin.physical:
            value = plots.small_number(lowest[M - 1])
            caption = f"ULIN has the eigenvalue {value}, so it is no state."
        elif pure[M - 1]:
            caption = (
                f"ULIN is a state, thanks to the noise: below w = {needed} it has a negative eigenvalue."
            )
        elif M in (1, d + 1) or d == 2:
            when = "for a qubit" if d == 2 else "with one basis" if M == 1 else "with all bases"
            caption = f"ULIN is a state, as always {when}."
        else:
            caption = f"ULIN is a state even without noise: this example misses for d = {d} and M = {M}."
        description = (
            f"The matrix of ULIN in {name} for family {family}, d = {d}, M = {M} and w = {w:g}. "
            f"Its lowest eigenvalue for M = 1 to {count}: {', '.join(map(plots.number, lowest))}."
        )
        return Frame(caption, description, {"matrix": matrix, "lowest": lowest, "threshold": pure[M - 1]})

    return update


def ulin_chance(d: int = 5, M: int = 3, w: float = 0.3) -> Widget:
    """Show how often ULIN is physical for random pure states with white noise.

    Parameters
    ----------
    d, M, w
        The dimension (2 to 9, 11 or 13), the number of measured bases, and the fraction of white noise.
    """
    dimension = controls.choice("dimension d", d, DIMENSIONS)
    chosen = {"d": dimension, "M": controls.measured(M, dimension), "w": controls.noise(w)}
    return Widget("The chance that ULIN is a state", _chance, chosen, height=4.4)


def _chance(figure: Figure, d: int) -> Callable[..., Frame]:
    left, right = figure.subplots(1, 2)
    noise = np.linspace(0, 1, 201)
    curves, marks = 100 * surveys.chance(d, noise), np.linspace(0, 1, 6)
    others, *_ = left.plot(noise, curves.T, color=plots.DATA, linewidth=1, label="other M")
    left.set(xlabel="noise w", ylabel="ULIN is a state (%)", xlim=(-0.03, 1.03), ylim=(-4, 104))
    above = left.secondary_xaxis("top")
    above.set_xticks(marks, [f"{surveys.purity(w, d):.2f}" for w in marks])
    above.set_xlabel(f"purity of the true state, d = {d}")
    (curve,) = left.plot(noise, curves[0], color=ULIN, linewidth=3, animated=True, label="this M")
    here = plots.marker(left, "ulin", 1.2)
    table = np.full((len(DIMENSIONS), max(DIMENSIONS) + 1), np.nan)
    for row, size in zip(table, DIMENSIONS, strict=True):
        row[: len(mw.mub(size))] = 0
    tiles = Tiles(right, table, ULIN, 100)
    right.set(title="All d and M at this noise", xlabel="measured bases M", ylabel="dimension d")
    right.set_xticks(range(1, table.shape[1], 2), range(2, table.shape[1] + 1, 2))
    right.set_yticks(range(len(DIMENSIONS)), DIMENSIONS)
    figure.colorbar(
        tiles.mesh, cax=right.inset_axes((0.87, 0.42, 0.04, 0.55)), ticks=[0, 50, 100], format="%d%%"
    )
    (box,) = right.plot([], [], color=plots.INK, animated=True, clip_on=False)
    plots.legend(figure, curve, others)

    def update(M: int, w: float) -> Frame:
        chances = {size: surveys.chance(size, w) for size in DIMENSIONS}
        for row, values in zip(table, chances.values(), strict=True):
            row[: len(values)] = 100 * values
        tiles.show(table)
        box.set_data(
            M - 1.5 + np.array([0, 1, 1, 0, 0]), DIMENSIONS.index(d) - 0.5 + np.array([0, 0, 1, 1, 0])
        )
        curve.set_ydata(curves[M - 1])
        here.set_data([w], [100 * chances[d][M - 1]])
        purity, median = surveys.purity(w, d), np.median(surveys.random_thresholds(d)[M - 1])
        caption = (
            f"ULIN is a state for {chances[d][M - 1] * surveys.SAMPLES:.0f} of {surveys.SAMPLES} random "
            f"states of purity {purity:.2f}."
        ) + (f" It takes the noise w = {median:.2f} to make that half of them." if median else "")
        description = (
            f"The chance of a physical ULIN against noise, with M = {M} marked. For d = {d}, w = {w:g} and "
            f"M = 1, 2, … it is {', '.join(f'{value:.0%}' for value in chances[d])}."
        )
        return Frame(caption, description, {"chances": chances, "purity": purity, "median": median})

    return update
