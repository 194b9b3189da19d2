"""The exported site: a small course, recorded quickly and opened from the disk, and the still pages."""

import functools
import threading
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import nbformat
import numpy as np
import pytest
from nbformat import v4

from mubwidgets import widgets
from mubwidgets._ui.page import joined
from mubwidgets.course.export import BROWSER, export
from mubwidgets.course.refresh import refresh
from mubwidgets.exercises.exercise import Prediction
from mubwidgets.lessons import FOLDERS, exercises_of

from .harness import REPOSITORY, Widget, offline_page

MARKUP = "</script><img src=x onerror=alert(1)> &amp; $x$"
OWN = f"""
import ipywidgets
from mubwidgets import plots, widgets
from mubwidgets.exercises import Exercise, Prediction, add, check, predict, reveal
from mubwidgets.widgets import Frame, Widget, controls

MARKUP = {MARKUP!r}

def scene(figure):
    ax = figure.add_subplot(xlim=(0, 1), ylim=(0, 1))
    dot = plots.marker(ax, "true")
    plots.handle(ax, lambda x, y: (x, y))
    plots.readout(ax, lambda x, y: MARKUP)

    def update(x, y, word, tick):
        dot.set_data([x], [y])
        return Frame(f"{{x:.2f}} {{y:.2f}} {{word}} {{tick}}", MARKUP, {{}})

    return update

def dot(ahead):
    chosen = {{
        "x": controls.slider("x", 0.5, 0, 1),
        "y": controls.slider("y", 0.5, 0, 1),
        "word": controls.choice(MARKUP, "a", ["a", MARKUP]),
        "tick": controls.switch("tick", False),
        "name": ipywidgets.Text(description="name"),
    }}
    presets = {{MARKUP: {{"x": 0.13}}}}
    return Widget("A dot", scene, chosen, presets=presets, buttons={{"Send": print}}, ahead=ahead)

add("A.1", Exercise(1 / 3, ["Add.", "Square."], mistakes=[(1 / 9, MARKUP)], remark="Well done."))
add("A.2", Exercise(1, "Any.", through=len))
add("A.a", Prediction("yes", "It does.", choices=["yes", "no"]))
"""
CELLS = [
    v4.new_code_cell(OWN),
    v4.new_code_cell("dot(ahead=True)"),
    v4.new_code_cell("dot(ahead=False)"),
    v4.new_code_cell('check("A.1", ...)\ncheck("A.2", ...)\npredict("A.a", ...)'),
    v4.new_code_cell('reveal("A.a")'),
    v4.new_markdown_cell("A long way down.\n\n" * 60),
    v4.new_code_cell("widgets.shot_noise()"),
    v4.new_markdown_cell("Set $w = 0.37$.\n\nPress **Next run**."),
]


@pytest.fixture(scope="module")
def lesson(browser, tmp_path_factory):
    """The page of the small course's only lesson, with just the frames that every machine records."""
    course = tmp_path_factory.mktemp("course")
    path = course / "notebooks" / "01_small.ipynb"
    path.parent.mkdir()
    nbformat.write(v4.new_notebook(cells=CELLS), path)
    refresh(path)
    return export(course, course / "html", seconds=0).parent / "notebooks" / "01_small.html"


def player(page, title):
    """Scroll through the page, and return a recorded widget."""
    for place in page.locator(".widget").all():
        place.scroll_into_view_if_needed()
    widget = Widget(page.get_by_role("group", name=title))
    widget.figure.scroll_into_view_if_needed()
    return widget


def drag(widget, start, end):
    widget.page.mouse.move(*start)
    widget.page.mouse.down()
    widget.page.mouse.move(*end, steps=4)
    widget.page.mouse.up()


def middle(locator):
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def test_recorded_frames_equal_fresh_ones(page, lesson):
    page.goto(lesson.as_uri())
    shown, twin = player(page, "Shot noise"), widgets.shot_noise()
    shown.wait_for(twin)
    opening = twin.settings

    shown.root.get_by_role("slider", name="noise w").fill("37")
    twin.set(w=0.37)
    shown.wait_for(twin)
    for title, preset in twin.presets.items():
        shown.root.get_by_label("jump to").select_option(title)
        twin.set(**preset)
        shown.wait_for(twin)

    page.reload()
    player(page, "Shot noise").root.get_by_role("button", name="Next run").click()
    twin.set(**opening)
    twin.buttons["Next run"].click()
    shown.wait_for(twin)


