"""One folder a lesson, named like its notebook: lesson03_qutrit belongs to 03_qutrit.ipynb.

A folder names its widgets in `TITLES`, and lists its exercises in the `EXERCISES` of its exercises.py.
Both load on first use, so that checking an answer needs no graphics.
"""

import pkgutil
import re
from collections.abc import Callable
from importlib import import_module
from importlib.util import find_spec
from typing import Any

FOLDERS = {
    int(match[1]): f"{__name__}.{folder.name}"
    for folder in pkgutil.iter_modules(__path__)
    if folder.ispkg and (match := re.match(r"lesson(\d+)", folder.name))
}


def places_in(folder: str) -> dict[str, str]:
    """Return, by the name of each widget's function, the module of this lesson's folder that has it."""
    places = (place.partition(".") for place in getattr(import_module(folder), "TITLES", {}).values())
    return {function: f"{folder}.{file}" for file, _, function in places}


def on_first_use(folder: str) -> Callable[[str], Any]:
    """Return a folder's `__getattr__`, which offers its widgets by name, and all by title as `WIDGETS`."""

    def load(name: str) -> object:
        lesson, places = import_module(folder), places_in(folder)
        if name != "WIDGETS" and name not in places:
            raise AttributeError(f"module {folder!r} has no attribute {name!r}")
        makers = {function: getattr(import_module(module), function) for function, module in places.items()}
        vars(lesson).update(makers, WIDGETS=dict(zip(lesson.TITLES, makers.values(), strict=True)))
        return vars(lesson)[name]

    return load


def widgets_of(number: int) -> dict[str, Callable[[], Any]]:
    """Return the functions that make a lesson's widgets, by title."""
    return getattr(import_module(FOLDERS[number]), "WIDGETS", {})


def exercises_of(number: int) -> dict[str, Any]:
    """Return a lesson's exercises by number, such as "3.1". A lesson that does not exist has none."""
    if number not in FOLDERS or not find_spec(f"{FOLDERS[number]}.exercises"):
        return {}
    return import_module(f"{FOLDERS[number]}.exercises").EXERCISES
