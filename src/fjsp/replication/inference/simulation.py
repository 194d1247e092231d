"""Real runs under many readings, from which the emulator learns.

A *design* is a table of what to run: each row has a reading's settings, an instance and a TIN.
Simulating it adds the outcome of one run of each of S1 to S7 to each row.
"""

from collections.abc import Mapping, Sequence
from typing import TypedDict

import numpy as np
import pandas as pd

from fjsp.experiment.runs import run_once
from fjsp.problem.instance import Instance
from fjsp.registry import resolve
from fjsp.solver.parameters import NAMES, PAPER, Parameters

MEASURES = ("makespan", "diversity", "convergence")


class InstancePlan(TypedDict):
    """How a design uses one instance: an entry of `instances` in config/optional/inference.yaml."""

    weight: int  # how often it is drawn, relative to the others
    tins: Sequence[int]  # the smallest and the largest


def design(
    settings: pd.DataFrame, instances: Mapping[str, InstancePlan], rng: np.random.Generator
) -> pd.DataFrame:
    """Give each row of settings a random instance, and a TIN that is uniform on a log scale.

    The instances are dealt out in proportion to their weights, and then shuffled.
    """
    weights = [plan["weight"] for plan in instances.values()]
    weighted_names = np.repeat(list(instances), weights)
    dealt_names = np.resize(weighted_names, len(settings))  # repeats the list until it is that long
    drawn_names = rng.permutation(dealt_names)

    log_smallest, log_largest = np.log([instances[name]["tins"] for name in drawn_names]).T
    tins = np.exp(rng.uniform(log_smallest, log_largest))
    return settings.assign(instance=drawn_names, tin=tins.round(-2).astype(int))


def simulate(rows: pd.DataFrame, instances: Mapping[str, Instance], seed: int) -> pd.DataFrame:
    """Run S1 to S7 once for each row of a design, and add columns such as `S1_makespan`.

    The design needs one more column, `number`. Together with `seed` it seeds a row's runs, so that
    any row can be recomputed alone.
    """
    simulated_rows = []
    for row in rows.to_dict("records"):
        instance = instances[row["instance"]]
        parameters = Parameters(**{name: value for name, value in row.items() if name in NAMES})
        outcomes = {}
        for name in PAPER:
            algorithm = resolve(name)
            run = run_once(instance, name, algorithm, row["tin"], row["number"], seed, parameters)
            for measure in MEASURES:
                outcomes[f"{name}_{measure}"] = round(run[measure], 3)
        simulated_rows.append(row | outcomes)
    return pd.DataFrame(simulated_rows)
