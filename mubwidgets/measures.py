"""Numbers that describe states and probabilities: entropies, predictabilities and distances."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import entr

from ._checks import Array, as_array
from .states import ROUNDING, as_state, as_unit_trace

PREDICTABILITIES = ("entropy", "purity", "betting")


def shannon_entropy(p: ArrayLike) -> float:
    """Return −Σ p ln p of one row of probabilities, or summed over a table of rows."""
    return float(entr(_as_rows(p)).sum())


def von_neumann_entropy(rho: ArrayLike) -> float:
    """Return −tr(ρ ln ρ)."""
    return float(entr(np.linalg.eigvalsh(as_state(rho)).clip(0, 1)).sum())


def predictability(p: ArrayLike, kind: str = "entropy") -> Array:
    """Return how predictable an outcome is, from 0 (uniform) to 1 (certain).

    Parameters
    ----------
    p
        Probabilities along the last axis. The result has one number for each row.
    kind
        "entropy" for Σ p log_d(pd), "purity" for d/(d − 1) · Σ (p − 1/d)², or "betting" for
        max p − min p.
    """
    check_predictability(kind)
    rows = _as_rows(p)
    d = rows.shape[-1]
    if kind == "entropy":
        return np.maximum(1 - entr(rows).sum(axis=-1) / np.log(d), 0)
    if kind == "purity":
        return d / (d - 1) * ((rows - 1 / d) ** 2).sum(axis=-1)
    return np.ptp(rows, axis=-1)


def check_predictability(kind: str) -> None:
    """Refuse an unknown name of a predictability."""
    if not isinstance(kind, str) or kind not in PREDICTABILITIES:
        raise ValueError(f"unknown predictability {kind!r}: choose from {', '.join(PREDICTABILITIES)}")


def fidelity(a: ArrayLike, b: ArrayLike) -> float:
    """Return the squared fidelity (tr √(√a b √a))² of two states; for a ket it is ⟨ψ|b|ψ⟩."""
    first, second = as_state(a, "a"), as_state(b, "b")
    _check_same_size(first, second)
    overlaps = np.linalg.svd(_square_root(first).conj().T @ _square_root(second), compute_uv=False)
    return min(float(overlaps.sum() ** 2), 1.0)


def trace_distance(a: ArrayLike, b: ArrayLike) -> float:
    """Return ½ tr|a − b|. Either may be an unphysical ULIN matrix."""
    first, second = as_unit_trace(a, "a"), as_unit_trace(b, "b")
    _check_same_size(first, second)
    return float(abs(np.linalg.eigvalsh(first - second)).sum() / 2)


def _square_root(rho: Array) -> Array:
    """A factor F with FF† = ρ. Eigenvalues that are rounding noise go, as their roots would be 1e-8."""
    values, vectors = np.linalg.eigh(rho)
    keep = values > 4 * len(rho) * np.finfo(float).eps
    return vectors[:, keep] * np.sqrt(values[keep])


def _check_same_size(a: Array, b: Array) -> None:
    if a.shape != b.shape:
        raise ValueError(f"a and b differ in dimension: {len(a)} and {len(b)}")


def _as_rows(p: ArrayLike) -> Array:
    rows = as_array(p, "p", float)
    if rows.ndim == 0 or rows.shape[-1] < 2:
        raise ValueError(f"p must have rows of at least two probabilities, not the shape {rows.shape}")
    if (rows < -ROUNDING).any():
        raise ValueError(f"p has the negative entry {rows.min():.3g}")
    if (abs(rows.sum(axis=-1) - 1) > ROUNDING).any():
        raise ValueError("each row of p must sum to 1")
    return rows.clip(0, 1)
