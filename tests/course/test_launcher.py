"""When run.py installs. That the install itself works is shown by .ci/run, which starts with it."""

import pytest

import run


@pytest.fixture
def steps(tmp_path, monkeypatch):
    """A function that sets up a pretend checkout and says what was done."""
    done = []

    def create(environment):
        run.python_of(environment).parent.mkdir(parents=True, exist_ok=True)
        run.python_of(environment).touch()
        done.append("create")

    def set_up(*extras):
        done.clear()
        run.set_up(*extras)
        return done

    (tmp_path / "pyproject.toml").write_text("first")
    monkeypatch.setattr(run, "ROOT", tmp_path)
    monkeypatch.setattr(run, "MAIN", tmp_path / "environment")
    monkeypatch.setattr(run, "create", create)
    monkeypatch.setattr(run, "run", lambda *command: done.append(command[-1]))
    return set_up


def test_it_installs_only_what_is_missing_or_has_changed(steps):
    assert steps() == ["create", "."]
    assert steps() == []
    assert steps("test") == [".[test]"]
    assert steps() == []
    (run.ROOT / "pyproject.toml").write_text("second")
    assert steps() == [".[test]"]


def test_it_starts_afresh_after_an_interruption(steps, monkeypatch):
    steps()
    with monkeypatch.context() as patch, pytest.raises(SystemExit):
        patch.setattr(run, "run", lambda *_: run.sys.exit(1))
        steps("test")
    assert steps() == ["create", "."]


def test_it_starts_afresh_in_a_moved_checkout(steps, monkeypatch):
    steps()
    moved = run.ROOT / "moved"
    moved.mkdir()
    (moved / "pyproject.toml").write_text("first")
    monkeypatch.setattr(run, "ROOT", moved)
    assert steps() == ["create", "."]
