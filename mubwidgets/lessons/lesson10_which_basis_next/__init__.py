"""Lesson 10. Which basis next?"""

from .allowed import allowed_ranges
from .game import basis_game
from .orders import basis_orders

WIDGETS = {"The allowed ranges": allowed_ranges, "The game": basis_game, "The rule on trial": basis_orders}
