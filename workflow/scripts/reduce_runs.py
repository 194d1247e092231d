"""Reduces the runs of optional studies to a table that is small enough to commit."""

import argparse
from pathlib import Path

import pandas as pd

from fjsp.analysis import tuned
from fjsp.analysis.race import race_table
from fjsp.analysis.results import Output, Results, open_results
from fjsp.released import plans, structures
from fjsp.replication import repeated_seeds
from fjsp.replication.added_experiments import structure_tables

# A variant's name such as "S5 tuned repeat=2", in which the last two parts may be missing.
_VARIANT_NAME = r"^(?P<algorithm>.*?)(?: tuned)?(?: repeat=(?P<repeat>\d+))?$"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=Path, nargs="+", required=True, help="of each study")
    parser.add_argument("--output", type=Path, required=True, help="its name says which table")
    options = parser.parse_args()
    name = options.output.stem

    studies = [
        open_results(str(file.with_name("study.json")), timed=file.stem == "timed")
        for file in options.runs
    ]
    Output(str(options.output.parent)).table(name, _table(name, studies))


def _table(name: str, studies: list[Results]) -> pd.DataFrame:
    """Return the table of this name, given the results of the studies behind it."""
    if name == "structures_judged":
        return structure_tables.judged_runs(studies)
    if name in plans.STUDY_OF_GRID_TABLE:  # only an early release's configs ask for these
        return pd.concat(structures.table(name, results) for results in studies)
    return pd.concat(_REDUCER_OF_TABLE[name](results) for results in studies)


def _with_seeds(results: Results) -> pd.DataFrame:
    """Return a study's runs with their seeds, and with each variant under its algorithm's name."""
    variants = results.runs["algorithm"]
    return results.runs.assign(
        algorithm=variants.map(results.study.algorithms), seed=variants.map(results.study.seed_of)
    )


def _repeats(results: Results) -> pd.DataFrame:
    """Return the runs that repeat the paper's experiment on other seeds, each with its seed."""
    return _with_seeds(results)[repeated_seeds.COLUMNS].round(4)


def _ablation_runs(results: Results) -> pd.DataFrame:
    """Return the runs' makespans, sorted by algorithm in the order of the config."""
    runs = results.runs[["instance", "algorithm", "tin", "run", "makespan", "evaluations"]]
    position_of = {name: position for position, name in enumerate(results.study.algorithms)}
    return runs.sort_values("algorithm", key=lambda names: names.map(position_of), kind="stable")


def _brandimarte_runs(results: Results) -> pd.DataFrame:
    """Return the runs' makespans and targets, with the settings that ran in words."""
    columns = ["instance", "algorithm", "tin", "run", "makespan", "target"]
    return results.with_settings(results.runs[columns])


def _race_runs(results: Results) -> pd.DataFrame:
    return race_table(results.runs)


def _tuned_runs(results: Results) -> pd.DataFrame:
    """Return the runs of a study with tunings, with three more columns.

    `tuned` says whether the variant was tuned, `repeat` which of its tunings gave the settings, and
    `seen` whether the tuning ran on that instance.
    """
    runs = results.runs
    study = results.study
    name_parts = runs["algorithm"].str.extract(_VARIANT_NAME)
    new_columns = {
        "algorithm": name_parts["algorithm"],
        "tuned": runs["algorithm"].isin(study.ranges),
        "repeat": name_parts["repeat"].fillna(1).astype(int),
        "seen": runs["instance"].isin(study.seen_in_tuning),
    }
    kept = ["instance", "tin", "run", "makespan", "target", "diversity", "convergence"]
    return runs.assign(**new_columns)[[*new_columns, *kept]].round(3)


def _best_known_runs(results: Results) -> pd.DataFrame:
    """Return the runs, each with its seed and the best known makespan that it tried to beat."""
    runs = _with_seeds(results).rename(columns={"target": "best_known"})
    return runs[["instance", "seed", "tin", "run", "evaluations", "makespan", "best_known"]]


_REDUCER_OF_TABLE = {
    "repeats": _repeats,
    "text_repeats": _repeats,
    "inferred_crossed": _repeats,
    "extensions_runs": _ablation_runs,
    "extensions_race": _race_runs,
    "race_runs": _race_runs,
    "brandimarte_runs": _brandimarte_runs,
    "structures_winners": structure_tables.winners,
    "bases_runs": _tuned_runs,
    "bases_winners": tuned.winners,
    "tuned_runs": _tuned_runs,
    "tuned_settings": tuned.winners,
    "best_known_runs": _best_known_runs,
}

if __name__ == "__main__":
    main()
