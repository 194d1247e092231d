"""Independent runs, as rows of a table."""

import json
import time
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from fjsp.experiment import records
from fjsp.problem.instance import Instance
from fjsp.problem.schedule import Schedule
from fjsp.registry import label, resolve
from fjsp.solver.measures import convergence, diversity
from fjsp.solver.parameters import NAMES, Parameters, own_settings
from fjsp.solver.run import Algorithm, Run, stream, with_parameters


def run_job(
    instance: Instance, name: str, spec: str, job: Mapping[str, Any]
) -> tuple[pd.DataFrame, dict[str, Any]]:
    """The runs that `Study.job` asks for, with their seconds, and what made them.

    The random streams follow the algorithm, and not the `name` that a study gives it.
    """
    table_2 = Parameters(**{k: v for k, v in job["settings"].items() if k in NAMES})
    own = {k: v for k, v in job["settings"].items() if k not in NAMES}
    algorithm, timed = with_parameters(resolve(spec), **own), "time_limits" in job
    rows, settings = [], {}
    for limit in job["time_limits" if timed else "tins"]:
        for number in range(1, job["runs"] + 1):
            key = stream(job["seed"], instance, label(spec), limit, number)
            tin, seconds = (None, limit) if timed else (limit, None)
            run = Run(instance, key, tin, seconds, table_2, job.get("workers", 1))
            rows.append(_record(run, name, algorithm, number))
            for member in (run, *run.members):
                found = _settings(member, label(spec))
                settings[json.dumps(found)] = found
    ran, *members = settings.values()
    made_by = records.origin(instance, name, job) | {"settings": ran["settings"]}
    extras = {
        "variant_of": label(spec) if name != label(spec) else None,
        "requested": {k: v for k, v in job["settings"].items() if ran["settings"].get(k, v) != v},
        "members": [m for m in members if ran["settings"] | m["settings"] != ran["settings"]],
        "versions": records.versions(),
    }
    return pd.DataFrame(rows), made_by | {key: value for key, value in extras.items() if value}


def _settings(run: Run, base: str) -> dict[str, Any]:
    """As they stand when the run has ended, so also if its algorithm replaced them."""
    assert run.algorithm
    settings = run.parameters.used_by(base)
    given = getattr(run.algorithm, "keywords", {})  # with those that a **kwargs takes
    for name, value in (own_settings(run.algorithm) | given).items():
        try:
            settings[name] = json.loads(json.dumps(value))
        except TypeError:
            settings[name] = getattr(value, "__name__", type(value).__name__)
    algorithm = getattr(run.algorithm, "func", run.algorithm)
    return {"algorithm": getattr(algorithm, "__name__", "").strip("_"), "settings": settings}


def _record(run: Run, name: str, algorithm: Algorithm, number: int) -> dict[str, Any]:
    """Its trace lists (individuals or seconds so far, best makespan) at each improvement."""
    start = time.process_time()
    populations, budget, instance = run.search(algorithm), run.budget, run.instance
    # Runs at a TIN may share a core with other jobs, so the clock would overstate their cost.
    seconds = round(budget.seconds if budget.time_limit else time.process_time() - start, 4)
    makespan = None
    if budget.trace or not budget.time_limit:  # the time can end before CP-SAT's first schedule
        makespan = Schedule.decode(instance, run.best.genes, run.shop).makespan
        if makespan != instance.time(run.best.makespan):
            raise RuntimeError(f"{name} on {instance.name}: the best schedule has another makespan")
    machine_genes, operation_genes = run.best.genes.reshape(2, -1) + 1
    clock = {"time_limit": budget.time_limit, "proven": budget.proven}
    return {
        "instance": instance.name,
        "algorithm": name,
        **(clock if budget.time_limit else {"tin": budget.tin}),
        "run": number,
        "makespan": makespan,
        "evaluations": run.evaluations,
        "diversity": round(diversity(run, populations), 6),
        "convergence": round(convergence(run), 6),
        "machine_genes": " ".join(map(str, machine_genes)),
        "operation_genes": " ".join(map(str, operation_genes)),
        "trace": [
            [round(at, 4) if budget.time_limit else count, instance.time(best)]
            for count, best, at in budget.trace
        ],
        "seconds": seconds,
    }


def run_once(
    instance: Instance,
    name: str,
    algorithm: Algorithm,
    tin: int,
    number: int,
    seed: int,
    parameters: Parameters | None = None,
    shortcuts: bool = True,
) -> dict[str, Any]:
    """One record, without its seconds: the same arguments give the same record."""
    key = stream(seed, instance, name, tin, number)
    run = Run(instance, key, tin, parameters=parameters, shortcuts=shortcuts)
    return {k: v for k, v in _record(run, name, algorithm, number).items() if k != "seconds"}


def run_grid(
    instance: Instance,
    name: str,
    algorithm: Algorithm,
    tins: Iterable[int],
    runs: int,
    seed: int,
    parameters: Parameters | None = None,
) -> pd.DataFrame:
    """Each TIN is its own set of runs, since Eq. 11 and Pv depend on a run's length."""
    return pd.DataFrame(
        run_once(instance, name, algorithm, tin, number, seed, parameters)
        for tin in tins
        for number in range(1, runs + 1)
    )


def best_schedule(instance: Instance, runs: pd.DataFrame) -> tuple[pd.Series, Schedule]:
    """The run with the lowest makespan (of those, at the lowest TIN), and its schedule."""
    own = runs[runs["instance"] == instance.name]
    row = own.sort_values(["makespan", "tin", "algorithm", "run"]).iloc[0]
    genes = np.array(f"{row.machine_genes} {row.operation_genes}".split(), int) - 1
    return row, Schedule.decode(instance, genes)
