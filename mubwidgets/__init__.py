"""Estimate a quantum state from some of its mutually unbiased bases.

After Řeháček et al., Phys. Rev. A 92, 052303 (2015), which the docstrings call "the paper".
The interactive pictures are in `mubwidgets.widgets`.
"""

from .bases import mub
from .data import Data, measure, read_counts
from .distant import distant_bases
from .estimators.ascent import conjugate_gradient, steepest_ascent
from .estimators.bayesian import bayesian_mean
from .estimators.definitions import least_bias, max_min_eigenvalue, max_von_neumann, penalized, ulin
from .estimators.estimate import ConvergenceWarning, Estimate
from .estimators.ranges import EmptyRegionError, expectation_range, next_basis, probability_ranges, z4_border
from .estimators.resampling import bootstrap
from .measures import fidelity, predictability, shannon_entropy, trace_distance, von_neumann_entropy
from .negativity import most_negative_eigenvalue
from .qutrit import from_z, table_state, z_coordinates
from .states import probabilities, random_state, rho_w, with_noise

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
