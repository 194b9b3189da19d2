"""What a lesson's kernel does for the site: it draws a widget at many settings, and packs the frames."""

import base64
import json
import re
import time
import zlib
from contextlib import suppress
from functools import lru_cache
from itertools import pairwise
from typing import Any

from IPython.display import JSON
from ipywidgets import widget_serialization

from ... import exercises
from ..._ui.console import _agree
from ..._ui.page import browser_file
from ..._ui.widget import Widget
from ...plots.pointer import Handle
from .controls import actions, is_fine, kind, label, state
from .plan import ESSENTIAL, Settings, fit, key, plan, presses

MOST_FRAMES = 3000
MOST_TEXT = 3_500_000  # characters in a recording's pieces, which makes a file of about 1 MB
KEPT_SCENES = 30
PRESSES = 2  # of a button that the text names
CUT = re.compile(r"(?=<|\], \[)")  # before each element of an SVG, and each tip


def report(models: list[str], text: str, questions: list[dict[str, str]], seconds: float) -> JSON:
    """Record the widgets with these models, and add to each question the rule that judges its answers."""
    recordings: list[str | None] = []
    problems = []
    for model in models:
        widget = widget_serialization["from_json"](f"IPY_MODEL_{model}", None)
        recordings.append(None)
        if not can_record(widget):
            problems.append(f"“{getattr(widget, 'title', 'A widget')}” needs Python.")
            continue
        try:
            recordings[-1] = record(widget, text, seconds).packed()
        except Exception as error:  # a teacher's scene may raise anything
            problems.append(f"“{widget.title}” failed with {type(error).__name__}: {error}")
    rules: list[dict[str, Any]] = []
    for question in questions:
        try:
            rules.append({**question, "rule": exercises._find(question["number"]).as_data()})
        except ValueError:  # a function of the same name that is not ours
            continue
    return JSON({"widgets": recordings, "questions": rules, "problems": problems})


def can_record(widget: object) -> bool:
    """Whether drawing has no side effects: the widget says so, or is a plain one of the course."""
    if not isinstance(widget, Widget):
        return False
    scene = getattr(widget._scene, "func", widget._scene)  # looks through a partial
    return widget.ahead or (type(widget) is Widget and scene.__module__.startswith("mubwidgets."))


def record(widget: Widget, text: str, seconds: float) -> "Recording":
    """Draw the essential settings, and then as many more as time and space allow."""
    opening, build = widget.settings, widget._build
    deadline = time.process_time() + seconds * len(widget.controls)
    for model in widget._view, *widget.controls.values():
        model.close()  # they keep working, and send nothing
    widget._build = lru_cache(KEPT_SCENES)(build)
    recording = Recording(widget)
    try:
        tried = {key(widget): recording.add()}
        for rank, settings in plan(widget, text):
            if rank > ESSENTIAL and (time.process_time() > deadline or recording.is_full()):
                break
            if fit(widget, settings, {}) is not None and key(widget) not in tried:
                tried[key(widget)] = {}
                with suppress(ValueError):  # the scene refuses these settings
                    tried[key(widget)] = recording.add()
        for button, settings in presses(widget, opening, text):  # last, since a press cannot be undone
            fit(widget, settings, {})
            if (take := tried.get(key(widget))) and button not in take["next"]:
                recording.press(button, take)
    finally:  # later cells may use the widget
        widget._build = build
        fit(widget, opening, {})
        widget._draw()
    return recording


class Recording:
    """Frames of one widget. Most of their elements recur, so each is a list of numbered pieces of JSON."""

    def __init__(self, widget: Widget) -> None:
        self.widget = widget
        self.pieces: dict[str, int] = {}
        self.grounds: dict[str, int] = {}
        self.takes: list[dict[str, Any]] = []
        self._size = 0

    def add(self) -> dict[str, Any]:
        """Draw the settings at which the controls stand, and return the take."""
        widget = self.widget
        widget._draw()
        frame = {name: widget._view.frame[name] for name in ("svg", "tips", "caption", "description")}
        knobs = zip(widget._picture.handles, widget._view.frame["handles"], strict=True)
        self.takes.append(
            {
                "states": [state(control) for control in widget.controls.values()],
                "presets": [title for title, preset in widget.presets.items() if self._stands_at(preset)],
                "handles": [knob | self._reach(handle) for handle, knob in knobs],
                "ground": self.grounds.setdefault(json.dumps(widget._view.ground), len(self.grounds)),
                "frame": self._cut(json.dumps(frame)),
                "next": {},
            }
        )
        return self.takes[-1]

    def press(self, button: str, take: dict[str, Any]) -> None:
        """Add what follows from pressing a button at this take, and from pressing it again."""
        for _ in range(PRESSES):
            self.widget.buttons[button].click()
            take["next"][button] = len(self.takes)
            take = self.add()

    def is_full(self) -> bool:
        return len(self.takes) >= MOST_FRAMES or self._size >= MOST_TEXT

    def packed(self) -> str:
        """Return the `Recording` of browser/site-types.d.ts, compressed, in base 64."""
        widget = self.widget
        whole = {
            "title": widget.title,
            "controls": [
                {"label": label(control) or name, "kind": kind(control), "fine": is_fine(control)}
                for name, control in widget.controls.items()
            ],
            "presets": list(widget.presets),
            "buttons": actions(widget),
            "sheet": browser_file("picture.css"),
            "grounds": [self._cut(ground) for ground in self.grounds],
            "takes": self.takes,
            "pieces": list(self.pieces),
        }
        return base64.b64encode(zlib.compress(json.dumps(whole, separators=(",", ":")).encode())).decode()

    def _cut(self, text: str) -> list[int]:
        """Return the numbers of a text's pieces, each as the step from the one before: that packs better."""
        pieces = CUT.split(text)
        self._size += sum(len(piece) for piece in set(pieces) if piece not in self.pieces)
        numbers = [self.pieces.setdefault(piece, len(self.pieces)) for piece in pieces]
        return [number - before for before, number in pairwise([0, *numbers])]

    def _stands_at(self, settings: Settings) -> bool:
        return _agree(settings, self.widget.settings)

    def _reach(self, handle: Handle) -> dict[str, Any]:
        """Return the controls that a handle moves and, if it picks from a list, whether they stand on it."""
        moves = [list(self.widget.controls).index(name) for name in handle.moves]
        listed = None if handle.among is None else any(map(self._stands_at, handle.among))
        return {"moves": moves, "listed": listed}
