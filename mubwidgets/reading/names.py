"""The names of bases: B1 … B(d+1), and X…X, Y…Y and Z…Z for qubits."""

import numbers
import re
from collections.abc import Iterable, Set

import numpy as np

from .._checks import Array, as_integer
from ..bases import standard_bases

Measured = int | str | Iterable[int | str]


def pauli_names(bases: Array) -> dict[str, int]:
    """Map X…X, Y…Y and Z…Z to their indices, as far as the set has these bases, outcome for outcome."""
    d = bases.shape[1]
    qubits = d.bit_length() - 1
    if d != 2**qubits:
        return {}
    standard, found = standard_bases(d), {}
    for letter, index in {"X": 0, "Y": 1, "Z": d}.items():
        if bases is standard:
            found[letter * qubits] = index
            continue
        overlaps = abs(np.einsum("jk,ajk->ak", standard[index].conj(), bases)).min(axis=1)
        if overlaps.max() > 1 - 1e-6:
            found[letter * qubits] = int(overlaps.argmax())
    return found


def pauli_dimension(name: str) -> int | None:
    """Return the number of outcomes of a Pauli setting such as ZX, or None for any other name."""
    return 2 ** len(name.strip()) if re.fullmatch(r"(?i)\s*[XYZI]{1,60}\s*", name) else None


def basis_labels(bases: Array) -> list[str]:
    """Label each basis for a screen: "B3", or "B2 (YY)" where it has a Pauli name."""
    pauli = {index: f" ({name})" for name, index in pauli_names(bases).items()}
    return [f"B{a + 1}{pauli.get(a, '')}" for a in range(len(bases))]


def named_index(name: str, bases: Array) -> int | None:
    """Return the index of the basis with this name, in any letter case, or None if there is none."""
    known = {f"B{a + 1}": a for a in range(len(bases))} | pauli_names(bases)
    return known.get(name.strip().upper())


def basis_index(basis: object, bases: Array) -> int:
    """Return the index of a basis given by its index or its name, in any letter case."""
    if not isinstance(basis, str):
        if isinstance(basis, numbers.Integral) and not 0 <= int(basis) < len(bases):
            raise ValueError(f"unknown basis index {basis}: the indices run from 0 to {len(bases) - 1}")
        return as_integer(basis, "a basis index", 0, len(bases) - 1)
    index = named_index(basis, bases)
    if index is None:
        choices = ", ".join([f"B1 … B{len(bases)}", *pauli_names(bases)])
        raise ValueError(f"unknown basis {basis!r}: the names are {choices}")
    return index


def basis_indices(measured: Measured, bases: Array) -> tuple[int, ...]:
    """Return the indices for M (the first M bases), one name, or a sequence of indices and names."""
    if isinstance(measured, np.ndarray):
        measured = measured.tolist()
    if isinstance(measured, str):
        measured = [measured]
    if isinstance(measured, Set):
        raise ValueError("measured must be in the order of the rows, and a set has no order: use a list")
    if not isinstance(measured, Iterable):
        return tuple(range(as_integer(measured, "the number M of measured bases", 1, len(bases))))
    indices = tuple(basis_index(basis, bases) for basis in measured)
    if not indices:
        raise ValueError("measured is empty: at least one basis must be measured")
    for a in indices:
        if indices.count(a) > 1:
            raise ValueError(f"basis {basis_labels(bases)[a]} is repeated in measured")
    return indices


def measured_indices(measured: Measured, rows: int, bases: Array) -> tuple[int, ...]:
    """Return the basis of each row of a table."""
    indices = basis_indices(measured, bases)
    if len(indices) != rows:
        raise ValueError(f"the table has {rows} rows, but measured names {len(indices)} bases")
    return indices
