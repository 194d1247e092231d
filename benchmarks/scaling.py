"""Time and peak memory at 10 times the TIN, and at 10 times the operations.

./run python benchmarks/scaling.py FILE
"""

import resource
import sys
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

import fjsp


def measure(file, copies, tin, algorithm):
    """The jobs are repeated on the same machines, which is the worst case for the decoder."""
    instance = fjsp.Instance.from_lists(fjsp.read(file).jobs * copies)
    result = fjsp.solve(instance, algorithm, tin=tin)
    unit = 1e6 if sys.platform == "darwin" else 1e3
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / unit
    each = result.seconds / result.evaluations / len(instance.operations) * 1e9
    return (
        f"{algorithm} {len(instance.operations):>10} {result.evaluations:>11} "
        f"{result.seconds:>8.2f} {each:>13.1f} {peak:>8.0f}"
    )


if __name__ == "__main__":
    fjsp.solve("K1")  # so that no measurement includes the compiler's memory
    print("   operations individuals  seconds  ns/operation  peak MB")
    for algorithm in ("S1", "S5", "S9"):
        for copies, tin in [(1, 50_000), (1, 500_000), (10, 50_000)]:
            with ProcessPoolExecutor(1, get_context("spawn")) as fresh:
                print(fresh.submit(measure, sys.argv[1], copies, tin, algorithm).result())
