"""Labelled cells from dicts and lists, Python's or JSON's: the keys that lead to a number label it."""

import re
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NamedTuple

from .cells import MOST_LABELS, Cell, Label, Notes, check_size, listed, quoted
from .comments import BASES_IN_ORDER, doubt_remark
from .frames import (
    Anything,
    cell_text,
    check_not_runs,
    frame_cells,
    is_frame,
    key_text,
    names_anything,
    split_cells,
    text_rows,
)
from .layout import table_cells
from .numerals import is_number
from .saved import is_saved, saved_cells
from .words import HEADINGS, Kind, meaning, names_basis


class Way(NamedTuple):
    """The way to a value. `lists` are entries such as "bases": ["Z", "X"], which label the items below."""

    steps: tuple[str, ...] = ()
    labels: tuple[Label, ...] = ()
    lists: Mapping[str, list[str]] = {}

    def on(self, step: str, labels: Iterable[Label], lists: Mapping[str, list[str]]) -> "Way":
        """Go one step further."""
        return Way((*self.steps, step), (*self.labels, *labels), lists)

    @property
    def place(self) -> str:
        """The way in a message."""
        text = ", ".join(self.steps)
        return text if text.startswith("row") else f"entry {text}" if text else "the table"


def object_cells(content: object, notes: Notes) -> list[Cell]:
    """Return the numbers in an object, each with its labels."""
    if isinstance(content, Mapping) and is_saved(content):
        return saved_cells(content, notes)
    cells = []
    for cell in _walk(content, Way(), notes):
        cells.append(cell)
        check_size(0, len(cells))
    return cells


def _walk(value: Anything, way: Way, notes: Notes) -> Iterator[Cell]:
    if len(way.labels) + len(way.steps) > MOST_LABELS:
        raise ValueError(f"{Way(way.steps[:3]).place} has too many keys on the way to its counts")
    if is_frame(value):
        return _within(frame_cells(value, notes), way)
    if meaning(str(getattr(value, "name", ""))).basis:  # a row of a frame
        way = way._replace(labels=(*way.labels, Label(str(value.name))))
    value = _plain(value)
    if isinstance(value, list) and len(value) == 2 and isinstance(value[0], str) and not _is_scalar(value[1]):
        value = {value[0]: value[1]}  # an item of a dict
    if isinstance(value, list):
        return _list_cells(value, way, notes)
    if not isinstance(value, dict):
        place = Way(way.steps[:-1] or way.steps).place
        return iter([Cell(place, cell_text(value), way.labels, " ".join(way.steps[:-1]))])
    if not value and any(names_basis(label.text) for label in way.labels[-1:]):
        raise ValueError(f"{way.place} is empty: all its counts are zero")
    if {"columns", "data"} <= value.keys():
        return _within(split_cells(value, notes), way)
    return _dict_cells(_with_lists_for_columns(value), way, notes)


def _dict_cells(entries: dict[Any, Any], way: Way, notes: Notes) -> Iterator[Cell]:
    """A key labels its own value, but an entry such as "basis": "Z" labels those beside it."""
    tags, lists, rest = [], dict(way.lists), []
    if all(map(_is_scalar, entries.values())):  # "basis": ["Z", "Z"] beside a dict: one letter a qubit
        tags = [Label(text, name) for name in lists if _kind(name) is Kind.BASES for text in lists[name]]
    for key, value in [*entries.items(), *_names_in_metadata(entries)]:
        name = key_text(key)
        kind = Kind.REMARK if name == "d" and "a" not in entries else _kind(name)
        items = _plain(value) if kind in (*HEADINGS, Kind.UNKNOWN, Kind.BLANK) else value
        text = cell_text(value) if _is_scalar(value) else None
        if text is not None and (kind in HEADINGS or (kind is Kind.UNKNOWN and meaning(text).basis)):
            tags.append(Label(text, name))
        elif texts := _list_of_labels(name, items):
            heading = "basis" if meaning(texts[0]).basis else "outcome"
            lists[name if kind in HEADINGS else heading] = texts
        elif kind is not Kind.REMARK and (kind not in (Kind.UNKNOWN, Kind.BLANK) or _has_numbers(items)):
            rest.append((key, name, kind, value))
            continue
        else:
            notes.set_aside("remarks or metadata", name)
            doubt_remark(way.on(quoted(name), (), {}).place, text or "", notes)
            if text is None or way.steps:
                notes.doubt("rows", f"the entry {quoted(name)} {BASES_IN_ORDER}")
        if kind is Kind.RUN:
            notes.set_aside("runs or times, which are no bases", name)
    if len(lists) > MOST_LABELS:
        raise ValueError(f"{way.place} has too many lists of labels")
    for key, name, kind, value in rest:
        parts = map(key_text, key) if isinstance(key, tuple) and kind is not Kind.NAME else [name]
        is_metadata = kind is Kind.UNKNOWN and len(rest) > 1
        labels = [*tags[: MOST_LABELS + 1], *map(Label, parts)]
        yield from _walk(value, way.on(quoted(name), labels, {} if is_metadata else lists), notes)


