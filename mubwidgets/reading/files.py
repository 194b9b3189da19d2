"""Read counts from files and pasted text: source -> rows of cells -> one record a basis -> `Data`."""

from numpy.typing import ArrayLike

from ..bases import as_basis
from .json_counts import json_records
from .records import to_data
from .source import Source, decode, load
from .table import table_records
from .text import text_rows
from .workbook import workbook_rows


def read_file(source: Source, bases: ArrayLike | None) -> tuple[tuple, list[str]]:
    content = load(source)
    if isinstance(content, bytes) and content.startswith(b"PK\x03\x04"):
        records, decimal_point = table_records(workbook_rows(content)), False
    elif (text := decode(content)).lstrip().startswith(("{", "[[")):
        records, decimal_point = json_records(text, _dimension(bases)), False
    else:
        rows, separator = text_rows(text)
        records, decimal_point = table_records(rows), separator == ","
    return to_data(records, bases, decimal_point)


def _dimension(bases: ArrayLike | None) -> int | None:
    if bases is None:
        return None
    array = as_basis(bases[0] if isinstance(bases, list | tuple) and bases else bases)
    if array.ndim < 2:
        raise ValueError("bases must have the shape (n, d, d), one ket a column")
    return array.shape[-1]
