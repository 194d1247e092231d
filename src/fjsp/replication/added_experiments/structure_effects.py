"""By how much a structure, or a tuning, changes the makespan: our experiment's estimates and rules.

The runs are those of data/beyond/structures_judged.csv. Each algorithm ran under three kinds of
`settings`: literal, inferred and tuned. Each tuning was repeated many times. A *sample* is one
tuning's winner with one run on every instance. For an untuned algorithm it is just one run on every
instance.

S1 is the plain genetic algorithm (GA), and S2 to S7 are the paper's other algorithms.

The rules were fixed before the first run. They hold at each TIN apart:

1. A *difference* is the percentage by which one algorithm's makespan exceeds another's, as a
   geometric mean over all samples and instances. Below 0 is better.
2. Its interval treats both the samples and the instances as random. The intervals of one
   comparison, such as all algorithms against the tuned S1, all contain their true values with a
   probability of 95%.
3. An algorithm is *clearly better* than another if the whole interval is below 0, and *clearly
   worse* if it is above 0.
4. The *largest open gain* is the most by which any of S2 to S7 could beat S1, going by the
   intervals' lower ends.
"""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import stats

from fjsp.replication.rules import SIGNIFICANCE
from fjsp.solver.parameters import PAPER

PLAIN_GA = "S1"
# The groups of instances, each with how the names of its instances start.
GROUPS = {
    "random, like Kacem's": "kacem-like",
    "random, like Brandimarte's": "brandimarte-like",
    "K2 to K5": "K",
    "mk01 to mk10": "mk",
}


class Difference(NamedTuple):
    """The percentage by which one makespan exceeds another, and the ends of its interval."""

    difference: float
    low: float
    high: float


def log_makespans(runs: pd.DataFrame) -> pd.DataFrame:
    """Return one algorithm's log makespans, with a row per sample and a column per instance.

    On that scale, a percent counts the same on every instance.
    """
    return np.log(runs.pivot(index="sample", columns="instance", values="makespan"))


def difference(logs: pd.DataFrame, baseline_logs: pd.DataFrame, comparisons: int) -> Difference:
    """Compare two tables of `log_makespans` on the same instances, by rules 1 and 2.

    The interval is one of so many `comparisons` that share the 5% of error (Bonferroni).
    """
    by_instance = logs.mean() - baseline_logs.mean()
    is_incomplete = logs.isna().any(axis=None) or baseline_logs.isna().any(axis=None)
    if is_incomplete or by_instance.isna().any():
        raise ValueError("every sample needs a run on every instance")

    # Three things could have come out otherwise: the instances, and each side's samples. The noise
    # of single runs is in all three, so it counts twice. The interval errs on the wide side, by
    # up to two fifths if there is no other noise.
    sources_of_luck = [by_instance, logs.mean(axis=1), baseline_logs.mean(axis=1)]
    variances = np.array([values.var() / len(values) for values in sources_of_luck])
    freedoms = np.array([len(values) - 1 for values in sources_of_luck])
    variance = variances.sum()
    if variance == 0:
        margin = 0.0
    else:
        joint_freedom = variance**2 / (variances**2 / freedoms).sum()  # Welch and Satterthwaite
        quantile = 1 - SIGNIFICANCE / 2 / comparisons
        margin = stats.t.ppf(quantile, joint_freedom) * np.sqrt(variance)

    mean = by_instance.mean()
    return Difference(_percent(mean), _percent(mean - margin), _percent(mean + margin))


def _percent(log_ratio: float) -> float:
    return float(100 * np.expm1(log_ratio))


def _logs_by_algorithm(runs: pd.DataFrame, settings: str) -> dict[str, pd.DataFrame]:
    """Return the `log_makespans` of each algorithm under these settings, at a single TIN."""
    chosen = runs[runs["settings"] == settings]
    return {name: log_makespans(its) for name, its in chosen.groupby("algorithm", sort=False)}


def _compare_pairs(
    runs: pd.DataFrame, settings: str, baseline_settings: str, baseline_of: Mapping[str, str]
) -> pd.DataFrame:
    """Compare each algorithm of `baseline_of` with its baseline, in a row per TIN and algorithm."""
    rows = []
    for tin, tin_runs in runs.groupby("tin"):
        logs = _logs_by_algorithm(tin_runs, settings)
        baseline_logs = _logs_by_algorithm(tin_runs, baseline_settings)
        for name, baseline in baseline_of.items():
            estimate = difference(logs[name], baseline_logs[baseline], len(baseline_of))
            rows.append((tin, name, *estimate))
    return pd.DataFrame(rows, columns=["tin", "algorithm", *Difference._fields])


def differences(
    runs: pd.DataFrame, settings: str = "tuned", baseline: str = PLAIN_GA
) -> pd.DataFrame:
    """Compare every other algorithm with the `baseline`, all under the same kind of settings.

    The columns are `tin`, `algorithm`, `difference`, `low` and `high`.
    """
    names = runs.loc[runs["settings"] == settings, "algorithm"].unique()
    baseline_of = {name: baseline for name in names if name != baseline}
    return _compare_pairs(runs, settings, settings, baseline_of)


def differences_by_group(runs: pd.DataFrame) -> pd.DataFrame:
    """Return the tuned algorithms' `differences` on each of the `GROUPS`, named in `group`.

    A group of one instance has no interval, so its `low` and `high` are NaN.
    """
    tables = []
    for group, start_of_name in GROUPS.items():
        group_runs = runs[runs["instance"].str.startswith(start_of_name)]
        if not group_runs.empty:
            tables.append(differences(group_runs).assign(group=group))
    return pd.concat(tables, ignore_index=True)


def effects_of_tuning(runs: pd.DataFrame, settings: str) -> pd.DataFrame:
    """Compare each of S1 to S7, tuned, with itself under the literal or the inferred settings."""
    return _compare_pairs(runs, "tuned", settings, {name: name for name in PAPER})


def clearly_better(table: pd.DataFrame) -> list[str]:
    """Return the algorithms that beat the baseline by rule 3, given `differences` at one TIN."""
    return list(table.loc[table["high"] < 0, "algorithm"])


def clearly_worse(table: pd.DataFrame) -> list[str]:
    """Return the algorithms that lose to the baseline by rule 3, given `differences` at one TIN."""
    return list(table.loc[table["low"] > 0, "algorithm"])


def largest_open_gain(table: pd.DataFrame) -> float:
    """Return the percentage of rule 4, given `differences` at one TIN. It is 0 if none can gain."""
    lowest_end = table.loc[table["algorithm"].isin(PAPER), "low"].min()
    return max(0.0, -lowest_end)
