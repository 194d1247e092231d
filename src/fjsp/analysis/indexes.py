"""The paper's four indexes (section 5.2), and the summary table that is made of them.

Each index sums up the runs of one algorithm on one instance at one TIN, which is the total number
of individuals that a run may evaluate.

OVTIN   the best makespan of the runs
AVTIN   their mean makespan
PDTIN   the mean diversity of their final populations
PCRTIN  the mean share of a run that had passed when its best schedule first appeared
"""

from collections.abc import Mapping

import numpy as np
import pandas as pd

RUNS = 20  # the paper's number of runs at each TIN
# The columns that say which runs an index sums up: one algorithm's, on one instance at one TIN.
POINT = ["instance", "algorithm", "tin"]
# For each index that is a mean, the column of the runs that it averages. A run's `diversity` is the
# share of genes in which its final individuals differ. Its `convergence` is the share for PCRTIN.
AVERAGED_COLUMN = {"AVTIN": "makespan", "PDTIN": "diversity", "PCRTIN": "convergence"}

_UPPER_QUANTILE = 0.975  # of a two-sided 95% interval


def short(tin: float) -> str:
    """Abbreviate a number of individuals, for a tick or a sentence.

    Examples
    --------
    >>> [short(tin) for tin in (500, 50_000, 2_500_000, float("inf"))]
    ['500', '50k', '2.5M', 'never']
    """
    if np.isinf(tin):
        return "never"
    if tin >= 1e6:
        return f"{tin / 1e6:g}M"
    if tin >= 1e3:
        return f"{tin / 1e3:g}k"
    return f"{tin:g}"


def budget_column(table: pd.DataFrame) -> str:
    """Return the name of the column that says what ended the runs: `tin` or `time_limit`."""
    return "tin" if "tin" in table else "time_limit"


def largest_budget(table: pd.DataFrame) -> pd.DataFrame:
    """Return the rows of each instance's largest TIN, or of its longest time limit.

    Parameters
    ----------
    table : DataFrame
        Any table with the column `instance`, and either `tin` or `time_limit`.

    Returns
    -------
    DataFrame
        Those rows, with all their columns.
    """
    budget = budget_column(table)
    largest = table.groupby("instance")[budget].transform("max")
    return table[table[budget] == largest]


def gap_in_percent(makespans: pd.Series, targets: pd.Series) -> pd.Series:
    """Return how far each makespan lies above its target, in percent. A target of 0 gives NaN."""
    return 100 * (makespans - targets) / targets.where(targets > 0)


def with_success(runs: pd.DataFrame, targets: Mapping[str, float]) -> pd.DataFrame:
    """Add to each run how it ended compared with the target makespan of its instance.

    Parameters
    ----------
    runs : DataFrame
        A row per run, with the columns `instance` and `makespan`.
    targets : mapping of str to float
        The makespan to reach on each instance, usually the best known one.

    Returns
    -------
    DataFrame
        A copy of `runs` with three more columns: `target`, `success` (whether the run reached it)
        and `gap` (how far above it the run ended, in percent; NaN if the target is 0).

    Examples
    --------
    >>> runs = pd.DataFrame({"instance": "K3", "makespan": [10, 12]})
    >>> with_success(runs, {"K3": 10})
      instance  makespan  target  success   gap
    0       K3        10      10     True   0.0
    1       K3        12      10    False  20.0
    """
    target = runs["instance"].map(targets)
    gap = gap_in_percent(runs["makespan"], target)
    return runs.assign(target=target, success=runs["makespan"] <= target, gap=gap)


def indexes(runs: pd.DataFrame) -> pd.DataFrame:
    """Compute the paper's four indexes for each instance, algorithm and TIN.

    Parameters
    ----------
    runs : DataFrame
        A row per run, with the columns `instance`, `algorithm`, `tin`, `makespan`, `diversity` and
        `convergence`. If it has `target` too, the interval of AVTIN stops there.

    Returns
    -------
    DataFrame
        A row per `instance`, `algorithm` and `tin`, with the columns `OVTIN` (the best makespan),
        `AVTIN` (the mean makespan), `PDTIN` (the mean diversity) and `PCRTIN` (the mean
        convergence). Each of the three means is followed by its 95% t interval, as in `AVTIN_low`
        and `AVTIN_high`.

    Examples
    --------
    >>> runs = pd.DataFrame(
    ...     {"makespan": [11, 13], "diversity": [0.2, 0.4], "convergence": [0.5, 0.7]}
    ... ).assign(instance="K1", algorithm="S1", tin=1000)
    >>> indexes(runs)[["tin", "OVTIN", "AVTIN", "PDTIN", "PCRTIN"]]
        tin  OVTIN  AVTIN  PDTIN  PCRTIN
    0  1000     11   12.0    0.3     0.6
    """
    points = runs.groupby(POINT, sort=False, as_index=False).agg(
        OVTIN=("makespan", "min"),
        AVTIN=("makespan", "mean"),
        PDTIN=("diversity", "mean"),
        PCRTIN=("convergence", "mean"),
    )
    return with_intervals(points, runs)


