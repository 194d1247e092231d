"""The rule for each kind of check in data/claims.yaml.

A rule takes the runs that a check is about, and the check's fields as arguments. It returns an
`Outcome`. There are three families:

- `reaches`, `finds`, `never`, `ends_at` and `level` ask whether our runs show the paper's
  observation too, and how probable it is.
- `falls`, `always_above`, `higher`, `better` and `no_better` compare two groups of runs.
- `place`, `order` and `correlated` are about all seven algorithms.

The appendix prints the docstrings of the rules and of `by_probability`. So they are worded for its
readers, and spell out the constants below. Change the two together. There, an observation with the
verdict `YES` is *seen*, one with `NO` is *ruled out*, and one with `OPEN` is *not ruled out*.

A run *reaches* a makespan if it ends at or below it.

An *index* is a figure that sums up the runs at one TIN. A `measure` is a column of the runs:
`diversity`, how much the individuals of a population differ, or `convergence`, the share of a run
that had passed when it found its best. Its mean is the paper's index PCRTIN.
"""

# The printed docstrings describe a rule, so they are not in the imperative.
# ruff: noqa: D401

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import stats

from fjsp.analysis import statistics
from fjsp.analysis.bootstrap import interval, resample, resampled_superiority, stretched_interval
from fjsp.analysis.indexes import RUNS, short
from fjsp.analysis.rank_correlation import kendall
from fjsp.analysis.rank_tests import holm, superiority
from fjsp.analysis.statistics import cube
from fjsp.replication.observation_probability import (
    NAMED_TINS,
    probability_of_mean,
    probability_of_no_success,
)

YES = "reproduced"
PARTLY = "partly"
NO = "not reproduced"
OPEN = "inconclusive"
VERDICTS = (YES, PARTLY, NO, OPEN)
OPPOSITE_VERDICT = {YES: NO, NO: YES, OPEN: OPEN}  # the verdict on a statement's denial

# What a sentence calls each column of the runs, and each index.
PLAIN_NAMES = {
    "diversity": "diversity",
    "convergence": "PCRTIN",
    "success": "success rate",
    "AVTIN": "mean makespan",
    "OVTIN": "best makespan",
}

# Probabilities of the paper's observation.
PLAUSIBLE = 0.05
IMPLAUSIBLE = 0.01
FIGURE_TOLERANCE = {"diversity": 0.02, "convergence": 0.05}  # of a value read off a figure

# Values of Vargha and Delaney's A, the share of pairs of runs in which the first is higher.
NO_EFFECT = 0.5
NEGLIGIBLE = 0.06  # they call 0.56 a small effect
SMALL_EFFECT = NO_EFFECT + NEGLIGIBLE

SIGNIFICANCE = 0.05
NEARLY_ALWAYS = 0.95  # as a share of bootstrap samples
NEARLY_NEVER = 0.05
SAME_ORDER_TAU = 0.7  # above this Kendall's tau, two orders count as the same
OTHER_ORDER_TAU = 0.4  # and below this as different
NEGLIGIBLE_RHO = 0.1  # a Spearman's rho below this counts as no correlation

# Apart from its verdict, a reported makespan is *met* if our runs come near it. At these limits it
# is just met, and its `Outcome.distance` is 1.
MET_TIN_FACTOR = 3  # we may first reach it at a TIN so many times smaller or larger
MET_NEVER_SHARE = 0.015  # this share of our runs may reach what the paper's never do


class Outcome(NamedTuple):
    """What a rule makes of one check.

    Attributes
    ----------
    verdict : str
        One of `VERDICTS`.
    measured : str
        What our runs show, in a few words.
    distance : float
        For a reported makespan, how far our runs are from it; up to 1 counts as met. Else NaN.
    probability : float
        The probability of the paper's observation given our runs, if the rule uses it. Else NaN.
    tested : bool
        False if the runs were too few or too short to apply the rule.
    """

    verdict: str
    measured: str
    distance: float = np.nan
    probability: float = np.nan
    tested: bool = True

    @property
    def is_met(self) -> bool:
        """Whether our runs come near enough to a makespan that the paper reports."""
        return self.distance <= 1


