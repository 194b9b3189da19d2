"""The exercises on the qubit."""

import numpy as np

from mubwidgets.exercises import Exercise, Prediction

_SIGNS = np.array([-1, 1])
_ENDS = 0.6 * np.cos(np.pi / 3) + 0.8 * np.sin(np.pi / 3) * _SIGNS  # of s·n in 2.5

EXERCISES = {
    "2.1": Exercise(
        [0.6, 0.48, 0],
        [
            "How does a basis's pair of probabilities become a component?",
            "A measured component is p₊ − p₋. What does ULIN put for the third?",
        ],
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
        [
            "What shape do the permissible states have, and where does it end?",
            "Find the ends of the chord from |s| = 1, and turn them into probabilities (1 + s_z)/2.",
        ],
        mistakes=[
            ([-0.64, 0.64], "Those are the ends of s_z. Turn them into probabilities."),
            ([0, 1], "Not every s_z is allowed: the Bloch vector has to stay in the ball."),
            ([0.82, 0.18], "Give the smaller one first."),
        ],
        remark="X and Y do restrict Z, but the range is always centred on ½.",
    ),
    "2.3": Exercise(
        [0.6, 0.2 * np.sqrt(3), 0],
        [
            "Each result confines s to a plane. Which point of both planes has the largest entropy?",
            "Solve s·a = 0.6 and s·b = 0.6 for s_x and s_y. Which s_z makes the vector shortest?",
        ],
        mistakes=[
            ([0.9, 0.3 * np.sqrt(3), 0], "That is 0.6 a + 0.6 b. Test it: is its product with a still 0.6?"),
            ([0.6, 0.6, 0], "The second axis is b, not y."),
        ],
        remark="With biased bases one has to solve equations: adding the pieces is not enough.",
    ),
    "2.4": Exercise(
        1 / 2,
        [
            "Going out from the centre, what happens to the eigenvalues when you leave the states?",
            "Let one eigenvalue be 0. How should the other two share the trace to make the purity smallest?",
        ],
        mistakes=[
            (1 / 6, "That is the squared distance from the centre. The purity is larger by 1/3."),
            (1 / 3, "That is the centre itself. How far out can you go before an eigenvalue reaches 0?"),
            (1, "The matrix with the eigenvalues 2/3, 2/3 and −1/3 has purity 1, and is no state."),
        ],
        remark="So ULIN is safe for every qutrit state whose purity is at most ½.",
    ),
    "2.5": Exercise(
        (1 + _ENDS) / 2,
        [
            "What shape do the data leave? Which of its points lie furthest along n, and against it?",
            "They leave a disc at the height s_z = p₊ − p₋. Find its radius from |s| = 1.",
            "On that disc s·n = s_x sin 60° + s_z cos 60°, and s_x runs from minus to plus the radius.",
        ],
        mistakes=[
            (_ENDS, "Those are the ends of s·n. Turn them into probabilities."),
            ((1 + _ENDS[::-1]) / 2, "Give the smaller one first."),
            ([0.1, 0.9], "That is the range for an axis at 90°. Here the measured component counts too."),
            ([0.65, 0.65], "That is ULIN's prediction. The true state may be anywhere on the disc."),
            (0.7 + 0.15 * np.sqrt(3) * _SIGNS, "0.8 is a probability. The component s_z is p₊ − p₋."),
        ],
        remark="ULIN predicts the middle of this range, as it does for every axis.",
    ),
    "2.a": Prediction(
        "line",
        "Two planes meet in a line, and the ball cuts a chord from it.",
        choices=["disc", "line", "point"],
    ),
    "2.b": Prediction(
        "yes", "If an outcome is certain, its plane only touches the ball.", choices=["yes", "no"]
    ),
    "2.c": Prediction("no", "The shortest vector of every chord is its midpoint.", choices=["yes", "no"]),
    "2.d": Prediction(
        "2%", "The area grows by just 1.5%, since the sine is flat at its top.", choices=["2%", "10%", "25%"]
    ),
    "2.e": Prediction(0.5, "Half as far, to the eigenvalues ½, ½ and 0.", tolerance=0.05, within=(0, 1)),
}
