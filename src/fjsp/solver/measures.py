"""Section 5.2: what is measured on a single run."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from fjsp.solver.population import Population
from fjsp.solver.run import Run


def hamming(genes: np.ndarray) -> float:
    """Return the share of positions at which two rows differ, averaged over all pairs (Eq. 18)."""
    row_count, position_count = genes.shape
    if row_count < 2:
        return 0.0
    differences = 0
    for row in range(row_count):
        earlier_rows = genes[:row]
        differences += int(np.count_nonzero(earlier_rows != genes[row]))
    return differences / (math.comb(row_count, 2) * position_count)


def diversity(
    run: Run, populations: Sequence[Population], distance: Callable[[np.ndarray], float] = hamming
) -> float:
    """Return H, the mean Hamming distance within a random sample of the populations (Eq. 18).

    The sample is drawn from a random stream of its own, so measuring does not disturb the search.
    Another `distance` is measured on the same sample.
    """
    if not populations:
        return math.nan  # the budget ran out before the algorithm was set up
    rng = np.random.default_rng(run.measuring_seed)
    distances = []
    for genes in _groups_to_sample(populations, run.parameters.diversity_scope):
        sampled_rows = rng.permutation(len(genes))[: run.parameters.diversity_sample]
        distances.append(distance(genes[sampled_rows]))
    return sum(distances) / len(distances)


def _groups_to_sample(populations: Sequence[Population], scope: str) -> list[np.ndarray]:
    """Return the genes of each group of individuals that gets a sample of its own.

    `scope` is the setting `diversity_scope`: "pooled", "first", "last" or "each".
    """
    groups = [population.genes for population in populations]
    if scope == "pooled":
        return [np.concatenate(groups)]
    if scope == "first":
        return groups[:1]
    if scope == "last":
        return groups[-1:]
    return groups


def convergence(run: Run) -> float:
    """Return Pv, the share of the iterations that had passed when the best appeared (Eq. 19).

    High means late. Some searches, such as the extensions S9 and CP-SAT, stop as soon as they meet
    a lower bound. Their best then appears in the last iteration, however early that is. So for a
    search that knows a bound, the result is the share of the budget that was spent by then.
    """
    budget = run.budget
    knows_bound = budget.proven or budget.bound != 0  # 0 unless the search gave one
    if knows_bound and budget.trace:
        last_improvement = budget.trace[-1]
        share_of_tin = last_improvement.evaluations / budget.tin
        share_of_time = last_improvement.seconds / (budget.time_limit or math.inf)
        return min(1, max(share_of_tin, share_of_time))
    return budget.best_iteration / max(budget.last_iteration, 1)
