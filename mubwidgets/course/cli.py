"""The command line."""

import argparse
import sys
from pathlib import Path

from .refresh import refresh


def main() -> None:
    parser = argparse.ArgumentParser(prog="mubwidgets")
    parser.add_argument("command", choices=["refresh"])
    parser.add_argument("notebooks", nargs="*", type=Path)
    options = parser.parse_args()
    try:
        for path in options.notebooks or sorted(Path("notebooks").glob("*.ipynb")):
            refresh(path)
            print(f"Refreshed {path}")
    except (ValueError, OSError) as error:
        sys.exit(f"mubwidgets: {error}")
