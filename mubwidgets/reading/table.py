"""From labelled cells, whatever their source, to a table with one row a basis."""

from collections.abc import Iterable
from itertools import product
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .._checks import MAX_DIMENSION, Array
from ..bases import as_bases
from ..names import (
    Measured,
    Setting,
    as_setting,
    basis_name,
    known_dimension,
    measured_settings,
    named_setting,
    outcome_names,
    pauli_dimension,
)
from ..tables import Reading, doubts_about_columns, doubts_about_rows, parted
from .cells import Cell, Notes, at, listed
from .doubts import check_spelling, check_totals
from .groups import Groups, grouped, sorted_out
from .labels import Count, understand
from .numerals import read_numbers
from .outcomes import Outcome, number_outcomes
from .words import NOT_SHOTS, is_plain, meaning


class Request(NamedTuple):
    """What the caller says beside the counts."""

    measured: Measured | None
    bases: ArrayLike | None
    circular: str | None


def read_cells(cells: Iterable[Cell], request: Request, notes: Notes, decimal_point: bool) -> Reading:
    """Decide what the labels mean. `decimal_point` says that a point is the likely decimal mark."""
    groups, totals = _groups(cells, request, notes, decimal_point)
    firsts = [group[0] for group in groups.values()]
    known = known_dimension(
        [first.basis for first in firsts] if request.measured is None else request.measured, request.bases
    )
    table, named = _table(list(groups.values()), known, notes)
    labelled = request.measured is not None or bool(firsts[0].basis)
    width_is_known = named or known == table.shape[1]
    check_spelling(groups, named, width_is_known, notes)
    if not width_is_known:
        for doubt in doubts_about_columns(table, labelled):
            notes.doubt("sum" if "the sum" in doubt else doubt, doubt)
    check_totals(totals, groups, notes)
    bases = as_bases(request.bases, table.shape[1])
    if request.measured is None:
        rows = _rows_by_label(firsts, bases, notes)
    else:
        rows = _rows_as_measured(firsts, request.measured, bases, notes)
    for setting, row in list(rows.items()):
        if isinstance(setting, str) and (
            not table[row].any() or (firsts[row].light and len(list(groups.values())[row]) < table.shape[1])
        ):
            notes.set_aside("incomplete mixed settings", setting)
            notes.doubt("incomplete", f"the setting {setting} is empty or incomplete, and is set aside")
            del rows[setting]
        elif not table[row].any():
            cause = "all its counts are zero: leave out a basis that was not measured"
            raise ValueError(f"{firsts[row].cell.place} is empty, {cause}")
    if not rows:
        raise ValueError(f"the table has no setting that can be used: {'; '.join(notes.passed_over())}")
    reading = parted(table[list(rows.values())], list(rows), bases)
    for doubt in doubts_about_rows(reading):
        notes.doubt(doubt, doubt)
    count_up = len(rows) > 1 and (np.diff(reading.measured) > 0).all()  # as runs would
    texts = {
        text
        for group in groups.values()
        for count in group
        for text in (count.cell.text, *(label.text for label in count.cell.labels))
    }
    for text in sorted(filter(NOT_SHOTS.search, texts))[:1]:
        notes.not_shots = f"the table says {text!r}"
    for kind, is_answered in {
        "header": True,
        "columns": named,
        "rows": labelled,
        "numbers": not count_up,
    }.items():
        if is_answered:
            notes.settle(kind)
    return reading._replace(
        named=named,
        set_aside=notes.passed_over(),
        doubts=tuple(notes.doubts.values()),
        not_shots=notes.not_shots,
        saved=notes.saved,
    )


def _groups(cells: Iterable[Cell], request: Request, notes: Notes, point: bool) -> tuple[Groups, list[Count]]:
    """Return the counts of each basis, with their values, and the totals."""
    if request.circular not in (None, "R", "L"):
        raise ValueError(f'circular must be "R" or "L", the name of (H + iV)/√2, not {request.circular!r}')
    measured, understood = request.measured is not None, []
    for cell in cells:
        try:
            understood.append(understand(cell, notes, measured, request.circular))
        except ValueError as error:
            raise ValueError(f"{cell.place}: {error}") from None
    counts, totals = sorted_out(understood, notes)
    groups = grouped(counts, measured, notes)
    counts = [count for group in groups.values() for count in group]
    for count, value in zip(counts, read_numbers([count.cell for count in counts], point), strict=True):
        count.value = value
    return groups, totals


