"""Where runs, tables and pictures lie.

A committed file's path starts from the project. A user's study writes files of the same names to
its own folder, and their paths start from the working folder. See `fjsp.locations`.

The tables named fit_... describe *fits*: samples of the settings that explain the paper's results.
"""

from collections.abc import Container
from pathlib import Path

from fjsp.locations import PROJECT, working_folder

# The committed runs of the paper's experiment, under each reading: one choice of values for the
# settings that the paper leaves open.
STORED_RUNS = {
    "inferred": "data/reference/runs.csv",
    "literal": "data/reference/literal.csv",
    "text": "data/reference/text.csv",
    "fitted": "data/released/fitted/runs.csv",
}
PAPER_RESULTS = "results/paper"  # the fresh runs of the paper's experiment, with nothing changed
FIGURES = "figures"

# The top of figures/ is for the paper's figures and tables. The other committed outputs are sorted
# into these folders, by their names without the suffix.
_COMMITTED_OUTPUTS = {
    "figures/report": """algorithms claim_checks claims correlations critical_difference
        diversity_halves diversity_index expected_individuals friedman elite literal_ranks nearness
        observations_seen open_settings_places own_figures pairwise_tests ranking ranks
        reported_points run_lengths success summary verdict""",
    "figures/beyond": """best_known brandimarte_gap brandimarte_ranking calibration
        calibration_evidence diversity diversity_contrasts diversity_courses diversity_effects
        extensions_gap extensions_steering race race_summary sensitivity structures
        structures_bases structures_checks structures_controls structures_differences
        structures_gains structures_groups""",
    "data/inference": """chance fit_accuracy fit_choices fit_conflicts fit_predictions
        fit_readings fit_recovery fit_verdicts held_out inferred_crossed more_seeds
        open_settings own_papers repeats sensitivity_probes simulations single_experiments
        text_repeats""",
    "data/beyond": """bases_runs bases_winners best_known_runs brandimarte_runs diversity_measures
        diversity_runs extensions_race extensions_runs race_runs structures_judged
        structures_winners treated_runs tuned_runs tuned_settings tuning_controls""",
}

# Tables that the workflow does not write under these names, but that a notebook may ask for.
_ARCHIVED_TABLES = {
    "calibration_trials.csv": "data/released/calibration_trials.csv",
    "diversity_runs.csv": "data/released/diversity_runs.csv",
    "records.csv": "figures/beyond/best_known.csv",
    "records_runs.csv": "data/beyond/best_known_runs.csv",
    "sensitivity.csv": "data/released/sensitivity.csv",
    "sensitivity_settings.csv": "data/released/sensitivity_settings.csv",
    "structures.csv": "data/released/structures.csv",
    "structures_diversity.csv": "data/released/structures_diversity.csv",
    "structures_runs.csv": "data/released/structures_runs.csv",
    "structures_tuning.csv": "data/released/structures_tuning.csv",
    "tuned_runs.csv": "data/released/tuned_runs.csv",
    "tuned_settings.csv": "data/released/tuned_settings.csv",
}


def output_path(folder: str, file: str) -> str:
    """Return the path of a table or picture that a notebook writes to `folder`.

    That is FOLDER/FILE, unless the folder is the project's own figures/. There, a file may belong
    in another folder: ranking.csv goes to figures/report/ranking.csv.
    """
    if folder == FIGURES:
        for subfolder, names in _COMMITTED_OUTPUTS.items():
            if Path(file).stem in names.split():
                return f"{subfolder}/{file}"
    return f"{folder}/{file}"


def committed_path(file: str) -> str:
    """Return the path in the project of the committed table or picture with this file name."""
    return _ARCHIVED_TABLES.get(file, output_path(FIGURES, file))


def find_output(folder: str, file: str, planned: Container[str] = ()) -> Path:
    """Return the full path of a table or picture: the study's own, or else the project's.

    `folder` is the study's folder of figures. The study has the file if it exists there, or is
    among the `planned` files that the workflow is about to write. Otherwise the result is the
    committed file of that name, which need not exist.
    """
    committed = committed_path(file)
    # The two names differ for a table that was renamed, as records.csv was to best_known.csv.
    for name in (file, Path(committed).name):
        studys_file = output_path(folder, name)
        if studys_file in planned or (working_folder() / studys_file).exists():
            return working_folder() / studys_file
    return PROJECT / committed
