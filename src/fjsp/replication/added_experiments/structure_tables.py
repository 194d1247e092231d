"""Reduces the studies of our experiment on structures to the tables that are committed.

docs/structures.md has the design. A tuning's *winner* is the settings that it found. The studies
name their algorithms as in "S1 literal" or "S5 tuned repeat=2". S6 has twice as many tunings as the
others, and its second half is named "S6 tuned again".
"""

from collections.abc import Sequence

import pandas as pd
import yaml

from fjsp.analysis import tuned
from fjsp.analysis.indexes import short
from fjsp.analysis.results import Results
from fjsp.errors import InputError
from fjsp.extensions.by_the_text import implied_settings
from fjsp.solver.parameters import NAMES, Parameters

_NAME = (
    r"^(?P<algorithm>\S+)(?: (?P<settings>literal|inferred|tuned))?"
    r"(?P<again> again)?(?: repeat=(?P<repeat>\d+))?$"
)
# To keep one setting above another, a tuning chooses how far above it is. These are the names of
# those differences, each with the larger setting of its pair and the smaller.
_PAIR_OF_DIFFERENCE = {
    "distance_fall": ("distance_max", "distance_min"),
    "extra_weeds": ("weeds_max", "ga_population"),
}


def judged_runs(studies: Sequence[Results]) -> pd.DataFrame:
    """Join the studies' runs into the table that `structure_effects` reads.

    `settings` is literal, inferred or tuned. `sample` is the number of the tuning, or of the run
    if the algorithm is untuned. `target` is the best known makespan, which for an instance that we
    generated is the lowest of all runs. Runs under other settings serve only to find that.
    """
    runs = pd.concat([results.runs for results in studies], ignore_index=True)
    parts = _parts_of_names(runs["algorithm"])
    runs = runs.assign(
        algorithm=parts["algorithm"],
        settings=parts["settings"],
        sample=parts["repeat"].where(parts["settings"] == "tuned", runs["run"]),
        target=runs.groupby("instance")["target"].transform("min"),
    )
    about_run = ["algorithm", "settings", "sample", "instance", "tin"]
    measured = ["makespan", "target", "diversity", "convergence"]
    return runs.dropna(subset="settings")[about_run + measured].round(3)


def winners(results: Results) -> pd.DataFrame:
    """Return a study's `tuned.winners`, with the paper's settings in place of the differences.

    For example, a `distance_min` of 2 and a `distance_fall` of 3 give a `distance_max` of 5.
    """
    study = results.study
    assert study.tuning
    rows = []
    for row in tuned.winners(results).to_dict("records"):
        if row["setting"] in _PAIR_OF_DIFFERENCE:
            rows += _rows_of_difference(row, study.all_settings(row["algorithm"]))
        else:
            rows.append(row)
    table = pd.DataFrame(rows)

    parts = _parts_of_names(table["algorithm"])
    names = parts["algorithm"] + " tuned repeat=" + parts["repeat"].astype(str)
    problems = list(study.tuning.problems.values())
    tuned_on = f"{len(problems)} instances ({short(problems[0].tins[0])})"  # too many to list
    return table.assign(algorithm=names, tuned_on=tuned_on)


def winning_parameters(winners: pd.DataFrame, algorithm: str, tin: int, repeat: int) -> Parameters:
    """Return the settings with which one of S1 to S7 ran after a tuning, from a table of `winners`.

    Those that were not tuned keep their inferred values.
    """
    is_of_tuning = winners["algorithm"] == f"{algorithm} tuned repeat={repeat}"
    rows = winners[is_of_tuning & winners["tuned_on"].str.endswith(f"({short(tin)})")]
    if rows.empty:
        raise InputError(f"{algorithm} has no tuning number {repeat} at a TIN of {short(tin)}")
    # The table has every value as text, such as "12", "0.5", "True" or "parents".
    values = {row.setting: yaml.safe_load(row.value) for row in rows.itertuples()}
    return Parameters.named("inferred", **values)


def _rows_of_difference(row: dict, settings: dict) -> list[dict]:
    """Return the rows of `winners` that replace the row of a difference.

    `settings` are all those with which the winner ran.
    """
    parameters = Parameters(**{name: settings[name] for name in NAMES})
    implied = implied_settings(
        parameters,
        settings["paper_algorithm"],
        settings["distance_fall"],
        settings.get("extra_weeds", 0),
    )
    larger, smaller = _PAIR_OF_DIFFERENCE[row["setting"]]
    span = f"{smaller} plus {row['range']}"
    rows = [row | {"setting": larger, "value": str(implied[larger]), "range": span}]
    if larger == "weeds_max" and implied["weeds_min"] < parameters.weeds_min:
        lowered = {"value": str(implied["weeds_min"]), "range": "lowered to its maximum"}
        rows.append(row | lowered | {"setting": "weeds_min", "edge": ""})
    return rows


def _parts_of_names(names: pd.Series) -> pd.DataFrame:
    """Split names such as "S5 tuned repeat=2" into `algorithm`, `settings` and `repeat`.

    The repeats of an algorithm that is "tuned again" are numbered on from its others: with 20
    repeats, "S6 tuned again repeat=1" is S6's repeat 21.
    """
    parts = names.str.extract(_NAME)
    repeats = parts["repeat"].fillna(1).astype(int)
    repeats[parts["again"].notna()] += repeats.max()
    return parts.assign(repeat=repeats)
