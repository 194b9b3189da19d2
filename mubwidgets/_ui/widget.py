"""The container behind every widget: controls, one picture, a caption, presets and buttons."""

import base64
import inspect
import os
import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from functools import lru_cache, partial
from pathlib import Path
from typing import Any, NamedTuple

import ipywidgets

from . import page
from .controls import assign
from .files import write_new
from .picture import WIDTH, Picture, compact


class Frame(NamedTuple):
    """What goes with one picture. Both texts are plain text.

    Attributes
    ----------
    caption
        One sentence on what is happening at this setting.
    description
        What the picture shows, for those who cannot see it.
    numbers
        The numbers behind the picture, by name.
    """

    caption: str
    description: str
    numbers: Mapping[str, Any]


class Widget(ipywidgets.VBox):
    """A picture that follows its controls.

    Parameters
    ----------
    title
        The name of the widget, and of its saved pictures.
    scene
        ``scene(figure, ...)`` draws the fixed parts and returns ``update(...)``, which draws the moving
        parts and returns a `Frame`. Each gets the controls that its parameters name, so a control that
        `scene` names rebuilds the picture. `update` may also name ``progress``, a function
        ``progress(done, total=1)`` that moves a progress bar.
    controls
        The controls by name. One that limits another comes before it.
    presets
        Named settings, as {label: {control: value}}.
    buttons
        {label: action}. A click calls ``action(widget)``, unless it is None, and redraws.
    live
        If False, the picture waits for a button instead of following the controls.
    height
        The height of the picture in inches. Its width is 9.

    Attributes
    ----------
    controls, presets, buttons
        By name. The buttons are the ipywidgets ones.
    menu
        The menu of presets.
    caption, description, numbers
        The parts of the present `Frame`.
    error
        The message shown in place of the caption if the last redraw failed, otherwise None.
    """

    def __init__(
        self,
        title: str,
        scene: Callable[..., Callable[..., Frame]],
        controls: Mapping[str, ipywidgets.ValueWidget],
        *,
        presets: Mapping[str, Mapping[str, Any]] = {},
        buttons: Mapping[str, Callable[["Widget"], object] | None] = {},
        live: bool = True,
        height: float = 3.8,
    ) -> None:
        super().__init__()
        self.title, self.controls, self.presets = title, dict(controls), dict(presets)
        self.buttons = {
            label: self._button(label, partial(self._press, act)) for label, act in buttons.items()
        }
        self.error: str | None = None
        self._scene, self.live, self._holding = scene, live, False
        dpi = 200 if page.lecture_mode() else 125
        self._build = lru_cache(6)(lambda **fixed: Picture(partial(scene, **fixed), height, dpi))
        self._lay_out(height)
        self._seen = self.settings
        self._draw()
        for control in self.controls.values():
            control.observe(self._changed, "value")

    def _lay_out(self, height: float) -> None:
        self.image = ipywidgets.Image(width=100 * WIDTH, height=round(100 * height))
        self._text = ipywidgets.HTML().add_class("mub-caption")
        self._status = ipywidgets.HTML().add_class("mub-status")
        self._bar = ipywidgets.FloatProgress(max=1, layout={"display": "none"})
        self.menu = ipywidgets.Dropdown(
            options=[("choose a case", ""), *zip(self.presets, self.presets, strict=True)]
        )
        self.menu.description, self.menu.layout.display = "jump to", None if self.presets else "none"
        self.menu.observe(self._jump, "value")
        savers = [
            self._button(f"Save {kind.upper()}", partial(self._save_as, kind)) for kind in ("pdf", "svg")
        ]
        sliders = [control for control in self.controls.values() if hasattr(control, "readout")]
        others = [control for control in self.controls.values() if control not in sliders]
        self.children = [
            page.style_sheet(),
            page.row([*others, self.menu, *self.buttons.values()], "mub-choices"),
            page.row(sliders, "mub-sliders"),
            self.image.add_class("mub-picture"),
            self._text,
            page.row([self._bar, self._status, *savers], "mub-footer"),
        ]
        self.add_class("mub-widget")
        if page.lecture_mode():
            self.add_class("mub-lecture")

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
        before, nested = self.settings, self._holding
        with self._held():
            try:
                self._assign(settings)
            except Exception:
                self._assign({name: value for name, value in before.items() if value != self.settings[name]})
                raise
        if not nested:
            self._changed()

    def save(self, path: str | os.PathLike[str]) -> Path:
        """Save the picture as a .pdf or .svg file and return its path. A name that is taken gets a number."""
        wanted = Path(path).expanduser()
        if wanted.suffix.lower() not in (".pdf", ".svg"):
            raise ValueError(f"the name of the file must end in .pdf or .svg, not {wanted.name!r}")
        content = self._picture.export(wanted.suffix[1:].lower())
        return write_new(wanted, content)

    def close(self) -> None:
        """Remove the widget from the page and free its pictures."""
        page.close_all(self)
        super().close()

    def _assign(self, settings: Mapping[str, object]) -> None:
        for name, control in self.controls.items():
            if hasattr(control, "adjust"):
                control.adjust()
            if name in settings:
                assign(control, settings[name], name)

    @contextmanager
    def _held(self) -> Iterator[None]:
        """Let controls change without a redraw for each."""
        before, self._holding = self._holding, True
        try:
            yield
        finally:
            self._holding = before

    @contextmanager
    def _reporting(self) -> Iterator[None]:
        """Show an error in place of the caption; from a callback it would reach only the log."""
        try:
            yield
        except Exception as error:
            self.error = str(error) if isinstance(error, ValueError) else f"{type(error).__name__}: {error}"
            self._write(self.error, "mub-error")

    def _changed(self, _: object = None) -> None:
        if self._holding:
            return
        with self._reporting():
            with self._held():
                self._assign({})
                if not _agree(self.presets.get(self.menu.value, {}), self.settings):
                    self.menu.index = 0
            if self._seen == self.settings:
                return
            self._seen = self.settings
            if self.live:
                self._draw()
            else:
                self._write(f"The picture shows the earlier settings. Press “{next(iter(self.buttons))}”.")

    def _jump(self, _: object) -> None:
        if self.menu.value:
            with self._reporting():
                self.set(**self.presets[self.menu.value])
                if not self.live:
                    self._draw()

    def _button(self, label: str, action: Callable[[], None]) -> ipywidgets.Button:
        button = ipywidgets.Button(description=label)
        button.on_click(lambda _: self._reporting()(action)())
        return button

    def _press(self, action: Callable[["Widget"], object] | None) -> None:
        with self._held():
            if action is not None:
                action(self)
            self._assign({})
        self._seen = self.settings
        self._draw()

    def _save_as(self, kind: str) -> None:
        path = self.save(re.sub(r"\W+", "-", self.title.lower()).strip("-") + f".{kind}")
        self._say_saved(path)

    def _say_saved(self, path: Path) -> None:
        self._status.value = page.paragraph(f"Saved {path.name} in {path.resolve().parent}")

    def progress(self, done: float, total: float = 1) -> None:
        """Show how far slow work has come. The bar goes when the picture is drawn."""
        self._bar.layout.display, self._bar.value = None, round(done / total, 2)

    def _draw(self) -> None:
        offered = {"progress": self.progress, **self.settings}
        try:
            picture = self._build(**_named_by(self._scene, offered))
            self.caption, self.description, self.numbers = picture.draw(**_named_by(picture.update, offered))
        finally:
            self._bar.layout.display = "none"
        self._picture, self.error = picture, None
        self.image.value = picture.png()
        self._write(self.caption)

    def _write(self, text: str, kind: str = "") -> None:
        self._text.value = page.paragraph(text, kind) + page.paragraph(
            f"Picture: {self.description}", "mub-description"
        )

    def __repr__(self) -> str:
        return f"{self.title} (run the cell to use the controls)"

    def _repr_mimebundle_(self, **kwargs: object) -> dict[str, Any]:
        """Add a still picture, which a notebook shows until it is run."""
        still = base64.b64encode(compact(self.image.value)).decode()
        return {**super()._repr_mimebundle_(**kwargs), "text/plain": repr(self), "image/png": still}


def _named_by(function: Callable[..., object], offered: Mapping[str, Any]) -> dict[str, Any]:
    return {name: offered[name] for name in inspect.signature(function).parameters if name in offered}


def _agree(preset: Mapping[str, Any], settings: Mapping[str, Any]) -> bool:
    """Whether the controls stand at a preset, up to the rounding of a slider."""
    return all(
        abs(settings[name] - value) <= 1e-9 * abs(value)
        if isinstance(value, float)
        else settings[name] == value
        for name, value in preset.items()
    )
