"""One whole generation in each call, since a call from Python costs more than an individual.

A population is here two arrays: `genes`, with a row for each individual, and their `makespans`.
A `pool` is scratch space of the same form, and `space` comes from `selection.rank_space`.

Each kernel changes a population in place. It returns how many individuals count toward the TIN, and
the best makespan afterwards.

The GA is the paper's genetic algorithm, and IWO its invasive weed optimisation. IWO's individuals
are *weeds*, at most Pmax of them. They sow *seeds*, which are mutated copies. Steps and equations
have the paper's numbers.

`makespan_of(shop, genes, cutoff, likely)` decodes a chromosome. It is exact up to `cutoff`, and
may give up above it. The cutoff NEVER is beyond any makespan. `likely` is a guess at the makespan,
which affects only the speed.
"""

import numpy as np

from fjsp.solver.kernels.decode import NEVER, makespan_of
from fjsp.solver.kernels.jit import Bool, Float, Int, Ints, Rows, Words, inline, kernel
from fjsp.solver.kernels.operators import (
    cross,
    disperse,
    mutate_each_gene,
    mutate_machine,
    mutate_order,
    randomise,
)
from fjsp.solver.kernels.primitives import chance, copy, shuffle
from fjsp.solver.kernels.selection import (
    best_and_worst,
    best_makespan,
    elite_row,
    rank,
    tournament,
)
from fjsp.solver.kernels.shop import Shop, ShopType

CHANGED = -1  # in place of a makespan that is no longer known

# The orders in which the weeds may sow. Among seeds of equal makespan, the earlier ones survive.
FIRST_TO_LAST = 0
LAST_TO_FIRST = 1
SHUFFLED = 2


@inline
def evaluate_changed(shop: Shop, genes: np.ndarray, makespans: np.ndarray) -> None:
    """Decode the rows whose makespan is CHANGED (Step 1-2), or all if shortcuts are off."""
    previous_makespan = 0  # the guess at the next one
    for row in range(len(makespans)):
        if makespans[row] == CHANGED or not shop.shortcuts:
            makespans[row] = makespan_of(shop, genes[row], NEVER, previous_makespan)
        previous_makespan = makespans[row]


@kernel(ShopType, Words, Rows, Ints)
def random_generation(
    shop: Shop, rng: np.ndarray, genes: np.ndarray, makespans: np.ndarray
) -> tuple[int, int]:
    """Fill a population with random individuals (Step 1-1)."""
    for row in range(len(makespans)):
        randomise(shop, rng, genes[row])
        makespans[row] = CHANGED
    evaluate_changed(shop, genes, makespans)
    return len(makespans), best_makespan(makespans)


@inline
def mutate_individual(
    shop: Shop, rng: np.ndarray, genes: np.ndarray, probability: float, mutated_positions: int
) -> bool:
    """Mutate the machine genes and the order, each with this probability. Tell if either was."""
    mutated = False
    if chance(rng, probability):
        for _ in range(mutated_positions):
            mutate_machine(shop, rng, genes)
        mutated = True
    if chance(rng, probability):
        mutate_order(shop, rng, genes)
        mutated = True
    return mutated


@kernel(ShopType, Words, Rows, Float, Int, Bool)
def ga_mutation(
    shop: Shop,
    rng: np.ndarray,
    genes: np.ndarray,
    probability: float,
    mutated_positions: int,
    mutate_per_gene: bool,
) -> None:
    """Do Step 1-5 alone, on each row, for a GA that has other operators of its own."""
    for row in range(len(genes)):
        if mutate_per_gene:
            mutate_each_gene(shop, rng, genes[row], probability)
        else:
            mutate_individual(shop, rng, genes[row], probability, mutated_positions)


@kernel(ShopType, Words, Rows, Ints, Rows, Ints, Int, Float, Float, Int, Bool, Bool)
def ga_generation(
    shop: Shop,
    rng: np.ndarray,
    genes: np.ndarray,
    makespans: np.ndarray,
    pool: np.ndarray,
    pool_makespans: np.ndarray,
    tournament_size: int,
    crossover_probability: float,
    mutation_probability: float,
    mutated_positions: int,
    mutate_per_gene: bool,
    elite_protected: bool,
) -> tuple[int, int]:
    """Breed the GA's next generation (Steps 1-2 to 1-5).

    The best individual, the elite, takes row 0. If protected, it is neither crossed nor mutated.
    """
    size = len(makespans)
    first_bred_row = 1 if elite_protected else 0

    # Step 1-3: selection
    elite = elite_row(makespans)
    for row in range(size):
        winner = elite if row == 0 else tournament(rng, makespans, tournament_size)
        copy(pool[row], genes[winner])
        pool_makespans[row] = makespans[winner]

    # Step 1-4: crossover
    for row in range(first_bred_row, size - 1, 2):
        if chance(rng, crossover_probability):
            cross(shop, rng, pool[row], pool[row + 1])
            pool_makespans[row] = pool_makespans[row + 1] = CHANGED

    # Step 1-5: mutation
    for row in range(first_bred_row, size):
        child = pool[row]
        if mutate_per_gene:
            mutated = mutate_each_gene(shop, rng, child, mutation_probability)
        else:
            mutated = mutate_individual(shop, rng, child, mutation_probability, mutated_positions)
        if mutated:
            pool_makespans[row] = CHANGED

    copy(genes, pool[:size])
    copy(makespans, pool_makespans[:size])
    evaluate_changed(shop, genes, makespans)
    return size, best_makespan(makespans)


