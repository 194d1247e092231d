"""One look for every figure: the settings, a grid of panels, and what is added to a panel.

A notebook calls `use_style` first. For its convenience, this module also offers the names of
`appearance`, `readable`, and `say`, `plain` and `listed` from `text`.

A notebook may change four tables, as in `style.COLOURS["S5"] = "purple"`. All later figures follow.

Attributes
----------
COLOURS : dict of str to str
    Each algorithm's colour, in any form that Matplotlib takes.
MARKERS : dict of str to str
    Each algorithm's Matplotlib marker.
NAMES : dict of str to str
    The words that follow an algorithm's name in a legend, such as "mixed" for S5.
LABELS : dict of str to str
    Each index's axis label. It may hold mathematics, such as "$C_{max}$".
"""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import matplotlib.pyplot as plt
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullLocator

from fjsp.analysis.appearance import (
    COLOURS,
    LABELS,
    MARKERS,
    NAMES,
    dashes,
    groups,
    looks,
    palette,
    set_algorithms_of_study,
    titled,
    verbatim,
)
from fjsp.analysis.indexes import short
from fjsp.analysis.readable import readable
from fjsp.analysis.text import listed, plain, say
from fjsp.fonts import DEFAULT_FONT, fonts_for

__all__ = [
    "COLOURS",
    "LABELS",
    "MARKERS",
    "NAMES",
    "RED",
    "TIN_LABEL",
    "bands",
    "by_algorithm",
    "dashes",
    "groups",
    "legend",
    "listed",
    "log_axis",
    "looks",
    "palette",
    "panels",
    "plain",
    "readable",
    "reference_line",
    "say",
    "short",
    "titled",
    "use_style",
    "verbatim",
]

RED = "#B2182B"  # for marks that are not an algorithm's
TIN_LABEL = "individuals evaluated (TIN)"
POINTS_PER_INCH = 72

_REFERENCE_GREY = "0.45"
_MILLIMETRES_PER_INCH = 25.4
_NARROWEST_FIGURE = 8  # inches, unless the study sets the width
_ROOM_FOR_A_LEGEND = 0.7  # inches
_LEGEND_ROWS_WITH_ROOM = 2

# This is Matplotlib's copy of the seaborn look, which spares the slow import of seaborn.
_SEABORN_LOOK = "seaborn-v0_8-whitegrid"
_SETTINGS = {
    "figure.constrained_layout.use": True,
    "figure.dpi": 85,
    "font.sans-serif": [DEFAULT_FONT],
    "font.size": 9.5,
    "grid.color": "0.92",
    "lines.linewidth": 1.2,
    "lines.markersize": 6,
}
# A study that sets a width wants figures for a journal's column, where everything is smaller.
_PRINT_SETTINGS = {"font.size": 7, "lines.linewidth": 0.9, "lines.markersize": 4}
_PRINT_SCALE = 0.72  # of a panel, to go with those sizes


@dataclass
class _Page:
    """What a study asks of all its figures. `use_style` sets it, and `panels` follows it."""

    width: float = 0  # in inches; with 0, each figure is as wide as its panels need
    note: str = ""  # small print at the top of every figure
    algorithms: tuple[str, ...] = ()  # all of the study's, whose colours must differ clearly
    instances: tuple[str, ...] = ()  # their names may need another font


_page = _Page()


def use_style(study_file: str | None = None) -> None:
    """Set the look of all later figures, and how pandas shows tables.

    Parameters
    ----------
    study_file : str, optional
        A study's `study.json`. Figures then take the study's `figure_width`, with smaller text and
        lines if it has one. Those of a tuned study also say which instances the tuning saw.
        Each of its algorithms keeps one look, whichever others a figure shows.

    Raises
    ------
    FileNotFoundError
        If there is no such file.
    """
    global _page
    _page = _page_of_study(study_file) if study_file else _Page()
    set_algorithms_of_study(_page.algorithms)

    if "inline" in plt.get_backend():
        _set_up_notebook_pictures()
    # The defaults come first, to undo a matplotlibrc of the user's.
    plt.style.use(["default", _SEABORN_LOOK, _SETTINGS])
    plt.rcParams["font.family"] = fonts_for([*_page.algorithms, *_page.instances, _page.note])
    if _page.width:
        plt.style.use(_PRINT_SETTINGS)

    pd.set_option("display.max_rows", 200)
    pd.set_option("display.max_colwidth", None)
    pd.set_option("display.precision", 3)


