"""Which format a file has: workbook, JSON, table or classic text.

The content counts for more than the file's name. A table is known by its header, so the search
for the header is here too, where it needs none of the modules that read tables.
"""

import csv
import re
from collections.abc import Sequence
from pathlib import Path

from fjsp.errors import InputError
from fjsp.formats.columns_option import ColumnsOption, find_columns
from fjsp.formats.header_words import ROLES, clean, is_plain_header, role_of
from fjsp.problem.limits import MAX_MACHINES

DELIMITERS = ",;\t|"
TOP_ROWS = 50  # the header is looked for in so many rows

_TOP_CHARACTERS = 1_000_000  # a text's format is judged by so many characters
_MOST_COLUMNS = 2 * MAX_MACHINES
_COLUMNS_AT_EACH_END = 100  # of a row, in which known headers are looked for

_OLD_EXCEL_SIGNATURE = b"\xd0\xcf\x11\xe0"
_ZIP_SIGNATURE = b"PK\3\4"

# Formats that we do not read, by how their files start.
_FORMAT_BY_SIGNATURE = {
    b"\x93NUMPY": "a NumPy array",
    b"\x80\x04\x95": "a Python pickle",
    b"\x80\x05\x95": "a Python pickle",
    b"MATLAB 5.0 MAT": "a MATLAB file",
    b"MATLAB 7.3 MAT": "a MATLAB file",
    b"\x89HDF": "an HDF5 file",
    b"PAR1\x15": "a Parquet file",
    b"%PDF-": "a PDF file",
    b"\x1f\x8b": "compressed with gzip",
}
_ZIPPED_FORMAT_BY_SUFFIX = {".npz": "an archive of NumPy arrays", ".pt": "a PyTorch file"}
# These count only if the file also has a statement such as `n_jobs = 4;`.
_MODEL_DATA_BY_SUFFIX = {".dzn": "MiniZinc data", ".dat": "OPL or AMPL data"}
_ASSIGNMENT = re.compile(rb"^[ \t]*(param )?\w+[ \t]*:?=[^;=]*;", re.MULTILINE)

_COMMENT_LINE = re.compile(r"^[ \t]*(#|//|%).*", re.MULTILINE)
_START_OF_JSON = re.compile(
    r"""\s* ( \{ \s* "      # an object with its first key
            | \[ \s* [\[{]  # a list of lists or of objects
            )""",
    re.VERBOSE,
)
# The numbers of jobs and machines, and perhaps the mean number of machines for an operation.
_CLASSIC_FIRST_LINE = re.compile(r"\d+\s+\d+(\s+[\d.]+)?\s*")
_TAILLARD_TITLE = re.compile(r"\b(nb|number) of jobs", re.IGNORECASE)
_DELIMITED_WORDS = re.compile(
    r"""
    ( [^\d,;\t|]+ [,;\t|] ){2} .* \n  # three or more cells, of which the first two have no digit
    .* [,;\t|]                        # a delimiter in the next line too
    """,
    re.VERBOSE,
)


def refuse_other_format(data: bytes, path: Path) -> None:
    """Raise an InputError that names the file's format, if it is one that we do not read."""
    suffix = path.suffix.lower()
    name = None
    for signature, its_name in _FORMAT_BY_SIGNATURE.items():
        if data.startswith(signature):
            name = its_name
    if data.startswith(_ZIP_SIGNATURE):
        name = _ZIPPED_FORMAT_BY_SUFFIX.get(suffix)
    elif suffix in _MODEL_DATA_BY_SUFFIX and _ASSIGNMENT.search(data[:_TOP_CHARACTERS]):
        name = _MODEL_DATA_BY_SUFFIX[suffix]
    if name:
        raise InputError(
            f"{path}: this is {name}, which is not read. Save it as a table in CSV, with a row "
            "for each operation; docs/formats.md shows the columns"
        )


def is_workbook(data: bytes, path: Path) -> bool:
    """Tell whether a file is to be read as an xlsx workbook. Refuse one in the older xls format."""
    if data.startswith(_OLD_EXCEL_SIGNATURE):
        raise InputError(f"{path}: an old or encrypted Excel file; save it as xlsx or CSV")
    return data.startswith(_ZIP_SIGNATURE) or path.suffix.lower() == ".xlsx"


