"""The one rule by which we rank S1 to S7, applied to experiments and to samples of settings.

The rule is that of the claims C6 and C7. Take K2 to K4 at the TINs from 45k, which are those that
the paper discusses, and K5 at 1M. Rank the algorithms at each TIN, by mean makespan (AVTIN) or by
best makespan (OVTIN). Average the ranks over each instance's TINs, and then over the instances.
"""

from collections.abc import Mapping

import pandas as pd

from fjsp.analysis import statistics
from fjsp.analysis.rank_tests import TIE_DECIMALS
from fjsp.replication.claims import load_claims
from fjsp.solver.parameters import PAPER

RANKED_BY = {"AVTIN": "mean makespan", "OVTIN": "best makespan"}


def smallest_ranked_tins() -> Mapping[str, int]:
    """Return for each of K2 to K5 the TIN from which on the algorithms are ranked."""
    [best_overall] = [claim for claim in load_claims() if claim["id"] == "C6"]
    smallest_tins = best_overall["checks"][0]["from"]
    assert isinstance(smallest_tins, dict)
    return smallest_tins


def ranked_runs(runs: pd.DataFrame) -> pd.DataFrame:
    """Keep the runs that the rule ranks. Where a study stops short, keep its largest TIN."""
    on_k2_to_k5 = runs[runs["instance"].isin(smallest_ranked_tins())]
    smallest_ranked = on_k2_to_k5["instance"].map(smallest_ranked_tins())
    largest_run = on_k2_to_k5.groupby("instance")["tin"].transform("max")
    is_ranked = (on_k2_to_k5["tin"] >= smallest_ranked) | (on_k2_to_k5["tin"] == largest_run)
    return on_k2_to_k5[is_ranked]


def of_experiments(runs: pd.DataFrame) -> pd.DataFrame:
    """Rank the algorithms in each seed's experiment.

    The columns are `algorithm`, `place`, `mean_rank`, `seed` and `ranked_by` (AVTIN or OVTIN).
    """
    tables = []
    for seed, experiment in ranked_runs(runs).groupby("seed"):
        for index in RANKED_BY:
            ranking = statistics.ranking(experiment, index)[["algorithm", "place", "mean_rank"]]
            tables.append(ranking.assign(seed=seed, ranked_by=index))
    return pd.concat(tables, ignore_index=True)


def over_sets(sample: pd.DataFrame, index: str) -> pd.DataFrame:
    """Count how often each algorithm is first, and second, over many sets of settings.

    A row of `sample` is one set, named by its `number`, on one instance at one TIN. The algorithms
    are ranked by the columns `S1_INDEX` to `S7_INDEX`. The result has a row per `algorithm`, with
    its `mean_rank`, the shares of the sets in which it is `first` and `second`, and the number of
    `sets`. A set has one row per instance, so all its rows weigh the same. Algorithms that tie
    share their places: two that tie for the lead are each half first, and half second.
    """
    makespans = sample[[f"{name}_{index}" for name in PAPER]].set_axis(PAPER, axis="columns")
    ranks_on_instances = makespans.round(TIE_DECIMALS).rank(axis="columns")
    ranks = ranks_on_instances.groupby(sample["number"]).mean()  # a row per set

    best_place = ranks.rank(axis="columns", method="min")
    worst_place = ranks.rank(axis="columns", method="max")
    tied_count = worst_place - best_place + 1
    table = pd.DataFrame({"mean_rank": ranks.mean()})
    for place, column in [(1, "first"), (2, "second")]:
        takes_place = (best_place <= place) & (place <= worst_place)
        table[column] = (takes_place / tied_count).mean()
    return table.assign(sets=len(ranks)).reset_index(names="algorithm")
