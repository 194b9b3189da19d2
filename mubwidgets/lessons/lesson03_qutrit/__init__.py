"""Lesson 3. The qutrit"""

from .linearity import linear_rule, no_linear_map
from .triangles import ulin_thresholds, z_triangles

WIDGETS = {
    "Four triangles": z_triangles,
    "The two thresholds": ulin_thresholds,
    "A straight line in a tent": linear_rule,
    "No linear map": no_linear_map,
}
