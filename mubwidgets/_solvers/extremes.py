"""The lowest and highest mean values of observables, over the permissible states or a confidence region.

Each end is a semidefinite program. What is returned is the bound from its dual, so that an error of the
solver makes an interval wider and never narrower.
"""

from dataclasses import replace

import numpy as np

from .._checks import Array
from ..born import combine
from . import programs
from .affine import all_matrices, flatten
from .interior import interior_point
from .region import Region

TAU = 2e-10  # leaves a gap below 1e-8 for an observable of norm 1
FIXED = 1e-8  # an observable with a smaller slope along the region has one value there


class EmptyRegionError(ValueError):
    """No state has its probabilities within the limits."""


def over_region(region: Region, observables: Array) -> tuple[Array, bool]:
    """Return (low, high) for each observable of norm at most 1, and whether all programs converged."""
    space = region.space
    within_face = flatten(space.face.conj().T @ observables @ space.face)
    slopes = within_face @ flatten(space.directions).T
    offsets = within_face @ flatten(space.origin)
    ends = np.repeat((within_face @ flatten(region.centre))[:, None], 2, axis=1)
    converged = region.converged
    for i in np.flatnonzero(np.linalg.norm(slopes, axis=1) > FIXED):
        for end, sign in enumerate((1, -1)):
            optimum = interior_point(programs.expectation(space, sign * slopes[i]), TAU)
            ends[i, end] = offsets[i] + optimum.x @ slopes[i] - sign * optimum.gap
            converged &= optimum.converged
    return ends, converged


def within_limits(bases: Array, low: Array, high: Array, observables: Array) -> tuple[Array, bool]:
    """The same over all states whose probabilities in the bases lie between the tables low and high."""
    space = all_matrices(bases.shape[1])
    offsets, slopes = space.probabilities(bases)
    offsets = np.concatenate([offsets - low.ravel(), high.ravel() - offsets])
    slopes = np.hstack([slopes, -slopes])
    deepest = replace(
        programs.smallest_eigenvalue(space), offsets=offsets, slopes=np.vstack([slopes, 0 * offsets])
    )

    def floor(observable: Array, prices: Array) -> float:
        """For any weights y, tr(ρA) = tr(ρ(A − Σ yΠ)) + Σ yp, and each term has a plain lower bound."""
        on_low, on_high = prices.reshape(2, *low.shape)
        y = on_low - on_high
        return np.linalg.eigvalsh(observable - combine(y, bases))[0] + np.minimum(y * low, y * high).sum()

    if floor(0 * space.origin, interior_point(deepest, TAU).prices) > 0:  # yet every state gives 0
        raise EmptyRegionError
    ends, converged = np.zeros((len(observables), 2)), True
    for i, observable in enumerate(observables):
        for end, sign in enumerate((1, -1)):
            cost = flatten(space.directions) @ flatten(sign * observable)
            program = replace(programs.expectation(space, cost), offsets=offsets, slopes=slopes)
            optimum = interior_point(program, TAU)
            ends[i, end] = sign * floor(sign * observable, optimum.prices)
            converged &= optimum.converged
    return ends, converged
