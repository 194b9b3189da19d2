"""Who may import whom. Imports inside functions and for type checking count too.

That `import mubwidgets` loads neither Matplotlib nor ipywidgets is tested in course/test_installs.py.
"""

import ast
import re
from graphlib import CycleError, TopologicalSorter
from importlib.util import resolve_name

import pytest
from package import MODULES

ABOVE_THE_LESSONS = {"lessons", "widgets", "exercises", "course", "__main__"}


def imports(module, source):
    """The modules of the package that a module's source names."""
    parent = module if MODULES[module].stem == "__init__" else module.rpartition(".")[0]
    found = set()
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            found |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            base = resolve_name("." * node.level + (node.module or ""), parent)
            found |= {name if (name := f"{base}.{alias.name}") in MODULES else base for alias in node.names}
    return found & MODULES.keys()


IMPORTS = {module: imports(module, path.read_text(encoding="utf-8")) for module, path in MODULES.items()}
PAIRS = [(module, imported) for module in IMPORTS for imported in sorted(IMPORTS[module])]


def part(module):
    return module.partition(".")[2].partition(".")[0]


def lesson(module):
    match = re.match(r"mubwidgets\.lessons\.(lesson\d+)", module)
    return match and match[1]


@pytest.mark.parametrize(
    "source",
    [
        "import mubwidgets.born",
        "from mubwidgets import born",
        "from .. import born",
        "def late():\n    from ..born import combine",
    ],
)
def test_every_way_to_write_an_import_is_seen(source):
    assert imports("mubwidgets.estimators.ascent", source) == {"mubwidgets.born"}
    assert imports("mubwidgets.estimators", source) == {"mubwidgets.born"}


def test_no_import_goes_round_in_a_circle():
    graph = TopologicalSorter(IMPORTS)
    graph.add("mubwidgets.lessons", *filter(lesson, MODULES))  # it imports them by name, when asked
    try:
        graph.prepare()
    except CycleError as error:
        pytest.fail(" imports ".join(reversed(error.args[1])))


def test_no_lesson_imports_another():
    assert [(a, b) for a, b in PAIRS if lesson(a) and lesson(b) and lesson(a) != lesson(b)] == []


def test_what_lessons_share_knows_no_lesson():
    shared = [(a, b) for a, b in PAIRS if part(a) not in ABOVE_THE_LESSONS]
    assert [(a, b) for a, b in shared if part(b) in ABOVE_THE_LESSONS] == []
