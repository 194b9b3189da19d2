"""Saved results. The file of version 1 is frozen: never write it again, and keep every release reading it."""

import json
import re
from pathlib import Path

import numpy as np
import pytest

import mubwidgets as mw
from mubwidgets import widgets
from mubwidgets.estimators.catalogue import ESTIMATORS
from mubwidgets.lessons.lesson09_your_own_data.analysis import Analysis

VERSION_1 = Path(__file__).parent / "saved" / "version-1.json"
STORED = json.loads(VERSION_1.read_text(encoding="utf-8"))


def test_version_1_opens():
    data = mw.read_counts(VERSION_1)
    assert data.names == ("B5", "B1")
    assert data.table.tolist() == [[99, 3, 0, 98.5], [91, 0, 0, 109]]


def test_the_widget_reopens_version_1_and_finds_the_stored_estimates():
    widget = widgets.your_data(VERSION_1)
    assert widget.caption.startswith("version-1.json: d = 4, 2 of 5 bases")
    assert list(STORED["estimates"]) == list(ESTIMATORS)
    for key, stored in STORED["estimates"].items():
        rho = np.array(stored["rho_real"]) + 1j * np.array(stored["rho_imag"])
        assert abs(widget.numbers[key].rho - rho).max() < 1e-5
        assert abs(widget.numbers[key].probabilities - stored["probabilities"]).max() < 1e-5


def test_what_is_saved_today_has_the_entries_of_version_1():
    analysis = Analysis(VERSION_1, "again")
    analysis.compute(["ulin", "entropy"], lambda *_: None)
    saved = json.loads(analysis.as_json())
    assert saved.keys() == STORED.keys()
    assert all(saved[key] == STORED[key] for key in ("format", "version", "d", "bases", "counts"))
    assert saved["estimates"]["ulin"].keys() == STORED["estimates"]["ulin"].keys()


def test_counts_and_names_come_back_exactly():
    name = 'a "name" [\n 1, 2 ] <b>ü'
    analysis = Analysis("B3,1e-20,0.1234567890123456,1e20\nB1,1.5,2,3", name)
    assert json.loads(analysis.as_json())["source"] == name
    assert np.array_equal(mw.read_counts(analysis.as_json()).table, analysis.data.table)


def test_the_largest_result_is_small_enough_to_reopen():
    rows = mw.probabilities(mw.random_state(128, seed=0)).tolist()
    analysis = Analysis("\n".join(",".join(map(repr, row)) for row in rows), "large")
    analysis.compute(list(ESTIMATORS), lambda *_: None)
    assert len(analysis.estimates) == 7
    assert mw.read_counts(analysis.as_json()).table.tolist() == rows


def test_the_example_in_the_manual_is_what_gets_saved():
    manual = (Path(__file__).parents[2] / "docs" / "data-format.md").read_text(encoding="utf-8")
    example = re.search(r'```json\n(\{\n "format".*?)```', manual, re.DOTALL)[1]
    analysis = Analysis(example, "Pasted table")
    analysis.compute(["entropy"], lambda *_: None)
    assert json.loads(analysis.as_json()) == json.loads(example)


def test_unknown_entries_are_ignored():
    assert mw.read_counts(json.dumps(STORED | {"operator": ["anything"]})).d == 4


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"version": 2, "counts": "laid out anew"}, "saved in version 2 .* update mubwidgets"),
        ({"version": "1"}, '"version" must be a whole number'),
        ({"version": 0}, '"version" must be a whole number'),
        ({"format": "other"}, "format 'other' is unknown"),
        ({"d": None}, '"d" must be a whole number'),
        ({"d": 3}, 'row 1 of "counts" must be a list of 3 numbers'),
        ({"bases": "B1"}, '"bases" must be a list'),
        ({"bases": ["B1"]}, '"counts" must have 1 rows'),
        ({"bases": ["B1", "XX"]}, 'row 2 of "counts": the basis XX is repeated'),
        ({"counts": [[1, 2, 3, 4], [1, 2, 3, float("nan")]]}, "row 2 .* 4 numbers"),
        ({"counts": [[1, 2, 3, 4], [1, 2, 3, -4]]}, "row 2 .* negative"),
    ],
)
def test_a_newer_or_damaged_result_is_refused(change, message):
    with pytest.raises(ValueError, match=message):
        mw.read_counts(json.dumps(STORED | change))
