"""The controls that widgets share: sliders, menus and check boxes."""

from .._ui.controls import *  # noqa: F403
