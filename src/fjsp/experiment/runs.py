"""Independent runs, as rows of a table."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd

from fjsp.instance import Instance
from fjsp.schedule import Schedule
from fjsp.solver.measures import convergence, diversity
from fjsp.solver.parameters import Parameters
from fjsp.solver.run import Algorithm, Run, stream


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
    """One record. Its trace lists (individuals so far, best makespan) at each improvement."""
    key = stream(seed, instance, name, tin, number)
    run = Run(instance, key, tin, parameters=parameters, shortcuts=shortcuts)
    populations = run.search(algorithm)
    makespan = Schedule.decode(instance, run.best.genes).makespan
    if makespan != instance.time(run.best.makespan):
        raise RuntimeError(f"{name} on {instance.name}: the best schedule has another makespan")
    machine_genes, operation_genes = run.best.genes.reshape(2, -1) + 1
    return {
        "instance": instance.name,
        "algorithm": name,
        "tin": tin,
        "run": number,
        "makespan": makespan,
        "evaluations": run.evaluations,
        "diversity": round(diversity(run, populations), 6),
        "convergence": round(convergence(run), 6),
        "machine_genes": " ".join(map(str, machine_genes)),
        "operation_genes": " ".join(map(str, operation_genes)),
        "trace": [[count, instance.time(best)] for count, best, _ in run.budget.trace],
    }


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
