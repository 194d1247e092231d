"""Runs S1 to S7 under many of the settings that the text leaves open, to see who ranks first.

config/optional/open-settings.yaml has the design. The rule, fixed before the first run: under each
set of settings, rank the algorithms on each instance, and average the ranks over K2 to K5. Count
how often each algorithm then comes first, and second. Algorithms that tie share their places.
"""

from dataclasses import replace

import numpy as np
import pandas as pd

from fjsp.analysis.results import open_followup
from fjsp.experiment.config import OPTIONAL_STUDIES
from fjsp.experiment.runs import run_grid
from fjsp.experiment.study import Study
from fjsp.experiment.yaml_files import read_yaml
from fjsp.locations import project_file
from fjsp.registry import resolve
from fjsp.replication.inference.space import Space
from fjsp.replication.rankings import smallest_ranked_tins
from fjsp.solver.parameters import PAPER, Parameters


def run_set(study: Study, space: Space, number: int, set_count: int, seed: int) -> pd.DataFrame:
    """Run S1 to S7 under one set of the sample, counted from 1, on the study's K2 to K5.

    The result has a row per instance: the set's `number` and settings, the `tin`, and each
    algorithm's mean and best makespan, as `S1_AVTIN`, `S1_OVTIN` and so on.
    """
    sets = space.table(space.sample(set_count, np.random.default_rng(seed)))
    settings = sets.to_dict("records")[number - 1]
    parameters = replace(Parameters(**settings), elite_protected=False)
    rng = np.random.default_rng([seed, number])

    rows = []
    for instance_name, smallest_tin in smallest_ranked_tins().items():
        problem = study.problems[instance_name]
        instance = problem.read(instance_name)
        ranked_tins = [tin for tin in problem.tins if tin >= smallest_tin]
        tin = int(rng.choice(ranked_tins or problem.tins[-1:]))  # a small study may stop short
        row = {"number": number, **settings, "instance": instance_name, "tin": tin}
        for name in PAPER:
            runs = run_grid(
                instance, name, resolve(name), [tin], study.runs, seed + number, parameters
            )
            row[f"{name}_AVTIN"] = runs["makespan"].mean()
            row[f"{name}_OVTIN"] = runs["makespan"].min()
        rows.append(row)
    return pd.DataFrame(rows)


def earlier_simulations() -> pd.DataFrame:
    """Return the stored simulations that obey the text, at the TINs that are ranked.

    These are of the first wave of the search for the inferred settings, which was drawn evenly. A
    row is a set of settings with the elite protected, and one run of each algorithm on one
    instance. K5 has none at its ranked TIN.
    """
    simulations, _ = open_followup("simulations")
    space = Space(read_yaml(project_file(f"{OPTIONAL_STUDIES}/inference.yaml"))["space"])
    first_wave = simulations[simulations["wave"] == 1]
    obeys_text = space.allowed(space.readings(first_wave))
    is_ranked = first_wave["tin"] >= first_wave["instance"].map(smallest_ranked_tins())
    return first_wave[obeys_text & is_ranked]
