"""The exercises of lesson 6."""

import numpy as np

from mubwidgets._ui.exercise import Exercise
from mubwidgets.measures import shannon_entropy

_ENTROPY = shannon_entropy([0.6, 0.3, 0.1])
_HEIGHT = np.sqrt(7) / 4  # √(1 − b²) for b = 3/4
_MEAN_SUM = (_HEIGHT**3 / 3) / ((_HEIGHT - 9 / 16 * np.arccosh(4 / 3)) / 2)

EXERCISES = {
    "6.1": Exercise(
        [1 - _ENTROPY / np.log(3), 0.19, 0.5],
        "Use the formulas of the three measures, with d = 3 and H = −Σ p ln p.",
        mistakes=[
            ([np.log(3) - _ENTROPY, 0.19, 0.5], "Divide the first by ln 3, so that certainty gives 1."),
            ([1 - _ENTROPY / np.log(3), 0.19 / 1.5, 0.5], "The second lacks the factor d/(d − 1)."),
            ([_ENTROPY / np.log(3), 0.19, 0.5], "The first is the ignorance. Take it away from 1."),
        ],
        remark="The three have different scales, so compare only values of the same measure.",
        tolerance=0.005,
    ),
    "6.2": Exercise(
        0.1,
        "With the diagonal (a, a, 1 − 2a), the eigenvalues are a ± 0.35 and 1 − 2a. Balance the lower two.",
        mistakes=[
            (0, "That is what least bias has. Move further into the region."),
            (1 / 3 - 0.35, "That is ULIN's smallest eigenvalue."),
            (0.45, "That is the best a. Which smallest eigenvalue does it give?"),
        ],
        remark="It is w/3, and for these data the estimate is the true state.",
    ),
    "6.3": Exercise(
        -0.102,
        "Build the matrix with mw.from_z for many values of z₄, and keep the largest smallest eigenvalue.",
        mistakes=[(0.011, "That is for the corrected sign. Try the printed one, z₃ = 0.314 + 0.165i.")],
        remark="It is far below zero, so no state has the printed values, and rounding cannot be the cause.",
        tolerance=0.004,
    ),
    "6.4": Exercise(
        1 - _MEAN_SUM,
        "At a given s = p₀ + p₁, the region's width is proportional to √(s² − 9/16). Use it as a weight.",
        mistakes=[
            (1 / 8, "That is the middle of the range of p₂. But the region is wider where p₂ is small."),
            (1 / 12, "That is the true value, which the Bayesian mean does not know."),
            (1 / 4, "That is the value of least bias, at the tip of the region."),
            (_MEAN_SUM, "That is the mean of s. The question asks for p₂ = 1 − s."),
        ],
        remark="You have found an entry of Table II by integration: z₄ = (3p₂ − 1)q²/2 = 0.176 + 0.305i.",
    ),
}
