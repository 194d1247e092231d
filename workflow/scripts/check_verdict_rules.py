"""Tests the rules by which claims are judged, on runs that were repeated with several seeds.

The table `sensitivity_probes` has each seed's verdicts. The table `own_papers` has the verdicts on
papers that are written from our own runs, and so are known to be true.
"""

import argparse
from pathlib import Path

import pandas as pd

from fjsp.analysis.results import Output, Results, open_results, open_stored
from fjsp.experiment.paths import STORED_RUNS
from fjsp.locations import PROJECT
from fjsp.replication import repeated_seeds
from fjsp.replication.claims import load_claims
from workflow.watchdog import watched


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=Path, required=True, help="on the first seed")
    parser.add_argument("--repeats", type=Path, required=True, help="the runs on the other seeds")
    parser.add_argument("--output", type=Path, required=True, help="its name says which table")
    options = parser.parse_args()
    name = options.output.stem

    runs = repeated_seeds.with_repeats(_open_runs(options.runs), pd.read_csv(options.repeats))
    judge = repeated_seeds.judge_true_papers if name == "own_papers" else repeated_seeds.by_seed
    verdicts = judge(runs, load_claims()).drop(columns=["distance", "tested"])
    Output(str(options.output.parent)).table(name, verdicts)


def _open_runs(file: Path) -> Results:
    """Open the project's stored runs of the literal reading, or else the runs of a study."""
    if file.samefile(PROJECT / STORED_RUNS["literal"]):
        return open_stored("literal")
    return open_results(str(file.with_name("study.json")))


if __name__ == "__main__":
    with watched():
        main()
