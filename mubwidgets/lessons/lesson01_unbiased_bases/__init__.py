"""Lesson 1. Unbiased bases"""

from .widgets import hyperplanes, overlap_map, tomography

WIDGETS = {"The overlap map": overlap_map, "Tomography": tomography, "Orthogonal hyperplanes": hyperplanes}
