"""Estimate a quantum state from some of its mutually unbiased bases.

After Řeháček et al., Phys. Rev. A 92, 052303 (2015), which the docstrings call "the paper".
The interactive pictures are in `mubwidgets.widgets`.
"""

from importlib import import_module
from importlib.util import find_spec
from typing import TYPE_CHECKING

__all__ = [
    "ConvergenceWarning",
    "Data",
    "EmptyRegionError",
    "Estimate",
    "bayesian_mean",
    "bootstrap",
    "conjugate_gradient",
    "distant_bases",
    "expectation_range",
    "fidelity",
    "from_z",
    "least_bias",
    "max_likelihood",
    "max_min_eigenvalue",
    "max_von_neumann",
    "measure",
    "most_negative_eigenvalue",
    "mub",
    "next_basis",
    "penalized",
    "predictability",
    "probabilities",
    "probability_ranges",
    "random_state",
    "read_counts",
    "rho_w",
    "shannon_entropy",
    "steepest_ascent",
    "table_state",
    "trace_distance",
    "ulin",
    "von_neumann_entropy",
    "with_noise",
    "z4_border",
    "z_coordinates",
]

if TYPE_CHECKING:
    from ._public import *  # noqa: F403
else:
    # The names load on first use. Every Jupyter server imports `course.saving`, and so this file too,
    # and should not pay for NumPy and SciPy.

    def __getattr__(name: str) -> object:
        if name in __all__ or name == "estimators":  # so that `mw.estimators.ascent` is there too
            public = import_module("._public", __name__)
            globals().update({each: getattr(public, each) for each in __all__})
            return globals()[name]
        if not name.startswith("_") and find_spec(f".{name}", __name__):
            return import_module(f".{name}", __name__)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__} - {"TYPE_CHECKING", "find_spec", "import_module"})
