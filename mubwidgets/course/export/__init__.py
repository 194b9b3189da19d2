"""Write the course as a web site that needs no Python, no server and no network. See docs/site.md."""

import re
from collections.abc import Sequence
from pathlib import Path

from ..._checks import as_real
from ..._printing import say
from ..._ui.page import joined
from ..folders import course_files
from . import pages
from .files import check_folder, first_files, publish
from .running import record_lessons

BROWSER = Path(__file__).parent / "browser"
SECONDS = 3  # of processor time, for each control of a widget


def export(course: Path, folder: Path, *, still: bool = False, seconds: float = SECONDS) -> Path:
    """Write the site into a folder that is new, empty or an earlier export, and return its index.

    Parameters
    ----------
    still
        Run nothing, and write pages without scripts, on which each widget is its stored picture.
    seconds
        How long to record a widget for each of its controls, at most, unless its lesson asks for more.
    """
    seconds = as_real(seconds, "seconds", 0, 3600)
    check_folder(course, folder)
    present = course_files(course)
    names, rendered = first_files(present), {}
    for name in names:  # the list grows by what its pages link to
        if name.suffix in pages.KINDS:
            rendered[name] = pages.read(course / name)
            names += [link for link in pages.relink(rendered[name], name, present) if link not in names]
    rendered = dict(sorted(rendered.items()))

    site = {Path("index.html"): pages.index(rendered, still), Path("style.css"): pages.style_sheet()}
    site |= {name: (course / name).read_bytes() for name in names if name not in rendered}
    problems: list[str] = []
    if not still:
        site[Path(pages.SCRIPT)] = _script()
        lessons = [name for name in rendered if name.suffix == ".ipynb"]
        recorded, problems = record_lessons(course, lessons, seconds)
        for name, cells in recorded.items():
            site |= pages.enliven(rendered[name], name, cells)
    site |= {name.with_suffix(".html"): pages.whole(page, name, still) for name, page in rendered.items()}
    publish(site, folder, course)

    _list(f"Published, in {sum(map(len, site.values())) / 1e6:.1f} MB:", sorted(names))
    _list("Left out, since no lesson links to them:", [name for name in present if name not in names])
    _list("Still, as it was stored:", problems)
    return folder / "index.html"


def _list(heading: str, entries: Sequence[object]) -> None:
    if entries:
        say("\n  ".join([heading, *map(str, entries)]))


def _script() -> bytes:
    """Return site.js as a classic script, since a page that is opened from the disk cannot load modules."""
    return re.sub(r"^export ", "", f'"use strict";\n{joined(BROWSER / "site.js")}', flags=re.M).encode()
