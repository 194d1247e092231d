"""A study: which algorithms run on which instances, and where its outputs go.

An argument `algorithm` is a variant's name.
"""

import re
from collections.abc import Container, Mapping
from dataclasses import asdict, dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple, NotRequired, TypedDict

from fjsp.experiment.known_instances import BestKnown
from fjsp.experiment.paths import FIGURES, PAPER_RESULTS, STORED_RUNS
from fjsp.experiment.ranges import Ranges
from fjsp.experiment.users_settings import UsersSettings
from fjsp.formats.instances import read
from fjsp.locations import find_file
from fjsp.problem.instance import Instance
from fjsp.registry import CPSAT, is_users, label, uses_table_2
from fjsp.solver.parameters import NAMES, Parameters, nearest_reading
from fjsp.solver.readings import READINGS

DEFAULT_SEED = 1
_MOST_LISTED_VALUES = 3  # of one setting, in a caption

Settings = dict[str, Any]  # values by name: settings of Table 2, and an algorithm's own arguments


class Problem(NamedTuple):
    """An instance's file, and the budgets at which a study runs it. Stored as a list."""

    file: str
    tins: list[int]
    best_known: float | None = None
    url: str | None = None  # from where the workflow downloads the file, if it must
    sha256: str | None = None
    time_limits: list[float] = []
    columns: str | dict[str, Any] | None = None  # how to read the file, if it is a table
    digest: str | None = None  # a hash of the instance; downloads and older studies have none
    best_known_source: str = ""  # where `best_known` is from, unless the config gave it

    def read(self, name: str) -> Instance:
        """Read the file, and give the instance the name that it has in the study."""
        return replace(read(find_file(self.file), columns=self.columns), name=name)

    def with_best_known(self, known: BestKnown | None) -> "Problem":
        """Return the problem with a makespan that the project knows. One from the config wins."""
        if known is None or self.best_known is not None:
            return self
        return self._replace(best_known=known.makespan, best_known_source=known.source)

    def has_same_content(self, other: "Problem") -> bool:
        """Tell whether two problems are one instance, whatever their names and file formats."""
        if self.digest and other.digest:
            return self.digest == other.digest
        # A file is yet to be downloaded, or is gone.
        has_same_hash = self.sha256 is not None and self.sha256 == other.sha256
        return (has_same_hash or self.file == other.file) and self.columns == other.columns

    def with_digest(self) -> "Problem":
        """Return the problem with its file's digest, if it has none and the file is there."""
        if self.digest or not find_file(self.file).is_file():
            return self
        return self._replace(digest=self.read(self.file).digest)


class Tuning(NamedTuple):
    """Where and how long a study tunes its algorithms. Stored as a list."""

    problems: dict[str, Problem]  # each with one TIN
    runs: int  # for each algorithm


class TuningPlan(TypedDict):
    """How one algorithm is tuned, as its records state it."""

    ranges: Ranges
    tins: dict[str, int]  # by instance
    runs: int


class Job(TypedDict):
    """The runs of one algorithm on one instance. It has either TINs, or time limits and workers."""

    tins: NotRequired[list[int]]
    time_limits: NotRequired[list[float]]
    workers: NotRequired[int]
    runs: int  # at each budget
    seed: int
    settings: Settings


