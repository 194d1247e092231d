"""The estimates of our first experiment on diversity, for the notebooks that were released with it.

The runs are those of data/released/diversity_runs.csv. `copy` lowers diversity, and `renew` was
meant to raise it. `discard` is the control of `renew`, and `none` is the algorithm as it is. A
*sample* is one run on every instance.
"""

import pandas as pd

from fjsp.replication.added_experiments.structure_effects import (
    Difference,
    difference,
    log_makespans,
)

CASE = ["algorithm", "settings"]
TREATMENT = ["intervention", "strength"]


def means(runs: pd.DataFrame) -> pd.DataFrame:
    """Return the mean `gap` and `diversity` of each algorithm, settings and treatment."""
    runs = runs.assign(gap=100 * (runs["makespan"] / runs["target"] - 1))
    return runs.groupby(CASE + TREATMENT, as_index=False, sort=False)[["gap", "diversity"]].mean()


def effects(runs: pd.DataFrame, intervention: str, control: str) -> pd.DataFrame:
    """Return by how many percent an intervention's makespan exceeds its control's.

    There is a row for each algorithm, kind of settings and strength, with `difference`, `low` and
    `high`. With a probability of 95%, the intervals of all rows contain their true values.
    `diversity_change` is the intervention's mean diversity minus the control's.
    """
    treated = runs[runs["intervention"] == intervention].groupby([*CASE, "strength"], sort=False)
    controls = runs[runs["intervention"] == control].groupby([*CASE, "strength"])
    rows = []
    for (algorithm, settings, strength), treated_runs in treated:
        control_strength = 0 if control == "none" else strength
        control_runs = controls.get_group((algorithm, settings, control_strength))
        # A sample has the same settings and seeds on both sides, so its runs are compared in pairs.
        log_ratios = log_makespans(treated_runs) - log_makespans(control_runs)
        no_effect = 0 * log_ratios  # a table of zeros, as the baseline that `difference` needs
        estimate = difference(log_ratios, no_effect, comparisons=treated.ngroups)
        diversity_change = treated_runs["diversity"].mean() - control_runs["diversity"].mean()
        rows.append((algorithm, settings, strength, *estimate, diversity_change))
    return pd.DataFrame(rows, columns=[*CASE, "strength", *Difference._fields, "diversity_change"])


def harmed(table: pd.DataFrame) -> list[str]:
    """Name the cases, such as "S1 (tuned)", in which some interval of `effects` is above 0."""
    return _names_of_cases(table[table["low"] > 0])


def helped(table: pd.DataFrame) -> list[str]:
    """Name the cases, such as "S1 (tuned)", in which some interval of `effects` is below 0."""
    return _names_of_cases(table[table["high"] < 0])


def _names_of_cases(table: pd.DataFrame) -> list[str]:
    names = table["algorithm"] + " (" + table["settings"] + ")"
    return sorted(set(names))
