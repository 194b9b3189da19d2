"""Every way that counts come in."""

from typing import Any


def __getattr__(name: str) -> Any:  # noqa: ANN401
    if name == "read_counts":
        from ..data import read_counts

        return read_counts
    raise AttributeError(name)
