"""CP-SAT with and without the constraint on machine loads, on every third tuning instance.

./run python benchmarks/cpsat_loads.py FOLDER   # holds FAMILY/INSTANCE.txt
"""

import math
import sys
from pathlib import Path

import pandas as pd

import fjsp
from fjsp.extensions import cpsat


def makespan(instance, loads):
    cpsat.MOST_WITH_LOADS, cpsat.FOR_LARGE = math.inf if loads else 0, {}
    try:
        return fjsp.solve(instance, "CP-SAT", time_limit=10, workers=2, seed=1).makespan
    except fjsp.InputError:  # no schedule in that time
        return "none"


if __name__ == "__main__":
    print("instance  processing times     with  without")
    for row in pd.read_csv("data/benchmarks.csv").query("half == 'tuning'")[1::3].itertuples():
        instance = fjsp.read(Path(sys.argv[1], row.family, f"{row.instance}.txt"))
        size = sum(map(len, instance.operations))
        found = (f"{makespan(instance, loads):>8}" for loads in (True, False))
        print(f"{row.instance:8} {size:17}", *found, flush=True)
