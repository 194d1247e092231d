"""Splits a study's tunings and runs into jobs, and says what each job reads and is told.

A job is told only what its own results depend on. So an edit to the config reruns only the jobs
that it concerns.

A *tuning* is a search for an algorithm's best settings. A *spec* is the text that names an
algorithm's code, such as "S5" or "mine.py:Annealing". A *record* is a CSV file of runs, with a JSON
file on what made them. A *TIN* is the total number of individuals that a run may evaluate.
"""

import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path
from typing import Any, NamedTuple, TypedDict

from fjsp.experiment.study import Job, Problem, Settings, Study, TuningPlan
from fjsp.formats.instances import read
from fjsp.locations import find_file, short_path
from fjsp.problem.instance import Instance
from fjsp.registry import is_users
from workflow.planning.code_files import TUNER, algorithm_files, content_hash, package_files

# Work is counted in decoded operations: individuals times the size of the instance.
WORK_PER_BATCH = 3e9  # about a minute, so that starting Python costs little beside it
MOST_ALGORITHMS_PER_BATCH = 100  # their settings must fit on a command line
# Assumed for every instance that is downloaded, so that batches stay the same once it is there.
OPERATIONS_OF_A_DOWNLOAD = 250

# Generous guesses, for the run time that a cluster's scheduler is asked for.
SECONDS_PER_OPERATION = 1e-7
SECONDS_PER_OPERATION_UNCOMPILED = 2e-6
SPARE_MINUTES = 10
SPARE_TIME_FACTOR = 1.2


class InstanceArguments(TypedDict):
    """How a script reads an instance."""

    name: str
    file: str
    columns: str | dict[str, Any] | None


class AlgorithmArguments(TypedDict):
    """One algorithm's runs within a batch."""

    name: str
    spec: str
    job: Job
    tuning_file: str | None  # which has the settings that won its tuning


class BatchArguments(TypedDict):
    """What scripts/run_batch.py is told."""

    instance: InstanceArguments
    algorithms: list[AlgorithmArguments]


class TuningArguments(TypedDict):
    """What scripts/tune_algorithm.py is told."""

    spec: str
    settings: Settings  # from which the tuning starts
    seed: int
    plan: TuningPlan
    instances: list[InstanceArguments]


@dataclass(frozen=True)
class Batch:
    """The runs of one job: one or more algorithms on one instance."""

    study: Study
    instance: str
    algorithms: list[str]
    timed: bool = False

    @property
    def problem(self) -> Problem:
        return self.study.problems[self.instance]

    @property
    def specs(self) -> list[str]:
        return [self.study.algorithms[name] for name in self.algorithms]

    @property
    def instance_file(self) -> str:
        return input_file(self.problem)

    @property
    def code(self) -> list[str]:
        return sorted({file for spec in self.specs for file in algorithm_files(spec)})

    @property
    def tuning_files(self) -> list[str]:
        return list(tuning_files(self.study, self.algorithms).values())

    @property
    def fingerprint(self) -> str:
        """A text that changes with the code or with the instance, and so reruns the job."""
        return _fingerprint(self.code, [self.problem])

    @property
    def arguments(self) -> str:
        """The job's `BatchArguments`, as JSON."""
        tuning_file_of = tuning_files(self.study, self.algorithms)
        algorithms = [
            AlgorithmArguments(
                name=name,
                spec=self.study.algorithms[name],
                job=self.study.job(self.instance, name, self.timed),
                tuning_file=tuning_file_of.get(name),
            )
            for name in self.algorithms
        ]
        instance = _instance_arguments(self.instance, self.problem)
        return json.dumps(BatchArguments(instance=instance, algorithms=algorithms))

    @property
    def notebook_parameters(self) -> str:
        """The parameters of notebooks/run.ipynb as JSON, for a batch of one algorithm."""
        [name] = self.algorithms
        folder = self.study.folder
        return json.dumps(
            {
                "instance": self.instance,
                "algorithm": self.study.algorithms[name],
                "name": name,
                "file": self.problem.file,
                "columns": self.problem.columns,
                "reading": self.study.reading_of(name),
                **self.study.job(self.instance, name),
                "best_known": self.problem.best_known,
                "folder": f"{folder}/runs",
                "seconds_file": f"{folder}/seconds/{self.instance}-{name}.csv",
            }
        )

    @property
    def work(self) -> int:
        """The operations that each of its algorithms decodes."""
        return _work(self.problem, self.study.runs)

    @property
    def minutes(self) -> int:
        """The run time to ask of a cluster."""
        if self.timed:
            seconds = sum(self.problem.time_limits) * self.study.runs * SPARE_TIME_FACTOR
        else:
            seconds = sum(_seconds(spec, self.work) for spec in self.specs)
        return SPARE_MINUTES + int(seconds / 60)


