"""A makespan that no schedule can beat."""

from collections import defaultdict
from heapq import nsmallest

from fjsp.instance import Instance

GROUPS = 200  # machine groups tried, which keeps this quick on any instance


def lower_bound(instance: Instance) -> int:
    """In ticks: the longest job, or the work confined to a group of machines (Carlier, 1987)."""
    bound, everything = 0, 0
    confined = defaultdict(list)  # by eligible machines, as bits: (head, shortest time, tail)
    for job in instance.jobs:
        times = [min(time for _, time in options) for options in job]
        head, length = 0, sum(times)
        bound = max(bound, length)
        for options, time in zip(job, times, strict=True):
            machines = sum(1 << machine for machine, _ in options)
            confined[machines].append((head, time, length - head - time))
            head, everything = head + time, everything | machines
    for group in [everything, *sorted(confined, key=int.bit_count)[:GROUPS]]:
        inside = [
            op for machines, ops in confined.items() if machines | group == group for op in ops
        ]
        heads, work, tails = zip(*inside, strict=True)
        k = min(group.bit_count(), len(inside))
        total = sum(nsmallest(k, heads)) + sum(work) + sum(nsmallest(k, tails))
        bound = max(bound, -(-total // k))
    return bound
