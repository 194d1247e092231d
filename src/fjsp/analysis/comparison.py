"""The comparison that a paper of one's own needs: a table of results, and Friedman's test."""

from typing import NamedTuple

import numpy as np
import pandas as pd
import scikit_posthocs as posthocs
from matplotlib.figure import Figure
from scipy import stats

from fjsp.analysis import latex, style
from fjsp.analysis.results import Output, Results, open_stored
from fjsp.analysis.statistics import pairwise_tests

LEVEL = 0.05


class Friedman(NamedTuple):
    ranks: pd.Series  # mean over the instances, best first
    instances: int
    p: float  # NaN with one instance or one algorithm
    pairs: pd.DataFrame  # Nemenyi's p-values
    critical_difference: float

    @property
    def sentence(self) -> str:
        """As Markdown."""
        if np.isnan(self.p):
            return "Friedman's test needs at least two instances and two algorithms."
        test = f"Over the {self.instances} instances, Friedman's test"
        if self.p >= LEVEL:
            return f"{test} shows no difference between the algorithms (p = {self.p:.2g})."
        first = self.ranks.index[0]
        behind = [name for name in self.ranks.index if self.pairs.loc[first, name] < LEVEL]
        return (
            f"{test} shows that the algorithms differ (p = {self.p:.2g}). {style.plain(first)} "
            f"ranks first, and Nemenyi's test puts it ahead of {style.listed(behind)}"
            + ("." if behind else " of the others.")
        )


def write(results: Results, output: Output, prefix: str = "") -> tuple[pd.DataFrame, Friedman]:
    """Saves `results_table` and `friedman` as CSV and LaTeX, and `critical_difference`."""
    # The committed table keeps the reference's seconds, so that it is the same on every machine.
    stored = results.study.published and results.is_reference
    table = at_largest_budget(results.runs, (open_stored("fitted") if stored else results).seconds)
    test = friedman(table)
    output.table(f"{prefix}results_table", table)
    output.text(f"{prefix}results_table.tex", results_latex(table, f"{prefix}results_table"))
    ranks = test.ranks.rename("mean_rank").reset_index()
    ranks["p_against_first"] = ranks["algorithm"].map(test.pairs.iloc[0])
    ranks = ranks.assign(friedman_p=test.p, critical_difference=test.critical_difference)
    output.table(f"{prefix}friedman", ranks)
    output.text(f"{prefix}friedman.tex", friedman_latex(test, f"{prefix}friedman"))
    output.figure(f"{prefix}critical_difference", diagram(test))
    return table, test


def at_largest_budget(runs: pd.DataFrame, seconds: pd.Series) -> pd.DataFrame:
    """A row per instance and algorithm. A timed run without a schedule leaves no mean."""
    budget = "tin" if "tin" in runs else "time_limit"
    runs = runs.assign(seconds=seconds)
    runs = runs[runs[budget] == runs.groupby("instance")[budget].transform("max")]
    groups = runs.groupby(["instance", budget, "algorithm"], sort=False)
    table = groups.agg(runs=("run", "size"), best=("makespan", "min"))
    found = groups["makespan"].count() == table["runs"]
    table["mean"] = groups["makespan"].mean().where(found)
    table["sd"] = groups["makespan"].std().where(found)
    table["gap"], table["seconds"] = groups["gap"].mean().where(found), groups["seconds"].mean()
    table = table.reset_index()

    tests = pairwise_tests(runs.assign(tin=runs[budget], makespan=runs["makespan"].fillna(np.inf)))
    p = {(t.instance, frozenset([t.first, t.second])): t.p_holm for t in tests.itertuples()}
    means = table["mean"].round(9).fillna(np.inf)
    leaders = table["algorithm"][means.groupby(table["instance"]).transform("idxmin")]
    pairs = map(frozenset, zip(table["algorithm"], leaders, strict=True))
    table["p_against_best"] = [
        p.get(key, 1.0) for key in zip(table["instance"], pairs, strict=True)
    ]
    best = (means == means.groupby(table["instance"]).transform("min")) & np.isfinite(means)
    worse = table["p_against_best"] < LEVEL
    return table.assign(mark=np.select([best, worse], ["best", "worse"], "not significant"))


