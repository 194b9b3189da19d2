"""Which method solves which problem. The quickest is tried first, and the surest last."""

from collections.abc import Callable

from ..data import Data
from . import dense, large, newton
from .solution import Solution

SMALL = 13  # up to here the second-order methods are also the quickest
DENSE = 32  # and up to here they finish within seconds
STEPS_BEFORE_DENSE = 800
STEPS = 6000


def most_shannon_entropy(data: Data) -> Solution:
    return _newton(data, "entropy") or _by_size(dense.most_shannon_entropy, large.most_shannon_entropy, data)


def least_purity(data: Data) -> Solution:
    return _newton(data, "purity") or _by_size(dense.least_purity, large.least_purity, data)


def least_gain(data: Data) -> Solution:
    check_size(data, DENSE, "the betting estimator")
    return dense.least_gain(data)


def most_von_neumann_entropy(data: Data) -> Solution:
    return _by_size(dense.most_von_neumann_entropy, large.most_von_neumann_entropy, data)


def largest_smallest_eigenvalue(data: Data) -> Solution:
    check_size(data, DENSE, "max_min_eigenvalue")
    return dense.largest_smallest_eigenvalue(data)


def largest_penalized(data: Data, mu: float) -> Solution:
    return _newton(data, "entropy", mu) or _by_size(
        dense.largest_penalized, large.largest_penalized, data, mu
    )


def check_size(data: Data, limit: int, what: str) -> None:
    """Refuse at once what would take too long."""
    if data.d > limit:
        raise ValueError(
            f"d = {data.d} is above the limit of {limit} for {what}; least_bias (entropy or purity), "
            "max_von_neumann and penalized reach d = 128"
        )


def _newton(data: Data, predictability: str, mu: float = 0.0) -> Solution | None:
    suits = (
        data.d <= SMALL and len(data.bases) > data.d and data.unmeasured and data.frequencies.min() > 1e-16
    )
    return newton.least_bias(data, predictability, mu) if suits else None


def _by_size(
    exact: Callable[..., Solution], split: Callable[..., Solution], data: Data, *mu: float
) -> Solution:
    if data.d > DENSE:
        return split(data, *mu, STEPS)
    if data.d > SMALL and (solution := split(data, *mu, STEPS_BEFORE_DENSE)).converged:
        return solution
    return exact(data, *mu)
