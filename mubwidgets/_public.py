"""The names of `mubwidgets`: whatever is imported here is public."""

from .bases import mub
from .data import Data, measure, read_counts
from .distant import distant_bases
from .estimators.ascent import conjugate_gradient, steepest_ascent
from .estimators.bayesian import bayesian_mean
from .estimators.definitions import (
    least_bias,
    max_likelihood,
    max_min_eigenvalue,
    max_von_neumann,
    penalized,
    ulin,
)
from .estimators.estimate import ConvergenceWarning, Estimate
from .estimators.ranges import EmptyRegionError, expectation_range, next_basis, probability_ranges, z4_border
from .estimators.resampling import bootstrap
from .measures import fidelity, predictability, shannon_entropy, trace_distance, von_neumann_entropy
from .negativity import most_negative_eigenvalue
from .qutrit import from_z, table_state, z_coordinates
from .states import probabilities, random_state, rho_w, with_noise
