"""Which algorithms differ over all instances, tested as Demšar (2006) recommends.

Each instance is one sample, on which the algorithms are ranked by mean makespan. Friedman's test
asks whether their mean ranks differ at all. Only if they do, Nemenyi's test asks which pairs do.
"""

from typing import NamedTuple

import numpy as np
import pandas as pd
import scikit_posthocs as posthocs
from matplotlib.figure import Figure
from scipy import stats

from fjsp.analysis import latex, rank_tests, style
from fjsp.analysis.rank_tests import SIGNIFICANCE_LEVEL
from fjsp.analysis.readable import SMALLEST_PRINTED_P
from fjsp.analysis.results_table import ranks_within_instances
from fjsp.analysis.text import listed

_LONGEST_SHORT_NAME = 12  # characters; longer names fit only on the left of the diagram


class FriedmanTest(NamedTuple):
    """The outcome of Friedman's test, and of Nemenyi's test of each pair.

    Attributes
    ----------
    ranks : Series
        Each algorithm's mean rank over the instances, best first.
    instances : int
        The number of instances.
    p : float
        The p-value of Friedman's test. It is NaN with one instance or one algorithm.
    pairs : DataFrame
        Nemenyi's p-values, with rows and columns in the order of `ranks`. They are NaN unless `p`
        shows a difference. Two algorithms are the only pair, so it has the p-value `p`.
    critical_difference : float
        The least difference of two mean ranks that Nemenyi's test finds significant. It is NaN
        where `p` is, and for two algorithms, which the sign test alone compares.
    """

    ranks: pd.Series
    instances: int
    p: float
    pairs: pd.DataFrame
    critical_difference: float

    @property
    def name(self) -> str:
        """The test's name in a sentence. With two algorithms, Friedman's is the sign test."""
        return "the sign test" if len(self.ranks) == 2 else "Friedman's test"

    @property
    def p_against_first(self) -> pd.Series:
        """The p-value of each algorithm against the one that ranks first."""
        return self.pairs.iloc[0]  # its rows are in the order of `ranks`, best first

    @property
    def sentence(self) -> str:
        """The outcome in words, as Markdown."""
        if np.isnan(self.p):
            return "Friedman's test needs at least two instances and two algorithms."
        opening = f"At the largest budget of each of the {self.instances} instances, {self.name}"
        if self.p >= SIGNIFICANCE_LEVEL:
            outcome = f"{opening} shows no difference between the algorithms (p = {self.p:.2g})."
            return f"{outcome} {self.too_few_instances}".strip()
        return f"{opening} shows that the algorithms differ (p = {self.p:.2g}). {self._who_leads()}"

    @property
    def too_few_instances(self) -> str:
        """A warning if no ranks on so few instances could be significant, and else nothing."""
        if np.isnan(self.p):
            return ""
        needed = rank_tests.fewest_instances_for_a_difference(len(self.ranks))
        if self.instances >= needed:
            return ""
        return f"No difference can be significant with fewer than {needed} instances."

    def _who_leads(self) -> str:
        """Say which algorithms rank first, and which others Nemenyi's test puts behind them."""
        leaders = self.ranks.index[self.ranks == self.ranks.min()]
        if len(leaders) == 1:
            lead = f"At that budget, {listed(leaders)} ranks first"
            pronoun = "it"
        else:
            lead = f"At that budget, {listed(leaders)} share first place"
            pronoun = "them"
        if len(self.ranks) == 2:
            return f"{lead}."

        beaten = self.ranks.index[self.p_against_first < SIGNIFICANCE_LEVEL]
        beaten_names = listed(beaten) if len(beaten) else "none of the others"
        return f"{lead}, and Nemenyi's test puts {pronoun} ahead of {beaten_names}."


def rank_algorithms(table: pd.DataFrame) -> FriedmanTest:
    """Rank the algorithms of a results table, and apply Friedman's and Nemenyi's tests.

    `table` comes from `results_table.at_largest_budget`.
    """
    ranks = _ranks_by_instance(table)
    instance_count, algorithm_count = ranks.shape
    can_be_tested = instance_count > 1 and algorithm_count > 1
    p = rank_tests.friedman(ranks.to_numpy()) if can_be_tested else np.nan

    if algorithm_count == 2:
        pair_p_values = np.array([[1, p], [p, 1]])
    elif p < SIGNIFICANCE_LEVEL:
        pair_p_values = posthocs.posthoc_nemenyi_friedman(ranks.to_numpy()).to_numpy()
    else:
        pair_p_values = np.full((algorithm_count, algorithm_count), np.nan)

    critical_difference = np.nan
    if can_be_tested and algorithm_count > 2:
        critical_difference = _critical_difference(algorithm_count, instance_count)

    return FriedmanTest(
        ranks=ranks.mean(),
        instances=instance_count,
        p=p,
        pairs=pd.DataFrame(pair_p_values, index=ranks.columns, columns=ranks.columns),
        critical_difference=critical_difference,
    )


