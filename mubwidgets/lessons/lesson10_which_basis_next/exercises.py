"""The exercises on the choice of the next basis."""

from functools import cache

import numpy as np

import mubwidgets as mw
from mubwidgets.exercises import Exercise, Prediction

from .choosing import error, total_widths


@cache
def _mean_errors() -> dict[str, float]:
    """Return the mean error of the lesson's twelve states for three ways to choose the third basis."""
    rows = []
    for seed in range(12):
        rho = mw.with_noise(mw.random_state(4, 1, seed=seed), 0.1)
        widths = total_widths(mw.probability_ranges(mw.measure(rho, 2)))[2:]
        errors = [error(rho, [0, 1, third]) for third in (2, 3, 4)]
        rows.append([errors[widths.argmin()], errors[widths.argmax()], sum(errors) / 3])
    return dict(zip(["narrowest", "widest", "random"], np.mean(rows, axis=0), strict=True))


def _loss(against: str = "widest") -> float:
    return _mean_errors()["narrowest"] - _mean_errors()[against]


_ROOTS = np.sqrt([0.9, 0.09, 0.01])

EXERCISES = {
    "10.a": Prediction(
        "no",
        "Each outcome can have the probability 1/3, but not all of them at once.",
        choices=["yes", "no"],
    ),
    "10.b": Prediction(
        "no", "With 240 qutrits the gain is −0.004 ± 0.015: none that we can see.", choices=["yes", "no"]
    ),
    "10.1": Exercise(
        1.2,
        [
            "Which part of the Bloch ball is left when only s_x is known?",
            "A disc, at s_x = 0.8. Its radius limits s_y, and the probabilities are (1 ± s_y)/2.",
        ],
        mistakes=[
            (0.6, "That is the width for one outcome. Y has two."),
            (2.4, "A probability moves only half as far as s_y."),
            (2 * 0.19**0.5, "The probability is 0.9, but s_x is the difference of two probabilities."),
            (2, "X does restrict Y: the Bloch vector has to stay in the ball."),
        ],
        remark="Z has the same total width, so after one basis the rule has no preference.",
    ),
    "10.2": Exercise(
        1.4,
        [
            "Which condition ties p₀ and p₁ to the entry between them?",
            "A state needs p₀p₁ ≥ 0.4². There is most room for p₀ and p₁ when p₂ = 0.",
        ],
        mistakes=[
            (0.8, "There are three outcomes: p₁ has the same range as p₀."),
            (0.6, "That is the width for one outcome. Add all three."),
            (1.2, "Add the range of p₂."),
            (0.1 + 2 * 0.19**0.5, "That is the total width for w = 0.1."),
        ],
        remark="In general it is w + 2√(2w − w²): a little noise opens the ranges a long way.",
    ),
    "10.3": Exercise(
        _loss,
        [
            "Copy the loop under “The rule on trial”, and change only how the third basis is chosen.",
            "Find the widths as under “A rule”. Take argmin over the unmeasured bases: the others have 0.",
            "widths[2:].argmin() counts from B3, so add 2. At the end, subtract the mean of by_rule.",
        ],
        mistakes=[
            (lambda: _mean_errors()["narrowest"], "That is the opposite rule's error. Subtract our rule's."),
            (lambda: _mean_errors()["widest"], "That is our own rule's error. How much larger is the other?"),
            (lambda: _loss("random"), "That compares with a random order. Compare with our rule."),
            (lambda: _loss() - _loss("random"), "That is the rule's gain over a random order."),
            (lambda: -_loss(), "Subtract the other way round: narrowest minus widest."),
            (lambda: 12 * _loss(), "That is the sum. Take the mean."),
        ],
        remark="The opposite rule does clearly worse, so for two qubits the widths do carry information.",
    ),
    "10.4": Exercise(
        [(_ROOTS[0] - _ROOTS[1:].sum()) ** 2 / 3, _ROOTS.sum() ** 2 / 3],
        [
            "For a pure state the data fix the moduli of three amplitudes. What is still free?",
            "An unbiased outcome adds the three amplitudes, each with a phase and the factor 1/√3.",
            "Three arrows have the lengths √0.9, √0.09 and √0.01. How short and how long can their sum be?",
        ],
        mistakes=[
            ([0, _ROOTS.sum() ** 2 / 3], "The upper end is right. But can the three arrows cancel?"),
            ([(_ROOTS[0] - _ROOTS[1:].sum()) ** 2, _ROOTS.sum() ** 2], "Each squared overlap is 1/3."),
            ([0.01, 0.9], "Those are the ends of the measured probabilities. Amplitudes add, and interfere."),
        ],
        remark="The answer is the same for every outcome of every other basis. That is why they all tie.",
    ),
    "10.5": Exercise(
        [0.15, 0.6],
        [
            "The matrix falls into blocks. How much of the trace does each block need at least?",
            "Levels 2 and 3 need p₂ + p₃ ≥ 2 · 0.125. Give all the rest to levels 0 and 1.",
            "Solve p₀(0.75 − p₀) ≥ |0.3i|².",
        ],
        mistakes=[
            ([0.1, 0.9], "That gives the whole trace to levels 0 and 1. But levels 2 and 3 need some too."),
            (np.roots([1, -0.875, 0.09])[::-1], "The entry 0.125 needs that much on both sides of it."),
            ([0, 0.15], "That is the range of p₄."),
            ([0, 0.75], "The entry 0.3i needs both p₀ and p₁: their product is at least |0.3i|²."),
            ([0.6, 0.15], "Give the lowest first."),
        ],
        remark="An entry between levels 2 and 3 has narrowed the range for level 0: the trace ties them all.",
    ),
}
