"""Counts how much of the paper one experiment shows, so that two readings compare like with like.

Five experiments together get five chances at each makespan that the paper reports. So each is
counted alone here. The B claims, on the GA and IWO alone, are counted apart from the C claims, on
the structures, since some of the text settings were fitted to the former.
"""

from collections.abc import Sequence

import pandas as pd

from fjsp.replication import chance_level
from fjsp.replication.claims import Claim, judge
from fjsp.replication.repeated_seeds import pooled
from fjsp.replication.rules import YES


def observations_seen(runs: pd.DataFrame, claims: Sequence[Claim]) -> pd.DataFrame:
    """Count the observations on K2 to K5 that each seed's experiment shows, and what chance would.

    The columns are:

    - `seed`: the experiment's.
    - `shuffle`: 0 for the real paper. The others are papers whose algorithms' names are shuffled,
      and are judged on the first seed alone.
    - `claims`: "B" or "C".
    - `seen`, `observations`: how many of their observations it shows, and how many it can test.
    """
    claims = [claim for claim in claims if claim["id"] != "C1"]  # that is about K1
    experiments = {seed: pooled(seed_runs) for seed, seed_runs in runs.groupby("seed")}

    tables = []
    for seed, experiment in experiments.items():
        checks = judge(experiment, claims)
        counts = checks.assign(seen=checks["verdict"] == YES, observations=checks["tested"])
        tables.append(_sum_by_group(counts.assign(shuffle=0)).assign(seed=seed))

    first_seed = min(experiments)
    shuffled = chance_level.shuffled(experiments[first_seed], claims)
    by_chance = _sum_by_group(shuffled.assign(seen=shuffled["holding"], observations=0))
    testable = tables[0].set_index("claims")["observations"]
    by_chance["observations"] = by_chance["claims"].map(testable)
    tables.append(by_chance.assign(seed=first_seed))
    return pd.concat(tables)[["seed", "shuffle", "claims", "seen", "observations"]]


def _sum_by_group(counts: pd.DataFrame) -> pd.DataFrame:
    """Add up each paper's `seen` and `observations`, over its B claims and over its C claims."""
    by_group = counts.assign(claims=counts["id"].str[0]).groupby(["shuffle", "claims"])
    return by_group[["seen", "observations"]].sum().reset_index()
