"""Summaries of a race: runs that had a time limit in place of a number of individuals.

`race_table` makes the table that the other functions take. In it, a run's `history` is JSON text
that lists its improvements as [seconds, best makespan so far], so that the table can be a CSV file.
"""

import json

import numpy as np
import pandas as pd

from fjsp.analysis.indexes import gap_in_percent

_COLUMNS = [
    "instance",
    "algorithm",
    "run",
    "limit",
    "seconds",
    "makespan",
    "proven",
    "history",
    "best_known",
]
_STEPS_OF_A_CURVE = 41
_FIRST_STEP = 0.01  # seconds, unless that is over a tenth of the time limit


def race_table(runs: pd.DataFrame) -> pd.DataFrame:
    """Convert a study's timed runs to the table that `standings` and `gaps_over_time` take.

    Parameters
    ----------
    runs : DataFrame
        The runs of `open_results(study_file, timed=True)`, with the columns `instance`,
        `algorithm`, `run`, `time_limit`, `seconds`, `makespan`, `proven`, `trace` and `target`.

    Returns
    -------
    DataFrame
        Those columns alone, of which three are renamed: `time_limit` is `limit`, `target` is
        `best_known`, and `trace` is `history`, as JSON text.
    """
    history = runs["trace"].map(lambda trace: json.dumps(trace, separators=(",", ":")))
    table = runs.assign(limit=runs["time_limit"], history=history, best_known=runs["target"])
    return table[_COLUMNS]


def gap(race: pd.DataFrame, makespans: pd.Series) -> pd.Series:
    """Return how far each makespan is above the `best_known` of its row in `race`, in percent."""
    return gap_in_percent(makespans, race["best_known"])


def gaps_over_time(race: pd.DataFrame) -> pd.DataFrame:
    """Compute each algorithm's mean gap to the best known makespan, as its runs go on.

    Parameters
    ----------
    race : DataFrame
        The runs of one time limit from `race_table`, with the columns `algorithm`, `limit`,
        `makespan`, `history` and `best_known`.

    Returns
    -------
    DataFrame
        A curve per `algorithm`: the `gap` in percent after so many `seconds`, averaged over all its
        instances and runs. It has up to 41 rows, evenly spaced on a log scale, and starts once
        every run has a schedule.

    Examples
    --------
    >>> race = pd.DataFrame({"history": ["[[0.005,15],[0.5,10]]"], "makespan": [10]})
    >>> gaps_over_time(race.assign(algorithm="S9", limit=1, best_known=10)).iloc[[0, -1]]
       algorithm  seconds   gap
    0         S9     0.01  50.0
    40        S9     1.00   0.0
    """
    rows = []
    for algorithm, runs in race.groupby("algorithm", sort=False):
        limit = runs["limit"].max()
        steps = np.geomspace(min(_FIRST_STEP, limit / 10), limit, _STEPS_OF_A_CURVE)
        histories = runs["history"].map(json.loads)
        makespans_at_steps = [histories.apply(_best_after, seconds=step) for step in steps[:-1]]
        # A run may overshoot its limit to finish an iteration. So the last step takes the final
        # makespans, even those that were found just after the limit.
        makespans_at_steps.append(runs["makespan"])

        for seconds, makespans in zip(steps, makespans_at_steps, strict=True):
            # This is NaN, and the row is dropped, while any run has no schedule.
            mean_gap = gap(runs, makespans).mean(skipna=False)
            rows.append((algorithm, seconds, mean_gap))
    return pd.DataFrame(rows, columns=["algorithm", "seconds", "gap"]).dropna()


def _best_after(history: list[list[float]], seconds: float) -> float:
    """Return a run's best makespan after so many seconds, or NaN if it had no schedule yet."""
    return min((makespan for moment, makespan in history if moment <= seconds), default=np.nan)


def standings(race: pd.DataFrame) -> pd.DataFrame:
    """Sum up how each algorithm's timed runs end on each instance.

    Parameters
    ----------
    race : DataFrame
        The runs of one time limit from `race_table`, with the columns `instance`, `algorithm`,
        `limit`, `seconds`, `makespan`, `proven`, `history` and `best_known`.

    Returns
    -------
    DataFrame
        A row per `instance` and `algorithm`, with these columns:

        - `limit`, `best_known`, `seconds`: means over all runs.
        - `makespan`, `gap` (in percent): means over the runs that found a schedule.
        - `proven`: the share of runs that proved their schedule optimal.
        - `runs`, `hits`, `empty`: how many runs there are, how many reach the best known makespan,
          and how many found no schedule.
        - `slowest_hit`: the most seconds that one of those hits took to find its final schedule.

    Examples
    --------
    >>> race = pd.DataFrame({"history": ["[[0.5,10]]", "[[0.1,12]]"], "makespan": [10, 12]})
    >>> race = race.assign(instance="K3", algorithm="S9", best_known=10)
    >>> table = standings(race.assign(limit=1, seconds=1, proven=False))
    >>> table[["makespan", "gap", "runs", "hits", "slowest_hit"]]
       makespan   gap  runs  hits  slowest_hit
    0      11.0  10.0     2     1          0.5
    """
    hit = race["makespan"] <= race["best_known"]
    seconds_to_hit = race["history"].map(_last_improvement).where(hit)
    runs = race.assign(hit=hit, seconds_to_hit=seconds_to_hit, gap=gap(race, race["makespan"]))

    groups = runs.groupby(["instance", "algorithm"], sort=False)
    table = groups[["limit", "best_known", "makespan", "gap", "seconds", "proven"]].mean()
    table["runs"] = groups.size()
    table["hits"] = groups["hit"].sum()
    table["slowest_hit"] = groups["seconds_to_hit"].max()
    table["empty"] = table["runs"] - groups["makespan"].count()
    return table.reset_index()


def _last_improvement(history_json: str) -> float:
    """Return after how many seconds a run found its final schedule, or NaN if it found none."""
    return max((moment for moment, _ in json.loads(history_json)), default=np.nan)
