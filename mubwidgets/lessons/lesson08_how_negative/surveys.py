"""Searches for ULIN's lowest eigenvalue. Each is seeded, and made once a process."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from mubwidgets._checks import Array, frozen
from mubwidgets._solvers.threads import one_thread
from mubwidgets.bases import standard_bases
from mubwidgets.negativity import _lowest_eigenpairs, most_negative_eigenvalue
from mubwidgets.states import random_kets

STARTS, STEPS = 30, 40  # of the searches that are shown step by step
EQUAL = 1e-8  # a search meets a bound if it comes this close; d = 17, M = 2 misses by only 4e-8


def bounds(d: int, M: int) -> tuple[float, float]:
    """Return the two lower bounds on ULIN's eigenvalues: that of Eq. 3.23, and the floor of Eq. 3.25."""
    return -(M - 1) / d, 1 / d - 1 / 2


@lru_cache(maxsize=256)
def restarts(d: int, M: int) -> Array:
    """Return where each of a hundred searches ends, the lowest first."""
    with one_thread():
        return frozen(np.sort(most_negative_eigenvalue(d, M, seed=1).values))


class Paths(NamedTuple):
    """Searches step by step: one row a step, one column a start.

    `values` is tr(ρ_ULIN σ) for the kets `rho` and `sigma`, and `overlaps` is tr(ρσ).
    """

    values: Array
    overlaps: Array
    rho: Array
    sigma: Array


@lru_cache(maxsize=64)
def paths(d: int, M: int) -> Paths:
    """Take the steps S1 and S2 in turn from random pure states, and keep every pair on the way."""
    measured = np.hstack(list(standard_bases(d)[:M]))
    kets, values = np.empty((STEPS + 1, STARTS, d), complex), np.empty((STEPS, STARTS))
    kets[0] = random_kets(STARTS, d, seed=1)
    for step in range(STEPS):
        values[step], kets[step + 1] = _lowest_eigenpairs(kets[step], measured)
    steps = np.arange(STEPS)
    rho, sigma = kets[steps + steps % 2], kets[steps + 1 - steps % 2]
    overlaps = abs((rho.conj() * sigma).sum(axis=-1)) ** 2
    return Paths(*map(frozen, (values, overlaps, rho, sigma)))
