"""Whether the paper's general claims follow from the numbers in its own text.

No run of ours is used. The text gives enough to rank the seven algorithms by success on K2 to K5,
and by diversity and PCRTIN on K3 and K4.

S1 to S7 are the paper's algorithms, and K2 to K5 four of its instances. S1 is a genetic algorithm
(GA) and S2 is invasive weed optimisation (IWO). S3 and S4 are the same two with three populations
each. S5 to S7 combine the GA and IWO.

*Success* is how soon an algorithm reaches the optimum. *Diversity* is how much the individuals of a
population differ. *PCRTIN*, or `convergence`, is the share of a run that had passed when it found
its best.
"""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from fjsp.analysis.rank_correlation import mean_spearman, shuffled_p
from fjsp.replication.claim_checks import Check
from fjsp.replication.claims import Claim, all_checks
from fjsp.replication.rules import SIGNIFICANCE
from fjsp.solver.parameters import PAPER

# By instance and then algorithm, as in scores["K2"]["S5"]. Only their order matters.
Scores = dict[str, dict[str, float]]


class Support(NamedTuple):
    """Whether the paper's numbers support a claim, and those numbers in a few words."""

    supported: bool
    evidence: str


def support(claims: Sequence[Claim]) -> pd.DataFrame:
    """Tell for each of the paper's seven general claims whether its own numbers support it.

    The numbers are those in the checks of all `claims`. The columns are the general claim's `id`,
    `supported` and `evidence`.
    """
    ranks = reported_ranks(claims)  # tables by [algorithm, instance], in which higher is more
    success = ranks["success"]
    diversity = ranks["diversity"]
    # The keys are the claims' ids in data/claims.yaml.
    support_by_claim = {
        "C6": _has_place_in_ranking(success, "S5", place=1),  # the mixed structure is the best
        "C7": _has_place_in_ranking(success, "S7", place=2),  # the multistage one is second
        # More diverse algorithms improve for longer, and find the optimum more often.
        "C10": _goes_with_diversity(diversity, ranks["convergence"]),
        "C11": _goes_with_diversity(diversity, success),
        "C12": _several_populations_raise_diversity(diversity),
        "C13": _several_populations_improve_ga(success),
        "C14": _several_populations_do_not_improve_iwo(success),
    }
    table = pd.DataFrame(support_by_claim.values())
    table.insert(0, "id", list(support_by_claim))
    return table


def reported_ranks(claims: Sequence[Claim]) -> dict[str, pd.DataFrame]:
    """Rank the algorithms by what the paper reports of `success`, `diversity` and `convergence`.

    Each of the three tables has a row per algorithm and a column per instance. Rank 7 is the most
    successful, the most diverse or the latest, and ties share their mean rank.
    """
    checks = all_checks(claims)
    scores_by_measure = {
        "success": _success_scores(checks),
        "diversity": _order_scores(checks, "diversity"),
        "convergence": _order_scores(checks, "convergence"),
    }
    return {
        measure: pd.DataFrame(scores).loc[list(PAPER)].rank()
        for measure, scores in scores_by_measure.items()
    }


def _success_scores(checks: Sequence[Check]) -> Scores:
    """Score an algorithm the higher, the sooner the paper says that it reaches the optimum.

    On K5, where only S5 does, the score goes by the best makespan.
    """
    # A check "never reaches this makespan" always names the optimum, so it tells us what that is.
    optima = {check["instance"]: check["makespan"] for check in checks if check["rule"] == "never"}
    scores: Scores = defaultdict(dict)
    for check in checks:
        if "makespan" not in check:
            continue
        instance = check["instance"]
        if instance == "K5":
            scores[instance][check["algorithm"]] = -check["makespan"]
        elif check["makespan"] == optima.get(instance):
            first_tin = check.get("tin", np.inf)  # a "never" has no TIN
            scores[instance][check["algorithm"]] = -first_tin
    return scores


def _order_scores(checks: Sequence[Check], measure: str) -> Scores:
    """Score each algorithm by its position where the paper lists them from lowest to highest."""
    scores: Scores = defaultdict(dict)
    for check in checks:
        if check["rule"] == "order" and check["measure"] == measure:
            for position, algorithm in enumerate(check["rising"]):
                scores[check["instance"]][algorithm] = position
    return scores


def _has_place_in_ranking(success: pd.DataFrame, algorithm: str, place: int) -> Support:
    """Tell whether an algorithm comes first, second and so on, by its mean rank in success."""
    ranks_from_best = len(PAPER) + 1 - success  # now 1 is the best
    mean_ranks = ranks_from_best.mean(axis="columns").sort_values()
    leaders = ", ".join(f"{name} {rank:.2f}" for name, rank in mean_ranks.head(3).items())
    return Support(mean_ranks.index[place - 1] == algorithm, f"mean ranks: {leaders}")


def _goes_with_diversity(diversity: pd.DataFrame, other: pd.DataFrame) -> Support:
    """Tell whether the more diverse algorithms also rank higher in the `other` table.

    Spearman's rho is averaged over the instances, and tested by permuting the algorithms.
    """
    instances = list(diversity.columns)
    diversity_ranks = diversity.T.to_numpy()  # by [instance, algorithm]
    other_ranks = other[instances].T.to_numpy()
    rho = float(mean_spearman(diversity_ranks, other_ranks))
    p_value = shuffled_p(diversity_ranks, other_ranks)
    evidence = f"rho = {rho:.2f} on {' and '.join(instances)}, p = {p_value:.3f}"
    return Support(p_value < SIGNIFICANCE, evidence)


def _several_populations_raise_diversity(diversity: pd.DataFrame) -> Support:
    """Tell whether S3 is more diverse than S1, and S4 than S2, in most of the comparisons."""
    raised = _instances_ahead(diversity, "S3", "S1") + _instances_ahead(diversity, "S4", "S2")
    pairs = 2 * len(diversity.columns)  # the GA's and IWO's, on each instance
    return Support(raised > pairs / 2, f"higher in {raised} of {pairs} pairs")


def _several_populations_improve_ga(success: pd.DataFrame) -> Support:
    """Tell whether S3 is more successful than S1 on more than half of the instances."""
    ahead = _instances_ahead(success, "S3", "S1")
    instances = len(success.columns)
    return Support(ahead > instances / 2, f"S3 is ahead on {ahead} of {instances} instances")


def _several_populations_do_not_improve_iwo(success: pd.DataFrame) -> Support:
    """Tell whether S4 is more successful than S2 on fewer than half of the instances."""
    ahead = _instances_ahead(success, "S4", "S2")
    instances = len(success.columns)
    return Support(ahead < instances / 2, f"S4 is ahead on {ahead} of {instances} instances")


def _instances_ahead(ranks: pd.DataFrame, algorithm: str, other: str) -> int:
    """Count the instances on which one algorithm ranks above another."""
    return int((ranks.loc[algorithm] > ranks.loc[other]).sum())
