"""The explorer: linear inversion and the least-bias estimator, side by side."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any

from matplotlib.figure import Figure

import mubwidgets as mw
from mubwidgets import plots
from mubwidgets._checks import Array
from mubwidgets._ui import controls
from mubwidgets._ui.widget import Frame, Widget
from mubwidgets.estimators.catalogue import least_bias_or_purity

SHOWN = ("true", "ulin", "entropy", "penalized")
PRESETS = {
    label: {"d": 3, "state": state, "w": w, "M": M, "mu": mu}
    for label, state, w, M, mu in [
        ("Pure state: two bases pin it down", "rho_w", 0.0, 2, 1e-4),
        *[(f"Table I: w = {w}, M = {M}", "rho_w", w, M, 1e-4) for w in (0.1, 0.2) for M in (2, 3)],
        ("M = 2: just below w = 2 − √3", "rho_w", 0.26, 2, 1e-4),
        ("M = 2: just above w = 2 − √3", "rho_w", 0.27, 2, 1e-4),
        ("M = 3: just below w = 1/3", "rho_w", 0.33, 3, 1e-4),
        ("M = 3: just above w = 1/3", "rho_w", 0.34, 3, 1e-4),
        ("Table II: w = 1/4", "rho_w", 0.25, 3, 1e-4),
        ("Table II: state 1", "state 1", 0.0, 3, 1e-4),
        ("Table II: state 2", "state 2", 0.0, 3, 1e-4),
        ("A large μ gives up the data", "rho_w", 0.1, 2, 1.0),
    ]
}


def explorer(d: int = 3, w: float = 0.1, M: int = 2, mu: float = 1e-4, *, state: str = "rho_w") -> Widget:
    """Show what M unbiased bases reveal about a state, and what three estimators make of it.

    Parameters
    ----------
    d
        The dimension, from 2 to 32.
    w
        The fraction of white noise in the true state, from 0 to 1.
    M
        The number of measured bases.
    mu
        The weight μ of the penalized estimator, from 1e-6 to 10.
    state
        "rho_w", "random pure", "random rank 2", or for d = 3 "state 1" or "state 2" of Table II.
    """
    dimension = controls.dimension(d)
    chosen = {
        "d": dimension,
        "state": controls.state(state, dimension),
        "w": controls.noise(w),
        "M": controls.measured(M, dimension),
        "mu": controls.mu(mu),
    }
    return Widget("The explorer", _scene, chosen, presets=PRESETS, height=3.9)


def _scene(figure: Figure, d: int, state: str) -> Callable[..., Frame]:
    ratios = [1.2, 0.86, 1.15] if d == 3 else [1.7, 1]
    axes = figure.subplots(1, len(ratios), width_ratios=ratios)
    labels = [f"B{a + 1}" for a in range(len(mw.mub(d)))]
    top = min(1, round(mw.probabilities(controls.true_state(state, d)).max() + 0.1, 1))
    bars = plots.ProbabilityBars(axes[0], d, labels, markers=["true", "ulin", "penalized"], top=top)
    spectrum = plots.EigenvalueBars(axes[1], d, SHOWN[1:])
    triangle = plots.Triangle(axes[2], SHOWN, title="Basis B4: the z₄ plane") if d == 3 else None
    region = [plots.patch("permissible z₄", plots.REGION)] if triangle else []
    plots.legend(figure, *SHOWN, *region)

    @lru_cache(maxsize=1)
    def without_mu(w: float, M: int) -> tuple[Array, mw.Estimate, Array | None]:
        rho = controls.true_state(state, d, w)
        data = mw.measure(rho, M)
        border = mw.z4_border(data, 180 if M > 2 else 48) if triangle else None  # a shadow's points cost more
        return rho, least_bias_or_purity(data), border

    def update(w: float, M: int, mu: float) -> Frame:
        rho, least, border = without_mu(w, M)
        data = least.data
        found = {"ulin": mw.ulin(data), "entropy": least, "penalized": mw.penalized(data, mu)}
        tables = {"true": mw.probabilities(rho)} | {key: e.probabilities for key, e in found.items()}
        eigenvalues = {key: e.eigenvalues for key, e in found.items()}
        numbers: dict[str, Any] = {"true": rho, **found}
        bars.show(least.probabilities, data.measured, tables)
        spectrum.show(eigenvalues)
        description = (
            f"Bar charts for d = {d}, w = {w:g} and μ = {mu:.3g}, with {M} of {len(labels)} bases measured. "
            + " ".join(
                f"Eigenvalues, {plots.STYLES[key].label}: {', '.join(map(plots.number, values))}."
                for key, values in eigenvalues.items()
            )
        )
        if triangle:
            z4 = {key: mw.z_coordinates(matrix)[3] for key, matrix in numbers.items()}
            numbers |= {"z4": z4, "border": border}
            triangle.show(z4, border)
            places = [f"{plots.STYLES[key].label} at {plots.number(z)}" for key, z in z4.items()]
            description += f" In the z₄ triangle: {', '.join(places)}."
        return Frame(_caption(found["ulin"], found["penalized"], mu), description, numbers)

    return update


def _caption(ulin: mw.Estimate, penalized: mw.Estimate, mu: float) -> str:
    d, M = ulin.data.d, len(ulin.data.measured)
    if d + 1 == M:
        return f"All {M} bases are measured: nothing is left to guess, and each estimate is the true state."
    if ulin.physical:
        when = ", as always with one basis" if M == 1 else ", as always for a qubit" if d == 2 else " here"
        return (
            f"Linear inversion (ULIN) gives a state{when}, so the least-bias estimator agrees with it: "
            f"every unmeasured outcome gets the probability 1/{d}."
        )
    lowest = plots.small_number(ulin.eigenvalues[0])
    start = f"Linear inversion (ULIN) has the eigenvalue {lowest}, so it is no state; the least-bias"
    if penalized.misfit < 0.005:
        return f"{start} estimator fits the same data and stays on the border of the set of states."
    miss = f"which the penalized one (μ = {mu:.3g}) misses by {plots.number(penalized.misfit)}"
    return f"{start} estimate is a state and fits the data, {miss}."
