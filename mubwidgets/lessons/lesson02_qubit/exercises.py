"""The exercises on the qubit."""

import numpy as np

from mubwidgets._ui.exercise import Exercise

EXERCISES = {
    "2.1": Exercise(
        [0.6, 0.48, 0],
        "A measured component is p₊ − p₋. What does ULIN put for the third?",
        mistakes=[
            ([0.3, 0.24, 0], "There is no factor ½: a certain outcome must give a component of 1."),
            ([0.8, 0.74, 0], "Those are the probabilities p₊. A component is p₊ − p₋."),
            ([0.8, 0.74, 0.5], "Those are the probabilities p₊. A component is p₊ − p₋."),
            ([0.6, 0.48, 0.5], "Even odds mean p₊ = ½. What is p₊ − p₋ then?"),
        ],
        remark="Its length is below 1, so it is a state.",
    ),
    "2.2": Exercise(
        [0.18, 0.82],
        "Find the ends of the chord from |s| = 1, and turn them into probabilities (1 + s_z)/2.",
        mistakes=[
            ([-0.64, 0.64], "Those are the ends of s_z. Turn them into probabilities."),
            ([0, 1], "Not every s_z is allowed: the Bloch vector has to stay in the ball."),
            ([0.82, 0.18], "Give the smaller one first."),
        ],
        remark="X and Y do restrict Z, but the range is always centred on ½.",
    ),
    "2.3": Exercise(
        [0.6, 0.2 * np.sqrt(3), 0],
        "Solve s·a = 0.6 and s·b = 0.6 for s_x and s_y. Which s_z makes the vector shortest?",
        mistakes=[
            ([0.9, 0.3 * np.sqrt(3), 0], "That is 0.6 a + 0.6 b. Test it: is its product with a still 0.6?"),
            ([0.6, 0.6, 0], "The second axis is b, not y."),
        ],
        remark="With biased bases one has to solve equations: adding the pieces is not enough.",
    ),
    "2.4": Exercise(
        1 / 2,
        "Let one eigenvalue be 0. How should the other two share the trace to make the purity smallest?",
        mistakes=[
            (1 / 6, "That is the squared distance from the centre. The purity is larger by 1/3."),
            (1 / 3, "That is the centre itself. How far out can you go before an eigenvalue reaches 0?"),
            (1, "The matrix with the eigenvalues 2/3, 2/3 and −1/3 has purity 1, and is no state."),
        ],
        remark="So ULIN is safe for every qutrit state whose purity is at most ½.",
    ),
}
