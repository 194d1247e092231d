"""The standard figures, which several notebooks share. Call `style.use_style` first.

A table called `points` has a row for each instance, algorithm and TIN, with the best makespan of
those runs (OVTIN) and their mean (AVTIN).
"""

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

_MOST_MARKERS_ON_A_CURVE = 15
_LIFT_OF_A_TIE = 0.014  # as a share of the y axis, which is a little more than a line's width
_HIGHEST_LIFT = 0.45  # so that a lifted value still rounds to the true one

# The cells of `best_makespans`, as red, green and blue.
_DARK_BLUE = [0.04, 0.24, 0.36]
_LIGHT_BLUE = [0.72, 0.83, 0.91]
# The bars of `closeness`, from the runs at the target to those that are furthest from it.
_CLOSENESS_SHADES = ["#0B3C5D", "#5B9BC8", "#A9CBE3", "#DCE9F3", "#FFFFFF"]
_OUTLINE_GREY = "0.6"


def by_instance(table: pd.DataFrame, x: str, y: str, label: str, columns: int = 3) -> Figure:
    """Draw a panel per instance, with a curve per algorithm on a logarithmic x axis.

    More than nine algorithms are split over several panels, and each instance then gets a row.

    Parameters
    ----------
    table : DataFrame
        The curves, with the columns `instance`, `algorithm`, `x` and `y`. If it has intervals, such
        as `AVTIN_low` and `AVTIN_high` for a `y` of "AVTIN", they are drawn as bands.
    x : str
        The column of the x axis: "tin", or a count within the runs, such as "individuals".
    y : str
        The column of the y axis. If no value exceeds 1, the axis runs from 0 to 1.
    label : str
        The label of the y axis.
    columns : int
        The most panels in a row.

    Returns
    -------
    Figure
        The panels, with a legend below them.

    Examples
    --------
    >>> import matplotlib.pyplot as plt
    >>> points = pd.DataFrame({"instance": ["K1", "K1", "K3", "K3"], "tin": [1000, 5000] * 2})
    >>> points = points.assign(algorithm="S5", AVTIN=[11.5, 11.0, 9.2, 7.6])
    >>> figure = by_instance(points, "tin", "AVTIN", "mean makespan")
    >>> [ax.get_title() for ax in figure.axes]
    ['K1', 'K3']
    >>> plt.close(figure)
    """
    algorithms = list(table["algorithm"].unique())
    groups = style.groups(algorithms)
    if len(groups) > 1:
        columns = len(groups)
    panel_contents = []
    for instance, instance_curves in table.groupby("instance", sort=False):
        for group in groups:
            in_group = instance_curves["algorithm"].isin(group)
            panel_contents.append((instance, instance_curves[in_group]))

    shows_shares = table[y].max() <= 1
    x_label = style.TIN_LABEL if x == "tin" else f"{x} so far"
    line_styles = style.by_algorithm(algorithms)
    figure, axes = style.panels(len(panel_contents), columns, height=2.7)
    for ax, (instance, curves) in zip(axes, panel_contents, strict=True):
        marker_spacing = 1 + curves[x].nunique() // _MOST_MARKERS_ON_A_CURVE
        sns.lineplot(curves, x=x, y=y, ax=ax, markevery=marker_spacing, **line_styles)
        style.bands(ax, curves, y, x, algorithms)
        if shows_shares:
            ax.set_ylim(-0.04, 1.04)
        ax.set(title=style.verbatim(instance), ylabel=label)
        style.log_axis(ax, x_label)
    style.legend(figure, algorithms)
    return figure


def with_ties_lifted(points: pd.DataFrame, index: str = "OVTIN") -> pd.DataFrame:
    """Raise equal values of an index a little, so that curves which coincide run side by side.

    At each TIN, the first of the tied algorithms keeps its value, and each further one lies a step
    higher. So no curve dips below its value, and none rises by half a unit or more.

    Parameters
    ----------
    points : DataFrame
        One instance's rows, with the columns `tin` and `index`.
    index : str
        A column of whole numbers.

    Returns
    -------
    DataFrame
        A copy to draw. Tables should have the true values.

    Examples
    --------
    >>> points = pd.DataFrame({"tin": 1000, "OVTIN": [11, 21, 11]})
    >>> with_ties_lifted(points)["OVTIN"].tolist()
    [11.0, 21.0, 11.14]
    """
    earlier_ties = points.groupby(["tin", index]).cumcount()
    span = max(points[index].max() - points[index].min(), 1)
    step = min(_LIFT_OF_A_TIE * span, _HIGHEST_LIFT / max(earlier_ties.max(), 1))
    return points.assign(**{index: points[index] + step * earlier_ties})


