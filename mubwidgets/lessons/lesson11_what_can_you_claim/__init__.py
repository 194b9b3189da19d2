"""Lesson 11. What can you claim?"""

from mubwidgets.lessons import on_first_use

TITLES = {
    "Five circuits": "circuits.five_circuits",
    "The bound by hand": "bound.bell_bound",
    "Error bars or intervals": "repetitions.coverage",
    "Planning the shots": "planning.shot_plan",
    "A faulty detector": "detectors.faulty_detector",
}
__getattr__ = on_first_use(__name__)
