"""What comments and titles say about a table: the names of its columns or its rows, and its shots."""

import re
from collections.abc import Iterator

from .cells import TITLE, Cell, Label, Notes, Row, quoted, tidy
from .headers import could_be_counts, counts_up, has_heading, has_labelled_counts, is_header
from .numerals import is_number
from .words import Kind, meaning, names_basis, with_joined_names

COMMENT = re.compile(r"#(?![A-Z/0]+[!?]|N/?[AV]\b)|%|//")  # but not a spreadsheet's #DIV/0! or #N/A
LEAD = re.compile(r"(?i)[^:=]*[:=]|(?:the )?(?:columns|cols|rows|order|fields|bases)\b(?: are\b| is\b)?")
NUMBERED = re.compile(r"(?i)\bcol(?:umn)?\.? ?(\d{1,3}) ?[:=-] ?([^,;\n]+)")
ABOUT_A_BASIS = r"(?:\W+(?:measure\w+|basis|setting|pauli|counts|in|the))*\W+"
SECTION = re.compile(rf"(?i){ABOUT_A_BASIS}(B ?\d{{1,3}}|[XYZ]{{1,7}}){ABOUT_A_BASIS}")
ABOUT_COLUMNS = re.compile(r"(?i)\b(?:columns?|order\w*|outcome|reversed?)\b")
ABOUT_RUNS = re.compile(
    r"(?is)\b(?:runs|trials|repeat|repetition|(?:each|per) (?:run|trial)|(run|trial)\b.*\b\1)"
)
OUTCOMES_IN_ORDER = "is not understood, and the counts of a basis are taken as the outcomes 0, 1, …"
BASES_IN_ORDER = "is not understood, and the rows are taken as the bases B1, B2, …"
PROSE = re.compile(r"(?i)\b(?:\d|(?:on|at|of|by|in|for|from|with|the|my|data|counts|results|tomography)\b)")
SHOTS = re.compile(r"(?i)\b(shots|total)(?: per basis)?[\s:=,;]+(\d+)(?![.,]?\w)")


def is_comment(row: Row) -> bool:
    """Whether a row that is not empty starts with a comment's mark."""
    return bool(COMMENT.match(next(filter(None, row.cells))))


def section(row: Row) -> str:
    """Return the basis that a line such as "# basis: ZZ" names for the rows below it, or ""."""
    found = SECTION.fullmatch(f" {_text(row)[:80]} ")
    return found[1] if found else ""


def with_sections(rows: list[Row]) -> list[Row]:
    """Give each row the basis that a line of its own names above it."""
    basis, kept = "", []
    for row in rows:
        if named := section(row):
            basis = named
        else:
            kept.append(row._replace(basis=basis or row.basis))
    return kept


def header_in(remarks: list[Row], rows: list[Row], notes: Notes) -> tuple[Row | None, list[str]]:
    """Return the last remark that names the columns, and the names."""
    first = rows[0].cells
    width, numbers = len(first), sum(map(is_number, first))
    numbered = dict(NUMBERED.findall("\n".join(map(_text, remarks))))
    if len(numbered) == width > 1:
        return remarks[-1], [tidy(numbered[n]) for n in sorted(numbered, key=int)]
    for remark, lead, names in _lists(remarks[::-1]):
        has_total = "col" in lead and any(meaning(name).kind is Kind.TOTAL for name in names)
        if len(names) not in (width, numbers, width - 1) or not (is_header(names) or has_total):
            continue
        if has_heading(names) and len(names) != width and not counts_up([row.cells[0] for row in rows]):
            continue
        if _are_bases(names) and _are_rows(lead, names, rows):
            continue
        if any(meaning(name).basis for name in names) and any(map(names_basis, first)):
            continue
        if _are_bases(names) and len(names) == len(rows) and "col" not in lead:
            notes.doubt("comment", f"{remark.place}: these bases are taken to name the columns, not the rows")
        digits = names if is_number(names[0]) else names[1:]
        says_so = re.search("col|outcome|order|bas|setting|field|count", lead + names[0].lower())
        is_bare = digits == names and not lead and numbers < width  # so it is no row that is commented out
        if could_be_counts(digits) and digits != sorted(digits, key=float) and not (says_so or is_bare):
            cause = "could be a comment, or a header that reorders the outcomes"
            raise ValueError(f'{remark.place} {cause}: remove it, or start it with "basis"')
        return remark, names
    return None, []


