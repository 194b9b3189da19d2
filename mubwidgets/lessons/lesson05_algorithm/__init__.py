"""Lesson 5. The algorithm"""

from .widgets import ascent_path, penalty_weight, stopping_rule

WIDGETS = {
    "The weight of evenness": penalty_weight,
    "The path of the ascent": ascent_path,
    "When to stop": stopping_rule,
}