def test_controls_keys_and_dragging_move_the_picture_and_each_other(page, lesson):
    page.goto(lesson.as_uri())
    dot = player(page, "A dot")
    x = dot.root.get_by_role("slider", name="x", exact=True)
    x.press("ArrowRight")
    assert float(dot.caption().split()[0]) == float(x.input_value()) / 100 > 0.5
    box = dot.figure.bounding_box()
    drag(dot, middle(dot.root.locator(".knob")), (box["x"], box["y"]))
    assert dot.caption().startswith("0.00 1.00 a False")
    assert dot.root.locator("output").all_inner_texts() == ["0", "1"]
    dot.root.get_by_label("tick").check()
    assert dot.caption().startswith("0.50 0.50 a True")
    assert dot.root.locator(".note").inner_text() == "The nearest recorded picture has x: 0.5, y: 0.5."


def test_users_text_stays_text(page, lesson):
    page.goto(lesson.as_uri())
    dot = player(page, "A dot")
    page.mouse.move(*middle(dot.root.locator(".knob")))
    assert MARKUP in dot.root.locator(".mub-tip").inner_text()
    dot.root.get_by_role("combobox").first.select_option(MARKUP)
    assert dot.caption() == f"0.50 0.50 {MARKUP} False\nPicture: {MARKUP}"
    dot.root.get_by_label("jump to").select_option(MARKUP)
    assert dot.caption().startswith("0.13 0.50")
    assert MARKUP in answer(page, "Exercise A.1", "1/9")
    assert page.locator("img[src=x]").count() == 0


def test_what_needs_python_is_off_and_says_so(page, lesson):
    page.goto(lesson.as_uri())
    dot = player(page, "A dot")
    assert dot.root.get_by_role("button", name="needs Python").is_disabled()
    assert dot.root.get_by_role("textbox").is_disabled()
    assert dot.root.get_by_role("textbox").input_value() == "needs Python"
    assert "need Python" in page.locator(".widget:has(> img)").first.inner_text()
    assert page.get_by_text("Exercise A.2: only Python can check").is_visible()


def answer(page, title, text):
    form = page.locator("form", has_text=title)
    form.get_by_role("textbox").fill(text)
    form.get_by_role("button").click()
    return form.locator("output").inner_text()


def test_exercises_and_predictions_are_answered_in_the_page(page, lesson):
    page.goto(lesson.as_uri())
    assert answer(page, "Exercise A.1", "2") == "✗ Not yet.\nHint: Add."
    assert answer(page, "Exercise A.1", "2") == "✗ Not yet.\nHint: Add.\nHint: Square."
    assert answer(page, "Exercise A.1", "0.33") == "✓ Right. Well done."
    guess, outcome = page.locator("form", has_text="Prediction A.a").all()
    outcome.get_by_role("button").click()
    assert "It does" not in outcome.inner_text()
    guess.get_by_role("combobox").select_option("no")
    guess.get_by_role("button").click()
    outcome.get_by_role("button").click()
    assert "✗ You said no, but it turns out otherwise. It does." in outcome.inner_text()


def texts_to_try(rule):
    """Right answers, typical slips, both rounded and shifted, and texts of every form."""
    yield from ["yes", " NO ", "'no'", "0", "-1", "1/3", "1 / 4", "½", "25 %", "1e-3", "2i", "1 − 2j", "1, 2"]
    yield from ["[1; 2; 3]", "1/0", "nan", "inf", "1/2/3", "one", "1,", ".5", "0x10", "1 2", *rule["choices"]]
    for known in [rule["right"], *rule["slips"]]:
        if "word" in known:
            yield known["word"].upper()
            continue
        for shift in (0, 0.9 * known["tolerance"], -1.1 * known["tolerance"]):
            for decimals in (1, 2, 3, 9):
                numbers = np.round([complex(*pair) + shift for pair in known["value"]], decimals)
                yield ", ".join(f"{z.real}{z.imag:+}i" if z.imag else f"{z.real}" for z in numbers)


