"""What makes a course of the pages: the first page, each page's contents, and the way to the next."""

import json
import re
from html import escape
from pathlib import Path
from urllib.parse import quote

from bs4 import BeautifulSoup

TITLE = "Estimating a quantum state from some of its mutually unbiased bases"
SIGNATURE = '<meta name="generator" content="mubwidgets">'
SCRIPT = "mubwidgets.js"
Pages = dict[Path, BeautifulSoup]


def index(pages: Pages, lessons: list[Path], course: dict, picture: str) -> BeautifulSoup:
    """Return the first page. `course` may give a "title", and the numbers of a "short_route"."""
    short = tuple(f"{number}." for number in course.get("short_route", []))
    cards = [_card(name, pages[name], _title(pages, name).startswith(short), pages) for name in lessons]
    others = [f"<li>{_link(pages, name, Path('index'))}</li>" for name in pages if name not in lessons]
    html = f"<header><h1>{escape(course.get('title', TITLE))}</h1>"
    for first in lessons[:1]:
        html += f"<p>{_question(pages[first])}</p>{_link(pages, first, Path('index'), 'start', 'Start with')}"
    html += f"</header>{picture}<h2>Lessons</h2>"
    if short:
        html += (
            "<p>With little time, take those marked <mark>short route</mark>. They stand on their own.</p>"
        )
    html += f'<ol class="lessons">{"".join(cards)}</ol>'
    html += f'<h2>Manual</h2><ul class="manual">{"".join(others)}</ul>' if others else ""
    return BeautifulSoup(f'{html}<footer class="tools"></footer>', "html.parser")


def add_ways(pages: Pages, name: Path, lessons: list[Path]) -> None:
    """Give a page a link to the first page and its own contents, and a lesson links to its neighbours."""
    page, top = pages[name], "../" * (len(name.parts) - 1)
    headings = page.select("h2")
    links = [f'<li><a href="#{quote(str(each["id"]))}">{escape(each.text)}</a></li>' for each in headings]
    contents = f'<nav class="contents" aria-label="On this page"><ol>{"".join(links)}</ol>'
    contents += '<div class="tools"></div></nav>'
    place = next((page.index(each) for each in headings if each.parent is page), len(page))
    page.insert(place, BeautifulSoup(contents, "html.parser"))
    page.insert(0, BeautifulSoup(f'<nav><a href="{top}index.html">Contents</a></nav>', "html.parser"))
    if name in lessons:
        before, after = lessons[: lessons.index(name)], lessons[lessons.index(name) + 1 :]
        ways = [_link(pages, other, name, "prev", "Previous") for other in before[-1:]]
        ways += [_link(pages, other, name, "next", "Next") for other in after[:1]]
        page.append(BeautifulSoup(f'<nav class="onward">{"".join(ways)}</nav>', "html.parser"))


def whole(pages: Pages, name: Path, script: bool) -> bytes:
    """Return the file for a page."""
    top = "../" * (len(name.parts) - 1)
    end = f'<script src="{top}{SCRIPT}" charset="utf-8" defer></script>' if script else ""
    return f"""<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">{SIGNATURE}
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{_title(pages, name)}</title><link rel="stylesheet" href="{top}style.css"></head>
<body data-page="{address(name)}"><main>{pages[name]}</main>{end}</body></html>
""".encode()


def address(name: Path) -> str:
    """Return the address of a page, from the top of the site."""
    return quote(name.with_suffix(".html").as_posix())


def _card(name: Path, page: BeautifulSoup, short: bool, pages: Pages) -> str:
    time = re.search(r"Time: (\d+ (min|hour)\w*)", page.text)
    facts = (f"<span>{time[1]}</span>" if time else "") + ("<mark>short route</mark>" if short else "")
    asked = [
        each for cell in page.select("[data-questions]") for each in json.loads(str(cell["data-questions"]))
    ]
    exercises = escape(json.dumps(sorted({each["number"] for each in asked if each["verb"] == "check"})))
    link = _link(pages, name, Path("index"))
    return f'<li data-exercises="{exercises}">{link}<p>{_question(page)}</p><p class="facts">{facts}</p></li>'


def _question(page: BeautifulSoup) -> str:
    """Return the paragraph in bold with which a lesson opens, if it does."""
    bold = page.select_one("h1 + p > strong")
    return bold.decode_contents() if bold and bold.parent and bold.parent.text == bold.text else ""


def _link(pages: Pages, name: Path, origin: Path, kind: str = "", label: str = "") -> str:
    text = (f"<small>{label}</small> " if label else "") + f"<span>{_title(pages, name)}</span>"
    return f'<a class="{kind}" href="{"../" * (len(origin.parts) - 1)}{address(name)}">{text}</a>'


def _title(pages: Pages, name: Path) -> str:
    return escape(heading.text if (heading := pages[name].h1) else name.stem)
