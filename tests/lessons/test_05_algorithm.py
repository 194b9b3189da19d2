"""The pictures of lesson 5, against cvxpy, closed forms and what the lesson says of them."""

import numpy as np
import pytest

import mubwidgets as mw
from benchmarks import reference
from mubwidgets import widgets
from mubwidgets.lessons.lesson05_algorithm.exercises import EXERCISES
from mubwidgets.lessons.lesson05_algorithm.paths import CASES, case_data
from mubwidgets.plots.axes import two_digits

FACTOR = 11 / 48 * np.log(3 / 2)  # of μ in the error, for w = 1/4 and M = 3


@pytest.mark.parametrize("case", CASES)
def test_the_maximiser_and_its_error(case):
    widget, data = widgets.penalty_weight(0.1, case=case), case_data(case)
    M = len(data.measured)
    problem, rho = reference.build("penalized", data.frequencies.ravel(), data.bases[:M], data.bases[M:], 0.1)
    assert reference.solve(problem, accuracy=1e-8)
    z4 = rho.value.diagonal() @ np.exp(2j * np.pi * np.arange(3) / 3)
    assert widget.numbers["z4"]["penalized"] == pytest.approx(z4, abs=1e-4)
    path = widget.numbers["path"]
    ratios = (path.distance / path.at)[(path.at > 9e-6) & (path.at < 1.1e-3)]
    assert ratios == pytest.approx(ratios[-1], rel=0.1)


def test_the_error_is_a_tenth_of_mu():
    widget = widgets.penalty_weight(10)
    assert abs(widget.numbers["z4"]["penalized"]) < 0.1 * abs(widget.numbers["z4"]["entropy"])
    for mu in 1e-2, 1e-3, 1e-4:
        widget.set(mu=mu)
        assert widget.numbers["distance"] == pytest.approx(FACTOR * mu, rel=0.01)
    assert "0.093 times μ" in widget.caption


def test_the_sprint_and_the_crawl():
    widget = widgets.ascent_path()
    assert widget.numbers["z4"] == pytest.approx(0)
    widget.set(step=2)
    assert abs(widget.numbers["z4"] - widget.numbers["path"].goal) < 0.002 < 0.06 < widget.numbers["distance"]
    widget.set(step=10)
    assert widget.numbers["distance"] == pytest.approx(0.06, abs=0.002)
    widget.set(step=1500)
    assert widget.numbers["step"] == 1295
    assert widget.numbers["z4"] == pytest.approx(0.06181 + 0.10706j, abs=2e-4)
    widget.set(epsilon=0.6)
    assert widget.numbers["step"] == pytest.approx(1295 / 2, rel=0.1)
    widget.set(mu=0.001, epsilon=0.3)
    assert "at step 12,832, and the run ends" in widget.caption


@pytest.mark.parametrize(
    ("preset", "words"),
    [("Too large a step", "does not settle"), ("The paper's μ = 0.0001", "still creeping")],
)
def test_runs_that_do_not_arrive(preset, words):
    widget = widgets.ascent_path()
    widget.menu.value = preset
    assert words in widget.caption
    assert widget.numbers["distance"] > 0.01


def test_a_loose_rule_stops_after_the_sprint():
    widget = widgets.stopping_rule()
    assert (widget.numbers["step"], round(widget.numbers["distance"], 2)) == (9, 0.06)
    assert "Too soon" in widget.caption
    widget.set(tolerance=10**-4.25)
    assert widget.numbers["step"] == 10
    widget.set(tolerance=10**-4.5)
    assert widget.numbers["step"] > 1000
    widget.set(tolerance=1e-7)
    assert widget.numbers["distance"] == pytest.approx(1e-4, rel=0.1)
    assert "Too soon" not in widget.caption
    widget.menu.value = "Fooled at the paper's μ"
    assert widget.numbers["step"] == 44
    assert widget.numbers["z4"] == pytest.approx(0.117 + 0.202j, abs=1e-3)
    widget.set(tolerance=1e-8)
    assert "not met" in widget.caption


def test_a_pure_start_comes_to_rest_below_the_top():
    f, mu, kets = case_data("w = 1/4, M = 3").frequencies, 0.1, np.hstack(mw.mub(3))
    psi = np.array([1, -0.8, 0.3j]) / 1.73**0.5
    for _ in range(3000):
        p = abs(psi.conj() @ kets) ** 2
        weights = np.append(f.ravel() / p[:9], -mu * np.log(p[9:]))
        delta = (kets * weights) @ kets.conj().T - weights @ p * np.eye(3)
        psi = psi + 0.1 * delta @ psi
        psi /= np.linalg.norm(psi)
    assert np.linalg.norm(delta @ psi) < 1e-6
    assert np.linalg.eigvalsh(delta)[-1] > 0.01


def test_the_check_of_the_iteration_accepts_the_package_and_no_less():
    def ascend(f, mu, epsilon, steps):
        with pytest.warns(mw.ConvergenceWarning):
            return mw.steepest_ascent(mw.Data(f), mu, epsilon, max_steps=steps).rho

    feedback = EXERCISES["5.1"].feedback
    assert feedback(ascend).startswith("✓")
    assert feedback(lambda *arguments: ascend(*arguments).T).startswith("✗")
    assert "too few" in feedback(lambda f, mu, epsilon, steps: ascend(f, mu, epsilon, steps - 1))
    assert "function itself" in feedback(np.eye(3) / 3)


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (8852, "8,900"),
        (1, "1"),
        (0.0929, "0.093"),
        (9.99e-4, "0.001"),
        (1e-4, "10⁻⁴"),
        (3.14e-7, "3.1 × 10⁻⁷"),
    ],
)
def test_two_digits(value, text):
    assert two_digits(value) == text
