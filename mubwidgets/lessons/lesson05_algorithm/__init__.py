"""Lesson 5. The algorithm"""

from mubwidgets.lessons import on_first_use

TITLES = {
    "The weight of evenness": "penalty.penalty_weight",
    "The path of the ascent": "ascent.ascent_path",
    "When to stop": "ascent.stopping_rule",
    "The race": "race.climbing_race",
    "A ceiling on the entropy": "ceiling.entropy_ceiling",
}
__getattr__ = on_first_use(__name__)
