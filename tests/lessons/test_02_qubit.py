"""The numbers behind the pictures of lesson 2, at the settings that its text names."""

import itertools

import numpy as np
import pytest

import mubwidgets as mw
from mubwidgets import widgets


@pytest.fixture(scope="module")
def ball():
    return widgets.bloch_ball()


@pytest.mark.parametrize(("M", "dimensions"), [(1, 2), (2, 1), (3, 0)])
def test_disc_chord_and_point_have_ulin_as_their_centre(ball, M, dimensions):
    ball.set(M=M, length=0.8, theta=60, phi=30)
    true, ulin, outline = (ball.numbers[key] for key in ("true", "ulin", "outline"))
    assert true == pytest.approx([0.6, 0.2 * np.sqrt(3), 0.4])
    assert ulin == pytest.approx([*true[:M], *[0] * (3 - M)])
    assert np.linalg.matrix_rank(outline - ulin, tol=1e-9) == dimensions
    assert (outline.max(axis=0) + outline.min(axis=0)) / 2 == pytest.approx(ulin)
    assert np.linalg.norm(outline, axis=1) == pytest.approx(1 if M < 3 else 0.8)


def test_ulin_reaches_the_surface_but_never_passes_it(ball):
    for theta, phi in itertools.product([0, 45, 90, 180], [0, 130]):
        ball.set(M=2, length=1, theta=theta, phi=phi)
        assert ball.numbers["eigenvalues"][0] == pytest.approx((1 - np.sin(np.radians(theta))) / 2)
        assert ("single point" in ball.caption) == (theta == 90)


def test_a_certain_outcome_fixes_the_state(ball):
    ball.set(M=1, length=1, theta=90, phi=0)
    assert abs(ball.numbers["outline"] - [1, 0, 0]).max() < 1e-7
    assert "single point" in ball.caption


@pytest.mark.parametrize("r", [0, 0.6, 0.99])
def test_the_entropy_curve_is_that_of_the_matrices_and_peaks_at_ulin(r):
    numbers = widgets.qubit_entropy(r).numbers
    for z, entropy in numbers["curve"][::25]:
        assert entropy == pytest.approx(
            mw.von_neumann_entropy(np.array([[1 + z, r], [r, 1 - z]]) / 2), abs=1e-9
        )
    assert numbers["curve"][numbers["curve"][:, 1].argmax()] == pytest.approx([0, numbers["best"]])


def test_the_chord_ends_at_a_pure_state():
    widget = widgets.qubit_entropy(0.6, 0.8)
    assert "von Neumann entropy 0.000" in widget.caption
    widget.set(guess=0.81)
    assert "no state" in widget.caption


@pytest.mark.parametrize(("angle", "ratio"), [(20, 2.924), (30, 2), (80, 1.015), (90, 1), (160, 2.924)])
@pytest.mark.parametrize("error", [0.02, 0.15])
def test_the_error_patch_lies_in_the_ball_and_has_the_stated_area(angle, ratio, error):
    numbers = widgets.error_patch(angle, error).numbers
    assert numbers["area"] / (2 * error) ** 2 == pytest.approx(ratio, abs=5e-4)
    assert np.linalg.norm(numbers["corners"], axis=1).max() < 1
