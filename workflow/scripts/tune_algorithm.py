"""Tunes one algorithm, and writes the plan of the tuning and its outcome as JSON."""

import argparse
import json
from pathlib import Path

from fjsp.experiment.run_cache import RunCache
from fjsp.experiment.tuning import tune
from fjsp.files import write_whole
from workflow.bad_input import exit_on_bad_input
from workflow.job_cache import cache_access
from workflow.planning.search_jobs import TuningArguments, read_instance
from workflow.watchdog import watched


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--tuning", type=json.loads, required=True, help="what to tune on which instances, as JSON"
    )
    parser.add_argument("--cache", type=json.loads, required=True, help="how to reuse runs")
    parser.add_argument("--output", type=Path, required=True)
    options = parser.parse_args()
    tuning: TuningArguments = options.tuning
    plan = tuning["plan"]
    cache = RunCache(cache_access(options.cache, tuning["spec"]))

    instances_with_tins = []
    for entry in tuning["instances"]:
        instance = read_instance(entry)
        instances_with_tins.append((instance, plan["tins"][instance.name]))
    outcome = tune(
        tuning["spec"],
        tuning["settings"],
        plan["ranges"],
        instances_with_tins,
        plan["runs"],
        tuning["seed"],
        name=options.output.stem,
        cache=cache,
    )
    write_whole(options.output, json.dumps({**plan, **outcome}, indent=1).encode())


if __name__ == "__main__":
    with exit_on_bad_input(), watched():
        main()
