"""Runs the two controls of our experiment on structures, on all its instances and TINs."""

import argparse
from pathlib import Path

import pandas as pd

from fjsp.analysis.results import instances_of, open_study
from fjsp.replication.added_experiments.tuning_controls import run_controls
from workflow.bad_input import exit_on_bad_input
from workflow.scripts.inference.files import write_table
from workflow.watchdog import watched


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--study", required=True, help="a study.json with the instances and TINs")
    parser.add_argument("--winners", type=Path, required=True, help="structures_winners.csv")
    parser.add_argument("--output", type=Path, required=True)
    options = parser.parse_args()

    study = open_study(options.study)
    winners = pd.read_csv(options.winners)
    tables = []
    for name, instance in instances_of(study).items():
        for tin in study.problems[name].tins:
            tables.append(run_controls(instance, tin, winners))
    write_table(options.output, pd.concat(tables))


if __name__ == "__main__":
    with exit_on_bad_input(), watched():
        main()
