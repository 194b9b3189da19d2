"""A widget's controls in the site's terms. browser/site-types.d.ts lists the fields."""

from typing import Any

import ipywidgets

from ..._ui.sliders import is_slider, position, stops
from ..._ui.widget import Widget

FEW = 12  # a slider with no more stops than this is recorded at each of them, like a menu


def kind(control: ipywidgets.ValueWidget) -> str:
    """Return "slider", "menu" or "switch", or "off" for a control whose values cannot be listed."""
    if getattr(control, "disabled", False) or isinstance(control, ipywidgets.SelectMultiple):
        return "off"
    if is_slider(control):
        return "slider"
    if hasattr(control, "options") and not hasattr(control, "readout"):
        return "menu"
    return "switch" if isinstance(control.value, bool) else "off"


def is_fine(control: ipywidgets.ValueWidget) -> bool:
    """Whether the control is a slider of which only some stops may get recorded."""
    return kind(control) == "slider" and len(stops(control)) > FEW and not hasattr(control, "adjust")


def actions(widget: Widget) -> list[str]:
    """Return the buttons' labels, but for the one that only draws: on the site that needs no button."""
    return list(widget.buttons)[0 if widget.live else 1 :]


def label(control: ipywidgets.ValueWidget) -> str:
    """Return the label, without the value that a slider adds to it between two stops."""
    return getattr(control, "_label", None) or getattr(control, "description", "")


def state(control: ipywidgets.ValueWidget) -> dict[str, Any]:
    """Return where a control stands, and where else it could."""
    match kind(control):
        case "slider":
            ends = stops(control)[0], stops(control)[-1]
            at, low, high = (round(position(control, value), 6) for value in (control.value, *ends))
            digits = ".3g" if hasattr(control, "base") else ".6g"
            text = control.label if hasattr(control, "options") else format(control.value + 0, digits)
            return {"at": at, "text": text.replace("-", "−"), "range": [low, high]}
        case "menu":
            return {"at": control.label, "text": control.label, "options": list(control._options_labels)}
        case "switch":
            return {"at": control.value, "text": "on" if control.value else "off"}
    return {"at": 0, "text": ""}
