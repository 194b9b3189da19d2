"""The order in which a widget's settings are recorded, so that the recording may stop at any time.

Each setting has a rank, and the low ranks come first. A case is a setting from which the fine sliders are
explored: along each of them, over those that one handle moves, and over all together, on ever finer grids.
A point's rank is that of its case times the size of the grid so far. Changing a menu, a check box or a
slider with few stops leads to a further case, of a higher rank.
"""

import heapq
import itertools
from collections import deque
from collections.abc import Iterator, Sequence
from typing import Any

from ..._ui.picture import named_by
from ..._ui.sliders import stops
from ..._ui.widget import Widget
from .controls import Settings, fit, is_fine, key, kind

Grid = Iterator[tuple[float, Settings]]  # ranks and settings
ESSENTIAL = 1  # the rank of the opening case. Nothing up to this rank is left out for lack of time.
NAMED = 6  # the rank of a case that a preset or a declared line names
STEP, NEW_SCENE = 1.6, 8  # the factors for one more change, and for one that needs another figure
FEWEST = 3  # the points along a slider that have the rank of their case: both ends and the middle


def plan(widget: Widget, opening: Settings, named: list[Settings]) -> Grid:
    """Yield ranks and settings, of which some come more than once. The widget must be offstage."""
    widget.set(**opening)
    widget.draw()
    moves = [handle.moves for handle in widget.handles]
    places = [place for handle in widget.handles for place in handle.among or ()]
    cases = [(ESSENTIAL, opening), *_neighbours(widget, opening, ESSENTIAL)]
    cases += [(NAMED, fit(widget, opening, change)) for change in [*widget.presets.values(), *named]]
    cases += [(2 * NAMED * NEW_SCENE, fit(widget, opening, place)) for place in places]
    yield from ((0, settings) for _, settings in cases)

    order, known = itertools.count(), set()
    queue: list[Any] = [(rank, next(order), case, None) for rank, case in cases]
    heapq.heapify(queue)

    def push_next(grid: Grid) -> None:
        for rank, settings in itertools.islice(grid, 1):
            heapq.heappush(queue, (rank, next(order), settings, grid))

    while queue:
        rank, _, settings, grid = heapq.heappop(queue)
        if grid is not None:
            yield rank, settings
            push_next(grid)
            continue
        widget.set(**settings)
        if key(widget) not in known:
            known.add(key(widget))
            for grid in _grids(widget, rank, moves):
                push_next(grid)
            for further, case in _neighbours(widget, settings, rank):
                heapq.heappush(queue, (further, next(order), case, None))
            yield rank, settings


def _neighbours(widget: Widget, case: Settings, rank: float) -> list[tuple[float, Settings]]:
    """Return the cases that differ in one control from this one, at which the widget stands."""
    rebuilding = named_by(widget.scene, case)
    coarse = {name: c for name, c in widget.controls.items() if kind(c) != "off" and not is_fine(c)}
    changes = [(name, value) for name, control in coarse.items() for value in stops(control)]
    ranks = {name: rank * (NEW_SCENE if name in rebuilding else STEP) for name in coarse}
    return [(ranks[name], fit(widget, case, {name: value})) for name, value in changes]


def _grids(widget: Widget, rank: float, moves: list[list[str]]) -> list[Grid]:
    """Return the grids through the present settings. A small weight makes a grid finer than the others."""
    fine = [name for name, control in widget.controls.items() if is_fine(control)]
    weights: dict[tuple[str, ...], float] = {tuple(fine): 0.6 if len(fine) == 2 else 2}
    weights |= {(name,): 2 for name in fine}
    for names in moves:
        dragged = tuple(name for name in fine if name in names)
        weights[dragged] = 1 if len(dragged) < 2 else 0.1 if rank == ESSENTIAL else 0.3
    quick = [name for name in fine if widget.controls[name].continuous_update]
    if quick and len(stops(widget.controls[quick[0]])) <= 101:
        weights[quick[0],] = 0.06 if rank == ESSENTIAL else 1  # the main slider should feel smooth
    return [
        _grid(widget.settings, {name: spread(stops(widget.controls[name])) for name in names}, rank, weight)
        for names, weight in weights.items()
        if names
    ]


def _grid(case: Settings, values: dict[str, list[Any]], rank: float, weight: float) -> Grid:
    """Yield the combinations of the first value of each slider, then of the first two, and so on."""
    for size in range(1, max(map(len, values.values())) + 1):
        factor = max(1, weight * size ** len(values) / FEWEST)
        if len(values) == 1 and size <= FEWEST:
            factor = 1
        for point in itertools.product(*(enumerate(listed[:size], 1) for listed in values.values())):
            counts, chosen = zip(*point, strict=True)
            if size in counts:
                yield rank * factor, {**case, **dict(zip(values, chosen, strict=True))}


def spread(values: Sequence[Any]) -> list[Any]:
    """Return the values in an order that covers their range early: the ends, the middle, the quarters..."""
    order, gaps = [0, len(values) - 1], deque([(0, len(values) - 1)])
    while gaps:
        low, high = gaps.popleft()
        if high - low > 1:
            order.append((low + high) // 2)
            gaps += [(low, order[-1]), (order[-1], high)]
    return [values[index] for index in order]
