"""Give each number of a grid the labels of its row and the name of its column."""

import re
from collections.abc import Iterator

from .cells import MOST_LABELS, Cell, Label, Notes, Row, check_size, listed, quoted
from .headers import counts_up
from .numerals import is_number
from .outcomes import are_bit_strings
from .words import HEADINGS, Kind, is_plain, meaning, names_basis

VALUES = (Kind.NAME, Kind.COUNTS, Kind.SHARES)
SPOILT = re.compile(r"(?i)#[A-Z/0]+[!?]?|-?(?:n/?a|nan|inf|null|none)|\W*|[\d.,]*[^\W\d]?[\d.,]+|\d+\w{0,2}")

Columns = list[list[str]]


def grid_cells(names: list[str], rows: list[Row], notes: Notes, index_levels: int = 0) -> Iterator[Cell]:
    """Yield the cells under a header, which may be empty. The first `index_levels` columns hold labels."""
    width = max(len(names), *(len(row.cells) for row in rows))
    check_size(len(rows), len(rows) * width)
    names = names + [""] * (width - len(names))
    columns = [[row.cells[j] if j < len(row.cells) else "" for row in rows] for j in range(width)]
    names = ["outcome" if _heads_outcomes(name, names) else name for name in names]
    _doubt_header(names, rows[0], notes)
    labelling, values = _roles(names, columns, index_levels, notes)
    if len(values) == 2 and not any(names) and _are_outcomes(columns[values[0]], labelling, columns, rows):
        names[values[0]] = "outcome"
        labelling.append(values.pop(0))
    elif (
        not any(names)
        and labelling
        and values[0] < labelling[0] < values[-1]
        and counts_up(columns[values[0]])
    ):
        notes.set_aside("row numbers", f"column {values.pop(0) + 1}")
    pairs = [
        j for j in values if re.match("(?i)coinc|cc$", names[j]) and meaning(names[j]).kind is Kind.COUNTS
    ]
    if len(pairs) == 1 and any(meaning(columns[j][0]).light for j in labelling):
        for j in [j for j in values if j != pairs[0] and meaning(names[j]).kind is not Kind.TOTAL]:
            notes.set_aside("beside the coincidences", names[j])
            values.remove(j)

    words = {j: meaning(names[j]) for j in values}
    needed = [j for j in values if words[j].kind in (*VALUES, Kind.BLANK)]
    counted = [j for j in values if words[j].kind is not Kind.TOTAL]
    one_column_a_basis = any(word.basis and not (word.outcome or word.light) for word in words.values())
    in_order = len(counted) > 1 and not any(word.kind in VALUES for word in words.values())
    across = {j: position for position, j in enumerate(counted) if in_order}
    rows_so_far = 0
    for row, labels in zip(rows, _row_labels(rows, labelling, names, columns), strict=True):
        kinds = {meaning(label.text).kind for label in labels if not is_plain(label.text)}
        has_digits = any(re.search(r"\d", label.text) for label in labels)
        is_heading = kinds <= set(HEADINGS) and not any(
            map(is_number, row.cells)
        )  # pandas' name of the index
        if kinds and (is_heading or kinds <= {Kind.REMARK, Kind.RUN}) and not has_digits:
            notes.set_aside("remarks or metadata", labels[0].text)
            continue
        down = None
        if Kind.TOTAL not in kinds:
            _check_length(row, needed, names)
            down, rows_so_far = rows_so_far, rows_so_far + 1
        if row.basis:
            labels.append(Label(row.basis, "basis"))
        for j in values:
            text = row.cells[j] if j < len(row.cells) else ""
            own = (*labels, Label(names[j])) if names[j] else tuple(labels)
            position = down if one_column_a_basis else across.get(j)
            yield Cell(row.place, text, own, row.place, position, in_grid=True)


def _heads_outcomes(name: str, names: list[str]) -> bool:
    """Whether a name heads outcomes only in this company: a beside b, and a value beside its count."""
    if name in ("a", "b"):
        return {"a", "b"} <= set(names) and "c" not in names
    return name.lower() == "value" and sum(meaning(other).kind is Kind.COUNTS for other in names) == 2


def _doubt_header(names: list[str], first: Row, notes: Notes) -> None:
    """Keep a header that is not wholly understood, for a refusal to quote."""
    if any(meaning(name).kind is Kind.UNKNOWN for name in names):
        notes.doubt("header", f"the header is {listed(filter(None, names))}")
    elif not any(names) and sum(not is_number(cell) for cell in first.cells if cell) > 1:
        notes.doubt("header", f"{first.place} is {listed(first.cells)}, which is not taken as a header")


