"""What people made with the released commit still runs: its lessons, solutions and manual, from git."""

import inspect
import io
import json
import re
import shutil
import subprocess
import zipfile

import matplotlib.pyplot as plt
import nbformat
import numpy as np
import pytest
from IPython.core.formatters import DisplayFormatter

import mubwidgets as mw
from mubwidgets import widgets

from .material import REPOSITORY

RELEASED = "797f5275949c0505c31b84664c77c5035e1bda27"
# The keys of settings, numbers and presets, as that commit's widgets have them when called without arguments.
WIDGETS = json.loads((REPOSITORY / "tests/course/released_widgets.json").read_bytes())
CHECK = re.compile(r'^check\(\s*"([^"]+)"', re.MULTILINE)
SOLUTION = re.compile(r"<summary>Worked solution</summary>.*?</details>", re.DOTALL)
CODE = re.compile(r"```python\n(.*?)```", re.DOTALL)

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def released(tmp_path_factory):
    """A folder with the lessons and the manual of the released commit."""
    command = ["git", "archive", "--format=zip", RELEASED, "README.md", "docs", "notebooks"]
    archive = shutil.which("git") and subprocess.run(command, cwd=REPOSITORY, capture_output=True).stdout
    assert archive, "the released commit is not here: clone with git, and with the whole history"
    folder = tmp_path_factory.mktemp("released")
    zipfile.ZipFile(io.BytesIO(archive)).extractall(folder)
    return folder


@pytest.fixture
def as_in_a_notebook(monkeypatch):
    monkeypatch.setattr(plt, "show", lambda: None)
    with np.printoptions(), plt.rc_context({"backend": "agg"}):
        yield {"display": DisplayFormatter().format}
    plt.close("all")


@pytest.mark.parametrize("lesson", range(11))
def test_a_released_lesson_runs_and_its_solutions_pass(
    lesson, released, as_in_a_notebook, capsys, monkeypatch
):
    (path,) = released.glob(f"notebooks/{lesson:02}_*.ipynb")
    monkeypatch.chdir(path.parent)
    namespace, asked, solved = as_in_a_notebook, [], []
    for cell in nbformat.read(path, 4).cells:
        if cell.cell_type == "code":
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
    assert asked == solved
    assert len(asked) >= 3


def run_examples(path, namespace):
    examples = CODE.findall(path.read_text(encoding="utf-8"))
    assert examples
    for code in examples:
        exec(code, namespace)
    return namespace


@pytest.mark.parametrize("name", ["README.md", "docs/reference.md"])
def test_the_released_first_example_runs(name, released):
    data = run_examples(released / name, {})["data"]
    assert mw.ulin(data).eigenvalues[0] == pytest.approx(-0.076, abs=5e-4)


def test_the_released_examples_of_files_run(released, monkeypatch):
    monkeypatch.chdir(released)
    shutil.copy(REPOSITORY / "tests/reading/saved/version-1.json", "pasted-table-result.json")
    namespace = run_examples(released / "docs/data-format.md", {})
    assert mw.fidelity(mw.least_bias(namespace["data"]), np.array([1, 0, 0, 1]) / 2**0.5) == pytest.approx(1)
    assert np.trace(namespace["rho"]) == pytest.approx(1)


def test_the_released_examples_of_a_widget_and_an_exercise_run(released, as_in_a_notebook, capsys):
    spectrum = run_examples(released / "docs/widgets.md", as_in_a_notebook)["spectrum"]
    spectrum.menu.value = "The worst qutrit"
    assert spectrum.numbers["ulin"][0] == pytest.approx(-1 / 6)
    assert "Exercise A.1: ✓" in capsys.readouterr().out


def test_the_released_functions_keep_their_arguments_in_place(released):
    text = (released / "docs/reference.md").read_text(encoding="utf-8")
    calls = re.findall(r"[|,] `(\w+)\((.*?)\)`", text)
    assert len(calls) > 60
    for name, listed in calls:
        function = getattr(mw, name, None) or getattr(widgets, name)
        parameters = inspect.signature(function).parameters
        positional, _, by_keyword = (re.findall(r"(?:^|, )(\w+)", part) for part in listed.partition("*"))
        in_place = [name for name, one in parameters.items() if one.kind == one.POSITIONAL_OR_KEYWORD]
        assert in_place[: len(positional)] == positional, name
        assert set(by_keyword) <= set(parameters), name


@pytest.mark.parametrize("name", WIDGETS)
def test_a_released_widget_keeps_its_keys(name):
    widget = getattr(widgets, name)()
    for attribute, keys in WIDGETS[name].items():
        assert set(keys) <= set(getattr(widget, attribute)), attribute
    widget.close()
