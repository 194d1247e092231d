"""The rule for each kind of check in data/claims.yaml. The report prints these docstrings."""

from collections.abc import Callable, Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import stats

from fjsp.analysis import statistics
from fjsp.analysis.indexes import short
from fjsp.analysis.statistics import cube, interval, resample, superiority

YES, PARTLY, NO, OPEN = VERDICTS = ("reproduced", "partly", "not reproduced", "inconclusive")
NEGLIGIBLE = 0.06  # of A from 0.5: Vargha and Delaney call 0.56 a small effect
TOLERANCE = {"diversity": 0.03, "convergence": 0.10}
INDEX = {"diversity": "PDTIN", "convergence": "PCRTIN", "success": "success rate"}


class Outcome(NamedTuple):
    verdict: str
    measured: str
    distance: float = np.nan  # from the paper, in tolerances; the calibration minimises it


def _verdict(holds: object, fails: object) -> str:
    return YES if holds else NO if fails else OPEN


def _own(runs: pd.DataFrame, algorithm: str) -> pd.DataFrame:
    return runs[runs["algorithm"] == algorithm]


def _more_than_none(hits: int, runs: int) -> bool:
    """Does our count differ from the paper's 0 in as many runs?"""
    return stats.fisher_exact([[hits, runs - hits], [0, runs]], "greater").pvalue < 0.05


def first_tin(runs: pd.DataFrame, makespan: float) -> tuple[float, float, float]:
    """The first TIN whose best run reaches `makespan`, and its exact bootstrap interval."""
    points = (runs["makespan"] <= makespan).groupby(runs["tin"])
    found = np.append(1 - ((1 - points.mean()) ** points.size()).cumprod(), 1)
    tins = np.append(points.mean().index, np.inf)
    return (
        tins[np.argmax(found > 0)],
        tins[np.argmax(found > 0.025)],
        tins[np.argmax(found > 0.975)],
    )


def reaches(runs: pd.DataFrame, algorithm: str, makespan: int, tin: int) -> Outcome:
    """Holds if the first TIN whose best of 20 reaches the makespan is within a factor of 2 of the
    paper's. Fails if its 95% bootstrap interval lies wholly outside that window."""
    own = _own(runs, algorithm)
    first, low, high = first_tin(own, makespan)
    largest, best = own["tin"].max(), own["makespan"].min()
    if np.isinf(first):
        text = f"never reaches {makespan} (best {best:g}, 0 of {len(own)} runs)"
        distance = max(np.log2(largest / tin), 0) + best - makespan
        return Outcome(NO if largest >= tin else OPEN, f"{algorithm} {text}", distance)
    verdict = _verdict(tin / 2 <= first <= 2 * tin, high < tin / 2 or low > 2 * tin)
    text = f"{algorithm} reaches {makespan} at {short(first)} [{short(low)}, {short(high)}]"
    return Outcome(verdict, text, abs(np.log2(first / tin)))


def finds(runs: pd.DataFrame, algorithm: str, makespan: int) -> Outcome:
    """Holds if any run, at any TIN, reaches the makespan. Fails otherwise."""
    hits = _own(runs, algorithm)["makespan"] <= makespan
    text = f"{algorithm} reaches {makespan} in {hits.sum()} of {len(hits)} runs"
    return Outcome(YES if hits.any() else NO, text)


def never(runs: pd.DataFrame, algorithm: str, makespan: int) -> Outcome:
    """Holds if no run reaches the makespan. Fails if so many do that Fisher's exact test tells
    our count from the paper's zero (one-sided, 5%)."""
    hits = _own(runs, algorithm)["makespan"] <= makespan
    verdict = _verdict(not hits.any(), _more_than_none(hits.sum(), len(hits)))
    return Outcome(verdict, finds(runs, algorithm, makespan).measured, hits.sum() / 5)


def ends_at(runs: pd.DataFrame, algorithm: str, makespan: int) -> Outcome:
    """Holds if the best of 20 at the largest TIN equals the paper's. Fails if it is 2 or more
    higher, or if so many runs are lower that Fisher's exact test tells them from none."""
    last = cube(runs, "makespan", [algorithm])[-1, 0]
    best, (low, high) = last.min(), interval(resample(last).min(-1))
    fails = best >= makespan + 2 or _more_than_none((last < makespan).sum(), len(last))
    text = f"{algorithm} ends at {best:g} [{low:g}, {high:g}]"
    return Outcome(_verdict(best == makespan, fails), text, abs(best - makespan))


def level(runs: pd.DataFrame, algorithm: str, measure: str, between: Sequence[float]) -> Outcome:
    """Takes the index's distance from the paper's range, averaged over the TINs named. Holds if
    its 95% interval is within the tolerance (PDTIN 0.03, PCRTIN 0.10), fails if it is beyond."""
    values, tolerance = cube(runs, measure, [algorithm])[:, 0], TOLERANCE[measure]

    def miss(means: np.ndarray) -> np.ndarray:
        return abs(means - means.clip(between[0], between[-1])).mean(-1)

    means, (low, high) = values.mean(-1), interval(miss(resample(values).mean(-1)))
    span = " to ".join(dict.fromkeys(f"{mean:.2f}" for mean in (means.min(), means.max())))
    text = f"{algorithm} {INDEX[measure]} {span}, off by [{low:.2f}, {high:.2f}]"
    return Outcome(_verdict(high <= tolerance, low > tolerance), text, miss(means) / tolerance)


