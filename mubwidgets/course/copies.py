"""Copy a course, and update a copy. A file is unedited if it still has the fingerprint on record."""

import hashlib
import json
from collections import defaultdict
from contextlib import suppress
from itertools import count
from pathlib import Path
from typing import Any

import nbformat

from .folders import ORIGINAL, RECORD, course_files, lessons, write_whole
from .refresh import read_notebook
from .solutions import without_solutions

# The metadata that Jupyter, VS Code and Colab write when a lesson is only run and saved.
NO_EDITS = {"kernelspec", "language_info", "widgets", "vscode", "colab", "id", "outputId", "executionInfo"}
NO_EDITS |= {"execution", "ExecuteTime", "collapsed", "scrolled", "trusted", "editable"}


def record_of(folder: Path) -> dict[str, Any]:
    """Return a copy's source (None for the package's course), whether it has solutions, and its files."""
    if not (folder / RECORD).exists():
        return {"source": None, "solutions": True, "files": _given_without_record(folder)}
    with suppress(ValueError):
        match record := json.loads((folder / RECORD).read_bytes()):
            case {"source": str() | None, "solutions": bool(), "files": dict()}:
                return record
    raise ValueError(f"{folder / RECORD} is damaged: delete it, and give --from and --no-solutions again")


def copy_course(source: Path, folder: Path, solutions: bool | None, update: bool) -> dict[str, list[str]]:
    """Add what is missing, or update what is there. Return the files' names by what became of them."""
    record, report = record_of(folder), defaultdict(list)
    given, solutions = record["files"], record["solutions"] if solutions is None else solutions
    wanted = record | {"source": None if source == ORIGINAL else str(source), "solutions": solutions}
    offered = {name.as_posix(): (source / name).read_bytes() for name in course_files(source)}
    for name in [name for name in offered if name.endswith(".ipynb") and not solutions]:
        offered[name] = f"{nbformat.writes(without_solutions(read_notebook(source / name)))}\n".encode()
    if folder.is_file():
        raise ValueError(f"{folder} is a file: name the folder of the course")
    if folder == source or (update and not any((folder / name).exists() for name in offered)):
        raise ValueError(f"{folder} is no copy of {source}: name the folder of one")
    if record_of(source)["source"] == str(folder) and lessons(folder) and record["source"] != str(source):
        raise ValueError(f"{source} is a copy of {folder}: name the copy first, and its course after --from")
    if given and wanted != record and not update:
        raise ValueError(f"{folder} was copied with other options: name a new folder, or use `update`")
    for name, content in offered.items():
        path = folder / name
        old, new = given.get(name), fingerprint(path, content)
        if update and old and not path.exists():
            report["Left out, since you removed them (`copy` brings them back)"].append(name)
            continue
        if not path.exists() or (update and fingerprint(path) in (old, new) and path.read_bytes() != content):
            report["Replaced" if path.exists() else "Added"].append(name)
            write_whole(path, content)
        elif not update and fingerprint(path) != new:
            report["Kept, though they differ (`update` renews what you have not edited)"].append(name)
            continue
        elif new not in (old, fingerprint(path)):
            places = (path.with_stem(f"{path.stem}.new{number or ''}") for number in count())
            beside = next(place for place in places if not place.exists() or fingerprint(place) == old)
            write_whole(beside, content)
            report["Kept, since you edited them"].append(f"{name}: the new version is {beside.name}")
        given[name] = new
    if gone := [name for name in given if name not in offered and (folder / name).exists()]:
        report["Kept, though the course no longer has them"] = gone
    write_whole(folder / RECORD, json.dumps(wanted, indent=1).encode())
    return report


def fingerprint(path: Path, content: bytes | None = None) -> str:
    """Return a digest of what was written into a file. Line ends, outputs and empty cells do not count."""
    content = path.read_bytes() if content is None else content
    with suppress(ValueError, KeyError, TypeError, AttributeError):  # what is no notebook counts as it is
        notebook = json.loads(content)
        cells = [cell for cell in notebook["cells"] if "".join(cell["source"]).strip()]
        texts = [[cell["cell_type"], "".join(cell["source"]), cell.get("attachments", {})] for cell in cells]
        notes = [part["metadata"] for part in [notebook, *cells]]
        notes = [{key: note[key] for key in note.keys() - NO_EDITS if note[key]} for note in notes]
        content = json.dumps([texts, notes], sort_keys=True).encode()
    return hashlib.sha256(content.replace(b"\r\n", b"\n")).hexdigest()[:16]


def _given_without_record(folder: Path) -> dict[str, str]:
    """The first two releases kept no record. Return the fingerprints that they gave this folder, if any."""
    table = Path(__file__).with_name("unrecorded.csv").read_text(encoding="utf-8")
    rows = [line.split(",") for line in table.splitlines()]  # a file, and its fingerprint in each release
    present = {name: fingerprint(folder / name) for name, _, _ in rows if (folder / name).is_file()}
    as_first = {name: first for name, first, _ in rows if present.get(name) == first}
    if any(present.get(name) == second != first for name, first, second in rows):
        return {name: second for name, _, second in rows} | as_first  # the second may have added to the first
    return {name: first for name, first, _ in rows if first and as_first}
