"""Lesson 0. A tour: guessing a state from half the data"""

from .explorer import explorer

WIDGETS = {"The explorer": explorer}
