"""The order in which a widget's undeclared settings are recorded, so that the recording may stop at any time.

Each setting has a rank, and the low ranks come first. A case is a setting from which the fine sliders are
explored: along each of them, and over those that one handle moves, on ever finer grids. A grid's rank grows
with its size. Changing a menu, a check box or a slider with few stops leads to a case of a higher rank.
"""

import heapq
import itertools
from collections.abc import Iterator
from typing import Any

import numpy as np

from ..._ui.picture import named_by
from ..._ui.sliders import stops
from ..._ui.widget import Widget
from .controls import Settings, fit, is_fine, key, kind

ESSENTIAL = 1  # the rank of the opening case. Nothing up to this rank is left out for lack of time.
NAMED = 6  # the rank of a case that a preset or a declared line names
STEP, NEW_SCENE = 1.6, 3  # the factors for one more change, and for one that needs another figure
SIZES = (3, 5, 9, 17, 33, 65, 129)  # points along a slider: each grid holds the one before


def plan(widget: Widget, opening: Settings, named: list[Settings]) -> Iterator[tuple[float, Settings]]:
    """Yield ranks and settings, of which some come more than once. The widget must be offstage."""
    widget.set(**opening)
    widget.draw()
    moves = [handle.moves for handle in widget.handles]
    places = [place for handle in widget.handles for place in handle.among or ()]
    cases = [(ESSENTIAL, opening), *_neighbours(widget, opening, ESSENTIAL)]
    cases += [(NAMED, fit(widget, opening, change)) for change in [*widget.presets.values(), *named]]
    cases += [(NAMED**2, fit(widget, opening, place)) for place in places]
    yield from ((0, case) for _, case in cases)

    order, known = itertools.count(), set()
    queue: list[Any] = sorted((rank, next(order), case, {}) for rank, case in cases)
    while queue:
        rank, _, case, grid = heapq.heappop(queue)
        for point in itertools.product(*grid.values()):  # without a grid, that is the case itself
            yield rank, {**case, **dict(zip(grid, point, strict=True))}
        widget.set(**case)
        if key(widget) not in known:
            known.add(key(widget))
            for further, finer in _grids(widget, rank, moves):
                heapq.heappush(queue, (further, next(order), case, finer))
            for further, neighbour in _neighbours(widget, case, rank):
                heapq.heappush(queue, (further, next(order), neighbour, {}))


def _neighbours(widget: Widget, case: Settings, rank: float) -> list[tuple[float, Settings]]:
    """Return the cases that differ in one control from this one, at which the widget stands."""
    rebuilding = named_by(widget.scene, case)
    coarse = {name: c for name, c in widget.controls.items() if kind(c) != "off" and not is_fine(c)}
    changes = [(name, value) for name, control in coarse.items() for value in stops(control)]
    ranks = {name: rank * (NEW_SCENE if name in rebuilding else STEP) for name in coarse}
    return [(ranks[name], fit(widget, case, {name: value})) for name, value in changes]


def _grids(widget: Widget, rank: float, moves: list[list[str]]) -> Iterator[tuple[float, dict[str, Any]]]:
    """Yield the grids through the present settings with their ranks, each as the values of some sliders."""
    fine = {name: stops(control) for name, control in widget.controls.items() if is_fine(control)}
    quick = [(name,) for name in fine if widget.controls[name].continuous_update]
    dragged = [tuple(name for name in fine if name in names) for names in moves]
    points = {names: 3 for names in [*zip(fine), tuple(fine)]}  # how many a grid gets at the case's rank
    points |= {names: 25 for names in dragged if len(names) > 1}
    points |= {names: 33 if rank == ESSENTIAL else 5 for names in quick[:1]}  # the main slider
    for (names, free), size in itertools.product(points.items(), SIZES):
        places = {name: np.linspace(0, len(fine[name]) - 1, size).round().astype(int) for name in names}
        grid = {name: [fine[name][place] for place in np.unique(places[name])] for name in names}
        yield rank * max(1, size ** len(names) / free), grid