@dataclass(frozen=True)
class TuningJob:
    """The job that tunes one algorithm."""

    study: Study
    algorithm: str

    @property
    def problems(self) -> dict[str, Problem]:
        assert self.study.tuning
        return self.study.tuning.problems

    @property
    def spec(self) -> str:
        return self.study.algorithms[self.algorithm]

    @property
    def instance_files(self) -> list[str]:
        return [input_file(problem) for problem in self.problems.values()]

    @property
    def code(self) -> list[str]:
        return package_files(*TUNER) + algorithm_files(self.spec)

    @property
    def fingerprint(self) -> str:
        """A text that changes with the code or with an instance, and so reruns the job."""
        return _fingerprint(self.code, self.problems.values())

    @property
    def arguments(self) -> str:
        """The job's `TuningArguments`, as JSON."""
        instances = [_instance_arguments(name, problem) for name, problem in self.problems.items()]
        arguments = TuningArguments(
            spec=self.spec,
            settings=self.study.all_settings(self.algorithm),
            seed=self.study.seed_of(self.algorithm),
            plan=self.study.tuning_plan(self.algorithm),
            instances=instances,
        )
        return json.dumps(arguments)

    @property
    def minutes(self) -> int:
        """The run time to ask of a cluster."""
        runs_per_instance = self.study.tuning_plan(self.algorithm)["runs"] // len(self.problems)
        work = sum(_work(problem, runs_per_instance) for problem in self.problems.values())
        return SPARE_MINUTES + int(_seconds(self.spec, work) / 60)


class SearchJobs:
    """All jobs that make a study's runs, and the files that they write."""

    def __init__(self, study: Study) -> None:
        self.study = study

    @cached_property
    def batches(self) -> dict[str, Batch]:
        """The jobs at TINs, by name, in the order in which their runs are stored."""
        if self.study.run_notebooks:
            return self._one_batch_per_algorithm(timed=False)
        at_tins = self.study.part(timed=False)
        batches = {}
        for instance, problem in at_tins.problems.items():
            algorithms_that_fit = round(WORK_PER_BATCH / _work(problem, self.study.runs))
            size = min(max(algorithms_that_fit, 1), MOST_ALGORITHMS_PER_BATCH)
            for number, in_batch in enumerate(_split(at_tins.algorithms, size), start=1):
                batches[f"{instance}-{number}"] = Batch(self.study, instance, in_batch)
        return batches

    @cached_property
    def timed_batches(self) -> dict[str, Batch]:
        """The jobs by the clock, by name, in the order in which their runs are stored."""
        return self._one_batch_per_algorithm(timed=True)

    def _one_batch_per_algorithm(self, timed: bool) -> dict[str, Batch]:
        part = self.study.part(timed)
        return {
            f"{instance}-{algorithm}": Batch(self.study, instance, [algorithm], timed)
            for instance in part.problems
            for algorithm in part.algorithms
        }

    def records(self, timed: bool) -> Mapping[str, Batch]:
        """Return the jobs by the clock, or else those at TINs, by the CSV file of their runs."""
        batches = self.timed_batches if timed else self.batches
        subfolder_at_tins = "runs" if self.study.run_notebooks else "batches"
        subfolder = "timed" if timed else subfolder_at_tins
        folder = f"{self.study.folder}/{subfolder}"
        return {f"{folder}/{name}.csv": batch for name, batch in batches.items()}

    def record_files(self, timed: bool) -> list[str]:
        """Return the CSV and JSON files of the jobs by the clock, or else of those at TINs."""
        return _with_json_files(self.records(timed))

    @property
    def collected_files(self) -> list[str]:
        """The CSV and JSON files in which the runs of all jobs are joined."""
        tables = []
        if self.study.part(timed=False).problems:
            tables.append(f"{self.study.folder}/runs.csv")
        if self.study.part(timed=True).problems:
            tables.append(f"{self.study.folder}/timed.csv")
        return _with_json_files(tables)

    @property
    def run_notebooks(self) -> list[str]:
        """The executed copies of notebooks/run.ipynb."""
        if not self.study.run_notebooks:
            return []
        return [f"{self.study.notebooks}/runs/{name}.ipynb" for name in self.batches]

    @property
    def schedule_files(self) -> list[str]:
        """The table and the charts of each instance's best schedule."""
        return [
            f"{self.study.folder}/schedules/{instance}.{suffix}"
            for instance in self.study.problems
            for suffix in ("csv", "png", "pdf")
        ]

    @property
    def all_files(self) -> list[str]:
        """Every file that the jobs leave, so that a deleted one is made again."""
        records = self.record_files(timed=False) + self.record_files(timed=True)
        return records + self.run_notebooks + self.collected_files


