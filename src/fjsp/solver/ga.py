"""Section 3.1: the discrete genetic algorithm, and its crossover as an operator of its own."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from fjsp.problem.instance import Instance
from fjsp.solver.kernels.decode import NEVER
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
            run.shop,
            run.bits,
            genes,
            makespans,
            genes.copy(),
            makespans.copy(),
            p.tournament_size,
            float(p.crossover_probability),
            float(p.mutation_probability),
            p.mutated_positions,
            p.mutation_scope == "gene",
        )

    def step(self) -> None:
        population = self.populations[0]
        self._budget.allowance(len(population))
        self._budget.count(population, *ga_generation(*self._arguments))


def crossover(run: Run, population: Population) -> None:
    """Step 5-7. Only the children count."""
    run.budget.allowance(len(population))
    p, (genes, makespans, space), size = run.parameters, population.storage, len(population)
    rule = p.children_replace
    parents = places = genes[:size], makespans[:size]
    if rule == "if_among_best":
        places = np.empty_like(genes[:size]), np.full(size, NEVER)
    count, best = crossover_generation(
        run.shop,
        run.bits,
        *parents,
        *places,
        np.empty((2, genes.shape[1]), np.uint16),
        space,
        float(p.crossover_probability),
        rule != "if_no_worse",
    )
    if rule == "if_among_best":  # the children join the pool, and Step 5-6 selects again
        pool = (places, parents) if p.ties == "seeds" else (parents, places)
        pool_genes, pool_makespans = map(np.concatenate, zip(*pool, strict=True))
        rows = pool_makespans.argsort(kind="stable")[:size]
        genes[:size], makespans[:size] = pool_genes[rows], pool_makespans[rows]
        best = makespans.item(0)
    run.budget.count(population, count, best)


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
