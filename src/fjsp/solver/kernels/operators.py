"""Sections 4.1, 4.3 and 4.4: random chromosomes, crossover and mutation."""

import numpy as np
from numba import types

from fjsp.solver.kernels.jit import Row, inline, kernel
from fjsp.solver.kernels.primitives import U, draw, high, low, misses, shuffle
from fjsp.solver.kernels.shop import Shop, ShopType


@inline
def randomise(shop: Shop, rng: np.ndarray, genes: np.ndarray) -> None:
    n = len(shop.operations)
    for position in range(n):
        genes[position] = high(draw(rng), shop.operations[position].choices)
        genes[n + position] = shop.operations[position].job
    shuffle(rng, genes[n:])


@inline
def mutate_machine(shop: Shop, rng: np.ndarray, genes: np.ndarray) -> None:
    """A random operation gets a random eligible machine, possibly the one it has."""
    bits = draw(rng)
    position = high(bits, len(shop.operations))
    genes[position] = low(bits, shop.operations[position].choices)


@inline
def mutate_order(shop: Shop, rng: np.ndarray, genes: np.ndarray) -> None:
    """Two random operation genes change places."""
    n, bits = len(shop.operations), draw(rng)
    a, b = U(n + high(bits, n)), U(n + low(bits, n))
    genes[a], genes[b] = genes[b], genes[a]


@inline
def mutate_genes(shop: Shop, rng: np.ndarray, genes: np.ndarray, probability: float) -> bool:
    """With this chance each, a machine gene is redrawn, and an operation gene swaps with any."""
    n = len(shop.operations)
    first = position = misses(rng, probability, 2 * n)
    while position < 2 * n:
        if position < n:
            genes[position] = high(draw(rng), shop.operations[position].choices)
        else:
            other = n + high(draw(rng), n)
            genes[position], genes[other] = genes[other], genes[position]
        position += 1 + misses(rng, probability, 2 * n)
    return first < 2 * n


@inline
def cross_at(shop: Shop, one: np.ndarray, two: np.ndarray, left: int, right: int) -> None:
    """Turns two parents into their children, given the cuts and each job's group (0 or 1).

    Machine genes left..right-1 are exchanged. In POX, child 1 keeps the first group of parent 1
    in place, child 2 the second group of parent 2, and each takes the rest in the other's order.
    """
    for i in range(left, right):
        one[U(i)], two[U(i)] = two[U(i)], one[U(i)]
    # Lists of the places that each child fills anew, and of the jobs that go there. Every gene is
    # written, and only the counters pick, since a branch on its group could not be predicted.
    n = len(shop.operations)
    places_1, jobs_1, places_2, jobs_2 = shop.genes[0], shop.genes[1], shop.genes[2], shop.genes[3]
    second_in_one = second_in_two = U(0)  # genes of the second group so far
    for seen in range(n):
        position = U(n + seen)
        a, b = one[position], two[position]
        places_1[second_in_one], jobs_2[U(seen) - second_in_one] = position, a
        jobs_1[second_in_two], places_2[U(seen) - second_in_two] = b, position
        second_in_one += U(shop.jobs[a].group)
        second_in_two += U(shop.jobs[b].group)
    for i in range(second_in_one):
        one[places_1[U(i)]] = jobs_1[U(i)]
    for i in range(U(n) - second_in_one):
        two[places_2[U(i)]] = jobs_2[U(i)]


@kernel(ShopType, Row, Row, types.int64, types.int64)
def cross_as_told(shop: Shop, one: np.ndarray, two: np.ndarray, left: int, right: int) -> None:
    cross_at(shop, one, two, left, right)


@inline
def cross(shop: Shop, rng: np.ndarray, one: np.ndarray, two: np.ndarray) -> None:
    """Crossover with random cuts and groups."""
    n, bits = len(shop.operations), draw(rng)
    a, b = high(bits, n), low(bits, n)
    for job in range(len(shop.jobs)):
        bits = draw(rng) if job % 64 == 0 else bits >> U(1)
        shop.jobs[job].group = bits & U(1)
    cross_at(shop, one, two, np.int64(min(a, b)), max(a, b) + 1)
