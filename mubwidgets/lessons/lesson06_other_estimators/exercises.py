"""The predictions and exercises of lesson 6."""

import numpy as np

from mubwidgets import shannon_entropy
from mubwidgets.exercises import Exercise, Prediction

ENTROPY = shannon_entropy([0.6, 0.3, 0.1])
HEIGHT = np.sqrt(7) / 4  # √(1 − b²) for b = 3/4
MEAN_SUM = (HEIGHT**3 / 3) / ((HEIGHT - 9 / 16 * np.arccosh(4 / 3)) / 2)

EXERCISES = {
    "6.a": Prediction(
        "betting",
        "Near even odds the entropy's lines become circles, like the purity's. Betting keeps its corners.",
        choices=["entropy", "purity", "betting"],
    ),
    "6.b": Prediction(
        "together",
        "The region nears the centre, where all three measures agree.",
        choices=["apart", "together"],
    ),
    "6.c": Prediction(
        "no",
        "Only the three kinds of least bias aim at even odds. The others follow the shape of the region.",
        choices=["yes", "no"],
    ),
    "6.1": Exercise(
        [1 - ENTROPY / np.log(3), 0.19, 0.5],
        [
            "The three formulas are in the first section. Here d = 3.",
            "Begin with H = −Σ p ln p, and with the three differences p − 1/3.",
        ],
        mistakes=[
            ([np.log(3) - ENTROPY, 0.19, 0.5], "Divide the first by ln 3, so that certainty gives 1."),
            ([1 - ENTROPY / np.log(3), 0.19 / 1.5, 0.5], "The second lacks the factor d/(d − 1)."),
            ([ENTROPY / np.log(3), 0.19, 0.5], "The first is the ignorance. Take it away from 1."),
        ],
        remark="The three have different scales, so compare only values of the same measure.",
        tolerance=0.005,
    ),
    "6.2": Exercise(
        0.1,
        [
            "Use the symmetry of the data, and write the three eigenvalues with one unknown.",
            "With the diagonal (a, a, 1 − 2a), they are a ± 0.35 and 1 − 2a. Balance the lower two.",
        ],
        mistakes=[
            (0, "That is what least bias has. Move further into the region."),
            (1 / 3 - 0.35, "That is ULIN's smallest eigenvalue."),
            (0.45, "That is the best a. Which smallest eigenvalue does it give?"),
            (0.15, "The block can reach that, but what is left for p₂ then?"),
        ],
        remark="It is w/3, and for these data the estimate is the true state.",
    ),
    "6.3": Exercise(
        -0.102,
        [
            "The three z fix the entries off the diagonal. What is left to choose?",
            "Try every diagonal of the grid, as in the text, and keep the largest smallest eigenvalue.",
            "The entries off the diagonal are mw.from_z([z1, z2, z3, 0]) - np.eye(3) / 3.",
        ],
        mistakes=[
            (0.011, "That is for the corrected sign. Try the printed one, z₃ = 0.314 + 0.165i."),
            (0.102, "Mind the sign: a state would need a value of at least zero."),
        ],
        remark="It is far below zero, so no state has the printed values, and rounding cannot be the cause.",
        tolerance=0.005,
    ),
    "6.4": Exercise(
        1 - MEAN_SUM,
        [
            "With a flat prior, each value of p₂ counts as much as the region is wide there.",
            "For random points, rng.dirichlet([1, 1, 1], 10**6) covers the triangle evenly.",
            "For the integral: at a given s = p₀ + p₁, the width is proportional to √(s² − 9/16).",
        ],
        mistakes=[
            (1 / 8, "That is the middle of the range of p₂. But the region is wider where p₂ is small."),
            (1 / 12, "That is the true value, which the Bayesian mean does not know."),
            (1 / 4, "That is the value of least bias, at the tip of the region."),
            (MEAN_SUM, "That is the mean of p₀ + p₁. The question asks for the rest, p₂."),
        ],
        remark="You have found an entry of the table of estimates: z₄ = (3p₂ − 1)q²/2 = 0.176 + 0.305i.",
        tolerance=0.001,
    ),
    "6.5": Exercise(
        [0.3, 0.33, 0.35],
        [
            "The symmetry leaves one unknown. Write all four eigenvalues with it.",
            "The diagonal is (a, a, b, b) with b = 1/2 − a, and the eigenvalues are a ± 0.3 and b ± 0.1.",
            "The slope of S is zero where the two blocks have the same product of eigenvalues.",
        ],
        mistakes=[
            ([0.25, 0.33, 0.35], "The first is ULIN's value. Is ULIN a state here?"),
            ([0.3, 0.35, 0.33], "Give the von Neumann entropy second, and the smallest eigenvalue third."),
            ([0.3, 0.35, 0.35], "Two are right. But S counts all four eigenvalues, not just the lower two."),
            ([0.3, 0.33, 0.05], "The last is the smallest eigenvalue itself. Which p₀ gives it?"),
        ],
        remark="As for the qutrit, the von Neumann entropy lands between the border and the safest state.",
    ),
}
