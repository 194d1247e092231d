"""What released notebooks use to analyse data/released/tuned_runs.csv.

Those runs are of an earlier experiment on structures. Each algorithm had four *tunings*, which are
searches for its best settings: `repeat` numbers them, and `seen` marks the instances that they
used. Runs that are not `tuned` have the inferred settings.

Start with `prepared`, whose table the other functions take. A *sample* is one tuning with all its
runs, or for an untuned algorithm one run on each instance.
"""

from typing import NamedTuple

import numpy as np
import pandas as pd

from fjsp.replication.added_experiments import tuned_conclusions
from fjsp.replication.added_experiments.mean_gaps import difference, mean_of, samples, with_gaps
from fjsp.replication.added_experiments.other_bases import effects as effects_on_bases
from fjsp.replication.added_experiments.tuned_conclusions import above, goes_with_diversity, place
from fjsp.solver.parameters import PAPER

__all__ = [
    "above",
    "checks",
    "clearly_better_than",
    "difference",
    "effects_on_bases",
    "goes_with_diversity",
    "mean_gaps",
    "mean_of",
    "place",
    "prepared",
    "samples",
    "spread",
    "spreads",
    "verdicts",
]

SHUFFLES = 9999  # in the permutation test of `spread`


class Spread(NamedTuple):
    """The distance from the best algorithm's mean gap to the worst's, beside what luck gives."""

    observed: float
    by_luck: float  # its mean when the samples are shuffled among the algorithms
    p: float  # the share of shuffles that spread as far


def prepared(runs: pd.DataFrame) -> pd.DataFrame:
    """Add each run's sample, its kind of settings, and the columns of `with_gaps`."""
    return with_gaps(runs).assign(
        sample=np.where(runs["tuned"], runs["repeat"], runs["run"]),
        settings=np.where(runs["tuned"], "tuned", "inferred"),
    )


def mean_gaps(runs: pd.DataFrame) -> pd.DataFrame:
    """Return each algorithm's mean gap and its 95% interval, by TIN and family, tuned and not."""
    rows = []
    for (tin, family, tuned), group_runs in runs.groupby(["tin", "family", "tuned"]):
        for algorithm, gaps in samples(group_runs).items():
            rows.append((tin, family, tuned, algorithm, *mean_of(gaps)))
    columns = ["tin", "family", "tuned", "algorithm", "gap", "gap_low", "gap_high"]
    return pd.DataFrame(rows, columns=columns)


def spread(gaps: pd.DataFrame) -> Spread:
    """Measure how far the algorithms' mean gaps lie apart, and test it by a permutation test.

    `gaps` has a row for each sample and a column for each algorithm. The samples are unpaired: the
    gaps in one row have nothing in common, so they are shuffled over the whole table. A missing gap
    raises a ValueError.
    """
    incomplete = gaps.columns[gaps.isna().any()]
    if len(incomplete) > 0:  # no shuffle would reach a spread of NaN, so p would look significant
        raise ValueError(f"some samples have no gap for {', '.join(incomplete)}")

    values = gaps.to_numpy()
    observed = np.ptp(values.mean(axis=0))

    copies = np.tile(values.ravel(), (SHUFFLES, 1))
    shuffled = np.random.default_rng(0).permuted(copies, axis=1)
    shuffled = shuffled.reshape(SHUFFLES, *values.shape)  # [shuffle, sample, algorithm]
    lucky_spreads = np.ptp(shuffled.mean(axis=1), axis=1)
    # The real order counts as one more shuffle, so that p is never 0.
    p = (1 + (lucky_spreads >= observed).sum()) / (1 + SHUFFLES)
    return Spread(observed, lucky_spreads.mean(), p)


def spreads(runs: pd.DataFrame) -> pd.DataFrame:
    """Return the mean gap and the `Spread` of S1 to S7, at each TIN, tuned and not.

    Only the instances that no tuning saw count.
    """
    rows = []
    for (tin, tuned), group_runs in _unseen_runs_of_s1_to_s7(runs).groupby(["tin", "tuned"]):
        gaps = samples(group_runs)
        rows.append((tin, tuned, gaps.mean().mean(), *spread(gaps)))
    return pd.DataFrame(rows, columns=["tin", "tuned", "gap", "spread", "by_luck", "p"])


def _unseen_runs_of_s1_to_s7(runs: pd.DataFrame) -> pd.DataFrame:
    return runs[~runs["seen"] & runs["algorithm"].isin(PAPER)]


def clearly_better_than(control: str, gaps: pd.DataFrame) -> list[str]:
    """Return those of S1 to S7 whose gap is below the control's, by Welch's 95% interval.

    `control` names the algorithm to beat, such as a hill-climber. `gaps` has a row for each sample
    and a column for each algorithm.
    """
    return [name for name in PAPER if difference(gaps[name], gaps[control]).high < 0]


def checks(runs: pd.DataFrame) -> pd.DataFrame:
    """Return `tuned_conclusions.checks` on the instances that no tuning saw."""
    return tuned_conclusions.checks(runs[~runs["seen"]])


def verdicts(runs: pd.DataFrame) -> pd.Series:
    """Return `tuned_conclusions.verdicts` on the instances that no tuning saw."""
    return tuned_conclusions.verdicts(runs[~runs["seen"]])
