"""The one reading, of the many that fit, that gets real runs.

It should be likely, and a single experiment under it should also come near the makespans that the
paper reports, its *makespan points*. To come near one is to *meet* it. A reading's *merit* adds up
both aims.
"""

from collections.abc import Sequence
from functools import partial

import numpy as np
from scipy import stats

from fjsp.analysis.indexes import RUNS
from fjsp.replication.claim_checks import Check
from fjsp.replication.inference import posterior
from fjsp.replication.inference.emulator import Emulator, Prediction
from fjsp.replication.inference.likelihood import (
    LOG_ODDS_ERRORS,
    log_likelihoods,
    observed_instances,
)
from fjsp.replication.rules import MET_NEVER_SHARE, MET_TIN_FACTOR

POINT_WEIGHT = 3  # the log likelihood that one more expected point is worth


def choose(
    emulator: Emulator, checks: Sequence[Check], count: int, rng: np.random.Generator
) -> np.ndarray:
    """Search for the reading of most merit, and return it.

    The search samples `count` readings as if their merit were a log likelihood, and takes the best.
    """
    candidates = posterior.sample(emulator.space, partial(merit, emulator, checks), count, rng)
    return candidates.readings[candidates.scores.argmax()]


def merit(emulator: Emulator, checks: Sequence[Check], readings: np.ndarray) -> np.ndarray:
    """Return each reading's log likelihood, plus a bonus for the points that it should meet."""
    prediction = emulator.predict(readings, observed_instances(checks))
    log_likelihood = log_likelihoods(prediction, checks).sum(axis=1)
    return log_likelihood + POINT_WEIGHT * expected_points(prediction, checks)


def expected_points(prediction: Prediction, checks: Sequence[Check]) -> np.ndarray:
    """Return how many of the makespan points one experiment meets on average, by [reading]."""
    points = [check for check in checks if "makespan" in check]
    # A point's chance is a weighted mean over the errors that the emulator may make.
    weighted_chances = [
        weight * _chance_of_meeting(prediction, point, shift)
        for point in points
        for shift, weight in LOG_ODDS_ERRORS.items()
    ]
    return np.sum(weighted_chances, axis=0)


def _chance_of_meeting(prediction: Prediction, point: Check, log_odds_shift: float) -> np.ndarray:
    """Return the chance that 20 runs at each of our TINs meet a makespan point, by [reading].

    To meet a point is to come near it, with the slack that `agreement_scores.points` allows.
    `log_odds_shift` is the error that the emulator is supposed to make in a run's log odds.
    """
    makespan = point["makespan"]
    tins = prediction.emulator.grid[point["instance"]]
    all_tins = np.full(len(tins), True)

    def success_rates(target: float) -> np.ndarray:
        """Return the chance that one run reaches the target, by [reading, TIN]."""
        return prediction.chance(point["algorithm"], point["instance"], target, log_odds_shift)

    def no_run_reaches(target: float, at_tins: np.ndarray) -> np.ndarray:
        """Return the chance that all runs at the marked TINs miss the target, by [reading]."""
        return ((1 - success_rates(target)[:, at_tins]) ** RUNS).prod(axis=1)

    if point["rule"] == "reaches":  # the first success comes neither too early nor too late
        too_early = MET_TIN_FACTOR * tins < point["tin"]
        not_too_late = tins <= MET_TIN_FACTOR * point["tin"]
        # Of the experiments with no early success, take away those with none in time either.
        return no_run_reaches(makespan, too_early) - no_run_reaches(makespan, not_too_late)
    if point["rule"] == "never":  # few runs succeed, by the Poisson approximation
        tolerated_successes = MET_NEVER_SHARE * RUNS * len(tins)
        expected_successes = RUNS * success_rates(makespan).sum(axis=1)
        return stats.poisson.cdf(tolerated_successes, expected_successes)
    if point["rule"] == "ends_at":  # the best makespan is within 1 of the paper's
        not_too_good = no_run_reaches(makespan - 2, all_tins)  # the best is makespan - 1 or more
        too_poor = no_run_reaches(makespan + 1, all_tins)  # and of those, makespan + 2 or more
        return (not_too_good - too_poor).clip(0)
    return 1 - no_run_reaches(makespan, all_tins)  # the rule `finds`
