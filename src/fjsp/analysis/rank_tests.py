"""P-values that hold with few runs and many ties, where the usual approximations are too small."""

import math
from functools import lru_cache

import numpy as np
from scipy import stats

MOST_ADDITIONS = 5e7  # for one exact distribution: enough for any 40 runs against 40
PERMUTATIONS = 9999


def mann_whitney(one: np.ndarray, two: np.ndarray) -> float:
    """Two-sided, and exact given the ties, unless there are so many runs that it need not be."""
    _, groups, sizes = np.unique(np.append(one, two), return_inverse=True, return_counts=True)
    if len(sizes) == 1:
        return 1.0
    # Midranks as the smallest whole numbers, with 0 for the largest group of ties.
    scores = 2 * sizes.cumsum() - sizes
    scores -= scores[sizes.argmax()]
    scores //= np.gcd.reduce(scores)
    observed, everyone = scores[groups[: len(one)]].sum(), scores[groups]
    others = np.sort(everyone[everyone != 0])
    if len(others) * min(len(others), len(one)) * abs(others).sum() <= MOST_ADDITIONS:
        sums, chances = _sums(tuple(others), len(one), len(everyone))
        tail = min(chances[sums <= observed].sum(), chances[sums >= observed].sum())
    else:
        spread = math.sqrt(everyone.var(ddof=1) * len(one) * len(two) / len(everyone))
        tail = stats.norm.sf((abs(observed - len(one) * everyone.mean()) - 0.5) / spread)
    return min(1.0, 2 * float(tail))


@lru_cache(1024)
def _sums(scores: tuple[int, ...], drawn: int, total: int) -> tuple[np.ndarray, np.ndarray]:
    """Each sum that `drawn` of `total` runs can have, and its chance. The other runs score 0."""
    lowest = sum(score for score in scores if score < 0)
    sums = np.arange(lowest, sum(score for score in scores if score > 0) + 1)
    taken = np.arange(min(len(scores), drawn) + 1)
    ways = np.zeros((len(taken), len(sums)))  # to take so many of the scores, with this sum
    ways[0, -lowest] = 1
    for score in scores:
        ways[1:] += np.roll(ways[:-1], score, axis=1)
    shares = ways / ways.sum(axis=1, keepdims=True)
    return sums, stats.hypergeom.pmf(taken, total, len(scores), drawn) @ shares


def friedman(ranks: np.ndarray) -> float:
    """For ranks by [instance, algorithm], by seeded permutations. With two, it is the sign test."""
    if (ranks == ranks[:, :1]).all():
        return 1.0
    if ranks.shape[1] == 2:
        wins, losses = (ranks[:, 0] == 1).sum(), (ranks[:, 0] == 2).sum()
        return float(stats.binomtest(wins, wins + losses).pvalue)
    rng, observed = np.random.default_rng(0), (ranks.sum(axis=0) ** 2).sum()
    totals = sum(rng.permuted(np.tile(row, (PERMUTATIONS, 1)), axis=1) for row in ranks)
    as_uneven = (np.square(totals).sum(axis=1) >= observed).sum()
    p = (as_uneven + 1) / (PERMUTATIONS + 1)
    # Beyond all permutations, only the approximation can say how far.
    return float(p if as_uneven else min(p, stats.friedmanchisquare(*ranks.T).pvalue))
