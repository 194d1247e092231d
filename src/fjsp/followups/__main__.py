"""python -m fjsp.followups EXPERIMENT STUDY_FILE PLAN WORKERS TARGET"""

import json
import os
import sys
from pathlib import Path

import pandas as pd

from fjsp.analysis.claims import load_claims
from fjsp.analysis.results import open_results, open_study
from fjsp.experiment.study import ROOT, Study
from fjsp.files import write_whole
from fjsp.followups.calibration import calibrate
from fjsp.followups.probes import probe
from fjsp.followups.race import at_equal_time, at_equal_tin
from fjsp.followups.sensitivity import sensitivity


def run(experiment: str, study_file: str, plan: dict, workers: int) -> pd.DataFrame:
    study = open_study(study_file)
    claims = load_claims(ROOT / "data/claims.yaml")
    if experiment == "calibration_trials":
        grid = {name: problem.tins for name, problem in study.problems.items()}
        return calibrate(plan, grid, claims, study.parameters, workers)
    if experiment == "sensitivity_settings":
        return sensitivity(plan, study, claims, workers)
    if experiment == "sensitivity_probes":
        return probe(plan, open_results(study_file), claims, workers)
    if experiment == "extensions_runs":
        return at_equal_tin(plan, study, workers)
    return at_equal_time(plan, study, Study.from_dict(plan["harder"]["study"]))


if __name__ == "__main__":
    experiment, study_file, plan, threads, target = sys.argv[1:]
    workers = min(int(threads), os.cpu_count() or 1)
    table = run(experiment, study_file, json.loads(plan), workers)
    write_whole(Path(target), table.to_csv(index=False, lineterminator="\n").encode())
