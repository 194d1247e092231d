"""Splits a study's tunings and runs into jobs, and says what each job reads and is told.

A job is told only what its own results depend on. So an edit to the config starts only the jobs
that it concerns. Those then compute only the runs that the cache lacks.
"""

import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import chain, product
from pathlib import Path
from typing import Any, NamedTuple, TypedDict

from fjsp.experiment.study import Job, Problem, Settings, Study, TuningPlan
from fjsp.formats.instances import read
from fjsp.locations import find_file, short_path
from fjsp.problem.instance import Instance
from fjsp.registry import is_users
from workflow.job_cache import CacheArguments
from workflow.planning.code_files import TUNER, code_of, content_hash, in_project, package_files
from workflow.receipts import Receipt, fingerprint

RUN_NOTEBOOK = in_project("notebooks/run.ipynb")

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
    rule: str  # "run" for a notebook, "batch" for a script, or "timed" for runs by the clock
    name: str  # that of its files

    @property
    def timed(self) -> bool:
        return self.rule == "timed"

    @property
    def table(self) -> str:
        """The CSV file of its runs."""
        subfolder = {"run": "runs", "batch": "batches", "timed": "timed"}[self.rule]
        return f"{self.study.folder}/{subfolder}/{self.name}.csv"

    @property
    def executed_notebook(self) -> str:
        """Its copy of notebooks/run.ipynb, if its rule is `run`."""
        return f"{self.study.notebooks}/runs/{self.name}.ipynb"

    @property
    def problem(self) -> Problem:
        return self.study.problems[self.instance]

    @property
    def specs(self) -> list[str]:
        return [self.study.algorithms[name] for name in self.algorithms]

    @property
    def downloads(self) -> list[str]:
        return _downloads([self.problem])

    @property
    def tuning_files(self) -> list[str]:
        return list(tuning_files(self.study, self.algorithms).values())

    @cached_property
    def receipt(self) -> Receipt:
        """Its fingerprint changes with the arguments, the code, the instance or a tuning."""
        parts = [self.arguments, _summary(self.problem).content]
        parts += [code_of(spec)["digest"] for spec in self.specs]
        for algorithm in tuning_files(self.study, self.algorithms):
            parts.append(TuningJob(self.study, algorithm).receipt.fingerprint)
        if self.rule == "run":
            parts += [self.notebook_parameters, content_hash([RUN_NOTEBOOK])]
        file = f"{self.study.folder}/receipts/{self.rule}-{self.name}"
        return Receipt(file, fingerprint(parts), self.table, _with_json_files([self.table]))

    @property
    def cache_arguments(self) -> str:
        """The job's `CacheArguments`, as JSON."""
        outputs = [*self.receipt.records, self.executed_notebook]
        arguments = CacheArguments(
            folder=self.study.folder,
            name=f"{self.rule}-{self.name}",
            forced_by=[self.rule, *map(short_path, outputs)],
            code={spec: code_of(spec) for spec in self.specs},
        )
        return json.dumps(arguments)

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
    def downloads(self) -> list[str]:
        return _downloads(self.problems.values())

    @property
    def receipt(self) -> Receipt:
        """Its fingerprint changes with the arguments, the code or an instance."""
        parts = [self.arguments, code_of(self.spec)["digest"], content_hash(package_files(*TUNER))]
        parts += [_summary(problem).content for problem in self.problems.values()]
        [output] = tuning_files(self.study, [self.algorithm]).values()
        file = f"{self.study.folder}/receipts/tune-{self.algorithm}"
        return Receipt(file, fingerprint(parts), output, [output])

    @property
    def cache_arguments(self) -> str:
        """The job's `CacheArguments`, as JSON."""
        arguments = CacheArguments(
            folder=self.study.folder,
            name=f"tune-{self.algorithm}",
            forced_by=["tune", short_path(self.receipt.output)],
            code={self.spec: code_of(self.spec)},
        )
        return json.dumps(arguments)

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
            return self._one_batch_per_algorithm("run")
        at_tins = self.study.part(timed=False)
        batches = {}
        for instance, problem in at_tins.problems.items():
            algorithms_that_fit = round(WORK_PER_BATCH / _work(problem, self.study.runs))
            size = min(max(algorithms_that_fit, 1), MOST_ALGORITHMS_PER_BATCH)
            for number, in_batch in enumerate(_split(at_tins.algorithms, size), start=1):
                name = f"{instance}-{number}"
                batches[name] = Batch(self.study, instance, in_batch, "batch", name)
        return batches

    @cached_property
    def timed_batches(self) -> dict[str, Batch]:
        """The jobs by the clock, by name, in the order in which their runs are stored."""
        return self._one_batch_per_algorithm("timed")

    def _one_batch_per_algorithm(self, rule: str) -> dict[str, Batch]:
        part = self.study.part(timed=rule == "timed")
        batches = {}
        for instance, algorithm in product(part.problems, part.algorithms):
            name = f"{instance}-{algorithm}"
            batches[name] = Batch(self.study, instance, [algorithm], rule, name)
        return batches

    def records(self, timed: bool) -> Mapping[str, Batch]:
        """Return the jobs by the clock, or else those at TINs, by the CSV file of their runs."""
        batches = self.timed_batches if timed else self.batches
        return {batch.table: batch for batch in batches.values()}

    def receipt_of_collecting(self, timed: bool) -> Receipt:
        """Return the receipt of the job that joins the runs by the clock, or else those at TINs."""
        kind = "timed" if timed else "runs"
        table = f"{self.study.folder}/{kind}.csv"
        parts = [batch.receipt.fingerprint for batch in self.records(timed).values()]
        file = f"{self.study.folder}/receipts/collect-{kind}"
        return Receipt(file, fingerprint(parts), table, _with_json_files([table]))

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
        return [batch.executed_notebook for batch in self.batches.values()]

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


def names_in(problem: Problem) -> list[str]:
    """Return the names of an instance's jobs, operations and machines."""
    instance = problem.read(problem.file)
    operation_names = chain.from_iterable(instance.operation_labels)
    return list(map(str, [*instance.job_labels, *operation_names, *instance.machine_labels]))


def _instance_arguments(name: str, problem: Problem) -> InstanceArguments:
    return InstanceArguments(name=name, file=problem.file, columns=problem.columns)


def _downloads(problems: Iterable[Problem]) -> list[str]:
    """Return the files of those instances that the workflow fetches.

    No other instance is a job's input. Its content is in the receipt, and its date must not count.
    """
    return [problem.file for problem in problems if problem.url]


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
    content: str  # a hash


def _summary(problem: Problem) -> _InstanceSummary:
    """Return an instance's size and hash. A download is not read, since it may not be there yet."""
    if problem.url:
        return _InstanceSummary(OPERATIONS_OF_A_DOWNLOAD, str(problem.sha256))
    return _read_summary(problem.file, json.dumps(problem.columns))


@cache  # which cannot take a dict, so `columns` comes as JSON
def _read_summary(file: str, columns: str) -> _InstanceSummary:
    instance = read(find_file(file), columns=json.loads(columns))
    return _InstanceSummary(len(instance.operations), f"{instance.digest} {instance.decimals}")
