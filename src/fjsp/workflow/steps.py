"""The rules that are not notebooks: python -m fjsp.workflow.steps STEP ARGUMENTS..."""

import hashlib
import json
import sys
from collections.abc import Callable
from pathlib import Path
from urllib.parse import quote
from urllib.request import urlopen

import pandas as pd

from fjsp.analysis.results import REFERENCE, instances_of, open_study, origins
from fjsp.errors import InputError
from fjsp.experiment import records
from fjsp.files import write_whole
from fjsp.readers.text import MAX_BYTES


def download(url: str, sha256: str, target: str) -> None:
    try:
        with urlopen(url, timeout=60) as response:
            data = response.read(MAX_BYTES)
    except OSError as error:
        raise InputError(
            f"{url}: cannot be downloaded ({error}); if you have the files, "
            "add --config instance_folder=FOLDER"
        ) from None
    if (found := hashlib.sha256(data).hexdigest()) != sha256:
        raise InputError(f"{url}: its SHA-256 is {found}, but the config expects {sha256}")
    write_whole(Path(target), data)


def collect(study_file: str) -> None:
    """Checks each job's records against the study, and joins them."""
    study = open_study(study_file)
    parts = [
        records.load(Path(f"{study.folder}/runs/{job['instance']}-{job['algorithm']}.csv"), [job])
        for job in origins(study, instances_of(study))
    ]
    runs = pd.concat([table for table, _ in parts], ignore_index=True)
    records.save(Path(study.folder, "runs.csv"), runs, [jobs[0] for _, jobs in parts])


def compare(fresh: str, target: str) -> None:
    sentence = f"There is no {REFERENCE} to compare with."
    if Path(REFERENCE).exists():
        reference = records.parse(Path(REFERENCE).read_bytes())
        sentence = records.compare(records.load(Path(fresh))[0], reference)
    write_whole(Path(target), f"{sentence}\n".encode())


def index(study_file: str, notebooks: str) -> None:
    """A page of links to the executed notebooks."""
    study = open_study(study_file)
    lines = ["# Executed notebooks", "", "The workflow writes this folder. Edit the sources.", ""]
    lines += [f"- [{name}]({name}.ipynb): {title}" for name, title in json.loads(notebooks).items()]
    lines += ["", "One notebook per instance and algorithm:", ""]
    for instance in study.problems:
        links = (f"[`{a}`](runs/{quote(f'{instance}-{a}')}.ipynb)" for a in study.algorithms)
        lines.append(f"- `{instance}`: {' '.join(links)}")
    write_whole(Path(study.notebooks, "README.md"), "\n".join([*lines, ""]).encode())


if __name__ == "__main__":
    steps: list[Callable[..., None]] = [download, collect, compare, index]
    try:
        {step.__name__: step for step in steps}[sys.argv[1]](*sys.argv[2:])
    except InputError as error:
        sys.exit(str(error))
