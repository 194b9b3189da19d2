"""Turn labelled rows of cells into `Data`: read the numbers, and match the labels to bases."""

import re
from typing import NamedTuple

from numpy.typing import ArrayLike

from .._checks import Array
from ..bases import as_bases
from .cells import Stored, is_name, is_number, number, quoted
from .names import basis_index


class Record(NamedTuple):
    """One basis as the file has it, with a cell for each outcome, in order."""

    place: str
    label: str | None
    counts: list[str]


def to_data(records: list[Record], bases: ArrayLike | None, decimal_point: bool) -> tuple[tuple, list[str]]:
    """Return the data, and the names of the Pauli rows that are no basis of the set.

    `decimal_point` says that the file's form makes a point the likely decimal mark.
    """
    decimal = _decimal_mark(records, decimal_point)
    checked = as_bases(bases, len(records[0].counts))
    rows: dict[int | str, list[float]] = {}
    places: dict[int | str, str] = {}
    for position, record in enumerate(records):
        try:
            basis = _basis(record.label, position, checked)
            if basis in rows:
                raise ValueError(f"the basis {record.label} is repeated: it is also in {places[basis]}")
            if _in_percent(record) != _in_percent(records[0]):
                raise ValueError("the table mixes percentages with plain numbers, which weigh differently")
            rows[basis], places[basis] = _counts(record.counts, decimal), record.place
        except ValueError as error:
            raise ValueError(f"{record.place}: {error}") from None
    used = [basis for basis in rows if isinstance(basis, int)]
    if not used:
        raise ValueError("the Pauli table has no all-X, all-Y or all-Z row, and only those can be used")
    data = [rows[basis] for basis in used], used, checked
    return data, [basis for basis in rows if isinstance(basis, str)]


def _basis(label: str | None, position: int, bases: Array) -> int | str:
    """Return the index of a row's basis, or the name of a mixed Pauli setting."""
    d = bases.shape[1]
    if label is None:
        if position >= len(bases):
            raise ValueError(f"there are only {len(bases)} bases with {d} outcomes; give one row a basis")
        return position
    if not label:
        raise ValueError("the label of the basis is missing")
    name = re.sub("[ ⊗]", "", label).upper() if is_name(label) else label[:30]
    if numbered := re.fullmatch(r"B?(\d+)(?:\.0+)?", name):
        if not int(numbered[1]):
            raise ValueError(f"there is no basis {quoted(label)}: in files they count from 1, as B1, B2, …")
        name = f"B{int(numbered[1])}"
    elif is_name(name):
        if 2 ** len(name) != d:
            raise ValueError(f"the basis {name} has {2 ** len(name)} outcomes, but the row has {d} counts")
        if len(set(name)) > 1:
            return name
    return basis_index(name, bases)


def _in_percent(record: Record) -> bool:
    return any(cell.endswith("%") for cell in record.counts)


def _counts(cells: list[str], decimal: str) -> list[float]:
    counts = []
    for cell in cells:
        count = number(cell, decimal)
        if count is None:
            raise ValueError(f"{quoted(cell)} has another decimal mark than the cells before it")
        if count < 0:
            raise ValueError(f"the count {quoted(cell)} is negative")
        if count > 1e300:
            raise ValueError(f"the count {quoted(cell)} is too large")
        counts.append(count)
    if not any(counts):
        raise ValueError("all its counts are zero: leave out a basis that was not measured")
    if len({cell.endswith("%") for cell, count in zip(cells, counts, strict=True) if count}) > 1:
        raise ValueError("it mixes percentages with plain numbers")
    return counts


def _decimal_mark(records: list[Record], decimal_point: bool) -> str:
    """Find the one decimal mark of the file. A cell like 1,234 can be read only if another settles it."""
    typed = [(place, cell) for place, _, cells in records for cell in cells if not isinstance(cell, Stored)]
    for place, cell in typed:
        if not cell:
            raise ValueError(f"{place} has an empty cell: write 0 for an outcome that was never seen")
        if not is_number(cell):
            raise ValueError(f"{place}: {quoted(cell)} is not a number")
    doubtful = [(place, cell) for place, cell in typed if "." in cell or "," in cell]
    for _, cell in doubtful:
        marks = [mark for mark in ".," if number(cell, mark) is not None]
        if len(marks) == 1:
            return marks[0]
    if not doubtful or (decimal_point and all("." in cell or cell == "0" for _, cell in typed)):
        return "."
    place, cell = doubtful[0]
    raise ValueError(
        f"{place}: {quoted(cell)} is ambiguous, as its mark may separate thousands or decimals: "
        f"write {re.sub('[.,]', '', cell)} or {cell}0"
    )
