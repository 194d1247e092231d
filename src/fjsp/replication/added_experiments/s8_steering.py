"""Whether S8, which steers its mutation by diversity, finds the optimum more often than others.

The runs are those of data/beyond/extensions_runs.csv, with a column `success` that says whether a
run found the optimum. An algorithm whose name ends in "literal" ran under the literal reading, and
the others under the inferred one.

One success rate is *higher* than another by the report's rule, `rules.higher`: Vargha and Delaney's
A must show at least a small effect, and its bootstrap interval must lie above one half.
"""

import pandas as pd

from fjsp.replication import rules


def against_rivals(runs: pd.DataFrame) -> pd.DataFrame:
    """Compare S8's success rate with that of each other algorithm, under the same reading.

    There is a row for each rival and instance. The column `S8 is` says "higher", "lower" or
    "no clear difference".
    """
    rivals = [name for name in runs["algorithm"].unique() if name not in ("S8", "S8 literal")]
    rows = []
    for rival in rivals:
        s8 = "S8 literal" if rival.endswith("literal") else "S8"
        for instance, instance_runs in runs.groupby("instance"):
            s8_ahead = rules.higher(instance_runs, s8, rival, "success")
            if s8_ahead.verdict == rules.YES:
                standing = "higher"
            elif _is_higher(instance_runs, rival, s8):
                standing = "lower"
            else:
                standing = "no clear difference"
            rows.append((rival, instance, standing, s8_ahead.measured))
    return pd.DataFrame(rows, columns=["against", "instance", "S8 is", "evidence"])


def instances_where_higher(runs: pd.DataFrame, algorithm: str, other: str) -> list[str]:
    """Return the instances on which one algorithm's success rate is higher than the other's.

    There are none if either algorithm did not run.
    """
    if not {algorithm, other} <= set(runs["algorithm"]):
        return []
    return [
        instance
        for instance, instance_runs in runs.groupby("instance")
        if _is_higher(instance_runs, algorithm, other)
    ]


def _is_higher(runs: pd.DataFrame, algorithm: str, other: str) -> bool:
    return rules.higher(runs, algorithm, other, "success").verdict == rules.YES
