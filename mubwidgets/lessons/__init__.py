"""One folder a lesson, named like its notebook: lesson03_qutrit belongs to 03_qutrit.ipynb.

A folder lists its widgets in `WIDGETS`, and its exercises in the `EXERCISES` of its exercises.py.
"""

import pkgutil
import re
from collections.abc import Callable
from importlib import import_module
from importlib.util import find_spec
from typing import Any

from .._ui.exercise import Exercise

FOLDERS = {
    int(match[1]): f"{__name__}.{folder.name}"
    for folder in pkgutil.iter_modules(__path__)
    if folder.ispkg and (match := re.match(r"lesson(\d+)", folder.name))
}


def widgets_of(number: int) -> dict[str, Callable[[], Any]]:
    """Return the functions that make a lesson's widgets, by title."""
    return getattr(import_module(FOLDERS[number]), "WIDGETS", {})


def exercises_of(number: int) -> dict[str, Exercise]:
    """Return a lesson's exercises by number, such as "3.1". A lesson that does not exist has none."""
    if number not in FOLDERS or not find_spec(f"{FOLDERS[number]}.exercises"):
        return {}
    return import_module(f"{FOLDERS[number]}.exercises").EXERCISES
