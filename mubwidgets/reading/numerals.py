"""Numbers in the world's spellings."""

import re

from .cells import Cell, quoted

LONGEST_NUMBER = 400


class Stored(str):
    """A number that was stored as a number, so that its point is a decimal point."""


class Uncomputed(Stored):
    """What a workbook stores for a formula that no spreadsheet program has computed."""


def _spelling(decimal: str, group: str) -> re.Pattern[str]:
    whole = rf"(?:\d+|[1-9]\d{{0,2}}(?:[{group} '’]\d{{3}})+)"
    return re.compile(rf"[-+−]?(?:{whole}(?:[{decimal}]\d*)?|[{decimal}]\d+)(?:[eE][-+−]?\d+)? ?%?")


SPELLINGS = {".": _spelling(".", ","), ",": _spelling(",", ".")}


def is_number(text: str) -> bool:
    """Whether a text is a number with either decimal mark."""
    if len(text) > LONGEST_NUMBER:
        return False
    return text.isdecimal() or any(spelling.fullmatch(text) for spelling in SPELLINGS.values())


def number(text: str, decimal: str) -> float | None:
    """Read a text with the given decimal mark, or return None if it is no number that way."""
    if isinstance(text, Stored) or text.isdecimal():
        return float(text)
    if not SPELLINGS[decimal].fullmatch(text):
        return None
    plain = re.sub(rf"[^-+\deE{decimal}]", "", text.replace("−", "-")).replace(",", ".")
    return float(plain) / (100 if text.endswith("%") else 1)


def read_numbers(cells: list[Cell], decimal_point: bool) -> list[float]:
    """Return the number in each cell. `decimal_point` says that the file's form makes a point likely."""
    for place, text, *_ in cells:
        if isinstance(text, Uncomputed):
            raise ValueError(
                f"{place} has a formula with no stored result: "
                "have a spreadsheet program recalculate the workbook, and save it again"
            )
        if not text:
            raise ValueError(f"{place} has an empty cell or NaN: write 0 for an outcome that was never seen")
        if not is_number(text):
            raise ValueError(f"{place}: {quoted(text)} is not a number")
    decimal = _decimal_mark([cell for cell in cells if not isinstance(cell.text, Stored)], decimal_point)
    values = []
    for place, text, *_ in cells:
        value = number(text, decimal)
        if value is None:
            raise ValueError(f"{place}: {quoted(text)} has another decimal mark than the cells before it")
        if value < -1e-12:  # a computed probability may be −1e-17
            raise ValueError(f"{place}: the count {quoted(text)} is negative")
        if value > 1e300:
            raise ValueError(f"{place}: the count {quoted(text)} is too large")
        values.append(max(value, 0))
    return values


def _decimal_mark(cells: list[Cell], decimal_point: bool) -> str:
    """Find the one decimal mark of the file. A cell like 1,234 can be read only if another settles it."""
    doubtful = [cell for cell in cells if "." in cell.text or "," in cell.text]
    for cell in doubtful:
        marks = [mark for mark in ".," if number(cell.text, mark) is not None]
        if len(marks) == 1:
            return marks[0]
    if not doubtful or (decimal_point and all("." in cell.text or cell.text == "0" for cell in cells)):
        return "."
    place, text, *_ = doubtful[0]
    raise ValueError(
        f"{place}: {quoted(text)} is ambiguous, as its mark may separate thousands or decimals: "
        f"write {re.sub('[.,]', '', text)} or {text}0"
    )
