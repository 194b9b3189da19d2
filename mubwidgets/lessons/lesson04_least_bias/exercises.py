"""The exercises of lesson 4."""

from collections.abc import Callable

import numpy as np

from mubwidgets._ui.exercise import Exercise

NOISES = np.array([0.05, 0.15, 0.25, 0.5])


def _tried(function: Callable[[float], complex]) -> list[complex]:
    if not callable(function):
        raise ValueError("give the function itself, without brackets after its name")
    return [function(float(w)) for w in NOISES]


EXERCISES = {
    "4.1": Exercise(
        2 * np.log(3),
        "No eigenvalue is negative. Which estimate is least biased then, and what does it say of B3 and B4?",
        mistakes=[
            (np.log(3), "That is the entropy of one basis. Two are unmeasured."),
            (4 * np.log(3), "H counts only the unmeasured bases."),
            (0.8979, "That is the von Neumann entropy. H comes from probabilities, not from eigenvalues."),
            (2 * np.log2(3), "That is in bits. This course uses natural logarithms."),
        ],
        remark="Where ULIN is a state, there is nothing to repair.",
        tolerance=0.005,
    ),
    "4.2": Exercise(
        [0, 0.2],
        "The upper block needs p₀p₁ ≥ 0.4². How small can p₀ + p₁ be, and how large?",
        mistakes=[
            ([0.2, 0], "Give the lowest value first."),
            ([0, 1], "The data leave less room than that: p₀ and p₁ must be large enough for their block."),
            ([0.2 / 3, 0.2], "The true state has p₂ = 0.067, but other permissible states have less."),
        ],
        remark="The even value 1/3 is out of reach, so ULIN fails. Least bias takes the nearest, 0.2.",
        tolerance=0.01,
    ),
    "4.3": Exercise(
        [0.35, 0.35, 0.1, 0.1, 0.1],
        "The only entries off the diagonal are −(1 − w)/2. Give p₀ and p₁ what they need, and no more.",
        mistakes=[
            ([0.2] * 5, "That is ULIN's diagonal. It leaves the eigenvalue 0.2 − 0.35."),
            ([0.41, 0.41, 0.06, 0.06, 0.06], "That is the true diagonal. A more even one fits the data too."),
            ([0.35, 0.35, 0.3, 0, 0], "The first two are right. Share the rest more evenly."),
        ],
        remark="The same argument works in any dimension, as long as (1 − w)/2 exceeds 1/d.",
    ),
    "4.4": Exercise(
        np.minimum(-1 / 2 + (1 + np.sqrt(3) / 2) * NOISES, 0),
        "Write u = t − s and note that 1 + 2s = w. The determinant is then a quadratic in u.",
        mistakes=[
            (-1 / 2 + (1 + np.sqrt(3) / 2) * NOISES, "Right for small w. But what if t = 0 is permissible?"),
            (-1 / 2 + (1 - np.sqrt(3) / 2) * NOISES, "That is the far end of the range. Which is more even?"),
            (-(1 - NOISES) / 2, "That is the z₃ of the true state, which the data do not reveal."),
        ],
        remark="Your formula reaches 0 at w = 2 − √3, the threshold of lesson 3.",
        through=_tried,
    ),
}
