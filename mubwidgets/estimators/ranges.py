"""What the data already say about the unmeasured bases."""

import warnings
from collections.abc import Sequence

import numpy as np

from .._checks import Array, as_integer
from .._solvers import programs
from .._solvers.choice import check_size
from .._solvers.geometry import circle, farthest, rounded
from .._solvers.interior import interior_point
from .._solvers.region import permissible_region
from .._solvers.threads import one_thread
from .._solvers.together import all_ends
from ..born import expectations
from ..data import Data, check_data
from ..qutrit import z_operators
from .estimate import ConvergenceWarning

LIMIT = 16
TOGETHER = 8  # up to this d it is quicker to solve the programs of all ranges side by side


def probability_ranges(data: Data) -> Array:
    """Return the lowest and the highest probability that a permissible state gives each outcome.

    The shape is (bases, d, 2), and each end is the optimum of a semidefinite program, good to 1e-8.
    The frequencies are taken at face value: these are no error bars. For d ≤ 16.
    """
    check_data(data)
    check_size(data, LIMIT, "probability_ranges")
    with one_thread():
        region = permissible_region(data)
        offsets, slopes = region.space.probabilities(data.bases)
        middle = expectations(region.space.embed(region.centre), data.bases)
        ranges, converged = np.repeat(middle.reshape(-1, 1), 2, axis=1), region.converged
        free = np.flatnonzero(np.linalg.norm(slopes, axis=0) > 1e-8)
        ranges[free] = all_ends(region, data.bases, free) if len(free) and data.d <= TOGETHER else np.nan
        for outcome, end in np.argwhere(np.isnan(ranges)):
            cost = (1, -1)[end] * slopes[:, outcome]
            optimum = interior_point(programs.expectation(region.space, cost), 2e-10)
            ranges[outcome, end] = offsets[outcome] + optimum.x @ slopes[:, outcome]
            converged &= optimum.converged
    if not converged:
        warnings.warn("some ranges have not converged", ConvergenceWarning, stacklevel=2)
    return np.sort(ranges).clip(0, 1).reshape(-1, data.d, 2)


def next_basis(data: Data) -> int:
    """Return the index of the unmeasured basis that we know least about: its ranges have the largest sum.

    Of bases that tie to within 1e-6, the first is taken.
    """
    check_data(data)
    if not data.unmeasured:
        raise ValueError(f"all {len(data.bases)} bases have been measured: there is no next one")
    if len(data.unmeasured) == 1:
        return data.unmeasured[0]
    return widest(probability_ranges(data), data.unmeasured)


def widest(ranges: Array, among: Sequence[int]) -> int:
    """Apply the rule of `next_basis` to ranges that are known already."""
    widths = np.ptp(ranges[list(among)], axis=2).sum(axis=1)
    return among[int(np.argmax(widths > widths.max() - 1e-6))]


def z4_border(data: Data, points: int = 180) -> Array:
    """Return points round the border of a qutrit's permissible z₄ values, anticlockwise (Figs. 2 and 4).

    With B1, B2 and B3 measured this is the border of the permissible region itself. With fewer bases it
    is the outline of the region's shadow, good to 1e-4. Where z₄ is pinned, all points coincide.
    """
    check_data(data)
    if data.d != 3:
        raise ValueError(f"z coordinates belong to the qutrit, but the data have d = {data.d}")
    rays = circle(as_integer(points, "points", 3, 100_000))
    region, z4 = permissible_region(data), z_operators()[3].diagonal()
    if not len(region.space.directions):
        return np.full(len(rays), region.space.embed(region.centre).diagonal() @ z4)
    shape = rounded(region)
    centre, axes = shape.centre.diagonal() @ z4, shape.axes.diagonal(axis1=1, axis2=2) @ z4
    _, sizes, plane = np.linalg.svd([axes.real, axes.imag], full_matrices=False)
    if sizes[0] < 1e-9:
        return np.full(len(rays), centre)
    if len(axes) == 1:
        rays = np.where(rays[:, :1] > 0, 1.0, -1.0)
    y = shape.border(rays @ plane) if len(axes) <= 2 else farthest(shape, rays @ plane)
    offsets = y @ axes
    anticlockwise = (offsets.conj() * np.roll(offsets, -1)).imag.sum() >= 0
    return centre + (offsets if anticlockwise else offsets[::-1])
