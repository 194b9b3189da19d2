"""Lesson 1. Unbiased bases"""

from mubwidgets.lessons import on_first_use

TITLES = {
    "The overlap map": "widgets.overlap_map",
    "Tomography": "widgets.tomography",
    "Orthogonal hyperplanes": "widgets.hyperplanes",
}
__getattr__ = on_first_use(__name__)
