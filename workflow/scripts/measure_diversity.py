"""Repeats the paper's runs on one instance, and measures their diversity in four ways."""

import argparse
from pathlib import Path

from fjsp.analysis.results import open_study
from fjsp.replication.added_experiments.diversity_measures import measure_runs
from workflow.bad_input import exit_on_bad_input
from workflow.scripts.inference.files import write_table
from workflow.watchdog import watched


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--study", required=True, help="its study.json")
    parser.add_argument("--reading", required=True)
    parser.add_argument("--instance", required=True, help="one of K2 to K5")
    parser.add_argument("--output", type=Path, required=True)
    options = parser.parse_args()

    study = open_study(options.study)
    write_table(options.output, measure_runs(study, options.instance, options.reading))


if __name__ == "__main__":
    with exit_on_bad_input(), watched():
        main()
