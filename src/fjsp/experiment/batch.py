"""Many small studies of the paper's instances at once, for calibration and sensitivity."""

from collections.abc import Mapping, Sequence
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from typing import NamedTuple

import pandas as pd
from tqdm import tqdm

from fjsp.experiment.runs import run_grid
from fjsp.reading import read
from fjsp.registry import label, resolve
from fjsp.solver.parameters import Parameters


class Trial(NamedTuple):
    algorithm: str
    parameters: Parameters
    grid: Mapping[str, Sequence[int]]  # the TINs of each instance
    runs: int
    seed: int


def run_trials(trials: Sequence[Trial], workers: int, title: str) -> list[pd.DataFrame]:
    with ProcessPoolExecutor(workers, get_context("spawn")) as pool:
        return list(tqdm(pool.map(_run, trials), title, len(trials), mininterval=10))


def _run(trial: Trial) -> pd.DataFrame:
    name, algorithm = label(trial.algorithm), resolve(trial.algorithm)
    frames = [
        run_grid(read(instance), name, algorithm, tins, trial.runs, trial.seed, trial.parameters)
        for instance, tins in trial.grid.items()
    ]
    return pd.concat(frames, ignore_index=True).drop(columns=["machine_genes", "operation_genes"])
