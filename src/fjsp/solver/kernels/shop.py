"""An instance as flat arrays, with the scratch space that the kernels work in."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numba
import numpy as np

from fjsp.solver.kernels.jit import inline, record

WORD = 64
FULL = WORD - 1  # in place of a time or makespan that one word cannot hold
LONGEST_IN_WORD = 16  # four doubling shifts span this many time units
LONGEST_IN_TIMELINE = 32  # and five this many
MOST_WORDS = 2**20  # of all timelines together


class Shop(NamedTuple):
    """Tables of records rather than many arrays, since each array costs time in every call."""

    jobs: np.ndarray
    machines: np.ndarray
    operations: np.ndarray
    options: np.ndarray  # one per operation and eligible machine
    intervals: np.ndarray  # scratch: each machine's busy times, in order
    genes: np.ndarray  # scratch: four rows for crossover
    queue: np.ndarray  # scratch: rows of `options`, in the order in which they are placed
    timelines: np.ndarray  # scratch: by [word, machine], all 0 between calls; empty if of no use
    words: bool  # could a schedule fit into a 64-bit word?
    shortcuts: bool  # off, every individual goes through the interval decoder in full


def _table(size: int, **columns: Any) -> np.ndarray:
    return np.zeros(size, record(list(columns.items())))


def build_shop(jobs: Sequence[Sequence[Sequence[tuple[int, int]]]], shortcuts: bool = True) -> Shop:
    chain = [operation for job in jobs for operation in job]
    machine, time = np.array([option for operation in chain for option in operation]).T
    lengths = np.array([len(job) for job in jobs])
    choices = np.array([len(operation) for operation in chain])
    room = np.bincount(machine)

    job_table = _table(len(jobs), first="u2", stop="u2", next="u2", group="u2", ready="i8")
    job_table["first"], job_table["stop"] = lengths.cumsum() - lengths, lengths.cumsum()
    machines = _table(len(room), first="u4", stop="u4", busy="u8")
    machines["first"] = room.cumsum() - room
    operations = _table(len(chain), first="u4", choices="u2", job="u2", start="i8")
    operations["first"] = choices.cumsum() - choices
    operations["choices"] = choices
    operations["job"] = np.repeat(np.arange(len(jobs)), lengths)

    options = _table(len(time), time="i8", machine="u2", width="u1", reach="u1", shifts=("u1", 4))
    options["time"], options["machine"] = time, machine
    # For one word. An option's reach is the least time from its start to the end of its job.
    least = np.minimum.reduceat(time, operations["first"])
    shortest = np.add.reduceat(least, job_table["first"].astype(int))
    tails = np.repeat(np.repeat(shortest.cumsum(), lengths) - least.cumsum(), choices)
    fits = (time > 0) & (time <= LONGEST_IN_WORD)
    options["width"] = np.where(fits, time, FULL)
    options["reach"] = np.where(fits, np.minimum(time + tails, FULL), FULL)
    for k in range(4):
        options["shifts"][:, k] = np.clip(time - 2**k, 0, 2**k)

    # The decoders on bits need the processor's own instructions, and no time of 0.
    on_bits = time.min() > 0 and not numba.config.DISABLE_JIT
    words = on_bits and max(shortest.max(), shortest.sum() / len(room)) < 48
    # No operation ends after the longest times of all together, and each touches two words.
    rows = np.maximum.reduceat(time, operations["first"]).sum() // WORD + 2
    if not on_bits or time.max() > LONGEST_IN_TIMELINE or rows > MOST_WORDS // len(room):
        rows = 0
    return Shop(
        jobs=job_table,
        machines=machines,
        operations=operations,
        options=options,
        intervals=_table(len(time), start="i8", end="i8"),
        genes=np.zeros((4, len(chain)), np.uint16),
        queue=np.zeros(len(chain), np.uint32),
        timelines=np.zeros((rows, len(room)), np.uint64),
        words=bool(words),
        shortcuts=shortcuts,
    )


ShopType = numba.typeof(build_shop([[[(0, 1)]]]))


@inline
def chosen(shop: Shop, genes: np.ndarray, operation: int) -> Any:
    """The option that an operation's machine gene selects."""
    return shop.options[shop.operations[operation].first + genes[operation]]
