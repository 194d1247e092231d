"""The statistics that the paper lacks: success rates, pairwise tests, rankings and correlations.

The functions take a table with a row per run, such as `open_results().runs`. They compare runs only
within a *point*, which is one instance at one TIN.
"""

from collections import Counter
from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import stats

from fjsp.analysis.bootstrap import interval, resample, stretched_interval
from fjsp.analysis.indexes import POINT, RUNS
from fjsp.analysis.rank_correlation import mean_spearman, shuffled_p
from fjsp.analysis.rank_tests import (
    SIGNIFICANCE_LEVEL,
    TIE_DECIMALS,
    holm,
    mann_whitney,
    superiority,
)

_CLOSE_PERCENTAGES = (10, 20, 50)
_ROUNDING_ERROR = 1e-9


class Correlation(NamedTuple):
    """Spearman's rho, and the ends of its 95% interval."""

    rho: float
    low: float
    high: float


def cube(runs: pd.DataFrame, column: str, algorithms: Sequence[str]) -> np.ndarray:
    """Arrange one column of the runs as an array that is indexed by [point, algorithm, run].

    The points are sorted by instance and then by TIN. The algorithms are in the given order.
    """
    chosen_runs = runs.loc[runs["algorithm"].isin(algorithms), [*POINT, "run", column]]
    wide = chosen_runs.pivot(index=["instance", "tin"], columns=["algorithm", "run"], values=column)
    return np.stack([wide[algorithm].to_numpy(float) for algorithm in algorithms], axis=1)


def _algorithms_of(runs: pd.DataFrame) -> list[str]:
    return list(runs["algorithm"].unique())


def success_rates(runs: pd.DataFrame) -> pd.DataFrame:
    """Compute the share of runs that reach the target, with Wilson's 95% score interval.

    Parameters
    ----------
    runs : DataFrame
        A row per run, with the columns `instance`, `algorithm`, `tin` and `success`.

    Returns
    -------
    DataFrame
        A row per `instance`, `algorithm` and `tin`, with the numbers of `hits` and of `runs`, the
        share `success`, and its interval from `success_low` to `success_high`.

    Examples
    --------
    >>> runs = pd.DataFrame({"success": [True, True, True, False]})
    >>> runs = runs.assign(instance="K1", algorithm="S1", tin=1000)
    >>> success_rates(runs).round(2)
      instance algorithm   tin  hits  runs  success  success_low  success_high
    0       K1        S1  1000     3     4     0.75          0.3          0.95
    """
    table = runs.groupby(POINT, sort=False)["success"].agg(hits="sum", runs="size", success="mean")
    counts = list(zip(table["hits"], table["runs"], strict=True))
    # SciPy is slow at this, and most rows share their counts with others.
    intervals = {
        (hits, run_count): stats.binomtest(hits, run_count).proportion_ci(method="wilson")
        for hits, run_count in set(counts)
    }
    table["success_low"] = [intervals[count].low for count in counts]
    table["success_high"] = [intervals[count].high for count in counts]
    return table.reset_index()


def closeness(runs: pd.DataFrame) -> pd.DataFrame:
    """Compute the shares of runs that end at the target, and within 10, 20 and 50% of it.

    Parameters
    ----------
    runs : DataFrame
        A row per run, with the columns `instance`, `algorithm`, `tin`, `makespan`, `target` and
        `success`.

    Returns
    -------
    DataFrame
        The table of `success_rates`, with the further shares `within_10`, `within_20` and
        `within_50`. Each share includes the runs that end closer. `plots.closeness` draws it.

    Examples
    --------
    >>> from fjsp.analysis.indexes import with_success
    >>> runs = pd.DataFrame({"makespan": [10, 11, 12, 20]})
    >>> runs = with_success(runs.assign(instance="K3", algorithm="S1", tin=1000), {"K3": 10})
    >>> closeness(runs)[["success", "within_10", "within_20", "within_50"]]
       success  within_10  within_20  within_50
    0     0.25        0.5       0.75       0.75
    """
    is_within = runs[POINT].copy()
    for percent in _CLOSE_PERCENTAGES:
        longest_allowed = runs["target"] * (1 + percent / 100 + _ROUNDING_ERROR)
        is_within[f"within_{percent}"] = runs["makespan"] <= longest_allowed
    shares = is_within.groupby(POINT).mean()
    return success_rates(runs).join(shares, on=POINT)


