"""Print the peak resident memory of a kernel that runs each lesson, or a lecture. For Linux."""

from pathlib import Path

import nbformat
from nbclient import NotebookClient

NOTEBOOKS = Path(__file__).parents[1] / "notebooks"
PEAK = "print(int(open('/proc/self/status').read().split('VmHWM:')[1].split()[0]) * 1024 // 10**6)"
OPEN_LECTURE = "from mubwidgets import widgets\npage = widgets.lecture()"
SHOW_ALL = "for page.menu.value in page.menu.options: pass"


def megabytes(*cells: str) -> int:
    """Run the cells in a new kernel, and return the most memory that it held."""
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(cell) for cell in [*cells, PEAK]])
    NotebookClient(notebook, resources={"metadata": {"path": NOTEBOOKS}}).execute()
    return int(notebook.cells[-1].outputs[0].text)


if __name__ == "__main__":
    for path in sorted(NOTEBOOKS.glob("*.ipynb")):
        code = [cell.source for cell in nbformat.read(path, 4).cells if cell.cell_type == "code"]
        print(f"{path.stem}: {megabytes(*code)} MB", flush=True)
    print(f"lecture, first widget: {megabytes(OPEN_LECTURE)} MB")
    print(f"lecture, every widget: {megabytes(OPEN_LECTURE, SHOW_ALL)} MB")
