"""Lesson 6. Other estimators"""

from .contours import predictability_contours
from .estimates import least_bias_kinds, six_estimators

WIDGETS = {
    "Three measures of predictability": predictability_contours,
    "Three kinds of least bias": least_bias_kinds,
    "Six estimators": six_estimators,
}
