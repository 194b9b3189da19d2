"""What every solver returns, and the one BLAS thread that they all run on."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import NamedTuple

from threadpoolctl import LibController, ThreadpoolController

from ..._checks import Array


class Solution(NamedTuple):
    """A state, its duality gap, and whether any state fits the data (None if that was not asked)."""

    rho: Array
    gap: float
    converged: bool
    fits: bool | None = True


class Optimum(NamedTuple):
    """The end of a program: x, its matrix S, and a bound on how much lower the objective can be."""

    x: Array
    matrix: Array
    gap: float
    converged: bool


@cache
def _pools() -> list[LibController]:
    return ThreadpoolController().select(user_api="blas").lib_controllers


@contextmanager
def one_thread() -> Iterator[None]:
    """Hold BLAS to one thread. NumPy and SciPy each bring a pool, and on small matrices they collide."""
    before = [(pool, pool.num_threads) for pool in _pools()]
    try:
        for pool, _ in before:
            pool.set_num_threads(1)
        yield
    finally:
        for pool, threads in before:
            pool.set_num_threads(threads)
