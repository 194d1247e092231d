"""Gantt charts. Names are drawn as plain text, never as mathematics."""

import io
import os
import warnings
from collections import defaultdict
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from matplotlib import colormaps, font_manager, rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ft2font import FT2Font
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

if TYPE_CHECKING:
    from fjsp.problem.schedule import Schedule

COLOURS = [colormaps["tab20"](i) for i in (*range(1, 20, 2), *range(0, 20, 2))]
POINTS = 7  # size of the labels on bars
LETTER = 0.62 * POINTS / 72  # their width in inches, about


class Chart(Figure):
    def _repr_png_(self) -> bytes:
        """Lets a notebook show the chart even if pyplot was never imported."""
        self.savefig(picture := io.BytesIO(), format="png")
        return picture.getvalue()


def gantt_figure(
    schedule: "Schedule",
    path: str | os.PathLike[str] | None = None,
    title: str = "",
    explained: bool = False,
) -> Figure:
    """A chart that grows until the shorter bars, too, have room for their job's name."""
    lengths = sorted(slot.end - slot.start for slot in schedule.slots)
    horizon = max(slot.end for slot in schedule.slots)
    needed = horizon / max(lengths[len(lengths) // 10], 1) * 3.5 * LETTER + 1
    rows = len({slot.machine for slot in schedule.slots})
    size = (
        min(max(needed, 9), 30),
        min(1.2 + 0.4 * explained + (0.32 if rows < 25 else 0.24) * rows, 40),
    )
    figure = Chart(figsize=size, dpi=110, layout="constrained")
    draw_gantt(ax := figure.subplots(), schedule, title)
    if explained:
        _explain(ax, schedule)
    if path is not None:
        with rc_context({"pdf.fonttype": 42}):  # TrueType, since journals refuse Type 3
            figure.savefig(path)
    return figure


def draw_gantt(ax: Axes, schedule: "Schedule", title: str = "") -> None:
    """Bars are coloured by job, and labelled job-operation, or by job alone, as room allows."""
    instance, rows = schedule.instance, schedule.rows()
    machines = [instance.machine_labels[m] for m in sorted({s.machine for s in schedule.slots})]
    level = {machine: y for y, machine in enumerate(machines)}
    colour = {job: COLOURS[i % len(COLOURS)] for i, job in enumerate(instance.job_labels)}
    title = _drawable(title or f"{instance.name}: makespan {schedule.makespan}", 130)
    names = [f"M{m}" if isinstance(m, int) else _drawable(m, 30) for m in machines]
    labels = [(_drawable(row["job"], 30), _drawable(row["operation"], 30)) for row in rows]
    plain: dict[str, Any] = {
        "parse_math": False,
        "family": _fonts([title, *names, *map("".join, labels)]),
    }
    inches = (ax.get_position().width * ax.figure.bbox.width / ax.figure.dpi) / (
        schedule.makespan or 1
    )

    small: dict[str, Any] = {**plain, "size": POINTS, "in_layout": False}
    bars: list[list[dict]] = [[] for _ in machines]
    for row, (job, operation) in zip(rows, labels, strict=True):
        y, length = level[row["machine"]], row["end"] - row["start"]
        bars[y].append(row)
        for text, turn in ((f"{job}-{operation}", 0), (job, 0), (job, 90)):
            letters = sum(1 if c < "\u1100" else 1.7 for c in text)
            if (1.3 if turn else letters) * LETTER <= length * inches and (not turn or letters < 5):
                ax.text(
                    row["start"] + length / 2,
                    y,
                    text,
                    ha="center",
                    va="center",
                    rotation=turn,
                    **small,
                )
                break
    for y, own in enumerate(bars):
        spans = [(row["start"], row["end"] - row["start"]) for row in own]
        faces = [(colour[row["job"]], 0.75) for row in own]
        ax.broken_barh(spans, (y - 0.4, 0.8), facecolors=faces, edgecolor="0.2", linewidth=0.5)
    step = 1 + len(machines) // 200
    ax.set_yticks(range(0, len(machines), step), names[::step], **plain)
    ax.set_title(title, **plain)
    ax.set(xlabel="time", ylabel="machine", ylim=(len(machines) - 0.4, -0.6))
    ax.set_xlim(0, schedule.makespan or 1)
    ax.xaxis.set_major_locator(
        MaxNLocator("auto", steps=[1, 2, 5, 10], integer=not instance.decimals)
    )
    ax.grid(False)
    ax.hlines(range(len(machines)), *ax.get_xlim(), "0.9", linewidth=0.6, zorder=0)


def _explain(ax: Axes, schedule: "Schedule") -> None:
    """Outlines a critical path, and says what the labels are."""
    machines = sorted({slot.machine for slot in schedule.slots})
    marked: dict[str, Any] = {"facecolor": "none", "edgecolor": "k", "linewidth": 1.8}
    time = schedule.instance.time
    critical = defaultdict(list)
    for machine, start, end in map(schedule.slots.__getitem__, schedule.critical_path()):
        critical[machine].append((time(start), time(end - start)))
    for machine, spans in critical.items():
        ax.broken_barh(spans, (machines.index(machine) - 0.4, 0.8), clip_on=False, **marked)
    labels = (
        "an operation, coloured by job; labelled job-operation, or by job alone, as room allows"
    )
    keys = [
        Patch(facecolor=(COLOURS[0], 0.75), edgecolor="0.2", linewidth=0.5, label=labels),
        Patch(label="a critical path: no shorter schedule keeps all of these in place", **marked),
    ]
    ax.figure.legend(handles=keys, loc="outside lower left", frameon=False, fontsize=9)


def _drawable(name: object, most: int) -> str:
    text = "".join(c if c.isprintable() else "?" for c in str(name))
    return text if len(text) <= most else text[: most - 1] + "…"


def _fonts(texts: Iterable[str]) -> list[str]:
    """The default font, then installed ones for the scripts that it lacks."""
    families = ["DejaVu Sans"]
    default = FT2Font(font_manager.findfont(families[0]))
    missing = {c for text in texts for c in text if not default.get_char_index(ord(c))}
    for entry in sorted(font_manager.fontManager.ttflist, key=lambda e: e.name) if missing else ():
        if entry.weight == 400 and entry.style == "normal" and "Last Resort" not in entry.name:
            try:
                font = FT2Font(entry.fname)
            except (OSError, RuntimeError):
                continue
            if covered := {c for c in missing if font.get_char_index(ord(c))}:
                families.append(entry.name)
                missing -= covered
    if missing:
        warnings.warn(f"no installed font has {''.join(sorted(missing))[:20]}", stacklevel=2)
        warnings.filterwarnings("ignore", "Glyph .* missing from font")  # once is enough
    return families