def falls(runs: pd.DataFrame, algorithm: str, measure: str) -> Outcome:
    """Compares the smallest TIN with the largest, by the rule of `higher`."""
    ends = cube(runs, measure, [algorithm])[[0, -1]].swapaxes(0, 1)
    first, last = ends[0].mean(-1)
    outcome = _higher(ends, f"{algorithm} {INDEX[measure]} goes from {first:.2f} to {last:.2f}")
    return outcome._replace(distance={YES: 0, OPEN: 0.5, NO: 1}[outcome.verdict])


def always_above(runs: pd.DataFrame, algorithm: str, other: str, measure: str) -> Outcome:
    """Holds if the index is higher at every TIN. Fails if at some TIN it is significantly lower
    (Mann-Whitney, one-sided, Holm-corrected over the TINs, 5%)."""
    one, two = cube(runs, measure, [algorithm, other]).swapaxes(0, 1)
    above = one.mean(-1) > two.mean(-1)
    p = np.nan_to_num(stats.mannwhitneyu(one, two, alternative="less", axis=1).pvalue, nan=1)
    text = f"{algorithm} {INDEX[measure]} above {other} at {above.sum()} of {len(above)} TINs"
    verdict = _verdict(above.all(), (statistics.holm(p) < 0.05).any())
    return Outcome(verdict, text, 3 * (1 - above.mean()))


def _effect(pair: np.ndarray) -> tuple[float, float, str]:
    copies = resample(pair)
    low, high = interval(superiority(copies[:, :, 0], copies[:, :, 1]).mean(-1))
    return (
        low,
        high,
        f"A = {superiority(pair[:, 0], pair[:, 1]).mean():.2f} [{low:.2f}, {high:.2f}]",
    )


def _higher(pair: np.ndarray, subject: str) -> Outcome:
    low, high, text = _effect(pair)
    return Outcome(_verdict(low > 0.5, high < 0.5 + NEGLIGIBLE), f"{subject}, {text}")


def higher(runs: pd.DataFrame, algorithm: str, other: str, measure: str) -> Outcome:
    """Takes A, the chance that a run of one is higher than a run of the other at the same TIN,
    averaged over TINs. Holds if its 95% interval is above 0.5. Otherwise fails if the interval
    is below 0.56, which rules out even a small effect."""
    pair = cube(runs, measure, [algorithm, other])
    one, two = pair.mean((0, 2))
    return _higher(pair, f"{INDEX[measure]} {algorithm} {one:.2f}, {other} {two:.2f}")


def better(runs: pd.DataFrame, algorithm: str, other: str) -> Outcome:
    """The rule of `higher`, with A the chance of a shorter makespan."""
    pair = cube(runs, "makespan", [algorithm, other])
    one, two = pair.mean((0, 2))
    return _higher(-pair, f"makespan {algorithm} {one:.2f}, {other} {two:.2f}")


def no_better(runs: pd.DataFrame, algorithm: str, other: str) -> Outcome:
    """Holds where `better` fails, and fails where it holds."""
    outcome = better(runs, algorithm, other)
    return outcome._replace(verdict={YES: NO, NO: YES, OPEN: OPEN}[outcome.verdict])


def place(runs: pd.DataFrame, algorithm: str, index: str, place: int) -> Outcome:
    """Ranks the algorithms by mean rank over all TINs. Holds if the algorithm takes the paper's
    place in at least 95% of bootstrap copies, and fails if in at most 5%."""
    row = statistics.ranking(runs, index).set_index("algorithm").loc[algorithm]
    share = row[f"place_{place}"]
    text = f"{algorithm} is no. {row['place']:g} by {index} (no. {place} in {share:.0%} of copies)"
    return Outcome(_verdict(share >= 0.95, share <= 0.05), text)


def order(runs: pd.DataFrame, measure: str, rising: Sequence[str]) -> Outcome:
    """Takes Kendall's tau between the paper's order and ours. Holds if its 95% interval is above
    0.7 (at most 3 of 21 pairs swapped), and fails if it is below 0.4. Otherwise it holds partly
    if the interval is above 0."""
    values = cube(runs, measure, rising)
    earlier, later = np.transpose(list(combinations(range(len(rising)), 2)))

    def tau(means: np.ndarray) -> np.ndarray:
        return np.sign(means[..., later] - means[..., earlier]).mean(-1)

    means, (low, high) = values.mean((0, 2)), interval(tau(resample(values).mean((1, 3))))
    verdict = _verdict(low > 0.7, high < 0.4)
    ours = " ".join(rising[i] for i in means.argsort(kind="stable"))
    text = f"{ours}, tau = {tau(means):.2f} [{low:.2f}, {high:.2f}]"
    return Outcome(PARTLY if verdict == OPEN and low > 0 else verdict, text)


def correlated(runs: pd.DataFrame, x: str, y: str) -> Outcome:
    """Takes Spearman's rho across the seven algorithms within each TIN, averaged over TINs. Holds
    if its 95% interval is above 0. Otherwise fails if the interval is below 0.1."""
    rho, low, high = statistics.correlation(runs, x, y)
    return Outcome(_verdict(low > 0, high < 0.1), f"rho = {rho:.2f} [{low:.2f}, {high:.2f}]")


RULES: dict[str, Callable[..., Outcome]] = {
    rule.__name__: rule
    for rule in (
        *(reaches, finds, never, ends_at, level, falls, always_above),
        *(higher, better, no_better, place, order, correlated),
    )
}
