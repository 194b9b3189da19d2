"""The interactive pictures of the course, and `Widget`, from which each is made."""

from collections.abc import Callable

from .. import lessons
from .._ui.chooser import Chooser
from .._ui.widget import Frame, Widget
from ..lessons.lesson00_tour import explorer, obvious_guess, repair
from ..lessons.lesson01_unbiased_bases import hyperplanes, overlap_map, tomography
from ..lessons.lesson02_qubit import bloch_ball, error_patch, qubit_entropy, state_sections
from ..lessons.lesson03_qutrit import linear_rule, no_linear_map, ulin_thresholds, z_triangles
from ..lessons.lesson04_least_bias import least_bias_by_hand, permissible_region, two_entropies
from ..lessons.lesson05_algorithm import (
    ascent_path,
    climbing_race,
    entropy_ceiling,
    penalty_weight,
    stopping_rule,
)
from ..lessons.lesson06_other_estimators import least_bias_kinds, predictability_contours, six_estimators
from ..lessons.lesson07_higher_dimensions import counterexamples, six_levels, ulin_chance, unmeasured_bases
from ..lessons.lesson08_how_negative import negativity_curves, negativity_floor, negativity_search
from ..lessons.lesson09_your_own_data import error_bars, error_budget, shot_noise, your_data
from ..lessons.lesson10_which_basis_next import allowed_ranges, basis_game, basis_orders
from ..lessons.lesson11_what_can_you_claim import bell_bound, coverage, five_circuits, shot_plan
from ..lessons.lesson12_few_bases import bases_needed, ground_state, noisy_recovery
from . import controls

# Every widget of the course, under its lesson's number and its title.
CATALOGUE: dict[str, Callable[[], Widget]] = {
    f"{number}. {title}": make
    for number in lessons.FOLDERS
    for title, make in lessons.widgets_of(number).items()
}


def lecture() -> Chooser:
    """Return a menu of all widgets of the course, showing the explorer first."""
    return Chooser(dict(sorted(CATALOGUE.items(), key=lambda entry: int(entry[0].partition(".")[0]))))
