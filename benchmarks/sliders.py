"""Time the widgets in real JupyterLab. Run `python -m benchmarks.sliders [PART ...]` on an idle machine."""

import argparse
import base64
import gc
import io
from collections.abc import Iterator

import ipywidgets
import numpy as np
import psutil
from matplotlib.figure import Figure
from PIL import Image

from mubwidgets import widgets
from mubwidgets._ui.controls import choices
from tests.browser import harness

from .stage import Stage, stage

# Arrow keys on a handle, out and back again. Each is timed until Chromium reports the new picture on the
# screen, or gives null if the picture stays as it was.
STEPS = """async (handle, moves) => {
    const root = handle.closest(".jp-OutputArea"), times = [];
    const aria = name => +handle.getAttribute(`aria-value${name}`);
    const step = key => new Promise(resolve => {
        const start = performance.now();
        const mark = () => root.querySelector("img")?.setAttribute("elementtiming", "new");
        const added = new MutationObserver(mark);
        const painted = new PerformanceObserver(list => end(list.getEntries()[0].renderTime - start));
        const end = result => { added.disconnect(); painted.disconnect(); resolve(result); };
        added.observe(root, {subtree: true, childList: true, attributeFilter: ["src"]});
        painted.observe({type: "element"});
        setTimeout(end, root.querySelector(".mub-widget") ? 700 : 5000, null);
        handle.dispatchEvent(new KeyboardEvent("keydown", {key, bubbles: true}));
    });
    let up = aria("now") < (aria("min") + aria("max")) / 2;
    for (let move = 0; move < moves; move++) {
        if (aria("now") === aria("min") || aria("now") === aria("max")) up = aria("now") === aria("min");
        else if (move === Math.floor(0.75 * moves)) up = !up;
        times.push(await step(up ? "ArrowRight" : "ArrowLeft"));
        await new Promise(go => setTimeout(go, 100));
    }
    return times;
}"""
# A drag over 90% of the track in one second, with a mouse event in every frame.
DRAG = """async slider => {
    const root = slider.closest(".mub-widget"), image = root.querySelector("img");
    const handle = slider.querySelector(".noUi-handle"), at = handle.getBoundingClientRect();
    const width = slider.querySelector(".noUi-base").getBoundingClientRect().width;
    const mouse = (type, part) => handle.dispatchEvent(new MouseEvent(type,
        {bubbles: true, buttons: type === "mouseup" ? 0 : 1, clientX: at.x + part * width, clientY: at.y}));
    const heights = new Set(), pictures = [], start = performance.now();
    image.addEventListener("load", () => pictures.push(performance.now()));
    let end = null;
    mouse("mousedown", 0);
    for (let now = start; now < start + 3000; now = performance.now()) {
        if (now < start + 1000) mouse("mousemove", 0.9 * (now - start) / 1000);
        else if (!end) { mouse("mouseup", 0.9); end = now; }
        await new Promise(requestAnimationFrame);
        heights.add(root.offsetHeight);
    }
    return {pictures: pictures.length, lag: pictures.at(-1) - end, heights: heights.size};
}"""


def cases() -> Iterator[tuple[str, dict[str, int]]]:
    """Every widget as it opens, and also at d = 7 where it has that choice."""
    for title, make in widgets.CATALOGUE.items():
        yield title, {}
        d = make().controls.get("d")
        if d is not None and d.value != 7 and (not hasattr(d, "options") or 7 in choices(d)):
            yield title, {"d": 7}


def median_step(lab: Stage, widget: harness.Widget, label: str, moves: int = 16) -> float:
    """Milliseconds for one step of a slider."""
    times = lab.alone(widget.slider(label).locator(".noUi-handle"), STEPS, moves)
    seen = [time for time in times if time is not None]
    return float(np.median(seen)) if seen else np.nan


