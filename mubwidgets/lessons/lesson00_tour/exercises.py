"""The exercises of the tour."""

import numpy as np

from mubwidgets._ui.exercise import Exercise
from mubwidgets.states import rho_w

EXERCISES = {
    "0.1": Exercise(
        6,
        "Count the free real numbers in a 7 × 7 density matrix, and those that one basis gives.",
        mistakes=[
            (8, "That is the number of all bases. Two of them are measured already."),
            (5, "The seven probabilities of a basis sum to 1, so a basis gives only six free numbers."),
            (36, "That many numbers are missing. How many bases does it take to get them?"),
        ],
        remark="A complete measurement takes d + 1 bases.",
    ),
    "0.2": Exercise(
        1 / 3,
        "Set M = 3 and drag w until the hatched bar is gone. Two decimals are enough.",
        mistakes=[(2 - np.sqrt(3), "That is the threshold for M = 2. Measure one more basis.")],
        remark="The threshold is exactly 1/3, higher than for M = 2: more data can make ULIN unphysical.",
        tolerance=0.01,
    ),
    "0.3": Exercise(
        [0.45, 0.45, 0.1],
        "The block [[a, -0.45], [-0.45, a]] has the eigenvalues a ± 0.45. How small can a be?",
        mistakes=[
            ([1 / 3] * 3, "That is ULIN's diagonal, and it leaves a negative eigenvalue."),
            (
                lambda: rho_w(0.1).diagonal(),
                "That is the true state's diagonal. A more even one fits the data too.",
            ),
            ([0.5, 0.5, 0], "That gives a state, but a more even diagonal does too."),
        ],
        remark="You have found a least-bias estimator by hand.",
    ),
}
