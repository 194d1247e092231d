"""Section 5.2: the four indexes based on TIN, and the summary table made of them."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from scipy.special import stdtrit

RUNS = 20  # at each TIN, in the paper
POINT = ["instance", "algorithm", "tin"]
AVERAGES = {"AVTIN": "makespan", "PDTIN": "diversity", "PCRTIN": "convergence"}


def short(tin: float) -> str:
    """50000 as 50k."""
    if np.isinf(tin):
        return "never"
    return f"{tin / 1e6:g}M" if tin >= 1e6 else f"{tin / 1e3:g}k" if tin >= 1e3 else f"{tin:g}"


def largest_budget(table: pd.DataFrame) -> pd.DataFrame:
    """The rows of each instance's largest TIN, or longest time limit."""
    budget = "tin" if "tin" in table else "time_limit"
    return table[table[budget] == table.groupby("instance")[budget].transform("max")]


def indexes(runs: pd.DataFrame) -> pd.DataFrame:
    """OVTIN, AVTIN, PDTIN and PCRTIN at each point, with intervals for the three averages."""
    points = runs.groupby(POINT, sort=False, as_index=False).agg(
        OVTIN=("makespan", "min"),
        AVTIN=("makespan", "mean"),
        PDTIN=("diversity", "mean"),
        PCRTIN=("convergence", "mean"),
    )
    return with_intervals(points, runs)


def with_intervals(points: pd.DataFrame, runs: pd.DataFrame) -> pd.DataFrame:
    """Adds 95% t intervals to the averages, unless a notebook has defined one as something else.

    The intervals end where the index does: at 0 and 1, or at the instance's target makespan.
    """
    table, groups = points.set_index(POINT), runs.groupby(POINT)
    floor = 0
    if "target" in runs:
        best = groups["makespan"].min().groupby("instance").transform("min")
        floor = np.minimum(groups["target"].first(), best)  # a run may beat the best known
    for index, column in AVERAGES.items():
        mean = groups[column].mean()
        if index not in table or not np.allclose(table[index], mean[table.index], equal_nan=True):
            continue
        margin = groups[column].sem() * stdtrit(groups[column].count() - 1, 0.975)
        least, most = (floor, np.inf) if index == "AVTIN" else (0, 1)
        after = list(table).index(index) + 1
        table.insert(after, f"{index}_high", (mean + margin).clip(upper=most))
        table.insert(after, f"{index}_low", (mean - margin).clip(lower=least))
    return table.reset_index()


def with_success(runs: pd.DataFrame, targets: Mapping[str, float]) -> pd.DataFrame:
    """Adds each run's target makespan, whether it reached it, and its gap to it in percent."""
    target = runs["instance"].map(targets)
    gap = 100 * (runs["makespan"] - target) / target.where(target > 0)
    return runs.assign(target=target, success=runs["makespan"] <= target, gap=gap)


def summary(runs: pd.DataFrame) -> pd.DataFrame:
    """Per instance and algorithm: its best, the first TIN to reach the target, and the last TIN."""
    rows = []
    for (instance, algorithm), own in runs.groupby(["instance", "algorithm"], sort=False):
        last = own[own["tin"] == own["tin"].max()]
        hits = own.loc[own["success"], "tin"]
        rows.append(
            {
                "instance": instance,
                "algorithm": algorithm,
                "target": own["target"].iloc[0],
                "best": own["makespan"].min(),
                "first_tin_at_target": hits.min() if len(hits) else np.nan,
                "largest_tin": last["tin"].iloc[0],
                "OVTIN": last["makespan"].min(),
                **{index: last[column].mean() for index, column in AVERAGES.items()},
                "success_rate": last["success"].mean(),
                "mean_gap_percent": last["gap"].mean(),
            }
        )
    return pd.DataFrame(rows).astype({"first_tin_at_target": "Int64"})
