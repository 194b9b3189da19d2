import ast

import nbformat
import pytest
from nbconvert.filters import markdown2html

from mubwidgets import widgets
from mubwidgets.course.folders import course_files
from mubwidgets.course.saving import WIDGET_VIEW, is_course_widget

from .material import LESSONS, REPOSITORY, each_lesson, local_links, parse

DOCUMENTS = [*LESSONS, *sorted(REPOSITORY.glob("docs/*.md")), REPOSITORY / "README.md"]


def code_cells(path):
    return [cell for cell in nbformat.read(path, 4).cells if cell.cell_type == "code"]


def shows_a_widget(cell):
    last = ast.parse(cell.source).body[-1:]
    names = tuple(
        f"widgets.{make.__name__}(" for make in widgets.CATALOGUE.values() if hasattr(make, "__name__")
    )
    return bool(last) and ast.unparse(last[0]).startswith(names)


@each_lesson
def test_a_lesson_is_stored_as_refresh_leaves_it(path):
    notebook, cells = nbformat.read(path, 4), code_cells(path)
    nbformat.validate(notebook)
    assert path.stat().st_size < 1_000_000
    assert "widgets" not in notebook.metadata
    assert WIDGET_VIEW not in path.read_text(encoding="utf-8")
    assert not any("execution" in cell.metadata for cell in cells)
    counts = [cell.execution_count for cell in cells if cell.source.strip()]
    assert counts == list(range(1, len(counts) + 1))


@each_lesson
def test_no_output_is_a_warning_or_an_error(path):
    outputs = [output for cell in code_cells(path) for output in cell.outputs]
    assert outputs
    assert [out for out in outputs if out.output_type == "error" or out.get("name") == "stderr"] == []


@each_lesson
def test_no_cell_is_hidden_from_nbval(path):
    for cell in code_cells(path):
        assert "nbval" not in f"{cell.source} {cell.metadata}".lower()


@each_lesson
def test_each_widget_has_a_picture(path):
    cells = [cell for cell in code_cells(path) if shows_a_widget(cell)]
    assert cells
    for cell in cells:
        assert any(is_course_widget(out) and "image/png" in out.data for out in cell.outputs), cell.source


@pytest.mark.parametrize("path", DOCUMENTS, ids=lambda path: path.name)
def test_relative_links_resolve(path):
    if path.suffix == ".md":
        texts = [path.read_text(encoding="utf-8")]
    else:
        texts = [cell.source for cell in nbformat.read(path, 4).cells if cell.cell_type == "markdown"]
    targets = {target for target, _ in local_links(parse("".join(map(markdown2html, texts))), path)}
    assert [target for target in targets if not target.exists()] == []
    if path.parent != REPOSITORY:  # a student's copy holds only notebooks/ and docs/
        copied = {(REPOSITORY / name).resolve() for name in course_files(REPOSITORY)}
        assert targets <= copied | {file.parent for file in copied}
