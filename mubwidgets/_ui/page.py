"""What surrounds a picture on the page: the style sheet, safe text, and lecture mode."""

import html
import os
from importlib.resources import files

import ipywidgets


def lecture_mode() -> bool:
    """Whether the environment asks for large type and twice the pixels."""
    return os.environ.get("MUBWIDGETS_LECTURE") == "1"


def style_sheet() -> ipywidgets.HTML:
    """Return an invisible widget that carries the style sheet."""
    css = files(__package__).joinpath("browser", "style.css").read_text(encoding="utf-8")
    return ipywidgets.HTML(f"<style>{css}</style>", layout={"display": "none"})


def paragraph(text: str, kind: str = "") -> str:
    """Return HTML that shows the text as it is, whatever markup or formulas it holds."""
    return f'<p class="tex2jax_ignore mathjax_ignore {kind}">{html.escape(text)}</p>'


def row(children: list[ipywidgets.Widget], kind: str) -> ipywidgets.Box:
    """Return a row that wraps where the window is narrow."""
    return ipywidgets.Box(children).add_class("mub-row").add_class(kind)


def close_all(widget: ipywidgets.Widget) -> None:
    """Close what is inside a widget; ipywidgets would keep it for as long as the kernel runs."""
    for child in getattr(widget, "children", ()):
        close_all(child)
        child.close()
    for name in ("layout", "style"):
        if part := widget._trait_values.get(name):
            part.close()
