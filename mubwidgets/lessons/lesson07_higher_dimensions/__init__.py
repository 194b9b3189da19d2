"""Lesson 7. Higher dimensions"""

from .failures import counterexamples, ulin_chance
from .recovery import unmeasured_bases

WIDGETS = {
    "Two counterexamples": counterexamples,
    "The chance that ULIN is a state": ulin_chance,
    "The unmeasured bases": unmeasured_bases,
}