def friedman(table: pd.DataFrame) -> Friedman:
    """On the mean makespans of `at_largest_budget`, as Demšar (2006) recommends."""
    means = table.pivot(index="instance", columns="algorithm", values="mean")
    ranks = means[table["algorithm"].unique()].round(9).rank(axis="columns", na_option="bottom")
    ranks = ranks[ranks.mean().sort_values(kind="stable").index]
    n, k = ranks.shape
    if min(n, k) < 2:
        return Friedman(
            ranks.mean(), n, np.nan, pd.DataFrame(np.nan, ranks.columns, ranks.columns), np.nan
        )
    if (ranks.nunique(axis="columns") == 1).all():
        p = 1.0
    elif k == 2:  # the test is then the sign test
        first, second = ((ranks.iloc[:, 0] == rank).sum() for rank in (1, 2))
        p = stats.binomtest(first, first + second).pvalue
    else:
        p = stats.friedmanchisquare(*ranks.to_numpy().T).pvalue
    pairs = posthocs.posthoc_nemenyi_friedman(ranks.to_numpy())
    pairs = pd.DataFrame(pairs.to_numpy(), ranks.columns, ranks.columns)
    difference = stats.studentized_range.ppf(1 - LEVEL, k, np.inf) * np.sqrt(k * (k + 1) / 12 / n)
    return Friedman(ranks.mean(), n, float(p), pairs, float(difference))


def diagram(test: Friedman) -> Figure:
    """A bar joins algorithms that the tests cannot tell apart."""
    ranks = test.ranks.rename(style.verbatim)
    long_names = max(map(len, ranks.index)) > 12  # they then all stand on the left
    figure, (ax,) = style.panels(1, height=0.8 + 0.14 * len(ranks) * (1 + long_names))
    if np.isnan(test.p):
        ax.text(0.5, 0.5, test.sentence, ha="center", wrap=True)
        ax.set_axis_off()
        return figure
    # Without Friedman's difference, no pair counts as different.
    pairs = test.pairs if test.p < LEVEL else test.pairs.clip(lower=1)
    posthocs.critical_difference_diagram(
        ranks,
        pairs.rename(index=style.verbatim, columns=style.verbatim),
        ax=ax,
        left_only=long_names,
        color_palette=dict(zip(ranks.index, style.palette(test.ranks.index).values(), strict=True)),
        label_fmt_left="{label} ({rank:.1f}) ",
        label_fmt_right=" ({rank:.1f}) {label}",
    )
    ax.set_title(f"mean rank (critical difference {test.critical_difference:.1f})", size="medium")
    ax.grid(False)
    return figure


def _number(value: float, form: str = ".2f") -> str:
    return "--" if np.isnan(value) else format(value, form).replace("-", "$-$")


def results_latex(table: pd.DataFrame, label: str) -> str:
    timed, groups = "time_limit" in table, []
    for instance, own in table.groupby("instance", sort=False):
        budget = f"{own['time_limit'].iloc[0]:g} s" if timed else style.short(own["tin"].iloc[0])
        rows: list[list[str]] = []
        for row in own.to_dict("records"):
            mean = _number(row["mean"]) + rf" $\pm$ {_number(row['sd'])}" * (
                not np.isnan(row["sd"])
            )
            mean = {"best": rf"\textbf{{{mean}}}", "worse": rf"{mean}\rlap{{$^\dagger$}}"}.get(
                row["mark"], mean
            )
            rows.append(
                [
                    f"{latex.escape(instance)} ({budget})" * (not rows),
                    latex.escape(row["algorithm"]),
                ]
                + [_number(row["best"], ".12g"), mean, _number(row["gap"], ".1f")]
                + [_number(row["seconds"], ".3f")]
            )
        groups.append(rows)
    caption = (
        f"Makespans of {table['runs'].max()} runs at each instance's largest budget. The lowest "
        r"mean is bold; $\dagger$ marks a significant difference from it (Mann-Whitney, Holm's "
        r"correction over all pairs, 5\%). The gap is the mean's distance from the best known "
        f"makespan. Times are mean {'' if timed else 'processor '}seconds of a run."
    )
    head = [
        f"Instance ({'limit' if timed else 'TIN'})",
        "Algorithm",
        "Best",
        r"Mean $\pm$ sd",
        r"Gap (\%)",
        "Time (s)",
    ]
    return latex.table(caption, label, "llrrrr", head, groups)


def friedman_latex(test: Friedman, label: str) -> str:
    rows = [
        [latex.escape(name), _number(rank), _number(p, ".3f") if i else "--"]
        for i, (name, rank, p) in enumerate(
            zip(test.ranks.index, test.ranks, test.pairs.iloc[0], strict=True)
        )
    ]
    caption = f"Mean ranks by mean makespan over {test.instances} instance(s)."
    if not np.isnan(test.p):
        caption += " Friedman's test: " + (
            "$p < 0.001$." if test.p < 0.001 else f"$p = {test.p:.3f}$."
        )
        caption += rf" Nemenyi's critical difference at 5\%: {test.critical_difference:.2f}."
    return latex.table(
        caption, label, "lrr", ["Algorithm", "Mean rank", "$p$ against the first"], [rows]
    )