def best_makespans(ax: Axes, points: pd.DataFrame, target: float) -> pd.DataFrame:
    """Draw the best makespans (OVTIN) on one instance, as a grid of algorithms and TINs.

    A cell is dark if it is at the target, and else the paler the further it is above it. It is
    blank if the algorithm has no runs at that TIN.

    Parameters
    ----------
    ax : Axes
        The panel to draw in.
    points : DataFrame
        One instance's rows of `indexes.indexes`, with the columns `algorithm`, `tin` and `OVTIN`.
    target : float
        The instance's target makespan.

    Returns
    -------
    DataFrame
        The grid that was drawn, with a row per algorithm and a column per TIN.

    Raises
    ------
    ValueError
        If an algorithm has several rows at one TIN, as it does if `points` has several instances.
    """
    grid = points.pivot(index="algorithm", columns="tin", values="OVTIN")
    grid = grid.loc[points["algorithm"].unique()]  # pivoting sorted them by name
    row_count, column_count = grid.shape
    excess = (grid - target).to_numpy(float)
    cell_width = _guess_width_in_points(ax) / column_count

    ax.imshow(_cell_colours(excess), aspect="auto", interpolation="none")
    _write_in_cells(ax, grid, at_target=excess <= 0, cell_width=cell_width)

    tin_labels = [short(tin) for tin in grid.columns]
    character_width = 0.62 * rcParams["font.size"]  # roughly, in printer's points
    is_crowded = character_width * max(map(len, tin_labels)) > cell_width
    ax.set_xticks(range(column_count), tin_labels, rotation=90 if is_crowded else 0)
    ax.set_yticks(range(row_count), [style.verbatim(algorithm) for algorithm in grid.index])

    between_rows = np.arange(row_count - 1) + 0.5
    ax.hlines(between_rows, xmin=-0.5, xmax=column_count - 0.5, colors="white", linewidth=2)
    ax.set(xlabel=style.TIN_LABEL)
    ax.grid(False)
    return grid


def _guess_width_in_points(ax: Axes) -> float:
    """Guess a panel's width in printer's points, on the low side. The layout settles it later."""
    share_of_figure = ax.get_position().width
    safety = 0.9  # the panel may yet shrink, to make room for its labels
    figure_pixels = ax.figure.bbox.width
    return style.POINTS_PER_INCH * safety * share_of_figure * figure_pixels / ax.figure.dpi


def _cell_colours(excess: np.ndarray) -> np.ndarray:
    """Return an RGB image: dark where the excess is at most 0, else from light blue to white.

    An excess is a makespan less the target. A missing one, which is NaN, is white.
    """
    excess = excess[..., np.newaxis]  # the new axis is for red, green and blue
    largest_excess = np.nanmax(excess, initial=1e-9)  # never 0, since it divides
    excess = np.where(np.isnan(excess), largest_excess, excess)
    # From 0 to 1. The root sets small excesses further apart.
    whiteness = np.sqrt(excess.clip(min=0) / largest_excess)
    blue = np.where(excess <= 0, _DARK_BLUE, _LIGHT_BLUE)
    return blue + (1 - blue) * whiteness


def _write_in_cells(ax: Axes, grid: pd.DataFrame, at_target: np.ndarray, cell_width: float) -> None:
    """Write each makespan in its cell, in a font so small that the longest one fits."""
    texts = grid.map("{:.6g}".format).where(grid.notna(), "").to_numpy()
    digit_ems = 0.68  # a digit's width, as a share of the font size
    fitting_size = cell_width / (digit_ems * max(map(len, texts.flat)))
    size = min(0.95 * rcParams["font.size"], fitting_size)
    for (row, column), text in np.ndenumerate(texts):
        label = ax.text(column, row, text, ha="center", va="center", size=size, in_layout=False)
        if at_target[row, column]:
            label.set(color="white", weight="bold")


def final_makespans(runs: pd.DataFrame) -> Figure:
    """Draw a box plot of each algorithm's makespans at each instance's largest budget.

    A box spans the quartiles, its whiskers span all runs, and each run is a dot. Timed runs that
    found no schedule are counted beside the algorithm's name.

    Parameters
    ----------
    runs : DataFrame
        A row per run, with the columns `instance`, `algorithm`, `makespan`, and either `tin` or
        `time_limit`.

    Returns
    -------
    Figure
        A panel per instance, with a row per algorithm.
    """
    longest_runs = largest_budget(runs)
    colours = style.palette(longest_runs["algorithm"])
    figure, axes = _panels_with_algorithm_rows(longest_runs)
    runs_by_instance = longest_runs.groupby("instance", sort=False)
    for ax, (instance, instance_runs) in zip(axes, runs_by_instance, strict=True):
        labels = []
        for row, (algorithm, colour) in enumerate(colours.items()):
            makespans = instance_runs.loc[instance_runs["algorithm"] == algorithm, "makespan"]
            _draw_box_with_dots(ax, row, makespans.dropna().sort_values(), colour)
            label = style.verbatim(algorithm)
            if empty_runs := makespans.isna().sum():
                label += f"\n({empty_runs} without one)"
            labels.append(label)

        ax.set_yticks(range(len(labels)), labels)
        ax.set(title=style.verbatim(instance), xlabel="makespan", ylim=_top_down(len(labels)))
        all_whole = (instance_runs["makespan"].dropna() % 1 == 0).all()
        if all_whole:
            ax.xaxis.set_major_locator(MaxNLocator(nbins=5, integer=True, min_n_ticks=1))
        ax.grid(False, axis="y")
    return figure


