"""Measure the time and memory of the target `analysis` on a large study.

    ./run python benchmarks/large_study.py FOLDER

The study has 200 random instances, 8 algorithms, 2 TINs and 20 runs. It is written to FOLDER, where
its figures stay to be looked at. The runs are short, and are made here and not by the workflow,
since only their analysis is measured. A second call reuses them.
"""

import argparse
import json
import os
import random
import resource
import subprocess
import sys
import time
from pathlib import Path

import pandas as pd
import yaml

from fjsp.experiment import records
from fjsp.experiment.config import load_study
from fjsp.experiment.runs import run_job

INSTANCES = 200
ALGORITHMS = ["S1", "S2", "S3", "S4", "S5", "S6", "S7", "S8"]
CONFIG = Path("large.yaml")
JOBS = 6
OPERATIONS_PER_JOB = 3
MACHINES = 4


def random_instance(seed: int) -> str:
    """Return an instance in the classic text format. Each operation has two eligible machines."""
    rng = random.Random(seed)
    lines = [f"{JOBS} {MACHINES}"]
    for _ in range(JOBS):
        numbers = [OPERATIONS_PER_JOB]
        for _ in range(OPERATIONS_PER_JOB):
            first, second = rng.sample(range(1, MACHINES + 1), 2)
            numbers += [2, first, rng.randint(1, 16), second, rng.randint(1, 16)]
        lines.append(" ".join(map(str, numbers)))
    return "\n".join(lines)


def write_study() -> None:
    """Write the instances, the config and the record of all runs to the current folder."""
    files = [f"shop-{number}.fjs" for number in range(1, INSTANCES + 1)]
    for seed, file in enumerate(files):
        Path(file).write_text(random_instance(seed))
    config = {"instances": files, "algorithms": ALGORITHMS, "tins": [600, 1200], "runs": 20}
    config["run_notebooks"] = False
    CONFIG.write_text(yaml.dump(config))

    study = load_study(config, CONFIG)
    tables = []
    origins = []
    for name, problem in study.problems.items():
        instance = problem.read(name)
        for algorithm in ALGORITHMS:
            table, origin = run_job(instance, algorithm, algorithm, study.job(name, algorithm))
            tables.append(table)
            origins.append(origin)
    records.save(Path(study.folder, "runs.csv"), pd.concat(tables), origins)
    # Without its study.json, the workflow would take the record for a file of the user's.
    Path(study.folder, "study.json").write_text(json.dumps(study.to_dict()))


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("folder", type=Path)
    folder = parser.parse_args().folder
    folder.mkdir(parents=True, exist_ok=True)
    os.chdir(folder)
    if not Path("results/large/runs.csv").exists():
        write_study()

    command = [sys.executable, "-m", "fjsp", "study", CONFIG, "analysis", "--forceall", "-c", "2"]
    start = time.perf_counter()
    subprocess.run(command, check=True)
    seconds = time.perf_counter() - start
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    megabytes = usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
    print(f"{seconds:.0f} s on the clock, and {usage.ru_utime + usage.ru_stime:.0f} s of processor")
    print(f"time. The largest process took {megabytes:.0f} MB.")


if __name__ == "__main__":
    main()
