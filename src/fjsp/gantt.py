"""Gantt charts: a row for each machine, and a bar for each operation.

Names come from users' files, so they are drawn as plain text and never as mathematics.

A schedule has a *slot* for each operation: its machine, start and end. Slots count time in whole
*ticks*, which `instance.time` turns into the unit of the input. A *critical path* is a chain of
operations without a pause from time 0 to the makespan.
"""

import io
import os
from collections import defaultdict
from pathlib import Path
from typing import NamedTuple

from matplotlib import colormaps, rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from fjsp.files import write_named_file
from fjsp.fonts import fonts_for
from fjsp.problem.schedule import Schedule

# The map "tab20" has ten hues, each dark and then light. Labels read best on the light ones.
_LIGHT_COLOURS = [colormaps["tab20"](index) for index in range(1, 20, 2)]
_DARK_COLOURS = [colormaps["tab20"](index) for index in range(0, 20, 2)]
JOB_COLOURS = _LIGHT_COLOURS + _DARK_COLOURS

BAR_HEIGHT = 0.8  # where rows are 1 apart
BAR_OPACITY = 0.75
BAR_EDGE_COLOUR = "0.2"
BAR_EDGE_WIDTH = 0.5
CRITICAL_EDGE_WIDTH = 1.8

# The labels on the bars.
LABEL_POINTS = 7  # their least size
LARGEST_LABEL_POINTS = 11  # they grow up to this, as long as all still fit
LETTER_INCHES = 0.62 * LABEL_POINTS / 72  # about the width of one letter of the least size
# These are counted in such letters.
WIDE_LETTER = 1.7  # the width of a Chinese, Japanese or Korean character
LINE_HEIGHT = 1.3  # the room that a label needs if it is turned upright
UPRIGHT_ROOM = 5  # an upright label must be shorter than this, to stay within its row
SHORT_BAR_ROOM = 3.5  # what the chart's width gives to a short bar

FIRST_WIDE_CHARACTER = "\u1100"  # Korean starts here, and all later characters count as wide

# The size of a chart, in inches.
MIN_WIDTH = 9
MAX_WIDTH = 30
MAX_HEIGHT = 40
SIDE_MARGINS = 1
TITLE_AND_AXIS_HEIGHT = 1.2
LEGEND_HEIGHT = 0.4
ROW_HEIGHT = 0.32
TIGHT_ROW_HEIGHT = 0.24

TIGHT_FROM_ROWS = 25
MAX_NAMED_ROWS = 200  # beyond this, only every second or third machine is named, and so on
MAX_TITLE_LENGTH = 130
MAX_NAME_LENGTH = 30


class Chart(Figure):
    """A figure that a notebook can show even if pyplot was never imported."""

    def _repr_png_(self) -> bytes:
        picture = io.BytesIO()
        self.savefig(picture, format="png")
        return picture.getvalue()


class Bar(NamedTuple):
    """One operation, as it is drawn."""

    row: int  # counted from the top
    start: float  # in the unit of the input
    length: float
    colour: tuple[float, ...]
    job_name: str
    operation_name: str

    @property
    def full_name(self) -> str:
        """Its label where there is room, as job-operation."""
        return f"{self.job_name}-{self.operation_name}"


@rc_context({"text.usetex": False})  # which would read names as LaTeX
def gantt_figure(
    schedule: Schedule,
    path: str | os.PathLike[str] | None = None,
    title: str = "",
    explained: bool = False,
) -> Figure:
    """Draw a schedule as a Gantt chart in a figure of its own.

    The figure grows until the shorter bars, too, have room for their job's name.

    Parameters
    ----------
    schedule : Schedule
        What to draw, such as `result.schedule`.
    path : str or path-like, optional
        A file to save the chart to. Its suffix, such as .png, .pdf or .svg, sets the format.
    title : str, optional
        By default, the instance's name and the makespan.
    explained : bool, default False
        Whether to outline a critical path and add a legend.

    Returns
    -------
    matplotlib.figure.Figure
        The chart, which a notebook shows.

    Raises
    ------
    OSError
        If the file cannot be written.
    ValueError
        If Matplotlib knows no format with that suffix.

    Warns
    -----
    UserWarning
        If a name has characters that no installed font has.

    Examples
    --------
    >>> import fjsp
    >>> instance = fjsp.Instance.from_lists([[{"saw": 2}, {"lathe": 4}]], name="workshop")
    >>> figure = gantt_figure(fjsp.solve(instance, "S1", tin=10).schedule)
    >>> figure.axes[0].get_title()
    'workshop: makespan 6'
    """
    size = (_figure_width(schedule), _figure_height(schedule, explained))
    figure = Chart(figsize=size, dpi=110, layout="constrained")
    ax = figure.subplots()
    draw_gantt(ax, schedule, title)
    if explained:
        _outline_critical_path(ax, schedule)
        _add_legend(figure)
    if path is not None:
        file = Path(path) if Path(path).suffix else Path(f"{path}.png")
        picture = io.BytesIO()
        with rc_context({"pdf.fonttype": 42}):  # TrueType, since journals refuse Type 3
            figure.savefig(picture, format=file.suffix.removeprefix("."))
        write_named_file(file, picture.getvalue())
    return figure


