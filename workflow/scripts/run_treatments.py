"""Runs our experiment on diversity on one instance, and writes a row for each run."""

import argparse
import json
from pathlib import Path

import fjsp
from fjsp.replication.added_experiments.diversity_treatments import run_treatments
from workflow.bad_input import exit_on_bad_input
from workflow.scripts.inference.files import write_table
from workflow.watchdog import watched


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--design", type=json.loads, required=True, help="as JSON")
    parser.add_argument("--instance", type=Path, required=True)
    parser.add_argument("--output", type=Path, required=True)
    options = parser.parse_args()

    runs = run_treatments(options.design, fjsp.read(options.instance))
    write_table(options.output, runs.round(3))


if __name__ == "__main__":
    with exit_on_bad_input(), watched():
        main()
