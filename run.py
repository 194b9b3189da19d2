#!/usr/bin/env python3
"""Set up the course in an environment of its own, inside this folder, and run it.

python3 run.py           open the course in JupyterLab
python3 run.py test      run the tests (further arguments go to pytest)
python3 run.py lint      check style and types
python3 run.py lowest    run the tests on the lowest versions that pyproject.toml allows
python3 run.py COMMAND   run `mubwidgets COMMAND`: lecture, export, refresh, copy, open
"""

import hashlib
import json
import os
import signal
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
MAIN, LOWEST = ROOT / ".venv-course", ROOT / ".venv-lowest"
PARALLEL = ["-n", "auto", "--maxprocesses=4", "--dist=loadscope"]  # a notebook's cells stay together


def python_of(environment: Path) -> Path:
    return environment / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def run(environment: Path, *arguments: object, cwd: Path = ROOT) -> None:
    """Run `python -m ...` in the environment, and stop here if it fails."""
    python = python_of(environment)
    path = os.pathsep.join([str(python.parent), os.environ.get("PATH", "")])
    command = [str(python), "-m", *map(str, arguments)]
    child = subprocess.Popen(command, cwd=cwd, env={**os.environ, "PATH": path})
    signal.signal(signal.SIGINT, lambda *_: None)  # Ctrl+C reaches the child, which decides
    signal.signal(signal.SIGTERM, lambda *_: child.terminate())
    if child.wait():
        sys.exit(child.returncode)


def create(environment: Path) -> None:
    if subprocess.call([sys.executable, "-m", "venv", "--clear", str(environment)]):
        sys.exit("Could not create an environment. On Debian and Ubuntu: sudo apt install python3-venv")


def set_up(*extras: str) -> None:
    """Install what is missing. The record is written last, so without it the install was interrupted."""
    record = MAIN / "installed.json"
    project = hashlib.sha256((ROOT / "pyproject.toml").read_bytes()).hexdigest()
    try:
        folder, installed_project, installed_extras = json.loads(record.read_text(encoding="utf-8"))
    except (OSError, ValueError):
        folder = None
    if folder != str(ROOT) or not python_of(MAIN).exists():
        print(f"Setting up {MAIN}. This takes a few minutes, once.", flush=True)
        create(MAIN)
        installed_extras = []
    elif installed_project == project and set(extras) <= set(installed_extras):
        return
    wanted = sorted({*extras, *installed_extras})
    record.unlink(missing_ok=True)
    target = f".[{','.join(wanted)}]" if wanted else "."
    run(MAIN, "pip", "install", "--disable-pip-version-check", "--editable", target)
    record.write_text(json.dumps([str(ROOT), project, wanted]), encoding="utf-8")


def main(command: str = "open", *arguments: str) -> None:
    if command in ("-h", "--help"):
        print(__doc__)
    elif command == "test":
        set_up("test", *(["dev"] if "--everything" in arguments else []))
        run(MAIN, "pytest", *PARALLEL, *arguments)
    elif command == "lint":
        set_up("test", "dev")
        run(MAIN, "ruff", "check")
        run(MAIN, "ruff", "format", "--check")
        run(MAIN, "mypy")
    elif command == "lowest":
        set_up("dev")
        create(LOWEST)
        install = ["uv", "pip", "install", "--python", python_of(LOWEST)]
        run(MAIN, *install, "--resolution", "lowest-direct", "--editable", ".[test]")
        run(MAIN, *install, "playwright", "uv")
        run(LOWEST, "pytest", *PARALLEL, *arguments)
    else:
        set_up()
        run(MAIN, "mubwidgets", command, *arguments, cwd=Path.cwd())


if __name__ == "__main__":
    if sys.version_info < (3, 11):  # noqa: UP036 (this file is run before anything is installed)
        sys.exit("The course needs Python 3.11 or newer. This is " + sys.version.split()[0] + ".")
    main(*sys.argv[1:])
