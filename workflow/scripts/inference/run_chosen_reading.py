"""Runs S1 to S7 on one instance, under the reading that was chosen for one fit.

choose_reading.py chooses a reading for each *fit*: to the whole paper, or to the paper without one
instance. These are real runs, which test that choice.
"""

import argparse
from pathlib import Path

import pandas as pd

from fjsp.experiment.runs import run_grid
from fjsp.formats.instances import read
from fjsp.registry import resolve
from fjsp.replication.repeated_seeds import COLUMNS
from fjsp.solver.parameters import PAPER, Parameters
from workflow.scripts.inference.files import write_table
from workflow.watchdog import watched


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--choices", type=Path, required=True, help="a CSV file of chosen readings")
    parser.add_argument(
        "--fit", required=True, help="paper, or without-K2 and so on to leave K2 out"
    )
    parser.add_argument("--instance", required=True, help="its name")
    parser.add_argument("--instance-file", type=Path, required=True)
    parser.add_argument("--tins", type=int, nargs="+", required=True, help="individuals per run")
    parser.add_argument("--runs", type=int, required=True, help="how many for each of --tins")
    parser.add_argument("--seed", type=int, required=True)
    parser.add_argument("--output", type=Path, required=True)
    options = parser.parse_args()

    # A row has the fit's name, its score in `points`, and a column for each setting.
    choices = pd.read_csv(options.choices, index_col="fit").drop(columns="points")
    parameters = Parameters(**choices.to_dict("index")[options.fit])
    instance = read(options.instance_file)
    tables = []
    for name in PAPER:
        algorithm = resolve(name)
        grid = run_grid(
            instance, name, algorithm, options.tins, options.runs, options.seed, parameters
        )
        tables.append(grid)
    runs = pd.concat(tables).assign(instance=options.instance, seed=options.seed)
    write_table(options.output, runs[COLUMNS].round(4))


if __name__ == "__main__":
    with watched():
        main()
