"""What a table of counts lets you claim: intervals for its probabilities, and for a fidelity."""

import math
from dataclasses import dataclass, field

import ipywidgets
import numpy as np
from numpy.typing import ArrayLike

from mubwidgets import Estimate
from mubwidgets.tools import Array, as_array, as_real
from mubwidgets.widgets.controls import choice

CONFIDENCES = (0.68, 0.9, 0.95, 0.99, 0.999)


@dataclass
class Claims:
    """Intervals that hold together. Where one is None, a remark says why.

    Attributes
    ----------
    confidence
        None for a table of probabilities, which is taken as exact.
    probabilities
        The ends for each outcome, of the shape (bases, d, 2).
    target, fidelity
        A ket, and the ends for the fidelity with it.
    empty
        Whether no state explains the counts.
    """

    confidence: float | None
    probabilities: Array | None = None
    target: Array | None = None
    fidelity: tuple[float, float] | None = None
    empty: bool = False
    remarks: list[str] = field(default_factory=list)

    @property
    def kind(self) -> str:
        """What to call one of these intervals."""
        return "allowed range" if self.confidence is None else f"{percent(self.confidence)} interval"


def fidelity(estimate: Estimate, target: Array | None) -> float:
    """Return ⟨target|ρ|target⟩, also where ρ is no state, or NaN without a target."""
    return np.nan if target is None else float(np.vdot(target, estimate.rho @ target).real)


def in_words(low: float, high: float) -> str:
    """Write an interval with three decimals, rounded outward, so that it still holds."""
    slack = 1e-4  # of the last digit: the solver's error must not make 0.899 of 0.9
    return f"{math.floor(1000 * low + slack) / 1000:.3f} to {math.ceil(1000 * high - slack) / 1000:.3f}"


def percent(confidence: float) -> str:
    return f"{100 * confidence:g}%"


def controls(target: ArrayLike | str | None, confidence: float) -> dict[str, ipywidgets.ValueWidget]:
    """Return the box for the target's amplitudes, and the menu of confidences."""
    confidence = as_real(confidence, "confidence", 0.5, 0.999999)
    levels = {percent(level): level for level in sorted({*CONFIDENCES, confidence})}
    box = ipywidgets.Text(
        as_text(target), description="target", placeholder="such as 1, 0, 0, i", continuous_update=False
    )
    return {"target": box, "confidence": choice("confidence", confidence, levels)}


def as_text(target: ArrayLike | str | None, digits: int = 8) -> str:
    """Write a ket's amplitudes, in units of the largest."""
    if target is None or isinstance(target, str):
        return target or ""
    ket = as_array(target, "the target").squeeze()
    if ket.ndim != 1 or not ket.any():
        raise ValueError("the target must be a ket: one row of amplitudes, not all of them 0")
    scaled = np.round(ket / ket[np.abs(ket).argmax()], digits) + 0  # adding 0 turns −0 into 0
    return ", ".join(f"{z if z.imag else z.real:.8g}".replace("j", "i") for z in scaled)


def as_ket(text: str, d: int) -> Array:
    """Read d amplitudes, such as "1, 0, 0, -i", and normalise them."""
    entries = text.split(",") if "," in text else text.split()
    plain = str.maketrans("i−", "j-", " []")
    try:
        ket = as_array([complex(entry.translate(plain)) for entry in entries], "the target")
    except ValueError:
        raise ValueError("the target must be numbers with commas between, such as 1, 0, 0.5, -i") from None
    if len(ket) != d:
        raise ValueError(f"the target needs {d} amplitudes for this table, and has {len(ket)}")
    if not ket.any():
        raise ValueError("the target needs an amplitude that is not 0")
    scaled = ket / np.abs(ket).max()  # or the norm could overflow
    return scaled / np.linalg.norm(scaled)
