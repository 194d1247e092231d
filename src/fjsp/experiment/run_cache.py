"""Keeps each run of a study as it finishes, so that none is lost and none is made twice.

    results/NAME/cache/ALGORITHM-CODE/SERIES.txt

CODE is a hash of the algorithm's code. SERIES is a hash of what a series of runs have in common,
such as their instance and settings. The file has a line for each run: a checksum, and then JSON.
Lines are only appended. A damaged one is skipped, so its run is made again.

Plain files need no locks, and so work on a cluster's shared disk. The usual libraries do not fit:
diskcache needs SQLite's locks, and joblib deletes a function's results when its code changes.
"""

import hashlib
import json
import os
import sys
from collections import defaultdict
from pathlib import Path
from typing import Any, NamedTuple, TypedDict

from fjsp.errors import InputError
from fjsp.files import write_whole
from fjsp.registry import label

# The workflow passes a `CacheAccess` to a run notebook in this environment variable, as JSON.
RUN_CACHE = "FJSP_RUN_CACHE"


class CacheAccess(TypedDict):
    """What a job must know to keep and reuse the runs of one algorithm."""

    folder: str
    spec: str
    code_digest: str
    change_times: dict[str, int]  # of each file of code, from before `code_digest` was checked
    recompute: bool  # whether the user has forced the job
    tally_file: str  # where the job lists the runs that it really computed


class Finished(NamedTuple):
    """A finished run. Unless it is timed, its `result` is the same each time that it is made."""

    result: Any
    seconds: float = 0


class RunCache:
    """The finished runs of one version of an algorithm's code.

    A `series` and a `run` may be anything that JSON can hold. Together with the code, they must
    determine the run.
    """

    def __init__(self, access: CacheAccess) -> None:
        self._access = access
        self._folder = Path(access["folder"], f"{label(access['spec'])}-{access['code_digest']}")
        self._runs_by_file: dict[Path, dict[str, Finished]] = {}
        self._lines_added: dict[Path, list[bytes]] = defaultdict(list)
        self._modules_at_last_check = 0

    @classmethod
    def of_this_notebook(cls, spec: str) -> "RunCache | None":
        """Return the cache that the workflow has set up for this algorithm. By hand it has none."""
        access = json.loads(os.environ.get(RUN_CACHE, "null"))
        return cls(access) if access and access["spec"] == spec else None

    def get(self, series: object, run: object) -> Finished | None:
        """Return a finished run, or None if it has to be made."""
        self._require_unedited_code()
        if self._access["recompute"]:
            return None
        return self._runs_in(self._file_of(series)).get(_as_text(run))

    def add(
        self, series: object, run: object, finished: Finished, is_timed: bool = False
    ) -> Finished:
        """Keep a run, and return it just as `get` would, with lists in place of tuples."""
        self._require_unedited_code()
        file = self._file_of(series)
        entry = json.dumps([run, *finished], separators=(",", ":")).encode()
        finished = Finished(*json.loads(entry)[1:])
        # The line break comes first, to end a line that a killed job has left unfinished.
        line = b"\n" + _checksum(file, entry) + b" " + entry
        self._lines_added[file].append(line)

        runs = self._runs_in(file)
        earlier = runs.get(_as_text(run))
        if earlier and not is_timed and _as_text(earlier.result) != _as_text(finished.result):
            # A forced run has another result, so something has changed that we cannot see, such as
            # a file that the algorithm reads. Only this job's runs of the series can be trusted.
            write_whole(file, b"".join(self._lines_added[file]))
            runs.clear()
        else:
            _append(file, line)
        runs[_as_text(run)] = finished
        return finished

    def count_as_computed(self, run_key: list[Any]) -> None:
        """Note a run's instance, algorithm, budget and number, for the workflow's last message."""
        _append(Path(self._access["tally_file"]), f"{json.dumps(run_key)}\n".encode())

    def _file_of(self, series: object) -> Path:
        return self._folder / f"{_short_hash(_as_text(series).encode())}.txt"

    def _runs_in(self, file: Path) -> dict[str, Finished]:
        if file not in self._runs_by_file:
            self._runs_by_file[file] = _read_runs(file)
        return self._runs_by_file[file]

    def _require_unedited_code(self) -> None:
        """Raise an InputError if this process may have imported other code than the digest's.

        Python reads a file only when it imports it, and a later edit does no harm. So it is
        enough to look whenever the number of imported modules has changed.
        """
        if len(sys.modules) == self._modules_at_last_check:
            return
        self._modules_at_last_check = len(sys.modules)
        for file, noted_time in self._access["change_times"].items():
            if change_time(file) != noted_time:
                raise edited_meanwhile(file)


def change_time(file: str) -> int:
    """Return when a file last changed. Unlike the date of modification, nobody can set this."""
    return os.stat(file).st_ctime_ns if os.path.exists(file) else 0


def edited_meanwhile(what: str) -> InputError:
    """Return the error for code that was edited while the workflow ran."""
    return InputError(
        f"{what} was edited while the workflow ran, and a study must not mix two versions. "
        "Give the same command again. The finished runs of either version are kept."
    )


def _read_runs(file: Path) -> dict[str, Finished]:
    """Return the undamaged runs in a file. Of two lines for one run, the later counts."""
    runs = {}
    for line in file.read_bytes().splitlines() if file.exists() else []:
        checksum, _, entry = line.partition(b" ")
        if checksum == _checksum(file, entry):
            run, result, seconds = json.loads(entry)
            runs[_as_text(run)] = Finished(result, seconds)
    return runs


def _checksum(file: Path, entry: bytes) -> bytes:
    """Return a hash of an entry and of its place, so that it is valid in no other file."""
    return _short_hash(f"{file.parent.name}/{file.name}".encode() + entry).encode()


def _append(file: Path, data: bytes) -> None:
    file.parent.mkdir(parents=True, exist_ok=True)
    with file.open("ab") as stream:
        stream.write(data)


def _as_text(value: object) -> str:
    return json.dumps(value, sort_keys=True)


def _short_hash(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:16]