def tuning_files(study: Study, algorithms: Iterable[str]) -> dict[str, str]:
    """Return the file of winning settings of each tuned one of these algorithms, by its name."""
    tuned = [name for name in algorithms if name in study.ranges]
    return {name: f"{study.folder}/tunings/{name}.json" for name in tuned}


def input_file(problem: Problem) -> str:
    """Return the path by which a rule names an instance's file."""
    if problem.url:
        return problem.file  # as the rule `download` names it
    return short_path(find_file(problem.file))


def _split(specs_by_name: Mapping[str, str], size: int) -> list[list[str]]:
    """Return the algorithms' names in order, in groups of at most this size.

    A group never has the user's code from two folders, whose helpers might have the same names.
    """
    groups: list[list[str]] = []
    folder_of_group = None
    for name, spec in specs_by_name.items():
        folder = Path(spec.rpartition(":")[0]).parent if is_users(spec) else None
        has_other_folder = folder and folder_of_group and folder != folder_of_group
        if not groups or len(groups[-1]) == size or has_other_folder:
            groups.append([])
            folder_of_group = None
        groups[-1].append(name)
        folder_of_group = folder_of_group or folder
    return groups


def _with_json_files(tables: Iterable[str]) -> list[str]:
    files = []
    for table in tables:
        files += [table, table.removesuffix(".csv") + ".json"]
    return files


def read_instance(arguments: InstanceArguments) -> Instance:
    """Read the instance that a script is told of, under the name that it has in the study."""
    problem = Problem(arguments["file"], tins=[], columns=arguments["columns"])
    return problem.read(arguments["name"])


def _instance_arguments(name: str, problem: Problem) -> InstanceArguments:
    return InstanceArguments(name=name, file=problem.file, columns=problem.columns)


def _fingerprint(code: Iterable[str], problems: Iterable[Problem]) -> str:
    """Return a text that changes whenever one of these files of code or instances does."""
    digests = [_summary(problem).digest for problem in problems]
    return " ".join([content_hash(code), *digests])


def _work(problem: Problem, runs: int) -> int:
    """Return the operations that one algorithm decodes in so many runs at each of the TINs.

    Each individual that a run evaluates has all of the instance's operations decoded once.
    """
    return sum(problem.tins) * runs * _summary(problem).operations


def _seconds(spec: str, work: int) -> float:
    """Return a generous guess of the seconds that an algorithm needs for this much work."""
    is_built_in = ":" not in spec  # any other is FILE.py:NAME or MODULE:NAME
    return work * (SECONDS_PER_OPERATION if is_built_in else SECONDS_PER_OPERATION_UNCOMPILED)


class _InstanceSummary(NamedTuple):
    operations: int
    digest: str


def _summary(problem: Problem) -> _InstanceSummary:
    """Return an instance's size and hash. A download is not read, since it may not be there yet."""
    if problem.url:
        return _InstanceSummary(OPERATIONS_OF_A_DOWNLOAD, str(problem.sha256))
    return _read_summary(problem.file, json.dumps(problem.columns))


@cache  # which cannot take a dict, so `columns` comes as JSON
def _read_summary(file: str, columns: str) -> _InstanceSummary:
    instance = read(find_file(file), columns=json.loads(columns))
    return _InstanceSummary(len(instance.operations), instance.digest)
