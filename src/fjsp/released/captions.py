"""The captions of Figures 4 to 11 that copies of a released `figures.ipynb` call.

`points` is a table like that of `indexes.indexes`, with a row for each instance, algorithm and TIN.
"""

from collections.abc import Mapping

import pandas as pd

from fjsp.analysis.indexes import short
from fjsp.analysis.text import listed

# From these values of Spearman's rho on, a caption answers "Yes" and "Somewhat". They are Cohen's
# conventions for a large and a medium correlation.
LARGE_RHO = 0.5
MEDIUM_RHO = 0.3
_FEWEST_TO_CORRELATE = 3  # two algorithms are always in the same order, or in the opposite one


def leaders(points: pd.DataFrame, optima: Mapping[str, float]) -> str:
    """List for each instance who has the lowest mean, and who reaches the optimum first."""
    lines = []
    for instance, optimum in optima.items():
        means = _at_largest_tin(points, instance)["AVTIN"]
        first_tins = _first_tins_at_optimum(points, instance, optimum)
        when = "" if first_tins.empty else f", at {short(first_tins.min())}"
        lines.append(
            f"- **{instance}.** Lowest mean at the largest TIN: {listed(_lowest(means))} "
            f"({means.min():.2f}). First at the optimum: {listed(_lowest(first_tins))}{when}."
        )
    return "\n".join(lines)


def diversity_and_optimum(points: pd.DataFrame, instance: str, optimum: float) -> str:
    """Say whether the most diverse algorithm reaches the optimum.

    Also say where those that reach it at the smallest TIN stand by diversity.
    """
    diversity = _at_largest_tin(points, instance)["PDTIN"]
    by_diversity = list(diversity.sort_values(ascending=False).index)
    most_diverse = by_diversity[0]
    first_tins = _first_tins_at_optimum(points, instance, optimum)

    reaches = "reaches" if most_diverse in first_tins.index else "never reaches"
    caption = f"On {instance}, the most diverse algorithm, {most_diverse}, {reaches} the optimum."
    for algorithm in _lowest(first_tins):
        rank = f"{by_diversity.index(algorithm) + 1} of {len(by_diversity)}"
        caption += f" {algorithm} gets there first, and ranks {rank} by diversity."
    return f"{caption} Diversity is compared at the largest TIN."


def diversity_and_lateness(points: pd.DataFrame, instance: str) -> str:
    """Say whether more diverse algorithms have a higher PCRTIN, by Spearman's rho."""
    indexes = _at_largest_tin(points, instance)
    if len(indexes) < _FEWEST_TO_CORRELATE:
        return f"On {instance}, these algorithms are too few for a correlation."
    rho = indexes["PDTIN"].corr(indexes["PCRTIN"], method="spearman")
    if rho >= LARGE_RHO:
        answer = "Yes"
    elif rho >= MEDIUM_RHO:
        answer = "Somewhat"
    else:
        answer = "No"
    return (
        f"{answer}. On {instance} at the largest TIN, the rank correlation of the two panels over "
        f"the {len(indexes)} algorithms is {rho:.2f}. It would be 1 if both had the same order."
    )


def several_populations(points: pd.DataFrame, instance: str) -> str:
    """Say how three populations change the best makespan and diversity of the GA and of IWO."""
    indexes = _at_largest_tin(points, instance)
    makespan = indexes["OVTIN"]
    diversity = indexes["PDTIN"]
    sentences = []
    for base, single, several in [("the GA", "S1", "S3"), ("IWO", "S2", "S4")]:
        if single in indexes.index and several in indexes.index:
            sentences.append(
                f"With one population, {base}'s best makespan is {makespan[single]:g} and its "
                f"diversity {diversity[single]:.2f}. With three they are {makespan[several]:g} "
                f"and {diversity[several]:.2f}."
            )
    if not sentences:
        return "No algorithm is shown with both one population and three."
    return " ".join([f"This is {instance}, and the numbers are of its largest TIN.", *sentences])


def _at_largest_tin(points: pd.DataFrame, instance: str) -> pd.DataFrame:
    """Return the indexes at an instance's largest TIN, with a row for each algorithm."""
    instance_points = points[points["instance"] == instance]
    is_largest = instance_points["tin"] == instance_points["tin"].max()
    return instance_points[is_largest].set_index("algorithm")


def _first_tins_at_optimum(points: pd.DataFrame, instance: str, optimum: float) -> pd.Series:
    """Return the first TIN at which each algorithm reaches the optimum, of those that ever do."""
    optimal_points = points[(points["instance"] == instance) & (points["OVTIN"] <= optimum)]
    return optimal_points.groupby("algorithm")["tin"].min()


def _lowest(values: pd.Series) -> list[str]:
    """Return the algorithms that tie for the lowest value."""
    return list(values.index[values == values.min()])
