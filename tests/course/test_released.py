"""What people made with a released commit still runs: its lessons, solutions and manual, from git."""

import inspect
import io
import json
import os
import re
import shutil
import subprocess
import sys
import zipfile
from importlib import import_module

import matplotlib.pyplot as plt
import nbformat
import numpy as np
import pytest
from IPython.core.formatters import DisplayFormatter
from patterns import CODE, SOLUTION

import mubwidgets as mw
from mubwidgets import widgets

from .material import REPOSITORY

RELEASES = ["797f5275949c0505c31b84664c77c5035e1bda27", "e0f262e8142d0c5c1adf27d4958a09776b3e9e0e"]
IN_THE_FIRST_MANUAL = re.compile(r"mubwidgets(\.(exercises|plots|widgets|widgets\.controls))?")
CHECK = re.compile(r'^check\(\s*"([^"]+)"', re.MULTILINE)

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module", params=RELEASES, ids=lambda commit: commit[:7])
def released(request, tmp_path_factory):
    """A folder with all the files of a released commit."""
    command = ["git", "archive", "--format=zip", request.param]
    archive = shutil.which("git") and subprocess.run(command, cwd=REPOSITORY, capture_output=True).stdout
    assert archive, "the released commit is not here: clone with git, and with the whole history"
    folder = tmp_path_factory.mktemp(request.param)
    zipfile.ZipFile(io.BytesIO(archive)).extractall(folder)
    return folder


@pytest.fixture
def as_in_a_notebook(monkeypatch):
    monkeypatch.setattr(plt, "show", lambda: None)
    with np.printoptions(), plt.rc_context({"backend": "agg"}):
        yield {"display": DisplayFormatter().format}
    plt.close("all")


@pytest.mark.parametrize("lesson", range(13))
def test_a_released_lesson_runs_and_its_solutions_pass(
    lesson, released, as_in_a_notebook, capsys, monkeypatch
):
    lessons = sorted(released.glob("notebooks/*.ipynb"))
    assert len(lessons) >= 11
    if lesson >= len(lessons):
        pytest.skip("this release had fewer lessons")
    path = lessons[lesson]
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
    fidelity = mw.fidelity(mw.least_bias(namespace["data"]), np.array([1, 0, 0, 1]) / 2**0.5)
    if released.name.startswith("797f527"):
        assert fidelity == pytest.approx(1)
    else:
        assert namespace["data"].table.tolist() == [[48, 2, 3, 47], [46, 4, 1, 49]]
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


@pytest.fixture(scope="module")
def surface(released):
    """What the release offered, by its own account."""
    command = [sys.executable, REPOSITORY / "tests/course/surface.py"]
    done = subprocess.run(
        command, env=os.environ | {"PYTHONPATH": str(released)}, capture_output=True, check=True
    )
    found = json.loads(done.stdout)
    assert found["folder"] == str(released / "mubwidgets")
    return found


def test_the_released_widgets_keep_their_keys(surface):
    assert len(surface["widgets"]) >= 33
    for name, attributes in surface["widgets"].items():
        widget = getattr(widgets, name)()
        for attribute, keys in attributes.items():
            assert set(keys) <= set(getattr(widget, attribute)), (name, attribute)
        widget.close()


def test_the_released_import_paths_work(surface, released):
    names, missing = surface["names"], []
    if released.name.startswith("797f527"):  # its other modules were its workings, and no release has them
        names = [(module, name) for module, name in names if IN_THE_FIRST_MANUAL.fullmatch(module)]
    assert len(names) > 90
    for module, name in names:
        try:
            getattr(import_module(module), name)
        except (ImportError, AttributeError):
            missing.append(f"{module}.{name}")
    assert missing == []


@pytest.mark.filterwarnings("ignore:the confidence cannot be trusted")  # lesson 11 drew fractional counts
@pytest.mark.parametrize("lesson", ["lesson03_qutrit", "lesson04_least_bias", "lesson11_what_can_you_claim"])
def test_a_teachers_copy_of_a_released_lessons_files_works(lesson, released, tmp_path, monkeypatch):
    if not (released / "mubwidgets/lessons" / lesson).is_dir():
        pytest.skip("this release had no folder for each lesson")
    shutil.copytree(released / "mubwidgets/lessons" / lesson, tmp_path / f"my_{lesson}")
    monkeypatch.syspath_prepend(tmp_path)
    assert all(
        isinstance(one, mw.exercises.Exercise)
        for one in import_module(f"my_{lesson}.exercises").EXERCISES.values()
    )
    assert all(make().caption for make in import_module(f"my_{lesson}").WIDGETS.values())