def _page_of_study(study_file: str) -> _Page:
    """Read the figures' width, small print and names from a study's `study.json`."""
    # Imported here, since it is slow to load and a notebook without a study file does not need it.
    from fjsp.analysis.results import open_study

    study = open_study(study_file)
    millimetres = study.figure_width or 0
    return _Page(
        width=millimetres / _MILLIMETRES_PER_INCH,
        note=study.tuned_on,
        algorithms=tuple(study.algorithms),
        instances=tuple(study.problems),
    )


def _set_up_notebook_pictures() -> None:
    """Make a notebook draw each figure only once, uncropped and at a high resolution."""
    from matplotlib_inline.backend_inline import set_matplotlib_formats

    # Loading the backend installs the hook that redraws, so it must be loaded first.
    plt.switch_backend(plt.get_backend())
    plt.uninstall_repl_displayhook()
    # "retina" is a PNG with twice the pixels that it is shown at, so a reader can zoom in.
    set_matplotlib_formats("retina", bbox_inches=None)


def panels(
    count: int, columns: int = 3, width: float = 3.6, height: float = 3
) -> tuple[Figure, list[Axes]]:
    """Make a figure with a grid of panels, and room for a legend below them.

    Parameters
    ----------
    count : int
        The number of panels, at least 1.
    columns : int
        The most panels in a row. A study's `figure_width` may leave room for fewer.
    width, height : float
        The size of one panel in inches. A figure is at least 8 inches wide, unless the study has a
        `figure_width`.

    Returns
    -------
    figure : Figure
    axes : list of Axes
        The panels, row by row.

    Examples
    --------
    >>> figure, axes = panels(5, columns=3)
    >>> len(axes), axes[0].get_gridspec().get_geometry()
    (5, (2, 3))
    >>> plt.close(figure)
    """
    columns = min(columns, count)
    if _page.width:
        columns = _columns_that_fit(columns, _PRINT_SCALE * width)
        figure_width = _page.width
        height *= _PRINT_SCALE
    else:
        figure_width = max(_NARROWEST_FIGURE, width * columns)
    rows = math.ceil(count / columns)

    figure = plt.figure(figsize=(figure_width, height * rows + _ROOM_FOR_A_LEGEND))
    if _page.note:
        note = verbatim(_page.note)
        figure.suptitle(note, x=0.99, ha="right", size="small", color="0.4", wrap=True)
    axes = [figure.add_subplot(rows, columns, number) for number in range(1, count + 1)]
    return figure, axes


def _columns_that_fit(wanted_columns: int, panel_width: float) -> int:
    """Return the most columns, up to the wanted number, that fit the study's width.

    An even number of panels in a row usually belong together, such as an instance's four indexes.
    Such a row is only broken into equal parts: four columns become two, and never three.
    """
    room = _page.width / panel_width
    is_odd = wanted_columns % 2 == 1
    for columns in range(wanted_columns, 1, -1):
        breaks_evenly = wanted_columns % columns == 0
        if columns <= room and (breaks_evenly or is_odd):
            return columns
    return 1


