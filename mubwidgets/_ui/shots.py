"""Teachers have copies of lessons' files from version 0.1.0, which import these from here."""

from .controls import shots_axis, shots_slider  # noqa: F401
