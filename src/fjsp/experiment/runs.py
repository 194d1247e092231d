"""Makes independent runs, and gives them as rows of a table.

docs/formats.md describes the columns.
"""

import time
from collections.abc import Callable, Iterable, Sequence
from contextlib import nullcontext
from typing import Any

import numpy as np
import pandas as pd

from fjsp.errors import InputError
from fjsp.experiment import records
from fjsp.experiment.global_random import seeded_global_generators
from fjsp.experiment.planned_run import (
    PlannedRun,
    checked_job,
    checked_number,
    checked_settings,
    checked_tins,
    plan_runs,
    processor,
    total_budget,
)
from fjsp.experiment.progress import Progress
from fjsp.experiment.records import Member, Origin
from fjsp.experiment.run_cache import Finished, RunCache
from fjsp.experiment.study import Job, Settings
from fjsp.experiment.users_settings import as_stored
from fjsp.formats.instances import KACEM, read
from fjsp.locations import find_file
from fjsp.problem.instance import Instance
from fjsp.problem.schedule import Schedule
from fjsp.registry import is_users, label, resolve
from fjsp.solver.measures import convergence, diversity
from fjsp.solver.parameters import NAMES, Parameters, argument_defaults
from fjsp.solver.run import Algorithm, Run, stream, with_parameters
from fjsp.users_code import our_plot_settings_kept

Row = dict[str, Any]  # one run's values, by column


def run_job(
    instance: Instance,
    name: str,
    spec: str,
    job: Job,
    *,
    file: str | None = None,
    columns: str | dict[str, Any] | None = None,
    progress: Progress | None = None,
    before_each_run: Callable[[PlannedRun], None] | None = None,
    cache: RunCache | None = None,
) -> tuple[pd.DataFrame, Origin]:
    """Make all the runs of one algorithm on one instance.

    Parameters
    ----------
    instance : Instance
        The problem to solve.
    name : str
        What the records call the algorithm. It does not change the random numbers, so variants
        of one algorithm get the same ones.
    spec : str
        The algorithm: a name such as "S5", or "FILE.py:NAME".
    job : dict
        The budgets as `tins` or `time_limits`, the number of `runs` at each, the base `seed`, and
        the algorithm's `settings`. `Study.job` gives one.
    file, columns : optional
        What `fjsp.read` was given for the instance. If a run fails, its error gets a note with
        the line of Python that repeats it, and that line needs them.
    progress : Progress, optional
        That of a larger task, in which each run counts with its budget. By default, the job
        reports its own.
    before_each_run : callable, optional
        It is called with each `PlannedRun` that is about to start.
    cache : RunCache, optional
        It keeps each run, and supplies those that it has. In the workflow, a notebook gets the
        study's by default.

    Returns
    -------
    runs : DataFrame
        A row for each run, with its `trace` and its `seconds`.
    origin : dict
        What made the runs, for `records.save`.
    """
    job = checked_job(job)
    algorithm = _algorithm_of(spec, job["settings"])
    planned_runs = plan_runs(instance, name, spec, job, file or instance.name, columns)
    cache = cache or RunCache.of_this_notebook(spec)
    rows = []
    members: list[Member] = []  # the algorithm itself, then each different one that it started
    task = f"{name} on {instance.name}"
    # A caller's `progress` has been started already, and must go on after this job.
    reporting = nullcontext(progress) if progress else Progress(task, total_budget(job))
    plotting = our_plot_settings_kept() if is_users(spec) else nullcontext()
    with reporting as progress, plotting:
        for planned in planned_runs:
            finished = cache.get(planned.series, planned.place) if cache else None
            if finished:
                progress.skip(planned.budget)
            else:
                if before_each_run:
                    before_each_run(planned)
                finished = _make_and_keep(planned, algorithm, progress, cache)
            row, its_members = finished.result
            names = {"instance": instance.name, "algorithm": name}
            rows.append(names | row | {"seconds": finished.seconds})
            for member in its_members:
                if member not in members:
                    members.append(member)
    return pd.DataFrame(rows), _origin_of_runs(instance, name, spec, job, members)


def _make_and_keep(
    planned: PlannedRun, algorithm: Algorithm, progress: Progress, cache: RunCache | None
) -> Finished:
    """Make a run, and put it into the cache. Its result is its row and its members.

    The row lacks the names of the instance and the algorithm, which a study may change.
    """
    run, row = _make_run(planned, algorithm, progress)
    del row["instance"], row["algorithm"]
    seconds = row.pop("seconds")
    members = []
    for started in (run, *run.members):
        member = _as_member(started, label(planned.spec))
        if member not in members:
            members.append(member)
    finished = Finished([row, members], seconds)
    if cache:
        is_timed = planned.time_limit is not None
        finished = cache.add(planned.series, planned.place, finished, is_timed)
        cache.count_as_computed([planned.instance.name, planned.name, *planned.place])
    return finished


