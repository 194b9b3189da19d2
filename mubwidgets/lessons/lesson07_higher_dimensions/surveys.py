"""Surveys of ULIN's lowest eigenvalue. Each is seeded, and made once a process."""

from functools import lru_cache

import numpy as np

from mubwidgets._checks import Array, frozen
from mubwidgets.bases import standard_bases
from mubwidgets.born import expectations, linear_inversion
from mubwidgets.estimators.estimate import PHYSICAL
from mubwidgets.states import random_kets

SAMPLES = 1000  # random pure states behind each chance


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


@lru_cache(maxsize=16)
def random_thresholds(d: int) -> Array:
    """Return the `threshold` of random pure states in ascending order, one row for each M."""
    kets, shift, lowest = random_kets(SAMPLES, d, seed=1), 0, []
    for basis in standard_bases(d):
        shift = shift + (basis * (abs(kets @ basis.conj()) ** 2 - 1 / d)[:, None]) @ basis.conj().T
        lowest.append(1 / d + np.linalg.eigvalsh(shift)[:, 0])
    return frozen(np.sort(threshold(np.array(lowest), d)))


def chance(d: int, w: float | Array) -> Array:
    """Return the fraction of the random states whose ULIN is physical at noise w, one row for each M."""
    return np.array([np.searchsorted(row, w, side="right") for row in random_thresholds(d)]) / SAMPLES
