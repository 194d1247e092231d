"""What the paper concludes from each of Figures 4 to 11, beside what our figure shows.

These sentences end the captions. They describe the one experiment that is drawn, on the TINs that
data/claims.yaml gives for the conclusion. `data` is the table that the figure shows.
"""

from collections.abc import Mapping, Sequence

import pandas as pd

from fjsp.analysis.indexes import largest_budget
from fjsp.analysis.rank_correlation import mean_spearman
from fjsp.analysis.statistics import TIE_DECIMALS
from fjsp.analysis.text import listed
from fjsp.replication.claim_checks import Check, describe_tins, select_runs

_FEWEST_TO_COMPARE = 3  # two algorithms are always in the same order, or in the opposite one
_ORDINALS = dict(enumerate(["first", "second", "third", "fourth", "fifth", "sixth", "seventh"], 1))


def sentences(
    data: pd.DataFrame, checks: Sequence[Check], optima: Mapping[str, float]
) -> list[str]:
    """Return a few sentences for each conclusion among a figure's `checks` that its data show."""
    shown = set(data.columns)
    places: dict[str, list[Check]] = {}  # the paper's overall ranking, by the index
    conclusions = []
    for check in checks:
        points = select_runs(data, check)
        if points is None:
            continue
        is_overall = len(check["instance"].split()) > 1
        is_comparison = check["rule"] in ("better", "no_better")
        is_on_populations = is_comparison and check["algorithm"] in ("S3", "S4")
        if check["rule"] == "place" and is_overall and check["index"] in shown:
            places.setdefault(check["index"], []).append(check)
        elif check.get("y") == "success" and {"OVTIN", "PDTIN"} <= shown:
            conclusions.append(_diversity_and_optimum(points, check, optima[check["instance"]]))
        elif check.get("y") == "convergence" and {"PCRTIN", "PDTIN"} <= shown:
            conclusions.append(_diversity_and_pcrtin(points, check))
        elif is_on_populations and "OVTIN" in shown and "AVTIN" not in shown:
            conclusions.append(_several_populations(points, check))

    conclusions += [_overall_ranking(data, of_index) for of_index in places.values()]
    if {"OVTIN", "AVTIN"} <= shown:
        conclusions.append(_first_is_not_best(data, optima))
    return [conclusion for conclusion in conclusions if conclusion]


def mean_ranks(points: pd.DataFrame, index: str) -> pd.Series:
    """Rank the algorithms at each TIN, and average over the TINs and then over the instances.

    The result is sorted, best first. It is what `statistics.ranking` gives for the runs.
    """
    values = points.pivot(index=["instance", "tin"], columns="algorithm", values=index)
    ranks = values.round(TIE_DECIMALS).rank(axis="columns")
    return ranks.groupby("instance").mean().mean().sort_values(kind="stable")


def _overall_ranking(data: pd.DataFrame, places: Sequence[Check]) -> str:
    """Set the paper's first and second place beside our ranking by one index."""
    check = places[0]  # they differ only in the algorithm and its place
    ranks = mean_ranks(select_runs(data, check), check["index"])
    our_order = list(ranks.index)
    shown = [place for place in places if place["algorithm"] in ranks]
    if not shown or len(our_order) < _FEWEST_TO_COMPARE:
        return ""
    paper = [f"{place['algorithm']} {_ORDINALS[place['place']]}" for place in shown]
    ours = [
        f"{place['algorithm']} {_ORDINALS[our_order.index(place['algorithm']) + 1]}"
        for place in shown
    ]
    all_ranks = ", ".join(f"{name} {rank:.1f}" for name, rank in ranks.items())
    return (
        f"**Overall, by {check['index']}.** The paper puts {listed(paper)}, and we have "
        f"{listed(ours)}. Our mean ranks, over TINs {describe_tins(check)}, are {all_ranks}."
    )