def steps() -> None:
    """Each slider that redraws while it is dragged, and the slowest of them again under `interact`."""
    print("| widget | sliders (ms) | slowest | under interact | ratio | on release or by button |")
    with stage() as lab:
        for title, settings in cases():
            twin = widgets.CATALOGUE[title]()
            twin.set(**settings)
            sliders = [control for control in twin.controls.values() if hasattr(control, "readout")]
            labels = {control.description.partition(" = ")[0]: control for control in sliders}
            live = [label for label, control in labels.items() if twin.live and control.continuous_update]
            times = {label: median_step(lab, lab.show(title, settings), label) for label in live}
            times = {label: time for label, time in times.items() if time > 0}
            cells = ["", "", "", ""]
            if times:
                slowest = max(times, key=times.get)
                rival = median_step(lab, lab.show(title, settings, "under_interact(it)"), slowest, 8)
                each = ", ".join(f"{label} {time:.0f}" for label, time in times.items())
                cells = [each, f"{times[slowest]:.0f}", f"{rival:.0f}", f"{rival / times[slowest]:.1f}"]
            name = f"{title}, d = 7" if settings else title
            print("|", " | ".join([name, *cells, ", ".join(labels.keys() - live)]), "|", flush=True)


def drag() -> None:
    """A quick drag of the explorer's w: the pictures shown, the last one's lag in ms, and the heights."""
    with stage() as lab:
        for d in (3, 7):
            runs = []
            for _ in range(5):
                explorer = lab.show("0. The explorer", {"d": d, "w": 0})
                runs.append(lab.alone(explorer.slider("noise w"), DRAG))
            print(f"d = {d}:", {key: sorted(round(run[key]) for run in runs) for key in runs[0]}, flush=True)


def flicker() -> None:
    """Film the same drag, and count the frames of the screen in which the picture has lost half its ink."""
    with stage() as lab:
        explorer, film = lab.show("0. The explorer", {"w": 0}), []
        left, top, width, height = (explorer.image.bounding_box()[x] for x in ("x", "y", "width", "height"))
        camera = lab.page.context.new_cdp_session(lab.page)

        def record(frame: dict[str, str]) -> None:
            film.append(frame["data"])
            camera.send("Page.screencastFrameAck", {"sessionId": frame["sessionId"]})

        camera.on("Page.screencastFrame", record)
        camera.send("Page.startScreencast", {"format": "jpeg"})
        explorer.slider("noise w").evaluate(DRAG)
        camera.send("Page.stopScreencast")
    frames = (Image.open(io.BytesIO(base64.b64decode(frame))).convert("L") for frame in film)
    ink = np.array([255 - np.mean(frame.crop((left, top, left + width, top + height))) for frame in frames])
    print(f"{(ink < ink.max() / 2).sum()} of {len(ink)} frames")


def move_at_random(slider: ipywidgets.ValueWidget, rng: np.random.Generator) -> None:
    if hasattr(slider, "options"):
        slider.index = int(rng.integers(len(slider.options)))
    else:
        value = slider.min + slider.step * rng.integers(round((slider.max - slider.min) / slider.step) + 1)
        slider.value = slider.base**value if hasattr(slider, "base") else value


def memory() -> None:
    """The growth of this process over 1000 moves of each widget's live sliders, after 200 to warm up."""

    def usage() -> np.ndarray:
        gc.collect()
        figures = sum(isinstance(thing, Figure) for thing in gc.get_objects())
        return np.array([psutil.Process().memory_info().rss / 1e6, figures])

    rng = np.random.default_rng(0)
    for title, make in widgets.CATALOGUE.items():
        widget = make()
        live = [c for c in widget.controls.values() if hasattr(c, "readout") and c.continuous_update]
        if widget.live and live:
            for move in range(1200):
                if move == 200:
                    before = usage()
                move_at_random(live[move % len(live)], rng)
            megabytes, figures = usage() - before
            print(f"{title}: {megabytes:+.1f} MB, {figures:+.0f} figures", flush=True)
        widget.close()


PARTS = {part.__name__: part for part in (steps, drag, flicker, memory)}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=", ".join(PARTS))
    parser.add_argument(
        "--only", default="", metavar="TEXT", help="only the widgets with this in their title"
    )
    arguments = parser.parse_args()
    for title in [title for title in widgets.CATALOGUE if arguments.only not in title]:
        del widgets.CATALOGUE[title]
    for name in arguments.parts or PARTS:
        print(f"\n{name}")
        PARTS[name]()
