"""Judges the claims about structures again under other settings of what the text leaves open."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from fjsp.analysis import claims
from fjsp.analysis.indexes import with_success
from fjsp.experiment.batch import Trial, run_trials
from fjsp.experiment.study import Study

Setting = tuple[str, str, dict[str, Any]]  # kind, name, changes to Table 2


def settings(plan: Mapping[str, Any], study: Study) -> list[Setting]:
    """The baseline, one change at a time, everything at random, and the probes."""
    found: list[Setting] = [("baseline", "baseline", {})]
    for name, values in plan["vary"].items():
        found += [("single", f"{name}={value}", {name: value}) for value in values]
    rng = np.random.default_rng(plan["seed"])
    for number in range(1, plan["joint"] + 1):
        ranges = {k: [getattr(study.parameters, k), *values] for k, values in plan["vary"].items()}
        drawn = {name: values[rng.integers(len(values))] for name, values in ranges.items()}
        found.append(("joint", f"random {number}", drawn))
    return found + [("probe", name, changes) for name, changes in plan["probes"].items()]


def sensitivity(
    plan: Mapping[str, Any], study: Study, stated: Sequence[claims.Claim], workers: int
) -> pd.DataFrame:
    """One row per setting: its verdicts, and each algorithm's mean gap, diversity and best."""
    chosen = settings(plan, study)
    # An algorithm that a change does not touch is run only once.
    trials, keys = {}, []
    for _, _, changes in chosen:
        parameters = replace(study.parameters, **changes)
        own = {(a, *parameters.used_by(a).items()): a for a in study.algorithms}
        keys.append(list(own))
        for key, algorithm in own.items():
            trials[key] = Trial(algorithm, parameters, plan["grid"], plan["runs"], plan["seed"])
    frames = dict(zip(trials, run_trials(list(trials.values()), workers, "settings"), strict=True))

    targets = {name: problem.best_known or 0 for name, problem in study.problems.items()}
    wanted = [claim for claim in stated if claim["id"] in plan["claims"]]
    rows = []
    for (kind, name, changes), own_keys in zip(chosen, keys, strict=True):
        runs = with_success(pd.concat([frames[key] for key in own_keys]), targets)
        verdicts = claims.ledger(claims.judge(runs, wanted), wanted).set_index("id")["verdict"]
        row = {"kind": kind, "setting": name, **verdicts.to_dict()}
        means = runs.groupby("algorithm")[["gap", "diversity", "convergence", "success"]].mean()
        means["best_K5"] = runs[runs["instance"] == "K5"].groupby("algorithm")["makespan"].min()
        for measure in means:
            row |= {f"{measure}_{a}": round(value, 4) for a, value in means[measure].items()}
        rows.append(row | {"changes": " ".join(f"{k}={v}" for k, v in changes.items())})
    return pd.DataFrame(rows)
