"""A moving text that is quick to draw. Matplotlib's own takes some milliseconds a frame for a few words."""

from functools import cache
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.colors import to_rgba
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.text import Text
from matplotlib.textpath import TextPath, text_to_path
from matplotlib.transforms import Affine2D


class QuickText(Text):
    """One line of plain text on its baseline, set from kept outlines. In PDF and SVG it is ordinary text."""

    def __init__(self, ax: Axes, x: float, y: float, **style: Any) -> None:  # noqa: ANN401
        super().__init__(x, y, animated=True, **style)
        ax.add_artist(self).set_clip_on(False)

    def draw(self, renderer: RendererBase) -> None:
        if not isinstance(renderer, RendererAgg):
            super().draw(renderer)
        elif self.get_visible() and self.get_text():
            letters = [_letter(char, self.get_fontproperties()) for char in self.get_text()]
            places = np.cumsum([0, *(width for _, width in letters)])
            places -= places[-1] * {"left": 0, "center": 0.5, "right": 1}[self.get_horizontalalignment()]
            outline = Path.make_compound_path(
                *(
                    Path(path.vertices + np.array([x, 0]), path.codes)
                    for (path, _), x in zip(letters, places, strict=False)
                )
            )
            x, y = self.get_transform().transform(self.get_position()).round()
            pen = renderer.new_gc()
            pen.set_linewidth(0)
            pen.set_snap(False)
            to_pixels = Affine2D().scale(renderer.dpi / 72).translate(x, y)
            renderer.draw_path(pen, outline, to_pixels, to_rgba(self.get_color()))


@cache
def _letter(char: str, font: FontProperties) -> tuple[Path, float]:
    """The outline of a character, and how far it advances the line, in points."""
    pair, bar = (
        text_to_path.get_text_width_height_descent(text, font, False)[0] for text in (f"|{char}|", "||")
    )
    return Path(np.zeros((0, 2))) if char == " " else TextPath((0, 0), char, prop=font), pair - bar
