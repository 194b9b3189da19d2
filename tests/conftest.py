import pytest


def pytest_addoption(parser):
    parser.addoption("--everything", action="store_true", help="require the browser, and test the installs")


def pytest_runtest_setup(item):
    if item.get_closest_marker("install") and not item.config.getoption("everything"):
        pytest.skip("installs into new environments are tested only with --everything")
