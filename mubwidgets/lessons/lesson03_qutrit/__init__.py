"""Lesson 3. The qutrit"""

from mubwidgets.lessons import on_first_use

TITLES = {
    "Four triangles": "triangles.z_triangles",
    "The two thresholds": "triangles.ulin_thresholds",
    "A straight line in a tent": "linearity.linear_rule",
    "No linear map": "linearity.no_linear_map",
}
__getattr__ = on_first_use(__name__)
