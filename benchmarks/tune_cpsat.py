"""Fits CP-SAT's settings for large instances, on the tuning half of data/benchmarks.csv.

./run python benchmarks/tune_cpsat.py FOLDER   # holds FAMILY/INSTANCE.txt

Each candidate runs once on every other large instance of that half, as in the race. The lowest mean
rank wins, and a run without a schedule ranks last. The trials go to data/beyond/cpsat_tuning.csv.
"""

import sys
from pathlib import Path

import pandas as pd

import fjsp
from fjsp.extensions import cpsat

CANDIDATES = {
    "defaults": {},
    "no probing": {"cp_model_probing_level": 0},
    "no probing or symmetry": {"cp_model_probing_level": 0, "symmetry_level": 0},
    "no probing or presolve": {"cp_model_probing_level": 0, "cp_model_presolve": False},
}


def makespan(instance, settings):
    cpsat.FOR_LARGE = settings
    try:
        return fjsp.solve(instance, "CP-SAT", time_limit=10, workers=2, seed=1).makespan
    except fjsp.InputError:  # no schedule in that time
        return None


def mean_ranks(trials):
    ranks = trials.groupby("instance")["makespan"].rank(na_option="bottom")
    return ranks.groupby(trials["candidate"], sort=False).mean()


def chosen(trials):
    return CANDIDATES[mean_ranks(trials).idxmin()]


if __name__ == "__main__":
    half = pd.read_csv("data/benchmarks.csv").query("half == 'tuning'")
    files = [Path(sys.argv[1], row.family, f"{row.instance}.txt") for row in half.itertuples()]
    large = [instance for instance in map(fjsp.read, files) if cpsat.is_large(instance)]
    trials = pd.DataFrame(
        {"instance": instance.name, "candidate": name, "makespan": makespan(instance, settings)}
        for instance in large[::2]
        for name, settings in CANDIDATES.items()
    )
    trials.convert_dtypes().to_csv("data/beyond/cpsat_tuning.csv", index=False)
    print(mean_ranks(trials).round(2).to_string(), chosen(trials), sep="\n")
