"""Gives a job access to the study's cache of finished runs, and counts what the jobs computed."""

import importlib.util
import json
import os
import py_compile
from contextlib import suppress
from pathlib import Path
from typing import Any, TypedDict

from fjsp.experiment.run_cache import CacheAccess, change_time, edited_meanwhile
from workflow.planning.code_files import Code, code_digest, our_files

# The jobs get the rules and files that the user has forced in this variable, as JSON.
_FORCED = "FJSP_FORCED"
EVERYTHING = "*"  # stands among them for --forceall


class CacheArguments(TypedDict):
    """What a job is told about the cache."""

    folder: str  # the study's
    name: str  # the job's, which no other job of the study has
    forced_by: list[str]  # its rule and its outputs
    code: dict[str, Code]  # of each of its algorithms, by spec, as it was when Snakemake planned


def cache_access(arguments: CacheArguments, spec: str) -> CacheAccess:
    """Return the access for one of a job's algorithms. Call this before that is imported."""
    code = arguments["code"][spec]
    # The times come first, so that no edit can slip in between the check and them.
    files = our_files(spec) + code["users_files"]
    change_times = {os.path.abspath(file): change_time(file) for file in files}
    if not all(change_times.values()) or code_digest(spec, code["users_files"]) != code["digest"]:
        raise edited_meanwhile(f"The code of {spec}")
    for file in code["users_files"]:
        _distrust_bytecode(file)

    forced = json.loads(os.environ.get(_FORCED, "[]"))
    folder = os.path.abspath(arguments["folder"])  # an algorithm may change the working folder
    return CacheAccess(
        folder=f"{folder}/cache",
        spec=spec,
        code_digest=code["digest"],
        change_times=change_times,
        recompute=any(name in forced for name in [EVERYTHING, *arguments["forced_by"]]),
        tally_file=f"{_tally_folder(folder)}/{arguments['name']}.jsonl",
    )


def _distrust_bytecode(source: str) -> None:
    """Make Python compare a file's content with its bytecode, and not just its size and date."""
    if os.path.exists(importlib.util.cache_from_source(source)):
        by_content = py_compile.PycInvalidationMode.CHECKED_HASH
        with suppress(OSError):  # a read-only folder, in which nobody edits
            py_compile.compile(source, invalidation_mode=by_content, quiet=2)


def computed_runs(study_folder: str) -> list[list[Any]]:
    """Return the instance, algorithm, budget and number of each run that this call computed."""
    runs: list[list[Any]] = []
    for file in _tally_folder(study_folder).glob("*.jsonl"):
        runs += map(json.loads, file.read_text().splitlines())
    return runs


def start_call(study_folder: str, forced: list[str]) -> None:
    """Tell the coming jobs which of them are `forced`, and forget what the last call computed."""
    os.environ[_FORCED] = json.dumps(forced)
    for file in _tally_folder(study_folder).glob("*.jsonl"):
        file.unlink()


def _tally_folder(study_folder: str) -> Path:
    return Path(study_folder, "logs", "computed")
