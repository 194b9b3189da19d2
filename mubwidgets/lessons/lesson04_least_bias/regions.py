"""The permissible z of any basis, and two entropies along a line through the region."""

import numpy as np
from scipy.special import entr

from mubwidgets._checks import Array
from mubwidgets.data import Data
from mubwidgets.estimators.ranges import z4_border
from mubwidgets.plots.level_lines import outcomes
from mubwidgets.qutrit import CORNERS, from_z


def border(data: Data, basis: int) -> Array:
    """Return the border of the permissible z of any basis, by turning it into the computational one."""
    turned = Data(data.table, data.measured, bases=data.bases[basis].conj().T @ data.bases)
    return z4_border(turned, 180 if len(data.measured) > 2 else 48)


def mixture_entropies(z1: float, z2: float, t: Array) -> tuple[Array, Array]:
    """Return H and S of the matrices with z₃ = t and z₄ = q²t (Sec. IV A). S is NaN for non-states."""
    origin = from_z([z1, z2, 0, 0])
    slope = from_z([z1, z2, 1, CORNERS[2]]) - origin
    eigenvalues = np.linalg.eigvalsh(origin + t[:, None, None] * slope)
    von_neumann = np.where(eigenvalues[:, 0] > -1e-12, entr(eigenvalues.clip(0)).sum(axis=1), np.nan)
    return 2 * entr(outcomes(t)).sum(axis=1), von_neumann
