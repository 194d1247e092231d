"""Splits the search for the inferred reading into jobs. docs/inference.md has the method.

To *simulate* a reading is to make real runs with it, which gives a *row* of results. Readings are
simulated in *waves*, each chosen with what the earlier ones showed. The last waves are *trials*,
which repeat a few good readings.
"""

import json
import math
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import Any, NotRequired, TypedDict

from fjsp.errors import InputError, hint
from fjsp.experiment.config_file import ConfigFile
from fjsp.experiment.study import Study
from fjsp.experiment.yaml_files import read_yaml
from fjsp.locations import PROJECT
from fjsp.solver.parameters import NAMES, Contradiction, Parameters
from workflow.bad_input import exit_on_bad_input
from workflow.planning.code_files import in_project, package_files
from workflow.planning.optional_studies import optional_config_file
from workflow.planning.search_jobs import input_file

READINGS_PER_JOB = 128  # about two minutes

# Patterns of files in the package `fjsp`.
EMULATOR_CODE = (
    "replication/inference/*.py",
    "replication/observation_probability.py",
    "replication/rules.py",
)
SIMULATION_CODE = ("replication/inference/simulation.py",)
SPACE_CODE = ("replication/inference/space.py",)

SettingValues = dict[str, list[Any]]  # the values that each setting may have
# How often each instance is drawn, and the range of its TINs, as in
# {"K2": {"weight": 2, "tins": [5000, 500000]}}.
SimulatedInstances = dict[str, Any]


class InferenceConfig(TypedDict):
    """The content of config/optional/inference.yaml, whose comments explain the keys."""

    seed: int
    waves: list[int]  # the rows of each
    trials: NotRequired[list[list[int]]]  # each is [readings, rows for each reading]
    stored_waves: NotRequired[int]
    instances: SimulatedInstances
    space: SettingValues
    particles: int
    judged: int
    shuffled: int
    drawn: int
    literal: list[int]
    held_out: NotRequired[list[int]]


class EmulatorArguments(TypedDict):
    """What an emulator covers."""

    space: SettingValues
    grid: dict[str, list[int]]  # the TINs that it predicts, by instance
    optima: dict[str, Any]  # the best makespan, by instance


class WaveArguments(TypedDict):
    """What scripts/inference/design_wave.py is told. Nothing in it depends on later waves."""

    number: int
    size: int  # in rows
    earlier_rows: int
    seed: int
    space: SettingValues
    instances: SimulatedInstances
    emulator: NotRequired[EmulatorArguments]  # for all waves but the first
    # For a trial:
    readings_to_try: NotRequired[int]
    particles: NotRequired[int]


