"""Copies the first waves from the committed simulations, so that they need not run again."""

import argparse
from pathlib import Path

from fjsp.analysis.results import open_followup
from workflow.scripts.inference.files import write_table


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--last-wave", type=int, required=True)
    parser.add_argument("--output", type=Path, required=True)
    options = parser.parse_args()

    simulations, _ = open_followup("simulations")
    write_table(options.output, simulations[simulations["wave"] <= options.last_wave])


if __name__ == "__main__":
    main()
