"""Makes one of the committed tables that describe the fits. `fit_tables.py` explains each."""

import argparse
from pathlib import Path

import pandas as pd

from fjsp.analysis.results import open_stored
from fjsp.replication.claims import load_claims
from fjsp.replication.inference import fit_tables
from fjsp.replication.inference.emulator import Emulator
from fjsp.replication.repeated_seeds import with_repeats
from workflow.scripts.inference.files import read_emulator, read_joined, write_table
from workflow.watchdog import watched


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--emulator", type=Path, required=True, help="from train_emulator.py")
    parser.add_argument("--fits", type=Path, nargs="*", help="the files of their readings")
    parser.add_argument("--seed", type=int, required=True)
    parser.add_argument(
        "--judged",
        type=int,
        required=True,
        help="how many readings of each fit get verdicts on the paper's statements",
    )
    parser.add_argument("--output", type=Path, required=True, help="its name says which table")
    options = parser.parse_args()
    name = options.output.stem

    emulator = read_emulator(options.emulator)
    if name == "fit_accuracy":
        table = fit_tables.accuracy(emulator, with_repeats(open_stored("literal")))
    else:
        table = _summarise(name, read_joined(options.fits), emulator, options.seed, options.judged)
    write_table(options.output, table)


def _summarise(
    name: str, fits: pd.DataFrame, emulator: Emulator, seed: int, judged: int
) -> pd.DataFrame:
    """Return the table of this name, given the readings of all fits."""
    if name == "fit_recovery":
        return fit_tables.recovery(fits, emulator)

    claims = load_claims()
    readings_by_fit = fit_tables.samples(fits, emulator, seed)
    if name == "fit_readings":
        # For comparison, the fit "none" has readings that were drawn with no regard to the paper.
        unfitted = emulator.space.table(readings_by_fit["none"]).assign(fit="none")
        return pd.concat([fits, unfitted])[["fit", "score", *emulator.space.names]]
    if name == "fit_predictions":
        return fit_tables.predictions(readings_by_fit, emulator, claims)
    if name == "fit_conflicts":
        return fit_tables.conflicts(readings_by_fit, emulator, claims, seed)

    assert name == "fit_verdicts"
    verdicts = [
        fit_tables.verdicts(fit, readings[:judged], emulator, claims, seed)
        for fit, readings in readings_by_fit.items()
    ]
    return pd.concat(verdicts).convert_dtypes()


if __name__ == "__main__":
    with watched():
        main()
