"""The targets that run only on request, the tables of each, and the studies behind the tables.

`coming_tables` are the files that the requested targets are about to write.
"""

from collections.abc import Iterable
from pathlib import Path

from fjsp.experiment.paths import STORED_RUNS, committed_path, find_output, output_path
from fjsp.experiment.study import Study
from fjsp.locations import short_path
from fjsp.released import plans
from workflow.planning.code_files import in_project

# These tables describe the readings that fit the paper. See rules/inference.smk.
FIT_TABLES = [
    "fit_readings",
    "fit_recovery",
    "fit_predictions",
    "fit_verdicts",
    "fit_accuracy",
    "fit_conflicts",
]
# These test the rules by which claims are judged, on runs that are stored already.
RULE_TEST_TABLES = ["sensitivity_probes", "own_papers"]
# These count what our stored runs show of the paper, and of papers with shuffled names.
SCORE_TABLES = ["chance", "single_experiments"]
STRUCTURE_TABLES = ["structures_judged", "structures_winners", "bases_runs", "bases_winners"]
DIVERSITY_TABLES = ["diversity_measures", "treated_runs"]

TABLES_OF_TARGET = {
    "repeats": ["repeats", *RULE_TEST_TABLES],
    "text": ["text_repeats", "inferred_crossed", *SCORE_TABLES],
    "open_settings": ["open_settings"],
    "tuning_controls": ["tuning_controls"],
    "calibrate": ["simulations", *FIT_TABLES, "fit_choices", *RULE_TEST_TABLES, *SCORE_TABLES],
    "sensitivity": [*FIT_TABLES, "fit_choices", *RULE_TEST_TABLES, *SCORE_TABLES],
    "held_out": ["held_out", "more_seeds", *SCORE_TABLES],
    "extensions": ["extensions_runs", "extensions_race"],
    "structures": [*STRUCTURE_TABLES, *DIVERSITY_TABLES],
    "diversity": DIVERSITY_TABLES,
    "race": ["race_runs"],
    "best_known": ["best_known_runs"],
}

# Each study is a file in config/optional.
STUDIES_OF_TABLE = {
    "repeats": ["repeats"],
    "text_repeats": ["text-repeats"],
    "inferred_crossed": ["inferred-crossed"],
    "extensions_runs": ["ablation"],
    "extensions_race": ["race-kacem", "race-brandimarte"],
    "structures_judged": [
        "structures-small",
        "structures-large",
        "structures-untuned",
        "structures-best-known",
    ],
    "structures_winners": ["structures-small", "structures-large"],
    "bases_runs": ["structures-bases"],
    "bases_winners": ["structures-bases"],
    "race_runs": ["race-held-out", "race-tuning"],
    "best_known_runs": ["best-known"],
    **{table: [study] for table, study in plans.STUDY_OF_GRID_TABLE.items()},
    **dict.fromkeys(plans.TUNED_TABLES, plans.TUNED_STUDIES),
}
TABLES_OF_TIMED_RUNS = ["extensions_race", "race_runs"]


def table_names(study: Study, target: str) -> list[str]:
    """Return the names of the tables that an optional target makes."""
    # Configs from an early release may ask for other tables. See fjsp/released/plans.py.
    released_tables = plans.structures_tables(Path(study.followups))
    if target == "structures" and released_tables:
        return released_tables
    if target == "structures" and (Path(study.followups) / plans.DIVERSITY_FILE).is_file():
        return [*STRUCTURE_TABLES, "diversity_runs"]
    return TABLES_OF_TARGET[target]


def table_files(study: Study, targets: Iterable[str]) -> list[str]:
    """Return the files in which these optional targets put their finished tables."""
    names = [name for target in targets for name in table_names(study, target)]
    return [output_path(study.figures, f"{name}.csv") for name in names]


def stored_table(study: Study, name: str, coming_tables: list[str]) -> str:
    """Return the study's file of a table if it has or will write one, or else the committed one."""
    return short_path(find_output(study.figures, f"{name}.csv", coming_tables))


def runs_that_were_repeated(study: Study, coming_tables: list[str]) -> str:
    """Return the file of the original runs, which the table `repeats` makes again on new seeds."""
    repeats = stored_table(study, "repeats", coming_tables)
    are_committed = repeats == in_project(committed_path("repeats.csv"))
    if are_committed or study.is_unchanged_paper:  # in both cases the repeats are literal too
        return in_project(STORED_RUNS["literal"])
    return f"{study.folder}/runs.csv"