def with_intervals(points: pd.DataFrame, runs: pd.DataFrame) -> pd.DataFrame:
    """Add Student's 95% t intervals to the indexes that are means: AVTIN, PDTIN and PCRTIN.

    An index gets no interval if it is absent, or if a notebook has defined it as something other
    than the mean. An interval stops where its index must: at 0 and 1 for the two shares, and at
    the instance's target for the makespan.

    Parameters
    ----------
    points : DataFrame
        A row per `instance`, `algorithm` and `tin`, with a column for each index.
    runs : DataFrame
        The runs behind `points`, with the columns `instance`, `algorithm`, `tin`, `makespan`,
        `diversity`, `convergence` and, optionally, `target`.

    Returns
    -------
    DataFrame
        A copy of `points` in which each mean is followed by the ends of its interval, as in
        `AVTIN_low` and `AVTIN_high`. They are NaN where there is only one run.

    Raises
    ------
    KeyError
        If a row of `points` has no runs.
    """
    # SciPy is slow to import, and many users of this module need no interval.
    from scipy.special import stdtrit as t_quantile

    table = points.set_index(POINT)
    runs_by_point = runs.groupby(POINT)
    for index, column in AVERAGED_COLUMN.items():
        values = runs_by_point[column]
        mean = values.mean()
        is_mean = index in table and np.allclose(table[index], mean[table.index], equal_nan=True)
        if not is_mean:
            continue

        degrees_of_freedom = values.count() - 1
        margin = values.sem() * t_quantile(degrees_of_freedom, _UPPER_QUANTILE)
        if index == "AVTIN":
            low = (mean - margin).clip(lower=_lowest_makespans(runs))
            high = mean + margin
        else:
            low = (mean - margin).clip(lower=0)
            high = (mean + margin).clip(upper=1)

        position = table.columns.get_loc(index)
        table.insert(position + 1, f"{index}_low", low)
        table.insert(position + 2, f"{index}_high", high)
    return table.reset_index()


def _lowest_makespans(runs: pd.DataFrame) -> pd.Series | int:
    """Return the least value that the interval of each AVTIN may reach, or 0 without targets.

    It is the instance's target, unless a run has beaten that. Then it is the best run's makespan.
    """
    if "target" not in runs:
        return 0
    runs_by_point = runs.groupby(POINT)
    best_on_instance = runs_by_point["makespan"].min().groupby("instance").transform("min")
    return np.minimum(runs_by_point["target"].first(), best_on_instance)


def summary(runs: pd.DataFrame) -> pd.DataFrame:
    """Sum up each algorithm on each instance: its best result, and its indexes at the largest TIN.

    Parameters
    ----------
    runs : DataFrame
        A row per run, with the columns `instance`, `algorithm`, `tin`, `makespan`, `diversity` and
        `convergence`, and those that `with_success` adds.

    Returns
    -------
    DataFrame
        A row per `instance` and `algorithm`. Over all TINs, it has the `target`, the `best`
        makespan, and `first_tin_at_target` (missing if no run got there). For the runs of the
        `largest_tin`, it has `OVTIN`, `AVTIN`, `PDTIN`, `PCRTIN`, `success_rate` and
        `mean_gap_percent`.

    Examples
    --------
    >>> runs = pd.DataFrame({"tin": [100, 100, 500, 500], "makespan": [13, 14, 10, 12]})
    >>> runs = runs.assign(instance="K3", algorithm="S1", diversity=0.5, convergence=0.5)
    >>> table = summary(with_success(runs, {"K3": 10}))
    >>> table[["best", "first_tin_at_target", "AVTIN", "success_rate"]]
       best  first_tin_at_target  AVTIN  success_rate
    0    10                  500   11.0           0.5
    """
    rows = []
    for (instance, algorithm), all_runs in runs.groupby(["instance", "algorithm"], sort=False):
        largest_tin = all_runs["tin"].max()
        longest_runs = all_runs[all_runs["tin"] == largest_tin]
        successful_runs = all_runs[all_runs["success"]]
        rows.append(
            {
                "instance": instance,
                "algorithm": algorithm,
                "target": all_runs["target"].iloc[0],
                "best": all_runs["makespan"].min(),
                "first_tin_at_target": successful_runs["tin"].min(),  # NaN if there are none
                "largest_tin": largest_tin,
                "OVTIN": longest_runs["makespan"].min(),
                "AVTIN": longest_runs["makespan"].mean(),
                "PDTIN": longest_runs["diversity"].mean(),
                "PCRTIN": longest_runs["convergence"].mean(),
                "success_rate": longest_runs["success"].mean(),
                "mean_gap_percent": longest_runs["gap"].mean(),
            }
        )
    return pd.DataFrame(rows).astype({"first_tin_at_target": "Int64"})
