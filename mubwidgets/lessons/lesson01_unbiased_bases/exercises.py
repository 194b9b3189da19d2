"""The exercises on unbiased bases."""

import numpy as np

from mubwidgets._checks import Array
from mubwidgets._ui.exercise import Exercise
from mubwidgets.data import Data
from mubwidgets.estimators.definitions import ulin


def _mystery() -> Array:
    return ulin(Data([[0.4, 0.3, 0.3], [0.2, 0.5, 0.3], [0.3, 0.3, 0.4], [0.5, 0.3, 0.2]])).rho


_BOUND = (1 + np.sqrt(2)) / 3

EXERCISES = {
    "1.1": Exercise(
        0.6 + 0.4 / 5,
        "Find the probability for each of the two kets, and average with the weights 0.6 and 0.4.",
        mistakes=[
            (0.6, "The ket of B2 can give this outcome too. How often?"),
            (0.6 + 0.4 / 3, "The overlap of unbiased kets is 1/d, and here d = 5."),
            (0.8, "The ket of B2 is sent only 40% of the time."),
            (0.6 + 0.4 / np.sqrt(5), "1/√5 is the modulus of the amplitude. Square it."),
        ],
        remark="To B1, a ket of B2 looks like white noise.",
    ),
    "1.2": Exercise(
        _mystery,
        "Start from np.eye(3) / 3, and add one piece for each row of the table.",
        mistakes=[
            (lambda: _mystery() + np.eye(3), "Your trace is 4. Weight each projector by p − 1/3, not by p."),
            (lambda: _mystery() + np.eye(3) * 4 / 3, "Your trace is 5. Weight each projector by p − 1/3."),
            (lambda: _mystery() - np.eye(3) / 3, "Your trace is 0. Add the completely mixed state."),
            (lambda: _mystery().conj(), "That is the complex conjugate. Conjugate the bra, not the ket."),
        ],
        remark="That was complete tomography. The diagonal is the last row of the table.",
    ),
    "1.3": Exercise(
        _BOUND,
        "The squared lengths of the two pieces add up to at most 1 − 1/3. Each is 3/2 · (p − 1/3)².",
        mistakes=[
            (1, "That would be right for one basis. The two pieces have to share the length."),
            ((1 + np.sqrt(3)) / 3, "Count the two other outcomes too: each has w = −(p − 1/3)/2."),
        ],
        remark="This is an uncertainty relation: two unbiased bases cannot both be predictable.",
    ),
    "1.4": Exercise(
        (1 + 1 / np.sqrt(3)) / 2,
        "The sum of the two probabilities is tr(ρA), with A the sum of two projectors. How large can it be?",
        mistakes=[
            (_BOUND, "That is the bound from Pythagoras. No state reaches it."),
            (1 + 1 / np.sqrt(3), "That is the sum of the two probabilities."),
            (2 / 3, "An equal mixture of the two kets gives that. A superposition does better."),
        ],
        remark="Being short enough does not make a matrix a state.",
    ),
}