def pairwise_tests(runs: pd.DataFrame) -> pd.DataFrame:
    """Compare the makespans of every two algorithms, at each instance and TIN.

    The method is the two-sided Mann-Whitney test, exact given the ties. Holm's correction is
    applied over the pairs of each instance and TIN.

    Parameters
    ----------
    runs : DataFrame
        A row per run, with the columns `instance`, `algorithm`, `tin`, `run` and `makespan`.

    Returns
    -------
    DataFrame
        A row per `instance`, `tin` and pair of algorithms, `first` and `second`. `A` is Vargha and
        Delaney's effect size: the chance that a run of `first` is better (shorter) than one of
        `second`, with a tie counting half. `p` is the p-value, and `p_holm` the corrected one.
        With only one algorithm, the table has no rows.

    Raises
    ------
    ValueError
        If a run occurs twice, or the algorithms have different numbers of runs.
    KeyError
        If an algorithm has no runs at one of the instances and TINs.

    Examples
    --------
    >>> runs = pd.DataFrame({"algorithm": ["S1"] * 4 + ["S5"] * 4, "run": [1, 2, 3, 4] * 2})
    >>> runs = runs.assign(instance="K1", tin=1000, makespan=[13, 13, 14, 15, 11, 11, 11, 12])
    >>> pairwise_tests(runs).round(2)
      instance   tin first second    A     p  p_holm
    0       K1  1000    S1     S5  0.0  0.03    0.03
    """
    columns = ["instance", "tin", "first", "second", "A", "p", "p_holm"]
    algorithms = _algorithms_of(runs)
    if len(algorithms) < 2:
        return pd.DataFrame([], columns=columns)

    pairs = list(combinations(algorithms, 2))
    rows = []
    for (instance, tin), point_runs in runs.groupby(["instance", "tin"], sort=False):
        (makespans,) = cube(point_runs, "makespan", algorithms)  # there is only one point
        makespans_of = dict(zip(algorithms, makespans, strict=True))
        first_makespans = np.array([makespans_of[first] for first, _ in pairs])
        second_makespans = np.array([makespans_of[second] for _, second in pairs])

        first_is_shorter = superiority(second_makespans, first_makespans)
        p_values = np.array(list(map(mann_whitney, first_makespans, second_makespans)))
        corrected = holm(p_values)
        for i, (first, second) in enumerate(pairs):
            row = (instance, tin, first, second, first_is_shorter[i], p_values[i], corrected[i])
            rows.append(row)
    return pd.DataFrame(rows, columns=columns)


def wins(tests: pd.DataFrame, algorithms: Sequence[str]) -> pd.DataFrame:
    """Count how often each algorithm is significantly better than each other one.

    Parameters
    ----------
    tests : DataFrame
        The table of `pairwise_tests`. A test counts if its `p_holm` is below 0.05.
    algorithms : sequence of str
        The algorithms to show, in order.

    Returns
    -------
    DataFrame
        A row and a column per algorithm. A cell is the number of instances and TINs at which the
        row's algorithm beats the column's.

    Examples
    --------
    >>> tests = pd.DataFrame({"first": "S1", "second": "S5", "A": 0.1, "p_holm": [0.01, 0.02, 0.3]})
    >>> wins(tests, ["S1", "S5"])
        S1  S5
    S1   0   0
    S5   2   0
    """
    counts: Counter[tuple[str, str]] = Counter()  # by winner and loser
    for test in tests[tests["p_holm"] < SIGNIFICANCE_LEVEL].itertuples():
        if test.A > 0.5:
            counts[test.first, test.second] += 1
        else:
            counts[test.second, test.first] += 1

    names = list(algorithms)
    rows = []
    for winner in names:
        rows.append([counts[winner, loser] for loser in names])
    return pd.DataFrame(rows, index=names, columns=names)


