"""Tables that bring their own labels: dicts, and pandas' Series and DataFrames. pandas is not imported."""

import re
from typing import Any

import numpy as np

from .._checks import as_dimension
from .outcomes import column_order, outcome_digits, outcome_names


def split_labels(table: Any) -> tuple[object, list[Any]]:  # noqa: ANN401
    """Return a table's numbers, with the outcomes in order, and the labels of its rows, if it has any."""
    if hasattr(table, "columns") and hasattr(table, "index"):
        return _from_frame(table)
    rows, labels = table, list[Any]()
    if hasattr(table, "items"):
        entries = dict(table.items())
        one_row = entries and all(np.isscalar(value) for value in entries.values())
        rows, labels = ([table], []) if one_row else (list(entries.values()), list(entries))
    if isinstance(rows, list | tuple) and any(hasattr(row, "items") for row in rows):
        rows = _by_outcome(rows)
    return rows, labels


def _from_frame(frame: Any) -> tuple[object, list[Any]]:  # noqa: ANN401
    columns = [str(column).strip() for column in frame.columns]
    if any(column.lower() == "basis" for column in columns):
        raise ValueError('the column "basis" would be taken for counts: make it the index, with set_index')
    if all(re.fullmatch(r"B\d+|[XYZ]+", column, re.IGNORECASE) for column in columns):
        raise ValueError("the table names bases in its columns: transpose it, to one row a basis")
    if order := column_order(columns):
        frame = frame.iloc[:, order]
    labels = list(frame.index)
    return frame, [] if labels == list(range(len(labels))) else labels


def _by_outcome(rows: Any) -> list[list[Any]]:  # noqa: ANN401
    """Turn rows of the form {outcome: count} into lists. An outcome that is left out has the count 0."""
    if not all(hasattr(row, "items") for row in rows):
        raise ValueError("some rows name their outcomes and others do not: give all rows in one form")
    keys = [key for row in rows for key, _ in row.items()]
    named = [{outcome_digits(str(key)): count for key, count in row.items()} for row in rows]
    seen = {str(outcome) for row in named for outcome in row}
    bits = all(isinstance(key, str) for key in keys) and all(re.fullmatch("[01]+", name) for name in seen)
    lengths = {len(name) for name in seen}
    d = as_dimension(2 ** min(lengths) if bits and len(lengths) == 1 else max(len(seen), 2))
    for names in outcome_names(d):
        if seen <= set(names) and sum(map(len, named)) == len(keys):
            return [[row.get(name, 0) for name in names] for row in named]
    raise ValueError(
        f"the outcomes must be bit strings of one length, or all the numbers from 0 up, each once, "
        f"but they begin {', '.join(map(repr, keys[:6]))}: give an unseen one the count 0"
    )
