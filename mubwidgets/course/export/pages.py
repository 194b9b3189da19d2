"""Notebooks, with their stored outputs, and Markdown files as web pages that read well without scripts."""

import json
import os
import re
from html import escape
from pathlib import Path
from urllib.parse import quote, unquote, urlsplit

from bs4 import BeautifulSoup
from latex2mathml.converter import convert
from nbconvert.filters import strip_ansi
from nbconvert.filters.markdown_mistune import IPythonRenderer, MarkdownWithMath
from nbformat import NotebookNode
from pygments.formatters import HtmlFormatter

from ..refresh import read_notebook
from ..saving import INVITATION, is_course_widget
from .running import Recorded

TITLE = "Estimating a quantum state from some of its mutually unbiased bases"
SIGNATURE = '<meta name="generator" content="mubwidgets">'
SCRIPT = "mubwidgets.js"
KINDS = {".ipynb": "Lessons", ".md": "Manual"}
FORMULA = re.compile(
    r"(\$\$.+?\$\$|\$.+?\$|\\begin\{(?:align|equation|gather)\*?\}.+?\\end\{[aeg]\w+\*?\})", re.S
)
RESPELLINGS = {  # of what the converter or the browser would set wrongly
    r"\{aligned\}": "{align*}",
    r"\\mathbb ?(\{1\}|1)": "𝟙",
    r"\\mathrm(?:\{(\w)\}| (\w))": r"\\text{\1\2}",
    r"\\(ln|log|det|sin|cos)\b(?= *[\w\\])(?!_)": r"\\\1\\,",
    r"\\[Bb]igg?[lr]?(\\[{}])": r"\1",
    r"\\tag\{(.*?)\}": r"\\qquad\\text{(\1)}",
}


def index(pages: dict[Path, BeautifulSoup], still: bool) -> bytes:
    """Return the table of contents."""
    widgets = "Each widget appears as a picture. In JupyterLab, its sliders move."
    if not still:
        widgets = "The widgets show recorded pictures, so their sliders take longer steps than in JupyterLab."
    contents = f"<h1>{TITLE}</h1><p>{widgets}</p>"
    for suffix, heading in KINDS.items():
        links = [
            f'<li><a href="{quote(name.with_suffix(".html").as_posix())}">{_title(page, name)}</a></li>'
            for name, page in pages.items()
            if name.suffix == suffix
        ]
        contents += f"<h2>{heading}</h2><ul>{''.join(links)}</ul>"
    return _document(TITLE, contents, "")


def whole(page: BeautifulSoup, name: Path, still: bool) -> bytes:
    """Return the file for a page."""
    top = "../" * (len(name.parts) - 1)
    body = f'<nav><a href="{top}index.html">Contents</a></nav>{page}'
    if not still and name.suffix == ".ipynb":
        body += f'<script src="{top}{SCRIPT}" charset="utf-8" defer></script>'
    return _document(_title(page, name), body, top)


def style_sheet() -> bytes:
    """Return the site's style sheet, with colours for code on a light and on a dark page."""
    sheet = Path(__file__).with_name("style.css").read_text(encoding="utf-8")
    for scheme, style in {"light": "default", "dark": "github-dark"}.items():
        colours = HtmlFormatter(style=style).get_style_defs(".highlight")
        sheet += f"@media (prefers-color-scheme: {scheme}) {{\n{colours}\n}}\n"
    return sheet.encode()


def enliven(page: BeautifulSoup, name: Path, recorded: Recorded) -> dict[Path, bytes]:
    """Mark a lesson's widgets and questions for site.js, and return the files that hold the frames."""
    files: dict[Path, bytes] = {}
    for index, cell in recorded.items():
        outputs = page.select(f"#cell-{index}")[0]
        if cell["questions"]:
            outputs["data-questions"] = json.dumps(cell["questions"])
        for place, frames in zip(outputs.select(".widget"), cell["widgets"], strict=False):
            if frames is not None:
                file = name.with_suffix(f".{len(files) + 1}.js")
                files[file] = f'document.currentScript.recording = "{frames}";\n'.encode()
                place["data-frames"] = quote(file.name)
    return files


