"""A short cut over the second half of the central path, for objectives without logarithms.

As in `newton`, S and Z are the positive and the negative part of one matrix X, and s and z those of one
vector. Then SZ = 0 holds by construction, and Newton's method has only linear equations left to satisfy.
From near the optimum that takes about four cheap steps.
"""

import numpy as np
from scipy.linalg import lapack

from .._checks import Array
from .affine import flatten, unflatten
from .programs import Program
from .solution import Optimum

MAX_STEPS = 8
CLEAR = 1e-4  # a smaller eigenvalue or curvature is taken to be a zero in disguise


def finish(program: Program, x: Array, X: Array, scalars: Array, tau: float) -> Optimum | None:
    """Find the optimum from a point with X = S − Z and scalars = s − z. None means "follow the path".

    Only a clear optimum counts. Each direction must belong to S or to Z, so that S has the largest rank
    of all optima, and no tie may be left for a ridge to break.
    """
    r, error = len(X), 1.0
    matrices = np.concatenate([program.directions, program.origin[None]]).reshape(-1, r)
    diagonal = np.concatenate([np.arange(r) * (r + 1), r * r + np.arange(len(scalars))])
    for _ in range(MAX_STEPS):
        values, vectors, _ = lapack.zheev(X)
        values, tau = np.concatenate([values, scalars]), min(tau, error**2) / 100  # τ rounds off the kink
        slack = (np.sqrt(values * values + 4 * tau) + values) / 2
        price = slack - values

        # From here on, everything is in the eigenbasis of X, with the scalars appended.
        half = (matrices @ vectors).reshape(-1, r, r)
        turned = flatten((half.conj().mT.reshape(-1, r) @ vectors).reshape(-1, r, r))
        rows = np.concatenate([turned[:-1], program.slopes], axis=1)
        primal = np.concatenate([turned[-1], program.offsets]) + x @ rows
        primal[diagonal] -= slack
        dual = program.cost + program.ridge * x - rows[:, diagonal] @ price
        error = np.sqrt(primal @ primal + dual @ dual)
        if not error < 1:
            return None

        # An entry of Z changes by this many times the change in that entry of S. The 1e-9 keeps it finite.
        pairs = (price[:r, None] + price[:r] + 2e-9) / (slack[:r, None] + slack[:r] + 2e-9)
        ratio = np.concatenate([pairs.ravel(), (price[r:] + 1e-9) / (slack[r:] + 1e-9)])
        curvature = (rows * ratio) @ rows.T + np.diag(program.ridge)
        if error < 1e-13 and tau < 1e-14:
            tied = program.ridge.any() and lapack.dpotrf(curvature - CLEAR * np.eye(len(x)))[1]
            if tied or abs(values).min() < CLEAR:
                return None
            gap = len(values) * tau + error * (2 + price.sum())
            return Optimum(x, program.origin + (program.directions.T @ x).T, float(gap), True)
        dx = lapack.dgesv(curvature, -dual - rows @ (ratio * primal))[2]
        change = (primal + dx @ rows) * (1 + ratio)
        X = X + vectors @ unflatten(change[: r * r]) @ vectors.conj().T
        x, scalars = x + dx, scalars + change[r * r :]
    return None
