"""Reopen a saved result. Every later release must still read version 1: see docs/data-format.md."""

from typing import Any

from .._checks import as_dimension
from .cells import Stored, quoted
from .records import Record

FORMAT = "mubwidgets-result"
VERSION = 1


def saved_records(pairs: tuple[tuple[str, Any], ...]) -> list[Record]:
    """Return one record a basis from the entries of a saved result, whose numbers are `Stored` text."""
    entries = dict(pairs)
    if entries["format"] != FORMAT:
        raise ValueError(f"the format {quoted(str(entries['format']))} is unknown: expected {FORMAT!r}")
    version = _whole_number(entries, "version")
    if version > VERSION:
        raise ValueError(
            f"this result was saved in version {version} of the format, but this release of mubwidgets "
            f"reads only up to version {VERSION}: update mubwidgets to open it"
        )
    if len(entries) < len(pairs):
        raise ValueError("the saved result is damaged: one of its entries is repeated")
    d, names, rows = as_dimension(_whole_number(entries, "d")), entries.get("bases"), entries.get("counts")
    if not isinstance(names, list) or not names or not all(isinstance(name, str) for name in names):
        raise ValueError('the saved result is damaged: "bases" must be a list of names, such as ["B1", "B2"]')
    if not isinstance(rows, list) or len(rows) != len(names):
        raise ValueError(f'the saved result is damaged: "counts" must have {len(names)} rows, one a basis')
    records = []
    for n, (name, row) in enumerate(zip(names, rows, strict=True), 1):
        place = f'row {n} of "counts"'
        if not isinstance(row, list) or len(row) != d or not all(isinstance(cell, Stored) for cell in row):
            raise ValueError(f"the saved result is damaged: {place} must be a list of {d} numbers")
        records.append(Record(place, name, row))
    return records


def _whole_number(entries: dict[str, Any], key: str) -> int:
    value = entries.get(key)
    if not (isinstance(value, Stored) and value.isdecimal() and len(value) < 10 and int(value)):
        raise ValueError(f'the saved result is damaged: "{key}" must be a whole number from 1')
    return int(value)