def _names_in_metadata(entries: dict[Any, Any]) -> Iterator[tuple[object, object]]:
    """Yield what names the counts from within "metadata" or "header", where Qiskit keeps a circuit's name."""
    for key, metadata in entries.items():
        if isinstance(metadata, dict) and re.match("meta|header", str(key)):
            for name, value in metadata.items():
                if isinstance(value, str) and meaning(value).basis:
                    yield "basis", value
                elif _kind(str(name)) is not Kind.RUN and _list_of_labels(str(name), value):
                    yield name, value


def _list_of_labels(name: str, value: object) -> list[str]:
    """Return the items of an entry such as "bases": ["Z", "X"] or "columns": [1, 0], and none of others."""
    if not (_kind(name) in HEADINGS or re.fullmatch(r"(?i)(column|col|label|order|name|key)s?|header", name)):
        return []
    if not isinstance(value, list) or not all(map(_is_scalar, value)):
        return []
    texts = list(map(cell_text, value))
    return texts if _kind(name) in HEADINGS or all(_kind(text) is Kind.NAME for text in texts) else []


def _list_cells(items: list[Any], way: Way, notes: Notes) -> Iterator[Cell]:
    """A list holds the counts of one basis, or rows as a file does, or one object a row."""
    check_size(0, len(items))
    basis = next(filter(None, (meaning(label.text).basis for label in way.labels)), "")
    are_rows = all(isinstance(item, list | tuple) and all(map(_is_scalar, item)) for item in items)
    if items and are_rows and (basis or any(isinstance(cell, str) for row in items for cell in row)):
        yield from _within(table_cells(text_rows(items, basis), notes), way)
        return
    is_flat = all(map(_is_scalar, items))
    later = {name: texts for name, texts in way.lists.items() if _kind(name) is Kind.OUTCOMES and not is_flat}
    now = {}
    for name, texts in way.lists.items():
        if name in later or (basis and _kind(name) is Kind.BASES):
            continue
        if len(texts) == len(items):
            now[name] = texts
        elif _kind(name) in (Kind.BASES, Kind.OUTCOMES):
            raise ValueError(f"{way.place} has {len(items)} items, but {quoted(name)} has {len(texts)}")
    for i, item in enumerate(items):
        step = way.on(f"row {i + 1}", [Label(texts[i], name) for name, texts in now.items()], later)
        if not is_flat:
            yield from _walk(item, step, notes)
        elif now:
            yield Cell(step.place, cell_text(item), step.labels, step.steps[-1])
        else:
            yield Cell(way.place, cell_text(item), way.labels, " ".join(way.steps) or "row 1", i)


def _within(cells: Iterable[Cell], way: Way) -> Iterator[Cell]:
    for cell in cells:
        place = way.on(cell.place, (), {}).place
        yield cell._replace(
            place=place, labels=way.labels + cell.labels, line=" ".join((*way.steps, cell.line))
        )


def _with_lists_for_columns(entries: dict[Any, Any]) -> dict[Any, Any]:
    """Turn pandas' {column: {row number: cell}} into lists, if one column holds the labels."""
    columns = list(entries.values())
    if all(isinstance(column, dict) and column.keys() == columns[0].keys() for column in columns):
        labelling = [column for key, column in entries.items() if _kind(key_text(key)) in HEADINGS]
        if any(isinstance(cell, str) for column in labelling for cell in column.values()):
            return {key: [column[row] for row in columns[0]] for key, column in entries.items()}
    return entries


def _kind(name: str) -> Kind:
    return meaning(name).kind


def _plain(value: Anything) -> object:
    """Return a Series, an array or a tuple as a dict or a list."""
    if isinstance(value, dict | list | str) or is_frame(value):
        return value
    if isinstance(value, Mapping) or (
        hasattr(value, "items") and names_anything(getattr(value, "index", ()))
    ):
        check_not_runs(getattr(value, "index", None))
        entries = dict(value.items())
        if len(entries) < len(list(value.items())):
            raise ValueError(f"an outcome or a basis is repeated among {listed(map(str, entries))}")
        return entries
    if hasattr(value, "tolist"):
        return value.tolist()
    return list(value) if isinstance(value, tuple | range) else value


def _is_scalar(value: object) -> bool:
    shape = getattr(value, "shape", ())
    return not (isinstance(value, list | tuple | range | Mapping) or shape)


def _has_numbers(value: object) -> bool:
    items = value if isinstance(value, list) else [value]
    return any(not _is_scalar(item) or is_number(cell_text(item)) for item in items)
