import json
import os
import shutil
from pathlib import Path

import nbformat
import pytest
from nbformat import v4

from mubwidgets import widgets
from mubwidgets.course.cli import main
from mubwidgets.course.export import export
from mubwidgets.course.export.asked import asked
from mubwidgets.course.export.recording import can_record, record
from mubwidgets.course.export.running import questions
from mubwidgets.course.saving import is_course_widget

from .material import LESSONS, REPOSITORY, each_lesson, local_links, parse


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    """Each still page of the real course, by its path."""
    folder = export(REPOSITORY, tmp_path_factory.mktemp("site"), still=True).parent.resolve()
    return {path: parse(path.read_text(encoding="utf-8")) for path in folder.rglob("*.html")}


def page_of(site, name):
    return next((path, page) for path, page in site.items() if path.stem == name)


def test_the_index_lists_the_lessons_in_order(site):
    path, index = page_of(site, "index")
    lessons = [target.stem for target, _ in local_links(index, path) if target.parent.name == "notebooks"]
    assert lessons == [lesson.stem for lesson in LESSONS]


def test_every_link_and_anchor_resolves(site):
    for path, page in site.items():
        assert not page.select("script, [src^=http], link[href^=http]")
        for target, anchor in local_links(page, path):
            assert target.is_file(), path
            assert not anchor or site[target].find(id=anchor), (path, anchor)


def test_every_formula_is_converted(site):
    for path, page in site.items():
        assert [text for text in page.find_all(string=True) if is_latex(text)] == [], path


def is_latex(text):
    stray_ampersand = "&" in text and text.find_parent("math")
    return ("$" in text or "\\" in text or stray_ampersand) and not text.find_parent(["pre", "code"])


@each_lesson
def test_pictures_are_described_and_solutions_folded(site, path):
    cells, (_, page) = nbformat.read(path, 4).cells, page_of(site, path.stem)
    stored = [
        out.data["image/png"] for cell in cells for out in cell.get("outputs", []) if is_course_widget(out)
    ]
    described = {image["src"].partition(",")[2]: image["alt"] for image in page.select("img")}
    assert stored and all(described[picture.strip()] for picture in stored)
    folded = page.select("details:not([open]) > summary")
    assert len(folded) >= sum(cell.source.count("<details") for cell in cells)


def test_a_small_course(tmp_path):
    text = "# A & B\n\n[Next](../docs/b.md#c) [code](../run.py) $a_1<b_1$ `$x$`\n\n"
    text += "<details><summary>Why $y$?</summary>\n\n$$\\frac12$$\n\n</details>"
    code = v4.new_code_cell("print(x)", outputs=[v4.new_output("stream", text="<b>$z$</b>")])
    for folder in ("notebooks", "docs"):
        (tmp_path / folder).mkdir()
    nbformat.write(v4.new_notebook(cells=[v4.new_markdown_cell(text), code]), tmp_path / "notebooks/a.ipynb")
    (tmp_path / "docs/b.md").write_text("# C")
    for _ in range(2):  # an earlier export may be replaced
        export(tmp_path, tmp_path / "html")
    page = parse((tmp_path / "html/notebooks/a.html").read_text(encoding="utf-8"))
    assert page.title.text == "A & B"
    assert [link["href"] for link in page.select("a")] == ["../index.html", "../docs/b.html#c"]
    assert [formula.text for formula in page.select("math")] == ["a1<b1", "y", "12"]
    assert page.select_one("details math[display=block] mfrac")
    assert page.select_one("pre.output").text == "<b>$z$</b>"


def test_export_does_not_write_over_other_files(tmp_path):
    (tmp_path / "index.html").write_text("My home page")
    with pytest.raises(ValueError, match="holds other files"):
        export(REPOSITORY, tmp_path)
    assert (tmp_path / "index.html").read_text() == "My home page"


