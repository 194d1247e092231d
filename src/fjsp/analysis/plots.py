"""Figures that several notebooks share."""

from collections.abc import Sequence

import pandas as pd
import seaborn as sns
from matplotlib.figure import Figure

from fjsp.analysis import style


def by_instance(table: pd.DataFrame, x: str, y: str, label: str, columns: int = 3) -> Figure:
    """A panel per instance and a curve per algorithm, with intervals if the table has them."""
    algorithms = list(table["algorithm"].unique())
    figure, axes = style.panels(table["instance"].nunique(), columns, height=2.7)
    for ax, (instance, own) in zip(axes, table.groupby("instance", sort=False), strict=True):
        own, every = style.dodged(own, x), 1 + own[x].nunique() // 15
        sns.lineplot(own, x=x, y=y, ax=ax, markevery=every, **style.by_algorithm(algorithms))
        if f"{y}_low" in own:
            colours = own["algorithm"].map(style.palette(algorithms))
            ax.vlines(own[x], own[f"{y}_low"], own[f"{y}_high"], colours, alpha=0.3, linewidth=0.8)
        if table[y].max() <= 1:
            ax.set_ylim(-0.04, 1.04)
        ax.set(title=instance, ylabel=label)
        style.log_axis(ax, "TIN (individuals)" if x == "tin" else f"{x} so far")
    style.legend(figure, algorithms)
    return figure


def ranking(table: pd.DataFrame, algorithms: Sequence[str]) -> Figure:
    """A table from `statistics.ranking`."""
    figure, (ax,) = style.panels(1, height=0.32 * len(table) + 0.3)
    for y, row in enumerate(table.to_dict("records")):
        colour, marker = style.looks(algorithms)[row["algorithm"]]
        ax.hlines(y, row["low"], row["high"], colour, linewidth=2)
        ax.plot(row["mean_rank"], y, marker, color=colour, fillstyle="none", markersize=7)
    ax.set_yticks(range(len(table)), [style.titled(name) for name in table["algorithm"]])
    ax.set(xlim=(0.8, len(table) + 0.2), ylim=(len(table) - 0.5, -0.5))
    ax.set_xlabel("mean rank by average makespan (1 is best), with 95% interval")
    return figure
