"""Samples the readings that fit one paper: the real one, a part of it, or a made-up one.

A reading *fits* a paper if the emulator finds that paper's observations probable under it.
fjsp.replication.inference.papers explains the names of fits.
"""

import argparse
from pathlib import Path

import pandas as pd

from fjsp.analysis.results import open_stored
from fjsp.replication.claims import load_claims
from fjsp.replication.inference.papers import fit_paper
from fjsp.replication.repeated_seeds import with_repeats
from workflow.scripts.inference.files import read_emulator, write_table
from workflow.watchdog import watched


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--fit", required=True, help="the paper to explain, such as paper or without-K2"
    )
    parser.add_argument("--emulator", type=Path, required=True, help="from train_emulator.py")
    parser.add_argument("--seed", type=int, required=True)
    parser.add_argument("--particles", type=int, required=True, help="how many readings to sample")
    parser.add_argument("--output", type=Path, required=True)
    options = parser.parse_args()

    # Only the made-up papers named literal-SEED are written from real runs.
    literal_runs = pd.DataFrame()
    if options.fit.startswith("literal"):
        literal_runs = with_repeats(open_stored("literal"))
    readings = fit_paper(
        options.fit,
        read_emulator(options.emulator),
        load_claims(),
        literal_runs,
        seed=options.seed,
        particles=options.particles,
    )
    write_table(options.output, readings)


if __name__ == "__main__":
    with watched():
        main()
