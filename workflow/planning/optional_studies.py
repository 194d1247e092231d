"""Loads the studies behind the optional targets, each only when a rule needs it.

So a fault in one of their configs, or a missing library, cannot stop the default target.
"""

import sys
from collections.abc import Iterator
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from fjsp import released
from fjsp.errors import InputError
from fjsp.experiment.config import OPTIONAL_STUDIES, load_study
from fjsp.experiment.study import Problem, Study
from fjsp.experiment.yaml_files import read_yaml
from fjsp.registry import CPSAT, find_ortools
from fjsp.released import plans
from fjsp.solver.parameters import Parameters, nearest_reading
from workflow.bad_input import exit_on_bad_input
from workflow.planning.code_files import in_project
from workflow.planning.optional_targets import STUDIES_OF_TABLE, TABLES_OF_TIMED_RUNS
from workflow.planning.public_instances import public_instances
from workflow.planning.search_jobs import SearchJobs

# Between them, these studies name every instance that an optional target downloads.
_STUDIES_WITH_DOWNLOADS = ["race-brandimarte", "race-held-out", "race-tuning"]
# For the committed tables, these use the literal reading. The repeats test that reading's verdicts
# on more seeds, and the races run the algorithms with the defaults of `fjsp solve`.
_STUDIES_OF_LITERAL_READING = ["repeats", "race-kacem", "race-brandimarte"]


class Studies:
    """The main study and the optional ones. A rule finds one by its wildcard `folder`.

    `instance_folder` is the main config's key of that name, if it has one.
    """

    def __init__(self, main: Study, instance_folder: str | None = None) -> None:
        self.main = main
        self.instance_folder = instance_folder
        self._jobs_by_folder = {main.folder: SearchJobs(main)}

    @property
    def folders(self) -> list[str]:
        """The folder of every study that could run."""
        if self.main.report != "paper":
            return [self.main.folder]
        names = [name for studies in STUDIES_OF_TABLE.values() for name in studies]
        names.append("text")  # its runs are stored whole, and not as a table
        return [self.main.folder, *map(self.folder_of, names)]

    def folder_of(self, name: str) -> str:
        """Return the folder for the records of the optional study with this name."""
        return f"{self.main.folder}/studies/{name}"

    def jobs_in(self, folder: str) -> SearchJobs:
        """Return the jobs of the study whose records go to this folder."""
        if folder not in self._jobs_by_folder:
            with exit_on_bad_input():
                self._jobs_by_folder[folder] = SearchJobs(self._load(Path(folder).name))
        return self._jobs_by_folder[folder]

    def study_in(self, folder: str) -> Study:
        """Return the study whose records go to this folder."""
        return self.jobs_in(folder).study

    def runs_behind(self, table: str) -> list[str]:
        """Return the files of the runs from which an optional target makes this table."""
        file = "timed.csv" if table in TABLES_OF_TIMED_RUNS else "runs.csv"
        names = STUDIES_OF_TABLE[table]
        if table in plans.TUNED_TABLES:  # only a user's folder from an earlier release has these
            names = plans.tuned_studies(Path(self.main.followups))
        return [f"{self.folder_of(name)}/{file}" for name in names]

    def problem_to_download(self, file_name: str) -> Problem:
        """Return the instance that is downloaded to a file of this name."""
        for study in self._studies_that_may_download():
            tuned_on = study.tuning.problems if study.tuning else {}
            for problem in [*study.problems.values(), *tuned_on.values()]:
                if problem.url and Path(problem.file).name == file_name:
                    return problem
        raise InputError(f"no study downloads a file called {file_name}")

    def _studies_that_may_download(self) -> Iterator[Study]:
        """Yield the studies that are loaded already, and then load those that have downloads."""
        yield from [jobs.study for jobs in self._jobs_by_folder.values()]
        if self.main.report == "paper":  # a job on a cluster has loaded no optional study yet
            for name in _STUDIES_WITH_DOWNLOADS:
                yield self.study_in(self.folder_of(name))

    def _load(self, name: str) -> Study:
        """Return the optional study with this name: its config, completed from the main study."""
        config, file = self._read_config(name)
        if CPSAT in config.get("algorithms", []) and not find_ortools():
            print(f"{file}: CP-SAT is left out, since OR-Tools is missing.", file=sys.stderr)
            config["algorithms"] = [entry for entry in config["algorithms"] if entry != CPSAT]
        values = self._defaults(name, config) | config
        if "benchmarks" in values:
            part = values.pop("benchmarks")
            values["instances"] = public_instances(part, values.get("instance_folder"), file)
        study = load_study(values, file, download_folder=self.main.folder)

        # An instance that the main study also has keeps its file and its best known makespan.
        problems = {
            instance: self.main.problems.get(instance, problem)._replace(
                tins=problem.tins, time_limits=problem.time_limits
            )
            for instance, problem in study.problems.items()
        }
        return replace(study, problems=problems, folder=self.folder_of(name), run_notebooks=False)

    def _read_config(self, name: str) -> tuple[dict[str, Any], Path]:
        """Return the config of an optional study as it is written, and its file."""
        followups = Path(self.main.followups)
        # The key `followups` names a folder of configs. In an early release it named one file with
        # "plans" for all optional targets, and such a file still works.
        if followups.is_file() and name in plans.PLANNED_STUDIES:
            return plans.config_from_plans(name, read_yaml(followups)), followups
        file = optional_config_file(self.main, name)
        return read_yaml(file), file

    def _defaults(self, name: str, config: dict[str, Any]) -> dict[str, Any]:
        """Return what an optional study takes from the main one, where its config is silent."""
        main = self.main
        defaults: dict[str, Any] = {}
        if "extends" not in config:
            defaults["seed"] = main.seed
            defaults["runs"] = main.runs
            defaults["instances"] = [
                {"file": instance, "tins": problem.tins}
                for instance, problem in main.problems.items()
            ]
        has_public_instances = "extends" in config or "benchmarks" in config
        if has_public_instances and self.instance_folder:
            defaults["instance_folder"] = self.instance_folder
        if "reading" not in config:
            is_literal = name in _STUDIES_OF_LITERAL_READING and main.is_unchanged_paper
            parameters = Parameters() if is_literal else main.parameters
            defaults["reading"] = nearest_reading(parameters)
            defaults["parameters"] = asdict(parameters)
        return defaults


def optional_config_file(main: Study, name: str) -> Path:
    """Return the config of an optional study: ours, unless the folder `followups` has one."""
    our_file = Path(in_project(f"{OPTIONAL_STUDIES}/{name}.yaml"))
    followups = Path(main.followups)
    if main.followups == OPTIONAL_STUDIES:
        return our_file
    if followups.is_file():  # an early release's file of plans, see fjsp/released/plans.py
        print(f"{followups} has no plan for {name}, so {our_file} is used.", file=sys.stderr)
    elif not followups.exists() and followups != plans.DEFAULT_FILE:
        raise InputError(f"followups: there is no folder {followups}")

    # The user's file may have the name that the study had in an earlier release.
    released_names = [old for old, new in released.STUDIES.items() if new == name]
    for file_name in (name, *released_names):
        if (followups / f"{file_name}.yaml").exists():
            return followups / f"{file_name}.yaml"
    return our_file
