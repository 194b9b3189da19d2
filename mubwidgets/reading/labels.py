"""What the labels of one cell say together: its basis and its outcome, or that it is a total."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field

from .cells import Cell, Label, Notes, listed, quoted
from .outcomes import Outcome
from .words import Kind, is_plain, meaning

PAULI = str.maketrans("HVDARL", "ZZXXYY")
BITS = {"R": str.maketrans("HVDARL", "010101"), "L": str.maketrans("HVDARL", "010110")}
CIRCULAR_DOUBT = (
    "circular light has two conventions, and R is taken as (H + iV)/√2, outcome 0 of Y: "
    'confirm that with circular="R", or choose circular="L" if you call that light L'
)
PAIRS = ("HV", "VH", "DA", "AD", "RL", "LR")
PLACES_IN_A_PAIR: dict[object, int] = {("0",): 0, ("+",): 0, 0: 0, ("1",): 1, ("-",): 1, 1: 1}


@dataclass(slots=True)
class Count:
    """A cell as it is understood. `others` are the labels that name neither its basis nor its outcome."""

    cell: Cell
    line: str
    basis: str = ""
    outcome: Outcome = ()
    light: str = ""  # the polarisations, where nothing else gives the basis
    kind: Kind | None = None  # a total, a share or a count, where a label says so
    others: list[Label] = field(default_factory=list)
    value: float = 0


def is_run(label: Label) -> bool:
    """Whether a label tells runs, times or conditions apart."""
    return meaning(label.text).kind is Kind.RUN or _under(label) in (Kind.RUN, Kind.REMARK)


def shown(labels: Iterable[Label]) -> str:
    """Quote labels in a message, those of a run or a time by their heading."""
    by_heading = (Kind.RUN, Kind.REMARK)
    return listed(label.heading or "" if _under(label) in by_heading else label.text for label in labels)


def understand(cell: Cell, notes: Notes, measured: bool, circular: str | None) -> Count:
    """Combine the labels of a cell. `measured` says that the caller names the bases."""
    count = Count(cell, cell.line)
    bases, lights, outcomes, numbers = list[Label](), list[Label](), list[Label](), list[Label]()
    for label in cell.labels:
        word = meaning(label.text)
        if count.kind is not Kind.TOTAL and (word.is_share or word.kind in (Kind.TOTAL, Kind.COUNTS)):
            count.kind = Kind.SHARES if word.is_share else word.kind
        if word.kind in (Kind.UNKNOWN, Kind.REMARK, Kind.RUN) or (not word.basis and _is_aside(label, cell)):
            count.others.append(label)
        elif is_plain(label.text) and _under(label) is not Kind.OUTCOMES:
            numbers.append(label)
        else:
            for labels, part in [(bases, word.basis), (lights, word.light), (outcomes, word.outcome)]:
                if part:
                    labels.append(label)
    if measured and (outcomes or numbers or cell.position is not None):
        count.others, lights = count.others + lights, []  # these only nickname the caller's bases
    count.basis = _basis(bases)

    in_column_of_basis = cell.in_grid and any(label.heading is None for label in bases)
    for label in reversed(numbers):  # a bare number is whatever the cell still lacks
        lacks_outcome = not outcomes and (cell.position is None or in_column_of_basis)
        beside_light = lights and (label.heading is not None or not cell.in_grid)
        if lacks_outcome and not beside_light and (count.basis or _under(label) is not Kind.BASES):
            outcomes.append(label)
        elif not (count.basis or lights) and (not measured or _under(label) is Kind.BASES):
            count.basis = _numbered_basis(label, cell, notes)
        else:
            count.others.append(label)

    count.outcome = _outcome(outcomes, notes)
    if lights:
        _add_light(count, lights, notes, circular)
    if any(label.heading is not None for label in outcomes):
        count.line = ""  # with one line an outcome, the lines are no bases
    return count


def _under(label: Label) -> Kind:
    return meaning(label.heading or "").kind


def _is_aside(label: Label, cell: Cell) -> bool:
    """Whether a label's heading makes it metadata. A "state" beside named outcomes is the prepared one."""
    if not label.heading:
        return False
    if _under(label) is not Kind.OUTCOMES or re.search("(?i)outcome|alice", label.heading):
        return _under(label) in (Kind.RUN, Kind.REMARK)
    keys = [meaning(text) for text, heading in cell.labels if heading is None]
    return any(key.outcome or key.light for key in keys) or (cell.position is not None and not cell.in_grid)


