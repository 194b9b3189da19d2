"""The exercises on the qutrit."""

import numpy as np

from mubwidgets._checks import Array, as_array
from mubwidgets._ui.exercise import Exercise
from mubwidgets.bases import standard_bases
from mubwidgets.data import measure
from mubwidgets.estimators.definitions import ulin
from mubwidgets.states import rho_w


def _lowest(M: int) -> float:
    return float(ulin(measure(np.array([1, 1j, 0]) / np.sqrt(2), M)).eigenvalues[0])


def _threshold(M: int) -> float:
    return 3 * _lowest(M) / (3 * _lowest(M) - 1)


def _combination(weights: object) -> Array:
    """Return Σ c Π over the kets of B1 and B2. Many weights give the same matrix."""
    c = as_array(weights, "the answer")
    if c.shape != (2, 3):
        raise ValueError("the answer should be two rows of three weights")
    kets = standard_bases(3)[:2]
    return np.einsum("ak,aik,ajk->ij", c, kets, kets.conj())


_ODDS = (1 + 0.4 * np.sqrt(3) * np.array([0, 1, -1])) / 3

EXERCISES = {
    "3.1": Exercise(
        _ODDS,
        "Use p_k = (1 + 2 Re(q⁻ᵏ z))/3 for k = 0, 1, 2.",
        mistakes=[
            (_ODDS[[0, 2, 1]], "z points upward, towards the corner q. Which outcome is the likeliest?"),
            ((_ODDS + 1 / 3) / 2, "A number plus its conjugate is twice its real part."),
        ],
        remark="Each probability grows with the distance from the edge opposite its corner.",
    ),
    "3.2": Exercise(
        lambda: _threshold(2),
        "Find ULIN's smallest eigenvalue λ₀ without noise, then solve (1 − w) λ₀ + w/3 = 0.",
        mistakes=[
            (2 - np.sqrt(3), "That is the threshold for |0⟩ − |1⟩. The phase matters."),
            (lambda: _threshold(3), "That is the threshold for M = 3."),
            (lambda: _lowest(2), "That is λ₀. How much noise lifts it to zero?"),
        ],
        remark="The threshold belongs to the state and the bases together.",
    ),
    "3.3": Exercise(
        [1 / 6, 1 / 3],
        "Least bias takes the p₂ closest to 1/3 that lies in the tent, where p₂ ≤ 1 − 2|u|.",
        mistakes=[
            ([1 / 3, 1 / 6], "Right numbers, but give the average first."),
            ([1 / 6, 1 / 2], "At u = 0.25 the roof is at ½, but least bias has no reason to go so high."),
            ([1 / 3, 1 / 3], "That is ULIN. At u = 0.5 a state needs p₂ = 0."),
        ],
        remark="They differ, so least bias is not linear.",
    ),
    "3.4": Exercise(
        lambda: ulin(measure(rho_w(0), 2)).rho,
        "Start from ULIN's formula, and write the unit matrix as half the sum of all six projectors.",
        mistakes=[
            (lambda: _combination([[0, 1 / 2, 1 / 2]] * 2), "Those weights sum to 2. Lower them all alike."),
            (
                lambda: _combination([[0, 1 / 4, 1 / 4]] * 2),
                "That mixture has other data. Try a negative weight.",
            ),
            (
                lambda: _combination([[-1 / 3, 1 / 6, 1 / 6]] * 2),
                "Those weights sum to 0. Add the mixed state.",
            ),
        ],
        remark="So a perfect rule would have to be ULIN, and ULIN is not perfect.",
        through=_combination,
    ),
}
