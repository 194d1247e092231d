"""Draws what the paper reports onto a panel of Figures 4 to 11.

Yellow with a dark outline always means the paper. No algorithm has that colour. A level is drawn
behind our curves. All else goes into a *strip*, a low panel under the curves.
"""

import math
from collections.abc import Sequence

from matplotlib import rcParams
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patheffects import withStroke
from matplotlib.ticker import MaxNLocator

from fjsp.analysis import style
from fjsp.analysis.indexes import short
from fjsp.replication.reported import NEVER, Arrival, BestMakespan, Level, Order, Panel

YELLOW = "#F0E442"  # the one colour of Okabe and Ito's palette that is still free
OUTLINE = "#4D4600"
BOX = {"boxstyle": "round,pad=0.25", "facecolor": YELLOW, "edgecolor": OUTLINE, "linewidth": 0.8}

_SAME = "same"
_NOT_TESTED = "not tested"
_ORDER_STRIP_HEIGHT = 0.22  # as a share of the height of the curves
_ROW_HEIGHT = 0.058  # of a row of any other strip, likewise


def draw(ax: Axes, panel: Panel) -> None:
    """Add the paper's values to the axes that show `panel`."""
    for level in panel.levels():
        _draw_level(ax, level)
    if arrivals := panel.arrivals():
        _draw_arrivals(ax, arrivals, list(panel.points["tin"]))
    if bests := panel.best_makespans():
        _draw_best_makespans(ax, bests)
    if orders := panel.orders():
        _draw_orders(ax, orders, panel.index)


def key() -> Line2D:
    """Return the legend's entry for the paper's values."""
    return Line2D([], [], linestyle="none", label="reported in the paper", **disc())


def disc() -> dict:
    """Return the look of one value of the paper. It is so large that our marker fits inside."""
    size = 2.1 * rcParams["lines.markersize"]
    return {"marker": "o", "markersize": size, "color": YELLOW, "markeredgecolor": OUTLINE}


def _draw_bar(ax: Axes, left: float, right: float, y: float) -> None:
    """Draw a value of the paper that holds from `left` to `right`."""
    width = 1.3 * rcParams["lines.markersize"]
    outline = withStroke(linewidth=width + 2, foreground=OUTLINE)
    ax.plot([left, right], [y, y], color=YELLOW, linewidth=width, path_effects=[outline], zorder=1)


def _draw_level(ax: Axes, level: Level) -> None:
    """Draw a level behind the curves, over its TINs, and name it underneath."""
    low = level.paper[0]
    high = level.paper[-1]
    first_tin = level.ours.index.min()
    last_tin = level.ours.index.max()
    if first_tin == last_tin:
        ax.plot(first_tin, (low + high) / 2, zorder=1, **disc())
    elif low == high:
        _draw_bar(ax, first_tin, last_tin, low)
    else:
        ax.fill_between([first_tin, last_tin], low, high, facecolor=YELLOW, edgecolor=OUTLINE)

    values = " to ".join(f"{value:g}" for value in level.paper)
    _name_under(ax, f"{level.algorithm}: {values}", math.sqrt(first_tin * last_tin), low)
    bottom, top = ax.get_ylim()
    room_for_the_name = 0.12 * (top - bottom)
    ax.set_ylim(min(bottom, low - room_for_the_name), top)


def _name_under(ax: Axes, name: str, x: float, y: float) -> None:
    """Label a value of the paper that is drawn among the curves."""
    ax.annotate(
        name,
        xy=(x, y),
        xytext=(0, -11),
        textcoords="offset points",
        ha="center",
        va="top",
        size="small",
        bbox=BOX,
    )


def _strip_under(ax: Axes, height: float) -> Axes:
    """Shrink a panel, and return new axes under it. `height` is a share of the panel's."""
    place = ax.get_subplotspec()
    assert place
    rows = place.subgridspec(2, 1, height_ratios=[1, height])
    ax.set_subplotspec(rows[0])
    return ax.figure.add_subplot(rows[1])


def _draw_arrivals(ax: Axes, arrivals: Sequence[Arrival], our_tins: Sequence[int]) -> None:
    """Draw a strip with a row for each first TIN: the paper's, joined to ours."""
    strip = _strip_under(ax, _ROW_HEIGHT * (len(arrivals) + 1))
    paper_tins = [arrival.paper for arrival in arrivals if arrival.paper and arrival.paper != NEVER]
    first_tin = min([*our_tins, *paper_tins])
    last_tin = max([*our_tins, *paper_tins])
    # On the logarithmic axis, this factor is a twentieth of the range of the TINs.
    margin = max(last_tin / first_tin, 2) ** 0.05
    x_of_never = last_tin * margin**2.4

    for row, arrival in enumerate(arrivals):
        ours = min(arrival.ours, x_of_never)
        if arrival.paper is None:
            _draw_bar(strip, first_tin, last_tin, row)
            _draw_ours(strip, row, arrival.algorithm, ours)
        else:
            _draw_pair(strip, row, arrival.algorithm, min(arrival.paper, x_of_never), ours)

    optimum = arrivals[0].makespan
    names = []
    for arrival in arrivals:
        other_makespan = "" if arrival.makespan == optimum else f" ({arrival.makespan})"
        names.append(arrival.algorithm + other_makespan)
    _label_rows(strip, names, [_compare_arrival(arrival) for arrival in arrivals])

    limits = (first_tin / margin, x_of_never * margin**1.2)
    strip.set_xlim(limits)
    label = f"first TIN at which a run reaches {optimum}"
    if arrivals[-1].makespan != optimum:
        label += " (or the value in brackets)"
    if arrivals[0].paper is None:
        label += " (the paper names no TIN)"
    style.log_axis(strip, label)
    ticks = [tick for tick in strip.get_xticks() if first_tin <= tick <= last_tin / margin]
    strip.set_xticks([*ticks, x_of_never], [*map(short, ticks), "never"])
    strip.axvline(last_tin * margin**1.2, color="0.6", linewidth=0.8)
    if _has_curves(ax):  # their TINs should line up with the strip's
        ax.set_xlim(limits)
        ax.set_xticks(ticks)