@inline
def seed_count(
    makespan: int, best: int, worst: int, seeds_min: int, seeds_max: int, seeds_when_equal: int
) -> int:
    """Return a weed's number of seeds, from `seeds_min` for the worst to `seeds_max` (Eq. 10)."""
    if best == worst:
        return seeds_when_equal
    share = (worst - makespan) / (worst - best)
    return int(seeds_min + (seeds_max - seeds_min) * share + 0.5)  # rounded to the nearest


@inline
def order_sowers(rng: np.ndarray, sowers: np.ndarray, sowing_order: int) -> None:
    """Fill `sowers` with the weeds' rows, in the order in which they sow."""
    size = len(sowers)
    for turn in range(size):
        sowers[turn] = size - 1 - turn if sowing_order == LAST_TO_FIRST else turn
    if sowing_order == SHUFFLED:
        shuffle(rng, sowers)


@inline
def survival_cutoff(has_room: bool, worst: int, seeds_win_ties: bool) -> int:
    """Return the highest makespan with which a seed could survive among the weeds.

    While the population has room to grow, any seed could. After that it must displace a weed, and
    `worst` is the worst weed's makespan. Makespans are whole, so to beat it takes `worst - 1`.
    """
    if has_room:
        return NEVER
    return worst if seeds_win_ties else worst - 1


@inline
def keep_the_best(
    genes: np.ndarray,
    makespans: np.ndarray,
    pool: np.ndarray,
    pool_makespans: np.ndarray,
    best_first: np.ndarray,
) -> None:
    """Copy the pool's best into the population, until it is full or the pool is empty (Step 2-6).

    `best_first` starts with the pool's row numbers, sorted by makespan.
    """
    for row in range(min(len(pool_makespans), len(makespans))):
        copy(genes[row], pool[best_first[row]])
        makespans[row] = pool_makespans[best_first[row]]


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
    seeds_min: int,
    seeds_max: int,
    seeds_when_equal: int,
    distance: int,
    mutate_both_parts: bool,
    seeds_win_ties: bool,
    sowing_order: int,
    allowance: int,
) -> tuple[int, int]:
    """Let the weeds sow, and keep the best of weeds and seeds (Steps 2-2 to 2-6).

    The weeds are the first `size` rows of arrays that have room for Pmax. If there would be more
    seeds than `allowance`, nothing changes and none are counted. Each seed is mutated `distance`
    times. The survivors are left best first, and the caller works out their new number.
    """
    # Until the ranking needs it, `space` holds these two lists.
    seed_counts = space[:size]
    sowers = space[size : 2 * size]

    best, worst = best_and_worst(makespans[:size])
    total_seeds = 0
    for weed in range(size):
        seed_counts[weed] = seed_count(
            makespans[weed], best, worst, seeds_min, seeds_max, seeds_when_equal
        )
        total_seeds += seed_counts[weed]
    if total_seeds > allowance:
        return 0, best

    # The pool gets the seeds and then the weeds, or the weeds and then the seeds. Ranking keeps
    # equals in row order, so whoever wins ties comes first.
    next_row = 0 if seeds_win_ties else size
    cutoff = survival_cutoff(size < len(makespans), worst, seeds_win_ties)
    order_sowers(rng, sowers, sowing_order)
    for weed in sowers:
        for _ in range(seed_counts[weed]):
            seed = pool[next_row]
            copy(seed, genes[weed])
            disperse(shop, rng, seed, distance, mutate_both_parts)
            makespan = makespan_of(shop, seed, cutoff, worst)
            pool_makespans[next_row] = makespan
            # Move on only if the seed could survive, so that the next overwrites a hopeless one.
            # Without shortcuts, all are kept. Adding True or False is faster than an `if`.
            next_row += makespan <= cutoff or not shop.shortcuts

    # The weeds join the seeds in the pool, and the best of both survive.
    first_weed_row = next_row if seeds_win_ties else 0
    pool_size = next_row + size if seeds_win_ties else next_row
    copy(pool[first_weed_row:], genes[:size])
    copy(pool_makespans[first_weed_row:], makespans[:size])
    rank(pool_makespans[:pool_size], space)  # `space` now starts with the rows, best first
    keep_the_best(genes, makespans, pool, pool_makespans[:pool_size], space)
    return total_seeds, makespans[0]


@kernel(ShopType, Words, Rows, Ints, Rows, Ints, Rows, Ints, Float, Bool)
def crossover_generation(
    shop: Shop,
    rng: np.ndarray,
    genes: np.ndarray,
    makespans: np.ndarray,
    target_genes: np.ndarray,
    target_makespans: np.ndarray,
    pair: np.ndarray,
    space: np.ndarray,
    crossover_probability: float,
    keep_worse_children: bool,
) -> tuple[int, int]:
    """Cross random pairs, and write each child to its parent's row of the target (Step 5-7).

    The target may be the population itself, and the best makespan returned is the target's. A child
    that is worse than its parent is dropped, unless `keep_worse_children`. `pair` is scratch space
    for two chromosomes.
    """
    # Shuffle the row numbers, so that neighbours in the list are random pairs.
    parents = space[: len(makespans)]
    for row in range(len(parents)):
        parents[row] = row
    shuffle(rng, parents)

    child_count = 0
    for first in range(0, len(parents) - 1, 2):
        if chance(rng, crossover_probability):
            copy(pair[0], genes[parents[first]])
            copy(pair[1], genes[parents[first + 1]])
            cross(shop, rng, pair[0], pair[1])
            child_count += 2
            for child in range(2):
                parent = parents[first + child]
                cutoff = NEVER if keep_worse_children else makespans[parent]
                makespan = makespan_of(shop, pair[child], cutoff, makespans[parent])
                if makespan <= cutoff:
                    copy(target_genes[parent], pair[child])
                    target_makespans[parent] = makespan
    return child_count, best_makespan(target_makespans)
