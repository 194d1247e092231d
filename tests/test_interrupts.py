"""Ctrl-C, as a real signal to another process: a study's job ends, and `solve` gives its best."""

import json
import random
import signal
import subprocess
import sys

import pytest

pytest.importorskip("ortools")

PROMPTLY = 20  # seconds, even on a busy machine; the searches would take 900
SEARCHES = [("CP-SAT", 1), ("CP-SAT", 4), ("S9", 4)]

# Every script starts with this. It says "searching" a moment after the run's first schedule.
PRELUDE = """
import signal, sys, threading
import fjsp
from fjsp.solver.budget import Budget

signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job inherits "ignore"
file, algorithm, workers = sys.argv[1], sys.argv[2], int(sys.argv[3])
count = Budget.count

def announce():
    print("searching", flush=True)

def count_and_announce(*arguments):
    count(*arguments)
    Budget.count = count
    threading.Timer(0.3, announce).start()

Budget.count = count_and_announce
"""


@pytest.fixture
def press_ctrl_c(tmp_path):
    """Give a function that runs a script on a hard instance, and interrupts it when it says so."""
    rng = random.Random(1)
    lines = ["20 15"]
    for _ in range(20):
        operations = [
            f"1 {machine} {rng.randint(1, 99)}" for machine in rng.sample(range(1, 16), 15)
        ]
        lines.append(f"15 {' '.join(operations)}")
    file = tmp_path / "hard.fjs"
    file.write_text("\n".join(lines))

    def press_ctrl_c(script, algorithm="CP-SAT", workers=1):
        command = [sys.executable, "-c", PRELUDE + script, file, algorithm, str(workers)]
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        with subprocess.Popen(command, text=True, **pipes) as process:
            try:
                assert process.stdout.readline() == "searching\n", process.stderr.read()
                process.send_signal(signal.SIGINT)
                out, err = process.communicate(timeout=PROMPTLY)
            finally:
                process.kill()
        return subprocess.CompletedProcess(command, process.returncode, out, err)

    return press_ctrl_c


@pytest.mark.parametrize("algorithm, workers", SEARCHES)
@pytest.mark.long
def test_ctrl_c_ends_a_job_with_no_runs_to_store(algorithm, workers, press_ctrl_c):
    script = """
from fjsp.experiment.runs import run_job
job = {"time_limits": [900], "runs": 1, "seed": 1, "settings": {}, "workers": workers}
print(run_job(fjsp.read(file), algorithm, algorithm, job))
"""
    ended = press_ctrl_c(script, algorithm, workers)
    assert ended.stdout == "" and "\nKeyboardInterrupt\n" in ended.stderr
    assert ended.returncode == -signal.SIGINT


@pytest.mark.parametrize("algorithm, workers", SEARCHES)
def test_ctrl_c_gives_the_commands_best_schedule_so_far(algorithm, workers, press_ctrl_c):
    script = """
from fjsp.cli import main
options = f"--algorithm {algorithm} --workers {workers} --time-limit 900 --json"
sys.exit(main(["solve", file, *options.split()]))
"""
    ended = press_ctrl_c(script, algorithm, workers)
    assert ended.returncode == 0
    assert "fjsp: interrupted; this is the best schedule so far" in ended.stderr
    assert len(json.loads(ended.stdout)["operations"]) == 300


def test_ctrl_c_before_cpsat_has_a_schedule_waits_for_the_first(press_ctrl_c):
    script = """
import time
from fjsp.extensions.cpsat import CPSAT
Budget.count = count

def late_cpsat(run):
    announce()
    while not run.budget.interrupted:
        time.sleep(0.01)
    return CPSAT(run)

result = fjsp.solve(file, late_cpsat, time_limit=900)
print(result.interrupted, len(result.schedule.slots))
"""
    assert press_ctrl_c(script).stdout == "True 300\n"


def test_python_handles_ctrl_c_as_usual_after_cpsat(press_ctrl_c):
    script = """
import time
from fjsp.registry import resolve
Budget.count = count
result = fjsp.solve("K1", algorithm, time_limit=900)
fjsp.Run(fjsp.read("K1"), seed=1, time_limit=900).search(resolve(algorithm))
try:
    announce()
    time.sleep(900)
except KeyboardInterrupt:
    print(result.makespan, result.interrupted)
"""
    assert press_ctrl_c(script).stdout == "11 False\n"
