"""Read JSON of the form {basis: {outcome: count}}, in which unseen outcomes may be left out."""

import json
import re
from typing import Any

from .._checks import MAX_DIMENSION, as_dimension
from .cells import MOST_ROWS, Stored, quoted, tidy
from .outcomes import expected_outcomes, outcome_digits, outcome_names
from .records import Record
from .saved import saved_records


def json_records(text: str, d: int | None) -> list[Record]:
    """Return one record a basis. The dimension d is inferred if it is not given."""
    try:  # objects come as tuples of pairs, so that a repeated key is seen
        content = json.loads(text, object_pairs_hook=tuple, parse_int=Stored, parse_float=Stored)
    except json.JSONDecodeError as error:
        raise ValueError(f"row {error.lineno}, column {error.colno}: invalid JSON ({error.msg})") from None
    except RecursionError:
        content = None
    if not isinstance(content, tuple) or not 0 < len(content) <= MOST_ROWS:
        raise ValueError('JSON must have the form {basis: {outcome: count}}, such as {"Z": {"0": 9, "1": 1}}')
    if "format" in dict(content):
        return saved_records(content)
    rows = [(tidy(label), _counts(f"entry {quoted(label)}", counts)) for label, counts in content]
    d = as_dimension(d or _dimension(rows))
    return [_record(label, counts, d) for label, counts in rows]


def _counts(place: str, pairs: Any) -> dict[str, str]:  # noqa: ANN401 (JSON can hold anything)
    if not isinstance(pairs, tuple):
        raise ValueError(f'{place} must map outcomes to counts, such as {{"0": 90, "1": 10}}')
    if len(pairs) > MAX_DIMENSION:
        raise ValueError(f"{place} has {len(pairs)} outcomes, but d is limited to {MAX_DIMENSION}")
    counts = {}
    for key, count in pairs:
        outcome = outcome_digits(tidy(key))
        if outcome is None:
            raise ValueError(f"{place}: the outcome {quoted(key)} is neither a number nor a bit string")
        if outcome in counts:
            raise ValueError(f"{place}: the outcome {quoted(key)} is repeated")
        if not isinstance(count, str):
            raise ValueError(f"{place}: the count of the outcome {quoted(key)} is not a number")
        counts[outcome] = count if isinstance(count, Stored) else tidy(count)
    if not counts:
        raise ValueError(f"{place} is empty: all its counts are zero")
    return counts


def _dimension(rows: list[tuple[str, dict[str, str]]]) -> int:
    """Take d from a Pauli label, from the length of the bit strings, or from a full list of outcomes."""
    for label, _ in rows:
        if re.fullmatch("[XYZ]{1,20}", label, re.IGNORECASE):
            return 2 ** len(label)
    seen = [outcome for _, counts in rows for outcome in counts]
    for outcome in seen:
        if re.fullmatch("0[01]+|1[01]{3,}", outcome):  # these are no decimal outcomes
            return 2 ** len(outcome)
    d = len(set(seen))
    if d > 1 and set(seen) == set(outcome_names(d)[0]):
        return d
    raise ValueError(
        "the outcomes do not show the dimension d: list all of them, from 0, for one basis "
        "(with the count 0 where unseen), or pass bases=mub(d)"
    )


def _record(label: str, counts: dict[str, str], d: int) -> Record:
    place = f"entry {quoted(label)}"
    names = max(outcome_names(d), key=lambda names: len(counts.keys() & names))
    for outcome in counts:
        if outcome not in names:
            raise ValueError(
                f"{place}: the outcome {quoted(outcome)} has the wrong length or is out of range: "
                f"for d = {d} the outcomes are {expected_outcomes(d)}"
            )
    return Record(place, label, [counts.get(name, "0") for name in names])
