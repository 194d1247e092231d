"""Repeats the main experiment with one suspect setting changed, to see which claims it explains."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import pandas as pd

from fjsp.analysis import claims
from fjsp.analysis.indexes import with_success
from fjsp.analysis.results import Results
from fjsp.experiment.batch import Trial, run_trials


def probe(
    plan: Mapping[str, Any], results: Results, stated: Sequence[claims.Claim], workers: int
) -> pd.DataFrame:
    """Every check under each probe. Algorithms that a probe does not touch keep their runs."""
    study, tables = results.study, []
    for name, changes in {"baseline": {}, **plan}.items():
        changed = replace(study.parameters, **changes)
        touched = [a for a in study.algorithms if changed.used_by(a) != study.parameters.used_by(a)]
        trials = [
            Trial(algorithm, changed, {instance: problem.tins}, study.runs, study.seed)
            for instance, problem in study.problems.items()
            for algorithm in touched
        ]
        kept = results.runs[~results.runs["algorithm"].isin(touched)]
        runs = with_success(pd.concat([kept, *run_trials(trials, workers, name)]), results.targets)
        runs = runs.sort_values("algorithm", kind="stable")
        tables.append(claims.judge(runs, stated).drop(columns="distance").assign(setting=name))
    return pd.concat(tables)
