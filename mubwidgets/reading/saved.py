"""Reopen a saved result. Every later release must still read version 1: see docs/data-format.md."""

from collections.abc import Mapping
from typing import Any

from .._checks import as_dimension
from .cells import Cell, Label, Notes, check_size, quoted
from .numerals import Stored

FORMAT = "mubwidgets-result"
VERSION = 1


def is_saved(entries: Mapping[str, Any]) -> bool:
    """Whether a dict has the form of a saved result."""
    name = entries.get("format")
    return isinstance(name, str) and (name == FORMAT or {"version", "d", "bases", "counts"} <= entries.keys())


def saved_cells(entries: Mapping[str, Any], notes: Notes) -> list[Cell]:
    """Return the counts of a saved result, and keep its notes."""
    if entries["format"] != FORMAT:
        raise ValueError(f"the format {quoted(entries['format'])} is unknown: expected {FORMAT!r}")
    version = _whole_number(entries, "version")
    if version > VERSION:
        raise ValueError(
            f"this result was saved in version {version} of the format, but this release of mubwidgets "
            f"reads only up to version {VERSION}: update mubwidgets to open it"
        )
    d, names, rows = as_dimension(_whole_number(entries, "d")), entries.get("bases"), entries.get("counts")
    if not isinstance(names, list) or not names or not all(isinstance(name, str) for name in names):
        raise ValueError('the saved result is damaged: "bases" must be a list of names, such as ["B1", "B2"]')
    if not isinstance(rows, list) or len(rows) != len(names):
        raise ValueError(f'the saved result is damaged: "counts" must have {len(names)} rows, one a basis')
    check_size(len(rows), len(rows) * d)
    if isinstance(entries.get("notes"), list):
        notes.earlier = tuple(
            f"a note in the saved result: {note}" for note in entries["notes"] if isinstance(note, str)
        )
    cells = []
    for n, (name, row) in enumerate(zip(names, rows, strict=True), 1):
        place = f'row {n} of "counts"'
        if (
            not isinstance(row, list)
            or len(row) != d
            or not all(type(x) in (int, float) and x == x for x in row)
        ):
            raise ValueError(f"the saved result is damaged: {place} must be a list of {d} numbers")
        cells += [
            Cell(place, Stored(count), (Label(name, "basis"), Label(hex(k))), place)
            for k, count in enumerate(row)
        ]
    return cells


def _whole_number(entries: Mapping[str, Any], key: str) -> int:
    value = entries.get(key)
    if type(value) is not int or not 0 < value < 10**9:
        raise ValueError(f'the saved result is damaged: "{key}" must be a whole number from 1')
    return value
