"""Tell a header from a row of counts, and fit it to the columns."""

import re

from .cells import Row
from .numerals import is_number
from .outcomes import are_all_outcomes, are_bit_strings
from .words import Kind, meaning, names_basis


def holds_counts(cells: list[str]) -> bool:
    """Whether a row begins like a row of a table: with two numbers, or with a basis and a number."""
    first = [cell for cell in cells if cell][:4]
    numbers = list(map(is_number, first))
    return numbers[:2] == [True] * 2 or numbers[1:3] == [True] * 2 or has_labelled_counts(first)


def has_labelled_counts(cells: list[str]) -> bool:
    """Whether a row has a basis or polarisations, a number, and few other words."""
    words = [cell for cell in cells[:20] if cell and not is_number(cell)]
    numbers = sum(map(bool, cells[:20])) - len(words)
    bases = sum(map(names_basis, words))
    return bases > 0 and numbers > 0 and (len(words) - bases < numbers or names_basis(cells[0]))


def has_heading(cells: list[str]) -> bool:
    """Whether a row has a word such as "basis" or "outcome"."""
    return any(meaning(cell).kind in (Kind.BASES, Kind.OUTCOMES) for cell in cells)


def is_header(cells: list[str]) -> bool:
    """Whether some cells can be the names of columns."""
    filled = [cell for cell in cells if cell]
    numbers = [re.sub(r"[.,]0+$", "", cell) for cell in filled if is_number(cell)]
    words = [cell for cell in filled if not is_number(cell)]
    kinds = [meaning(word).kind for word in words]
    if not numbers:
        names, unknown = kinds.count(Kind.NAME), kinds.count(Kind.UNKNOWN)
        if {"by", "and", "of", "in", "for", "per"} & set(words):  # a sentence
            return False
        if has_heading(words) and (not unknown or (Kind.COUNTS in kinds and unknown == 1)):
            return len(words) > 1
        return names + (Kind.COUNTS in kinds) > 1 and names >= unknown
    if any(map(names_basis, words)) or len(numbers) < 2:
        return False
    if filled[0] in words and kinds[0] is Kind.UNKNOWN and len(filled[0]) < 3 and filled[0].isascii():
        return False  # a letter or two is more likely a wrong label
    signs = sorted(number.lstrip("+").replace("−", "-") for number in numbers) == ["-1", "1"]
    whole = bool(words) or not cells[0] or all(cell.isdecimal() for cell in filled)  # 1.0, 0.0 are shares
    return signs or are_bit_strings(numbers) or has_heading(words) or (whole and are_all_outcomes(numbers))


def could_be_counts(cells: list[str]) -> bool:
    """Whether a header is nothing but numbers that could as well be counts."""
    return all(re.fullmatch("0|[1-9][0-9]*", cell) for cell in cells)


def counts_up(column: list[str]) -> bool:
    """Whether a column numbers its rows from 0 or from 1, in any order."""
    return any(set(column) == {str(i + first) for i in range(len(column))} for first in (0, 1))


def aligned(names: list[str], rows: list[Row]) -> list[str]:
    """Fit a header that names only the counts, or all but the row numbers, to the columns."""
    first = rows[0].cells
    numeric = [j for j, cell in enumerate(first) if is_number(cell)]
    if not 0 < len(names) < len(first):
        return names
    if len(names) == len(numeric) and names[0] and not has_heading(names):
        spread = dict(zip(numeric, names, strict=True))
        return [spread.get(j, "") for j in range(len(first))]
    starts = [row.cells[0] for row in rows]
    numbers_bases = all(meaning(name).outcome and not names_basis(name) for name in names)
    is_index = numbers_bases or (
        counts_up(starts) and (len(rows) > 1 or not is_number(first[1]) or starts == ["0"])
    )
    unheaded = not is_number(first[0]) and meaning(names[0]).kind is Kind.NAME
    return ["", *names] if names[0] and len(names) + 1 == len(first) and (is_index or unheaded) else names