def _basis(labels: list[Label]) -> str:
    """Join the bases of single qubits from left to right."""
    names = [meaning(label.text).basis for label in labels]
    if len(names) == 1:
        return names[0]
    if all(len(name) == 1 and label.heading is not None for name, label in zip(names, labels, strict=True)):
        return "".join(names)
    if len(set(names)) > 1:
        raise ValueError(f"a count is labelled with several bases: {shown(labels)}")
    return names[0]


def _numbered_basis(label: Label, cell: Cell, notes: Notes) -> str:
    text, heading = label
    if heading == "":
        raise ValueError(f"{quoted(text)} stands where other rows have labels: write B1, B2, … in all")
    if heading is None and cell.in_grid:
        raise ValueError(f"the column {quoted(text)} could be a basis or a run: name bases B1, B2, …")
    if notes.lenient and _under(label) is not Kind.BASES:
        raise ValueError(f"{quoted(text)} could count from 0 or from 1: write B1, B2, …, or give measured")
    if heading and not re.search("(?i)bas|mub|setting", heading):
        guess = f"the numbers under {quoted(heading)} are taken as the bases B1, B2, …"
        notes.doubt("numbers", f"{guess}: if they count the runs of one basis, add those up")
    number = int(re.split("[.,]", text)[0])
    if not number:
        raise ValueError(f"there is no basis {quoted(text)}: they count from 1, as B1, B2, …")
    return f"B{number}"


def _outcome(labels: list[Label], notes: Notes) -> Outcome:
    """Join the outcomes of single qubits from left to right."""
    parts = tuple(part for label in labels for part in meaning(label.text).outcome)
    if len(labels) > 1:
        one_qubit_each = all(re.fullmatch(r"[-+]|[-+]?[01](?:\.0+)?", part) for part in parts)
        if not one_qubit_each or any(label.heading is None for label in labels):
            raise ValueError(f"a count is labelled with several outcomes: {shown(labels)}")
        _doubt_order(labels, notes)
    elif len(parts) > 1 and re.search(r"(?<![\w,])[01]+ [01]+\b", labels[0].text):
        notes.doubt(
            "registers",
            f"the outcome {shown(labels)} has several registers, which is ambiguous: they are joined "
            "from left to right. If one is unused, as after measure_all, take it out",
        )
    return parts


def _doubt_order(labels: list[Label], notes: Notes) -> None:
    """Point out columns such as q1, q0 or Bob, Alice, whose names suggest another order."""
    headings = [label.heading or "" for label in labels]
    alike = len({heading[:-1] for heading in headings}) == 1 or headings[0].lower() == "bob"
    if alike and headings != sorted(headings):
        notes.doubt("qubits", f"of the columns {listed(headings)}, the left one is taken as the first qubit")


def _add_light(count: Count, labels: list[Label], notes: Notes, circular: str | None) -> None:
    """Turn polarisations into a basis and an outcome."""
    letters = _letters(count, labels, notes)
    count.outcome = (letters.translate(BITS[circular or "R"]),)
    if circular is None and re.search("[RL]", letters):
        notes.doubt("circular", CIRCULAR_DOUBT)
    pauli = letters.translate(PAULI)
    numbered = {"X": "B1", "Y": "B2", "Z": f"B{2 ** len(pauli) + 1}"}.get("".join(set(pauli)))
    if not count.basis:
        count.basis, count.light = pauli, letters
    elif count.basis not in (pauli, numbered):
        if set(pauli) != {"Z"}:
            raise ValueError(f"the polarisation {quoted(letters)} is no outcome of the basis {count.basis}")
        notes.doubt(
            "ports",
            f"H and V are no polarisations of the basis {count.basis}, "
            "and are taken as the analyser's ports: H for outcome 0, and V for 1",
        )


def _letters(count: Count, labels: list[Label], notes: Notes) -> str:
    """Return one letter a photon. Above several counts, HV is no pair of photons, but the basis of one."""
    first, *more = (meaning(label.text).light for label in labels)
    place = PLACES_IN_A_PAIR.get(count.outcome or count.cell.position)
    if first in PAIRS and more in ([first[0]], [first[1]]):
        return more[0]
    if first in PAIRS and not more and place is not None:
        return first[place]
    if count.outcome or (more and any(len(letter) > 1 for letter in [first, *more])):
        raise ValueError(f"a count is labelled with several outcomes: {shown(count.cell.labels)}")
    _doubt_order(labels, notes)
    if more and labels[-1].heading is None:
        notes.doubt("photons", "polarisations name both rows and columns, and are taken as two photons'")
    return "".join([first, *more])
