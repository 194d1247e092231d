"""Reads the design of our experiment on diversity, which has a job for each instance."""

from dataclasses import fields
from pathlib import Path
from typing import Any

from fjsp.errors import InputError
from fjsp.experiment.study import Study
from fjsp.experiment.yaml_files import read_yaml
from fjsp.extensions.interventions import Treatment
from fjsp.locations import PROJECT, short_path
from fjsp.released import plans
from workflow.bad_input import exit_on_bad_input
from workflow.planning.optional_studies import optional_config_file

_KEYS = ["seed", "tin", "runs", "algorithms", "readings", "instances", "treatments"]


def design(main: Study) -> dict[str, Any]:
    """Read the experiment's design: ours, unless the `main` study's `followups` has one."""
    with exit_on_bad_input():
        file = optional_config_file(main, "diversity-treatments")
        values = _read(file, _KEYS)
        allowed = [field.name for field in fields(Treatment)]
        for label, settings in values["treatments"].items():
            if not set(settings) <= set(allowed):
                raise InputError(f"{file}: treatments: {label}: it may set {', '.join(allowed)}")
        return values


def released_design(main: Study) -> dict[str, Any]:
    """Read a design of our first experiment on diversity, from a user's folder `followups`."""
    with exit_on_bad_input():
        return _read(Path(main.followups) / plans.DIVERSITY_FILE, plans.DIVERSITY_KEYS)


def _read(file: Path, keys: list[str]) -> dict[str, Any]:
    values = read_yaml(file)
    if set(values) != set(keys):
        raise InputError(f"{file}: its keys must be {', '.join(keys)}")
    for pattern in values["instances"]:
        if Path(pattern).is_absolute() or not any(PROJECT.glob(pattern)):
            raise InputError(f"{file}: instances: the project has no file like {pattern}")
    return values


def instance_files(design: dict[str, Any]) -> dict[str, str]:
    """Return the file of each instance of a design, by its name."""
    files = [file for pattern in design["instances"] for file in sorted(PROJECT.glob(pattern))]
    return {file.stem: short_path(file) for file in files}