def ranking(runs: pd.DataFrame, index: str = "AVTIN") -> pd.DataFrame:
    """Rank the algorithms by their mean rank over all instances and TINs, with bootstrap intervals.

    The algorithms are ranked at each instance and TIN, where 1 is best. These ranks are averaged
    over an instance's TINs, and then over the instances, which so weigh equally. The intervals come
    from redrawing the runs, so they speak of these instances only.

    Parameters
    ----------
    runs : DataFrame
        A row per run, with the columns `instance`, `algorithm`, `tin`, `run` and `makespan`.
    index : {"AVTIN", "OVTIN"}
        Whether to rank by the mean makespan of the runs, or by the best. If the number of runs is a
        multiple of the paper's 20, OVTIN is the mean of the bests of each 20.

    Returns
    -------
    DataFrame
        A row per `algorithm`, best first, with its `place`, its `mean_rank`, and that rank's 95%
        interval from `low` to `high`. The columns `place_1`, `place_2` and so on are the shares of
        the bootstrap samples in which it takes that place. `plots.ranking` draws the table.

    Raises
    ------
    ValueError
        If a run occurs twice, or the algorithms have different numbers of runs.
    KeyError
        If an algorithm has no runs on one of the instances.

    Examples
    --------
    >>> runs = pd.DataFrame({"algorithm": ["S1", "S1", "S5", "S5"], "run": [1, 2, 1, 2]})
    >>> runs = runs.assign(instance="K1", tin=1000, makespan=[13, 14, 11, 12])
    >>> ranking(runs)
      algorithm  place  mean_rank  low  high  place_1  place_2
    0        S5      1        1.0  1.0   1.0      1.0      0.0
    1        S1      2        2.0  2.0   2.0      0.0      1.0
    """
    algorithms = _algorithms_of(runs)
    last_place = len(algorithms)
    observed_ranks, resampled_ranks = _mean_ranks(runs, algorithms, index)
    observed_places = stats.rankdata(observed_ranks, method="min").astype(int)
    table = pd.DataFrame(
        {"algorithm": algorithms, "place": observed_places, "mean_rank": observed_ranks}
    )

    # Redrawing adds noise, which pulls ranks to the middle, so the samples are shifted back.
    shifted_ranks = resampled_ranks - resampled_ranks.mean(axis=0) + observed_ranks
    intervals = [interval(ranks.clip(1, last_place)) for ranks in shifted_ranks.T]
    # An interval is widened, if need be, to include the observed rank.
    table["low"] = np.minimum([low for low, _ in intervals], observed_ranks)
    table["high"] = np.maximum([high for _, high in intervals], observed_ranks)

    resampled_places = stats.rankdata(resampled_ranks, method="min", axis=1)
    for place in range(1, last_place + 1):
        table[f"place_{place}"] = (resampled_places == place).mean(axis=0)
    return table.sort_values("mean_rank", kind="stable", ignore_index=True)


def _mean_ranks(
    runs: pd.DataFrame, algorithms: Sequence[str], index: str
) -> tuple[np.ndarray, np.ndarray]:
    """Return the algorithms' mean ranks in the data, and those in the bootstrap samples.

    The first array is indexed by [algorithm], and the second by [sample, algorithm].
    """
    instance_ranks = []
    for _, instance_runs in runs.groupby("instance"):
        makespans = cube(instance_runs, "makespan", algorithms)
        # By [sample, TIN, algorithm, run], where the data themselves are the first sample.
        samples = np.concatenate([makespans[np.newaxis], resample(makespans)])
        scores = _mean_of_bests(samples) if index == "OVTIN" else samples.mean(axis=-1)
        ranks_at_tins = stats.rankdata(scores.round(TIE_DECIMALS), axis=-1)
        instance_ranks.append(ranks_at_tins.mean(axis=1))
    mean_ranks = np.mean(instance_ranks, axis=0).round(TIE_DECIMALS)
    return mean_ranks[0], mean_ranks[1:]


