"""Lesson 11. What can you claim?"""

from .bound import bell_bound
from .circuits import five_circuits
from .planning import shot_plan
from .repetitions import coverage

WIDGETS = {
    "Five circuits": five_circuits,
    "The bound by hand": bell_bound,
    "Error bars or intervals": coverage,
    "Planning the shots": shot_plan,
}
