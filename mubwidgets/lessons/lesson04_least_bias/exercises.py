"""The predictions and exercises of lesson 4."""

import numpy as np

from mubwidgets.exercises import Exercise, Prediction, try_out

NOISES = np.array([0, 0.05, 0.15, 0.25, 0.5, 1])
SOLVERS = ("mubwidgets.estimators", "scipy.optimize", "cvxpy", "numpy.linalg")
NEAR_END = -1 / 2 + (1 + np.sqrt(3) / 2) * NOISES
FAR_END = -1 / 2 + (1 - np.sqrt(3) / 2) * NOISES


def _values_of(formula: object) -> list[complex] | None:
    values = [try_out(formula, w, without=SOLVERS) for w in NOISES.tolist()]
    return None if values[0] is None else values


EXERCISES = {
    "4.a": Prediction(
        "border",
        "The entropy grows towards the centre, so it drives you on until the border stops you.",
        choices=["inside", "border"],
    ),
    "4.b": Prediction(
        "dot",
        "Least bias is at the centre as soon as the data allow it. The true state gets there only at w = 1.",
        choices=["dot", "star", "together"],
    ),
    "4.c": Prediction(
        "no", "Noise brings the peaks closer, but they meet only for pure noise.", choices=["yes", "no"]
    ),
    "4.1": Exercise(
        2 * np.log(3),
        [
            "Is ULIN a state here?",
            "Where ULIN is a state, it is the least-bias estimate. What odds does it give to B3 and B4?",
        ],
        mistakes=[
            (np.log(3), "That is the entropy of one basis. Two are unmeasured."),
            (4 * np.log(3), "H counts only the unmeasured bases."),
            (0.8979, "That is the von Neumann entropy. H comes from probabilities, not from eigenvalues."),
            (2 * np.log2(3), "That is in bits. This course uses natural logarithms."),
        ],
        remark="Where ULIN is a state, there is nothing to repair.",
    ),
    "4.2": Exercise(
        [0, 0.2],
        [
            "Whatever the upper block does not need is left for p₂.",
            "The block needs p₀p₁ ≥ 0.4². How small can p₀ + p₁ be, and how large?",
        ],
        mistakes=[
            ([0.2, 0], "Give the lowest value first."),
            ([0, 1], "The data leave less room than that: p₀ and p₁ must be large enough for their block."),
            ([0, 0.6], "Both p₀ and p₁ need their share."),
            ([0.2 / 3, 0.2], "The true state has p₂ = 0.067, but other permissible states have less."),
        ],
        remark="The even value 1/3 is out of reach, so ULIN fails. Least bias takes the nearest, 0.2.",
        tolerance=0.01,
    ),
    "4.3": Exercise(
        [0.35, 0.35, 0.1, 0.1, 0.1],
        [
            "Write the matrix down. Which levels can you swap without changing the data?",
            "The only entries off the diagonal are −(1 − w)/2. Give p₀ and p₁ what they need, and no more.",
        ],
        mistakes=[
            ([0.2] * 5, "That is ULIN's diagonal. It leaves a negative eigenvalue."),
            ([0.41, 0.41, 0.06, 0.06, 0.06], "That is the true diagonal. A more even one fits the data too."),
            ([0.35, 0.35, 0.3, 0, 0], "The first two are right. Share the rest more evenly."),
        ],
        remark="The same argument works in any dimension, as long as (1 − w)/2 exceeds 1/d.",
    ),
    "4.4": Exercise(
        np.minimum(NEAR_END, 0),
        [
            "Find the range of t in which the 2 × 2 matrix has no negative eigenvalue.",
            "Its determinant must not be negative. Of the t that pass, take the one nearest to 0.",
            "Write u = t − s and note that 1 + 2s = w. The determinant is then a quadratic in u.",
        ],
        mistakes=[
            (NEAR_END, "Right for small w. But what if t = 0 is permissible?"),
            (np.maximum(NEAR_END, 0), "Should that be max, or min?"),
            (FAR_END, "That is the far end of the range. Which end is more even?"),
            (-(1 - NOISES) / 2, "That is the z₃ of the true state, which the data do not reveal."),
        ],
        remark="Your formula reaches 0 at w = 2 − √3, the threshold of lesson 3.",
        tolerance=0.002,
        through=_values_of,
    ),
    "4.5": Exercise(
        [0.32, 0.36, 0.32],
        [
            "Follow the recipe. Which two levels can you swap without changing the data?",
            "So the diagonal is (a, 1 − 2a, a). ULIN fails, so the answer has the determinant zero.",
            "The determinant is a·[a(1 − 2a) − 2·0.24²]. Of its roots, take the one nearest to even odds.",
        ],
        mistakes=[
            ([1 / 3] * 3, "That is ULIN's diagonal. Each 2 × 2 block passes, but does the whole matrix?"),
            ([0.18, 0.64, 0.18], "That is on the border too, but on the far side of the region."),
            ([0.25, 0.5, 0.25], "That is permissible, but inside the region. Go on towards even odds."),
            ([0.32, 0.32, 0.36], "Right numbers. Which level is tied to both others?"),
        ],
        remark="Level 1 has to support two entries, so it gets more than its third.",
    ),
}
