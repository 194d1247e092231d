"""Checks any schedule against its instance. It shares no code with the search or its decoder."""

import csv
import io
import json
from collections import defaultdict
from collections.abc import Iterable, Iterator
from decimal import Decimal
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from fjsp.errors import InputError
from fjsp.problem.instance import Instance
from fjsp.problem.readers.text import decode_text, is_western, read_bytes
from fjsp.problem.readers.values import NUMBER, Label

COLUMNS = ("job", "operation", "machine", "start", "end")
NOISE = Decimal("1e-9")  # as in 0.1 + 0.2, and far below the smallest time that an instance holds


class Violation(Exception):
    """The schedule can be read, but breaks a rule."""


class Row(NamedTuple):
    place: str
    job: str
    operation: str
    machine: str
    start: Decimal
    end: Decimal

    def __str__(self) -> str:
        return f"operation {self.operation} of job {self.job}"


def verify(instance: Instance, path: Path, encoding: str | None = None) -> Decimal:
    """The makespan of the schedule in a file of --csv or --json. Raises the first `Violation`."""
    jobs, machines = _places(instance.job_labels), _places(instance.machine_labels)
    operations = [_places(labels) for labels in instance.operation_labels]
    found: dict[tuple[int, int], Row] = {}
    queues = defaultdict(list)

    def broken(row: Row, cause: str) -> Violation:
        return Violation(f"{path}, {row.place}: {cause}")

    for row in list(_rows(path, encoding)):
        job, machine = _find(jobs, row.job), _find(machines, row.machine)
        if job is None or (step := _find(operations[job], row.operation)) is None:
            raise broken(row, f"{instance.name} has no {row}")
        if (job, step) in found:
            raise broken(row, f"{row} is already on {found[job, step].place}")
        times = dict(instance.jobs[job][step])
        if machine not in times:
            allowed = ", ".join(str(instance.machine_labels[m]) for m in list(times)[:30])
            raise broken(row, f"{row} cannot run on machine {row.machine}, only on {allowed}")
        time = Decimal(times[machine]).scaleb(-instance.decimals)
        if abs(row.end - row.start - time) > NOISE:
            cause = f"takes {time} on machine {row.machine}, not {row.end - row.start}"
            raise broken(row, f"{row} {cause}")
        if row.start < -NOISE:
            raise broken(row, f"{row} starts before time 0")
        found[job, step] = row
        queues[machine].append(row)

    clashes = []
    for job, labels in enumerate(instance.operation_labels):
        for step, label in enumerate(labels):
            if (job, step) not in found:
                name = instance.job_labels[job]
                raise Violation(f"{path}: operation {label} of job {name} is missing")
        chain = [found[job, step] for step in range(len(labels))]
        clashes += [(one, two, "") for one, two in pairwise(chain)]
    for queue in queues.values():
        queue.sort(key=lambda row: row.start + row.end)  # by middle: noise cannot upset that
        clashes += [(one, two, f" on machine {two.machine}") for one, two in pairwise(queue)]
    for one, two, where in sorted(clashes, key=lambda clash: clash[1].start):
        if two.start < one.end - NOISE:
            cause = f"starts at {two.start}, before {one} ({one.place}) ends{where} at {one.end}"
            raise broken(two, f"{two} {cause}")
    return max(row.end for row in found.values())


def _places(labels: Iterable[Label]) -> dict[str, int]:
    return {str(label): place for place, label in enumerate(labels)}


def _find(places: dict[str, int], name: str) -> int | None:
    """Also as --csv writes a name that looks like a formula, and as pandas may write a number."""
    forms = (name, name.strip(), name.removeprefix("'"), name.strip().removesuffix(".0"))
    return next((places[form] for form in forms if form in places), None)


def _rows(path: Path, encoding: str | None) -> Iterator[Row]:
    data = read_bytes(path)
    if data.startswith((b"PK\3\4", b"\xd0\xcf\x11\xe0")):
        raise InputError(f"{path}: a workbook; save the schedule as CSV")
    text = decode_text(data, str(path), encoding or ("cp1252" if is_western(data) else None))
    for place, cells in (_json if text.lstrip().startswith("{") else _csv)(text, path):
        job, operation, machine, *times = cells
        times = [time.strip() for time in times]
        for time in times:
            if not (NUMBER.fullmatch(time) and abs(float(time)) < 1e18):
                raise InputError(f"{path}, {place}: the time {time[:40]!r} is not a usable number")
        yield Row(place, job, operation, machine, *map(Decimal, times))


def _json(text: str, path: Path) -> list[tuple[str, list[str]]]:
    try:
        rows = enumerate(json.loads(text, parse_float=str, parse_int=str)["operations"], 1)
        return [(f"entry {n}", [str(row[column]) for column in COLUMNS]) for n, row in rows]
    except json.JSONDecodeError as error:
        raise InputError(f"{path}, line {error.lineno}: broken JSON ({error.msg})") from None
    except (KeyError, TypeError, RecursionError):
        raise InputError(f"{path}: needs `operations`, each with {', '.join(COLUMNS)}") from None


def _csv(text: str, path: Path) -> Iterator[tuple[str, list[str]]]:
    delimiter = max(",;\t", key=text.lstrip().partition("\n")[0].count)
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, strict=True)
    filled = (cells for cells in reader if "".join(cells).strip())
    try:
        header = [name.strip().lower() for name in next(filled, [])]
        if any(header.count(column) != 1 for column in COLUMNS):
            cause = f"a schedule's header has {', '.join(COLUMNS)}, each once"
            raise InputError(f"{path}, line {max(reader.line_num, 1)}: {cause}")
        for cells in filled:
            place = f"line {reader.line_num}"
            if len(cells) != len(header):
                raise InputError(f"{path}, {place}: {len(cells)} cells under {len(header)} headers")
            own = [cells[header.index(column)] for column in COLUMNS]
            if delimiter == ";":  # as Excel writes where the comma is the decimal mark
                own[3:] = [time.replace(",", ".") for time in own[3:]]
            yield place, own
    except csv.Error as error:
        raise InputError(f"{path}, line {reader.line_num}: broken quoting ({error})") from None
