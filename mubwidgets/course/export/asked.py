"""Find the settings that a lesson's text asks the reader to try, such as $\\mu = 10^{-4}$ or M = 2."""

import html
import re
from collections.abc import Iterator
from typing import Any

from ..._ui.widget import Widget
from .controls import kind, label

ITEM = re.compile(r"\s*(?:\d+\.|[-*]) ")
PARAGRAPH = re.compile(rf"\n\s*\n|\n(?={ITEM.pattern})")
FOLDED = re.compile(r"<details.*?</details>", re.S)
NUMBER = r"-?\d+(?:\.\d+)?(?:e-?\d+)?(?:/[1-9]\d*)?"
NUMBERS = rf"{NUMBER}(?:(?:,? (?:and|or|to|then|on|up|down))+ {NUMBER}|, {NUMBER})*"
LEADS_TO = r"(?: ?= ?|(?: (?:slowly|up|down|back|on))* (?:to|from|at|of) | )"
SUPERSCRIPTS = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")


def asked(widget: Widget, paragraph: str) -> list[dict[str, Any]]:
    """Return the changes of the controls that a paragraph names, in its order. They may be out of range."""
    text = plain(paragraph)
    mentions = [*_numbers(widget, text), *_phrases(widget, text)]
    return [change for _, change in sorted(mentions, key=lambda mention: mention[0])]


def named_sliders(widget: Widget, paragraph: str) -> list[str]:
    """Return the sliders of which a paragraph speaks."""
    sliders = [name for name, control in widget.controls.items() if kind(control) == "slider"]
    return [name for name in sliders if re.search(_called(widget, name), plain(paragraph))]


def plain(text: str) -> str:
    """Return Markdown and LaTeX as plain text, with Greek letters, and numbers such as 1/3 and 2e-4."""
    text = re.sub(r"\\[tdc]?frac ?\{?(\d+?)\}?\{?(\d+)\}?", r"\1/\2", text)
    text = re.sub(r"\\(?:times|cdot)", "×", text)
    text = re.sub(r"\^\{?\\circ", "°", text)
    text = re.sub(r"\\(?:var)?([a-z]+)", lambda command: html.unescape(f"&{command[1]};"), text)
    text = re.sub(r"[$*`{}]|\\[,;!]", "", text.replace("−", "-"))
    text = re.sub(r"(?<=10)[⁻⁰¹²³⁴-⁹]+", lambda power: "^" + power[0].translate(SUPERSCRIPTS), text)
    text = re.sub(r"(?<=\d) ?× ?10\^", "e", text)
    return " ".join(text.replace("10^", "1e").split())


def _called(widget: Widget, name: str) -> str:
    """Return the pattern for a control: its name, its label, and the label's first word or its symbol."""
    text = label(widget.controls[name])
    symbols = [word for word in text.split() if len(word.strip("|")) == 1]
    others = widget.controls.keys() - {name}
    words = {name, text, *symbols[:1], *re.findall(r"^[a-z]{3,}", text)} - {"", *others}
    spellings = [re.escape(word) + ("s?" if len(word) > 2 else "") for word in sorted(words)]
    return rf"(?<!\w)(?:{'|'.join(spellings)})(?!\w)"


def _numbers(widget: Widget, text: str) -> Iterator[tuple[int, dict[str, Any]]]:
    """Yield each number that is given for a control, with its place in the text."""
    for name, control in widget.controls.items():
        called = _called(widget, name)
        unit = "°" if re.search("°|degrees", label(control)) else rf" (?:of the )?{called}"
        for match in re.finditer(rf"{called}{LEADS_TO}({NUMBERS})|({NUMBERS})(?={unit})", text):
            for number in re.findall(NUMBER, match[1] or match[2]):
                top, _, bottom = number.partition("/")
                value = float(top) / float(bottom or 1)
                yield match.start(), {name: int(value) if value.is_integer() else value}


def _phrases(widget: Widget, text: str) -> Iterator[tuple[int, dict[str, Any]]]:
    """Yield each preset, check box and entry of a menu, with its place. "pure" finds "random, pure"."""
    phrases = {title: dict(preset) for title, preset in widget.presets.items()}
    for name, control in widget.controls.items():
        if kind(control) == "switch" and label(control):
            phrases[label(control)] = {name: True}
        if kind(control) == "menu":
            for entry, value in zip(control._options_labels, control._options_values, strict=True):
                if not entry.isdecimal():
                    phrases[entry if "=" in entry else entry.rpartition(", ")[2]] = {name: value}
    for phrase, change in phrases.items():
        matches = re.finditer(rf"(?<!\w){re.escape(plain(phrase))}(?!\w)", text)
        yield from ((match.start(), change) for match in matches)
