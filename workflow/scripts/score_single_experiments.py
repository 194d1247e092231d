"""Counts the paper's observations that each stored experiment shows, and what chance would."""

import argparse
from pathlib import Path

import pandas as pd

from fjsp.analysis.results import Output
from fjsp.replication import answers, single_experiments, stored_experiments
from fjsp.replication.claims import load_claims
from workflow.watchdog import watched


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--held-out",
        type=Path,
        required=True,
        help="each instance's runs under settings that were inferred without it",
    )
    parser.add_argument("--output", type=Path, required=True)
    options = parser.parse_args()

    runs_by_kind = answers.other_runs(pd.read_csv(options.held_out), with_text=True)
    runs_by_kind["inferred"] = stored_experiments.of_reading("inferred")
    counts = [
        single_experiments.observations_seen(runs, load_claims()).assign(runs=kind)
        for kind, runs in runs_by_kind.items()
    ]
    Output(str(options.output.parent)).table(options.output.stem, pd.concat(counts))


if __name__ == "__main__":
    with watched():
        main()