def relink(page: BeautifulSoup, name: Path, present: list[Path]) -> list[Path]:
    """Point links at the site's pages, and return the files of the course that the page links to or shows.

    A link to any other file becomes plain text.
    """
    targets = []
    for tag in page.select("a[href], [src]"):
        url = urlsplit(str(tag.get("href") or tag.get("src", "")))
        if url.scheme or url.netloc or not url.path:
            continue
        target = Path(os.path.normpath(name.parent / unquote(url.path)))
        if target in present:
            targets.append(target)
            if target.suffix in KINDS:
                tag["href"] = url._replace(path=url.path.removesuffix(target.suffix) + ".html").geturl()
        elif tag.name == "a":
            tag.unwrap()
    return list(dict.fromkeys(targets))


def _document(title: str, body: str, top: str) -> bytes:
    return f"""<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">{SIGNATURE}
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title><link rel="stylesheet" href="{top}style.css"></head>
<body><main>{body}</main></body></html>
""".encode()


def _title(page: BeautifulSoup, name: Path) -> str:
    return escape(page.h1.get_text() if page.h1 else name.stem)


def read(path: Path) -> BeautifulSoup:
    """Render a notebook or a Markdown file, with its formulas as MathML."""
    if path.suffix == ".md":
        try:
            html = _markdown(path.read_text(encoding="utf-8"))
        except UnicodeDecodeError:
            raise ValueError(f"{path} is not UTF-8 text: save it again with that encoding") from None
    else:
        html = "\n".join(_cell(cell, index) for index, cell in enumerate(read_notebook(path).cells))
    page = BeautifulSoup(html, "html.parser")
    for text in page.find_all(string=FORMULA):
        if not text.find_parent(["pre", "code", "style", "script"]):
            parts = [_mathml(p, path) if i % 2 else escape(p) for i, p in enumerate(FORMULA.split(str(text)))]
            text.replace_with(BeautifulSoup(f"<span>{''.join(parts)}</span>", "html.parser"))
    for heading in page.select("h1, h2, h3, h4"):
        anchor = heading.get_text().replace(" ", "-")  # as JupyterLab names it; GitHub's name follows
        heading["id"] = anchor
        if (plain := re.sub(r"[^\w-]", "", anchor.lower())) != anchor:
            heading.insert(0, page.new_tag("span", id=plain))
    return page


def _mathml(formula: str, path: Path) -> str:
    latex = formula.strip("$")
    for pattern, replacement in RESPELLINGS.items():
        latex = re.sub(pattern, replacement, latex)
    try:
        return convert(latex, display="block" if formula.startswith(("$$", "\\")) else "inline")
    except Exception as error:  # the converter's errors share no narrower class
        raise ValueError(f"{path}: cannot convert the formula {formula}") from error


def _markdown(source: str, attachments: dict | None = None) -> str:
    renderer = IPythonRenderer(escape=False, exclude_anchor_links=True, attachments=attachments)
    return MarkdownWithMath(renderer=renderer).render(source)


def _cell(cell: NotebookNode, index: int) -> str:
    if cell.cell_type == "markdown":
        return _markdown(cell.source, cell.get("attachments"))
    if cell.cell_type == "code":
        code = IPythonRenderer().block_code(cell.source, "python")
        return f'{code}<div class="outputs" id="cell-{index}">{"".join(map(_output, cell.outputs))}</div>'
    return ""


def _output(output: NotebookNode) -> str:
    data = output.get("data", {})
    text = data.get("text/plain") or output.get("text") or "\n".join(output.get("traceback", []))
    if "image/png" in data:
        alt = output.metadata.get("image/png", {}).get("alt", text.removesuffix(INVITATION))
        image = f'<img src="data:image/png;base64,{data["image/png"].strip()}" alt="{escape(alt)}">'
        return f'<div class="widget">{image}</div>' if is_course_widget(output) else image
    if "text/html" in data:
        return f'<div class="output">{data["text/html"]}</div>'
    if markdown := data.get("text/markdown") or data.get("text/latex"):
        return f'<div class="output">{_markdown(markdown)}</div>'
    return f'<pre class="output">{escape(strip_ansi(text))}</pre>'
