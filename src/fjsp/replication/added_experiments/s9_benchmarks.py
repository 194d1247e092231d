"""S9, our algorithm with tabu search, on the public instances that data/benchmarks.csv lists.

Each family of instances is split into a `tuning` half, on which S9 was tuned, and a `held out` one.
"""

import pandas as pd

from fjsp.analysis.race import gap
from fjsp.locations import PROJECT

FAMILY_TITLES = {
    "brandimarte": "Brandimarte",
    "dauzere": "Dauzère-Pérès and Paulli",
    "behnke": "Behnke",
}


def with_listing(runs: pd.DataFrame) -> pd.DataFrame:
    """Add to each run its gap, and what data/benchmarks.csv says of its instance.

    An instance that is not listed gets "other" as its family and its half.
    """
    listing = pd.read_csv(PROJECT / "data/benchmarks.csv")
    # The runs already have a column `best_known`, and the two checksums are of no use here.
    listing = listing.drop(columns=["best_known", "sha256", "digest"])
    runs = runs.merge(listing, how="left", on="instance")
    return runs.assign(
        family=runs["family"].map(FAMILY_TITLES).fillna("other"),
        half=runs["half"].fillna("other"),
        gap=gap(runs, runs["makespan"]),
    )


def race_summary(runs: pd.DataFrame) -> pd.DataFrame:
    """Sum up the runs of `with_listing` in a row for each half, family and algorithm.

    Each instance counts once, with the mean gap of its runs. `gap` is the mean over the instances,
    `median` their median, and `worst` the largest. A run that found no schedule is in none of
    these, and is counted in `empty`.
    """
    keys = ["half", "family", "algorithm"]
    runs = runs.assign(empty=runs["makespan"].isna())
    by_instance = runs.groupby([*keys, "instance"]).agg(gap=("gap", "mean"), empty=("empty", "sum"))
    summary = by_instance.groupby(keys).agg(
        instances=("gap", "size"),
        gap=("gap", "mean"),
        median=("gap", "median"),
        worst=("gap", "max"),
        empty=("empty", "sum"),
    )
    return summary.reset_index()


def best_runs(runs: pd.DataFrame) -> pd.DataFrame:
    """Return each instance's best run of `with_listing`, beside its listed bounds.

    `below_by` is positive if the run beats the best known makespan. To repeat the run, one needs
    its `seed` and its `tin`, the total number of individuals that it may evaluate.
    """
    best = runs.loc[runs.groupby("instance", sort=False)["makespan"].idxmin()]
    best = best.assign(below_by=best["best_known"] - best["makespan"])
    about_instance = ["instance", "fjsplib_name", "half", "lower_bound", "best_known"]
    about_run = ["makespan", "below_by", "seed", "tin"]
    return best[about_instance + about_run]
