"""Matplotlib panels: arrays in, artists out. Nothing here solves anything or knows about ipywidgets.

A panel draws its fixed parts when it is made, and `show` moves the rest. Moving artists are marked
``animated``, so that a widget redraws only those.
"""

from .bars import Bars, EigenvalueBars, ProbabilityBars, small_number
from .pointer import handle, readout
from .style import (
    DATA,
    FAINT,
    FORBIDDEN,
    GREY,
    INK,
    NEGATIVE,
    REGION,
    STYLES,
    legend,
    marker,
    number,
    patch,
    tint,
)
from .triangle import Triangle, xy

__all__ = [
    "DATA",
    "FAINT",
    "FORBIDDEN",
    "GREY",
    "INK",
    "NEGATIVE",
    "REGION",
    "STYLES",
    "Bars",
    "EigenvalueBars",
    "ProbabilityBars",
    "Triangle",
    "handle",
    "legend",
    "marker",
    "number",
    "patch",
    "readout",
    "small_number",
    "tint",
    "xy",
]
