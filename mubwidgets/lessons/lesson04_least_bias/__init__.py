"""Lesson 4. Least bias"""

from .by_hand import least_bias_by_hand
from .entropies import two_entropies
from .shadows import permissible_region

WIDGETS = {
    "Least bias by hand": least_bias_by_hand,
    "The permissible region": permissible_region,
    "Two entropies": two_entropies,
}
