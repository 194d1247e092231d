"""Runs under many readings, each on an instance and at a TIN of its own."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from fjsp.experiment.runs import run_once
from fjsp.problem.instance import Instance
from fjsp.registry import resolve
from fjsp.solver.parameters import NAMES, PAPER, Parameters

MEASURES = ("makespan", "diversity", "convergence")


def design(
    settings: pd.DataFrame, instances: Mapping[str, Any], rng: np.random.Generator
) -> pd.DataFrame:
    """Gives each reading an instance, and a TIN that is uniform on a log scale."""
    names = [name for name, about in instances.items() for _ in range(about["weight"])]
    drawn = rng.permutation(np.resize(names, len(settings)))
    low, high = np.log([instances[name]["tins"] for name in drawn]).T
    return settings.assign(instance=drawn, tin=np.exp(rng.uniform(low, high)).round(-2).astype(int))


def simulate(rows: pd.DataFrame, instances: Mapping[str, Instance], seed: int) -> pd.DataFrame:
    """Adds one run of each algorithm to each row of a design, whose `number` seeds it."""
    outcomes = []
    for row in rows.to_dict("records"):
        settings = Parameters(**{name: value for name, value in row.items() if name in NAMES})
        key = (row["tin"], row["number"], seed, settings)
        runs = {a: run_once(instances[row["instance"]], a, resolve(a), *key) for a in PAPER}
        outcomes.append(row | {f"{a}_{m}": round(runs[a][m], 3) for a in PAPER for m in MEASURES})
    return pd.DataFrame(outcomes)
