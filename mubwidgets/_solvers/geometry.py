"""The shape of a permissible region: its border, its outline in a projection, and its centroid."""

from dataclasses import dataclass

import numpy as np

from .._checks import Array
from .._progress import steps
from .affine import flatten, unflatten
from .region import Region

ANGLES = 1024


@dataclass
class Rounded:
    """A region in coordinates y that make it as round as its borders allow, with y = 0 in the middle.

    Its states are centre + Σ yᵢ axesᵢ for all y with 1 + Σ yᵢ wallsᵢ ⪰ 0. The walls are orthonormal.
    """

    centre: Array
    axes: Array
    walls: Array

    def states(self, y: Array) -> Array:
        return self.centre + np.tensordot(y, self.axes, 1)

    def border(self, rays: Array) -> Array:
        """Return the points y where rays from the middle leave the region."""
        return rays / -np.linalg.eigvalsh(np.tensordot(rays, self.walls, 1))[:, :1]


def rounded(region: Region) -> Rounded:
    """Climb ln det ρ to the analytic centre, and measure distances by its curvature there."""
    centre, directions = region.centre, region.space.directions
    for _ in range(200):
        values, vectors = np.linalg.eigh(centre)
        whiten = vectors / np.sqrt(np.maximum(values, 1e-15))
        orthonormal, triangle = np.linalg.qr(flatten(whiten.conj().T @ directions @ whiten).T)
        axes = (directions.T @ np.linalg.inv(triangle)).T
        step = orthonormal[:: len(centre) + 1].sum(axis=0)  # the traces of the walls
        if (length := np.linalg.norm(step)) < 0.05:
            break
        centre = centre + (axes.T @ step).T / (1 + length)
    return Rounded(region.space.embed(centre), region.space.embed(axes), unflatten(orthonormal.T))


def circle(points: int) -> Array:
    angles = 2 * np.pi * np.arange(points) / points
    return np.stack([np.cos(angles), np.sin(angles)], axis=1)


def farthest(shape: Rounded, aims: Array, precision: float = 1e-5) -> Array:
    """For each unit vector in `aims`, return the y that maximises aim·y: a barrier method, all at once."""
    n, r, _ = shape.walls.shape
    y, push, walls = np.zeros(aims.shape), np.full((len(aims), 1), 2.0), shape.walls[None]
    for _ in range(100):  # Newton steps on push · aim·y + ln det, each in the frame where the state is 1
        rows, inward = flatten(walls), np.trace(walls, axis1=2, axis2=3).real
        step = np.linalg.solve(rows @ rows.mT, (push * aims + inward)[..., None])[..., 0]
        values, vectors = np.linalg.eigh(unflatten((step[:, None] @ rows)[:, 0]))
        length = 1 / np.maximum(1, -values[:, :1] / 0.85)
        y += length * step
        if push.min() >= 1 / precision:
            break
        push = np.minimum(np.where(abs(values).max(axis=1, keepdims=True) < 8, 6 * push, push), 1 / precision)
        frame = vectors / np.sqrt(1 + length * values)[:, None]
        half = (walls.reshape(-1, n * r, r) @ frame).reshape(-1, n, r, r)
        walls = (half.conj().mT.reshape(-1, n * r, r) @ frame).reshape(-1, n, r, r)
    return y


def centroid_by_quadrature(shape: Rounded) -> tuple[Array, float]:
    """Return the centroid of a chord or of a plane region, and an estimate of its error."""
    if len(shape.axes) == 1:
        return shape.states(shape.border(np.array([[1.0], [-1.0]])).mean(axis=0)), 0.0
    border = shape.border(circle(ANGLES))
    area = (border**2).sum(axis=1)  # of each thin sector, whose own centroid is at 2/3 of its length
    fine, coarse = (shape.states(2 / 3 * np.average(border[::k], axis=0, weights=area[::k])) for k in (1, 2))
    return fine, float(np.linalg.norm(fine - coarse))


def centroid_by_sampling(shape: Rounded, rng: np.random.Generator) -> tuple[Array, float]:
    """Return the centroid from hit-and-run walks, and its standard error.

    A step draws a line through the walker and jumps to a uniform point of the chord. Successive points
    are correlated, over about n·r steps, so the error comes from comparing independent walkers.
    """
    n, r, _ = shape.walls.shape
    total, walkers = 600 + 8 * n * r, max(32, 2048 // r**2)
    warm_up, walls = total // 4, shape.walls.reshape(n, r * r)
    y, sums = np.zeros((2, walkers, n))
    frame = np.eye(r)  # in which a walker's state is 1
    for step in steps(total, "sampling"):
        line = rng.normal(size=(walkers, n))
        values, vectors = np.linalg.eigh(frame.conj().mT @ (line @ walls).reshape(-1, r, r) @ frame)
        low, high = -1 / values[:, -1:], -1 / values[:, :1]
        if step >= warm_up:
            sums += y + (low + high) / 2 * line  # the chord's middle is the jump's mean, without its noise
        jump = rng.uniform(low, high)
        y += jump * line
        frame = frame @ vectors / np.sqrt(np.maximum(1 + jump * values, 1e-15))[:, None]
    means = shape.states(sums / (total - warm_up))
    return means.mean(axis=0), float(np.sqrt(means.var(axis=0, ddof=1).sum() / walkers))
