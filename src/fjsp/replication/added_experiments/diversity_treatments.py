"""Tests the paper's conclusion (i): more diversity improves the GA, but not IWO.

The GA and IWO run under treatments that raise or lower their diversity. The design is
config/optional/diversity-treatments.yaml, and docs/diversity.md explains it. A *case* is one
algorithm under one reading. `runs` is the table data/beyond/treated_runs.csv.
"""

from functools import partial
from itertools import product
from typing import Any, NamedTuple, TypedDict

import numpy as np
import pandas as pd
from scipy import stats

from fjsp.extensions.interventions import Treated, Treatment
from fjsp.problem.instance import Instance
from fjsp.registry import resolve
from fjsp.replication.added_experiments.diversity_measures import machine_half
from fjsp.replication.rules import SIGNIFICANCE
from fjsp.solver.measures import diversity
from fjsp.solver.parameters import Parameters
from fjsp.solver.run import Algorithm, Run, stream

CASE = ["reading", "algorithm"]
CHECKPOINTS = [1, 2, 5, 10, 20, 50, 100]  # in percent of the TIN
COURSE = [f"diversity_at_{percent}" for percent in CHECKPOINTS]  # the columns of those
NEGLIGIBLE_GAIN = 1  # in percent of the makespan

HELPS = "helps"
HELPS_AS_MUTATION = "helps, but we cannot separate it from mutation"
DOES_NOT_HELP = "does not help"
UNCLEAR = "unclear"


class Contrast(NamedTuple):
    """A treatment, its control, and whether it is meant to have more diversity than that."""

    treatment: str
    control: str
    raises_diversity: bool


CONTRASTS = [
    Contrast("mutation", "none", raises_diversity=True),
    Contrast("crowding", "none", raises_diversity=True),
    Contrast("crowding", "blind replacement", raises_diversity=True),
    Contrast("mutation and copying", "mutation", raises_diversity=False),
    Contrast("crowding and copying", "crowding", raises_diversity=False),
    Contrast("early copying", "none", raises_diversity=False),
    Contrast("late copying", "none", raises_diversity=False),
]


class Design(TypedDict):
    """The content of config/optional/diversity-treatments.yaml, whose comments explain it."""

    seed: int
    tin: int
    runs: int
    algorithms: list[str]
    readings: list[str]
    instances: list[str]
    treatments: dict[str, dict[str, Any]]


class _Watched(Treated):
    """A treated search that notes its machine half's diversity in `course`, at the checkpoints."""

    def __init__(
        self, run: Run, algorithm: Algorithm, treatment: Treatment, course: list[float]
    ) -> None:
        super().__init__(run, algorithm, treatment)
        self.course = course

    def step(self) -> None:
        super().step()
        # The last checkpoint is the end of the run, which no step gets to see.
        passed = [percent for percent in CHECKPOINTS[:-1] if self.run.progress >= percent / 100]
        while len(self.course) < len(passed):
            self.course.append(diversity(self.run, self.populations, machine_half))


def run_treatments(design: Design, instance: Instance) -> pd.DataFrame:
    """Run every case under every treatment on one instance, and return a row for each run."""
    tin = design["tin"]
    numbers = range(1, design["runs"] + 1)
    rows = []
    for reading, name, number in product(design["readings"], design["algorithms"], numbers):
        seed = stream(design["seed"], instance, name, tin, number)  # so all treatments start alike
        for label, settings in design["treatments"].items():
            run = Run(instance, seed, tin, parameters=Parameters.named(reading))
            course = _search(run, resolve(name), Treatment(**settings))
            row: dict[str, object] = {"reading": reading, "algorithm": name, "treatment": label}
            row |= {"instance": instance.name, "run": number, "makespan": run.best.makespan}
            rows.append(row | dict(zip(COURSE, course, strict=True)))
    return pd.DataFrame(rows)


def _search(run: Run, algorithm: Algorithm, treatment: Treatment) -> list[float]:
    """Search under a treatment, and return the machine half's diversity at each checkpoint."""
    course: list[float] = []
    watched = partial(_Watched, algorithm=algorithm, treatment=treatment, course=course)
    populations = run.search(watched)
    at_end = diversity(run, populations, machine_half)
    return course + [at_end] * (len(CHECKPOINTS) - len(course))


def contrasts(runs: pd.DataFrame) -> pd.DataFrame:
    """Compare each treatment with its control, in a row per case and contrast.

    `difference` is the percentage by which the treatment's makespan exceeds the control's, as a
    geometric mean. `diversity_change` is the change of the machine half's diversity, averaged over
    the checkpoints. Both have intervals, and `moved` says whether the diversity clearly changed
    as it was meant to.
    """
    runs = runs.assign(log_makespan=np.log(runs["makespan"]), diversity=runs[COURSE].mean(axis=1))
    cases = runs.groupby(CASE, sort=False)
    comparisons = cases.ngroups * len(CONTRASTS)
    rows = []
    for case, case_runs in cases:
        means = case_runs.groupby(["treatment", "instance"])[["log_makespan", "diversity"]].mean()
        for treatment, control, raises_diversity in CONTRASTS:
            changes = means.loc[treatment] - means.loc[control]  # a row per instance
            percent = 100 * np.expm1(_mean_with_interval(changes["log_makespan"], comparisons))
            change, low, high = _mean_with_interval(changes["diversity"], comparisons)
            moved = low > 0 if raises_diversity else high < 0
            rows.append((*case, treatment, control, *percent, change, low, high, moved))
    of_makespan = ["difference", "low", "high"]
    of_diversity = ["diversity_change", "diversity_low", "diversity_high", "moved"]
    return pd.DataFrame(rows, columns=[*CASE, "treatment", "control", *of_makespan, *of_diversity])


def _mean_with_interval(values: pd.Series, comparisons: int) -> tuple[float, float, float]:
    """Return a mean and its t interval, one of `comparisons` that share the error (Bonferroni)."""
    mean = values.mean()
    margin = stats.t.ppf(1 - SIGNIFICANCE / 2 / comparisons, len(values) - 1) * values.sem()
    return mean, mean - margin, mean + margin


def verdicts(table: pd.DataFrame) -> pd.Series:
    """Say for each case whether more diversity helps, given the table of `contrasts`."""
    return table.groupby(CASE, sort=False)[table.columns].apply(verdict)


# The notebook prints this docstring.
def verdict(table: pd.DataFrame) -> str:
    """A contrast counts only if it moved the diversity as it was meant to.

    More diversity *helps* if crowding clearly beats both its controls, and copying clearly takes
    some of that gain back. Failing that, it *helps, but we cannot separate it from mutation* if
    mutation clearly beats no treatment. It *does not help* if the intervals rule out a gain of 1%
    over no treatment, both for mutation and for crowding. Otherwise the answer is *unclear*.
    """  # noqa: D401
    table = table.set_index(["treatment", "control"])
    is_better = table["moved"] & (table["high"] < 0)
    is_worse = table["moved"] & (table["low"] > 0)
    gains_nothing = table["moved"] & (table["low"] > -NEGLIGIBLE_GAIN)

    crowding_wins = is_better["crowding", "none"] and is_better["crowding", "blind replacement"]
    if crowding_wins and is_worse["crowding and copying", "crowding"]:
        return HELPS
    if is_better["mutation", "none"]:
        return HELPS_AS_MUTATION
    if gains_nothing["mutation", "none"] and gains_nothing["crowding", "none"]:
        return DOES_NOT_HELP
    return UNCLEAR
