"""Lesson 8. How negative can it get?"""

from .figure_1 import negativity_curves
from .search import negativity_search
from .wedge import negativity_floor

WIDGETS = {"The search": negativity_search, "Figure 1": negativity_curves, "The floor": negativity_floor}