def is_json(text: str, path: Path) -> bool:
    """Tell whether an instance file is named like JSON, or starts like it."""
    return path.suffix.lower() == ".json" or starts_like_json(_without_comments(text))


def starts_like_json(text: str) -> bool:
    """Tell whether a text starts with `{"`, `[{` or `[[`, with any white space around each sign."""
    return bool(_START_OF_JSON.match(text))


def is_table(text: str, path: Path, option: ColumnsOption) -> bool:
    """Tell whether a text that is not JSON is a table. If not, it is classic text.

    A table with unknown headers counts too, so that its refusal can say how to name them::

        Työ;Vaihe;Kone;Aika
        Gear;1;Saw;4
    """
    if option:
        return "format" not in option  # every other key speaks of a table

    top = _without_comments(text)
    first_line = top.lstrip().partition("\n")[0]
    is_named_like_table = path.suffix.lower() in (".csv", ".tsv")
    if is_named_like_table and not _CLASSIC_FIRST_LINE.fullmatch(first_line):
        return True
    if _DELIMITED_WORDS.match(top.lstrip()) and not _TAILLARD_TITLE.search(first_line):
        return True
    return find_delimiter(top, option) is not None


def _without_comments(text: str) -> str:
    """Return the top of a text without its comments, which might be taken for a header."""
    return _COMMENT_LINE.sub("", text[:_TOP_CHARACTERS])


def find_delimiter(text: str, option: ColumnsOption) -> str | None:
    """Return the delimiter under which a text has a table's header, or None if there is none."""
    for delimiter in DELIMITERS:
        if find_header(split_top_lines(text, delimiter), option) is not None:
            return delimiter
    return None


def split_top_lines(text: str, delimiter: str) -> list[list[str]]:
    """Split the first lines into cells, each line by itself, so that a bad one spoils no other."""
    rows = []
    for line in text[:_TOP_CHARACTERS].split("\n")[:TOP_ROWS]:
        reader = csv.reader([line], delimiter=delimiter, skipinitialspace=True)
        try:
            rows.append(next(reader, []))
        except csv.Error:
            rows.append([])
    return rows


def find_header(rows: Sequence[Sequence[str]], option: ColumnsOption) -> int | None:
    """Return the index of the row that names the columns, or None if no row does.

    A title may stand above the header, and may even look like one. So the first row with plain
    headers for job and operation wins, here the second. (A plain header leaves no doubt: Job is
    one, and Part is not.) Failing that, the first row with enough known headers wins::

        Part  Process
        Job   Operation  Saw  Mill
        Gear  1          4    -
    """
    named_headers = _headers_named_in(option)
    # A role that the user gave to a header counts as found, since the row must have that header.
    named_roles = {key for key in option.entries if option.names(key)} if named_headers else set()
    candidates = []
    for index, cells in enumerate(rows):
        headers = [clean(cell) for cell in cells[:_MOST_COLUMNS]]
        role_by_header = _known_headers(headers)
        if not _are_enough_for_a_table(named_roles.union(role_by_header.values())):
            continue
        if not all(find_columns(name, headers) for name in named_headers):
            continue
        plain_roles = {
            role for header, role in role_by_header.items() if is_plain_header(header, role)
        }
        if {"job", "operation"} <= plain_roles:
            return index
        candidates.append(index)
    return min(candidates, default=None)


def _headers_named_in(option: ColumnsOption) -> list[str]:
    """Return the headers that the user has named. A number such as `#3` would fit any row."""
    names = []
    for key in (*ROLES, "machines"):
        names += option.names(key)
    return [name for name in names if not name.startswith("#")]


def _known_headers(headers: list[str]) -> dict[str, str]:
    """Return the role of each known header. The middle of a very wide table holds only machines."""
    left_end = headers[:_COLUMNS_AT_EACH_END]
    right_end = headers[-_COLUMNS_AT_EACH_END:]
    role_by_header = {}
    for header in {*left_end, *right_end}:
        if role := role_of(header):
            role_by_header[header] = role
    return role_by_header


def _are_enough_for_a_table(roles: set[str]) -> bool:
    """Tell whether a row names at least two of: the job, the step, and machine with time."""
    has_job = "job" in roles
    has_step = "operation" in roles or "sequence" in roles
    has_machine_and_time = {"machine", "time"} <= roles
    return sum([has_job, has_step, has_machine_and_time]) >= 2
