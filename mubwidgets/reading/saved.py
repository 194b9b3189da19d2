"""Reopen a saved result. Every later release must still read version 1: see docs/data-format.md."""

import sys
from collections.abc import Mapping
from typing import Any

import numpy as np

from .._checks import Array, as_dimension
from ..tables import Saved
from .cells import Entry, Label, Notes, check_size, quoted
from .numerals import Stored

FORMAT = "mubwidgets-result"
VERSION = 1


def is_saved(entries: Mapping[str, Any]) -> bool:
    """Whether a dict has the form of a saved result."""
    name = entries.get("format")
    return isinstance(name, str) and (name == FORMAT or {"version", "d", "bases", "counts"} <= entries.keys())


def saved_entries(entries: Mapping[str, Any], notes: Notes) -> list[Entry]:
    """Return the counts of a saved result, and put the rest into the notes."""
    if entries["format"] != FORMAT:
        raise ValueError(f"the format {quoted(entries['format'])} is unknown: expected {FORMAT!r}")
    for key in ("version", "d"):
        _require(type(entries.get(key)) is int and entries[key] > 0, f'"{key}" must be a whole number from 1')
        if entries["version"] > VERSION:
            raise ValueError(
                f"this result was saved in version {entries['version']} of the format, but this release of "
                f"mubwidgets reads only up to version {VERSION}: update mubwidgets to open it"
            )
    d, names, counts = as_dimension(entries["d"]), entries.get("bases"), _part(entries, "counts", list)
    _require(isinstance(names, list), '"bases" must be a list of names, such as ["B1", "B2"]')
    _require(
        len(counts) == len(entries["bases"]), f'"counts" must have {len(entries["bases"])} rows, one a basis'
    )
    rows = [(f'row {i + 1} of "counts"', entries["bases"][i], row) for i, row in enumerate(counts)]
    rows += [(f'{quoted(name)} in "mixed"', name, row) for name, row in _part(entries, "mixed", dict).items()]
    check_size(len(rows), len(rows) * d)
    intervals = _part(entries, "intervals", dict)
    confidence = intervals.get("confidence")
    _require(
        confidence is None or (type(confidence) is float and 0 < confidence < 1),
        '"confidence" must be between 0 and 1',
    )
    remarks = tuple(map(str, _part(entries, "notes", list)))
    notes.saved = Saved(remarks, _target(intervals, d), confidence, _part(entries, "settings", dict))
    notes.not_shots = _part(entries, "not_shots", str)
    outcomes = list(map(hex, range(d)))
    return [
        Entry(
            place, place, (Label(str(name), "basis"),), list(map(Stored, _numbers(row, d, place))), outcomes
        )
        for place, name, row in rows
    ]


def _target(intervals: Mapping[str, Any], d: int) -> Array | None:
    if "target_real" not in intervals:
        return None
    real, imag = (_numbers(intervals.get(key), d, f'"{key}"') for key in ("target_real", "target_imag"))
    ket = np.array(real, float) + 1j * np.array(imag, float)
    _require(bool(ket.any()), "the target must not be zero")
    return ket / np.linalg.norm(ket)


def _part(entries: Mapping[str, Any], key: str, kind: type) -> Any:  # noqa: ANN401
    """Return an entry that may be left out."""
    value = entries.get(key) or kind()
    _require(isinstance(value, kind), f'"{key}" must be a {kind.__name__}')
    return value


def _numbers(row: Any, d: int, place: str) -> list[float]:  # noqa: ANN401
    are_finite = isinstance(row, list) and all(
        type(x) in (int, float) and abs(x) <= sys.float_info.max for x in row
    )
    _require(are_finite and len(row) == d, f"{place} must be a list of {d} numbers")
    return row


def _require(condition: bool, cause: str) -> None:
    if not condition:
        raise ValueError(f"the saved result is damaged: {cause}")
