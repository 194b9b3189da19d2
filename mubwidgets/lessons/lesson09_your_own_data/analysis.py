"""One table of counts with its estimates, computed when first wanted, and the file that keeps them."""

import json
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

import mubwidgets as mw
from mubwidgets import Data, Estimate, bootstrap, trace_distance, von_neumann_entropy
from mubwidgets.data import read_quietly
from mubwidgets.reading.saved import FORMAT, VERSION
from mubwidgets.reading.source import Source
from mubwidgets.tools import ESTIMATORS, Array, Bootstrap, are_standard

from .claims import Claims, as_ket

Progress = Callable[[float, int], object]
QUICK = 9  # up to this d every estimator but the Bayesian mean takes well under a second
QUICK_FIDELITY = 16  # and up to this d, the interval for a fidelity
RESAMPLES = 100
DECIMALS = 9  # beyond the solvers' accuracy, and few enough for d = 128 to stay under the reader's limit
PROBABILITIES = (
    "probabilities do not tell the number of shots, so the ranges take them as exact: they show what the "
    "missing bases leave open, and no shot noise. Give counts to get a confidence"
)
FRACTIONS = (
    "some counts are not whole numbers. The intervals are guaranteed for raw counts only, not for corrected "
    "ones, rates or percentages"
)


class Analysis:
    """The counts from a source, with `estimates`, `refusals` and `resamples` by estimator."""

    def __init__(self, source: Source | Data, name: str) -> None:
        self.name = name
        self.data = source if isinstance(source, Data) else read_quietly(source)
        self.estimates: dict[str, Estimate] = {}
        self.refusals: dict[str, str] = {}
        self.resamples: dict[str, Bootstrap] = {}
        self.claims: Claims | None = None  # those on show
        self._slow_allowed = False
        self._ranges: dict[float | None, Array] = {}  # of the probabilities, by confidence

    @property
    def errors(self) -> dict[str, Array]:
        """The standard deviations of the probabilities, for each estimator that was resampled."""
        return {key: result.probability_error for key, result in self.resamples.items()}

    @property
    def notes(self) -> list[str]:
        """Which estimates have not converged. From a widget's callback, their warnings reach only the log."""
        estimates = list(self.estimates.values())
        for result in self.resamples.values():
            estimates += result.samples
        stopped = dict.fromkeys(estimate.name for estimate in estimates if not estimate.converged)
        return [f"an estimate ({name}) has not converged" for name in stopped]

    def quick(self) -> list[str]:
        """List the estimators that are worth computing unasked."""
        if self.data.d > QUICK:
            return ["ulin"]
        return [key for key in ESTIMATORS if key != "bayesian" or self.data.d <= 4]

    def compute(self, keys: list[str], progress: Progress) -> None:
        """File each of these estimators under `estimates` or under `refusals`."""
        wanted = [key for key in dict.fromkeys(keys) if key not in self.estimates | self.refusals]
        for done, key in enumerate(wanted):
            progress(done + 0.3, len(wanted))
            try:
                self.estimates[key] = ESTIMATORS[key](self.data)
            except ValueError as error:
                self.refusals[key] = str(error)

    def resample(self, key: str, progress: Progress) -> None:
        """Find the standard deviations of an estimator's probabilities."""
        if key == "bayesian" or (self.data.d > QUICK and key != "ulin"):
            what = "the Bayesian mean" if key == "bayesian" else f"d above {QUICK}"
            raise ValueError(f"error bars for {what} can take many minutes: use mw.bootstrap in a cell")
        if key not in self.resamples:
            self.resamples[key] = bootstrap(
                self.data, ESTIMATORS[key], samples=RESAMPLES, seed=0, progress=progress
            )

    def allow_slow_intervals(self) -> None:
        """Have `claim` compute the intervals that take more than a second or two."""
        self._slow_allowed = True

    def claim(self, key: str, target: str, confidence: float, progress: Progress) -> Claims:
        """Find the intervals. An empty target stands for the ket nearest to the estimate `key`."""
        self.claims = claims = Claims(confidence)
        if self.data.totals.min() < 1.5:
            claims.confidence = None
            claims.remarks.append(PROBABILITIES)
        elif (self.data.table % 1).any():
            claims.remarks.append(FRACTIONS)
        with _remarking(claims):
            nearest = np.linalg.eigh(self.estimates[key].rho).eigenvectors[:, -1]
            claims.target = as_ket(target, self.data.d) if target.strip() else nearest
            self._check_patience("the fidelity", QUICK_FIDELITY, 32)
            progress(0.1, 1)
            claims.fidelity = mw.expectation_range(self.data, claims.target, confidence=claims.confidence)
        with _remarking(claims):
            self._check_patience("the probabilities", QUICK, 16)
            if claims.confidence not in self._ranges:
                found = mw.probability_ranges(self.data, confidence=claims.confidence, progress=progress)
                self._ranges[claims.confidence] = found
            claims.probabilities = self._ranges[claims.confidence]
        return claims

    def _check_patience(self, what: str, quick: int, limit: int) -> None:
        if self.data.d > limit:
            raise ValueError(f"above d = {limit} there are no intervals for {what}")
        if self.data.d > quick and not self._slow_allowed:
            raise ValueError(f"for {what}, press “Intervals”: they can take a minute")

    def summary(self, key: str, reference: str) -> list[float]:
        """Return an estimate's smallest eigenvalue, purity, entropy, misfit, and distance from another."""
        estimate = self.estimates[key]
        return [
            estimate.eigenvalues[0],
            (estimate.eigenvalues**2).sum(),
            von_neumann_entropy(estimate.rho) if estimate.physical else np.nan,
            estimate.misfit,
            trace_distance(estimate.rho, self.estimates[reference].rho),
        ]

    def as_json(self) -> str:
        """Return the saved result that docs/data-format.md describes, with one row of a matrix a line."""
        if not are_standard(self.data.bases):
            raise ValueError("a result cannot be saved for your own bases: the file has no place for them")
        content = {
            "format": FORMAT,
            "version": VERSION,
            "source": self.name,
            "notes": [*self.data.doubts, *self.notes],
            "d": self.data.d,
            "bases": self.data.names,
            "counts": [
                [int(n) if n % 1 == 0 and n < 2**53 else n for n in row] for row in self.data.table.tolist()
            ],
            "estimates": {key: self._entry(key) for key in ESTIMATORS if key in self.estimates},
        }
        if self.claims is not None and not self.claims.empty:
            content["intervals"] = _intervals(self.claims)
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


@contextmanager
def _remarking(claims: Claims) -> Iterator[None]:
    """Turn a refusal into a remark, so that the estimates are shown all the same."""
    try:
        yield
    except ValueError as error:
        claims.empty |= isinstance(error, mw.EmptyRegionError)
        if str(error) not in claims.remarks:
            claims.remarks.append(str(error))


def _intervals(claims: Claims) -> dict[str, object]:
    entry: dict[str, object] = {"confidence": claims.confidence}
    if claims.probabilities is not None:
        entry["low"] = _rounded(claims.probabilities[..., 0])
        entry["high"] = _rounded(claims.probabilities[..., 1])
    if claims.target is not None and claims.fidelity is not None:
        entry["target_real"] = _rounded(claims.target.real)
        entry["target_imag"] = _rounded(claims.target.imag)
        entry["fidelity"] = _rounded(np.array(claims.fidelity))
    return entry


def _rounded(values: Array | float) -> object:
    return (np.round(values, DECIMALS) + 0.0).tolist()  # adding 0 turns −0 into 0
