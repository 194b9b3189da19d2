"""Find the settings that a lesson's text asks the reader to try, such as $\\mu = 10^{-4}$ or M = 2."""

import html
import re
from collections.abc import Iterator
from typing import Any

from ..._ui.widget import Widget
from .controls import kind, label

PARAGRAPH = re.compile(r"\n\s*\n|\n(?=\s*(?:\d+\.|[-*]) )")
NUMBER = r"-?\d+(?:\.\d+)?(?:e-?\d+)?(?:/[1-9]\d*)?"
NUMBERS = rf"{NUMBER}(?:(?:,? (?:and|or|to|then))+ {NUMBER}|, {NUMBER})*"
SUPERSCRIPTS = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")


def asked(widget: Widget, paragraph: str) -> list[dict[str, Any]]:
    """Return the changes of the controls that a paragraph names, in its order. They may be out of range."""
    mentions = _mentions(widget, plain(paragraph))
    return [change for _, change in sorted(mentions, key=lambda mention: mention[0])]


def plain(text: str) -> str:
    """Return Markdown and LaTeX as plain text, with Greek letters, and numbers such as 1/3 and 2e-4."""
    text = re.sub(r"\\[tdc]?frac ?\{?(\d+?)\}?\{?(\d+)\}?", r"\1/\2", text)
    text = re.sub(r"\\(?:times|cdot)", "×", text)
    text = re.sub(r"\\(?:var)?([a-z]+)", lambda command: html.unescape(f"&{command[1]};"), text)
    text = re.sub(r"[$*`{}]|\\[,;!]", "", text.replace("−", "-"))
    text = re.sub(r"(?<=10)[⁻⁰¹²³⁴-⁹]+", lambda power: "^" + power[0].translate(SUPERSCRIPTS), text)
    text = re.sub(r"(?<=\d) ?× ?10\^", "e", text)
    return " ".join(text.replace("10^", "1e").split())


def _mentions(widget: Widget, text: str) -> Iterator[tuple[int, dict[str, Any]]]:
    """Yield each change with its place in the text."""
    phrases = {title: dict(preset) for title, preset in widget.presets.items()}
    for name, control in widget.controls.items():
        if kind(control) == "menu":
            entries = zip(control._options_labels, control._options_values, strict=True)
            phrases |= {entry: {name: value} for entry, value in entries if len(entry) > 3}
        symbols = [word for word in label(control).split() if len(word.strip("|")) == 1]
        words = {name, label(control), *symbols[:1], *re.findall(r"^[a-z]{3,}", label(control))} - {""}
        names = "|".join(map(re.escape, sorted(words)))
        name_first = rf"(?<!\w)(?:{names})(?: ?= ?| to | from | at | of | )({NUMBERS})"
        for match in re.finditer(rf"{name_first}|({NUMBERS}) (?={re.escape(name)}\b)", text):
            for number in re.findall(NUMBER, match[1] or match[2]):
                top, _, bottom = number.partition("/")
                value = float(top) / float(bottom or 1)
                yield match.start(), {name: int(value) if value.is_integer() else value}
    for phrase, change in phrases.items():
        yield from ((match.start(), change) for match in re.finditer(re.escape(plain(phrase)), text))
