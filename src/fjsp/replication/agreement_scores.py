"""How near one experiment comes to the paper, in four numbers.

An experiment is the paper's 20 runs at each TIN, on one seed. `measures` gives the four numbers.

A *point* is a check that reports a makespan on K2 to K5.

S1 to S7 are the paper's algorithms, and K1 to K5 its instances. *Diversity* is how much the
individuals of a population differ. *PCRTIN*, the mean of the column `convergence`, is the share of
a run that had passed when it found its best.
"""

from collections.abc import Sequence
from typing import TypedDict

import numpy as np
import pandas as pd

from fjsp.analysis.indexes import POINT, short
from fjsp.analysis.rank_correlation import kendall
from fjsp.analysis.statistics import cube
from fjsp.replication.claim_checks import Check, describe, run_check
from fjsp.replication.claims import Claim, all_checks, makespan_points
from fjsp.replication.synthetic_papers import write_paper

FIRST_DISCUSSED_TIN = 45_000  # where the paper compares algorithms, it names TINs from here on
SEVERAL_POPULATIONS_CLAIMS = ("C12", "C13")  # they raise diversity, and improve S1


class AgreementScores(TypedDict):
    """How near one experiment comes to the paper.

    Attributes
    ----------
    points : int
        How many of the paper's 30 reported makespans it meets.
    tau : float
        Kendall's tau with the paper's four orders of diversity and PCRTIN, on average.
    contrasts : int
        How many of the nine comparisons of one population with three go the paper's way.
    best_K5 : float
        The best makespan of S5 on K5. In the paper it is the optimum, 11.
    """

    points: int
    tau: float
    contrasts: int
    best_K5: float


def measures(runs: pd.DataFrame, claims: Sequence[Claim]) -> AgreementScores:
    """Score how near one experiment comes to the paper."""
    first_tin = min(FIRST_DISCUSSED_TIN, runs["tin"].max())  # a small study may stop short of it
    long_runs = runs[runs["tin"] >= first_tin]

    orders = [check for check in all_checks(claims) if check["rule"] == "order"]
    # The means come in the paper's rising order, so a tau of 1 says that ours is the same.
    taus = [kendall(_mean_results(long_runs, order, order["rising"])) for order in orders]
    comparisons = all_checks(claim for claim in claims if claim["id"] in SEVERAL_POPULATIONS_CLAIMS)
    s5_on_k5 = runs[(runs["instance"] == "K5") & (runs["algorithm"] == "S5")]
    return AgreementScores(
        points=_count_points_met(runs, claims),
        tau=float(np.mean(taus)),
        contrasts=sum(_agrees_with_paper(long_runs, comparison) for comparison in comparisons),
        best_K5=s5_on_k5["makespan"].min(),
    )


def _mean_results(runs: pd.DataFrame, check: Check, algorithms: Sequence[str]) -> np.ndarray:
    """Return each algorithm's mean on a check's instance: of its measure, or else of makespan."""
    instance_runs = runs[runs["instance"] == check["instance"]]
    values = cube(instance_runs, check.get("measure", "makespan"), algorithms)
    return values.mean(axis=(0, 2))  # over TINs and runs


def _agrees_with_paper(runs: pd.DataFrame, comparison: Check) -> bool:
    """Tell whether two algorithms' means differ in the direction that the paper reports.

    A comparison names first, as `algorithm`, the one that the paper puts ahead of `other`. With a
    `measure`, which is diversity, ahead means strictly higher. Without one it means a makespan that
    is no higher: equal means agree, as when both algorithms always find the optimum.
    """
    algorithms = [comparison["algorithm"], comparison["other"]]
    mean, other_mean = _mean_results(runs, comparison, algorithms)
    if "measure" in comparison:
        return bool(mean > other_mean)
    return bool(mean <= other_mean)  # a makespan, so lower is better


def points(runs: pd.DataFrame, claims: Sequence[Claim]) -> pd.DataFrame:
    """List the makespans that the paper reports on K2 to K5, and whether an experiment meets each.

    What it takes to meet a point depends on what the paper says:

    - "first reaches it at this TIN": our first TIN is within a factor of 3 of the paper's.
    - "never reaches it": at most 1.5% of our runs do.
    - "its best is this": our best is within 1 of it.
    - "reaches it", with no TIN: one of our runs does.

    The columns are `paper` and `found`, which say in words what each shows, `met`, and `tested`,
    which is False if the runs are too few or too short.
    """
    grouped_runs = runs[[*POINT, "run", "makespan"]].groupby(["instance", "algorithm"])
    rows = []
    for check in makespan_points(claims):
        algorithm_runs = grouped_runs.get_group((check["instance"], check["algorithm"]))
        outcome = run_check(algorithm_runs, check)
        found = _finding(algorithm_runs, check)
        rows.append((describe(check), found, outcome.is_met, outcome.tested))
    return pd.DataFrame(rows, columns=["paper", "found", "met", "tested"])


def _finding(algorithm_runs: pd.DataFrame, check: Check) -> str:
    """Say when and how often the runs reach a check's makespan, or else what their best is."""
    hits = algorithm_runs[algorithm_runs["makespan"] <= check["makespan"]]
    if hits.empty or check["rule"] == "ends_at":
        return f"its best is {algorithm_runs['makespan'].min():g}"
    return f"first at {short(hits['tin'].min())}, and in {len(hits)} of {len(algorithm_runs)} runs"


def _count_points_met(runs: pd.DataFrame, claims: Sequence[Claim]) -> int:
    return int(points(runs, claims)["met"].sum())


def points_of_true_papers(runs: pd.DataFrame, claims: Sequence[Claim]) -> list[int]:
    """Count the points that a faithful repeat would meet, to show how many are lost to luck alone.

    Each seed's runs are written up as a made-up paper, whose points the next seed's runs must meet.
    The last seed's paper goes to the first seed. The result has a count for each paper.
    """
    experiments = [seed_runs for _, seed_runs in runs.groupby("seed")]
    # The made-up papers report only makespans, for the same algorithms as the real one.
    templates = [claim | {"checks": makespan_points([claim])} for claim in claims]
    counts = []
    for number, experiment in enumerate(experiments):
        paper = write_paper(experiment, templates, np.random.default_rng(number))
        repeat = experiments[(number + 1) % len(experiments)]
        counts.append(_count_points_met(repeat, paper))
    return counts
