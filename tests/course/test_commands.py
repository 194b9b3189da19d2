import nbformat
import pytest
from nbformat import v4

from mubwidgets.course import cli, folders

from .material import LESSONS, REPOSITORY


def notebook_of(folder, *sources):
    path = folder / "a lesson.ipynb"
    nbformat.write(v4.new_notebook(cells=[v4.new_code_cell(source) for source in sources]), path)
    return path


def test_refresh_stores_the_same_bytes_each_time(tmp_path):
    (tmp_path / "beside.txt").write_text("42")
    printing = "print(open('beside.txt').read(), flush=True)\nprint('again')"
    path = notebook_of(tmp_path, printing, "from mubwidgets import widgets\nwidgets.explorer()")
    cli.main(["refresh", str(path)])
    first = path.read_bytes()
    cli.main(["refresh", str(path)])
    assert path.read_bytes() == first
    text, widget = nbformat.read(path, 4).cells
    assert [output.text for output in text.outputs] == ["42\nagain\n"]
    assert set(widget.outputs[0].data) == {"image/png", "text/plain"}
    assert text.metadata == {}


def test_a_failed_refresh_changes_nothing(tmp_path):
    path = notebook_of(tmp_path, "print(1)", "1 / 0")
    before = path.read_bytes()
    with pytest.raises(SystemExit, match=r"(?s)a lesson\.ipynb is unchanged.*ZeroDivisionError"):
        cli.main(["refresh", str(path)])
    assert path.read_bytes() == before
    assert list(tmp_path.iterdir()) == [path]


def test_refresh_keeps_an_edit_made_while_it_runs(tmp_path):
    path = notebook_of(tmp_path, "import pathlib\npathlib.Path('a lesson.ipynb').write_text('edited')")
    with pytest.raises(SystemExit, match="edited while it ran"):
        cli.main(["refresh", str(path)])
    assert path.read_text() == "edited"


@pytest.mark.parametrize("content", [None, b"", b"[]", b"{}", b"\xff\xfe", b'{"nbformat": 4}'])
def test_refresh_names_a_file_that_is_no_notebook(tmp_path, content):
    path = tmp_path / "wrong.ipynb"
    if content is not None:
        path.write_bytes(content)
    with pytest.raises(SystemExit, match=r"wrong\.ipynb"):
        cli.main(["refresh", str(path)])


def test_copy_restores_what_is_missing_and_keeps_what_is_edited(tmp_path, capsys):
    cli.main(["copy", str(tmp_path)])
    for original in [*LESSONS, *REPOSITORY.glob("notebooks/data/*"), *REPOSITORY.glob("docs/*.md")]:
        assert (tmp_path / original.relative_to(REPOSITORY)).read_bytes() == original.read_bytes()
    assert "Kept" not in capsys.readouterr().out
    (tmp_path / folders.TOUR).write_text("my answers")
    (tmp_path / "docs/install.md").unlink()
    cli.main(["copy", str(tmp_path)])
    assert (tmp_path / folders.TOUR).read_text() == "my answers"
    assert (tmp_path / "docs/install.md").exists()
    assert f"Kept your {tmp_path / folders.TOUR}" in capsys.readouterr().out


def test_the_course_we_are_in_comes_before_the_checkout(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert folders.working_course() == REPOSITORY
    folders.copy_course(tmp_path / "mine")
    monkeypatch.chdir(tmp_path / "mine/notebooks")
    assert folders.working_course() == tmp_path / "mine"


def test_an_unknown_option_is_refused(capsys):
    with pytest.raises(SystemExit):
        cli.main(["refresh", "--al"])
    assert "unrecognized arguments: --al" in capsys.readouterr().err
