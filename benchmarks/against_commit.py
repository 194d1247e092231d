"""Measure how many times as fast as an earlier commit the search is. Both must give the same runs.

    ./run python benchmarks/against_commit.py COMMIT FOLDER [INSTANCE...]

FOLDER holds the public instances, as FAMILY/INSTANCE.txt. Name instances, such as K2 or mk10, to
measure only those.

Each version has a process of its own. They take turns at every search, so that a busy machine
slows both alike. In a *round*, each of the paper's algorithms, S1 to S7, runs once in each version.
A round's ratio is the earlier version's total seconds over the present one's. The table has the
median of the rounds, for whole searches and for `Run.evaluate_many` alone.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from concurrent.futures import Executor, ProcessPoolExecutor
from functools import cache
from multiprocessing import get_context
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
import pandas as pd

# Only the functions that run in a version's process import fjsp, once its path is set. They may use
# only names that the earlier commits have too.
if TYPE_CHECKING:
    import fjsp

ROOT = Path(__file__).parents[1]
ROUNDS = 3
ALGORITHMS = ["S1", "S2", "S3", "S4", "S5", "S6", "S7"]
# The TIN on each instance. A name with a slash is a file in FOLDER.
TINS = {
    **dict.fromkeys(["K2", "K3", "K4", "K5"], 200_000),
    **{f"brandimarte/mk{number:02}": 50_000 for number in [*range(1, 11), 13, 15]},
    **dict.fromkeys(["dauzere/05a", "dauzere/18a"], 10_000),
    **dict.fromkeys(["behnke/sm04_1", "behnke/med02_1", "behnke/lar04_1"], 10_000),
    "decimals": 500_000,  # the example workshop, whose times are not whole numbers
}
HARDER_BRANDIMARTE = [f"mk{number:02}" for number in range(4, 11)]
TIN_PER_MUTANT = 5  # so `evaluate_many` gets a fifth as many chromosomes as a search
MUTANTS_PER_CALL = 100


class Measurement(NamedTuple):
    """The processor time of one version for one algorithm and seed, and what it computed."""

    search_seconds: float
    evaluate_seconds: float
    outcome: bytes  # the final genes, and the makespans of their mutants


def start_version(checkout: Path) -> Executor:
    """Return a process in which `import fjsp` gives the code of this checkout."""
    return ProcessPoolExecutor(
        max_workers=1,
        mp_context=get_context("spawn"),
        initializer=set_up_process,
        initargs=(checkout / "src",),
    )


def set_up_process(source_folder: Path) -> None:
    """Make this process import fjsp from the given folder, and keep it on one core."""
    sys.path.insert(0, str(source_folder))
    # Both versions get the same core, since the cores of a virtual machine differ in speed.
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, [min(os.sched_getaffinity(0))])


@cache
def read_instance(name: str, folder: Path) -> "fjsp.Instance":
    """Read the instance that a key of `TINS` stands for."""
    import fjsp

    if name == "decimals":
        return fjsp.read(ROOT / "config/example/workshop.csv")
    is_built_in = "/" not in name
    return fjsp.read(name if is_built_in else folder / f"{name}.txt")


def measure(name: str, folder: Path, algorithm_name: str, seed: int) -> Measurement:
    """Time a search, and then `evaluate_many` on mutants of its final individuals."""
    import fjsp
    from fjsp.registry import resolve

    instance = read_instance(name, folder)
    algorithm = resolve(algorithm_name)
    start = time.process_time()
    run = fjsp.Run(instance, seed, TINS[name], parameters=fjsp.Parameters.named("fitted"))
    final_genes = np.concatenate([population.genes for population in run.search(algorithm)])
    search_seconds = time.process_time() - start

    # The final individuals are repeated until there are enough, and each copy is mutated.
    unlimited_run = fjsp.Run(instance, seed)
    mutant_count = TINS[name] // TIN_PER_MUTANT
    repeated_genes = np.resize(final_genes, (mutant_count, final_genes.shape[1]))
    mutants = unlimited_run.mutate(repeated_genes)
    start = time.process_time()
    batches = np.split(mutants, mutant_count // MUTANTS_PER_CALL)
    makespans = [unlimited_run.evaluate_many(batch) for batch in batches]
    evaluate_seconds = time.process_time() - start

    outcome = final_genes.tobytes() + np.concatenate(makespans).tobytes()
    return Measurement(search_seconds, evaluate_seconds, outcome)


def speed_ratios(earlier: Executor, present: Executor, name: str, folder: Path) -> np.ndarray:
    """Return the earlier version's time over the present one's, for searching and for evaluating.

    Exit if the two give different runs.
    """
    ratios = []
    for seed in range(ROUNDS):
        earlier_seconds = np.zeros(2)  # of searching, and of evaluating
        present_seconds = np.zeros(2)
        for algorithm in ALGORITHMS:
            before = earlier.submit(measure, name, folder, algorithm, seed).result()
            after = present.submit(measure, name, folder, algorithm, seed).result()
            if before.outcome != after.outcome:
                sys.exit(f"{algorithm} on {name} gives other runs than before")
            earlier_seconds += (before.search_seconds, before.evaluate_seconds)
            present_seconds += (after.search_seconds, after.evaluate_seconds)
        ratios.append(earlier_seconds / present_seconds)
    return np.median(ratios, axis=0)


def export_commit(commit: str, folder: Path) -> None:
    """Write the source and the data of a commit into a folder."""
    archive = subprocess.check_output(["git", "archive", commit, "src", "data"], cwd=ROOT)
    subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("commit")
    parser.add_argument("folder", type=Path)
    parser.add_argument("instances", nargs="*", default=[])
    arguments = parser.parse_args()

    ratios = {}
    with tempfile.TemporaryDirectory() as checkout:
        export_commit(arguments.commit, Path(checkout))
        with start_version(Path(checkout)) as earlier, start_version(ROOT) as present:
            for name in TINS:
                short_name = Path(name).name
                if not arguments.instances or short_name in arguments.instances:
                    ratios[short_name] = speed_ratios(earlier, present, name, arguments.folder)

    table = pd.DataFrame(ratios, index=["search", "evaluate_many"]).T
    if all(name in ratios for name in HARDER_BRANDIMARTE):
        mean_logarithms = np.log(table.loc[HARDER_BRANDIMARTE]).mean()
        table.loc["mk04 to mk10, geometric mean"] = np.exp(mean_logarithms)
    print(table.round(2).to_string())


if __name__ == "__main__":
    main()
