"""Time and peak memory at 10 times the TIN, and at 10 times the operations.

./run python benchmarks/scaling.py FILE
"""

import resource
import sys
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

import fjsp


def measure(file, copies, shops, tin, algorithm):
    """The jobs are repeated, and spread over `shops` copies of the machines."""
    base = fjsp.read(file)
    width = len(base.machine_labels)
    instance = fjsp.Instance.from_lists(
        [[(machine + copy % shops * width, time) for machine, time in options] for options in job]
        for copy in range(copies)
        for job in base.jobs
    )
    result = fjsp.solve(instance, algorithm, tin=tin)
    unit = 1e6 if sys.platform == "darwin" else 1e3
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / unit
    each = result.seconds / result.evaluations / len(instance.operations) * 1e9
    return (
        f"{algorithm} {len(instance.operations):>10} {width * shops:>8} {result.evaluations:>11} "
        f"{result.seconds:>8.2f} {each:>13.1f} {peak:>8.0f}"
    )


if __name__ == "__main__":
    fjsp.solve("K1")  # so that no measurement includes the compiler's memory
    print("   operations machines individuals  seconds  ns/operation  peak MB")
    for algorithm in ("S1", "S5", "S9"):
        for case in [(1, 1, 50_000), (1, 1, 500_000), (10, 10, 50_000), (10, 1, 50_000)]:
            with ProcessPoolExecutor(1, get_context("spawn")) as fresh:
                print(fresh.submit(measure, sys.argv[1], *case, algorithm).result())
