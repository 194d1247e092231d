"""A study: which algorithms run on which instances, and where its outputs go."""

import re
from collections.abc import Container, Mapping
from dataclasses import asdict, dataclass, field, replace
from typing import Any, NamedTuple

from fjsp.experiment.paths import FIGURES, STORED
from fjsp.registry import BASES, CPSAT, in_full, label
from fjsp.solver.parameters import NAMES, READINGS, Parameters, nearest_reading


class Problem(NamedTuple):
    file: str
    tins: list[int]
    best_known: float | None = None
    url: str | None = None
    sha256: str | None = None
    time_limits: list[float] = []
    columns: str | dict[str, Any] | None = None  # how to read its table


class Tuning(NamedTuple):
    problems: dict[str, Problem]  # each with one TIN
    runs: int  # for each algorithm


@dataclass(frozen=True)
class Study:
    """Stored as study.json. A new field needs a default, so that older files still open."""

    name: str
    seed: int
    runs: int
    problems: dict[str, Problem]
    algorithms: dict[str, str]  # name: what `registry.resolve` takes
    parameters: Parameters
    report: str
    folder: str  # for records and logs
    followups: str  # where the studies of the optional targets are
    published: bool  # do figures and notebooks replace the committed ones?
    settings: dict[str, dict[str, Any]] = field(default_factory=dict)  # by algorithm, if it has any
    seeds: dict[str, int] = field(default_factory=dict)  # likewise
    workers: int = 1  # cores of a timed run
    own_notebooks: list[str] = field(default_factory=list)
    run_notebooks: bool = True
    figure_width: float | None = None  # in millimetres
    tuning: Tuning | None = None
    ranges: dict[str, dict[str, Any]] = field(default_factory=dict)  # by algorithm, if it is tuned

    @property
    def figures(self) -> str:
        return FIGURES if self.published else f"{self.folder}/figures"

    @property
    def notebooks(self) -> str:
        return "notebooks/executed" if self.published else f"{self.folder}/notebooks/executed"

    @property
    def reference(self) -> str:
        """The committed runs that this study's own are compared with."""
        return STORED[nearest_reading(self.parameters)]

    def part(self, timed: bool) -> "Study":
        """What of this study runs by the clock, or else at TINs. It may have no instances."""
        problems = {n: p for n, p in self.problems.items() if (p.time_limits if timed else p.tins)}
        algorithms = {n: spec for n, spec in self.algorithms.items() if timed or spec != CPSAT}
        return replace(self, problems=problems, algorithms=algorithms)

    def job(self, instance: str, algorithm: str, timed: bool = False) -> dict[str, Any]:
        """All that one job's records depend on, besides the code and the instance file."""
        problem, changes = self.problems[instance], self.settings.get(algorithm, {})
        table_2 = replace(self.parameters, **{k: v for k, v in changes.items() if k in NAMES})
        clock = {"time_limits": problem.time_limits, "workers": self.workers}
        return {
            **(clock if timed else {"tins": problem.tins}),
            "runs": self.runs,
            "seed": self.seeds.get(algorithm, self.seed),
            "settings": table_2.used_by(label(self.algorithms[algorithm])) | changes,
        }

    def plan(self, algorithm: str) -> dict[str, Any]:
        """How an algorithm is tuned, as its records state it."""
        assert self.tuning
        tins = {name: problem.tins[0] for name, problem in self.tuning.problems.items()}
        return {"ranges": self.ranges[algorithm], "tins": tins, "runs": self.tuning.runs}

    def with_winners(self, winners: Mapping[str, Mapping[str, Any]]) -> "Study":
        """The study once its tunings have given these settings."""
        tuned = {name: {**self.settings.get(name, {}), **won} for name, won in winners.items()}
        return replace(self, settings=self.settings | tuned)

    @property
    def tuned_on(self) -> str:
        return f"tuned on {', '.join(self.tuning.problems)}" if self.tuning else ""

    def settings_of(self, algorithm: str, without: Container[str] = ()) -> str:
        """In words: the reading that it is nearest to, and what differs from that."""
        spec = self.algorithms[algorithm]
        ran = self.parameters.used_by(label(spec)) | self.settings.get(algorithm, {})

        def differing(reading: str) -> dict[str, Any]:
            named = asdict(Parameters.named(reading))
            named |= dict.fromkeys(self.ranges.get(algorithm, ()), ...)  # a winner always counts
            return {key: value for key, value in ran.items() if named.get(key, ...) != value}

        if spec in ("S9", CPSAT, *map(in_full, BASES)):  # which use none of Table 2
            start, changes = "its defaults", {k: v for k, v in ran.items() if k not in NAMES}
        else:
            readings = [nearest_reading(self.parameters), *READINGS]
            reading = min(readings, key=lambda one: len(differing(one)))
            start, changes = f"the {reading} reading", differing(reading)
        words = [f"{key}={value}" for key, value in changes.items() if key not in without]
        found = f"{start} with {', '.join(words)}" if words else start
        return f"{found}, {self.tuned_on}" if algorithm in self.ranges else found

    def describe(self, timed: bool = False) -> str:
        """The settings of all its algorithms, for a caption."""
        alike: dict[str, set[str]] = {}
        for name in self.part(timed).algorithms:
            swept = re.findall(r" (\w+)=", name)  # a sweep's names already say what differs
            shown = re.sub(r" \w+=.*", " (as named)", name)
            tuned = self.ranges.get(name, ())  # too many for a caption, and they have a table
            alike.setdefault(self.settings_of(name, [*swept, *tuned]), set()).add(shown)
        parts = [f"{', '.join(sorted(names))}: {words}" for words, names in alike.items()]
        words = f"Settings of {'; of '.join(parts)}."
        if not timed and "S9" in self.algorithms.values():
            words += " Equal TINs flatter S9, since the moves that it only estimates do not count."
        return words

    def to_dict(self) -> dict[str, Any]:
        return asdict(self)

    @classmethod
    def from_dict(cls, values: Mapping[str, Any]) -> "Study":
        def problems(stored: Mapping[str, list]) -> dict[str, Problem]:
            return {name: Problem(*problem) for name, problem in stored.items()}

        study = cls(**values)
        return replace(
            study,
            problems=problems(values["problems"]),
            parameters=Parameters(**values["parameters"]),
            tuning=study.tuning and Tuning(problems(values["tuning"][0]), values["tuning"][1]),
        )
