"""Lesson 9. Your own data"""

from .shots import shot_noise
from .uncertainty import error_bars, error_budget
from .upload import your_data

WIDGETS = {
    "Shot noise": shot_noise,
    "Error bars": error_bars,
    "Shots or bases": error_budget,
    "Your data": your_data,
}
