"""Fits to the real paper, to parts of it, and to made-up papers that test the method.

A fit's name says which paper it is to:

paper
    The real one.
without-K2, and so on
    The real one without its observations on that instance, which the fit must then predict.
shuffled-N
    The real one with the algorithms' labels shuffled. It should fit worse.
drawn-N
    One written from emulated runs under a random reading, which the fit should find.
literal-SEED
    One written from the literal reading's real runs on that seed. It tests the emulator too.

A *makespan point* is a check that reports a makespan, and an experiment *meets* it by coming near.
A fit's *evidence* is the mean likelihood over all readings that the text allows.
"""

from collections.abc import Sequence
from dataclasses import asdict
from typing import NamedTuple

import numpy as np
import pandas as pd

from fjsp.replication.claim_checks import Check
from fjsp.replication.claims import Claim
from fjsp.replication.inference import posterior
from fjsp.replication.inference.choice import choose, expected_points, merit
from fjsp.replication.inference.emulator import Emulator
from fjsp.replication.inference.likelihood import observations
from fjsp.replication.repeated_seeds import pooled
from fjsp.replication.synthetic_papers import shuffle_labels, write_paper
from fjsp.solver.parameters import Parameters


class _Paper(NamedTuple):
    claims: Sequence[Claim]
    is_real: bool
    true_settings: pd.DataFrame | None = None  # one row: the reading behind its runs, if known


def fit_paper(
    name: str,
    emulator: Emulator,
    claims: Sequence[Claim],
    runs: pd.DataFrame,
    *,
    seed: int,
    particles: int,
) -> pd.DataFrame:
    """Sample the readings that fit the paper of this name, and return a row of settings for each.

    `claims` are the real paper's. `runs` are the literal reading's on several seeds, and only a
    `literal` fit reads them. The real paper gets `particles` readings, a made-up one half as many.

    The column `score` is a reading's log likelihood, and `evidence` the fit's log evidence. If the
    paper's true reading is known, it is the last row, and marked in the column `true`.
    """
    rng = _generator(seed, name)
    paper = _make_paper(name, emulator, claims, runs, rng)
    checks = _checks_to_fit(name, paper.claims, emulator)
    sample_size = particles if paper.is_real else particles // 2
    fit = posterior.fit(emulator, checks, sample_size, rng)

    table = emulator.space.table(fit.readings).assign(true=False, score=fit.scores)
    if paper.true_settings is not None:
        table = pd.concat([table, paper.true_settings.assign(true=True)])
    return table.assign(fit=name, evidence=fit.evidence)


def choice(
    name: str,
    emulator: Emulator,
    claims: Sequence[Claim],
    tried: np.ndarray,
    *,
    seed: int,
    particles: int,
) -> pd.DataFrame:
    """Choose the reading for the fit `paper`, or `without-K2` and so on, and return it as one row.

    `tried` holds the readings that have had many real runs, by [reading, setting]. The fit `paper`
    takes the best of them. They were picked with every instance in view, so a fit that leaves one
    out must not use them. It searches all readings instead, with a sample of `particles`. So does
    `paper` if the text allows none of those tried.

    The column `points` is the number of makespan points that the reading should meet, on all
    instances.
    """
    checks = _checks_to_fit(name, claims, emulator)
    candidates = tried[emulator.space.allowed(tried)]
    if name == "paper" and len(candidates) > 0:
        merits = merit(emulator, checks, candidates)
        reading = candidates[merits.argmax()]
    else:
        reading = choose(emulator, checks, particles, _generator(seed, f"chosen-{name}"))

    readings = reading[None]
    points = expected_points(emulator.predict(readings), observations(claims, emulator.grid))
    table = emulator.space.table(readings)
    table.insert(0, "fit", name)
    table.insert(1, "points", points)
    return table


def _generator(seed: int, job_name: str) -> np.random.Generator:
    """Return a random stream of the job's own, so that jobs can run in any order."""
    return np.random.default_rng([seed, *job_name.encode()])


def _make_paper(
    name: str,
    emulator: Emulator,
    claims: Sequence[Claim],
    literal_runs: pd.DataFrame,
    rng: np.random.Generator,
) -> _Paper:
    """Return the paper that a fit's name stands for. `claims` are the real paper's."""
    kind, _, suffix = name.partition("-")
    space = emulator.space
    if kind == "shuffled":
        return _Paper(shuffle_labels(claims, rng), is_real=False)
    if kind == "drawn":
        true_readings = space.sample(1, rng)
        runs = emulator.draw_runs(true_readings[0], rng)
        true_settings = space.table(true_readings)
    elif kind == "literal":
        runs = pooled(literal_runs[literal_runs["seed"] == int(suffix)])
        true_settings = pd.DataFrame([asdict(Parameters())])[space.names]  # literal by default
    else:  # `paper` or `without`
        return _Paper(claims, is_real=True)
    return _Paper(write_paper(runs, claims, rng), is_real=False, true_settings=true_settings)


def _checks_to_fit(name: str, claims: Sequence[Claim], emulator: Emulator) -> list[Check]:
    """Return the observations on the emulator's instances. A fit `without-K2` gets none on K2."""
    instances = [instance for instance in emulator.grid if name != f"without-{instance}"]
    return observations(claims, instances)
