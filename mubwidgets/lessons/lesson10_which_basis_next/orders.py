"""The rule for the next basis against fixed and random orders, on many simulated states."""

from collections import Counter
from collections.abc import Callable
from functools import partial

import numpy as np
from matplotlib.figure import Figure

from mubwidgets import plots
from mubwidgets._checks import as_integer
from mubwidgets._ui import controls
from mubwidgets._ui.widget import Frame, Widget
from mubwidgets.plots.bars import Whiskers

from . import choosing
from .panels import BLUE

MORE = 100
LOOKS = {  # label, colour, line, marker
    "fixed": ("fixed order", plots.INK, ":", "<"),
    "random": ("random order", plots.GREY, "--", ">"),
    "rule": ("the rule", BLUE, "-", "o"),
    "hindsight": ("best in hindsight", plots.DATA, "-", "d"),
}


def basis_orders(d: int = 4, state: str = "nearly pure", *, states: int = 40, seed: int = 0) -> Widget:
    """Compare the rule of `next_basis` with fixed and random orders of the bases, with error bars.

    Parameters
    ----------
    d
        3, 4 or 5.
    state
        The kind of random state: "pure", "nearly pure" (with 10% white noise) or "rank 2".
    states
        How many states to start with, from 2 to 10000. A button adds more.
    seed
        Picks the states.
    """
    states, seed = as_integer(states, "states", 2, 10_000), as_integer(seed, "seed", 0)
    added = Counter[tuple[int, str]]()

    def add(widget: Widget) -> None:
        added[widget.settings["d"], widget.settings["state"]] += MORE

    def scene(figure: Figure, d: int, state: str) -> Callable[..., Frame]:
        return _scene(
            figure, d, state, lambda: states + added[d, state], partial(choosing.trial, d, state, seed)
        )

    chosen = {
        "d": controls.choice("dimension d", d, (3, 4, 5)),
        "state": controls.choice("states", state, list(choosing.FAMILIES)),
    }
    buttons = {"Run": None, f"Add {MORE} states": add}
    return Widget("The rule on trial", scene, chosen, buttons=buttons, live=False, height=3.9)


def _scene(
    figure: Figure, d: int, state: str, count: Callable[[], int], trial: Callable[[int], object]
) -> Callable[..., Frame]:
    left, right = figure.subplots(1, 2)
    M = np.arange(2, d + 2)
    left.set(title="Mean error", ylim=(-0.02, 0.7), ylabel="trace distance")
    right.set(title="What the rule gains", ylim=(-0.1, 0.16))
    right.axhline(0, color=plots.INK, linewidth=1)
    for ax in (left, right):
        ax.set(xlim=(1.7, d + 1.3), xticks=M, xlabel="bases measured")
    shifts = dict(zip(LOOKS, [-0.06, 0.06, 0, 0], strict=True))
    lines, whiskers = {}, {}
    for ax, names in [(left, ["hindsight", "fixed", "random", "rule"]), (right, ["fixed", "random"])]:
        for name in names:
            label, color, dashes, shape = LOOKS[name]
            style = {"color": color, "marker": shape, "markersize": 8, "label": label, "animated": True}
            lines[ax, name] = ax.plot([], [], linestyle=dashes if ax is left else "none", **style)[0]
            whiskers[ax, name] = Whiskers(ax, 0.08, color=color)
    plots.legend(figure, *(lines[left, name] for name in LOOKS))

    def update(progress: Callable[[int, int], object]) -> Frame:
        n, rows = count(), []
        for number in range(n):
            rows.append(trial(number))
            progress(number + 1, n)
        errors = dict(zip(choosing.ORDERS, np.array(rows).swapaxes(0, 1), strict=True))
        means = {name: choosing.mean_and_error(errors[name]) for name in errors}
        gains = {name: choosing.mean_and_error(errors[name] - errors["rule"]) for name in ("fixed", "random")}
        for (ax, name), line in lines.items():
            mean, error = (means if ax is left else gains)[name]
            line.set_data(M + shifts[name], mean)
            whiskers[ax, name].show(M + shifts[name], mean, 2 * error)

        (gain, spread), (fixed, fixed_spread) = (np.array(gains[name])[:, 1] for name in ("random", "fixed"))
        verdict = "The first cannot be told from zero."
        if abs(gain) > 2 * spread:
            verdict = f"The first is a {'gain' if gain > 0 else 'loss'} beyond its error bar."
        caption = (
            f"{n} simulated states, three bases: the mean error is {means['rule'][0][1]:.3f} with the rule. "
            f"It gains {plots.number(gain)} ± {2 * spread:.3f} over a random order, and "
            f"{plots.number(fixed)} ± {2 * fixed_spread:.3f} over the fixed one (± 2 standard errors). "
            + verdict
        )
        description = f"Mean errors of {n} {state} states with d = {d}, for 2 to {d + 1} bases. " + " ".join(
            f"{LOOKS[name][0]}: {', '.join(map(plots.number, means[name][0]))}." for name in LOOKS
        )
        return Frame(caption, description, {"errors": errors, "means": means, "gains": gains})

    return update
