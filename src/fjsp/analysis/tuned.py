"""The settings that won a study's tunings and those that failed, as its run records state them."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from fjsp.analysis import latex
from fjsp.analysis.indexes import short
from fjsp.analysis.results import Results
from fjsp.experiment import ranges, records
from fjsp.locations import find_file


def winners(results: Results) -> pd.DataFrame:
    """List the value that each tuned setting of each algorithm ended with.

    Parameters
    ----------
    results : Results
        The results of a study that has `tune`.

    Returns
    -------
    DataFrame
        A row per `algorithm` and `setting`, or an empty table if nothing was tuned.

        - `value`: the winner's, as text.
        - `range`: the values that could be tried, in words.
        - `edge`: "low" or "high" if the value is at that edge of its range, and else empty.
        - `tuned_on`: the instances that the tuning saw, each with its TIN.
        - `tried`, `runs`: how many different settings the tuning tried, and in how many runs.
    """
    rows = []
    for algorithm, tuning in _stored_tunings(results).items():
        tuned_on = [f"{instance} ({short(tin)})" for instance, tin in tuning["tins"].items()]
        for setting, value in tuning["winner"].items():
            # A setting without a range was not tuned itself. It is a minimum that was lowered, so
            # as not to exceed the tuned maximum that goes with it.
            span = tuning["ranges"].get(setting)
            rows.append(
                {
                    "algorithm": algorithm,
                    "setting": setting,
                    "value": str(value),
                    "range": ranges.in_words(span) if span else "lowered to its maximum",
                    "edge": ranges.edge(span, value) if span else "",
                    "tuned_on": ", ".join(tuned_on),
                    "tried": tuning["tried"],
                    "runs": tuning["spent"],
                }
            )
    return pd.DataFrame(rows)


def failures(results: Results) -> pd.DataFrame:
    """List the settings that lost a tuning because the algorithm raised an error with them.

    There is a row for each, with the columns `algorithm`, `settings`, `instance` and `error`.
    """
    rows = []
    for algorithm, tuning in _stored_tunings(results).items():
        for failure in tuning.get("failures", []):
            settings = ranges.settings_in_words(failure["settings"])
            rows.append([algorithm, settings, failure["instance"], failure["error"]])
    return pd.DataFrame(rows, columns=["algorithm", "settings", "instance", "error"])


def _stored_tunings(results: Results) -> dict[str, Mapping[str, Any]]:
    """Return what the records state of each tuning, by the name of its algorithm.

    Each has the keys of a `TuningPlan` (`ranges`, `tins` by instance, and `runs`) and those of a
    `TuningOutcome` (such as `winner`, `tried`, `spent` and, if there were any, `failures`).
    """
    _, jobs = records.load(find_file(results.file))
    # An algorithm has a job on each instance, and they all state the same tuning.
    return {job["algorithm"]: job["tuning"] for job in jobs if "tuning" in job}


def as_latex(table: pd.DataFrame) -> str:
    """Lay out the table of `winners` in LaTeX, with a group of rows for each algorithm."""
    groups = []
    for algorithm, settings in table.groupby("algorithm", sort=False):
        rows: list[list[str]] = []
        for winner in settings.itertuples():
            heading = "" if rows else latex.escape(algorithm)
            edge_mark = r"$^\ast$" if winner.edge else ""
            value = latex.escape(winner.value) + edge_mark
            rows.append([heading, latex.escape(winner.setting), value, latex.escape(winner.range)])
        groups.append(rows)

    tuned_on = latex.escape(table["tuned_on"].iloc[0])
    caption = (
        f"Settings that won the tuning on {tuned_on}, with the TIN in brackets. "
        f"Each algorithm had up to {table['runs'].max()} runs. "
        r"$\ast$ marks a value at the edge of its range."
    )
    head = ["Algorithm", "Setting", "Value", "Range"]
    return latex.table(caption, label="tuned", align="llll", head=head, groups=groups)
