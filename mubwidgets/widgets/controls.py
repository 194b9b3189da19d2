"""The controls that widgets share: sliders, menus and check boxes."""

from .._ui.controls import *  # noqa: F403
from .._ui.shots import shots_axis, shots_slider  # noqa: F401
