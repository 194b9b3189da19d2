"""Sort understood cells: the totals, the numbers that are no counts, and the counts of each basis."""

import re
from collections import Counter

from ..names import pauli_dimension
from .cells import Label, Notes, listed, quoted
from .labels import Count, is_run, shown
from .words import Kind, meaning

Groups = dict[str, list[Count]]
HOW_TO_NAME = "a header must name each outcome once, by a number, a bit string, ±1 or a polarisation"


def sorted_out(cells: list[Count], notes: Notes) -> tuple[list[Count], list[Count]]:
    """Part the counts from the totals, and set aside the numbers that are neither."""
    if all(count.kind is Kind.TOTAL and count.outcome for count in cells):
        return _some(cells, notes), []  # "shots" heads the counts themselves
    totals = [count for count in cells if count.kind is Kind.TOTAL]
    entries = [count for count in cells if count.kind is not Kind.TOTAL]
    bases = {count.basis for count in entries if count.basis}
    outcomes = {count.outcome for count in entries if count.outcome}
    all_named = any(pauli_dimension(basis) == len(outcomes) for basis in bases)
    named_lines = {count.cell.line for count in entries if count.outcome}
    named_bases = {count.basis for count in entries if count.outcome} - {""}
    lengths = Counter(count.line for count in entries)
    row_lengths = {lengths[count.line] for count in entries if count.basis}
    counts = []
    for count in entries:
        if count.outcome:
            counts.append(count)
            continue
        place, _, labels, line, position, in_grid = count.cell
        is_row = position is not None and lengths[count.line] in row_lengths
        lacks_basis = bool(bases) and not count.basis
        name = (count.others or labels or [Label("")])[-1]
        heads_a_row = any(
            meaning(text).kind is Kind.COUNTS and heading is not None for text, heading in labels
        )
        beside_named = line in named_lines or (count.basis in named_bases and heads_a_row)
        if count.kind is Kind.COUNTS and beside_named:  # N beside n0 and n1
            totals.append(count)
        elif is_row or not (outcomes or lacks_basis) or not name.text:
            counts.append(count)
        elif is_run(name) or (lacks_basis and not in_grid and line not in named_lines):
            notes.set_aside("remarks or metadata", name.text)
        elif (lacks_basis or (all_named and count.basis in named_bases)) and name in count.others:
            notes.set_aside("no outcome", name.text)
            notes.doubt("stray", f"{place}: {quoted(name.text)} is no known outcome, and is set aside")
        else:
            counts.append(count)
    return _some(counts, notes), totals


def _some(counts: list[Count], notes: Notes) -> list[Count]:
    if not counts:
        passed = "".join(f"; set aside: {phrase}" for phrase in notes.passed_over())
        raise ValueError(f"no counts were found: use a form such as B1,90,10, one row a basis{passed}")
    return counts


def grouped(counts: list[Count], measured: bool, notes: Notes) -> Groups:
    """Gather the counts of each basis, each outcome once. `measured` says that the caller names the bases."""
    named = any(count.outcome for count in counts)
    slots: dict[str, dict[object, Count]] = {}
    for count in counts:
        if not count.outcome and (named or count.cell.position is None):
            raise ValueError(_without_outcome(count))
        taken = slots.setdefault(count.basis or count.line, {})
        slot = count.outcome or count.cell.position
        taken[slot] = _better(taken[slot], count, notes) if slot in taken else count
    groups = {key: list(group.values()) for key, group in slots.items()}
    has_bases = any(count.basis for count in counts)
    everywhere = _shared(counts) if len(groups) > 1 else []
    for group in groups.values():
        if not group[0].basis and not measured:
            names = [label for label in _shared(group) if label.heading is None or label not in everywhere]
            _check_unlabelled(group[0], names, has_bases, notes)
        _check_others(group, notes)
    return groups


