"""`fjsp study`: starts Snakemake on the project's Snakefile, in the current folder."""

import importlib.util
import os
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import NoReturn

from fjsp.errors import InputError
from fjsp.locations import PROJECT

# The extra `snakemake` of pyproject.toml brings these, and the rest of what a study needs.
_NEEDED_MODULES = ("snakemake", "papermill", "ipykernel", "nbconvert", "seaborn", "yaml")


def launch_study(arguments: Sequence[str]) -> NoReturn:
    """Replace this process with Snakemake, given the arguments that follow `fjsp study`.

    Raises an InputError if a library is missing, or if the config is not YAML.
    """
    missing = [name for name in _NEEDED_MODULES if not importlib.util.find_spec(name)]
    if missing:
        raise InputError(
            f"a study needs the extra `snakemake`, since {missing[0]} is missing. Install the "
            'package again, as "fjsp-structures[snakemake]"'
        )
    from fjsp.experiment.yaml_files import check_config_file  # here, since it needs PyYAML

    config, snakemake_arguments = split_config(arguments)
    # With -P, no file in the current folder can hide a library.
    command = [sys.executable, "-P", "-m", "snakemake"]
    if config and any(argument.startswith("--configfile") for argument in snakemake_arguments):
        raise InputError(f"{config}: give either one config, or all of them after --configfile")
    if config:
        check_config_file(config)
        command += ["--configfile", str(config)]
    command += _our_profile(snakemake_arguments)
    # --snakefile must come next. It ends the list of configs, which a target would otherwise join.
    command += ["--snakefile", str(PROJECT / "Snakefile"), *snakemake_arguments]
    os.execv(sys.executable, command)


def _our_profile(arguments: Sequence[str]) -> list[str]:
    """Return the option that names our profile. Snakemake would take any folder called default."""
    if any(argument.startswith("--workflow-profile") for argument in arguments):
        return []
    ours = PROJECT / "profiles/default"
    for folder in (Path("default"), Path("profiles/default")):
        is_a_profile = any(folder.glob("config*.yaml")) or any(folder.glob("profile*.yaml"))
        if is_a_profile and not folder.samefile(ours) and str(folder) not in arguments:
            print(f"fjsp: {folder} is not used. To use it, add --profile {folder}", file=sys.stderr)
    return ["--workflow-profile", str(ours)]


def split_config(arguments: Sequence[str]) -> tuple[Path | None, list[str]]:
    """Return the study's config, or None for the paper's study, and the remaining arguments.

    The config is the first YAML file that belongs to no option, or a JSON file in first place.
    In `--cores 8 pilot.yaml` it is pilot.yaml. These have none: `--configfile a.yaml b.yaml`,
    `--profile slurm.yaml` and `--config file=shop.yaml`.
    """
    last_option = ""
    for position, argument in enumerate(arguments):
        if argument.startswith("-"):
            last_option = argument
            continue
        suffix = Path(argument).suffix.lower()
        if position == 0:
            is_config = suffix in (".yaml", ".yml", ".json")
        else:
            is_a_profile = arguments[position - 1].endswith("profile")  # also --workflow-profile
            is_a_value = "=" in argument or is_a_profile or last_option.startswith("--configfile")
            is_config = suffix in (".yaml", ".yml") and not is_a_value
        if is_config:
            return Path(argument), [*arguments[:position], *arguments[position + 1 :]]
    return None, list(arguments)
