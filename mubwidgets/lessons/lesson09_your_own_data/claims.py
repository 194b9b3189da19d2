"""What a table of counts lets you claim: intervals for its probabilities, and for a fidelity."""

import ipywidgets
import numpy as np
from numpy.typing import ArrayLike

from mubwidgets._checks import as_array, as_real
from mubwidgets._ui.controls import choice

CONFIDENCES = (0.68, 0.9, 0.95, 0.99, 0.999)


def controls(target: ArrayLike | str | None, confidence: float) -> dict[str, ipywidgets.ValueWidget]:
    """Return the box for the target's amplitudes, and the menu of confidences."""
    confidence = as_real(confidence, "confidence", 0.5, 0.999999)
    levels = {f"{100 * level:g}%": level for level in sorted({*CONFIDENCES, confidence})}
    box = ipywidgets.Text(
        _as_text(target), description="target", placeholder="such as 1, 0, 0, i", continuous_update=False
    )
    return {"target": box, "confidence": choice("confidence", confidence, levels)}


def _as_text(target: ArrayLike | str | None) -> str:
    if target is None or isinstance(target, str):
        return target or ""
    ket = as_array(target, "the target").squeeze()
    if ket.ndim != 1 or not ket.any():
        raise ValueError("the target must be a ket: one row of amplitudes, not all of them 0")
    scaled = ket / np.abs(ket).max()
    return ", ".join(f"{z if z.imag else z.real:.8g}".replace("j", "i") for z in scaled)
