"""A lower bound: a makespan that no schedule can beat.

Each bound here leaves out some of the problem's rules, and so may be below the optimum but never
above it. `lower_bound` takes the highest. All times are in ticks.

An operation's *options* are the pairs of machine and time by which it can be done. A machine's
*load* is the sum of the times of the operations that it gets.
"""

import heapq
import math
from collections import defaultdict
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from fjsp.problem.instance import Instance

# These limits keep the bound quick on any instance.
MAX_GROUPS = 200  # groups of machines that are tried
MAX_ROUNDS = 300  # of reweighting the machines
MAX_EFFORT = 10**7  # those rounds, multiplied by the instance's number of options

# How the machines are reweighted. Any weights give a valid bound, and good ones a higher bound.
FIRST_STEP_SIZE = 2
STEP_DECAY = 0.98  # per round
MIN_WEIGHT = 1e-9  # above 0, so that a weight can grow again
WEIGHT_SCALE = 2**20  # the whole number that stands for a weight of 1


class Work(NamedTuple):
    """An operation within its job, if every operation gets its fastest machine and never waits."""

    head: int  # the time that the job needs before the operation
    time: int
    tail: int  # the time that the job needs after it


@lru_cache(maxsize=1)
def lower_bound(instance: Instance) -> int:
    """Return a makespan, in ticks, that no schedule of the instance can beat."""
    works = _least_work(instance)
    longest_job = max(work.head + work.time + work.tail for work in works)
    bound = max(
        longest_job,
        _machine_group_bound(instance, works),
        _weighted_load_bound(instance, works),
    )
    # Some best schedule has no needless pause, so its makespan is a sum of processing times,
    # and a multiple of their greatest common divisor.
    times = {time for options in instance.operations for _, time in options}
    divisor = math.gcd(*times) or 1  # all times may be 0
    return _divide_rounding_up(bound, divisor) * divisor


def _least_work(instance: Instance) -> list[Work]:
    """Return each operation's least head, time and tail, job after job."""
    works = []
    for job in instance.jobs:
        shortest_times = []
        for options in job:
            shortest_times.append(min(time for _, time in options))
        job_length = sum(shortest_times)
        head = 0
        for time in shortest_times:
            works.append(Work(head, time, job_length - head - time))
            head += time
    return works


def _machine_group_bound(instance: Instance, works: list[Work]) -> int:
    """Bound the makespan by the work that cannot leave a group of machines.

    The groups tried are all machines together, and the smallest sets of machines that are
    eligible for an operation. An operation is *confined* to a group if no machine outside it can do
    the operation. A set of machines is an int, with a bit for each machine.
    """
    work_by_eligible: dict[int, list[Work]] = defaultdict(list)
    all_machines = 0
    for options, work in zip(instance.operations, works, strict=True):
        eligible = sum(1 << machine for machine, _ in options)
        work_by_eligible[eligible].append(work)
        all_machines |= eligible
    smallest_groups = sorted(work_by_eligible, key=int.bit_count)[:MAX_GROUPS]

    bound = 0
    for group in [all_machines, *smallest_groups]:
        confined: list[Work] = []
        for eligible, eligible_work in work_by_eligible.items():
            if eligible | group == group:  # no eligible machine is outside the group
                confined += eligible_work
        usable_machines = min(group.bit_count(), len(confined))  # an operation takes just one
        if usable_machines == 1:
            bound = max(bound, _one_machine_bound(confined))
        else:
            bound = max(bound, _parallel_machines_bound(confined, usable_machines))
    return bound


def _parallel_machines_bound(works: list[Work], machine_count: int) -> int:
    """Return the bound of Carlier (1987) for work that several machines share.

    Each machine waits for one operation's head, does its share, and leaves one operation's tail.
    At best these are the shortest heads and tails, and all machines finish together.
    """
    heads, times, tails = zip(*works, strict=True)
    waiting = sum(heapq.nsmallest(machine_count, heads))
    remaining = sum(heapq.nsmallest(machine_count, tails))
    return _divide_rounding_up(waiting + sum(times) + remaining, machine_count)


def _one_machine_bound(works: list[Work]) -> int:
    """Return the best makespan on one machine that may interrupt an operation.

    Jackson's rule is optimal for this: of the operations whose head has passed, always work on
    the one with the longest tail. Such an operation is called *released*.
    """
    unreleased = sorted(works, reverse=True)  # by head, so the next to be released is the last
    released: list[tuple[int, int]] = []  # a heap of (-tail, time left): the longest tail first
    clock = 0
    makespan = 0
    while unreleased or released:
        if not released:
            clock = max(clock, unreleased[-1].head)
        while unreleased and unreleased[-1].head <= clock:
            work = unreleased.pop()
            heapq.heappush(released, (-work.tail, work.time))

        negative_tail, time_left = heapq.heappop(released)
        time_worked = time_left
        if unreleased:  # stop at the next release, which may have a longer tail
            time_worked = min(time_left, unreleased[-1].head - clock)
        clock += time_worked
        makespan = max(makespan, clock - negative_tail)  # its job needs the tail after this
        if time_worked < time_left:
            heapq.heappush(released, (negative_tail, time_left - time_worked))
    return makespan


