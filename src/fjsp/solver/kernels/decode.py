"""Section 4.2: each operation starts in the first gap of its machine that can hold it.

A chromosome is N machine genes, then N operation genes, all counted from 0. Three decoders give
the same makespans. Those on bits are faster, and `build_shop` says where they apply.
"""

import numpy as np
from numba.cpython.unsafe.numbers import leading_zeros, trailing_zeros

from fjsp.solver.kernels.jit import Row, inline, kernel
from fjsp.solver.kernels.primitives import U
from fjsp.solver.kernels.shop import FULL, LONGEST_IN_WORD, WORD, Shop, ShopType, chosen

NEVER = 2**62  # beyond any makespan


@inline
def decode_intervals(shop: Shop, genes: np.ndarray, cutoff: int) -> int:
    """The general decoder. Leaves the start times in the shop; gives up beyond `cutoff`."""
    n, busy = len(shop.operations), shop.intervals
    for job in shop.jobs:
        job.next, job.ready = job.first, 0
    for machine in shop.machines:
        machine.stop = machine.first
    makespan = 0
    for position in range(n, 2 * n):
        job = shop.jobs[genes[U(position)]]
        option = chosen(shop, genes, job.next)
        machine = shop.machines[option.machine]
        start, slot = job.ready, np.int64(machine.stop)
        # From the back: most operations land near the end of their machine's list.
        while slot > machine.first and busy[U(slot - 1)].end > start:
            slot -= 1
        while slot < machine.stop and start + option.time > busy[U(slot)].start:
            start = busy[U(slot)].end
            slot += 1
        end = start + option.time
        if end > cutoff:
            return NEVER
        shop.operations[job.next].start = start
        job.next, job.ready = job.next + 1, end
        makespan = max(makespan, end)
        for later in range(slot, machine.stop + 1):
            entry = busy[U(later)]
            entry.start, entry.end, start, end = start, end, entry.start, entry.end
        machine.stop += 1
    return makespan


@inline
def line_up(shop: Shop, genes: np.ndarray, ready: int) -> None:
    """Step 1, the matrix M': the chosen options, in the order of the operation genes."""
    n = len(shop.operations)
    for job in shop.jobs:
        job.next, job.ready = job.first, ready
    for row in range(n):
        job = shop.jobs[genes[U(n + row)]]
        shop.queue[U(row)] = shop.operations[job.next].first + genes[job.next]
        job.next += 1


@inline
def decode_words(shop: Shop, genes: np.ndarray, cutoff: int) -> int:
    """The same on one word a machine, whose bit t is time t. FULL means "does not fit"."""
    n, limit = len(shop.operations), U(1) << U(min(cutoff, FULL))
    line_up(shop, genes, -1)  # a job's `ready` is here a mask of the times at which it may go on
    for machine in shop.machines:
        machine.busy = 0
    for row in range(n):
        job, option = shop.jobs[genes[U(n + row)]], shop.options[shop.queue[U(row)]]
        machine = shop.machines[option.machine]
        busy = blocked = machine.busy
        for k in range(4):  # a start is blocked if any of the next `width` bits is busy
            blocked |= blocked >> option.shifts[k]
        free = U(job.ready) & ~blocked
        start = free & (U(0) - free)  # its lowest bit
        if cutoff < FULL and start > limit >> option.reach:
            return FULL if option.width == FULL else NEVER
        end = start << option.width
        machine.busy = busy | (end - start)
        job.ready = U(0) - end
    used = U(0)
    for machine in shop.machines:
        used |= machine.busy
    return min(WORD - np.int64(leading_zeros(used)), FULL)  # type: ignore[return-value]