def verdict_from(*, holds: bool | np.bool_, fails: bool | np.bool_) -> str:
    """Return the verdict on a check, which is inconclusive if it neither holds nor fails."""
    if holds:
        return YES
    return NO if fails else OPEN


# Rules that ask whether our runs show the paper's observation too, and how probable it is.


# `finding` says what our runs show, and starts the outcome's sentence. `shown` says for each of our
# experiments whether it shows what the paper saw. `distance` is passed on to the `Outcome`.
def by_probability(
    probability: float, finding: str, shown: pd.Series, distance: float = np.nan
) -> Outcome:
    """An observation is seen only if one of our experiments shows it too.

    A repeat of the paper's experiment must also show it with a probability of at least 5%. Below
    1%, it is ruled out. Anything else is not ruled out, but does not count as seen. The probability
    allows for the uncertainty of our own runs. The paper's TINs are unknown, so it gets the benefit
    of the doubt: it may have tried only those that its text names, or all of ours.
    """
    verdict = verdict_from(
        holds=shown.any() and probability >= PLAUSIBLE,
        fails=probability < IMPLAUSIBLE,
    )
    measured = finding
    if len(shown) > 1:
        measured += f", and {shown.sum()} of {len(shown)} experiments show what the paper saw"
    if verdict != YES:
        amount = f"of {probability:.0%}" if probability >= IMPLAUSIBLE else "below 1%"
        measured += f" (a repeat would show the paper's result with a probability {amount})"
    return Outcome(verdict, measured, distance, probability)


def reaches(runs: pd.DataFrame, algorithm: str, makespan: int, tin: int) -> Outcome:
    """The paper saw a run reach the makespan by this TIN, and none at a smaller TIN that it names.

    Each of the two has a probability, by a beta-binomial model. The smaller one counts.
    """
    algorithm_runs = runs[runs["algorithm"] == algorithm]
    # The benefit of the doubt: few TINs at which to miss the makespan, and many at which to hit it.
    named_runs = _at_named_tins(algorithm_runs)
    tins_before = named_runs.loc[named_runs["tin"] < tin, "tin"].unique()
    tins_by_then = algorithm_runs.loc[algorithm_runs["tin"] <= tin, "tin"].unique()
    p_none_before = probability_of_no_success(algorithm_runs, makespan, tins_before)
    p_hit_by_then = 1 - probability_of_no_success(algorithm_runs, makespan, tins_by_then)

    is_hit = _best_makespans(algorithm_runs) <= makespan  # by [experiment, TIN]
    is_early = is_hit[tins_before].any(axis="columns")
    is_in_time = is_hit[tins_by_then].any(axis="columns")

    tins_of_hits = is_hit.columns[is_hit.any()]
    first_tin = min(tins_of_hits, default=np.inf)
    if tins_of_hits.empty:
        finding = _miss_in_words(algorithm_runs, algorithm, makespan)
    else:
        finding = f"{algorithm} first reaches {makespan} at {short(first_tin)}"
    if first_tin < tin and not is_early.any():
        finding += ", a TIN that the paper may not have tried"

    # 0 at the paper's TIN, and 1 at `MET_TIN_FACTOR` times more or less.
    distance = abs(np.log(first_tin / tin)) / np.log(MET_TIN_FACTOR)
    probability = min(p_none_before, p_hit_by_then)
    return by_probability(probability, finding, is_in_time & ~is_early, distance)


def finds(runs: pd.DataFrame, algorithm: str, makespan: int) -> Outcome:
    """The paper saw a run reach the makespan, at some TIN."""
    algorithm_runs = runs[runs["algorithm"] == algorithm]
    probability = 1 - probability_of_no_success(algorithm_runs, makespan, algorithm_runs["tin"])
    shown = _best_makespans(algorithm_runs).min(axis="columns") <= makespan
    finding = _hits_in_words(algorithm_runs, algorithm, makespan)
    return by_probability(probability, finding, shown, distance=0 if shown.any() else np.inf)


def never(runs: pd.DataFrame, algorithm: str, makespan: int) -> Outcome:
    """The paper saw no run reach the makespan."""
    algorithm_runs = runs[runs["algorithm"] == algorithm]
    # The benefit of the doubt: the paper may have tried only the TINs that it names.
    named_runs = _at_named_tins(algorithm_runs)
    probability = probability_of_no_success(algorithm_runs, makespan, named_runs["tin"])
    shown = _best_makespans(algorithm_runs).min(axis="columns") > makespan
    finding = _hits_in_words(algorithm_runs, algorithm, makespan)
    share_of_hits = (algorithm_runs["makespan"] <= makespan).mean()
    return by_probability(probability, finding, shown, distance=share_of_hits / MET_NEVER_SHARE)


