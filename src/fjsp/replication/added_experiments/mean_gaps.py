"""Mean gaps of tuned algorithms, with intervals that include the luck of tuning.

A tuning is repeated, and a *sample* is one tuning with all the runs of its winner. The intervals
treat the samples as random, and the instances as fixed.

Start with `with_gaps`, whose table `samples` takes.
"""

from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import stats

from fjsp.analysis.indexes import gap_in_percent
from fjsp.replication.rules import SIGNIFICANCE

CONFIDENCE = 1 - SIGNIFICANCE


class Estimate(NamedTuple):
    """A value and the ends of its confidence interval."""

    value: float
    low: float
    high: float


def with_gaps(runs: pd.DataFrame) -> pd.DataFrame:
    """Add each run's gap, whether it reached its target, and the family of its instance.

    A random shop belongs to the family that it imitates: Kacem's or Brandimarte's.
    """
    is_kacem = runs["instance"].str.startswith(("K", "kacem-like"))
    return runs.assign(
        family=np.where(is_kacem, "Kacem", "Brandimarte"),
        gap=gap_in_percent(runs["makespan"], runs["target"]),
        success=runs["makespan"] <= runs["target"],
    )


def samples(runs: pd.DataFrame, measure: str = "gap") -> pd.DataFrame:
    """Return a measure's means, with a row for each sample and a column for each algorithm.

    The two families weigh equally, however many instances each has. An algorithm with fewer samples
    than another has missing values in the last rows.
    """
    family_means = runs.groupby(["sample", "algorithm", "family"])[measure].mean()
    means = family_means.groupby(["sample", "algorithm"]).mean().unstack()
    return means[runs["algorithm"].unique()]  # in the order of the runs


def mean_of(values: pd.Series) -> Estimate:
    """Return the mean of the values, with its 95% interval by Student's t."""
    mean = values.mean()
    margin = stats.t.ppf(1 - SIGNIFICANCE / 2, df=values.count() - 1) * values.sem()
    return Estimate(mean, mean - margin, mean + margin)


def difference(one: pd.Series, two: pd.Series, level: float = CONFIDENCE) -> Estimate:
    """Return the mean of `one` less the mean of `two`, with Welch's interval at this `level`.

    Each is an algorithm's column of `samples`. Released programs use these argument names.
    """
    test = stats.ttest_ind(one.dropna(), two.dropna(), equal_var=False)
    low, high = test.confidence_interval(level)
    return Estimate(one.mean() - two.mean(), low, high)
