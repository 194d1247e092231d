"""Runs S1 to S7 once for each row in one part of a wave's design.

A *wave* is a batch of such runs. Its *design* is the table of design_wave.py. Each row has an
instance, the number of individuals that a run may evaluate, and a reading.
"""

import argparse
import json
from pathlib import Path

import pandas as pd

from fjsp.formats.instances import read
from fjsp.replication.inference.simulation import simulate
from workflow.planning.inference_jobs import READINGS_PER_JOB
from workflow.scripts.inference.files import write_table
from workflow.watchdog import watched


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--design", type=Path, required=True)
    parser.add_argument("--part", type=int, required=True, help="counted from 1")
    parser.add_argument("--instances", type=json.loads, required=True, help="files by name")
    parser.add_argument("--seed", type=int, required=True)
    parser.add_argument("--output", type=Path, required=True)
    options = parser.parse_args()

    first_row = (options.part - 1) * READINGS_PER_JOB
    rows = pd.read_csv(options.design)[first_row : first_row + READINGS_PER_JOB]
    instances = {name: read(Path(file)) for name, file in options.instances.items()}
    write_table(options.output, simulate(rows, instances, options.seed))


if __name__ == "__main__":
    with watched():
        main()
