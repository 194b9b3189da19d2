"""Find the title, the header and the labels in rows of cells."""

import re

from .._checks import MAX_DIMENSION
from .cells import Row, holds_counts, is_name, is_number, quoted
from .outcomes import column_order, expected_outcomes
from .records import Record

COMMENT = re.compile(r"#(?![A-Z/0]+[!?]$|N/?[AV]$)")  # but not a spreadsheet's #DIV/0! or #N/A


def table_records(rows: list[Row]) -> list[Record]:
    """Return one record a basis, with the outcomes in order."""
    rows = _without_comments(rows)
    _check_not_transposed(rows)
    titles, rows = _split_titles(rows)
    rows = _without_margin(rows)
    for place, cells in rows:
        if len(cells) > MAX_DIMENSION + 1:
            raise ValueError(f"{place} has {len(cells)} cells, but d is limited to {MAX_DIMENSION}")
    header = _header(rows)
    if header is None:
        firsts = [cells[0] for _, cells in rows]
        labelled = any(map(is_name, firsts)) or not any(map(is_number, firsts))
        d = max(len(cells) for _, cells in rows) - labelled
        if titles:
            _check_last_title(titles[-1], d, labelled)
        order = list(range(d))
    else:
        order, rows = header, rows[1:]
        labelled = _has_labels(rows, len(order))
    return [_record(row, order, labelled, bare_numbers=header is not None) for row in rows]


def _without_comments(rows: list[Row]) -> list[Row]:
    """Drop empty rows and cells at the end, and comments, but not the header that `savetxt` puts in one."""
    kept: list[Row] = []
    header: list[Row] = []
    position, doubtful = 0, False
    for place, cells in rows:
        filled = [i for i, cell in enumerate(cells) if cell]
        if not filled:
            continue
        cells = cells[: filled[-1] + 1]
        if not COMMENT.match(cells[filled[0]]):
            kept.append(Row(place, cells))
        elif not any(holds_counts(row.cells) for row in kept[-1:]):
            words = [word for cell in cells if (word := cell.lstrip("# "))]
            outcomes = words if column_order(words) else words[1:]
            if (order := column_order(outcomes)) and not is_name(words[0]):
                header = [Row(place, ["#", *outcomes])]
                doubtful = order != sorted(order) and words[0].lower() != "basis" and _plain_numbers(outcomes)
                position = len(kept)
    if header and kept[position:] and not _order_after_corner(kept[position].cells):
        if doubtful:
            raise ValueError(
                f"{header[0].place} could be a comment, or a header that reorders the outcomes: "
                'remove it, or start it with "basis"'
            )
        kept.insert(position, header[0])
    return kept


def _plain_numbers(cells: list[str]) -> bool:
    """Whether the names of outcomes could as well be counts."""
    return all(cell.isdecimal() and cell == str(int(cell)) for cell in cells)


def _check_not_transposed(rows: list[Row]) -> None:
    """Refuse a table in which bases head the columns, and no row begins with one."""
    for i, (place, cells) in enumerate(rows):
        names = [cell for cell in cells if cell]
        if holds_counts(cells):
            return
        if (
            len(names) > 1
            and all(map(is_name, names))
            and not any(is_name(r.cells[0]) for r in rows[i + 1 :])
        ):
            raise _bad_header(place, names)


def _is_corner(cell: str) -> bool:
    """Whether a cell can head the labels. A letter or two is more likely a wrong label."""
    word = len(cell) > 2 or not cell.isascii()
    return cell.lower() in ("", "#", "id", "no", "nr") or (word and not is_name(cell) and not is_number(cell))


def _order_after_corner(cells: list[str]) -> list[int] | None:
    """Read a header that begins with a corner. There, 1.0 cannot be a count."""
    outcomes = [re.sub(r"[.,]0+$", "", cell) for cell in cells[1:]]
    return column_order(outcomes) if _is_corner(cells[0]) else None


