"""The quickest way to a least-bias estimate in small dimensions: Newton's method on its conditions.

At the optimum there is a multiplier Z ⪰ 0 with Zρ = 0. So ρ and Z are the positive and the negative part
of one Hermitian matrix X, and what remains is one equation: ρ has the measured probabilities, and in each
unmeasured basis it has p ∝ exp⟨Z⟩ (entropy) or p = ⟨Z⟩ + constant (purity).

From X = ULIN that usually takes five to eight steps. Nothing guarantees it, so there is a fallback.
"""

import numpy as np
from scipy.linalg import lapack

from ...born import linear_inversion
from ...data import Data
from .affine import flatten, unflatten
from .solution import Solution

MAX_STEPS = 18
STIFFNESS = 3  # X = ρ − Z/(3 × the objective's curvature) took the fewest steps on random states


def least_bias(data: Data, predictability: str) -> Solution | None:
    """Solve for "entropy" or "purity" with a complete set of bases. None means failure."""
    d, measured = data.d, data.frequencies.size
    kets = data.bases[list(data.measured + data.unmeasured)].mT.reshape(-1, d)
    X = linear_inversion(data.frequencies, data.measured, data.bases)
    for _ in range(MAX_STEPS):
        values, vectors, _ = lapack.zheev(X)
        rho, amplitudes = np.maximum(values, 0), kets @ vectors.conj()  # all in the eigenbasis of X
        overlaps = abs(amplitudes) ** 2
        pull = STIFFNESS * (overlaps[measured:] @ (rho - values)).reshape(-1, d)
        if predictability == "entropy":
            wanted = np.exp(d * (pull - pull.max(axis=1, keepdims=True)))
            weights = wanted = wanted / wanted.sum(axis=1, keepdims=True)
        else:
            wanted, weights = pull + (1 - pull.sum(axis=1, keepdims=True)) / d, np.full(pull.shape, 1 / d)
        mismatch = overlaps @ rho - np.concatenate([data.frequencies, wanted]).ravel()
        error = np.sqrt(mismatch @ mismatch)
        if error < 1e-12:
            gap = error * (1 + STIFFNESS * d * np.linalg.norm(rho - values))  # the error times |Z|
            return Solution((vectors * rho) @ vectors.conj().T, float(gap), converged=True)
        if values[0] < -1e3:
            break

        # Of a change in entry (a, b) of X, this share goes to ρ, and the rest to Z.
        share = ((rho[:, None] + rho) / (abs(values)[:, None] + abs(values) + 1e-300)).ravel()
        outcomes = flatten(amplitudes[:, :, None] * amplitudes.conj()[:, None, :])
        jacobian = outcomes * (share + 0.03 * min(error, 0.1))  # damped, as Z need not be unique
        unmeasured = outcomes[measured:].reshape(-1, d, d * d)
        response = (STIFFNESS * d * weights)[:, :, None] * (unmeasured - weights[:, None, :] @ unmeasured)
        jacobian[measured:] += response.reshape(-1, d * d) * (1 - share)
        step = lapack.dgesv(outcomes.T @ jacobian, mismatch @ outcomes)[2]
        X = X - vectors @ unflatten(step) @ vectors.conj().T
    return None
