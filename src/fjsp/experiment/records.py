"""Stored runs: a CSV file with one row per run, and beside it a JSON file on what made them.

docs/formats.md describes both.

The two files together are a *record*. A *job* is the runs of one algorithm on one instance, and its
*origin* says what made them. A run's *trace* lists each improvement of its best makespan.
"""

import hashlib
import io
import json
import platform
from collections.abc import Mapping, Sequence
from dataclasses import asdict
from importlib.metadata import version
from pathlib import Path
from typing import Any, TypedDict

import pandas as pd

from fjsp import __version__
from fjsp.errors import InputError
from fjsp.experiment.study import Job, Settings
from fjsp.files import write_whole
from fjsp.locations import writable_path
from fjsp.problem.instance import Instance
from fjsp.solver.parameters import Parameters

FORMAT = 1
REMEDY = "delete it and run the workflow again"

KEY = ["instance", "algorithm", "tin", "run"]  # these columns identify a run at a TIN
_TIMED_KEY = ["instance", "algorithm", "time_limit", "run"]
_MEASURED = ["makespan", "evaluations", "diversity", "convergence"]
_GENES = ["machine_genes", "operation_genes"]
COLUMNS = [*KEY, *_MEASURED, *_GENES]
TIMED_COLUMNS = [*_TIMED_KEY, *_MEASURED, *_GENES, "seconds", "proven"]


class Member(TypedDict):
    """An algorithm that another one started as a part of itself, with the settings that it had."""

    algorithm: str
    settings: Settings


class Origin(TypedDict, total=False):
    """What made the runs of one algorithm on one instance: an item of `jobs` in the JSON file."""

    instance: str
    digest: str  # of the instance's content
    decimals: int
    algorithm: str
    # These are the job's.
    tins: list[int]
    time_limits: list[float]
    workers: int
    runs: int
    seed: int
    settings: Settings  # as they really ran
    # These are known only after the runs, and are left out if empty.
    variant_of: str
    requested: Settings  # the job's value of each setting that the algorithm replaced
    members: list[Member]  # those whose settings differ from the algorithm's
    versions: dict[str, str]
    processor: str  # of timed runs
    tuning: Mapping[str, Any]  # a `TuningPlan`, and once it has run, a `TuningOutcome`


def origin(instance: Instance, algorithm: str, job: Job) -> Origin:
    """Return what is known of a job's origin before it runs."""
    return {
        "instance": instance.name,
        "digest": instance.digest,
        "decimals": instance.decimals,
        "algorithm": algorithm,
        **job,
    }


def versions() -> dict[str, str]:
    """Return the versions of the software that could change a run."""
    return {
        "python": platform.python_version(),
        "fjsp-structures": __version__,
        "numba": version("numba"),
        "numpy": version("numpy"),
    }


def save(path: Path, runs: pd.DataFrame, jobs: Sequence[Origin]) -> None:
    """Write runs to the CSV file `path`, and their traces and origins to a JSON file beside it."""
    table = _as_csv(runs[COLUMNS if "tin" in runs else TIMED_COLUMNS])
    traces = list(runs["trace"])
    about = (
        f'{{"format": {FORMAT},\n'
        f'"sha256": "{_checksum(table, traces)}",\n'
        f'"jobs": {_one_item_per_line(jobs)},\n'
        f'"traces": {_one_item_per_line(traces)}}}\n'
    )
    path = writable_path(path)
    write_whole(path, table)
    write_whole(path.with_suffix(".json"), about.encode())


def save_seconds(path: Path, runs: pd.DataFrame) -> None:
    """Write each run's seconds to a file apart, so that equal runs give equal records."""
    write_whole(writable_path(path), _as_csv(runs[[*KEY, "seconds"]]))


def _as_csv(table: pd.DataFrame) -> bytes:
    return table.to_csv(index=False, lineterminator="\n").encode()


def _one_item_per_line(items: Sequence[object]) -> str:
    """Return a list as JSON whose differences git can show line by line."""
    lines = [json.dumps(item, separators=(",", ":")) for item in items]
    return "[\n" + ",\n".join(lines) + "\n]"


def _checksum(table: bytes, traces: object) -> str:
    with_unix_lines = table.replace(b"\r\n", b"\n")  # git on Windows may have changed them
    return hashlib.sha256(with_unix_lines + json.dumps(traces).encode()).hexdigest()


