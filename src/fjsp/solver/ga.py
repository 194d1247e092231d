"""Section 3.1: the discrete genetic algorithm, and its crossover as an operator of its own."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from fjsp.instance import Instance
from fjsp.solver.kernels.generations import crossover_generation, ga_generation
from fjsp.solver.kernels.operators import cross_as_told
from fjsp.solver.kernels.shop import build_shop
from fjsp.solver.population import Population, checked
from fjsp.solver.run import Run


class GA:
    """Tournament with an elite, crossover, mutation. A generation counts Pga individuals."""

    def __init__(self, run: Run) -> None:
        p = run.parameters
        population = run.populate(p.ga_population)
        self.populations = (population,)
        self._budget = run.budget
        genes, makespans = population.storage.genes, population.storage.makespans[: len(population)]
        self._arguments = (
            *(run.shop, run.bits, genes, makespans, genes.copy(), makespans.copy()),
            *(p.tournament_size, float(p.crossover_probability)),
            *(float(p.mutation_probability), p.mutated_positions),
        )

    def step(self) -> None:
        population = self.populations[0]
        self._budget.allowance(len(population))
        self._budget.count(population, *ga_generation(*self._arguments))


def crossover(run: Run, population: Population, surely: bool = False) -> None:
    """Step 5-7; with `surely`, every pair gives way to its children. Only these count."""
    run.budget.allowance(len(population))
    genes, makespans, space = population.storage
    outcome = crossover_generation(
        run.shop,
        run.bits,
        genes,
        makespans[: len(population)],
        np.empty((2, genes.shape[1]), np.uint16),
        space,
        1.0 if surely else float(run.parameters.crossover_probability),
        surely or run.parameters.children_replace == "always",
    )
    run.budget.count(population, *outcome)


def children(
    instance: Instance, one: ArrayLike, two: ArrayLike, cuts: tuple[int, int], group: Sequence[int]
) -> np.ndarray:
    """Section 4.3 with its random choices given: the slice to exchange, and group 1's jobs."""
    shop = build_shop(instance.jobs)
    shop.jobs["group"] = ~np.isin(range(len(instance.jobs)), group)
    pair = np.array([checked(shop, parent).genes for parent in (one, two)])
    part = range(len(instance.operations))[slice(*cuts)]
    cross_as_told(shop, pair[0], pair[1], part.start, part.start + len(part))
    return pair
