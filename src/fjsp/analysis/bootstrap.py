"""The nonparametric bootstrap: runs redrawn with replacement, and the intervals that they give.

In every array here, the last axis holds the runs of one algorithm at one instance and TIN.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

RESAMPLES = 1000
_SEED = 0  # fixed, so that the same runs always give the same intervals
_CENTRAL_95_PERCENT = [0.025, 0.975]


class Interval(NamedTuple):
    """The ends of a confidence interval."""

    low: float
    high: float


def resample(values: np.ndarray) -> np.ndarray:
    """Return bootstrap samples of the values, along a new first axis of length `RESAMPLES`.

    Runs are redrawn along the last axis only, so each stays with its algorithm, instance and TIN.
    Arrays of the same shape get the same draws, so two measures of one run stay together.
    """
    return values.ravel()[_drawn_positions(values.shape)]


@lru_cache(maxsize=4)
def _drawn_positions(shape: tuple[int, ...]) -> np.ndarray:
    """Draw the runs of every sample, as positions in the flattened array of this shape."""
    run_count = shape[-1]
    rng = np.random.default_rng(_SEED)
    drawn_runs = rng.integers(run_count, size=(RESAMPLES, *shape), dtype=np.int32)
    # A row holds the runs along the last axis. Adding its start keeps each draw within that row.
    row_starts = np.arange(0, np.prod(shape), run_count, dtype=np.int32)
    return drawn_runs + row_starts.reshape(*shape[:-1], 1)


def interval(estimates: np.ndarray) -> Interval:
    """Return the 95% percentile interval: the central 95% of the bootstrap samples' estimates.

    Estimates that are NaN are left out. If all are, both ends are NaN.
    """
    defined = estimates[~np.isnan(estimates)]
    if len(defined) == 0:
        return Interval(np.nan, np.nan)
    low, high = np.quantile(defined, _CENTRAL_95_PERCENT, method="nearest")
    return Interval(float(low), float(high))


def stretched_interval(estimate: float, estimates: np.ndarray) -> Interval:
    """Return a correlation's percentile interval, stretched by the bias of the bootstrap.

    `estimate` is the correlation in the data, and `estimates` are those in the bootstrap samples.
    Redrawing adds noise, which pulls a correlation toward 0, often so far that the central 95% miss
    the estimate. So the end on the estimate's side is moved outward by that pull. For example, if
    the estimate is 0.8 and the samples' median is 0.6, the upper end rises by 0.2, to at most 1.
    """
    low, high = interval(estimates)
    if np.isnan(estimate) or np.isnan(low):
        return Interval(np.nan, np.nan)
    pull = estimate - np.nanmedian(estimates)
    if pull < 0:
        low += pull
    else:
        high += pull
    return Interval(max(-1, low), min(1, high))


def resampled_superiority(pair: np.ndarray) -> np.ndarray:
    """Return Vargha and Delaney's A in each bootstrap sample of two algorithms' runs.

    A is the chance that a run of the first algorithm has a higher value than one of the second.
    `pair` is indexed by [point, algorithm, run], and the result by [sample, point]. It equals
    `rank_tests.superiority` on each sample of `resample(pair)`, but is faster since nothing is
    sorted: each two runs are compared once, and weighted by how often a sample draws them.
    """
    run_count = pair.shape[-1]
    first_runs = pair[:, 0, :, np.newaxis]
    second_runs = pair[:, 1, np.newaxis, :]
    # By [point, run of the first, run of the second]: 1 if the first is higher, 0.5 for a tie.
    first_is_higher = (np.sign(first_runs - second_runs) + 1) / 2

    first_counts, second_counts = _draw_counts(pair.shape)
    # By [point, sample]: over all pairs of runs, the sum of first count * is higher * second count.
    higher_pairs = ((first_counts @ first_is_higher) * second_counts).sum(axis=-1)
    # The layout in memory sets the order of a caller's sums, and so their last digits.
    return np.ascontiguousarray(higher_pairs.T) / run_count**2


@lru_cache(maxsize=4)
def _draw_counts(shape: tuple[int, ...]) -> np.ndarray:
    """Count how often each sample draws each run, by [algorithm, point, sample, run]."""
    size = np.prod(shape)
    flat_counts = [np.bincount(drawn.ravel(), minlength=size) for drawn in _drawn_positions(shape)]
    counts = np.reshape(flat_counts, (RESAMPLES, *shape))  # by [sample, point, algorithm, run]
    return counts.swapaxes(0, 2).astype(float, order="C")
