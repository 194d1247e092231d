"""CSV files, xlsx files and DataFrames as numbered rows of cells."""

import csv
import io
import re
import warnings
import zipfile
from typing import TYPE_CHECKING

from fjsp.errors import InputError
from fjsp.readers.table import Row, find_header
from fjsp.readers.text import MAX_BYTES

if TYPE_CHECKING:
    import pandas as pd


def find_delimiter(text: str) -> str | None:
    """The delimiter under which the text has a table's header, if there is one."""
    top = text[:1_000_000].split("\n")[:50]
    for delimiter in ",;\t|":
        if find_header([(0, _split(line, delimiter)) for line in top]) is not None:
            return delimiter
    return None


def csv_rows(text: str, source: str) -> list[Row]:
    """The rows of a table; none if the text has no header."""
    if (delimiter := find_delimiter(text)) is None:
        return []
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, strict=True, skipinitialspace=True)
    rows: list[Row] = []
    line = 1
    try:
        for cells in reader:
            rows.append((line, list(cells)))
            line = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"{source}, line {line}: broken quoting ({error})") from None
    return rows


def _split(line: str, delimiter: str) -> list[object]:
    try:
        return list(next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), []))
    except csv.Error:
        return []


def xlsx_rows(data: bytes, source: str) -> list[Row]:
    """The rows of the one sheet that holds an instance."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(entry.file_size for entry in archive.infolist()) > 4 * MAX_BYTES:
                raise InputError(f"{source}: unpacks to more than {4 * MAX_BYTES // 10**6} MB")
        values, formulas = _sheets(data, values=True), _sheets(data, values=False)
    except InputError:
        raise
    except Exception as error:  # openpyxl has no error class of its own for damaged files
        raise InputError(f"{source}: not a readable xlsx workbook ({error})") from None
    titles = [title for title, rows in values.items() if find_header(rows) is not None]
    if len(titles) > 1:
        raise InputError(f"{source}: the sheets {titles} each hold an instance; keep one in a file")
    if not titles:
        return []
    rows = values[titles[0]]
    # A formula that was never calculated has no value, and must not pass for "cannot".
    for (_, cells), (_, written) in zip(rows, formulas[titles[0]], strict=True):
        for column, formula in enumerate(written):
            if cells[column] is None and re.match("=", str(formula)) and '""' not in str(formula):
                cells[column] = formula
    return rows


def _sheets(data: bytes, values: bool) -> dict[str, list[Row]]:
    import openpyxl

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about styles and extensions, which do not matter here
        book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=values)
        sheets = {}
        for sheet in book.worksheets:
            sheet.reset_dimensions()  # some programs store a wrong size
            rows = enumerate(sheet.iter_rows(values_only=True), 1)
            sheets[sheet.title] = [(number, list(cells)) for number, cells in rows]
    return sheets


def frame_rows(frame: "pd.DataFrame") -> list[Row]:
    if any(frame.index.names):
        frame = frame.reset_index()
    cells = frame.astype(object).where(frame.notna(), None)
    rows: list[Row] = [(0, list(frame.columns))]
    rows += [(n, list(row)) for n, row in enumerate(cells.itertuples(index=False), 1)]
    return rows
