"""How many cores a timed job reserves, so that no other job slows it down."""

import os

import psutil

from fjsp.solver.parameters import PAPER


def can_use_workers(spec: str) -> bool:
    """Tell whether an algorithm may use several cores. A user's algorithm is assumed to."""
    return spec not in (*PAPER, "S8")  # the paper's S1 to S7, and our S8, run on one core


def allowed_cores() -> int:
    """Return the number of hardware threads on which this process may run."""
    if hasattr(os, "sched_getaffinity"):  # macOS lacks it
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def physical_cores() -> int:
    """Return the number of cores that this process may use. Two threads of a core count once."""
    return min(allowed_cores(), psutil.cpu_count(logical=False) or allowed_cores())


def threads_to_reserve(spec: str, workers: int, local_cores: int | None) -> int:
    """Return the `threads` of a job that times an algorithm on this many `workers`.

    `local_cores` is the value of --cores, or None if the job goes to a cluster.
    """
    if local_cores and local_cores > physical_cores():
        return local_cores  # Snakemake would start more jobs than there are cores, so take them all
    return workers if can_use_workers(spec) else 1
