"""One run of a study before it is made: all that it depends on, and how a message names it."""

from collections.abc import Iterable
from dataclasses import asdict, dataclass
from typing import Any

from llvmlite import binding

from fjsp.errors import InputError, by_value
from fjsp.experiment.study import Job, Settings
from fjsp.problem.instance import Instance
from fjsp.registry import label
from fjsp.solver.parameters import NAMES, Parameters
from fjsp.solver.run import Run, stream


@dataclass(frozen=True)
class PlannedRun:
    """One run of an algorithm on an instance. It has either a TIN or a time limit."""

    instance: Instance
    name: str  # what the study calls the algorithm
    spec: str
    settings: Settings
    base_seed: int
    number: int  # from 1, among the runs at its budget
    tin: int | None
    time_limit: float | None
    workers: int
    # What `fjsp.read` was given for the instance.
    file: str
    columns: str | dict[str, Any] | None

    @property
    def budget(self) -> float:
        """Its TIN or its time limit."""
        return self.time_limit or self.tin or 0

    @property
    def seed(self) -> int:
        """The seed of this one run. It ignores `name`, so variants of an algorithm share seeds."""
        return stream(self.base_seed, self.instance, label(self.spec), self.budget, self.number)

    @property
    def series(self) -> dict[str, Any]:
        """All that determines this run, besides the algorithm's code and the run's `place`."""
        series: dict[str, Any] = {
            "instance": [self.instance.digest, self.instance.decimals],
            "settings": self.settings,
            "seed": self.base_seed,
        }
        if self.time_limit:
            series["timed"] = [self.time_limit, self.workers, processor()]
        return series

    @property
    def place(self) -> list[float]:
        """Its budget and its number."""
        return [self.budget, self.number]

    def start(self) -> Run:
        """Return the run, ready for its search. Its clock starts now."""
        table_2 = {key: value for key, value in self.settings.items() if key in NAMES}
        return Run(
            self.instance, self.seed, self.tin, self.time_limit, Parameters(**table_2), self.workers
        )

    @property
    def title(self) -> str:
        """Words such as "run 3 of S5 on K1 at a TIN of 500"."""
        budget = f"a TIN of {self.tin}"
        if self.time_limit:
            budget = f"a time limit of {self.time_limit:g} s"
        return f"run {self.number} of {self.name} on {self.instance.name} at {budget}"

    @property
    def how_to_repeat(self) -> str:
        """A sentence, and below it the line of Python that makes just this run."""
        arguments: dict[str, Any] = {"number": self.number, "seed": self.base_seed}
        if self.time_limit:
            arguments |= {"time_limit": self.time_limit, "workers": self.workers}
        else:
            arguments["tin"] = self.tin
        if changed_settings := _without_defaults(self.settings):
            arguments["settings"] = changed_settings
        if self.columns:
            arguments["columns"] = self.columns
        keywords = ", ".join(f"{name}={value!r}" for name, value in arguments.items())
        return (
            "To repeat just that run, in Python:\n"
            "from fjsp.experiment.runs import repeat_run; "
            f"repeat_run({self.file!r}, {self.spec!r}, {keywords})"
        )


def processor() -> str:
    """Return the type of this machine's processor, such as "znver3"."""
    return binding.get_host_cpu_name()


def checked_job(job: Job) -> Job:
    """Return a job whose numbers have Python's own types, or raise an InputError.

    A run's seed is a hash of these numbers as text, so 1e4 must have become 10000 by then.
    """
    checked = job.copy()
    if "time_limits" in job:
        checked["time_limits"] = [float(limit) for limit in job["time_limits"]]
    else:
        checked["tins"] = checked_tins(job["tins"])
    checked["runs"] = checked_number("runs", job["runs"])
    checked["seed"] = checked_number("seed", job["seed"], lowest=0)
    checked["settings"] = checked_settings(job["settings"])
    return checked


def checked_tins(tins: Iterable[Any]) -> list[int]:
    """Return TINs as ints. Raise an InputError unless they are a list of different ones."""
    if isinstance(tins, str) or not isinstance(tins, Iterable):
        raise InputError(f"tins must be a list of whole numbers, such as [10000], not {tins!r}")
    checked = [checked_number("each of the tins", tin) for tin in tins]
    if not checked or len(set(checked)) < len(checked):
        raise InputError(f"tins must list at least one TIN, and none twice, not {checked}")
    return checked


def checked_number(name: str, value: object, lowest: int = 1) -> int:
    """Return a TIN, a count or a seed as an int, or raise an InputError unless it is whole."""
    number = by_value(value, like=0)
    if type(number) is not int or number < lowest:
        raise InputError(f"{name} must be a whole number of at least {lowest}, not {value!r}")
    return number


def checked_settings(settings: Settings) -> Settings:
    """Return settings whose numbers have Python's own types, with an int where one is meant."""
    defaults = asdict(Parameters())
    return {name: by_value(value, like=defaults.get(name)) for name, value in settings.items()}


def plan_runs(
    instance: Instance,
    name: str,
    spec: str,
    job: Job,
    file: str,
    columns: str | dict[str, Any] | None,
) -> list[PlannedRun]:
    """Return each run of a job, in the order in which they are stored."""
    is_timed = "time_limits" in job
    return [
        PlannedRun(
            instance=instance,
            name=name,
            spec=spec,
            settings=job["settings"],
            base_seed=job["seed"],
            number=number,
            tin=None if is_timed else budget,
            time_limit=budget if is_timed else None,
            workers=job.get("workers", 1),
            file=file,
            columns=columns,
        )
        for budget in _budgets(job)
        for number in range(1, job["runs"] + 1)
    ]


def total_budget(job: Job) -> float:
    """Return the individuals of all of a job's runs, or their seconds if they are timed."""
    return sum(_budgets(job)) * job["runs"]


def _budgets(job: Job) -> list[Any]:
    return job["time_limits"] if "time_limits" in job else job["tins"]


def _without_defaults(settings: Settings) -> Settings:
    """Return the settings other than those of Table 2 that have their default value."""
    defaults = asdict(Parameters())
    return {
        name: value
        for name, value in settings.items()
        if name not in defaults or value != defaults[name]
    }
