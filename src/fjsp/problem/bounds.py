"""A makespan that no schedule can beat. Each bound leaves out some of the problem's rules."""

import heapq
import math
from collections import defaultdict
from functools import lru_cache

import numpy as np

from fjsp.problem.instance import Instance

# These keep it quick on any instance.
GROUPS = 200  # machine groups tried
ROUNDS, EFFORT = 300, 10**7  # of reweighing the machines, and rounds times processing times

Work = tuple[int, int, int]  # an operation's shortest time, between the least head and tail


@lru_cache(maxsize=1)
def lower_bound(instance: Instance) -> int:
    """In ticks: the best of the longest job, each group's confined work, and the weighted load."""
    chain: list[Work] = []
    for job in instance.jobs:
        times = [min(time for _, time in options) for options in job]
        head, length = 0, sum(times)
        for time in times:
            chain.append((head, time, length - head - time))
            head += time
    confined = defaultdict(list)  # by eligible machines, as bits
    everything = 0
    for options, work in zip(instance.operations, chain, strict=True):
        machines = sum(1 << machine for machine, _ in options)
        confined[machines].append(work)
        everything |= machines
    bound = max(max(map(sum, chain)), _weighted_load(instance, chain))
    for group in [everything, *sorted(confined, key=int.bit_count)[:GROUPS]]:
        inside = [w for machines, own in confined.items() if machines | group == group for w in own]
        k = min(group.bit_count(), len(inside))
        bound = max(bound, _interrupted(inside) if k == 1 else _shared(inside, k))
    # Some best schedule has no needless pause, so its makespan is a sum of processing times.
    step = math.gcd(*{time for options in instance.operations for _, time in options}) or 1
    return -(-bound // step) * step


def _shared(inside: list[Work], k: int) -> int:
    """k machines each wait for a head, share the work, and leave a tail (Carlier, 1987)."""
    heads, times, tails = zip(*inside, strict=True)
    return -(-(sum(heapq.nsmallest(k, heads)) + sum(times) + sum(heapq.nsmallest(k, tails))) // k)


def _interrupted(inside: list[Work]) -> int:
    """One machine that may interrupt, and so always does the longest tail (Jackson's rule)."""
    coming, now, bound = sorted(inside, reverse=True), 0, 0
    ready: list[tuple[int, int]] = []
    while coming or ready:
        now = now if ready else max(now, coming[-1][0])
        while coming and coming[-1][0] <= now:
            _, time, tail = coming.pop()
            heapq.heappush(ready, (-tail, time))
        minus_tail, time = heapq.heappop(ready)
        done = min(time, coming[-1][0] - now) if coming else time
        now += done
        bound = max(bound, now - minus_tail)
        if done < time:
            heapq.heappush(ready, (minus_tail, time - done))
    return bound


def _weighted_load(instance: Instance, chain: list[Work]) -> int:
    """No mean of the machines' loads is above the makespan, whatever their weights.

    That mean is lowest if each operation goes where its weighted time is least. The weights are
    found in floats, by raising those of the fullest machines. The bound from them is exact.
    """
    machine, time = np.array([pair for options in instance.operations for pair in options]).T
    owner = np.repeat(range(len(chain)), list(map(len, instance.operations)))
    firsts = np.flatnonzero(np.diff(owner, prepend=-1))
    machine = np.unique(machine, return_inverse=True)[1]
    edges = np.full((machine.max() + 1, 3), np.iinfo(np.int64).max)
    np.minimum.at(edges, machine, np.array(chain)[owner])
    idle = edges[:, 0] + edges[:, 2]  # each machine's least head and least tail

    weights = best = np.ones(len(idle))
    highest = 0.0
    for count in range(min(ROUNDS, EFFORT // len(time))):
        costs = weights[machine] * time
        taken = costs == np.minimum.reduceat(costs, firsts)[owner]
        shares = taken / np.add.reduceat(taken, firsts, dtype=float)[owner]
        loads = idle + np.bincount(machine, shares * time)
        if (mean := weights @ loads / weights.sum()) > highest:
            highest, best = mean, weights
        weights = weights * np.exp(2 * 0.98**count * (loads - loads.max()) / (loads.max() or 1))
        weights = np.maximum(weights / weights.max(), 1e-9)

    whole = np.rint(best * 2**20).astype(np.int64).astype(object)  # Python's, which never overflow
    total = np.minimum.reduceat(whole[machine] * time, firsts).sum() + whole @ idle
    return int(-(-total // whole.sum()))
