"""Write the course, with its stored outputs, as linked pages that need no scripts and no network."""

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

from .folders import course_files, write_whole
from .refresh import read_notebook
from .saving import INVITATION

TITLE = "Estimating a quantum state from some of its mutually unbiased bases"
SIGNATURE = '<meta name="generator" content="mubwidgets">'
PAGES = {".ipynb": "Lessons", ".md": "Manual"}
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


def export(course: Path, folder: Path) -> Path:
    """Write the pages into a folder that is new, empty or an earlier export, and return the index."""
    index = folder / "index.html"
    if any(folder.glob("*")) and not (index.is_file() and SIGNATURE.encode() in index.read_bytes()):
        raise ValueError(f"{folder} holds other files: name a new or empty folder")
    if any(folder.resolve().is_relative_to((course / part).resolve()) for part in ("notebooks", "docs")):
        raise ValueError(f"{folder} lies inside the course's own files: name a folder beside them")
    names = course_files(course)
    pages = {name: _read(course / name) for name in names if name.suffix in PAGES}

    contents = f"<h1>{TITLE}</h1><p>Each widget appears as a picture. In JupyterLab, its sliders move.</p>"
    for suffix, heading in PAGES.items():
        links = [
            f'<li><a href="{quote(name.with_suffix(".html").as_posix())}">{_title(page, name)}</a></li>'
            for name, page in pages.items()
            if name.suffix == suffix
        ]
        contents += f"<h2>{heading}</h2><ul>{''.join(links)}</ul>"
    write_whole(index, _document(TITLE, contents, ""))
    style = Path(__file__).with_name("export.css").read_text(encoding="utf-8")
    write_whole(folder / "style.css", (style + HtmlFormatter().get_style_defs(".highlight")).encode())

    for old in [*folder.glob("notebooks/**/*.html"), *folder.glob("docs/**/*.html")]:
        if SIGNATURE.encode() in old.read_bytes():
            old.unlink()  # or a lesson that was withdrawn would stay on show
    for name in names:
        if name in pages:
            _relink(pages[name], name, names)
            top = "../" * (len(name.parts) - 1)
            body = f'<nav><a href="{top}index.html">Contents</a></nav>{pages[name]}'
            write_whole(folder / name.with_suffix(".html"), _document(_title(pages[name], name), body, top))
        else:
            write_whole(folder / name, (course / name).read_bytes())
    return index


def _document(title: str, body: str, top: str) -> bytes:
    return f"""<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">{SIGNATURE}
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title><link rel="stylesheet" href="{top}style.css"></head>
<body><main>{body}</main></body></html>
""".encode()


def _title(page: BeautifulSoup, name: Path) -> str:
    return escape(page.h1.get_text() if page.h1 else name.stem)


def _read(path: Path) -> BeautifulSoup:
    """Render a notebook or a Markdown file, with its formulas as MathML."""
    if path.suffix == ".md":
        try:
            html = _markdown(path.read_text(encoding="utf-8"))
        except UnicodeDecodeError:
            raise ValueError(f"{path} is not UTF-8 text: save it again with that encoding") from None
    else:
        html = "\n".join(_cell(cell) for cell in read_notebook(path).cells)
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


def _cell(cell: NotebookNode) -> str:
    if cell.cell_type == "markdown":
        return _markdown(cell.source, cell.get("attachments"))
    if cell.cell_type == "code":
        return IPythonRenderer().block_code(cell.source, "python") + "".join(map(_output, cell.outputs))
    return ""


def _output(output: NotebookNode) -> str:
    data = output.get("data", {})
    text = data.get("text/plain") or output.get("text") or "\n".join(output.get("traceback", []))
    if "image/png" in data:
        alt = output.metadata.get("image/png", {}).get("alt", text.removesuffix(INVITATION))
        return f'<img src="data:image/png;base64,{data["image/png"].strip()}" alt="{escape(alt)}">'
    if "text/html" in data:
        return f'<div class="output">{data["text/html"]}</div>'
    if markdown := data.get("text/markdown") or data.get("text/latex"):
        return f'<div class="output">{_markdown(markdown)}</div>'
    return f'<pre class="output">{escape(strip_ansi(text))}</pre>'


def _relink(page: BeautifulSoup, name: Path, names: list[Path]) -> None:
    """Point links at the exported pages. A link to a file that is not exported becomes plain text."""
    for link in page.select("a[href]"):
        url = urlsplit(str(link["href"]))
        if url.scheme or url.netloc or not url.path:
            continue
        target = Path(os.path.normpath(name.parent / unquote(url.path)))
        if target not in names:
            link.unwrap()
        elif target.suffix in PAGES:
            link["href"] = url._replace(path=url.path.removesuffix(target.suffix) + ".html").geturl()
