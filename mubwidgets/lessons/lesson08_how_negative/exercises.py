"""The predictions and exercises of lesson 8, with the proof of Eq. 3.25."""

import numpy as np
from numpy.typing import ArrayLike

from mubwidgets import measure, random_state, ulin
from mubwidgets.exercises import Exercise, Prediction, is_blank, read_numbers, try_out
from mubwidgets.tools import Array

SAMPLES = [(3, 2), (4, 1), (5, 3)]  # the d and M with which a reflection is tried


def _lowest_from_two_bases(answer: ArrayLike) -> float:
    state = answer
    if np.shape(answer) != (4, 4):  # a density matrix will do too
        ket = read_numbers(answer, (4,))
        if not ket.any():
            raise ValueError("a ket cannot be all zeros")
        state = ket / np.linalg.norm(ket)
    return float(ulin(measure(state, 2)).eigenvalues[0])


def _on_samples(function: object) -> object:
    """Apply a function of (ρ, M) to some fixed states, and return the entries of all its results."""
    entries: list[complex] = []
    for d, M in SAMPLES:
        result = try_out(function, random_state(d, seed=0), M)
        if is_blank(result):
            return result
        if np.shape(result) != (d, d):
            raise ValueError(f"for a state with d = {d}, your function should return a {d} × {d} matrix")
        entries.extend(np.ravel(result))
    return entries


def _mixture(measured: float, unmeasured: float, noise: float = 0) -> object:
    """What `_on_samples` makes of measured · Pa + unmeasured · (a − Pa) + noise · 𝟙/d."""

    def mixed(rho: Array, M: int) -> Array:
        centre = np.eye(len(rho)) / len(rho)
        linear = ulin(measure(rho, M)).rho
        return measured * (linear - centre) + unmeasured * (rho - linear) + noise * centre

    return _on_samples(mixed)


EXERCISES = {
    "8.a": Prediction(
        "no",
        "Most starts stall where neither state can do better alone, although a lower pair exists.",
        choices=["yes", "no"],
    ),
    "8.b": Prediction(13, "The worst case is one basis short of a complete set.", within=range(1, 15)),
    "8.c": Prediction(4, "At M = d/2 the first bound has reached the floor.", within=range(1, 10)),
    "8.1": Exercise(
        [-4 / 32, 1 / 32 - 1 / 2],
        [
            "There are two lower bounds, and both hold. Which says more?",
            "Work out both −(M − 1)/d and 1/d − 1/2. The higher of two lower bounds is the better one.",
        ],
        mistakes=[
            ([-4 / 32, -19 / 32], "For M = 20 the other bound, 1/d − 1/2, says more."),
            ([-15 / 32, -15 / 32], "For M = 5 the other bound, −(M − 1)/d, says more."),
            ([-15 / 32, -19 / 32], "You took the lower of the two each time. The higher one says more."),
            ([4 / 32, 15 / 32], "Mind the sign: these are bounds on a negative eigenvalue."),
        ],
        remark="The two bounds cross at M = d/2.",
    ),
    "8.2": Exercise(
        -1 / 4,
        [
            "Your ket needs a partner that it avoids: in each basis, they must share out the four outcomes.",
            "Look for a ket whose probabilities in both bases depend only on the product st.",
            "Which components of your ket meet s or t alone in the overlap? Set those to zero.",
        ],
        mistakes=[(0, "The lowest eigenvalue of its ULIN is 0. Make two outcomes of each basis impossible.")],
        remark="Your ket and its partner avoid each other completely in both bases.",
        tolerance=0.001,
        through=_lowest_from_two_bases,
    ),
    "8.3": Exercise(
        _mixture(1, -1),
        [
            "Split a into its measured and its unmeasured part. Which one should change its sign?",
            "The measured part comes from ULIN, mw.ulin(mw.measure(rho, M)).rho. It is not ULIN itself.",
            "Begin with d = len(rho), and subtract np.eye(d) / d from both rho and its ULIN.",
        ],
        mistakes=[
            (_mixture(1, 0), "That is Pa, which drops the unmeasured part. Reverse it instead."),
            (_mixture(1, 0, 1), "That is ULIN, which drops the unmeasured part."),
            (_mixture(-1, 1), "You have reversed the measured part. Reverse the other one."),
            (_mixture(0, -1), "That is the reversed part alone. Keep the measured part too."),
            (_mixture(1, 1), "That is a itself. Nothing is reversed yet."),
            *(
                (_mixture(1, -1, noise), "Nearly. But Ra is a vector, so its trace should be zero.")
                for noise in (-1, 1, 2)
            ),
        ],
        remark="A reflection keeps lengths, and that is all that the proof needs of it.",
        tolerance=1e-6,
        through=_on_samples,
    ),
    "8.4": Exercise(
        [0, 2 / 5 - 1, 1 / 5 - 1 / 2],
        [
            "The dot product is linear, so the two terms of x + y combine, and so do those of x − y.",
            "x + y = 1/d + ⟨a, b⟩. Multiply this out: it is a probability.",
            "x − y = 1/d + ⟨Ra, b⟩. A state's vector has the squared length tr ρ² − 1/d.",
        ],
        mistakes=[
            ([0, -4 / 5, -2 / 5], "The second is the bound on ⟨Ra, b⟩ alone. Add the 1/d."),
            ([0, -4 / 5, -3 / 10], "The second is the bound on ⟨Ra, b⟩ alone. Add the 1/d."),
            ([0, -3 / 5, -3 / 5], "The sum of the two inequalities bounds 2x."),
            ([-3 / 5, -3 / 5, -3 / 5], "Cauchy–Schwarz is too weak for x + y. Write it with ρ and σ."),
        ],
        remark="For any d the same steps give x ≥ 1/d − 1/2. The conjecture is proved.",
    ),
    "8.5": Exercise(
        15,
        [
            "The floor holds for every M. Where does that leave no room to meet the first bound?",
            "Solve −(M − 1)/d ≥ 1/d − 1/2 for M, and count from M = 2.",
        ],
        mistakes=[(16, "That is the largest such M. But the count starts at M = 2.")],
        remark="That leaves at least 16 values with “>”. The same count proves F2 for every d.",
    ),
    "8.6": Exercise(
        -0.1,
        [
            "Go through the proof again. At which step did it use the purity of ρ?",
            "Only the length of Ra changes. The partner σ is an eigenvector, so it is still pure.",
            "‖Ra‖² = tr ρ² − 1/d, and ‖b‖² = 1 − 1/d. Put both into the bound on x − y.",
        ],
        mistakes=[
            (-0.3, "That is the floor for all states. A shorter vector a allows a better bound."),
            (0, "Only ρ is mixed. The partner σ may be pure."),
            (-0.2, "Did you add the 1/d to ⟨Ra, b⟩, and halve the sum of the two inequalities?"),
            ((0.2 - np.sqrt(0.4 * 0.8)) / 2, "The squared length of a is the purity minus 1/d."),
            ((0.2 - 0.2 * 0.8) / 2, "Cauchy–Schwarz takes the lengths, not their squares."),
        ],
        remark="The bound reaches zero at the purity 1/(d − 1): the safe ball of Exercise 2.4.",
    ),
}
