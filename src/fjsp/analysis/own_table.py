"""The table for a paper on one's own algorithm: each rival is tested against it, by instance."""

import math
from collections.abc import Callable

import numpy as np
import pandas as pd

from fjsp.analysis import latex
from fjsp.analysis.indexes import budget_column, largest_budget, short
from fjsp.analysis.rank_tests import SIGNIFICANCE_LEVEL, holm, mann_whitney, superiority

# The marks, from the side of the own algorithm.
WIN = "+"
TIE = "="
LOSS = "-"
LAST_ROW = "wins/ties/losses"
_LATEX_MARK = {WIN: "$+$", TIE: r"$\approx$", LOSS: "$-$", "": ""}


def against_rivals(runs: pd.DataFrame, own: str) -> pd.DataFrame:
    """Test each rival against the `own` algorithm, at each instance's largest budget.

    There is a row per `instance` and `algorithm`, the own one first. It has the `budget` in words,
    the number of `runs`, and their `mean` makespan and its `sd`. A rival also has `p_holm`, from
    the Mann-Whitney test with Holm's correction over the instance's rivals, and a `mark`.

    As in a study, every algorithm has the same number of runs on every instance. A timed run that
    found no schedule counts as the worst, and leaves no mean.
    """
    rivals = [name for name in runs["algorithm"].unique() if name != own]
    tables = []
    for instance, instance_runs in largest_budget(runs).groupby("instance", sort=False):
        makespans_of = dict(list(instance_runs.groupby("algorithm", sort=False)["makespan"]))
        own_makespans = makespans_of[own].fillna(np.inf).to_numpy()
        of_rivals = [makespans_of[name].fillna(np.inf).to_numpy() for name in rivals]
        p_values = holm(np.array([mann_whitney(own_makespans, of_rival) for of_rival in of_rivals]))
        marks = [
            _mark(p_value, superiority(of_rival, own_makespans))
            for p_value, of_rival in zip(p_values, of_rivals, strict=True)
        ]
        columns = {
            "instance": instance,
            "budget": _budget_in_words(instance_runs),
            "algorithm": [own, *rivals],
            "runs": len(own_makespans),
            "mean": [makespans_of[name].mean(skipna=False) for name in [own, *rivals]],
            "sd": [makespans_of[name].std(skipna=False) for name in [own, *rivals]],
            "p_holm": [np.nan, *p_values],
            "mark": ["", *marks],
        }
        tables.append(pd.DataFrame(columns))
    return pd.concat(tables, ignore_index=True)


def _mark(p_value: float, chance_that_rival_is_longer: np.ndarray) -> str:
    if p_value >= SIGNIFICANCE_LEVEL:
        return TIE
    return WIN if chance_that_rival_is_longer > 0.5 else LOSS


def _budget_in_words(runs: pd.DataFrame) -> str:
    column = budget_column(runs)
    budget = runs[column].iloc[0]
    return f"{budget:g} s" if column == "time_limit" else short(budget)


def as_frame(table: pd.DataFrame) -> pd.DataFrame:
    """Lay out `against_rivals`: instances as rows, algorithms as columns, and the score."""
    head, rows, score = _layout(table, str, _plain_cell)
    return pd.DataFrame([*rows, score], columns=head)


def as_latex(table: pd.DataFrame, label: str, notes: str = "") -> str:
    """Typeset `against_rivals` as `as_frame` lays it out. `notes` ends its caption."""
    lowest_means = table.groupby("instance")["mean"].transform("min")
    table = table.assign(is_lowest=table["mean"] == lowest_means)
    head, rows, score = _layout(table, latex.escape, _latex_cell)
    own = latex.escape(table["algorithm"].iloc[0])
    caption = (
        rf"Mean makespan $\pm$ standard deviation of {table['runs'].max()} runs; the lowest mean "
        rf"is bold. $+$ means that {own} is significantly better than that rival, $-$ that it "
        r"is significantly worse, and $\approx$ that no difference was found (Mann-Whitney given "
        r"the ties, Holm's correction over an instance's rivals, 5\%). The last row counts these. "
        f"{too_few_runs(table)} {latex.escape(notes)}"
    )
    align = "ll" + "r" * (len(head) - 2)
    return latex.table(" ".join(caption.split()), label, align, head, [rows, [score]])


def _layout(
    table: pd.DataFrame, write_name: Callable[[object], str], write_cell: Callable[[pd.Series], str]
) -> tuple[list[str], list[list[str]], list[str]]:
    """Return the headings, a row per instance, and the last row."""
    own, *rivals = table["algorithm"].unique()
    rows = []
    for (instance, budget), results in table.groupby(["instance", "budget"], sort=False):
        rows.append([write_name(instance), budget, *results.apply(write_cell, axis="columns")])
    scores = []
    for rival in rivals:
        marks = list(table.loc[table["algorithm"] == rival, "mark"])
        scores.append(f"{marks.count(WIN)}/{marks.count(TIE)}/{marks.count(LOSS)}")
    head = ["instance", "budget", *map(write_name, [own, *rivals])]
    return head, rows, [LAST_ROW, "", "", *scores]


def _mean_and_sd(row: pd.Series) -> str:
    if math.isnan(row["mean"]):
        return "not always found"
    if math.isnan(row["sd"]):  # a single run
        return f"{row['mean']:.2f}"
    return f"{row['mean']:.2f} ± {row['sd']:.2f}"


def _plain_cell(row: pd.Series) -> str:
    return f"{_mean_and_sd(row)} {row['mark']}".strip()


def _latex_cell(row: pd.Series) -> str:
    numbers = _mean_and_sd(row).replace("±", r"$\pm$")
    if row["is_lowest"]:
        numbers = rf"\textbf{{{numbers}}}"
    return f"{numbers} {_LATEX_MARK[row['mark']]}".strip()


def too_few_runs(table: pd.DataFrame) -> str:
    """Return a warning if `against_rivals` has too few runs for a win, and else nothing."""
    run_count = table["runs"].max()
    rival_count = table["algorithm"].nunique() - 1
    smallest_p = 2 / math.comb(2 * run_count, run_count)  # if all of one beat all of the other
    if smallest_p * rival_count < SIGNIFICANCE_LEVEL:
        return ""
    return "These are too few runs for any difference to be significant."
