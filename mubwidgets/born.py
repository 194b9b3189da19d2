"""The Born rule, from a matrix to a table of probabilities, and the way back. No checks are made here."""

from functools import lru_cache

import numpy as np

from ._checks import Array
from .bases import digits, prime_factors, standard_bases, symmetric_field

FOURIER_FROM = 11  # below this dimension the plain formulas are as quick


def expectations(matrix: Array, bases: Array) -> Array:
    """Return tr(matrix Π) for every projector Π, one row a basis."""
    if _has_shortcut(bases):
        return _shortcut(len(matrix)).expectations(matrix)
    return (bases.conj() * (matrix @ bases)).sum(axis=-2).real


def combine(weights: Array, bases: Array) -> Array:
    """Return Σ weight · Π over all projectors, for one row of weights a basis."""
    if _has_shortcut(bases):
        return _shortcut(bases.shape[1]).combine(weights)
    return ((bases * weights[:, None, :]) @ bases.conj().mT).sum(axis=0)


def linear_inversion(table: Array, measured: tuple[int, ...], bases: Array) -> Array:
    """Return 1/d + Σ (p − 1/d) Π over the measured bases, whose probabilities p are the table's rows."""
    d = bases.shape[1]
    weights = np.zeros((len(bases), d))
    weights[list(measured)] = table - 1 / d
    return np.eye(d) / d + combine(weights, bases)


def _has_shortcut(bases: Array) -> bool:
    d = bases.shape[1]
    return d >= FOURIER_FROM and len(bases) == d + 1 and bases is standard_bases(d)


class _FourierShortcut:
    """The same two maps for a complete standard set, in d³ operations instead of d⁴.

    Basis a consists of the eigenvectors of d shift-and-phase operators, one for each shift s, with the
    phase pattern S_a·s. One Fourier transform along the diagonals of a matrix gives the mean values of
    all these operators, and a second turns those of each basis into its probabilities.
    """

    def __init__(self, d: int) -> None:
        ((p, n),) = prime_factors(d)
        x, place = digits(p, n), p ** np.arange(n)[::-1]
        bases = standard_bases(d)
        self.fourier = bases[0] * np.sqrt(d)
        self.diagonals = np.arange(d) * d + (x[:, None] + x) % p @ place  # [s, j] -> entry (j, j + s)
        self.operators = np.arange(d) * d + -(x @ symmetric_field(p, n)) % p @ place  # [a, s] -> (s, S_a·s)
        self.phases = bases[:d, :, 0] / np.sqrt(d)

    def expectations(self, matrix: Array) -> Array:
        means = matrix.take(self.diagonals) @ self.fourier
        table = (means.take(self.operators) * self.phases) @ self.fourier
        return np.vstack([table.real, matrix.diagonal().real])

    def combine(self, weights: Array) -> Array:
        d, inverse = len(self.fourier), self.fourier.conj()
        coefficients = (weights[:d] @ inverse) * self.phases.conj()
        means, matrix = np.zeros((2, d, d), complex)
        means.put(self.operators, coefficients)
        matrix.put(self.diagonals, means @ inverse)
        np.fill_diagonal(matrix, weights[d] + weights[:d].sum() / d)  # the shift 0 belongs to all bases
        return matrix


_shortcut = lru_cache(maxsize=16)(_FourierShortcut)
