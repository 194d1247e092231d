"""Section 3.1: the discrete genetic algorithm.

`budget.allowance(n)` ends the search, by an exception, unless n more individuals fit into the TIN.
Steps and symbols are the paper's: Pga is the size of the population.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from fjsp.problem.instance import Instance
from fjsp.solver.individual import checked_chromosome, checked_rows
from fjsp.solver.kernels.batches import decode_rows
from fjsp.solver.kernels.generations import ga_generation, ga_mutation
from fjsp.solver.kernels.operators import cross_as_told
from fjsp.solver.kernels.shop import build_shop
from fjsp.solver.overriding import (
    OPERATORS,
    checked_children,
    checked_genes,
    overrides,
    random_genes,
)
from fjsp.solver.population import Population
from fjsp.solver.run import Run


class GA:
    """The paper's genetic algorithm, S1 (section 3.1).

    The best individual, the elite, gets a place in the next generation, and tournaments fill the
    others. These are crossed in pairs and mutated, and so is the elite unless it is protected. A
    generation counts Pga individuals toward the TIN, unchanged copies included.

    Pass the class itself to `solve` or to a structure, which starts it with a run.

    To change an operator, override `initial`, `select`, `cross` or `mutate` in a subclass. They
    take and return arrays of genes, with a row for each individual, and `super()` gives the
    paper's. Draw random numbers from `self.run.rng`. Set your own attributes before you call
    `super().__init__(run)`, since that calls `initial`.

    Parameters
    ----------
    run : Run
        The run to search in. Of its `parameters`, the GA reads `ga_population`, `tournament_size`,
        `crossover_probability`, `mutation_probability`, `mutated_positions`, `mutation_scope` and
        `elite_protected`.

    Attributes
    ----------
    populations : tuple of Population
        Its one population.
    run : Run
        As given.

    Examples
    --------
    >>> import fjsp
    >>> fjsp.solve("K1", fjsp.GA, tin=5000).makespan
    11

    A GA without crossover:

    >>> class NoCrossover(fjsp.GA):
    ...     def cross(self, one, two):
    ...         return one, two
    >>> fjsp.solve("K1", NoCrossover, tin=5000).evaluations
    5000

    One generation at a time:

    >>> run = fjsp.Run(fjsp.read("K1"), seed=1)
    >>> search = fjsp.GA(run)
    >>> search.step()
    >>> run.evaluations
    200
    """

    def __init__(self, run: Run) -> None:
        parameters = run.parameters
        self.run = run
        size = parameters.ga_population
        initial = self.initial if overrides(self, _PAPERS_START) else None
        population = run.populate(size, size, initial)
        self.populations = (population,)
        self._budget = run.budget
        self._has_own_operator = overrides(self, _PAPERS_OPERATORS)

        # The kernel breeds in the pool, and then overwrites the population's own arrays.
        genes, makespans, _ = population.storage
        pool = genes.copy()
        pool_makespans = makespans.copy()
        mutate_per_gene = parameters.mutation_scope == "gene"
        # These are the same in every generation, and gathering them anew would cost time.
        self._kernel_arguments = (
            run.shop,
            run.bits,
            genes,
            makespans,
            pool,
            pool_makespans,
            parameters.tournament_size,
            float(parameters.crossover_probability),
            float(parameters.mutation_probability),
            parameters.mutated_positions,
            mutate_per_gene,
            parameters.elite_protected,
        )

    def step(self) -> None:
        """Breed one generation, or end the search if the budget has no room for it."""
        population = self.populations[0]
        self._budget.allowance(len(population))
        # An operator may also have been assigned to this one search, at any time.
        if self._has_own_operator or not OPERATORS.isdisjoint(vars(self)):
            evaluations, best_makespan = self._breed_by_methods(population)
        else:
            evaluations, best_makespan = ga_generation(*self._kernel_arguments)
        self._budget.count(population, evaluations, best_makespan)

    def initial(self, count: int) -> np.ndarray:
        """Return `count` chromosomes for the first population: random ones (Step 1-1).

        As the second stage of `multistage`, a GA starts from the first stage's best instead.
        """
        return random_genes(self.run.shop, self.run.bits, count)

    def select(self, genes: np.ndarray, makespans: np.ndarray, count: int) -> np.ndarray:
        """Return `count` rows of the population's `genes` as parents: tournaments' winners.

        That is Step 1-3, but for the elite, which gets its place in any case.
        """
        size = self.run.parameters.tournament_size
        rivals = self.run.rng.integers(len(genes), size=(count, size))
        winners = rivals[np.arange(count), makespans[rivals].argmin(axis=1)]
        return genes[winners]

    def cross(self, one: np.ndarray, two: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return two arrays of children, by crossing each row of `one` with that of `two`.

        That is Step 1-4. It gets only the pairs that `crossover_probability` has picked.
        """
        return self.run.cross(one, two)

    def mutate(self, genes: np.ndarray) -> np.ndarray:
        """Return the rows of `genes`, with some of them mutated (Step 1-5).

        It gets every individual but a protected elite, and itself applies `mutation_probability`.
        """
        parameters = self.run.parameters
        mutants = checked_rows(self.run.shop, genes)
        ga_mutation(
            self.run.shop,
            self.run.bits,
            mutants,
            float(parameters.mutation_probability),
            parameters.mutated_positions,
            parameters.mutation_scope == "gene",
        )
        return mutants

    def _breed_by_methods(self, population: Population) -> tuple[int, int]:
        """Do what `ga_generation` does, by the methods above. Return the same two numbers."""
        run = self.run
        shop = run.shop
        genes, makespans, _ = population.storage
        pool = np.empty_like(genes)

        # Step 1-3: selection
        pool[0] = genes[makespans.argmin()]
        count = len(pool) - 1
        parents = self.select(population.genes, population.makespans, count)
        pool[1:] = checked_genes(shop, self.select, parents, count)
        bred = pool[1:] if run.parameters.elite_protected else pool  # a view

        # Step 1-4: crossover of neighbours
        first_rows = np.arange(0, len(bred) - 1, 2)
        is_crossed = run.rng.random(len(first_rows)) < run.parameters.crossover_probability
        first_rows = first_rows[is_crossed]
        if len(first_rows) > 0:
            second_rows = first_rows + 1
            children = self.cross(bred[first_rows], bred[second_rows])
            bred[first_rows], bred[second_rows] = checked_children(
                shop, self.cross, children, len(first_rows)
            )

        # Step 1-5: mutation
        bred[:] = checked_genes(shop, self.mutate, self.mutate(bred.copy()), len(bred))

        genes[:] = pool
        decode_rows(shop, genes, makespans)
        return len(genes), int(makespans.min())


