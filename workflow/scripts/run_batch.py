"""Runs one or more algorithms on one instance, without a notebook, and stores their runs."""

import argparse
import json
from functools import partial
from pathlib import Path

import pandas as pd

from fjsp.errors import InputError
from fjsp.experiment import records
from fjsp.experiment.planned_run import PlannedRun, total_budget
from fjsp.experiment.progress import Progress
from fjsp.experiment.run_cache import RunCache
from fjsp.experiment.runs import run_job
from fjsp.experiment.study import Job
from fjsp.registry import is_users
from workflow.bad_input import exit_on_bad_input
from workflow.job_cache import cache_access
from workflow.planning.cores import allowed_cores, can_use_workers
from workflow.planning.search_jobs import AlgorithmArguments, BatchArguments, read_instance
from workflow.watchdog import Watchdog, watched

# A timed run may go beyond its limit by these seconds, plus this share of the limit.
GRACE_SECONDS = 10
GRACE_SHARE = 0.1


def main(watchdog: Watchdog) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--batch", type=json.loads, required=True, help="what to run on which instance, as JSON"
    )
    parser.add_argument("--cache", type=json.loads, required=True, help="how to reuse runs")
    parser.add_argument("--output", type=Path, required=True, help="the record's CSV file")
    parser.add_argument("--seconds", type=Path, help="a CSV file for the seconds of runs at TINs")
    options = parser.parse_args()
    batch: BatchArguments = options.batch

    caches = {spec: RunCache(cache_access(options.cache, spec)) for spec in options.cache["code"]}
    runs, origins = _run_batch(batch, caches, watchdog)
    records.save(options.output, runs, origins)
    if options.seconds:
        records.save_seconds(options.seconds, runs)


def _run_batch(
    batch: BatchArguments, caches: dict[str, RunCache], watchdog: Watchdog
) -> tuple[pd.DataFrame, list[records.Origin]]:
    """Return the runs of all of a batch's algorithms, and what made them. `caches` is by spec."""
    source = batch["instance"]
    instance = read_instance(source)
    print(instance.describe(), flush=True)

    tables = []
    origins = []
    size = sum(total_budget(algorithm["job"]) for algorithm in batch["algorithms"])
    with Progress(_title(batch), size) as progress:
        for algorithm in batch["algorithms"]:
            _require_enough_cores(algorithm)
            table, origin = run_job(
                instance,
                algorithm["name"],
                algorithm["spec"],
                _tuned_job(algorithm),
                file=source["file"],
                columns=source["columns"],
                progress=progress,
                before_each_run=partial(_guard_against_hanging, watchdog),
                cache=caches[algorithm["spec"]],
            )
            watchdog.clear_deadline()
            tables.append(table)
            origins.append(origin)
    return pd.concat(tables), origins


def _title(batch: BatchArguments) -> str:
    """Return words such as "S5 on K1", or "S1 and 6 more on K1"."""
    first, *others = batch["algorithms"]
    more = f" and {len(others)} more" if others else ""
    return f"{first['name']}{more} on {batch['instance']['name']}"


def _tuned_job(algorithm: AlgorithmArguments) -> Job:
    """Return an algorithm's job, with the settings that won its tuning if it had one."""
    job = algorithm["job"].copy()
    if algorithm["tuning_file"]:
        tuning = json.loads(Path(algorithm["tuning_file"]).read_bytes())
        job["settings"] = job["settings"] | tuning["winner"]
    return job


def _guard_against_hanging(watchdog: Watchdog, run: PlannedRun) -> None:
    """Have this job ended if a timed run of a user's algorithm goes on well beyond its limit."""
    if run.time_limit and is_users(run.spec):
        grace = GRACE_SECONDS + GRACE_SHARE * run.time_limit
        message = (
            f"Ended {run.title}, since it was still going {grace:.0f} s after that limit. "
            f"A search stops only when it evaluates an individual. {run.how_to_repeat}"
        )
        watchdog.set_deadline(run.time_limit + grace, message)


def _require_enough_cores(algorithm: AlgorithmArguments) -> None:
    """Raise an InputError if workers would share a core, which would make their times unfair."""
    workers = algorithm["job"].get("workers", 1)
    if can_use_workers(algorithm["spec"]) and workers > allowed_cores():
        raise InputError(f"`workers` is {workers}, but this job has {allowed_cores()} core(s)")


if __name__ == "__main__":
    with exit_on_bad_input(), watched() as watchdog:
        main(watchdog)
