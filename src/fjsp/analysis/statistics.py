"""The statistics that the paper lacks. Runs are compared only at the same instance and TIN."""

from collections import Counter
from collections.abc import Sequence
from functools import lru_cache
from itertools import combinations, permutations

import numpy as np
import pandas as pd
from scipy import stats

from fjsp.analysis.indexes import POINT, RUNS
from fjsp.analysis.rank_tests import mann_whitney

RESAMPLES = 1000


def cube(runs: pd.DataFrame, column: str, algorithms: Sequence[str]) -> np.ndarray:
    """Values by [point, algorithm, run], where the points are (instance, TIN) in sorted order."""
    own = runs.loc[runs["algorithm"].isin(algorithms), [*POINT, "run", column]]
    table = own.pivot(index=["instance", "tin"], columns=["algorithm", "run"], values=column)
    return np.stack([table[name].to_numpy(float) for name in algorithms], axis=1)


def resample(values: np.ndarray) -> np.ndarray:
    """Bootstrap samples along a new first axis: runs are redrawn within each point and algorithm.

    Arrays of one shape get the same draws, so two measures of one run stay together.
    """
    return values.ravel()[_picks(values.shape)]


@lru_cache(4)
def _picks(shape: tuple[int, ...]) -> np.ndarray:
    picks = np.random.default_rng(0).integers(shape[-1], size=(RESAMPLES, *shape), dtype=np.int32)
    return picks + np.arange(0, np.prod(shape), shape[-1], dtype=np.int32).reshape(*shape[:-1], 1)


def interval(estimates: np.ndarray) -> tuple[float, float]:
    """The central 95% of the bootstrap estimates that are defined."""
    defined = estimates[~np.isnan(estimates)]
    low, high = np.quantile(defined if len(defined) else np.nan, [0.025, 0.975], method="nearest")
    return float(low), float(high)


def stretched_interval(estimate: float, estimates: np.ndarray) -> tuple[float, float]:
    """For a correlation. Redrawing adds noise, which pulls it toward 0, often so far that the
    central 95% miss the estimate. So the interval is stretched by that pull."""
    low, high = interval(estimates)
    if np.isnan(estimate) or np.isnan(low):
        return np.nan, np.nan
    pull = estimate - np.nanmedian(estimates)
    return max(-1, low + min(pull, 0)), min(1, high + max(pull, 0))


def superiority(one: np.ndarray, two: np.ndarray) -> np.ndarray:
    """Vargha and Delaney's A: the chance that a run of `one` is higher, ties counting half."""
    m, n = one.shape[-1], two.shape[-1]
    ranks = stats.rankdata(np.concatenate([one, two], axis=-1), axis=-1)
    return (ranks[..., :m].sum(axis=-1) - m * (m + 1) / 2) / (m * n)


def resampled_superiority(pair: np.ndarray) -> np.ndarray:
    """A of each sample of `resample(pair)`, from how often it draws each run: no sorting."""
    one, two = _counts(pair.shape)
    higher = (np.sign(pair[:, 0, :, None] - pair[:, 1, None, :]) + 1) / 2
    return np.ascontiguousarray((one @ higher * two).sum(-1).T) / pair.shape[-1] ** 2


@lru_cache(4)
def _counts(shape: tuple[int, ...]) -> np.ndarray:
    counts = [np.bincount(sample.ravel(), minlength=np.prod(shape)) for sample in _picks(shape)]
    return np.reshape(counts, (-1, *shape)).transpose(2, 1, 0, 3).astype(float, order="C")


def success_rates(runs: pd.DataFrame) -> pd.DataFrame:
    """The share of runs that reach the target at each point, with a 95% Wilson interval."""
    table = runs.groupby(POINT, sort=False)["success"].agg(hits="sum", runs="size", success="mean")
    counts = list(zip(table["hits"], table["runs"], strict=True))
    bounds = {c: stats.binomtest(*c).proportion_ci(method="wilson") for c in set(counts)}
    table[["success_low", "success_high"]] = [tuple(bounds[count]) for count in counts]
    return table.reset_index()


def closeness(runs: pd.DataFrame) -> pd.DataFrame:
    """The success rates, and the shares of runs that end within 10, 20 and 50% of the target."""
    near = {
        f"within_{n}": runs["makespan"] <= runs["target"] * (1 + n / 100 + 1e-9)
        for n in (10, 20, 50)
    }
    return success_rates(runs).join(runs.assign(**near).groupby(POINT)[list(near)].mean(), POINT)


def pairwise_tests(runs: pd.DataFrame) -> pd.DataFrame:
    """Mann-Whitney tests of makespan, Holm-corrected within each instance and TIN.

    `A` is the chance that a run of `first` is better (shorter) than one of `second`.
    """
    names = list(runs["algorithm"].unique())
    pairs = list(combinations(range(len(names)), 2))
    columns = ["instance", "tin", "first", "second", "A", "p", "p_holm"]
    rows: list[tuple] = []
    for point, own in runs.groupby(["instance", "tin"], sort=False) if pairs else ():
        one, two = cube(own, "makespan", names)[0][np.transpose(pairs)]
        p = np.array(list(map(mann_whitney, one, two)))
        found = zip(pairs, superiority(two, one), p, holm(p), strict=True)
        rows += [(*point, names[i], names[k], *numbers) for (i, k), *numbers in found]
    return pd.DataFrame(rows, columns=columns)