def _has_curves(ax: Axes) -> bool:
    """Tell whether a panel has curves over a TIN axis, and not a grid of numbers."""
    return ax.get_xscale() == "log"


def _compare_arrival(arrival: Arrival) -> str:
    """Say how our first TIN compares with the paper's, such as "2× later"."""
    if not arrival.is_tested:
        return _NOT_TESTED
    if arrival.agrees:
        return _SAME
    if arrival.paper is None or arrival.ours == NEVER:
        return "we never do"
    if arrival.paper == NEVER:
        return "only we do"
    if arrival.ours > arrival.paper:
        return f"{arrival.ours / arrival.paper:.2g}× later"
    return f"{arrival.paper / arrival.ours:.2g}× earlier"


def _draw_best_makespans(ax: Axes, bests: Sequence[BestMakespan]) -> None:
    """Draw a strip with a row for each best makespan: the paper's, joined to ours."""
    strip = _strip_under(ax, _ROW_HEIGHT * (len(bests) + 1))
    for row, best in enumerate(bests):
        _draw_pair(strip, row, best.algorithm, best.paper, best.ours)
        if best.tin and best.is_tested and _has_curves(ax):
            ax.plot(best.tin, best.paper, zorder=1, **disc())
            ax.text(best.tin, best.paper, best.algorithm, ha="center", va="center", size="x-small")
    names = [best.algorithm for best in bests]
    _label_rows(strip, names, [_compare_best_makespan(best) for best in bests])
    strip.xaxis.set_major_locator(MaxNLocator(integer=True))
    strip.set_xlabel("best makespan at any TIN")


def _compare_best_makespan(best: BestMakespan) -> str:
    """Say how our best makespan compares with the paper's, such as "1 worse"."""
    if not best.is_tested:
        return _NOT_TESTED
    if best.agrees:
        return _SAME
    return f"{abs(best.ours - best.paper):g} {'worse' if best.ours > best.paper else 'better'}"


def _draw_pair(strip: Axes, row: int, algorithm: str, paper: float, ours: float) -> None:
    strip.plot([paper, ours], [row, row], color="0.35", linewidth=1.5)
    strip.plot(paper, row, **disc())
    _draw_ours(strip, row, algorithm, ours)


def _draw_ours(strip: Axes, row: int, algorithm: str, value: float) -> None:
    colour, marker = style.looks([algorithm])[algorithm]
    strip.plot(value, row, color=colour, marker=marker)


def _label_rows(strip: Axes, names: Sequence[str], comparisons: Sequence[str]) -> None:
    """Name a strip's rows at its left, and say at its right how ours compare. A miss is bold."""
    rows = range(len(names))
    strip.set_yticks(rows, names, size="small")
    strip.set_ylim(len(names) - 0.3, -0.7)  # the first row is at the top
    right_axis = strip.secondary_yaxis("right")
    right_axis.set_ticks(rows, comparisons, size="small")
    for label in right_axis.get_yticklabels():
        if label.get_text() not in (_SAME, _NOT_TESTED):
            label.set_fontweight("bold")


def _draw_orders(ax: Axes, orders: Sequence[Order], index: str) -> None:
    """Draw a strip with the paper's orders above ours. Where they differ, the lines cross."""
    strip = _strip_under(ax, _ORDER_STRIP_HEIGHT)
    paper_row, our_row = 1, 0
    start = 0  # where an order begins; several stand side by side
    for order in orders:
        for place, algorithm in enumerate(order.ours.index):
            colour = style.palette([algorithm])[algorithm]
            our_box = BOX | {"facecolor": "white", "edgecolor": colour, "linewidth": 1.5}
            strip.text(start + place, our_row, algorithm, ha="center", va="center", bbox=our_box)
            if algorithm in order.paper:
                paper_x = start + order.paper.index(algorithm)
                strip.text(paper_x, paper_row, algorithm, ha="center", va="center", bbox=BOX)
                strip.plot([paper_x, start + place], [paper_row, our_row], color=colour)
        for place in range(1, len(order.ours)):
            strip.text(start + place - 0.5, our_row, "<", ha="center", va="center")
            if order.paper[place]:
                strip.text(start + place - 0.5, paper_row, "<", ha="center", va="center")
        start += len(order.ours) + 1

    spare_places = max(0, 8 - start)  # so that a short order is no wider than one of all seven
    strip.set_xlim(-0.5 - spare_places / 2, start - 1.5 + spare_places / 2)
    strip.set_ylim(our_row - 0.45, paper_row + 0.45)
    strip.set_yticks([paper_row, our_row], ["paper", "ours"], size="small")
    strip.set(xticks=[], xlabel=f"order by {index} (ours: mean over {orders[0].tins})")
    strip.grid(False)
