"""The comparison that a paper of one's own needs: a table of results, and Friedman's test."""

from typing import NamedTuple

import numpy as np
import pandas as pd
import scikit_posthocs as posthocs
from matplotlib.figure import Figure
from scipy import stats

from fjsp.analysis import latex, rank_tests, style
from fjsp.analysis.indexes import largest_budget
from fjsp.analysis.results import Output, Results, open_stored
from fjsp.analysis.statistics import pairwise_tests

LEVEL = 0.05


class Friedman(NamedTuple):
    ranks: pd.Series  # mean over the instances, best first
    instances: int
    p: float  # NaN with one instance or one algorithm
    pairs: pd.DataFrame  # Nemenyi's p-values; NaN unless `p` shows a difference
    critical_difference: float  # NaN for two algorithms, which the sign test alone compares

    @property
    def name(self) -> str:
        return "the sign test" if len(self.ranks) == 2 else "Friedman's test"

    @property
    def sentence(self) -> str:
        """As Markdown."""
        if np.isnan(self.p):
            return "Friedman's test needs at least two instances and two algorithms."
        test = f"Over the {self.instances} instances, {self.name}"
        if self.p >= LEVEL:
            return f"{test} shows no difference between the algorithms (p = {self.p:.2g})."
        first = self.ranks.index[self.ranks == self.ranks.min()]
        rank, them = ("ranks first", "it") if len(first) == 1 else ("share first place", "them")
        words = f"{test} shows that the algorithms differ (p = {self.p:.2g}). "
        words += f"{style.listed(first)} {rank}"
        if len(self.ranks) == 2:
            return f"{words}."
        behind = self.ranks.index[self.pairs.iloc[0] < LEVEL]
        others = style.listed(behind) if len(behind) else "none of the others"
        return f"{words}, and Nemenyi's test puts {them} ahead of {others}."


def write(results: Results, output: Output, prefix: str = "") -> tuple[pd.DataFrame, Friedman]:
    """Saves `results_table` and `friedman` as CSV and LaTeX, and `critical_difference`."""
    # The committed table keeps the reference's seconds, so that it is the same on every machine.
    stored = results.study.published and results.reading
    table = at_largest_budget(results.runs, (open_stored(stored) if stored else results).seconds)
    test, settings = friedman(table), results.settings
    ranks = test.ranks.rename("mean_rank").reset_index()
    ranks["p_against_first"] = ranks["algorithm"].map(test.pairs.iloc[0])
    ranks = ranks.assign(friedman_p=test.p, critical_difference=test.critical_difference)
    output.table(f"{prefix}results_table", results.with_settings(table))
    output.table(f"{prefix}friedman", results.with_settings(ranks))
    label = f"{prefix}results_table"
    output.text(f"{label}.tex", results_latex(table, label, settings))
    output.text(f"{prefix}friedman.tex", friedman_latex(test, f"{prefix}friedman", settings))
    output.figure(f"{prefix}critical_difference", diagram(test))
    return table, test


def at_largest_budget(runs: pd.DataFrame, seconds: pd.Series) -> pd.DataFrame:
    """A row per instance and algorithm. A timed run without a schedule leaves no mean."""
    budget = "tin" if "tin" in runs else "time_limit"
    runs = largest_budget(runs.assign(seconds=seconds))
    groups = runs.groupby(["instance", budget, "algorithm"], sort=False)
    table = groups.agg(runs=("run", "size"), best=("makespan", "min"))
    empty = table["runs"] - groups["makespan"].count()
    table["mean"] = groups["makespan"].mean().where(empty == 0)
    table["sd"] = groups["makespan"].std().where(empty == 0)
    table["gap"] = groups["gap"].mean().where(empty == 0)
    table["seconds"] = groups["seconds"].mean()
    if budget == "time_limit":
        table["empty"] = empty
    table = table.reset_index()

    tests = pairwise_tests(runs.assign(tin=runs[budget], makespan=runs["makespan"].fillna(np.inf)))
    found = {}  # the p-value, and the chance that a run of the one is shorter than the other's
    for test in tests.to_dict("records"):
        found[test["instance"], test["first"], test["second"]] = (test["p_holm"], test["A"])
        found[test["instance"], test["second"], test["first"]] = (test["p_holm"], 1 - test["A"])
    ranks = _ranks(table)
    leading = ranks == ranks.groupby(table["instance"]).transform("min")
    marks = []
    for instance, name, leads in zip(table["instance"], table["algorithm"], leading, strict=True):
        if leads:
            marks.append((1.0, "best" if _has_schedule(table, instance) else "not significant"))
            continue
        leaders = table.loc[leading & (table["instance"] == instance), "algorithm"]
        p, shorter = max(found[instance, name, leader] for leader in leaders)
        direction = "worse" if shorter < 0.5 else "better in most runs"
        marks.append((p, direction if p < LEVEL else "not significant"))
    return table.join(pd.DataFrame(marks, columns=["p_against_best", "mark"]))


def _has_schedule(table: pd.DataFrame, instance: str) -> bool:
    return bool(table.loc[table["instance"] == instance, "best"].notna().any())


def _ranks(table: pd.DataFrame) -> pd.Series:
    """Within each instance: by mean makespan, and then those without one by their empty runs."""
    instances = table["instance"]
    by_mean = table["mean"].round(9).groupby(instances).rank(na_option="bottom")
    return (by_mean + table.get("empty", 0)).groupby(instances).rank()


