"""A schedule, and the check that it obeys the model of section 2."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Any, NamedTuple

from numpy.typing import ArrayLike

from fjsp.instance import Instance
from fjsp.solver.kernels.shop import build_shop
from fjsp.solver.population import checked

COLUMNS = ("job", "operation", "machine", "start", "end")


class Slot(NamedTuple):
    """Where and when one operation runs, as a machine index and ticks."""

    machine: int
    start: int
    end: int


@dataclass(frozen=True)
class Schedule:
    """One slot per operation, job after job. An infeasible one cannot be made."""

    instance: Instance
    slots: tuple[Slot, ...]

    def __post_init__(self) -> None:
        if len(self.slots) != len(self.instance.operations):
            raise RuntimeError("infeasible schedule: it needs one slot per operation")
        slots = iter(self.slots)
        for job in self.instance.jobs:
            ready = 0
            for options, (machine, start, end) in zip(job, slots, strict=False):
                if (machine, end - start) not in options:
                    raise RuntimeError("infeasible schedule: a wrong machine or processing time")
                if start < ready:
                    raise RuntimeError("infeasible schedule: an operation starts too early")
                ready = end
        for one, two in pairwise(sorted(self.slots)):
            if one.machine == two.machine and two.start < one.end:
                raise RuntimeError("infeasible schedule: two operations overlap on a machine")

    @classmethod
    def decode(cls, instance: Instance, genes: ArrayLike) -> "Schedule":
        """Section 4.2, for genes counted from 0."""
        shop = build_shop(instance.jobs)
        choices = checked(shop, genes).genes.tolist()
        starts = shop.operations["start"].tolist()
        chosen = [
            options[gene] for options, gene in zip(instance.operations, choices, strict=False)
        ]
        slots = (
            Slot(m, start, start + time) for (m, time), start in zip(chosen, starts, strict=True)
        )
        return cls(instance, tuple(slots))

    @property
    def makespan(self) -> int | float:
        return self.instance.time(max(slot.end for slot in self.slots))

    def rows(self) -> list[dict[str, Any]]:
        """The operations, in the names and the time unit of the input."""
        instance = self.instance
        jobs = zip(instance.job_labels, instance.operation_labels, strict=True)
        names = [(job, operation) for job, operations in jobs for operation in operations]
        rows = [
            (*name, instance.machine_labels[machine], instance.time(start), instance.time(end))
            for name, (machine, start, end) in zip(names, self.slots, strict=True)
        ]
        return [dict(zip(COLUMNS, row, strict=True)) for row in rows]
