"""A schedule as a table with a row for each operation, from a text, a workbook or JSON.

A column of durations may stand in place of the ends, and either the job's column or the
operation's may be missing::

    job   operation  machine  start  end
    Gear  1          Saw      0      4
    Gear  2          Mill     4      9
"""

import re
from dataclasses import replace
from decimal import Decimal
from pathlib import Path

from fjsp.formats.columns_option import ColumnsOption
from fjsp.formats.encodings import decode_text, is_western, read_bytes
from fjsp.formats.format_detection import is_workbook, refuse_other_format, starts_like_json
from fjsp.formats.header_words import is_plain_header, role_of
from fjsp.formats.schedules.json_sheet import json_sheet
from fjsp.formats.schedules.remarks import Remarks, names_the_makespan
from fjsp.formats.schedules.rows import IgnoredColumn, Row, StatedMakespan, WrittenSchedule
from fjsp.formats.schedules.text_sheet import text_sheet
from fjsp.formats.spreadsheets.column_patterns import filled_down
from fjsp.formats.spreadsheets.grid import Grid
from fjsp.formats.spreadsheets.sheet import Sheet
from fjsp.formats.spreadsheets.vocabulary import start_or_end
from fjsp.problem.times import NUMBER

_TIME_LIMIT = 1e18  # far beyond any schedule's end, and well within a Decimal's 28 digits
_DATE = re.compile(r"\d{4}[-/]\d\d?[-/]\d|\d\d?[./]\d\d?[./]\d{4}")
# JSON that is empty or broken may start so. It is still read as JSON, to get a fitting message.
_LOOSE_STARTS_OF_JSON = ("{", "[\n", "[ ", "[]")

# A column's role is "job", "operation", "machine", "start", "end", or this one. It is called "time"
# since its headers are those of an instance's processing times, such as Time and Duration.
_DURATION = "time"
# A schedule needs a column for one role of each of these.
_NEEDED_ROLES = (("job", "operation"), ("machine",), ("start",), ("end", _DURATION))


def read_schedule(path: Path, encoding: str | None) -> WrittenSchedule:
    """Return what a schedule's file says, or raise an InputError."""
    source = str(path)
    data = read_bytes(path)
    refuse_other_format(data, path)
    if is_workbook(data, path):
        # Not at the top, because openpyxl is slow to import.
        from fjsp.formats.spreadsheets.sheet_choice import schedule_sheet

        return _read_table_among_remarks(schedule_sheet(data, source))

    if not encoding and is_western(data):
        encoding = "cp1252"
    text = decode_text(data, source, encoding or None)
    if _is_json(text, path):
        sheet, makespans_under_keys = json_sheet(text, source)
        return _with_more_makespans(_read_table(sheet), makespans_under_keys)
    return _read_table_among_remarks(text_sheet(text, source))


def _read_table_among_remarks(sheet: Sheet) -> WrittenSchedule:
    """Return the schedule in a sheet that may also have titles, comments and stated makespans."""
    remarks = Remarks(sheet)
    schedule = _read_table(remarks.table)
    # A sheet can be read only once, so `remarks` collected these while the table's rows were read.
    return _with_more_makespans(schedule, remarks.stated_makespans)


def _with_more_makespans(schedule: WrittenSchedule, more: list[StatedMakespan]) -> WrittenSchedule:
    """Return a copy of the schedule that also has the makespans stated outside its table."""
    return replace(schedule, stated_makespans=more + schedule.stated_makespans)


def _read_table(sheet: Sheet) -> WrittenSchedule:
    """Return the schedule in a sheet that holds only its table."""
    grid = Grid(sheet, ColumnsOption())
    column_by_role = _find_columns(grid)
    if "start" in column_by_role:
        grid.load(time_columns=[column_by_role["start"]])
        _refuse_dates(grid, column_by_role["start"])
    _check_roles(grid, set(column_by_role))
    used_columns = set(column_by_role.values())
    grid.check_shape(used_columns)
    if "job" in column_by_role:  # a blank job is the one above
        job_column = column_by_role["job"]
        grid.cells[job_column] = filled_down(grid.cells[job_column])

    rows = [_read_row(grid, row, column_by_role) for row in range(grid.row_count)]
    if not rows:
        raise grid.refusal("there are no operations under the header")

    ignored_columns = [
        IgnoredColumn(header, grid.cells[column])
        for column, header in enumerate(grid.headers)
        if header and column not in used_columns
    ]
    if ignored_columns:
        distinct_headers = dict.fromkeys(column.header for column in ignored_columns)
        listing = ", ".join(map(repr, distinct_headers))
        grid.notes.append(f"Columns of the schedule ignored: {listing}.")
    stated_makespans = _makespans_in_columns(ignored_columns)
    return WrittenSchedule(rows, ignored_columns, stated_makespans, grid.notes)