class InferenceJobs:
    """The jobs of the inference for the `main` study, and the files that they write."""

    def __init__(self, main: Study) -> None:
        self.main = main

    @cached_property
    def config(self) -> InferenceConfig:
        """The checked config. It is read only when a rule needs it."""
        with exit_on_bad_input():
            file = optional_config_file(self.main, "inference")
            config = read_yaml(file)
            ConfigFile(config, file).validate(PROJECT / "workflow/inference.schema.yaml")
            _check_space(config["space"], file)
            return config

    @property
    def wave_sizes(self) -> list[int]:
        """The rows of each wave, the trials included."""
        trials = self.config.get("trials", [])
        return self.config["waves"] + [readings * rows_each for readings, rows_each in trials]

    @property
    def last_wave_before_trials(self) -> int:
        return len(self.config["waves"])

    @property
    def instance_files(self) -> dict[str, str]:
        """The file of each instance that is simulated, by its name."""
        return {name: input_file(self.main.problems[name]) for name in self.config["instances"]}

    def simulation_files(self, last_wave: int | None = None) -> list[str]:
        """Return the files of simulated runs, of all waves or of those up to `last_wave`."""
        folder = f"{self.main.folder}/simulations"
        stored_waves = self.config.get("stored_waves", 0)
        files = [f"{folder}/stored.csv"] if stored_waves else []
        for wave, size in enumerate(self.wave_sizes[:last_wave], start=1):
            if wave > stored_waves:
                job_count = math.ceil(size / READINGS_PER_JOB)
                files += [f"{folder}/{wave}-{part}.csv" for part in range(1, job_count + 1)]
        return files

    def design_code(self, wave: int) -> list[str]:
        """Return the files that decide which readings a wave gets. The first has no emulator."""
        if wave == 1:
            return package_files(*SPACE_CODE, *SIMULATION_CODE)
        return [*package_files(*EMULATOR_CODE), in_project("data/claims.yaml")]

    def wave_arguments(self, wave: int) -> str:
        """Return the `WaveArguments` of the wave with this number, as JSON."""
        arguments = WaveArguments(
            number=wave,
            size=self.wave_sizes[wave - 1],
            earlier_rows=sum(self.wave_sizes[: wave - 1]),
            seed=self.config["seed"],
            space=self.config["space"],
            instances=self.config["instances"],
        )
        if wave > 1:
            arguments["emulator"] = self.emulator_arguments
        if wave > self.last_wave_before_trials:
            readings, _ = self.config["trials"][wave - self.last_wave_before_trials - 1]
            arguments["readings_to_try"] = readings
            arguments["particles"] = self.config["particles"]
        return json.dumps(arguments)

    @property
    def emulator_arguments(self) -> EmulatorArguments:
        """What the emulator covers: the main study's TINs, from the smallest that is simulated."""
        grid = {}
        optima = {}
        for name, simulated in self.config["instances"].items():
            problem = self.main.problems[name]
            smallest_tin, _ = simulated["tins"]
            grid[name] = [tin for tin in problem.tins if tin >= smallest_tin]
            optima[name] = problem.best_known
        return EmulatorArguments(space=self.config["space"], grid=grid, optima=optima)

    def last_wave_of_emulator(self, kind: str) -> int:
        """Return the last wave from which the emulator "all" or "no-trials" learns."""
        return len(self.wave_sizes) if kind == "all" else self.last_wave_before_trials

    def emulator_file(self, fit: str) -> str:
        """Return the file of the emulator for the fit with this name.

        The trials were chosen with every instance in view. So a fit that leaves out an instance
        gets the emulator that has not seen them.
        """
        kind = "no-trials" if fit.startswith("without") else "all"
        return f"{self.main.folder}/fits/emulator-{kind}.pickle"

    @property
    def real_fits(self) -> list[str]:
        """The names of the fits to the real paper: whole, and without each instance."""
        return ["paper", *(f"without-{name}" for name in self.config["instances"])]

    @property
    def made_up_fits(self) -> list[str]:
        """The names of the fits to made-up papers, which test the method."""
        shuffled = [f"shuffled-{number + 1}" for number in range(self.config["shuffled"])]
        drawn = [f"drawn-{number + 1}" for number in range(self.config["drawn"])]
        literal = [f"literal-{seed}" for seed in self.config["literal"]]
        return shuffled + drawn + literal

    def fits_behind(self, table: str) -> list[str]:
        """Return the files of the fits from which a table named fit_... is made."""
        if table == "fit_accuracy":
            return []  # it tests the emulator alone
        fits = self.real_fits + (self.made_up_fits if table == "fit_recovery" else [])
        return [f"{self.main.folder}/fits/readings/{fit}.csv" for fit in fits]

    def parts_of(self, table: str) -> list[str]:
        """Return the files that are joined into a table, each written by a job of its own."""
        folder = self.main.folder
        if table == "simulations":
            return self.simulation_files()
        if table == "fit_choices":
            return [f"{folder}/fits/chosen/{fit}.csv" for fit in self.real_fits]
        # The tables `held_out` and `more_seeds` have a part for each seed and instance.
        seeds = self.config.get("held_out", [self.main.seed])
        if table == "more_seeds":  # it adds to the main study's runs, so it needs other seeds
            seeds = [seed for seed in seeds if seed != self.main.seed] or [self.main.seed + 1]
        instances = self.config["instances"]
        return [f"{folder}/{table}/{seed}-{name}.csv" for seed in seeds for name in instances]


def _check_space(space: SettingValues, file: Path) -> None:
    """Raise an InputError if the key `space` has an unknown setting, or a value out of range."""
    try:
        for name, values in space.items():
            if name not in NAMES:
                raise InputError(f"{name} is no setting; {hint(name, NAMES)}")
            for value in values:
                # `Parameters` checks the value. A clash with another setting's default is no fault,
                # since the space may give that setting other values.
                with suppress(Contradiction):
                    Parameters(**{name: value})
    except InputError as error:
        raise InputError(f"{file}, under `space`: {error}") from None
