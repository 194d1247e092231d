"""Runs S1 to S7 under one set of the settings that the paper leaves open."""

import argparse
import json
from pathlib import Path

from fjsp.analysis.results import open_study
from fjsp.replication.inference.space import Space
from fjsp.replication.open_settings import run_set
from workflow.scripts.inference.files import write_table
from workflow.watchdog import watched


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--study", required=True, help="its study.json")
    parser.add_argument("--design", type=json.loads, required=True, help="with its space, as JSON")
    parser.add_argument("--number", type=int, required=True, help="of the set, from 1")
    parser.add_argument("--output", type=Path, required=True)
    options = parser.parse_args()

    design = options.design
    space = Space(design["space"])
    table = run_set(
        open_study(options.study), space, options.number, design["sets"], design["seed"]
    )
    write_table(options.output, table)


if __name__ == "__main__":
    with watched():
        main()
