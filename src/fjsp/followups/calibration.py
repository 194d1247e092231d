"""Chooses the open GA and IWO parameters by their fit to the B claims. Only S1 and S2 run here.

Every candidate is screened on a thin grid of TINs. The best few then run the paper's full grid
on fresh seeds, and the closest wins. The GA goes first, since B6 compares IWO with it.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import product
from typing import Any

import pandas as pd

from fjsp.analysis.claims import Claim, run_check
from fjsp.experiment.batch import Trial, run_trials
from fjsp.solver.parameters import Parameters

CAP = 3  # tolerances; one hopeless check must not outweigh all others


def loss(runs: pd.DataFrame, claims: Sequence[Claim], algorithm: str) -> float:
    """The mean distance from the paper over the fitted checks of one algorithm."""
    checks = [c for claim in claims if claim.get("fitted") for c in claim["checks"]]
    distances = [run_check(runs, c).distance for c in checks if c["algorithm"] == algorithm]
    return float(pd.Series(distances).clip(upper=CAP).mean())


def calibrate(
    plan: Mapping[str, Any],
    full_grid: Mapping[str, Sequence[int]],
    claims: Sequence[Claim],
    parameters: Parameters,
    workers: int,
) -> pd.DataFrame:
    """One row per trial. Stage `repeat` is the winner on other seeds: the screening's noise."""
    grids = {"screen": plan["screen"], "final": {k: full_grid[k] for k in plan["screen"]}}
    grids["repeat"] = grids["screen"]
    earlier: dict[str, list[pd.DataFrame]] = {stage: [] for stage in grids}
    rows: list[dict[str, Any]] = []

    def stage(name: str, algorithm: str, entries: list[tuple[dict, int]]) -> list[tuple]:
        trials = [
            Trial(algorithm, replace(parameters, **candidate), grids[name], plan["runs"], seed)
            for candidate, seed in entries
        ]
        scored = []
        results = run_trials(trials, workers, f"{algorithm} {name}")
        for (candidate, seed), runs in zip(entries, results, strict=True):
            score = loss(pd.concat([*earlier[name], runs]), claims, algorithm)
            row = {"algorithm": algorithm, "stage": name, "seed": seed, "loss": round(score, 6)}
            rows.append(row | candidate)
            scored.append((score, candidate, runs))
        return sorted(scored, key=lambda entry: entry[0])

    seed = plan["seed"]
    for algorithm, space in plan["candidates"].items():
        candidates = [dict(zip(space, values, strict=True)) for values in product(*space.values())]
        valid = [c for c in candidates if c.get("distance_min", 0) <= c.get("distance_max", 0)]
        screened = stage("screen", algorithm, [(c, seed) for c in valid])
        finalists = [(c, seed + 1) for _, c, _ in screened[: plan["finalists"]]]
        _, winner, final = stage("final", algorithm, finalists)[0]
        stage("repeat", algorithm, [(winner, seed + 2 + i) for i in range(plan["repeats"])])
        thin = next(runs for _, candidate, runs in screened if candidate is winner)
        earlier = {"screen": [thin], "final": [final], "repeat": [thin]}
    return pd.DataFrame(rows)
