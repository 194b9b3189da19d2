"""Matplotlib's settings while the course draws. The user's own neither matter nor change.

Matplotlib has one set of settings for all threads, and a slider's callback may run beside a cell. So
`rc_context` will not do: two of them can interleave, and each then restores the other's values for good.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

import matplotlib as mpl
from matplotlib.rcsetup import cycler

from .style import FAINT, GREY, INK

_NOT_LOOKS = ("backend", "interactive", "toolbar", "timezone", "webagg", "date", "animation", "keymap", "ps")
_SETTINGS: dict[Any, Any] = {
    **{key: mpl.rcParamsDefault[key] for key in mpl.rcParamsDefault if not key.startswith(_NOT_LOOKS)},
    **dict.fromkeys(["text.color", "axes.labelcolor", "xtick.labelcolor", "ytick.labelcolor"], INK),
    **dict.fromkeys(["axes.edgecolor", "xtick.color", "ytick.color"], GREY),
    "axes.prop_cycle": cycler(color=[GREY]),  # colours are kept for the estimators
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.titlelocation": "left",
    "axes.titlepad": 8,
    "axes.titlesize": 13,
    "axes.titleweight": "bold",
    "figure.constrained_layout.h_pad": 0.08,
    "figure.constrained_layout.w_pad": 0.09,
    "font.size": 12,
    "grid.color": FAINT,
    "legend.columnspacing": 1.3,
    "legend.frameon": False,
    "legend.handlelength": 1.3,
    "legend.handletextpad": 0.5,
    "lines.linewidth": 2.2,
    "pdf.fonttype": 42,
    "text.hinting": "no_hinting",  # so that a text is as wide in pixels as in outlines
}
_SETTINGS = {key: mpl.rcParams.validate[key](value) for key, value in _SETTINGS.items()}

_private: ContextVar[dict[Any, Any] | None] = ContextVar("settings of this thread", default=None)


class RcParams(mpl.RcParams):
    """Matplotlib's settings, of which a thread inside `course_style` reads and writes its own copy."""

    def _holder(self, key: str) -> dict[Any, Any]:
        private = _private.get() if self is mpl.rcParams else None  # a copy has this class too
        return private if private is not None and key in _SETTINGS else self

    def _get(self, key: str) -> object:
        return dict.__getitem__(self._holder(key), key)

    def _set(self, key: str, val: object) -> None:
        dict.__setitem__(self._holder(key), key, val)

    def _update_raw(self, other_params: dict[Any, Any]) -> None:
        for key, value in dict.items(other_params):
            self._set(key, value)


mpl.rcParams.__class__ = RcParams


@contextmanager
def course_style() -> Iterator[None]:
    """Give Matplotlib the course's look for a while, in this thread alone."""
    token = _private.set(_SETTINGS.copy())
    try:
        yield
    finally:
        _private.reset(token)
