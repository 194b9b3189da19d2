"""What the kernel and the browser share of a picture. browser/live.js is the other end."""

import time
from collections.abc import Callable
from typing import Any

import ipywidgets
from IPython import get_ipython
from traitlets import Dict, Float, List, Unicode

PATIENCE = 0.25  # seconds: work ahead that reports its progress after this long is given up
HEAD_START = 0.03  # seconds in which the browser paints a frame that it has, before the kernel draws it too


class View(ipywidgets.Widget):
    """The state of one picture, and the answers to the browser's requests.

    It is a plain widget, apart from the anywidget that shows it, because anywidget drops all messages
    to a model whose script took more than two seconds to load.

    Attributes
    ----------
    ground, frame
        The fixed and the moving parts on show. browser/types.d.ts lists their fields.
    sliders
        The models of the sliders along which the browser may ask for frames ahead.
    progress
        How far slow work has come, from 0 to 1, or None.
    """

    title = Unicode().tag(sync=True)
    ground = Dict().tag(sync=True)
    frame = Dict().tag(sync=True)
    sliders = List(Unicode()).tag(sync=True)
    progress = Float(0, allow_none=True).tag(sync=True)

    def __init__(self, **state: object) -> None:
        super().__init__(**state)
        self._is_watched = False  # whether a browser has ever asked for anything
        self._sent: dict[int, set[str]] = {}  # the positions of the frames of the last epoch

    def remember(self, frame: dict[str, Any]) -> None:
        """Note that the browser gets this frame."""
        places = self._sent.get(frame["epoch"], set())
        places.add(_key(frame["position"]))
        self._sent = {frame["epoch"]: places}

    def give_way(self, epoch: int, position: list[float]) -> None:
        """Wait a moment if the browser is painting this frame. On two cores, drawing now would slow it."""
        if self._is_watched and _key(position) in self._sent.get(epoch, ()) and not cell_is_running():
            time.sleep(HEAD_START)

    def serve(self, **answers: Callable[..., object]) -> None:
        """Answer each request of the browser with the function that it names."""

        def reply(_: object, request: dict[str, Any], _buffers: object) -> None:
            self._is_watched = True
            answer = None
            try:
                answer = answers[request["ask"]](*request["arguments"])
            finally:
                self.send({"id": request["id"], "answer": answer})

        self.on_msg(reply)


def _key(position: list[float]) -> str:
    return " ".join(f"{steps:.5f}" for steps in position)


def cell_is_running() -> bool:
    """Whether the user's own code is running, in which case nothing is computed ahead."""
    shell = get_ipython()
    return shell is not None and shell.displayhook.exec_result is not None


def impatient() -> Callable[..., None]:
    """Return a stand-in for `progress` that ends slow work, since nobody has asked for it yet."""
    deadline = time.monotonic() + PATIENCE

    def progress(*_: float, **__: float) -> None:
        if time.monotonic() > deadline:
            raise TimeoutError

    return progress
