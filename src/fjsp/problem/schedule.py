"""A schedule that obeys the model of section 2: a machine, start and end for each operation.

An operation's *options* are the pairs of machine and time by which it can be done.
"""

from dataclasses import dataclass
from itertools import accumulate, pairwise
from typing import Any, NamedTuple, TypedDict

from numpy.typing import ArrayLike

from fjsp.problem.instance import Instance
from fjsp.problem.labels import Label

COLUMNS = ("job", "operation", "machine", "start", "end")  # of a schedule as a table


class Slot(NamedTuple):
    """Where and when one operation runs.

    Attributes
    ----------
    machine : int
        An index into the instance's `machine_labels`.
    start, end : int
        Times in ticks, which `Instance.time` turns into the unit of the input.
    """

    machine: int
    start: int
    end: int


class ScheduleRow(TypedDict):
    """One operation of a schedule, in the names and the time unit of the input."""

    job: Label
    operation: Label
    machine: Label
    start: int | float
    end: int | float


@dataclass(frozen=True)
class Schedule:
    """A feasible schedule for an instance. An infeasible one cannot be made.

    `fjsp.solve` gives one as `result.schedule`, and `Schedule.decode` makes one from genes.

    Parameters
    ----------
    instance : Instance
        The problem that is scheduled.
    slots : tuple of Slot
        The machine, start and end of each operation, in the order of `instance.operations`.

    Raises
    ------
    RuntimeError
        If the slots break a rule of the shop. Slots come from an algorithm, so this is a
        fault in the program and not in its input.

    Examples
    --------
    >>> import fjsp
    >>> instance = fjsp.Instance.from_lists([[{"saw": 2}, {"lathe": 4}], [{"saw": 1}]])
    >>> instance.machine_labels
    ('saw', 'lathe')
    >>> schedule = Schedule(instance, (Slot(0, 0, 2), Slot(1, 2, 6), Slot(0, 2, 3)))
    >>> schedule.makespan
    6
    >>> schedule.critical_path()
    [0, 1]
    >>> schedule.rows()[1]
    {'job': 1, 'operation': 2, 'machine': 'lathe', 'start': 2, 'end': 6}
    """

    instance: Instance
    slots: tuple[Slot, ...]

    def __post_init__(self) -> None:
        if len(self.slots) != len(self.instance.operations):
            raise RuntimeError("infeasible schedule: it needs one slot per operation")
        self._check_jobs()
        self._check_machines()

    def _check_jobs(self) -> None:
        """Check that each operation uses one of its options, after the one before it has ended."""
        slots = iter(self.slots)
        for job in self.instance.jobs:
            previous_end = 0
            for options in job:
                machine, start, end = next(slots)
                if (machine, end - start) not in options:
                    raise RuntimeError("infeasible schedule: a wrong machine or processing time")
                if start < previous_end:
                    raise RuntimeError("infeasible schedule: an operation starts too early")
                previous_end = end

    def _check_machines(self) -> None:
        """Check that no machine does two operations at once."""
        # Slots sort by machine, then by start. If any two overlap, two neighbours do.
        for earlier, later in pairwise(sorted(self.slots)):
            if earlier.machine == later.machine and later.start < earlier.end:
                raise RuntimeError("infeasible schedule: two operations overlap on a machine")

    @classmethod
    def decode(cls, instance: Instance, genes: ArrayLike, shop: Any = None) -> "Schedule":
        """Return the schedule that a chromosome stands for (section 4.2).

        Operations are placed in the order of the genes, each in the earliest gap on its machine
        that is long enough and that its job can reach.

        Parameters
        ----------
        instance : Instance
            The problem, with N operations.
        genes : array_like of int
            2N whole numbers, all counted from 0. The first N choose each operation's machine,
            as an index into its options. The others are job numbers, and a job's k-th
            appearance stands for its k-th operation.
        shop : Shop, optional
            The solver's arrays for this instance, such as `run.shop`. Giving them saves time.

        Returns
        -------
        Schedule

        Raises
        ------
        InputError
            If the genes are not a chromosome of this instance.

        Examples
        --------
        Both jobs need the saw, and the second job goes first:

        >>> import fjsp
        >>> instance = fjsp.Instance.from_lists([[{"saw": 2}, {"lathe": 4}], [{"saw": 1}]])
        >>> Schedule.decode(instance, [0, 0, 0, 1, 0, 0]).makespan
        7
        """
        from fjsp.solver.decoding import decode_slots  # only this convenience needs the solver

        return cls(instance, decode_slots(instance, genes, shop))

    @property
    def makespan(self) -> int | float:
        """The time at which the last operation ends, in the unit of the input."""
        return self.instance.time(max(slot.end for slot in self.slots))

    def critical_path(self) -> list[int]:
        """Return operations that run without a pause up to the makespan.

        Each waits for the one before, which is of its job or on its machine. So a shorter
        schedule must move one of them. A decoded schedule's path starts at time 0.

        Returns
        -------
        list of int
            Indexes into `slots`, in order of time.
        """
        slots = self.slots
        job_lengths = [len(job) for job in self.instance.jobs]
        first_operations = set(accumulate(job_lengths, initial=0))  # where each job starts in slots
        machine_predecessor = self._machine_predecessors()
        last_to_end = max(range(len(slots)), key=lambda operation: slots[operation].end)
        path = [last_to_end]  # it grows backwards in time

        def awaited_by(operation: int) -> int | None:
            """Return the predecessor that ends just as this operation starts, if there is one."""
            start = slots[operation].start
            job_predecessor = None if operation in first_operations else operation - 1
            for predecessor in (job_predecessor, machine_predecessor.get(operation)):
                if predecessor is None or slots[predecessor].end != start:
                    continue
                # Operations of no length can wait for each other in a circle.
                closes_circle = slots[predecessor].start == start and predecessor in path
                if not closes_circle:
                    return predecessor
            return None

        while slots[path[-1]].start > 0:
            predecessor = awaited_by(path[-1])
            if predecessor is None:
                break
            path.append(predecessor)
        return path[::-1]

    def _machine_predecessors(self) -> dict[int, int]:
        """Map each operation to the one before it on its machine, if there is one."""
        slots = self.slots
        by_machine_and_start = sorted(range(len(slots)), key=slots.__getitem__)
        return {
            later: earlier
            for earlier, later in pairwise(by_machine_and_start)
            if slots[earlier].machine == slots[later].machine
        }

    def rows(self) -> list[ScheduleRow]:
        """Return the schedule as a table, in the names and the time unit of the input.

        Returns
        -------
        list of dict
            One for each operation, job after job, with the keys "job", "operation", "machine",
            "start" and "end".
        """
        instance = self.instance
        slots = iter(self.slots)
        rows = []
        for job, operations in zip(instance.job_labels, instance.operation_labels, strict=True):
            for operation in operations:
                machine, start, end = next(slots)
                row = ScheduleRow(
                    job=job,
                    operation=operation,
                    machine=instance.machine_labels[machine],
                    start=instance.time(start),
                    end=instance.time(end),
                )
                rows.append(row)
        return rows
