"""Ignore some warnings for a while, and leave the user's filters as they are.

A slider's callback may run beside a cell. So `warnings.catch_warnings` will not do: it restores the whole
list of filters, and with that undoes what the other thread has set, or keeps what it has withdrawn.
"""

import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any


@contextmanager
def ignoring(category: type[Warning], module: str) -> Iterator[None]:
    """Ignore the warnings of this category that are attributed to the module, or to one inside it."""
    filters: Any = warnings.filters
    entry = ("ignore", None, category, re.compile(rf"{re.escape(module)}\b"), 0)
    filters.insert(0, entry)
    try:
        yield
    finally:
        with suppress(ValueError):  # the user may have reset the filters meanwhile
            filters.remove(entry)
