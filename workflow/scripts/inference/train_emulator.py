"""Learns from the simulations what the solver gives under any reading, and stores that model."""

import argparse
import json
import pickle
from pathlib import Path

import pandas as pd

from fjsp.files import write_whole
from fjsp.replication.inference.emulator import Emulator
from fjsp.replication.inference.space import Space
from workflow.planning.inference_jobs import EmulatorArguments
from workflow.watchdog import watched


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--simulations", type=Path, required=True, help="a CSV file of all waves")
    parser.add_argument("--last-wave", type=int, required=True, help="later ones are left out")
    parser.add_argument(
        "--covers",
        type=json.loads,
        required=True,
        help="the settings, budgets and optima to model, as JSON",
    )
    parser.add_argument("--output", type=Path, required=True)
    options = parser.parse_args()
    covers: EmulatorArguments = options.covers

    simulations = pd.read_csv(options.simulations)
    simulations = simulations[simulations["wave"] <= options.last_wave]
    emulator = Emulator(Space(covers["space"]), simulations, covers["grid"], covers["optima"])
    write_whole(options.output, pickle.dumps(emulator))


if __name__ == "__main__":
    with watched():
        main()
