"""Random tables in a random layout, naming and order come back, and random damage gives only ValueError."""

import io
import json
import random

import openpyxl
import pandas as pd
import pytest

import mubwidgets as mw
from mubwidgets.data import read_quietly

LIGHT = {"X": "DA", "Y": "RL", "Z": "HV"}
DAMAGE = ["", *",;\t\n \"'#%|01.-+eZHB{}[]:=()²٣\0", "total", "run", "0x", "1e999", "null", "basis"]


def random_table(rng):
    """Return the counts by basis, the same as (basis, outcome, count), and whether outcomes are light."""
    d = rng.choice([2, 2, 3, 4, 4, 5, 8, 9])
    qubits = d.bit_length() - 1 if d.bit_count() == 1 else 0
    chosen = rng.sample([("X", 1), ("Y", 2), ("Z", d + 1)], rng.randint(2, 3))
    pauli = qubits and rng.random() < 0.7
    namings = [lambda k: str(k), lambda k: f"n{k}", lambda k: f"outcome_{k}"]
    if pauli:  # otherwise the keys 1, 2, 3 could be those of d = 4, with 0 unseen
        namings.append(lambda k: str(k + 1))
    if qubits:
        namings += [hex, lambda k: f"{k:0{qubits}b}", lambda k: f"|{k:0{qubits}b}>"]
        namings += [lambda k: f"{k:0{qubits}b}".replace("0", "+").replace("1", "-")]
    if d == 2:
        namings += [lambda k: ["+1", "-1"][k], lambda k: ["1.0", "-1.0"][k]]
    naming, light = rng.choice(namings), pauli and rng.random() < 0.2
    counts, records = {}, []
    for letter, number in chosen:
        row = counts[f"B{number}"] = [rng.randrange(20, 5000) for _ in range(d)]
        for k, count in enumerate(row):
            name = "".join(LIGHT[letter][int(bit)] for bit in f"{k:0{qubits}b}") if light else naming(k)
            records.append((letter * qubits if pauli else f"B{number}", name, count))
    rng.shuffle(records)
    return counts, records, light


def random_rows(rng, records, light):
    """Lay the records out under a header, perhaps with totals and remarks, with the columns in any order."""
    bases, outcomes = (list(dict.fromkeys(record[i] for record in records)) for i in (0, 1))
    count = {(basis, outcome): n for basis, outcome, n in records}
    layout = "long" if light else rng.choice(["long", "rows", "columns"])
    if layout == "long":
        rows = [["basis", "outcome", "count"], *map(list, records)]
    elif layout == "rows":
        rows = [["basis", *outcomes], *([a, *(count[a, k] for k in outcomes)] for a in bases)]
    else:
        rows = [["outcome", *bases], *([k, *(count[a, k] for a in bases)] for k in outcomes)]
    if layout != "long" and rng.random() < 0.4:
        rows.append(["total", *map(sum, list(zip(*rows[1:], strict=True))[1:])])
    if layout != "long" and rng.random() < 0.4:
        rows = [
            rows[0] + [rng.choice(["sum", "Total", "shots"])],
            *([*row, sum(row[1:])] for row in rows[1:]),
        ]
    if rng.random() < 0.3:
        rows = [rows[0] + ["remarks"], *([*row, "fine"] for row in rows[1:])]
    order = rng.sample(range(len(rows[0])), len(rows[0]))
    return [[row[j] for j in order] for row in rows]


def as_text(rng, rows):
    separator, mark = rng.choice([",", ";", "\t", " ", ", "]), rng.choice(["", "", "# ", "% "])
    title = rng.choice(["", "Simulated counts, 2024\n", "# taken on Monday\n"])
    return title + mark + "\n".join(separator.join(map(str, row)) for row in rows)


def as_workbook(rows):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(file)
    return file.getvalue()


def random_sources(seed):
    rng = random.Random(seed)
    counts, records, light = random_table(rng)
    rows, nested = random_rows(rng, records, light), {}
    for basis, outcome, count in records:
        nested.setdefault(basis, {})[outcome] = count
    frame = pd.DataFrame(rows[1:], columns=rows[0])
    sources = [as_text(rng, rows), json.dumps(nested), frame.to_json(orient="records"), nested, frame]
    if seed % 5 == 0:  # workbooks are slow to write
        sources.append(as_workbook(rows))
    return counts, sources


@pytest.mark.parametrize("seed", range(60))
def test_a_random_table_comes_back(seed):
    counts, sources = random_sources(seed)
    for source in sources:
        data = (mw.read_counts if isinstance(source, str | bytes) else mw.Data)(source, circular="R")
        assert dict(zip(data.names, data.table.tolist(), strict=True)) == counts, source


def damaged(rng, text):
    letters = list(text)
    for _ in range(rng.randint(1, 4)):
        start = rng.randrange(len(letters) + 1)
        letters[start : start + rng.choice([0, 1, 1, 5])] = [rng.choice(DAMAGE)]
    return "".join(letters).encode()


@pytest.mark.parametrize("seed", range(1, 5))
def test_random_damage_gives_data_or_a_value_error_of_our_own(seed):
    rng, refusals = random.Random(seed), []
    for text in random_sources(seed)[1][:3] * 60:
        try:
            assert read_quietly(damaged(rng, text)).totals.min() > 0
        except ValueError as error:
            refusals.append(str(error))
    assert refusals
    assert [text for text in refusals if not text.startswith(("row ", "entry ", "no counts", "the "))] == []
