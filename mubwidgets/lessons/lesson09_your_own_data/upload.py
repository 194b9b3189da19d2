"""Your own data: upload or paste a table, compare the estimators, and save the result."""

from __future__ import annotations  # keeps the signatures short in help()

import itertools
import os
import re
from collections.abc import Callable
from pathlib import Path

import ipywidgets
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from mubwidgets import Data, plots
from mubwidgets._ui import page
from mubwidgets._ui.files import write_new
from mubwidgets.course.folders import ORIGINAL
from mubwidgets.data import as_text, read_quietly
from mubwidgets.reading.labels import CIRCULAR_DOUBT
from mubwidgets.reading.source import Source, load
from mubwidgets.tools import ESTIMATORS
from mubwidgets.widgets import Frame, Widget, controls

from . import claims, report
from .analysis import Analysis

SAMPLES = {"Simulated Bell state": "simulated_bell.csv", "Simulated qutrit": "simulated_qutrit.csv"}
EXAMPLE = "Or paste a table here, one row a basis:\nZ, 90, 10\nX, 50, 50"
LONGEST_NAME = 40
CIRCULAR = {"not sure (taken as R)": "", "R": "R", "L": "L"}


def your_data(
    source: Source | Data | None = None, *, target: ArrayLike | str | None = None, confidence: float = 0.95
) -> DataWidget:
    """Show intervals and estimates for a table of counts that you upload or paste, and save the result.

    Parameters
    ----------
    source
        The table to start with, as for `read_counts`, or `Data`. The default is a simulated sample.
    target
        A ket, or its amplitudes as text, for the fidelity. The default is the ket nearest to the estimate.
    confidence
        That of the intervals, from 0.5 to 0.999999.
    """
    return DataWidget(source, target, confidence)


