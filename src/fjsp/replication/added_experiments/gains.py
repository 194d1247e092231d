"""What helps the plain GA, on each kind of shop: a structure, a tuning, or a larger population.

`runs` are those of data/beyond/structures_judged.csv, and `controls` those of `tuning_controls`.
Differences and intervals follow the rules of `structure_effects`.
"""

import pandas as pd

from fjsp.replication.added_experiments.mean_gaps import with_gaps
from fjsp.replication.added_experiments.structure_effects import (
    PLAIN_GA,
    Difference,
    difference,
    log_makespans,
)

ALL_SHOPS = "all"
MIXED = "the mixed structure, S5"
TUNING = "tuning"
LARGER_POPULATION = "a larger population alone"


def over_untuned_ga(runs: pd.DataFrame, controls: pd.DataFrame) -> pd.DataFrame:
    """Compare three changes with the untuned S1, on all shops and on each kind.

    There is a row for each `tin`, `shops` ("all", "Kacem" or "Brandimarte"), untuned `settings` and
    `change`. It has the number of `instances`, and `difference`, `low` and `high`.
    """
    runs = with_gaps(pd.concat([runs, controls]))  # for its column `family`
    runs = pd.concat([runs.assign(family=ALL_SHOPS), runs])
    rows = []
    for (tin, shops), group in runs.groupby(["tin", "family"], sort=False):
        for settings in ("literal", "inferred"):
            variant_of_change = {
                MIXED: ("S5", settings),
                TUNING: (PLAIN_GA, "tuned"),
                LARGER_POPULATION: (PLAIN_GA, f"{settings}, larger population"),
            }
            untuned_ga = _logs_of(group, PLAIN_GA, settings)
            for change, variant in variant_of_change.items():
                logs = _logs_of(group, *variant)
                estimate = difference(logs, untuned_ga, comparisons=len(variant_of_change))
                rows.append((tin, shops, len(logs.columns), settings, change, *estimate))
    columns = ["tin", "shops", "instances", "settings", "change", *Difference._fields]
    return pd.DataFrame(rows, columns=columns)


def controls_against_tuned_ga(runs: pd.DataFrame, controls: pd.DataFrame) -> pd.DataFrame:
    """Compare each control with the tuned S1, in a row per `tin`, `algorithm` and `settings`."""
    rows = []
    for tin, tin_controls in controls.groupby("tin"):
        tuned_ga = _logs_of(runs[runs["tin"] == tin], PLAIN_GA, "tuned")
        variants = tin_controls.groupby(["algorithm", "settings"], sort=False)
        for (algorithm, settings), variant_runs in variants:
            estimate = difference(log_makespans(variant_runs), tuned_ga, variants.ngroups)
            rows.append((tin, algorithm, settings, *estimate))
    return pd.DataFrame(rows, columns=["tin", "algorithm", "settings", *Difference._fields])


def _logs_of(runs: pd.DataFrame, algorithm: str, settings: str) -> pd.DataFrame:
    return log_makespans(runs[(runs["algorithm"] == algorithm) & (runs["settings"] == settings)])
