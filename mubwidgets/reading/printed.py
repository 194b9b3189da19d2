"""Parse JSON, and dicts as Python prints them: one, or one a line with a label before each."""

import json
import re
from typing import Any

from .cells import MOST_CELLS, check_size, check_words, quoted

LINE = re.compile(r"([^{}\[\]#%\"]{0,60})(\{.*\})[), \t]*")  # ZZ: Counter({0: 48, 3: 52})
WRAPPED = re.compile(r"\b(?:np\.\w{1,12}|array|tensor)\(([^(),]{1,40})(?:, [^()]{1,40})?\)")  # np.int64(48)
BARE_KEY = re.compile(r"(?<=[{,])\s?(-?\d[\d.]{0,30}|\([-\d., ]{1,60}\))(?=:)")


def holds_objects(text: str) -> bool:
    """Whether a text is JSON or printed dicts, rather than a table."""
    return bool(re.match(r"\s*(?:\{|\[\s*[\[{])", text) or _lines(text))


def parsed(text: str) -> object:
    """Return the dicts and lists that a text spells."""
    check_size(0, text.count(",") * MOST_CELLS // 1_000_000)  # a saved result holds more than its counts
    if '"' not in text:
        text = BARE_KEY.sub(r'"\1"', WRAPPED.sub(r"\1", text).replace("'", '"'))
    check_words(found[1] for found in re.finditer(r'"([^"]*)"', text))
    try:
        if lines := _lines(text):
            items = [(label.removesuffix("Counter(").strip(" \t:=,"), _loaded(body)) for label, body in lines]
            objects = [{label: item} if label else item for label, item in items]
            return objects if len(objects) > 1 else objects[0]
        return _loaded(text)
    except json.JSONDecodeError as error:
        raise ValueError(f"row {error.lineno}, column {error.colno}: invalid JSON ({error.msg})") from None
    except RecursionError:
        raise ValueError("the JSON is nested too deeply for a table of counts") from None


def _lines(text: str) -> list[tuple[str, str]]:
    """Return the label and the dict of each line, if all lines have that form."""
    lines = []
    for line in re.finditer(r"\S[^\r\n]*", text):
        found = LINE.fullmatch(line[0])
        if not found or line[0].count("{") != line[0].count("}"):
            return []
        lines.append((found[1], found[2]))
    return lines


def _loaded(text: str) -> object:
    return json.loads(text, object_pairs_hook=_without_repeats)


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    entries = {}
    for key, value in pairs:
        if key in entries:
            raise ValueError(f"the key {quoted(key)} is repeated in one object of the JSON")
        entries[key] = value
    return entries