def _figure_width(schedule: Schedule) -> float:
    """Return a width at which all but the shortest tenth of the bars can hold a short label."""
    lengths = sorted(slot.end - slot.start for slot in schedule.slots)
    short_length = max(lengths[len(lengths) // 10], 1)  # never 0, since it divides
    makespan_in_ticks = max(slot.end for slot in schedule.slots)
    short_bars_in_a_row = makespan_in_ticks / short_length
    width = short_bars_in_a_row * SHORT_BAR_ROOM * LETTER_INCHES + SIDE_MARGINS
    return min(max(width, MIN_WIDTH), MAX_WIDTH)


def _figure_height(schedule: Schedule, has_legend: bool) -> float:
    row_count = len(_machine_rows(schedule))
    row_height = ROW_HEIGHT if row_count < TIGHT_FROM_ROWS else TIGHT_ROW_HEIGHT
    legend_height = LEGEND_HEIGHT if has_legend else 0
    return min(TITLE_AND_AXIS_HEIGHT + legend_height + row_height * row_count, MAX_HEIGHT)


def _machine_rows(schedule: Schedule) -> dict[int, int]:
    """Map each machine that has work to its row. Idle machines get none."""
    machines = sorted({slot.machine for slot in schedule.slots})
    return {machine: row for row, machine in enumerate(machines)}


def draw_gantt(ax: Axes, schedule: Schedule, title: str = "") -> None:
    """Draw a schedule as a Gantt chart into existing axes.

    Bars are coloured by job. They are labelled job-operation, or by job alone, as room allows.

    Parameters
    ----------
    ax : matplotlib.axes.Axes
        Where to draw. Its present width decides which labels fit.
    schedule : Schedule
        What to draw, such as `result.schedule`.
    title : str, optional
        By default, the instance's name and the makespan.
    """
    instance = schedule.instance
    title = _drawable(title or f"{instance.name}: makespan {schedule.makespan}", MAX_TITLE_LENGTH)
    machine_names = [
        _machine_name(instance.machine_labels[machine]) for machine in _machine_rows(schedule)
    ]
    row_count = len(machine_names)
    bars = _bars(schedule)
    bar_names = [bar.job_name + bar.operation_name for bar in bars]
    fonts = fonts_for([title, *machine_names, *bar_names])
    time_span = schedule.makespan or 1  # an axis cannot run from 0 to 0

    _label_bars(ax, bars, time_span, fonts)
    _draw_bars(ax, bars)

    step = 1 + row_count // MAX_NAMED_ROWS
    ax.set_yticks(range(0, row_count, step), machine_names[::step], parse_math=False, family=fonts)
    ax.set_title(title, parse_math=False, family=fonts)
    ax.set(xlabel="time", ylabel="machine")
    ax.set_ylim(row_count - 0.4, -0.6)  # the first machine at the top, with a small margin
    ax.set_xlim(0, time_span)
    has_whole_times = instance.decimals == 0
    ax.xaxis.set_major_locator(MaxNLocator("auto", steps=[1, 2, 5, 10], integer=has_whole_times))
    ax.grid(False)
    ax.hlines(range(row_count), *ax.get_xlim(), colors="0.9", linewidth=0.6, zorder=0)


def _machine_name(label: int | str) -> str:
    """Return "M3" for the machine numbered 3, and the name of a machine that has one."""
    return f"M{label}" if isinstance(label, int) else _drawable(label, MAX_NAME_LENGTH)


def _bars(schedule: Schedule) -> list[Bar]:
    """Return a bar for each operation, coloured by its job."""
    machine_rows = _machine_rows(schedule)
    job_colours = {
        job: JOB_COLOURS[index % len(JOB_COLOURS)]
        for index, job in enumerate(schedule.instance.job_labels)
    }
    # `rows` lists the operations in the order of the slots, with the input's names and times.
    return [
        Bar(
            row=machine_rows[slot.machine],
            start=operation["start"],
            length=operation["end"] - operation["start"],
            colour=job_colours[operation["job"]],
            job_name=_drawable(operation["job"], MAX_NAME_LENGTH),
            operation_name=_drawable(operation["operation"], MAX_NAME_LENGTH),
        )
        for slot, operation in zip(schedule.slots, schedule.rows(), strict=True)
    ]


def _draw_bars(ax: Axes, bars: list[Bar]) -> None:
    """Draw the bars with one call for each row, which is much quicker than one for each bar."""
    bars_by_row: dict[int, list[Bar]] = defaultdict(list)
    for bar in bars:
        bars_by_row[bar.row].append(bar)
    for row in sorted(bars_by_row):
        ax.broken_barh(
            [(bar.start, bar.length) for bar in bars_by_row[row]],
            (row - BAR_HEIGHT / 2, BAR_HEIGHT),
            facecolors=[(bar.colour, BAR_OPACITY) for bar in bars_by_row[row]],
            edgecolor=BAR_EDGE_COLOUR,
            linewidth=BAR_EDGE_WIDTH,
        )


def _label_bars(ax: Axes, bars: list[Bar], time_span: float, fonts: list[str]) -> None:
    """Write on each bar the fullest label that fits: job-operation, the job, or the job upright."""
    axes_inches = ax.get_position().width * ax.figure.bbox.width / ax.figure.dpi
    inches_per_time = axes_inches / time_span
    size = _label_size(ax, bars, inches_per_time)
    for bar in bars:
        room = bar.length * inches_per_time
        job_letters = _width_in_letters(bar.job_name)
        rotation = 0
        if _width_in_letters(bar.full_name) * LETTER_INCHES <= room:
            text = bar.full_name
        elif job_letters * LETTER_INCHES <= room:
            text = bar.job_name
        elif room >= LINE_HEIGHT * LETTER_INCHES and job_letters < UPRIGHT_ROOM:
            text = bar.job_name
            rotation = 90
        else:
            continue
        ax.text(
            bar.start + bar.length / 2,
            bar.row,
            text,
            ha="center",
            va="center",
            rotation=rotation,
            parse_math=False,
            family=fonts,
            size=size,
            in_layout=False,
        )


def _label_size(ax: Axes, bars: list[Bar], inches_per_time: float) -> float:
    """Return the largest font size at which each bar holds its full label, or else the least."""
    growth = min(
        bar.length * inches_per_time / (_width_in_letters(bar.full_name) * LETTER_INCHES)
        for bar in bars
    )
    axes_points = 72 * ax.get_position().height * ax.figure.bbox.height / ax.figure.dpi
    bar_points = BAR_HEIGHT * axes_points / len({bar.row for bar in bars})
    fitting_size = min(LABEL_POINTS * growth, bar_points / LINE_HEIGHT, LARGEST_LABEL_POINTS)
    return max(fitting_size, LABEL_POINTS)


def _width_in_letters(text: str) -> float:
    """Estimate a text's width, as a number of Latin letters."""
    return sum(1 if char < FIRST_WIDE_CHARACTER else WIDE_LETTER for char in text)


def _outline_critical_path(ax: Axes, schedule: Schedule) -> None:
    """Draw a thick frame around each bar of one critical path."""
    machine_rows = _machine_rows(schedule)
    instance = schedule.instance
    spans_by_row = defaultdict(list)
    for operation in schedule.critical_path():
        slot = schedule.slots[operation]
        start = instance.time(slot.start)
        length = instance.time(slot.end - slot.start)
        spans_by_row[machine_rows[slot.machine]].append((start, length))
    for row, spans in spans_by_row.items():
        ax.broken_barh(
            spans,
            (row - BAR_HEIGHT / 2, BAR_HEIGHT),
            clip_on=False,  # the path touches both ends of the axes
            facecolor="none",
            edgecolor="black",
            linewidth=CRITICAL_EDGE_WIDTH,
        )


def _add_legend(figure: Figure) -> None:
    operation = Patch(
        facecolor=(JOB_COLOURS[0], BAR_OPACITY),
        edgecolor=BAR_EDGE_COLOUR,
        linewidth=BAR_EDGE_WIDTH,
        label=(
            "an operation, coloured by job; labelled job-operation, or by job alone, as room allows"
        ),
    )
    critical_path = Patch(
        facecolor="none",
        edgecolor="black",
        linewidth=CRITICAL_EDGE_WIDTH,
        label="a critical path: no shorter schedule keeps all of these in place",
    )
    figure.legend(
        handles=[operation, critical_path], loc="outside lower left", frameon=False, fontsize=9
    )


def _drawable(name: object, max_length: int) -> str:
    """Return a name with "?" for each control character, and cut short if it is too long."""
    text = "".join(char if char.isprintable() else "?" for char in str(name))
    if len(text) > max_length:
        return text[: max_length - 1] + "…"
    return text
