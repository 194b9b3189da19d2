import sys

from mubwidgets.course.export import export

from .harness import REPOSITORY, Widget, server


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
    assert page.outside == []


def test_the_exported_pages_can_be_read_offline(page, tmp_path):
    page.goto(export(REPOSITORY, tmp_path).as_uri())
    for address in page.locator("li a").evaluate_all("links => links.map(link => link.href)"):
        page.goto(address)
        assert page.evaluate("[...document.images].every(image => image.naturalWidth && image.alt)"), address
        assert page.evaluate("document.documentElement.scrollWidth <= innerWidth"), address
    page.get_by_role("link", name="Contents").click()
    page.locator("li a").first.click()
    assert page.locator("math").first.bounding_box()["width"] > 0
    solution = page.locator("details > :not(summary)").first
    assert solution.is_hidden()
    page.locator("summary").first.click()
    assert solution.is_visible()