def _ranks_by_instance(table: pd.DataFrame) -> pd.DataFrame:
    """Return the ranks with a row per instance and a column per algorithm, best algorithm first."""
    ranked = table.assign(rank=ranks_within_instances(table))
    ranks = ranked.pivot(index="instance", columns="algorithm", values="rank")
    # Pivoting sorts by name, but algorithms that tie should stay in the study's order.
    in_study_order = ranks[table["algorithm"].unique()]
    best_first = in_study_order.mean().sort_values(kind="stable").index
    return ranks[best_first]


def _critical_difference(algorithm_count: int, instance_count: int) -> float:
    """Return the least difference of two mean ranks that Nemenyi's test finds significant."""
    # Demšar's formula has 6 for 12, since he divides the quantile by the square root of 2.
    standard_error = np.sqrt(algorithm_count * (algorithm_count + 1) / 12 / instance_count)
    quantile = stats.studentized_range.ppf(1 - SIGNIFICANCE_LEVEL, k=algorithm_count, df=np.inf)
    return float(quantile * standard_error)


def as_frame(test: FriedmanTest) -> pd.DataFrame:
    """Return the test as a table with a row per algorithm, best first."""
    table = test.ranks.rename("mean_rank").reset_index()
    table["p_against_first"] = table["algorithm"].map(test.p_against_first)
    table["friedman_p"] = test.p
    table["critical_difference"] = test.critical_difference
    return table


def as_latex(test: FriedmanTest, label: str, settings: str = "") -> str:
    """Lay out the test as a LaTeX table. The text `settings` ends its caption."""
    first_algorithm = test.ranks.index[0]
    rows = []
    for algorithm, mean_rank in test.ranks.items():
        p = np.nan if algorithm == first_algorithm else test.p_against_first[algorithm]
        rows.append([latex.escape(algorithm), latex.number(mean_rank), _p_in_latex(p)])

    sentences = [f"Mean ranks by mean makespan over {test.instances} instance(s)."]
    if not np.isnan(test.p):
        sentences.append(f"By {test.name}, $p$ is {_p_in_latex(test.p)}.")
    if test.too_few_instances:
        sentences.append(test.too_few_instances)
    if test.p < SIGNIFICANCE_LEVEL and len(test.ranks) > 2:
        sentences.append(
            r"Nemenyi's test compares the pairs; at 5\%, its critical difference is "
            f"{test.critical_difference:.2f}."
        )
    sentences.append(latex.escape(settings))

    caption = " ".join(sentences).strip()
    head = ["Algorithm", "Mean rank", "$p$ against the first row"]
    return latex.table(caption, label, align="lrr", head=head, groups=[rows])


def _p_in_latex(p: float) -> str:
    if p < SMALLEST_PRINTED_P:
        return f"$< {SMALLEST_PRINTED_P}$"
    return latex.number(p, ".3f")


def diagram(test: FriedmanTest) -> Figure:
    """Draw the critical-difference diagram: mean ranks, with bars joining those not told apart."""
    ranks = test.ranks.rename(style.verbatim)
    left_only = max(len(name) for name in ranks.index) > _LONGEST_SHORT_NAME
    inches_per_algorithm = 0.28 if left_only else 0.14
    figure, (ax,) = style.panels(1, height=0.8 + inches_per_algorithm * len(ranks))
    if np.isnan(test.p):
        ax.text(0.5, 0.5, test.sentence, ha="center", wrap=True)
        ax.set_axis_off()
        return figure

    # Pairs that were not tested are joined, like those that do not differ.
    p_values = test.pairs.fillna(1).rename(index=style.verbatim, columns=style.verbatim)
    colours = style.palette(test.ranks.index)
    posthocs.critical_difference_diagram(
        ranks,
        p_values,
        ax=ax,
        left_only=left_only,
        color_palette={style.verbatim(name): colour for name, colour in colours.items()},
        label_fmt_left="{label} ({rank:.1f}) ",
        label_fmt_right=" ({rank:.1f}) {label}",
    )
    if len(ranks) == 2:
        note = f"sign test, p = {test.p:.2g}"
    else:
        note = f"critical difference {test.critical_difference:.1f}"
    ax.set_title(f"mean rank ({note})", size="medium")
    ax.grid(False)
    return figure
