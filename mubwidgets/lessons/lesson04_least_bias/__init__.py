"""Lesson 4. Least bias"""

from mubwidgets.lessons import on_first_use

TITLES = {
    "Least bias by hand": "by_hand.least_bias_by_hand",
    "The permissible region": "shadows.permissible_region",
    "Two entropies": "entropies.two_entropies",
}
__getattr__ = on_first_use(__name__)
