"""The exercises on higher dimensions."""

from functools import cache

import numpy as np

from mubwidgets._ui.exercise import Exercise
from mubwidgets.data import measure
from mubwidgets.estimators.definitions import ulin
from mubwidgets.states import random_state


@cache
def _chance_for_mixed_states() -> float:
    rng = np.random.default_rng(0)
    return float(np.mean([ulin(measure(random_state(5, seed=rng), 4)).physical for _ in range(2000)]))


EXERCISES = {
    "7.1": Exercise(
        1 - 2 / 16,
        "Noise turns the eigenvalue λ = 1/d − 1/2 into (1 − w)λ + w/d. Where is that zero?",
        mistakes=[
            (2 / 16, "That is 1 − w, the share of the pure state."),
            (1 / 2 - 1 / 16, "That is the size of the negative eigenvalue, not the noise that lifts it."),
        ],
        remark="The threshold is 1 − 2/d: in a large space, almost all of the state has to be noise.",
    ),
    "7.2": Exercise(
        6,
        "Choose d = 8 and family 2, with w = 0, and see where the curve on the right first leaves zero.",
        mistakes=[
            (2, "That is what the manuscript's argument suggests. Look at the picture."),
            (3, "That holds for family 1. Choose family 2."),
            (5, "With five bases ULIN is still a state."),
        ],
        remark="B2 to B5 all give even odds for this state, so they add nothing to ULIN.",
    ),
    "7.3": Exercise(
        _chance_for_mixed_states,
        "Take the mean of .physical over 1000 states from mw.random_state(5), each measured in four bases.",
        mistakes=[(0, "That is the chance for pure states. Leave the rank at its default.")],
        remark="A typical mixed state fares far better than a pure one, but ULIN still fails often.",
        tolerance=0.07,
    ),
    "7.4": Exercise(
        [2 / 5 - 1, 1 - 1 / 4],
        "Let one eigenvalue be λ, and the other four equal. For which negative λ is the purity 1?",
        mistakes=[
            ([-0.3, 0.6], "Those belong to the first family. What does the purity alone rule out?"),
            ([0.6, 0.75], "Give the eigenvalue with its sign."),
            ([-0.6, 0.25], "The eigenvalue is right. The second number is 1 − w, not w."),
            ([-0.6, 0.6], "The eigenvalue is right. Now solve (1 − w)λ + w/d = 0."),
        ],
        remark="No eigenvalue of ULIN is below 2/d − 1. Lesson 8 finds out how far down they really go.",
    ),
}
