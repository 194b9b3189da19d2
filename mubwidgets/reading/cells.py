"""The forms that counts pass through: rows of text, then labelled cells, with notes on the way."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import NamedTuple

from ..tables import Saved

MOST_ROWS = 100_000  # one line an outcome, the full Pauli table of six qubits has 46,656
MOST_CELLS = 400_000  # that of seven qubits has 279,936 counts
MOST_COLUMNS = 1300  # four photons have 1296 sets of polarisations
MOST_LABELS = 20
MOST_WORDS = 20_000  # different ones, each of which takes time to understand
CAUSES = ("sum", "index", "space", "registers", "shots", "header")  # the doubts that may explain a refusal
TITLE = "title"  # the line of a total that is only mentioned above the table


class Row(NamedTuple):
    """A line of text or a row of a sheet. `place` names it in messages; a comment may give it a `basis`."""

    place: str
    cells: list[str]
    basis: str = ""


class Label(NamedTuple):
    """A name. One that stands in a column has that column's `heading`; a key or a column's name has None."""

    text: str
    heading: str | None = None


class Cell(NamedTuple):
    """A number as it was written, with all that names it.

    Where no label names a basis, the cells of one `line` are one. Where none names an outcome, the
    `position` does. A cell `in_grid` stands in a table, whose columns have an order, and not under a key.
    """

    place: str
    text: str
    labels: tuple[Label, ...]
    line: str
    position: int | None = None
    in_grid: bool = False


class Notes:
    """What was set aside and what is in doubt, gathered while one table is read.

    A `lenient` reading, as of a Python object, voices a doubt in some places where a file is refused.
    """

    def __init__(self, lenient: bool) -> None:
        self.lenient = lenient
        self.doubts: dict[str, str] = {}
        self.not_shots = ""
        self.saved: Saved | None = None
        self._aside: dict[str, dict[str, None]] = {}

    def set_aside(self, reason: str, name: str) -> None:
        """Record a name that is passed over."""
        self._aside.setdefault(reason, {})[name] = None

    def doubt(self, kind: str, sentence: str) -> None:
        """Record the first doubt of its kind."""
        self.doubts.setdefault(kind, sentence)

    def settle(self, kind: str) -> None:
        """Forget a doubt that the rest of the table has answered."""
        self.doubts.pop(kind, None)

    @contextmanager
    def explaining(self) -> Iterator[None]:
        """Add to a refusal the doubts that may have caused it."""
        try:
            yield
        except ValueError as error:
            causes = [doubt for kind, doubt in self.doubts.items() if kind in CAUSES]
            raise ValueError("; ".join([str(error), *causes])) from None

    def object_to(self, cause: str, guess: str, cure: str) -> None:
        """Refuse a file; for an object, say what is guessed."""
        if not self.lenient:
            raise ValueError(f"{cause}: {cure}")
        self.doubt(guess, f"{cause}, so {guess}: {cure}")

    def passed_over(self) -> tuple[str, ...]:
        """Return one phrase for each reason to set something aside."""
        return tuple(f"{listed(names)} ({reason})" for reason, names in self._aside.items())


@contextmanager
def at(place: str) -> Iterator[None]:
    """Put the place before the message of a refusal."""
    try:
        yield
    except ValueError as error:
        raise ValueError(f"{place}: {error}") from None


def check_size(rows: int, cells: int) -> None:
    """Refuse what is far larger than any table of counts."""
    if rows > MOST_ROWS or cells > MOST_CELLS:
        raise ValueError(
            f"the table is too large, with over {MOST_ROWS} rows or {MOST_CELLS} cells: "
            "give the counts of the outcomes, not the single shots"
        )


def check_words(words: Iterable[str]) -> None:
    """Refuse what is prose or a log rather than a table of counts."""
    if len(set(words)) > MOST_WORDS:
        raise ValueError(
            f"the table is too large, with over {MOST_WORDS} different words: keep the counts only"
        )


def tidy(cell: str) -> str:
    """Drop stray spaces, and the marks that keep a cell as text in a spreadsheet: '01 and ="01"."""
    return " ".join(cell.split()).removeprefix('="').strip("'\"“”‘’ ")


def quoted(cell: str) -> str:
    """Show a cell in a message."""
    return repr(cell if len(cell) <= 60 else cell[:60] + "…")


def listed(cells: Iterable[str]) -> str:
    """Show the first few of some cells in a message."""
    distinct = list(dict.fromkeys(cells))
    return ", ".join(map(quoted, distinct[:8])) + (", …" if len(distinct) > 8 else "")
