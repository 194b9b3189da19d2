"""Lesson 5: what the weight μ does, and the paper's iteration step by step."""

from collections.abc import Callable

import ipywidgets
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

import mubwidgets as mw
from mubwidgets import plots
from mubwidgets._ui import controls
from mubwidgets._ui.widget import Frame, Widget
from mubwidgets.plots import number
from mubwidgets.plots.axes import decades, two_digits
from mubwidgets.plots.traces import DOT, Trace, moving, shrink_markers

from .paths import CASES, MAX_STEPS, Path, case_data, climb, maximisers

QUARTER = "w = 1/4, M = 3"
REGION = plots.patch("permissible", plots.REGION)
AMBER = plots.STYLES["penalized"].color
ROUND = [n * 10**k // 10 for k in (1, 2, 3, 4) for n in (10, 12, 15, 20, 25, 30, 40, 50, 60, 80)]
STEPS = [*range(10), *(step for step in ROUND if step <= MAX_STEPS)]


def penalty_weight(mu: float = 1.0, *, case: str = QUARTER) -> Widget:
    """Show the maximiser of D_μ closing in on the least-bias estimate as μ shrinks.

    Parameters
    ----------
    mu
        The weight μ, from 1e-6 to 10.
    case
        The true state and the number of bases: "w = 1/4, M = 3", "w = 0.1, M = 2", "state 1, M = 3" or
        "state 2, M = 3".
    """
    chosen = {"case": controls.choice("data", case, list(CASES)), "mu": controls.mu(mu)}
    presets = {"Evenness first: μ = 10": {"mu": 10.0}, "The paper's choice: μ = 0.0001": {"mu": 1e-4}}
    return Widget("The weight of evenness", _penalty, chosen, presets=presets, height=3.6)


def _panels(figure: Figure) -> tuple[plots.Triangle, Axes]:
    plane, zoom, ax = figure.subplots(1, 3, width_ratios=[1, 1, 1.25])
    triangle = plots.Triangle(plane, ["ulin", "entropy", "penalized"], zoom=zoom)
    shrink_markers(plane)
    return triangle, ax


def _penalty(figure: Figure, case: str) -> Callable[..., Frame]:
    data, path = case_data(case), maximisers(case)
    least, border = mw.least_bias(data), mw.z4_border(data)
    triangle, ax = _panels(figure)
    trace = Trace(triangle, color=AMBER, label="all values of μ")
    trace.show(path.z4)
    decades(ax, range(-6, 1, 2), range(-6, 1, 2))
    ax.set(title="Distance from least bias", xlabel="weight μ", xlim=(4e-7, 25), ylim=(2e-8, 1))
    ax.plot(path.at, path.distance, color=AMBER)
    mark = plots.marker(ax, "penalized")
    plots.legend(figure, "ulin", "entropy", "penalized", trace.line, REGION)

    def update(mu: float) -> Frame:
        estimate = mw.penalized(data, mu)
        z4 = {"ulin": 0, "entropy": mw.z_coordinates(least)[3], "penalized": mw.z_coordinates(estimate)[3]}
        distance = mw.trace_distance(estimate, least)
        triangle.show(z4, border, focus=["ulin", "entropy"])
        mark.set_data([mu], [distance])
        caption = (
            f"At μ = {two_digits(mu)} the maximiser misses the data by {two_digits(estimate.misfit)}. Its "
            f"distance from the least-bias estimate is {two_digits(distance)}, which is "
            f"{two_digits(distance / mu)} times μ."
        )
        description = (
            f"For {case}, a curve of maximisers joins ULIN to least bias at z₄ = {number(z4['entropy'])}. "
            f"That of μ = {mu:.2g} is at {number(z4['penalized'])}."
        )
        return Frame(caption, description, {"z4": z4, "distance": distance, "path": path})

    return update


def _iteration(case: str, mu: float, epsilon: float) -> dict[str, ipywidgets.ValueWidget]:
    return {
        "mu": controls.logarithmic("weight μ", mu, 1e-4, 1, 0.5, on_release=True),
        "epsilon": controls.slider("step size ε", epsilon, 0.05, 1, 0.05, on_release=True),
        "case": controls.choice("data", case, list(CASES)),
    }


def ascent_path(mu: float = 0.01, epsilon: float = 0.3, step: int = 0, *, case: str = QUARTER) -> Widget:
    """Follow the paper's iteration (Eq. 4.9) from the completely mixed state, for up to 15,000 steps.

    Parameters
    ----------
    mu, epsilon
        The weight μ, from 1e-4 to 1, and the step size ε, from 0.05 to 1.
    step
        The step to show: 0 to 10, or one of the slider's round numbers.
    case
        As in `penalty_weight`.
    """
    slider = controls.assign(ipywidgets.SelectionSlider(options=STEPS, description="step"), step)
    cases = {
        "The data are fitted": (0.01, 0.3, 10),
        "Arrived": (0.01, 0.3, 1500),
        "Too large a step": (1.0, 0.7, 50),
        "The paper's μ = 0.0001": (1e-4, 0.3, MAX_STEPS),
    }
    presets = {
        label: {"case": QUARTER, "mu": mu, "epsilon": epsilon, "step": step}
        for label, (mu, epsilon, step) in cases.items()
    }
    chosen = {"step": slider, **_iteration(case, mu, epsilon)}
    return Widget("The path of the ascent", _ascent, chosen, presets=presets, height=3.6)


def stopping_rule(
    tolerance: float = 1e-4, mu: float = 1e-3, epsilon: float = 0.3, *, case: str = QUARTER
) -> Widget:
    """Stop the paper's iteration at the first residual below a tolerance, and see how far off it still is.

    Parameters
    ----------
    tolerance
        From 1e-8 to 0.01.
    mu, epsilon, case
        As in `ascent_path`.
    """
    chosen = {"tolerance": controls.logarithmic("tolerance", tolerance, 1e-8, 0.01, 0.25)}
    cases = {"Fooled at the paper's μ": (1e-5, 1e-4, 0.1), "A rule that scales with μ": (1e-7, 1e-3, 0.3)}
    presets = {
        label: {"case": QUARTER, "tolerance": tolerance, "mu": mu, "epsilon": epsilon}
        for label, (tolerance, mu, epsilon) in cases.items()
    }
    return Widget(
        "When to stop", _stopping, chosen | _iteration(case, mu, epsilon), presets=presets, height=3.6
    )


def _climbing(figure: Figure, case: str) -> tuple[Axes, Callable[[Path, int, float], str]]:
    """Draw what the last two widgets share. The function shows entry i of a path, and describes it."""
    border = mw.z4_border(case_data(case))
    triangle, ax = _panels(figure)
    trail, dot = Trace(triangle, color=plots.INK, linewidth=1.2), Trace(triangle, **DOT, label="this step")
    decades(ax, range(5), range(-8, 1, 2))
    ax.set(title="Convergence", xlabel="step", xlim=(0.35, 1.8 * MAX_STEPS), ylim=(3e-9, 20))
    distance = moving(ax, color=AMBER, label="distance from ◇")
    residual = moving(ax, color=plots.GREY, linestyle=(0, (3, 1)), label="residual")
    now = moving(ax, **DOT)
    plots.legend(figure, dot.line, "penalized", distance, residual, REGION)

    def show(path: Path, i: int, mu: float) -> str:
        goal, drawn = path.goal, path.drawn
        view = {"start": 0, "penalized": goal, "turn": path.z4[abs(path.z4).argmax()]}
        triangle.show(view, border)
        trail.show(path.z4[[*drawn[drawn < i], i]])
        dot.show(path.z4[i])
        steps = path.at.clip(0.55)  # a logarithmic axis has no place for step 0
        distance.set_data(steps[drawn], path.distance[drawn])
        residual.set_data(steps[drawn], path.residual[drawn])
        now.set_data(steps[[i, i]], [path.distance[i], path.residual[i]])
        return (
            f"For {case} and μ = {mu:.2g}, step {path.at[i]} is at z₄ = {number(path.z4[i])} and the "
            f"maximiser at {number(goal)}. Curves show distance and residual over {path.at[-1]} steps."
        )

    return ax, show


def _numbers(path: Path, i: int) -> dict[str, object]:
    return {"step": path.at[i], "z4": path.z4[i], "distance": path.distance[i], "path": path}


def _ascent(figure: Figure, case: str) -> Callable[..., Frame]:
    _, show = _climbing(figure, case)

    def update(step: int, mu: float, epsilon: float) -> Frame:
        path = climb(case, mu, epsilon, 1e-4 * mu)
        i, last = int(abs(path.at - step).argmin()), path.at[-1]
        if last < MAX_STEPS:
            ending = f"The residual falls below μ/10,000 at step {last:,}, and the run ends."
        elif path.overshoots:
            ending = "The run does not settle: the steps are too large, and overshoot."
        else:
            ending = f"The run is cut off at step {last:,}, still creeping towards the maximiser."
        caption = (
            f"At step {path.at[i]:,} the distance from the maximiser is {two_digits(path.distance[i])} and "
            f"the residual is {two_digits(path.residual[i])}. {ending}"
        )
        return Frame(caption, f"{show(path, i, mu)} The step size is {epsilon:g}.", _numbers(path, i))

    return update


def _stopping(figure: Figure, case: str) -> Callable[..., Frame]:
    ax, show = _climbing(figure, case)
    threshold = ax.axhline(1, color=plots.INK, linewidth=1.2, animated=True)

    def update(tolerance: float, mu: float, epsilon: float) -> Frame:
        path = climb(case, mu, epsilon, 1e-8)
        met = np.flatnonzero(path.residual < tolerance)
        i = met[0] if len(met) else len(path.at) - 1
        threshold.set_ydata([tolerance, tolerance])
        when = f"{'near' if path.at[i] > 1000 else 'at'} step {path.at[i]:,}"
        start = f"is met {when}" if len(met) else f"is not met within {MAX_STEPS:,} steps"
        verdict = "Too soon! " if len(met) and path.distance[i] > 0.01 else ""
        caption = (
            f"{verdict}The tolerance {two_digits(tolerance)} {start}. The distance from the maximiser is "
            f"then {two_digits(path.distance[i])}, or {two_digits(path.distance[i] / path.residual[i])} "
            "times the residual."
        )
        description = f"{show(path, i, mu)} The step size is {epsilon:g}; a line marks {tolerance:.2g}."
        return Frame(caption, description, _numbers(path, i))

    return update
