"""The intervals and the fidelity in the widget for your own data."""

import copy
import json

import numpy as np
import pytest

import mubwidgets as mw
from mubwidgets import widgets
from mubwidgets.lessons.lesson09_your_own_data import claims
from mubwidgets.lessons.lesson09_your_own_data.analysis import Analysis

COUNTS = mw.Data({"ZZ": [480, 20, 30, 470], "XX": [460, 35, 25, 480]})
BELL = np.array([1, 0, 0, 1]) / np.sqrt(2)


def claimed(data, target="", slow=False):
    analysis = Analysis(data, "table")
    analysis.compute(["ulin"], lambda *_: None)
    if slow:
        analysis.allow_slow_intervals()
    return analysis.claim("ulin", target, 0.95, lambda *_: None)


def test_the_claim_is_shown_saved_and_follows_its_controls(tmp_path):
    widget = widgets.your_data(COUNTS, target=BELL)
    low, high = mw.expectation_range(COUNTS, BELL, confidence=0.95)
    words = claims.in_words(low, high)
    assert widget.settings["target"] == "1, 0, 0, 1"
    assert f"With 95% confidence, the fidelity with your target is {words}." in widget.caption
    assert words in widget._report.value

    path = widget.save_result(tmp_path / "result.json")
    saved = json.loads(path.read_text(encoding="utf-8"))["intervals"]
    assert saved["fidelity"] == pytest.approx([low, high], abs=1e-8)
    assert saved["target_real"] == pytest.approx(BELL)
    ranges = mw.probability_ranges(COUNTS, confidence=0.95)
    assert np.dstack([saved["low"], saved["high"]]) == pytest.approx(ranges, abs=1e-8)
    assert mw.read_counts(path).table.tolist() == COUNTS.table.tolist()

    widget.set(confidence=0.999)
    assert widget._analysis.claims.fidelity[0] < low
    assert (widget._analysis.claims.probabilities[0, :, 0] < ranges[0, :, 0]).all()

    widget.set(target="<img src=x>")
    assert widget.error is None
    assert "No interval for the fidelity" in widget.caption
    assert "<img" not in widget._report.value
    widget.buttons["Error bars"].click()
    assert widget.error is None


def test_probabilities_are_taken_at_face_value():
    found = claimed(mw.Data({"X": [0.8, 0.2], "Z": [0.5, 0.5]}), "1, i")
    assert found.confidence is None
    assert found.fidelity == pytest.approx((0.1, 0.9))  # the chord of the Bloch ball
    assert "no shot noise" in found.remarks[0]


def test_corrected_counts_lose_the_guarantee():
    assert "raw counts only" in claimed(mw.Data({"Z": [90.5, 9.25]})).remarks[0]


def test_an_empty_region_is_said_once_and_the_estimates_stay():
    widget = widgets.your_data("X,100,0\nY,100,0\nZ,100,0")
    assert "Shot noise cannot explain these counts" in widget.caption
    assert widget._report.value.count("no state explains") == 1
    assert widget.numbers["entropy"].physical
    assert "intervals" not in json.loads(widget._analysis.as_json())


def test_slow_intervals_wait_to_be_asked_for():
    data = mw.measure(np.eye(10)[0], 2, shots=100, seed=0)
    waiting = claimed(data)
    assert waiting.fidelity is not None and waiting.probabilities is None
    assert "press “Intervals”" in waiting.remarks[0]
    assert claimed(data, slow=True).probabilities.shape == (3, 10, 2)
    too_large = claimed(mw.measure(np.eye(37)[0], 1, shots=100, seed=0), slow=True)
    assert too_large.fidelity is None
    assert "above d = 32" in too_large.remarks[0]


def test_your_own_bases_are_shown_but_not_saved(tmp_path):
    turn = np.array([[0.6, -0.8], [0.8, 0.6]])
    data = mw.Data([[90, 10], [50, 50]], bases=turn @ mw.mub(2)[:2])
    ket = data.bases[0][:, 0]
    widget = widgets.your_data(data, target=ket)
    found = widget._analysis.claims
    assert found.fidelity == pytest.approx(found.probabilities[0, 0], abs=1e-6)
    assert found.fidelity[0] < 0.9 < found.fidelity[1]
    with pytest.raises(ValueError, match="your own bases"):
        widget.save_result(tmp_path / "result.json")


@pytest.mark.parametrize("text", ["1, 0, 0, -i", "2 0 0 −2j", "[1e300, 0, 0, 0 - 1e300i]"])
def test_amplitudes_are_read_and_normalised(text):
    assert claims.as_ket(text, 4) == pytest.approx(np.array([1, 0, 0, -1j]) / np.sqrt(2))


@pytest.mark.parametrize(
    ("text", "words"),
    [("1, 0", "needs 4"), ("0,0,0,0", "not 0"), ("1,0,0,nan", "numbers"), ("Bell", "numbers")],
)
def test_a_bad_target_is_named(text, words):
    with pytest.raises(ValueError, match=words):
        claims.as_ket(text, 4)


def test_an_interval_is_rounded_outward():
    assert claims.in_words(0.8219, 0.9651) == "0.821 to 0.966"
    assert claims.in_words(0.9 - 1e-8, 0.9 + 1e-8) == "0.900 to 0.900"


def test_a_copy_of_the_standard_bases_is_not_taken_for_your_own(tmp_path):
    path = widgets.your_data(copy.deepcopy(COUNTS)).save_result(tmp_path / "result.json")
    assert np.array_equal(mw.read_counts(path).table, COUNTS.table)
