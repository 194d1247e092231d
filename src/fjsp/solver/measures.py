"""Section 5.2: what is measured on a single run."""

import math
from collections.abc import Sequence

import numpy as np

from fjsp.solver.population import Population
from fjsp.solver.run import Run


def hamming(genes: np.ndarray) -> float:
    """Eq. 18: the share of positions at which two rows differ, averaged over all pairs."""
    count, positions = genes.shape
    differing = sum(int(np.count_nonzero(genes[:row] != genes[row])) for row in range(count))
    return differing / (math.comb(count, 2) * positions) if count > 1 else 0.0


def diversity(run: Run, populations: Sequence[Population]) -> float:
    """H of a random sample. It draws from a stream of its own, so the search is not disturbed."""
    if not populations:
        return math.nan  # the budget ran out before the algorithm was set up
    rng = np.random.default_rng(run.measuring_seed)
    groups = [population.genes for population in populations]
    scopes = {"pooled": [np.concatenate(groups)], "first": groups[:1], "last": groups[-1:]}
    groups = scopes.get(run.parameters.diversity_scope, groups)
    size = run.parameters.diversity_sample
    samples = [genes[rng.permutation(len(genes))[:size]] for genes in groups]
    return sum(map(hamming, samples)) / len(samples)


def convergence(run: Run) -> float:
    """Eq. 19, Pv: the iteration that first gave the final best, over all. High means late."""
    budget = run.budget
    if budget.trace and (budget.proven or budget.bound):
        # S9 and CP-SAT may stop at a bound, which would make any last iteration look late.
        evaluations, _, seconds = budget.trace[-1]
        return min(1, max(evaluations / budget.tin, seconds / (budget.time_limit or math.inf)))
    return budget.best_iteration / max(budget.last_iteration, 1)
