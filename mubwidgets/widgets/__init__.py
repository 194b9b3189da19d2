"""The interactive pictures of the course, and `Widget`, from which each is made."""

from collections.abc import Callable

from . import controls as controls
from .base import Frame as Frame
from .base import Widget
from .chooser import Chooser
from .curves import negativity_curves
from .qudits import counterexamples, ulin_chance
from .recovery import unmeasured_bases
from .search import negativity_floor, negativity_search
from .tour import explorer

# Every widget of the course, under its lesson's number and its title.
CATALOGUE: dict[str, Callable[[], Widget]] = {
    "0. The explorer": explorer,
    "7. Two counterexamples": counterexamples,
    "7. The chance that ULIN is a state": ulin_chance,
    "7. The unmeasured bases": unmeasured_bases,
    "8. The search": negativity_search,
    "8. Figure 1": negativity_curves,
    "8. The floor": negativity_floor,
}


def lecture() -> Chooser:
    """Return a menu of all widgets of the course, showing the explorer first."""
    return Chooser(dict(sorted(CATALOGUE.items(), key=lambda entry: int(entry[0].partition(".")[0]))))
