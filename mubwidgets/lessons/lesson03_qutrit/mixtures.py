"""The qutrit mixtures of Sec. III B."""

import numpy as np

from mubwidgets.tools import Array, standard_bases


def of_two_bases(weight: float, j: int, k: int) -> Array:
    """Return λ Π_1j + (1 − λ) Π_2k, with λ the weight (Eq. 3.9)."""
    bases = standard_bases(3)
    return _mixture(weight, bases[0][:, j], bases[1][:, k])


def of_two_levels(u: float) -> Array:
    """Return the mixture of the two kets (|0⟩ ± |1⟩)/√2 whose entry (0, 1) is u (Eq. 3.12).

    Three bases pin down each of the two pure states. So a linear estimator that always gives a state
    has to return this very mixture.
    """
    plus, minus = np.array([[1, 1, 0], [1, -1, 0]]) / np.sqrt(2)
    return _mixture(1 / 2 + u, plus, minus)


def largest_p2(u: Array) -> Array:
    """Return the largest p₂ of a state whose entry (0, 1) is u: p₀ + p₁ ≥ 2√(p₀p₁) ≥ 2|u|."""
    return 1 - 2 * abs(u)


def relabelled(matrix: Array) -> list[Array]:
    """Return the matrix with its levels 0, 1, 2 moved on by none, one and two places (Eqs. 3.14, 3.15)."""
    return [np.roll(matrix, shift, axis=(0, 1)) for shift in range(3)]


def _mixture(weight: float, first: Array, second: Array) -> Array:
    return weight * np.outer(first, first.conj()) + (1 - weight) * np.outer(second, second.conj())