class DataWidget(Widget):
    """The widget of `your_data`. Each table that was read stays in the menu "data".

    Its `numbers` hold the `Data` under "data", and each `Estimate` so far under its key in `plots.STYLES`.
    """

    def __init__(
        self, source: Source | Data | None, target: ArrayLike | str | None, confidence: float
    ) -> None:
        folder = ORIGINAL / "notebooks" / "data"
        self._analyses = {name: Analysis(folder / file, name) for name, file in SAMPLES.items()}
        self._circular: dict[str, tuple[bytes, str]] = {}  # tables with R and L: the content, and the choice
        first = next(iter(SAMPLES)) if source is None else self._add(source, None)
        names = {plots.STYLES[key].label: key for key in ESTIMATORS}
        chosen = {
            "table": controls.choice("data", first, list(self._analyses)),
            "estimator": controls.choice("estimator", "entropy", names),
            "against": controls.choice("against", "ulin", names),
            **claims.controls(target, confidence),
        }
        buttons = {
            "Compare all": self._compare_all,
            "Intervals": lambda _: self._analysis.allow_slow_intervals(),
            "Error bars": self._resample,
        }
        super().__init__("Your data", self._draw_analysis, chosen, buttons=buttons, height=3.6)

    def _lay_out(self, height: float) -> None:
        super()._lay_out(height)
        self._upload = ipywidgets.FileUpload(description="Upload a file", icon="", layout={"width": "auto"})
        self._upload.observe(lambda _: self._reporting()(self._uploaded)(), "value")
        self._paste = ipywidgets.Textarea(placeholder=EXAMPLE, rows=3, layout={"flex": "1 1 16em"})
        self._read = self._button("Read the table", self._pasted)
        self._keep = self._button("Save result", self._save_here)
        self._report = ipywidgets.HTML().add_class("mub-report")
        self._reading = ipywidgets.HTML().add_class("mub-report")
        self._convention = controls.choice("Your name for the light (H + iV)/√2", "", CIRCULAR)
        self._convention.observe(lambda _: self._reporting()(self._read_again)(), "value")
        guard = page.Script("upload.js", self._upload)
        guard.layout.display = "none"
        sheet, *middle, footer = self.children
        footer.children = [*footer.children[:2], self._keep, *footer.children[2:]]
        inputs = page.row([self._upload, self._paste, self._read], "mub-inputs")
        self._light = page.row([self._convention], "mub-choices")
        self.children = [sheet, inputs, guard, *middle, self._light, self._reading, self._report, footer]

    def load(self, source: Source | Data, name: str | None = None) -> None:
        """Read a table as `read_counts` does, and show it. One that is refused changes nothing."""
        name, menu = self._add(source, name), self.controls["table"]
        with self._held():
            menu.options = list(self._analyses)
            menu.value = name
        self._press(None)

    def save_result(self, path: str | os.PathLike[str]) -> Path:
        """Save the counts and estimates as JSON and return the path. A name that is taken gets a number."""
        wanted, content = Path(path).expanduser(), self._analysis.as_json().encode()
        if wanted.suffix.lower() != ".json":
            raise ValueError(f"the name of the file must end in .json, not {wanted.name!r}")
        return write_new(wanted, content)

    @property
    def _analysis(self) -> Analysis:
        return self._analyses[self.settings["table"]]

    def _add(self, source: Source | Data, name: str | None) -> str:
        """Read a table, and file it under a short name that no other has."""
        if name is None:
            path = os.path.expanduser(source) if isinstance(source, str | os.PathLike) else ""
            name = os.path.basename(path) if os.path.isfile(path) else "Your table"
        short = _shortened(name)
        numbered = (f"{short} ({n})" for n in itertools.count(2))
        free = next(label for label in itertools.chain([short], numbered) if label not in self._analyses)
        if not isinstance(source, Data):
            content = load(source)
            content = content.encode(errors="replace") if isinstance(content, str) else content
            source = read_quietly(content)
            if CIRCULAR_DOUBT in source.doubts:
                self._circular[free] = content, ""
        self._analyses[free] = Analysis(source, free)
        return free

    def _read_again(self) -> None:
        """Read the table on show with the convention that was chosen for circular light."""
        name, choice = self._analysis.name, self._convention.value
        content, before = self._circular.get(name, (b"", choice))
        if choice != before:
            self._analyses[name] = Analysis(read_quietly(content, circular=choice or None), name)
            self._circular[name] = content, choice
            self._build.cache_clear()
            self._press(None)

    def _offer(self, content: bytes, name: str) -> None:
        try:
            self.load(content, name)
        except ValueError as error:
            kept = f"The picture and the tables still show {self._analysis.name}."
            stop = "" if str(error).endswith("?") else "."
            raise ValueError(f"{_shortened(name)} was not read: {error}{stop}\n{kept}") from None

    def _uploaded(self) -> None:
        if files := self._upload.value:
            self._upload.value = ()  # or the same file, chosen again, would count as no change
            self._offer(bytes(files[0]["content"]), files[0]["name"])

    def _pasted(self) -> None:
        if not self._paste.value.strip():
            raise ValueError("The box is empty: paste or type a table first, with one row a basis.")
        self._offer(self._paste.value.encode(errors="replace"), "Pasted table")  # bytes are never a path

    def _save_here(self) -> None:
        stem = re.sub(r"(-result(-\d+)?)?\.\w+$", "", self._analysis.name.lower())
        path = self.save_result(re.sub(r"\W+", "-", f"{stem} result").strip("-") + ".json")
        self._say_saved(path)

    def _compare_all(self, _: Widget) -> None:
        self._analysis.compute(list(ESTIMATORS), self.progress)

    def _resample(self, _: Widget) -> None:
        self._analysis.resample(report.drawn(self._analysis, self.settings["estimator"]), self.progress)

    def _draw_analysis(
        self, figure: Figure, table: str, estimator: str, against: str
    ) -> Callable[..., Frame]:
        analysis = self._analyses[table]
        analysis.compute([*analysis.quick(), estimator, against], self.progress)
        analysis.compute([report.drawn(analysis, estimator)], self.progress)
        return report.scene(figure, analysis, estimator, against)

    def _draw(self) -> None:
        super()._draw()
        self._report.value = report.tables(self._analysis, self.settings["estimator"])
        self._reading.value = _understood(self._analysis.data)
        name = self._analysis.name
        self._light.layout.display = None if name in self._circular else "none"
        if name in self._circular:
            self._convention.value = self._circular[name][1]


def _understood(data: Data) -> str:
    """Return HTML with the counts as they were read, and what was set aside. The report has the doubts."""
    head, *rows = as_text(data, report.LISTED)
    aside = "".join(page.paragraph(f"Set aside: {phrase}.") for phrase in data.set_aside)
    title = "<summary>The table as it was understood</summary>"
    return f"<details open>{title}{report.html_table(head, rows)}{aside}</details>"


def _shortened(name: str) -> str:
    name = " ".join(name.split()) or "Your table"
    return name if len(name) <= LONGEST_NAME else f"{name[: LONGEST_NAME - 13]}…{name[-12:]}"