def _without_outcome(count: Count) -> str:
    """Say why a number belongs to no outcome."""
    place, text, labels, *_ = count.cell
    if words := [label for label in count.others if label.heading == ""]:
        return f"{place}: {shown(words)} is not a number, and names no basis or outcome"
    if count.others:
        return f"{place}: {shown(count.others)} names no outcome: {HOW_TO_NAME}"
    hint = ", unless its space parts two" if re.search(r"\d \d", text) else ""
    return (
        f"{place} is too short: {quoted(text)} is the only number for {shown(labels) or 'its basis'}{hint}. "
        "Give a count for each outcome, not a mean"
    )


def _shared(counts: list[Count]) -> list[Label]:
    """Return the labels that all of some counts have, and that name no basis or outcome."""
    return [label for label in counts[0].others if all(label in count.others for count in counts)]


def _better(first: Count, second: Count, notes: Notes) -> Count:
    """Of two numbers for one outcome in one row, a count is better than a share, and that than the rest."""

    def rank(count: Count) -> tuple[int, bool]:
        return len(count.others), count.kind is Kind.SHARES

    best, worse = sorted([first, second], key=rank)
    same_line = first.cell.line == second.cell.line
    if rank(best) < rank(worse) and (same_line or worse.kind is Kind.SHARES):
        notes.set_aside(
            "beside the counts", listed(label.text for label in worse.cell.labels[-1:]).strip("'")
        )
        return best
    labels = shown(first.cell.labels + second.cell.labels)
    if same_line:
        cause = f"has several counts for one outcome (their labels: {labels})"
        raise ValueError(f"{second.cell.place} {cause}: {HOW_TO_NAME}")
    what = f"basis {second.basis}" if second.basis else "outcome"
    raise ValueError(
        f"{second.cell.place}: the {what} is repeated: it is "
        f"also in {first.cell.place} (the labels: {labels}). Add up repeated runs, or keep one"
    )


def _check_unlabelled(first: Count, names: list[Label], has_bases: bool, notes: Notes) -> None:
    """Rows are taken as B1, B2, … only if nothing else names them."""
    place = first.cell.place
    if runs := list(filter(is_run, names)):
        raise ValueError(
            f"{place}: {shown(runs)} tells runs, times or conditions apart, which are no bases: "
            "say which basis was measured (B1, B2, … or X, Y, Z), and add up the runs of each"
        )
    if names:
        raise ValueError(f"{place}: unknown basis {shown(names)}: write B1, B2, …, or X, Y, Z, XX, …")
    if has_bases:
        beside = f" for {shown(first.cell.labels)}" if first.cell.labels else ""
        raise ValueError(f"{place}: the label of the basis is missing{beside}: write B1, B2, …, or total")
    if first.outcome and not first.line:
        cure = 'label them, as in {"ZZ": {"00": 48, "11": 52}}, or in a column "basis"'
        notes.object_to("these are outcomes, but nothing says of which basis", "they are taken as B1", cure)


def _check_others(group: list[Count], notes: Notes) -> None:
    """A label that all counts of a basis share is a remark. One that tells them apart must be understood."""
    first, place = group[0], group[0].cell.place
    others = dict.fromkeys(label for count in group for label in count.others)
    shared = _shared(group)
    varying = [label for label in others if label not in shared]
    runs = list(filter(is_run, varying))
    if runs and first.outcome:
        notes.doubt("runs", f"{place}: the outcomes differ in {shown(runs)}, yet their counts are compared")
    elif runs:
        raise ValueError(f"{place}: {shown(runs)} tells runs or times apart, which are no outcomes")
    elif varying and not first.outcome:
        cause = f"{place}: the names {shown(varying)} are not understood"
        notes.object_to(cause, "they are taken in order", HOW_TO_NAME)
    for label in others:
        notes.set_aside("remarks or metadata", label.heading or label.text)
        if label.heading == "" and not first.outcome and not pauli_dimension(first.basis):
            notes.doubt("remark", f"{place}: {quoted(label.text)} is taken as a remark, not as a count")
