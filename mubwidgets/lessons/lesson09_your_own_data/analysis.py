"""One table of counts with its estimates, computed when first wanted, and the file that keeps them."""

import json
import re
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from mubwidgets._checks import Array
from mubwidgets.bases import standard_bases
from mubwidgets.data import Data
from mubwidgets.estimators.catalogue import ESTIMATORS
from mubwidgets.estimators.estimate import Estimate
from mubwidgets.estimators.resampling import bootstrap
from mubwidgets.measures import trace_distance, von_neumann_entropy
from mubwidgets.reading import read_counts
from mubwidgets.reading.saved import FORMAT, VERSION
from mubwidgets.reading.source import Source

QUICK = 9  # up to this d every estimator but the Bayesian mean takes well under a second
RESAMPLES = 100
DECIMALS = 9  # beyond the solvers' accuracy, and few enough for d = 128 to stay under the reader's limit


class Analysis:
    """The counts from a source, with `estimates`, `refusals` and `errors` by estimator, and all `notes`."""

    def __init__(self, source: Source | Data, name: str) -> None:
        self.name = name
        self.notes: list[str] = []
        self.estimates: dict[str, Estimate] = {}
        self.refusals: dict[str, str] = {}
        self.errors: dict[str, Array] = {}
        with self._noting():
            self.data = source if isinstance(source, Data) else read_counts(source)
        if self.data.bases is not standard_bases(self.data.d):
            raise ValueError("the widget shows and saves data for the standard bases only, not your own")

    @contextmanager
    def _noting(self) -> Iterator[None]:
        """Keep warnings as notes: from a widget's callback they would reach only the log."""
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", UserWarning)
            yield
        self.notes[:] = dict.fromkeys([*self.notes, *(str(warning.message) for warning in caught)])

    def quick(self) -> list[str]:
        """List the estimators that are worth computing unasked."""
        if self.data.d > QUICK:
            return ["ulin"]
        return [key for key in ESTIMATORS if key != "bayesian" or self.data.d <= 4]

    def compute(self, keys: list[str], progress: Callable[[float, int], object]) -> None:
        """File each of these estimators under `estimates` or under `refusals`."""
        wanted = [key for key in dict.fromkeys(keys) if key not in self.estimates | self.refusals]
        for done, key in enumerate(wanted):
            progress(done + 0.3, len(wanted))
            try:
                with self._noting():
                    self.estimates[key] = ESTIMATORS[key](self.data)
            except ValueError as error:
                self.refusals[key] = str(error)

    def resample(self, key: str, progress: Callable[[int, int], object]) -> None:
        """Find the standard deviations of an estimator's probabilities."""
        if key == "bayesian" or (self.data.d > QUICK and key != "ulin"):
            what = "the Bayesian mean" if key == "bayesian" else f"d above {QUICK}"
            raise ValueError(f"error bars for {what} can take many minutes: use mw.bootstrap in a cell")
        if key not in self.errors:
            with self._noting():
                result = bootstrap(self.data, ESTIMATORS[key], samples=RESAMPLES, seed=0, progress=progress)
            self.errors[key] = result.probability_error

    def summary(self, key: str, reference: str) -> list[float | None]:
        """Return an estimate's smallest eigenvalue, purity, entropy, misfit, and distance from another."""
        estimate = self.estimates[key]
        return [
            estimate.eigenvalues[0],
            (estimate.eigenvalues**2).sum(),
            von_neumann_entropy(estimate.rho) if estimate.physical else None,
            estimate.misfit,
            trace_distance(estimate.rho, self.estimates[reference].rho),
        ]

    def as_json(self) -> str:
        """Return the saved result that docs/data-format.md describes, with one row of a matrix a line."""
        content = {
            "format": FORMAT,
            "version": VERSION,
            "source": self.name,
            "notes": self.notes,
            "d": self.data.d,
            "bases": self.data.names,
            "counts": [
                [int(n) if n % 1 == 0 and n < 2**53 else n for n in row] for row in self.data.table.tolist()
            ],
            "estimates": {key: self._entry(key) for key in ESTIMATORS if key in self.estimates},
        }
        text = json.dumps(content, indent=1, allow_nan=False)
        return re.sub(r"\[\n[-+.,e\d\s]+\]", lambda row: "".join(row[0].split()), text) + "\n"

    def _entry(self, key: str) -> dict[str, Any]:
        estimate = self.estimates[key]
        entry = {
            "physical": estimate.physical,
            "fits": None if estimate.fits is None else bool(estimate.fits),
            "converged": bool(estimate.converged),
            "misfit": _rounded(estimate.misfit),
            "rho_real": _rounded(estimate.rho.real),
            "rho_imag": _rounded(estimate.rho.imag),
            "probabilities": _rounded(estimate.probabilities),
        }
        return entry | ({"probability_errors": _rounded(self.errors[key])} if key in self.errors else {})


def _rounded(values: Array | float) -> object:
    return (np.round(values, DECIMALS) + 0.0).tolist()  # adding 0 turns −0 into 0
