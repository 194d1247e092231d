"""Where the default workflow's time goes, from an empty kernel cache.

./run python benchmarks/workflow.py [CORES]
"""

import os
import re
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path


def timed(*command):
    """Seconds on the clock, and seconds of processor time."""
    start, before = time.perf_counter(), sum(os.times()[2:4])
    subprocess.run([sys.executable, *command], check=True, cwd=Path(__file__).parents[1])
    return time.perf_counter() - start, sum(os.times()[2:4]) - before


if __name__ == "__main__":
    cores = sys.argv[1] if len(sys.argv) > 1 else "8"
    with tempfile.TemporaryDirectory() as out:
        os.environ["NUMBA_CACHE_DIR"] = f"{out}/cache"
        compiling = timed("-c", "import fjsp.solver.algorithms")
        wall, total = timed("-m", "snakemake", "--cores", cores, "--config", f"out={out}")
        logs = "".join(log.read_text() for log in Path(out, "logs").glob("*.log"))
    search = sum(map(float, re.findall(r"search took ([\d.]+) s", logs)))
    peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
    print(f"on the clock: {compiling[0] + wall:.0f} s")
    print(f"processor time: compiling {compiling[1]:.0f} s, search {search:.0f} s,", end=" ")
    print(f"notebooks and Snakemake {total - search:.0f} s")
    print(f"largest process: {peak / (1e6 if sys.platform == 'darwin' else 1e3):.0f} MB")
