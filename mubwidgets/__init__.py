"""Estimate a quantum state from some of its mutually unbiased bases.

After Řeháček et al., Phys. Rev. A 92, 052303 (2015), which the docstrings call "the paper".
The interactive pictures are in `mubwidgets.widgets`.
"""

from .bases import mub
from .data import Data, measure
from .measures import fidelity, predictability, shannon_entropy, trace_distance, von_neumann_entropy
from .states import probabilities, random_state, rho_w, with_noise

__all__ = [
    "Data",
    "fidelity",
    "measure",
    "mub",
    "predictability",
    "probabilities",
    "random_state",
    "rho_w",
    "shannon_entropy",
    "trace_distance",
    "von_neumann_entropy",
    "with_noise",
]