@dataclass(frozen=True)
class Study:
    """A checked config. docs/studies.md explains the keys that its fields come from.

    It is stored as study.json, so a new field needs a default, or older files would not open.
    """

    name: str
    seed: int
    runs: int  # at each budget
    problems: dict[str, Problem]  # by the instance's name
    algorithms: dict[str, str]  # by each variant's name, the spec that `registry.resolve` takes
    parameters: Parameters
    report: str  # "paper" for the paper's figures and verdicts, or "study" for the general analysis
    folder: str  # for records and logs
    followups: str  # the folder with the configs of the optional targets
    published: bool  # whether its figures and notebooks replace the committed ones
    settings: dict[str, Settings] = field(default_factory=dict)  # of the variants that have any
    seeds: dict[str, int] = field(default_factory=dict)  # of the variants that have their own
    workers: int = 1  # the cores of a timed run
    own_notebooks: list[str] = field(default_factory=list)  # those that the config names
    run_notebooks: bool = True  # whether each instance and algorithm gets a notebook
    figure_width: float | None = None  # in millimetres
    tuning: Tuning | None = None
    ranges: dict[str, Ranges] = field(default_factory=dict)  # of the variants that are tuned
    users_settings: dict[str, UsersSettings] = field(default_factory=dict)  # for captions alone
    own_algorithm: str | None = None  # the variant against which every other is tested

    @property
    def figures(self) -> str:
        """The folder for its figures and tables."""
        return FIGURES if self.published else f"{self.folder}/figures"

    @property
    def notebooks(self) -> str:
        """The folder for its executed notebooks."""
        return "notebooks/executed" if self.published else f"{self.folder}/notebooks/executed"

    @property
    def is_unchanged_paper(self) -> bool:
        """Whether this is the paper's experiment itself, in a checkout or outside of one."""
        return self.published or self.folder == PAPER_RESULTS

    @property
    def reference(self) -> str:
        """The file of committed runs with which its fresh runs are compared."""
        return STORED_RUNS[nearest_reading(self.parameters)]

    @property
    def seen_in_tuning(self) -> list[str]:
        """The names of its instances that the tuning saw, be it under another name or as a copy."""
        seen = {name for names in self._tuned_instances_in_study.values() for name in names}
        return [name for name in self.problems if name in seen]

    @property
    def tuned_on(self) -> str:
        """Words such as "tuned on K2 (here small), K4", or nothing if the study tunes nothing.

        In brackets are the other names under which the study lists an instance.
        """
        described = []
        for name, names_in_study in self._tuned_instances_in_study.items():
            other_names = ", ".join(other for other in names_in_study if other != name)
            lead = "here also" if name in names_in_study else "here"
            described.append(f"{name} ({lead} {other_names})" if other_names else name)
        return f"tuned on {', '.join(described)}" if described else ""

    @cached_property
    def _tuned_instances_in_study(self) -> dict[str, list[str]]:
        """The study's names for each instance that the tuning saw, by its name in the tuning."""
        if not self.tuning:
            return {}
        in_study = {name: problem.with_digest() for name, problem in self.problems.items()}
        names_in_study = {}
        for tuned_name, problem in self.tuning.problems.items():
            tuned = problem.with_digest()
            names_in_study[tuned_name] = [
                name for name in in_study if in_study[name].has_same_content(tuned)
            ]
        return names_in_study

    def part(self, timed: bool) -> "Study":
        """Return the part that runs by the clock, or else the part at TINs. It may be empty."""
        if timed:
            problems = {name: p for name, p in self.problems.items() if p.time_limits}
            return replace(self, problems=problems)
        problems = {name: p for name, p in self.problems.items() if p.tins}
        # CP-SAT counts no individuals.
        algorithms = {name: spec for name, spec in self.algorithms.items() if spec != CPSAT}
        return replace(self, problems=problems, algorithms=algorithms)

    def seed_of(self, algorithm: str) -> int:
        """Return the base seed of one variant's runs."""
        return self.seeds.get(algorithm, self.seed)

    def all_settings(self, algorithm: str) -> Settings:
        """Return the settings that the config gives a variant, and that its jobs are told.

        These are the study's values for the part of Table 2 that it uses, overlaid with the
        variant's own settings.
        """
        of_study = self.parameters.used_by(label(self.algorithms[algorithm]))
        return of_study | self.settings.get(algorithm, {})

    def job(self, instance: str, algorithm: str, timed: bool = False) -> Job:
        """Return all that some runs depend on, besides the code and the instance's file."""
        problem = self.problems[instance]
        seed = self.seed_of(algorithm)
        settings = self.all_settings(algorithm)
        if timed:
            return Job(
                time_limits=problem.time_limits,
                workers=self.workers,
                runs=self.runs,
                seed=seed,
                settings=settings,
            )
        return Job(tins=problem.tins, runs=self.runs, seed=seed, settings=settings)

    def tuning_plan(self, algorithm: str) -> TuningPlan:
        """Return how one of the tuned variants is tuned."""
        assert self.tuning
        tins = {name: problem.tins[0] for name, problem in self.tuning.problems.items()}
        return TuningPlan(ranges=self.ranges[algorithm], tins=tins, runs=self.tuning.runs)

    def with_winners(self, winners: Mapping[str, Settings]) -> "Study":
        """Return the study in which each tuned variant has the settings that won its tuning."""
        settings = dict(self.settings)
        for algorithm, winner in winners.items():
            settings[algorithm] = settings.get(algorithm, {}) | winner
        return replace(self, settings=settings)

    def settings_of(self, algorithm: str, without: Container[str] = ()) -> str:
        """Return a variant's settings in words, such as "the literal settings with islands=2".

        The settings named in `without` are not spelled out.
        """
        spec = self.algorithms[algorithm]
        if is_users(spec):
            words = self._users_settings_in_words(algorithm, without)
        elif not uses_table_2(spec):
            words = _with_changes("its defaults", self._keyword_arguments(algorithm), without)
        else:
            reading = self.reading_of(algorithm)
            changes = self._differences_from(reading, algorithm)
            words = _with_changes(f"the {reading} settings", changes, without)
        return f"{words}, {self.tuned_on}" if algorithm in self.ranges else words

    def _users_settings_in_words(self, algorithm: str, without: Container[str]) -> str:
        """Return the settings of a user's algorithm in words, such as "heat=0.02".

        Its defaults are spelled out too, since a caption's reader cannot look them up. We cannot
        know whether it uses Table 2, so that is mentioned only where it differs from the literal
        reading.
        """
        reading = self.reading_of(algorithm)
        all_changes = self._differences_from(reading, algorithm)
        changes = {name: value for name, value in all_changes.items() if name in NAMES}
        if reading == "literal":
            table_2 = _listed(changes, without)
        else:
            table_2 = _with_changes(f"the {reading} settings", changes, without)
        clauses = [
            _listed(self._keyword_arguments(algorithm), without),
            f"{table_2} where it uses Table 2" if table_2 else "",
            self._settings_of_members(algorithm),
        ]
        return ", ".join(filter(None, clauses)) or "its defaults"

    def reading_of(self, algorithm: str) -> str:
        """Return the reading from which a variant differs least. The study's wins a tie."""
        readings = [nearest_reading(self.parameters), *READINGS]
        return min(readings, key=lambda name: len(self._differences_from(name, algorithm)))

    def _keyword_arguments(self, algorithm: str) -> Settings:
        """Return a variant's settings other than those of Table 2."""
        settings = self._effective_settings(algorithm)
        return {name: value for name, value in settings.items() if name not in NAMES}

    def _effective_settings(self, algorithm: str) -> Settings:
        """Return the settings with which a variant runs, for captions.

        For our algorithms these are the config's. A user's code may add to those, by the defaults
        of its arguments, or replace some.
        """
        if algorithm not in self.users_settings:
            return self.all_settings(algorithm)
        return self.all_settings(algorithm) | self.users_settings[algorithm]["settings"]

    def _differences_from(self, reading: str, algorithm: str) -> Settings:
        """Return a variant's settings that differ from a reading. A tuned one always counts."""
        of_reading = asdict(Parameters.named(reading))
        tuned = self.ranges.get(algorithm, {})
        return {
            name: value
            for name, value in self._effective_settings(algorithm).items()
            if name in tuned or name not in of_reading or value != of_reading[name]
        }

    def _settings_of_members(self, algorithm: str) -> str:
        """Return words such as "starting members with heat=0.02", or nothing.

        Members are the algorithms that a user's algorithm starts as parts of itself.
        """
        if algorithm not in self.users_settings:
            return ""
        shown = []
        for name, values in self.users_settings[algorithm]["of_members"].items():
            if len(values) > _MOST_LISTED_VALUES:
                shown.append(f"varying {name}")
            else:
                shown.append(f"{name}={' or '.join(map(str, values))}")
        return f"starting members with {', '.join(shown)}" if shown else ""

    @property
    def best_known_sources(self) -> str:
        """A sentence on where the best known makespans are from, unless the config gave all."""
        if not any(problem.best_known_source for problem in self.problems.values()):
            return ""
        names_by_source: dict[str, list[str]] = {}
        for name, problem in self.problems.items():
            if problem.best_known is not None:
                source = problem.best_known_source or "as given in the study's config"
                names_by_source.setdefault(source, []).append(name)
        groups = [f"{', '.join(names)}: {source}" for source, names in names_by_source.items()]
        return f"Best known makespans of {'; of '.join(groups)}."

    def describe(self, timed: bool = False) -> str:
        """Return the settings of all variants in words, for a caption."""
        names_by_settings: dict[str, set[str]] = {}  # variants with the same words are listed once
        for name in self.part(timed).algorithms:
            in_its_name = re.findall(r" (\w+)=", name)  # as in "GA ga_population=20"
            tuned = self.ranges.get(name, {})  # too many for a caption, and they have a table
            settings = self.settings_of(name, without=[*in_its_name, *tuned])
            # "GA ga_population=20" and "GA ga_population=50" both become "GA (as named)".
            shared_name = re.sub(r" \w+=.*", " (as named)", name)
            names_by_settings.setdefault(settings, set()).add(shared_name)

        groups = [
            f"{', '.join(sorted(names))}: {settings}"
            for settings, names in names_by_settings.items()
        ]
        words = f"Settings of {'; of '.join(groups)}."
        if not timed and "S9" in self.algorithms.values():
            words += " Equal TINs flatter S9, since the moves that it only estimates do not count."
        return words

    def to_dict(self) -> dict[str, Any]:
        """Return the content of study.json."""
        return asdict(self)

    @classmethod
    def from_dict(cls, stored: Mapping[str, Any]) -> "Study":
        """Return the study that a study.json describes."""
        fields = dict(stored)
        fields["problems"] = _problems_from_lists(stored["problems"])
        fields["parameters"] = Parameters(**stored["parameters"])
        if stored.get("tuning"):
            problems, runs = stored["tuning"]
            fields["tuning"] = Tuning(_problems_from_lists(problems), runs)
        return cls(**fields)


def _listed(settings: Settings, without: Container[str]) -> str:
    """Return text such as "islands=2, ties=seeds"."""
    return ", ".join(f"{name}={value}" for name, value in settings.items() if name not in without)


def _with_changes(basis: str, changes: Settings, without: Container[str]) -> str:
    """Return text such as "the literal settings with islands=2"."""
    listed = _listed(changes, without)
    return f"{basis} with {listed}" if listed else basis


def _problems_from_lists(stored: Mapping[str, list[Any]]) -> dict[str, Problem]:
    return {name: Problem(*fields) for name, fields in stored.items()}
