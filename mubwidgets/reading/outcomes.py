"""The names of outcomes: numbers from 0, or bit strings."""

import re

SIGNS = str.maketrans("+-−", "011")


def outcome_digits(cell: str) -> str | None:
    """Return the digits of an outcome written as 01, |01⟩, p01, "outcome 1" or +−, or None."""
    bare = re.sub(r"[\s|>⟩()_]", "", cell)
    if re.fullmatch(r"[-+−]{1,20}", bare):
        return bare.translate(SIGNS)
    match = re.fullmatch(r"(?:[pnfck]|outcome|counts?|result)?([0-9]{1,20})", bare, re.IGNORECASE)
    return match[1] if match else None


def outcome_names(d: int) -> list[list[str]]:
    """List the ways to name the d outcomes in order: as numbers, and for d = 2ⁿ as bit strings."""
    ways = [[str(k) for k in range(d)]]
    if d > 2 and d.bit_count() == 1:
        ways.append([f"{k:0{d.bit_length() - 1}b}" for k in range(d)])
    return ways


def expected_outcomes(d: int) -> str:
    """Say what the outcomes are called, for a message."""
    return " or ".join(f"{names[0]} … {names[-1]}" for names in outcome_names(d))


def column_order(header: list[str]) -> list[int] | None:
    """Return the column of each outcome, or None unless the cells name every outcome once."""
    d = len(header)
    digits = [outcome_digits(cell) or "" for cell in header]
    ways = outcome_names(d)
    ways += [[name.lstrip("0") or "0" for name in bits] for bits in ways[1:]]  # a spreadsheet made 1 of 01
    ways.append([str(k + 1) for k in range(d)])
    for names in ways:
        if d > 1 and sorted(names) == sorted(digits):
            return [digits.index(name) for name in names]
    return None
