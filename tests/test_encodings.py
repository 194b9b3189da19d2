"""All that we print, and every file that we open, where the locale is not UTF-8."""

import ast
import io
import os
import subprocess
import sys
from contextlib import redirect_stdout
from pathlib import Path

import pytest

from mubwidgets._printing import say

REPOSITORY = Path(__file__).parents[1]
SOURCES = [REPOSITORY / "run.py", *sorted(REPOSITORY.glob("mubwidgets/**/*.py"))]
SCRIPT = r"""
import os, sys
from pathlib import Path
import mubwidgets as mw
from mubwidgets import exercises, lessons, widgets
from mubwidgets.course import cli

table = "# \u0158eh\u00e1\u010dek's \u03c1\nB1, 60, 30, 10\nB2, 20, 50, 30\n"
Path("counts.csv").write_bytes(table.encode())
data, large = mw.read_counts("counts.csv"), mw.measure(mw.rho_w(0.1, 13), 13)
print(data, large, mw.ulin(large), mw.least_bias(data), mw.penalized(data, 0.1), sep="\n")
print(mw.bootstrap(data, mw.ulin, samples=5, progress=True), mw.most_negative_eigenvalue(3, 2, restarts=1))
print(widgets.penalty_weight(), widgets.your_data("counts.csv"))
for lesson in lessons.FOLDERS:
    for number in lessons.exercises_of(lesson):
        for _ in range(3):
            exercises.check(number, 123)
exercises.add("A.1", exercises.Exercise(1, "\u03c1"))
exercises.check("A.1", 1)
cli.main(["copy", os.fsdecode("\u0158".encode())])
print(sys.stdout.encoding, sys.stdout.errors)
"""


@pytest.mark.parametrize(
    ("encoding", "expected"),
    [("utf-8", "✓ ρ₄ ≈ −½ ± λ, Řeháček 中"), ("cp1252", r"[ok] rho4 ~ -½ ± lambda, Rehácek \u4e2d")],
)
def test_only_what_the_encoding_lacks_is_spelled_out(encoding, expected):
    with redirect_stdout(io.TextIOWrapper(io.BytesIO(), encoding)) as output:
        say("✓ ρ₄ ≈ −½ ± λ, Řeháček 中")
    assert output.buffer.getvalue().decode(encoding).strip() == expected


def test_a_script_runs_in_an_ascii_locale(tmp_path):
    locale = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0", "PYTHONIOENCODING": "ascii"}
    result = subprocess.run(
        [sys.executable, "-c", SCRIPT], cwd=tmp_path, env=os.environ | locale, capture_output=True
    )
    assert result.returncode == 0, result.stderr.decode(errors="replace")
    printed = result.stdout.decode("ascii")
    assert "Exercise A.1: [ok]" in printed and "[x]" in printed
    assert printed.split()[-2:] == ["ascii", "strict"]
    assert [line for line in printed.splitlines() if line.startswith("Exercise") and "\\u" in line] == []


def is_safe(text):
    """Whether an expression is a plain ASCII string, or passes through `printable`."""
    if isinstance(text, ast.Constant):
        return str(text.value).isascii()
    return ast.unparse(text).startswith("printable(")


def depends_on_the_locale(node):
    match node:
        case ast.FunctionDef(name="__repr__" | "__str__"):
            return not all(is_safe(part.value) for part in ast.walk(node) if isinstance(part, ast.Return))
        case ast.Call(func=ast.Name("print")):
            return not all(is_safe(text) or ast.unparse(text) == "__doc__" for text in node.args)
        case ast.Call(func=ast.Name("open") | ast.Attribute(attr="open" | "read_text" | "write_text")):
            binary = any(getattr(mode, "value", None) in ("rb", "wb", "xb", "ab") for mode in node.args)
            encoded = any(keyword.arg == "encoding" for keyword in node.keywords)
            return not (
                binary or encoded or ast.unparse(node.func) in ("Image.open", "gzip.open", "archive.open")
            )
    return False


def test_no_print_repr_or_open_depends_on_the_locale():
    found = [
        f"{path.relative_to(REPOSITORY)}:{node.lineno}"
        for path in SOURCES
        for node in ast.walk(ast.parse(path.read_bytes()))
        if depends_on_the_locale(node)
    ]
    assert not found, f"use say, printable or encoding= at {found}"
