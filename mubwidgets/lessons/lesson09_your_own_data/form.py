"""Your own data on the web site. The form in course/export/browser/site-own-data.js only passes things on."""

from base64 import b64decode
from functools import lru_cache, partial
from typing import Any

from . import files, report
from .analysis import SAMPLES, Analysis

_analysed = lru_cache(8)(partial(Analysis, progress=lambda *_: None))


def answer(form: dict[str, Any]) -> dict[str, Any]:
    """Return the report for the form's values, or an "error". A new table comes with the "taken" names."""
    is_new = "taken" in form
    name = files.free_name(form["name"], form["taken"]) if is_new else form["name"]
    try:
        analysis = _analysed(name, SAMPLES.get(name) or b64decode(form["content"]), form["circular"])
    except ValueError as error:
        return {"error": report.refusal(name, error)}
    settings = {"target": form["target"], "confidence": float(form["confidence"]), "planned": form["planned"]}
    settings |= files.saved_settings(analysis.data) if is_new else {}
    key = analysis.choose("entropy")
    try:
        analysis.press(form["button"], key)
    except ValueError as error:
        return {"error": str(error)}
    analysis.claim(key, **settings)
    text = report.paragraph(report.caption(analysis), "mub-summary") + report.tables(analysis, key)
    saved = [files.result_name(name), files.as_json(analysis)] if form["button"] == "Save result" else None
    return {"name": name, "html": text, "saved": saved, **settings}