def _table(rows: list[list[Count]], d: int | None, notes: Notes) -> tuple[Array, bool]:
    """Return the values with the outcomes in order, and whether they were named."""
    first = rows[0][0].cell
    if rows[0][0].outcome:
        try:
            outcomes = [[count.outcome for count in row] for row in rows]
            d, numbers = number_outcomes(outcomes, d, first.in_grid, notes)
        except ValueError as error:
            names = [count.cell.labels[-1].text for count in rows[0]]
            has_gaps = d is None and "0" in names and all(map(is_plain, names))
            if not (notes.lenient and _has_named_columns(first)) or has_gaps or d not in (None, len(names)):
                raise ValueError(f"{first.place}: {error}") from None
            notes.doubt("order", f"the names {listed(names)} are not understood, so they are taken in order")
        else:
            return np.array([_in_order(row, d, numbers, notes) for row in rows], dtype=float), True
    d = max(2, *map(len, rows))
    for row in rows:
        if len(row) > MAX_DIMENSION:
            raise ValueError(
                f"{row[0].cell.place} has {len(row)} counts, but d is limited to {MAX_DIMENSION}"
            )
        if len(row) < d:
            raise ValueError(f"{row[0].cell.place} is too short: rows need equal length, here {d} counts")
    return np.array([[count.value for count in row] for row in rows], dtype=float), False


def _has_named_columns(cell: Cell) -> bool:
    text, heading = cell.labels[-1]
    return cell.in_grid and heading is None and bool(meaning(text).outcome or meaning(text).light)


def _in_order(row: list[Count], d: int, numbers: dict[Outcome, int], notes: Notes) -> list[float]:
    """An outcome that is left out was never seen, but a polarisation that is left out was not measured."""
    values = {numbers[count.outcome]: count.value for count in row}
    first, place = row[0], row[0].cell.place
    if len(values) < len(row):
        raise ValueError(f"{place}: an outcome is repeated, under two names")
    if len(values) < d and first.light and len(set(first.basis)) == 1:
        pair = {"Z": "HV", "X": "DA", "Y": "RL"}[first.basis[0]]
        needed = ("".join(letters) for letters in product(pair, repeat=min(len(first.light), 7)))
        missing = listed(name for name in needed if name not in [count.light for count in row])
        cure = "give a count for each, 0 if none was seen, or leave that basis out"
        raise ValueError(f"{place}: the basis {first.basis} is incomplete, with {missing} missing: {cure}")
    if len(values) < d and not first.light and _has_named_columns(first.cell):
        missing = listed(name for k, name in enumerate(outcome_names(d)) if k not in values)
        notes.doubt("unseen", f"the outcomes {missing} have no column, and are taken as never seen")
    return [values.get(k, 0) for k in range(d)]


def _rows_as_measured(
    firsts: list[Count], measured: Measured, bases: Array, notes: Notes
) -> dict[Setting, int]:
    """Return the row of each basis that the caller names. The labels must not disagree."""
    indices = measured_settings(measured, bases, len(firsts))
    for first, index in zip(firsts, indices, strict=True):
        labelled = named_setting(first.basis, bases)
        if labelled not in (None, index):
            raise ValueError(f"a row is labelled {first.basis}, but measured makes it {basis_name(index)}")
        if first.basis and labelled is None:
            notes.set_aside("replaced by measured", first.basis)
    return {index: row for row, index in enumerate(indices)}


def _rows_by_label(firsts: list[Count], bases: Array, notes: Notes) -> dict[Setting, int]:
    """Return the row of each labelled basis. Mixed Pauli settings, such as XY, are set aside."""
    d, rows = bases.shape[1], dict[Setting, int]()
    for row, first in enumerate(firsts):
        name, outcomes = first.basis, pauli_dimension(first.basis)
        with at(first.cell.place):
            if outcomes not in (None, d):
                raise ValueError(f"the basis {name} has {outcomes} outcomes, but the row has {d} counts")
            if "I" in name:
                notes.set_aside("settings with an I", name)
                notes.doubt(
                    "I", f"the I in {name} does not say how that qubit was read, so the row is set aside"
                )
                continue
            if not name and row >= len(bases):
                raise ValueError(f"there are only {len(bases)} bases with {d} outcomes; give one row a basis")
            if name == "B0":
                raise ValueError("there is no basis 'B0': they count from 1, as B1, B2, …")
            index = as_setting(name or row, bases)
            if index in rows:
                raise ValueError(
                    f"the basis {name} is repeated: it is also in {firsts[rows[index]].cell.place}"
                )
        rows[index] = row
    return rows
