"""The captions of Figures 4 to 11: what the panels show, what the paper reports, and what we get.

A caption is Markdown. It is computed from `data`, the table that its figure shows, which has a row
for each instance, algorithm and TIN. So it speaks only of what is drawn.
"""

from collections.abc import Iterable, Mapping, Sequence
from itertools import combinations

import pandas as pd

from fjsp.analysis.indexes import POINT, short
from fjsp.analysis.results import Results
from fjsp.analysis.text import listed, plain
from fjsp.replication import figure_conclusions
from fjsp.replication.reported import (
    NEVER,
    Arrival,
    BestMakespan,
    Level,
    Order,
    Panel,
    checks_of_figure,
)
from fjsp.solver.parameters import PAPER

_MEANING_OF_INDEX = {
    "OVTIN": "the best makespan",
    "AVTIN": "the mean makespan",
    "PDTIN": "the final population's diversity",
    "PCRTIN": "the share of a run that has passed when its best appears",
}
_NOTE_ON_INDEX = {
    "OVTIN": "Curves of OVTIN that coincide are drawn slightly apart.",
    "AVTIN": "Bands are 95% intervals.",
    "PDTIN": "Bands are 95% intervals.",
    "PCRTIN": "The intervals of PCRTIN are too wide to draw.",
}
_ORIGIN_OF_READING = {
    "inferred": "Lacking the paper's Table 2, we fitted the inferred settings to its results.",
    "literal": "We fitted nine of the literal settings to the paper's results on GA and IWO alone.",
    "text": "We fitted nine of the text settings to the paper's results on GA and IWO alone.",
    "fitted": "The fitted settings are an earlier fit to the paper's results.",
}


def source(results: Results) -> str:
    """Say where the runs are from, and which settings they had."""
    return plain(f"{results.source} {results.settings}")


def settings(results: Results, algorithms: Iterable[str]) -> str:
    """Say in plain text under which settings these algorithms ran, and that those were fitted."""
    names_by_settings: dict[str, list[str]] = {}
    readings = set()
    for name in algorithms:
        names_by_settings.setdefault(results.study.settings_of(name), []).append(name)
        readings.add(results.study.reading_of(name))

    if len(names_by_settings) == 1:
        [under] = names_by_settings
    else:
        groups = [f"{words} ({', '.join(names)})" for words, names in names_by_settings.items()]
        under = "; ".join(groups)
    origins = [_ORIGIN_OF_READING[reading] for reading in sorted(readings)]
    return " ".join([f"Our runs, under {under}.", *origins])


def of_figure(number: int, data: pd.DataFrame, results: Results) -> str:
    """Return the caption of one of Figures 4 to 11, whose `data` come from these `results`."""
    if data.empty:
        return f"**Figure {number}.** None of its algorithms is chosen."
    checks = checks_of_figure(number)
    indexes = [name for name in data if name not in POINT and not name.endswith(("_low", "_high"))]

    is_of_paper = data["algorithm"].isin(PAPER)
    of_paper = data[is_of_paper]

    bullets = []
    for instance, points in of_paper.groupby("instance", sort=False):
        for index in indexes:
            if comparisons := _comparisons(Panel(points, index, checks)):
                bullets.append(f"- **{index} on {instance}.** {' '.join(comparisons)}")
    if not of_paper.empty:
        for conclusion in figure_conclusions.sentences(of_paper, checks, results.targets):
            bullets.append(f"- {conclusion}")
    if not is_of_paper.all():
        others = listed(data.loc[~is_of_paper, "algorithm"].unique())
        bullets.append(f"- Not in the paper, and so left out of these comparisons: {others}.")
    opening = f"**Figure {number}.** {_what_is_shown(data, indexes, results)}"
    return "\n".join([opening, "", *bullets])


def _what_is_shown(data: pd.DataFrame, indexes: Sequence[str], results: Results) -> str:
    """Say which indexes the panels show, and of which runs."""
    explained = [
        f"{index} ({_MEANING_OF_INDEX[index]})" if index in _MEANING_OF_INDEX else index
        for index in indexes
    ]
    sentences = [
        f"{listed(explained)} on {listed(data['instance'].unique())}, against the number of",
        f"individuals that a run may evaluate (TIN). Each point sums up {results.study.runs} runs",
        f"of its own. {plain(settings(results, data['algorithm'].unique()))}",
    ]
    sentences += sorted({_NOTE_ON_INDEX[index] for index in indexes if index in _NOTE_ON_INDEX})
    sentences.append(
        "The paper's values are approximate, and are all that its text says of these curves, under "
        "this figure or another. Our comparisons start at 45k, the smallest TIN at which it names "
        "a winner."
    )
    return " ".join(sentences)


