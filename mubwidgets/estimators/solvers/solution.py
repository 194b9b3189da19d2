"""What every solver returns, and the one BLAS thread that they all run on."""

from contextlib import AbstractContextManager
from functools import cache
from typing import NamedTuple

from threadpoolctl import ThreadpoolController

from ..._checks import Array


class Solution(NamedTuple):
    """A state, its duality gap, and whether any state fits the data (None if that was not asked)."""

    rho: Array
    gap: float
    converged: bool
    fits: bool | None = True


_controller = cache(ThreadpoolController)


def one_thread() -> AbstractContextManager[object]:
    """Hold BLAS to one thread. NumPy and SciPy each bring a pool, and on small matrices they collide."""
    return _controller().limit(limits=1, user_api="blas")
