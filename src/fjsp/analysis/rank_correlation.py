"""Rank correlations along the last axis of an array, so that one call serves many samples.

Tied values share the mean of their ranks, which is their *midrank*.
"""

from itertools import permutations

import numpy as np
from scipy import stats

from fjsp.analysis.rank_tests import TIE_DECIMALS

_ROUNDING_ERROR = 1e-12


def kendall(values: np.ndarray) -> np.ndarray:
    """Return Kendall's tau-a between the values along the last axis and their positions.

    It is 1 if they rise at every step, and -1 if they fall at every step. A tied pair counts as 0.
    """
    earlier, later = np.triu_indices(values.shape[-1], 1)  # every pair of positions
    return np.sign(values[..., later] - values[..., earlier]).mean(axis=-1)


def mean_spearman(x: np.ndarray, y: np.ndarray) -> np.ndarray:
    """Return Spearman's rho along the last axis, averaged along the axis before it.

    A row whose values are all equal has no rho, and is left out. If all are, the mean is NaN.
    """
    x_ranks = _centred_ranks(x)
    y_ranks = _centred_ranks(y)
    covariance = (x_ranks * y_ranks).sum(axis=-1)
    x_variance = (x_ranks * x_ranks).sum(axis=-1)
    y_variance = (y_ranks * y_ranks).sum(axis=-1)
    with np.errstate(invalid="ignore"):  # 0 / 0 is meant to be NaN
        rho = covariance / np.sqrt(x_variance * y_variance)
        defined_count = (~np.isnan(rho)).sum(axis=-1)
        return np.nansum(rho, axis=-1) / defined_count


def _centred_ranks(values: np.ndarray) -> np.ndarray:
    """Return the midranks along the last axis, shifted so that their mean is 0."""
    mean_rank = (values.shape[-1] + 1) / 2
    return stats.rankdata(values.round(TIE_DECIMALS), axis=-1) - mean_rank


def shuffled_p(x: np.ndarray, y: np.ndarray) -> float:
    """Return the p-value of `mean_spearman(x, y)`, by a one-sided exact permutation test.

    Both arrays are indexed by [point, algorithm], where a point is one instance at one budget. The
    algorithms of `y` are put in every possible order, the same at all points. The p-value is the
    share of those orders whose rho is at least the observed one. It is NaN if that is NaN.
    """
    x_ranks = _centred_ranks(x)
    y_ranks = _centred_ranks(y)
    spreads = np.linalg.norm(x_ranks, axis=-1) * np.linalg.norm(y_ranks, axis=-1)  # by point
    has_rho = spreads > 0
    if not has_rho.any():
        return np.nan
    # By [algorithm of x, algorithm of y]: what pairing the two adds to the mean rho.
    scaled_x_ranks = x_ranks[has_rho] / spreads[has_rho, np.newaxis]
    contributions = scaled_x_ranks.T @ y_ranks[has_rho] / has_rho.sum()

    algorithms = range(x.shape[1])
    orders = list(permutations(algorithms))
    rhos = contributions[algorithms, orders].sum(axis=-1)
    observed_rho = rhos[0]  # the first order leaves every algorithm in its place
    return float((rhos >= observed_rho - _ROUNDING_ERROR).mean())
