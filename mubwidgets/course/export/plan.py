"""The order in which a widget's settings are recorded, so that the recording may stop at any time.

Each setting has a rank, and the low ranks come first. A case is a setting from which the fine sliders are
explored: along each of them, over those that one handle moves, and over all together, on ever finer grids.
A point's rank is that of its case times the size of the grid so far. Changing a menu, a check box or a
slider with few stops leads to a further case, of a higher rank.
"""

import heapq
import itertools
from collections import deque
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from typing import Any

from ..._ui.picture import named_by
from ..._ui.sliders import stops
from ..._ui.widget import Widget
from .asked import FOLDED, ITEM, PARAGRAPH, asked, named_sliders
from .controls import actions, is_fine, kind, state

Settings = Mapping[str, Any]
Grid = Iterator[tuple[float, Settings]]  # ranks and settings
ESSENTIAL = 1  # the rank of the opening case. Nothing up to this rank is left out for lack of time.
PRESET, ASKED = 6, 12  # the ranks of the cases that the presets and the text lead to
STEP, NEW_SCENE = 1.6, 8  # the factors for one more change, and for one that needs another figure
SHORT_MENU = 5  # entries: such a menu is recorded whole wherever a paragraph leads
FEWEST = 3  # the points along a slider that have the rank of their case: both ends and the middle


def fit(widget: Widget, start: Settings, change: Settings) -> Settings | None:
    """Set the controls without drawing, and return their values, or None if the change is refused."""
    with widget._held(), suppress(ValueError):
        widget._assign(start)
        widget._assign(change)
        return widget.settings
    return None


def key(widget: Widget) -> tuple[Any, ...]:
    """Return what tells the present settings from others."""
    return tuple(state(control)["at"] for control in widget.controls.values())


def plan(widget: Widget, text: str) -> Grid:
    """Yield ranks and settings, of which some come more than once."""
    opening = widget.settings
    moves = [handle.moves for handle in widget._picture.handles]
    places = [place for handle in widget._picture.handles for place in handle.among or ()]
    cases: list[tuple[float, Settings | None]] = [(ESSENTIAL, opening), *_neighbours(widget, opening, 1)]
    cases += [(PRESET, fit(widget, opening, preset)) for preset in widget.presets.values()]
    for paragraph, way in _ways(widget, opening, text):  # also for a reader who starts afresh there
        cases += [(ASKED, settings) for settings in way + _way(widget, opening, paragraph)]
    cases += [(ASKED * NEW_SCENE, fit(widget, opening, place)) for place in places]
    yield from ((0, settings) for _, settings in cases if settings is not None)

    order, known = itertools.count(), set()
    queue: list[Any] = [(rank, next(order), case, None) for rank, case in cases if case is not None]
    heapq.heapify(queue)

    def push_next(grid: Grid) -> None:
        for rank, settings in itertools.islice(grid, 1):
            heapq.heappush(queue, (rank, next(order), settings, grid))

    for sweep in _sweeps(widget, opening, text):
        push_next(sweep)
    while queue:
        rank, _, settings, grid = heapq.heappop(queue)
        if grid is not None:
            yield rank, settings
            push_next(grid)
        elif fit(widget, settings, {}) is not None and key(widget) not in known:
            known.add(key(widget))
            for grid in _grids(widget, rank, moves):
                push_next(grid)
            for further, case in _neighbours(widget, settings, rank):
                heapq.heappush(queue, (further, next(order), case, None))
            yield rank, settings


def presses(widget: Widget, opening: Settings, text: str) -> Iterator[tuple[str, Settings]]:
    """Yield each button that a paragraph names in bold, and the settings to which that paragraph leads."""
    for paragraph, way in _ways(widget, opening, text):
        yield from ((button, way[-1]) for button in actions(widget) if f"**{button}**" in paragraph)


def _way(widget: Widget, start: Settings, paragraph: str) -> list[Settings]:
    """Return the settings through which a paragraph leads, from the start on."""
    way = [start]
    for change in asked(widget, paragraph):
        way.append(fit(widget, way[-1], change) or way[-1])
    return way


def _ways(widget: Widget, opening: Settings, text: str) -> Iterator[tuple[str, list[Settings]]]:
    """Yield each paragraph with its way. An item of a list carries on from where the one before ended."""
    way = [opening]
    for before, paragraph in itertools.pairwise(["", *PARAGRAPH.split(text)]):
        way = _way(widget, way[-1] if ITEM.match(before) and ITEM.match(paragraph) else opening, paragraph)
        yield paragraph, way


def _sweeps(widget: Widget, opening: Settings, text: str) -> Iterator[Grid]:
    """Yield a grid along each slider that a paragraph names, all along its way, and the menus at its end."""
    menus = [name for name, c in widget.controls.items() if kind(c) in ("menu", "switch")]
    menus = [name for name in menus if len(stops(widget.controls[name])) <= SHORT_MENU]
    for paragraph, way in _ways(widget, opening, FOLDED.sub("", text)):
        sliders = itertools.product(way[1:] or way, named_sliders(widget, paragraph))
        for settings, name in [*sliders, *itertools.product(way[-1:], menus)]:
            fit(widget, settings, {})  # the control's range may depend on them
            control = widget.controls[name]
            yield _grid(settings, {name: spread(stops(control))}, ESSENTIAL, 0.6 if is_fine(control) else 0)


def _neighbours(widget: Widget, case: Settings, rank: float) -> list[tuple[float, Settings]]:
    """Return the cases that differ in one control from this one, at which the widget stands."""
    rebuilding = named_by(widget._scene, case)
    coarse = {name: c for name, c in widget.controls.items() if kind(c) != "off" and not is_fine(c)}
    changes = [(name, value) for name, control in coarse.items() for value in stops(control)]
    return [
        (rank * (NEW_SCENE if name in rebuilding else STEP), settings)
        for name, value in changes
        if (settings := fit(widget, case, {name: value})) is not None
    ]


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
