"""What a paper would score if its observations were told of the wrong algorithms.

Many observations hold for almost any algorithm. So a score means little until it is set beside
those of papers whose algorithms' names are shuffled, as in a permutation test.

Runs *meet* a makespan point if they come near what it reports.
"""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from fjsp.analysis.results import open_followup
from fjsp.replication.claim_checks import Checker
from fjsp.replication.claims import Claim, claim_verdict, makespan_points
from fjsp.replication.rules import YES
from fjsp.replication.synthetic_papers import shuffle_labels

PAPERS = 100  # how many shuffled ones are scored


def of_all(own: pd.DataFrame, claims: Sequence[Claim], study_file: str | None) -> pd.DataFrame:
    """Return the scores of shuffled papers on each kind of run that `answers` judges.

    The columns are those of `shuffled`, and `runs`, which names the kind. Only the scores of the
    study's `own` runs, "in_sample", are computed here. The others are read from a stored table:
    that of the study in `study_file` if it has made one, or else the repository's.
    """
    own_scores = shuffled(own, claims).assign(runs="in_sample")
    stored_scores, _ = open_followup("chance", study_file)
    our_scores, _ = open_followup("chance")
    # A study's table lacks the kind "text" if an earlier release made it.
    missing_scores = our_scores[~our_scores["runs"].isin(stored_scores["runs"])]
    return pd.concat([own_scores, stored_scores, missing_scores])


def shuffled(runs: pd.DataFrame, claims: Sequence[Claim]) -> pd.DataFrame:
    """Score shuffled papers on these runs, with a row for each paper and claim.

    The columns are:

    - `shuffle`: the paper's number, from 1.
    - `id`: the claim's.
    - `holding`: how many of its checks hold.
    - `reproduced`: whether the whole claim does.
    - `points`: how many of its makespans one seed's experiment meets, on average over the seeds.
    """
    rng = np.random.default_rng(0)
    checker = Checker(runs)
    seed_checkers = [Checker(seed_runs) for _, seed_runs in runs.groupby("seed")]
    rows = []
    for number in range(1, PAPERS + 1):
        for claim in shuffle_labels(claims, rng):
            verdicts = [checker.outcome(check).verdict for check in claim["checks"]]
            points_met = [_count_points_met(claim, seed_checker) for seed_checker in seed_checkers]
            rows.append(
                {
                    "shuffle": number,
                    "id": claim["id"],
                    "holding": verdicts.count(YES),
                    "reproduced": claim_verdict(claim, verdicts) == YES,
                    "points": sum(points_met) / len(points_met),
                }
            )
    return pd.DataFrame(rows)


def _count_points_met(claim: Claim, checker: Checker) -> int:
    return sum(checker.outcome(check).is_met for check in makespan_points([claim]))