def repeat_run(
    file: str,
    spec: str,
    *,
    number: int,
    seed: int,
    tin: int | None = None,
    time_limit: float | None = None,
    workers: int = 1,
    settings: Settings | None = None,
    columns: str | dict[str, Any] | None = None,
) -> Row:
    """Make one run of a study again, with the same random numbers.

    The message of a run that fails gives the whole call.

    Parameters
    ----------
    file : str
        The instance: K1 to K5, or a file.
    spec : str
        The algorithm: a name such as "S5", or "FILE.py:NAME".
    number : int
        The run's number, from 1.
    seed : int
        The study's base seed.
    tin, time_limit : optional
        The run's budget. Give one of the two.
    workers : int
        The cores of a timed run.
    settings : dict, optional
        Changes to the literal reading of Table 2, and the algorithm's keyword arguments.
    columns : str or dict, optional
        How to read the file, if it is a table.

    Returns
    -------
    dict
        The run's row, by column.

    Examples
    --------
    >>> repeat_run("K1", "S5", number=3, seed=1, tin=2000)["run"]
    3
    """
    if (tin is None) == (time_limit is None):
        raise InputError("give either `tin` or `time_limit`, as the run had")
    instance = read(file if file in KACEM else find_file(file), columns=columns)
    planned = PlannedRun(
        instance=instance,
        name=label(spec),
        spec=spec,
        settings=checked_settings(settings or {}),
        base_seed=checked_number("seed", seed, lowest=0),
        number=checked_number("number", number),
        tin=None if tin is None else checked_number("tin", tin),
        time_limit=time_limit and float(time_limit),  # as in a study, since it enters the seed
        workers=workers,
        file=file,
        columns=columns,
    )
    with Progress(planned.title, planned.budget) as progress:
        _, row = _make_run(planned, _algorithm_of(spec, planned.settings), progress)
    return row


def _algorithm_of(spec: str, settings: Settings) -> Algorithm:
    """Return an algorithm with its keyword arguments. The settings of Table 2 go to its `Run`."""
    arguments = {key: value for key, value in settings.items() if key not in NAMES}
    return with_parameters(resolve(spec), **arguments)


def _make_run(planned: PlannedRun, algorithm: Algorithm, progress: Progress) -> tuple[Run, Row]:
    """Return the finished run and its row. If it fails, its error says which run it was."""
    try:
        with seeded_global_generators(planned.spec, planned.seed):
            run = planned.start()
            with progress.following(run, planned.budget):
                return run, _search(run, planned.name, algorithm, planned.number)
    except Exception as error:
        error.add_note(f"This happened in {planned.title}. {planned.how_to_repeat}")
        raise


def _as_member(run: Run, base_name: str) -> Member:
    """Return the algorithm of a finished run, with its settings as they stand at the end.

    The algorithm may have replaced some. `base_name` decides which of Table 2 are listed.
    """
    assert run.algorithm
    # `with_parameters` wraps an algorithm in a `partial`, which has `func` and `keywords`.
    function = getattr(run.algorithm, "func", run.algorithm)
    passed = getattr(run.algorithm, "keywords", {})  # also those that a **kwargs takes
    settings = run.parameters.used_by(base_name)
    for name, value in (argument_defaults(run.algorithm) | passed).items():
        settings[name] = as_stored(value)
    return Member(algorithm=getattr(function, "__name__", "").strip("_"), settings=settings)


def _origin_of_runs(
    instance: Instance, name: str, spec: str, job: Job, members: Sequence[Member]
) -> Origin:
    """Return what made a job's runs. The first of the `members` is the job's algorithm itself."""
    settings = members[0]["settings"]
    origin = records.origin(instance, name, job)
    origin["settings"] = settings
    if name != label(spec):
        origin["variant_of"] = label(spec)
    # What the job asked for, where the algorithm ran with another value.
    replaced = {
        key: value for key, value in job["settings"].items() if settings.get(key, value) != value
    }
    if replaced:
        origin["requested"] = replaced
    # The members with a setting that the algorithm lacks, or with another value for one.
    differing = [member for member in members if (settings | member["settings"]) != settings]
    if differing:
        origin["members"] = differing
    origin["versions"] = records.versions()
    if "time_limits" in job:
        origin["processor"] = processor()
    return origin


