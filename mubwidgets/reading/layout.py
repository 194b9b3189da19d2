"""Find the table in the rows of a file: its titles, comments, header and body."""

from itertools import pairwise, zip_longest

from . import comments
from .cells import MOST_COLUMNS, Cell, Notes, Row, check_words, quoted
from .grid import grid_cells
from .headers import aligned, could_be_counts, has_heading, has_labelled_counts, holds_counts, is_header
from .numerals import is_number
from .outcomes import are_bit_strings
from .words import Kind, meaning, names_basis

MOST_REMARKS = 200  # so many titles and comments are searched for names


def table_cells(rows: list[Row], notes: Notes) -> list[Cell]:
    """Return the labelled cells of the table in some rows of text."""
    rows = _trimmed(rows)
    check_words(cell for row in rows for cell in row.cells if not is_number(cell))
    has_bases = any(map(_has_basis, rows))
    if not has_bases:
        rows = comments.with_sections(rows)
    lines = _with_one_header([row for row in rows if not comments.is_comment(row)])
    start = _start(lines)
    places = [row.place for row in rows]
    above = rows[: places.index(lines[start].place)][-MOST_REMARKS:]
    if could_be_counts(lines[start].cells) and comments.header_in(above, lines[start:], notes)[0]:
        header, body = None, lines[start:]
    else:
        header, body = _header_and_body(lines[start], lines[start + 1 :])
    table = {row.place for row in [*body, header] if row}
    remarks = [row for row in rows if row.place not in table][-MOST_REMARKS:]

    margin = min(_indent(row) for row in [*body, header] if row)
    body = [row._replace(cells=row.cells[margin:]) for row in body]
    names = header.cells[margin:] if header else []
    if not header:
        header, names = comments.header_in(above, body, notes)
    if not header and start and _fits(lines[start - 1].cells[margin:], body[0].cells):
        header, names = lines[start - 1], lines[start - 1].cells[margin:]
    remarks = [row for row in remarks if row is not header]

    has_bases = has_bases or bool(body[0].basis) or any(map(names_basis, [*names, *body[0].cells]))
    if not has_bases and (listing := comments.bases_in(above, body)):
        remark, bases = listing
        body = [row._replace(basis=basis) for row, basis in zip(body, bases, strict=True)]
        remarks = [row for row in remarks if row is not remark]
    amid = rows[places.index(body[0].place) : places.index(body[-1].place)]
    comments.doubt_other_headers(list(filter(comments.is_comment, amid))[:MOST_REMARKS], names, notes)
    comments.pass_over(remarks, notes)
    comments.doubt_last([row for row in above if row in remarks], body[0].cells, notes)
    return [*grid_cells(aligned(names, body), body, notes), *comments.shots_in(remarks)]


def _trimmed(rows: list[Row]) -> list[Row]:
    """Drop empty rows, and empty cells at the end."""
    kept = []
    for row in rows:
        length = max((j + 1 for j, cell in enumerate(row.cells) if cell), default=0)
        if length > MOST_COLUMNS:
            raise ValueError(f"{row.place} has {length} cells, but d is limited to 128")
        if length:
            kept.append(row._replace(cells=row.cells[:length]))
    return kept


def _with_one_header(lines: list[Row]) -> list[Row]:
    """Join a header of two rows, in which a merged cell above spans several names below."""
    for i, (upper, lower) in enumerate(pairwise(lines[:MOST_REMARKS])):
        names = [cell for cell in upper.cells if cell]
        spans = len(upper.cells) < len(lower.cells) and len(names) > 1 and not lower.cells[0]
        are_known = not any(is_number(name) or meaning(name).kind is Kind.UNKNOWN for name in names)
        if spans and are_known and all(meaning(cell).kind in (Kind.NAME, Kind.BLANK) for cell in lower.cells):
            cells, span = [], ""
            for above, below in zip_longest(upper.cells, lower.cells):
                span = above or span
                cells.append(f"{span} {below}".strip())
            return [*lines[:i], Row(upper.place, cells), *lines[i + 2 :]]
    return lines


