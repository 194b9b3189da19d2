"""The names of bases, which are in `reading.names`."""

from .reading.names import basis_labels, pauli_names

__all__ = ["basis_labels", "pauli_names"]