def _search(run: Run, name: str, algorithm: Algorithm, number: int) -> Row:
    """Run an algorithm to the end of the budget, and return the run's row."""
    budget = run.budget
    processor_start = time.process_time()
    populations = run.search(algorithm)
    # Runs at a TIN may share a core with other jobs, so the clock would overstate their cost.
    seconds = budget.seconds if budget.time_limit else time.process_time() - processor_start

    row: Row = {"instance": run.instance.name, "algorithm": name}
    if budget.time_limit:
        row["time_limit"] = budget.time_limit
        row["proven"] = budget.proven
    else:
        row["tin"] = budget.tin
    machine_genes, operation_genes = run.best.genes.reshape(2, -1) + 1  # the paper counts from 1
    return row | {
        "run": number,
        "makespan": _verified_makespan(run, name),
        "evaluations": run.evaluations,
        "diversity": round(diversity(run, populations), 6),
        "convergence": round(convergence(run), 6),
        "machine_genes": " ".join(map(str, machine_genes)),
        "operation_genes": " ".join(map(str, operation_genes)),
        "trace": _trace(run),
        "seconds": round(seconds, 4),
    }


def _verified_makespan(run: Run, name: str) -> float | None:
    """Return the makespan of a run's best schedule, which is rebuilt and checked first."""
    if run.budget.time_limit and not run.budget.trace:
        return None  # the time can end before CP-SAT's first schedule
    makespan = Schedule.decode(run.instance, run.best.genes, run.shop).makespan
    if makespan != run.instance.time(run.best.makespan):
        raise RuntimeError(f"{name} on {run.instance.name}: the best schedule has another makespan")
    return makespan


def _trace(run: Run) -> list[list[float]]:
    """Return [individuals or seconds spent, best makespan] at each of a run's improvements."""
    trace = []
    for evaluations, makespan, seconds in run.budget.trace:
        spent = round(seconds, 4) if run.budget.time_limit else evaluations
        trace.append([spent, run.instance.time(makespan)])
    return trace


def run_once(
    instance: Instance,
    name: str,
    algorithm: Algorithm,
    tin: int,
    number: int,
    seed: int,
    parameters: Parameters | None = None,
    shortcuts: bool = True,
) -> Row:
    """Make the run with this `number` of a study with this `seed`, and return its row.

    The row lacks the seconds, so the same arguments give the same row. With `shortcuts` off, the
    search takes none of the shortcuts in docs/performance.md, which must not change the row.
    """
    tin = checked_number("tin", tin)
    number = checked_number("number", number, lowest=0)
    seed = checked_number("seed", seed, lowest=0)
    run_seed = stream(seed, instance, str(name), tin, number)
    run = Run(instance, run_seed, tin, parameters=parameters, shortcuts=shortcuts)
    row = _search(run, name, algorithm, number)
    del row["seconds"]
    return row


def run_grid(
    instance: Instance,
    name: str,
    algorithm: Algorithm,
    tins: Iterable[int],
    runs: int,
    seed: int,
    parameters: Parameters | None = None,
) -> pd.DataFrame:
    """Make `runs` runs at each of the `tins`, and return a row for each.

    A short run is not the start of a longer one, since the mutations per seed (the paper's
    Eq. 11) fall over the whole length of a run.
    """
    rows = []
    for tin in checked_tins(tins):
        for number in range(1, checked_number("runs", runs) + 1):
            rows.append(run_once(instance, name, algorithm, tin, number, seed, parameters))
    return pd.DataFrame(rows)


def best_schedule(instance: Instance, runs: pd.DataFrame) -> tuple[pd.Series, Schedule]:
    """Find the best run on an instance, and rebuild its schedule.

    Parameters
    ----------
    instance : Instance
        The instance, under the name that it has in `runs`.
    runs : DataFrame
        A study's runs at TINs or by the clock, such as `open_results().runs`.

    Returns
    -------
    run : Series
        The row with the lowest makespan. Of several, it is the one with the smallest budget.
    schedule : Schedule
        That run's best schedule, which `fjsp.gantt.gantt_figure` can draw.

    Raises
    ------
    InputError
        If no run has a schedule for the instance.

    Examples
    --------
    >>> from fjsp.analysis.results import open_stored
    >>> results = open_stored("inferred")
    >>> run, schedule = best_schedule(results.instances["K4"], results.runs)
    >>> schedule.makespan
    7
    """
    on_instance = runs[runs["instance"] == instance.name].dropna(subset="makespan")
    if on_instance.empty:
        raise InputError(f"none of these runs has a schedule for {instance.name}")
    budget_columns = [column for column in ("tin", "time_limit") if column in runs]
    best_run = on_instance.sort_values(["makespan", *budget_columns, "algorithm", "run"]).iloc[0]
    stored_genes = f"{best_run.machine_genes} {best_run.operation_genes}".split()
    genes = np.array(stored_genes, int) - 1  # records count from 1
    return best_run, Schedule.decode(instance, genes)
