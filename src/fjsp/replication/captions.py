"""What Figures 4 to 11 show, in Markdown. `points` has the four indexes at each TIN."""

from collections.abc import Mapping

import pandas as pd

from fjsp.analysis.indexes import short
from fjsp.analysis.results import Results
from fjsp.analysis.text import listed, plain


def source(results: Results) -> str:
    return plain(f"{results.source} {results.settings}")


def _last(points: pd.DataFrame, instance: str) -> pd.DataFrame:
    """Each algorithm's indexes at the instance's largest TIN."""
    own = points[points["instance"] == instance]
    return own[own["tin"] == own["tin"].max()].set_index("algorithm")


def _arrivals(points: pd.DataFrame, instance: str, optimum: float) -> pd.Series:
    """The first TIN at which each algorithm reaches the optimum."""
    own = points[(points["instance"] == instance) & (points["OVTIN"] <= optimum)]
    return own.groupby("algorithm")["tin"].min()


def _lowest(values: pd.Series) -> list[str]:
    return list(values.index[values == values.min()])


def leaders(points: pd.DataFrame, optima: Mapping[str, float]) -> str:
    lines = []
    for instance, optimum in optima.items():
        means, first = _last(points, instance)["AVTIN"], _arrivals(points, instance, optimum)
        when = f", at {short(first.min())}" if len(first) else ""
        lines.append(
            f"- **{instance}.** Lowest mean at the largest TIN: {listed(_lowest(means))} "
            f"({means.min():.2f}). First at the optimum: {listed(_lowest(first))}{when}."
        )
    return "\n".join(lines)


def diversity_and_optimum(points: pd.DataFrame, instance: str, optimum: float) -> str:
    order = list(_last(points, instance)["PDTIN"].sort_values(ascending=False).index)
    first = _arrivals(points, instance, optimum)
    reaches = "reaches" if order[0] in first else "never reaches"
    words = f"On {instance}, the most diverse algorithm, {order[0]}, {reaches} the optimum."
    for name in _lowest(first):
        place = f"{order.index(name) + 1} of {len(order)}"
        words += f" {name} gets there first, and takes place {place} by diversity."
    return words


def diversity_and_lateness(points: pd.DataFrame, instance: str) -> str:
    last = _last(points, instance)
    rho = last["PDTIN"].corr(last["PCRTIN"], method="spearman")
    word = "Yes" if rho >= 0.7 else "Weakly" if rho >= 0.3 else "No"
    return (
        f"{word}: on {instance} at the largest TIN, the rank correlation of the two over the "
        f"seven algorithms is {rho:.2f}."
    )


def several_populations(points: pd.DataFrame, instance: str) -> str:
    last = _last(points, instance)

    def change(one: str, three: str) -> str:
        makespan, diversity = last["AVTIN"], last["PDTIN"]
        return (
            f"mean makespan from {makespan[one]:.2f} to {makespan[three]:.2f}, and its diversity "
            f"from {diversity[one]:.2f} to {diversity[three]:.2f}"
        )

    return (
        f"On {instance} at the largest TIN, three populations take the GA's {change('S1', 'S3')}. "
        f"They take IWO's {change('S2', 'S4')}."
    )
