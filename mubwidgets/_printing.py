"""Print in any encoding. On Windows, output sent to a file or a pipe is cp1252, which has no ✓ and no ρ.

Print with `say`, and pass what a `__repr__` returns through `printable`. The user's streams stay as they are.
"""

import math
import sys
import unicodedata

SPELLINGS = {"✓": "[ok]", "✗": "[x]", "→": "->", "⟨": "<", "⟩": ">", "“": '"', "”": '"', "–": "-", "−": "-"}
SPELLINGS |= {"≈": "~", "≤": "<=", "≥": ">=", "≠": "!=", "±": "+-", "·": "*", "×": "x", "⊗": "(x)", "⁄": "/"}
SPELLINGS |= {"√": "sqrt", "²": "^2", "⁻": "^-", "†": "^dagger", "λ": "lambda"}  # Unicode writes "lamda"


def say(text: str) -> None:
    """Print the text, and spell out what the output's encoding lacks."""
    print(printable(text), flush=True)


def printable(text: str) -> str:
    """Return the text in a form that `print` accepts. In a notebook, that is the text itself."""
    encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
    spelled = "".join(symbol if symbol.encode(encoding, "ignore") else _spell(symbol) for symbol in text)
    return spelled.encode(encoding, "backslashreplace").decode(encoding)


def _spell(symbol: str) -> str:
    if symbol in SPELLINGS:
        return SPELLINGS[symbol]
    name = unicodedata.name(symbol, "")
    if name.startswith("GREEK"):
        letter = name.split()[-1]
        return letter.title() if symbol.isupper() else letter.lower()
    parts = unicodedata.normalize("NFKD", symbol)  # ₄ is 4, and Ř is R with an accent
    return "".join(SPELLINGS.get(part, part) for part in parts if not unicodedata.combining(part))


def number(value: complex, digits: int = 3) -> str:
    """Write a real or complex number for a reader: with a true minus sign, and never as −0."""
    text = f"{value.real:z.{digits}f}"
    if round(value.imag, digits):
        text += f" {'+' if value.imag > 0 else '-'} {abs(value.imag):.{digits}f}i"
    return text.replace("-", "−")


def small_number(value: float) -> str:
    """Write three decimals, or as many as it takes to show that the number is not zero."""
    return number(value, max(3, math.ceil(-math.log10(abs(value)))) if value else 3)