def ends_at(runs: pd.DataFrame, algorithm: str, makespan: int) -> Outcome:
    """The paper saw a run reach the makespan, and none beat it.

    Each of the two has a probability, and the smaller one counts.
    """
    p_reached = finds(runs, algorithm, makespan).probability
    p_unbeaten = never(runs, algorithm, makespan - 1).probability  # makespans are whole numbers
    bests = _best_makespans(runs[runs["algorithm"] == algorithm]).min(axis="columns")
    finding = f"{algorithm}'s best is {bests.min():g}"
    distance = abs(bests.min() - makespan)
    return by_probability(min(p_reached, p_unbeaten), finding, bests == makespan, distance)


# Judges whether an algorithm's mean of a measure lies `between` the paper's lowest and highest
# value. If the paper gives a single value, that is both.
def level(runs: pd.DataFrame, algorithm: str, measure: str, between: Sequence[float]) -> Outcome:
    """The paper read the index's mean over these TINs off a figure.

    We take that to be right to within 0.02 for diversity and 0.05 for PCRTIN, so an experiment
    shows it if its mean, to two decimals, comes as near. The probability is that of a mean so far
    from ours, by a two-sided z-test.
    """
    low = round(between[0] - FIGURE_TOLERANCE[measure], 2)
    high = round(between[-1] + FIGURE_TOLERANCE[measure], 2)
    values = cube(runs, measure, [algorithm])[:, 0]  # by [TIN, run]
    probability = probability_of_mean(values, low, high)

    algorithm_runs = runs[runs["algorithm"] == algorithm]
    means = algorithm_runs.groupby(_experiment_numbers(algorithm_runs))[measure].mean()
    finding = f"{algorithm}'s {PLAIN_NAMES[measure]} is {values.mean():.2f}"
    return by_probability(probability, finding, means.round(2).between(low, high))


def _experiment_numbers(runs: pd.DataFrame) -> np.ndarray:
    """Return the experiment of each run: 0 for the first 20 runs at a TIN, 1 for the next 20.

    If the number of runs is no multiple of 20, they are all one experiment. So no experiment is a
    small remainder, in which a "never" would be easy to see.
    """
    distinct_runs, position = np.unique(runs["run"], return_inverse=True)
    if len(distinct_runs) % RUNS != 0:
        return np.zeros_like(position)
    return position // RUNS


def _best_makespans(runs: pd.DataFrame) -> pd.DataFrame:
    """Return one algorithm's best makespans, with a row per experiment and a column per TIN."""
    return runs.groupby([_experiment_numbers(runs), "tin"])["makespan"].min().unstack()


def _at_named_tins(runs: pd.DataFrame) -> pd.DataFrame:
    """Keep one instance's runs at the TINs that the paper names for it, or all if it names none."""
    instance = runs["instance"].iloc[0]
    if instance not in NAMED_TINS:
        return runs
    return runs[runs["tin"].isin(NAMED_TINS[instance])]


def _hits_in_words(runs: pd.DataFrame, algorithm: str, makespan: int) -> str:
    hits = (runs["makespan"] <= makespan).sum()
    if hits == 0:
        return _miss_in_words(runs, algorithm, makespan)
    return f"{algorithm} reaches {makespan} in {hits} of {len(runs):,} runs"


def _miss_in_words(runs: pd.DataFrame, algorithm: str, makespan: int) -> str:
    return f"{algorithm} never reaches {makespan}, and its best is {runs['makespan'].min():g}"


# Rules that compare two groups of runs. `cube` gives their values by [TIN, algorithm, run].