def _split_titles(rows: list[Row]) -> tuple[list[Row], list[Row]]:
    """The table starts at the first row that could be part of it, so that no spoilt row is skipped."""
    filled = [[cell for cell in cells if cell] for _, cells in rows]
    for i, cells in enumerate(filled):
        if is_name(cells[0]) and holds_counts(cells):
            break
        if cells[0].lower() == "basis" and _order_after_corner(cells):  # all above is title, even numbers
            return rows[:i], rows[i:]
    for i, cells in enumerate(filled):
        words = sum(not is_number(cell) for cell in cells[1:20])
        labelled = is_name(cells[0]) or is_number(cells[0])
        if (
            holds_counts(cells)
            or (labelled and (words < 2 or len(cells) == len(filled[-1])))
            or (words == 0 and len(cells) == len(filled[-1]) and is_number(filled[-1][0]))
            or column_order(cells)
            or column_order(cells[1:])
        ):
            return [Row(row.place, cells) for row, cells in zip(rows[:i], filled, strict=False)], rows[i:]
    cause = f"{rows[-1].place} begins with {quoted(filled[-1][0])}" if rows else "the table is empty"
    raise ValueError(f"no counts were found ({cause}): write one row a basis, such as B1,90,10")


def _without_margin(rows: list[Row]) -> list[Row]:
    """Drop empty columns on the left, and the row numbers that pandas puts before the labels."""
    margin = min(next(i for i, cell in enumerate(cells) if cell) for _, cells in rows)
    rows = [Row(place, cells[margin:]) for place, cells in rows]
    indexed = all(len(cells) > 3 and cells[0].isdecimal() and is_name(cells[1]) for _, cells in rows[1:])
    if indexed and len(rows) > 1 and not rows[0].cells[0]:
        return [Row(place, cells[1:]) for place, cells in rows]
    return rows


def _header(rows: list[Row]) -> list[int] | None:
    """Return the column of each outcome if the first row is a header, and None if it holds counts."""
    (place, cells), below = rows[0], rows[1:]
    if order := _order_after_corner(cells):
        if not below:
            raise ValueError(f"{place} is a header, but no counts follow it")
        if cells[0] != "#":  # the corner promises a label in every row
            for row in below:
                _check_length(row, len(row.cells) - 1, len(cells) - 1)
        return order
    order = column_order(cells)
    if order and below:
        if _plain_numbers(cells) and (cells == ["1", "0"] or not _has_labels(below, len(cells))):
            raise ValueError(
                f"{place} could be a header or a row of counts: start every row of counts with its label "
                '(B1, B2, …), and a header with "basis"'
            )
        return order
    padded = any(cell.startswith("0") for cell in cells)
    if padded and all(re.fullmatch("[01]{2,}", cell) for cell in cells):
        raise _bad_header(place, cells)
    names_below = all(is_name(row.cells[0]) for row in below)
    if len(cells) > 2 and _is_corner(cells[0]) and (names_below or cells[0].lower() == "basis"):
        raise _bad_header(place, cells[1:])
    return None


def _has_labels(rows: list[Row], d: int) -> bool:
    return any(len(cells) > d or is_name(cells[0]) for _, cells in rows)


def _check_last_title(title: Row, d: int, labelled: bool) -> None:
    """Refuse to skip what may be a header: its columns could be in any order."""
    place, cells = title
    words_only = not any(map(is_number, cells))
    if len(cells) == d + labelled or (len(cells) in (d, d + 1) and words_only):
        raise _bad_header(place, cells[-d:])
    if cells[0].lower() == "basis" and not labelled:
        raise _bad_header(place, cells[1:])


def _bad_header(place: str, outcomes: list[str]) -> ValueError:
    if len(outcomes) > 1 and all(map(is_name, outcomes[1:])):
        return ValueError(f"{place} names bases in its columns: transpose the table, to one row a basis")
    shown = ", ".join(map(quoted, outcomes[:8])) + (", …" if len(outcomes) > 8 else "")
    d = max(len(outcomes), 2)
    return ValueError(
        f"{place}: a header must name each outcome once, as {expected_outcomes(d)}, with bit strings of the "
        f"right length, but this has {shown or 'none'}. If it is a title, start it with #"
    )


def _check_length(row: Row, found: int, d: int) -> None:
    if found != d:
        cause = "short" if found < d else "long"
        raise ValueError(
            f"{row.place}, which begins with {quoted(row.cells[0])}, is too {cause}: "
            f"expected {d} counts, found {found}"
        )


def _record(row: Row, order: list[int], labelled: bool, bare_numbers: bool) -> Record:
    label, counts = (row.cells[0], row.cells[1:]) if labelled else (None, row.cells)
    if label is not None and not bare_numbers and is_number(label):
        raise ValueError(
            f"{row.place} begins with {quoted(label)}, but other rows have labels: write B1, B2, … in all"
        )
    _check_length(row, len(counts), max(len(order), 2))
    return Record(row.place, label, [counts[column] for column in order])
