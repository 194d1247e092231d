"""How many times as fast as an earlier commit is the search? Both must give the same runs.

./run python benchmarks/against_commit.py COMMIT FOLDER [INSTANCE...]   # FOLDER/FAMILY/INSTANCE.txt

Each version has a process of its own. They take turns at every search, so that a busy machine
slows both alike. A ratio is of the seconds of S1 to S7 together, and the median of the rounds.
"""

import os
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from functools import cache
from multiprocessing import get_context
from pathlib import Path

import numpy as np
import pandas as pd

ROOT = Path(__file__).parents[1]
ROUNDS = 3
TINS = {
    **dict.fromkeys(["K2", "K3", "K4", "K5"], 200_000),
    **{f"brandimarte/mk{number:02}": 50_000 for number in [*range(1, 11), 13, 15]},
    **dict.fromkeys(["dauzere/05a", "dauzere/18a"], 10_000),
    **dict.fromkeys(["behnke/sm04_1", "behnke/med02_1", "behnke/lar04_1"], 10_000),
    "decimals": 500_000,
}


def use(source):
    sys.path.insert(0, str(source))
    if hasattr(os, "sched_setaffinity"):  # cores of a virtual machine differ in speed
        os.sched_setaffinity(0, [min(os.sched_getaffinity(0))])


@cache
def load(name, folder):
    import fjsp

    if name == "decimals":
        return fjsp.read(ROOT / "config/example/workshop.csv")
    return fjsp.read(Path(folder, f"{name}.txt") if "/" in name else name)


def measure(name, folder, algorithm, seed):
    """Seconds for a search and for `evaluate_many` on mutants of its end, and what they gave."""
    import fjsp
    from fjsp.registry import resolve

    instance, search = load(name, folder), resolve(algorithm)
    start = time.process_time()
    run = fjsp.Run(instance, seed, TINS[name], parameters=fjsp.Parameters.named("fitted"))
    genes = np.concatenate([population.genes for population in run.search(search)])
    searching = time.process_time() - start

    run = fjsp.Run(instance, seed)
    mutants = run.mutate(np.resize(genes, (TINS[name] // 5, genes.shape[1])))
    start = time.process_time()
    makespans = [run.evaluate_many(rows) for rows in np.split(mutants, len(mutants) // 100)]
    evaluating = time.process_time() - start
    return (searching, evaluating), genes.tobytes() + np.concatenate(makespans).tobytes()


def compare(versions, name, folder):
    seconds = np.zeros((ROUNDS, len(versions), 2))
    for seed in range(ROUNDS):
        for algorithm in [f"S{number}" for number in range(1, 8)]:
            found = [v.submit(measure, name, folder, algorithm, seed).result() for v in versions]
            if found[0][1] != found[1][1]:
                sys.exit(f"{algorithm} on {name} gives other runs than before")
            seconds[seed] += [times for times, _ in found]
    return np.median(seconds[:, 0] / seconds[:, 1], axis=0)


if __name__ == "__main__":
    commit, folder, *wanted = sys.argv[1:]
    names = [name for name in TINS if not wanted or Path(name).name in wanted]
    with tempfile.TemporaryDirectory() as old:
        files = subprocess.check_output(["git", "archive", commit, "src", "data"], cwd=ROOT)
        subprocess.run(["tar", "-x", "-C", old], input=files, check=True)
        versions = [
            ProcessPoolExecutor(1, get_context("spawn"), use, [Path(root, "src")])
            for root in (old, ROOT)
        ]
        ratios = {Path(name).name: compare(versions, name, folder) for name in names}
    table = pd.DataFrame(ratios, ["search", "evaluate_many"]).T
    if len(harder := table.filter(regex="mk(0[4-9]|10)", axis="index")) == 7:
        table.loc["mk04 to mk10, geometric mean"] = np.exp(np.log(harder).mean())
    print(table.round(2).to_string())
