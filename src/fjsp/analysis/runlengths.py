"""How many individuals it takes to reach a makespan, in the manner of COCO and IOHanalyzer."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from fjsp.analysis.indexes import POINT, largest_budget, short
from fjsp.analysis.statistics import interval, resample

_NONE = 1e30  # in place of a makespan; infinity would spoil the quantiles beside it


def hitting_times(runs: pd.DataFrame, slack: float = 0) -> np.ndarray:
    """Individuals up to the batch that first came within `slack` of the target; inf if none."""
    return np.array(
        [
            next((count for count, best in trace if best <= target * (1 + slack) + 1e-9), np.inf)
            for trace, target in zip(runs["trace"], runs["target"], strict=True)
        ],
        float,
    )


def expected_individuals(runs: pd.DataFrame) -> pd.DataFrame:
    """ERT: individuals spent until success or the run's end, over the number of successes.

    It is the expected cost of restarting runs of that TIN until one reaches the target.
    """
    runs = runs.assign(spent=np.minimum(hitting_times(runs), runs["evaluations"]))
    rows = []
    for point, own in runs.groupby(POINT, sort=False):
        spent, hits = own["spent"].to_numpy(), own["success"].to_numpy()
        with np.errstate(divide="ignore"):
            samples = resample(spent).sum(-1) / resample(hits).sum(-1)
            ert = spent.sum() / hits.sum()
        rows.append((*point, hits.sum(), ert, *interval(samples)))
    return pd.DataFrame(rows, columns=[*POINT, "hits", "ERT", "ERT_low", "ERT_high"])


def at_largest_tin(expected: pd.DataFrame) -> pd.DataFrame:
    """ERT and its interval as text, by algorithm and instance."""
    last = largest_budget(expected)
    text = last[["ERT", "ERT_low", "ERT_high"]].map(
        lambda count: "∞" if np.isinf(count) else short(float(f"{count:.2g}"))
    )
    cells = text["ERT"] + " [" + text["ERT_low"] + ", " + text["ERT_high"] + "]"
    shown = last.assign(ERT=cells.where(last["hits"] > 0, "∞"))
    return shown.pivot(index="algorithm", columns="instance", values="ERT")


def distribution(runs: pd.DataFrame, slacks: Sequence[float] = (0,)) -> pd.DataFrame:
    """The share of (run, target) pairs solved over individuals, in the runs of the largest TIN."""
    frames = []
    longest = largest_budget(runs)
    for (instance, algorithm), own in longest.groupby(["instance", "algorithm"], sort=False):
        times = np.sort(np.concatenate([hitting_times(own, slack) for slack in slacks]))
        tin = own["tin"].iloc[0]
        counts = np.unique(np.geomspace(min(100, tin), tin, 60).round().astype(int))
        solved = np.searchsorted(times, counts, side="right") / len(times)
        columns = {"instance": instance, "algorithm": algorithm, "individuals": counts}
        frames.append(pd.DataFrame(columns | {"solved": solved}))
    return pd.concat(frames, ignore_index=True)


def convergence(runs: pd.DataFrame) -> pd.DataFrame:
    """The best makespan so far in the runs of the largest budget: its median and quartiles.

    A run counts as the worst until its first schedule, and keeps its makespan once it has ended.
    """
    timed = "time_limit" in runs
    budget, x = ("time_limit", "seconds") if timed else ("tin", "individuals")
    frames = []
    for instance, longest in largest_budget(runs).groupby("instance", sort=False):
        limit = longest[budget].iloc[0]
        first = min((trace[0][0] for trace in longest["trace"] if trace), default=limit)
        grid = np.geomspace(np.clip(first, limit / 1e4, limit), limit, 60)
        grid = np.unique(grid if timed else grid.round().astype(int))
        for algorithm, own in longest.groupby("algorithm", sort=False):
            so_far = []
            for trace in own["trace"]:
                # A timed run ends within an iteration of its limit, and that one counts too.
                moments = [min(moment, grid[-1]) for moment, _ in trace]
                bests = np.array([_NONE, *(best for _, best in trace)])
                so_far.append(bests[np.searchsorted(moments, grid, side="right")])
            quartiles = np.quantile(so_far, [0.5, 0.25, 0.75], axis=0).T
            frame = pd.DataFrame(quartiles, columns=["median", "median_low", "median_high"])
            keys = pd.DataFrame({"instance": instance, "algorithm": algorithm, x: grid})
            frames.append(keys.join(frame.where(frame < _NONE / 1e3)))
    return pd.concat(frames, ignore_index=True)
