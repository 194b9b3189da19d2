"""Lesson 4. Least bias"""

from .widgets import least_bias_by_hand, permissible_region, two_entropies

WIDGETS = {
    "Least bias by hand": least_bias_by_hand,
    "The permissible region": permissible_region,
    "Two entropies": two_entropies,
}
