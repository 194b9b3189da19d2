"""The two ways in, for files and for objects. Both end in `read_cells`, unless there is no label at all."""

from ..tables import Reading
from .cells import Notes
from .frames import Anything
from .layout import table_cells
from .objects import object_cells
from .printed import holds_objects, parsed
from .source import Source, decode, load
from .table import Request, read_cells
from .text import text_rows
from .workbook import workbook_rows


def read_file(source: Source, request: Request) -> Reading:
    """Read a workbook, JSON or text, as the content says."""
    content, notes = load(source), Notes(lenient=False)
    with notes.explaining():
        if isinstance(content, bytes) and content.startswith(b"PK\x03\x04"):
            return read_cells(table_cells(workbook_rows(content), notes), request, notes, decimal_point=False)
        text = decode(content)
        if holds_objects(text):
            return read_cells(object_cells(parsed(text), notes), request, notes, decimal_point=False)
        rows, separator = text_rows(text)
        return read_cells(table_cells(rows, notes), request, notes, decimal_point=separator == ",")


def read_object(table: Anything, request: Request) -> Reading:
    """Read anything with labels: a dict, a DataFrame, a list of them."""
    notes = Notes(lenient=True)
    table = table.to_pandas() if hasattr(table, "coords") else table  # xarray
    with notes.explaining():
        return read_cells(object_cells(table, notes), request, notes, decimal_point=True)
