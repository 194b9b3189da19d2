"""What a cell holds: the name of a basis, or a number in one of the world's spellings."""

import re
from typing import NamedTuple

MOST_ROWS = 3000  # the full Pauli table of seven qubits has 2187
NAME = r"(?:B ?\d{1,9}|[XYZ](?:[ ⊗]?[XYZ]){0,20})"


class Row(NamedTuple):
    """A line of text or a row of a sheet. `place` names it in messages."""

    place: str
    cells: list[str]


class Stored(str):
    """A number that a workbook or JSON stored as a number, so that its point is a decimal point."""


def _spelling(decimal: str, group: str) -> re.Pattern[str]:
    whole = rf"(?:\d+|[1-9]\d{{0,2}}(?:[{group} '’]\d{{3}})+)"
    return re.compile(rf"[-+−]?(?:{whole}(?:[{decimal}]\d*)?|[{decimal}]\d+)(?:[eE][-+−]?\d+)? ?%?")


SPELLINGS = {".": _spelling(".", ","), ",": _spelling(",", ".")}


def number(cell: str, decimal: str) -> float | None:
    """Read a cell with the given decimal mark, or return None if it is no number that way."""
    if isinstance(cell, Stored):
        return float(cell)
    if not SPELLINGS[decimal].fullmatch(cell):
        return None
    plain = re.sub(rf"[^-+\deE{decimal}]", "", cell.replace("−", "-")).replace(",", ".")
    return float(plain) / (100 if cell.endswith("%") else 1)


def is_number(cell: str) -> bool:
    """Whether a cell is a number with either decimal mark."""
    return any(spelling.fullmatch(cell) for spelling in SPELLINGS.values())


def is_name(cell: str) -> bool:
    """Whether a cell has the form of a basis's name: B2, or Pauli letters."""
    return bool(re.fullmatch(NAME, cell, re.IGNORECASE))


def holds_counts(cells: list[str]) -> bool:
    """Whether a row begins like a row of the table: with two numbers, perhaps after a label."""
    filled = [cell for cell in cells if cell][:3]
    return any(len(pair) == 2 and all(map(is_number, pair)) for pair in (filled[:2], filled[1:]))


def tidy(cell: str) -> str:
    """Drop stray spaces, and the marks that keep a cell as text in a spreadsheet: '01 and ="01"."""
    return " ".join(cell.split()).removeprefix('="').strip("'\"“”‘’ ")


def quoted(cell: str) -> str:
    """Show a cell in a message."""
    return repr(cell if len(cell) <= 30 else cell[:30] + "…")