_PAPERS_START = {"initial": GA.initial}
_PAPERS_OPERATORS = {"select": GA.select, "cross": GA.cross, "mutate": GA.mutate}


def children(
    instance: Instance, one: ArrayLike, two: ArrayLike, cuts: tuple[int, int], group: Sequence[int]
) -> np.ndarray:
    """Cross two chromosomes as in section 4.3, with the random choices given.

    Parameters
    ----------
    instance : Instance
        The instance that the chromosomes belong to.
    one, two : array_like of int
        The parents.
    cuts : tuple of int
        The start and stop of the slice of machine genes that is exchanged.
    group : sequence of int
        The jobs of the paper's group 1, counted from 0. The first child keeps them where `one`
        has them, and the second keeps the other jobs where `two` has them.

    Returns
    -------
    numpy.ndarray
        The two children, as rows.

    Raises
    ------
    InputError
        If a parent is no chromosome of the instance.
    """
    shop = build_shop(instance.jobs)
    in_first_group = np.isin(range(len(instance.jobs)), group)
    shop.jobs["group"] = np.where(in_first_group, 0, 1)  # the kernel counts groups from 0
    pair = np.array([checked_chromosome(shop, one).genes, checked_chromosome(shop, two).genes])
    # Slicing a range keeps the cuts within the machine genes, which the kernel does not check.
    exchanged = range(len(instance.operations))[slice(*cuts)]
    cross_as_told(shop, pair[0], pair[1], exchanged.start, exchanged.start + len(exchanged))
    return pair