def by_algorithm(algorithms: Iterable[str]) -> dict[str, Any]:
    """Return the arguments that make `sns.lineplot` draw each algorithm in its own look.

    The plotted table needs the column `algorithm`. Its values are drawn as they are, with no
    averaging, no interval and no legend; `bands` and `legend` add the last two.

    Parameters
    ----------
    algorithms : iterable of str
        All algorithms of the figure, even if this panel shows only some.

    Returns
    -------
    dict
        Keyword arguments that set each algorithm's colour, marker and line.

    Examples
    --------
    >>> import seaborn as sns
    >>> points = pd.DataFrame({"algorithm": "S5", "tin": [1000, 5000], "AVTIN": [13.5, 11.2]})
    >>> figure, (ax,) = panels(1)
    >>> ax = sns.lineplot(points, x="tin", y="AVTIN", ax=ax, **by_algorithm(["S5"]))
    >>> log_axis(ax)
    >>> reference_line(ax, 11)
    >>> legend(figure, ["S5"], line="optimum")
    >>> [label.get_text() for label in figure.legends[0].get_texts()]
    ['S5 mixed', 'optimum']
    >>> plt.close(figure)
    """
    look_of = looks(algorithms)
    solid_line = ""  # as seaborn spells it
    return {
        "hue": "algorithm",
        "style": "algorithm",
        "palette": {name: look.colour for name, look in look_of.items()},
        "markers": {name: look.marker for name, look in look_of.items()},
        "dashes": {name: dashes(name) or solid_line for name in look_of},
        "legend": False,
        "errorbar": None,
        "estimator": None,
        # Hollow markers of several shapes show through each other where curves coincide.
        "fillstyle": "none",
        "markeredgecolor": "auto",
        "markeredgewidth": 1,
    }


def bands(
    ax: Axes, table: pd.DataFrame, y: str, x: str = "tin", algorithms: Iterable[str] = ()
) -> None:
    """Shade the interval around each algorithm's curve, if the table has intervals.

    Parameters
    ----------
    ax : Axes
        The panel that has the curves.
    table : DataFrame
        The curves, with the columns `algorithm` and `x`. For a `y` of "AVTIN", the intervals are in
        `AVTIN_low` and `AVTIN_high`. Without such columns, nothing is drawn.
    y, x : str
        The columns that the curves show.
    algorithms : iterable of str, optional
        All algorithms of the figure, if the table has only some. That keeps their colours the same.
    """
    if f"{y}_low" not in table:
        return
    colours = palette([*algorithms, *table["algorithm"]])
    for algorithm, curve in table.groupby("algorithm", sort=False):
        low = curve[f"{y}_low"]
        high = curve[f"{y}_high"]
        colour = colours[str(algorithm)]
        if len(curve) == 1:  # a band would have no width
            ax.vlines(curve[x], low, high, colors=[colour], alpha=0.3)
        else:
            ax.fill_between(curve[x], low, high, color=colour, alpha=0.13, linewidth=0)


def log_axis(ax: Axes, label: str = TIN_LABEL, which: str = "x") -> None:
    """Make an axis logarithmic, with short tick labels such as 50k.

    Call it after plotting, since the ticks depend on the range of the data.

    Parameters
    ----------
    ax : Axes
        The panel.
    label : str
        The axis label, by default that of the TIN.
    which : {"x", "y"}
        The axis to change.
    """
    ax.set(**{f"{which}scale": "log", f"{which}label": label})
    axis = ax.xaxis if which == "x" else ax.yaxis
    low, high = sorted(axis.get_view_interval())
    axis.set_major_locator(LogLocator(subs=_ticks_in_a_decade(low, high)))
    axis.set_major_formatter(FuncFormatter(lambda value, _position: short(value)))
    axis.set_minor_locator(NullLocator())  # this style draws none, but they would be laid out


def _ticks_in_a_decade(low: float, high: float) -> tuple[int, ...]:
    """Return the multiples of each power of ten that get a tick: fewer on a longer axis."""
    if high < 30 * low:
        return (1, 2, 5)
    if high < 300 * low:
        return (1, 3)
    return (1,)


