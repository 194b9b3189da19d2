"""The estimators by second-order methods: exact also on the border, but the work grows like d⁶."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from scipy.linalg import null_space

from .._checks import Array
from ..data import Data
from . import programs
from .affine import Affine, all_matrices, fitting_matrices, flatten, unflatten
from .gibbs import gibbs_state
from .interior import interior_point
from .programs import Program
from .region import Region, permissible_region, shrunk
from .solution import Optimum, Solution

TAU = 1e-13
TAU_WITH_TIES = 1e-10 * programs.TIE_BREAK


def least_purity(data: Data) -> Solution:
    return _minimise(programs.purity, data, TAU)


def most_shannon_entropy(data: Data) -> Solution:
    unmeasured = data.bases[list(data.unmeasured)]
    if len(data.bases) > data.d and data.frequencies.all():  # strictly concave: no ties
        return _minimise(lambda space: programs.entropy(space, unmeasured, 0.0), data, TAU)
    return _minimise(
        lambda space: programs.entropy(space, unmeasured, programs.TIE_BREAK), data, TAU_WITH_TIES
    )


def least_gain(data: Data) -> Solution:
    unmeasured = data.bases[list(data.unmeasured)]
    return _minimise(lambda space: programs.betting(space, unmeasured), data, TAU_WITH_TIES)


def least_predictable(data: Data, predictability: str, bases: Array) -> Solution:
    """Least bias over any orthonormal bases."""
    objective = {
        "entropy": lambda space: programs.entropy(space, bases, programs.TIE_BREAK),
        "purity": lambda space: programs.squares(space, bases),
        "betting": lambda space: programs.betting(space, bases),
    }
    return _minimise_in(permissible_region(data), objective[predictability], TAU_WITH_TIES)


def most_von_neumann_entropy(data: Data) -> Solution:
    region = permissible_region(data)
    space = region.space
    if not len(space.directions):
        return _solution(region)
    free = np.vstack([flatten(space.directions), np.eye(len(space.origin)).ravel()])
    return _solution(region, gibbs_state(unflatten(null_space(free).T), space.origin))


def largest_smallest_eigenvalue(data: Data) -> Solution:
    region = permissible_region(data)
    if len(region.centre) < data.d:  # every permissible state has the eigenvalue 0, so all are tied
        return _minimise_in(region, programs.purity, TAU)
    floor = np.linalg.eigvalsh(region.centre)[0] * np.eye(data.d)
    tied = _minimise_in(shrunk(region, region.centre - floor, data), programs.purity, TAU)
    return tied._replace(rho=tied.rho + floor)


def largest_penalized(data: Data, mu: float) -> Solution:
    space = all_matrices(data.d)
    ridge = 0.0 if len(data.bases) > data.d else programs.TIE_BREAK
    optimum = interior_point(
        programs.penalized(space, data, mu, ridge), 1e-15 if ridge else TAU * min(max(mu, 1e-2), 1)
    )
    return Solution(optimum.matrix, optimum.gap + ridge / 2, optimum.converged, fits=None)


def _minimise(objective: Callable[[Affine], Program], data: Data, tau: float) -> Solution:
    """Try all matrices that fit, which usually works; otherwise find the permissible region first."""
    if data.unmeasured and data.frequencies.all():
        program = objective(fitting_matrices(data))
        optimum = interior_point(program, tau)
        if optimum.converged:
            return Solution(optimum.matrix, optimum.gap, converged=True)
    return _minimise_in(permissible_region(data), objective, tau)


def _minimise_in(region: Region, objective: Callable[[Affine], Program], tau: float) -> Solution:
    if not len(region.space.directions):
        return _solution(region)
    if objective is programs.purity and np.linalg.eigvalsh(region.space.origin)[0] >= 0:
        return _solution(replace(region, centre=region.space.origin))  # no matrix of the set is less pure
    return _solution(region, interior_point(objective(region.space), tau))


def _solution(region: Region, optimum: Optimum | None = None) -> Solution:
    """The optimum found in a region; or the region's centre, if that is its only state."""
    if optimum is None:
        return Solution(region.space.embed(region.centre), region.gap, region.converged, region.fits)
    converged = region.converged and optimum.converged
    return Solution(region.space.embed(optimum.matrix), region.gap + optimum.gap, converged, region.fits)
