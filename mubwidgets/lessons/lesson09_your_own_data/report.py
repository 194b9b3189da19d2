"""What the widget for your own data says of an analysis: the caption and the tables."""

import html
from collections.abc import Callable, Iterable, Sequence

import numpy as np
from matplotlib.figure import Figure

from mubwidgets import plots
from mubwidgets._ui import page
from mubwidgets.names import basis_labels
from mubwidgets.tools import ESTIMATORS
from mubwidgets.widgets import Frame

from .analysis import Analysis, Progress
from .claims import Claims, as_text, fidelity, in_words, percent
from .picture import Panels

LISTED = 16  # up to this d, probabilities and amplitudes are listed


def drawn(analysis: Analysis, estimator: str) -> str:
    """Return the estimator to draw. In place of one that refuses the data comes one that never does."""
    return "purity" if estimator in analysis.refusals else estimator


def scene(figure: Figure, analysis: Analysis, estimator: str, against: str) -> Callable[..., Frame]:
    """Draw two estimates, and the intervals. Both estimates must have been computed or refused."""
    key = drawn(analysis, estimator)
    shown = {name: analysis.estimates[name] for name in (against, key) if name in analysis.estimates}
    panels = Panels(figure, shown, key)

    def update(progress: Progress, target: str = "", confidence: float = 0.95) -> Frame:
        claims = analysis.claim(key, target, confidence, progress)
        panels.show(claims, analysis.resamples.get(key))
        claim = _claim(claims, "your target" if target.strip() else "the nearest ket")
        sentences = [_source(analysis), claim, _fit(analysis)]
        if analysis.refusals.keys() & {estimator, against}:
            sentences.append("An estimator refuses: see below.")
        elif not analysis.data.unmeasured:
            sentences.append("No basis is left to predict.")
        description = f"Probabilities, eigenvalues and the fidelity from {analysis.name}. {claim}"
        for name, estimate in shown.items():
            lowest, highest = map(plots.number, estimate.eigenvalues[[0, -1]])
            description += f" {plots.STYLES[name].label}: eigenvalues from {lowest} to {highest}."
        return Frame(" ".join(sentences), description, {"data": analysis.data, **analysis.estimates})

    return update


def _source(analysis: Analysis) -> str:
    data = analysis.data
    return f"{analysis.name}: d = {data.d}, {len(data.measured)} of {len(data.bases)} bases measured."


def _claim(claims: Claims, target: str) -> str:
    if claims.empty:
        return "Shot noise cannot explain these counts: see below."
    if claims.fidelity is None:
        return "No interval for the fidelity: see below."
    how = "At face value" if claims.confidence is None else f"With {percent(claims.confidence)} confidence"
    return f"{how}, the fidelity with {target} is {in_words(*claims.fidelity)}."


def _fit(analysis: Analysis) -> str:
    ulin = analysis.estimates["ulin"]
    if ulin.physical:
        return "ULIN is a state, and fits the data."
    negative = f"ULIN has the eigenvalue {plots.small_number(ulin.eigenvalues[0])}."
    judged = next((estimate for estimate in analysis.estimates.values() if estimate.fits is not None), None)
    if judged is None:
        return negative
    if judged.fits:
        return f"{negative} Some states fit the data."
    return f"{negative} No state fits: the misfit is {plots.small_number(judged.misfit)}."


def tables(analysis: Analysis, estimator: str) -> str:
    """Return HTML with the notes, the fidelity, all estimators side by side, and the probabilities."""
    data, key = analysis.data, drawn(analysis, estimator)
    claims = analysis.claims or Claims(None)
    notes = [*data.doubts, *analysis.notes, *claims.remarks]
    if len(data.bases) <= data.d:
        notes.append(
            f"only {len(data.bases)} unbiased bases are at hand for d = {data.d}, "
            f"and it takes {data.d + 1} to fix every state"
        )
    parts = [page.paragraph(f"Note: {note}.", "mub-note") for note in notes]
    parts += [_fidelity(analysis, key, claims), _estimators(analysis, key, claims)]
    if data.d > LISTED:
        parts.append(page.paragraph("The probabilities are too many to list. The saved result has them."))
    else:
        parts += [_intervals(analysis, claims), _probabilities(analysis, key)]
    return "".join(parts)


def _fidelity(analysis: Analysis, key: str, claims: Claims) -> str:
    if claims.target is None:
        return ""
    label = plots.STYLES[key].label
    guess = plots.number(fidelity(analysis.estimates[key], claims.target))
    if key in analysis.resamples:
        error = analysis.resamples[key].error(lambda estimate: fidelity(estimate, claims.target))
        guess += f" ± {2 * error:.3f}"
    rows = [[f"{label}: a guess, whose error bar covers shot noise alone", guess]]
    if claims.fidelity is not None:
        covers = "missing bases alone" if claims.confidence is None else "shot noise and missing bases"
        rows.insert(0, [f"{claims.kind}: {covers}", in_words(*claims.fidelity)])
    target = f"the target ({as_text(claims.target, 2)})" if analysis.data.d <= LISTED else "the target"
    return html_table([f"for {target}", "fidelity"], rows)


def _estimators(analysis: Analysis, key: str, claims: Claims) -> str:
    rows = []
    for name in ESTIMATORS:
        cells = [analysis.refusals.get(name, "press “Compare all” to compute it")]
        if name in analysis.estimates:
            values = [fidelity(analysis.estimates[name], claims.target), *analysis.summary(name, key)]
            cells = ["none" if np.isnan(value) else plots.number(value, 4) for value in values]
        rows.append([plots.STYLES[name].label, *cells])
    distance = f"trace distance to {plots.STYLES[key].label}"
    head = ["estimator", "fidelity", "smallest eigenvalue", "purity", "entropy", "misfit", distance]
    return html_table(head, rows)


def _intervals(analysis: Analysis, claims: Claims) -> str:
    if claims.probabilities is None:
        return ""
    cells = [[in_words(low, high) for low, high in row] for row in claims.probabilities]
    return _by_outcome(
        analysis, f"The {claims.kind}s of the probabilities, as numbers", cells, "not measured"
    )


def _probabilities(analysis: Analysis, key: str) -> str:
    cells = [[plots.number(p) for p in row] for row in analysis.estimates[key].probabilities]
    if key in analysis.resamples:
        for (basis, outcome), error in np.ndenumerate(analysis.errors[key]):
            cells[basis][outcome] += f" ± {2 * error:.3f}"
    return _by_outcome(
        analysis, f"The probabilities of {plots.STYLES[key].label}, as numbers", cells, "predicted"
    )


def _by_outcome(analysis: Analysis, title: str, cells: list[list[str]], unmeasured: str) -> str:
    """Fold away a table with one row a basis."""
    data = analysis.data
    rows = [
        [f"{name}, {'measured' if basis in data.measured else unmeasured}", *cells[basis]]
        for basis, name in enumerate(basis_labels(data.bases))
    ]
    table = html_table(["outcome", *map(str, range(data.d))], rows)
    return f"<details><summary>{title}</summary>{table}</details>"


def html_table(head: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """Write a table, escaped. A short row has a remark after its name, which spans the columns."""
    body = ""
    for name, *cells in rows:
        span = f' colspan="{len(head) - 1}"' if len(cells) < len(head) - 1 else ""
        entries = "".join(f"<td{span}>{html.escape(cell)}</td>" for cell in cells)
        body += f"<tr><th>{html.escape(name)}</th>{entries}</tr>"
    top = "".join(f"<th>{html.escape(word)}</th>" for word in head)
    return f"<table><thead><tr>{top}</tr></thead><tbody>{body}</tbody></table>"
