"""Every way that counts come in. The rules are in docs/data-format.md."""

from ..data import as_text as table_as_text
from ..data import read_counts, read_quietly
from .labels import CIRCULAR_DOUBT
from .saved import FORMAT, VERSION
from .source import Source, read_source

__all__ = [
    "CIRCULAR_DOUBT",
    "FORMAT",
    "VERSION",
    "Source",
    "read_counts",
    "read_quietly",
    "read_source",
    "table_as_text",
]
