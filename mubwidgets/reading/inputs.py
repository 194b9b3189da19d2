"""The two ways in, for files and for objects. Both give entries to `read_entries`."""

from collections.abc import Iterator

from numpy.typing import ArrayLike

from ..names import Measured
from ..tables import Reading
from .cells import Entry, Notes
from .layout import table_entries
from .objects import Anything, object_entries
from .printed import holds_objects, parsed
from .source import Source, decode, load
from .table import read_entries
from .text import text_rows
from .workbook import workbook_rows


def read_file(source: Source, bases: ArrayLike | None, circular: str | None) -> Reading:
    """Read a workbook, JSON or text, as the content says."""
    notes = Notes(circular)
    return read_entries(_file_entries(load(source), notes), None, bases, notes)


def read_object(
    table: Anything, measured: Measured | None, bases: ArrayLike | None, circular: str | None
) -> Reading:
    """Read anything with labels: a dict, a DataFrame, a list of them."""
    notes = Notes(circular, is_measured=measured is not None, lenient=True, decimal_point=True)
    table = table.to_pandas() if hasattr(table, "coords") else table  # xarray
    return read_entries(object_entries(table, notes), measured, bases, notes)


def _file_entries(content: str | bytes, notes: Notes) -> Iterator[Entry]:
    if isinstance(content, bytes) and content.startswith(b"PK\x03\x04"):
        yield from table_entries(workbook_rows(content), notes)
    elif holds_objects(text := decode(content)):
        yield from object_entries(parsed(text, notes), notes)
    else:
        rows, separator = text_rows(text)
        notes.decimal_point = separator == ","
        yield from table_entries(rows, notes, spaced=separator == " ")
