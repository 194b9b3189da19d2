import pytest


def pytest_addoption(parser):
    parser.addoption("--everything", action="store_true", help="require the browser, and run the slow tests")


def pytest_runtest_setup(item):
    if item.get_closest_marker("slow") and not item.config.getoption("everything"):
        pytest.skip("the slow tests run only with --everything")
