"""How probable an observation of the paper is, given our runs at the same instance and TINs.

Each probability is about a repeat of the paper's experiment, with its 20 runs at each TIN.

A *grid* is the TINs that an experiment tries. A run *reaches* a makespan, and is a *success*, if it
ends at or below it.
"""

import math
from collections.abc import Collection

import numpy as np
import pandas as pd
from scipy import stats

from fjsp.analysis.indexes import RUNS

# The TINs that section 5 names for each instance. Our copy of the paper lacks its table of TINs,
# so these are the only ones that it is known to have tried.
NAMED_TINS = {
    "K2": [45_000, 100_000, 200_000, 500_000],
    "K3": [15_000, 45_000, 50_000, 100_000, 200_000, 500_000],
    "K4": [20_000, 50_000, 100_000, 250_000, 450_000],
    "K5": [1_000_000],
}
# We take the paper to have tried each other TIN of our grid with this chance.
UNNAMED_TIN_CHANCE = 0.5

POSTERIOR_DRAWS = 4000
JEFFREYS_PRIOR = 0.5  # both parameters of the beta distribution
SMALLEST_STANDARD_ERROR = 1e-9  # so that runs which are all alike cause no division by zero


def probability_of_no_success(runs: pd.DataFrame, target: float, tins: Collection[int]) -> float:
    """Return the probability that none of 20 new runs at each of these TINs reaches `target`.

    It is the posterior predictive probability of a beta-binomial model, by Monte Carlo. `runs` are
    one algorithm's on one instance, and those at these TINs count as having one success rate.
    A TIN that is listed several times counts once, and one without runs does not count.
    """
    runs_at_tins = runs[runs["tin"].isin(tins)]
    if runs_at_tins.empty:
        return 1.0
    success_rates = draw_success_rates(runs_at_tins["makespan"].to_numpy(), target)
    new_runs = RUNS * runs_at_tins["tin"].nunique()
    return float(((1 - success_rates) ** new_runs).mean())


def draw_success_rates(makespans: np.ndarray, target: float) -> np.ndarray:
    """Draw the chance that a run reaches `target` from its posterior, under Jeffreys' prior.

    Where no run did, counting alone cannot tell a near miss from a hopeless one. So we start from
    the chance of our best makespan, and multiply it by the chance of each step further down.
    Each such step is taken to be no easier than the step to our best.
    """
    rng = np.random.default_rng(0)

    def draw_rate(hits: int, tries: int) -> np.ndarray:
        """Draw a rate of hits from its posterior, a beta distribution."""
        return rng.beta(hits + JEFFREYS_PRIOR, tries - hits + JEFFREYS_PRIOR, POSTERIOR_DRAWS)

    best = makespans.min()
    if best <= target:
        return draw_rate(hits=(makespans <= target).sum(), tries=len(makespans))

    runs_at_best = (makespans == best).sum()
    runs_within_one = (makespans <= best + 1).sum()
    rate_of_best = draw_rate(hits=runs_at_best, tries=len(makespans))
    # A step is the chance that a run which reaches one makespan also reaches the next lower one.
    step_below_best = draw_rate(hits=0, tries=runs_at_best)
    step_to_best = draw_rate(hits=runs_at_best, tries=runs_within_one)
    steps_to_target = math.ceil(best - target)
    return rate_of_best * np.minimum(step_below_best, step_to_best) ** steps_to_target


def probability_of_mean(values: np.ndarray, low: float, high: float) -> float:
    """Return the probability that a new mean lies as far from ours as the range `low` to `high`.

    It is the p-value of a two-sided z-test between our mean and that of 20 new runs at each TIN,
    and is 1 if ours lies in the range. `values` are by [TIN, run].
    """
    tin_count, our_runs = values.shape
    our_mean = values.mean()
    distance_to_range = abs(our_mean - np.clip(our_mean, low, high))
    variance_within_tin = values.var(axis=1).mean()
    # Of the difference of two means: ours over `our_runs` at each TIN, and a new one over `RUNS`.
    standard_error = math.sqrt(variance_within_tin / tin_count * (1 / our_runs + 1 / RUNS))
    z_score = distance_to_range / max(standard_error, SMALLEST_STANDARD_ERROR)
    return float(2 * stats.norm.sf(z_score))
