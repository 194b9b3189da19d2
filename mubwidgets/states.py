"""Density matrices: making them, checking them, and their probabilities."""

import numpy as np
from numpy.typing import ArrayLike

from ._checks import Array, Seed, as_array, as_dimension, as_generator, as_integer, as_real
from .bases import as_bases
from .born import expectations

ROUNDING = 1e-6  # how far a user's matrix may be from a state; single precision passes


def rho_w(w: float, d: int = 3) -> Array:
    """Return the paper's example (1 − w)|−⟩⟨−| + w/d, with |−⟩ = (|0⟩ − |1⟩)/√2 and 0 ≤ w ≤ 1."""
    pure = np.zeros((as_dimension(d),) * 2, complex)
    pure[:2, :2] = [[0.5, -0.5], [-0.5, 0.5]]
    return with_noise(pure, w)


def with_noise(rho: ArrayLike, w: float) -> Array:
    """Return (1 − w)ρ + w/d: a state or ket mixed with the fraction w of white noise."""
    state, w = as_state(rho), as_real(w, "w", 0, 1)
    return (1 - w) * state + w * np.eye(len(state)) / len(state)


def random_state(d: int, rank: int | None = None, *, seed: Seed = None) -> Array:
    """Return a random state GG†/tr(GG†), for a d × rank matrix G of complex Gaussian numbers.

    Rank 1 gives uniformly distributed pure states, and the default, d, is uniform over all states.
    """
    d = as_dimension(d)
    rank = d if rank is None else as_integer(rank, "rank", 1, d)
    real, imaginary = as_generator(seed).normal(size=(2, d, rank))
    factor = real + 1j * imaginary
    return factor @ factor.conj().T / np.vdot(factor, factor).real


def probabilities(rho: ArrayLike, bases: ArrayLike | None = None) -> Array:
    """Return the probabilities tr(ρΠ) of a state or ket, one row a basis (default: `mub`)."""
    state = as_state(rho)
    return expectations(state, as_bases(bases, len(state))).clip(0, 1)


def as_unit_trace(rho: ArrayLike, name: str = "rho") -> Array:
    """Check a Hermitian matrix of trace 1, which need not be positive. A ket gives its projector."""
    matrix = as_array(rho, name)
    if matrix.ndim == 1 or (matrix.ndim == 2 and matrix.shape[1] == 1):
        as_dimension(len(matrix))
        norm = np.linalg.norm(matrix)
        if abs(norm - 1) > ROUNDING:
            raise ValueError(f"{name} is no state: a ket must have norm 1, not {norm:.8g}")
        matrix = np.outer(matrix, matrix.conj())
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise ValueError(f"{name} must be a square matrix or a ket, not of shape {matrix.shape}")
    as_dimension(len(matrix))
    if abs(matrix - matrix.conj().T).max() > ROUNDING:
        raise ValueError(f"{name} is no state: it is not Hermitian")
    trace = matrix.trace().real
    if abs(trace - 1) > ROUNDING:
        raise ValueError(f"{name} is no state: its trace is {trace:.8g}, not 1")
    return (matrix + matrix.conj().T) / (2 * trace)


def as_state(rho: ArrayLike, name: str = "rho") -> Array:
    """Check a density matrix or ket, and return the density matrix."""
    matrix = as_unit_trace(rho, name)
    smallest = np.linalg.eigvalsh(matrix)[0]
    if smallest < -ROUNDING:
        raise ValueError(f"{name} is no state: it has the negative eigenvalue {smallest:.3g}")
    return lifted(matrix, smallest) if smallest < -1e-14 else matrix


def lifted(matrix: Array, smallest: float) -> Array:
    """Add just enough white noise to raise a slightly negative smallest eigenvalue to 0."""
    return (matrix - smallest * np.eye(len(matrix))) / (1 - smallest * len(matrix))


def random_kets(count: int, d: int, seed: int) -> Array:
    """Return random unit vectors, one a row, with no direction preferred."""
    kets = np.random.default_rng(seed).normal(size=(count, d, 2)) @ [1, 1j]
    return kets / np.linalg.norm(kets, axis=1, keepdims=True)
