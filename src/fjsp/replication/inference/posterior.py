"""A sample of the readings that fit a paper, by sequential Monte Carlo on the emulator.

Beforehand, all readings that the paper's text allows are equally likely. Arrays of readings are by
[reading, setting], and hold indexes into each setting's list of values.

A *particle* is one reading in the sample.
"""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq
from scipy.special import logsumexp, softmax

from fjsp.replication.claim_checks import Check
from fjsp.replication.inference.emulator import Emulator
from fjsp.replication.inference.likelihood import log_likelihoods, observed_instances
from fjsp.replication.inference.space import Space

METROPOLIS_STEPS = 10  # after each resampling
REDRAWN_SHARE = 0.15  # of a reading's settings, which one step proposes anew
UNIFORM_SHARE = 0.2  # of the proposed values, so that a value that the sample has lost can return

# A wave of simulations should cover more than the readings that fit best.
WAVE_POWER = 0.7  # the likelihood is raised to this, which flattens it
WAVE_REDRAWN_SHARE = 0.08  # of the settings, which then get a random value
WAVE_MAX_PARTICLES = 384  # readings in each of a wave's fits

Score = Callable[[np.ndarray], np.ndarray]  # gives the log likelihood of each reading


class Fit(NamedTuple):
    """A sample of the readings that fit, and how well readings fit on the whole."""

    readings: np.ndarray  # equally weighted
    scores: np.ndarray  # their log likelihoods
    evidence: float  # the log of the mean likelihood over all allowed readings


def fit(
    emulator: Emulator,
    checks: Sequence[Check],
    count: int,
    rng: np.random.Generator,
    power: float = 1,
) -> Fit:
    """Sample `count` readings in proportion to the likelihood of these checks.

    The checks count as independent. The likelihood is raised to `power`, so a power below 1 gives
    a wider sample.
    """
    instances = observed_instances(checks)

    def total_log_likelihood(readings: np.ndarray) -> np.ndarray:
        return log_likelihoods(emulator.predict(readings, instances), checks).sum(axis=1)

    return sample(emulator.space, total_log_likelihood, count, rng, power)


def propose_wave(
    emulator: Emulator, parts: Sequence[Sequence[Check]], count: int, rng: np.random.Generator
) -> np.ndarray:
    """Return `count` readings to simulate next, scattered around those that fit.

    Each of the `parts` is a set of checks, and gets a fit of its own.
    """
    particles = min(math.ceil(count / len(parts)), WAVE_MAX_PARTICLES)
    fits = [fit(emulator, checks, particles, rng, WAVE_POWER) for checks in parts]
    fitting = np.concatenate([part_fit.readings for part_fit in fits])
    centres = fitting[rng.integers(len(fitting), size=count)]

    is_redrawn = rng.random(centres.shape) < WAVE_REDRAWN_SHARE
    scattered = np.where(is_redrawn, emulator.space.sample(count, rng), centres)
    is_allowed = emulator.space.allowed(scattered)
    return np.where(is_allowed[:, None], scattered, centres)


def sample(
    space: Space, score: Score, count: int, rng: np.random.Generator, power: float = 1
) -> Fit:
    """Sample `count` allowed readings in proportion to exp(`power` * `score`).

    The method is sequential Monte Carlo with adaptive tempering. The sample starts out even, which
    is right for a power of 0. Each round raises the power, resamples the readings by the weight
    that this gives them, and moves them by Metropolis-Hastings steps so that copies differ again.
    """
    readings = space.sample(count, rng)
    scores = score(readings)
    current_power = 0.0
    evidence = 0.0
    while current_power < power:
        remaining = power - current_power
        increase = _power_increase(scores, at_most=remaining)
        # The last round sets the power outright, since a sum could miss it by a rounding error.
        current_power = power if increase == remaining else current_power + increase

        log_weights = increase * scores
        evidence += logsumexp(log_weights) - np.log(count)  # the log of the mean weight
        survivors = rng.choice(count, size=count, p=softmax(log_weights))
        readings = readings[survivors]
        scores = scores[survivors]

        for _ in range(METROPOLIS_STEPS):
            proposals, log_hastings_ratios = _propose(space, readings, rng)
            proposal_scores = score(proposals)
            log_acceptance = current_power * (proposal_scores - scores) + log_hastings_ratios
            is_accepted = np.log(rng.random(count)) < log_acceptance
            is_accepted &= space.allowed(proposals)
            readings[is_accepted] = proposals[is_accepted]
            scores[is_accepted] = proposal_scores[is_accepted]
    return Fit(readings, scores, evidence)


def _power_increase(scores: np.ndarray, at_most: float) -> float:
    """Return the largest increase of the power that keeps half of the sample effective.

    The effective sample size is Kish's: one over the sum of the squared, normalised weights.
    """

    def effective_size_above_half(increase: float) -> float:
        """Return by how much the effective size exceeds half of the sample's size."""
        weights = softmax(increase * scores)
        return 1 / (weights**2).sum() - len(scores) / 2

    # At an increase of 0 the whole sample is effective, so a root lies between 0 and `at_most`.
    if effective_size_above_half(at_most) < 0:
        return brentq(effective_size_above_half, 0, at_most)
    return at_most


def _propose(
    space: Space, readings: np.ndarray, rng: np.random.Generator
) -> tuple[np.ndarray, np.ndarray]:
    """Redraw a few settings of each reading, and return the proposals and log Hastings ratios.

    A value that is common in the sample is proposed more often. The Hastings ratio makes up for
    that: it is the chance of proposing the old values, over that of proposing the new ones.
    """
    count = len(readings)
    proposals = readings.copy()
    log_hastings_ratios = np.zeros(count)
    for setting, value_count in enumerate(space.sizes):
        old_values = readings[:, setting]
        frequencies = np.bincount(old_values, minlength=value_count)
        chances = (1 - UNIFORM_SHARE) * frequencies / count + UNIFORM_SHARE / value_count

        is_redrawn = rng.random(count) < REDRAWN_SHARE
        drawn_values = rng.choice(value_count, size=count, p=chances)
        new_values = np.where(is_redrawn, drawn_values, old_values)
        proposals[:, setting] = new_values
        log_hastings_ratios += np.log(chances[old_values] / chances[new_values])
    return proposals, log_hastings_ratios
