"""Figures that sum up a study with too many instances for a panel each.

Makespans of different instances cannot be compared, so these figures show gaps to the target.
"""

from collections.abc import Mapping

import numpy as np
import pandas as pd
import seaborn as sns
from matplotlib.figure import Figure

from fjsp.analysis import plots, style
from fjsp.analysis.indexes import gap_in_percent, largest_budget

MOST_WITH_PANELS = 20  # instances
_SHARES_OF_BUDGET = np.geomspace(0.001, 1, 46)  # 15 steps to a factor of ten


def boxes(table: pd.DataFrame, label_of_column: Mapping[str, str], unit: str) -> Figure:
    """Draw a panel for each column, with a box of its values for each algorithm.

    `unit` says what one value belongs to: "instance" or "run".
    """
    colours = style.palette(table["algorithm"])
    height = 0.8 + 0.25 * len(colours)
    figure, axes = style.panels(len(label_of_column), columns=2, width=4.6, height=height)
    for ax, (column, label) in zip(axes, label_of_column.items(), strict=True):
        looks = {"hue": "algorithm", "palette": colours, "fill": False, "fliersize": 2}
        sns.boxplot(table, x=column, y="algorithm", order=list(colours), ax=ax, **looks)
        ax.set_yticks(range(len(colours)), map(style.verbatim, colours))
        ax.set(title=f"{_all_instances(table)}, a value for each {unit}", xlabel=label, ylabel="")
    return figure


def indexes(points: pd.DataFrame, targets: Mapping[str, float]) -> Figure:
    """Draw how the paper's four indexes spread over the instances, at the largest TIN of each."""
    longest = largest_budget(points)
    target = longest["instance"].map(targets)
    gaps = {index: gap_in_percent(longest[index], target) for index in ("OVTIN", "AVTIN")}
    labels = {index: f"gap of {index} to the target (%)" for index in gaps}
    labels |= {index: style.LABELS[index] for index in ("PDTIN", "PCRTIN")}
    return boxes(longest.assign(**gaps), labels, unit="instance")


def convergence(best_so_far: pd.DataFrame, x: str, targets: Mapping[str, float]) -> Figure:
    """Draw the mean gap of the median run, given the table of `runlengths.convergence`."""
    gaps = gap_in_percent(best_so_far["median"], best_so_far["instance"].map(targets))
    with_gaps = best_so_far.assign(gap=gaps)[best_so_far["instance"].map(targets) > 0]
    return mean_curves(with_gaps, x, "gap", "gap of the median run (%)")


def mean_curves(curves: pd.DataFrame, x: str, y: str, label: str) -> Figure:
    """Draw each algorithm's mean curve over the instances, against the share of the budget used.

    A mean curve starts once the curves of all instances have.
    """
    parts = []
    for (_, algorithm), curve in curves.groupby(["instance", "algorithm"], sort=False):
        by_share = pd.Series(curve[y].to_numpy(), index=curve[x] / curve[x].max())
        values = by_share.reindex(_SHARES_OF_BUDGET, method="ffill").to_numpy()
        parts.append(pd.DataFrame({"algorithm": algorithm, x: 100 * _SHARES_OF_BUDGET, y: values}))
    by_step = pd.concat(parts).groupby(["algorithm", x], sort=False, as_index=False)
    means = by_step[y].agg(lambda values: values.mean(skipna=False))

    figure = plots.by_instance(means.assign(instance=_all_instances(curves)), x, y, f"mean {label}")
    for ax in figure.axes:
        ax.set_xlabel("share of the budget used (%)")
    return figure


def closeness(table: pd.DataFrame) -> Figure:
    """Draw the mean shares over the instances, given the table of `statistics.closeness`."""
    longest = largest_budget(table)
    means = longest.groupby("algorithm", sort=False, as_index=False).mean(numeric_only=True)
    figure = plots.closeness(means.assign(instance="", tin=0))  # these two make only its title
    figure.axes[0].set_title(f"{_all_instances(table)}, at the largest TIN of each")
    return figure


def _all_instances(table: pd.DataFrame) -> str:
    return f"All {table['instance'].nunique()} instances"
