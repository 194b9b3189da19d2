"""A lasting figure whose fixed parts are drawn once, and whose moving parts are drawn over them."""

import io
import struct
import zlib
from collections.abc import Callable
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from .._checks import Array
from ..plots.style import course_style

WIDTH = 9  # inches, shown as up to 900 screen pixels
BAND = 16  # rows of pixels that are compressed together


class Picture:
    """A figure, outside pyplot, and the function that moves it.

    ``scene(figure)`` draws the fixed parts and returns that function. It may change artists that are
    marked ``animated``, and it may add new ones to the axes, which last for one frame.
    """

    def __init__(self, scene: Callable[[Figure], Callable[..., Any]], height: float, dpi: float) -> None:
        with course_style():
            self.figure = Figure((WIDTH, height), dpi, layout="constrained")
            self._canvas = FigureCanvasAgg(self.figure)
            self.update = scene(self.figure)
            self._lasting = self.figure.findobj(Artist.get_animated)
            self._canvas.draw()
        self.figure.set_layout_engine("none")
        for ax in self.figure.axes:
            ax.set_autoscale_on(False)
        self._background = self._canvas.copy_from_bbox(self.figure.bbox)
        self._known = set(self._children())
        self._passing: list[Artist] = []
        self._encoder = PngEncoder()

    def _children(self) -> list[Artist]:
        return [child for ax in self.figure.axes for child in ax.get_children()]

    def draw(self, **settings: object) -> Any:  # noqa: ANN401
        """Draw a frame and return the result of the scene's function."""
        with course_style():
            try:
                result = self.update(**settings)
            except BaseException:
                self._keep(self._passing)
                raise
            old = self._known.union(self._passing)
            self._keep([artist for artist in self._children() if artist not in old])
            self._canvas.restore_region(self._background)
            for artist in sorted(self._lasting + self._passing, key=Artist.get_zorder):
                self.figure.draw_artist(artist)
        return result

    def _keep(self, passing: list[Artist]) -> None:
        """Remove every one-frame artist but these."""
        self._passing, wanted = passing, self._known.union(passing)
        for artist in self._children():
            if artist not in wanted:
                artist.remove()
        for ax in self.figure.axes:
            ax.containers.clear()  # or each call of ax.bar and ax.errorbar would be remembered

    def png(self) -> bytes:
        """Return the frame as a PNG that is quick to make."""
        return self._encoder.encode(np.asarray(self._canvas.buffer_rgba()))

    def export(self, kind: str) -> bytes:
        """Return the frame as "pdf" or "svg"."""
        file = io.BytesIO()
        try:
            for artist in self._lasting:
                artist.set_animated(False)
            with course_style():
                self.figure.savefig(file, format=kind)
        finally:
            for artist in self._lasting:
                artist.set_animated(True)
        return file.getvalue()


class PngEncoder:
    """Writes PNGs of one size, compressing only the bands of rows that changed since the last one.

    With a general encoder, compression takes longer than solving and drawing together.
    """

    def __init__(self) -> None:
        self._bands: dict[int, tuple[bytes, bytes]] = {}

    def encode(self, rgba: Array) -> bytes:
        """Return the PNG of an array of shape (height, width, 4)."""
        height, width, _ = rgba.shape
        rows = np.zeros((height, 1 + 4 * width), np.uint8)  # the leading 0 says "no filter"
        rows[:, 1:] = rgba.reshape(height, -1)
        for top in range(0, height, BAND):
            band = rows[top : top + BAND].tobytes()
            if top not in self._bands or self._bands[top][0] != band:
                deflate = zlib.compressobj(1, wbits=-15)
                self._bands[top] = band, deflate.compress(band) + deflate.flush(zlib.Z_SYNC_FLUSH)
        blocks = b"".join(packed for _, packed in self._bands.values())
        stream = b"\x78\x01" + blocks + b"\x03\x00" + struct.pack(">I", zlib.adler32(rows.data))
        chunks = [b"IHDR" + struct.pack(">IIBBBBB", width, height, 8, 6, 0, 0, 0), b"IDAT" + stream, b"IEND"]
        framed = [struct.pack(">I", len(c) - 4) + c + struct.pack(">I", zlib.crc32(c)) for c in chunks]
        return b"\x89PNG\r\n\x1a\n" + b"".join(framed)


def compact(png: bytes) -> bytes:
    """Shrink a PNG to 256 colours, for storing in a notebook."""
    file = io.BytesIO()
    image = Image.open(io.BytesIO(png)).convert("RGB")
    image.quantize(256, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE).save(file, "png", optimize=True)
    return file.getvalue()
