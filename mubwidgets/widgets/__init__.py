"""The interactive pictures of the course, and `Widget`, from which each is made."""

from collections.abc import Callable

from . import controls as controls
from .algorithm import ascent_path, penalty_weight, stopping_rule
from .base import Frame as Frame
from .base import Widget
from .chooser import Chooser
from .comparison import least_bias_kinds, predictability_contours, six_estimators
from .curves import negativity_curves
from .game import basis_game
from .linearity import linear_rule, no_linear_map
from .orders import basis_orders
from .permissible import least_bias_by_hand, permissible_region, two_entropies
from .qubit import bloch_ball, error_patch, qubit_entropy
from .qudits import counterexamples, ulin_chance
from .qutrit import ulin_thresholds, z_triangles
from .ranges import allowed_ranges
from .recovery import unmeasured_bases
from .search import negativity_floor, negativity_search
from .shots import shot_noise
from .tour import explorer
from .unbiased import hyperplanes, overlap_map, tomography
from .uncertainty import error_bars, error_budget
from .upload import your_data

# Every widget of the course, under its lesson's number and its title.
CATALOGUE: dict[str, Callable[[], Widget]] = {
    "0. The explorer": explorer,
    "1. The overlap map": overlap_map,
    "1. Tomography": tomography,
    "1. Orthogonal hyperplanes": hyperplanes,
    "2. The Bloch ball": bloch_ball,
    "2. Entropy along the chord": qubit_entropy,
    "2. The error patch": error_patch,
    "3. Four triangles": z_triangles,
    "3. The two thresholds": ulin_thresholds,
    "3. A straight line in a tent": linear_rule,
    "3. No linear map": no_linear_map,
    "4. Least bias by hand": least_bias_by_hand,
    "4. The permissible region": permissible_region,
    "4. Two entropies": two_entropies,
    "5. The weight of evenness": penalty_weight,
    "5. The path of the ascent": ascent_path,
    "5. When to stop": stopping_rule,
    "6. Three measures of predictability": predictability_contours,
    "6. Three kinds of least bias": least_bias_kinds,
    "6. Six estimators": six_estimators,
    "7. Two counterexamples": counterexamples,
    "7. The chance that ULIN is a state": ulin_chance,
    "7. The unmeasured bases": unmeasured_bases,
    "8. The search": negativity_search,
    "8. Figure 1": negativity_curves,
    "8. The floor": negativity_floor,
    "9. Shot noise": shot_noise,
    "9. Error bars": error_bars,
    "9. Shots or bases": error_budget,
    "9. Your data": your_data,
    "10. The allowed ranges": allowed_ranges,
    "10. The game": basis_game,
    "10. The rule on trial": basis_orders,
}


def lecture() -> Chooser:
    """Return a menu of all widgets of the course, showing the explorer first."""
    return Chooser(dict(sorted(CATALOGUE.items(), key=lambda entry: int(entry[0].partition(".")[0]))))
