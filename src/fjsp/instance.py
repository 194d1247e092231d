"""A flexible job-shop problem (section 2), and the limits that keep the kernels safe."""

import hashlib
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from numbers import Integral, Real
from typing import TYPE_CHECKING, Any, Self

from fjsp.errors import InputError

if TYPE_CHECKING:
    import pandas as pd

MAX_OPERATIONS = 20_000  # genes are 16 bits wide
MAX_MACHINES = 10_000
MAX_OPTIONS = 2_000_000
MAX_TIME = 10**12
MAX_DECIMALS = 6
MAX_HORIZON = 10**15  # fits 64 bits, and a float still prints every digit

Label = int | str
Options = tuple[tuple[int, int], ...]

_NUMBER = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?")


def exact_time(value: object, place: str) -> Decimal:
    """A processing time as an exact decimal, or an error that starts with `place`."""
    # 15 digits undo binary noise such as 0.1 + 0.2.
    inexact = isinstance(value, Real) and not isinstance(value, Integral)
    text = f"{float(value):.15g}" if isinstance(value, Real) and inexact else str(value)
    if not _NUMBER.fullmatch(text):
        raise InputError(f"{place}: the time {text[:40]!r} is not a number")
    time = Decimal(text)
    if time < 0:
        raise InputError(f"{place}: the time {text[:40]} is negative")
    if time > MAX_TIME:
        raise InputError(f"{place}: the time {text[:40]} is above the limit of {MAX_TIME:,}")
    if time != round(time, MAX_DECIMALS):
        raise InputError(f"{place}: the time {text[:40]} has more than {MAX_DECIMALS} decimals")
    return time


def check_size(count: int, limit: int, what: str, place: str) -> None:
    if count > limit:
        raise InputError(f"{place}: {count:,} {what} are more than the limit of {limit:,}")


@dataclass(frozen=True, repr=False)
class Instance:
    """Jobs, each a chain of operations, each with its (machine index, ticks) options.

    Times are held as whole ticks of 10 ** -decimals, so that decimal times stay exact.
    Build one with `fjsp.read`, `from_lists` or `from_frame`.
    """

    name: str
    jobs: tuple[tuple[Options, ...], ...]
    machine_labels: tuple[Label, ...]
    job_labels: tuple[Label, ...]
    operation_labels: tuple[tuple[Label, ...], ...]
    decimals: int = 0

    def __post_init__(self) -> None:
        if not self.jobs or not all(self.jobs):
            raise InputError(f"{self.name}: there must be a job, and an operation in every job")
        check_size(len(self.operations), MAX_OPERATIONS, "operations", self.name)
        check_size(len(self.machine_labels), MAX_MACHINES, "machines", self.name)
        check_size(sum(map(len, self.operations)), MAX_OPTIONS, "processing times", self.name)
        for options in self.operations:
            machines = [machine for machine, _ in options]
            if not (
                options
                and all(type(m) is type(t) is int and m >= 0 and t >= 0 for m, t in options)
                and machines == sorted(set(machines))
                and machines[-1] < len(self.machine_labels)
            ):
                raise InputError(f"{self.name}: {options} are not valid (machine, ticks) options")
        if sum(max(t for _, t in options) for options in self.operations) >= MAX_HORIZON:
            raise InputError(
                f"{self.name}: the longest times add up to more than the limit of 15 digits, "
                "decimals included; use a coarser unit"
            )

    @classmethod
    def from_lists(cls, jobs: Iterable[Iterable[Any]], name: str = "instance") -> Self:
        """Jobs as lists of operations; an operation is {machine: time} or (machine, time) pairs."""
        parsed: dict[Label, dict[Label, dict[Label, Decimal]]] = {}
        place = name
        try:
            for j, job in enumerate(jobs, 1):
                parsed[j] = {}
                for o, operation in enumerate(job, 1):
                    place = f"{name}, job {j}, operation {o}"
                    times = parsed[j][o] = {}
                    pairs = operation.items() if isinstance(operation, Mapping) else operation
                    for machine, time in pairs:
                        label = int(machine) if isinstance(machine, Integral) else str(machine)
                        if label in times:
                            raise InputError(f"{place}: machine {label} has two times")
                        times[label] = exact_time(time, place)
                    if not times:
                        raise InputError(f"{place}: no machine can do it")
        except InputError:
            raise
        except (TypeError, ValueError):
            raise InputError(
                f"{place}: a job is a list of operations, and an operation is "
                "{machine: time} or a list of (machine, time) pairs"
            ) from None
        return cls._assemble(name, parsed)

    @classmethod
    def from_frame(cls, frame: "pd.DataFrame", name: str = "instance") -> "Instance":
        """A DataFrame in either table layout of docs/formats.md."""
        from fjsp.readers import read_frame

        return read_frame(frame, name)

    @classmethod
    def _assemble(
        cls,
        name: str,
        jobs: Mapping[Label, Mapping[Label, Mapping[Label, Decimal]]],
        machines: Sequence[Label] | None = None,
    ) -> Self:
        """From checked times by job, operation and machine."""
        operations = [operation for job in jobs.values() for operation in job.values()]
        if machines is None:
            machines = natural_order(dict.fromkeys(m for op in operations for m in op))
        index = {machine: i for i, machine in enumerate(machines)}
        times = {time for operation in operations for time in operation.values()}
        decimals = next(d for d in range(MAX_DECIMALS + 1) if all(t == round(t, d) for t in times))
        ticks = {time: int(time.scaleb(decimals)) for time in times}
        # Options are sorted, so a gene means the same however the file listed them.
        chains = tuple(
            tuple(tuple(sorted((index[m], ticks[t]) for m, t in op.items())) for op in job.values())
            for job in jobs.values()
        )
        labels = tuple(tuple(job) for job in jobs.values())
        return cls(name, chains, tuple(machines), tuple(jobs), labels, decimals)

    @cached_property
    def operations(self) -> tuple[Options, ...]:
        """All N operations, job after job: the order of the machine genes."""
        return tuple(operation for job in self.jobs for operation in job)

    @cached_property
    def digest(self) -> str:
        """Identifies the problem, whatever its names, units or unused machines."""
        used = sorted({machine for options in self.operations for machine, _ in options})
        rank = {machine: i for i, machine in enumerate(used)}
        jobs = [[[(rank[m], t) for m, t in options] for options in job] for job in self.jobs]
        return hashlib.sha256(repr(jobs).encode()).hexdigest()[:16]

    def time(self, ticks: int) -> int | float:
        """Ticks in the unit of the input."""
        return int(ticks) / 10**self.decimals if self.decimals else int(ticks)

    def __repr__(self) -> str:
        return (
            f"<Instance {self.name}: {len(self.jobs)} jobs, {len(self.machine_labels)} machines, "
            f"{len(self.operations)} operations>"
        )


def natural_order(labels: Iterable[Label]) -> list[Label]:
    """Numbered labels in order (M2 before M10); any others as they came."""
    parts = {label: re.split(r"([0-9]{1,18})", str(label)) for label in labels}
    if any(len(pieces) == 1 for pieces in parts.values()):
        return list(parts)
    return sorted(parts, key=lambda x: [int(p) if i % 2 else p for i, p in enumerate(parts[x])])
