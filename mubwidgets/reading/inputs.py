"""The two ways in, for files and for objects. Both end in `read_cells`, unless there is no label at all."""

import os

import numpy as np

from .._checks import as_array
from ..bases import as_bases
from .cells import Notes
from .doubts import doubt_mixed_scales, doubt_unnamed
from .frames import Anything
from .layout import table_cells
from .names import measured_indices
from .objects import object_cells
from .printed import holds_objects, parsed
from .source import Source, decode, load
from .table import Reading, Request, known_dimension, read_cells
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
    """Read an array, or anything with labels: a dict, a DataFrame, a list of them."""
    notes = Notes(lenient=True)
    if isinstance(table, str | bytes | os.PathLike):
        raise ValueError("the table must hold numbers: for a file or for text, use read_counts")
    table = table.to_pandas() if hasattr(table, "coords") else table  # xarray
    with notes.explaining():
        if _has_labels(table):
            return read_cells(object_cells(table, notes), request, notes, decimal_point=True)
        return _read_array(table, request, notes)


def _read_array(table: Anything, request: Request, notes: Notes) -> Reading:
    """With no label to understand, the numbers need not become cells, which keeps simulations fast."""
    rows = as_array(table, "the table", float)
    if rows.ndim not in (1, 2) or rows.size == 0 or rows.shape[-1] < 2:
        raise ValueError(
            f"the table must have one row a basis and two or more outcomes, not the shape {rows.shape}"
        )
    rows = np.atleast_2d(rows)
    bases = as_bases(request.bases, rows.shape[1])
    if len(rows) > len(bases):
        raise ValueError(
            f"the table has {len(rows)} rows of {rows.shape[1]} outcomes, but there are only "
            f"{len(bases)} bases: each row must be one basis"
        )
    measured = measured_indices(len(rows) if request.measured is None else request.measured, len(rows), bases)
    for i, (low, high) in enumerate(zip(rows.min(axis=1), rows.max(axis=1), strict=True)):
        place = f"row {i + 1} (B{measured[i] + 1})"
        if low < -1e-12 * max(high, 0):  # a computed probability may be −1e-17
            raise ValueError(f"{place} has the negative entry {low:g}")
        if high == 0:
            raise ValueError(f"{place} is empty: all its entries are zero")
        if high > 1e300:
            raise ValueError(f"{place} has the entry {high:g}, which is too large")
    if request.bases is None and known_dimension([], request) is None:
        doubt_unnamed(rows, request.measured is not None, notes)
    if request.bases is None:
        doubt_mixed_scales(rows, notes)
    return Reading(rows.clip(0), measured, bases, doubts=tuple(notes.doubts.values()))


def _has_labels(table: Anything, depth: int = 2) -> bool:
    if isinstance(table, np.ndarray) and table.dtype.kind == "O":
        table = table.tolist()
    if isinstance(table, np.ndarray):
        return table.dtype.kind in "USV"  # text, or named fields
    if isinstance(table, list | tuple):
        return depth > 0 and any(_has_labels(item, depth - 1) for item in table)
    return isinstance(table, str) or hasattr(table, "items") or hasattr(table, "columns")
