"""Two controls for our experiment on structures, which were added after its results were known.

Both are compared with the tuned S1 on that experiment's instances, by the rules of
`structure_effects`. They were fixed before their first run, and nothing in them is tuned anew.

- *S6 assembled*: its GA has the settings of one tuning of S1, and its IWO those of one of S2. If it
  beats the tuned S6, the tuner fell short there.
- *S1 with a larger population*: the literal or the inferred settings, with only `ga_population`
  changed, to the median of the tunings' winners at that TIN.
"""

from dataclasses import replace
from statistics import median

import pandas as pd

from fjsp.experiment.runs import run_once
from fjsp.problem.instance import Instance
from fjsp.registry import resolve
from fjsp.replication.added_experiments.structure_tables import winning_parameters
from fjsp.solver.parameters import Parameters

SEED = 41_000
POPULATION_SAMPLES = 10  # runs on each instance. S6 has one for each tuning of S1.


def run_controls(instance: Instance, tin: int, winners: pd.DataFrame) -> pd.DataFrame:
    """Run both controls on one instance, given the table of the tunings' `winners`."""
    rows = []
    for name, settings, sample, parameters in _controls(winners, tin):
        run = run_once(instance, name, resolve(name), tin, sample, SEED, parameters)
        rows.append(
            {
                "algorithm": name,
                "settings": settings,
                "ga_population": parameters.ga_population,
                "sample": sample,
                "instance": instance.name,
                "tin": tin,
                "makespan": run["makespan"],
            }
        )
    return pd.DataFrame(rows)


def _controls(winners: pd.DataFrame, tin: int) -> list[tuple[str, str, int, Parameters]]:
    """Return each run's algorithm, the name of its settings, its number, and those settings."""
    tunings_of_s1 = winners.loc[winners["algorithm"].str.startswith("S1 "), "algorithm"].nunique()
    controls = []
    populations = []
    for repeat in range(1, tunings_of_s1 + 1):
        of_ga = winning_parameters(winners, "S1", tin, repeat)
        of_iwo = winning_parameters(winners, "S2", tin, repeat)
        controls.append(("S6", "assembled", repeat, replace(of_ga, **of_iwo.used_by("S2"))))
        populations.append(of_ga.ga_population)

    for reading in ("literal", "inferred"):
        parameters = Parameters.named(reading, ga_population=round(median(populations)))
        for sample in range(1, POPULATION_SAMPLES + 1):
            controls.append(("S1", f"{reading}, larger population", sample, parameters))
    return controls