def _mean_of_bests(makespans: np.ndarray) -> np.ndarray:
    """Return the best makespan (OVTIN) of the runs along the last axis.

    The paper takes the best of 20 runs, and the best of more would be lower. So 60 runs, say, count
    as three sets of 20, whose bests are averaged. A number that 20 does not divide is one set.
    """
    run_count = makespans.shape[-1]
    runs_per_repeat = RUNS if run_count % RUNS == 0 else run_count
    repeats = makespans.reshape(*makespans.shape[:-1], -1, runs_per_repeat)
    return repeats.min(axis=-1).mean(axis=-1)


def correlation(runs: pd.DataFrame, x: str, y: str) -> Correlation:
    """Correlate two measures across the algorithms, by Spearman's rho with a bootstrap interval.

    Rho is computed from the algorithms' means at each instance and TIN, and then averaged. So
    neither the instance nor the TIN can explain it.

    Parameters
    ----------
    runs : DataFrame
        A row per run, with the columns `instance`, `algorithm`, `tin` and `run`, and the measures.
    x, y : str
        The columns of the two measures, such as "diversity" and "makespan".

    Returns
    -------
    Correlation
        The tuple (rho, low, high). The interval is a 95% percentile interval, stretched by the
        bootstrap's bias. All three are NaN if the algorithms never differ in both measures at once.

    Raises
    ------
    ValueError
        If a run occurs twice, or the algorithms have different numbers of runs.

    Examples
    --------
    >>> runs = pd.DataFrame({"algorithm": ["S1", "S2", "S5"], "diversity": [0.1, 0.3, 0.6]})
    >>> runs = runs.assign(instance="K1", tin=1000, run=1, makespan=[14, 12, 11])
    >>> correlation(runs, "diversity", "makespan").rho
    -1.0
    """
    algorithms = _algorithms_of(runs)
    x_values = cube(runs, x, algorithms)
    y_values = cube(runs, y, algorithms)
    rho = float(mean_spearman(x_values.mean(axis=-1), y_values.mean(axis=-1)))

    # `resample` draws the same runs for arrays of one shape, so a run's x stays with its y.
    resampled_x = resample(x_values).mean(axis=-1)
    resampled_y = resample(y_values).mean(axis=-1)
    low, high = stretched_interval(rho, mean_spearman(resampled_x, resampled_y))
    return Correlation(rho, low, high)


def relabelling_p(runs: pd.DataFrame, x: str, y: str) -> float:
    """Return the p-value of `correlation`, by a one-sided exact permutation test.

    It is the share of all relabellings of the algorithms under which rho is at least as high. The
    interval of `correlation` allows only for the luck of the runs. This test allows for so few
    algorithms lining up by chance. The arguments are those of `correlation`. The work grows with
    the factorial of the number of algorithms.
    """
    algorithms = _algorithms_of(runs)
    x_means = cube(runs, x, algorithms).mean(axis=-1)
    y_means = cube(runs, y, algorithms).mean(axis=-1)
    return shuffled_p(x_means, y_means)


def correlation_within(runs: pd.DataFrame, x: str, y: str) -> float:
    """Correlate two measures across the runs of one algorithm, by Spearman's rho.

    Rho is computed for each algorithm at each instance and TIN, and then averaged. So none of the
    three can explain it. The arguments are those of `correlation`.
    """
    algorithms = _algorithms_of(runs)
    x_values = cube(runs, x, algorithms)
    y_values = cube(runs, y, algorithms)
    run_count = x_values.shape[-1]
    return float(mean_spearman(x_values.reshape(-1, run_count), y_values.reshape(-1, run_count)))
