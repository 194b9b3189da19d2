"""Open, serve, export or refresh the course on mutually unbiased bases. The default is `open`."""

import argparse
import sys
from pathlib import Path

from .._printing import say
from .export import SECONDS, export
from .folders import ORIGINAL, copy_course, working_course
from .refresh import refresh
from .serve import serve_lecture, serve_lessons

NEW_COURSE = Path("mubwidgets-course")


def _path(text: str) -> Path:
    return Path(text).expanduser()  # Windows shells leave ~ as it is


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="mubwidgets", description=__doc__)
    add = parser.add_subparsers(dest="command", required=True).add_parser
    server = argparse.ArgumentParser(
        add_help=False, epilog="Other options, written as --name=value, go to the server."
    )
    server.add_argument("--port", type=int, help="the port to listen on")
    server.add_argument("--no-browser", action="store_true", help="only print the address")

    command = add("open", parents=[server], epilog=server.epilog, help="open the lessons in JupyterLab")
    where = f"where your copy is or will be (default: the course you are in, or else {NEW_COURSE})"
    command.add_argument("folder", nargs="?", type=_path, help=where)

    command = add("copy", help="copy the lessons, sample data and manual, overwriting nothing")
    command.add_argument("folder", nargs="?", type=_path, default=NEW_COURSE, help="default: %(default)s")

    add("lecture", parents=[server], epilog=server.epilog, help="serve the widgets, large and without code")

    command = add("export", help="write the course as a web site whose widgets work without Python")
    command.add_argument("folder", nargs="?", type=_path, default=Path("html"), help="default: %(default)s")
    command.add_argument("--still", action="store_true", help="run nothing: each widget is its picture")
    finer = "time to record each control: more gives finer steps (default: %(default)s)"
    command.add_argument("--seconds", type=float, default=SECONDS, help=finer)

    command = add("refresh", help="run notebooks and store their outputs")
    command.add_argument("notebooks", nargs="*", type=_path, help="default: all of the course you are in")
    return parser


def _copy(folder: Path) -> Path:
    for path in copy_course(folder):
        say(f"Kept your {path}. For the original, rename yours and repeat this command.")
    say(f"The course is in {folder.resolve()}")
    return folder


def _refresh(paths: list[Path]) -> None:
    if not paths:
        if (course := working_course()) is None:
            raise ValueError("there is no course here: go to its folder, or name the notebooks")
        paths = sorted(course.glob("notebooks/*.ipynb"))
    for path in paths:
        refresh(path)
        say(f"Refreshed {path}")


def main(arguments: list[str] | None = None) -> None:
    """Run the `mubwidgets` command."""
    arguments = sys.argv[1:] if arguments is None else arguments
    if not arguments or (arguments[0].startswith("--") and arguments[0] != "--help"):
        arguments = ["open", *arguments]
    parser = _parser()
    options, for_server = parser.parse_known_args(arguments)
    if options.command in ("open", "lecture"):
        for_server += [] if options.port is None else [f"--port={options.port}"]
        for_server += ["--no-browser"] if options.no_browser else []
    elif for_server:
        parser.error(f"unrecognized arguments: {' '.join(for_server)}")

    try:
        match options.command:
            case "open":
                course = _copy(options.folder) if options.folder else working_course() or _copy(NEW_COURSE)
                serve_lessons(course, for_server)
            case "copy":
                _copy(options.folder)
            case "lecture":
                serve_lecture(for_server)
            case "export":
                course = working_course() or ORIGINAL
                index = export(course, options.folder, still=options.still, seconds=options.seconds)
                say(f"Open {index.resolve()}")
            case "refresh":
                _refresh(options.notebooks)
    except (ValueError, OSError) as error:
        sys.exit(f"mubwidgets: {error}")
