"""Upload, paste and save as a user does, in JupyterLab and on the lecture page."""

import sys

import mubwidgets as mw
from mubwidgets import widgets

from .harness import Widget, server

GOOD = "basis,00,01,10,11\nXX,50,0,0,50\nXY,25,25,25,25\nZZ,50,0,0,50\n"
MARKUP = "<b id=bold>$x^2$</b>"
PASTED = "Z, 90, 10\nX, 50, 50"


def use(widget, twin, folder):
    """Do the same to the widget on the page and to its twin in Python."""
    path = folder / "counts.csv"
    widget.wait_for(twin)

    path.write_text(GOOD)
    widget.upload(path)
    twin.load(path)
    widget.wait_for(twin)
    assert "ULIN has the eigenvalue −0.250" in widget.caption()
    widget.root.get_by_text("set aside: XY").wait_for()

    path.write_text(f"Z,90,10\nX,50,{MARKUP}\n")
    widget.upload(path)
    widget.wait_until(lambda: f"row 2: '{MARKUP}' is not a number" in widget.caption())
    assert widget.root.locator("#bold, mjx-container").count() == 0
    assert widget.shows(twin)

    path.write_text("Z,90,10\nX,50,50\nY,20,80\n")
    for _ in range(2):  # after the repair, and then unchanged
        widget.upload(path)
        twin.load(path)
        widget.wait_for(twin)

    widget.root.locator("textarea").fill(PASTED)
    widget.root.get_by_role("button", name="Read the table").click()
    twin.load(PASTED, "Pasted table")
    widget.wait_for(twin)
    assert "Pasted table: d = 2, 2 of 3 bases measured" in widget.caption()


def refuses_a_huge_file(widget, folder):
    (folder / "huge.csv").write_bytes(b"1,2\n" * 3_000_000)
    widget.upload(folder / "huge.csv")
    widget.wait_until(lambda: "5 MB" in widget.caption())


def chooses_the_circular_convention(widget, folder):
    menu = widget.root.get_by_label("Your name for the light")
    assert not menu.is_visible()
    (folder / "photons.csv").write_text(f"# {MARKUP}\nH,V,R,L\n900,100,450,550\n")
    widget.upload(folder / "photons.csv")
    widget.root.get_by_role("row", name="B2 (Y) 450 550").wait_for()
    widget.root.get_by_text(f"Set aside: '{MARKUP}'").wait_for()
    assert widget.root.locator("#bold, mjx-container").count() == 0
    widget.root.get_by_text("circular light has two conventions").wait_for()
    menu.select_option("L")
    widget.root.get_by_role("row", name="B2 (Y) 550 450").wait_for()
    assert widget.root.get_by_text("circular light has two conventions").count() == 0


def test_upload_and_paste_in_the_lesson(open_lesson, tmp_path):
    with open_lesson("09_your_own_data.ipynb") as lesson:
        widget = lesson.run_all().widgets()[-1]
        use(widget, widgets.your_data(), tmp_path)
        refuses_a_huge_file(widget, tmp_path)  # this server drops a message of over 10 MB
        chooses_the_circular_convention(widget, tmp_path)
        assert lesson.errors() == []
        assert lesson.too_wide() == []


def test_upload_paste_and_save_on_the_lecture_page(page, tmp_path, monkeypatch):
    with server([sys.executable, "-m", "mubwidgets", "lecture"], tmp_path) as address:
        page.goto(address)
        page.locator(".mub-chooser select").select_option(value="9. Your data")
        widget = Widget(page.locator(".mub-widget .mub-widget:has(.widget-upload)"))
        monkeypatch.setenv("MUBWIDGETS_LECTURE", "1")
        use(widget, widgets.your_data(), tmp_path)
        refuses_a_huge_file(widget, tmp_path)
        widget.root.get_by_role("button", name="Save result").click()
        page.get_by_text("Saved pasted-table-result.json").wait_for()
    assert mw.read_counts(tmp_path / "pasted-table-result.json").table.tolist() == [[90, 10], [50, 50]]
