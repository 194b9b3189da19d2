"""Get rows of cells from an xlsx workbook."""

import io
import warnings
import zipfile
from typing import Any

from .cells import MOST_ROWS, Row, Stored, holds_counts, quoted, tidy

LARGEST_UNPACKED = 20_000_000
MOST_CELLS = 1_000_000


class _Refused(ValueError):
    """A workbook that opens, but cannot be used."""


def workbook_rows(content: bytes) -> list[Row]:
    """Return the rows of the one sheet that holds counts."""
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="openpyxl")  # about styles and extensions
            sheets = _sheets(content)
    except _Refused as error:
        raise ValueError(str(error)) from None
    except Exception as error:  # a damaged archive can fail in any layer: zip, zlib, XML or openpyxl
        raise ValueError("the file is damaged, or is no xlsx workbook: save it as .xlsx or CSV") from error
    tables = [name for name, rows in sheets.items() if any(holds_counts(row.cells) for row in rows)]
    if len(tables) > 1:
        raise ValueError(
            f"several sheets hold numbers ({', '.join(map(quoted, tables))}): save the one you want by itself"
        )
    return sheets[tables[0]] if tables else max(sheets.values(), key=len, default=[])


def _sheets(content: bytes) -> dict[str, list[Row]]:
    import openpyxl

    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(member.file_size for member in archive.infolist()) > LARGEST_UNPACKED:
            raise _Refused("the workbook unpacks to more than 20 MB: save the table of counts by itself")
    results, formulas = (
        openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=data_only, keep_links=False)
        for data_only in (True, False)
    )
    return {sheet.title: _rows(sheet, formulas[sheet.title]) for sheet in results.worksheets}


def _rows(results: Any, formulas: Any) -> list[Row]:  # noqa: ANN401 (openpyxl is imported late)
    for sheet in (results, formulas):
        sheet.reset_dimensions()  # some programs declare a wrong size
    rows, size = [], 0
    for n, (cells, sources) in enumerate(zip(results.rows, formulas.rows, strict=True), 1):
        for cell, source in zip(cells, sources, strict=True):
            if source.data_type == "f" and cell.value is None and cell.data_type != "str":
                raise _Refused(
                    f"row {n}: the formula in {source.coordinate} of sheet {quoted(results.title)} has no "
                    "stored result: open the workbook in a spreadsheet program and save it again"
                )
        if any(cell.value is not None for cell in cells):
            rows.append(Row(f"row {n}", [_text(cell.value) for cell in cells]))
        size += len(cells)
        if len(rows) > MOST_ROWS or size > MOST_CELLS or n > 2**20:
            raise _Refused(f"sheet {quoted(results.title)} is too large for a table with one row a basis")
    return rows


def _text(value: object) -> str:
    if type(value) in (int, float):
        return Stored(repr(value).removesuffix(".0"))
    return "" if value is None else tidy(str(value))
