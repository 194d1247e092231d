"""One whole generation per call. Each returns (individuals counted, best makespan after it)."""

import numpy as np
from numba import types

from fjsp.solver.kernels.decode import NEVER, makespan_of
from fjsp.solver.kernels.jit import Ints, Rows, Words, inline, kernel
from fjsp.solver.kernels.operators import (
    cross,
    mutate_genes,
    mutate_machine,
    mutate_order,
    randomise,
)
from fjsp.solver.kernels.primitives import chance, copy, draw, shuffle
from fjsp.solver.kernels.selection import extremes, first_with, rank, tournament
from fjsp.solver.kernels.shop import Shop, ShopType

Int, Float, Bool = types.int64, types.float64, types.boolean
CHANGED = -1  # in place of a makespan that is no longer known
FIRST, LAST, RANDOM = range(3)  # which weed has the first turn to sow


@inline
def evaluate_changed(shop: Shop, genes: np.ndarray, makespans: np.ndarray) -> int:
    last = 0
    for row in range(len(makespans)):
        if makespans[row] == CHANGED or not shop.shortcuts:
            makespans[row] = makespan_of(shop, genes[row], NEVER, last)
        last = makespans[row]
    return extremes(makespans)[0]


@kernel(ShopType, Words, Rows, Ints)
def random_generation(
    shop: Shop, rng: np.ndarray, genes: np.ndarray, makespans: np.ndarray
) -> tuple[int, int]:
    """Step 1-1."""
    for row in range(len(makespans)):
        randomise(shop, rng, genes[row])
        makespans[row] = CHANGED
    return len(makespans), evaluate_changed(shop, genes, makespans)


@kernel(ShopType, Words, Rows, Ints, Rows, Ints, Int, Float, Float, Int, Bool)
def ga_generation(
    shop: Shop,
    rng: np.ndarray,
    genes: np.ndarray,
    makespans: np.ndarray,
    pool: np.ndarray,
    pool_makespans: np.ndarray,
    tournament_size: int,
    crossover: float,
    mutation: float,
    positions: int,
    per_gene: bool,
) -> tuple[int, int]:
    """Steps 1-2 to 1-5. The elite takes row 0 and is left unchanged."""
    size = len(makespans)
    elite = first_with(makespans, extremes(makespans)[0])
    for row in range(size):
        winner = tournament(rng, makespans, tournament_size) if row else elite
        copy(pool[row], genes[winner])
        pool_makespans[row] = makespans[winner]
    for row in range(1, size - 1, 2):
        if chance(rng, crossover):
            cross(shop, rng, pool[row], pool[row + 1])
            pool_makespans[row] = pool_makespans[row + 1] = CHANGED
    for row in range(1, size):
        if per_gene:
            if mutate_genes(shop, rng, pool[row], mutation):
                pool_makespans[row] = CHANGED
            continue
        if chance(rng, mutation):
            for _ in range(positions):
                mutate_machine(shop, rng, pool[row])
            pool_makespans[row] = CHANGED
        if chance(rng, mutation):
            mutate_order(shop, rng, pool[row])
            pool_makespans[row] = CHANGED
    copy(genes, pool[:size])
    copy(makespans, pool_makespans[:size])
    return size, evaluate_changed(shop, genes, makespans)


@inline
def disperse(shop: Shop, rng: np.ndarray, genes: np.ndarray, distance: int, both: bool) -> None:
    """Section 4.5: Dmut mutations, each of both parts of the chromosome or of either."""
    machines = distance
    if not both:
        machines = 0
        for _ in range(distance):
            machines += np.int64(draw(rng) & np.uint64(1))  # type: ignore[assignment]
    for _ in range(machines):
        mutate_machine(shop, rng, genes)
    for _ in range(distance if both else distance - machines):
        mutate_order(shop, rng, genes)


@kernel(
    ShopType, Words, Rows, Ints, Int, Rows, Ints, Ints, Int, Int, Int, Int, Bool, Bool, Int, Int
)
def iwo_generation(
    shop: Shop,
    rng: np.ndarray,
    genes: np.ndarray,
    makespans: np.ndarray,
    size: int,
    pool: np.ndarray,
    pool_makespans: np.ndarray,
    space: np.ndarray,
    fewest: int,
    most: int,
    when_equal: int,
    distance: int,
    both: bool,
    seeds_win: bool,
    turn: int,
    allowance: int,
) -> tuple[int, int]:
    """Steps 2-2 to 2-6 on the first `size` rows. Does nothing if the seeds exceed `allowance`."""
    best, worst = extremes(makespans[:size])
    seeds, total = space, 0
    for weed in range(size):  # Eq. 10
        share = (worst - makespans[weed]) / max(worst - best, 1)
        seeds[weed] = int(fewest + (most - fewest) * share + 0.5) if best < worst else when_equal
        total += seeds[weed]
    if total > allowance:
        return 0, best

    # Ranking keeps equals in row order, so whoever wins ties enters the pool first.
    cutoff = NEVER if size < len(makespans) else worst if seeds_win else worst - 1
    filled, order = 0 if seeds_win else size, space[size : 2 * size]
    for weed in range(size):
        order[weed] = size - 1 - weed if turn == LAST else weed
    if turn == RANDOM:
        shuffle(rng, order)
    for weed in order:
        for _ in range(seeds[weed]):
            copy(pool[filled], genes[weed])
            disperse(shop, rng, pool[filled], distance, both)
            pool_makespans[filled] = makespan_of(shop, pool[filled], cutoff, worst)
            filled += pool_makespans[filled] <= cutoff or not shop.shortcuts
    weeds = filled if seeds_win else 0
    copy(pool[weeds:], genes[:size])
    copy(pool_makespans[weeds:], makespans[:size])
    filled += size if seeds_win else 0

    rank(pool_makespans[:filled], space)
    for row in range(min(filled, len(makespans))):
        copy(genes[row], pool[space[row]])
        makespans[row] = pool_makespans[space[row]]
    return total, makespans[0]


@kernel(ShopType, Words, Rows, Ints, Rows, Ints, Rows, Ints, Float, Bool)
def crossover_generation(
    shop: Shop,
    rng: np.ndarray,
    genes: np.ndarray,
    makespans: np.ndarray,
    places: np.ndarray,
    place_makespans: np.ndarray,
    pool: np.ndarray,
    space: np.ndarray,
    probability: float,
    always_replace: bool,
) -> tuple[int, int]:
    """Step 5-7: random pairs cross, and each child takes its own parent's row of `places`."""
    order, children = space[: len(makespans)], 0
    for row in range(len(order)):
        order[row] = row
    shuffle(rng, order)
    for pair in range(0, len(order) - 1, 2):
        if chance(rng, probability):
            copy(pool[0], genes[order[pair]])
            copy(pool[1], genes[order[pair + 1]])
            cross(shop, rng, pool[0], pool[1])
            children += 2
            for child in range(2):
                parent = order[pair + child]
                cutoff = NEVER if always_replace else makespans[parent]
                makespan = makespan_of(shop, pool[child], cutoff, makespans[parent])
                if makespan <= cutoff:
                    copy(places[parent], pool[child])
                    place_makespans[parent] = makespan
    return children, extremes(place_makespans)[0]
