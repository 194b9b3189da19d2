"""The numbers behind the pictures of lesson 1, at the settings that its text names."""

import numpy as np
import pytest

import mubwidgets as mw
from mubwidgets import widgets
from mubwidgets.lessons.lesson01_unbiased_bases.exercises import EXERCISES


@pytest.mark.parametrize(("d", "count"), [(2, 3), (3, 4), (5, 6), (6, 3), (7, 8), (9, 10)])
def test_the_overlap_map_is_the_definition(d, count):
    widget = widgets.overlap_map(d)
    expected = np.eye(count * d) + np.kron(1 - np.eye(count), np.full((d, d), 1 / d))
    assert widget.numbers["overlaps"] == pytest.approx(expected, abs=1e-12)
    assert ("none is known" in widget.caption) == (d == 6)


@pytest.mark.parametrize("d", range(2, 10))
def test_a_tilted_basis_stays_a_basis_and_ends_as_the_first(d):
    widget = widgets.overlap_map(d)
    start, second = widget.numbers["overlaps"], slice(d, 2 * d)
    for tilt in (0.01, 0.5, 1):
        widget.set(tilt=tilt)
        table = widget.numbers["overlaps"]
        assert table[second, second] == pytest.approx(np.eye(d), abs=1e-12)
        assert table[2 * d :, 2 * d :] == pytest.approx(start[2 * d :, 2 * d :])
        assert np.ptp(table[:d, second]) > 1e-3
    assert table[:d, second] == pytest.approx(np.eye(d), abs=1e-12)


def test_only_the_last_basis_moves_the_diagonal():
    widget = widgets.tomography(3, 1)
    for M in (1, 2, 3):
        widget.set(M=M)
        assert widget.numbers["ulin"].diagonal() == pytest.approx([1 / 3] * 3)
    true = widget.numbers["true"]
    assert widget.numbers["rest"] == pytest.approx(np.diag(true.diagonal() - 1 / 3), abs=1e-12)


def test_seven_levels_need_eight_bases():
    widget = widgets.tomography(7, 7)
    assert abs(widget.numbers["rest"]).max() > 0.01
    assert "42 of the 48" in widget.caption
    widget.set(M=8)
    assert widget.numbers["ulin"] == pytest.approx(widget.numbers["true"], abs=1e-12)


@pytest.mark.parametrize("d", [2, 3, 8])
def test_the_right_triangle_is_drawn_to_scale(d):
    widget, rho = widgets.hyperplanes(d, 1), widgets.controls.true_state("random pure", d)
    for M in range(1, d + 2):
        widget.set(M=M)
        ulin = mw.ulin(mw.measure(rho, M)).rho
        legs = np.linalg.norm([ulin - np.eye(d) / d, rho - ulin], axis=(1, 2))
        assert [widget.numbers["seen"], widget.numbers["missing"]] == pytest.approx(legs**2)
        (corner,) = next(
            line.get_xydata() for line in widget._picture.figure.axes[1].lines if line.get_label() == "ULIN"
        )
        drawn = np.linalg.norm(corner - [[0, 0], [1, 0]], axis=1)
        assert drawn == pytest.approx(legs / np.sqrt(1 - 1 / d), abs=1e-7)


def test_the_shares_that_the_lesson_quotes():
    widget = widgets.hyperplanes(3, 2)
    assert widget.numbers["lengths"][2] > widget.numbers["total"] / 2
    widget.set(state="rho_w")
    assert widget.numbers["lengths"] == pytest.approx([1 / 6] * 4)


@pytest.mark.parametrize("make", [widgets.tomography, widgets.hyperplanes])
def test_six_levels_have_no_complete_tomography(make):
    with pytest.raises(ValueError, match="no complete set"):
        make(6)


def test_the_unknown_qutrit_is_a_state():
    assert np.linalg.eigvalsh(EXERCISES["1.2"].expected())[0] > 0
