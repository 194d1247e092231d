"""The classic text format of Brandimarte (1993), in its dialects."""

import re
import sys
from decimal import Decimal

from fjsp.errors import InputError
from fjsp.readers.values import (
    MAX_MACHINES,
    MAX_OPERATIONS,
    MAX_OPTIONS,
    Jobs,
    Label,
    Parsed,
    check_size,
    exact_time,
)

Line = tuple[int, list[str]]  # its number in the file, and its words


def parse_classic(text: str, source: str) -> Parsed:
    numbered = enumerate(text.split("\n"), 1)
    lines = [(n, words) for n, line in numbered if (words := re.split("#|//|%", line)[0].split())]
    if not lines:
        raise InputError(f"{source}, line 1: the file holds no instance")
    (number, header), body = lines[0], lines[1:]
    place = f"{source}, line {number}"
    if len(header) not in (2, 3) or not re.fullmatch(r"[0-9]*[.,]?[0-9]+", header[-1]):
        raise InputError(
            f"{place}: expected the numbers of jobs and of machines, and at most one more, "
            f"not {' '.join(header)[:40]!r}{_job_shop_hint(lines)}"
        )
    jobs, machines = (_whole(word, "the header's count", place) for word in header[:2])
    if not (jobs and machines):
        raise InputError(f"{place}: there must be at least one job and one machine")
    check_size(jobs, MAX_OPERATIONS, "jobs", place)
    check_size(machines, MAX_MACHINES, "machines", place)

    try:
        parsed = _Parser(source, body, machines, number).parse(jobs)
    except InputError:
        if any(_is_job_shop(jobs, machines, body, base) for base in (0, 1)):
            raise InputError(f"{place}: {_JOB_SHOP}") from None
        raise
    if len(header) == 2 and _is_job_shop(jobs, machines, body):
        raise InputError(
            f"{place}: ambiguous: this reads both as a flexible job shop and as a plain job-shop "
            "file in OR-Library layout; if it is the first, add a third number to this line"
        )
    return parsed


_JOB_SHOP = (
    "this is a plain job-shop file in OR-Library layout (machine, time, machine, time, ...), "
    "not a flexible one; start each job with its number of operations and put a 1 before each pair"
)


def _is_job_shop(jobs: int, machines: int, body: list[Line], base: int = 0) -> bool:
    """Does every job read as (machine, time) pairs that visit each machine once?"""
    words = [word for _, line in body for word in line]
    if len(words) != 2 * jobs * machines or not "".join(words).isdigit():
        return False
    tours = {frozenset(words[i : i + 2 * machines : 2]) for i in range(0, len(words), 2 * machines)}
    return tours == {frozenset(map(str, range(base, base + machines)))}


def _job_shop_hint(lines: list[Line]) -> str:
    """OR-Library's own files have a few lines of description above the header."""
    for i, (_, words) in enumerate(lines[:10]):
        if len(words) == 2 and all(re.fullmatch("[0-9]{1,5}", word) for word in words):
            body = [line for line in lines[i + 1 :] if line[1][0].isdigit()]
            if body and _is_job_shop(int(words[0]), int(words[1]), body):
                return f"; {_JOB_SHOP}"
    return ""


def _whole(word: str, what: str, place: str) -> int:
    if not re.fullmatch(r"[0-9]{1,18}(\.0*)?", word):
        raise InputError(f"{place}: {what} must be a whole number from 0 up, not {word[:40]!r}")
    return int(word.partition(".")[0])


class _Parser:
    """A job may be wrapped over several lines, but it ends at the end of one."""

    def __init__(self, source: str, body: list[Line], machines: int, line: int) -> None:
        self.source, self.machines = source, machines
        self.lines, self.line = iter(body), line
        self.words: list[str] = []  # the rest of the current line, reversed
        self.first_line = line  # of the current job
        self.seen: dict[int, int] = {}  # machine: line of its first use
        self.operations = self.options = 0

    @property
    def place(self) -> str:
        wrapped = f" (in the job that starts on line {self.first_line})"
        return f"{self.source}, line {self.line}{wrapped if self.first_line < self.line else ''}"

    def word(self, what: str) -> str:
        if not self.words:
            self.line, words = next(self.lines, (self.line, []))
            if not words:
                raise InputError(f"{self.place}: the file is cut off; {what} is missing")
            self.words = words[::-1]
        return self.words.pop()

    def whole(self, what: str) -> int:
        return _whole(self.word(what), what, self.place)

    def parse(self, count: int) -> Parsed:
        jobs: Jobs = {job: self.job(job) for job in range(1, count + 1)}
        if extra := next(self.lines, None):
            raise InputError(
                f"{self.source}, line {extra[0]}: left over after the {count} job(s) in the header"
            )
        base = 0 if 0 in self.seen else 1
        return Parsed(jobs, range(base, base + self.machines))

    def job(self, job: int) -> dict[Label, dict[Label, Decimal]]:
        self.first_line = sys.maxsize  # not known until its first word is read
        length = self.whole(f"the number of operations of job {job}")
        self.first_line = self.line
        if not length:
            raise InputError(f"{self.place}: job {job} has no operations")
        self.operations += length
        check_size(self.operations, MAX_OPERATIONS, "operations", self.place)
        operations: dict[Label, dict[Label, Decimal]] = {
            o: self.operation(f"job {job}, operation {o}") for o in range(1, length + 1)
        }
        if self.words:
            left = " ".join(self.words[::-1])[:40]
            raise InputError(f"{self.place}: {left!r} is left over after the end of job {job}")
        return operations

    def operation(self, name: str) -> dict[Label, Decimal]:
        choices = self.whole(f"the number of machines of {name}")
        if not choices:
            raise InputError(f"{self.place}: no machine can do {name}")
        self.options += choices
        check_size(self.options, MAX_OPTIONS, "processing times", self.place)
        times: dict[Label, Decimal] = {}
        for _ in range(choices):
            machine = self.whole(f"a machine of {name}")
            self.check_machine(machine)
            if machine in times:
                raise InputError(f"{self.place}: machine {machine} has two times for {name}")
            times[machine] = exact_time(self.word(f"a time of {name}"), self.place)
        return times

    def check_machine(self, machine: int) -> None:
        self.seen.setdefault(machine, self.line)
        if machine > self.machines:
            raise InputError(
                f"{self.place}: machine {machine} does not exist; the header says {self.machines}"
            )
        if 0 in self.seen and self.machines in self.seen:
            raise InputError(
                f"{self.place}: machine 0 (line {self.seen[0]}) and machine {self.machines} "
                f"(line {self.seen[self.machines]}) cannot both exist among {self.machines}"
            )
