"""Records which config a folder of results belongs to, and which outputs the workflow put there.

So a study overwrites neither the user's files nor another config's results, and an output that it
no longer has does not stay among those that it has.
"""

import json
import os
import sys
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, TypedDict

from fjsp.errors import InputError
from fjsp.experiment.config import PAPER_CONFIG
from fjsp.experiment.study import Study
from fjsp.experiment.yaml_files import read_yaml
from fjsp.files import write_whole
from fjsp.locations import short_path

# What the workflow writes into a study's folder, besides the outputs that outputs.json lists.
_WORKING_FILES = """study.json outputs.json checksums.json compiled comparison.txt seconds.csv
    schedules.txt figures/README.md figures/columns.md notebooks/executed/README.md html/**/*
    logs/*.log logs/*.ipynb logs/computed/* receipts/* runs/*-*.* batches/*-*.*
    timed/*-*.* seconds/*-*.csv tunings/*.json followups/*.csv""".split()  # noqa: SIM905


class Ownership(TypedDict):
    """The content of a study's outputs.json. Its paths start from the working folder."""

    config: str | None  # None for the paper's study
    outputs: list[str]


def refuse_folder_of_another_config(
    study: Study, config_file: Path | None, values: Mapping[str, Any]
) -> None:
    """Raise an InputError if the study's folder holds another config's results, by accident.

    `values` are the config's, with those from the command line. It is no accident if they give
    `out`, or if both configs give the same `name`.
    """
    earlier_file = _read_ownership(study)["config"]
    if not earlier_file or "out" in values:
        return
    config_file = config_file or PAPER_CONFIG
    earlier_values = _values_if_owner(study, Path(earlier_file))
    if earlier_values is None or config_file.samefile(earlier_file):
        return
    clash = f"{short_path(config_file)}: {study.folder} holds the results of {earlier_file}"
    if "name" in values and "name" in earlier_values:
        print(f"{clash}. Both give this `name`, so this one takes its place.", file=sys.stderr)
    else:
        raise InputError(f"{clash}. Give one of them another `name`, or delete that folder")


def _values_if_owner(study: Study, config_file: Path) -> Mapping[str, Any] | None:
    """Return the values of a config, or None if it is gone or now leads to another folder."""
    if not config_file.is_file():
        return None
    try:
        values = read_yaml(config_file)
    except InputError:
        return {}  # it may be in the middle of an edit, so its results stay protected
    if not isinstance(values, dict):
        return None
    if "out" in values:
        return values if short_path(str(values["out"])) == study.folder else None
    return values if values.get("name", config_file.stem) == study.name else None


def refuse_to_overwrite_users_files(study: Study, outputs: Iterable[str]) -> None:
    """Raise an InputError if the study would write over a file that the workflow did not write."""
    if study.published:  # its outputs are the committed ones, which it exists to replace
        return
    listed = _read_ownership(study)["outputs"]
    earlier_folder = _folder_when_last_run(study)
    if earlier_folder and not listed:
        return  # an early release wrote this folder, and kept no list

    ours = set(map(Path, listed))
    if earlier_folder:  # the folder may have been moved or copied since
        ours |= {Path(study.folder, os.path.relpath(file, earlier_folder)) for file in listed}
    in_the_way = [file for file in map(Path, outputs) if file.exists() and file not in ours]
    if not listed:
        for pattern in _WORKING_FILES:
            in_the_way += Path(study.folder).glob(pattern)
    if in_the_way:
        first, *others = sorted(set(in_the_way))
        more = f" and {len(others)} more" if others else ""
        raise InputError(
            f"{first}{more}: the study would write over this, but did not write it. "
            f"Move it away, or set `out` to another folder than {study.folder}"
        )


def _folder_when_last_run(study: Study) -> str | None:
    """Return the folder that the study.json in the study's folder names, if it is one of ours."""
    try:
        return Study.from_dict(json.loads(Path(study.folder, "study.json").read_bytes())).folder
    except (OSError, ValueError, KeyError, TypeError, AttributeError):
        return None


def take_over_folder(
    study: Study, config_file: Path | None, outputs: list[str], to_keep: Iterable[str]
) -> None:
    """Delete the outputs that an earlier call recorded and this one lacks, and record this one's.

    The files `to_keep` stay.
    """
    no_longer_made = set(_read_ownership(study)["outputs"]) - set(outputs)
    outdated = no_longer_made - set(to_keep)
    for file in sorted(outdated):
        if _is_in_folders_of(study, file) and Path(file).is_file():
            print(f"Deleting {file}, which the study no longer has.", file=sys.stderr)
            Path(file).unlink()
    config = short_path(config_file) if config_file else None
    ownership = Ownership(config=config, outputs=sorted(outputs))
    write_whole(_ownership_file(study), json.dumps(ownership, indent=1).encode())


def _is_in_folders_of(study: Study, file: str) -> bool:
    """Tell whether a file lies in one of this study's folders.

    The outputs.json of a copied folder still names the original's files, which must not be deleted.
    """
    path = Path(os.path.abspath(file))
    folders = (study.folder, study.figures, study.notebooks)
    return any(path.is_relative_to(os.path.abspath(folder)) for folder in folders)


def _ownership_file(study: Study) -> Path:
    return Path(study.folder, "outputs.json")


def _read_ownership(study: Study) -> Ownership:
    """Return what the last call recorded. A missing or damaged record claims nothing."""
    try:
        stored = json.loads(_ownership_file(study).read_bytes())
        return Ownership(config=stored["config"], outputs=list(stored["outputs"]))
    except (OSError, ValueError, KeyError, TypeError):
        return Ownership(config=None, outputs=[])
