"""Our additions beside S5 and CP-SAT: at equal TIN, and at equal time."""

import json
from collections.abc import Mapping
from concurrent.futures import ProcessPoolExecutor
from importlib.util import find_spec
from multiprocessing import get_context
from typing import Any

import pandas as pd
from tqdm import tqdm

from fjsp.analysis.results import instances_of
from fjsp.experiment.batch import Trial, run_trials
from fjsp.experiment.study import Study
from fjsp.instance import Instance
from fjsp.solver.parameters import Parameters
from fjsp.solving import solve


def at_equal_tin(plan: Mapping[str, Any], study: Study, workers: int) -> pd.DataFrame:
    trials = [
        Trial(algorithm, study.parameters, {instance: [tin]}, plan["runs"], plan["seed"])
        for algorithm in plan["algorithms"]
        for instance, tins in plan["grid"].items()
        for tin in tins
    ]
    runs = pd.concat(run_trials(trials, workers, "equal TIN"))
    return runs[["instance", "algorithm", "tin", "run", "makespan", "evaluations"]]


def at_equal_time(plan: Mapping[str, Any], study: Study, others: Study) -> pd.DataFrame:
    """One row per run. Algorithms that cannot use several cores run that many seeds at once."""
    cores, rows = plan["workers"], []
    entrants = [a for a in plan["algorithms"] if a != "CP-SAT" or find_spec("ortools")]
    for source, heat in ((study, plan["kacem"]), (others, plan["harder"])):
        instances = instances_of(source)
        for algorithm in entrants:
            entries = [
                (instance, algorithm, heat["seconds"], cores, plan["seed"] + run, study.parameters)
                for instance in instances.values()
                for run in range(heat["runs"])
            ]
            at_once = 1 if algorithm in ("S9", "CP-SAT") else cores
            with ProcessPoolExecutor(at_once, get_context("spawn")) as pool:
                results = tqdm(pool.map(_timed, entries), algorithm, len(entries), mininterval=10)
                for row in results:
                    rows.append(row | {"best_known": source.problems[row["instance"]].best_known})
    return pd.DataFrame(rows)


def _timed(entry: tuple[Instance, str, float, int, int, Parameters]) -> dict[str, Any]:
    instance, algorithm, limit, cores, seed, parameters = entry
    if algorithm == "CP-SAT":
        from fjsp.followups.cpsat import solve_cpsat

        schedule, proven, history, seconds = solve_cpsat(instance, limit, cores, seed)
        makespan = schedule.makespan if schedule else None
    else:
        result = solve(
            instance, algorithm, time_limit=limit, seed=seed, workers=cores, parameters=parameters
        )
        makespan, seconds = result.makespan, result.seconds
        history = [(at, best) for _, best, at in result.history]
        proven = seconds < limit  # only a lower bound ends a run early
    return {
        "instance": instance.name,
        "algorithm": algorithm,
        "seed": seed,
        "limit": limit,
        "seconds": round(seconds, 4),
        "makespan": makespan,
        "proven": proven,
        "history": json.dumps(
            [[round(at, 4), best] for at, best in history], separators=(",", ":")
        ),
    }
