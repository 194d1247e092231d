"""Checks each job's record against the study, and joins the records into one."""

import argparse
import json
from pathlib import Path

import pandas as pd

from fjsp.analysis.results import instances_of, open_study
from fjsp.experiment import records
from workflow.bad_input import exit_on_bad_input
from workflow.planning.search_jobs import SearchJobs, tuning_files


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--study", required=True, help="its study.json")
    parser.add_argument("--kind", choices=["runs", "timed"], required=True)
    parser.add_argument("--output", type=Path, required=True, help="the joined CSV file")
    options = parser.parse_args()
    timed = options.kind == "timed"

    study = open_study(options.study)
    tunings = {
        algorithm: json.loads(Path(file).read_bytes())
        for algorithm, file in tuning_files(study, study.algorithms).items()
    }
    study = study.with_winners({name: tuning["winner"] for name, tuning in tunings.items()})

    runs, origins = _load_checked_records(SearchJobs(study), timed)
    for origin in origins:
        if origin["algorithm"] in tunings:
            origin["tuning"] = tunings[origin["algorithm"]]
    processors = sorted({origin["processor"] for origin in origins if "processor" in origin})
    if len(processors) > 1:
        print(
            f"Warning: these runs were timed on different processors ({', '.join(processors)}), "
            "so their comparison is unfair. To time them all on this one, add --forcerun timed."
        )
    records.save(options.output, runs, origins)
    if not timed:  # a timed run has its seconds in the record itself
        records.save_seconds(options.output.with_name("seconds.csv"), runs)


def _load_checked_records(
    jobs: SearchJobs, timed: bool
) -> tuple[pd.DataFrame, list[records.Origin]]:
    """Return the runs of all jobs and their origins. A damaged or foreign record is refused."""
    study = jobs.study
    instances = instances_of(study)
    tables = []
    origins = []
    for file, batch in jobs.records(timed).items():
        expected = [
            records.origin(instances[batch.instance], name, study.job(batch.instance, name, timed))
            for name in batch.algorithms
        ]
        table, stored_origins = records.load(Path(file), expected)
        if not timed:
            seconds_file = Path(study.folder, "seconds", Path(file).name)
            table["seconds"] = records.load_seconds(seconds_file, table)
        tables.append(table)
        origins += stored_origins
    return pd.concat(tables), origins


if __name__ == "__main__":
    with exit_on_bad_input():
        main()
