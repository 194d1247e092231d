"""Step 5-7: the GA's crossover, as the operator of the mixed structure."""

from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from fjsp.solver.iwo import best_of_both
from fjsp.solver.kernels.batches import decode_rows
from fjsp.solver.kernels.decode import NEVER
from fjsp.solver.kernels.generations import crossover_generation
from fjsp.solver.overriding import checked_children
from fjsp.solver.population import Population
from fjsp.solver.run import Run

# It takes a run and two arrays of parents, and gives two arrays of children.
Cross = Callable[[Run, np.ndarray, np.ndarray], tuple[ArrayLike, ArrayLike]]


def crossover(run: Run, population: Population, cross: Cross | None = None) -> None:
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
    cross : callable, optional
        A crossover to use in place of the paper's.
    """
    size = len(population)
    run.budget.allowance(size)
    cross_pairs = partial(_cross_pairs_by, cross) if cross else _cross_pairs
    genes = population.storage.genes[:size]
    makespans = population.storage.makespans[:size]

    if run.parameters.children_replace == "if_among_best":
        child_genes = np.empty_like(genes)
        # NEVER is beyond any makespan, so a row that gets no child cannot survive.
        child_makespans = np.full(size, NEVER)
        child_count, _ = cross_pairs(run, population, child_genes, child_makespans)
        children_win_ties = run.parameters.ties == "seeds"  # the setting's word for offspring
        genes[:], makespans[:] = best_of_both(
            genes, makespans, child_genes, child_makespans, children_win_ties, size
        )
        best_makespan = makespans.item(0)  # they are now sorted
    else:
        # The children go straight into their parents' rows.
        child_count, best_makespan = cross_pairs(run, population, genes, makespans)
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


def _cross_pairs_by(
    cross: Cross,
    run: Run,
    parents: Population,
    target_genes: np.ndarray,
    target_makespans: np.ndarray,
) -> tuple[int, int]:
    """Do what `_cross_pairs` does, with a user's crossover."""
    pair_count = len(parents) // 2
    pairs = run.rng.permutation(len(parents))[: 2 * pair_count].reshape(pair_count, 2)
    pairs = pairs[run.rng.random(pair_count) < run.parameters.crossover_probability]
    if len(pairs) == 0:
        return 0, int(target_makespans.min())

    first_rows, second_rows = pairs.T
    genes, makespans, _ = parents.storage
    given = cross(run, genes[first_rows], genes[second_rows])
    children = np.concatenate(checked_children(run.shop, cross, given, len(pairs)))
    child_makespans = np.empty(len(children), np.int64)
    decode_rows(run.shop, children, child_makespans)

    parent_rows = np.concatenate([first_rows, second_rows])
    stays = np.ones(len(children), bool)
    if run.parameters.children_replace == "if_no_worse":
        stays = child_makespans <= makespans[parent_rows]
    target_genes[parent_rows[stays]] = children[stays]
    target_makespans[parent_rows[stays]] = child_makespans[stays]
    return len(children), int(target_makespans.min())
