"""Simulate the experiment of the target `structures`, to choose its number of tunings.

    ./run python benchmarks/structures_design.py

For each design, this prints the intervals' mean half-width in percent, and how often all seven
intervals together held the true difference.

The noise is about that of data/released/tuned_runs.csv at a TIN of 300,000, an earlier experiment
with four tunings of each algorithm. There, the tunings of S6 scattered most.
"""

import numpy as np
import pandas as pd

from fjsp.replication.added_experiments.structure_effects import difference

INSTANCES = 54
EXPERIMENTS = 1000
DESIGNS = [(4, 4), (10, 20), (20, 20), (20, 40), (20, 60)]  # tunings of the others, and of S6

# Standard deviations, as shares of the makespan.
TUNING = 0.014  # a tuning's luck
TUNING_OF_S6 = 0.031
FIT = 0.013  # how well an algorithm suits an instance
RUN = np.hypot(0.020, 0.026)  # how well a winner suits an instance, and a single run's luck


def simulated_logs(rng: np.random.Generator, tunings: int, scatter: float) -> pd.DataFrame:
    """Return an algorithm's log makespans, by tuning and instance. Their true mean is 0."""
    of_tunings = rng.normal(0, scatter, (tunings, 1))
    of_instances = rng.normal(0, FIT, (1, INSTANCES))
    of_runs = rng.normal(0, RUN, (tunings, INSTANCES))
    return pd.DataFrame(of_tunings + of_instances + of_runs)


def simulate(tunings: int, tunings_of_s6: int, experiments: int) -> dict[str, float]:
    """Return the half-widths and the coverage of one design."""
    rng = np.random.default_rng(0)
    half_widths = []
    covered = []
    for _ in range(experiments):
        plain_ga = simulated_logs(rng, tunings, TUNING)
        others = [simulated_logs(rng, tunings, TUNING) for _ in range(6)]
        s6 = simulated_logs(rng, tunings_of_s6, TUNING_OF_S6)
        estimates = [difference(logs, plain_ga, comparisons=7) for logs in [*others, s6]]
        half_widths.append([(estimate.high - estimate.low) / 2 for estimate in estimates])
        covered.append(all(estimate.low <= 0 <= estimate.high for estimate in estimates))
    *of_others, of_s6 = np.mean(half_widths, axis=0)
    return {
        "tunings": tunings,
        "tunings of S6": tunings_of_s6,
        "half-width": np.mean(of_others),
        "half-width of S6": of_s6,
        "coverage": np.mean(covered),
    }


if __name__ == "__main__":
    table = pd.DataFrame(simulate(*design, EXPERIMENTS) for design in DESIGNS)
    print(table.round(3).to_string(index=False))