def in_python(text, rule):
    """The page takes quotes round a word, and a matrix as one list."""
    parts = text.split(",")
    is_matrix = len(rule["shape"] or ()) > 1 and len(parts) == len(rule["right"]["value"])
    return np.reshape(parts, rule["shape"]) if is_matrix else text.strip("'")


@pytest.mark.parametrize("number", FOLDERS)
def test_the_pages_verdicts_are_pythons(page, number):
    page.add_script_tag(content=joined(BROWSER / "site-verdicts.js").replace("export ", ""))
    for name, exercise in exercises_of(number).items():
        if (rule := exercise.as_data()) is None:
            continue
        cases = [[text, count % 4] for count, text in enumerate(dict.fromkeys(texts_to_try(rule)))]
        verdicts = page.evaluate("([rule, cases]) => cases.map(c => feedback(rule, ...c))", [rule, cases])
        for (text, tries), verdict in zip(cases, verdicts, strict=True):
            assert verdict == exercise.feedback(in_python(text, rule), tries), (name, text)
        if isinstance(exercise, Prediction):
            for guess in rule["choices"] or ["0.25", str(rule["right"]["value"][0][0])]:
                assert page.evaluate("given => outcome(...given)", [rule, guess]) == exercise.verdict(guess)


def test_on_a_static_host_frames_load_as_they_come_into_view(page, lesson):
    requested = []

    class Host(SimpleHTTPRequestHandler):
        def log_message(self, *_):
            requested.append(self.path)

    with ThreadingHTTPServer(("127.0.0.1", 0), functools.partial(Host, directory=lesson.parents[2])) as host:
        threading.Thread(target=host.serve_forever).start()
        try:
            page.goto(f"http://127.0.0.1:{host.server_port}/html/notebooks/{lesson.name}")
            page.locator(".widget").first.scroll_into_view_if_needed()
            page.get_by_role("group", name="A dot").wait_for()
            assert "/html/notebooks/01_small.2.js" not in requested
            player(page, "Shot noise")
            assert "/html/notebooks/01_small.2.js" in requested
        finally:
            host.shutdown()


def test_a_phone_fits_the_page_and_moves_the_dot_with_a_tap(browser, lesson):
    with offline_page(browser, viewport={"width": 390, "height": 800}, has_touch=True) as page:
        page.goto(lesson.as_uri())
        player(page, "Shot noise")
        dot = player(page, "A dot")
        assert page.evaluate("document.documentElement.scrollWidth") == 390
        x, y = middle(dot.root.locator(".knob"))
        page.touchscreen.tap(x, y - 100)
        assert float(dot.caption().split()[1]) > 0.7


def test_without_scripts_it_reads_as_the_still_page_does(browser, lesson, tmp_path):
    still = export(lesson.parents[2], tmp_path, still=True).parent / "notebooks" / lesson.name
    with offline_page(browser, java_script_enabled=False) as page:
        looks = []
        for path in (lesson, still):
            page.goto(path.as_uri())
            looks.append(page.screenshot(full_page=True))
        assert page.locator(".widget img:visible").count() == 3
    assert looks[0] == looks[1]


def test_the_still_pages_can_be_read_offline(page, tmp_path):
    page.goto(export(REPOSITORY, tmp_path, still=True).as_uri())
    for address in page.locator("li a").evaluate_all("links => links.map(link => link.href)"):
        page.goto(address)
        assert page.evaluate("[...document.images].every(image => image.naturalWidth && image.alt)"), address
        for width in (390, 1280):
            page.set_viewport_size({"width": width, "height": 900})
            assert page.evaluate("document.documentElement.scrollWidth <= innerWidth"), (address, width)
    page.get_by_role("link", name="Contents").click()
    page.locator("li a").first.click()
    assert page.locator("math").first.bounding_box()["width"] > 0
    solution = page.locator("details > :not(summary)").first
    assert solution.is_hidden()
    page.locator("summary").first.click()
    assert solution.is_visible()