# Judges whether an algorithm's measure falls as the TIN grows.
def falls(runs: pd.DataFrame, algorithm: str, measure: str) -> Outcome:
    """Pairs each run at the smallest TIN with each run at the largest (Vargha and Delaney's A).

    Seen if the shorter run is higher in at least 56% of pairs, with a 95% interval above 50%.
    Ruled out if the interval is below 56%.
    """
    values = cube(runs, measure, [algorithm])[:, 0]  # by [TIN, run]
    shortest_runs = values[0]
    longest_runs = values[-1]
    finding = (
        f"{algorithm}'s {PLAIN_NAMES[measure]} goes from {shortest_runs.mean():.2f} "
        f"to {longest_runs.mean():.2f}, and the shorter run is higher"
    )
    # The two TINs take the place of two algorithms at a single TIN.
    return _first_is_higher(np.array([[shortest_runs, longest_runs]]), finding)


# Judges whether one algorithm's mean of a measure is above the other's at every TIN.
def always_above(runs: pd.DataFrame, algorithm: str, other: str, measure: str) -> Outcome:
    """Seen if the index is higher at every TIN.

    Ruled out if at some TIN it is significantly lower (Mann-Whitney, one-sided, Holm-corrected over
    the TINs, 5%).
    """
    pair = cube(runs, measure, [algorithm, other])
    values = pair[:, 0]
    other_values = pair[:, 1]
    is_above = values.mean(axis=-1) > other_values.mean(axis=-1)

    p_lower = stats.mannwhitneyu(values, other_values, alternative="less", axis=1).pvalue
    p_lower = np.nan_to_num(p_lower, nan=1)  # a test without a result is no evidence
    is_significantly_lower = holm(p_lower) < SIGNIFICANCE

    verdict = verdict_from(holds=is_above.all(), fails=is_significantly_lower.any())
    measured = (
        f"{algorithm}'s {PLAIN_NAMES[measure]} is above {other}'s "
        f"at {is_above.sum()} of {len(is_above)} TINs"
    )
    return Outcome(verdict, measured)


def higher(runs: pd.DataFrame, algorithm: str, other: str, measure: str) -> Outcome:
    """Takes the share of pairs of runs, at the same TIN, in which the first algorithm is higher.

    Ties count half (Vargha and Delaney's A). Seen if the share is at least 56%, a small effect,
    and its 95% interval is above 50%. Ruled out if the interval is below 56%, which leaves not
    even a small effect.
    """
    pair = cube(runs, measure, [algorithm, other])
    mean, other_mean = pair.mean(axis=(0, 2))
    finding = (
        f"{algorithm}'s {PLAIN_NAMES[measure]} is {mean:.2f} and {other}'s {other_mean:.2f}, "
        f"and {algorithm} is higher"
    )
    return _first_is_higher(pair, finding)


def better(runs: pd.DataFrame, algorithm: str, other: str) -> Outcome:
    """Takes the share of pairs of runs, at the same TIN, that the first algorithm wins.

    The shorter makespan wins, and ties count half (Vargha and Delaney's A). Seen if the share is
    at least 56%, with a 95% interval above 50%. Ruled out if the interval is below 56%.
    """
    pair = cube(runs, "makespan", [algorithm, other])
    mean, other_mean = pair.mean(axis=(0, 2))
    finding = (
        f"{algorithm}'s mean makespan is {mean:.2f} and {other}'s {other_mean:.2f}, "
        f"and {algorithm} wins"
    )
    return _first_is_higher(-pair, finding)  # negated, since the lower makespan wins


def no_better(runs: pd.DataFrame, algorithm: str, other: str) -> Outcome:
    """Takes the share of pairs of runs, at the same TIN, that the first algorithm wins.

    The shorter makespan wins, and ties count half (Vargha and Delaney's A). Seen if the share's
    95% interval is below 56%, a small effect. Ruled out if the share is at least 56%, with an
    interval above 50%.
    """
    outcome = better(runs, algorithm, other)
    return outcome._replace(verdict=OPPOSITE_VERDICT[outcome.verdict])


def _first_is_higher(pair: np.ndarray, finding: str) -> Outcome:
    """Judge whether the first of two groups of runs is higher, by Vargha and Delaney's A.

    `pair` is by [TIN, group, run]. A is averaged over the TINs, and has a percentile bootstrap
    interval. Both are added to the end of `finding`.
    """
    effect = superiority(pair[:, 0], pair[:, 1]).mean()
    low, high = interval(resampled_superiority(pair).mean(axis=-1))
    verdict = verdict_from(
        holds=low > NO_EFFECT and effect >= SMALL_EFFECT,
        fails=high < SMALL_EFFECT,
    )
    return Outcome(verdict, f"{finding} in {effect:.0%} of pairs of runs ({low:.0%} to {high:.0%})")


