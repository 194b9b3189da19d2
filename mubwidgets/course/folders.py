"""What a course is: a folder with lessons, either in its notebooks/, beside docs/, or directly in it."""

import re
import shutil
from pathlib import Path

PACKAGED = Path(__file__).parent / "material"  # exists in a wheel, not in a checkout
ORIGINAL = PACKAGED if PACKAGED.is_dir() else Path(__file__).parents[2]
RECORD = ".mubwidgets.json"  # in a copy: where it came from, and what it was given
NUMBER = re.compile(r"(\d{1,3})[a-z]?(?=[\W_])")  # how a lesson's name begins
FIRST_FREE = 13  # lessons from this number on may be a teacher's, whatever a later release brings
IGNORED = re.compile(r"^(\.|__\w+$)|(-Copy|\.new)\d*\.\w+$")  # hidden, a cache, or a second version
MARKS = [RECORD, "mubwidgets-files.txt", "pyvenv.cfg"]  # of a copy, an export and an environment


def lesson_folder(course: Path) -> Path:
    """Return the folder that holds the lessons, and the teacher's own Python files."""
    return course / "notebooks" if any(course.glob("notebooks/*.ipynb")) else course


def lessons(course: Path) -> list[Path]:
    """List the numbered notebooks in order, or all if none has a number, relative to the course."""
    paths = sorted(path for path in lesson_folder(course).glob("*.ipynb") if not IGNORED.search(path.name))
    numbers = {path: match for path in paths if (match := NUMBER.match(path.name))}
    ours = [path for path in numbers if (ORIGINAL / "notebooks" / path.name).exists()]
    taken = {numbers[path][0] for path in ours if int(numbers[path][1]) < FIRST_FREE}
    numbered = [path for path in numbers if path in ours or numbers[path][0] not in taken]  # no 03_my_answers
    numbered.sort(key=lambda path: int(numbers[path][1]))
    return [path.relative_to(course) for path in numbered or paths]


def working_course() -> Path | None:
    """Return the course with numbered lessons that we are in, if any."""
    here = course_at(Path.cwd())
    candidates = [here, *(folder for folder in here.parents if lesson_folder(folder) != folder)]
    return next((folder for folder in candidates if any(NUMBER.match(n.name) for n in lessons(folder))), None)


def course_at(folder: Path) -> Path:
    """Return the course that a folder stands for: notebooks/ stands for the folder above it."""
    folder = folder.resolve()
    return folder.parent if folder == lesson_folder(folder.parent) else folder


def course_files(course: Path) -> list[Path]:
    """List the lessons and all that goes with them, relative to the course."""
    parts = [course] if lesson_folder(course) == course else [course / "notebooks", course / "docs"]
    paths = [path for part in parts for path in part.rglob("*") if path.is_file()]
    foreign = {path.parent for path in paths if path.name in MARKS} - {course}
    names = sorted(path.relative_to(course) for path in paths if foreign.isdisjoint(path.parents))
    return [name for name in names if not any(map(IGNORED.search, name.parts))]


def write_whole(path: Path, content: bytes) -> None:
    """Write a file so that an interruption cannot leave half of it."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name}.new")
    draft.write_bytes(content)
    if path.exists():
        shutil.copymode(path, draft)
    draft.replace(path)
