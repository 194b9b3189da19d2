"""One page for a lecture: a menu of widgets, each built when it is first chosen."""

from collections.abc import Callable, Mapping

import ipywidgets

from . import page
from .widget import Widget


class Chooser(ipywidgets.VBox):
    """Shows the widget chosen in `menu` as `current`. Each keeps its settings while another is shown."""

    def __init__(self, makers: Mapping[str, Callable[[], Widget]]) -> None:
        super().__init__()
        self._makers, self._built = makers, dict[str, Widget]()
        self.menu = ipywidgets.Dropdown(options=list(makers), description="show")
        self._head = page.row([self.menu], "mub-chooser")
        self._waiting = ipywidgets.HTML(page.paragraph("Computing the first picture…"))
        self.add_class("mub-widget")
        if page.lecture_mode():
            self.add_class("mub-lecture")
        self.menu.observe(self._show, "value")
        self._show()

    def _show(self, _: object = None) -> None:
        name = self.menu.value
        if name not in self._built:
            self.children = [self._head, self._waiting]
            self._built[name] = self._makers[name]()
        self.current = self._built[name]
        self.children = [self._head, self.current]

    def __repr__(self) -> str:
        return "All widgets of the course (run the cell to use the controls)"
