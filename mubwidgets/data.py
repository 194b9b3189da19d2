"""What an experiment gives: a table of probabilities or counts, one row for each measured basis."""

import warnings
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._checks import Array, Seed, as_array, as_generator, as_integer, frozen
from .bases import as_bases
from .born import expectations
from .reading.files import read_file
from .reading.names import Measured, basis_indices, basis_labels, named_index
from .reading.objects import split_labels
from .reading.source import Source
from .states import as_state


class Data:
    """Probabilities or counts for some bases of a mutually unbiased set.

    Parameters
    ----------
    table
        One row a measured basis, one column an outcome. Counts may be fractional, and their totals may
        differ. A dict {name: row}, or a DataFrame with names as its index, brings its own `measured`.
        A row may be a dict or Series {outcome: count}, such as Qiskit's counts.
    measured
        M for the first M bases, or indices or names ("B2", "ZZ") in the order of the rows.
        By default the rows are the first bases.
    bases
        Your own bases, of shape (n, d, d) with kets as columns. The default is ``mub(d)``.

    Attributes
    ----------
    table, frequencies : ndarray of shape (M, d)
        The rows as given, and divided by their `totals`.
    measured, unmeasured : tuple of int
        Indices into `bases`; `measured` is in the order of the rows.
    d : int
        The dimension.
    """

    set_aside: tuple[str, ...] = ()
    doubts: tuple[str, ...] = ()

    def __init__(
        self,
        table: ArrayLike | Mapping[str, Any],
        measured: Measured | None = None,
        *,
        bases: ArrayLike | None = None,
    ) -> None:
        values, labels = split_labels(table)
        rows = as_array(values, "the table", float)
        if rows.ndim not in (1, 2) or rows.size == 0 or rows.shape[-1] < 2:
            raise ValueError(
                f"the table must have one row a basis and two or more outcomes, not the shape {rows.shape}"
            )
        rows = np.atleast_2d(rows)
        self.d: int = rows.shape[1]
        self.bases: Array = as_bases(bases, self.d)
        if len(rows) > len(self.bases):
            raise ValueError(
                f"the table has {len(rows)} rows of {self.d} outcomes, but there are only "
                f"{len(self.bases)} bases: each row must be one basis"
            )
        if measured is None and not labels:
            measured = len(rows)
        self.measured: tuple[int, ...] = _measured(measured, labels, self.bases)
        if len(self.measured) != len(rows):
            raise ValueError(f"the table has {len(rows)} rows, but measured names {len(self.measured)} bases")
        self.unmeasured: tuple[int, ...] = tuple(a for a in range(len(self.bases)) if a not in self.measured)
        self._check_rows(rows)
        self.table: Array = frozen(rows.clip(0))
        self.totals: Array = frozen(self.table.sum(axis=1))
        self.frequencies: Array = frozen(self.table / self.totals[:, None])

    @property
    def names(self) -> tuple[str, ...]:
        """The names of the measured bases, in the order of the rows."""
        return tuple(f"B{a + 1}" for a in self.measured)

    @property
    def weights(self) -> Array:
        """The weight of each outcome in the log-likelihood: its count over the mean total of a row."""
        return self.table / self.totals.mean()

    def _check_rows(self, rows: Array) -> None:
        for i, (low, high) in enumerate(zip(rows.min(axis=1), rows.max(axis=1), strict=True)):
            if low < -1e-12 * max(high, 0):  # a computed probability may be −1e-17
                raise ValueError(f"row {i + 1} ({self.names[i]}) has the negative entry {low:g}")
            if high == 0:
                raise ValueError(f"row {i + 1} ({self.names[i]}) is empty: all its entries are zero")
            if high > 1e300:
                raise ValueError(f"row {i + 1} ({self.names[i]}) has the entry {high:g}, which is too large")

    def __repr__(self) -> str:
        labels = [basis_labels(self.bases)[a] for a in self.measured]
        whole = (self.table == self.table.round()).all()
        cells = [[f"{value:.{0 if whole else 4}f}" for value in row[:12]] for row in self.table[:12]]
        width = max(len(cell) for row in cells for cell in row)
        lines = [f"Data: d = {self.d}, {len(labels)} of {len(self.bases)} bases measured"]
        for label, row in zip(labels, cells, strict=False):
            entries = "  ".join(cell.rjust(width) for cell in row) + ("  …" if self.d > 12 else "")
            lines.append(f"  {label:<{max(map(len, labels))}}  {entries}")
        return "\n".join(lines + ["  …"] * (len(labels) > 12))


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
    data = read_quietly(source, bases=bases)
    for doubt in data.doubts:
        warnings.warn(doubt, stacklevel=2)
    return data


def read_quietly(source: Source, *, bases: ArrayLike | None = None) -> Data:
    """Read as `read_counts` does, but leave the warnings in `Data.doubts`."""
    (table, measured, checked), mixed = read_file(source, bases)
    data = Data(table, measured, bases=checked)
    if mixed:
        data.doubts = (
            "only the all-X, all-Y and all-Z rows of a Pauli table are used, as they are mutually "
            f"unbiased; set aside: {', '.join(mixed)}",
        )
    return data


def check_data(data: object) -> None:
    """Refuse a bare table or a state where `Data` is wanted."""
    if not isinstance(data, Data):
        raise ValueError(
            f"data must be a Data object, not {type(data).__name__}: "
            "make one with Data(table), measure(rho, M) or read_counts(file)"
        )


def _measured(measured: Measured | None, labels: list[Any], bases: Array) -> tuple[int, ...]:
    """The bases of the rows, from `measured` or from their labels. The two must not disagree."""
    if measured is None:
        if not all(isinstance(label, str) for label in labels):
            raise ValueError(
                f"the rows are labelled {labels[:4]}, which could count from 0 or from 1: "
                "label them B1, B2, …, or give measured"
            )
        return basis_indices(labels, bases)
    indices = basis_indices(measured, bases)
    for label, index in zip(labels, indices, strict=False):
        if named_index(str(label), bases) not in (None, index):
            raise ValueError(f"a row is labelled {label}, but measured makes it {basis_labels(bases)[index]}")
    return indices


def measure(
    rho: ArrayLike,
    measured: Measured,
    *,
    bases: ArrayLike | None = None,
    shots: int | ArrayLike | None = None,
    seed: Seed = None,
) -> Data:
    """Simulate measuring a state in some bases.

    Parameters
    ----------
    rho
        A density matrix or a ket.
    measured, bases
        As for `Data`.
    shots
        Copies measured in each basis: one number, or one for each basis. None gives exact probabilities.
    seed
        Makes the simulated counts repeatable.
    """
    state = as_state(rho)
    checked = as_bases(bases, len(state))
    indices = basis_indices(measured, checked)
    table = expectations(state, checked)[list(indices)]
    table[table < 1e-15] = 0  # rounding noise on an impossible outcome
    if shots is not None:
        totals = [as_integer(n, "shots", 1, 10**15) for n in np.ravel(np.array(shots, dtype=object))]
        if len(totals) not in (1, len(table)):
            raise ValueError(f"shots must be one number or {len(table)}, one a basis, not {len(totals)}")
        table = as_generator(seed).multinomial(totals, table / table.sum(axis=1, keepdims=True))
    return Data(table, indices, bases=checked)
