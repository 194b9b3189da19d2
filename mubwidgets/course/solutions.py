"""Take the worked solutions out of a notebook. Each is a <details> box in a Markdown cell."""

import re
from copy import deepcopy

from nbformat import NotebookNode

OPENING = r"<details[^>]*>\s*<summary[^>]*>(\s|<\w+>|\*)*(worked\s+)?solution"
REST = r"(<details.*?</details>|.)*?(</details>|\Z)"  # which may hold further boxes
SOLUTION = re.compile(OPENING + REST, re.DOTALL | re.IGNORECASE)


def without_solutions(notebook: NotebookNode) -> NotebookNode:
    """Return a copy without the solutions, and without the cells that held nothing else."""
    notebook = deepcopy(notebook)
    for cell in list(notebook.cells):
        if cell.cell_type == "markdown" and SOLUTION.search(cell.source):
            cell.source = SOLUTION.sub("", cell.source).strip()
            if not cell.source:
                notebook.cells.remove(cell)
    return notebook
