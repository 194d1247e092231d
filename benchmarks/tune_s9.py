"""Fits S9's settings on the tuning half of data/benchmarks.csv and on three random job shops.

./run python benchmarks/tune_s9.py FOLDER   # holds FAMILY/INSTANCE.txt

Each instance gets its own random trials, in which every level of a setting occurs equally often.
Trials are ranked within their instance, families count equally, and each setting's best level wins.
The trials go to data/beyond/s9_tuning.csv.
"""

import sys
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

import fjsp
from fjsp.extensions.kernels.settings import Settings
from fjsp.extensions.memetic import memetic

SEED, TRIALS, SECONDS, CORES = 9, 9, 4, 2
LEVELS = {
    "weight": [1.2, 1.8, 2.7],
    "power": [2, 3, 4],
    "pace": [0.1, 0.2, 0.4],
    "sample": [8, 16, 32],
    "tenure": [4, 7, 10],
    "order_tenure": [0.1, 0.25, 0.5],
    "machine_tenure": [0.05, 0.1, 0.25],
    "searches": [100, 200, 400],
    "spacing": [0.2, 0.4, 0.6],
}


def job_shop(rng, jobs, machines, choices):
    """Each job visits every machine. An operation has about `choices` machines, all as quick."""

    def operation(machine):
        others = np.flatnonzero(rng.random(machines) < (choices - 1) / (machines - 1))
        return dict.fromkeys(map(int, [machine, *others]), int(rng.integers(1, 100)))

    chains = [list(map(operation, rng.permutation(machines))) for _ in range(jobs)]
    return fjsp.Instance.from_lists(chains)


def trial(instance, seed, settings):
    algorithm = partial(memetic, settings=Settings(**settings))
    return fjsp.solve(instance, algorithm, time_limit=SECONDS, seed=seed).makespan


def effects(trials):
    """Each level's mean rank, from 0 (best) to 1."""
    ranks = (trials.groupby("instance")["makespan"].rank() - 1) / (TRIALS - 1)
    return {
        name: ranks.groupby([trials[name], trials["family"]]).mean().groupby(name).mean()
        for name in LEVELS
    }


def chosen(trials):
    return Settings(**{name: ranks.idxmin().item() for name, ranks in effects(trials).items()})


if __name__ == "__main__":
    rng = np.random.default_rng(SEED)
    half = pd.read_csv("data/benchmarks.csv").query("half == 'tuning'")
    instances = {
        (family, name): fjsp.read(Path(sys.argv[1], family, f"{name}.txt"))
        for family, name in zip(half["family"], half["instance"], strict=True)
    }
    for shape in [(20, 15, 1), (20, 20, 1.15), (20, 15, 2)]:
        instances["random", "x".join(map(str, shape))] = job_shop(rng, *shape)
    rows = []
    with ProcessPoolExecutor(CORES) as pool:
        for (family, name), instance in instances.items():
            plan = {key: rng.permutation(np.resize(own, TRIALS)) for key, own in LEVELS.items()}
            for settings in pd.DataFrame(plan).to_dict("records"):
                found = pool.submit(trial, instance, SEED + len(rows), settings)
                rows.append({"family": family, "instance": name, **settings, "makespan": found})
    trials = pd.DataFrame(row | {"makespan": row["makespan"].result()} for row in rows)
    trials.to_csv("data/beyond/s9_tuning.csv", index=False)
    print(pd.concat(effects(trials)).round(2).to_string(), chosen(trials), sep="\n")
