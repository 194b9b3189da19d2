"""Curves in and round a qutrit's permissible region, for the pictures of lessons 4 and 6."""

from functools import cache

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import entr

from .._checks import Array
from ..data import Data
from ..estimators.ranges import z4_border
from ..measures import predictability
from ..qutrit import CORNERS, from_z

RAYS = np.exp(2j * np.pi * np.linspace(0, 1, 721))
POWERS = {"entropy": 0.5, "purity": 0.5, "betting": 1}
FRACTIONS = np.sin(np.linspace(0, np.pi / 2, 120))  # of the way to the edge, where the entropy is steep


def outcomes(z: ArrayLike) -> Array:
    """Return the three probabilities that belong to each z, along a new last axis."""
    return (1 + 2 * (np.asarray(z)[..., None] * CORNERS.conj()).real) / 3


def edge(direction: ArrayLike) -> Array:
    """Return the point at which the ray along each complex direction leaves the triangle."""
    return np.asarray(direction) / (1 - 3 * outcomes(direction).min(axis=-1))


@cache
def _heights(kind: str) -> Array:
    """A power of P along each ray. It grows nearly in proportion to the distance, so it interpolates well."""
    return predictability(outcomes(edge(RAYS)[:, None] * FRACTIONS), kind) ** POWERS[kind]


def level_line(kind: str, level: float) -> Array:
    """Return the z at which a predictability has this level, with NaN where the line leaves the triangle."""
    heights, wanted, rays = _heights(kind), level ** POWERS[kind], np.arange(len(RAYS))
    above = (heights < wanted).sum(axis=1).clip(1, len(FRACTIONS) - 1)
    low, high = heights[rays, above - 1], heights[rays, above]
    fraction = FRACTIONS[above - 1] + np.diff(FRACTIONS)[above - 1] * (wanted - low) / (high - low)
    return np.where(fraction <= 1 + 1e-9, fraction * edge(RAYS), np.nan)


def line_through(kind: str, z: complex) -> Array:
    """Return the line of all points that are as predictable as z."""
    return level_line(kind, float(predictability(outcomes(z), kind)))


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