def _roles(
    names: list[str], columns: Columns, index_levels: int, notes: Notes
) -> tuple[list[int], list[int]]:
    """Return the columns that hold labels, and those that hold values."""
    kinds = [meaning(name).kind for name in names]
    if kinds[0] not in (*VALUES, Kind.TOTAL) and any(kind in VALUES for kind in kinds[1:]):
        index_levels = max(index_levels, 1)  # whatever stands in the corner heads the labels
    labelling, values, remarks = list[int](), list[int](), list[int]()
    for j, (kind, column) in enumerate(zip(kinds, columns, strict=True)):
        filled = [text for text in column if text]
        has_bases = any(not is_number(text) and names_basis(text) for text in filled)
        if j < index_levels and kind is Kind.BLANK:
            names[j], kind = "index", Kind.INDEX
        if not filled and kind is Kind.BASES:
            notes.doubt("rows", f"the column {quoted(names[j])} is empty, so the rows are taken as B1, B2, …")
        if not filled and kind not in VALUES and (any(names) or not values):
            continue
        if has_bases and is_number(names[j]):
            raise ValueError(
                f"the header has the outcome {quoted(names[j])} above the bases: rows are too short"
            )
        if kind is Kind.INDEX and column == [str(i) for i in range(len(column))]:
            notes.set_aside("row numbers", names[j])
        elif kind is Kind.REMARK and j >= index_levels:
            remarks.append(j)
        elif j < index_levels or has_bases or kind in HEADINGS:
            labelling.append(j)
        else:
            amid_counts = values[-1:] == [j - 1] and j + 1 < len(names) and all(map(is_number, filled))
            is_label = kind not in (*VALUES, Kind.TOTAL) and not amid_counts and _are_labels(filled)
            (labelling if is_label else values).append(j)
    while values and not names[values[-1]] and not any(columns[values[-1]]):
        values.pop()
    for j in remarks:
        notes.set_aside("remarks or metadata", names[j])
    if len(labelling) > MOST_LABELS:
        raise ValueError(f"the table has {len(labelling)} columns of labels or text: keep the counts only")
    if not values and len(remarks) < 2:
        shown = listed(name or column[0] for name, column in zip(names, columns, strict=True))
        raise ValueError(f"no counts were found in the columns {shown}: add up runs, times or single shots")
    return labelling, values or remarks


def _are_labels(texts: list[str]) -> bool:
    """Whether a column that no header explains holds bit strings, eigenvalues, or words and no counts."""
    if are_bit_strings(texts) or ("-1" in texts and set(texts) <= {"1", "+1", "-1"}):
        return True
    words = [text for text in texts if not is_number(text)]
    if any(meaning(word).kind is Kind.TOTAL for word in words):
        return True
    return words == texts and any(meaning(word).outcome or not SPOILT.fullmatch(word[:99]) for word in words)


def _are_outcomes(column: list[str], labelling: list[int], columns: Columns, rows: list[Row]) -> bool:
    """With no header, a column numbers the outcomes if bases have several rows, which it counts from 0."""
    bases = [(row.basis, *(columns[j][i] for j in labelling)) for i, row in enumerate(rows)]
    small = all(re.fullmatch("[0-9]{1,3}", text) and int(text) < len(rows) + 10 for text in column)
    distinct = len(set(zip(bases, column, strict=True))) == len(rows)
    return any(bases[0]) and len(set(bases)) < len(rows) and "0" in column and small and distinct


def _row_labels(
    rows: list[Row], labelling: list[int], names: list[str], columns: Columns
) -> Iterator[list[Label]]:
    """Yield each row's labels. A gap to the left of a label is a merged cell, and repeats the one above."""
    texts: dict[int, str] = {}
    for i in range(len(rows)):
        last = max((j for j in labelling if columns[j][i]), default=-1)
        texts = {j: columns[j][i] or texts.get(j, "") for j in labelling if j <= last}
        yield [Label(text, names[j]) for j, text in texts.items() if text]


def _check_length(row: Row, needed: list[int], names: list[str]) -> None:
    found = [j for j in needed if j < len(row.cells)]
    named = [j for j in needed if names[j]]
    start = f"{row.place}, which begins with {quoted(row.cells[0] if row.cells else '')},"
    if named and any(row.cells[j] for j in found if not names[j]):
        raise ValueError(f"{start} is too long for the header: name every column, also a sum or total")
    if len(found) < len(named or needed):
        hint = ", but a space may have merged two" * any(re.search(r"\d \d", cell) for cell in row.cells)
        expected = len(named or needed)
        raise ValueError(f"{start} is too short: expected {expected} counts, found {len(found)}{hint}")
