"""Lesson 12. Why can a few bases be enough?"""

from mubwidgets.lessons import on_first_use

TITLES = {
    "How many bases?": "counting.bases_needed",
    "The state as a ground state": "levels.ground_state",
    "What noise does": "noise.noisy_recovery",
}
__getattr__ = on_first_use(__name__)
