"""The exercises of lesson 5."""

from collections.abc import Callable

import numpy as np

from mubwidgets._checks import Array
from mubwidgets._ui.exercise import Exercise
from mubwidgets.born import combine, expectations
from mubwidgets.data import measure
from mubwidgets.qutrit import table_state

MU, EPSILON, STEPS = 0.5, 0.3, 3  # a short run with a large μ, in which every slip shows


def _tried(ascend: Callable[[Array, float, float, int], Array]) -> Array:
    if not callable(ascend):
        raise ValueError("give the function itself, without brackets after its name")
    return ascend(measure(table_state(2), 2).frequencies.copy(), MU, EPSILON, STEPS)


def _run(steps: int = STEPS, *, shift: bool = True, normalise: bool = True) -> Array:
    """The iteration on the data of `_tried`, or one of its typical miscopies."""
    data, identity = measure(table_state(2), 2), np.eye(3, dtype=complex)
    rho = identity / 3
    for _ in range(steps):
        p = expectations(rho, data.bases)
        W = combine(np.vstack([data.frequencies / p[:2], -MU * np.log(p[2:])]), data.bases)
        push = identity + EPSILON * (W - shift * np.trace(W @ rho) * identity)
        rho = push @ rho @ push
        rho = rho / np.trace(rho) if normalise else rho
    return rho


EXERCISES = {
    "5.1": Exercise(
        _run,
        "Compute W afresh in each step, and multiply matrices with @. The test data have M = 2.",
        mistakes=[
            (lambda: _run(normalise=False), "The trace drifts away from 1. Divide by it in every step."),
            (lambda: _run(shift=False), "You have used W itself. Δ is W minus tr(Wρ) times the identity."),
            (lambda: _run(1), "That is a single step. Is your return inside the loop?"),
            (lambda: _run(STEPS - 1), "That is one step too few."),
            (lambda: _run(STEPS + 1), "That is one step too many."),
        ],
        remark="You have written the paper's algorithm.",
        tolerance=1e-6,
        through=_tried,
    ),
    "5.2": Exercise(
        1,
        "What does ρ → AρA† make of |ψ⟩⟨ψ|?",
        mistakes=[
            (2, "That is the rank of the maximiser. Can a step ever get there from |ψ⟩⟨ψ|?"),
            (3, "A product of matrices cannot have a larger rank than any of its factors."),
        ],
        remark="A step never raises the rank. That is why the climb starts from the completely mixed state.",
    ),
    "5.3": Exercise(
        1.2e6,
        "The distance is about 0.093 μ, and the number of steps about 12.8/μ. Two digits are enough.",
        mistakes=[
            (1.28e7, "That is for μ = 0.000001. The distance is only 0.093 μ, so μ may be larger."),
            (1.28e5, "That is for the paper's μ = 0.0001, whose maximiser is still too far off."),
        ],
        remark="Each further digit costs ten times the work.",
        tolerance=1.2e5,
    ),
    "5.4": Exercise(
        11 / 48 * np.log(3 / 2),
        "Near a = 3/8, the fit is a parabola with its top there, and the entropy is a straight line.",
        mistakes=[
            (11 / 96 * np.log(3 / 2), "That is the shift of a. The eigenvalues move by twice as much."),
            (11 / 16 * np.log(3 / 2), "Three bases were measured, and each adds to the curvature."),
            (-11 / 48 * np.log(3 / 2), "A distance is positive."),
        ],
        remark="The error is the slope of the entropy over the curvature of the fit, times μ.",
        tolerance=1e-4,
    ),
}
