"""Many linear objectives over one region, solved side by side, which is quicker in small dimensions."""

import contextlib

import numpy as np

from .._checks import Array
from ..born import expectations
from .affine import flatten, unflatten
from .geometry import rounded
from .region import Region


def all_ends(region: Region, bases: Array, outcomes: Array) -> Array:
    """Return the two ends for each of the outcomes, counted row after row, or NaN where there is no proof."""
    shape = rounded(region)
    middle = expectations(shape.centre, bases).ravel()[outcomes, None]
    slopes = np.array([expectations(axis, bases).ravel()[outcomes] for axis in shape.axes]).T
    down, up = _maxima(shape.walls, np.concatenate([-slopes, slopes])).reshape(2, -1)
    return middle + np.column_stack([-down, up])


def _maxima(walls: Array, aims: Array, precision: float = 5e-9) -> Array:
    """For each aim, maximise aim·y subject to S = 1 + Σ yᵢ wallsᵢ ⪰ 0. NaN stands for "not found".

    Any Z ⪰ 0 with tr(Z wallsᵢ) = −aimᵢ proves that no y is better by more than tr(SZ). All programs take
    their primal–dual steps together, and each leaves when it has that proof.
    """
    r, rows = walls.shape[1], flatten(walls)
    maxima, left, y = np.full(len(aims), np.nan), np.arange(len(aims)), np.zeros(aims.shape)
    Z = 2 * np.linalg.norm(aims, axis=1)[:, None, None] * np.eye(r) - unflatten(aims @ rows)
    with np.errstate(all="ignore"), contextlib.suppress(np.linalg.LinAlgError):
        for _ in range(25):
            S = np.eye(r) + unflatten(y @ rows)
            gap = (flatten(S) * flatten(Z)).sum(axis=1)
            residual = np.linalg.norm(flatten(Z) @ rows.T + aims, axis=1)
            done = gap + 2 * r * residual < precision  # no point of the region is as far out as 2r
            maxima[left[done]] = (aims * y).sum(axis=1)[done]
            stay = ~done & (gap > precision / 100)
            left, aims, y, S, Z, gap = (array[stay] for array in (left, aims, y, S, Z, gap))
            if not len(left):
                break
            dy, dZ = _step(walls, aims, S, Z, gap / r)
            y, Z = y + dy, Z + dZ
    return maxima


def _step(walls: Array, aims: Array, S: Array, Z: Array, tau: Array) -> tuple[Array, Array]:
    """Return Mehrotra's steps in y and in Z from points with SZ near τ, kept inside S, Z ⪰ 0."""
    (n, r, _), rows, roots = walls.shape, flatten(walls), np.linalg.cholesky(np.array([S, Z]))
    whiten = np.linalg.inv(roots)
    inverse = whiten[0].conj().mT @ whiten[0]
    half = (walls.reshape(n * r, r) @ roots[1]).reshape(-1, n, r, r)
    scaled = (half.mT.reshape(-1, n * r, r) @ whiten[0].mT).reshape(-1, n, r * r).view(float)
    curvature = scaled @ scaled.mT

    def newton(target: Array) -> tuple[Array, Array, Array, Array]:
        force = aims + flatten(target + target.conj().mT) @ rows.T / 2
        dy = np.linalg.solve(curvature, force[..., None])[..., 0]
        dS = unflatten(dy @ rows)
        dZ = target - Z - Z @ dS @ inverse
        dZ = (dZ + dZ.conj().mT) / 2
        lowest = np.linalg.eigvalsh(whiten @ np.array([dS, dZ]) @ whiten.conj().mT)[..., :1]
        return dy, dS, dZ, 1 / np.maximum(1, -lowest / 0.95)

    _, dS, dZ, lengths = newton(np.zeros_like(Z))
    aim = tau * np.maximum((1 - lengths.min(axis=0)[:, 0]) ** 2, 0.03)
    dy, _, dZ, lengths = newton((aim[:, None, None] * np.eye(r) - dZ @ dS) @ inverse)
    return lengths[0] * dy, lengths[1, ..., None] * dZ
