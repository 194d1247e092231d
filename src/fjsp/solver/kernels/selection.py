"""Who is chosen, who survives and who makes room."""

import numpy as np

from fjsp.solver.kernels.jit import Flags, Ints, Rows, inline, kernel, shared
from fjsp.solver.kernels.primitives import U, copy, draw, high

DIGITS = 32  # buckets of the radix sort; converged makespans differ by less, so one pass does


@inline
def extremes(makespans: np.ndarray) -> tuple[int, int]:
    best = worst = makespans[0]
    for makespan in makespans:
        best, worst = min(best, makespan), max(worst, makespan)
    return best, worst


@inline
def first_with(makespans: np.ndarray, makespan: int) -> int:
    row = 0
    while makespans[row] != makespan:
        row += 1
    return row


@inline
def tournament(rng: np.ndarray, makespans: np.ndarray, size: int) -> int:
    winner = high(draw(rng), len(makespans))
    for _ in range(size - 1):
        rival = high(draw(rng), len(makespans))
        winner ^= (winner ^ rival) * np.uint32(makespans[rival] < makespans[winner])
    return np.int64(winner)  # type: ignore[return-value]


def rank_space(rows: int) -> np.ndarray:
    """The scratch space that `rank` needs for this many rows."""
    return np.zeros(2 * rows + DIGITS + 1, np.int64)


@shared
def rank(makespans: np.ndarray, space: np.ndarray) -> None:
    """Starts `space`, from `rank_space`, with the rows, best first, equals in order."""
    n = len(makespans)
    order, other, starts = space[:n], space[n : 2 * n], space[2 * n : 2 * n + DIGITS + 1]
    best, worst = extremes(makespans)
    for row in range(n):
        order[row] = row
    shift = 0
    while (worst - best) >> shift:
        starts[:] = 0
        for makespan in makespans:
            starts[((makespan - best) >> shift & (DIGITS - 1)) + 1] += 1
        for digit in range(DIGITS):
            starts[digit + 1] += starts[digit]
        for row in order:
            digit = (makespans[U(row)] - best) >> shift & (DIGITS - 1)
            other[U(starts[digit])] = row
            starts[digit] += 1
        copy(order, other)
        shift += 5


@kernel(Rows, Ints, Ints, Rows, Ints, Flags)
def admit(
    genes: np.ndarray,
    makespans: np.ndarray,
    space: np.ndarray,
    new_genes: np.ndarray,
    new_makespans: np.ndarray,
    welcome: np.ndarray,
) -> None:
    """The welcome newcomers replace the worst individuals, while there are any."""
    rank(makespans, space)
    order, place = space, len(makespans)
    for row in range(len(new_makespans)):
        if welcome[row] and place > 0:
            place -= 1
            copy(genes[order[place]], new_genes[row])
            makespans[order[place]] = new_makespans[row]


@kernel(Rows, Ints, Rows, Ints, Flags)
def find_equal(
    genes: np.ndarray,
    makespans: np.ndarray,
    new_genes: np.ndarray,
    new_makespans: np.ndarray,
    found: np.ndarray,
) -> None:
    for new in range(len(new_makespans)):
        for row in range(len(makespans)):
            if makespans[row] == new_makespans[new] and not found[new]:
                same = 0
                while same < genes.shape[1] and genes[row, same] == new_genes[new, same]:
                    same += 1
                found[new] = same == genes.shape[1]
