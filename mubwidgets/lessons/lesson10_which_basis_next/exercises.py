"""The exercises on the choice of the next basis."""

from functools import cache

import numpy as np

from mubwidgets._ui.exercise import Exercise
from mubwidgets.data import measure
from mubwidgets.estimators.ranges import probability_ranges
from mubwidgets.states import random_state, with_noise

from .choosing import error


@cache
def _cost_of_the_narrowest() -> float:
    losses = []
    for seed in range(12):
        rho = with_noise(random_state(4, 1, seed=seed), 0.1)
        widths = np.ptp(probability_ranges(measure(rho, 2))[2:], axis=2).sum(axis=1)
        narrowest, widest = 2 + int(widths.argmin()), 2 + int(widths.argmax())
        losses.append(error(rho, [0, 1, narrowest]) - error(rho, [0, 1, widest]))
    return float(np.mean(losses))


_ROOTS = np.sqrt([0.9, 0.09, 0.01])

EXERCISES = {
    "10.1": Exercise(
        1.2,
        "X leaves a disc in the Bloch ball. Its radius limits s_y, and the probabilities are (1 ± s_y)/2.",
        mistakes=[
            (0.6, "That is the width for one outcome. Y has two."),
            (2.4, "A probability moves only half as far as s_y."),
            (2, "X does restrict Y: the Bloch vector has to stay in the ball."),
        ],
        remark="Z has the same total width, so after one basis the rule has no preference.",
    ),
    "10.2": Exercise(
        1.4,
        "A state needs p₀p₁ ≥ 0.4². There is most room for p₀ and p₁ when p₂ = 0.",
        mistakes=[
            (0.8, "There are three outcomes: p₁ has the same range as p₀."),
            (1.2, "Add the range of p₂."),
            (0.1 + 2 * 0.19**0.5, "That is the total width for w = 0.1."),
        ],
        remark="In general it is w + 2√(2w − w²): a little noise opens the ranges a long way.",
        tolerance=0.005,
    ),
    "10.3": Exercise(
        _cost_of_the_narrowest,
        "Take argmin over the unmeasured bases only: the measured ones have the width 0.",
        mistakes=[
            (lambda: -_cost_of_the_narrowest(), "Subtract the other way round: narrowest minus widest."),
            (lambda: 12 * _cost_of_the_narrowest(), "That is the sum. Take the mean."),
        ],
        remark="The opposite rule does clearly worse, so for two qubits the widths do carry information.",
    ),
    "10.4": Exercise(
        [(_ROOTS[0] - _ROOTS[1:].sum()) ** 2 / 3, _ROOTS.sum() ** 2 / 3],
        "Three arrows have the lengths √0.9, √0.09 and √0.01. How short and how long can their sum be?",
        mistakes=[
            (
                [0, _ROOTS.sum() ** 2 / 3],
                "The upper end is right. But can the two short arrows cancel the long one?",
            ),
            ([(_ROOTS[0] - _ROOTS[1:].sum()) ** 2, _ROOTS.sum() ** 2], "Each squared overlap is 1/3."),
            ([0.01, 0.9], "Those are the ends of the measured probabilities. Amplitudes add, and interfere."),
        ],
        remark="The answer is the same for every outcome of every other basis. That is why they all tie.",
    ),
}
