"""Runs our first experiment on diversity on one instance, for a design of an earlier release.

tests/released/diversity.yaml is such a design.
"""

import argparse
import json
from itertools import product
from pathlib import Path
from typing import Any

import pandas as pd

import fjsp
from fjsp.analysis.results import Output
from fjsp.experiment.runs import run_once
from fjsp.released.interventions import intervened
from fjsp.replication.added_experiments.structure_tables import winning_parameters
from fjsp.solver.algorithms import ALGORITHMS
from workflow.bad_input import exit_on_bad_input
from workflow.watchdog import watched


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--design", type=json.loads, required=True, help="as JSON")
    parser.add_argument("--winners", type=Path, required=True, help="structures_winners.csv")
    parser.add_argument("--instance", type=Path, required=True)
    parser.add_argument("--output", type=Path, required=True)
    options = parser.parse_args()
    design = options.design

    instance = fjsp.read(options.instance)
    runs = _runs(design, instance, pd.read_csv(options.winners))
    of_s9 = fjsp.solve(instance, "S9", tin=design["target_tin"], seed=design["seed"]).makespan
    runs["target"] = min(of_s9, runs["makespan"].min())
    Output(str(options.output.parent)).table(options.output.stem, runs.round(3))


def _runs(design: dict[str, Any], instance: fjsp.Instance, winners: pd.DataFrame) -> pd.DataFrame:
    """Run each algorithm and sample under both kinds of settings, with every intervention."""
    treatments = [("none", 0.0)]
    for intervention, strengths in design["strengths"].items():
        treatments += [(intervention, strength) for strength in strengths]
    tin = design["tin"]
    samples = range(1, design["samples"] + 1)

    rows = []
    for name, settings, sample in product(design["algorithms"], ["inferred", "tuned"], samples):
        parameters = fjsp.Parameters.named("inferred")
        if settings == "tuned":
            parameters = winning_parameters(winners, name, tin, repeat=sample)
        for intervention, strength in treatments:
            algorithm = ALGORITHMS[name]
            if intervention != "none":
                algorithm = intervened(algorithm, intervention, strength)
            # The seed does not depend on the intervention, so these runs all start alike.
            run = run_once(instance, name, algorithm, tin, sample, design["seed"], parameters)
            rows.append(
                {
                    "algorithm": name,
                    "settings": settings,
                    "intervention": intervention,
                    "strength": strength,
                    "sample": sample,
                    "instance": instance.name,
                    "makespan": run["makespan"],
                    "diversity": run["diversity"],
                }
            )
    return pd.DataFrame(rows)


if __name__ == "__main__":
    with exit_on_bad_input(), watched():
        main()
