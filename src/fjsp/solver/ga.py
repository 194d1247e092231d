"""Section 3.1: the discrete genetic algorithm, and its crossover as an operator of its own.

A *TIN* is the total number of individuals that a run may evaluate.
`budget.allowance(n)` ends the search, by an exception, unless n more fit into it. Steps and symbols
are the paper's: Pga is the size of the population.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from fjsp.problem.instance import Instance
from fjsp.solver.individual import checked_chromosome
from fjsp.solver.kernels.decode import NEVER
from fjsp.solver.kernels.generations import crossover_generation, ga_generation
from fjsp.solver.kernels.operators import cross_as_told
from fjsp.solver.kernels.shop import build_shop
from fjsp.solver.population import Population
from fjsp.solver.run import Run


class GA:
    """The paper's genetic algorithm, S1 (section 3.1).

    The best individual, the elite, gets a place in the next generation, and tournaments fill the
    others. These are crossed in pairs and mutated, and so is the elite unless it is protected. A
    generation counts Pga individuals toward the TIN, unchanged copies included.

    Pass the class itself to `solve` or to a structure, which starts it with a run.

    Parameters
    ----------
    run : Run
        The run to search in. Of its `parameters`, the GA reads `ga_population`, `tournament_size`,
        `crossover_probability`, `mutation_probability`, `mutated_positions`, `mutation_scope` and
        `elite_protected`.

    Attributes
    ----------
    populations : tuple of Population
        Its one population, which starts with random individuals.

    Examples
    --------
    >>> import fjsp
    >>> fjsp.solve("K1", fjsp.GA, tin=5000).makespan
    11

    One generation at a time:

    >>> run = fjsp.Run(fjsp.read("K1"), seed=1)
    >>> search = fjsp.GA(run)
    >>> search.step()
    >>> run.evaluations
    200
    """

    def __init__(self, run: Run) -> None:
        parameters = run.parameters
        population = run.populate(parameters.ga_population)
        self.populations = (population,)
        self._budget = run.budget

        # The kernel breeds in the pool, and then overwrites the population's own arrays.
        genes = population.storage.genes
        makespans = population.storage.makespans[: len(population)]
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
        evaluations, best_makespan = ga_generation(*self._kernel_arguments)
        self._budget.count(population, evaluations, best_makespan)


def crossover(run: Run, population: Population) -> None:
    """Cross random pairs of a population: the operator of the mixed structure (Step 5-7).

    Only the children count toward the TIN. The search ends if the budget has no room for as many
    children as there are individuals.

    Parameters
    ----------
    run : Run
        The run, whose settings `crossover_probability` and `children_replace` say which pairs
        cross and which children stay.
    population : Population
        The parents. Children take their places.
    """
    size = len(population)
    run.budget.allowance(size)
    genes = population.storage.genes[:size]
    makespans = population.storage.makespans[:size]

    if run.parameters.children_replace == "if_among_best":
        child_genes = np.empty_like(genes)
        # NEVER is beyond any makespan, so a row that gets no child cannot survive.
        child_makespans = np.full(size, NEVER)
        child_count, _ = _cross_pairs(run, population, child_genes, child_makespans)
        children_win_ties = run.parameters.ties == "seeds"  # the setting's word for offspring
        _keep_the_best(genes, makespans, child_genes, child_makespans, children_win_ties)
        best_makespan = makespans.item(0)  # they are now sorted
    else:
        # The children go straight into their parents' rows.
        child_count, best_makespan = _cross_pairs(run, population, genes, makespans)
    run.budget.count(population, child_count, best_makespan)


def _cross_pairs(
    run: Run, parents: Population, target_genes: np.ndarray, target_makespans: np.ndarray
) -> tuple[int, int]:
    """Cross random pairs of parents, and write each child to its parent's row of the target.

    The target may be the parents' own arrays. If `children_replace` is "if_no_worse", a child that
    is worse than its parent is dropped. Return the number of children, dropped ones included, and
    the target's best makespan.
    """
    genes, makespans, space = parents.storage
    pair = np.empty((2, genes.shape[1]), np.uint16)
    keep_worse_children = run.parameters.children_replace != "if_no_worse"
    return crossover_generation(
        run.shop,
        run.bits,
        genes[: parents.size],
        makespans[: parents.size],
        target_genes,
        target_makespans,
        pair,
        space,
        float(run.parameters.crossover_probability),
        keep_worse_children,
    )


def _keep_the_best(
    genes: np.ndarray,
    makespans: np.ndarray,
    child_genes: np.ndarray,
    child_makespans: np.ndarray,
    children_win_ties: bool,
) -> None:
    """Overwrite the parents with the best of parents and children, best first, as Step 5-6 does."""
    # The sort keeps equals in order, so whoever wins ties comes first in the pool.
    if children_win_ties:
        pool = np.concatenate([child_genes, genes])
        pool_makespans = np.concatenate([child_makespans, makespans])
    else:
        pool = np.concatenate([genes, child_genes])
        pool_makespans = np.concatenate([makespans, child_makespans])
    survivors = pool_makespans.argsort(kind="stable")[: len(makespans)]
    genes[:] = pool[survivors]
    makespans[:] = pool_makespans[survivors]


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
