"""Rows of cells as an instance: wide like the paper's Table 1, or long."""

import re
import unicodedata
from decimal import Decimal

from fjsp.errors import InputError
from fjsp.readers.values import (
    MAX_MACHINES,
    MAX_OPERATIONS,
    Jobs,
    Label,
    Parsed,
    check_size,
    exact_time,
    natural_order,
)

Row = tuple[int, list[object]]  # its number in the file, and its cells

CANNOT = {"", "-", "--", "–", "—", "−", "x", "×"}
_ROLES = {
    "job": r"jobs?(id|name|no|number)?",
    "operation": r"(op|operation|task|step)s?(id|name|no|number)?",
    "machine": r"machines?(id|name|no|number)?",
    "time": r"(processing|proc)?(times?|duration)",
}
# In the wide layout every other column is a machine, so these would be silently misread.
_REMARKS = r"notes?|comments?|remarks?|description"
_TOTALS = r"(grand|sub)?totals?|sum"
_NOT_MACHINES = rf"{_TOTALS}|due(date)?|priority|quantity"


def _text(cell: object) -> str:
    if isinstance(cell, float):
        return f"{cell:.15g}"
    text = "" if cell is None else unicodedata.normalize("NFC", str(cell))
    return " ".join(text.replace("\u200b", "").split())


def _key(cell: object) -> str:
    return re.sub(r"\(.*\)|\[.*\]|[\W_]", "", _text(cell).casefold())


def _role(cell: object) -> str | None:
    return next((role for role, name in _ROLES.items() if re.fullmatch(name, _key(cell))), None)


def _label(text: str) -> Label:
    return (
        int(text.partition(".")[0]) if re.fullmatch(r"(0|[1-9][0-9]{0,14})(\.0+)?", text) else text
    )


def find_header(rows: list[Row]) -> int | None:
    """The index of the row that names the job and operation columns; a title may be above it."""
    for index, (_, cells) in enumerate(rows[:50]):
        if {"job", "operation"} <= set(map(_role, cells)):
            return index
    return None


def parse_table(rows: list[Row], source: str, unit: str) -> Parsed:
    """`unit` is what the user calls a row: line or row."""
    top = find_header(rows)
    if top is None:
        raise InputError(f"{source}, {unit} 1: found no header with the columns job and operation")
    table = _Table(rows[top], source, unit)
    for number, cells in rows[top + 1 :]:
        if any(map(_text, cells)):
            table.add(number, [_text(cell) for cell in cells])
    return table.parse()


