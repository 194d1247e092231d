"""Operations on many chromosomes in one call, for algorithms written in NumPy.

In this module, `genes` has a chromosome in each row. With N operations, that is N machine genes
and then N job numbers. `U(index)` is the index as an unsigned number, which is faster.

`makespan_of(shop, genes, NEVER, likely)` decodes a chromosome. NEVER tells it not to give up on a
long schedule, and `likely` is a guess at the makespan, which affects only the speed.
"""

import numpy as np
from numba import types

from fjsp.solver.kernels.decode import NEVER, is_chromosome, makespan_of
from fjsp.solver.kernels.jit import Bool, Int, Ints, Rows, Words, inline, kernel
from fjsp.solver.kernels.operators import cross, disperse, randomise
from fjsp.solver.kernels.primitives import U
from fjsp.solver.kernels.shop import Shop, ShopType

NO_ROW = -1
JOB_BITS = 0xFFFF  # the lowest 16, which hold any job's number
ALL_BUT_SIGN_BIT = 2**63 - 1


@kernel(ShopType, Rows)
def first_invalid_row(shop: Shop, genes: np.ndarray) -> int:
    """Return the first row that is no chromosome, or NO_ROW.

    The kernels that decode, cross and mutate rows trust theirs, so this one must come first.
    """
    for row in range(len(genes)):
        if not is_chromosome(shop, genes[row]):
            return row
    return NO_ROW


@kernel(ShopType, Rows, Ints)
def decode_rows(shop: Shop, genes: np.ndarray, makespans: np.ndarray) -> None:
    """Write each row's makespan to `makespans`."""
    previous_makespan = 0
    for row in range(len(genes)):
        makespan = makespan_of(shop, genes[row], NEVER, previous_makespan)
        makespans[row] = makespan
        previous_makespan = makespan


@inline
def _row_equals(
    genes: np.ndarray, makespans: np.ndarray, row: int, chromosome: np.ndarray, makespan: int
) -> bool:
    """Tell whether the arrays have such a row, and it holds this chromosome and makespan."""
    if row >= len(makespans) or makespans[row] != makespan:
        return False
    # With no early exit from the loop, the processor can compare many genes at once.
    known = genes[row]
    differing_bits = np.uint16(0)
    for position in range(len(known)):
        differing_bits |= known[position] ^ chromosome[position]
    return not differing_bits


@kernel(ShopType, Rows, Ints, Rows, Ints, Rows, Ints)
def first_untrue_row(
    shop: Shop,
    genes: np.ndarray,
    makespans: np.ndarray,
    old_genes: np.ndarray,
    old_makespans: np.ndarray,
    recent_genes: np.ndarray,
    recent_makespans: np.ndarray,
) -> int:
    """Return the first row that is no chromosome or has another makespan than given, or NO_ROW.

    Decoding is most of a search's time. So a row is trusted if it equals the same row of the old
    population or of the recently evaluated batch, whose makespans are known to be true.
    """
    for row in range(len(genes)):
        chromosome = genes[row]
        claimed = makespans[row]
        if _row_equals(old_genes, old_makespans, row, chromosome, claimed):
            continue
        if _row_equals(recent_genes, recent_makespans, row, chromosome, claimed):
            continue
        if not is_chromosome(shop, chromosome):
            return row
        if makespan_of(shop, chromosome, NEVER, claimed) != claimed:
            return row
    return NO_ROW


@kernel(ShopType, Words, Rows)
def randomise_rows(shop: Shop, rng: np.ndarray, genes: np.ndarray) -> None:
    """Make each row a random chromosome."""
    for row in range(len(genes)):
        randomise(shop, rng, genes[row])


@kernel(ShopType, Words, Rows, Int, Bool)
def mutate_rows(
    shop: Shop, rng: np.ndarray, genes: np.ndarray, times: int, both_parts: bool
) -> None:
    """Mutate each row this many times, each time in both parts or in one of them."""
    for row in range(len(genes)):
        disperse(shop, rng, genes[row], times, both_parts)


@kernel(ShopType, Words, Rows, Rows)
def cross_rows(shop: Shop, rng: np.ndarray, genes_1: np.ndarray, genes_2: np.ndarray) -> None:
    """Turn each pair of rows, one from each array, into their children."""
    for row in range(len(genes_1)):
        cross(shop, rng, genes_1[row], genes_2[row])


@inline
def _sortable_bits(key: float) -> np.int64:
    """Return an integer that sorts among others as the key does among other keys.

    The bits of positive floats already sort so. Those of negative ones sort in reverse, so all but
    their sign are flipped.
    """
    bits = np.float64(key + 0.0).view(np.int64)  # adding 0 turns -0 into 0
    ones_if_negative = bits >> 63
    return bits ^ (ones_if_negative & ALL_BUT_SIGN_BIT)


def _read_keys(shop: Shop, keys: np.ndarray, genes: np.ndarray, tagged_keys: np.ndarray) -> None:
    """Set the machine genes from each row's first N keys, and `tagged_keys` from its other N.

    Keys are real numbers that stand for a chromosome. Each of the first N picks a machine: the
    range from 0 to 1 is split evenly among its operation's eligible ones. Each of the others
    belongs to an operation's job, and sorting them gives the order of the job numbers.

    A *tagged key* is an integer that sorts as its key does, but has the job's number in its lowest
    16 bits. The caller sorts the tagged keys and reads the jobs off those bits. That is faster than
    a stable argsort, and equal keys still come in the same order on every processor.
    """
    operation_count = len(shop.operations)
    for row in range(len(keys)):
        row_keys = keys[row]
        for position in range(operation_count):
            operation = shop.operations[position]
            scaled_key = np.float64(row_keys[U(position)]) * operation.choices
            choice = min(max(scaled_key, 0.0), operation.choices - 1.0)
            genes[row, U(position)] = np.int64(choice)

            bits = _sortable_bits(row_keys[U(operation_count + position)])
            tagged_keys[row, U(position)] = (bits & ~JOB_BITS) | operation.job


# A kernel for each type of keys that is common, so that these need no converted copy.
READ_KEYS = {
    np.dtype(np.float32): kernel(ShopType, types.float32[:, ::1], Rows, Int[:, ::1])(_read_keys),
    np.dtype(np.float64): kernel(ShopType, types.float64[:, ::1], Rows, Int[:, ::1])(_read_keys),
}
