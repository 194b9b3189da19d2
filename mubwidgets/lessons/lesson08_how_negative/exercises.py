"""The exercises on the most negative eigenvalue, with the proof of Eq. 3.25."""

from collections.abc import Callable

import numpy as np

from mubwidgets._checks import Array, as_array
from mubwidgets._ui.exercise import Exercise
from mubwidgets.data import measure
from mubwidgets.estimators.definitions import ulin
from mubwidgets.states import as_state, random_state


def _lowest_from_two_bases(ket: Array) -> float:
    ket = as_array(ket, "your ket")
    if ket.ndim == 1 and ket.any():
        ket = ket / np.linalg.norm(ket)  # 0.707 for 1/√2 is a right answer too
    rho = as_state(ket, "your ket")
    if len(rho) != 4:
        raise ValueError("the ket should have four components")
    return float(ulin(measure(rho, 2)).eigenvalues[0])


def _on_a_sample(function: Callable[[Array, int], Array]) -> Array:
    """Apply a function of (ρ, M) to one fixed state."""
    if not callable(function):
        raise ValueError("give the function itself, without brackets")
    return function(random_state(5, seed=0), 3)


def _mixture(measured: float, whole: float) -> Callable[[], Array]:
    """The sample's value of measured · Pa + whole · a."""
    noise = np.eye(5) / 5
    return lambda: _on_a_sample(
        lambda rho, M: measured * (ulin(measure(rho, M)).rho - noise) + whole * (rho - noise)
    )


EXERCISES = {
    "8.1": Exercise(
        [-4 / 32, 1 / 32 - 1 / 2],
        "Work out both −(M − 1)/d and 1/d − 1/2. The higher of two lower bounds is the better one.",
        mistakes=[
            ([-4 / 32, -19 / 32], "For M = 20 the other bound, 1/d − 1/2, says more."),
            ([4 / 32, 1 / 2 - 1 / 32], "Mind the sign: these are bounds on a negative eigenvalue."),
        ],
        remark="The two bounds cross at M = d/2.",
    ),
    "8.2": Exercise(
        -1 / 4,
        "Look for a state in which σ_x ⊗ σ_x and σ_y ⊗ σ_y both have definite values.",
        mistakes=[(0, "Its ULIN is a state, just. Try an entangled state.")],
        remark="Two Bell states avoid each other completely in both bases.",
        through=_lowest_from_two_bases,
    ),
    "8.3": Exercise(
        _mixture(2, -1),
        "With a = ρ − 𝟙/d, the measured part is Pa = ULIN − 𝟙/d. Return Pa − (a − Pa).",
        mistakes=[
            (_mixture(1, 0), "That is Pa, which drops the unmeasured part. Reverse it instead."),
            (_mixture(-2, 1), "You have reversed the measured part. Reverse the other one."),
        ],
        remark="A reflection keeps lengths, and that is all that the proof needs of it.",
        through=_on_a_sample,
    ),
    "8.4": Exercise(
        [0, 2 / 5 - 1, 1 / 5 - 1 / 2],
        "x + y is tr(ρσ). In x − y = 1/d + ⟨Ra, b⟩, neither Ra nor b is longer than √(1 − 1/d).",
        mistakes=[
            ([0, -4 / 5, -2 / 5], "−4/5 is the bound on ⟨Ra, b⟩ alone. Add the 1/d."),
            ([0, -3 / 5, -3 / 5], "The sum of the two inequalities bounds 2x."),
        ],
        remark="For any d the same steps give x ≥ 1/d − 1/2. The conjecture is proved.",
    ),
    "8.5": Exercise(
        15,
        "An eigenvalue can equal −(M − 1)/d only where that is not below the floor 1/d − 1/2.",
        mistakes=[(16, "Equality needs M ≤ 16, but the count starts at M = 2.")],
        remark="That leaves at least 16 values with “>”. The same count proves F2 for every d.",
    ),
}
