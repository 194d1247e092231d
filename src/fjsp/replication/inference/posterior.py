"""The readings that fit a paper, by sequential Monte Carlo on the emulator."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq
from scipy.special import logsumexp, softmax

from fjsp.replication.inference.emulator import Emulator
from fjsp.replication.inference.likelihood import Check, log_likelihoods
from fjsp.replication.inference.space import Space

MOVES = 10  # Metropolis steps after each resampling
REDRAWN = 0.15  # the share of a reading's settings that one step proposes anew
WAVE_POWER, WAVE_SCATTER = 0.7, 0.08  # the likelihood's power, and the share of settings redrawn


class Fit(NamedTuple):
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
    """A `power` below 1 gives a wider sample."""
    instances = sorted({check["instance"] for check in checks})

    def score(readings: np.ndarray) -> np.ndarray:
        return log_likelihoods(emulator.predict(readings, instances), checks).sum(axis=1)

    return sample(emulator.space, score, count, rng, power)


def propose_wave(
    emulator: Emulator, parts: Sequence[Sequence[Check]], count: int, rng: np.random.Generator
) -> np.ndarray:
    """Readings to simulate next: around those that fit any of these sets of observations."""
    space, each = emulator.space, min(-(-count // len(parts)), 384)
    near = np.concatenate(
        [fit(emulator, checks, each, rng, WAVE_POWER).readings for checks in parts]
    )
    near = near[rng.integers(len(near), size=count)]
    moved = np.where(rng.random(near.shape) < WAVE_SCATTER, space.sample(count, rng), near)
    return np.where(space.allowed(moved)[:, None], moved, near)


def sample(
    space: Space,
    score: Callable[[np.ndarray], np.ndarray],
    count: int,
    rng: np.random.Generator,
    power: float = 1,
) -> Fit:
    """Raises the likelihood's power in steps that each keep half the sample effective."""
    readings = space.sample(count, rng)
    scores, reached, evidence = score(readings), 0.0, 0.0
    while reached < power:
        step = power - reached
        if _excess(step, scores) < 0:
            step = brentq(_excess, 0, step, (scores,))
        reached = power if step == power - reached else reached + step
        evidence += logsumexp(step * scores) - np.log(count)
        kept = rng.choice(count, count, p=softmax(step * scores))
        readings, scores = readings[kept], scores[kept]
        for _ in range(MOVES):
            proposed, odds = _propose(space, readings, rng)
            new = score(proposed)
            better = np.log(rng.random(count)) < reached * (new - scores) + odds
            taken = better & space.allowed(proposed)
            readings[taken], scores[taken] = proposed[taken], new[taken]
    return Fit(readings, scores, evidence)


def _excess(step: float, scores: np.ndarray) -> float:
    return 1 / (softmax(step * scores) ** 2).sum() - len(scores) / 2


def _propose(
    space: Space, readings: np.ndarray, rng: np.random.Generator
) -> tuple[np.ndarray, np.ndarray]:
    """Some settings are redrawn, mostly as often as the sample has them. Also Hastings' term."""
    proposed, odds = readings.copy(), np.zeros(len(readings))
    for column, size in enumerate(space.sizes):
        old = readings[:, column]
        shares = 0.8 * np.bincount(old, minlength=size) / len(old) + 0.2 / size
        new = np.where(rng.random(len(old)) < REDRAWN, rng.choice(size, len(old), p=shares), old)
        proposed[:, column] = new
        odds += np.log(shares[old] / shares[new])
    return proposed, odds
