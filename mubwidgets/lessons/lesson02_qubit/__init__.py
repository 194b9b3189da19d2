"""Lesson 2. The qubit"""

from .widgets import bloch_ball, error_patch, qubit_entropy

WIDGETS = {
    "The Bloch ball": bloch_ball,
    "Entropy along the chord": qubit_entropy,
    "The error patch": error_patch,
}
