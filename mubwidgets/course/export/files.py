"""Which files of a course are published, and how they replace those of an earlier export."""

from pathlib import Path
from tempfile import mkdtemp

from ..._printing import say
from ..folders import course_files, write_whole
from .layout import SIGNATURE

LIST = "mubwidgets-files.txt"  # what the last export wrote, which is all that the next may delete
ALWAYS = ["docs/teaching.md", "notebooks/data/simulated_bell.csv", "notebooks/data/simulated_qutrit.csv"]


def check_folder(course: Path, folder: Path) -> None:
    """Raise a ValueError unless the site can go into this folder."""
    if folder.is_file():
        raise ValueError(f"{folder} is a file: name a new or empty folder")
    others = [path for path in folder.glob("[!.]*") if path.name != "CNAME"]
    if others and not _is_our_page(folder / "index.html"):
        raise ValueError(f"{folder} holds other files: name a new or empty folder")
    if any(folder.resolve().is_relative_to((course / part).resolve()) for part in ("notebooks", "docs")):
        raise ValueError(f"{folder} lies inside the course's own files: name a folder beside them")


def publish(site: dict[Path, bytes], folder: Path, course: Path) -> None:
    """Write the site's files, and remove those of an earlier export that are not among them."""
    if (folder / LIST).is_file():
        listed = (folder / LIST).read_text(encoding="utf-8").splitlines()
        inside = [name for name in listed if (folder / name).resolve().is_relative_to(folder.resolve())]
        earlier = [Path(name) for name in inside if (folder / name).is_file()]
    else:
        earlier = _unlisted_export(folder, course)
    for name in set(site) - set(earlier):
        if (folder / name).exists() and (folder / name).read_bytes() != site[name]:
            raise ValueError(f"{folder / name} is not from an export, and is in the way: rename it")
    for name in set(earlier) - set(site):
        (folder / name).unlink()
    write_whole(folder / "index.html", site[Path("index.html")])  # first: it marks the folder as ours
    write_whole(folder / LIST, "".join(f"{name.as_posix()}\n" for name in sorted(site)).encode())
    for name, content in site.items():
        write_whole(folder / name, content)


def _is_our_page(path: Path) -> bool:
    return path.suffix == ".html" and path.is_file() and SIGNATURE.encode() in path.read_bytes()


def _unlisted_export(folder: Path, course: Path) -> list[Path]:
    """Return the files of an export by version 0.1.0, which copied the whole course and kept no list.

    A file that the course no longer has may be such a copy, or the user's own. If it is newer than the
    pages it stays. Otherwise it is moved out of the site, so that it is neither published nor lost.
    """
    if not _is_our_page(folder / "index.html"):
        return []
    names = [name for name in course_files(folder) if name.parts[0] in ("notebooks", "docs")]
    pages = [name for name in names if _is_our_page(folder / name)]
    copies = [name for name in names if (course / name).is_file()]
    copies = [name for name in copies if (course / name).read_bytes() == (folder / name).read_bytes()]
    finished = max((folder / name).stat().st_mtime for name in [Path("index.html"), *pages]) + 2  # seconds
    unknown = [name for name in names if name not in pages + copies]
    if doubtful := [name for name in unknown if (folder / name).stat().st_mtime <= finished]:
        aside = Path(mkdtemp(prefix="mubwidgets-withdrawn-", dir=Path.home()))
        for name in doubtful:
            write_whole(aside / name, (folder / name).read_bytes())
            say(f"Moved {name} from the site to {aside}: an earlier export seems to have copied it.")
    return [Path("index.html"), Path("style.css"), *pages, *copies, *doubtful]
