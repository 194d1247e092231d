"""Whether the paper's structures help algorithms that the paper does not have.

A *structure* is a way to build an algorithm from a *base*, such as running three populations of it.
The runs are those of data/beyond/bases_runs.csv.
"""

import numpy as np
import pandas as pd

from fjsp.replication.added_experiments.mean_gaps import Estimate, difference, samples, with_gaps


def effects(runs: pd.DataFrame) -> pd.DataFrame:
    """Return how each structure changes the gap of its base, with Welch's 95% interval.

    The algorithms must be named by base and structure, such as "DE mixed" and "DE alone". Only
    the instances that no tuning saw count.
    """
    unseen_runs = with_gaps(runs[~runs["seen"]])
    gaps = samples(unseen_runs.assign(sample=unseen_runs["repeat"]))
    rows = []
    for name in gaps:
        base, structure = name.split()
        if structure == "alone":
            change = Estimate(np.nan, np.nan, np.nan)
        else:
            change = difference(gaps[name], gaps[f"{base} alone"])
        rows.append((base, structure, gaps[name].mean(), *change))
    columns = ["base", "structure", "gap", "change", "change_low", "change_high"]
    return pd.DataFrame(rows, columns=columns)
