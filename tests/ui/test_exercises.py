"""The feedback on answers, and the worked solutions of every notebook."""

import re
from pathlib import Path

import matplotlib.pyplot as plt
import nbformat
import numpy as np
import pytest

from mubwidgets import exercises, lessons
from mubwidgets.exercises import Exercise, add, check

NOTEBOOKS = sorted((Path(__file__).parents[2] / "notebooks").glob("[0-9]*.ipynb"))
CHECK = re.compile(r'^check\(\s*"([^"]+)"', re.MULTILINE)
SOLUTION = re.compile(r"<summary>Worked solution</summary>.*?</details>", re.DOTALL)
CODE = re.compile(r"```python\n(.*?)```", re.DOTALL)
ONLY_A_WIDGET = re.compile(r"widgets\.\w+\(.*\)")


def exercises_of(path):
    return lessons.exercises_of(int(path.name[:2]))


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_every_exercise_has_a_solution_that_passes(path, capsys, monkeypatch):
    monkeypatch.chdir(path.parent)
    monkeypatch.setattr(plt, "show", lambda: None)
    namespace, asked, solved = {"display": print}, [], []
    with np.printoptions(), plt.rc_context({"backend": "agg"}):
        for cell in nbformat.read(path, as_version=4).cells:
            if cell.cell_type == "code" and not ONLY_A_WIDGET.fullmatch(cell.source):
                exec(cell.source, namespace)
                printed = capsys.readouterr().out
                for number in CHECK.findall(cell.source):
                    assert f"Exercise {number}: not answered yet" in printed
                    asked.append(number)
            for solution in SOLUTION.findall(cell.source):
                code = "\n".join(CODE.findall(solution))
                exec(code, dict(namespace))
                printed = capsys.readouterr().out
                for number in CHECK.findall(code):
                    assert f"Exercise {number}: ✓" in printed
                    solved.append(number)
    plt.close("all")
    assert asked == solved == list(exercises_of(path))
    assert len(asked) >= 3


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_every_typical_mistake_gets_its_own_hint(path):
    for exercise in exercises_of(path).values():
        direct = Exercise(**{**vars(exercise), "through": None})
        for wrong, hint in exercise.mistakes:
            assert direct.feedback(wrong() if callable(wrong) else wrong) == f"✗ Not yet.\nHint: {hint}"


@pytest.mark.parametrize(
    ("answer", "words"),
    [
        (..., "not answered"),
        ([1, ...], "not answered"),
        (np.array([..., ...]), "not answered"),
        ((1.0005, 2j), "✓ Right. Well done."),
        (np.array([[1], [2j]]), "✓"),
        ([1.003, 2j], "more digits"),
        ([1, -2j], "the sign"),
        ([5, 5], "Think."),
        (1, "should be 2 numbers"),
        ([np.nan, 1], "finite"),
        ("words", "should be 2 numbers"),
    ],
)
def test_feedback(answer, words):
    exercise = Exercise(
        lambda: [1, 2j], "Think.", mistakes=[([1, -2j], "Mind the sign.")], remark="Well done."
    )
    assert words in exercise.feedback(answer)


def test_a_teacher_adds_exercises(capsys, monkeypatch):
    monkeypatch.setattr(exercises, "_added", {})
    add("A", Exercise(9, "Square it.", through=lambda function: function(3)))
    add("B", Exercise("yes", "Look again."))
    check("A", lambda x: x**2)
    check("A", lambda x: ...)
    check("B", " Yes")
    check("B", "no")
    assert re.findall(r"Exercise \w: (\S+)", capsys.readouterr().out) == ["✓", "not", "✓", "✗"]


@pytest.mark.parametrize("number", ["0.9", "77.1", "x", ""])
def test_an_unknown_exercise_is_refused(number):
    with pytest.raises(ValueError, match="there is no exercise"):
        check(number, 1)


def test_the_examples_in_the_manual_run(capsys, monkeypatch):
    monkeypatch.setattr(exercises, "_added", {})
    namespace = {}
    for code in CODE.findall((Path(__file__).parents[2] / "docs" / "widgets.md").read_text(encoding="utf-8")):
        exec(code, namespace)
    namespace["spectrum"].menu.value = "The worst qutrit"
    assert namespace["spectrum"].numbers["ulin"][0] == pytest.approx(-1 / 6)
    assert "Exercise A.1: ✓" in capsys.readouterr().out
