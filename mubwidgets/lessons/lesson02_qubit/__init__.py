"""Lesson 2. The qubit"""

from .sections import state_sections
from .widgets import bloch_ball, error_patch, qubit_entropy

WIDGETS = {
    "The Bloch ball": bloch_ball,
    "Entropy along the chord": qubit_entropy,
    "The error patch": error_patch,
    "Cuts through the states": state_sections,
}
