"""What white noise and shot noise do to the recovery of a pure state from a few bases."""

from collections.abc import Callable
from functools import cache

import numpy as np
from matplotlib.figure import Figure

import mubwidgets as mw
from mubwidgets import plots
from mubwidgets._checks import Array, as_integer
from mubwidgets._ui import controls
from mubwidgets._ui.widget import Frame, Widget
from mubwidgets.plots.axes import decades, two_digits
from mubwidgets.plots.traces import moving

from .counting import BLUE, FOUND, error

D = 7
NOISES = (1e-4, 1e-3, 1e-2, 1e-1)
SHOTS = (10**2, 10**3, 10**4, 10**5, 10**6)
RUNS = 4  # simulated runs behind each point with counts


@cache
def _errors(seed: int, M: int) -> tuple[Array, Array, float]:
    """Return a pure state's errors for each of `NOISES`, for each of `SHOTS`, and with neither."""
    rho = mw.random_state(D, 1, seed=seed)
    white = [error(mw.with_noise(rho, w), M) for w in NOISES]
    counted = [[error(rho, M, shots, run) for run in range(RUNS)] for shots in SHOTS]
    return np.array(white), np.mean(counted, axis=1), error(rho, M)


def noisy_recovery(M: int = 3, *, seed: int = 4) -> Widget:
    """Show the error of least bias for a pure state with d = 7, against its white noise and the shots.

    Parameters
    ----------
    M
        The number of measured bases, from 2 to 8.
    seed
        Picks the state, as in `ground_state`. Any seed is added to the menu.
    """
    seeds = sorted({2, 4, as_integer(seed, "seed", 0)})
    chosen = {"seed": controls.choice("state (seed)", seed, seeds), "M": controls.measured(M, D, low=2)}
    presets = {
        "Too few bases": {"seed": 4, "M": 3},
        "Enough bases": {"seed": 4, "M": 4},
        "Only just enough": {"seed": 2, "M": 4},
    }
    return Widget("What noise does", _scene, chosen, presets=presets, height=4.2)


def _scene(figure: Figure) -> Callable[..., Frame]:
    left, right = figure.subplots(1, 2, sharey=True)
    decades(left, range(-4, 0), range(-4, 1))
    decades(right, range(2, 7), range(-4, 1))
    left.set(title="White noise, exact data", xlabel="noise w", ylabel="error")
    left.set(xlim=(6e-5, 0.17), ylim=(3e-5, 1.4))
    right.set(title="A pure state, counts", xlabel="shots N in each basis", xlim=(60, 1.7e6))
    others = [moving(ax, color=plots.DATA, linewidth=1.2, label="fewer bases") for ax in (left, right)]
    curves = [moving(ax, color=BLUE, marker="o", label="least bias, M bases") for ax in (left, right)]
    plots.legend(figure, curves[0], others[0])

    def update(seed: int, M: int, progress: Callable[[int, int], object]) -> Frame:
        results = []
        for bases in range(2, D + 2):  # all at once, so that the slider never waits
            results.append(_errors(seed, bases))
            progress(bases - 1, D)
        results = results[: M - 1]
        for panel, x in enumerate([NOISES, SHOTS]):
            rows = np.array([[*result[panel], np.nan] for result in results])  # NaN lifts the pen
            others[panel].set_data(np.tile([*x, np.nan], M - 2), rows[:-1].ravel())
            curves[panel].set_data(x, rows[-1, :-1])

        white, counted, exact = results[-1]
        with_counts = f"With 10000 shots in each basis, the pure state's error is {two_digits(counted[2])}."
        if M > D:
            caption = f"All bases fix every state, so white noise causes no error. {with_counts}"
        elif exact > FOUND:
            caption = f"{M} bases are too few. Even without noise the error is {exact:.2f}: that is a floor."
        else:
            caption = (
                f"{M} bases fix the pure state. With 1% of white noise the error is {two_digits(white[2])}. "
                + with_counts
            )
        description = f"Errors against white noise and shots for state {seed} and M = {M}. {caption}"
        return Frame(caption, description, {"white": white, "counted": counted, "exact": exact})

    return update
