"""Small helpers for those who write a lesson. Like the rest of the library, they need only NumPy."""

import numpy as np

from ._checks import Array, as_array, as_integer, as_real, frozen
from ._printing import number, small_number
from ._progress import Progress, steps
from ._scipy import entr, null_space
from ._solvers.affine import Affine, projectors
from ._solvers.interior import interior_point
from ._solvers.programs import smallest_eigenvalue
from ._solvers.threads import one_thread
from ._warning_filters import ignoring
from .bases import are_standard, standard_bases
from .born import combine, expectations
from .estimators.catalogue import ESTIMATORS, least_bias_or_purity
from .estimators.estimate import PHYSICAL
from .estimators.ranges import widest
from .estimators.resampling import Bootstrap
from .measures import PREDICTABILITIES
from .names import basis_labels
from .negativity import lowest_eigenpairs
from .objective import Objective
from .qutrit import CORNERS
from .states import random_kets


def most_positive_sum(start: Array, changes: Array) -> Array:
    """Return the x that lifts the lowest eigenvalue of start + Σ x·change most, for traceless changes."""
    candidates = Affine(np.eye(len(start)), start, changes)
    return interior_point(smallest_eigenvalue(candidates), tau=1e-9).x[:-1]
