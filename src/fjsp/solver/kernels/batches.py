"""Operations on many chromosomes in one call, for algorithms written in NumPy."""

import numpy as np
from numba import types

from fjsp.solver.kernels.decode import NEVER, is_chromosome, makespan_of
from fjsp.solver.kernels.generations import disperse
from fjsp.solver.kernels.jit import Ints, Rows, Words, inline, kernel
from fjsp.solver.kernels.operators import cross
from fjsp.solver.kernels.primitives import U
from fjsp.solver.kernels.shop import Shop, ShopType


@kernel(ShopType, Rows)
def first_invalid(shop: Shop, genes: np.ndarray) -> int:
    """The first row that is no chromosome, or -1. Decoding, crossing and mutating trust theirs."""
    for row in range(len(genes)):
        if not is_chromosome(shop, genes[row]):
            return row
    return -1


@kernel(ShopType, Rows, Ints)
def decode_rows(shop: Shop, genes: np.ndarray, makespans: np.ndarray) -> None:
    last = 0
    for row in range(len(genes)):
        makespans[row] = last = makespan_of(shop, genes[row], NEVER, last)


@inline
def _has(
    genes: np.ndarray, makespans: np.ndarray, row: int, one: np.ndarray, makespan: int
) -> bool:
    if row >= len(makespans) or makespans[row] != makespan:
        return False
    own, differing = genes[row], np.uint16(0)
    for position in range(len(own)):
        differing |= own[position] ^ one[position]
    return not differing


@kernel(ShopType, Rows, Ints, Rows, Ints, Rows, Ints)
def first_untrue(
    shop: Shop,
    genes: np.ndarray,
    makespans: np.ndarray,
    old: np.ndarray,
    old_makespans: np.ndarray,
    recent: np.ndarray,
    recent_makespans: np.ndarray,
) -> int:
    """The first row that is no chromosome with this makespan, or -1.

    Decoding is most of a search's time, so a row that `old` or `recent` has in its place is spared.
    """
    for row in range(len(genes)):
        one, makespan = genes[row], makespans[row]
        if not (
            _has(old, old_makespans, row, one, makespan)
            or _has(recent, recent_makespans, row, one, makespan)
            or (is_chromosome(shop, one) and makespan_of(shop, one, NEVER, makespan) == makespan)
        ):
            return row
    return -1


@kernel(ShopType, Words, Rows, types.int64)
def mutate_rows(shop: Shop, rng: np.ndarray, genes: np.ndarray, distance: int) -> None:
    for row in range(len(genes)):
        disperse(shop, rng, genes[row], distance, True)


@kernel(ShopType, Words, Rows, Rows)
def cross_rows(shop: Shop, rng: np.ndarray, one: np.ndarray, two: np.ndarray) -> None:
    for row in range(len(one)):
        cross(shop, rng, one[row], two[row])


def _read_keys(shop: Shop, keys: np.ndarray, genes: np.ndarray, order: np.ndarray) -> None:
    """Sets the machine genes, and turns the other keys into integers that sort as they do.

    Each one's last 16 bits give way to its job. One fast sort then does the work of a stable
    argsort, and equal keys go by job on every processor.
    """
    n = len(shop.operations)
    for row in range(len(keys)):
        own = keys[row]
        for i in range(n):
            operation = shop.operations[i]
            choice = min(max(own[U(i)] * 1.0 * operation.choices, 0.0), operation.choices - 1.0)
            genes[row, U(i)] = np.int64(choice)
            bits = np.float64(own[U(n + i)] + 0.0).view(np.int64)  # adding 0 turns -0 into 0
            bits ^= (bits >> 63) & (2**63 - 1)  # for negative numbers
            order[row, U(i)] = bits & ~0xFFFF | operation.job


READ_KEYS = {
    np.dtype(kind.name): kernel(ShopType, kind[:, ::1], Rows, types.int64[:, ::1])(_read_keys)
    for kind in (types.float32, types.float64)
}