def _first_is_not_best(data: pd.DataFrame, optima: Mapping[str, float]) -> str:
    """Name the instances on which one algorithm has the lowest mean, but another arrives first."""
    cases = []
    for instance, points in data.groupby("instance"):
        at_optimum = points[points["OVTIN"] <= optima[instance]]
        first = at_optimum.loc[at_optimum["tin"] == at_optimum["tin"].min(), "algorithm"]
        longest = largest_budget(points)
        lowest = longest.loc[longest["AVTIN"] == longest["AVTIN"].min(), "algorithm"]
        if len(lowest) == 1 and not first.empty and set(first).isdisjoint(lowest):
            cases.append(
                f"On {instance}, {listed(first)} got there first, "
                f"but {listed(lowest)} has the lowest mean at the largest TIN."
            )
    if not cases:
        return ""
    return (
        "**First is not best.** One good run is enough to reach the optimum, whereas a low mean "
        f"needs most runs to be good. {' '.join(cases)}"
    )


def _diversity_and_optimum(points: pd.DataFrame, check: Check, optimum: float) -> str:
    """Compare how often the more diverse and the less diverse half are at the optimum."""
    rising = list(points.groupby("algorithm")["PDTIN"].mean().sort_values().index)
    if len(rising) < _FEWEST_TO_COMPARE:
        return ""
    half = len(rising) // 2
    least_diverse = rising[:half]
    most_diverse = rising[-half:]
    hits = (points["OVTIN"] <= optimum).groupby(points["algorithm"]).sum()
    point_count = half * points["tin"].nunique()
    hits_of_most = hits[most_diverse].sum()
    hits_of_least = hits[least_diverse].sum()
    if hits_of_most > hits_of_least:
        outcome = "Our figure points the same way."
    elif hits_of_most < hits_of_least:
        outcome = "Our figure points the other way."
    else:
        outcome = "Our figure does not show that."
    return (
        "**The paper concludes** that a more diverse algorithm is more likely to find the optimum. "
        f"{outcome} Over TINs {describe_tins(check)}, the {half} most diverse algorithms "
        f"({listed(most_diverse)}) have {hits_of_most} of {point_count} points at the optimum, and "
        f"the {half} least diverse ({listed(least_diverse)}) have {hits_of_least}."
    )


def _diversity_and_pcrtin(points: pd.DataFrame, check: Check) -> str:
    """Give the rank correlation of the two indexes, as `rules.correlated` computes it."""
    by_tin = points.pivot(index="tin", columns="algorithm")
    algorithm_count = points["algorithm"].nunique()
    if algorithm_count < _FEWEST_TO_COMPARE:
        return ""
    rho = mean_spearman(by_tin["PDTIN"].to_numpy(), by_tin["PCRTIN"].to_numpy())
    outcome = "Ours are too" if rho > 0 else "Ours are not"
    return (
        f"**The paper concludes** that PDTIN and PCRTIN are positively correlated. {outcome}: "
        f"Spearman's rho across the {algorithm_count} algorithms is {rho:.2f}, "
        f"on average over TINs {describe_tins(check)}."
    )


def _several_populations(points: pd.DataFrame, check: Check) -> str:
    """Say whether the algorithm with several populations has lower best makespans than its base."""
    several = check["algorithm"]
    single = check["other"]
    means = points.groupby("algorithm")["OVTIN"].mean()
    if several not in means or single not in means:
        return ""
    improves_in_paper = check["rule"] == "better"
    improves_here = means[several] < means[single]
    claim = "improves" if improves_in_paper else "does not improve"
    outcome = "agrees" if improves_here == improves_in_paper else "disagrees"
    return (
        f"**The paper concludes** that {several}, with several populations, {claim} on {single}. "
        f"Our figure {outcome}: over TINs {describe_tins(check)}, OVTIN averages "
        f"{means[several]:.1f} for {several} and {means[single]:.1f} for {single}."
    )
