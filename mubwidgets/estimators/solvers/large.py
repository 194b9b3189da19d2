"""The estimators by splitting, for dimensions up to 128."""

import numpy as np
from scipy.special import wrightomega

from ..._checks import Array
from ...born import combine, expectations, linear_inversion
from ...data import Data
from .affine import zero_face
from .solution import Solution
from .splitting import Proximal, Split, douglas_rachford


def least_purity(data: Data, max_steps: int) -> Solution:
    return _among_permissible(data, _purity, _free, 0.3, max_steps)


def most_shannon_entropy(data: Data, max_steps: int) -> Solution:
    return _untied(data, _among_permissible(data, _positive, _entropy, 0.15 / data.d, max_steps), max_steps)


def most_von_neumann_entropy(data: Data, max_steps: int) -> Solution:
    return _among_permissible(data, _entropy, _free, 0.3 / data.d, max_steps)


def largest_penalized(data: Data, mu: float, max_steps: int) -> Solution:
    return _untied(data, _penalized(data, mu, max_steps), max_steps)._replace(fits=None)


def _free(y: Array, t: float) -> Array:
    return y


def _positive(y: Array, t: float) -> Array:
    return np.maximum(y, 0)


def _purity(y: Array, t: float) -> Array:
    """The proximal map of ½x² on x ≥ 0."""
    return np.maximum(y, 0) / (1 + t)


def _entropy(y: Array, t: float) -> Array:
    """The proximal map of x ln(xd) − x, which for a fixed sum is x ln x up to a constant."""
    return t * wrightomega(y / t - np.log(t * y.shape[-1]))


def _penalized(data: Data, mu: float, max_steps: int) -> Solution:
    """Maximise D_μ, or for μ = 0 the likelihood."""
    measured, unmeasured, weights = list(data.measured), list(data.unmeasured), data.weights

    def table(y: Array, t: float) -> Array:
        x, shifted = y.copy(), y[measured] - t * weights.sum(axis=1, keepdims=True)
        larger_root = (abs(shifted) + np.sqrt(shifted**2 + 4 * t * weights)) / 2  # for −f ln x + x Σf
        x[measured] = np.where(shifted > 0, larger_root, t * weights / (larger_root + 1e-300))
        if mu:
            x[unmeasured] = _entropy(y[unmeasured], t * mu)
        return x

    start = linear_inversion(data.frequencies, data.measured, data.bases)
    split = Split(data.bases, np.eye(data.d), _positive, table)
    return douglas_rachford(split, start, 0.15 / (data.d * (mu or 1)), max_steps)


def _among_permissible(
    data: Data, spectrum: Proximal, unmeasured: Proximal, t: float, max_steps: int
) -> Solution:
    """Minimise among the states that fit or, once it is certain that none does, among the most likely."""
    rows, fixed = list(data.measured), np.full((len(data.bases), data.d), np.nan)

    def table(y: Array, t: float) -> Array:
        x, others = np.where(np.isnan(fixed), y, fixed), list(data.unmeasured)
        x[others] = unmeasured(y[others], t)
        return x

    def nothing_fits(rho: Array) -> bool:
        """Is there an observable whose measured mean lies below all of its eigenvalues?"""
        excess = np.nan_to_num(expectations(rho, data.bases) - fixed)
        lowest = np.linalg.eigvalsh(face.conj().T @ combine(excess, data.bases) @ face)[0]
        return bool(lowest - np.nansum(excess * fixed) > 1e-10 * np.linalg.norm(excess))

    face, fixed[rows] = zero_face(data), data.frequencies
    if face.size:
        start = linear_inversion(data.frequencies, data.measured, data.bases)
        solution = douglas_rachford(
            Split(data.bases, face, spectrum, table, nothing_fits), start, t, max_steps
        )
        if solution.fits:
            return solution

    likeliest = _penalized(data, 0.0, max_steps)
    face = _likeliest_face(data, likeliest.rho)
    start = face @ (face.conj().T @ likeliest.rho @ face) @ face.conj().T
    start /= start.trace().real
    fixed[rows] = np.where(data.frequencies > 0, expectations(start, data.bases)[rows], np.nan)
    rho, gap, converged, _ = douglas_rachford(Split(data.bases, face, spectrum, table), start, t, max_steps)
    return Solution(rho, gap + likeliest.gap, converged and likeliest.converged, fits=False)


def _likeliest_face(data: Data, rho: Array) -> Array:
    """All states of largest likelihood lie in the top eigenspace of its gradient W at one of them."""
    ratios, rows = np.zeros((len(data.bases), data.d)), list(data.measured)
    ratios[rows] = data.weights / np.maximum(expectations(rho, data.bases)[rows], 1e-300)
    values, vectors = np.linalg.eigh(combine(ratios, data.bases))
    used = (vectors.conj() * (rho @ vectors)).sum(axis=0).real > 1e-9
    return vectors[:, used | (values > values[-1] * (1 - 1e-7))]


def _untied(data: Data, solution: Solution, max_steps: int) -> Solution:
    """With an incomplete set, many states share the optimal probabilities: take the least pure."""
    if len(data.bases) > data.d or not solution.converged:
        return solution
    optimal = Data(expectations(solution.rho, data.bases).clip(0), bases=data.bases)
    least_pure = least_purity(optimal, max_steps)
    return solution._replace(rho=least_pure.rho, converged=least_pure.converged)
