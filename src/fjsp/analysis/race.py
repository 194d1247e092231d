"""Timed runs: each has a history of (seconds, best makespan so far)."""

import json

import numpy as np
import pandas as pd


def race_table(runs: pd.DataFrame) -> pd.DataFrame:
    """The runs of `open_results(timed=True)`, as the functions below take them."""
    history = runs["trace"].map(lambda trace: json.dumps(trace, separators=(",", ":")))
    table = runs.assign(limit=runs["time_limit"], history=history, best_known=runs["target"])
    columns = "instance algorithm run limit seconds makespan proven history best_known"
    return table[columns.split()]


def gap(race: pd.DataFrame, makespans: pd.Series) -> pd.Series:
    return 100 * (makespans - race["best_known"]) / race["best_known"]


def best_by(histories: pd.Series, seconds: float) -> pd.Series:
    """Each run's best makespan at that time; NaN if it had no schedule yet."""
    return histories.map(lambda h: min((best for at, best in h if at <= seconds), default=np.nan))


def gaps_over_time(race: pd.DataFrame) -> pd.DataFrame:
    """Each algorithm's mean gap in percent, from the time when all its runs have a schedule."""
    rows = []
    for algorithm, own in race.groupby("algorithm", sort=False):
        limit, histories = own["limit"].max(), own["history"].map(json.loads)
        times = np.geomspace(min(0.01, limit / 10), limit, 41)
        # A run ends within an iteration of its limit, and that last one counts too.
        bests = [*(best_by(histories, seconds) for seconds in times[:-1]), own["makespan"]]
        for seconds, best in zip(times, bests, strict=True):
            rows.append((algorithm, seconds, gap(own, best).mean(skipna=False)))
    return pd.DataFrame(rows, columns=["algorithm", "seconds", "gap"]).dropna()


def standings(race: pd.DataFrame) -> pd.DataFrame:
    """Per instance and algorithm: means over the runs, and how many hit the best known."""
    hit = race["makespan"] <= race["best_known"]
    found = race["history"].map(
        lambda text: max((at for at, _ in json.loads(text)), default=np.nan)
    )
    runs = race.assign(hit=hit, hit_at=found.where(hit), gap=gap(race, race["makespan"]))
    groups = runs.groupby(["instance", "algorithm"], sort=False)
    means = groups[["limit", "best_known", "makespan", "gap", "seconds", "proven"]].mean()
    counts = groups.agg(runs=("hit", "size"), hits=("hit", "sum"), slowest_hit=("hit_at", "max"))
    counts["empty"] = counts["runs"] - groups["makespan"].count()
    return means.join(counts).reset_index()
