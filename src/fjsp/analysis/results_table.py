"""A paper's results table: each algorithm's makespans on each instance, marked by significance.

A timed run is *empty* if it found no schedule, and its makespan is then NaN.
"""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from fjsp.analysis import latex
from fjsp.analysis.indexes import budget_column, largest_budget, short
from fjsp.analysis.rank_tests import SIGNIFICANCE_LEVEL, TIE_DECIMALS, fewest_runs_for_a_difference
from fjsp.analysis.statistics import pairwise_tests

# The marks, which compare an algorithm with the one that ranks first on the instance.
BEST = "best"
NOT_SIGNIFICANT = "not significant"
WORSE = "worse"
BETTER_IN_MOST_RUNS = "better in most runs"  # although a few bad runs spoil its mean


class _PairTest(NamedTuple):
    """The Mann-Whitney test of one algorithm against another, on one instance."""

    p_holm: float
    chance_of_shorter: float  # that a run of the one has a shorter makespan than one of the other


def at_largest_budget(runs: pd.DataFrame, seconds: pd.Series) -> pd.DataFrame:
    """Sum up the runs of each instance's largest budget, and compare them with the best mean's.

    Parameters
    ----------
    runs : DataFrame
        A row per run, with the columns `instance`, `algorithm`, `run`, `makespan`, `gap`, and
        either `tin` or `time_limit`.
    seconds : Series
        How long each run took, with the index of `runs`.

    Returns
    -------
    DataFrame
        A row per `instance` and `algorithm`, with its `tin` or `time_limit` and these columns:

        - `runs`, `best`, `seconds`: the number of runs, their best makespan and their mean time.
        - `mean`, `sd`, `gap`: the makespans' mean and standard deviation, and the mean gap in
          percent. They are NaN if any run found no schedule.
        - `empty`: for timed runs only, how many found no schedule.
        - `p_against_best`: the Mann-Whitney test against the instance's best algorithm, with Holm's
          correction over all pairs.
        - `mark`: "best", "not significant", "worse" or "better in most runs".
    """
    runs = largest_budget(runs.assign(seconds=seconds))
    table = _summarise(runs)
    return table.join(_marks(table, _test_pairs(runs)))


def _summarise(runs: pd.DataFrame) -> pd.DataFrame:
    """Return the results table without its tests: a row per instance and algorithm."""
    budget = budget_column(runs)
    groups = runs.groupby(["instance", budget, "algorithm"], sort=False)
    table = groups.agg(runs=("run", "size"), best=("makespan", "min"))

    # A mean that left out the timed runs without a schedule would flatter the algorithm.
    empty_runs = table["runs"] - groups["makespan"].count()
    is_complete = empty_runs == 0
    table["mean"] = groups["makespan"].mean().where(is_complete)
    table["sd"] = groups["makespan"].std().where(is_complete)
    table["gap"] = groups["gap"].mean().where(is_complete)
    table["seconds"] = groups["seconds"].mean()
    if budget == "time_limit":
        table["empty"] = empty_runs
    return table.reset_index()


def _test_pairs(runs: pd.DataFrame) -> dict[tuple[str, str, str], _PairTest]:
    """Test every two algorithms. The keys are (instance, algorithm, other), both ways round."""
    # `pairwise_tests` groups by the column `tin`, so a time limit goes there too. A run without a
    # schedule counts as the worst.
    runs = runs.assign(tin=runs[budget_column(runs)], makespan=runs["makespan"].fillna(np.inf))
    pair_tests = {}
    for test in pairwise_tests(runs).itertuples():
        # `A` is the chance that a run of `first` has the shorter makespan.
        pair_tests[test.instance, test.first, test.second] = _PairTest(test.p_holm, test.A)
        pair_tests[test.instance, test.second, test.first] = _PairTest(test.p_holm, 1 - test.A)
    return pair_tests


def _marks(
    table: pd.DataFrame, pair_tests: Mapping[tuple[str, str, str], _PairTest]
) -> pd.DataFrame:
    """Return the columns `p_against_best` and `mark` for the rows of `table`."""
    ranks = ranks_within_instances(table)
    ranks_first = ranks == ranks.groupby(table["instance"]).transform("min")
    leaders_on = table[ranks_first].groupby("instance")["algorithm"].agg(list)
    has_schedule_on = table["best"].notna().groupby(table["instance"]).any()

    marks = []
    for instance, algorithm in zip(table["instance"], table["algorithm"], strict=True):
        leaders = leaders_on[instance]
        if algorithm in leaders:
            # If no run found a schedule, all algorithms tie for first place and none is best.
            mark = BEST if has_schedule_on[instance] else NOT_SIGNIFICANT
            marks.append((1.0, mark))
        else:
            # A mark must hold against all that share first place, so the largest p-value counts.
            # Of equal p-values, that of the test which is kindest to this algorithm counts.
            tests = [pair_tests[instance, algorithm, leader] for leader in leaders]
            weakest_test = max(tests, key=lambda test: (test.p_holm, test.chance_of_shorter))
            marks.append((weakest_test.p_holm, _mark_of(weakest_test)))
    return pd.DataFrame(marks, columns=["p_against_best", "mark"])


