"""Lesson 0. A tour: guessing a state from half the data"""

from mubwidgets.lessons import on_first_use

TITLES = {
    "The explorer": "explorer.explorer",
    "The obvious guess": "explorer.obvious_guess",
    "The repair": "explorer.repair",
}
__getattr__ = on_first_use(__name__)
