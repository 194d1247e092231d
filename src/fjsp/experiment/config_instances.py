"""The instances of a config: those under `instances`, and those under `tuning`.

A `Problem` is an instance's file with its budgets. An argument `keys` is the place in the config
that an error names, such as ("instances", 2).
"""

import glob
import hashlib
import os
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NotRequired, TypedDict

from fjsp.errors import InputError
from fjsp.experiment.config_file import ConfigFile, Key
from fjsp.experiment.known_instances import best_known_of, best_known_of_file
from fjsp.experiment.study import Problem, Tuning
from fjsp.formats.instances import KACEM, locate, read
from fjsp.locations import PROJECT, find_file, portable_path, working_folder
from fjsp.problem.instance import Instance

DEFAULT_TUNING_RUNS = 600
OUR_SHOPS = "data/shops/"  # the random instances that come with the project

_KEYS_OF_ONE_FILE = ("name", "best_known", "sha256")
_WILDCARD = re.compile(r"[*?[]")
# The starts of names that folders and patterns pass over. Excel's lock files start with ~$.
_NO_INSTANCE = re.compile(r"\.|~\$|readme|licen[sc]e", re.IGNORECASE)


class InstanceEntry(TypedDict):
    """One item of a list of instances. docs/studies.md explains the keys."""

    file: str
    name: NotRequired[str]
    tins: NotRequired[list[int]]
    time_limits: NotRequired[list[float]]
    best_known: NotRequired[float]
    columns: NotRequired[str | dict[str, Any]]
    sha256: NotRequired[str]


def load_problems(config: ConfigFile, download_folder: str) -> dict[str, Problem]:
    """Return the checked instances under the key `instances`, by name."""
    problems: dict[str, Problem] = {}
    position_of: dict[str, int] = {}
    for position, entry in _entries(config, config.values["instances"], "instances"):
        keys = ("instances", position)
        name = _instance_name(config, entry, *keys)
        if name.casefold() in map(str.casefold, problems):  # some file systems ignore case
            raise config.error(f"two instances are called {name}; give one a `name`", *keys)
        problems[name] = _load_problem(config, entry, download_folder, *keys)
        position_of[name] = position
    _require_same_kinds_of_budget(config, problems, position_of)
    return problems


def load_tuning(
    config: ConfigFile, study_problems: Mapping[str, Problem], download_folder: str
) -> Tuning:
    """Return the checked key `tuning`.

    `study_problems` are by name. A tuning may name one of these, or any other file.
    """
    problems: dict[str, Problem] = {}
    items = config.values["tuning"]["instances"]
    for position, entry in _entries(config, items, "tuning", "instances"):
        keys = ("tuning", "instances", position)
        name = _instance_name(config, entry, *keys)
        in_study = study_problems.get(entry["file"]) or study_problems.get(name)
        tin = _tuning_tin(config, entry, in_study)
        if not tin:
            raise config.error("tuning counts individuals, so `tuning` needs a `tin`", *keys)
        if entry["file"] in study_problems:  # it is no path, but the name of a study's instance
            problem = study_problems[entry["file"]]
        else:
            problem = _load_problem(config, {**entry, "tins": [tin]}, download_folder, *keys)
        namesake = study_problems.get(name)
        names_another_instance = namesake is not None and not namesake.has_same_content(problem)
        if name in problems or names_another_instance:
            raise config.error(f"two instances are called {name}; give one a `name`", *keys)
        problems[name] = study_problems.get(name, problem)._replace(tins=[tin], time_limits=[])

    runs = int(config.values["tuning"].get("runs", DEFAULT_TUNING_RUNS))
    if runs < 2 * len(problems):
        cause = f"{runs} runs cannot compare two settings on {len(problems)} instances"
        raise config.error(cause, "tuning", "runs")
    return Tuning(problems, runs)


def _entries(
    config: ConfigFile, items: Sequence[str | InstanceEntry], *keys: Key
) -> Iterator[tuple[int, InstanceEntry]]:
    """Yield an entry for each file of a list of instances, with the position of its item."""
    for position, item in enumerate(items):
        entry: InstanceEntry = {"file": item} if isinstance(item, str) else item
        files = _files_of_folder_or_pattern(config, entry["file"], *keys, position)
        if not files:
            yield position, entry
            continue
        for key in _KEYS_OF_ONE_FILE:
            if key in entry:
                cause = f"`{key}` is for a single file, but {entry['file']} is a folder or pattern"
                raise config.error(cause, *keys, position, key)
        for file in files:
            yield position, {**entry, "file": file}


def _files_of_folder_or_pattern(config: ConfigFile, given: str, *keys: Key) -> list[str]:
    """Return the full paths that a folder or pattern stands for, in natural order.

    The list is empty if `given` names a single instance.
    """
    if given.upper() in KACEM:
        return []
    instance_folder = os.path.expanduser(_instance_folder(config, given))
    path = working_folder() / config.find(os.path.join(instance_folder, given), *keys)
    if path.is_dir():
        files = _instance_files(path.iterdir())
    elif _WILDCARD.search(given) and not path.exists():
        pattern = os.path.join(glob.escape(instance_folder), os.path.expanduser(given))
        files = _first_matches(pattern, [*config.search_folders, working_folder(), PROJECT])
    else:
        return []
    if not files:
        raise config.error(f"{given}: this folder or pattern has no instance file", *keys)
    return sorted(map(os.path.abspath, files), key=_natural_key)


