"""Split text into rows of cells, finding the separator from the content."""

import csv
import re

from .cells import MOST_ROWS, NAME, Row, holds_counts, is_number, tidy

SEPARATORS = "\t;|, "  # where two fit equally well, the earlier wins
LONGEST_LINE = 20_000
LABEL_AND_COUNT = re.compile(rf"({NAME})(?: ?: ?| )([-+−.\d].*)", re.IGNORECASE)


def text_rows(text: str) -> tuple[list[Row], str]:
    """Return the rows that are not blank, and the separator of their cells."""
    lines = {f"row {n}": line for n, line in enumerate(re.split("\r\n|\r|\n", text), 1) if line.strip()}
    if len(lines) > MOST_ROWS:
        raise ValueError(f"the table has {len(lines)} rows, but it should have one row a basis")
    for place, line in lines.items():
        if len(line) > LONGEST_LINE:
            raise ValueError(f"{place} is too long for the counts of one basis: {len(line)} characters")
    pieces = text.strip().strip(";").split(";") if len(lines) == 1 else []
    if len(pieces) > 1 and all(LABEL_AND_COUNT.match(piece.strip()) for piece in pieces):  # Z 9,1; X 5,5
        lines = {f"row {n}": piece for n, piece in enumerate(pieces, 1)}

    first = next(iter(lines))
    if declared := re.match(r'"?sep=(.)', lines[first], re.IGNORECASE):
        separator = declared[1]
        del lines[first]
    else:
        sample = [line for line in lines.values() if re.search(r"\d", line)][-40:]
        separator = max(SEPARATORS, key=lambda mark: sum(_fit(_split(line, mark)) for line in sample))
    return [Row(place, _split(line, separator)) for place, line in lines.items()], separator


def _fit(cells: list[str]) -> float:
    """1 for a row of counts, and a little for a spoilt one, so that its message names the right cell."""
    filled = [cell for cell in cells if cell][:20]
    if holds_counts(filled) and all(map(is_number, filled[1:])):
        return 1
    return 0.01 * (len(cells) > 1)


def _split(line: str, separator: str) -> list[str]:
    if separator == " ":
        line = line.replace("\t", " ").strip()
    if separator == "|" and re.fullmatch(r"[-|: ]+", line):  # the rule under a Markdown header
        return []
    cells = [tidy(cell) for cell in next(csv.reader([line], delimiter=separator, skipinitialspace=True))]
    if joined := LABEL_AND_COUNT.fullmatch(cells[0]):  # Z 90,10
        return [*joined.groups(), *cells[1:]]
    return [cells[0].removesuffix(":"), *cells[1:]]