@inline
def decode_timelines(shop: Shop, genes: np.ndarray, cutoff: int) -> int:
    """The same for longer schedules, on several words a machine. Gives up beyond `cutoff`.

    A search moves on only while the machine is busy later, so it stays within the makespan so far.
    """
    n, lines = len(shop.operations), shop.timelines
    line_up(shop, genes, 0)
    makespan, within = np.int64(0), True
    for row in range(n):
        job, option = shop.jobs[genes[U(n + row)]], shop.options[shop.queue[U(row)]]
        machine, time, start = option.machine, U(option.time), U(job.ready)
        while True:  # through the 64 bits from `start`, which hold 65 - time possible starts
            word, bit = start >> U(6), start & U(63)
            above = lines[word + U(1), machine] << U(1)  # in two steps, as no shift may be by 64
            blocked = lines[word, machine] >> bit | above << (U(63) - bit)
            for k in range(4):
                blocked |= blocked >> option.shifts[k]
            blocked |= blocked >> (max(time, U(LONGEST_IN_WORD)) - U(LONGEST_IN_WORD))
            wait = trailing_zeros(~blocked)
            if wait + time <= U(WORD):
                break
            start += U(WORD + 1) - time
        start += wait
        word, bit, taken = start >> U(6), start & U(63), (U(1) << time) - U(1)
        lines[word, machine] |= taken << bit
        lines[word + U(1), machine] |= taken >> U(1) >> (U(63) - bit)
        job.ready = end = np.int64(start + time)
        makespan = max(makespan, end)
        if end > cutoff:
            within = False
            break
    lines[: makespan // WORD + 1] = 0
    return int(makespan) if within else NEVER


@inline
def has_longer_job(shop: Shop, genes: np.ndarray, cutoff: int) -> bool:
    """From the machine genes alone."""
    for job in shop.jobs:
        length = 0
        for operation in range(job.first, job.stop):
            length += chosen(shop, genes, U(operation)).time
        if length > cutoff:
            return True
    return False


@inline
def has_fuller_machine(shop: Shop, genes: np.ndarray, cutoff: int) -> bool:
    for machine in shop.machines:
        machine.busy = 0  # here its load
    for operation in range(len(shop.operations)):
        option = chosen(shop, genes, U(operation))
        shop.machines[option.machine].busy += U(option.time)
    largest = U(0)
    for machine in shop.machines:
        largest = max(largest, machine.busy)
    return bool(largest > U(cutoff))


@inline
def makespan_of(shop: Shop, genes: np.ndarray, cutoff: int, likely: int) -> int:
    """The makespan if it is at most `cutoff`, and otherwise NEVER or another number above it.

    It is `likely` to be near that of a relative, which only decides what is tried first.
    """
    if not shop.shortcuts:
        return decode_intervals(shop, genes, NEVER)
    # Each decoder gets the one bound that rejects enough seeds to pay for itself.
    if shop.words and likely < FULL:
        if cutoff < NEVER and has_longer_job(shop, genes, cutoff):
            return NEVER
        makespan = decode_words(shop, genes, cutoff)
        if makespan != FULL:
            return makespan
    if cutoff < NEVER and has_fuller_machine(shop, genes, cutoff):
        return NEVER
    if len(shop.timelines):
        return decode_timelines(shop, genes, cutoff)
    return decode_intervals(shop, genes, cutoff)


@inline
def is_chromosome(shop: Shop, genes: np.ndarray) -> bool:
    n = len(shop.operations)
    if len(genes) != 2 * n:
        return False
    for job in shop.jobs:
        job.next = job.first
    for position in range(n):
        number = genes[n + position]
        if genes[position] >= shop.operations[position].choices or number >= len(shop.jobs):
            return False
        job = shop.jobs[number]
        if job.next == n or shop.operations[job.next].job != number:
            return False
        job.next += 1
    return True


@kernel(ShopType, Row)
def decode(shop: Shop, genes: np.ndarray) -> int:
    """Leaves the start times in the shop. -1 if this is no chromosome of it."""
    return decode_intervals(shop, genes, NEVER) if is_chromosome(shop, genes) else -1
