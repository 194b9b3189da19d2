"""Lesson 7. Higher dimensions"""

from mubwidgets.lessons import on_first_use

TITLES = {
    "Two counterexamples": "families.counterexamples",
    "The chance that ULIN is a state": "chance.ulin_chance",
    "The unmeasured bases": "recovery.unmeasured_bases",
    "Six levels": "recovery.six_levels",
}
__getattr__ = on_first_use(__name__)
