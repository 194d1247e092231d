"""Splits our experiment on diversity into a job for each instance. See docs/structures.md."""

from pathlib import Path
from typing import TypedDict

from fjsp.errors import InputError
from fjsp.experiment.study import Study
from fjsp.experiment.yaml_files import read_yaml
from fjsp.locations import PROJECT, short_path
from workflow.bad_input import exit_on_bad_input
from workflow.planning.optional_studies import optional_config_file


class Design(TypedDict):
    """The content of config/optional/diversity.yaml, whose comments explain the keys."""

    seed: int
    tin: int
    algorithms: list[str]
    samples: int
    strengths: dict[str, list[float]]
    instances: list[str]
    target_tin: int


def design(main: Study) -> Design:
    """Read the experiment's design: ours, unless the `main` study's `followups` has one."""
    with exit_on_bad_input():
        file = optional_config_file(main, "diversity")
        values = read_yaml(file)
        if set(values) != set(Design.__annotations__):
            raise InputError(f"{file}: its keys must be {', '.join(Design.__annotations__)}")
        for pattern in values["instances"]:
            if Path(pattern).is_absolute() or not any(PROJECT.glob(pattern)):
                raise InputError(f"{file}: instances: the project has no file like {pattern}")
        return values


def instance_files(main: Study) -> dict[str, str]:
    """Return the file of each instance of the experiment, by its name."""
    patterns = design(main)["instances"]
    files = [file for pattern in patterns for file in sorted(PROJECT.glob(pattern))]
    return {file.stem: short_path(file) for file in files}


def run_files(main: Study) -> list[str]:
    """Return the file of runs that each job writes."""
    return [f"{main.folder}/interventions/{name}.csv" for name in instance_files(main)]
