"""Store each widget of the course as its picture.

A widget's output holds a picture and a reference to the live widget. The reference dies with the
kernel, and JupyterLab then shows "model not found" instead of the picture, so it is left out of the
file. This module is a Jupyter Server extension, which the install switches on with saving.json.
It brings sockets.py into the server too.
"""

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from jupyter_server.serverapp import ServerApp

WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"
INVITATION = " (run the cell to use the controls)"  # how the text form of each of our widgets ends


def is_course_widget(output: dict[str, Any]) -> bool:
    """Tell whether a cell's output is a widget of this package, live or stored."""
    return "".join(output.get("data", {}).get("text/plain", "")).endswith(INVITATION)


def keep_pictures(notebook: dict[str, Any]) -> None:
    """Reduce this package's widgets to their pictures, in place, and leave all others alone."""
    outputs = [output for cell in notebook.get("cells", []) for output in cell.get("outputs", [])]
    live = [output for output in outputs if WIDGET_VIEW in output.get("data", {})]
    ours = [output for output in live if is_course_widget(output)]
    for output in ours:
        del output["data"][WIDGET_VIEW]
    if ours and len(ours) == len(live):
        notebook.get("metadata", {}).pop("widgets", None)


def _before_saving(model: dict[str, Any], **_: object) -> None:
    if model.get("type") == "notebook" and model.get("content"):
        keep_pictures(model["content"])


def _load_jupyter_server_extension(server: "ServerApp") -> None:
    from .sockets import send_promptly

    server.contents_manager.register_pre_save_hook(_before_saving)
    send_promptly(server.web_app.settings)