def friedman(table: pd.DataFrame) -> Friedman:
    """On the mean makespans of `at_largest_budget`, as Demšar (2006) recommends."""
    ranks = table.assign(rank=_ranks(table))
    ranks = ranks.pivot(index="instance", columns="algorithm", values="rank")
    ranks = ranks[ranks[table["algorithm"].unique()].mean().sort_values(kind="stable").index]
    n, k = ranks.shape
    p = rank_tests.friedman(ranks.to_numpy()) if min(n, k) > 1 else np.nan
    pairs, difference = np.full((k, k), np.nan), np.nan
    if k == 2:
        pairs = np.array([[1, p], [p, 1]])
    elif min(n, k) > 1:
        spread = np.sqrt(k * (k + 1) / 12 / n)
        difference = stats.studentized_range.ppf(1 - LEVEL, k, np.inf) * spread
        if p < LEVEL:
            pairs = posthocs.posthoc_nemenyi_friedman(ranks.to_numpy()).to_numpy()
    named = pd.DataFrame(pairs, ranks.columns, ranks.columns)
    return Friedman(ranks.mean(), n, p, named, float(difference))


def diagram(test: Friedman) -> Figure:
    """A bar joins algorithms that the tests cannot tell apart."""
    ranks = test.ranks.rename(style.verbatim)
    long_names = max(map(len, ranks.index)) > 12  # they then all stand on the left
    figure, (ax,) = style.panels(1, height=0.8 + (0.28 if long_names else 0.14) * len(ranks))
    if np.isnan(test.p):
        ax.text(0.5, 0.5, test.sentence, ha="center", wrap=True)
        ax.set_axis_off()
        return figure
    posthocs.critical_difference_diagram(
        ranks,
        test.pairs.fillna(1).rename(index=style.verbatim, columns=style.verbatim),
        ax=ax,
        left_only=long_names,
        color_palette=dict(zip(ranks.index, style.palette(test.ranks.index).values(), strict=True)),
        label_fmt_left="{label} ({rank:.1f}) ",
        label_fmt_right=" ({rank:.1f}) {label}",
    )
    note = f"critical difference {test.critical_difference:.1f}"
    if len(ranks) == 2:
        note = f"sign test, p = {test.p:.2g}"
    ax.set_title(f"mean rank ({note})", size="medium")
    ax.grid(False)
    return figure


def _number(value: float, form: str = ".2f") -> str:
    return "--" if np.isnan(value) else format(value, form).replace("-", "$-$")


def _p(value: float) -> str:
    return "$< 0.001$" if value < 0.001 else _number(value, ".3f")


def _mean(row: dict) -> str:
    words = _number(row["mean"])
    if row.get("empty"):
        words = f"none in {row['empty']} of {row['runs']}"
    elif not np.isnan(row["sd"]):
        words += rf" $\pm$ {_number(row['sd'])}"
    return {
        "best": rf"\textbf{{{words}}}",
        "worse": rf"{words}\rlap{{$^\dagger$}}",
        "better in most runs": rf"{words}\rlap{{$^\ddagger$}}",
    }.get(row["mark"], words)


def results_latex(table: pd.DataFrame, label: str, settings: str = "") -> str:
    timed, groups = "time_limit" in table, []
    for instance, own in table.groupby("instance", sort=False):
        rows = [
            [
                "",
                latex.escape(row["algorithm"]),
                _number(row["best"], ".12g"),
                _mean(row),
                _number(row["gap"], ".1f"),
                _number(row["seconds"], ".3f"),
            ]
            for row in own.to_dict("records")
        ]
        budget = f"{own['time_limit'].iloc[0]:g} s" if timed else style.short(own["tin"].iloc[0])
        rows[0][0] = f"{latex.escape(instance)} ({budget})"
        groups.append(rows)
    caption = (
        f"Makespans of {table['runs'].max()} runs at each instance's largest budget. The lowest "
        r"mean is bold; $\dagger$ marks runs that are significantly worse than those "
        r"(Mann-Whitney given the ties, Holm's correction over all pairs, 5\%). "
    )
    if (table["mark"] == "better in most runs").any():
        caption += r"$\ddagger$ marks runs that are significantly better, despite their mean. "
    if timed and table["empty"].any():
        caption += "Runs that found no schedule leave no mean, and count as the worst. "
    caption += (
        "The gap is the mean's distance from the best known makespan, or else from the best of "
        f"the study. Times are mean {'' if timed else 'processor '}seconds of a run. "
    )
    first = f"Instance ({'limit' if timed else 'TIN'})"
    head = [first, "Algorithm", "Best", r"Mean $\pm$ sd", r"Gap (\%)", "Time (s)"]
    return latex.table((caption + latex.escape(settings)).strip(), label, "llrrrr", head, groups)


def friedman_latex(test: Friedman, label: str, settings: str = "") -> str:
    against_first = test.pairs.iloc[0].where(test.ranks.index != test.ranks.index[0])
    rows = [
        [latex.escape(name), _number(rank), _p(against_first[name])]
        for name, rank in test.ranks.items()
    ]
    caption = f"Mean ranks by mean makespan over {test.instances} instance(s). "
    if not np.isnan(test.p):
        caption += f"By {test.name}, $p$ is {_p(test.p)}. "
    if test.p < LEVEL and len(rows) > 2:
        caption += r"Nemenyi's test compares the pairs; at 5\%, its critical difference is "
        caption += f"{test.critical_difference:.2f}. "
    head = ["Algorithm", "Mean rank", "$p$ against the first row"]
    return latex.table((caption + latex.escape(settings)).strip(), label, "lrr", head, [rows])