def _instance_folder(config: ConfigFile, file: str) -> str:
    """Return the key `instance_folder`, or "" if there is none or the file is one of our shops."""
    if file.startswith(OUR_SHOPS):
        return ""
    return config.values.get("instance_folder") or ""


def _first_matches(pattern: str, folders: Iterable[Path]) -> list[Path]:
    """Return the instance files that match a pattern, from the first folder that has any."""
    for folder in folders:
        matches = glob.glob(pattern, root_dir=folder, recursive=True)
        if files := _instance_files(folder / match for match in matches):
            return files
    return []


def _instance_files(paths: Iterable[Path]) -> list[Path]:
    return [path for path in paths if path.is_file() and not _NO_INSTANCE.match(path.name)]


def _natural_key(path: str) -> tuple[list[str | int], str]:
    """Return a key by which mk2 sorts before mk10. The path itself breaks ties, as with mk02."""
    pieces = re.split(r"([0-9]+)", path.casefold())  # the numbers are at the odd places
    return [int(piece) if place % 2 else piece for place, piece in enumerate(pieces)], path


def _instance_name(config: ConfigFile, entry: InstanceEntry, *keys: Key) -> str:
    return config.checked_name(entry.get("name", locate(entry["file"]).stem), *keys)


def _require_same_kinds_of_budget(
    config: ConfigFile, problems: Mapping[str, Problem], position_of: Mapping[str, int]
) -> None:
    """Raise an InputError if only some instances have TINs, or only some have time limits."""
    for kind in ("tins", "time_limits"):
        lacking = [name for name, problem in problems.items() if not getattr(problem, kind)]
        if 0 < len(lacking) < len(problems):
            cause = f"{lacking[0]} has no `{kind}`, and others have"
            raise config.error(cause, "instances", position_of[lacking[0]])


def _tuning_tin(config: ConfigFile, entry: InstanceEntry, in_study: Problem | None) -> int:
    """Return the TIN of a tuning's runs on one instance, or 0 if the config gives none.

    Without the key `tin`, it is the largest of the entry, of the same instance in the study, or
    of the whole study.
    """
    if "tin" in config.values["tuning"]:
        return int(config.values["tuning"]["tin"])
    tins_in_study = in_study.tins if in_study else []
    tins = entry.get("tins") or tins_in_study or config.values.get("tins", [])
    return int(max(tins, default=0))


def _load_problem(
    config: ConfigFile, entry: InstanceEntry, download_folder: str, *keys: Key
) -> Problem:
    """Return an entry's budgets and file. A file that is already there is read, to check it."""
    file = entry["file"]
    tins = entry.get("tins", config.values.get("tins", []))
    time_limits = entry.get("time_limits", config.values.get("time_limits", []))
    if not (tins or time_limits):
        cause = f"{file} has no `tins` or `time_limits`, and the study has none"
        raise config.error(cause, *keys)
    problem = Problem(
        file=file,
        tins=sorted(map(int, tins)),
        time_limits=sorted(map(float, time_limits)),
        best_known=entry.get("best_known"),
        sha256=entry.get("sha256"),
        columns=entry.get("columns"),
    )

    instance_folder = _instance_folder(config, file)
    is_downloaded = "download" in config.values and problem.sha256 and not instance_folder
    if file.upper() in KACEM:
        path = portable_path(locate(file))
        instance = _read_checked(config, str(locate(file)), entry, *keys)
    elif is_downloaded:  # a job fetches the file later, so it cannot be read yet
        path = config.checked_path(f"{download_folder}/instances/{Path(file).name}", *keys)
        address = config.values["download"].rstrip("/")
        problem = problem.with_best_known(best_known_of_file(entry["sha256"]))
        return problem._replace(file=path, url=f"{address}/{file}")
    else:
        path = config.find(os.path.join(instance_folder, file), *keys)
        instance = _read_checked(config, path, entry, *keys)
        path = portable_path(working_folder() / path)
    if problem.sha256:
        _check_hash(config, path, problem.sha256, *keys)
    problem = problem.with_best_known(best_known_of(instance))
    return problem._replace(file=path, digest=instance.digest)


def _read_checked(config: ConfigFile, path: str, entry: InstanceEntry, *keys: Key) -> Instance:
    """Read an instance, and report a fault in it as one of the config's entry."""
    try:
        return read(Path(path), columns=entry.get("columns"))
    except InputError as error:
        # The reader proposes the command's flag, which in a config is a key.
        cause = re.sub(r"--columns (\S)", r"this entry's columns: \1", str(error))
        raise config.error(cause, *keys) from None


def _check_hash(config: ConfigFile, path: str, expected: str, *keys: Key) -> None:
    actual = hashlib.sha256(find_file(path).read_bytes()).hexdigest()
    if actual != expected:
        cause = f"{path}: its SHA-256 is {actual}, but the config expects {expected}"
        raise config.error(cause, *keys, "sha256")
