"""Lesson 8. How negative can it get?"""

from mubwidgets.lessons import on_first_use

TITLES = {
    "The search": "search.negativity_search",
    "Figure 1": "figure_1.negativity_curves",
    "The floor": "wedge.negativity_floor",
}
__getattr__ = on_first_use(__name__)
