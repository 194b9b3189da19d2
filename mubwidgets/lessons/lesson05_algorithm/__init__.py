"""Lesson 5. The algorithm"""

from .ascent import ascent_path, stopping_rule
from .ceiling import entropy_ceiling
from .penalty import penalty_weight
from .race import climbing_race

WIDGETS = {
    "The weight of evenness": penalty_weight,
    "The path of the ascent": ascent_path,
    "When to stop": stopping_rule,
    "The race": climbing_race,
    "A ceiling on the entropy": entropy_ceiling,
}
