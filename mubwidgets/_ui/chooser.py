"""One page for a lecture: a menu of widgets, of which only the one on show exists."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import Any

import ipywidgets

from . import page
from .widget import Widget


class Chooser(page.Box):
    """Shows the widget chosen in `menu` as `current`. One that is left is closed, and its settings kept."""

    def __init__(self, makers: Mapping[str, Widget | Callable[[], Widget]]) -> None:
        super().__init__()
        self._makers, self._settings = makers, dict[str, dict[str, Any]]()
        self.menu = ipywidgets.Dropdown(options=list(makers), description="show")
        self._script = page.Script("lecture.js", self.menu)
        self._head = [page.style_sheet(), page.row([self.menu, self._script], "mub-chooser")]
        self._open(self.menu.value)
        self.menu.observe(self._switch, "value")

    def _open(self, name: str) -> None:
        maker = self._makers[name]
        self.current, self._name = maker if isinstance(maker, Widget) else maker(), name
        with suppress(ValueError):  # a table that was uploaded went with its widget
            self.current.set(**self._settings.get(name, {}))
        self.children = [*self._head, self.current]

    def _switch(self, _: object) -> None:
        left = self.current
        self._settings[self._name] = left.settings
        self._open(self.menu.value)
        if left not in self._makers.values():
            left.close()

    def close(self) -> None:
        """Remove the menu from the page, and free the widget on show."""
        if self.comm is not None:
            page.close_all(*self.children, self.layout)
        super().close()

    def __repr__(self) -> str:
        return "All widgets of the course (run the cell to use the controls)"
