"""Instant feedback on the exercises: ``check("0.1", answer)``.

The exercises of a lesson are in its folder under ``mubwidgets/lessons``.
"""

from ._ui.exercise import Exercise
from .lessons import exercises_of

__all__ = ["Exercise", "add", "check"]

_added: dict[str, Exercise] = {}


def check(number: str, answer: object) -> None:
    """Print whether the answer to an exercise is right, with a hint if it is not.

    Parameters
    ----------
    number
        The exercise, such as "3.1".
    answer
        Your result. While it is still ``...``, the exercise counts as not answered.
    """
    print(f"Exercise {number}: {_find(str(number)).feedback(answer)}")


def add(number: str, exercise: Exercise) -> None:
    """Make an exercise of your own known to `check`, under any name, for as long as the kernel runs."""
    if not isinstance(exercise, Exercise):
        raise ValueError(f"exercise must be an Exercise, not {type(exercise).__name__}")
    _added[str(number)] = exercise


def _find(number: str) -> Exercise:
    if number in _added:
        return _added[number]
    lesson = number.partition(".")[0]
    known = exercises_of(int(lesson)) if lesson.isdecimal() else {}
    if number not in known:
        others = f": lesson {lesson} has {', '.join(known)}" if known else ""
        raise ValueError(f"there is no exercise {number!r}{others}")
    return known[number]
