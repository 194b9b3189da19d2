"""What the tests of the course's files share."""

from pathlib import Path
from urllib.parse import unquote, urlsplit

import pytest
from bs4 import BeautifulSoup

REPOSITORY = Path(__file__).parents[2]
LESSONS = sorted(REPOSITORY.glob("notebooks/*.ipynb"))
each_lesson = pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.stem)


def parse(html):
    return BeautifulSoup(html, "html.parser")


def local_links(page, path):
    """The file and the anchor to which each relative link or picture on a page points."""
    urls = [urlsplit(tag.get("href") or tag["src"]) for tag in page.select("[href], [src]")]
    return [
        ((path.parent / unquote(url.path) if url.path else path).resolve(), unquote(url.fragment))
        for url in urls
        if not url.scheme
    ]
