"""The exercises on unbiased bases."""

from types import FunctionType

import numpy as np

from mubwidgets import Data, mub, ulin
from mubwidgets.exercises import Exercise, Prediction, is_blank, try_out
from mubwidgets.tools import Array, as_array

from .overlaps import overlaps

_PRIMES = (3, 5, 7, 11)
_BOUND = (1 + np.sqrt(2)) / 3


def _mystery() -> Array:
    return ulin(Data([[0.4, 0.3, 0.3], [0.2, 0.5, 0.3], [0.3, 0.3, 0.4], [0.5, 0.3, 0.2]])).rho


def _primes_that_work(build: object) -> object:
    """Try a function that should return a complete set of bases, and name its first fault."""
    if build is mub or (isinstance(build, FunctionType) and "mub" in build.__code__.co_names):
        raise ValueError("build the bases from the formula, without mw.mub")
    for d in _PRIMES:
        result = try_out(build, d)
        if is_blank(result):
            return result
        bases = as_array(result, f"your result for d = {d}")
        if bases.shape != (d + 1, d, d):
            raise ValueError(f"for d = {d} there should be {d + 1} matrices, each {d} × {d}")
        table = overlaps(bases).reshape(d + 1, d, d + 1, d)
        for a in range(d + 1):
            if not np.allclose(table[a, :, a], np.eye(d)):
                raise ValueError(f"for d = {d}, the columns of B{a + 1} are not orthonormal")
            for b in range(a):
                if not np.allclose(table[a, :, b], 1 / d):
                    raise ValueError(f"for d = {d}, B{b + 1} and B{a + 1} are not unbiased")
    return _PRIMES


EXERCISES = {
    "1.1": Exercise(
        0.6 + 0.4 / 5,
        [
            "What would each of the two kets give if it were sent alone?",
            "One is certain to give outcome 0, and the other gives even odds. Average with the two weights.",
        ],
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
        [
            "All four bases were measured. Which formula turns their probabilities into the state?",
            "Start from np.eye(3) / 3, and add one piece for each row of the table.",
            "The piece of row a is the sum over k of (table[a, k] - 1 / 3) * Pi[a, k].",
        ],
        mistakes=[
            (_mystery() + np.eye(3), "Your trace is 4. Weight each projector by p − 1/3, not by p."),
            (_mystery() + np.eye(3) * 4 / 3, "Your trace is 5. Weight each projector by p − 1/3."),
            (_mystery() - np.eye(3) / 3, "Your trace is 0. Add the completely mixed state."),
            (_mystery().conj(), "That is the complex conjugate. Conjugate the bra, not the ket."),
        ],
        remark="That was complete tomography. The diagonal is the last row of the table.",
    ),
    "1.3": Exercise(
        _BOUND,
        [
            "How long can all pieces together be? And how short can a piece be, if one outcome has p?",
            "A piece is shortest if its two other outcomes share 1 − p equally.",
            "The squared lengths of the two pieces add up to at most 1 − 1/3. Each is 3/2 · (p − 1/3)².",
        ],
        mistakes=[
            (1, "That would be right for one basis. The two pieces have to share the length."),
            ((1 + np.sqrt(3)) / 3, "Count the two other outcomes too: each has w = −(p − 1/3)/2."),
        ],
        remark="This is an uncertainty relation: two unbiased bases cannot both be predictable.",
        tolerance=1e-3,
    ),
    "1.4": Exercise(
        (1 + 1 / np.sqrt(3)) / 2,
        [
            "Write the sum of the two probabilities as the expectation value of one matrix.",
            "It is tr(ρA), with A = Pi[0, 0] + Pi[1, 0]. It cannot exceed the largest eigenvalue of A.",
        ],
        mistakes=[
            (_BOUND, "That is the bound from Pythagoras. No state reaches it."),
            (1 + 1 / np.sqrt(3), "That is the sum of the two probabilities."),
            (2 / 3, "An equal mixture of the two kets gives that. A superposition does better."),
        ],
        remark="Being short enough does not make a matrix a state.",
    ),
    "1.5": Exercise(
        _PRIMES,
        [
            "Follow the cell that built the qutrit's bases, with d in place of 3. Is q still the same?",
            "With j, k = np.indices((d, d)), the formula gives a whole matrix at once. Make one for each a.",
            "The exponent of q is a * j * (j - 1) // 2 - j * k. Divide by √d, and put np.eye(d) last.",
        ],
        remark="Your bases are complete sets for d = 3, 5, 7 and 11. The next exercise shows why.",
        through=_primes_that_work,
    ),
    "1.6": Exercise(
        [1, 3, 3 / 15],
        [
            "The inner sum is a geometric series. What does it give if its ratio is 1, and what otherwise?",
            "Its ratio is q to the power cm, which is 1 only if d divides cm. List those m.",
            "Each surviving m adds at most d to |S|², and the overlap is |S|²/d².",
        ],
        mistakes=[
            ([0, 2, 2 / 15], "Count m = 0 too."),
            ([1, 5, 5 / 15], "For d = 15 you need the m for which 15 divides 3m. Is m = 3 one of them?"),
            ([1, 3, 1 / 15], "The counts are right. But with three terms the overlap can exceed 1/d."),
            ([1, 3, 45], "The counts are right, and that is |S|². The overlap is |S|²/d²."),
            ([1, 3, 9 / 15], "The counts are right. The three terms add up to |S|², so do not square again."),
        ],
        remark="A prime d divides cm only for m = 0. That is the whole secret.",
    ),
    "1.7": Exercise(
        [1 / 4 + 0.21, np.sqrt(3 / 4 - 0.21)],
        [
            "You need no matrices. Draw the right triangle: which of its sides do you know?",
            "The measured leg has the squared length Σ (p − 1/4)², over all eight probabilities.",
            "A purity is 1/d plus the squared distance from the origin. The true state's is 1.",
        ],
        mistakes=[
            ([0.46, 0.54], "The purity is right. Your second number is the squared distance."),
            ([0.21, np.sqrt(0.54)], "The distance is right. The purity is larger than Σ w² by 1/d."),
            ([0.21, np.sqrt(0.79)], "Lengths count from the mixed state, whose purity is 1/d, not 0."),
            ([0.46, np.sqrt(0.79)], "The purity is right. The squared hypotenuse is 1 − 1/d, not 1."),
        ],
        remark="You know how far ULIN is from the truth, though not in which direction.",
    ),
    "1.a": Prediction(3, "Nobody has found more than three of the seven.", within=range(1, 8)),
    "1.b": Prediction(
        "diagonal",
        "It holds the probabilities of B4, and no other piece disturbs those.",
        choices=["diagonal", "off-diagonal", "none"],
    ),
    "1.c": Prediction(
        "no",
        "In the Euclidean distance, each basis removes its own part of the error.",
        choices=["yes", "no"],
    ),
}
