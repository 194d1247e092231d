"""What the optional targets and the downloads need."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from fjsp.experiment.study import Study, load_study, read_yaml
from fjsp.workflow.plan import code, search_code

_MODULES = {
    "calibration_trials": "followups/calibration.py",
    "sensitivity_settings": "followups/sensitivity.py",
    "sensitivity_probes": "followups/probes.py",
    "extensions_runs": "followups/race.py followups/ablation.py",
    "extensions_race": "followups/race.py followups/cpsat.py",
}


def download_source(study: Study, config: Mapping[str, Any], file: str) -> list[str]:
    problems = (harder_study(study, config) if study.report == "paper" else study).problems
    return next([str(p.url), str(p.sha256)] for p in problems.values() if Path(p.file).name == file)


def harder_study(study: Study, config: Mapping[str, Any]) -> Study:
    """The instances of the race beyond the paper's. Downloads go to this study's folder."""
    file = Path(read_yaml(Path(study.followups))["extensions_race"]["harder"]["config"])
    given = {key: config[key] for key in ["instance_folder"] if key in config}
    return load_study(read_yaml(file) | given, file, study.folder)


def followup_needs(study: Study, config: Mapping[str, Any], experiment: str) -> list[str]:
    files = [problem.file for problem in study.problems.values()]
    if experiment == "extensions_race":
        files += [problem.file for problem in harder_study(study, config).problems.values()]
    if experiment == "sensitivity_probes":
        files.append(f"{study.folder}/runs.csv")
    if experiment.startswith("extensions"):
        return files + search_code("S9") + code(_MODULES[experiment])
    judging = code(f"{_MODULES[experiment]} analysis/rules.py analysis/claims.py analysis/stat*.py")
    return [*files, *search_code(), *judging, "data/claims.yaml"]


def followup_plan(study: Study, config: Mapping[str, Any], experiment: str) -> str:
    plan = read_yaml(Path(study.followups))[experiment]
    if experiment == "extensions_race":
        plan["harder"]["study"] = harder_study(study, config).to_dict()
    return json.dumps(plan)
