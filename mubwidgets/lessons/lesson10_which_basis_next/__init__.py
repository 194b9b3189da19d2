"""Lesson 10. Which basis next?"""

from mubwidgets.lessons import on_first_use

TITLES = {
    "The allowed ranges": "allowed.allowed_ranges",
    "The game": "game.basis_game",
    "The rule on trial": "orders.basis_orders",
}
__getattr__ = on_first_use(__name__)