def parse(table: bytes) -> pd.DataFrame:
    """Return the rows of a record's CSV file. A name such as NA or 01 stays text."""
    return pd.read_csv(
        io.BytesIO(table),
        dtype=dict.fromkeys(["instance", "algorithm", *_GENES], str),
        keep_default_na=False,
        na_values=dict.fromkeys(["diversity", "makespan", "seconds"], [""]),
    )


def load(
    path: Path, expected: Sequence[Origin] | None = None, remedy: str = REMEDY
) -> tuple[pd.DataFrame, list[Origin]]:
    """Return the runs in the CSV file `path`, with their traces, and the origin of each job.

    An InputError that ends with the `remedy` is raised if the files are damaged, or if their jobs
    are not the `expected` ones.
    """
    json_path = path.with_suffix(".json")
    try:
        table = path.read_bytes()
        about = json.loads(json_path.read_bytes())
        if about["format"] != FORMAT:
            raise InputError(
                f"{json_path}: record format {about['format']!r}, but this version reads {FORMAT}"
            )
        is_whole = about["sha256"] == _checksum(table, about["traces"])
        jobs = list(about["jobs"])
    except InputError:  # it is a ValueError too
        raise
    except OSError as error:
        raise InputError(f"{error.filename}: cannot be read: {error.strerror}") from None
    except (ValueError, KeyError, TypeError):
        raise InputError(f"{json_path}: cut off, or not a record of runs; {remedy}") from None
    if not is_whole:
        raise InputError(
            f"{path}: cut off, edited or not the file {json_path.name} describes; {remedy}"
        )
    differences = "" if expected is None else _differences(jobs, expected)
    if differences:
        raise InputError(f"{path}: these runs are of another study (other {differences}); {remedy}")
    return parse(table).assign(trace=about["traces"]), jobs


def _differences(stored_jobs: Sequence[Origin], expected_jobs: Sequence[Origin]) -> str:
    """Return the keys in which stored jobs differ from the expected ones, as in "runs, seed"."""
    differing = set()
    for stored, expected in zip(stored_jobs, expected_jobs, strict=False):
        # An algorithm may have replaced some of the settings that its study gave it.
        given_settings = stored.get("settings", {}) | stored.get("requested", {})
        as_given = {**stored, "settings": given_settings}
        for key, value in expected.items():
            if not _agrees(as_given.get(key), value):
                differing.add(key)
    if not differing and len(stored_jobs) != len(expected_jobs):
        return "jobs"
    return ", ".join(sorted(differing))


def _agrees(stored: object, expected: object) -> bool:
    """Tell whether a stored value is the expected one. A stored mapping may hold more keys."""
    if isinstance(stored, dict) and isinstance(expected, dict):
        # Records from before a setting existed ran as its default does.
        with_defaults = asdict(Parameters()) | stored
        return all(with_defaults.get(name) == value for name, value in expected.items())
    return stored == expected


def load_seconds(file: Path, runs: pd.DataFrame) -> pd.Series:
    """Return the seconds of these runs from a file of `save_seconds`, and NaN where it has none."""
    if not file.exists() or file.stat().st_size == 0:
        return pd.Series(float("nan"), runs.index, name="seconds")
    try:
        matched = runs[KEY].merge(parse(file.read_bytes()), how="left", on=KEY, validate="1:1")
        return matched["seconds"].astype(float)
    except (ValueError, KeyError):
        raise InputError(f"{file}: not a table of seconds; delete it") from None


def compare(fresh: pd.DataFrame, reference: pd.DataFrame, kind: str = "fresh") -> str:
    """Return a sentence on how many runs of this `kind` equal the reference in every column."""
    equal = len(fresh[COLUMNS].merge(reference[COLUMNS].drop_duplicates()))
    in_both = len(fresh[KEY].merge(reference[KEY].drop_duplicates()))
    sentence = f"{equal} of {len(fresh)} {kind} runs equal the reference"
    if in_both > equal:
        sentence += f"; {in_both - equal} differ"
    if len(fresh) > in_both:
        sentence += f"; {len(fresh) - in_both} are not in it"
    return sentence + "."
