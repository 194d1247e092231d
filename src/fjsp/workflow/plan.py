"""The logic behind the Snakefile's rules: what each job reads, writes and needs."""

import hashlib
import json
import os
import re
import sys
from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import Any

from fjsp.errors import InputError
from fjsp.experiment.study import PAPER_CONFIG, ROOT, Study, load_study, read_yaml
from fjsp.readers import read
from fjsp.registry import EXTENSIONS, source_file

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
    "sensitivity": ("sensitivity", "sensitivity_settings"),
    "extensions": ("extensions_steering extensions_gap", "extensions_runs extensions_race"),
}
REPORTS = {"paper": ["report", "figures", "tables", "walkthrough", "tutorial"], "study": ["study"]}
TARGETS = {"calibrate": "calibration", "sensitivity": "sensitivity", "extensions": "extensions"}

_SEARCH = "solver/**/*.py readers/*.py instance.py schedule.py registry.py experiment/runs.py"
_ANALYSIS = "analysis/*.py gantt.py"


def start(config: Mapping[str, Any], files: Sequence[str | Path]) -> Study:
    """The study to run. A config file of the user's stands alone: the paper's is not merged in."""
    if Path.cwd().resolve() != ROOT:
        sys.exit("Run snakemake in the project's folder; --config out=DIR moves its outputs.")
    paths = [str(ROOT / "src"), *filter(None, [os.environ.get("PYTHONPATH")])]
    os.environ["PYTHONPATH"] = os.pathsep.join(paths)  # jobs run this checkout's code
    try:
        if files:
            return load_study(config, Path(files[-1]))
        return load_study(read_yaml(PAPER_CONFIG) | dict(config), PAPER_CONFIG)
    except InputError as error:
        print(error, file=sys.stderr)
        sys.exit(2)


@cache
def code(patterns: str) -> list[str]:
    files = (file for pattern in patterns.split() for file in Path("src/fjsp").glob(pattern))
    return sorted(map(str, files))


def search_code(spec: str = "") -> list[str]:
    """The files that can change an algorithm's runs. Plot code is not among them."""
    own = source_file(spec)
    extension = "extensions/**/*.py" if spec in EXTENSIONS or own else ""
    return code(f"{_SEARCH} {extension}") + ([str(own)] if own else [])


def analysis_code() -> list[str]:
    return code(_ANALYSIS)


def one_of(names: Iterable[str]) -> str:
    """A wildcard constraint."""
    return "|".join(map(re.escape, names))


def products(study: Study, notebook: str) -> list[str]:
    figures, tables = (names.split() for names in PRODUCTS[notebook])
    files = [f"{name}.{kind}" for name in figures for kind in ("png", "pdf", "csv")]
    return [f"{study.figures}/{file}" for file in (*files, *(f"{name}.csv" for name in tables))]


def record_files(study: Study) -> list[str]:
    return [
        f"{study.folder}/runs/{instance}-{algorithm}.{kind}"
        for instance in study.problems
        for algorithm in study.algorithms
        for kind in ("csv", "json")
    ]


def run_parameters(study: Study, instance: str, algorithm: str) -> str:
    problem = study.problems[instance]
    return json.dumps(
        {"instance": instance, "algorithm": study.algorithms[algorithm], "file": problem.file}
        | study.job(instance, algorithm)
        | {"best_known": problem.best_known, "folder": f"{study.folder}/runs"}
    )


def notebook_parameters(study: Study) -> str:
    return json.dumps({"study_file": f"{study.folder}/study.json", "folder": study.figures})


@cache
def _operations(file: str) -> int:
    return len(read(Path(file)).operations) if Path(file).exists() else 250  # not yet downloaded


def work(study: Study, instance: str) -> int:
    """Operations that one job decodes. The jobs with the most start first."""
    problem = study.problems[instance]
    return sum(problem.tins) * study.runs * _operations(problem.file)


def minutes(study: Study, instance: str, algorithm: str) -> int:
    """A generous run time for a cluster's scheduler."""
    compiled = ":" not in study.algorithms[algorithm]
    return 10 + int(work(study, instance) * (1e-7 if compiled else 2e-6) / 60)


def closing_words(study: Study) -> str:
    """Says where the outputs are and, for the paper's instances, whether the runs are as before."""
    comparison = Path(study.folder, "comparison.txt")
    words = f"Figures and tables: {study.figures}\nExecuted notebooks: {study.notebooks}\n"
    return words + (comparison.read_text() if comparison.exists() else "")


def download_source(study: Study, config: Mapping[str, Any], file: str) -> list[str]:
    problems = (harder_study(study, config) if study.report == "paper" else study).problems
    return next([str(p.url), str(p.sha256)] for p in problems.values() if Path(p.file).name == file)


def existing(path: str) -> list[str]:
    return [path] if Path(path).exists() else []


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
    """The report quotes the committed sensitivity table. As an input, it would be recomputed."""
    files = existing("figures/sensitivity.csv") if notebook == "report" else []
    return hashlib.sha256(b"".join(Path(file).read_bytes() for file in files)).hexdigest()


def harder_study(study: Study, config: Mapping[str, Any]) -> Study:
    """The instances of the race beyond the paper's. Downloads go to this study's folder."""
    file = Path(read_yaml(Path(study.followups))["extensions_race"]["harder"]["config"])
    given = {key: config[key] for key in ["instance_folder"] if key in config}
    return load_study(read_yaml(file) | given, file, study.folder)


def followup_needs(study: Study, config: Mapping[str, Any], experiment: str) -> list[str]:
    files = [problem.file for problem in study.problems.values()]
    if experiment == "extensions_race":
        files += [problem.file for problem in harder_study(study, config).problems.values()]
    if experiment.startswith("extensions"):
        return (
            files
            + search_code("S9")
            + code("followups/race.py followups/ablation.py followups/cpsat.py")
        )
    own = code(f"followups/{experiment.partition('_')[0]}.py analysis/rules.py analysis/claims.py")
    return [*files, *search_code(), *own, "data/claims.yaml"]


def followup_plan(study: Study, config: Mapping[str, Any], experiment: str) -> str:
    plan = read_yaml(Path(study.followups))[experiment]
    if experiment == "extensions_race":
        plan["harder"]["study"] = harder_study(study, config).to_dict()
    return json.dumps(plan)
