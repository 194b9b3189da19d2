import sys

from mubwidgets import widgets

from .harness import Widget, server


def test_the_lecture_page_is_large_sharp_and_needs_no_network(page, tmp_path):
    with server([sys.executable, "-m", "mubwidgets", "lecture"], tmp_path) as address:
        page.goto(address)
        widget = Widget(page.locator(".mub-lecture").first)
        with widget.changing():
            widget.drag(0.9, "noise w")
        assert widget.figure.locator("svg").first.bounding_box()["width"] >= 1200
        caption = widget.root.locator(".mub-caption p").first
        assert caption.evaluate("text => parseFloat(getComputedStyle(text).fontSize)") >= 18
        assert "import" not in page.locator("#rendered_cells").inner_text()

        with widget.changing():
            widget.root.get_by_label("jump to").select_option(index=1)
        widget.root.get_by_role("button", name="Save PDF").click()
        page.get_by_text("Saved ").wait_for()
        (saved,) = tmp_path.glob("*.pdf")
        assert saved.read_bytes().startswith(b"%PDF")

        check_the_keys(widget)
        check_the_phone(widget)
    assert page.outside == []


def check_the_keys(widget):
    page, menu = widget.page, widget.root.get_by_label("show", exact=True)
    whole, first = widget.root.locator(".whole"), widget.caption()

    def opacity():
        return whole.evaluate("part => getComputedStyle(part).opacity")

    page.keyboard.press("c")
    assert opacity() == "0"
    widget.press("PageDown", "noise w")  # the remote control wins over the slider that has the focus
    widget.wait_until(lambda: widget.caption() not in ("", first))
    assert menu.evaluate("menu => menu.selectedIndex") == 1 and opacity() == "0"
    page.keyboard.press("c")
    assert opacity() == "1"
    page.keyboard.press("p")
    widget.wait_until(lambda: widget.caption() == first)
    page.keyboard.press("f")
    page.wait_for_function("document.fullscreenElement?.matches('.mub-lecture')")
    page.keyboard.press("f")
    page.wait_for_function("!document.fullscreenElement")


def check_the_phone(widget):
    widget.page.set_viewport_size({"width": 390, "height": 800})
    panels = widget.figure.locator(".panel .fixed")
    panels.first.wait_for()
    assert panels.count() == len(widgets.explorer()._view.ground["parts"]["panels"]) > 1
    assert (
        min(panels.evaluate_all("all => all.map(svg => 12 * svg.getScreenCTM().a)")) >= 10
    )  # pixels of type
    for part in widget.figure, widget.root.locator(".mub-caption"), widget.page.locator("html"):
        assert part.evaluate("part => part.scrollWidth <= part.clientWidth + 1")
    assert widget.root.locator(".mub-caption").evaluate("part => part.scrollHeight <= part.clientHeight + 1")