def _comparisons(panel: Panel) -> list[str]:
    """Return a few sentences for each kind of value that the paper reports about a panel."""
    arrivals_by_makespan: dict[int, list[Arrival]] = {}
    for arrival in panel.arrivals():
        arrivals_by_makespan.setdefault(arrival.makespan, []).append(arrival)

    sentences = [_compare_arrivals(arrivals) for arrivals in arrivals_by_makespan.values()]
    if bests := panel.best_makespans():
        sentences.append(_compare_best_makespans(bests))
    sentences += [_compare_level(level) for level in panel.levels()]
    sentences += [_compare_order(order) for order in panel.orders()]
    return sentences


def _compare_arrivals(arrivals: Sequence[Arrival]) -> str:
    """Say when the algorithms first reach one makespan, in the paper and in our runs."""
    paper = _in_order_of_arrival({arrival.algorithm: arrival.paper for arrival in arrivals})
    ours = _in_order_of_arrival({arrival.algorithm: arrival.ours for arrival in arrivals})
    words = f"In the paper, {arrivals[0].makespan} is first reached by {paper}. Ours: {ours}."
    return words + _who_agrees(arrivals)


def _in_order_of_arrival(first_tins: Mapping[str, float | None]) -> str:
    """Return words such as "S5 and S7 at 45k; S3 at 100k; S4 never"."""
    groups = []
    for tin in sorted(set(first_tins.values()), key=lambda tin: tin or 0):
        names = listed(name for name in first_tins if first_tins[name] == tin)
        if tin is None:
            groups.append(f"{names} at TINs that it does not give")
        else:
            groups.append(f"{names} never" if tin == NEVER else f"{names} at {short(tin)}")
    return "; ".join(groups)


def _compare_best_makespans(bests: Sequence[BestMakespan]) -> str:
    paper = ", ".join(
        f"{best.algorithm} {best.paper:g}" + (f" (at {short(best.tin)})" if best.tin else "")
        for best in bests
    )
    ours = ", ".join(f"{best.algorithm} {best.ours:g}" for best in bests)
    return f"The paper's best makespans are {paper}. Ours: {ours}.{_who_agrees(bests)}"


def _who_agrees(values: Sequence[Arrival] | Sequence[BestMakespan]) -> str:
    """Return a sentence on how many of our values are the paper's, with a space before it."""
    tested = [value for value in values if value.is_tested]
    agreeing = [value.algorithm for value in tested if value.agrees]
    untested = [value.algorithm for value in values if not value.is_tested]
    words = ""
    if len(tested) > 1:
        names = f" ({listed(agreeing)})" if 0 < len(agreeing) < len(tested) else ""
        words += f" We match {len(agreeing)} of {len(tested)}{names}."
    if untested:
        words += f" Our TINs do not cover the paper's for {listed(untested)}."
    return words


def _compare_level(level: Level) -> str:
    paper = " to ".join(f"{value:g}" for value in level.paper)
    first_tin = short(level.ours.index.min())
    if len(level.ours) == 1:
        return (
            f"The paper's {level.algorithm} starts at about {paper}. "
            f"At {first_tin}, ours is {level.ours.item():.2f}."
        )
    return (
        f"The paper's {level.algorithm} levels off at about {paper}. From {first_tin} on, ours "
        f"averages {level.ours.mean():.2f} ({level.ours.min():.2f} to {level.ours.max():.2f})."
    )


def _compare_order(order: Order) -> str:
    """Say whether the algorithms' means are in the paper's order."""
    ours = list(order.ours.index)
    if None in order.paper:
        [algorithm] = filter(None, order.paper)
        return (
            f"Counted from the lowest, the paper has {algorithm} in place "
            f"{order.paper.index(algorithm) + 1} of {len(ours)}, and we have it in place "
            f"{ours.index(algorithm) + 1}."
        )
    our_means = " < ".join(f"{name} ({mean:.2f})" for name, mean in order.ours.items())
    paper = " < ".join(filter(None, order.paper))
    pairs = list(combinations(order.paper, 2))
    swapped = sum(ours.index(lower) > ours.index(higher) for lower, higher in pairs)
    if not swapped:
        outcome = "agree"
    else:
        outcome = f"swap {swapped} of its {len(pairs)} pairs" if len(pairs) > 1 else "disagree"
    words = f"The paper has {paper}. Our means over {order.tins} {outcome}: {our_means}."
    if len(ours) == 2:
        words += f" Its order holds at {sum(order.holds)} of these {len(order.holds)} TINs."
    return words
