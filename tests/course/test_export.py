import nbformat
import pytest
from nbformat import v4

from mubwidgets.course.export import export
from mubwidgets.course.saving import is_course_widget

from .material import LESSONS, REPOSITORY, each_lesson, local_links, parse


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    """Each exported page of the real course, by its path."""
    folder = export(REPOSITORY, tmp_path_factory.mktemp("site")).parent.resolve()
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


def test_a_second_export_drops_withdrawn_pages_and_none_goes_into_the_course(tmp_path):
    for name in ("kept", "withdrawn"):
        (tmp_path / "docs").mkdir(exist_ok=True)
        (tmp_path / "docs" / f"{name}.md").write_text(f"# {name}")
    export(tmp_path, tmp_path / "html")
    (tmp_path / "docs" / "withdrawn.md").unlink()
    export(tmp_path, tmp_path / "html")
    assert [path.name for path in (tmp_path / "html" / "docs").iterdir()] == ["kept.html"]
    with pytest.raises(ValueError, match="inside the course"):
        export(tmp_path, tmp_path / "docs" / "html")
