"""Paths towards the least-bias estimator, kept so that the sliders of lesson 5 need not wait for them."""

import warnings
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from mubwidgets._checks import Array
from mubwidgets.data import Data, measure
from mubwidgets.estimators.ascent import steepest_ascent
from mubwidgets.estimators.definitions import least_bias, penalized
from mubwidgets.estimators.estimate import ConvergenceWarning
from mubwidgets.qutrit import table_state, z_coordinates, z_operators
from mubwidgets.states import rho_w

CASES = {  # the true state and M
    "w = 1/4, M = 3": (rho_w(0.25), 3),
    "w = 0.1, M = 2": (rho_w(0.1), 2),
    "state 1, M = 3": (table_state(1), 3),
    "state 2, M = 3": (table_state(2), 3),
}
MAX_STEPS = 15_000  # about a second


class Path(NamedTuple):
    """At each μ or step: z₄, the trace distance from the goal, and any residual; then the goal's z₄."""

    at: Array
    z4: Array
    distance: Array
    residual: Array
    goal: complex

    @property
    def drawn(self) -> Array:
        """The entries worth drawing: the first 40, then fewer and fewer. A zigzag through all is slow."""
        spaced = np.searchsorted(self.at, np.geomspace(1, self.at[-1], 200) - 0.5)
        return np.union1d(np.arange(len(self.at))[:40], spaced)

    @property
    def overshoots(self) -> bool:
        """Whether the last steps jump to and fro instead of closing in."""
        return bool(np.diff(self.distance[-20:]).max() > 0 or self.residual[-1] > 0.01)


@lru_cache(len(CASES))
def case_data(case: str) -> Data:
    """Return the exact probabilities of one of the `CASES`."""
    return measure(*CASES[case])


def _path(at: Array, states: Array, goal: Array, residual: Array) -> Path:
    distance = abs(np.linalg.eigvalsh(states - goal)).sum(axis=1) / 2
    z4 = np.einsum("njk,kj->n", states, z_operators()[3])
    return Path(at, z4, distance, residual, z_coordinates(goal)[3])


@lru_cache(len(CASES))
def maximisers(case: str) -> Path:
    """Return the maximisers of D_μ for μ from 1e-6 to 10. Their goal is the least-bias estimate."""
    data, mus = case_data(case), np.logspace(-6, 1, 29)
    states = np.array([penalized(data, mu).rho for mu in mus])
    return _path(mus, states, least_bias(data).rho, np.zeros(len(mus)))


@lru_cache(32)
def climb(case: str, mu: float, epsilon: float, tolerance: float) -> Path:
    """Return the paper's iteration up to the tolerance or `MAX_STEPS`. Its goal is the maximiser."""
    data = case_data(case)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ConvergenceWarning)  # the captions say so instead
        history = steepest_ascent(data, mu, epsilon, tolerance=tolerance, max_steps=MAX_STEPS).history
    assert history is not None
    return _path(history.step, history.rho, penalized(data, mu).rho, history.residual)
