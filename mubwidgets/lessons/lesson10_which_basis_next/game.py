"""The game: a hidden state, and you choose the bases."""

from collections import Counter
from collections.abc import Callable
from functools import lru_cache, partial

import numpy as np
from matplotlib.figure import Figure

import mubwidgets as mw
from mubwidgets import plots
from mubwidgets._checks import Array, as_integer
from mubwidgets._ui import controls, page
from mubwidgets._ui.widget import Frame, Widget
from mubwidgets.estimators.ranges import widest

from . import choosing
from .allowed import PINNED
from .panels import BLUE, Ranges, legend_entries

DIMENSIONS = (3, 4, 5, 7)
DRAW = 5e-4  # errors closer than this count as equal


def basis_game(d: int = 4, state: str = "nearly pure", *, seed: int = 0) -> Widget:
    """Choose bases one by one to find a hidden state, and compare your choices with the rule's.

    Parameters
    ----------
    d
        3, 4, 5 or 7.
    state
        The kind of hidden state: "pure", "nearly pure" (with 10% white noise) or "rank 2".
    seed
        Picks the series of hidden states.
    """
    return _Game(d, state, as_integer(seed, "seed", 0))


class _Game(Widget):
    def __init__(self, d: int, state: str, seed: int) -> None:
        self._seed, self._number, self._kind, self._score = seed, 1, (d, state), Counter[str]()
        self._picks: list[int] = []
        self._revealed = False
        chosen = {
            "d": controls.choice("dimension d", d, DIMENSIONS),
            "state": controls.choice("hidden state", state, list(choosing.FAMILIES)),
            "advice": controls.switch("show the rule's advice", False),
        }
        buttons: dict[str, Callable[[Widget], None]] = {
            f"B{a + 1}": partial(self._measure, a) for a in range(max(DIMENSIONS) + 1)
        }
        buttons |= {"Reveal": self._reveal, "New game": self._new_game}
        super().__init__("The game", self._board, chosen, buttons=buttons, height=4.4)

    def _lay_out(self, height: float) -> None:
        super()._lay_out(height)
        sheet, choices, *rest = self.children
        moves = list(self.buttons.values())
        choices.children = [child for child in choices.children if child not in moves]
        self.children = [sheet, choices, page.row(moves, "mub-moves"), *rest]

    @property
    def _hidden(self) -> tuple[int, str, int, int]:
        return *self._kind, self._seed, self._number

    def _measure(self, basis: int, _: Widget) -> None:
        if basis <= self._kind[0] and basis not in self._picks:
            self._picks.append(basis)

    def _reveal(self, _: Widget) -> None:
        if not self._revealed and 2 < len(self._picks) <= self._kind[0]:
            yours, rule, _order = _errors(self._hidden, tuple(self._picks))
            lead = rule[-1] - yours[-1]
            self._score["won" if lead > DRAW else "lost" if lead < -DRAW else "drawn"] += 1
        self._revealed = True

    def _new_game(self, _: Widget) -> None:
        self._number, self._picks, self._revealed = self._number + 1, [], False

    def _draw(self) -> None:
        d, kind = self.settings["d"], (self.settings["d"], self.settings["state"])
        if kind != self._kind:
            self._kind = kind
            self._new_game(self)
        super()._draw()
        for a in range(max(DIMENSIONS) + 1):
            button = self.buttons[f"B{a + 1}"]
            button.disabled, button.layout.display = a in self._picks, None if a <= d else "none"
        self.buttons["Reveal"].disabled = self._revealed

    def _board(self, figure: Figure, d: int, state: str) -> Callable[..., Frame]:
        axes = figure.subplot_mosaic("AC;AD", width_ratios=[2.9, 1])
        chart = Ranges(axes["A"], d, d + 1)
        axes["A"].set_title(f"Probabilities of a {state} state")
        for ax, title in [(axes["C"], "Mean width"), (axes["D"], "Error")]:
            ax.set(title=title, xlim=(-0.3, d + 1.3), ylim=(-0.07, 1.07), yticks=[0, 0.5, 1])
            ax.set_xticks(range(0, d + 2, 1 + d // 6))
        axes["D"].set_xlabel("bases measured")
        shrinking, yours = (
            axes[name].plot([], [], ".-", color=plots.INK, markersize=10, label="you", animated=True)[0]
            for name in "CD"
        )
        rule = axes["D"].plot([], [], "--", color=BLUE, label="the rule", animated=True, zorder=3)[0]
        cover = axes["D"].text((d + 1) / 2, 0.45, "hidden", color=plots.GREY, ha="center", animated=True)
        plots.legend(figure, *legend_entries(), "entropy", "true", yours, rule)

        def update(advice: bool) -> Frame:
            picks, rho = tuple(self._picks), choosing.hidden_state(*self._hidden)
            history = [_ranges(self._hidden, picks[:M]) for M in range(len(picks) + 1)]
            ranges, widths = history[-1], np.ptp(history[-1], axis=2).sum(axis=1)
            left = [a for a in range(d + 1) if a not in picks]
            choice = widest(ranges, left) if widths.max() > PINNED else None
            tables = {"entropy": mw.least_bias(mw.measure(rho, picks)).probabilities} if picks else {}
            numbers: dict[str, object] = {
                "picks": picks,
                "ranges": ranges,
                "choice": choice,
                "score": dict(self._score),
            }
            errors: tuple[list[float], list[float], list[int]] = ([], [], [])
            if self._revealed:
                tables["true"], errors = mw.probabilities(rho), _errors(self._hidden, picks)
                numbers |= {"true": rho, "yours": errors[0], "rule": errors[1]}
            means = [np.ptp(r, axis=2).sum() / (d * max(d + 1 - M, 1)) for M, r in enumerate(history)]
            chart.show(ranges, picks, tables)
            chart.show_widths({a: widths[a] for a in left if advice}, choice if advice else None)
            shrinking.set_data(range(len(means)), means)
            for line, values in [(yours, errors[0]), (rule, errors[1])]:
                line.set_data(range(1, len(values) + 1), values)
            cover.set_visible(not self._revealed)

            caption = f"Game {self._number}. "
            if self._revealed:
                caption += self._verdict(*errors)
            else:
                caption += _prompt(picks, choice is None, means[-1])
            if advice and choice is not None:
                tie = len(picks) < 2
                caption += " For the rule, all bases tie." if tie else f" The rule picks B{choice + 1} next."
            description = (
                f"Ranges for a {'revealed' if self._revealed else 'hidden'} {state} state with d = {d}, "
                f"after {len(picks)} bases. Their mean width is {means[-1]:.3f}."
            )
            if advice:
                description += f" The total widths are {', '.join(f'{width:.2f}' for width in widths)}."
            return Frame(caption, description, numbers)

        return update

    def _verdict(self, yours: list[float], rule: list[float], order: list[int]) -> str:
        if not yours:
            return "The stars show the state, before any measurement. Press “New game” for a hidden one."
        text = f"With {_names(self._picks)} your estimate is off by {yours[-1]:.3f}."
        if len(yours) > 2:
            text += (
                f" From your first two, the rule goes on to {_names(order[2:])} and is off by {rule[-1]:.3f}."
            )
        score = ", ".join(f"{self._score[word]} {word}" for word in ("won", "drawn", "lost"))
        return f"{text} Your games against the rule: {score}."


def _prompt(picks: tuple[int, ...], pinned: bool, mean: float) -> str:
    if not picks:
        return "A state is hidden: each probability may be anything from 0 to 1. Press a basis to measure it."
    if pinned:
        return f"With {_names(picks)} every range has closed: you have found the state. Press “Reveal”."
    return (
        f"After {_names(picks)} the ranges have the mean width {mean:.3f}. Measure another basis, or reveal."
    )


def _names(bases: list[int] | tuple[int, ...]) -> str:
    return ", ".join(f"B{a + 1}" for a in bases)


@lru_cache(64)
def _ranges(hidden: tuple[int, str, int, int], picks: tuple[int, ...]) -> Array:
    d = hidden[0]
    if not picks:
        return np.tile([0.0, 1.0], (d + 1, d, 1))
    return mw.probability_ranges(mw.measure(choosing.hidden_state(*hidden), picks))


@lru_cache(64)
def _errors(
    hidden: tuple[int, str, int, int], picks: tuple[int, ...]
) -> tuple[list[float], list[float], list[int]]:
    """Return the error after each basis for the player and for the rule, and the rule's order."""
    rho = choosing.hidden_state(*hidden)
    order = choosing.by_the_rule(rho, picks[:2], len(picks))
    yours, rule = (
        [choosing.error(rho, bases[: M + 1]) for M in range(len(picks))] for bases in (picks, order)
    )
    return yours, rule, order
