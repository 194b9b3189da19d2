"""Lesson 6. Other estimators"""

from .widgets import least_bias_kinds, predictability_contours, six_estimators

WIDGETS = {
    "Three measures of predictability": predictability_contours,
    "Three kinds of least bias": least_bias_kinds,
    "Six estimators": six_estimators,
}
