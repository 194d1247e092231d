"""The analysis notebooks: what each reads and writes."""

import hashlib
import json
from pathlib import Path

from fjsp.experiment.study import Study
from fjsp.workflow.plan import code, search_code

TITLES = {
    "report": "the replication report: does the paper hold, claim by claim?",
    "figures": "Figures 3 to 11",
    "tables": "Tables 1 to 3, and a summary of the runs",
    "walkthrough": "encoding, decoding and crossover on the worked example; Figures 1 and 2",
    "study": "index curves, ranking and statistics",
    "tutorial": "write your own algorithm",
    "calibration": "how the open parameters were chosen (target `calibrate`)",
    "sensitivity": "do the verdicts depend on our guesses? (target `sensitivity`)",
    "extensions": "our S8 and S9 beside S5 and CP-SAT (target `extensions`)",
    "brandimarte": "the ranking on harder problems (config/brandimarte.yaml)",
}
# What each notebook writes: figures (PNG, PDF and their data as CSV), then other tables.
PRODUCTS = {
    "walkthrough": ("figure_01 figure_02", ""),
    "tables": ("", "table_1 table_2 table_3 summary"),
    "figures": (" ".join(f"figure_{number:02}" for number in range(3, 12)), ""),
    "report": (
        "reported_points success run_lengths expected_individuals ranking",
        "claims claim_checks pairwise_tests correlations",
    ),
    "study": (
        "indexes gap success run_lengths ranking",
        "summary pairwise_tests expected_individuals",
    ),
    "tutorial": ("", ""),
    "calibration": ("calibration", "calibration_trials"),
    "sensitivity": ("sensitivity", "sensitivity_settings sensitivity_probes"),
    "extensions": ("extensions_steering extensions_gap", "extensions_runs extensions_race"),
}
REPORTS = {"paper": ["report", "figures", "tables", "walkthrough", "tutorial"], "study": ["study"]}
TARGETS = {"calibrate": "calibration", "sensitivity": "sensitivity", "extensions": "extensions"}


def analysis_code() -> list[str]:
    return code("analysis/*.py gantt.py")


def products(study: Study, notebook: str) -> list[str]:
    figures, tables = (names.split() for names in PRODUCTS[notebook])
    files = [f"{name}.{kind}" for name in figures for kind in ("png", "pdf", "csv")]
    return [f"{study.figures}/{file}" for file in (*files, *(f"{name}.csv" for name in tables))]


def notebook_parameters(study: Study) -> str:
    return json.dumps({"study_file": f"{study.folder}/study.json", "folder": study.figures})


def notebooks(study: Study) -> list[str]:
    """Every notebook that this study has a rule for."""
    return REPORTS[study.report] + (list(TARGETS.values()) if study.report == "paper" else [])


def indexed(study: Study) -> str:
    """The notebooks that the index lists, with their titles."""
    names = [*notebooks(study), "brandimarte"] if study.published else REPORTS[study.report]
    return json.dumps({name: TITLES[name] for name in names})


def shown_files(study: Study) -> list[str]:
    """All that the default target leaves for readers, so that a deleted file is made again."""
    files = [file for name in REPORTS[study.report] for file in products(study, name)]
    files += [
        f"{study.notebooks}/runs/{instance}-{algorithm}.ipynb"
        for instance in study.problems
        for algorithm in study.algorithms
    ]
    comparison = [f"{study.folder}/comparison.txt"] if study.report == "paper" else []
    return [*files, f"{study.notebooks}/README.md", *comparison]


def notebook_data(study: Study, notebook: str) -> list[str]:
    if notebook in TARGETS.values():
        return [f"{study.folder}/followups/{name}.csv" for name in PRODUCTS[notebook][1].split()]
    if notebook in ("walkthrough", "tutorial"):
        return [*search_code(), "data/instances/example.fjs", "data/instances/K4.fjs"]
    runs = [f"{study.folder}/runs.csv", f"{study.folder}/runs.json"]
    return runs + {"report": ["data/claims.yaml"], "tables": ["data/instances/example.fjs"]}.get(
        notebook, []
    )


def quoted_results(notebook: str) -> str:
    """The report quotes the committed sensitivity tables. As inputs, they would be recomputed."""
    files = sorted(Path("figures").glob("sensitivity*.csv")) if notebook == "report" else []
    return hashlib.sha256(b"".join(file.read_bytes() for file in files)).hexdigest()