class _Table:
    def __init__(self, header: Row, source: str, unit: str) -> None:
        self.source, self.unit = source, unit
        self.number, self.names = header[0], [_text(cell) for cell in header[1]]
        self.columns: dict[str, int] = {}
        self.machines: dict[Label, int] = {}  # wide layout: the column of each machine
        for column, name in enumerate(self.names):
            if (role := _role(name)) and self.columns.setdefault(role, column) != column:
                raise self.error(f"there are two {role} columns")
        self.long = "machine" in self.columns
        if self.long != ("time" in self.columns):
            raise self.error("the long layout needs both a machine and a time column")
        for column, name in enumerate(self.names):
            if name and not (self.long or _role(name) or re.fullmatch(_REMARKS, _key(name))):
                if re.fullmatch(_NOT_MACHINES, _key(name)):
                    raise self.error(f"the column {name!r} would count as a machine; remove it")
                if self.machines.setdefault(_label(name), column) != column:
                    raise self.error(f"there are two columns for machine {name!r}")
        check_size(len(self.machines), MAX_MACHINES, "machines", self.place)
        self.jobs: Jobs = {}
        self.first_rows: dict[tuple[Label, Label], int] = {}
        self.current: dict[str, Label] = {}
        self.spellings: dict[tuple[str, str], str] = {}
        self.marks: set[str] = set()  # the decimal marks that are beyond doubt
        self.doubtful: list[tuple[int, str]] = []  # times such as 1,250

    @property
    def place(self) -> str:
        return f"{self.source}, {self.unit} {self.number}"

    def error(self, cause: str) -> InputError:
        return InputError(f"{self.place}: {cause}")

    def add(self, number: int, cells: list[str]) -> None:
        self.number = number
        if [c.casefold() for c in cells] == [n.casefold() for n in self.names]:
            return  # the header again, as in tables pasted together
        if cells[0].startswith("#") and not any(cells[1:]):
            return
        last = max(*self.columns.values(), *self.machines.values())
        if len(cells) <= last and self.unit == "line":
            raise self.error(f"cut off: {len(cells)} cells where the header has {last + 1}")
        cells += [""] * (last + 1 - len(cells))
        for column, cell in enumerate(cells):
            unnamed = column >= len(self.names) or not self.names[column]
            if cell and unnamed and column > min(self.columns.values()):
                raise self.error(
                    f"{cell[:40]!r} is left over in a column without a header "
                    "(is a decimal comma not in quotes?)"
                )

        if re.fullmatch(_TOTALS, _key(cells[self.columns["job"]])):
            raise self.error("a row of totals would count as a job; remove it")
        job = self.name("job", cells, repeat=True)
        operation = self.name("operation", cells, repeat=self.long)
        first_row = self.first_rows.setdefault((job, operation), number)
        check_size(len(self.first_rows), MAX_OPERATIONS, "operations", self.place)
        times = self.jobs.setdefault(job, {}).setdefault(operation, {})
        if operation != next(reversed(self.jobs[job])) and not re.search("[0-9]", str(operation)):
            raise self.error(
                f"job {job} already had {operation!r} on {self.unit} {first_row}, before another "
                "operation; number the operations, or keep the rows of each together"
            )
        if self.long:
            machine, cell = self.name("machine", cells, repeat=False), cells[self.columns["time"]]
            if not cell:
                raise self.error("the time is missing")
            if machine in times:
                raise self.error(f"machine {machine} has two times for this operation")
            if cell.casefold() not in CANNOT:
                times[machine] = self.time(cell)
        elif first_row != number:
            raise self.error(f"job {job}, operation {operation} is also on {self.unit} {first_row}")
        else:
            for machine, column in self.machines.items():
                if cells[column].casefold() not in CANNOT and (time := self.time(cells[column])):
                    times[machine] = time

    def name(self, role: str, cells: list[str], repeat: bool) -> Label:
        """With `repeat`, a blank cell stands for the one above it."""
        text = cells[self.columns[role]]
        if not text and not (repeat and role in self.current):
            raise self.error(f"the {role} is missing")
        if text:
            loosely = unicodedata.normalize("NFKC", text).casefold().rstrip(".")
            other = self.spellings.setdefault((role, loosely), text)
            if other != text and role != "operation":
                raise self.error(f"is {role} {text!r} the same as {other!r}? Spell them alike")
            if role == "job" and _label(text) != self.current.get(role):
                self.current.pop("operation", None)
            self.current[role] = _label(text)
        return self.current[role]

    def time(self, text: str) -> Decimal:
        if match := re.fullmatch(r"-?([0-9]*)([.,])([0-9]+)", text):
            whole, mark, fraction = match.groups()
            if len(fraction) == 3 and re.fullmatch("[1-9][0-9]{0,2}", whole):
                self.doubtful.append((self.number, text))
            else:
                self.marks.add(mark)
            text = text.replace(",", ".")
        return exact_time(text, self.place)

    def parse(self) -> Parsed:
        if not self.jobs:
            raise self.error("there are no operations under the header")
        for number, text in self.doubtful:
            self.number, mark = number, text[-4]
            if self.marks != {mark} and (self.marks or mark == ","):
                raise self.error(
                    f"{text} is ambiguous: write {text.replace(mark, '')} for thousands, "
                    f"or {text}0 for a decimal"
                )
        for (job, operation), number in self.first_rows.items():
            if not self.jobs[job][operation]:
                self.number = number
                raise self.error(f"no machine can do job {job}, operation {operation}")
        jobs = {job: self.in_order(self.jobs[job]) for job in _numbered(list(self.jobs))}
        return Parsed(jobs, natural_order(self.machines) or None)

    @staticmethod
    def in_order(job: dict[Label, dict[Label, Decimal]]) -> dict[Label, dict[Label, Decimal]]:
        return {operation: job[operation] for operation in _numbered(list(job))}


def _numbered(labels: list[Label]) -> list[Label]:
    """Labels that differ only in their numbers go by number; any others keep the file's order."""
    stems = {re.sub("[0-9]+", "", str(label)) for label in labels}
    return natural_order(labels) if len(stems) == 1 else labels