def _makespans_in_columns(columns: list[IgnoredColumn]) -> list[StatedMakespan]:
    """Return the makespan of each column that states one, once or in every row.

    ::

        job  operation  machine  start  end  makespan
        1    1          1        0      3    5
        1    2          2        3      5    5
    """
    stated_makespans = []
    for header, cells in columns:
        numbers = set(cells) - {""}
        if names_the_makespan([header]) and len(numbers) == 1:
            stated_makespans.append(StatedMakespan(f"column {header!r}", numbers.pop()))
    return list(dict.fromkeys(stated_makespans))  # two equal columns get one note


def _read_row(grid: Grid, row: int, column_by_role: dict[str, int]) -> Row:
    """Return the operation in a row. Refuse a blank cell, and a time that is no number."""

    def cell(role: str) -> str:
        column = column_by_role[role]
        text = grid.cells[column][row]
        if not text:
            raise grid.refusal(f"the {role} is missing in {grid.quoted(row)}", row, column)
        return text

    def number(role: str) -> Decimal:
        text = cell(role).replace(",", ".")
        if not NUMBER.fullmatch(text) or abs(float(text)) >= _TIME_LIMIT:
            cause = f"the time {text[:40]!r} is not a usable number"
            raise grid.refusal(cause, row, column_by_role[role])
        return Decimal(text)

    job = cell("job") if "job" in column_by_role else ""
    operation = cell("operation") if "operation" in column_by_role else ""
    machine = cell("machine")
    start = number("start")
    duration = number(_DURATION) if _DURATION in column_by_role else None
    end = number("end") if "end" in column_by_role else start + (duration or 0)
    return Row(grid.row_name(row), job, operation, machine, start, end, duration)


def _find_columns(grid: Grid) -> dict[str, int]:
    """Return the column of each role, such as "job" or "start".

    Several columns may fit one role. Then the first with a *plain* header counts, which names the
    role beyond doubt. Failing that, the first of all does. Here the job is `Job`, not `Part`::

        Part  Job  Step  Machine  Start  Duration
        Gear  7    1     Saw      0      4
    """
    first_with_any_header: dict[str, int] = {}
    first_with_plain_header: dict[str, int] = {}
    for column, header in enumerate(grid.headers):
        if role := role_of(header):
            first_with_any_header.setdefault(role, column)
            if is_plain_header(header, role):
                first_with_plain_header.setdefault(role, column)
    column_by_role = first_with_any_header | first_with_plain_header

    if "sequence" in column_by_role:  # it is of use only in place of the operation
        sequence_column = column_by_role.pop("sequence")
        column_by_role.setdefault("operation", sequence_column)

    for column, header in enumerate(grid.headers):
        if moment := start_or_end(header):
            if moment in column_by_role:
                raise grid.refusal(f"there are two columns for the {moment}; remove one")
            column_by_role[moment] = column

    return column_by_role


def _refuse_dates(grid: Grid, start_column: int) -> None:
    """Refuse starts that are dates, as in the rows of Plotly's Gantt chart."""
    for row, cell in enumerate(grid.cells[start_column]):
        if _DATE.match(cell):
            cause = (
                f"the start {cell[:40]!r} is a date, which says neither when the schedule begins "
                "nor the unit of the instance's times; save numbers in that unit, counted from 0"
            )
            raise grid.refusal(cause, row, start_column)


def _check_roles(grid: Grid, roles: set[str]) -> None:
    """Refuse a table that lacks a header, or a column that every schedule needs."""
    needs = "a schedule needs job or operation, machine, start, and end or duration"
    if not roles:
        raise grid.refusal(f"found no header that names the columns; {needs}")
    for alternatives in _NEEDED_ROLES:
        if roles.isdisjoint(alternatives):
            raise grid.refusal(f"found no column for the {alternatives[0]}; {needs}")


def _is_json(text: str, path: Path) -> bool:
    """Tell whether a text starts like JSON, or is named like it and has an object."""
    is_named_like_json = path.suffix.lower() == ".json"
    has_start_of_json = starts_like_json(text) or text.lstrip().startswith(_LOOSE_STARTS_OF_JSON)
    return has_start_of_json or (is_named_like_json and "{" in text)
