"""The interactive pictures of the course, and `Widget`, from which each is made."""

from collections.abc import Callable

from . import controls as controls
from .base import Frame as Frame
from .base import Widget
from .chooser import Chooser
from .tour import explorer

# Every widget of the course, under its lesson's number and its title.
CATALOGUE: dict[str, Callable[[], Widget]] = {
    "0. The explorer": explorer,
}


def lecture() -> Chooser:
    """Return a menu of all widgets of the course, showing the explorer first."""
    return Chooser(dict(sorted(CATALOGUE.items(), key=lambda entry: int(entry[0].partition(".")[0]))))
