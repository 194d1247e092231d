"""Chooses the readings of one wave, and gives each an instance and a TIN to be simulated on.

The first wave is drawn at random. Later ones are placed by the *emulator*, a model that learns from
the earlier waves to predict the results under any reading. The last waves are *trials*, which
repeat a few of the best readings many times.
"""

import argparse
import json
import math
from pathlib import Path

import numpy as np

from fjsp.replication.claims import load_claims
from fjsp.replication.inference import choice, posterior, simulation
from fjsp.replication.inference.emulator import Emulator
from fjsp.replication.inference.likelihood import observations
from fjsp.replication.inference.space import Space
from workflow.planning.inference_jobs import WaveArguments
from workflow.scripts.inference.files import read_joined, write_table
from workflow.watchdog import watched


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--wave", type=json.loads, required=True, help="its number, size, seed and so on, as JSON"
    )
    parser.add_argument("--earlier", type=Path, nargs="*", help="the simulations so far")
    parser.add_argument("--output", type=Path, required=True)
    options = parser.parse_args()
    wave: WaveArguments = options.wave

    space = Space(wave["space"])
    rng = np.random.default_rng([wave["seed"], wave["number"]])
    # Only the first wave uses these. The others draw them too, or they would not get the random
    # numbers that made the stored waves.
    readings = space.sample(wave["size"], rng)
    if "emulator" in wave:
        covers = wave["emulator"]
        emulator = Emulator(space, read_joined(options.earlier), covers["grid"], covers["optima"])
        if "readings_to_try" in wave:
            readings = _best_readings(wave, emulator, rng)
        else:
            readings = _readings_that_fit(wave, emulator, rng)

    table = simulation.design(space.table(readings), wave["instances"], rng)
    table.insert(0, "number", wave["earlier_rows"] + 1 + np.arange(wave["size"]))
    table.insert(0, "wave", wave["number"])
    write_table(options.output, table)


def _readings_that_fit(
    wave: WaveArguments, emulator: Emulator, rng: np.random.Generator
) -> np.ndarray:
    """Return readings near those that explain the paper, with each instance left out in turn.

    Later steps test the method by leaving out one instance and searching for readings that explain
    the rest. The emulator must be accurate where they will search.
    """
    claims = load_claims()
    instances = set(emulator.grid)
    checks_of_fits = [observations(claims, instances - {left_out}) for left_out in emulator.grid]
    return posterior.propose_wave(emulator, checks_of_fits, wave["size"], rng)


def _best_readings(wave: WaveArguments, emulator: Emulator, rng: np.random.Generator) -> np.ndarray:
    """Return the winners of a few searches for the best reading, each repeated many times."""
    checks = observations(load_claims(), emulator.grid)
    particles = math.ceil(wave["particles"] / 2)
    best = [choice.choose(emulator, checks, particles, rng) for _ in range(wave["readings_to_try"])]
    return np.repeat(best, wave["size"] // len(best), axis=0)


if __name__ == "__main__":
    with watched():
        main()