# Rules about all seven algorithms.


# Judges whether an algorithm comes in this `place`, where 1 is the best. The `index` to rank by is
# "AVTIN" (mean makespan) or "OVTIN" (best makespan).
def place(runs: pd.DataFrame, algorithm: str, index: str, place: int) -> Outcome:
    """Ranks the algorithms by mean rank over the TINs.

    Seen if the algorithm takes the paper's place in at least 95% of bootstrap samples, and ruled
    out if in at most 5%.
    """
    standing = statistics.ranking(runs, index).set_index("algorithm").loc[algorithm]
    share_at_place = standing[f"place_{place}"]
    verdict = verdict_from(
        holds=share_at_place >= NEARLY_ALWAYS,
        fails=share_at_place <= NEARLY_NEVER,
    )
    measured = (
        f"{algorithm} takes place {standing['place']:g} by {PLAIN_NAMES[index]}, "
        f"and place {place} in {share_at_place:.0%} of bootstrap samples"
    )
    return Outcome(verdict, measured)


# Judges whether a measure puts the algorithms in about the order `rising`. The two limits are ours.
def order(runs: pd.DataFrame, measure: str, rising: Sequence[str]) -> Outcome:
    """Takes Kendall's tau between the paper's order and ours.

    Seen if its 95% interval is above 0.7 (at most 3 of 21 pairs swapped), and ruled out if it is
    below 0.4. Otherwise it is seen in part if the interval is above 0.
    """
    values = cube(runs, measure, rising)  # by [TIN, algorithm, run], in the paper's order
    means = values.mean(axis=(0, 2))
    # `kendall` correlates the means with 0, 1, 2 and so on. So it gives 1 if they rise throughout.
    tau = float(kendall(means))
    resampled_means = resample(values).mean(axis=(1, 3))  # by [bootstrap sample, algorithm]
    # Resampling pulls a correlation toward 0. The interval's outer end is moved out by that pull.
    low, high = stretched_interval(tau, kendall(resampled_means))

    verdict = verdict_from(holds=low > SAME_ORDER_TAU, fails=high < OTHER_ORDER_TAU)
    if verdict == OPEN and low > 0:
        verdict = PARTLY

    our_order = " ".join(rising[position] for position in means.argsort(kind="stable"))
    measured = (
        f"{PLAIN_NAMES[measure]} rises as {our_order}, whose rank correlation with the paper's "
        f"order is {tau:.2f} ({low:.2f} to {high:.2f})"
    )
    return Outcome(verdict, measured)


# Judges whether the algorithms that are higher in column `x` of the runs are also higher in `y`.
def correlated(runs: pd.DataFrame, x: str, y: str) -> Outcome:
    """Takes Spearman's rho across the seven algorithms within each TIN, averaged over TINs.

    Seen if its 95% interval is above 0, and under 5% of all relabellings of the algorithms
    correlate as well (a permutation test). Ruled out if the interval is below 0.1.
    """
    rho, low, high = statistics.correlation(runs, x, y)
    p_relabelled = statistics.relabelling_p(runs, x, y)
    is_clearly_positive = low > 0 and p_relabelled < SIGNIFICANCE
    is_negligible = high < NEGLIGIBLE_RHO
    verdict = verdict_from(holds=is_clearly_positive and not is_negligible, fails=is_negligible)
    if np.isnan(rho):
        return Outcome(verdict, "the algorithms do not differ, so there is no correlation")
    measured = (
        f"the rank correlation is {rho:.2f} ({low:.2f} to {high:.2f}), "
        f"and {p_relabelled:.1%} of relabellings do as well"
    )
    return Outcome(verdict, measured)


RULES: dict[str, Callable[..., Outcome]] = {
    "reaches": reaches,
    "finds": finds,
    "never": never,
    "ends_at": ends_at,
    "level": level,
    "falls": falls,
    "always_above": always_above,
    "higher": higher,
    "better": better,
    "no_better": no_better,
    "place": place,
    "order": order,
    "correlated": correlated,
}
