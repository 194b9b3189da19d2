"""The controls of a widget, kept consistent with each other and with the menu of presets."""

import threading
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import ipywidgets

from .controls import assign


class Console(ipywidgets.VBox):
    """Named controls and presets. A subclass learns of each change, once, through `_changed`."""

    def __init__(
        self, controls: Mapping[str, ipywidgets.ValueWidget], presets: Mapping[str, Mapping[str, Any]]
    ) -> None:
        super().__init__()
        self.controls, self.presets = dict(controls), dict(presets)
        options = [("choose a case", ""), *zip(presets, presets, strict=True)]
        self.menu = ipywidgets.Dropdown(options=options, description="jump to")
        self.menu.layout.display = None if presets else "none"
        self._holding = False
        self._lock = threading.RLock()  # the browser's messages may be handled beside a running cell

    @property
    def settings(self) -> dict[str, Any]:
        """The value of each control."""
        return {name: control.value for name, control in self.controls.items()}

    def set(self, **settings: object) -> None:
        """Set several controls and redraw once. A value that is refused leaves all as they were."""
        if unknown := settings.keys() - self.controls.keys():
            raise ValueError(
                f"there is no control {min(unknown)!r}: the controls are {', '.join(self.controls)}"
            )
        with self._held():
            before = self.settings
            try:
                self._assign(settings)
            except Exception:
                self._assign({name: value for name, value in before.items() if value != self.settings[name]})
                raise
        self._changed()

    def _changed(self, _: object = None) -> None:
        raise NotImplementedError

    @contextmanager
    def _held(self) -> Iterator[None]:
        """Let controls change without a redraw for each."""
        with self._lock:
            before, self._holding = self._holding, True
            try:
                yield
            finally:
                self._holding = before

    def _assign(self, settings: Mapping[str, object]) -> None:
        """Set controls from the first to the last, fitting the range of each to those before it."""
        for name, control in self.controls.items():
            if hasattr(control, "adjust"):
                control.adjust()
            if name in settings:
                assign(control, settings[name], name)

    def _settle(self) -> None:
        """Fit all ranges, and reset the menu if the controls have left its preset."""
        with self._held():
            self._assign({})
            if not _agree(self.presets.get(self.menu.value, {}), self.settings):
                self.menu.index = 0


def _agree(preset: Mapping[str, Any], settings: Mapping[str, Any]) -> bool:
    """Whether the controls stand at a preset, up to the rounding of a slider."""
    return all(
        abs(settings[name] - value) <= 1e-9 * abs(value)
        if isinstance(value, float)
        else settings[name] == value
        for name, value in preset.items()
    )