def write(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        if name.endswith(".ipynb"):
            text = nbformat.writes(v4.new_notebook(cells=[v4.new_markdown_cell(text)]))
        (folder / name).write_text(text, encoding="utf-8")


def files_in(folder):
    return {path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file()}


PRIVATE = {
    "notebooks/grades.csv": "A, 1",
    "notebooks/data/unpublished.csv": "1, 2",
    "notebooks/exam.ipynb": "# Exam",
    "notebooks/00_my_answers.ipynb": "# Mine",
    "docs/marking.md": "# Marking",
}
PUBLIC = {
    "notebooks/00_tour.ipynb": "# Tour\n\n[Counts](data/linked.csv), [more](../docs/more.md)",
    "notebooks/13_our_own.ipynb": "# Our own",
    "notebooks/data/linked.csv": "3, 4",
    "docs/more.md": "# More\n\n![A plot](plot.svg)",
    "docs/plot.svg": "<svg/>",
}
PAGES = {"notebooks/00_tour.html", "notebooks/13_our_own.html", "docs/more.html"}
ALWAYS_THERE = {"index.html", "style.css", "mubwidgets-files.txt"}


def test_only_what_the_lessons_use_is_published_and_all_is_listed(tmp_path, monkeypatch, capsys):
    write(tmp_path, PRIVATE | PUBLIC)
    monkeypatch.chdir(tmp_path)
    main(["export", "--still"])
    assert files_in(tmp_path / "html") == ALWAYS_THERE | PAGES | {
        "notebooks/data/linked.csv",
        "docs/plot.svg",
    }
    published, _, left_out = capsys.readouterr().out.replace(os.sep, "/").partition("Left out")
    assert {name for name in PRIVATE | PUBLIC if name in published} == set(PUBLIC)
    assert {name for name in PRIVATE | PUBLIC if name in left_out} == set(PRIVATE)


def test_a_second_export_drops_what_was_withdrawn_and_keeps_what_the_user_added(tmp_path):
    write(tmp_path, PUBLIC)
    site = export(tmp_path, tmp_path / "html").parent
    added = {"CNAME": "example.org", "docs/handout.txt": "Mine", ".git/HEAD": "main"}
    write(site, added)
    for name in ("notebooks/data/linked.csv", "docs/more.md"):
        (tmp_path / name).unlink()
    export(tmp_path, site, still=True)
    assert files_in(site) == ALWAYS_THERE | PAGES - {"docs/more.html"} | set(added)


def test_an_export_does_not_write_over_a_file_that_the_user_added_to_the_site(tmp_path):
    write(tmp_path, PUBLIC)
    site = export(tmp_path, tmp_path / "html", still=True).parent
    write(site, {"docs/handout.txt": "Mine"})
    write(tmp_path, {"docs/more.md": "[Handout](handout.txt)", "docs/handout.txt": "The course's"})
    with pytest.raises(ValueError, match=r"handout\.txt is not from an export"):
        export(tmp_path, site, still=True)
    assert (site / "docs/handout.txt").read_text() == "Mine"


def test_an_export_without_a_list_loses_its_private_files_and_the_user_none(tmp_path, monkeypatch):
    """Version 0.1.0 copied every file of the course, and kept no list."""
    write(tmp_path, PUBLIC | PRIVATE)
    site = export(tmp_path, tmp_path / "html", still=True).parent
    (site / "mubwidgets-files.txt").unlink()
    shutil.copy(tmp_path / "notebooks/grades.csv", site / "notebooks")
    write(site, {"notebooks/deleted.csv": "The last copy", "docs/added.txt": "Mine"})
    for name, later in {"notebooks/deleted.csv": 0, "docs/added.txt": 60}.items():
        os.utime(site / name, (0, (site / "index.html").stat().st_mtime + later))
    monkeypatch.setattr(Path, "home", lambda: tmp_path)
    export(tmp_path, site, still=True)
    assert files_in(site) & {"notebooks/grades.csv", "notebooks/deleted.csv"} == set()
    assert (site / "docs/added.txt").read_text() == "Mine"
    assert [path.read_text() for path in tmp_path.glob("*withdrawn*/notebooks/*")] == ["The last copy"]


def test_bad_arguments_are_refused_before_anything_is_written(tmp_path):
    write(tmp_path, PUBLIC)
    with pytest.raises(ValueError, match="inside the course"):
        export(tmp_path, tmp_path / "docs" / "html")
    with pytest.raises(ValueError, match="seconds"):
        export(tmp_path, tmp_path / "html", seconds=-1)
    with pytest.raises(ValueError, match="is a file"):
        export(tmp_path, tmp_path / "docs/plot.svg")
    assert files_in(tmp_path) == set(PUBLIC)


@pytest.mark.parametrize(
    ("text", "changes"),
    [
        ("Set $M = 2$ and `w = 0.25`.", [{"M": 2}, {"w": 0.25}]),
        (r"Try $w = \tfrac13$, then $\mu = 2 \times 10^{-4}$.", [{"w": 1 / 3}, {"mu": 2e-4}]),
        (
            "Compare d = 4, 5 and 7 for **random, pure**.",
            [{"d": 4}, {"d": 5}, {"d": 7}, {"state": "random pure"}],
        ),
        ("Drag the noise slowly up to 0.8, and take 3 bases.", [{"w": 0.8}, {"M": 3}]),
        ("The draw = 2 and Eq. 5 name no control.", []),
    ],
)
def test_the_settings_that_a_text_asks_for_are_found(text, changes):
    assert asked(widgets.explorer(), text) == changes


def test_with_no_time_at_all_the_presets_and_what_the_text_asks_for_are_recorded():
    widget = widgets.shot_noise()
    opening = widget.settings
    takes = record(widget, "Set w = 0.37 and shots = 50.\n\nPress **Next run**.", seconds=0).takes
    assert ["50", "0.37"] in [[state["text"] for state in take["states"]] for take in takes]
    assert {title for take in takes for title in take["presets"]} == set(widget.presets)
    assert takes[takes[0]["next"]["Next run"]]["frame"] != takes[0]["frame"]
    assert widget.settings == opening


def test_tasks_carry_on_from_each_other_and_their_sliders_are_swept():
    tasks = "1. Choose d = 4.\n2. Set w = 0.37, and choose the pure state.\n3. Drag M up."
    takes = record(widgets.allowed_ranges(), tasks, seconds=0).takes
    recorded = [[state["text"] for state in take["states"]] for take in takes]
    assert all(["4", "random, pure", "0.37", str(M)] in recorded for M in range(1, 6))


def test_a_users_widget_is_recorded_only_if_it_asks():
    def scene(figure):
        return lambda: widgets.Frame("", "", {})

    assert can_record(widgets.Widget("Mine", scene, {}, ahead=True))
    assert not can_record(widgets.Widget("Mine", scene, {}))


def test_a_cell_that_fails_is_reported_and_the_rest_is_recorded(tmp_path, capsys):
    sources = ["1 / 0", "from mubwidgets.exercises import check", 'check("1.1", ...)']
    (tmp_path / "notebooks").mkdir()
    nbformat.write(v4.new_notebook(cells=[*map(v4.new_code_cell, sources)]), tmp_path / "notebooks/a.ipynb")
    export(tmp_path, tmp_path / "html")
    assert "a.ipynb: cell 1 failed with ZeroDivisionError" in capsys.readouterr().out
    page = parse((tmp_path / "html/notebooks/a.html").read_text(encoding="utf-8"))
    assert [question["number"] for question in json.loads(page.find(id="cell-2")["data-questions"])] == [
        "1.1"
    ]


def test_the_questions_of_a_cell_are_found():
    cell = v4.new_code_cell('check("1.1", [x, y])\nexercises.reveal("1.a", "1.b")\ncheck(name, 3)')
    assert [tuple(found.values()) for found in questions(cell)] == [
        ("check", "1.1", "x, y"),
        ("reveal", "1.a", ""),
        ("reveal", "1.b", ""),
    ]
