"""A figure in the browser's terms: SVG, and boxes and points measured from the top left, in points."""

import io
import re
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.backends.backend_svg import RendererSVG
from matplotlib.figure import Figure
from matplotlib.transforms import Bbox

from ..plots.pointer import Handle

NO_METADATA = dict.fromkeys(["Creator", "Date", "Format", "Type"])
IMAGE_DPI = 200
COMMENT = re.compile(r"<!--.*?-->")  # Matplotlib repeats each text in one
PATH = re.compile(r' d="[^"]*"')
SURPLUS_DIGITS = re.compile(r"(?<=\.\d\d)\d+")  # a hundredth of a point will do


class _Renderer(RendererSVG):
    """Leaves out the group round each artist, which would cost the browser time and show nothing."""

    def open_group(self, s: str, gid: str | None = None) -> None:
        pass

    def close_group(self, s: str) -> None:
        pass


def svg(figure: Figure, artists: Iterable[Artist]) -> str:
    """Return the inside of an <svg> element that shows these artists. All text is in outlines."""
    file = io.StringIO()
    width, height = figure.bbox.size
    renderer = _Renderer(width, height, file, image_dpi=IMAGE_DPI, metadata=NO_METADATA)
    for artist in artists:
        artist.draw(renderer)
    renderer.finalize()
    inside = file.getvalue().partition("</defs>")[2].rpartition("</svg>")[0]
    one_line = COMMENT.sub("", " ".join(inside.split()))
    return PATH.sub(lambda path: SURPLUS_DIGITS.sub("", path[0]), one_line)


def box(figure: Figure, bounds: Bbox) -> list[float]:
    """Return left, top, width and height."""
    return np.round([bounds.x0, figure.bbox.height - bounds.y1, *bounds.size], 1).tolist()


def knob(handle: Handle, settings: Mapping[str, Any]) -> dict[str, Any]:
    """Return where a handle stands, with None for a free coordinate, and where it can be dragged."""
    handle.check(settings)
    figure: Any = handle.get_figure(root=True)
    x, y = handle.points([settings])[0].tolist()
    at = [round(value, 2) if np.isfinite(value) else None for value in (x, figure.bbox.height - y)]
    return {"at": at, "area": box(figure, handle.axes.bbox), "hidden": handle.hidden}


def parts(figure: Figure) -> dict[str, list[list[float]]]:
    """Return the boxes of the panels and of the legend's entries, which a narrow screen rearranges."""
    panels: list[Bbox] = []
    for artist in [*figure.texts, *figure.axes]:
        if bounds := artist.get_tightbbox():
            touched = [panel for panel in panels if panel.overlaps(bounds.padded(-1))]
            panels = [panel for panel in panels if panel not in touched] + [Bbox.union([bounds, *touched])]
    entries = []
    for legend in figure.legends:
        for text in legend.get_texts():
            words, symbol = text.get_window_extent(), 1.9 * legend.prop.get_size_in_points()
            entries.append(Bbox.from_extents(words.x0 - symbol, words.y0, words.x1, words.y1))
    return {
        "panels": [box(figure, bounds.padded(3)) for bounds in panels],
        "entries": [box(figure, bounds.padded(3)) for bounds in entries],
    }
