"""Surveys of ULIN's lowest eigenvalue, for lessons 7 and 8. Each is seeded, and made once a process."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from .._checks import Array, frozen
from .._solvers.threads import one_thread
from ..bases import standard_bases
from ..born import expectations, linear_inversion
from ..estimators.estimate import PHYSICAL
from ..negativity import _lowest_eigenpairs, most_negative_eigenvalue

SAMPLES = 1000  # random pure states behind each chance
STARTS, STEPS = 30, 40  # of the searches that are shown step by step
EQUAL = 1e-8  # a search meets a bound if it comes this close; d = 17, M = 2 misses by only 4e-8


def example(d: int, family: int) -> tuple[Array, Array]:
    """Return the ket of family 1 (Eq. 3.17) or 2 (Eq. 3.18), and the basis of which it superposes two."""
    basis, sign = (standard_bases(d)[-1], -1) if family == 1 else (standard_bases(d)[0], 1)
    return (basis[:, 0] + sign * basis[:, 1]) / np.sqrt(2), basis


def lowest_for_each_M(rho: Array) -> Array:
    """Return the lowest eigenvalue of a state's ULIN from the first 1, 2, … bases."""
    bases = standard_bases(len(rho))
    table = expectations(rho, bases)
    matrices = [linear_inversion(table[:M], tuple(range(M)), bases) for M in range(1, len(bases) + 1)]
    return np.linalg.eigvalsh(matrices)[:, 0]


def threshold(lowest: Array, d: int) -> Array:
    """Return the least noise w that lifts an eigenvalue to zero, since ULIN becomes (1 − w) ULIN + w/d."""
    depth = np.where(lowest < PHYSICAL, -d * lowest, 0)
    return depth / (1 + depth)


def purity(w: float, d: int) -> float:
    """Return tr ρ² of a pure state with the fraction w of white noise."""
    return 1 / d + (1 - w) ** 2 * (1 - 1 / d)


def _random_kets(count: int, d: int) -> Array:
    kets = np.random.default_rng(1).normal(size=(count, d, 2)) @ [1, 1j]
    return kets / np.linalg.norm(kets, axis=1, keepdims=True)


@lru_cache(maxsize=16)
def random_thresholds(d: int) -> Array:
    """Return the `threshold` of random pure states in ascending order, one row for each M."""
    kets, shift, lowest = _random_kets(SAMPLES, d), 0, []
    for basis in standard_bases(d):
        shift = shift + (basis * (abs(kets @ basis.conj()) ** 2 - 1 / d)[:, None]) @ basis.conj().T
        lowest.append(1 / d + np.linalg.eigvalsh(shift)[:, 0])
    return frozen(np.sort(threshold(np.array(lowest), d)))


def chance(d: int, w: float | Array) -> Array:
    """Return the fraction of the random states whose ULIN is physical at noise w, one row for each M."""
    return np.array([np.searchsorted(row, w, side="right") for row in random_thresholds(d)]) / SAMPLES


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
    kets[0] = _random_kets(STARTS, d)
    for step in range(STEPS):
        values[step], kets[step + 1] = _lowest_eigenpairs(kets[step], measured)
    steps = np.arange(STEPS)
    rho, sigma = kets[steps + steps % 2], kets[steps + 1 - steps % 2]
    overlaps = abs((rho.conj() * sigma).sum(axis=-1)) ** 2
    return Paths(*map(frozen, (values, overlaps, rho, sigma)))
