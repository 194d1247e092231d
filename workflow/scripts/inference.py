"""The steps of the inference: python -m workflow.scripts.inference STEP ARGUMENTS..."""

import json
import pickle
import sys
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pandas as pd
from threadpoolctl import threadpool_limits

from fjsp.analysis.claims import load_claims
from fjsp.analysis.indexes import with_success
from fjsp.analysis.repeats import COLUMNS
from fjsp.experiment import records
from fjsp.files import write_whole
from fjsp.inference import papers, posterior, simulation
from fjsp.inference.emulator import Emulator
from fjsp.inference.likelihood import observations
from fjsp.inference.space import Space
from fjsp.reading import read

CLAIMS = load_claims(Path("data/claims.yaml"))


def save(target: str, table: pd.DataFrame) -> None:
    write_whole(Path(target), table.round(5).to_csv(index=False, lineterminator="\n").encode())


def _joined(files: tuple[str, ...]) -> pd.DataFrame:
    return pd.concat(map(pd.read_csv, files), ignore_index=True)


def _literal(emulator: Emulator, reference: str, repeats: str) -> pd.DataFrame:
    runs, jobs = records.load(Path(reference))
    both = [runs.assign(seed=jobs[0]["seed"])[COLUMNS], pd.read_csv(repeats)]
    return with_success(pd.concat(both, ignore_index=True), emulator.optima)


def design(plan: dict, target: str, *earlier: str) -> None:
    wave, count = len(plan["waves"]), plan["waves"][-1]
    space, rng = Space(plan["space"]), np.random.default_rng([plan["seed"], wave])
    readings = space.sample(count, rng)
    if earlier:
        emulator = Emulator(space, _joined(earlier), plan["grid"], plan["optima"])
        # Each fit leaves one instance out, so that the runs also land where those fits will look.
        parts = [observations(CLAIMS, set(plan["grid"]) - {name}) for name in plan["grid"]]
        readings = posterior.propose_wave(emulator, parts, count, rng)
    table = simulation.design(space.table(readings), plan["instances"], rng)
    table.insert(0, "number", sum(plan["waves"][:-1]) + 1 + np.arange(count))
    table.insert(0, "wave", wave)
    save(target, table)


def simulate(plan: dict, target: str, design: str) -> None:
    rows = pd.read_csv(design)[slice(*plan["rows"])]
    instances = {name: read(Path(file)) for name, file in plan["files"].items()}
    save(target, simulation.simulate(rows, instances, plan["seed"]))


def join(_: dict, target: str, *parts: str) -> None:
    save(target, _joined(parts))


def emulate(plan: dict, target: str, table: str) -> None:
    emulator = Emulator(Space(plan["space"]), pd.read_csv(table), plan["grid"], plan["optima"])
    write_whole(Path(target), pickle.dumps(emulator))


def fit(plan: dict, target: str, stored: str, *literal: str) -> None:
    emulator = pickle.loads(Path(stored).read_bytes())
    runs = _literal(emulator, *literal) if literal else pd.DataFrame()
    save(target, papers.fit_paper(Path(target).stem, emulator, CLAIMS, plan, runs))


def table(plan: dict, target: str, stored: str, *files: str) -> None:
    emulator, name = pickle.loads(Path(stored).read_bytes()), Path(target).stem
    if name == "fit_accuracy":
        return save(target, papers.accuracy(emulator, _literal(emulator, *files)))
    fits = _joined(files)
    if name == "fit_recovery":
        return save(target, papers.recovery(fits, emulator))
    samples = papers.samples(fits, emulator, plan["seed"])
    if name == "fit_readings":
        fits = pd.concat([fits, emulator.space.table(samples["none"]).assign(fit="none")])
        return save(target, fits[["fit", "score", *emulator.space.names]])
    if name == "fit_predictions":
        return save(target, papers.predictions(samples, emulator, CLAIMS))
    judged = {fit: readings[: plan["judged"]] for fit, readings in samples.items()}
    tables = (papers.verdicts(*one, emulator, CLAIMS, plan["seed"]) for one in judged.items())
    save(target, pd.concat(tables).convert_dtypes())


if __name__ == "__main__":
    step, plan, *files = sys.argv[1:]
    steps: list[Callable[..., None]] = [design, simulate, join, emulate, fit, table]
    with threadpool_limits(1):  # each job has one core
        {one.__name__: one for one in steps}[step](json.loads(plan), *files)
