"""Stored runs: a CSV with one row per run, and beside it a JSON file on what made it."""

import hashlib
import io
import json
import platform
from collections.abc import Mapping, Sequence
from dataclasses import asdict
from importlib.metadata import version
from pathlib import Path
from typing import Any

import pandas as pd

from fjsp import __version__
from fjsp.errors import InputError
from fjsp.files import write_whole
from fjsp.problem.instance import Instance
from fjsp.solver.parameters import Parameters

FORMAT = 1
REMEDY = "delete it and run the workflow again"
KEY = ["instance", "algorithm", "tin", "run"]
MEASURED = ["makespan", "evaluations", "diversity", "convergence"]
GENES = ["machine_genes", "operation_genes"]
COLUMNS = KEY + MEASURED + GENES
TIMED_COLUMNS = [
    "instance",
    "algorithm",
    "time_limit",
    "run",
    *MEASURED,
    *GENES,
    "seconds",
    "proven",
]


def origin(instance: Instance, algorithm: str, job: Mapping[str, Any]) -> dict[str, Any]:
    """What made one job's runs. `job` is as `Study.job` gives it."""
    return {
        "instance": instance.name,
        "digest": instance.digest,
        "decimals": instance.decimals,
        "algorithm": algorithm,
        **job,
    }


def versions() -> dict[str, str]:
    packages = {name: version(name) for name in ("numba", "numpy")}
    return {"python": platform.python_version(), "fjsp-structures": __version__, **packages}


def _digest(table: bytes, traces: object) -> str:
    return hashlib.sha256(table.replace(b"\r\n", b"\n") + json.dumps(traces).encode()).hexdigest()


def _text(table: pd.DataFrame) -> bytes:
    return table.to_csv(index=False, lineterminator="\n").encode()


def save_seconds(path: Path, runs: pd.DataFrame) -> None:
    """In a file of their own, so that equal runs give equal records."""
    write_whole(path, _text(runs[[*KEY, "seconds"]]))


def save(path: Path, runs: pd.DataFrame, jobs: Sequence[Mapping[str, Any]]) -> None:
    """`jobs` has the `origin` of each job in `runs`, with the `versions` that ran it."""
    table = _text(runs[COLUMNS if "tin" in runs else TIMED_COLUMNS])
    traces = list(runs["trace"])

    def lines(items: Sequence[Any]) -> str:  # one item a line, for readable diffs
        return "[\n" + ",\n".join(json.dumps(item, separators=(",", ":")) for item in items) + "\n]"

    about = (
        f'{{"format": {FORMAT},\n"sha256": "{_digest(table, traces)}",\n'
        f'"jobs": {lines(jobs)},\n"traces": {lines(traces)}}}\n'
    )
    write_whole(path, table)
    write_whole(path.with_suffix(".json"), about.encode())


def parse(table: bytes) -> pd.DataFrame:
    text = dict.fromkeys(["instance", "algorithm", "machine_genes", "operation_genes"], str)
    return pd.read_csv(
        io.BytesIO(table),
        dtype=text,
        keep_default_na=False,
        na_values=dict.fromkeys(["diversity", "makespan", "seconds"], [""]),
    )


def load(
    path: Path, expected: Sequence[Mapping[str, Any]] | None = None, remedy: str = REMEDY
) -> tuple[pd.DataFrame, list[dict[str, Any]]]:
    """The runs and their jobs. Refuses damaged files, and any that `expected` did not make."""
    beside = path.with_suffix(".json")
    try:
        table, about = path.read_bytes(), json.loads(beside.read_bytes())
        if about["format"] != FORMAT:
            raise InputError(
                f"{beside}: record format {about['format']!r}, but this version reads {FORMAT}"
            )
        whole, jobs = about["sha256"] == _digest(table, about["traces"]), list(about["jobs"])
    except InputError:
        raise
    except OSError as error:
        raise InputError(f"{error.filename}: cannot be read: {error.strerror}") from None
    except (ValueError, KeyError, TypeError):
        raise InputError(f"{beside}: cut off, or not a record of runs; {remedy}") from None
    if not whole:
        raise InputError(
            f"{path}: cut off, edited or not the file {beside.name} describes; {remedy}"
        )
    if expected is not None:
        differing = {
            key
            for job, wanted in zip(jobs, expected, strict=False)
            for key in wanted
            if not _agrees(_as_requested(job).get(key), wanted[key])
        }
        if differing or len(jobs) != len(expected):
            what = ", ".join(sorted(differing)) or "jobs"
            raise InputError(f"{path}: these runs are of another study (other {what}); {remedy}")
    return parse(table).assign(trace=about["traces"]), jobs


def _as_requested(job: Mapping[str, Any]) -> dict[str, Any]:
    """An algorithm may have replaced some of the settings that its study gave it."""
    return {**job, "settings": job.get("settings", {}) | job.get("requested", {})}


def load_seconds(file: Path, runs: pd.DataFrame) -> pd.Series:
    """The seconds of these runs; NaN where none were kept."""
    if not (file.exists() and file.stat().st_size):
        return pd.Series(float("nan"), runs.index, name="seconds")
    try:
        found = runs[KEY].merge(parse(file.read_bytes()), "left", KEY, validate="1:1")
        return found["seconds"].astype(float)
    except (ValueError, KeyError):
        raise InputError(f"{file}: not a table of seconds; delete it") from None


def _agrees(stored: Any, wanted: Any) -> bool:
    """Records from before a setting existed ran as its default does."""
    if isinstance(stored, dict) and isinstance(wanted, dict):
        stored = asdict(Parameters()) | stored
        return all(stored.get(name) == value for name, value in wanted.items())
    return stored == wanted


def compare(fresh: pd.DataFrame, reference: pd.DataFrame) -> str:
    """How many fresh runs equal the reference in every column."""
    equal = len(fresh[COLUMNS].merge(reference[COLUMNS].drop_duplicates()))
    shared = len(fresh[KEY].merge(reference[KEY].drop_duplicates()))
    notes = [
        f"{count} {what}"
        for count, what in ((shared - equal, "differ"), (len(fresh) - shared, "are not in it"))
        if count
    ]
    return "; ".join([f"{equal} of {len(fresh)} fresh runs equal the reference", *notes]) + "."