class OptionArrays(NamedTuple):
    """All options of an instance, operation after operation, with an entry for each option."""

    machine: np.ndarray  # renumbered from 0, so that unused machines are left out
    time: np.ndarray
    operation: np.ndarray
    first_options: np.ndarray  # one entry for each operation: where its options start


def _weighted_load_bound(instance: Instance, works: list[Work]) -> int:
    """Bound the makespan by a weighted mean of the machines' loads.

    No load is above the makespan, so no mean of the loads is, whatever their weights. That mean
    is lowest if each operation goes where its weighted time is least. The weights are found in
    floats, and then rounded to whole numbers, so that no rounding error can raise the bound.
    """
    options = _option_arrays(instance)
    idle_times = _least_idle_times(options, works)
    float_weights = _search_weights(options, idle_times)

    # An array of objects holds Python's ints, which never overflow.
    weights = np.rint(float_weights * WEIGHT_SCALE).astype(np.int64).astype(object)
    # For each operation, the least weighted time among its options.
    least_costs = np.minimum.reduceat(
        weights[options.machine] * options.time, options.first_options
    )
    weighted_load = least_costs.sum() + weights @ idle_times
    return int(_divide_rounding_up(weighted_load, weights.sum()))


def _option_arrays(instance: Instance) -> OptionArrays:
    pairs = [pair for options in instance.operations for pair in options]
    machine, time = np.array(pairs).T
    _, renumbered_machine = np.unique(machine, return_inverse=True)
    option_counts = np.array([len(options) for options in instance.operations])
    return OptionArrays(
        machine=renumbered_machine,
        time=time,
        operation=np.repeat(np.arange(len(option_counts)), option_counts),
        first_options=option_counts.cumsum() - option_counts,
    )


def _least_idle_times(options: OptionArrays, works: list[Work]) -> np.ndarray:
    """Return for each machine the least head plus the least tail of the work that it can do.

    The machine stands idle for at least that long before and after its work, so its load plus this
    time is still no more than the makespan. That also holds if it gets no work, since then this
    time is no more than some job's length.
    """
    heads, _, tails = np.array(works).T
    machine_count = options.machine.max() + 1
    least_heads = np.full(machine_count, np.iinfo(np.int64).max)
    least_tails = least_heads.copy()
    np.minimum.at(least_heads, options.machine, heads[options.operation])
    np.minimum.at(least_tails, options.machine, tails[options.operation])
    return least_heads + least_tails


def _search_weights(options: OptionArrays, idle_times: np.ndarray) -> np.ndarray:
    """Return weights of at most 1 for the machines, under which the least mean load is high.

    This is the method of multiplicative weights: each round shifts weight to the fullest machines.
    """
    weights = np.ones(len(idle_times))
    best_weights = weights
    best_mean_load = 0.0
    for round_number in range(min(MAX_ROUNDS, MAX_EFFORT // len(options.time))):
        loads = idle_times + _cheapest_loads(options, weights)
        mean_load = weights @ loads / weights.sum()
        if mean_load > best_mean_load:
            best_mean_load = mean_load
            best_weights = weights
        step_size = FIRST_STEP_SIZE * STEP_DECAY**round_number
        highest_load = loads.max()
        # The fullest machine keeps its weight. Another's shrinks the more, the emptier it is.
        weights = weights * np.exp(step_size * (loads - highest_load) / (highest_load or 1))
        weights = np.maximum(weights / weights.max(), MIN_WEIGHT)
    return best_weights


def _cheapest_loads(options: OptionArrays, weights: np.ndarray) -> np.ndarray:
    """Return each machine's load if every operation goes where its weighted time is least.

    An operation with several such machines is split evenly among them.
    """
    costs = weights[options.machine] * options.time
    # `reduceat` takes a minimum or a sum over each operation's options.
    least_costs = np.minimum.reduceat(costs, options.first_options)
    is_cheapest = costs == least_costs[options.operation]
    cheapest_counts = np.add.reduceat(is_cheapest, options.first_options, dtype=float)
    shares = is_cheapest / cheapest_counts[options.operation]
    return np.bincount(options.machine, shares * options.time)  # the sum for each machine


def _divide_rounding_up(dividend: int, divisor: int) -> int:
    return -(-dividend // divisor)  # exact, where math.ceil would go through a float
