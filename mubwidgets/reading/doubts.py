"""Checks of the numbers: totals must agree, and what looks like no count is pointed out."""

import re
from collections import defaultdict

from ..tables import ROUNDING
from .cells import TITLE, Notes, quoted
from .groups import Groups
from .labels import Count
from .numerals import Uncomputed, is_number, number
from .outcomes import are_bit_strings
from .words import Kind, meaning


def check_totals(totals: list[Count], groups: Groups, notes: Notes) -> None:
    """A total is that of its basis (or of each), of its outcome over all bases, or of the whole table."""
    by_basis = {key: sum(count.value for count in group) for key, group in groups.items()}
    by_outcome: dict[object, float] = defaultdict(float)
    for group in groups.values():
        for count in group:
            by_outcome[count.outcome or count.cell.position] += count.value
    grand, extremes = sum(by_basis.values()), [min(by_basis.values()), max(by_basis.values())]
    are_whole = not any(value % 1 for value in by_outcome.values())
    are_alike = len({total.cell.text for total in totals}) == 1

    def agrees(value: float, added: float) -> bool:
        return abs(value - added) <= 1e-12 * added + (0 if are_whole else min(ROUNDING * added, 1.5))

    for total in totals:
        place, text, labels, line, position, _ = total.cell
        name = next(
            word for kind in (Kind.TOTAL, Kind.COUNTS) for word, _ in labels if meaning(word).kind is kind
        )
        if not is_number(text) or isinstance(text, Uncomputed):
            notes.set_aside("a total with no number", name)
            continue
        own, column = by_basis.get(total.basis or total.line), by_outcome.get(total.outcome or position)
        readings = [extremes if own is None else [own]]
        if own is None or are_alike:
            readings += [[grand], [grand if column is None else column]]
        values = [value for mark in ".," if (value := number(text, mark)) is not None]
        if any(all(agrees(value, added) for added in sums) for value in values for sums in readings):
            notes.set_aside("a total, which agrees with the counts", name)
            continue
        found = own or column or max(extremes, key=lambda extreme: abs(extreme - values[0]))
        cause = f"{place}: the total {quoted(name)} is {text[:30]}, but the sum of the counts is {found:.10g}"
        if line != TITLE:
            cure = "multiply probabilities by the shots" if abs(found - 1) < 0.1 else "correct the counts"
            raise ValueError(f"{cause}: {cure}, or leave out the total")
        notes.doubt("total", cause)


def check_spelling(groups: Groups, named: bool, width_is_known: bool, notes: Notes) -> None:
    """Look for percentages among counts, and for counts that a separator may have merged or split."""
    cells = [count.cell for group in groups.values() for count in group]
    filled = [count.cell for group in groups.values() for count in group if count.value]
    for place, text, *_ in filled:
        if text.endswith("%") != filled[0].text.endswith("%"):
            raise ValueError(f"{place}: the table mixes percentages with plain numbers")
    if not named and are_bit_strings([cell.text for cell in cells]):
        cure = "count the single shots first, as collections.Counter does"
        raise ValueError(
            f"{cells[0].place} holds outcomes such as {quoted(cells[0].text)}, not counts: {cure}"
        )
    padded = len({len(cell.text) for cell in cells}) == 1
    for place, text, *_ in [] if width_is_known else cells:
        if re.search(r"\d \d", text):
            notes.doubt("space", f"{place}: {quoted(text)} is taken as one count, but its space may part two")
        elif re.fullmatch(r"0\d\d", text) and not padded:
            cause = "may be the end of another, whose thousands a comma or a space has split off"
            notes.doubt("space", f"{place}: {quoted(text)} is taken as a count, but {cause}")
