"""Figures that several notebooks share."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
import seaborn as sns
from matplotlib import rcParams
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from fjsp.analysis import style
from fjsp.analysis.indexes import largest_budget, short

SHADES = ["#0B3C5D", "#5B9BC8", "#A9CBE3", "#DCE9F3", "#FFFFFF"]  # from the target outwards


def by_instance(table: pd.DataFrame, x: str, y: str, label: str, columns: int = 3) -> Figure:
    """A panel per instance and a curve per algorithm, with intervals if the table has them.

    Many algorithms are split over several panels.
    """
    algorithms = list(table["algorithm"].unique())
    groups = style.groups(algorithms)
    parts = [
        (instance, own[own["algorithm"].isin(group)])
        for instance, own in table.groupby("instance", sort=False)
        for group in groups
    ]
    figure, axes = style.panels(
        len(parts), columns if len(groups) == 1 else len(groups), height=2.7
    )
    for ax, (instance, own) in zip(axes, parts, strict=True):
        every = 1 + own[x].nunique() // 15
        sns.lineplot(own, x=x, y=y, ax=ax, markevery=every, **style.by_algorithm(algorithms))
        style.bands(ax, own, y, x, algorithms)
        if table[y].max() <= 1:
            ax.set_ylim(-0.04, 1.04)
        ax.set(title=style.verbatim(instance), ylabel=label)
        style.log_axis(ax, style.TIN if x == "tin" else f"{x} so far")
    style.legend(figure, algorithms)
    return figure


def best_makespans(ax: Axes, points: pd.DataFrame, target: float) -> pd.DataFrame:
    """OVTIN on one instance, as a grid of algorithms and TINs, which it returns.

    Curves of these few whole numbers would hide each other where they reach the target.
    """
    grid = points.pivot(index="algorithm", columns="tin", values="OVTIN")
    grid = grid.loc[points["algorithm"].unique()]
    excess = (grid - target).to_numpy(float)
    fade = np.sqrt(excess.clip(0) / max(excess.max(), 1e-9))
    cells = np.where(excess[..., None] <= 0, [0.04, 0.24, 0.36], [0.72, 0.83, 0.91])
    ax.imshow(cells + (1 - cells) * fade[..., None], aspect="auto", interpolation="none")
    texts = grid.map("{:.6g}".format).to_numpy()
    # Before the layout is made, a panel's width can only be guessed.
    room = 72 * 0.9 * ax.get_position().width * ax.figure.bbox.width / ax.figure.dpi / grid.shape[1]
    size = min(0.95 * rcParams["font.size"], room / (0.68 * max(map(len, texts.flat))))
    for (y, x), text in np.ndenumerate(texts):
        label = ax.text(x, y, text, ha="center", va="center", size=size, in_layout=False)
        if excess[y, x] <= 0:
            label.set(color="white", weight="bold")
    tins = list(map(short, grid.columns))
    crowded = 0.62 * rcParams["font.size"] * max(map(len, tins)) > room
    ax.set_xticks(range(len(tins)), tins, rotation=90 if crowded else 0)
    ax.set_yticks(range(len(grid)), list(map(style.verbatim, grid.index)))
    ax.hlines(np.arange(len(grid) - 1) + 0.5, -0.5, len(tins) - 0.5, "white", linewidth=2)
    ax.set(xlabel=style.TIN)
    ax.grid(False)
    return grid


def _row_per_algorithm(table: pd.DataFrame) -> tuple[Figure, list[Axes]]:
    """A panel per instance, with room for the algorithms' names at its side."""
    wide = 3.6 + 0.07 * max(0, table["algorithm"].str.len().max() - 6)
    height = 0.8 + 0.2 * table["algorithm"].nunique()
    return style.panels(table["instance"].nunique(), 3 if wide < 4 else 2, wide, height)


def final_makespans(runs: pd.DataFrame) -> Figure:
    """A box plot of each algorithm's runs at the largest budget, with every run as a dot."""
    last = largest_budget(runs)
    colours = style.palette(last["algorithm"])
    figure, axes = _row_per_algorithm(last)
    for ax, (instance, own) in zip(axes, last.groupby("instance", sort=False), strict=True):
        labels = []
        for y, (name, colour) in enumerate(colours.items()):
            makespans = own.loc[own["algorithm"] == name, "makespan"]
            found, empty = makespans.dropna().sort_values(), makespans.isna().sum()
            labels.append(style.verbatim(name) + (f"\n({empty} without one)" if empty else ""))
            ax.boxplot(
                found,
                positions=[y],
                orientation="horizontal",
                widths=0.7,
                whis=(0, 100),
                patch_artist=True,
                boxprops={"facecolor": (colour, 0.25), "edgecolor": colour},
                medianprops={"color": "black", "linewidth": 1.5},
            )
            # Equal makespans stand side by side, since they tie all the time.
            ties = found.groupby(found)
            across = (ties.cumcount() + 0.5) / ties.transform("size") - 0.5
            ax.plot(found, y + 0.6 * across, ".", color=colour, markersize=3, zorder=3)
        ax.set_yticks(range(len(labels)), labels)
        ax.set(title=style.verbatim(instance), xlabel="makespan", ylim=(len(labels) - 0.4, -0.6))
        if (own["makespan"].dropna() % 1 == 0).all():
            ax.xaxis.set_major_locator(MaxNLocator(5, integer=True, min_n_ticks=1))
        ax.grid(False, axis="y")
    return figure


def closeness(table: pd.DataFrame, target: str = "target") -> Figure:
    """How near the runs of the largest TIN end, from the table of `statistics.closeness`."""
    last = largest_budget(table)
    near = last.filter(regex="^(success|within_.*)$").columns
    labels = [f"at the {target}", *(f"within {c.partition('_')[2]}%" for c in near[1:]), "further"]
    figure, axes = _row_per_algorithm(last)
    for ax, (instance, own) in zip(axes, last.groupby("instance", sort=False), strict=True):
        shares, names = own[near].assign(further=1), own["algorithm"].map(style.verbatim)
        for column, colour in reversed(list(zip(shares, SHADES, strict=True))):
            ax.barh(names, shares[column], color=colour, edgecolor="0.6", linewidth=0.4)
        ax.set(
            title=f"{style.verbatim(instance)}, TIN {short(own['tin'].iloc[0])}",
            xlabel="share of runs",
        )
        ax.set(xlim=(0, 1), ylim=(len(own) - 0.4, -0.6))
        ax.grid(False)
    keys = [Patch(fc=c, ec="0.6", label=label) for c, label in zip(SHADES, labels, strict=True)]
    figure.legend(
        handles=keys, loc="outside lower center", ncols=min(5, int(figure.get_figwidth()))
    )
    return figure


def ranking(table: pd.DataFrame, algorithms: Sequence[str]) -> Figure:
    """A table from `statistics.ranking`."""
    figure, (ax,) = style.panels(1, height=0.32 * len(table) + 0.3)
    looks = style.looks(algorithms)
    for y, row in enumerate(table.to_dict("records")):
        colour, marker = looks[row["algorithm"]]
        ax.hlines(y, row["low"], row["high"], colour, linewidth=2)
        ax.plot(row["mean_rank"], y, marker, color=colour, fillstyle="none")
    ax.set_yticks(range(len(table)), [style.titled(name) for name in table["algorithm"]])
    ax.set(xlim=(0.8, len(table) + 0.2), ylim=(len(table) - 0.5, -0.5))
    ax.set_xlabel("mean rank by mean makespan\n(1 is best), with 95% interval")
    return figure