def _mark_of(test: _PairTest) -> str:
    """Return the mark of an algorithm that is not first, from its test against the first."""
    if test.p_holm < SIGNIFICANCE_LEVEL:
        return WORSE if test.chance_of_shorter < 0.5 else BETTER_IN_MOST_RUNS
    return NOT_SIGNIFICANT


def ranks_within_instances(table: pd.DataFrame) -> pd.Series:
    """Rank the rows of a results table on each instance, by mean makespan. Ties share their ranks.

    Algorithms that have no mean come last, in the order of how many of their runs are empty.
    """
    instances = table["instance"]
    ranks_by_mean = table["mean"].round(TIE_DECIMALS).groupby(instances).rank(na_option="bottom")
    # The rows without a mean now tie for last place, and only they have empty runs. So adding the
    # number of those and ranking again orders these rows, and moves no other.
    empty_runs = table.get("empty", 0)
    return (ranks_by_mean + empty_runs).groupby(instances).rank()


def too_few_runs(table: pd.DataFrame) -> str:
    """Return a warning if a results table has too few runs for any mark, and else nothing."""
    algorithm_count = table["algorithm"].nunique()
    run_count = table["runs"].max()
    needed = fewest_runs_for_a_difference(algorithm_count)
    if run_count >= needed:
        return ""
    runs = "1 run" if run_count == 1 else f"{run_count} runs"
    return (
        f"With {runs} of {algorithm_count} algorithms, no difference can be significant after "
        f"Holm's correction, however large it is; that takes at least {needed} runs."
    )


def as_latex(table: pd.DataFrame, label: str, notes: str = "") -> str:
    """Lay out the table of `at_largest_budget` in LaTeX. The text `notes` ends its caption."""
    timed = "time_limit" in table
    groups = []
    for instance, instance_rows in table.groupby("instance", sort=False):
        if timed:
            budget = f"{instance_rows['time_limit'].iloc[0]:g} s"
        else:
            budget = short(instance_rows["tin"].iloc[0])
        rows: list[list[str]] = []
        for row in instance_rows.to_dict("records"):
            heading = "" if rows else f"{latex.escape(instance)} ({budget})"
            rows.append([heading, *_cells(row)])
        groups.append(rows)

    instance_heading = "Instance (limit)" if timed else "Instance (TIN)"
    head = [instance_heading, "Algorithm", "Best", r"Mean $\pm$ sd", r"Gap (\%)", "Time (s)"]
    caption = f"{_caption(table, timed)} {latex.escape(notes)}".strip()
    return latex.table(caption, label, align="llrrrr", head=head, groups=groups)


def _cells(row: Mapping[str, Any]) -> list[str]:
    """Return one algorithm's cells in LaTeX: its name, best, mean, gap and seconds."""
    return [
        latex.escape(row["algorithm"]),
        latex.number(row["best"], ".12g"),
        _with_mark(_mean_and_deviation(row), row["mark"]),
        latex.number(row["gap"], ".1f"),
        latex.number(row["seconds"], ".3f"),
    ]


def _mean_and_deviation(row: Mapping[str, Any]) -> str:
    """Return the cell of the mean, which counts the runs without a schedule if there are any."""
    if row.get("empty"):
        return f"none in {row['empty']} of {row['runs']}"
    if np.isnan(row["sd"]):  # a single run
        return latex.number(row["mean"])
    return rf"{latex.number(row['mean'])} $\pm$ {latex.number(row['sd'])}"


def _with_mark(cell: str, mark: str) -> str:
    """Set the best mean in bold, and add a dagger to those that differ from it significantly."""
    # \rlap takes no room, so the digits of a column stay aligned.
    if mark == BEST:
        return rf"\textbf{{{cell}}}"
    if mark == WORSE:
        return cell + r"\rlap{$^\dagger$}"
    if mark == BETTER_IN_MOST_RUNS:
        return cell + r"\rlap{$^\ddagger$}"
    return cell


def _caption(table: pd.DataFrame, timed: bool) -> str:
    """Return a LaTeX caption that explains the table's columns, and the marks that it uses."""
    sentences = [
        f"Makespans of {table['runs'].max()} runs at each instance's largest budget.",
        r"The lowest mean is bold; $\dagger$ marks runs that are significantly worse than those "
        r"(Mann-Whitney given the ties, Holm's correction over all pairs, 5\%).",
    ]
    if warning := too_few_runs(table):
        sentences.append(warning)
    if (table["mark"] == BETTER_IN_MOST_RUNS).any():
        sentences.append(
            r"$\ddagger$ marks runs that are significantly better, despite their mean."
        )
    if timed and table["empty"].any():
        sentences.append("Runs that found no schedule leave no mean, and count as the worst.")
    sentences.append(
        "The gap is the mean's distance from the best known makespan, or else from the best of "
        "the study."
    )
    unit = "seconds" if timed else "processor seconds"
    sentences.append(f"Times are mean {unit} of a run.")
    return " ".join(sentences)
