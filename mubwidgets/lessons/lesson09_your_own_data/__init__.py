"""Lesson 9. Your own data"""

from mubwidgets.lessons import on_first_use

TITLES = {
    "Shot noise": "shots.shot_noise",
    "Error bars": "uncertainty.error_bars",
    "Shots or bases": "uncertainty.error_budget",
    "Your data": "upload.your_data",
}
__getattr__ = on_first_use(__name__)
