"""Six levels: least bias with distant bases in place of the unbiased ones that nobody has found."""

from collections.abc import Callable
from functools import cache

import numpy as np
from matplotlib.figure import Figure

import mubwidgets as mw
from mubwidgets import plots
from mubwidgets.tools import Array, expectations, frozen
from mubwidgets.widgets import Frame, Widget, controls


@cache
def _distant(seed: int) -> Array:
    return frozen(mw.distant_bases(mw.mub(6), 4, seed=seed))


def six_levels(w: float = 0.1, *, seed: int = 0) -> Widget:
    """Show what the three unbiased bases of d = 6 predict for four distant ones, which `seed` picks."""
    chosen = {"seed": controls.choice("distant bases (seed)", seed, range(3)), "w": controls.noise(w)}
    presets = {"Without noise": {"w": 0.0}, "ULIN is a state, but not the most even one": {"w": 0.8}}
    return Widget("Six levels", _scene, chosen, presets=presets, ahead=True)


def _scene(figure: Figure, seed: int) -> Callable[..., Frame]:
    distant = _distant(seed)
    left, right = figure.subplots(1, 2, width_ratios=[1.9, 1])
    bars = plots.ProbabilityBars(left, 6, ["C1", "C2", "C3", "C4"], markers=["ulin", "true"], top=0.5)
    left.set_title("Predictions for the distant bases")
    spectrum = plots.EigenvalueBars(right, 6, ["ulin", "entropy"])
    plots.legend(figure, "true", "ulin", "entropy")

    def update(w: float) -> Frame:
        rho = mw.rho_w(w, 6)
        data = mw.measure(rho, 3)
        ulin, least = mw.ulin(data), mw.least_bias(data, unmeasured=distant)
        matrices = {"true": rho, "ulin": ulin.rho, "entropy": least.rho}
        tables = {key: expectations(matrix, distant) for key, matrix in matrices.items()}
        bars.show(tables["entropy"], [], tables)
        spectrum.show({"ulin": ulin.eigenvalues, "entropy": least.eigenvalues})

        apart, error = mw.trace_distance(least, ulin), mw.trace_distance(least, rho)
        if not ulin.physical:
            caption = f"ULIN is no state. Least bias is at the distance {error:.2f} from the true state."
        elif apart > 1e-6:
            caption = (
                f"ULIN is a state, but its odds are not even: they run from {np.min(tables['ulin']):.3f} to "
                f"{np.max(tables['ulin']):.3f}. Least bias is another state, {apart:.3f} away from it."
            )
        else:
            caption = "White noise gives even odds in every basis, so here the two estimators agree."
        description = f"Probabilities in the distant bases of seed {seed} for d = 6 and w = {w:g}. {caption}"
        return Frame(caption, description, {"tables": tables, "apart": apart, "error": error})

    return update
