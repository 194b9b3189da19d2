from copy import deepcopy

from nbformat import v4

from mubwidgets import widgets
from mubwidgets.course.saving import WIDGET_VIEW, keep_pictures

FOREIGN = {WIDGET_VIEW: {"model_id": "1"}, "image/png": "AAAA", "text/plain": "Canvas(toolbar=None)"}


def saved(*bundles):
    outputs = [v4.new_output("display_data", deepcopy(bundle)) for bundle in bundles]
    cells = [v4.new_markdown_cell("Text"), v4.new_code_cell(outputs=outputs)]
    notebook = v4.new_notebook(cells=cells, metadata={"widgets": {"state": {}}})
    keep_pictures(notebook)
    return [output.data for output in notebook.cells[1].outputs], "widgets" in notebook.metadata


def test_only_our_widgets_are_reduced_to_their_pictures():
    live = widgets.explorer()._repr_mimebundle_()
    live = live[0] if isinstance(live, tuple) else live
    still = {kind: live[kind] for kind in ("image/png", "text/plain")}
    assert WIDGET_VIEW in live
    assert saved(live) == ([still], False)
    assert saved(live, FOREIGN) == ([still, FOREIGN], True)


def test_other_peoples_notebooks_are_untouched():
    assert saved(FOREIGN) == ([FOREIGN], True)
    assert saved() == ([], True)
