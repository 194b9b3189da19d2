"""The exercises on finite counts."""

import numpy as np

from mubwidgets._ui.exercise import Exercise

EXERCISES = {
    "9.1": Exercise(
        10_000,
        "The standard deviation is √(p(1 − p)/N), which is largest at p = 1/2.",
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
        "The three axes play equal parts, and a Bloch vector is at most 1 long. Then use p = (1 + x)/2.",
        mistakes=[
            (0, "That is ULIN's misfit. It fits the data, but it is no state."),
            (1 - 3**-0.5, "That is the miss in a Bloch component. A probability moves half as far."),
            ((1 + 3**-0.5) / 2, "That is the probability of “+”. How far is it from the frequency?"),
            ((1 - 3**0.5) / 2, "That is ULIN's negative eigenvalue."),
        ],
        remark="Three certain outcomes are far beyond shot noise: suspect the apparatus, or the table.",
    ),
    "9.3": Exercise(
        1.595 / 0.135,
        "Divide Σ p(1 − p) over B1 to B3 by Σ (p − 1/3)² over B4. Do not round to a whole number.",
        mistakes=[
            (1.595 / 3 / 0.135, "That counts the noise of one basis. Three were measured."),
            (1.595 / 0.135**0.5, "Compare squares with squares: the floor enters as Σ (p − 1/3)²."),
        ],
        remark="After a dozen shots a basis, most of ULIN's squared error is beyond the reach of more shots.",
        tolerance=0.2,
    ),
    "9.4": Exercise(
        [(np.sqrt(7) - 1) / 4, (np.sqrt(7) + 1) / 4],
        "Maximise 100 ln(1 + x) + 300 ln(1 + z) on the circle x = sin θ, z = cos θ.",
        mistakes=[
            ([0.5**0.5] * 2, "That is the nearest state. The likelihood gives Z three times the weight."),
            ([0.1**0.5, 0.9**0.5], "That maximises x + 3z. The likelihood has logarithms."),
            ([(np.sqrt(7) + 1) / 4, (np.sqrt(7) - 1) / 4], "Give x first, then z."),
            ([1, 1], "That is ULIN, which is no state."),
        ],
        remark="The basis with more shots has more say. That is why you should give counts, not frequencies.",
    ),
}