def _draw_box_with_dots(ax: Axes, row: int, makespans: pd.Series, colour: str) -> None:
    """Draw one algorithm's box plot at the height `row`, with a dot for each run."""
    ax.boxplot(
        makespans,
        positions=[row],
        orientation="horizontal",
        widths=0.7,
        whis=(0, 100),
        patch_artist=True,
        boxprops={"facecolor": (colour, 0.25), "edgecolor": colour},
        medianprops={"color": "black", "linewidth": 1.5},
    )
    # Makespans tie all the time, so equal ones are spread evenly across the box.
    ties = makespans.groupby(makespans)
    offsets = (ties.cumcount() + 0.5) / ties.transform("size") - 0.5  # between -0.5 and 0.5
    ax.plot(makespans, row + 0.6 * offsets, ".", color=colour, markersize=3, zorder=3)


def _panels_with_algorithm_rows(table: pd.DataFrame) -> tuple[Figure, list[Axes]]:
    """Make a panel per instance, with room for a row per algorithm and its name at the side."""
    longest_name = table["algorithm"].str.len().max()
    extra_characters = max(0, longest_name - 6)  # six fit in a panel of the usual width
    width = 3.6 + 0.07 * extra_characters  # of one panel, in inches, as is the height
    height = 0.8 + 0.2 * table["algorithm"].nunique()
    columns = 3 if width < 4 else 2
    return style.panels(table["instance"].nunique(), columns, width, height)


def _top_down(row_count: int) -> tuple[float, float]:
    """Return the limits of a y axis that has row 0 at the top, and a margin at both ends."""
    return row_count - 0.4, -0.6


def closeness(table: pd.DataFrame, target: str = "target") -> Figure:
    """Draw how near to the target the runs of each instance's largest TIN end, as stacked bars.

    Parameters
    ----------
    table : DataFrame
        The table of `statistics.closeness`, with the columns `instance`, `algorithm`, `tin`,
        `success`, `within_10`, `within_20` and `within_50`.
    target : str
        What the legend calls the target, such as "optimum".

    Returns
    -------
    Figure
        A panel per instance, with a bar per algorithm.

    Raises
    ------
    ValueError
        If the table lacks one of the four shares, as that of `statistics.success_rates` does.
    """
    # The bar "further" has the share 1. It shows only where the nearer bars do not cover it.
    longest = largest_budget(table).assign(further=1)
    label_of = {"success": f"at the {target}"}  # by the column of each share
    for column in longest.columns[longest.columns.str.startswith("within_")]:
        label_of[column] = f"within {column.removeprefix('within_')}%"
    label_of["further"] = "further"
    shade_of = dict(zip(label_of, _CLOSENESS_SHADES, strict=True))

    figure, axes = _panels_with_algorithm_rows(longest)
    for ax, (instance, shares) in zip(axes, longest.groupby("instance", sort=False), strict=True):
        names = shares["algorithm"].map(style.verbatim)
        # Each share includes the nearer ones, so its bar is drawn first and then partly covered.
        for column, shade in reversed(shade_of.items()):
            ax.barh(names, shares[column], color=shade, edgecolor=_OUTLINE_GREY, linewidth=0.4)
        ax.set(
            title=f"{style.verbatim(instance)}, TIN {short(shares['tin'].iloc[0])}",
            xlabel="share of runs",
            xlim=(0, 1),
            ylim=_top_down(len(shares)),
        )
        ax.grid(False)

    entries = [
        Patch(facecolor=shade, edgecolor=_OUTLINE_GREY, label=label_of[column])
        for column, shade in shade_of.items()
    ]
    legend_columns = min(len(entries), int(figure.get_figwidth()))  # each needs about an inch
    figure.legend(handles=entries, loc="outside lower center", ncols=legend_columns)
    return figure


def ranking(table: pd.DataFrame, algorithms: Sequence[str]) -> Figure:
    """Draw each algorithm's mean rank with its interval, in the table's order from the top.

    Parameters
    ----------
    table : DataFrame
        The table of `statistics.ranking`, with the columns `algorithm`, `mean_rank`, `low` and
        `high`.
    algorithms : sequence of str
        All algorithms of the study, so that each looks as it does in the other figures.

    Returns
    -------
    Figure
        One panel, with a row per algorithm.

    Raises
    ------
    KeyError
        If the table has an algorithm that is not among `algorithms`.
    """
    row_count = len(table)
    figure, (ax,) = style.panels(1, height=0.32 * row_count + 0.3)
    looks = style.looks(algorithms)
    for row, ranked in enumerate(table.itertuples()):
        colour, marker = looks[ranked.algorithm]
        ax.hlines(row, xmin=ranked.low, xmax=ranked.high, colors=colour, linewidth=2)
        ax.plot(ranked.mean_rank, row, marker, color=colour, fillstyle="none")
    ax.set_yticks(range(row_count), [style.titled(name) for name in table["algorithm"]])
    ax.set(xlim=(0.8, row_count + 0.2), ylim=(row_count - 0.5, -0.5))
    ax.set_xlabel("mean rank by mean makespan\n(1 is best), with 95% interval")
    return figure
