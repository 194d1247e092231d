"""From optional studies to their tables: python -m workflow.scripts.tables NAME TARGET RUNS..."""

import json
import sys
from pathlib import Path

import pandas as pd

from fjsp.analysis import calibration, sensitivity
from fjsp.analysis.claims import load_claims
from fjsp.analysis.race import race_table
from fjsp.analysis.results import Output, Results, open_results
from fjsp.files import write_whole

CLAIMS = load_claims(Path("data/claims.yaml"))


def shortlist(results: Results) -> dict[str, list[dict]]:
    """The settings of each base algorithm's candidates, best first."""
    study, ranked = results.study, calibration.losses(results, CLAIMS)
    return {
        base: [study.settings[name] for name in ranked if study.algorithms[name] == base]
        for base in ("S1", "S2")
    }


def table(name: str, studies: list[Results]) -> pd.DataFrame:
    if name == "calibration_trials":
        stages = dict(zip(["screen", "final", "repeat"], studies, strict=True))
        return calibration.trials(stages, CLAIMS)
    if name == "sensitivity_settings":
        return sensitivity.settings_table(studies[0], CLAIMS)
    if name == "sensitivity_probes":
        return sensitivity.probes_table(studies[0], studies[1], CLAIMS)
    if name == "extensions_runs":
        runs = studies[0].runs[["instance", "algorithm", "tin", "run", "makespan", "evaluations"]]
        order = list(studies[0].study.algorithms)
        return runs.sort_values("algorithm", key=lambda c: c.map(order.index), kind="stable")
    return pd.concat(race_table(results.runs) for results in studies)


if __name__ == "__main__":
    name, (target, *files) = sys.argv[1], map(Path, sys.argv[2:])
    studies = [open_results(str(f.with_name("study.json")), f.stem == "timed") for f in files]
    if name == "shortlist":
        write_whole(target, json.dumps(shortlist(studies[0])).encode())
    else:
        Output(str(target.parent)).table(target.stem, table(name, studies))
