"""The exercises on the qutrit."""

import numpy as np

from mubwidgets import measure, rho_w, ulin
from mubwidgets.exercises import CLOSE, Exercise, Prediction, read_numbers
from mubwidgets.tools import Array, combine, standard_bases

_ODDS = (1 + 0.4 * np.sqrt(3) * np.array([0, 1, -1])) / 3
_LOWEST = {M: ulin(measure(np.array([1, 1j, 0]) / np.sqrt(2), M)).eigenvalues[0] for M in (2, 3)}
_THRESHOLD = {M: 3 * lowest / (3 * lowest - 1) for M, lowest in _LOWEST.items()}


def _combination(weights: object) -> Array:
    """Return Σ c Π over the kets of B1 and B2. Many weights give the same matrix."""
    return combine(read_numbers(weights, (2, 3)), standard_bases(3)[:2])


EXERCISES = {
    "3.1": Exercise(
        _ODDS,
        [
            "Sketch z in the triangle. Which corner is nearest, and which formula leads back from z?",
            "Use p_k = (1 + 2 Re(q⁻ᵏ z))/3 for k = 0, 1, 2.",
        ],
        mistakes=[
            (_ODDS[[0, 2, 1]], "z points upward, towards the corner q. Which outcome is the likeliest?"),
            ((_ODDS + 1 / 3) / 2, "A number plus its conjugate is twice its real part."),
        ],
        remark="Each probability grows with the distance from the edge opposite its corner.",
    ),
    "3.2": Exercise(
        _THRESHOLD[2],
        [
            "Noise moves the smallest eigenvalue along a straight line. Where does that line start?",
            "Without noise the eigenvalue is λ₀ = mw.ulin(mw.measure(ket, 2)).eigenvalues[0].",
            "Solve (1 − w) λ₀ + w/3 = 0.",
        ],
        mistakes=[
            (2 - np.sqrt(3), "That is the threshold for |0⟩ − |1⟩. The phase matters."),
            (_THRESHOLD[3], "That is the threshold for M = 3."),
            (_LOWEST[2], "That is λ₀. How much noise lifts it to zero?"),
        ],
        remark="The threshold belongs to the state and the bases together.",
        tolerance=1e-3,
    ),
    "3.3": Exercise(
        [1 / 6, 1 / 3],
        [
            "Look at the tent at each of the three values of u. Are even odds inside it?",
            "Least bias takes the p₂ closest to 1/3 that lies in the tent, where p₂ ≤ 1 − 2|u|.",
        ],
        mistakes=[
            ([1 / 3, 1 / 6], "Right numbers, but give the average first."),
            ([1 / 6, 1 / 2], "At u = 0.25 the roof is at ½, but least bias has no reason to go so high."),
            ([1 / 3, 1 / 3], "That is ULIN. At u = 0.5 a state needs p₂ = 0."),
        ],
        remark="They differ, so least bias is not linear.",
    ),
    "3.4": Exercise(
        ulin(measure(rho_w(0), 2)).rho,
        [
            "What does a ket of B2 add to the probabilities of B1? Try the same weights for both bases.",
            "If each row sums to ½, outcome k of B1 gets its own weight, and a third of the other row's sum.",
        ],
        mistakes=[
            (_combination([[0, 1 / 2, 1 / 2]] * 2), "Those weights sum to 2. Lower them all alike."),
            (_combination([[0, 1 / 4, 1 / 4]] * 2), "That mixture has other data. Try a negative weight."),
            (_combination([[-1 / 3, 1 / 6, 1 / 6]] * 2), "Those weights sum to 0. Raise them all alike."),
            (_combination([[-0.2, 0.3, 0.3]] * 2), CLOSE),
        ],
        remark="So a perfect rule would have to be ULIN, and ULIN is not perfect.",
        tolerance=0.01,  # what two decimals in the weights can do to an entry
        through=_combination,
    ),
    "3.5": Exercise(
        [1 - 2 * 0.3, 2 * (1 - 2 * 0.3)],
        [
            "Follow the three steps of the proof. What do the data at the ends of the line force?",
            "At either end, p₀ + p₁ ≥ 2|u|. At u = 0, a linear rule gives the mean of the two ends' answers.",
            "Now put u between levels 2 and 3. At u = 0 the data are the same, and so is the answer.",
        ],
        mistakes=[
            ([0.4, 1], "The first is right. The total ought to be 1, but how much do the two lines allow?"),
            ([0.7, 1.4], "The block needs p₀p₁ ≥ u², so p₀ + p₁ is at least 2|u|, not |u|."),
            ([0.6, 1.2], "That is the least that p₀ + p₁ can be. What does it leave for p₂ + p₃?"),
            (
                [1, 1],
                "A state could have that at u = 0. But a linear rule is tied to its answers at the ends.",
            ),
        ],
        remark="The total falls short of 1, so the promise cannot be kept.",
    ),
    "3.a": Prediction(2, "The true z₃ and z₄ are 0, which is just what ULIN guesses.", within=range(1, 5)),
    "3.b": Prediction("no", "The smallest eigenvalue drops from 0.015 to −0.017.", choices=["yes", "no"]),
    "3.c": Prediction(
        "one",
        "The tent closes to a point at each end, and two points fix a line.",
        choices=["none", "one", "many"],
    ),
    "3.d": Prediction(
        "linear",
        "Its answers rest at first and then move, which no straight line does.",
        choices=["fits", "positive", "linear"],
    ),
}