def reference_line(ax: Axes, level: float, label: str = "") -> None:
    """Draw a dotted horizontal line, such as the target makespan, with a tick of its own.

    Parameters
    ----------
    ax : Axes
        The panel.
    level : float
        The line's value on the y axis.
    label : str, optional
        Its name in a legend that Matplotlib collects. `legend` takes the name as `line` instead.
    """
    ax.axhline(level, color=_REFERENCE_GREY, linestyle=":", linewidth=1.2, zorder=1, label=label)
    ax.yaxis.set_major_locator(_TicksWithLevel(level))
    ax.yaxis.set_major_formatter("{x:.10g}")


class _TicksWithLevel(MaxNLocator):
    """The usual ticks and one at a given level, without those that would crowd it."""

    CLEARANCE = 0.07  # as a share of the axis

    def __init__(self, level: float) -> None:
        is_whole = level == int(level)
        super().__init__(nbins=6, steps=[1, 2, 5, 10], integer=is_whole)
        self.level = level

    def tick_values(self, vmin: float, vmax: float) -> list[float]:
        visible = [tick for tick in super().tick_values(vmin, vmax) if vmin <= tick <= vmax]
        clearance = self.CLEARANCE * (vmax - vmin)
        clear_of_level = [tick for tick in visible if abs(tick - self.level) > clearance]
        return sorted([*clear_of_level, self.level])


def legend(
    figure: Figure,
    algorithms: Iterable[str],
    line: str = "",
    marks: Mapping[str, str] | None = None,
    more: Iterable[Line2D] = (),
) -> None:
    """Add a legend of the algorithms below the panels, where it hides no data.

    The figure grows if the legend needs more than two rows.

    Parameters
    ----------
    figure : Figure
        A figure from `panels`.
    algorithms : iterable of str
        All algorithms of the figure, in the legend's order.
    line : str, optional
        The name of the `reference_line`, if there is one.
    marks : mapping of str to str, optional
        Further entries in `RED`, each as a Matplotlib marker and its name: {"x": "reported"}.
    more : iterable of Line2D, optional
        Further entries of any look, each with its label.
    """
    entries = []
    for algorithm, look in looks(algorithms).items():
        entry = _legend_entry(
            titled(algorithm),
            color=look.colour,
            marker=look.marker,
            fillstyle="none",
            linestyle=(0, dashes(algorithm)),  # an offset of 0, and the pattern
        )
        entries.append(entry)
    if line:
        entries.append(_legend_entry(line, color=_REFERENCE_GREY, linestyle=":"))
    for marker, label in (marks or {}).items():
        entry = _legend_entry(
            label, color=RED, marker=marker, markersize=9, markeredgewidth=1.5, linestyle=""
        )
        entries.append(entry)
    entries += more
    if entries:
        _place_legend_below(figure, entries)


def _legend_entry(label: str, **line_properties: Any) -> Line2D:
    return Line2D([], [], label=label, **line_properties)


def _place_legend_below(figure: Figure, entries: list[Line2D]) -> None:
    """Set the entries in as many columns as fit, and heighten the figure if they need more rows."""
    # Before the layout is made, sizes can only be guessed from that of the font.
    em = plt.rcParams["font.size"] / POINTS_PER_INCH  # the font's size in inches
    symbol_ems = 5  # the sample of an entry's line, with the space around it
    character_ems = 0.52
    row_height = 1.5 * em
    longest_label = max(len(str(entry.get_label())) for entry in entries)
    column_width = em * (symbol_ems + character_ems * longest_label)

    wanted_columns = 5 if len(entries) in (5, 9) else 4  # so that no entry stands alone
    fitting_columns = int(figure.get_figwidth() / column_width)
    columns = max(1, min(wanted_columns, fitting_columns))

    extra_rows = max(0, math.ceil(len(entries) / columns) - _LEGEND_ROWS_WITH_ROOM)
    figure.set_figheight(figure.get_figheight() + row_height * extra_rows)
    figure.legend(handles=entries, loc="outside lower center", ncols=columns)
