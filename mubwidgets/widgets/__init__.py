"""The interactive pictures of the course, and `Widget`, from which each is made. All load on first use."""

from importlib import import_module
from typing import TYPE_CHECKING

from .. import lessons

if TYPE_CHECKING:
    from .._ui.files import write_new
    from .._ui.page import Script, paragraph, row
    from .._ui.widget import Frame, Update, Widget

_HOMES = {
    **dict.fromkeys(["Frame", "Update", "Widget"], "mubwidgets._ui.widget"),
    **dict.fromkeys(["Script", "paragraph", "row"], "mubwidgets._ui.page"),
    "write_new": "mubwidgets._ui.files",
    **dict.fromkeys(["CATALOGUE", "Chooser", "lecture"], "mubwidgets.widgets.catalogue"),
    **{name: home for folder in lessons.FOLDERS.values() for name, home in lessons.places_in(folder).items()},
}
__all__ = ["Frame", "Script", "Update", "Widget", "controls", "paragraph", "row", "write_new"]
__all__ += sorted(_HOMES.keys() - __all__)


def __getattr__(name: str) -> object:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    try:
        module = import_module(_HOMES.get(name, f"{__name__}.{name}"))
    except ModuleNotFoundError as error:
        needs = "the pictures need Matplotlib, SciPy, ipywidgets and anywidget"
        raise ModuleNotFoundError(f"{needs}, and {error.name} is not installed", name=error.name) from None
    return globals().setdefault(name, getattr(module, name) if name in _HOMES else module)


def __dir__() -> list[str]:
    return __all__
