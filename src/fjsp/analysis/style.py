"""One look for every figure, and text for notebooks."""

import re
from collections.abc import Iterable, Mapping
from itertools import cycle
from typing import Any

import matplotlib.pyplot as plt
import pandas as pd
from IPython.display import Markdown, display
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

from fjsp.analysis.indexes import short

NAMES = {
    "S1": "GA",
    "S2": "IWO",
    "S3": "multipopulation GA",
    "S4": "multipopulation IWO",
    "S5": "mixed",
    "S6": "parallel",
    "S7": "multistage",
    "S8": "steered (ours)",
    "S9": "tabu (ours)",
}
# Okabe and Ito's colour-blind-safe palette without its yellow, then some of Paul Tol's.
_COLOURS = [
    "#0072B2",
    "#E69F00",
    "#56B4E9",
    "#CC79A7",
    "#D55E00",
    "#009E73",
    "#000000",
    "#332288",
    "#882255",
]
_OTHERS = [("#777777", "h"), ("#999933", "p"), ("#44AA99", "8"), ("#AA4499", "d"), ("#117733", "*")]
RED = "#B2182B"  # for marks that are not an algorithm's
_BUILT_IN = dict(zip(NAMES, zip(_COLOURS, "os^vDPX<>", strict=True), strict=True))
_SETTINGS = {
    "figure.constrained_layout.use": True,
    "figure.dpi": 85,
    "font.sans-serif": ["DejaVu Sans"],  # ships with Matplotlib, so all machines draw alike
    "font.size": 9.5,
    "grid.color": "0.92",
    "lines.linewidth": 1.2,
    "text.parse_math": False,
}


def use_style() -> None:
    # Matplotlib's copy of the seaborn look, which spares each run notebook a slow import.
    plt.style.use(["seaborn-v0_8-whitegrid", _SETTINGS])
    pd.set_option("display.max_rows", 200, "display.max_colwidth", None, "display.precision", 3)


def titled(algorithm: str) -> str:
    return f"{algorithm} {NAMES.get(algorithm, '')}".strip()


def looks(algorithms: Iterable[str]) -> dict[str, tuple[str, str]]:
    """Each algorithm's colour and marker."""
    others = cycle(_OTHERS)
    return {name: _BUILT_IN.get(name) or next(others) for name in dict.fromkeys(algorithms)}


def palette(algorithms: Iterable[str]) -> dict[str, str]:
    return {name: colour for name, (colour, _) in looks(algorithms).items()}


def by_algorithm(algorithms: Iterable[str]) -> dict[str, Any]:
    """Arguments for `sns.lineplot`. Hollow markers of several shapes show through each other."""
    look = looks(algorithms)
    return {
        **dict.fromkeys(["hue", "style"], "algorithm"),
        "palette": palette(look),
        "markers": {name: marker for name, (_, marker) in look.items()},
        **{"dashes": False, "legend": False, "errorbar": None, "estimator": None},
        **{"fillstyle": "none", "markeredgecolor": "auto", "markeredgewidth": 1, "markersize": 6},
    }


def dodged(table: pd.DataFrame, x: str = "tin") -> pd.DataFrame:
    """Shifts each algorithm a hair along a log axis, so that equal values are all seen."""
    codes, names = table["algorithm"].factorize()
    span = table[x].max() / table[x].min()
    return table.assign(**{x: table[x] * span ** (0.006 * (codes - (len(names) - 1) / 2))})


def bands(ax: Axes, table: pd.DataFrame, y: str, x: str = "tin") -> None:
    """The confidence bands in the columns `y`_low and `y`_high."""
    for name, colour in palette(table["algorithm"]).items():
        own = table[table["algorithm"] == name]
        ax.fill_between(own[x], own[f"{y}_low"], own[f"{y}_high"], color=colour, alpha=0.13, lw=0)


def log_axis(ax: Axes, label: str = "TIN (individuals)", which: str = "x") -> None:
    ax.set(**{f"{which}scale": "log", f"{which}label": label})
    axis = ax.xaxis if which == "x" else ax.yaxis
    low, high = sorted(axis.get_view_interval())
    axis.set_major_locator(
        LogLocator(subs=(1, 2, 5) if high < 30 * low else (1, 3) if high < 300 * low else (1,))
    )
    axis.set_major_formatter(FuncFormatter(lambda value, _: short(value)))
    axis.set_minor_formatter(NullFormatter())


def reference_line(ax: Axes, level: float, label: str = "") -> None:
    ax.axhline(level, color="0.45", linestyle=":", linewidth=1.2, zorder=1, label=label)


def legend(
    figure: Figure,
    algorithms: Iterable[str],
    line: str = "",
    marks: Mapping[str, str] | None = None,
) -> None:
    """Below the panels, never over data. `line` names the reference line, `marks` red markers."""
    handles = [
        Line2D([], [], color=c, marker=m, fillstyle="none", label=titled(name))
        for name, (c, m) in looks(algorithms).items()
    ]
    if line:
        handles.append(Line2D([], [], color="0.45", linestyle=":", label=line))
    for marker, label in (marks or {}).items():
        handles.append(Line2D([], [], color=RED, marker=marker, ms=9, mew=1.5, ls="", label=label))
    figure.legend(handles=handles, loc="outside lower center", ncols=4 + (len(handles) == 5))


def panels(
    count: int, columns: int = 3, width: float = 3.6, height: float = 3
) -> tuple[Figure, list[Axes]]:
    """A grid of `count` panels."""
    columns = min(columns, count)
    rows = -(-count // columns)
    figure = plt.figure(figsize=(max(8, width * columns), height * rows + 0.7))
    return figure, [figure.add_subplot(rows, columns, i + 1) for i in range(count)]


def plain(text: object) -> str:
    """Text that Markdown will show as it is."""
    return re.sub(r"[\\`*_\[\]<>$&|#~]", lambda mark: f"&#{ord(mark[0])};", str(text))


def listed(items: Iterable[object]) -> str:
    *first, last = [plain(item) for item in items] or ["none"]
    return f"{', '.join(first)} and {last}" if first else last


def say(*sentences: str) -> None:
    """Shows Markdown, so that sentences about results can be computed from them."""
    display(Markdown(" ".join(sentences)))
