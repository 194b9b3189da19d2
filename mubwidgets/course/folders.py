"""Find the course and copy it. A course is a folder that holds notebooks/ and docs/."""

import shutil
from pathlib import Path

TOUR = "notebooks/00_tour.ipynb"
PACKAGED = Path(__file__).parent / "material"  # exists in a wheel, not in a checkout
ORIGINAL = PACKAGED if PACKAGED.is_dir() else Path(__file__).parents[2]


def working_course() -> Path | None:
    """Return the course that we are in, or else the checkout that the package runs from, if any."""
    candidates = [Path.cwd(), *Path.cwd().parents, ORIGINAL]
    return next((path for path in candidates if path != PACKAGED and (path / TOUR).is_file()), None)


def course_files(course: Path) -> list[Path]:
    """List the lessons, data and manual, relative to the course, without checkpoints and caches."""
    paths = [path for part in ("notebooks", "docs") for path in (course / part).rglob("*") if path.is_file()]
    names = sorted(path.relative_to(course) for path in paths)
    return [name for name in names if not any(part.startswith((".", "__")) for part in name.parts)]


def write_whole(path: Path, content: bytes) -> None:
    """Write a file so that an interruption cannot leave half of it."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name}.new")
    draft.write_bytes(content)
    if path.exists():
        shutil.copymode(path, draft)
    draft.replace(path)


def copy_course(folder: Path) -> list[Path]:
    """Add the files that the folder lacks, overwrite none, and list those that differ from ours."""
    kept = []
    for name in course_files(ORIGINAL):
        content, target = (ORIGINAL / name).read_bytes(), folder / name
        if not target.exists():
            write_whole(target, content)
        elif target.read_bytes() != content:
            kept.append(target)
    return kept