def wins(tests: pd.DataFrame, algorithms: Sequence[str]) -> pd.DataFrame:
    """At how many points the row's algorithm is significantly better than the column's."""
    counts = Counter(
        (row.first, row.second) if row.A > 0.5 else (row.second, row.first)
        for row in tests[tests["p_holm"] < 0.05].itertuples()
    )
    names = list(algorithms)
    return pd.DataFrame([[counts[a, b] for b in names] for a in names], names, names)


def holm(p: np.ndarray) -> np.ndarray:
    """Holm's adjusted p-values. Tested against statsmodels, which collects garbage at each call."""
    order = np.argsort(p)
    adjusted = np.maximum.accumulate(p[order] * np.arange(len(p), 0, -1))
    return adjusted.clip(max=1)[np.argsort(order)]


def ranking(runs: pd.DataFrame, index: str = "AVTIN") -> pd.DataFrame:
    """Mean rank by AVTIN or OVTIN over all TINs, instances weighing equally; 1 is best.

    The column `place_k` is the share of bootstrap samples in which an algorithm comes k-th.
    """
    names = list(runs["algorithm"].unique())
    ranks = []
    for _, own in runs.groupby("instance"):
        values = cube(own, "makespan", names)
        scores = np.concatenate([values[None], resample(values)])
        if index == "OVTIN":  # of several repeats of the paper's 20 runs, the mean of their bests
            size = values.shape[-1] if values.shape[-1] % RUNS else RUNS
            scores = scores.reshape(*scores.shape[:-1], -1, size).min(axis=-1)
        scores = scores.mean(axis=-1)
        ranks.append(stats.rankdata(scores.round(9), axis=-1).mean(axis=1))
    mean = np.mean(ranks, axis=0).round(9)  # the data, then its bootstrap samples
    places = stats.rankdata(mean, method="min", axis=1)
    table = pd.DataFrame({"algorithm": names, "place": places[0], "mean_rank": mean[0]})
    # Redrawing adds noise, which pulls ranks to the middle; the intervals are shifted back.
    centred = mean[1:] - mean[1:].mean(axis=0) + mean[0]
    table[["low", "high"]] = [interval(samples.clip(1, len(names))) for samples in centred.T]
    table["low"] = table["low"].clip(upper=mean[0])
    table["high"] = table["high"].clip(lower=mean[0])
    for place in range(1, len(names) + 1):
        table[f"place_{place}"] = (places[1:] == place).mean(axis=0)
    return table.astype({"place": int}).sort_values("mean_rank", kind="stable", ignore_index=True)


def kendall(values: np.ndarray) -> np.ndarray:
    """Kendall's tau between the values along the last axis and their positions."""
    earlier, later = np.triu_indices(values.shape[-1], 1)
    return np.sign(values[..., later] - values[..., earlier]).mean(-1)


def mean_spearman(x: np.ndarray, y: np.ndarray) -> np.ndarray:
    """Spearman's rho along the last axis, averaged along the one before, where it is defined."""
    x, y = (stats.rankdata(v.round(9), axis=-1) - (v.shape[-1] + 1) / 2 for v in (x, y))
    with np.errstate(invalid="ignore"):
        rho = (x * y).sum(-1) / np.sqrt((x * x).sum(-1) * (y * y).sum(-1))
        return np.nansum(rho, axis=-1) / (~np.isnan(rho)).sum(axis=-1)


def correlation(runs: pd.DataFrame, x: str, y: str) -> tuple[float, float, float]:
    """Across algorithms, within each TIN, so that TIN cannot explain it: rho and its interval."""
    one, two = (cube(runs, column, list(runs["algorithm"].unique())) for column in (x, y))
    samples = mean_spearman(resample(one).mean(-1), resample(two).mean(-1))
    rho = float(mean_spearman(one.mean(-1), two.mean(-1)))
    return rho, *stretched_interval(rho, samples)


def relabelling_p(runs: pd.DataFrame, x: str, y: str) -> float:
    """How often shuffled algorithm labels correlate as well: could it hold beyond these few?"""
    names = list(runs["algorithm"].unique())
    return shuffled_p(*(cube(runs, column, names).mean(-1) for column in (x, y)))


def shuffled_p(one: np.ndarray, two: np.ndarray) -> float:
    """The same for values by [point, algorithm]."""
    rho = mean_spearman(one, two[:, list(permutations(range(one.shape[1])))].swapaxes(0, 1))
    return np.nan if np.isnan(rho[0]) else float((rho >= rho[0] - 1e-12).mean())


def correlation_within(runs: pd.DataFrame, x: str, y: str) -> float:
    """Across the runs of one algorithm at one TIN, so that neither can explain it."""
    one, two = (cube(runs, column, list(runs["algorithm"].unique())) for column in (x, y))
    return float(mean_spearman(*(v.reshape(-1, v.shape[-1]) for v in (one, two))))
