"""Where runs, tables and pictures lie. Paths are relative to the checkout."""

from collections.abc import Container
from pathlib import Path

from fjsp import released

ROOT = Path(__file__).resolve().parents[3]  # studies run in a checkout
# The committed runs of the paper's experiment, under each reading.
STORED = {
    "inferred": "data/reference/runs.csv",
    "literal": "data/reference/literal.csv",
    "fitted": "data/released/fitted/runs.csv",
}

FIGURES = "figures"  # its top is for the paper's own figures and tables
_SORTED_INTO = {
    "figures/report": """algorithms claim_checks claims correlations critical_difference
        expected_individuals friedman nearness own_figures pairwise_tests ranking reported_points
        run_lengths success summary verdict""",
    "figures/beyond": """best_known brandimarte_gap brandimarte_ranking calibration
        calibration_evidence extensions_gap extensions_steering race race_summary sensitivity
        structures structures_bases structures_checks""",
    "data/inference": """chance fit_accuracy fit_choices fit_conflicts fit_predictions
        fit_readings fit_recovery fit_verdicts held_out more_seeds own_papers repeats
        sensitivity_probes simulations""",
    "data/beyond": """best_known_runs extensions_race extensions_runs race_runs tuned_runs
        tuned_settings""",
}


def place(folder: str, file: str) -> str:
    """Where an output goes. The committed ones are sorted, and a study's lie side by side."""
    if folder == FIGURES:
        for subfolder, names in _SORTED_INTO.items():
            if Path(file).stem in names.split():
                return f"{subfolder}/{file}"
    return f"{folder}/{file}"


def own_or_committed(folder: str, file: str, coming: Container[str] = ()) -> str:
    """The study's own file if it has one, or one is `coming`. Otherwise the committed one."""
    committed = released.FILES.get(f"{FIGURES}/{file}", place(FIGURES, file))
    for name in (file, Path(committed).name):
        own = place(folder, name)
        if own in coming or (ROOT / own).exists():
            return own
    return committed
