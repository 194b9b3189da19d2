"""The predictions and exercises on finite counts."""

import numpy as np

from mubwidgets.exercises import Exercise, Prediction

EXERCISES = {
    "9.a": Prediction(
        "half the time",
        "A pure state lies on the edge, so half of even the smallest cloud falls outside.",
        choices=["rarely", "half the time", "nearly always"],
    ),
    "9.b": Prediction(
        "the measured",
        "In the other bases they close in on the guess, and the guess is wrong.",
        choices=["all", "the measured", "none"],
    ),
    "9.c": Prediction(
        "four",
        "With three bases the error is already near its floor, and only the fourth removes that.",
        choices=["three", "four"],
    ),
    "9.d": Prediction(
        "less",
        "Here just one state has the largest likelihood, so no rule has anything to choose.",
        choices=["more", "less"],
    ),
    "9.1": Exercise(
        10_000,
        [
            "For which probability does a frequency scatter most?",
            "The standard deviation is √(p(1 − p)/N), which is largest at p = 1/2.",
            "Solve √(1/(4N)) = 0.005 for N.",
        ],
        mistakes=[
            (40_000, "That is 1/0.005². Keep the factor p(1 − p), which is at most 1/4."),
            (100, "That is √N."),
            (50, "0.005 is the standard deviation. Square it to get the variance."),
        ],
        remark="One more digit would take a million shots.",
        tolerance=1,
    ),
    "9.2": Exercise(
        (1 - 3**-0.5) / 2,
        [
            "Which Bloch vector do the counts ask for, and why can no state have it?",
            "The three axes play equal parts, and a Bloch vector is at most 1 long.",
            "So each component is 1/√3. Compare p = (1 + 1/√3)/2 with the frequency.",
        ],
        mistakes=[
            (0, "That is ULIN's misfit. It fits the data, but it is no state."),
            (1 - 3**-0.5, "That is the miss in a Bloch component. A probability moves half as far."),
            ((1 + 3**-0.5) / 2, "That is the probability of “+”. How far is it from the frequency?"),
            (3**-0.5, "That is a Bloch component of the right state. Now find its probabilities."),
            ((1 - 3**0.5) / 2, "That is ULIN's negative eigenvalue."),
        ],
        remark="Three certain outcomes are far beyond shot noise: suspect the apparatus, or the table.",
    ),
    "9.3": Exercise(
        1.595 / 0.135,
        [
            "Only one of the two terms depends on N.",
            "You need Σ p(1 − p) over B1 to B3, and Σ (p − 1/3)² over B4.",
            "Each basis has the probabilities 1/30, 29/60 and 29/60. Divide the first sum by the second.",
        ],
        mistakes=[
            (1.595 / 3 / 0.135, "That counts the noise of one basis. Three were measured."),
            (1.595 / 0.135**0.5, "Compare squares with squares: the floor enters as Σ (p − 1/3)²."),
        ],
        remark="After a dozen shots a basis, most of ULIN's squared error is beyond the reach of more shots.",
        tolerance=0.2,
    ),
    "9.4": Exercise(
        [(np.sqrt(7) - 1) / 4, (np.sqrt(7) + 1) / 4],
        [
            "Write down ln L. Where in the ball must its maximum lie?",
            "Maximise 100 ln(1 + s_x) + 300 ln(1 + s_z) on the circle s_x² + s_z² = 1.",
            "Walk along the circle as the text did. By hand: the gradient must point along (s_x, s_z).",
        ],
        mistakes=[
            ([0.5**0.5] * 2, "That is the nearest state. The likelihood gives Z three times the weight."),
            ([0.1**0.5, 0.9**0.5], "That maximises s_x + 3 s_z. The likelihood has logarithms."),
            ([(np.sqrt(7) + 1) / 4, (np.sqrt(7) - 1) / 4], "Give s_x first, then s_z."),
            ([1, 1], "That is ULIN, which is no state."),
        ],
        remark="The basis with more shots has more say. That is why you should give counts, not frequencies.",
    ),
    "9.5": Exercise(
        (3 * 1.07 - 2 * 0.575) / 0.005,
        [
            "Write ULIN's mean squared error for both plans. Which of them has a floor?",
            "A basis has p = (1 ± s)/2. It gets T/2 shots in one plan, and T/3 in the other.",
            "X and Z give Σ p(1 − p) = 0.32 + 0.255. Without Y, the term Σ (p − 1/2)² is 0.005.",
        ],
        mistakes=[
            (0.495 / 0.005, "With three bases, X and Z get fewer shots too: N is T/3, not T/2."),
            (206, "Give the total T, not the shots of one basis. And Y enters the floor as s_y²/2."),
            (824, "Y has two outcomes, and each adds to the floor."),
            (412 / 3, "That is for each of three bases. Give the total."),
        ],
        remark="A biased guess can beat a noisy measurement, until there are enough shots.",
        tolerance=1,
    ),
    "9.6": Exercise(
        [0, 0.2, 0.8],
        [
            "What does least bias say of s_y for these counts? And for slightly different ones?",
            "The bootstrap shows how the estimate varies. For the range, think of the chord in the ball.",
            "The frequencies give s_z = 0.8 and s_x = 0. How large can |s_y| be? Then p = (1 + s_y)/2.",
        ],
        mistakes=[
            ([0.05, 0.2, 0.8], "That is the shot noise of a measured basis. Y was not measured."),
            ([0, -0.6, 0.6], "That is the range of s_y. Turn it into probabilities."),
            ([0, 0, 1], "The bar is right. But positivity limits s_y: a Bloch vector is at most 1 long."),
        ],
        remark="An error bar of zero, on a number that we hardly know.",
    ),
    "9.7": Exercise(
        [0, 0.5, 0.9],
        [
            "Does ZZ see the phase between |00⟩ and |11⟩? Does XY?",
            "Treat |00⟩ and |11⟩ as one qubit. Then the target is its state +y, and X ⊗ Y is its Y.",
            "In XY, equal bits count +1 and unequal ones −1. The fidelity is (1 + their mean)/2.",
        ],
        mistakes=[([0.5, 0.5, 0.9], "(|00⟩ − i|11⟩)/√2 gives the same counts in ZZ, so it is as likely.")],
        remark="Least bias settles a tie fairly. Only another row can remove it.",
    ),
}
