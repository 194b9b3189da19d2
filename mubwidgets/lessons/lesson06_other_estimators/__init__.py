"""Lesson 6. Other estimators"""

from mubwidgets.lessons import on_first_use

TITLES = {
    "Three measures of predictability": "contours.predictability_contours",
    "Three kinds of least bias": "estimates.least_bias_kinds",
    "Six estimators": "estimates.six_estimators",
}
__getattr__ = on_first_use(__name__)
