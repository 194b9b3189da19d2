"""The quickest way to a least-bias estimate in small dimensions: Newton's method on its conditions.

At the optimum there is a multiplier Z ⪰ 0 with Zρ = 0. So ρ and Z are the positive and the negative part
of one Hermitian matrix X, and what remains is one equation: ρ has the measured probabilities, and in each
unmeasured basis it has p ∝ exp⟨Z⟩ (entropy) or p = ⟨Z⟩ + constant (purity). For the maximiser of D_μ, the
measured bases give way a little: f/p + μ⟨Z⟩ is constant in each.

From X = ULIN that usually takes five to eight steps. Nothing guarantees it, so there is a fallback.
"""

import numpy as np
from scipy.linalg import lapack

from .._checks import Array
from ..born import linear_inversion
from ..data import Data
from ..objective import Objective
from .affine import flatten, unflatten
from .solution import Solution

MAX_STEPS = 18
STIFFNESS = 3  # X = ρ − Z/(3 × the objective's curvature) took the fewest steps on random states


def least_bias(data: Data, predictability: str, mu: float = 0.0) -> Solution | None:
    """Solve for "entropy" or "purity", or with μ for D_μ. The set must be complete. None means failure."""
    d, M = data.d, len(data.measured)
    kets = data.bases[list(data.measured + data.unmeasured)].mT.reshape(-1, d)
    give = mu * d * data.totals.mean() / data.totals[:, None]  # a row of many shots gives way less
    X = linear_inversion(data.frequencies, data.measured, data.bases)
    for _ in range(MAX_STEPS):
        values, vectors, _ = lapack.zheev(X)
        rho, amplitudes = np.maximum(values, 0), kets @ vectors.conj()  # all in the eigenbasis of X
        overlaps = abs(amplitudes.reshape(d + 1, d, d)) ** 2
        p, pull = overlaps @ rho, STIFFNESS * (overlaps @ (rho - values))
        wanted, weights = _unmeasured(pull[M:], predictability)
        mismatch = p - np.concatenate([data.frequencies, wanted])
        if mu:
            push = give * (pull[:M] - (p[:M] * pull[:M]).sum(axis=1, keepdims=True))
            mismatch[:M] -= p[:M] * push
        error = float(np.linalg.norm(mismatch))
        if error < 1e-12:
            state = (vectors * rho) @ vectors.conj().T
            gap = error * (1 + STIFFNESS * d * np.linalg.norm(rho - values))  # the error times |Z|
            return _certified(state, data, mu) if mu else Solution(state, float(gap), converged=True)
        if values[0] < -1e3:
            break

        # Of a change in entry (a, b) of X, this share goes to ρ, and the rest to Z.
        share = ((rho[:, None] + rho) / (abs(values)[:, None] + abs(values) + 1e-300)).ravel()
        outcomes = flatten(amplitudes[:, :, None] * amplitudes.conj()[:, None, :])
        rows = outcomes.reshape(d + 1, d, d * d)
        jacobian = rows * (share + 0.03 * min(error, 0.1))  # damped, as Z need not be unique
        jacobian[M:] += STIFFNESS * d * _centred(rows[M:], weights) * (1 - share)
        if mu:
            jacobian[:M] += STIFFNESS * give[:, :, None] * _centred(rows[:M], p[:M]) * (1 - share)
            jacobian[:M] -= (
                push[:, :, None] * rows[:M] - p[:M, :, None] * (push[:, None] @ rows[:M])
            ) * share
        step = lapack.dgesv(outcomes.T @ jacobian.reshape(-1, d * d), mismatch.ravel() @ outcomes)[2]
        X = X - vectors @ unflatten(step) @ vectors.conj().T
    return None


def _unmeasured(pull: Array, predictability: str) -> tuple[Array, Array]:
    """The probabilities that balance the multiplier's pull, and how readily each follows it."""
    d = pull.shape[1]
    if predictability == "purity":
        return pull + (1 - pull.sum(axis=1, keepdims=True)) / d, np.full(pull.shape, 1 / d)
    wanted = np.exp(d * (pull - pull.max(axis=1, keepdims=True)))
    wanted /= wanted.sum(axis=1, keepdims=True)
    return wanted, wanted


def _centred(rows: Array, weights: Array) -> Array:
    """Each outcome's weight times its departure from the weighted mean of its basis."""
    return weights[:, :, None] * (rows - weights[:, None, :] @ rows)


def _certified(rho: Array, data: Data, mu: float) -> Solution | None:
    """The gap of D_μ is the largest eigenvalue of its gradient W, less tr(Wρ)."""
    gap = abs(np.linalg.eigvalsh(Objective(data, mu).gradient(rho))[-1])
    return Solution(rho, float(gap), converged=True, fits=None) if gap < 1e-9 else None
