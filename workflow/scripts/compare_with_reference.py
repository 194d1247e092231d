"""Writes how many of a study's runs equal the committed ones."""

import argparse
from pathlib import Path

from fjsp.analysis.results import open_study
from fjsp.files import write_whole
from workflow.bad_input import exit_on_bad_input
from workflow.run_counts import comparison


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--study", required=True, help="its study.json")
    parser.add_argument("--output", type=Path, required=True)
    options = parser.parse_args()
    write_whole(options.output, f"{comparison(open_study(options.study))}\n".encode())


if __name__ == "__main__":
    with exit_on_bad_input():
        main()