def doubt_other_headers(remarks: list[Row], header: list[str], notes: Notes) -> None:
    """Point out a comment amid the rows that names the columns afresh."""
    known = [word for word in map(meaning, header) if word.kind is Kind.NAME]
    for remark, _, names in _lists(remarks):
        named = [meaning(name) for name in names]
        are_outcomes = all(word.kind is Kind.NAME and not word.basis for word in named)
        if are_outcomes and named != known and is_header(names):
            cause = "may name the columns afresh, but all rows are read alike: use one header"
            notes.doubt("afresh", f"{remark.place}: {quoted(_text(remark))} {cause}")


def bases_in(remarks: list[Row], rows: list[Row]) -> tuple[Row, list[str]] | None:
    """Return a remark such as "# rows: Z, X", and the basis of each row."""
    for remark, lead, names in _lists(remarks):
        if _are_rows(lead, names, rows) and _are_bases(names):
            return remark, names
    return None


def shots_in(remarks: list[Row]) -> Iterator[Cell]:
    """Yield the totals that remarks mention, as in "shots: 1000"."""
    for remark in remarks:
        if found := SHOTS.search(_text(remark)):
            yield Cell(remark.place, found[2], (Label(found[1]),), TITLE)


def pass_over(remarks: list[Row], notes: Notes) -> None:
    """Set remarks aside, with a doubt where they may name something."""
    for remark in remarks:
        notes.set_aside("titles and comments", _text(remark).replace("\t", ", "))
        doubt_remark(remark.place, _text(remark), notes)
    if len(remarks) > 1 and ABOUT_RUNS.search("\n".join(map(_text, remarks))):
        notes.doubt("rows", f"a comment about runs or trials {BASES_IN_ORDER}")


def doubt_last(above: list[Row], first: list[str], notes: Notes) -> None:
    """The last remark above a table may be a header if it has as many words as the `first` row has cells."""
    widths = (len(first), sum(map(is_number, first)))
    for remark, lead, names in _lists(above[-1:]):
        if len(names) in widths and len(names) > 1 and not lead and not PROSE.search(_text(remark)):
            notes.doubt("columns", f"{remark.place}: {quoted(_text(remark))} {OUTCOMES_IN_ORDER}")


def doubt_remark(place: str, text: str, notes: Notes) -> None:
    """Point out a remark that may name the outcomes or the bases. Their own labels will settle the doubt."""
    words = re.split(r"[\s,;:=()]+", text[:2000])[:100]
    names = {word for word in words if meaning(word).kind is Kind.NAME and not is_number(word)} - {"a", "d"}
    outcomes = [name for name in names if meaning(name).outcome or meaning(name).light]
    if (
        len(outcomes) + bool({"first", "last"} & set(words)) > 1 or ABOUT_COLUMNS.search(text)
    ) and not has_labelled_counts(words):
        notes.doubt("columns", f"{place}: {quoted(text)} {OUTCOMES_IN_ORDER}")
    if any(map(names_basis, names)) or ABOUT_RUNS.search(text[:2000]):
        notes.doubt("rows", f"{place}: {quoted(text)} {BASES_IN_ORDER}")


def _text(row: Row) -> str:
    return "\t".join(filter(None, row.cells))[:2000].strip("#%/ \t")


def _are_bases(names: list[str]) -> bool:
    return all(meaning(name).basis and not meaning(name).outcome for name in names)


def _are_rows(lead: str, names: list[str], rows: list[Row]) -> bool:
    is_square = len(names) == len(rows[0].cells)
    return (
        len(names) == len(rows) and "col" not in lead and (not is_square or "row" in lead or "bases" in lead)
    )


def _lists(remarks: list[Row]) -> Iterator[tuple[Row, str, list[str]]]:
    """Yield the ways to read each remark as a list of names, with the words that lead up to the list."""
    for remark in remarks:
        text = _text(remark)
        for part in dict.fromkeys(
            map(str.strip, [text, re.sub(r" \([^()]*\)$", "", text), *text.split(";")[:4]])
        ):
            lead = found[0] if (found := LEAD.match(part)) else ""
            rest = with_joined_names(part.removeprefix(lead).strip(" \t.[]"))
            for separator in (r"[,;\t]| \| ", r"\s{2,}|\t", r"[\s,;]+"):
                names = [name for name in map(tidy, re.split(separator, rest)) if name]
                yield remark, lead.lower(), names
                is_corner = names and (
                    names[0] == "a" or meaning(names[0]).kind not in (Kind.NAME, Kind.TOTAL)
                )
                if is_corner and not lead:
                    yield remark, names[0].lower(), names[1:]
