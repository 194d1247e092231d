"""From the many readings that fit, the one that gets real runs."""

from collections.abc import Sequence
from functools import partial

import numpy as np
from scipy import stats

from fjsp.analysis.indexes import RUNS
from fjsp.replication.inference.emulator import Emulator, Prediction
from fjsp.replication.inference.likelihood import SHIFTS, Check, log_likelihoods
from fjsp.replication.inference.posterior import sample

POINT_WEIGHT = 3  # log likelihood that one more expected point is worth


def choose(
    emulator: Emulator, checks: Sequence[Check], count: int, rng: np.random.Generator
) -> np.ndarray:
    """The reading of most merit in a sample of those that have much."""
    found = sample(emulator.space, partial(merit, emulator, checks), count, rng)
    return found.readings[found.scores.argmax()]


def merit(emulator: Emulator, checks: Sequence[Check], readings: np.ndarray) -> np.ndarray:
    """The log likelihood, and more for the makespan points that a reading is expected to meet."""
    prediction = emulator.predict(readings, sorted({check["instance"] for check in checks}))
    points = expected_points(prediction, checks)
    return log_likelihoods(prediction, checks).sum(axis=1) + POINT_WEIGHT * points


def expected_points(prediction: Prediction, checks: Sequence[Check]) -> np.ndarray:
    """How many makespan points one experiment meets on average, as `nearness.py` counts them."""
    points = (check for check in checks if "makespan" in check)
    chances = [w * _chance(prediction, c, shift) for c in points for shift, w in SHIFTS.items()]
    return np.sum(chances, axis=0)


def _chance(prediction: Prediction, check: Check, shift: float) -> np.ndarray:
    tins, makespan = prediction.emulator.grid[check["instance"]], check["makespan"]

    def rate(level: float) -> np.ndarray:
        return prediction.chance(check["algorithm"], check["instance"], level, shift)

    def none(level: float, where: np.ndarray = tins > 0) -> np.ndarray:
        return ((1 - rate(level)[:, where]) ** RUNS).prod(axis=1)

    if check["rule"] == "reaches":
        return none(makespan, 3 * tins < check["tin"]) - none(makespan, tins <= 3 * check["tin"])
    if check["rule"] == "never":
        return stats.poisson.cdf(0.015 * RUNS * len(tins), RUNS * rate(makespan).sum(axis=1))
    if check["rule"] == "ends_at":
        return (none(makespan - 2) - none(makespan + 1)).clip(0)
    return 1 - none(makespan)
