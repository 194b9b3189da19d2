"""Get the content of a path, an open file or pasted text, and decode it."""

import codecs
import contextlib
import io
import os
import re
from typing import IO, Any

Source = str | bytes | bytearray | memoryview | os.PathLike[str] | IO[Any]

LARGEST_FILE = 5_000_000
BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
PASTED = re.compile(r"[\r\n]|^\s*\{|\d[\"%]?[,;|\s]+\"?[-+.]?\d[^a-df-zA-DF-Z]*$")  # not a file's name


def load(source: Source) -> str | bytes:
    """Return the content, of which no more than the limit is ever read."""
    content: str | bytes
    if isinstance(source, str) and _is_pasted(source):
        content = source
    elif isinstance(source, str | os.PathLike):
        content = _read_path(os.path.expanduser(source))
    elif isinstance(source, bytes | bytearray | memoryview):
        content = bytes(source[: LARGEST_FILE + 1])
    elif hasattr(source, "read"):
        content = _read_file(source)
    else:
        raise ValueError(
            f"source must be a path, an open file or text, not {type(source).__name__}: "
            "for numbers that are already in Python, use Data(table)"
        )
    if len(content) > LARGEST_FILE:
        raise ValueError("the file is larger than the limit of 5 MB: is it a table of counts?")
    return content


def _read_path(path: str) -> bytes:
    if not os.path.isfile(path):
        cause = "is not a file" if os.path.exists(path) else "was not found"
        raise ValueError(f"{path[:200]!r} {cause}: give the path of a file, or the text of a table")
    try:
        with open(path, "rb") as file:
            return file.read(LARGEST_FILE + 1)
    except OSError as error:
        raise ValueError(f"{path!r} cannot be read: {error.strerror}") from None


def _read_file(file: IO[Any]) -> str | bytes:
    with contextlib.suppress(OSError):
        if isinstance(file, io.TextIOWrapper) and file.tell() == 0:
            file = file.buffer  # open() only guessed the encoding
    try:
        return file.read(LARGEST_FILE + 1)
    except (OSError, UnicodeError) as error:
        raise ValueError(f"the open file cannot be read ({error}): pass its path instead") from None


def decode(content: str | bytes) -> str:
    """Return the text, without byte-order marks and other invisible characters."""
    text = content if isinstance(content, str) else _as_text(content)
    text = re.sub("[\ufeff\u200b\u200e\u200f\u2060]", "", text).rstrip("\0\x1a")
    text = re.sub(r"(?m)^```.*", "", text)  # the fence round text copied from Markdown
    if "\0" in text:
        raise ValueError("the file is not text, or is cut short: save the table as CSV, xlsx or JSON")
    if not text.strip():
        raise ValueError("the file is empty, or has already been read to its end")
    return text


def _as_text(content: bytes) -> str:
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise ValueError("this is an old .xls or a password-protected workbook: save it as .xlsx or CSV")
    try:
        return content.decode(_encoding(content))
    except UnicodeError:  # code pages agree on digits and labels, so any will do
        return content.decode("cp1252", errors="replace")


def _is_pasted(source: str) -> bool:
    return not os.path.exists(source) and (not 0 < len(source) < 4096 or bool(PASTED.search(source)))


def _encoding(content: bytes) -> str:
    for mark, encoding in BYTE_ORDER_MARKS.items():
        if content.startswith(mark):
            return encoding
    even, odd = content[::2].count(0), content[1::2].count(0)
    if abs(even - odd) > len(content) / 4:  # in UTF-16, every other byte of a digit is zero
        return "utf-16-be" if even > odd else "utf-16-le"
    return "utf-8"
