"""Saving from a widget: to a file, which is never overwritten, or into the notebook."""

import io
import itertools
import os
from pathlib import Path

from PIL import Image


def write_new(wanted: Path, content: bytes) -> Path:
    """Write the content under this name, or with a number if the name is taken, and return the path."""
    numbered = (wanted.with_stem(f"{wanted.stem}-{n}") for n in itertools.count(2))
    free = next(name for name in itertools.chain([wanted], numbered) if not os.path.lexists(name))
    try:
        with free.open("xb") as file:
            file.write(content)
    except OSError as error:
        raise ValueError(f"the result cannot be saved as {free.resolve()}: {error.strerror}") from None
    return free


def compact(png: bytes) -> bytes:
    """Shrink a PNG to 256 colours, for storing in a notebook."""
    file = io.BytesIO()
    image = Image.open(io.BytesIO(png)).convert("RGB")
    image.quantize(256, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE).save(file, "png", optimize=True)
    return file.getvalue()
