"""Read counts from files and pasted text: source -> rows of cells -> one record a basis -> `Data`."""

import warnings

from numpy.typing import ArrayLike

from ..bases import as_basis
from ..data import Data
from .json_counts import json_records
from .records import to_data
from .source import Source, decode, load
from .table import table_records
from .text import text_rows
from .workbook import workbook_rows


def read_counts(source: Source, *, bases: ArrayLike | None = None) -> Data:
    """Read counts or probabilities from CSV, TSV, pasted text, xlsx or JSON.

    A table has one row a basis, with its label (B2; for qubits also Y, YY, …) first, and may have a
    header that names the outcomes. JSON has the form {basis: {outcome: count}}, or is a result that
    `widgets.your_data` saved. The details are in docs/data-format.md.

    Parameters
    ----------
    source
        A path, an open file, or the content itself as text or bytes; at most 5 MB. The content decides
        the format, not the name.
    bases
        As for `Data`.

    Raises
    ------
    ValueError
        For anything wrong or ambiguous, naming the row and the cause.

    Warns
    -----
    UserWarning
        Names the rows of a Pauli table, such as XY, that were set aside.
    """
    content = load(source)
    if isinstance(content, bytes) and content.startswith(b"PK\x03\x04"):
        records, decimal_point = table_records(workbook_rows(content)), False
    elif (text := decode(content)).lstrip().startswith(("{", "[[")):
        records, decimal_point = json_records(text, _dimension(bases)), False
    else:
        rows, separator = text_rows(text)
        records, decimal_point = table_records(rows), separator == ","
    data, set_aside = to_data(records, bases, decimal_point)
    if set_aside:
        warnings.warn(
            f"only the all-X, all-Y and all-Z rows of a Pauli table are used, as they are mutually "
            f"unbiased; set aside: {', '.join(set_aside)}",
            stacklevel=2,
        )
    return data


def _dimension(bases: ArrayLike | None) -> int | None:
    if bases is None:
        return None
    array = as_basis(bases[0] if isinstance(bases, list | tuple) and bases else bases)
    if array.ndim < 2:
        raise ValueError("bases must have the shape (n, d, d), one ket a column")
    return array.shape[-1]
