"""The steps of the target `calibrate`: python -m workflow.scripts.inference STEP ARGUMENTS..."""

import json
import sys
from pathlib import Path

import numpy as np
import pandas as pd

from fjsp.files import write_whole
from fjsp.inference import simulation
from fjsp.inference.space import Space
from fjsp.reading import read


def save(target: str, table: pd.DataFrame) -> None:
    write_whole(Path(target), table.to_csv(index=False, lineterminator="\n").encode())


def design(plan: dict, target: str, *earlier: str) -> None:
    wave, count = len(plan["waves"]), plan["waves"][-1]
    space, rng = Space(plan["space"]), np.random.default_rng([plan["seed"], wave])
    table = simulation.design(space.table(space.sample(count, rng)), plan["instances"], rng)
    table.insert(0, "number", sum(plan["waves"][:-1]) + 1 + np.arange(count))
    table.insert(0, "wave", wave)
    save(target, table)


def simulate(plan: dict, target: str, design: str) -> None:
    rows = pd.read_csv(design)[slice(*plan["rows"])]
    instances = {name: read(Path(file)) for name, file in plan["files"].items()}
    save(target, simulation.simulate(rows, instances, plan["seed"]))


if __name__ == "__main__":
    step, plan, *files = sys.argv[1:]
    globals()[step](json.loads(plan), *files)
