"""Lesson 7. Higher dimensions"""

from .chance import ulin_chance
from .families import counterexamples
from .recovery import unmeasured_bases
from .six import six_levels

WIDGETS = {
    "Two counterexamples": counterexamples,
    "The chance that ULIN is a state": ulin_chance,
    "The unmeasured bases": unmeasured_bases,
    "Six levels": six_levels,
}
