"""Measure time and peak memory at 10 times the TIN, and at 10 times the operations.

    ./run python benchmarks/scaling.py FILE

FILE is any instance. Each measurement has a fresh process, so that it has a peak of its own.

S1 is the paper's genetic algorithm, S5 its weed optimisation with crossover, and S9 our genetic
algorithm with tabu search.
"""

import argparse
import resource
import sys
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from typing import NamedTuple

import fjsp


class Case(NamedTuple):
    """One size of the problem, in copies of the instance's jobs and machines, and of the budget."""

    job_copies: int
    machine_copies: int
    tin: int


ALGORITHMS = ["S1", "S5", "S9"]
CASES = [
    Case(job_copies=1, machine_copies=1, tin=50_000),
    Case(job_copies=1, machine_copies=1, tin=500_000),
    Case(job_copies=10, machine_copies=10, tin=50_000),  # each machine's queue stays as long
    Case(job_copies=10, machine_copies=1, tin=50_000),  # each queue is ten times as long
]
HEADER = "   operations machines individuals  seconds  ns/operation  peak MB"


def enlarged(instance: fjsp.Instance, case: Case) -> fjsp.Instance:
    """Repeat an instance's jobs, and deal the copies out to the copies of its machines."""
    jobs = []
    for job_copy in range(case.job_copies):
        machine_copy = job_copy % case.machine_copies
        offset = machine_copy * len(instance.machine_labels)
        for job in instance.jobs:
            operations = []
            for options in job:
                operations.append([(machine + offset, time) for machine, time in options])
            jobs.append(operations)
    return fjsp.Instance.from_lists(jobs)


def peak_megabytes() -> float:
    """Return the most memory that this process has held so far."""
    units_per_megabyte = 1e6 if sys.platform == "darwin" else 1e3  # bytes there, kB on Linux
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / units_per_megabyte


def measure(file: str, case: Case, algorithm: str) -> str:
    """Solve one case, and return its line of the table."""
    original = fjsp.read(file)
    instance = enlarged(original, case)
    result = fjsp.solve(instance, algorithm, tin=case.tin)
    operations = len(instance.operations)
    machines = len(original.machine_labels) * case.machine_copies
    nanoseconds_per_operation = result.seconds / result.evaluations / operations * 1e9
    return (
        f"{algorithm} {operations:>10} {machines:>8} {result.evaluations:>11} "
        f"{result.seconds:>8.2f} {nanoseconds_per_operation:>13.1f} {peak_megabytes():>8.0f}"
    )


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("file")
    file = parser.parse_args().file

    fjsp.solve("K1")  # caches the kernels, so that no measurement includes the compiler's memory
    print(HEADER)
    for algorithm in ALGORITHMS:
        for case in CASES:
            with ProcessPoolExecutor(1, get_context("spawn")) as fresh_process:
                print(fresh_process.submit(measure, file, case, algorithm).result())


if __name__ == "__main__":
    main()
