"""One exercise: its answer, its hint, and the wrong answers that it recognises."""

from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any

import numpy as np

from .._checks import as_array


@dataclass(frozen=True)
class Exercise:
    """What `check` needs to know about an exercise.

    Attributes
    ----------
    expected
        A number, an array or a word, or a function without arguments that computes it when it is needed.
    hint
        Shown after a wrong answer.
    mistakes
        Pairs (typical wrong answer, its own hint). These answers may be functions too.
    remark
        Shown after the right answer: what it teaches.
    tolerance
        The largest accepted difference in any entry.
    through
        A function that turns the answer into what is compared, where many answers are right or the
        answer is itself a function. The message of a ValueError that it raises is shown as the hint.
    """

    expected: Any
    hint: str
    _: KW_ONLY
    mistakes: Sequence[tuple[Any, str]] = ()
    remark: str = ""
    tolerance: float = 1e-3
    through: Callable[[Any], Any] | None = None

    def feedback(self, answer: object) -> str:
        """Return the verdict on an answer. It starts with "✓" if, and only if, the answer is right."""
        if _is_blank(answer):
            return "not answered yet. Put your answer in place of the dots, and run the cell again."
        expected = _value(self.expected)
        try:
            given = answer if self.through is None else self.through(answer)
            if _is_blank(given):
                return self.feedback(...)
            if self._matches(given, expected):
                return f"✓ Right. {self.remark}".rstrip()
        except ValueError as error:
            return f"✗ Not yet: {error}.\nHint: {self.hint}"
        hints = (hint for wrong, hint in self.mistakes if self._matches(given, _value(wrong)))
        close = self._matches(given, expected, slack=5) and "You are close: keep more digits."
        return f"✗ Not yet.\nHint: {next(hints, close or self.hint)}"

    def _matches(self, given: object, wanted: object, slack: float = 1) -> bool:
        if isinstance(wanted, str):
            return str(given).strip().casefold() == wanted.casefold()
        target = as_array(wanted, "the expected answer").squeeze()
        form = "one number" if target.ndim == 0 else " × ".join(map(str, target.shape)) + " numbers"
        try:
            array = as_array(given, "the answer").squeeze()
        except ValueError:
            raise ValueError(f"the answer should be {form}, and finite") from None
        if array.shape != target.shape:
            raise ValueError(f"the answer should be {form}")
        return bool(abs(array - target).max() <= slack * self.tolerance * (1 + 1e-9))


def _value(value: object) -> object:
    return value() if callable(value) else value


def _is_blank(answer: object) -> bool:
    if isinstance(answer, np.ndarray) and answer.dtype == object:
        answer = answer.tolist()
    if isinstance(answer, list | tuple):
        return any(map(_is_blank, answer))
    return answer is ... or answer is None or (isinstance(answer, str) and answer.strip() == "...")
