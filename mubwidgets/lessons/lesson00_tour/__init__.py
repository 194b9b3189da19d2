"""Lesson 0. A tour: guessing a state from half the data"""

from .explorer import explorer, obvious_guess, repair

WIDGETS = {"The explorer": explorer, "The obvious guess": obvious_guess, "The repair": repair}