def _indent(row: Row) -> int:
    return next(j for j, cell in enumerate(row.cells) if cell)


def _has_basis(row: Row) -> bool:
    """Whether a row names a basis for itself or for a column, and not for the rows below it."""
    words = [cell for cell in row.cells if not is_number(cell)]
    named = any(meaning(word).basis or word.lower() in ("basis", "mub") for word in words)
    return named and not comments.is_comment(row) and not comments.section(row)


def _start(lines: list[Row]) -> int:
    """The table starts at a header with a word like "basis", or else at the first row that could belong."""
    filled = [[cell for cell in row.cells if cell] for row in lines]
    for i, (cells, below) in enumerate(pairwise(filled[:MOST_REMARKS])):
        if names_basis(cells[0]) and has_labelled_counts(cells):
            break
        is_above_counts = any(map(is_number, below)) and not is_header(below)
        if has_heading(cells) and is_header(cells) and is_above_counts and not _is_title(cells, below):
            return i
    last = next((cells for cells in reversed(filled) if any(map(is_number, cells))), [])
    for i, (cells, below) in enumerate(zip(filled, [*filled[1:], []], strict=False)):
        if not _is_title(cells, below) and (is_header(cells) or _could_be_a_row(cells, last)):
            return i
    cause = f"{lines[-1].place} begins with {quoted(filled[-1][0])}" if lines else "the table is empty"
    raise ValueError(f"no counts were found ({cause}): write one row a basis, such as B1,90,10")


def _is_title(cells: list[str], below: list[str]) -> bool:
    """Whether words that could be names stand above a header, or are too few to be one: "State A"."""
    if any(map(is_number, cells)):
        return False
    has_names = all(meaning(cell).kind is Kind.NAME for cell in cells) and " " not in cells[0]
    too_few = len(cells) < min(3, len(below)) and not has_names and cells[0].lower() != "basis"
    return too_few or (is_header(below) and not could_be_counts(below))


def _could_be_a_row(cells: list[str], last: list[str]) -> bool:
    """Whether some cells could be a row of the table, even a spoilt one, which must not pass as a title."""
    numbers = list(map(is_number, cells))
    is_labelled = numbers[0] or names_basis(cells[0])
    if len(cells) == len(last) > 1 and (
        is_labelled or all(numbers[1:]) or numbers == list(map(is_number, last))
    ):
        return True
    return holds_counts(cells) or (is_labelled and numbers[1:].count(False) < 2)


def _header_and_body(first: Row, below: list[Row]) -> tuple[Row | None, list[Row]]:
    """Part the first row from the others if it is a header, and drop lines of prose at the end."""
    while below and not any(is_number(cell) or meaning(cell).kind is Kind.NAME for cell in below[-1].cells):
        below.pop()
    cells = [cell for cell in first.cells if cell]
    is_outcome_and_count = len(cells) == 2 and are_bit_strings([cells[0], *(row.cells[0] for row in below)])
    if not is_header(first.cells) or (is_outcome_and_count if below else could_be_counts(cells)):
        return None, [first, *below]
    if not could_be_counts(cells):
        below = [row for row in below if row.cells != first.cells]  # each section may repeat the header
    elif _indent(first) <= min(map(_indent, below)):  # not even an empty corner
        labelled = any(len(row.cells) > len(first.cells) or names_basis(row.cells[0]) for row in below)
        if cells == ["1", "0"] or not (labelled or below[0].basis):
            raise ValueError(
                f"{first.place} could be a header or a row of counts: start every row of counts with its "
                'label (B1, B2, …), and a header with "basis"'
            )
    if not below:
        raise ValueError(f"{first.place} is a header, but no counts follow it")
    return first, below


def _fits(title: list[str], row: list[str]) -> bool:
    """Whether the title above a table has as many cells as a header would. Then it must be understood."""
    widths = [len(row)] if any(map(is_number, title)) else [len(row), sum(map(is_number, row))]
    return len(title) > 1 and len(title) in widths
