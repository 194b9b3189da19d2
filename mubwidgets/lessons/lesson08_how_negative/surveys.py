"""ULIN's lowest eigenvalue: two bounds, and searches that are seeded and made once a process."""

from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from mubwidgets import most_negative_eigenvalue, plots
from mubwidgets.tools import Array, frozen, lowest_eigenpairs, one_thread, random_kets, standard_bases

DIMENSIONS = (3, 4, 5, 7, 8, 9, 11, 13)  # those of Figure 1
STARTS, STEPS = 30, 40  # of the searches that are shown step by step
FIRST_BOUND: dict[str, Any] = {"label": "−(M − 1)/d", "color": plots.INK, "linewidth": 1.4, "linestyle": "--"}
FLOOR: dict[str, Any] = {"label": "1/d − 1/2", "color": plots.NEGATIVE, "linewidth": 1.4}


def first_bound(d: int, M: int) -> float:
    return -(M - 1) / d  # Eq. 3.23


def floor(d: int) -> float:
    return 1 / d - 1 / 2  # Eq. 3.25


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
    rho = random_kets(STARTS, d, seed=1)
    steps = []
    for step in range(STEPS):
        if step % 2 == 0:
            values, sigma = lowest_eigenpairs(rho, measured)  # S1
        else:
            values, rho = lowest_eigenpairs(sigma, measured)  # S2
        overlaps = abs(np.vecdot(rho, sigma)) ** 2
        steps.append((values, overlaps, rho, sigma))
    return Paths(*(frozen(np.array(column)) for column in zip(*steps, strict=True)))
